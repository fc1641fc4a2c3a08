"""Fitting a model's numbers to gaps whose answer is known."""

from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from support.books import BOND, CURVE, TODAY, book_of
from support.parts import cells, labelled, step, without_curve

from aswproof.validation.diagnosis.choices import fitted
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.regression import Fitter, Regressor, curve_shifts, numbers_to_try

OFFSET = Model.of([Step(fitted.price_offset(0.0))])


def fit(slopes, gaps, model=OFFSET, floor=1e-6):
    """`slopes` has a row for each of the model's numbers."""
    marked = cells(range(len(gaps)), floor, par_asw_bp=[0] * len(gaps))
    regressor = Regressor(marked, model, np.array(slopes, float)[:, None])
    found = regressor.fit(np.array([[gaps]], float))
    return found.moves[0], found.left_out[0, 0], found.prices[0]


def test_a_wild_row_does_not_pull_the_fit():
    slopes = np.arange(1.0, 13)
    moves, left, price = fit([slopes], 0.5 * slopes + 40 * (slopes == 4))
    assert (moves[0], price) == (pytest.approx(0.5, abs=1e-4), 0)
    assert left == pytest.approx(40 * (slopes == 4), abs=1e-3)


def test_each_row_is_judged_by_the_mean_of_the_others():
    """Gaps of one size have one weight, so the fit is a mean: -1/3 for the three beside a 1."""
    moves, left, _ = fit([[1] * 4], [1, -1, 1, -1], floor=1e-9)
    assert moves == pytest.approx([0], abs=1e-9)
    assert left == pytest.approx(np.array([1, -1, 1, -1]) * 4 / 3)


@pytest.mark.parametrize(("floor", "size"), [(0.5, 4 / 3 - (2 / 3**0.5 - 1)), (10, 1)])
def test_the_error_that_rounding_gives_the_fit_is_forgiven(floor, size):
    _, left, _ = fit([[1] * 4], [1, -1, 1, -1], floor=floor)
    assert left == pytest.approx(np.array([1, -1, 1, -1]) * size, rel=1e-6)


def test_a_row_that_alone_fixes_a_number_keeps_its_gap():
    moves, left, _ = fit([[2, 0, 0]], [3, 0, 0])
    assert (moves[0], left.tolist()) == (pytest.approx(1.5), [3, 0, 0])


def test_a_row_with_an_absurd_gap_is_left_as_it_is():
    moves, left, _ = fit([[1] * 5], [2, 2, 2, 2, 1e200])
    assert (moves[0], left[-1]) == (pytest.approx(2), 1e200)


def test_a_tenor_that_no_bond_bears_on_follows_its_neighbour_and_shifts_have_a_price():
    model = Model.of([Step(fitted.curve_shift(fitted.CURVE_SHIFT, (1.0, 30.0), (0.1, 0.0)))])
    moves, _, price = fit([[1] * 6, [0] * 6], [0.2] * 6, model, floor=0.01)
    assert moves == pytest.approx([0.2, 0.3], abs=1e-5)
    assert price == pytest.approx(2 * np.log(1 + 0.3 / 0.1), abs=1e-4)


def marked(count, days=4000, projection=None, **columns):
    bond = BOND | {"maturity": str(TODAY + timedelta(days))}
    book = book_of([bond] * count, CURVE, projection)
    return cells(labelled(book), **(columns or {"par_asw_bp": [0] * count}))


def knots(found):
    return [[round(years) for years in own.option.value["years"]] for own in curve_shifts(found)]


def test_a_shift_has_a_knot_for_three_rows_and_none_beyond_the_pillar_after_the_last_bond():
    """The pillars are at 3 and 6 months, and at 1, 2, 5, 10, 20, 31 and 41 years."""
    assert knots(marked(2)) == []
    assert knots(marked(5)) == [[20]]
    assert knots(marked(9)) == [[20], [0, 20], [0, 5, 20]]
    assert list(map(len, knots(marked(60)))) == [1, 2, 3, 7]
    assert [knots(marked(3, days)) for days in (3652, 3653)] == [[[10]], [[20]]]
    assert knots(marked(9, yield_pct=[0] * 9)) == []


