"""Choices in how a Z-spread discounts."""

from dataclasses import replace

import numpy as np

from aswproof.market.book import Book, Floats
from aswproof.market.conventions import AsBond, Compounding
from aswproof.market.daycounts import RARE, DayCount
from aswproof.market.measures import BP
from aswproof.market.variants import Timing, ZCurve, ZOrigin

from .bond import OFTEN
from .declaring import ON_Z, Option, Result, choice, slip
from .rates import COMPOUNDINGS, how_often

_TIMINGS = {
    Timing.PERIODS: ("by the length of each coupon period", 1),
    Timing.WHOLE_REST: ("in whole periods, the first being one less the fraction accrued", 2),
    Timing.WHOLE_SHARE: ("in whole periods, the first being the days left over its own", 1),
    Timing.WHOLE: ("in whole periods, however much of the first has run", 2),
}


def _z_compounded(book: Book, rule: Compounding | AsBond) -> Book:
    return book.replace(market=book.market.recode(lambda m: replace(m, z_compounding=rule)))


def _z_compounding(rule: Compounding) -> Option:
    return Option(
        str(rule),
        f"compound the Z-spread {how_often(rule)}",
        lambda book: _z_compounded(book, rule),
        flags=f"--z-compounding {rule}",
    )


def _z_day_count(day_count: DayCount) -> Option:
    option = slip(f"time the Z-spread on {day_count}", "z_day_count", day_count)
    rarity = 2 if day_count in RARE else 0.3
    if day_count in (DayCount.ACT_360, DayCount.ACT_365F):
        rarity = 0
    return replace(option, flags=f"--z-day-count '{day_count}'", rarity=rarity)


def _not_quoted(book: Book) -> bool:
    """These options change the result alone, and so cannot turn a quoted spread into a price."""
    return not book.quoted_as.among("z_spread_bp").any()


def _added_to(value: str, rates: str, quantity: str) -> Option:
    does = f"add the Z-spread to {rates}"
    return Option(
        value, does, instead=quantity, measures=["z_spread_bp"], rarity=2, applies=_not_quoted
    )


def _as_a_factor(rule: Compounding | AsBond) -> Option:
    """Dividing by (1 + z/n)^(nt) is a continuous spread, quoted with another compounding."""

    def finish(result: Result) -> Floats:
        times = result.book.frequency.values if isinstance(rule, AsBond) else rule.per_year
        return np.asarray(times * np.expm1(result.values / BP / times) * BP)

    often = "at each bond's frequency" if isinstance(rule, AsBond) else OFTEN[rule.per_year]
    return Option(
        f"{rule}-factor",
        f"compound the Z-spread {often} as a factor of its own, apart from the curve's rates",
        lambda book: _z_compounded(book, Compounding.CONTINUOUS),
        finish=finish,
        measures=["z_spread_bp"],
        how="price the continuous Z-spread z, and take n(exp(z/n) - 1) for n periods a year",
        rarity=2,
        applies=_not_quoted,
    )


CHOICES = (
    *choice(
        "z_compounding",
        "z-compounding",
        ON_Z,
        *map(_z_compounding, COMPOUNDINGS),
        Option(
            "bond",
            "compound the Z-spread at each bond's frequency",
            lambda book: _z_compounded(book, AsBond.BOND),
            flags="--z-compounding bond",
            rarity=0.1,
        ),
        *map(_as_a_factor, (Compounding.ANNUAL, Compounding.SEMIANNUAL)),
        _as_a_factor(AsBond.BOND),
        _added_to("simple", "simple zero rates, however long", "z_on_simple_rates"),
        _added_to("forwards", "the simple forward rate of each coupon period", "z_on_forwards"),
        advice="Add the Z-spread to compounded zero rates.",
    ),
    *choice(
        "z_day_count",
        "z-day-count",
        ON_Z,
        *map(_z_day_count, DayCount),
        Option(
            "bond",
            "time the Z-spread on each bond's day count",
            lambda book: book.replace(z_day_count=book.day_count),
            flags="--z-day-count bond",
            rarity=0.4,
        ),
    ),
    *choice(
        "z_times",
        "z-day-count",
        ON_Z,
        *(
            slip(f"time the Z-spread {how}", "z_times", timing, rarity)
            for timing, (how, rarity) in _TIMINGS.items()
        ),
        advice="Time the Z-spread to the days on which the flows are paid, as the curve is.",
    ),
    *choice(
        "z_curve",
        "curve-convention",
        ON_Z,
        slip(
            "apply each date's zero rate over the Z-spread's own time", "z_curve", ZCurve.RATES, 2
        ),
        slip(
            "read the curve at the Z-spread's own times, not at dates", "z_curve", ZCurve.TIMES, 2
        ),
        advice="Take each flow's discount factor from its date, on the curve's own day count.",
    ),
    *choice(
        "z_origin",
        "undiscounted-settlement",
        ON_Z,
        slip(
            "discount the Z-spread's flows to the curve's date, but not the price",
            "z_origin",
            ZOrigin.DISCOUNTED,
        ),
        slip("discount and time the Z-spread from the curve's date", "z_origin", ZOrigin.TIMED),
        advice="Divide every discount factor by the one to settlement.",
    ),
)
