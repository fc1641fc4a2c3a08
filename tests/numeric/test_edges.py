"""Rules at their boundaries, against values worked out by hand from the definitions."""

from datetime import date
from fractions import Fraction

import numpy as np
import pytest
from support.books import BOND, CURVE, book_of, flat_annual_curve, whole_year_bond

import aswproof
from aswproof.market.calendars import EVERY_DAY, WEEKENDS, Calendar, Roll
from aswproof.market.conventions import INDICES
from aswproof.market.dates import Cycle, Tenor, add_months
from aswproof.market.daycounts import DayCount, year_fraction
from aswproof.market.errors import InputError, Problem, quoted
from aswproof.market.instruments import SwapTerms
from aswproof.numeric import routes
from aswproof.numeric.reference.statement import statement
from aswproof.validation.compare import finest_digit
from aswproof.validation.tolerances import stated_tolerances

day = date.fromisoformat


@pytest.mark.parametrize(
    ("start", "rule", "end"),
    [
        ("2027-07-31", Roll.FOLLOWING, "2027-08-02"),
        ("2027-07-31", Roll.MODIFIED_FOLLOWING, "2027-07-30"),
        ("2027-08-01", Roll.PRECEDING, "2027-07-30"),
        ("2027-08-01", Roll.MODIFIED_PRECEDING, "2027-08-02"),
        ("2027-08-08", Roll.MODIFIED_PRECEDING, "2027-08-06"),
        ("2027-08-01", Roll.NONE, "2027-08-01"),
    ],
)
def test_rolls(start, rule, end):
    assert (WEEKENDS.roll(day(start), rule), EVERY_DAY.roll(day(start), rule)) == (
        day(end),
        day(start),
    )


def test_joined_centres_close_when_either_does():
    both = Calendar(("london", "new-york"))
    assert (str(both), both.advance(day("2027-07-02"), 1), both.advance(day("2027-08-31"), -1)) == (
        "london+new-york",
        day("2027-07-06"),
        day("2027-08-27"),
    )


@pytest.mark.parametrize(
    ("start", "end", "days"),
    [
        ("2027-02-28", "2027-08-31", 180),
        ("2027-02-28", "2028-02-29", 360),
        ("2027-01-31", "2027-02-28", 28),
        ("2027-03-29", "2027-03-31", 2),
        ("2028-02-28", "2028-03-31", 33),
    ],
)
def test_30_360_us(start, end, days):
    assert (
        360 * year_fraction(DayCount.THIRTY_US, day(start), day(end)),
        360 * year_fraction(DayCount.THIRTY_US, day(end), day(start)),
    ) == (days, -days)


def test_afb_counts_whole_years_back_from_the_end():
    def years(start, end):
        return year_fraction(DayCount.ACT_ACT_AFB, day(start), day(end))

    assert years("1994-02-10", "1997-06-30") == 3 + Fraction(140, 365)
    # As in QuantLib, a year back from 28 February is the 29th, where there is one.
    assert years("2004-02-28", "2007-02-28") == 3 + Fraction(1, 365)


def test_month_ends_stay_month_ends_only_under_the_rule():
    assert [Cycle(day("2030-02-28"), 2, rule)[-1] for rule in (True, False)] == [
        day("2029-08-31"),
        day("2029-08-28"),
    ]
    assert add_months(day("2027-01-29"), 1) == day("2027-02-28")


@pytest.mark.parametrize(
    ("index", "today", "term", "periods"),
    [
        (
            "estr",
            "2027-01-08",
            Tenor(business_days=1),
            [("2027-01-08", "2027-01-11", "2027-01-11")],
        ),
        (
            "estr",
            "2027-01-08",
            Tenor(business_days=2),
            [("2027-01-11", "2027-01-12", "2027-01-12")],
        ),
        ("estr", "2027-01-08", Tenor(days=7), [("2027-01-12", "2027-01-19", "2027-01-20")]),
        ("sonia", "2027-02-26", Tenor(months=1), [("2027-02-26", "2027-03-31", "2027-03-31")]),
        ("sonia", "2027-07-09", Tenor(days=22), [("2027-07-09", "2027-08-02", "2027-08-02")]),
        ("euribor-6m", "2027-01-08", Tenor(months=9), [("2027-01-12", "2027-10-12", "2027-10-12")]),
        (
            "sonia",
            "2027-01-08",
            day("2029-01-08"),
            [
                ("2027-01-08", "2028-01-10", "2028-01-10"),
                ("2028-01-10", "2029-01-08", "2029-01-08"),
            ],
        ),
        (
            "sonia",
            "2026-01-08",
            day("2028-01-10"),
            [
                ("2026-01-08", "2027-01-08", "2027-01-08"),
                ("2027-01-08", "2028-01-10", "2028-01-10"),
            ],
        ),
    ],
)
def test_the_floating_periods_behind_a_par_rate(index, today, term, periods):
    quote = SwapTerms.of(INDICES[index]).par_quote(day(today), term, Fraction(3, 100), None)
    assert [tuple(map(str, period)) for period in quote.floating] == periods


