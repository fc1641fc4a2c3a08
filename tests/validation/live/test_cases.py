"""Each kind of case has the feature that it is named for."""

from datetime import date
from math import exp

import pytest

from aswproof.inputs.live_cases import read_again
from aswproof.inputs.options import Options
from aswproof.validation.live.cases import (
    DRAWS,
    PLACES,
    PLACES_ON_REQUEST,
    allotted,
    build,
    curve_for,
)

LEAST, MOST = dict.fromkeys(DRAWS, 0), {name: size - 1 for name, size in DRAWS.items()}


def case(place, serial=0, only=None, **draws):
    """With no draws, it settles on Tuesday 12 January 2027 and matures a year later."""
    return build(place, serial, LEAST | draws, only or {})


def dates(*arguments, keys=("settlement", "maturity"), **draws):
    found = case(*arguments, **draws)
    return " ".join(found[key] for key in keys if key in found)


def price(coupon, rate, days):
    factor = exp(-rate * days / 365)
    return round(coupon * (1 - factor) / rate + 100 * factor, 3)


def test_a_plain_case_follows_from_its_draws():
    draws = {"day": 7, "years": 1, "offset": 3, "coupon": 12, "yield": 250, "frequency": 4}
    found = case("plain", float_frequency=1, float_day_count=1, **draws)
    assert found.pop("curve")[0] == ["2027-03-15", 1]  # 61 days on is a Sunday
    assert found == {
        "id": "plain-1", "settlement": "2027-03-15", "maturity": "2029-03-18", "coupon": 2,
        "frequency": 4, "day_count": "ACT/ACT ICMA", "float_frequency": 4,
        "float_day_count": "ACT/365F", "clean_price": price(2, 0.04, 734),
    }  # fmt: skip


def test_the_draws_reach_only_real_frequencies():
    assert [case("plain", frequency=n)["frequency"] for n in range(5)] == [2, 1, 2, 1, 4]
    assert {case("plain", float_frequency=n)["float_frequency"] for n in range(3)} == {1, 2, 4}


def test_a_plain_maturity_keeps_clear_of_month_ends():
    assert [case("plain", offset=n)["maturity"][-2:] for n in (15, 16, 19)] == ["27", "24", "27"]


def test_every_day_count_meets_a_curve_with_and_without_a_lag():
    starts = [case("plain", serial)["curve"][0][0] for serial in (0, 1, 7, 8, 9)]
    assert starts == ["2027-01-12", "2027-01-08", "2027-01-08", "2027-01-08", "2027-01-12"]


# In the order of the serial numbers.
DATES = {
    "coupon-dates": [f"2027-01-12 2028-01-{day}" for day in (12, 13, 12, 11, 12)],
    "day-31": ["2027-03-31 2029-01-15", "2027-01-12 2029-01-31", "2027-03-31 2029-01-31"],
    "leap-day": ["2028-02-29 2029-02-28", "2028-03-14 2032-02-29", "2028-03-14 2029-02-20"],
    "month-ends": ["2027-01-12 2029-04-30", "2027-01-12 2029-02-28", "2027-04-30 2029-04-30"],
    "ex-dividend": [f"2027-01-12 {day}" for day in ("2028-01-18", "2028-01-20", "2028-01-21")],
    "last-period": ["2027-01-12 2027-02-01"],
    "far-from-par": ["2027-01-12 2033-01-12"],
    "zero-or-long": ["2027-01-12 2028-01-12", "2027-01-12 2096-01-12"],
    "forwards": ["2027-01-12 2030-01-12"],
}


@pytest.mark.parametrize("place", DATES)
def test_each_variety_falls_on_the_dates_that_it_aims_at(place):
    assert [dates(place, serial) for serial in range(len(DATES[place]))] == DATES[place]


def test_the_months_drawn_have_31_days_or_30():
    long = [case("day-31", 1, offset=n)["maturity"][5:] for n in range(8)]
    assert long == [f"{month:02}-31" for month in (1, 3, 5, 7, 8, 10, 12, 1)]
    short = [case("month-ends", offset=n)["maturity"][5:] for n in range(5)]
    assert short == [f"{month:02}-30" for month in (4, 6, 9, 11, 4)]


def test_month_ends_are_met_between_coupons_and_once_with_the_rule_off():
    found = [case("month-ends", serial, frequency=1) for serial in range(5)]
    assert {each["frequency"] for each in found} == {2}
    assert [each.get("end_of_month") for each in found] == [None, None, None, False, None]


def test_stubs_are_short_and_long_at_either_end():
    keys = ("issue_date", "first_coupon_date", "last_coupon_date", "maturity")
    assert [dates("stubs", serial, keys=keys) for serial in range(4)] == [
        "2026-08-11 2027-01-22 2028-01-22",
        "2026-06-12 2027-01-22 2028-01-22",
        "2026-01-22 2028-01-22 2028-03-02",
        "2026-01-22 2028-01-22 2028-08-27",
    ]


