"""The terms and bounds that are declared as data, and the corners of the day counts."""

import re
from datetime import date, timedelta
from fractions import Fraction as F

import pytest
from support.books import BOND, ROOT

import aswproof
from aswproof.market import words
from aswproof.market.benchmarks import quoted_rates
from aswproof.market.bond import Bond
from aswproof.market.calendars import EVERY_DAY, Calendar
from aswproof.market.columns import TERMS
from aswproof.market.conventions import INDICES, Compounding
from aswproof.market.curves import CurveQuotes, Interpolation
from aswproof.market.dates import Cycle, add_months
from aswproof.market.daycounts import RARE, STANDARD, DayCount, year_fraction
from aswproof.market.fixings import tenor_fixings
from aswproof.market.inflation import PriceIndex, month_number
from aswproof.market.instruments import SwapTerms
from aswproof.market.scheduled import schedules_against
from aswproof.market.variants import FlowSlip, Undated, has_value

day = date.fromisoformat


def test_the_manuals_table_of_indices_is_true():
    manual = (ROOT / "docs/curves.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| (\S+) \| annual / (\w+) \| .* \| (\d) \| (\d) \| .*?(\S+) \|", manual)
    frequencies = {"annual": 1, "semiannual": 2, "quarterly": 4}
    assert {
        name: (index.float_frequency, index.spot_lag, index.payment_lag, index.payment_calendar)
        for name, index in INDICES.items()
    } == {
        name: (frequencies[floating], int(spot), int(lag), Calendar((centre,)))
        for name, floating, spot, lag, centre in rows
    }


def test_each_compounding_has_its_periods_a_year():
    names = ["annual", "semiannual", "quarterly", "monthly", "continuous", "simple"]
    assert [Compounding(name).per_year for name in names] == [1, 2, 4, 12, 0, 0]


def test_a_yield_may_compound_monthly_but_may_not_be_simple():
    parse = TERMS["yield_compounding"].parse
    assert parse("monthly") is Compounding.MONTHLY
    with pytest.raises(ValueError, match="a compounding"):
        parse("simple")


@pytest.mark.parametrize(
    ("column", "most"),
    [("settlement_days", 30), ("accrued_decimals", 10), ("float_lookback", 30), ("index_lag", 24)],
)
def test_a_count_in_a_cell_has_a_greatest_value(column, most):
    bond = BOND | {"settlement": None, "price_date": "2026-12-21", "settlement_days": 2}
    aswproof.price(bond | {column: most}, measures="accrued")
    with pytest.raises(aswproof.InputError, match=f"column {column}: .* {most}"):
        aswproof.price(bond | {column: most + 1}, measures="accrued")


def test_a_bond_has_only_the_columns_that_are_declared():
    assert Bond(**dict.fromkeys(TERMS, 7)).coupon == 7
    with pytest.raises(TypeError, match=r"no column is declared as colour$"):
        Bond(coupon=4, colour="red")


@pytest.mark.parametrize(
    ("day_count", "start", "end", "years"),
    [
        ("ACT/ACT spreadsheet", "2028-02-29", "2029-01-31", F(337, 366)),
        ("ACT/ACT AFB", "2028-01-01", "2028-03-01", F(60, 366)),
        ("ACT/ACT AFB", "2028-03-01", "2028-04-01", F(31, 365)),
        ("30/360 US", "2027-02-28", "2028-02-15", F(345, 360)),
        ("30/360 US", "2027-02-28", "2027-04-30", F(60, 360)),
        ("30E/360 ISDA", "2027-01-15", "2027-02-15", F(30, 360)),
        ("30E/360 ISDA", "2027-02-28", "2027-02-28", 0),
        ("30/360 from February", "2027-02-28", "2027-02-28", 0),
    ],
)
def test_day_counts_around_february(day_count, start, end, years):
    assert year_fraction(DayCount(day_count), day(start), day(end)) == years


def test_the_standard_day_counts_and_the_rare_ones():
    assert (STANDARD[-1], RARE[0]) == ("30E/360 ISDA", "ACT/start year")


def test_the_dates_between_two_days_include_neither():
    cycle = Cycle(day("2030-06-15"), 2, False)
    assert cycle.between(day("2026-06-15"), day("2027-06-15")) == [day("2026-12-15")]
    assert cycle.between(day("2026-12-15"), day("2027-06-16")) == [day("2027-06-15")]


@pytest.mark.parametrize(("wait", "count"), [(14, 1), (15, 0)])
def test_a_rate_runs_from_spot_if_it_starts_within_a_fortnight(wait, count):
    today = day("2026-12-21")
    quote = SwapTerms().one_period(today + timedelta(wait), day("2027-06-21"), F(3, 100))
    curve = CurveQuotes("curve", today, (quote,), Interpolation.LOG_LINEAR, False)
    assert len(quoted_rates(curve)) == count


def test_fixings_of_a_few_days_stand_between_overnight_and_a_week():
    assert [rate for _, rate in tenor_fixings("ON=1 2D=2 4D=3 1W=4")] == [1, 2, 3, 4]
    with pytest.raises(ValueError, match="out of order"):
        tenor_fixings("2D=2 ON=1")


def test_a_price_index_needs_no_swap_for_its_last_fixing():
    month = month_number(day("2026-10-01"))
    index = PriceIndex(((month - 2, F(99)), (month, F(100))))
    assert [index.lacks(month + shift) for shift in (-1, 0, 1)] == [
        "the index for 2026-09; add it to --fixings",
        None,
        "the index for 2026-11; add it to --fixings, or give --inflation",
    ]
    assert index.seasonality == (1,) * 12


def test_own_holidays_do_not_close_a_calendar_of_every_day():
    assert words.with_holidays(EVERY_DAY, {"": {day("2026-12-25")}}) == EVERY_DAY


def test_a_schedule_bars_the_quantities_that_assume_level_flows():
    both = ["coupon_schedule", "redemption_schedule"]
    assert schedules_against("par_asw_bp") == []
    assert schedules_against("par_asw_bp", dated=False) == both
    assert schedules_against("synthetic_par_bp") == both


@pytest.mark.parametrize(
    ("slip", "real", "nominal"),
    [
        ("undated", ["par_asw_bp", "z_spread_bp"], []),
        ("unrolled", ["par_asw_bp", "z_spread_bp"], []),
        ("another z", ["par_asw_bp", "z_spread_bp"], ["par_asw_bp"]),
    ],
)
def test_which_quantities_outlive_a_slip(slip, real, nominal):
    undated = Undated.END_STUB if slip == "undated" else Undated.NO
    flows = FlowSlip.PRINCIPAL_UNROLLED if slip == "unrolled" else FlowSlip.NONE
    quantities = ["par_asw_bp", "z_spread_bp", "bond_pv01"]
    assert [
        [name for name in quantities if has_value(name, undated, flows, slip != "another z", kind)]
        for kind in (False, True)
    ] == [real, nominal]


def test_the_29th_of_a_month_moves_to_the_end_of_a_short_february():
    assert add_months(day("2027-01-29"), 1) == day("2027-02-28")
