"""An unread column is taken for a result by its name or its values, and only with good reason."""

from functools import cache
from math import exp, nan

import numpy as np
import pytest
from support.books import book_of
from support.parts import MVA, PAR, Z

from aswproof.validation.lookalikes import lookalikes, named_like

HEADERS = {
    PAR: ["ASW vs curve", "assetSwapSpread", "Spread", "Margin over SOFR"],
    MVA: ["Proceeds ASW", "ASW Prcds", "MVA"],
    Z: ["ZSpread", "Z (bps)"],
    "forward_asw_bp": ["Fwd ASW"],
    "spread_duration": ["Spread Dur"],
    "macaulay_duration": ["MacDur"],
    "modified_duration": ["Duration"],
    "dv01": ["BPV"],
    "dirty_price": ["Full Px"],
    "yield_pct": ["YTM", "expected_ytm", "Yield to date"],
    None: ["expected_yield_pct", "Prev ASW", "Yield date", "Current yield", "G spread", "Desk"],
}


@pytest.mark.parametrize("measure", HEADERS)
def test_a_header_suggests_its_measure(measure):
    assert {named_like(header) for header in HEADERS[measure]} == {measure}


COUPONS = np.array([9, 1, 7, 3, 12, 5, 8, 2, 11, 4.0])
PRICES = np.array([106, 95, 99, 96, 101, 100.5, 97, 92, 103, 90.0])
# Each bond has one flow, in a year. The curve is flat at 3%.
YIELDS = ((100 + COUPONS) / PRICES - 1) * 100
SPREADS = ((100 + COUPONS) - PRICES * exp(0.03)) * 360 / 365 * 100
WOBBLE = np.array([1, -1] * 5)


@cache
def book(count, rate=0.03):
    terms = {"settlement": "2027-01-15", "maturity": "2028-01-15", "frequency": 1, "roll": "none"}
    rows = zip(COUPONS[:count].tolist(), PRICES.tolist(), strict=False)
    bonds = [terms | {"coupon": c, "clean_price": p, "float_frequency": 1} for c, p in rows]
    return book_of(bonds, [("2027-01-15", 1), ("2029-01-14", exp(-2 * rate))])


def taken_for(values, *supplied, header="X"):
    return lookalikes(book(len(values)), {header: values}, supplied).get(header)


@pytest.mark.parametrize(
    ("header", "supplied", "measure"),
    [
        ("Spread", Z, None),
        ("ASW", Z, PAR),
        ("ASW", PAR, None),
        ("Duration", "macaulay_duration", None),
        ("Macaulay", "modified_duration", "macaulay_duration"),
        ("PV01", "swap_pv01", None),
        ("Prev", Z, None),
    ],
)
def test_a_loose_name_may_repeat_any_measure_of_its_family(header, supplied, measure):
    assert taken_for(YIELDS, supplied, header=header) == measure


@pytest.mark.parametrize(
    ("values", "supplied", "measure"),
    [
        (SPREADS[:2] + 0.059, [], PAR),
        (SPREADS[:2] + 0.061, [], None),
        (YIELDS[:2] - 0.0009, [], "yield_pct"),
        (YIELDS[:2] - 0.0011, [], None),
        (np.array([nan, YIELDS[1]]), [], "yield_pct"),
        (np.array([nan, nan]), [], None),
        (YIELDS, ["yield_pct"], None),
        (PRICES + 0.0001, ["dirty_price"], None),
        (COUPONS, [], None),
    ],
)
def test_a_nameless_column_close_to_ours_is_that_measure(values, supplied, measure):
    assert taken_for(values, *supplied) == measure


@pytest.mark.parametrize(
    ("values", "measure"),
    [
        (SPREADS[:4] + 149, PAR),
        (SPREADS[:4] + 151, None),
        (SPREADS[:3] + 20, None),
        (SPREADS[:9] + 900, None),
        (SPREADS + 900, PAR),
        (SPREADS + 900 + 200 * WOBBLE, None),
        (-SPREADS[:4], PAR),
        (SPREADS[:4] / 1e4, PAR),
        (SPREADS * 0.71, PAR),
        (SPREADS * 0.69, None),
        (SPREADS * 1.39, PAR),
        (SPREADS * 1.41, None),
    ],
)
def test_a_column_that_follows_our_spread_is_a_wrong_spread(values, measure):
    assert taken_for(values, "yield_pct") == measure