@pytest.mark.parametrize("route", [routes.fast, routes.reference])
@pytest.mark.parametrize(
    ("cells", "name", "value"),
    [
        ({"maturity": "2030-12-23"}, "coupon_due", 2.25),
        (
            {"maturity": "2030-12-23", "day_count": "ACT/360"},
            "accrued_with_coupon_due",
            4.5 * 183 / 360,
        ),
        ({"maturity": "2030-12-23", "issue_date": "2026-12-23"}, "coupon_due", 0),
        ({}, "coupon_due", 0),
        ({"maturity": "2031-01-02", "ex_dividend": "10D"}, "accrued", -2.25 * 10 / 184),
        ({"maturity": "2031-01-03", "ex_dividend": "10D"}, "accrued", 2.25 * 173 / 184),
        ({"float_frequency": 4}, "full_period_rate", None),
    ],
)
def test_parts_by_hand(route, cells, name, value):
    if value is None:  # 90 days from settlement, which is 2 days into a curve flat at 4%
        value = 100 * np.expm1(0.04 * 90 / 365) * 360 / 90
    flat = [CURVE[0], (date(2046, 12, 16), np.exp(-0.04 * 20))]
    assert route(book_of([BOND | cells], flat), [name])[name][0] == pytest.approx(value, rel=1e-12)


def test_a_spread_that_does_not_exist_is_blank_and_says_why():
    row = {
        "settlement": "2027-03-30",
        "maturity": "2027-03-31",
        "coupon": 5,
        "clean_price": 100,
        "day_count": "30E/360",
    }
    with pytest.warns(aswproof.InputWarning, match="has no value"):
        assert np.isnan(aswproof.price([row])["yield_pct"][0])
    with pytest.warns(aswproof.InputWarning, match="no time to maturity"):
        assert aswproof.price([row], digits=10)["yield_pct"][0] is None
    assert aswproof.validate([row | {"yield_pct": 5.0001}]).verdict == "undecided"


@pytest.mark.parametrize(
    ("values", "digit"),
    [
        ([1.25, 3.5], 0.01),
        ([3.0], 0.1),
        ([1 / 3], 0),
        ([np.nan, 0.123456], 1e-6),
        ([1.5] * 200 + [1.125], 0.001),
    ],
)
def test_the_finest_digit_of_floats(values, digit):
    assert finest_digit(np.array(values)) == digit


def test_a_bare_tolerance_is_in_bp_and_leaves_prices_alone():
    stated = stated_tolerances({"": 2, "z_spread_bp": 0})
    assert (
        stated["par_asw_bp"],
        stated["yield_pct"],
        stated["z_spread_bp"],
        "accrued" in stated,
    ) == (2, 0.02, 0, False)
    for bad in (-1, "nan", "inf", "x", {"spread": 1}):
        with pytest.raises(InputError, match="--tolerance"):
            stated_tolerances(bad)


def test_the_allowance_for_a_rounded_price_is_half_a_digit_times_the_slope():
    slope = aswproof.sensitivity([BOND], CURVE, of="par_asw_bp", wrt="clean_price")["first"][0]
    report = aswproof.validate(
        [BOND | {"par_asw_bp": 1.234}], CURVE, rounded={"clean_price": 2}, diagnose=False
    )
    assert report.to_dict()["measures"][0]["largest_allowance"] == pytest.approx(-slope * 0.005)


def test_the_allowance_for_rounded_zero_rates_is_the_sum_over_the_pillars():
    curve = aswproof.Curve(
        [{"tenor": "2Y", "zero_rate": 3.5}, {"tenor": "12Y", "zero_rate": 4}],
        curve_date="2026-12-21",
        zero_compounding="continuous",
    )
    slopes = aswproof.sensitivity([BOND], curve, of="par_asw_bp", wrt="pillars")["first"]
    report = aswproof.validate(
        [BOND | {"par_asw_bp": 1.234}], curve, rounded={"zero_rate": 3}, diagnose=False
    )
    assert report.to_dict()["measures"][0]["largest_allowance"] == pytest.approx(
        np.abs(slopes).sum() * 0.05, rel=1e-3
    )


