"""Choices in how a yield discounts."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.conventions import Compounding, YieldConvention
from aswproof.market.measures import PERCENT
from aswproof.market.variants import LastPeriod, Timing

from .bond import OFTEN, day_counts
from .declaring import ALL, ON_YIELD, Option, Result, choice, setting

TIMINGS = {
    Timing.PERIODS: "by the length of each period",
    Timing.DIRECT: "by the year fraction from settlement",
    Timing.CURRENT_PERIOD: "by the days from settlement over those of the current period",
    Timing.WHOLE_REST: "in whole periods, the first being one less the fraction accrued",
    Timing.WHOLE_DIRECT: "in whole periods, the first being the year fraction to the coupon",
    Timing.WHOLE_SHARE: "in whole periods, the first being the days left over the period's own",
    Timing.WHOLE_SHARE_LEFT: "in whole periods, the first being one less the share that has run",
    Timing.SPREADSHEET: "as a spreadsheet's YIELD does",
    Timing.FROM_MATURITY: "in whole periods back from the year fraction to maturity",
    Timing.WHOLE: "in whole periods, however much of the first has run",
    Timing.WHOLE_ELAPSED: "in whole periods, the first being the part that has run",
    Timing.WHOLE_LATE: "in whole periods, the first being a period more than is left",
    Timing.WHOLE_EARLY: "in whole periods, with no wait for the first coupon",
}
TIMING_RARITY = dict.fromkeys(Timing, 0.0) | {
    Timing.CURRENT_PERIOD: 0.5,
    Timing.WHOLE_LATE: 2,
    Timing.WHOLE_EARLY: 2,
}
_HALVINGS = 60
_ENDINGS = {
    LastPeriod.COMPOUND: "compound the yield in the last period too",
    LastPeriod.SIMPLE: "use simple interest in the last period",
    LastPeriod.SIMPLE_365: "use simple ACT/365 interest in the last period",
    LastPeriod.MONEY_MARKET: "use a simple ACT/365 money-market yield in the last year",
}
# The simple yield is tried among the formulas, and Canada's differs only through its accrued.
_DISCOUNTING = [rule for rule in YieldConvention if not rule.on_clean_price]
COMPOUNDINGS = [rule for rule in Compounding if rule is not Compounding.SIMPLE]


def how_often(rule: Compounding) -> str:
    return OFTEN.get(rule.per_year, "continuously")


def _yield_convention(rule: YieldConvention) -> Option:
    """The JSE's formula brings level coupons with it, as it does when a file is read.

    It is rarer than level coupons alone, so that those are named where no yield tells them apart.
    """
    level = {"level_coupons": "true"} if rule is YieldConvention.JSE else {}
    rarity = 0.1 if level else -0.1
    option = setting(f"use the {rule} yield convention", rarity, yield_convention=rule, **level)
    option = replace(option, settings={"yield_convention": str(rule)})
    return replace(option, touches=ALL) if level else option


def _income_and_pull(result: Result, year: float = 365) -> Floats:
    """The coupon, and a year's share of the way from the price to redemption."""
    book = result.book
    years = (book.maturity.days - book.settlement.days) / year
    pull = (book.redemption.values - result.known["clean_price"]) / years
    return np.asarray(book.coupon.values + pull)


def _shortcut_yield(result: Result, year: float = 365) -> Floats:
    mean_price = (result.known["clean_price"] + result.book.redemption.values) / 2
    return _income_and_pull(result, year) / mean_price * PERCENT


def _annuity_yield(result: Result, year: float) -> Floats:
    """The textbook's closed form for whole periods, given a fraction of one too."""
    book, price = result.book, result.known["clean_price"]
    frequency = book.frequency.values
    periods = (book.maturity.days - book.settlement.days) / year * frequency
    # The log of one period's growth. The bracket is lopsided so that no midpoint is zero.
    low, high = np.full(len(book), -0.7), np.full(len(book), 2.0)
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        annuity = -np.expm1(-periods * middle) / np.expm1(middle)
        principal = book.redemption.values * np.exp(-periods * middle)
        too_dear = book.coupon.values / frequency * annuity + principal > price
        low, high = np.where(too_dear, middle, low), np.where(too_dear, high, middle)
    return np.where(np.isnan(price), np.nan, np.expm1(low) * frequency * PERCENT)


def _on_years_of(value: str, does: str, formula: Callable[..., Floats], year: float) -> Option:
    return Option(
        f"{value}-{year}",
        f"{does}, in years of {year} days",
        finish=partial(formula, year=year),
        measures=["yield_pct"],
        rarity=2,
    )


CHOICES = (
    *choice(
        "yield_convention", "yield-convention", ON_YIELD, *map(_yield_convention, _DISCOUNTING)
    ),
    *choice(
        "yield_compounding",
        "yield-convention",
        ON_YIELD,
        *(
            setting(
                f"compound the yield {how_often(rule)}",
                0 if rule.per_year else 1,
                yield_compounding=rule,
            )
            for rule in COMPOUNDINGS
        ),
    ),
    *choice(
        "yield_times",
        "yield-convention",
        ON_YIELD,
        *(
            setting(f"time the yield {how}", TIMING_RARITY[t], yield_times=t)
            for t, how in TIMINGS.items()
        ),
    ),
    *choice(
        "yield_day_count",
        "yield-convention",
        ON_YIELD,
        *day_counts("count the yield's days on {}", "yield_day_count"),
    ),
    *choice(
        "yield_dates",
        "yield-convention",
        ON_YIELD,
        setting("discount the yield to rolled payment dates", yield_dates="paid"),
        setting("discount the yield to unadjusted dates", yield_dates="unadjusted"),
    ),
    *choice(
        "yield_last_period",
        "yield-convention",
        ON_YIELD,
        *(setting(does, yield_last_period=rule) for rule, does in _ENDINGS.items()),
    ),
    *choice(
        "yield_formula",
        "yield-formula",
        ON_YIELD,
        *(
            Option(value, does, finish=finish, measures=["yield_pct"], rarity=1)
            for value, does, finish in (
                (
                    "per-period",
                    "report the yield for one period, not for a year",
                    lambda r: r.values / r.known["yield_periods"],
                ),
                (
                    "current",
                    "report the coupon over the price",
                    lambda r: r.book.coupon.values / r.known["clean_price"] * PERCENT,
                ),
                (
                    "simple",
                    "report a simple yield, with the pull to par spread evenly",
                    lambda r: _income_and_pull(r) / r.known["clean_price"] * PERCENT,
                ),
                ("shortcut", "use the textbook approximation to the yield", _shortcut_yield),
            )
        ),
        _on_years_of("shortcut", "use the textbook approximation", _shortcut_yield, 365.25),
        *(
            _on_years_of("annuity", "put broken periods in the annuity formula", _annuity_yield, n)
            for n in (365, 365.25)
        ),
        advice="The yield to maturity is the yearly rate at which the flows are worth the price.",
    ),
)
