"""Choices in durations, convexity and DV01."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.measures import BP, PERCENT

from .declaring import ON_RISK, RISK_MEASURES, Family, Option, Result, choice, only_if, setting
from .rates import TIMING_RARITY, TIMINGS

_DURATIONS = ("macaulay_duration", "modified_duration")
_SHARES_OF_THE_PRICE = (*_DURATIONS, "convexity")
_SLOPES = ("modified_duration", "convexity", "dv01")
_BUMPS = {
    "1bp": "1 bp each way",
    "+1bp": "1 bp up",
    "-1bp": "1 bp down",
    "10bp": "10 bp each way",
    "100bp": "100 bp each way",
    "+100bp": "100 bp up",
}
_RARE_BUMPS = {
    **{f"{size}bp": f"{size} bp each way" for size in (0.5, 5, 20, 25, 50)},
    **{f"+{size}bp": f"{size} bp up" for size in (0.01, 0.1, 10)},
    "-100bp": "100 bp down",
}


def _growth(result: Result, periods: Floats | float | None = None) -> Floats:
    """Over one period of the yield, or over one of so many in a year."""
    periods = result.known["yield_periods"] if periods is None else periods
    return np.asarray(1 + result.known["yield_pct"] / PERCENT / periods)


def _macaulay_over(growth: Callable[[Result], Floats | float]) -> Callable[[Result], Floats]:
    def finish(result: Result) -> Floats:
        modified = result.known["macaulay_duration"] / growth(result)
        return modified * result.known["dirty_price"] / BP if result.measure == "dv01" else modified

    return finish


def _square_plus_time(result: Result, periods: Floats | float) -> Floats:
    """The mean of t × (t + one period)."""
    return result.known["mean_square_time"] + result.known["macaulay_duration"] / periods


def _formula(
    value: str, does: str, measures: tuple[str, ...], finish: Callable[[Result], Floats]
) -> Option:
    return Option(value, does, finish=finish, measures=measures, rarity=0.5)


def _convexity(value: str, does: str, finish: Callable[[Result], Floats]) -> Option:
    return _formula(value, f"take convexity as {does}", ("convexity",), finish)


def _rare(*options: Option) -> list[Option]:
    return [replace(option, rarity=2) for option in options]


def _modified_times(growth: Callable[[Result], Floats]) -> Callable[[Result], Floats]:
    return lambda result: result.known["modified_duration"] * growth(result)


def _on_own_price(result: Result) -> Floats:
    return result.values * result.known["duration_price"] / result.known["dirty_price"]


def _on_clean(result: Result) -> Floats:
    return result.values * result.known["dirty_price"] / result.known["clean_price"]


def _in_periods(result: Result, taken_a_year: int = 1) -> Floats:
    power = 2 if result.measure == "convexity" else 1
    return np.asarray(result.values * (result.book.frequency.values / taken_a_year) ** power)


CHOICES = (
    *choice(
        "duration_times",
        "duration-convention",
        ON_RISK,
        *(
            setting(f"time durations {how}", 0.1 + TIMING_RARITY[t], duration_times=t)
            for t, how in TIMINGS.items()
        ),
    ),
    *choice(
        "risk_bump",
        "duration-convention",
        ON_RISK,
        *(
            setting(f"measure risk by moving the yield {how}", rarity, risk_bump=bump)
            for rarity, bumps in ((0, _BUMPS), (2, _RARE_BUMPS))
            for bump, how in bumps.items()
        ),
    ),
    *only_if(
        lambda book: all(m.curve and m.is_of_par_rates for m in book.market.levels),
        *choice(
            "pv01_shifts",
            "pv01-shift",
            Family.OTHER,
            setting("take PV01s by raising each par quote 1 bp", pv01_shifts="par-quotes"),
            setting("take PV01s as slopes in continuous zero rates", pv01_shifts="zero-rates"),
        ),
    ),
    *only_if(
        lambda book: book.hazard_rate.filled.any(),
        *choice(
            "cds_annuity",
            "cds-annuity",
            Family.OTHER,
            setting("stop a CDS's premiums on default", cds_annuity="risky"),
            setting("value a CDS's premiums as sure to be paid", cds_annuity="riskless"),
        ),
    ),
    *choice(
        "modified_duration",
        "risk-formula",
        ON_RISK,
        *(
            _formula(
                value,
                f"divide the Macaulay duration by {by}",
                ("modified_duration", "dv01"),
                _macaulay_over(growth),
            )
            for value, by, growth in (
                ("one-period", "one period's growth, however the yield discounts", _growth),
                ("one-year", "one plus the whole yield", lambda r: _growth(r, 1)),
                ("half-year", "one plus half the yield for every bond", lambda r: _growth(r, 2)),
                (
                    "coupon-period",
                    "one plus the yield over the coupon frequency, however it compounds",
                    lambda r: _growth(r, r.book.frequency.values),
                ),
            )
        ),
        *_rare(
            _formula(
                "undivided",
                "take the Macaulay duration for the modified one, in DV01 too",
                ("modified_duration", "dv01"),
                _macaulay_over(lambda r: 1),
            ),
            _formula(
                "multiplied",
                "multiply the Macaulay duration by one period's growth",
                ("modified_duration", "dv01"),
                _macaulay_over(lambda r: 1 / _growth(r)),
            ),
        ),
        advice="The modified duration is the dirty price's slope in the yield, over that price.",
    ),
    *choice(
        "macaulay_duration",
        "risk-formula",
        ON_RISK,
        *(
            _formula(
                value,
                f"take the Macaulay duration as the modified one times {by}",
                ("macaulay_duration",),
                _modified_times(growth),
            )
            for value, by, growth in (
                ("one-period", "one period's growth", _growth),
                ("one-year", "one plus the whole yield", lambda r: _growth(r, 1)),
            )
        ),
        advice="The Macaulay duration is the mean time of the flows, weighted by their values.",
    ),
    *choice(
        "convexity",
        "risk-formula",
        ON_RISK,
        _convexity("square-time", "the mean of t²", lambda r: r.known["mean_square_time"]),
        _convexity(
            "square-time-discounted",
            "the mean of t², over a period's growth squared",
            lambda r: r.known["mean_square_time"] / _growth(r) ** 2,
        ),
        _convexity(
            "undiscounted",
            "the mean of t × (t + a period), not divided by a period's growth squared",
            lambda r: _square_plus_time(r, r.known["yield_periods"]),
        ),
        _convexity(
            "plus-a-year",
            "the mean of t × (t + 1) in years, over a period's growth squared",
            lambda r: _square_plus_time(r, 1) / _growth(r) ** 2,
        ),
        _convexity(
            "annual",
            "the mean of t × (t + 1) in years, over one plus the yield squared",
            lambda r: _square_plus_time(r, 1) / _growth(r, 1) ** 2,
        ),
        _convexity(
            "whole-yield",
            "the mean of t × (t + a period), over one plus the whole yield squared",
            lambda r: _square_plus_time(r, r.known["yield_periods"]) / _growth(r, 1) ** 2,
        ),
        *_rare(
            _convexity(
                "discounted-once",
                "the mean of t × (t + a period), over a period's growth, not squared",
                lambda r: _square_plus_time(r, r.known["yield_periods"]) / _growth(r),
            ),
            _convexity(
                "discounted-twice",
                "the mean of t × (t + a period), over a period's growth to the fourth power",
                lambda r: _square_plus_time(r, r.known["yield_periods"]) / _growth(r) ** 4,
            ),
            _convexity(
                "plus-a-year-undiscounted",
                "the mean of t × (t + 1) in years",
                lambda r: _square_plus_time(r, 1),
            ),
            _convexity(
                "square-time-whole-yield",
                "the mean of t², over one plus the whole yield squared",
                lambda r: r.known["mean_square_time"] / _growth(r, 1) ** 2,
            ),
            _convexity(
                "coupon-periods",
                "the mean of t × (t + a coupon period), as if the yield compounded that often",
                lambda r: (
                    _square_plus_time(r, r.book.frequency.values)
                    / _growth(r, r.book.frequency.values) ** 2
                ),
            ),
            _convexity(
                "duration-squared",
                "the modified duration squared",
                lambda r: r.known["modified_duration"] ** 2,
            ),
        ),
        advice="Convexity is the dirty price's second derivative in the yield, over that price.",
    ),
    *choice(
        "risk_price",
        "risk-formula",
        ON_RISK,
        _formula("clean", "divide risk by the clean price", _SHARES_OF_THE_PRICE, _on_clean),
        _formula(
            "none",
            "not divide risk by the price",
            _SHARES_OF_THE_PRICE,
            lambda r: r.values * r.known["dirty_price"],
        ),
        *_rare(
            _formula(
                "par",
                "divide risk by par",
                _SHARES_OF_THE_PRICE,
                lambda r: r.values * r.known["dirty_price"] / 100,
            ),
        ),
        advice="Durations and convexity are shares of the dirty price.",
        by_column=True,
    ),
    *choice(
        "duration_price",
        "risk-formula",
        ON_RISK,
        _formula(
            "market",
            "divide risk by the market's price, though it values the flows on other times",
            RISK_MEASURES,
            _on_own_price,
        ),
        advice="Divide by the sum of the same present values that weight the times.",
    ),
    *choice(
        "dv01_price",
        "risk-formula",
        ON_RISK,
        _formula(
            "clean",
            "take DV01 as the duration times the clean price",
            ("dv01",),
            lambda r: r.values * r.known["clean_price"] / r.known["dirty_price"],
        ),
        _formula(
            "par",
            "take DV01 as the duration times par",
            ("dv01",),
            lambda r: r.values * 100 / r.known["dirty_price"],
        ),
        advice="DV01 is the modified duration times the dirty price, over 10,000.",
    ),
    *choice(
        "risk_units",
        "units",
        ON_RISK,
        _formula("periods", "count risk in periods", _SHARES_OF_THE_PRICE, _in_periods),
        _formula("half", "report half the value", _SLOPES, lambda r: r.values / 2),
        _formula("double", "report twice the value", _SLOPES, lambda r: r.values * 2),
        *_rare(
            _formula(
                "half-years",
                "turn periods into years as if every bond paid twice a year",
                _SHARES_OF_THE_PRICE,
                lambda r: _in_periods(r, 2),
            ),
            _formula(
                "times-frequency",
                "divide by the frequency once too seldom",
                ("convexity", "dv01"),
                lambda r: r.values * r.book.frequency.values,
            ),
            _formula(
                "over-frequency",
                "divide by the frequency once too often",
                RISK_MEASURES,
                lambda r: r.values / r.book.frequency.values,
            ),
            _formula(
                "half-percent",
                "report half the convexity, in percent",
                ("convexity",),
                lambda r: r.values / 2 / PERCENT,
            ),
            _formula("days", "count durations in days", _DURATIONS, lambda r: r.values * 365),
        ),
        advice="Durations are in years, convexity is the whole second derivative in years², and"
        " DV01 is for a move of 1 bp.",
        by_column=True,
    ),
)
