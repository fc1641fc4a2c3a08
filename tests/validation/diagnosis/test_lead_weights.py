"""What makes a lead, and its words, from gaps laid down by hand."""

from math import log

import numpy as np
import pytest
from support.parts import PAR, cells, step

from aswproof.validation.diagnosis.leads import _distinct, _entry, _lead

STEP, OTHER = step("upfront", "dropped"), step("float_frequency", "1")


def lead(before, after, steps=(STEP,)):
    """The floor is 1 and the limit is 2."""
    before, after = np.array([before], float), np.array([after], float)
    marked = cells(range(before.size), 1, 2, **{PAR: before[0]})
    return _lead(marked, np.abs(before) > 2, before, steps, after)


@pytest.mark.parametrize(
    ("before", "after", "is_lead"),
    [
        ([31], [10], True),
        ([29], [10], False),
        ([4, 90, 90], [0, 90, 90], True),  # it matches one row
        ([2.9, 90, 90], [0, 90, 90], False),
        ([4] + [90] * 6, [0] + [90] * 6, True),
        ([4] + [90] * 7, [0] + [90] * 7, False),
        ([31] * 8, [10] * 8, True),
        ([29] * 8, [10] * 8, False),
        ([101] * 10, [10] * 3 + [101] * 7, True),
        ([101] * 10, [10] * 2 + [101] * 8, False),
        ([99] * 10, [10] * 3 + [99] * 7, False),
    ],
)
def test_a_lead_shrinks_most_gaps_threefold_or_a_good_share_tenfold(before, after, is_lead):
    assert (lead(before, after) is not None) == is_lead


@pytest.mark.parametrize(
    ("matches", "breaks", "is_lead"),
    [(1, 4, True), (1, 5, False), (7, 28, True), (7, 29, False), (8, 99, True)],
)
def test_a_lead_may_break_four_rows_for_each_of_the_few_that_it_matches(matches, breaks, is_lead):
    found = lead([99] * matches + [2] * breaks, [2] * matches + [3] * breaks)
    assert (found is not None) == is_lead


def test_merit_is_the_gain_of_each_row_less_the_price_and_the_rows_broken():
    found = lead([100, 400, 0], [0, 4, 5])
    assert (found.matches, found.breaks, found.before, found.after) == (1, 1, 250, 2)
    assert found.merit == pytest.approx(2 * log(100) - 6.5 - log(2))


def test_a_lead_makes_each_choice_once():
    assert lead([99], [0], (OTHER, step("float_frequency", "4"))) is None


def test_a_plain_lead_is_one_step_that_all_but_closes_the_gap():
    assert lead([1001], [1]).is_plain
    others = lead([999], [1]), lead([99], [0], (STEP, OTHER)), lead([99, 0], [0, 3])
    assert not any(other.is_plain for other in others)


def test_adding_a_cause_to_a_better_lead_makes_no_new_one():
    one, both = lead([99], [0]), lead([99], [0], (STEP, OTHER))
    assert (_distinct([one, one, both]), _distinct([both, one])) == ([one], [both, one])


@pytest.mark.parametrize(
    ("before", "after", "words"),
    [
        ([123.4], [12.3], "narrow the gap in par_asw_bp from 123 to 12 bp, but not close it"),
        ([99], [0], "match 1 failing row, but the marks are too few or too coarse to be sure"),
        ([99, 99, 0], [0, 0, 3], "match 2 failing rows, but 1 passing row would then fail"),
    ],
)
def test_a_lead_says_what_it_would_do_and_why_it_is_not_named(before, after, words):
    text = _entry(lead(before, after, (OTHER,)), live=False)["text"]
    assert text == f"A pricer that were to pay the floating leg annually would {words}."
