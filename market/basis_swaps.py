"""Cross-currency basis swaps, as their exact quotes and dates."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum
from fractions import Fraction
from itertools import pairwise

from .calendars import Calendar, Roll
from .dates import Cycle, add_months
from .daycounts import DayCount, year_fraction

_SPOT_LAG = 2  # business days
_FREQUENCY = 4


class BasisLeg(StrEnum):
    """The currency whose leg pays the quoted spread."""

    BOND = "bond"
    FLOAT = "float"


@dataclass(frozen=True)
class BasisSwap:
    """Two floating notes on the same dates, whose notionals are exchanged first and last."""

    spread: Fraction
    dates: tuple[date, ...]
    accruals: tuple[Fraction, ...]  # of the spread

    @property
    def pillar(self) -> date:
        return self.dates[-1]

    @staticmethod
    def from_spot(
        today: date, months: int, spread: Fraction, calendar: Calendar, day_count: DayCount
    ) -> "BasisSwap":
        spot = calendar.advance(today, _SPOT_LAG)
        maturity = add_months(spot, months)
        cycle = Cycle(maturity, _FREQUENCY, False)
        ends = [*cycle.between(spot, maturity), maturity]
        rolled = (calendar.roll(day, Roll.MODIFIED_FOLLOWING) for day in ends)
        dates = (spot, *(day for day in rolled if day > spot))
        accruals = tuple(year_fraction(day_count, a, b) for a, b in pairwise(dates))
        return BasisSwap(spread, dates, accruals)


@dataclass(frozen=True)
class BasisSwaps:
    """In order of maturity. They fix a factor that multiplies the bond currency's discounting."""

    name: str
    date: date
    quotes: tuple[BasisSwap, ...]
    leg: BasisLeg
    extrapolate: bool

    def __hash__(self) -> int:
        return hash((self.date, tuple(quote.spread for quote in self.quotes)))
