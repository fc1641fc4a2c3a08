"""The time to each of a bond's flows, as a yield or a duration counts it."""

from typing import TYPE_CHECKING

import numpy as np

from aswproof.market.book import Coded, Floats, Ints, Mask
from aswproof.market.conventions import YieldConvention
from aswproof.market.daycounts import DayCount
from aswproof.market.variants import Timing, YieldDates

from ..lazy import lazy

if TYPE_CHECKING:
    from .schedules import Coupons


class Clock:
    """`lengths` holds the years between flows, and `left` gives those from a day to the next."""

    def __init__(self, coupons: "Coupons", timing: Coded[Timing]) -> None:
        self.coupons, self.book, self.timing = coupons, coupons.book, timing
        self.by_periods = timing.among(Timing.PERIODS)
        self._direct = timing.among(Timing.DIRECT, Timing.CURRENT_PERIOD)

    @lazy
    def day_count(self) -> Coded[DayCount]:
        """Level coupons on an actual day count are a period apart, however many days that is."""
        book = self.book
        actual = ~book.day_count.map(lambda day_count: day_count.counts_thirty)
        whole = book.level_coupons.values & actual & self.by_periods
        whole |= book.yield_convention.among(YieldConvention.JSE)
        own = book.day_count
        if whole.any():
            own = own.where(whole, Coded.constant(DayCount.ACT_ACT_ICMA, len(book)))
        return book.yield_day_count.otherwise(own)

    @lazy
    def _to_payments(self) -> Mask:
        book = self.book
        usual = book.yield_convention.among(YieldConvention.BTP) & ~book.yield_dates.filled
        return book.yield_dates.among(YieldDates.PAID) | usual

    @lazy
    def _delays(self) -> Floats:
        """Years from each period's end to its payment, where the yield runs to payments."""
        coupons = self.coupons
        ends, paid = coupons.dates[1:], coupons.payments
        years = self._years(np.minimum(ends, paid), np.maximum(ends, paid))
        return np.asarray(np.sign(paid - ends) * years * self._to_payments)

    @lazy
    def _days(self) -> Ints:
        """The day to which each flow's time runs."""
        coupons = self.coupons
        if not self._to_payments.any():
            return coupons.dates[1:]
        return np.where(self._to_payments, coupons.payments, coupons.dates[1:])

    @property
    def final_day(self) -> Ints:
        return np.asarray(self._days[self.coupons.last, self.coupons.bonds])

    def _years(self, start: Ints, end: Ints) -> Floats:
        return self.coupons.years(self.day_count, start, end)

    def _straight(self, start: Ints, end: Ints) -> Floats:
        """Years from a day to a flow, with no regard to the coupons between them."""
        coupons, years = self.coupons, self._years(start, end)
        if not (current := self.timing.among(Timing.CURRENT_PERIOD)).any():
            return years
        index = coupons.cycles.floor(coupons.settlement)
        days = coupons.cycles.date(index + 1) - coupons.cycles.date(index)
        return np.where(current, (end - start) / (days * coupons.frequency), years)

    @lazy
    def _periods(self) -> Floats:
        coupons, book = self.coupons, self.book
        if self.day_count is book.day_count and not book.odd_coupons.among("whole-coupon").any():
            return coupons.accruals
        level = coupons.level & ~book.yield_day_count.filled
        level |= self.day_count.among(DayCount.ACT_ACT_ICMA)
        return coupons.lengths(self.day_count, level, book.odd_coupons.among("whole-period"))

    @lazy
    def lengths(self) -> Floats:
        coupons, lengths = self.coupons, self._periods
        if not self.by_periods.all():
            whole = (coupons.rows <= coupons.last) / coupons.frequency
            lengths = np.where(self.by_periods, lengths, whole)
        if self._to_payments.any():
            lengths = lengths + np.diff(self._delays, axis=0, prepend=0)
        if self._direct.any():
            times = self._straight(np.broadcast_to(coupons.settlement, lengths.shape), self._days)
            lengths = np.where(self._direct, np.diff(times, axis=0, prepend=0), lengths)
        return lengths

    def left(self, row: Ints, day: Ints) -> Floats:
        """From a day in the period of some row to that row's flow. Only from-maturity is signed."""
        coupons = self.coupons
        passed = self._years(coupons.dates[row, coupons.bonds], day)
        years = np.maximum(self._periods[row, coupons.bonds] - passed, 0)
        for timing, rows in self.timing.present():
            if timing not in (Timing.PERIODS, Timing.DIRECT, Timing.CURRENT_PERIOD):
                years = np.where(rows, self._first(timing, row, day, passed), years)
        if self._to_payments.any():
            years = np.maximum(years + self._delays[row, coupons.bonds], np.minimum(years, 0))
        if self._direct.any():
            end = np.maximum(self._days[row, coupons.bonds], day)
            years = np.where(self._direct, self._straight(day, end), years)
        return years

    def _first(self, timing: Timing, row: Ints, day: Ints, passed: Floats) -> Floats:
        coupons = self.coupons
        start, end = coupons.dates[row, coupons.bonds], coupons.dates[row + 1, coupons.bonds]
        period = 1 / coupons.frequency
        rest = np.maximum(period - passed, 0)
        match timing:
            case Timing.WHOLE:
                return np.full_like(passed, period)
            case Timing.WHOLE_ELAPSED:
                return passed
            case Timing.WHOLE_LATE:
                return period + self._years(day, end)
            case Timing.WHOLE_EARLY:
                return np.zeros_like(passed)
            case Timing.WHOLE_REST:
                return rest
            case Timing.WHOLE_SHARE:
                return period * self._years(day, end) / self._years(start, end)
            case Timing.WHOLE_SHARE_LEFT:
                return np.maximum(period * (1 - passed / self._years(start, end)), 0)
            case Timing.FROM_MATURITY:
                yearfrac = self.day_count.recode(lambda rule: rule.in_a_spreadsheet)
                life = coupons.years(yearfrac, day, coupons.maturity)
                return life - (coupons.last - row) * period
            case Timing.SPREADSHEET:
                thirty = self.day_count.map(lambda day_count: day_count.counts_thirty)
                return np.where(thirty, rest, self._years(day, end))
        return self._years(day, end)
