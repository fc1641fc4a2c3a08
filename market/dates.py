"""Calendar arithmetic on single dates, and the day numbers that columns of dates hold."""

from calendar import monthrange
from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache

# Day 0 lies before every accepted date, so it can stand for an empty cell.
EPOCH = date(1896, 1, 1)
NO_DATE = 0
MONTH_END = 31  # as a roll day, it gives the last day of any month


def day_number(day: date) -> int:
    return (day - EPOCH).days


def from_day_number(number: int) -> date:
    return EPOCH + timedelta(int(number))


def is_month_end(day: date) -> bool:
    return day.day >= 28 and day.day == monthrange(day.year, day.month)[1]


def add_months(day: date, months: int, roll_day: int | None = None) -> date:
    """The `roll_day` (by default the same day) of another month, or its last day if shorter."""
    return _day_in(day.year * 12 + day.month - 1 + months, roll_day or day.day)


@lru_cache(maxsize=2**14)
def _day_in(months_since_year_zero: int, wanted: int) -> date:
    year, month = divmod(months_since_year_zero, 12)
    return date(year, month + 1, min(wanted, monthrange(year, month + 1)[1]))


@dataclass(frozen=True)
class Tenor:
    """A length of time as markets quote it."""

    months: int = 0
    days: int = 0
    business_days: int = 0


@dataclass(frozen=True)
class Cycle:
    """Regular coupon dates without end: date 0 is the anchor."""

    anchor: date
    frequency: int
    end_of_month: bool

    def __getitem__(self, index: int) -> date:
        return add_months(self.anchor, index * 12 // self.frequency, self._roll_day)

    @property
    def _roll_day(self) -> int:
        return MONTH_END if self.end_of_month and is_month_end(self.anchor) else self.anchor.day

    def run(self, first: int, last: int) -> list[date]:
        """The dates from one index to another, both included."""
        step, roll_day = 12 // self.frequency, self._roll_day
        month = self.anchor.year * 12 + self.anchor.month - 1
        months = range(month + first * step, month + last * step + 1, step)
        return [_day_in(month, roll_day) for month in months]

    def __contains__(self, day: date) -> bool:
        return self[self.floor(day)] == day

    def floor(self, day: date) -> int:
        """The index of the last date that is not after `day`."""
        months = (day.year - self.anchor.year) * 12 + day.month - self.anchor.month
        index = months * self.frequency // 12
        return index if self[index] <= day else index - 1

    def between(self, start: date, end: date) -> list[date]:
        """The dates strictly between two days."""
        last = self.floor(end - timedelta(1))
        return self.run(self.floor(start) + 1, last)