def test_a_yield_in_another_unit_is_still_a_yield():
    assert taken_for(YIELDS[:4] / 100, PAR) == taken_for(YIELDS[:4] * 100, PAR) == "yield_pct"


def test_a_column_within_reach_of_both_goes_with_the_nearer_of_yield_and_spread():
    spreads_pct = ((100 + COUPONS) - PRICES * exp(0.01)) * 360 / 365
    assert lookalikes(book(10, rate=0.01), {"X": spreads_pct}, ["yield_pct"]) == {"X": PAR}


def test_a_second_yield_is_not_taken_for_a_spread_in_percent():
    assert taken_for(YIELDS + 1.4, "yield_pct") is None
    assert taken_for(YIELDS + 1.6, "yield_pct") == PAR
    assert taken_for(SPREADS / 100, "yield_pct") == PAR


@pytest.mark.parametrize("header", ["ASW MV", "MV ASW", "ASW market value", "ASW (proceeds)"])
def test_market_value_on_either_side_of_asw_is_the_mva_spread(header):
    assert named_like(header) == "mva_asw_bp"


def test_a_column_of_years_to_maturity_is_not_taken_for_a_duration():
    """On a bond with one flow the two are all but equal."""
    assert taken_for(np.full(10, 365 / 365.25)) is None
    assert taken_for(np.full(10, 1.0)) == "macaulay_duration"


def test_a_wrong_yield_is_one_within_a_point_and_a_half_of_ours():
    assert [taken_for(YIELDS[:4] - gap, PAR) for gap in (1.4, 1.6)] == ["yield_pct", None]


@pytest.mark.parametrize(
    ("rows", "gap", "measure"), [(10, 120, PAR), (10, 140, None), (9, 20, None)]
)
def test_ten_rows_show_a_spread_by_their_usual_gap_though_one_is_far_out(rows, gap, measure):
    """Half of our spreads lie within 260 bp of their median, and the gap may be half of that."""
    assert taken_for(SPREADS[:rows] + gap + 5000 * (np.arange(rows) == 0), "yield_pct") == measure


def test_a_column_that_repeats_a_supplied_one_exactly_is_not_another_measure():
    assert taken_for(PRICES, "dirty_price") is None


def one_year(coupons, prices, settlements=("2027-01-15",) * 10, curve=None):
    terms = {"maturity": "2028-01-15", "frequency": 1, "float_frequency": 1, "roll": "none"}
    rows = zip(coupons.tolist(), prices.tolist(), settlements, strict=False)
    bonds = [terms | {"coupon": c, "clean_price": p, "settlement": day} for c, p, day in rows]
    return book_of(bonds, curve, measures=["accrued"])


@pytest.mark.parametrize(("shift", "found"), [(0.145, {}), (0.155, {"X": "yield_pct"})])
def test_a_column_next_to_the_coupons_is_no_shifted_yield(shift, found):
    """Each bond yields a point more than its coupon."""
    coupons = np.linspace(3, 3.9, 10)
    bonds = one_year(coupons, (100 + coupons) / (1.01 + coupons / 100))
    assert lookalikes(bonds, {"X": coupons + shift}, []) == found


def test_no_column_follows_yields_that_are_all_the_same():
    bonds = one_year(np.zeros(4), np.full(4, 100.0))
    assert lookalikes(bonds, {"X": np.array([0.3, 0.4, 0.5, 0.6])}, []) == {}


@pytest.mark.parametrize(("early", "found"), [(1, {"X": PAR}), (2, {})])
def test_spreads_are_sought_only_if_most_bonds_settle_after_the_curves_date(early, found):
    days = ["2027-01-15"] * (4 - early) + ["2027-01-14"] * early
    bonds = one_year(COUPONS, PRICES, days, [("2027-01-15", 1), ("2029-01-14", exp(-0.06))])
    theirs = np.where(np.arange(4) < 2, SPREADS[:4], nan)
    assert lookalikes(bonds, {"X": theirs}, []) == found


def test_our_own_name_for_a_measure_suggests_it_unless_it_marks_a_test_vector():
    assert [named_like(f"{start}z_spread_bp") for start in ("", "expected_")] == [Z, None]
