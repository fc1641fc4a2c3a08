"""Options that act on a swap or a result, given round numbers for the quantities they read."""

from math import exp

import numpy as np
import pytest
from support.parts import MVA, PAR

from aswproof.validation.diagnosis.choices import fitted
from aswproof.validation.diagnosis.choices.catalogue import BY_VALUE
from aswproof.validation.diagnosis.choices.declaring import Result, Swap

KNOWN = {
    "annuity": 2.5, "coupon_pct": 6, "swap_rate_pct": 4, "yield_pct": 5, "yield_periods": 2,
    "years_left": 3, "clean_price": 78, "dirty_price": 80, "log_discount_at_end": -0.09,
}  # fmt: skip
AT_SWAP_RATE = (1 - 1.02**-6) / 0.04


def bent(measure, choice, value):
    """The swap is worth 7 at no spread."""
    notional = 100 if measure == PAR else 80
    swap = BY_VALUE[choice, value].bend(Swap(measure, 7, 2.5 * notional, KNOWN))
    return swap.value / swap.annuity


@pytest.mark.parametrize(
    ("value", "annuity"),
    [
        ("at-yield", (1 - 1.025**-6) / 0.05),
        ("at-swap-rate", AT_SWAP_RATE),
        ("at-swap-rate-in-periods", 2 * AT_SWAP_RATE),
    ],
)
def test_an_annuity_at_one_rate_compounds_as_often_as_the_yield(value, annuity):
    assert bent(MVA, "annuity", value) == pytest.approx(7 / (80 * annuity))


@pytest.mark.parametrize(
    ("measure", "value", "spread"),
    [
        (PAR, "swap-rate-clean", 0.02 + 0.22 / 2.5),
        (MVA, "swap-rate-dirty", (0.02 + 0.2 / 2.5) / 0.8),
        (PAR, "annual-zero-rate-clean", 1.06 - exp(0.03) + 0.22 / 2.5),
        (MVA, "price-ignored", 0.02),
        (MVA, "percent-a-point", 0.24),
    ],
)
def test_a_shortcut_for_the_spread_does_not_depend_on_the_swaps_value(measure, value, spread):
    assert bent(measure, "spread_formula", value) == pytest.approx(spread)


def test_a_shortcut_on_the_clean_price_is_no_rival_to_that_slip():
    options = [BY_VALUE["spread_formula", f"swap-rate-{price}"] for price in ("clean", "dirty")]
    assert [option.entails for option in options] == ["clean-as-dirty", ""]


def test_a_fitted_constant_is_added_to_the_result():
    option = fitted.result_offset(9).with_numbers((0.25,))
    assert option.finish(Result(PAR, np.array([1.0, -2.0]), KNOWN, None)).tolist() == [1.25, -1.75]


@pytest.mark.parametrize(
    ("choice", "values"),
    [
        ("settlement", ["curve-date", "+1BD", "-1D", "-3BD"]),
        ("day_count", ["ACT/360", "30E/360", "ACT/365.25"]),
        ("z_day_count", ["ACT/360", "30E/360", "bond"]),
        ("ex_dividend", ["none", "7BD", "9BD"]),
        ("yield_compounding", ["annual", "continuous"]),
        ("yield_convention", ["street", "jse"]),
        ("duration_times", ["periods", "whole-late"]),
        ("risk_bump", ["1bp", "25bp"]),
        ("spread_formula", ["swap-rate-clean", "swap-rate-dirty", "zero-rate-clean"]),
        ("index_lag", ["3", "8", "4"]),
    ],
)
def test_an_option_that_fewer_pricers_take_counts_as_rarer(choice, values):
    rarities = [BY_VALUE[choice, value].rarity for value in values]
    assert rarities == sorted(set(rarities))


@pytest.mark.parametrize(
    ("usual", "rarer"),
    [
        (("day_count", "ACT/360"), ("accrued_day_count", "ACT/360")),
        (("yield_convention", "annual"), ("yield_compounding", "annual")),
        (("level_coupons", "true"), ("yield_convention", "jse")),
    ],
)
def test_of_two_choices_that_can_give_the_same_marks_the_plainer_is_less_rare(usual, rarer):
    assert BY_VALUE[usual].rarity < BY_VALUE[rarer].rarity
