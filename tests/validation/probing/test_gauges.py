"""Gauges read a pricer of one flow, whose fair price and annuity are known in closed form."""

from datetime import date, timedelta
from math import exp, log
from types import SimpleNamespace

import numpy as np
import pytest
from support.parts import MVA, PAR, Z

from aswproof.validation.probing.asking import Questions, Refused, Unrecoverable
from aswproof.validation.probing.curves import Pillars
from aswproof.validation.probing.flows import Flows, Ours, Payment
from aswproof.validation.probing.gauges import Reach, Unsettled, gauge_kind
from aswproof.validation.probing.interpolation import (
    MOVED,
    TO_CURVE_DATE,
    TO_SETTLEMENT,
    curve_use,
)
from aswproof.validation.probing.recovery import Recovered

SETTLEMENT, DAYS, ACCRUED = date(2027, 1, 4), 730, 2.0
FLOWS = Flows([Payment(DAYS, 110)], [Payment(DAYS, 1.5)], ACCRUED)
OURS = Ours(SimpleNamespace(settlement=SETTLEMENT), FLOWS, 95.0, ACCRUED, SETTLEMENT, [], [])
CURVE = Pillars(np.array([0, DAYS, 1500]), np.log([1, 0.9, 0.8]))


def gauge_of(spread, measure=PAR, noise=0.0, curve=None):
    """`spread` takes the clean price and the curve's rows, and gives a decimal."""

    def ask(case):
        return {measure: 1e4 * spread(case["clean_price"], case["curve"])}

    questions = Questions(ask, {"curve": curve}, 100, lambda calls: None)
    return gauge_kind(measure)(questions, OURS, measure, Reach(0.05, 0.1), CURVE, noise)


def swap(notional):
    """It values the flow at 101 where we have 99, and the annuity at 1.4 where we have 1.35."""
    return lambda price, curve: (101 - ACCRUED - price) / (notional(price) * 1.4)


def test_two_prices_give_the_fair_price_and_the_annuity_with_their_errors():
    gauge = gauge_of(swap(lambda price: 100), noise=0.5)
    assert (gauge.questions.calls, gauge.notional_added) == (2, None)
    assert gauge.base.sums == pytest.approx([99, 1.4])
    # Half a bp is worth 0.007, and the prices lie either side of 99.
    width = 97 * (exp(0.1) - exp(-0.1))
    assert gauge.base.errors == pytest.approx([0.007, 1.4 * 0.014 / width])


@pytest.mark.parametrize("measure", [PAR, MVA])
@pytest.mark.parametrize("added", [None, ACCRUED, 0.0, -7.0, 40.0])
def test_a_third_price_shows_the_notional(measure, added):
    gauge = gauge_of(swap(lambda price: 100 if added is None else price + added), measure)
    gauge.find_notional()
    assert gauge.notional_added == pytest.approx(added)
    assert gauge.questions.calls == 3
    assert gauge.base.sums == pytest.approx([99, 1.4])


def test_a_notional_far_from_the_price_is_not_believed():
    assert gauge_of(swap(lambda price: price + 45), MVA).notional_added == ACCRUED


def test_a_spread_must_fall_with_the_price_by_more_than_its_noise():
    fall = 97 * (exp(0.1) - exp(-0.1)) / 140 * 1e4
    gauge_of(swap(lambda price: 100), noise=0.49 * fall)
    with pytest.raises(Refused, match="does not fall"):
        gauge_of(swap(lambda price: 100), noise=0.51 * fall)


def test_a_miss_is_the_price_and_the_spreads_worth_less_the_fair_price():
    assert gauge_of(swap(lambda price: 100)).miss(FLOWS, CURVE, 90, 200) == pytest.approx(-4.3)


def z_spread(price, curve, years=2):
    return log(101 / (price + ACCRUED)) / years


