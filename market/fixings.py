"""Published rates of a floating leg's index."""

import re
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from .dates import Tenor

# Rates in percent, from the shortest tenor to the longest.
TenorFixings = tuple[tuple[Tenor, Fraction], ...]

_PAIR = re.compile(r"(ON|[1-9][0-9]?[WMY]|[1-4]D)=(-?[0-9]{1,3}(?:\.[0-9]{1,30})?)%?")
_UNITS = {"W": Tenor(days=7), "M": Tenor(months=1), "Y": Tenor(months=12)}
_MEAN_MONTH_DAYS = 30.5
_LONGEST_MONTHS = 24


@dataclass(frozen=True)
class OvernightFixings:
    """Rates as decimals, in order of the day on which each starts to run."""

    name: str
    rates: tuple[tuple[date, Fraction], ...]

    @cached_property
    def by_day(self) -> dict[date, Fraction]:
        return dict(self.rates)

    def __hash__(self) -> int:
        return hash(self.rates[-1:])


def _tenor(text: str) -> Tenor:
    if text == "ON":
        return Tenor(business_days=1)
    count, unit = int(text[:-1]), text[-1]
    if unit == "D":
        return Tenor(business_days=count)
    return Tenor(months=count * _UNITS[unit].months, days=count * _UNITS[unit].days)


def _rough_days(tenor: Tenor) -> float:
    return tenor.months * _MEAN_MONTH_DAYS + tenor.days + tenor.business_days * 7 / 5


def tenor_fixings(text: str) -> TenorFixings:
    spaced = " ".join(text.upper().replace(";", " ").split())
    parts = re.sub(r" ?= ?", "=", spaced).split()
    pairs = [match for match in map(_PAIR.fullmatch, parts) if match]
    if len(parts) < 2 or len(pairs) < len(parts):
        raise ValueError("is not two or more tenors with their rates; write it like 1M=2.1 3M=2.25")
    fixings = tuple((_tenor(pair[1]), Fraction(pair[2])) for pair in pairs)
    lengths = [_rough_days(tenor) for tenor, _ in fixings]
    if any(earlier >= later for earlier, later in pairwise(lengths)):
        raise ValueError("has tenors out of order; give each once, from the shortest up")
    if lengths[-1] > _LONGEST_MONTHS * _MEAN_MONTH_DAYS:
        raise ValueError(f"has a tenor of over {_LONGEST_MONTHS} months; leave it out")
    return fixings
