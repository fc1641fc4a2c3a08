"""Their flows and ours, both written out by hand, and the words for each difference."""

from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import pytest
from support.parts import MVA, PAR, Z, without_curve

from aswproof.validation.probing.differences import differences, patterns
from aswproof.validation.probing.flows import Flows, Ours, Payment
from aswproof.validation.probing.interpolation import MOVED, TO_CURVE_DATE, CurveUse
from aswproof.validation.probing.recovery import Recovered

# Settlement is on Monday 4 January. Day 40 is Saturday 13 February, and is paid on day 42.
BOND = {"settlement": "2027-01-04", "maturity": "2028-02-13", "coupon": 6, "clean_price": 99}
CASH = {42: 3, 221: 3.1, 407: 103.2}
ACCRUALS = {42: 42 / 360, 221: 179 / 360, 407: 186 / 360}
ENDS = [date(2027, 2, 13), date(2027, 8, 13), date(2028, 2, 13)]
PAID = [date(2027, 2, 15), date(2027, 8, 13), date(2028, 2, 15)]


def flows(cash=(), accruals=(), added=2.25, error=0.0):
    """Ours, but for the changes. An amount of zero takes a payment away."""
    legs = (sorted((CASH | dict(cash)).items()), sorted((ACCRUALS | dict(accruals)).items()))
    return Flows(*([Payment(day, x, error) for day, x in leg if x] for leg in legs), added, error)


RESETS = [date(2027, 1, 4), *ENDS]
OURS = Ours(without_curve(BOND).bond(0), flows(), 99, 2.25, date(2026, 8, 13), ENDS, PAID, RESETS)


def told(measure=PAR, notional_added=None, origin=None, **changes):
    gauge = SimpleNamespace(ours=OURS, measure=measure, notional_added=notional_added)
    found = differences(Recovered(flows(**changes), gauge), CurveUse([], origin))
    return [f"{each.date:%m-%d} {each.text}" for each in found]


def test_a_difference_must_exceed_twice_its_error():
    assert told(cash={42: 3.0199}, added=2.2699, error=0.01) == []
    assert len(told(cash={42: 3.0201}, added=2.2701, error=0.01)) == 2
    assert told(cash={42: 3 + 1.9e-6}, accruals={42: 42 / 360 + 1.9e-7}) == []
    assert len(told(cash={42: 3 + 2.1e-6}, accruals={42: 42 / 360 + 2.1e-7})) == 2
    assert told(cash={42: 0, 42.004: 3}) == []


@pytest.mark.parametrize(
    ("day", "when"),
    [
        (40, "02-13 {}, 2 days before our 2027-02-15, on a Saturday."),
        (43, "02-16 {}, 1 day after our 2027-02-15."),
        (72, "03-17 {}, 30 days after our 2027-02-15."),
        (42.25, "02-15 {}, 0.25 days after our 2027-02-15, at a time that falls between two days."),
    ],
)
def test_a_moved_payment_is_dated_against_ours(day, when):
    assert told(cash={42: 0, day: 3}) == [when.format("It pays cash of 3.000000")]


def test_a_payment_of_another_size_is_the_same_one_only_within_twenty_days():
    assert told(cash={42: 0, 22: 2}) == [
        "01-26 It pays cash of 2.000000, 20 days before our 2027-02-15; we pay 3.000000."
    ]
    assert told(cash={42: 0, 21: 2}) == [
        "01-25 It pays cash of 2.000000; we pay none.",
        "02-15 It pays no cash here; we pay cash of 3.000000.",
    ]


@pytest.mark.parametrize(
    ("cash", "ending"),
    [
        ({407: 3.2}, "That is the principal less."),
        ({42: 0.75}, "That is the accrued interest less."),
        ({42: 6}, "That is one coupon more."),
        ({407: 100}, "That is one coupon less."),
        ({407: 106.3}, "That is one coupon more."),
        ({100: 3.1}, "we pay none. That is one coupon more."),
        ({42: 6.1}, "we pay 3.000000."),  # another period's coupon
    ],
)
def test_an_excess_of_cash_is_recognised(cash, ending):
    (text,) = told(cash=cash)
    assert text.endswith(ending)


