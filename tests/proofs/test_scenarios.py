"""The ordinary bond behind a counter-example, worked out by hand."""

from fractions import Fraction as F
from random import Random

import pytest

from aswproof.proofs.notation import meaning_of
from aswproof.proofs.scenarios import Scenario

# An 8% half-yearly bond at a yield of 6%, three months into the first of five periods.
TERMS = {"coupon": 800, "bond_yield": 600, "rate": 400, "slope": 100, "basis": 20}
TERMS |= {"months": 6, "months_gone": 3, "shift": -50}
BY_HAND = {
    "accrual": "0.25 0.5 0.5 0.5 0.5",
    "years": "0.25 0.75 1.25 1.75 2.25",
    "coupon": "4 4 4 4 4",
    "forward_rate": "0.042 0.052 0.062 0.072 0.082",
    "discount": "1 0.9901 0.966 0.9379 0.9062 0.8713",  # over 1.01, 1.025, 1.03, 1.035 and 1.04
    "foreign_discount": "0.9891 0.9641 0.9351 0.9026 0.8669",  # less 0.1% for each period
    "default_accrual": "0.125 0.25 0.25 0.25 0.25",
    "default_discount": "0.995 0.978 0.952 0.922 0.8888",
    "survival": "1 0.99 0.9801 0.9703 0.9606 0.951",
    "notional": "106.13 103.72 102.83 101.91 100.97 100",
    "n": "5",
    "m": "5",
    "redemption": "100",
    "dirty_price": "106.13",
    "clean_price": "104.13",
    "other_price": "105.63",
    "coupon_rate": "0.08",
    "coupon_due": "4",
    "bond_yield": "0.06",
    "z_spread": "0.02",
    "other_z_spread": "0.0195",
    "agreed_spread": "0.0195",
    "repo_rate": "0.037",
    "stub_years": "1/360",
    "forward_duration": "1.875",
    "exchange_rate": "1.25",
    "recovery": "40",
    # The forward date is in the middle of the third period, a year away.
    "forward_period": "3",
    "repo_years": "1",
    "forward_discount": "0.952",
    "forward_first_years": "0.25",
    "forward_first_rate": "0.062",
    "interim_coupons": "8",
    "interim_coupon_years": "4",
    "interim_value": "7.8244",
}


def by_name(scenario):
    found = {}
    for (family, _), value in sorted(scenario.values().items(), key=lambda x: x[0][1] or 0):
        found.setdefault(meaning_of(family).name, []).append(value)
    return found


def test_a_scenario_is_one_consistent_bond_and_market():
    found = by_name(Scenario(5, **TERMS))
    assert {name: found[name] for name in BY_HAND} == {
        name: list(map(F, row.split())) for name, row in BY_HAND.items()
    }


def test_by_default_a_scenario_has_whole_years_on_one_flat_curve():
    found = by_name(Scenario(2, coupon=500, bond_yield=2500, rate=400, rounded=False))
    assert (found["accrual"], found["forward_rate"]) == ([1, 1], [F("0.04")] * 2)
    assert (found["notional"], found["clean_price"]) == ([F("71.2"), 84, 100], [F("71.2")])
    assert (found["forward_period"], found["shift"]) == ([1], [F("0.01")])


@pytest.mark.parametrize(
    ("field", "values"), [("months", {6, 12}), ("months_gone", {0, 3, 6}), ("shift", {100, -50})]
)
def test_drawn_scenarios_have_usual_periods_and_move_both_ways(field, values):
    assert {getattr(Scenario.drawn(Random(seed), 2), field) for seed in range(20)} == values


def test_drawn_bonds_lie_on_both_sides_of_curves_that_slope_both_ways():
    drawn = [Scenario.drawn(Random(seed), 2) for seed in range(30)]
    for values in zip(*((x.bond_yield - x.rate, x.slope, x.basis) for x in drawn), strict=True):
        assert -100 < min(values) < 0 < max(values) < 200
