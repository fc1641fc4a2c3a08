"""A price index: its published months, and the swaps that project it."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from .calendars import Calendar
from .dates import add_months


@dataclass(frozen=True)
class InflationSwaps:
    """How a market's zero-coupon swaps read the index.

    They lag it by some months. Those that interpolate start two days of `calendar` after the
    curve's date; the others read whole months, counted from the curve's own.
    """

    lag: int
    calendar: Calendar | None = None


_SPOT_DAYS = 2
# docs/methods.md gives the sources.
INFLATION_SWAPS = {
    "eu-hicpxt": InflationSwaps(3),
    "fr-cpixt": InflationSwaps(3, Calendar(("target",))),
    "uk-rpi": InflationSwaps(2),
    "us-cpi": InflationSwaps(3, Calendar(("new-york",))),
}


def swaps_beside(floating_index: str | None) -> str:
    """The market of inflation swaps that is assumed when none is named."""
    return {"sonia": "uk-rpi", "sofr": "us-cpi"}.get(floating_index or "", "eu-hicpxt")


def month_number(day: date) -> int:
    return day.year * 12 + day.month - 1


def month_text(number: int) -> str:
    return f"{number // 12}-{number % 12 + 1:02}"


@dataclass(frozen=True)
class PriceIndex:
    """Months are month numbers. A swap is its length in months and its yearly rate, on `dated`.

    Past the last fixing, the log of the index over its month's seasonal factor is linear
    between that fixing and the last month that each swap reads.
    """

    fixings: tuple[tuple[int, Fraction], ...]
    dated: date = date.min
    swaps: tuple[tuple[int, Fraction], ...] = ()
    seasonality: tuple[Fraction, ...] = (Fraction(1),) * 12
    convention: InflationSwaps = INFLATION_SWAPS[swaps_beside(None)]

    def read_after(self, months: int) -> dict[int, Fraction]:
        """The one or two months that swaps read so long after their start, and their weights."""
        calendar = self.convention.calendar
        start = calendar.advance(self.dated, _SPOT_DAYS) if calendar else self.dated.replace(day=1)
        day = add_months(start, months)
        month = month_number(day) - self.convention.lag
        share = Fraction(day.day - 1, monthrange(day.year, day.month)[1])
        return {month: 1 - share, month + 1: share} if share else {month: Fraction(1)}

    @property
    def missing_base(self) -> int | None:
        """A month from which the swaps start, and which has no fixing."""
        return min(self.read_after(0).keys() - dict(self.fixings).keys(), default=None)

    def lacks(self, month: int) -> str | None:
        """What must be added for this month to have a value."""
        last_fixed, _ = self.fixings[-1]
        if month <= last_fixed:
            if month in dict(self.fixings):
                return None
            remedy = "add it to --fixings"
        elif self.swaps:
            longest_swap, _ = self.swaps[-1]
            if month <= max(self.read_after(longest_swap)):
                return None
            remedy = "add a longer swap to --inflation"
        else:
            remedy = "add it to --fixings, or give --inflation"
        return f"the index for {month_text(month)}; {remedy}"
