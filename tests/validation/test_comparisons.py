"""Which cells pass, on either side of each limit."""

from math import inf, nan

import numpy as np
import pytest
from support.books import book_of
from support.parts import MVA, PAR, comparison, marks, without_curve
from support.two_years import BOND, CURVE
from support.two_years import PAR as SPREAD

from aswproof.validation.compare import compare, finest_digit, rounding_doubts
from aswproof.validation.identities import check_identities
from aswproof.validation.results import Status, cell_statuses


@pytest.mark.parametrize(
    ("values", "digit"),
    [
        ([1, 2], 0.1),
        ([1.5, 2.25, nan, inf], 0.01),
        ([0.5] * 200 + [0.125], 0.001),
        ([1e-12], 1e-12),
        ([1e-13], 0),
        ([nan, 1e15], 0),
    ],
)
def test_the_finest_digit_is_the_last_that_any_value_uses(values, digit):
    assert finest_digit(np.array(values, float)) == digit


def test_a_gap_passes_up_to_the_tolerance_plus_the_allowance():
    found = comparison([0.75, -0.75, 0.7501, -0.7501, nan, inf], 0, tolerance=0.5, allowance=0.25)
    assert found.passing.tolist() == [True, True, False, False, False, False]
    assert found.failing.tolist() == [False, False, True, True, True, True]


def test_a_price_has_the_slack_of_a_float_near_par_however_small_it_is():
    assert comparison([1e-13, 3e-13], 0, "accrued", 0).passing.tolist() == [True, False]
    assert comparison([0, 1e-16], 0, PAR, 0).passing.tolist() == [True, False]


def test_each_cell_has_one_status():
    gaps, checked = [0, 0.75, 0.76, 9, 0, 0.1, 9], [1, 1, 1, 1, 1, 1, 0]
    found = comparison(gaps, 0, allowance=0.25 * (np.arange(7) < 3), doubtful=0.5, checked=checked)
    found.accepted[3], found.undecided[4:6] = True, True
    assert np.flatnonzero(found.too_coarse).tolist() == [1]
    assert [Status(code).text for code in cell_statuses(found)] == [
        *("pass", "undecided", "fail", "accepted", "undecided", "undecided", "not checked")
    ]


def test_the_worst_rows_start_with_those_that_are_no_number():
    found = comparison([1, -5, 0, nan, 3, 3], 0)
    assert found.worst(2).tolist() == [3, 1]
    assert found.worst(5).tolist() == found.worst(9).tolist() == [3, 1, 4, 5, 0]


def test_a_refined_value_is_judged_afresh():
    found = comparison([1, 1], 0)
    assert found.failing.all()
    found.refine(np.array([1]), np.array([1.0]))
    assert found.failing.tolist() == [True, False]


@pytest.mark.parametrize(
    ("gaps", "confirmed"),
    [([0, 0.009], 0), ([0, 0.01 - 5e-9], 1), ([0.01 - 2e-8], 0), ([1, 0, 2], 2), ([1] * 12, 10)],
)
def test_the_reference_is_asked_about_close_calls_and_the_ten_worst(gaps, confirmed):
    book = book_of([BOND] * len(gaps), CURVE)
    (found,) = compare(book, {PAR: marks(SPREAD + np.array(gaps))}, {})
    assert (found.confirmed, found.undecided.any()) == (confirmed, False)


def test_a_cell_is_undecided_where_our_routes_disagree():
    screened = {PAR: np.array([SPREAD + 1, nan, SPREAD + 1])}
    theirs = {PAR: marks([SPREAD, SPREAD, nan])}
    (found,) = compare(book_of([BOND] * 3, CURVE), theirs, {}, screened=screened)
    assert cell_statuses(found).tolist() == [Status.UNDECIDED, Status.PASS, Status.FAIL]


def test_an_allowance_is_doubted_only_if_it_is_wide_and_was_needed():
    assert rounding_doubts([comparison([100.005], 100, allowance=26.0)]) == []
    assert rounding_doubts([comparison([103], 100, allowance=25.0)]) == []
    assert rounding_doubts([comparison([101, 96.879, 200], 100, allowance=26.0)]) == [
        "--rounded allows par_asw_bp to be off by 26 bp in a usual row, so the check could hardly"
        " fail. Give inputs with more digits, or accept gaps of that size with --tolerance"
        " par_asw_bp=3.13"
    ]


def test_an_identity_allows_for_the_tolerances_of_both_columns():
    """At a price of 80, 40 bp par/par is 50 bp MVA, within 0.1 + 0.2 × 1.25."""
    theirs = {PAR: marks([40] * 4, checked=[1, 1, 1, 0]), MVA: marks([50.34, 49.66, 50.36, 0])}
    book = book_of([BOND] * 4, CURVE)
    ((_, found),) = check_identities(book, theirs, {MVA: 0.1, PAR: 0.2}, np.full(4, 80.0))
    assert cell_statuses(found).tolist() == [*[Status.PASS] * 2, Status.FAIL, Status.NOT_CHECKED]


@pytest.mark.parametrize(
    "cells",
    [
        {"first_fixing": 2},
        {"float_payment_lag": 1},
        {"float_lookback": 1},
        {"float_accrual_dates": "unadjusted"},
    ],
)
def test_an_identity_is_not_checked_in_a_row_outside_its_hypotheses(cells):
    book, theirs = without_curve(BOND, BOND | cells), dict.fromkeys([PAR, MVA], marks([1, 1]))
    ((_, found),) = check_identities(book, theirs, {}, np.full(2, 100.0))
    assert found.marks.checked.tolist() == [True, False]


@pytest.mark.parametrize("par", [inf, -inf, nan])
def test_an_identity_fails_where_the_column_that_it_starts_from_is_not_finite(par):
    theirs = {PAR: marks([par, 40]), MVA: marks([40, 40])}
    ((_, found),) = check_identities(without_curve(BOND, BOND), theirs, {}, np.full(2, 100.0))
    assert found.failing.tolist() == [True, False]
