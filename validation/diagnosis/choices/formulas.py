"""Shortcuts that stand in for the swap's annuity, or for the whole spread."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.daycounts import DayCount
from aswproof.market.measures import BP, PERCENT

from .bond import OFTEN
from .declaring import ON_SWAP, SPOT_SPREADS, Option, Quantities, Result, Swap, choice, setting

Formula = Callable[[Quantities], Floats]
_LEVEL = ("par_asw_bp", "mva_asw_bp")


def annuity_is(amount: Formula) -> Callable[[Swap], Swap]:
    return lambda swap: swap.over(
        swap.annuity + swap.first_notional * (amount(swap.known) - swap.known["annuity"])
    )


# These are all but a floating leg on ACT/365F, which is far more usual.
_LIKE_365 = 7


def _annuity(value: str, does: str, amount: str | Formula, rarity: float = 0) -> Option:
    """`amount` is the name of a quantity, or a formula in several."""
    bend = annuity_is((lambda known: known[amount]) if isinstance(amount, str) else amount)
    return Option(value, does, bend=bend, measures=SPOT_SPREADS, rarity=rarity)


def _counted(value: str, periods: str, rarity: float) -> Option:
    quantity = f"annuity_{value.replace('-', '_')}"
    return _annuity(value, f"take the annuity, with no dates, over {periods}", quantity, rarity)


def _at_one_rate(rate_pct: str) -> Formula:
    def annuity(known: Quantities) -> Floats:
        rate, times = known[rate_pct] / PERCENT, known["yield_periods"]
        return np.asarray(-np.expm1(-times * known["years_left"] * np.log1p(rate / times)) / rate)

    return annuity


def _zero_rate(times: int) -> Formula:
    """To the last payment, compounded so many times a year, or continuously if that is 0."""

    def rate(known: Quantities) -> Floats:
        continuous = -known["log_discount_at_end"] / known["years_left"]
        return np.asarray(times * np.expm1(continuous / times) if times else continuous)

    return rate


def _swap_rate(swap: Swap) -> Floats:
    return swap.known["swap_rate_pct"] / PERCENT


def _rate_on_the_annuity(swap: Swap) -> Floats:
    interest = 1 + swap.known["floater_premium"] - swap.known["final_discount"]
    return np.asarray(interest * swap.first_notional / swap.annuity)


_RATES: dict[str, tuple[str, Callable[[Swap], Floats], float]] = {
    "swap-rate": ("the matched swap's rate", _swap_rate, 0.5),
    "annuity-rate": ("the par rate on the spread's own annuity", _rate_on_the_annuity, 0.6),
    "zero-rate": ("the continuous zero rate", lambda swap: _zero_rate(0)(swap.known), 2),
    "annual-zero-rate": ("the annual zero rate", lambda swap: _zero_rate(1)(swap.known), 2),
}


def _coupon_less(rate: str, price: str) -> Option:
    words, rate_of, rarity = _RATES[rate]

    def bend(swap: Swap) -> Swap:
        running = swap.known["coupon_pct"] / PERCENT - rate_of(swap)
        value = running * 100 * swap.annuity / swap.first_notional + _discount(swap, price)
        return swap.plus(value - swap.value)

    does = f"take the coupon less {words}, and add par less the {price} price over the annuity"
    if price == "dirty":
        rarity += 0.5
    option = Option(f"{rate}-{price}", does, bend=bend, measures=_LEVEL, rarity=rarity)
    return replace(option, entails="clean-as-dirty") if price == "clean" else option


def _discount(swap: Swap, price: str) -> Floats:
    return 100 - swap.known[f"{price}_price"]


def _price_alone(price: str) -> Option:
    return Option(
        f"{price}-price-alone",
        f"take only par less the {price} price, over the annuity",
        bend=lambda swap: swap.plus(_discount(swap, price) - swap.value),
        measures=_LEVEL,
        rarity=1,
    )


def _no_annuity(value: str, does: str, bp_a_point: float) -> Option:
    def bend(swap: Swap) -> Swap:
        running = swap.known["coupon_pct"] / PERCENT - _swap_rate(swap)
        spread = running + bp_a_point * _discount(swap, "clean") / BP
        return swap.plus(spread * swap.annuity - swap.value)

    does = f"take the coupon less the matched swap's rate, {does}"
    return Option(value, does, bend=bend, measures=_LEVEL, rarity=1)


def _yield_less(value: str, words: str, times: int) -> Option:
    def finish(result: Result) -> Floats:
        return (result.known["yield_pct"] / PERCENT - _zero_rate(times)(result.known)) * BP

    return Option(
        f"yield-less-{value}",
        f"take the yield less the {words} zero rate at maturity",
        finish=finish,
        measures=(*_LEVEL, "z_spread_bp", "yield_yield_bp"),
        rarity=1,
    )


CHOICES = (
    *choice(
        "annuity",
        "annuity-formula",
        ON_SWAP,
        _annuity(
            "no-stub", "leave the first floating period out of the annuity", "annuity_without_stub"
        ),
        _annuity(
            "undiscounted",
            "spread the gap in value over the years without discounting",
            "undiscounted_annuity",
        ),
        _annuity(
            "whole-periods",
            "accrue one over the frequency in every floating period, even a short one",
            "annuity_of_whole_periods",
            0.5,
        ),
        _annuity(
            "sum-of-discounts",
            "add up the discount factors of the bond's payments, with no accruals",
            "sum_of_discounts",
            1,
        ),
        _counted("nearest", "the nearest whole number of periods", 0.5),
        _counted("down", "the whole periods that fit before maturity", 1),
        _counted("up", "enough whole periods to reach maturity", 1),
        _counted(
            "nearest-to-maturity", "the nearest whole number of periods, the last at maturity", 1
        ),
        _counted("end-stub", "periods from settlement, the last being short", _LIKE_365),
        _counted("end-stub-full", "periods from settlement, a short last one counted whole", 1),
        _counted("front-stub", "periods back from maturity, the first being short", _LIKE_365),
        _counted("front-stub-full", "periods back from maturity, a short one counted whole", 1),
        _annuity("years", "take the years to maturity for the annuity", "years_left", 1),
        _annuity("modified", "take the modified duration for the annuity", "modified_duration", 1),
        _annuity("macaulay", "take the Macaulay duration for the annuity", "macaulay_duration", 2),
        _annuity("dv01", "take the bond's DV01 for the annuity", lambda k: k["dv01"] * BP / 100, 2),
        _annuity("at-yield", "discount the annuity at the yield", _at_one_rate("yield_pct"), 2),
        _annuity(
            "at-swap-rate",
            "discount the annuity at the swap rate",
            _at_one_rate("swap_rate_pct"),
            2,
        ),
        _annuity(
            "at-swap-rate-in-periods",
            "discount the annuity at the swap rate, and count it in coupon periods, not years",
            lambda known: _at_one_rate("swap_rate_pct")(known) * known["yield_periods"],
            2,
        ),
        advice="The annuity is the sum of every floating accrual times its discount factor.",
    ),
    *choice(
        "spread_formula",
        "spread-formula",
        ON_SWAP,
        *(_coupon_less(rate, price) for rate in _RATES for price in ("clean", "dirty")),
        *map(_price_alone, ("clean", "dirty")),
        _no_annuity("price-ignored", "whatever the price", 0),
        _no_annuity("bp-a-point", "and add 1 bp for each point of clean price below par", 1),
        _no_annuity("percent-a-point", "and add 1% for each point of clean price below par", 100),
        _yield_less("zero-rate", "continuous", 0),
        _yield_less("annual-zero-rate", "annual", 1),
        _yield_less("semiannual-zero-rate", "semiannual", 2),
        advice="Value each of the bond's flows on the curve, and compare their sum with the dirty"
        " price.",
    ),
    *choice(
        "swap_frequency",
        "matched-swap",
        ON_SWAP,
        *(
            setting(f"pay the matched swap's fixed leg {OFTEN[n]}", 2, swap_frequency=n)
            for n in (1, 2, 4)
        ),
    ),
    *choice(
        "swap_day_count",
        "matched-swap",
        ON_SWAP,
        *(
            setting(f"accrue the matched swap's fixed leg on {rule}", 2, swap_day_count=rule)
            for rule in (DayCount.ACT_360, DayCount.ACT_365F, DayCount.ACT_ACT_ICMA)
        ),
    ),
)