def test_only_numbers_that_could_matter_are_tried():
    def tried(found, own_curves=True):
        return [own.option.choice for own in numbers_to_try(found, own_curves)]

    usual = [fitted.PRICE_OFFSET, fitted.FIXING, fitted.RESULT_OFFSET]
    assert tried(marked(2)) == []
    assert tried(marked(3), own_curves=False) == usual
    assert tried(marked(3)) == [fitted.CURVE_SHIFT, usual[0], fitted.PRICE_SHARE, *usual[1:]]
    assert tried(marked(3, projection=CURVE))[:2] == [fitted.CURVE_SHIFT, fitted.PROJECTION_SHIFT]
    passing = replace(marked(3, yield_pct=[0] * 3), failing=np.zeros((1, 3), bool))
    assert tried(passing) == [fitted.PRICE_OFFSET]


@pytest.mark.parametrize(
    ("days", "name"),
    [(7, "7D"), (28, "28D"), (29, "1M"), (182, "6M"), (335, "11M"), (365, "1Y"), (548, "1.5Y")],
)
def test_a_knot_is_named_by_its_tenor(days, name):
    shift = fitted.curve_shift(fitted.CURVE_SHIFT, (days / 365, 30.0), (0.25, -1.0))
    assert shift.does.endswith(f"by these bp: {name} +0.25, 30Y -1.00")


@pytest.mark.parametrize(
    ("amount", "words"),
    [
        (-1 / 32, "0.03125 (1/32) below"),
        (3 / 64, "0.04688 (1.5/32) above"),
        (0.04, "0.04 above"),
        (1e-5, "1e-05 above"),
    ],
)
def test_a_price_offset_is_also_given_in_ticks_where_it_is_one(amount, words):
    assert fitted.price_offset(amount).does == f"use prices {words} the file's"


def priced(*offsets, floor=1e-6):
    """Bonds that are quoted at 100 on a coupon date, and marked so much higher."""
    book = without_curve(*[BOND | {"settlement": "2027-03-15", "clean_price": 100}] * len(offsets))
    return cells(labelled(book), floor, dirty_price=100 + np.array(offsets))


@pytest.mark.parametrize(("offset", "found"), [(0.25, 0.25), (-3, -3), (5000, 1000)])
def test_a_number_settles_on_the_marks_within_what_a_model_file_can_hold(offset, found):
    start = OFFSET.with_numbers([1.0])
    settled = Fitter(priced(offset, offset, np.nan, offset)).settled(start)
    assert settled.numbers == pytest.approx([found], abs=1e-9)


def test_slopes_are_what_a_unit_of_each_number_adds_to_each_marked_cell():
    marks = priced(1, np.nan, 1)
    slopes = Fitter(marks).slopes_on(OFFSET, marks, np.array([1, 2]))
    assert slopes == pytest.approx(np.array([[[0, 1]]]))


def test_slopes_follow_a_change_of_units():
    marks = priced(1, 1, 1)
    fitter, scaled = Fitter(marks), OFFSET.plus(step("scale", "100"))
    slopes = [fitter.slopes_on(model, marks, np.array([0])).item() for model in (OFFSET, scaled)]
    assert slopes == pytest.approx([1, 100])


def test_only_a_model_with_numbers_is_refitted():
    residuals, _ = Fitter(priced(2, 2, 2)).left_out([Model(), OFFSET])
    assert residuals[:, 0] == pytest.approx(np.array([[2] * 3, [0] * 3]), abs=1e-6)


def test_a_number_that_reaches_no_mark_is_left_alone_at_no_price():
    model = Model.of([Step(fitted.curve_shift(fitted.CURVE_SHIFT, (1.0,), (0.5,)))])
    moves, left, price = fit([[0] * 3], [1, 2, 3], model)
    assert (moves.tolist(), left.tolist(), price) == ([0], [1, 2, 3], 0)


def test_each_curve_is_held_smooth_on_its_own():
    """Only the first knot of each curve bears on a bond, and the second follows it."""
    names = fitted.CURVE_SHIFT, fitted.PROJECTION_SHIFT
    model = Model.of(Step(fitted.curve_shift(name, (1.0, 30.0), (0.0, 0.0))) for name in names)
    slopes = [[1, 1, 0, 0], [0] * 4, [0, 0, 1, 1], [0] * 4]
    moves, _, _ = fit(slopes, [1, 1, -2, -2], model, floor=0.01)
    assert moves == pytest.approx([1, 1, -2, -2], abs=1e-4)


def test_smoothness_gives_way_to_marks_that_show_a_slope():
    model = Model.of([Step(fitted.curve_shift(fitted.CURVE_SHIFT, (1.0, 30.0), (0.0, 0.0)))])
    moves, _, _ = fit([[1, 1, 0, 0], [0, 0, 1, 1]], [1, 1, -1, -1], model, floor=0.5)
    assert 0.99 < moves[0] < 1
    assert moves[1] == pytest.approx(-moves[0])
