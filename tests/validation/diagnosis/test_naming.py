"""A step earns its name on evidence laid down by hand, either side of each threshold."""

from dataclasses import replace
from math import log
from types import SimpleNamespace

import numpy as np
import pytest
from support.parts import MVA, PAR, cells, step

from aswproof.validation.diagnosis.choices.fitted import (
    curve_shift,
    price_offset,
    price_share,
    result_offset,
)
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.naming import Case, cases_for, named, with_rivals
from aswproof.validation.diagnosis.screening import Fit

# Each costs 6.5, being a usual option in every row and column.
STEP, OTHER = step("upfront", "dropped"), step("float_frequency", "1")
READING = step("zero_compounding", "annual")


def case(own=STEP, rows=(0,), evidence=99.0, rivals=(), holds=True):
    return Case(own, np.isin(np.arange(9), rows)[None], evidence, holds, False, rivals)


def names(*cases):
    return [each.step for each in named(list(cases))]


def test_evidence_must_exceed_the_price_of_a_step_by_five():
    assert names(case(evidence=11.5)) == [STEP]
    assert names(case(evidence=11.4)) == names(case(holds=False)) == []


@pytest.mark.parametrize(
    ("rows", "needed"), [((0, 1, 2), 18), ((1, 2, 3), 11.5), ((0, 1, 2, 3), 11.5)]
)
def test_steps_that_rest_on_the_same_few_rows_pay_together(rows, needed):
    other = case(OTHER, rows)
    assert names(case(evidence=needed), other) == [STEP, OTHER]
    assert names(case(evidence=needed - 0.1), other) == [OTHER]


def test_a_step_with_a_rival_cause_needs_three_rows():
    assert names(case(rows=(0, 1), rivals=((OTHER,),))) == []
    assert names(case(rows=(0, 1, 2), rivals=((OTHER,),))) == [STEP]
    assert names(case(OTHER, rivals=((step("float_frequency", "4"),),))) == [OTHER]


def test_a_constant_gap_is_never_named_and_silences_what_it_could_stand_for():
    constant = Step(result_offset(1.0))
    assert names(case(constant)) == names(case(rows=range(9), rivals=((constant,),))) == []


@pytest.mark.parametrize(("bp", "is_named"), [(-2.0, True), (-2.1, False)])
def test_a_reading_of_the_curve_is_not_named_beside_a_large_shift(bp, is_named):
    shift = Step(curve_shift("curve_shift", (1, 2, 3), (0.0, bp, 9.0)))
    assert (READING in names(case(READING), case(shift))) == is_named


def fit_of(marked, residuals, *steps):
    residuals = np.array(residuals, float, ndmin=2)
    return Fit(Model(steps), residuals, marked.costs(residuals), 0.0)


def weighed(before, after, own=STEP, floor=1, prices=(0, 0)):
    """The gaps without the step and with it, where the floor is 1 and the limit is 50."""
    before = np.array(before, float, ndmin=2)
    marked = cells(range(before.shape[1]), floor, 50, **dict(zip((PAR, MVA), before, strict=False)))
    without = replace(fit_of(marked, before), price_of_numbers=prices[0])
    search = SimpleNamespace(cells=marked, fits=lambda models: [without])
    (found,) = cases_for(search, replace(fit_of(marked, after, own), price_of_numbers=prices[1]))
    return found


def test_evidence_is_the_log_of_the_shrinking_in_each_rows_best_measure():
    found = weighed([[1000, 2, 2.1], [100, 0, 0]], np.zeros((2, 3)))
    assert (found.rows, found.holds, found.disputed) == (2, True, False)
    assert found.evidence == pytest.approx(log(1000) + log(2.1))


@pytest.mark.parametrize(("left", "holds"), [(50, True), (51, False)])
def test_in_a_small_file_every_cell_that_is_touched_must_match(left, holds):
    found = weighed([1e6] * 3, [0, 0, left])
    assert (found.holds, found.disputed) == (holds, not holds)


@pytest.mark.parametrize(("left", "holds"), [(100, True), (101, False)])
def test_in_many_rows_the_gaps_must_shrink_tenfold(left, holds):
    assert weighed([1100] * 8, [left] * 8).holds == holds


@pytest.mark.parametrize(("left", "holds"), [(10, True), (11, False)])
def test_in_a_few_rows_of_many_the_gaps_must_shrink_a_hundredfold(left, holds):
    assert weighed([1010] * 7 + [0] * 9, [left] * 7 + [0] * 9).holds == holds


@pytest.mark.parametrize(("astray", "holds"), [(2, True), (3, False)])
def test_three_quarters_of_the_rows_must_bear_a_step_out(astray, holds):
    found = weighed([1000] * 8, [500] * astray + [0] * (8 - astray))
    assert (found.holds, found.disputed) == (holds, not holds)


@pytest.mark.parametrize(("harmed", "holds"), [(3, True), (4, False)])
def test_a_step_may_harm_three_stray_cells_of_another_measure(harmed, holds):
    after = [[0] * 9, [100] * harmed + [0] * (9 - harmed)]
    assert weighed([[1000] * 9, [0] * 9], after).holds == holds


@pytest.mark.parametrize(("before", "rows"), [(90, 0), (91, 8)])
def test_a_step_must_move_a_cell_by_eight_times_the_noise(before, rows):
    assert weighed([before] * 8, [10] * 8).rows == rows


