"""Both routes where two dates fall together, or where a length or an amount is exactly 0 or 1."""

from datetime import date
from fractions import Fraction

import numpy as np
import pytest
from support.agreement import INPUTS_OF_OTHERS, OTHERS, PARTS, RISK, disagreements
from support.books import book_of, sloping_curve
from support.choices import CURVE_DATE

from aswproof.market import variants
from aswproof.market.book import Book
from aswproof.market.calendars import Roll
from aswproof.market.measures import MAIN_MEASURES
from aswproof.numeric import routes

pytestmark = pytest.mark.filterwarnings("ignore::aswproof.InputWarning")
CURVES = {
    "curve": sloping_curve(CURVE_DATE),
    "projection": sloping_curve(CURVE_DATE, 0.04),
    "float_curve": sloping_curve(CURVE_DATE, 0.02),
    "government_curve": [{"tenor": "3Y", "yield": 3}, {"tenor": "9Y", "yield": 4.2}],
}
# Its coupon dates in June 2027 and December 2026 are Saturdays.
USUAL = INPUTS_OF_OTHERS | {
    "settlement": "2026-11-04", "maturity": "2028-06-19", "coupon": 4.625, "frequency": 2,
    "clean_price": 99.5, "calendar": "target", "float_frequency": 2, "repo_rate": 2.5,
    "cds_annuity": "risky",
}  # fmt: skip
YIELDS = ["accrued", "clean_price", "dirty_price", "yield_pct", *RISK]
SWAPS = ["par_asw_bp", "mva_asw_bp", "yield_accrete_bp", "forward_asw_bp", "z_spread_bp"]
SEASONED = ["swap_value", "unwind_pnl"]
NO_DAYS = {"day_count": "30E/360", "float_day_count": "30E/360", "roll": "none"}
NO_DAYS |= {"float_roll": "none", "settlement": "2027-03-30"}
SINKING = {"redemption_schedule": "2026-12-19=20 2027-06-19=30", "roll": "none"}
CALLED = {"call_date": "2027-06-19", "workout": "call"}


def book_with(cells, slips=(), **options):
    bond = book_of([USUAL | cells], **CURVES | options).bond(0)
    return Book.of([bond.replace(**dict(slips))])


@pytest.mark.parametrize(
    "cells",
    [
        {"forward_date": "2027-06-19", "trade_date": "2026-03-02", "trade_method": "mva"},
        NO_DAYS | {"maturity": "2028-03-31", "forward_date": "2027-03-31", "first_fixing": 3},
        {"settlement": "2027-06-15", "maturity": "2027-06-17", "forward_date": "2027-06-16"},
        {"settlement": "2027-06-19", "coupon": 2, "forward_date": "2027-12-18"},
    ],
    ids=["ordinary", "first period of no days", "spot is maturity", "a year left"],
)
def test_every_quantity(cells):
    book = book_with(cells, z_day_count="bond", z_compounding="semiannual")
    assert disagreements(book, [*MAIN_MEASURES, *RISK, *OTHERS, *PARTS], 0) == []


@pytest.mark.parametrize("compounding", ["continuous", "semiannual"])
def test_a_bond_with_no_days_left_has_no_risk_at_a_z_spread_that_it_lacks(compounding):
    cells = NO_DAYS | {"maturity": "2027-03-31"}
    book = book_with(cells, z_day_count="bond", z_compounding=compounding)
    assert disagreements(book, [*MAIN_MEASURES, *RISK, *OTHERS], 0) == []
    assert np.isnan(routes.fast(book, ["spread_duration"])["spread_duration"]).all()


