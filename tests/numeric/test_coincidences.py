"""Both routes where two dates fall together, or where a length or an amount is exactly 0 or 1."""

from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction

import numpy as np
import pytest
from support.agreement import INPUTS_OF_OTHERS, OTHERS, PARTS, RISK, disagreements
from support.books import book_of, sloping_curve
from support.choices import CURVE_DATE

from aswproof.market import variants
from aswproof.market.book import Book
from aswproof.market.calendars import Roll
from aswproof.market.dates import add_months
from aswproof.market.limits import LAST_YEAR
from aswproof.market.measures import MAIN_MEASURES
from aswproof.market.variants import Undated
from aswproof.numeric import routes
from aswproof.numeric.fast.engine import map_chunks
from aswproof.numeric.fast.sensitivities import Move, Moving, parallel_shift
from aswproof.numeric.reference.certify import certify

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
        ({"settlement": "2027-02-05", "maturity": "2027-09-05", "calendar": "none",
          "stub_fixings": "4W=3 1M=3.4 3M=4"}, ["par_asw_bp"]),
        ({"ex_dividend": "10D", "settlement": "2026-12-08"}, ["accrued"]),
        ({"yield_times": "from-maturity"}, SWAPS[:3]),
        ({"float_day_count": "30E/360 ISDA", "maturity": "2028-02-29", "float_roll": "none"},
         SWAPS[:1]),
        (CALLED | {"call_date": "2027-06-20"}, YIELDS),
        (CALLED | {"call_date": "2027-06-21", "accrual_dates": "rolled"}, YIELDS),
        (CALLED | {"call_date": "2027-06-22", "accrual_dates": "rolled"}, YIELDS),
        ({"call_date": "2026-11-10", "ex_dividend": "10D", "clean_price": None, "par_asw_bp": -80},
         ["yield_to_worst_pct"]),
        ({"settlement": "2026-12-19", "coupon_schedule": "2026-06-19=6 2026-12-19=7"},
         ["coupon_due"]),
        ({"maturity": "2027-06-19", "float_frequency": 12, "accrual_dates": "rolled",
          "roll": "preceding", "accretion": "linear"}, SWAPS[:3]),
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
        (NO_DAYS | {"maturity": "2028-03-31"}, {"quote": Fraction(0)}, "yield_pct"),
        ({"yield_convention": "japanese", "settlement": "2027-06-19"},
         {"quoted_as": "yield_pct", "quote": Fraction(-100)}, "dirty_price"),
        (NO_DAYS | {"maturity": "2027-03-31", "yield_day_count": "30E/360"},
         {"undated": Undated.UP}, "dirty_price"),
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
    assert np.isnan(routes.fast(book, [name])[name]).all()
    assert certify(book.bond(0), [name], 10)[name].note.startswith("does not exist: ")