def test_ex_dividend_cases_lie_either_side_of_the_first_day():
    found = [case("ex-dividend", serial, offset=1) for serial in range(4)]
    assert {each["ex_dividend"] for each in found} == {"10D"}
    maturities = ["2028-01-20", "2028-01-22", "2028-01-23", "2027-01-20"]
    assert [each["maturity"] for each in found] == maturities


def test_a_last_period_is_shorter_than_any_six_months():
    assert [case("last-period", offset=n)["maturity"] for n in (147, 148)] == [
        *("2027-06-28", "2027-02-01")
    ]
    conventions = [case("last-period", serial).get("yield_convention") for serial in range(3)]
    assert conventions == [None, "street", None]


def test_prices_lie_far_from_par_or_at_negative_yields():
    def prices(place, draw):
        return [case(place, serial, **{"yield": draw})["clean_price"] for serial in range(3)]

    assert prices("far-from-par", 0) == [5.25, 20.25, 170.25]
    assert prices("far-from-par", 699) == [24.25, 49.25, 289.25]
    assert prices("negative-rates", 400) == [price(0.5, -0.005, 365)] * 3
    assert all(case("negative-rates", serial)["curve"][1][1] > 1 for serial in range(3))
    assert [case("zero-or-long", serial)["coupon"] for serial in range(3)] == [0, 0.5, 0]


def test_a_forward_date_is_a_business_day_before_or_after_a_coupon():
    found = [case("forwards", serial, offset=15) for serial in range(3)]
    assert [each["forward_date"] for each in found] == ["2027-02-11", "2027-08-02", "2028-02-16"]
    assert found[0]["repo_rate"] == 2.75


def test_a_schedule_starts_late_or_soon_or_has_started():
    assert [case("step-ups", serial, years=4)["coupon_schedule"] for serial in range(3)] == [
        f"{year}-01-12=1 {year + 1}-01-12=1.75" for year in (2031, 2028, 2027)
    ]
    assert case("amortising")["redemption_schedule"] == "2027-01-12=20 2028-01-12=25 2029-01-12=30"
    assert case("calls")["call_schedule"] == "2027-01-12=103 2028-01-12=101.5 2029-01-12=100"


def test_a_curve_follows_its_rates_until_a_month_past_maturity():
    today = date(2027, 1, 12)
    curve = curve_for(today, date(2057, 12, 12), ("0.03", "0.01"))
    assert (curve[1][0], curve[-1][0]) == ("2027-07-12", "2058-01-12")
    assert curve[2] == ["2028-01-12", round(exp(-0.032), 10)]
    assert curve_for(today, date(2057, 12, 13), ("0.03", "0.01"))[-1][0] == "2088-01-12"
    assert curve_for(today, today, ("0.03", "0.01")) == curve


@pytest.mark.parametrize("frequency", [1, 12])
def test_the_cases_at_the_ends_of_the_draws_can_be_read(frequency):
    cases = [
        build(place, serial, draws, {"frequency": [frequency]})
        for place in (*PLACES, *PLACES_ON_REQUEST)
        for serial in range(5)
        for draws in (LEAST, MOST)
    ]
    book = read_again(cases, Options())
    assert (len(book), set(book.frequency.values)) == (len(cases), {frequency})


def test_cases_are_shared_out_evenly():
    assert list(allotted("abc", 7)) == [("a", 3), ("b", 2), ("c", 2)]
    assert list(allotted("abc", 2)) == [("a", 1), ("b", 1)]


def test_a_stub_follows_its_draws_and_is_shorter_than_a_monthly_period():
    keys = ("first_coupon_date", "maturity")
    assert dates("stubs", keys=keys, offset=32, years=13) == "2027-01-24 2028-07-24"
    monthly = dates("stubs", 2, {"frequency": [12]}, keys=("last_coupon_date", "maturity"))
    assert monthly == "2027-03-22 2027-04-11"


def test_the_rule_for_going_ex_dividend_alternates():
    assert [case("ex-dividend", offset=n)["ex_dividend"] for n in range(3)] == ["6BD", "10D", "6BD"]


def test_the_auction_yield_goes_with_its_own_day_count():
    found = case("options", 4)
    assert (found["yield_convention"], found["day_count"]) == ("treasury-auction", "ACT/ACT ICMA")


def test_a_price_follows_the_highest_yield_and_is_never_below_two():
    found = case("plain", day=2, years=9, **{"yield": 699})
    assert (found["settlement"], found["clean_price"]) == ("2027-05-14", price(0.5, 0.0849, 3653))
    assert case("zero-or-long", years=29, **{"yield": 699})["clean_price"] > 2
    assert case("zero-or-long", years=60, **{"yield": 699})["clean_price"] == 2


def test_a_pillar_is_discounted_over_its_own_time():
    years = 181 / 365
    factor = exp(-(0.03 + 0.01 * years / (years + 4)) * years)
    today = date(2027, 1, 12)
    assert curve_for(today, today, ("0.03", "0.01"))[1] == ["2027-07-12", round(factor, 10)]


def test_a_narrowed_column_steps_on_with_the_serial_number_and_the_coupon():
    only = {"frequency": [1, 2, 4]}
    assert [case("plain", n, only, coupon=1)["frequency"] for n in range(3)] == [2, 4, 1]