@pytest.mark.parametrize("years", [2, 0.5, 9])
def test_the_price_at_a_z_spread_of_zero_is_found_whatever_the_duration(years):
    gauge = gauge_of(lambda price, curve: z_spread(price, curve, years), Z)
    assert abs(gauge.base.sums[0] - 99) <= gauge.base.errors[0]
    assert gauge.base.errors == pytest.approx([2e-7 * 101 * years / 1e4, 0], rel=1e-3, abs=0)
    assert gauge.price_per_bp(FLOWS, CURVE, 95) == pytest.approx(99 * 2 / 1e4)
    calls = gauge.questions.calls
    gauge.read(CURVE)  # it starts from what it has learnt
    assert gauge.questions.calls == calls + 1


def test_a_z_spread_that_hides_its_zero_is_refused():
    with pytest.raises(Unrecoverable, match="does not go below zero"):
        gauge_of(lambda price, curve: max(z_spread(price, curve), 0), Z)
    with pytest.raises(Unsettled):
        gauge_of(lambda price, curve: -z_spread(price, curve), Z)


def log_linear(rows, day):
    days = [date.fromisoformat(pillar).toordinal() for pillar, _ in rows]
    return exp(np.interp(day.toordinal(), days, [log(factor) for _, factor in rows]))


@pytest.mark.parametrize("measure", [PAR, Z])
@pytest.mark.parametrize("origin", [TO_SETTLEMENT, TO_CURVE_DATE, MOVED])
def test_the_origin_and_the_interpolation_of_a_curve_are_found(measure, origin):
    def spread(price, rows):
        start = date.fromisoformat(rows[0][0]) if origin == MOVED else SETTLEMENT
        factor = log_linear(rows, start + timedelta(DAYS))
        if origin == TO_SETTLEMENT:
            factor /= log_linear(rows, SETTLEMENT)
        if measure == Z:
            return log(110 * factor / (price + ACCRUED)) / 2
        return (110 * factor - ACCRUED - price) / (150 * factor)

    rows = [["2026-12-28", 1.0], ["2027-12-01", 0.98], ["2030-03-01", 0.8], ["2032-01-01", 0.7]]
    use = curve_use(Recovered(FLOWS, gauge_of(spread, measure, curve=rows)), 100)
    assert (use.schemes, use.origin) == (["log-linear"], origin)


def test_the_noise_of_a_rounded_spread_is_half_its_last_digit():
    exact = swap(lambda price: price + ACCRUED)
    gauge = gauge_of(lambda price, curve: round(exact(price, curve), 6), MVA)
    assert (gauge.noise, gauge.notional_added) == (0.005, ACCRUED)


def test_the_error_of_a_fair_price_weighs_the_nearer_price_more():
    low, high = 97 * exp(-0.1), 97 * exp(0.1)
    notional = ((high - 99) * (low + ACCRUED) + (99 - low) * (high + ACCRUED)) / (high - low)
    gauge = gauge_of(swap(lambda price: price + ACCRUED), MVA, noise=0.5)
    assert gauge.base.errors[0] == pytest.approx(0.5e-4 * notional * 1.4)


@pytest.mark.parametrize(("noise", "found"), [(0.01, 2.5), (1.0, ACCRUED)])
def test_a_notional_within_the_noise_of_the_usual_one_is_taken_for_it(noise, found):
    gauge = gauge_of(swap(lambda price: price + 2.5), MVA, noise)
    assert gauge.notional_added == pytest.approx(found)


def test_a_z_spread_is_asked_only_near_the_price_at_which_it_is_zero():
    prices = []

    def spread(price, curve):
        prices.append(price)
        return z_spread(price, curve)

    assert gauge_of(spread, Z).base.sums == pytest.approx([99, 0])
    assert 95 < min(prices) < max(prices) < 102


@pytest.mark.parametrize(("usual_calls", "is_told"), [(3, False), (4, True)])
def test_schemes_that_agree_on_the_users_curve_are_told_apart_if_calls_are_left(
    usual_calls, is_told
):
    def spread(price, rows):
        factor = log_linear(rows, SETTLEMENT + timedelta(DAYS))
        return (110 * factor - ACCRUED - price) / (150 * factor)

    gauge = gauge_of(spread, curve=CURVE.rows(SETTLEMENT))  # with a pillar on the payment
    use = curve_use(Recovered(FLOWS, gauge), usual_calls)
    assert "log-linear" in use.schemes
    assert (len(use.schemes) == 1, gauge.questions.calls) == (is_told, usual_calls)