@pytest.mark.parametrize(
    "slips",
    [
        {"curve_shift_bp": Fraction(40), "index_basis_bp": Fraction(15), "float_lookback": 2},
        {"price_error": Fraction(1, 2), "accrued_error": 1},
        {"price_error": Fraction(1, 2), "quoted_as": "dirty_price"},
        {"price_error": Fraction(1, 2), "quoted_as": "par_asw_bp"},
        {"flow_slip": variants.FlowSlip.YEARS_COUPON, "z_origin": variants.ZOrigin.DISCOUNTED},
        {"undated": Undated.END_STUB, "discounting_difference": True},
        {"undated": Undated.UP},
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


def test_an_index_ratio_that_ties_at_the_sixth_decimal_is_rounded_up():
    fixings = [
        (f"{2024 + k // 12}-{k % 12 + 1:02}", f"{200.001 + 0.026 * k:.3f}") for k in range(36)
    ]
    rows = [
        USUAL | {"settlement": add_months(date(2024, 4, 1), k), "base_index": 200}
        for k in range(36)
    ]
    book = book_of(rows, None, measures=["index_ratio"], fixings=fixings)
    ratios = [1.00001 + 0.00013 * k for k in range(36)]
    assert routes.fast(book, ["index_ratio"])["index_ratio"] == pytest.approx(ratios, abs=1e-12)


@pytest.mark.parametrize("layout", [layout for layout in Undated if layout is not Undated.NO])
def test_a_life_of_whole_or_half_periods_in_a_pricer_without_dates(layout):
    """In floats, so many 360ths of a year times 12 can fall on either side of a whole number."""
    cells = {"frequency": 12, "yield_day_count": "30E/360", "maturity": "2033-01-16"}
    bond = book_with(cells, {"undated": layout}).bond(0)
    starts = [date(2032, 1, day) for day in (1, 16)]
    book = Book.of([bond.replace(settlement=add_months(s, -k)) for s in starts for k in range(14)])
    assert disagreements(book, ["accrued", "sum_of_discounts", "years_left"], 1) == []


def test_dated_and_undated_rows_in_one_book():
    bond = book_with({}).bond(0)
    book = Book.of([bond, bond.replace(undated=Undated.UP), bond])
    assert disagreements(book, ["par_asw_bp"], 1) == []


@pytest.mark.parametrize("days", [547, 548, 2007, 2008])
def test_periods_that_are_counted_to_the_nearest(days):
    maturity = date(2026, 11, 4) + timedelta(days)
    cells = {"maturity": maturity, "frequency": 1, "float_frequency": 1, "roll": "none"}
    book = book_with(cells, {"flow_slip": variants.FlowSlip.PERIODS_ROUNDED})
    assert disagreements(book, ["curve_price", "annuity_nearest_to_maturity"], 1) == []


@pytest.mark.parametrize("months", [(20, 22), (20, 24), (20, 36)])
def test_a_swap_of_equal_duration_on_a_short_curve(months):
    curve = sloping_curve(date(2026, 11, 4), months=months)
    cells = {"maturity": "2027-09-19"}
    book = book_with(cells, curve=curve, projection=None)
    assert disagreements(book, ["duration_optical_spread_bp"], 1) == []


def test_the_last_day_on_which_a_bond_may_mature():
    start = date(LAST_YEAR - 3, 1, 10)
    cells = {"settlement": start, "maturity": date(LAST_YEAR, 12, 31), "calendar": "weekends"}
    curve = sloping_curve(start, months=(12, 24))
    book = book_of([USUAL | cells], curve, extrapolate=True)
    assert disagreements(book, ["par_asw_bp", "yield_pct"], 1) == []
    assert disagreements(book, ["duration_optical_spread_bp"], 0) == []


@pytest.mark.parametrize("lacking", [None, date(2026, 12, 21), date(2027, 1, 7)])
def test_a_swap_struck_on_a_closed_reset_day_compounds_every_fixing_since(lacking):
    today = date(2027, 1, 8)
    days = (today - timedelta(back) for back in range(1, 40))
    fixings = [(day, 3 + day.day / 50) for day in days if day.weekday() < 5]
    cells = {"trade_date": "2026-12-19", "settlement": today, "calendar": "weekends"}
    book = book_of([USUAL | cells], sloping_curve(today), overnight_fixings=fixings)
    market = book.market.item(0)
    known = tuple(fixing for fixing in market.overnight_fixings.rates if fixing[0] != lacking)
    market = replace(market, overnight_fixings=replace(market.overnight_fixings, rates=known))
    book = book.with_all(market=market)
    assert disagreements(book, ["swap_value"], 0) == []
    assert np.isnan(routes.fast(book, ["swap_value"])["swap_value"][0]) == (lacking is not None)


def test_a_spread_that_is_paid_after_redemption_leaves_the_call_uncertified():
    """The last flow is then paid and not received, so there may be a second boundary."""
    cells = {"call_date": "2027-06-19", "volatility_bp": 90, "mean_reversion": 3}
    prompt, late = (book_with(cells | {"float_payment_lag": lag}) for lag in (0, 2))
    name = "cancellable_asw_bp"
    assert "not shown to be unique" in certify(late.bond(0), [name], 5)[name].note
    exact = routes.reference(prompt, [name])[name]
    assert routes.fast(late, [name])[name] == pytest.approx(exact, abs=0.5)


@pytest.mark.parametrize(
    ("cells", "options"),
    [
        ({"yield_convention": "canadian", "accrued_day_count": "ACT/365F"}, {}),
        ({"yield_compounding": "continuous", "first_fixing": 3.3}, {}),
        ({"coupon": 0}, {"z_compounding": "semiannual"}),
        ({"coupon": 0, "frequency": 1, "maturity": "2030-06-19"}, {"z_compounding": "annual"}),
        ({"coupon": 2, "settlement": "2027-06-20", "roll": "none"}, {"z_compounding": "annual"}),
    ],
)
@pytest.mark.parametrize(
    ("column", "move"),
    [("coupon", Move(coupon=1)), ("curve_shift_bp", Move(curves=parallel_shift))],
)
def test_slopes_match_differences_of_the_reference(cells, options, column, move):
    book, step = book_with(cells, **options), Fraction(1, 10**5)
    names, bond = ["yield_pct", "z_spread_bp", "par_asw_bp", "yield_accrete_bp"], book.bond(0)
    found = map_chunks(book, names, lambda c: [Moving(c, move).derivatives(n)[0] for n in names])
    level = getattr(bond, column) or 0
    moved = Book.of([bond.replace(**{column: level + k * step}) for k in (0, 1, 2)])
    for name, values in routes.reference(moved, names).items():
        slope = values @ [-1.5, 2, -0.5] / float(step)
        assert found[name][0] == pytest.approx(slope, rel=1e-7, abs=1e-7), name


def test_a_bond_that_is_not_linked_has_no_index_ratio_though_fixings_are_given():
    fixings = [(f"2025-{month:02}", 130 + month / 4) for month in range(1, 12)]
    bond = book_with(
        {"base_index": 120}, {"base_index": None}, fixings=fixings, inflation=[("5Y", 2)]
    )
    assert certify(bond.bond(0), ["index_ratio"], 5)["index_ratio"].note.startswith(
        "does not exist"
    )
