"""The marks that a model is fitted to: their precision, their cost and their sample."""

from math import log, nan

import numpy as np
import pytest
from invented import adding, gapped
from support.parts import PAR, cells, comparison, labelled, without_curve
from support.two_years import BOND

from aswproof.validation.diagnosis.cells import cells_of, is_stuck, printed_step, representative
from aswproof.validation.diagnosis.model import Model

BOOK = without_curve(BOND)


@pytest.mark.parametrize(
    "step", [5, 1, 1 / 2, 1 / 4, 1 / 8, 1 / 20, 1 / 32, 1 / 64, 1 / 128, 1 / 200, 1 / 256]
)
def test_a_coarser_step_than_the_digits_is_found(step):
    assert printed_step(np.array([1, -2, 3, 7, nan]) * step, 1e-8) == step


def test_a_step_that_may_be_chance_is_not_believed():
    assert printed_step(np.array([1.0, 2, 3, 3]), 1e-8) == 1e-8
    assert printed_step(np.arange(1, 14) / 2, 0.25) == 0.25  # one in 8,192
    assert printed_step(np.arange(1, 15) / 2, 0.25) == 0.5


def test_a_gap_costs_the_log_of_its_floors_and_matches_within_two():
    marked = cells(range(5), 2, 1, par_asw_bp=[0] * 5)
    gaps = np.array([[1, -4, 4.1, nan, 1e300]])
    assert marked.costs(gaps)[0] == pytest.approx([0, log(2), log(2.05), 40, 40])
    assert marked.matched(gaps)[0].tolist() == [True, True, False, False, False]


def cells_from(found):
    count = len(found.ours)
    rows = labelled(BOOK.take(np.zeros(count, np.int64)))
    return cells_of(rows, [found], found.failing[None], np.arange(count))


def test_only_marks_that_could_be_judged_are_fitted():
    found = comparison([1.23, nan, 1, 1, 1], [0, 0, nan, 0, 0], checked=[1, 1, 1, 1, 0])
    found.undecided[3] = True
    marked = cells_from(found)
    assert marked.marked.tolist() == marked.failing.tolist() == [[True] + [False] * 4]


@pytest.mark.parametrize(
    ("value", "given", "floor"),
    [
        (1.3, {"printed": 0.1, "allowance": 0.25}, 0.3),
        (1.3, {}, 1e-6),
        (0, {"printed": 1}, 0.01),
    ],
)
def test_the_floor_is_half_a_digit_plus_the_allowance(value, given, floor):
    assert cells_from(comparison([value], 0, **given)).floors[0, 0] == pytest.approx(floor)


@pytest.mark.parametrize(
    ("measure", "exact", "rows", "floor"),
    [
        ("yield_pct", 6, 60, 5e-6),
        ("yield_pct", 5, 9, 5e-4),
        ("yield_pct", 6, 61, 5e-4),
        (PAR, 9, 9, 5e-4),
    ],
)
def test_short_yields_are_exact_if_six_rows_and_a_tenth_show_it(measure, exact, rows, floor):
    gaps = np.where(np.arange(rows) < exact, 4.99e-6, 5.01e-6)
    found = comparison([4.123] * rows, 4.123 - gaps, measure, printed=0.001)
    assert cells_from(found).floors[0, 0] == pytest.approx(floor)


def test_a_sample_spans_the_book_and_its_failures_without_repeats():
    failing = np.isin(np.arange(100), range(1, 6))[None]
    assert representative([comparison(range(100), 0)], failing, 6).tolist() == [
        *(0, 1, 3, 5, 33, 66, 99)
    ]
    assert representative([comparison([7, 7, 8], 0)], failing[:, :3], 6).tolist() == [0, 2]


@pytest.mark.parametrize("decimals", [1, 3, 9])
def test_decimals_are_found_in_large_floats_that_carry_no_count_of_them(decimals):
    values = np.array([float(f"{digits}e-{decimals}") for digits in (12347, 98761, 55553, 70009)])
    assert printed_step(values, 0.0) == pytest.approx(10.0**-decimals, rel=1e-9, abs=0)


def test_zero_is_a_multiple_of_any_step():
    assert printed_step(np.array([0, 1, 2, 3, 7]) / 4, 1e-8) == 0.25


def test_yields_with_no_gap_at_all_do_not_show_that_they_are_exact():
    found = comparison([4.123] * 9, 4.123, "yield_pct", printed=0.001)
    assert cells_from(found).floors[0, 0] == pytest.approx(5e-4)


@pytest.mark.parametrize(
    ("values", "stuck"),
    [([0, nan], True), ([5] * 8, True), ([5] * 7 + [nan], False), ([5] * 8 + [6], False)],
)
def test_a_column_is_stuck_at_zero_or_at_one_value_in_eight_rows(values, stuck):
    assert is_stuck(np.array(values, float)) == stuck


def test_a_book_no_larger_than_the_sample_is_taken_whole():
    found = representative([comparison(range(6), 0)], np.zeros((1, 6), bool), 6)
    assert found.tolist() == [0, 1, 2, 3, 4, 5]


def test_a_residual_is_theirs_less_the_models_and_zero_where_there_is_no_mark():
    model = Model((adding("A", accrued=3),))
    assert gapped(accrued=[10, nan]).residuals([model]).tolist() == [[[7, 0]]]