@pytest.mark.parametrize(
    ("cells", "names"),
    [
        (SINKING | {"forward_date": "2027-06-19"}, SWAPS),
        (SINKING | {"settlement": "2026-12-19", "forward_date": "2027-06-18"}, SWAPS),
        (SINKING | {"settlement": "2026-12-18", "accretion": "linear"}, SWAPS[:3]),
        ({"redemption": 1, "coupon": 2, "clean_price": 4}, [*SWAPS[:3], "swap_pv01", "bond_pv01"]),
        ({"trade_date": "2026-12-19", "settlement": "2027-01-12"}, SEASONED),
        ({"trade_date": "2026-12-18", "settlement": "2026-12-20"}, SEASONED),
        ({"trade_date": "2026-03-02", "trade_method": "yield-accrete"}, SEASONED),
        ({"first_fixing": 3.3}, ["swap_pv01"]),
        ({"float_lookback": 2, "float_observation_shift": True, "maturity": "2027-06-19"},
         ["par_asw_bp", "swap_pv01"]),
        ({"float_lookback": 2, "float_observation_shift": True, "settlement": "2026-12-19",
          "maturity": "2027-06-20", "float_roll": "none"}, ["par_asw_bp", "swap_pv01"]),
        ({"settlement": "2026-10-30", "maturity": "2027-12-31", "stub_fixings": "1M=3 2M=3.4 3M=4"},
         ["par_asw_bp"]),
        (CALLED | {"forward_date": "2027-06-18", "last_coupon_date": "2027-06-19"}, SWAPS),
        ({"call_schedule": "2026-12-19=90 2027-06-19=95", "settlement": "2026-12-19",
          "workout": "call"}, ["yield_pct", "yield_to_worst_pct"]),
        ({"call_date": "2027-03-01", "clean_price": None, "par_asw_bp": -80},
         ["yield_to_worst_pct"]),
        ({"clean_price": None, "yield_accrete_bp": 40}, ["dirty_price"]),
        ({"clean_price": None, "yield_accrete_bp": 40, "accretion": "linear"}, ["dirty_price"]),
        ({"clean_price": None, "mva_asw_bp": 40}, ["dirty_price"]),
        ({"yield_convention": "canadian", "accrued_day_count": "ACT/365F"}, YIELDS),
        ({"yield_convention": "japanese", "settlement": "2027-06-19"}, YIELDS),
        ({"yield_convention": "jse"}, YIELDS),
        ({"yield_convention": "treasury-auction", "settlement": "2027-12-19"}, YIELDS),
        ({"yield_convention": "treasury-auction", "settlement": "2026-12-19"}, YIELDS + SWAPS[:3]),
        ({"yield_convention": "treasury-auction", "last_coupon_date": "2027-06-19",
          "settlement": "2027-09-01"}, YIELDS),
        ({"yield_convention": "treasury-auction", "duration_times": "periods"}, YIELDS),
        ({"yield_last_period": "money-market", "settlement": "2027-06-20"}, YIELDS + SWAPS[:3]),
        ({"yield_last_period": "money-market", "settlement": "2027-06-19"}, YIELDS),
        ({"yield_last_period": "money-market", "settlement": "2027-09-01", "risk_bump": "25bp"},
         YIELDS),
        ({"yield_last_period": "simple", "settlement": "2028-01-12", "float_frequency": 12},
         SWAPS[:3]),
        ({"yield_last_period": "simple-365", "settlement": "2028-06-18"}, YIELDS),
        ({"yield_day_count": "ACT/365F", "day_count": "ACT/365F", "level_coupons": True}, YIELDS),
        ({"yield_day_count": "ACT/ACT ICMA", "day_count": "ACT/360"}, YIELDS),
        ({"ex_dividend": "10D", "settlement": "2026-12-09"}, YIELDS),
        ({"accrued_formula": "canadian", "day_count": "ACT/360", "settlement": "2026-12-16"},
         ["accrued"]),
        ({"maturity": "2028-12-20", "last_coupon_date": "2028-12-19"}, YIELDS),
        ({"issue_date": "2026-08-03", "discounting_difference": True}, YIELDS + SWAPS[:2]),
    ],
    ids=lambda each: " ".join(each) if isinstance(each, dict) else "",
)  # fmt: skip
def test_quantities_that_exist(cells, names):
    assert disagreements(book_with(cells), names, 1) == []