@pytest.mark.parametrize(("behind", "is_rival"), [(0.0, True), (3.9, True), (4.1, False)])
def test_a_rival_is_within_twenty_to_one_and_the_luck_of_its_rows(behind, is_rival):
    """The log of twenty is 2.996, and one row's luck is 1 at most."""
    marked = cells(range(2), 1, 50, par_asw_bp=[0, 0])
    fit, rival = fit_of(marked, [0, 0], STEP), fit_of(marked, [np.exp(behind), 0], OTHER)
    search = SimpleNamespace(replacements=lambda *_: [fit, replace(fit, model=Model()), rival])
    (found,) = with_rivals(search, fit, [case()])
    assert found.rivals == (((OTHER,),) if is_rival else ())


@pytest.mark.parametrize(("missed", "holds"), [(5, False), (6, True)])
def test_a_measure_that_is_missed_all_over_is_no_witness_against_a_few_rows(missed, holds):
    """The step closes two of 20 rows in one measure, and only halves them in the other."""
    before = np.zeros((2, 20))
    before[:, :2], before[1, 2:missed] = 9000, 500
    after = before * [[0], [1]]
    after[1, :2] /= 2
    assert weighed(before, after).holds == holds


@pytest.mark.parametrize(("before", "rows"), [(8, 0), (8.1, 1)])
def test_a_step_touches_a_cell_that_it_moves_by_over_two_floors(before, rows):
    assert weighed([before], [0], floor=4).rows == rows


def test_what_is_left_within_a_floor_is_no_noise_and_within_two_bears_a_step_out():
    assert weighed([5] * 8, [1] * 8).rows == 8
    assert weighed([50] + [0] * 7, [2] + [0] * 7).holds


def test_eight_rows_are_a_book_in_which_a_stray_row_does_not_veto_a_step():
    for count, holds in [(7, False), (8, True)]:
        before, after = np.zeros((2, count))
        before[:4], after[0] = 9000, 500
        assert weighed(before, after).holds == holds


@pytest.mark.parametrize(("harmed", "holds"), [(5, True), (6, False)])
def test_a_step_may_harm_a_quarter_of_the_cells_that_it_touches(harmed, holds):
    before = [[1000] * 20, [30] * 20]
    assert weighed(before, [[0] * 20, [100] * harmed + [0] * (20 - harmed)]).holds == holds


@pytest.mark.parametrize(("left", "holds"), [(89, True), (91, False)])
def test_a_cell_is_harmed_if_its_gap_grows_threefold(left, holds):
    assert weighed([[1000] * 8, [30] * 8], [[0] * 8, [left] * 8]).holds == holds


def test_a_few_rows_in_measures_that_are_all_missed_must_agree_in_each():
    before = np.zeros((2, 20))
    before[:, :2], before[:, 2:6] = 9000, 500
    after = before.copy()
    after[:, :2] = [[0], [4500]]
    after[0, 6:8] = before[0, 6:8] = 500
    assert not weighed(before, after).holds


@pytest.mark.parametrize(
    ("own", "missed", "holds"),
    [
        (Step(price_share(1.0)), 2, True),
        (Step(price_share(1.0)), 3, False),
        (Step(price_offset(1.0)), 3, True),
        (step("coupon_dates", "drifting-to-28"), 3, True),
    ],
)
def test_a_rare_fitted_number_must_match_three_quarters_of_its_cells(own, missed, holds):
    assert weighed([9000] * 8, [60] * missed + [0] * (8 - missed), own).holds == holds


@pytest.mark.parametrize("row", [0, 1, 2, 3])
def test_a_step_must_help_in_each_half_of_eight_rows(row):
    """One row loses what the other three of its half gain."""
    before, after = np.full(8, 10.0), np.zeros(8)
    before[row], after[row] = 0, 990
    assert weighed(before, after).holds
    after[row] = 1010
    assert not weighed(before, after).holds


@pytest.mark.parametrize(("prices", "saved"), [((5, 2), 3), ((2, 5), 0)])
def test_a_step_is_credited_with_the_smaller_numbers_that_it_allows(prices, saved):
    assert weighed([100], [0], prices=prices).evidence == pytest.approx(log(100) + saved)


def has_rival(own, other, behind, costs=(0, 0)):
    """`costs` are those of one cell in each of two measures, and the other's are 0.3 higher."""
    costs = np.array(costs, float)[:, None]
    fit = Fit(Model((own,)), costs, costs, 0.0)
    rival = Fit(Model((other,)), costs, costs + 0.3, behind - 0.6 + own.price - other.price)
    (found,) = with_rivals(SimpleNamespace(replacements=lambda *_: [rival]), fit, [case(own)])
    return bool(found.rivals)


@pytest.mark.parametrize(
    ("other", "allowed"), [(OTHER, log(20) + 0.6), (Step(price_offset(1.0)), log(20))]
)
def test_a_rival_may_trail_by_the_luck_of_its_rows_unless_it_has_more_numbers(other, allowed):
    assert has_rival(STEP, other, allowed - 0.01, (2, 3))
    assert not has_rival(STEP, other, allowed + 0.01, (2, 3))


def test_another_value_of_a_choice_is_a_rival_but_a_refitted_number_is_not():
    offset = Step(price_offset(1.0))
    assert has_rival(OTHER, step("float_frequency", "4"), 0)
    assert has_rival(offset, Step(price_share(1.0)), 0)
    assert not has_rival(offset, Step(price_offset(1.1)), 0)


@pytest.mark.parametrize(("closed", "rows"), [(4, 4), (3, 0)])
def test_what_is_left_is_no_noise_once_half_the_cells_are_within_their_floors(closed, rows):
    before = [100] * closed + [9000] * (8 - closed)
    assert weighed(before, [1] * closed + before[closed:]).rows == rows
