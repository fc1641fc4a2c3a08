"""What the search weighs against what, and when it stops."""

from dataclasses import replace

import numpy as np
import pytest
from invented import IDLE, adding, causes, gapped, searching
from support import two_years
from support.books import book_of
from support.parts import PAR, cells, labelled

from aswproof.validation.diagnosis.choices.fitted import curve_shift, price_offset, result_offset
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.rows import Scope
from aswproof.validation.diagnosis.screening import Fit, Focus
from aswproof.validation.diagnosis.search import _plainest_first

ONE, OTHER = adding("A", accrued=1000), adding("B", accrued=1)
NARROW = replace(OTHER, scopes=(Scope("desk", ("a",)),))
CONSTANT = Step(result_offset(1.0), measures=("accrued",))


def scored(score, *steps):
    return Fit(Model(steps), np.zeros(1), np.array([score - Model(steps).price]), 0)


@pytest.mark.parametrize("best", [NARROW, replace(OTHER, measures=("accrued",)), CONSTANT])
@pytest.mark.parametrize(("score", "goes_first"), [(84, True), (86, False)])
def test_a_plain_step_goes_first_with_three_tenths_of_the_best_gain(best, score, goes_first):
    hopes = [scored(50, best), scored(score, ONE)]
    assert _plainest_first(hopes, scored(100))[0] is hopes[goes_first]


def test_a_step_is_plain_though_the_model_has_scopes_or_numbers_that_are_refitted():
    refitted = CONSTANT.with_numbers([2])
    hopes = [scored(50, replace(ONE, measures=("accrued",))), scored(60, NARROW, refitted, ONE)]
    assert _plainest_first(hopes, scored(100, NARROW, CONSTANT))[0] is hopes[1]


def added(rows, *steps):
    search = searching(gapped(accrued=[1000] * rows), *steps)
    hopes = search._added(search.fit(Model()), Focus(("accrued",), rare=True))
    return [causes(hope.model) for hope in hopes]


@pytest.mark.parametrize(
    ("rarity", "left", "tried"), [(0, 35, False), (0, 36, True), (20, 31, False), (20, 32, True)]
)
def test_a_pair_must_gain_twice_as_much_as_a_step_that_does_not_halve_the_cost(rarity, left, tried):
    """The pair gains 47.2, and a usual step that leaves 35.4 half that. 31.6 halves the cost."""
    pair = adding("A", 1, accrued=5000), adding("B", 1, accrued=-4000)
    assert ("AB" in added(9, *pair, adding("C", rarity, accrued=1000 - left))) == tried


@pytest.mark.parametrize(("rows", "tried"), [(8, False), (9, True)])
def test_three_options_at_once_need_more_than_eight_rows(rows, tried):
    steps = adding("A", accrued=9000), adding("B", accrued=-5000), adding("C", accrued=-3000)
    assert ("ABC" in added(rows, *steps)) == tried


@pytest.mark.parametrize(
    ("gain", "left", "rows", "taken"),
    [(12, 9, 1, "ABC"), (13.5, 9, 1, "ABCD"), (12, 1, 3, "ABCD")],
)
def test_three_feeble_gains_that_match_nothing_end_the_search(gain, left, rows, taken):
    """Of 84 missed cells, a gain is feeble below 12.6, and three are enough to count as matched."""
    gaps, steps = np.full(42, 9.0), []
    for number, cause in enumerate("ABCD"):
        own = np.arange(42) // rows == number
        gaps[own] = left * np.exp((gain - number / 10) / rows)
        steps.append(adding(cause, by_column=True, accrued=own * (gaps - left)))
    search = searching(gapped(accrued=gaps, dirty_price=[9] * 42), IDLE, *steps)
    assert causes(search.run(Model()).model) == taken


@pytest.mark.parametrize("by_column", [False, True])
def test_the_moves_that_help_some_rows_most_are_the_ones_followed_up(by_column):
    first = adding("D", by_column=by_column, accrued=[1000] + [-1e6] * 8)
    second = adding("E", by_column=True, accrued=[0] + [1e6 + 1000] * 8)
    idle = [adding(cause, accrued=-1) for cause in "ABC"]
    search = searching(gapped(accrued=1000 + np.arange(9) / 9), *idle, first, second)
    assert causes(search.run(Model()).model) == "DE"


@pytest.mark.parametrize(("bp", "wanted"), [(2, "curve-difference"), (10, "A")])
def test_a_large_shift_of_the_curve_gives_way_to_a_choice_that_does_its_work(bp, wanted):
    """Each of two knots costs the log of its tenths of a bp, so both cost 6.5 at 2.5 bp."""
    rows = labelled(book_of([two_years.BOND] * 3, two_years.CURVE))
    search = searching(
        cells(rows, 0.01, **{PAR: [two_years.PAR - bp] * 3}), adding("A", **{PAR: -bp})
    )
    start = Model((Step(curve_shift("curve_shift", (1.0, 2.0), (0.0, 0.0))),))
    assert causes(search.run(start).model) == wanted


@pytest.mark.parametrize(("numbers", "rows"), [((), (0, 2)), ((Step(price_offset(0.0)),), ())])
def test_a_rival_must_match_the_rows_that_a_step_mends_in_the_measure_it_helps_most(numbers, rows):
    own = adding("A", accrued=[1000, 0, 1000, 0])
    search = searching(gapped(dirty_price=[1e9, -1e9] * 2, accrued=[1000, 0, 1000, 9]))
    search.neighbours = lambda model, focus: (model, focus)
    (fit,) = search.fits([Model((own, *numbers))])
    assert search.replacements(fit, own) == (Model(numbers), Focus(("accrued",), True, rows))


def test_the_step_that_the_fewest_matched_cells_rest_on_is_swapped_first():
    steps = [
        adding("A", accrued=[1000] * 2 + [0] * 4),
        adding("B", accrued=[0] * 2 + [1000] + [0] * 3),
        adding("C", accrued=[0] * 3 + [1000] * 3),
    ]
    search, tried = searching(gapped(accrued=[1000] * 6)), []
    search._limit = 10**9
    search.neighbours = lambda model, focus: tried.append(causes(model))
    assert search._swapped(search.fit(Model.of(steps)), Focus(("accrued",))) == []
    assert tried == ["AC", "BC", "AB"]