def test_a_problem_reads_as_its_place_and_its_remedy():
    assert (
        str(InputError([Problem("mend it", "a.csv", 2, "coupon", "line 3"), Problem("and this")]))
        == "a.csv, row 2 (line 3), column coupon: mend it\nand this"
    )
    assert (quoted("x" * 60), quoted("x" * 61)) == (repr("x" * 60), repr("x" * 57 + "..."))


def test_a_statement_shows_each_legs_rate_as_a_positive_percent():
    flat = flat_annual_curve(5.5)
    _, lines = statement(
        book_of([whole_year_bond(6, 1, clean_price=100)], flat).bond(0), "par_asw_bp"
    )
    assert [line.rate_pct for line in lines if line.start] == pytest.approx([6, 6])


def test_a_swap_that_ends_on_its_start_is_refused():
    with pytest.raises(ValueError, match="not after its start"):
        SwapTerms().par_quote(day("2027-01-08"), day("2027-01-08"), Fraction(), None)


@pytest.mark.filterwarnings("ignore:.*long before a settlement")
def test_there_is_no_z_spread_when_the_day_count_leaves_no_time():
    row = {"settlement": "2027-03-30", "maturity": "2027-03-31", "coupon": 0, "clean_price": 101}
    with pytest.warns(aswproof.InputWarning, match="due at once"):
        aswproof.price([row], CURVE, measures="z_spread_bp", z_day_count="30E/360", digits=10)


def test_the_first_coupon_can_be_a_call_date_and_maturity_is_none():
    terms = BOND | {
        "maturity": "2028-03-15",
        "coupon": 3.7,
        "clean_price": 99.5,
        "call_date": "2027-01-15",
        "volatility_bp": 150,
        "mean_reversion": 3,
    }
    rows = [
        terms | {"last_call_date": last}
        for last in ("2027-01-15", "2027-03-15", "2027-09-15", "2028-03-15")
    ]
    once, twice, thrice, to_the_end = aswproof.price(rows, CURVE, measures="cancellable_asw_bp")[
        "cancellable_asw_bp"
    ]
    assert once > twice > thrice == to_the_end


@pytest.mark.parametrize("digits", [None, 20])
@pytest.mark.filterwarnings("ignore:.*long before a settlement")
def test_a_fixing_outranks_a_swap_for_the_same_month(digits):
    market = {"fixings": [("2026-09", 100), ("2026-10", 110)], "inflation": [("1M", 0), ("3M", 0)]}
    row = BOND | {"settlement": "2027-02-01", "base_index": 100}
    result = aswproof.price([row], CURVE, measures="reference_index", digits=digits, **market)
    assert float(result["reference_index"][0]) == pytest.approx((110 * 100) ** 0.5)


def test_a_call_between_coupons_pays_accrued_so_the_spread_does_not_jump_at_one():
    rows = [
        BOND | {"call_date": call, "volatility_bp": 90, "mean_reversion": 3}
        for call in ("2030-03-14", "2030-03-15")
    ]
    before, on = aswproof.price(rows, CURVE, measures="cancellable_asw_bp")["cancellable_asw_bp"]
    assert abs(before - on) < 0.1


@pytest.mark.parametrize("digits", [None, 20])
def test_a_very_negative_yield_curve_shift_is_found(digits):
    row = whole_year_bond(0, 1, clean_price=100, redemption=50, frequency=2)
    (shift,) = aswproof.price([row], flat_annual_curve(0), measures="ycs_bp", digits=digits)[
        "ycs_bp"
    ]
    assert float(shift) == pytest.approx(2e4 * (0.5**0.5 - 1))


@pytest.mark.parametrize("digits", [None, 20])
def test_a_street_yields_last_whole_period_discounts_the_notional(digits):
    """Morgan Stanley 2006, exhibit 18: over one whole period, simple and compound agree."""
    row = whole_year_bond(10, 10, yield_pct=5, yield_convention="street")
    result = aswproof.price([row], flat_annual_curve(5.5), digits=digits)
    assert float(result["yield_accrete_bp"][0]) == pytest.approx(-50, abs=1e-9)


def test_two_calendars_and_two_rolls_in_one_book_are_each_kept():
    """Good Friday 2027 is 26 March. London is also closed on the Monday after."""
    bond = {"settlement": "2027-01-04", "maturity": "2027-03-26", "coupon": 0, "clean_price": 99}
    days = {("weekends", "following"): 81, ("london", "following"): 85, ("london", "preceding"): 80}
    rows = [bond | {"calendar": calendar, "roll": roll} for calendar, roll in days]
    found = aswproof.price(rows, [("2027-01-04", 1), ("2028-01-04", 1)], measures="z_spread_bp")
    wanted = [1e4 * np.log(100 / 99) * 365 / count for count in days.values()]
    assert list(found["z_spread_bp"]) == pytest.approx(wanted)
