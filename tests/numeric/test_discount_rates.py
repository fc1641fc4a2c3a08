"""Both routes' solvers for the rate that discounts flows to a price, on prices made by mpmath."""

import random
from fractions import Fraction

import mpmath
import numpy as np
import pytest
from mpmath.libmp import to_rational

from aswproof.numeric.fast import roots, series
from aswproof.numeric.reference import discounting
from aswproof.numeric.reference.intervals import arithmetic, bounds

EXACT = mpmath.MPContext()
EXACT.prec = 800


def value(amounts, times, rate):
    terms = (
        EXACT.convert(a) * EXACT.exp(-rate * EXACT.convert(t))
        for a, t in zip(amounts, times, strict=True)
    )
    return Fraction(*to_rational(sum(terms)._mpf_))


def bond(years, coupon):
    times = [Fraction(k, 2) - Fraction(73, 365) for k in range(1, 2 * years + 1)]
    return [Fraction(coupon) / 2 + 100 * (time == times[-1]) for time in times], times


def in_floats(solve, amounts, times, rate):
    price = float(value(amounts, times, EXACT.convert(rate)))
    flows, years = (np.array([column, column], float).T.copy() for column in (amounts, times))
    with np.errstate(all="ignore"):
        return solve(flows, years, np.array([price, price]))[0]


@pytest.mark.parametrize("years", [1, 10, 30])
@pytest.mark.parametrize(("coupon", "rate"), [(0, 0.05), (1, -0.01), (2, 0.07), (5, 0), (10, 0.09)])
def test_the_series_settles_an_ordinary_bond_to_the_last_digits(years, coupon, rate):
    found = in_floats(roots.by_series, *bond(years, coupon), rate)
    assert abs(found - rate) <= 1e-15 / years


@pytest.mark.parametrize("years", [20, 30, 50, 150])
def test_the_series_gives_the_rate_or_nothing_and_halley_gives_the_rest(years):
    flows, settled = bond(years, 3), []
    for rate in (-0.06, -0.02, 0.01, 0.03, 0.05, 0.07, 0.08, 0.09, 0.1, 0.12, 0.3):
        found = in_floats(roots.by_series, *flows, rate)
        settled.append(not np.isnan(found))
        assert np.isnan(found) or abs(found - rate) < 2e-16, rate
        assert abs(in_floats(roots.discount_rate, *flows, rate) - rate) < 1e-15, rate
    assert set(settled) == {True, False}


@pytest.mark.parametrize("notches", [-0.5, 0.25, 0.5])
def test_the_exponential_within_a_notch_is_right_to_rounding(notches):
    truth = EXACT.exp(EXACT.convert(notches) / 512)
    assert abs(series.exp_within_a_notch(notches) - truth) < 1.2e-16


def enclosed(amounts, times, price, bits=216, doubt=0):
    real = arithmetic(bits)
    wide = [real.around(real(number), real(number * doubt)) for number in (*amounts, price)]
    return discounting.discount_rate(wide[:-1], *discounting.in_ticks(times), wide[-1], real)


def test_the_reference_encloses_the_rate_tightly():
    draw = random.Random(0)
    for _ in range(60):
        bits, days = draw.choice([53, 216, 716]), draw.choice([1, 360, 365 * 366])
        times = sorted(
            Fraction(draw.randint(0, 30 * days), days) for _ in range(draw.randint(2, 9))
        )
        amounts = [Fraction(draw.randint(0, 99), 7) for _ in times[1:]] + [Fraction(100)]
        rate = Fraction(draw.choice([0, draw.randint(-500, 1500)]), 10_000)
        low, high = bounds(
            enclosed(amounts, times, value(amounts, times, EXACT.convert(rate)), bits)
        )
        assert low <= rate <= high
        assert high - low < Fraction(2**12, 2**bits)


def test_the_enclosure_holds_the_rate_of_any_amounts_and_price_within_theirs():
    (amounts, times), doubt = bond(10, 4), Fraction(1, 10**20)
    low, high = map(EXACT.convert, bounds(enclosed(amounts, times, Fraction(95), doubt=doubt)))
    assert value(amounts, times, low) * (1 - doubt) > 95 * (1 + doubt)
    assert value(amounts, times, high) * (1 + doubt) < 95 * (1 - doubt)
    assert high - low < 1e-19


@pytest.mark.parametrize("miss", [-(2**30), 2**30, 2**200])
def test_a_poor_estimate_gives_a_wide_enclosure_or_none_and_never_a_wrong_one(monkeypatch, miss):
    estimate, rate = discounting._estimate, Fraction(1, 20)

    def poor(*arguments):
        factor, slope = estimate(*arguments)
        return factor + miss, slope

    monkeypatch.setattr(discounting, "_estimate", poor)
    amounts, times = bond(10, 4)
    found = enclosed(amounts, times, value(amounts, times, EXACT.convert(rate)))
    assert found is None if miss == 2**200 else bounds(found)[0] < rate < bounds(found)[1]


@pytest.mark.parametrize(
    ("amounts", "times", "price"),
    [([-1, 100], [1, 2], 90), ([1, 100], [2, 1], 90), ([1, 100], [1, 2], 0), ([100], [0], 90)],
)
def test_flows_whose_value_may_not_fall_with_the_rate_are_left_to_the_general_solver(
    amounts, times, price
):
    assert enclosed(amounts, list(map(Fraction, times)), Fraction(price)) is None


@pytest.mark.parametrize("places", [3, 10, 60])
def test_the_polynomial_is_rounded_against_us_on_both_sides(places):
    draw = random.Random(places)
    for _ in range(200):
        gaps = [draw.randint(0, 9) for _ in range(3)]
        amounts, factor = [draw.randint(0, 999) for _ in gaps], draw.randint(1, 2 ** (places + 1))
        exact = sum(
            amount * Fraction(factor, 2**places) ** sum(gaps[: k + 1])
            for k, amount in enumerate(amounts)
        )
        polynomial = discounting._Polynomial(gaps, places)
        assert polynomial.at_least(amounts, factor) <= exact <= polynomial.at_most(amounts, factor)


def test_flows_that_add_up_to_the_price_exactly_have_a_rate_of_exactly_zero():
    assert bounds(enclosed([2, 102], [Fraction(1, 3), Fraction(4, 3)], 104)) == (0, 0)
