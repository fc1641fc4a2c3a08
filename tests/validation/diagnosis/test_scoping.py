"""An option is confined to some rows or columns only where that pays for the scope."""

from math import log

import numpy as np
import pytest
from support.parts import MVA, PAR, cells, labelled, step, without_curve

from aswproof.validation.diagnosis.rows import SETTLES_FROM, Scope
from aswproof.validation.diagnosis.scoping import best_scopes

BOND = {"maturity": "2036-01-15", "coupon": 4, "clean_price": 99}
BOOK = without_curve(*(BOND | {"settlement": f"2027-03-0{day}"} for day in (1, 2, 3)))
FWD = "forward_asw_bp"
OPTION, BY_COLUMN = step("upfront", "dropped").option, step("sign", "opposite").option


def best(par, mva=None, move=(OPTION,), days=None, narrow=True):
    """Rows are on desks a, b and c in turn. The arguments are the gains in each measure."""
    count = len(par)
    rows = labelled(BOOK.take(np.array(days or [0] * count)), desk=list("abc" * 3)[:count])
    gains = np.array([[par, mva or [0] * count]], float)
    (found,) = best_scopes(cells(rows, **{PAR: par, MVA: par}), [move], gains, narrow)
    return round(found.gain, 9), found.steps[0].scopes, found.steps[0].measures


def test_an_option_that_helps_everywhere_has_no_scope():
    assert best([5] * 9, [1] * 9) == (54, (), None)


def test_a_scope_costs_three_and_one_more_for_each_group():
    assert best([5, -9, 0] * 3) == (15 - 4, (Scope("desk", ("a",)),), None)
    assert best([5, -9, 2] * 3) == (21 - 5, (Scope("desk", ("a", "c")),), None)


def test_a_scope_in_columns_costs_three():
    assert best([5] * 9, [-1] * 9) == (45 - 3, (), (PAR,))
    assert best([5] * 9, [-0.3] * 9) == (42.3, (), None)
    assert best([9, -2, -2] * 3, [-9] * 9) == (27 - 7, (Scope("desk", ("a",)),), (PAR,))


def test_a_scope_never_lists_a_column_that_the_option_has_no_part_in():
    marks = {"accrued": [1] * 9, PAR: [1] * 9, MVA: [1] * 9}
    gains = np.array([[[0.01] * 9, [5] * 9, [-1] * 9]])
    rows = labelled(BOOK.take(np.zeros(9, int)))
    (found,) = best_scopes(cells(rows, **marks), [(OPTION,)], gains)
    assert found.steps[0].measures == (PAR,)


def test_only_a_fivefold_gain_counts_towards_a_scope():
    assert best([1.61, -9, -9] * 3)[1] == (Scope("desk", ("a",)),)
    assert best([1.60, -9, -9] * 3)[1] == ()


def test_nothing_is_confined_in_few_rows_or_as_one_of_a_pair_or_when_forbidden():
    assert best([5] * 8, [-1] * 8) == (37, (), (PAR,))
    assert best([5] * 7, [-1] * 7) == (28, (), None)
    assert best([5] * 8, [-1] * 8, move=(OPTION, BY_COLUMN)) == (32, (), None)
    assert best([5] * 8, [-1] * 8, narrow=False) == (32, (), None)


def test_an_option_for_one_column_takes_those_that_it_helps_for_nothing():
    assert best([0.5, 0.25], [-0.1, 0], move=(BY_COLUMN,)) == (0.75, (), (PAR,))


@pytest.mark.parametrize(
    ("gains", "first", "before"),
    [([-9, -9, 5], "2027-03-03", False), ([5, -9, -9], "2027-03-02", True)],
)
def test_a_scope_in_time_pays_for_the_choice_of_its_day_and_side(gains, first, before):
    found = best(np.repeat(gains, 3).tolist(), days=[0, 0, 0, 1, 1, 1, 2, 2, 2])
    assert found == (round(15 - 4 - log(4), 9), (Scope(SETTLES_FROM, (first,), before),), None)


def test_a_column_that_is_barely_harmed_stays_in_a_scope_unless_the_option_is_for_one_column():
    gains = [9] * 9, [-0.1] * 9, [-9] * 9
    marks = cells(labelled(BOOK.take(np.zeros(9, int))), **dict.fromkeys((PAR, MVA, FWD), gains[0]))
    (found,) = best_scopes(marks, [(step("float_frequency", "1").option,)], np.array([gains]))
    assert found.steps[0].measures == (PAR, MVA)
    assert best([0.5, 0.25], [1, -1], move=(BY_COLUMN,))[2] == (PAR,)
