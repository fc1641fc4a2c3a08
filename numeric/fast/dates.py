"""Coupon dates and business-day rolls by table look-up on day numbers."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from aswproof.market import limits
from aswproof.market.book import Coded, Floats, Ints, Mask
from aswproof.market.calendars import Calendar, Roll
from aswproof.market.conventions import ExDividend
from aswproof.market.dates import EPOCH

DAY_ZERO = np.datetime64(EPOCH, "D")
_MONTHS = np.arange(str(EPOCH.year), str(limits.LAST_YEAR + 5), dtype="datetime64[M]")
MONTH_START: Ints = (_MONTHS.astype("datetime64[D]") - DAY_ZERO).astype(np.int64)
_MONTH_LENGTH = np.diff(MONTH_START)
# By day number. Month 0 is a January.
MONTH: Ints = np.repeat(np.arange(len(_MONTH_LENGTH)), _MONTH_LENGTH)
DAY_OF_MONTH: Ints = np.arange(len(MONTH)) - MONTH_START[MONTH] + 1
MONTH_END: Mask = _MONTH_LENGTH[MONTH] == DAY_OF_MONTH
MONTH_SLOTS = 32  # one for each roll day, and one unused
_CAPPED_DAYS = np.minimum(np.arange(MONTH_SLOTS), _MONTH_LENGTH[:, None])
# The day number for MONTH_SLOTS × month + roll day.
ROLL_DAYS = (MONTH_START[:-1, None] + _CAPPED_DAYS - 1).ravel()


@dataclass(frozen=True)
class Cycles:
    """Each bond's regular dates: date 0 is its anchor."""

    anchor_month: Ints
    step: Ints  # months
    roll_day: Ints

    @staticmethod
    def through(anchor: Ints, frequency: Ints, end_of_month: Mask) -> "Cycles":
        roll_day = np.where(end_of_month & MONTH_END[anchor], 31, DAY_OF_MONTH[anchor])
        return Cycles(MONTH[anchor], 12 // frequency, roll_day)

    def take(self, rows: Ints) -> "Cycles":
        return Cycles(self.anchor_month[rows], self.step[rows], self.roll_day[rows])

    def _slot(self, index: Ints) -> Ints:
        months: Ints = self.anchor_month + index * self.step
        return months * MONTH_SLOTS + self.roll_day

    def date(self, index: Ints) -> Ints:
        return np.asarray(ROLL_DAYS.take(self._slot(index), mode="clip"))

    def run(self, first: Ints, count: int) -> Ints:
        """`count` rows of consecutive dates, from each bond's index `first`."""
        slots = np.arange(count)[:, None] * (self.step * MONTH_SLOTS)
        slots += self._slot(first)
        return ROLL_DAYS.take(slots, mode="clip")

    def floor(self, day: Ints) -> Ints:
        """The index of the last date that is not after `day`."""
        index = (MONTH.take(day) - self.anchor_month) // self.step
        return index - (self.date(index) > day)

    def holds(self, day: Ints) -> Mask:
        return np.equal(self.date(self.floor(day)), day)

    def locate(self, day: Ints) -> tuple[Ints, Floats]:
        """The period that holds `day`, and the share of its days that have passed."""
        index = self.floor(day)
        before = self.date(index)
        return index, (day - before) / (self.date(index + 1) - before)


Span = tuple[int, int]  # first and last year


def _year_of(day: int) -> int:
    return EPOCH.year + int(MONTH[day]) // 12


def span_of(first_day: int, last_day: int) -> Span:
    """Whole years that leave room for a roll, a lag or an ex-dividend period at either end."""
    return _year_of(first_day) - 1, _year_of(last_day) + 1


def span_ends(span: Span) -> tuple[int, int]:
    """Its first day and its last."""
    first, after = (int(MONTH_START[(year - EPOCH.year) * 12]) for year in (span[0], span[1] + 1))
    return first, after - 1


def span_days(span: Span) -> Ints:
    first, last = span_ends(span)
    return np.arange(first, last + 1)


def _business_shift(calendar: Calendar, span: Span, days: int, roll: Any) -> Ints:
    holidays = [day for year in range(span[0], span[1] + 1) for day in calendar.holidays(year)]
    weekmask = "1111100" if calendar.weekends else "1111111"
    moved = np.busday_offset(DAY_ZERO + span_days(span), days, roll, weekmask, holidays)
    return np.asarray((moved - DAY_ZERO).astype(np.int64))


@lru_cache(maxsize=256)
def rolled(calendar: Calendar, rule: Roll, span: Span) -> Ints:
    if rule is Roll.NONE:
        return span_days(span)
    return _business_shift(calendar, span, 0, rule.replace("-", ""))


@lru_cache(maxsize=256)
def lagged(calendar: Calendar, lag: int, span: Span) -> Ints:
    return _business_shift(calendar, span, lag, "backward") if lag else span_days(span)


@lru_cache(maxsize=256)
def ex_dividend(calendar: Calendar, rule: ExDividend, span: Span) -> Ints:
    if rule.business and rule.days:
        return _business_shift(calendar, span, -rule.days, "forward")
    return span_days(span) - rule.days


@dataclass(frozen=True)
class RowMap:
    """Moves the days of some rows, each by its own table. Days beyond the tables stay."""

    table: Ints
    offsets: Ints
    rows: Mask
    reach: tuple[int, int]

    def take(self, rows: Ints) -> "RowMap":
        return RowMap(self.table, self.offsets[rows], self.rows[rows], self.reach)

    def __call__(self, days: Ints) -> Ints:
        inside = np.minimum(np.maximum(days, self.reach[0]), self.reach[1])
        return np.where(self.rows & (inside == days), self.table.take(inside + self.offsets), days)


class DayMap:
    """One table of moved days for each pair of calendar and rule that occurs in a book."""

    def __init__(
        self,
        table: Callable[[Calendar, Any, Span], Ints],
        calendars: Coded[Calendar],
        rules: Coded[Any],
        span: Span,
    ) -> None:
        width = len(rules.levels)
        self._uniform = width == len(calendars.levels) == 1
        counts = np.ones(1, int) if self._uniform else np.bincount(self._pairs(calendars, rules))
        tables = [
            table(calendars.levels[pair // width], rules.levels[pair % width], span)
            for pair in counts.nonzero()[0].tolist()
        ]
        self._table = tables[0] if self._uniform else np.concatenate(tables)
        self._reach = span_ends(span)
        self._offsets = ((counts > 0).cumsum() - 1) * len(tables[0]) - self._reach[0]

    @staticmethod
    def _pairs(calendars: Coded[Calendar], rules: Coded[Any]) -> Ints:
        return np.asarray(calendars.codes.astype(np.int64) * len(rules.levels) + rules.codes)

    def for_rows(self, calendars: Coded[Calendar], rules: Coded[Any], rows: Mask) -> RowMap:
        offsets = self._offsets.take(self._pairs(calendars, rules))
        return RowMap(self._table, offsets, rows, self._reach)

    def __call__(self, calendars: Coded[Calendar], rules: Coded[Any], days: Ints) -> Ints:
        pairs = 0 if self._uniform else self._pairs(calendars, rules)
        return np.asarray(self._table.take(days + self._offsets[pairs]))