@pytest.mark.parametrize(
    ("accruals", "ending"),
    [
        ({42: 42 / 365}, "That is ACT/365F from settlement, 2027-01-04."),
        ({407: 182 / 360}, "That is 30E/360 from its last payment, 2027-08-13."),
        ({42: 186 / 360}, "coupon period, 2026-08-13, 144 days before settlement."),
        ({42: 92 / 360}, "That is 92 days of 360, as if from 2026-11-15, before settlement."),
        ({42: 40 / 360}, "That is ACT/360 from 2027-01-04 to 2027-02-13, before any roll."),
        ({407: 184 / 360}, "That is ACT/360 from 2027-08-13 to 2028-02-13, before any roll."),
        ({221: 184 / 360}, "we pay 0.497222."),  # another period's length
        ({42: 30 / 360}, "It pays the spread for 0.083333 years; we pay 0.116667."),
        ({221: 300 / 360}, "we pay 0.497222."),
        ({42: 0.3001}, "we pay 0.116667."),
    ],
)
def test_an_accrual_is_traced_to_its_period_and_day_count(accruals, ending):
    (text,) = told(accruals=accruals)
    assert text.endswith(ending)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"added": 0}, "price the clean price, with no accrued interest; we add 2.250000."),
        ({"added": 0.5}, "the clean price plus 0.500000;"),
        ({"added": -2.25}, "the clean price less 2.250000;"),
        ({"notional_added": 2.25}, "a notional of the dirty price; we pay it on 100."),
        ({"measure": MVA}, "a notional of 100; we pay it on the dirty price."),
        ({"measure": MVA, "notional_added": 0.0}, "a notional of the clean price;"),
        ({"measure": MVA, "notional_added": 1.0}, "a notional of the clean price plus 1.0000;"),
        ({"measure": Z, "notional_added": 1.0, "origin": MOVED}, "counts time from settlement"),
        ({"origin": TO_CURVE_DATE}, "discounts to the curve's date"),
    ],
)
def test_the_price_and_the_notional_are_told_at_settlement(given, words):
    (text,) = told(**given)
    assert text.startswith("01-04 ")
    assert words in text


@pytest.mark.parametrize(
    ("changes", "found"),
    [
        ({}, []),
        ({"cash": {42: 4}}, []),
        ({"cash": {42: 0}}, []),
        ({"cash": {42: 6, 221: 6.2}}, ["Every coupon is 2.000000 times ours."]),
        (
            {"accruals": dict.fromkeys(ACCRUALS, 0.5)},
            ["Every accrual is 0.500000, whatever its period."],
        ),
        (
            {"cash": {42: 0, 40: 3, 407: 0, 405: 103.2}},
            ["It does not move the bond's payments off closed days."],
        ),
        (
            {"accruals": {42: 0, 40: 0.1, 407: 0, 405: 0.5}},
            ["It pays the spread on the bond's coupon dates, not on our floating leg's."],
        ),
        ({"cash": {9.5: 1}}, ["It reads the curve at times in years, which fall between days."]),
    ],
)
def test_what_the_differences_have_in_common(changes, found):
    assert patterns(flows(**changes), OURS) == found


@pytest.mark.parametrize(("day", "traced"), [(47, True), (48, False)])
def test_a_period_before_any_roll_must_end_within_a_week_of_the_payment(day, traced):
    (text,) = told(accruals={42: 0, day: 40 / 360})
    assert text.endswith("before any roll.") == traced


@pytest.mark.parametrize(
    ("accruals", "ending"),
    [
        ({42: 43 / 360}, "period, 2027-01-03, 1 day before settlement."),
        ({42: 92 / 365}, "That is 92 days of 365, as if from 2026-11-15, before settlement."),
        ({30: 0.25, 42: 12 / 365}, "from its last payment, 2027-02-03."),
    ],
)
def test_an_accrual_is_traced_on_our_own_basis_and_from_their_own_dates(accruals, ending):
    bond = without_curve(BOND | {"float_day_count": "ACT/365F"}).bond(0)
    ours = replace(OURS, bond=bond, coupon_start=date(2027, 1, 3))
    gauge = SimpleNamespace(ours=ours, measure=PAR, notional_added=None)
    found = differences(Recovered(flows(accruals=accruals), gauge), CurveUse([], None))
    assert found[-1].text.endswith(ending)