@pytest.mark.parametrize(
    ("cells", "slips", "name"),
    [
        (CALLED, {"forward_date": date(2027, 6, 19)}, "forward_asw_bp"),
        (NO_DAYS | {"maturity": "2027-03-31"}, {}, "yield_pct"),
        (NO_DAYS | {"maturity": "2027-03-31"}, {}, "par_asw_bp"),
        (NO_DAYS | {"maturity": "2027-03-31", "yield_convention": "street"}, {}, "yield_pct"),
        (NO_DAYS | {"maturity": "2028-03-31"}, {"quote": Fraction(-1, 100)}, "yield_pct"),
        (NO_DAYS | {"maturity": "2028-03-31"}, {"quote": Fraction(-1, 100)}, "z_spread_bp"),
        ({"yield_convention": "japanese"}, {"quote": Fraction(0)}, "yield_pct"),
        ({"yield_convention": "japanese"}, {"quoted_as": "yield_pct", "quote": Fraction(-70)},
         "dirty_price"),
        ({"settlement": "2027-06-18", "maturity": "2027-06-19", "roll": "none"},
         {"accrual_dates": variants.AccrualDates.ROLLED, "roll": Roll.PRECEDING}, "accrued"),
        ({}, {"curve_shift_bp": Fraction(1)}, "i_spread_bp"),
        ({}, {"index_basis_bp": Fraction(1)}, "i_spread_bp"),
        ({"ycs_shifts": "quotes"}, {}, "ycs_bp"),
        ({}, {"spread_history_bp": (Fraction(4), Fraction(4))}, "z_score"),
        ({}, {"spread_history_bp": None}, "z_score"),
    ],
)  # fmt: skip
def test_quantities_that_do_not_exist(cells, slips, name):
    quoted = {"projection": [{"tenor": "1Y", "par_rate": 3}, {"tenor": "5Y", "par_rate": 4}]}
    options = quoted | {"curve_date": CURVE_DATE} if name == "i_spread_bp" else {}
    book = book_with(cells, slips, z_day_count="bond", **options)
    for route in (routes.fast, routes.reference):
        assert np.isnan(route(book, [name])[name]).all(), route.__name__


@pytest.mark.parametrize(
    "slips",
    [
        {"curve_shift_bp": Fraction(40), "index_basis_bp": Fraction(15), "float_lookback": 2},
        {"price_error": Fraction(1, 2), "accrued_error": 1},
        {"price_error": Fraction(1, 2), "quoted_as": "dirty_price"},
        {"price_error": Fraction(1, 2), "quoted_as": "par_asw_bp"},
        {"flow_slip": variants.FlowSlip.YEARS_COUPON, "z_origin": variants.ZOrigin.DISCOUNTED},
        {"undated": variants.Undated.END_STUB, "discounting_difference": True},
        {"undated": variants.Undated.UP},
        {"float_schedule": variants.FloatSchedule.FORWARD,
         "float_dates": variants.CouponDates.DAYS_360},
    ],
    ids=" ".join,
)  # fmt: skip
def test_slips(slips):
    names = ["clean_price", "dirty_price", "par_asw_bp", "z_spread_bp", "curve_price"]
    assert disagreements(book_with({}, slips), [*names, "final_discount"], 1) == []


@pytest.mark.parametrize("call_date", ["2027-03-01", "2027-12-19"])
def test_a_call_on_a_bond_that_settles_after_the_curves_date(call_date):
    cells = {"call_date": call_date, "last_call_date": call_date, "coupon": 2}
    book = book_with(cells | {"volatility_bp": 90, "mean_reversion": 3})
    assert disagreements(book, ["cancellable_asw_bp", "cancellable_error_bp"], 1) == []


@pytest.mark.parametrize("settlement", ["2026-02-01", "2026-02-02", "2026-11-04"])
@pytest.mark.parametrize("rule", ["difference", "compounded"])
def test_an_index_read_on_and_after_its_last_fixing(settlement, rule):
    cells = {"base_index": 120.5, "assumed_inflation_pct": 3, "real_yield_rule": rule}
    book = book_with(
        cells | {"settlement": settlement},
        fixings=[(f"2025-{month:02}", 130 + month / 4) for month in range(1, 12)],
        inflation=[("1Y", 2.5), ("2Y", 2.9), ("5Y", 2.1)],
    )
    names = ["index_ratio", "par_asw_bp", "money_yield_pct", "assumed_real_yield_pct"]
    assert disagreements(book, names, 1) == []
