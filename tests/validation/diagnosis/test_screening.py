"""Which moves are tried from a model, on which rows, and how they are ranked."""

from math import log

import numpy as np
import pytest
from invented import IDLE, adding, causes, gapped, searching
from support.books import BOND, book_of
from support.parts import PAR, cells, labelled, step
from support.two_years import BOND as TWO_YEARS
from support.two_years import CURVE
from support.two_years import PAR as PAR_SPREAD

from aswproof.validation.diagnosis.choices.fitted import curve_shift, price_offset, result_offset
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.rows import Scope
from aswproof.validation.diagnosis.screening import Fit, Focus

ACCRUED, BOTH = Focus(("accrued",)), Focus(("accrued", "dirty_price"))
ONE, OFFSET = adding("A", accrued=1000), Step(price_offset(0.0))


def test_a_score_is_the_cost_of_the_gaps_and_the_price_of_the_steps_and_numbers():
    assert Fit(Model((ONE,)), np.zeros(2), np.array([1.0, 2]), 4).score == 3 + 6.5 + 4


def test_a_screen_gives_each_moves_effect_and_gain():
    search = searching(gapped(accrued=[1000, 1100]), ONE, adding("B", accrued=-1000))
    (screen,) = search.screens(Model(), ACCRUED)
    assert screen.effects.tolist() == [[[1000, 1000]], [[-1000, -1000]]]
    gains = [[log(1000), log(11)], [-log(2), -log(21 / 11)]]
    assert screen.gains[:, 0] == pytest.approx(np.array(gains))


@pytest.mark.parametrize(
    ("focus", "tried"),
    [
        (ACCRUED, "AB"),
        (Focus(("accrued",), rare=True), "ABC"),
        (Focus(("accrued",), barred="A"), "B"),
        (BOTH, "ABD"),
    ],
)
def test_a_screen_tries_the_usual_options_that_bear_on_its_measures(focus, tried):
    steps = ONE, adding("B", 1.9, accrued=1), adding("C", 2, accrued=1), adding("D", dirty_price=1)
    search = searching(gapped(accrued=[9], dirty_price=[9]), *steps)
    assert "".join(option.cause for (option,) in search.screens(Model(), focus)[0].moves) == tried


@pytest.mark.parametrize(("marks", "tried"), [([0, 0], "A"), ([0, 9], "AB")])
def test_an_option_needs_a_measure_to_move_and_a_column_that_is_not_stuck(marks, tried):
    steps = ONE, adding("B", by_column=True, accrued=1), adding("C", yield_pct=1)
    search = searching(gapped(accrued=marks), *steps, step("float_frequency", "4"))
    assert "".join(option.cause for (option,) in search.moves) == tried


@pytest.mark.parametrize(
    ("rows", "missed", "shown"),
    [(42, 3, (3, 39)), (43, 3, (3, 16)), (60, 60, (32, 0)), (60, 40, (24, 8)), (60, 57, (29, 3))],
)
def test_a_large_sample_is_screened_mostly_on_the_rows_that_are_missed(rows, missed, shown):
    gaps = np.where(np.arange(rows) < rows - missed, 0, 1000)
    search = searching(gapped(accrued=gaps, dirty_price=[9] * rows), ONE)
    (screen,) = search.screens(Model(), ACCRUED)
    assert (np.count_nonzero(gaps[screen.rows]), np.sum(gaps[screen.rows] == 0)) == shown


def test_the_rows_of_a_screen_include_the_worst_and_any_that_are_asked_for():
    gaps = np.full(60, 1.5)
    gaps[[7, 8]] = 1000, 1.9
    search = searching(gapped(accrued=gaps), ONE)
    assert {7, 8} <= set(search.screens(Model(), ACCRUED)[0].rows)
    assert search.screens(Model(), Focus(("accrued",), rows=(3, 4)))[0].rows.tolist() == [3, 4]


def neighbours(marks, *steps, focus=ACCRUED, model=()):
    return [fit.model for fit in searching(marks, IDLE, *steps).neighbours(Model(model), focus)]


def test_the_five_best_moves_are_judged_on_all_the_rows_best_first():
    steps = [adding(cause, accrued=930 + 10 * k) for k, cause in enumerate("ABCDEFG")]
    assert list(map(causes, neighbours(gapped(accrued=[1000] * 4), *steps))) == list("GFEDC")


@pytest.mark.parametrize(("left", "kept"), [(125, ["A", "B"]), (127, ["A"])])
def test_a_move_stays_in_the_running_with_three_tenths_of_the_best_gain(left, kept):
    """A thousand to the power of 0.7 is 125.9."""
    found = neighbours(gapped(accrued=[1000] * 4), ONE, adding("B", accrued=1000 - left))
    assert list(map(causes, found)) == kept


