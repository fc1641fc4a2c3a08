"""Drawn trades are ordinary bonds, on the market that their habitat describes."""

import math
from fractions import Fraction as F
from itertools import accumulate, islice, pairwise

import pytest

from aswproof.proofs.claims.drawing import ORDINARY, STEEP, WIDE, Habitat, drawn


def only(value):
    return range(value, value + 1)


# Three coupons of 8% a year, two resets to each, and forwards of 4% that rise 1% a year.
HABITAT = Habitat((3,), (2,), only(800), only(400), only(100), only(150), discount_places=12)


@pytest.fixture(scope="module")
def trades():
    return list(islice(drawn(HABITAT, "single"), 10))


def times(trade):
    return [0, *accumulate(period.accrual for period in trade.periods)]


def test_coupons_are_whole_and_yearly_or_half_yearly(trades):
    found = {(tuple(amount for _, amount in x.coupons), len(x.periods)) for x in trades}
    assert found == {((8, 8, 8), 6), ((4, 4, 4), 6)}
    for trade in trades:
        assert [date.years for date in trade.coupon_dates] == times(trade)[2::2]


def test_settlement_is_on_a_coupon_date_or_half_way_to_the_first_reset(trades):
    assert {x.periods[0].accrual / x.periods[1].accrual for x in trades} == {1, F(1, 2)}


def test_the_forward_rate_rises_by_the_slope_each_year(trades):
    for trade in trades:
        expected = [0.04 + 0.01 * start for start in times(trade)[:-1]]
        assert [float(period.rate) for period in trade.periods] == pytest.approx(expected)


def test_the_price_is_that_of_the_spread_in_cents(trades):
    for trade in trades:
        price = sum(value * math.exp(-0.015 * years) for years, value in trade.flows)
        assert trade.dirty_price == F(f"{price:.2f}")


def test_the_notional_grows_at_one_yield_and_falls_by_each_coupon(trades):
    for trade in trades:
        paid = {date.years: amount for date, amount in trade.coupons}
        steps = zip(pairwise(times(trade)), pairwise([*trade.notionals, 100]), strict=True)
        yields = [
            math.log((after + paid.get(end, 0)) / before) / (end - start)
            for (start, end), (before, after) in steps
        ]
        assert yields == pytest.approx([yields[-1]] * 6, abs=1e-3)


def test_repo_runs_for_one_period_within_two_points_of_the_rate(trades):
    assert all(x.repo_years == x.periods[0].accrual and 2 <= x.repo_rate <= 6 for x in trades)


def test_a_second_curve_lies_one_small_basis_from_the_first(trades):
    for single, dual in zip(trades, drawn(HABITAT, "dual"), strict=False):
        (basis,) = {b.rate - a.rate for a, b in zip(single.periods, dual.periods, strict=True)}
        assert 0 < abs(basis) <= F("0.005")


def test_the_habitats_reach_the_markets_that_break_rules_of_thumb():
    assert min(ORDINARY.spreads) < 0 < min(ORDINARY.rates)
    assert max(min(WIDE.rates), min(WIDE.spreads), min(STEEP.rates), min(STEEP.spreads)) < 0
    for habitat in (ORDINARY, WIDE, STEEP):
        assert min(habitat.slopes) < 0 < max(habitat.slopes)
        assert 0 in habitat.coupons