def test_a_gain_on_the_screened_rows_stands_for_the_whole_sample():
    """The rare option gains 0.5 more in each row: 16 in those screened and 32 in all."""
    crowd = [adding(cause, accrued=1000 - 10 * np.exp(0.5)) for cause in "BCDEF"]
    marks, focus = gapped(accrued=[1000] * 64), Focus(("accrued",), rare=True)
    assert causes(neighbours(marks, *crowd, adding("A", 24, accrued=990), focus=focus)[0]) == "A"
    assert "A" not in map(
        causes, neighbours(marks, *crowd, adding("A", 40, accrued=990), focus=focus)
    )


def test_a_move_that_helps_nothing_is_no_neighbour():
    assert neighbours(gapped(accrued=[-1000] * 4), ONE, IDLE) == []


def test_a_move_is_confined_to_the_rows_or_the_columns_that_it_helps():
    desks = {"desk": list("ab") * 4}
    found = neighbours(gapped(labels=desks, accrued=[1000, 0] * 4), ONE)
    assert found[0].steps == (Step(ONE.option, (Scope("desk", ("a",)),)),)
    wide = adding("A", accrued=1000, dirty_price=1000)
    found = neighbours(gapped(accrued=[1000] * 8, dirty_price=[0] * 8), wide, focus=BOTH)
    assert found[0].steps == (Step(wide.option, measures=("accrued",)),)


def test_a_move_for_every_row_takes_the_place_of_its_choices_narrower_steps():
    narrow = Step(adding("A", accrued=500).option, (Scope("id", ("B0",)),))
    assert neighbours(gapped(accrued=[1000] * 4), ONE, model=(narrow,)) == [Model((ONE,))]


def test_a_number_is_fitted_if_it_bears_on_the_measures_in_focus():
    marks = gapped(0.01, accrued=[0] * 4, dirty_price=[9] * 4)
    constant = Step(result_offset(0.0), measures=("accrued",))
    (found,) = neighbours(marks, OFFSET, constant, focus=Focus(("dirty_price",)))
    assert (causes(found), found.numbers) == ("price-offset", [pytest.approx(9)])


def test_a_number_that_the_model_has_is_not_offered_again_but_another_is():
    marks, model = gapped(dirty_price=[9] * 4), (Step(price_offset(9.0)),)
    constant = Step(result_offset(0.0), measures=("dirty_price",))
    (found,) = neighbours(marks, OFFSET, constant, focus=Focus(("dirty_price",)), model=model)
    assert found.numbers == [9, 0]


def test_a_second_screen_allows_for_a_curve_difference_until_the_model_has_one():
    marks = cells(labelled(book_of([BOND] * 3)), **{PAR: [9] * 3, "accrued": [1] * 3})
    search = searching(marks, adding("A", accrued=1, **{PAR: 1}))
    shifted = Model((Step(curve_shift("curve_shift", (10.0,), (0.5,))),))

    def extras(model, focus):
        return [causes(Model(screen.extra)) for screen in search.screens(model, focus)]

    assert extras(Model(), Focus((PAR,))) == ["", "curve-difference"]
    assert extras(shifted, Focus((PAR,))) == extras(Model(), ACCRUED) == [""]
    assert extras(Model(), Focus((PAR,), rows=(0,))) == [""]


def test_a_move_is_credited_with_the_shift_of_the_curve_that_it_saves():
    """The gaps take a shift of about 2 bp without the move, and of 1 bp with it."""
    marks = cells(labelled(book_of([TWO_YEARS] * 3, CURVE)), 0.01, **{PAR: [PAR_SPREAD - 2] * 3})
    screen = searching(marks, adding("A", **{PAR: -1})).screens(Model(), Focus((PAR,)))[1]
    assert screen.savings == pytest.approx([log(21 / 11)], abs=0.01)


def test_the_moves_that_do_best_in_a_scope_are_the_ones_confined():
    steps = [adding(cause, accrued=950 + 10 * k) for k, cause in enumerate("ABCDE")]
    found = neighbours(gapped(labels={"desk": list("ab") * 4}, accrued=[1000, 0] * 4), *steps)
    assert (causes(found[0]), found[0].steps[0].scopes) == ("E", (Scope("desk", ("a",)),))


def test_the_curve_that_a_screen_allows_for_has_as_many_knots_as_the_rows_bear():
    (widest,) = searching(cells(labelled(book_of([BOND] * 9)), **{PAR: [9] * 9})).widest_curve
    assert len(widest.option.numbers) == 3
