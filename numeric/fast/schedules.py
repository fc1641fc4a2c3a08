"""Coupon and floating periods for many bonds at once."""

import numpy as np

from aswproof.market.book import Book, Coded, Floats, Ints, Mask
from aswproof.market.dated_amounts import FACE, Entries
from aswproof.market.dates import NO_DATE
from aswproof.market.daycounts import DayCount
from aswproof.market.variants import (
    AccrualDates,
    AccruedFormula,
    CouponDates,
    FloatAccrual,
    FloatSchedule,
    Timing,
)

from ..lazy import lazy
from .clocks import Clock
from .dates import Cycles
from .daycounts import year_fractions
from .moved_dates import MovedCycles
from .steps import faces_after, rates_from
from .tables import Tables

_TIE_YEARS = 1e-14  # a float this close below a tie stands for the tie


def coupon_cycles(book: Book) -> Cycles:
    """Through the last regular coupon, or through the first coupon if that misses it."""
    first, last = book.first_coupon_date.days, book.last_coupon_date.days
    frequency, end_of_month = book.frequency.values, book.end_of_month.values
    anchor = book.cycle_anchor.days_or(np.where(last == NO_DATE, book.maturity.days, last))
    cycles = Cycles.through(anchor, frequency, end_of_month)
    if not first.any():
        return cycles
    missed = (first != NO_DATE) & ~cycles.holds(first)
    return Cycles.through(np.where(missed, first, anchor), frequency, end_of_month)


def float_cycles(book: Book, tables: Tables, start: Ints) -> Cycles:
    anchor, schedule = book.maturity.days, book.float_schedule
    end_of_month, layout = book.end_of_month.values, book.float_dates
    if not schedule.among(FloatSchedule.BACK).all():
        from_rolled = schedule.among(FloatSchedule.BACK_FROM_ROLLED)
        anchor = np.where(from_rolled, np.maximum(tables.payment(anchor), start), anchor)
        anchor = np.where(schedule.among(FloatSchedule.FORWARD), start, anchor)
        end_of_month = end_of_month & ~schedule.among(FloatSchedule.BACK_SAME_DAY)
    cycles = Cycles.through(anchor, book.float_frequency.values, end_of_month)
    if layout.among(CouponDates.REGULAR).all():
        return cycles
    regular = Coded.constant(CouponDates.REGULAR, len(book))
    layout = layout.where(schedule.among(FloatSchedule.FORWARD), regular)
    return MovedCycles.of(cycles, layout, None)


class Coupons:
    """The coupon periods that end after settlement."""

    def __init__(self, book: Book, tables: Tables) -> None:
        self.book, self.tables = book, tables
        self.settlement, self.maturity = book.settlement.days, book.maturity.days
        self.frequency: Ints = book.frequency.values
        self.bonds = np.arange(len(book))
        regular = coupon_cycles(book)
        self.cycles, self.issue = regular, book.issue_date.days
        self._regular = regular
        unrolled = self._move_dates()
        cycles, last = self.cycles, book.last_coupon_date.days
        # Indices on the cycle. Maturity takes the index after the last regular coupon.
        self.final = regular.floor(np.where(last == NO_DATE, book.maturity.days - 1, last)) + 1
        if cycles is not regular:
            self.final = np.minimum(self.final, cycles.floor(self.maturity - 1) + 1)
        self.next = np.minimum(cycles.floor(self.settlement) + 1, self.final)
        self.opening: Mask = np.zeros(len(book), bool)  # in the first period
        self._second: Mask = self.opening  # in the one after
        if (issued := book.issue_date.filled).any():
            opens = np.minimum(self._first_coupon(unrolled), self.final)
            self.opening = issued & (self.next <= opens)
            self._second = issued & (self.next == opens + 1)
            self.next = np.where(self.opening, opens, self.next)
        self.start: Ints = np.where(self.opening, self.issue, cycles.date(self.next - 1))
        self.last: Ints = self.final - self.next  # the row of maturity
        self.first_end: Ints = np.where(self.last == 0, self.maturity, cycles.date(self.next))

    def _first_coupon(self, unrolled: Cycles) -> Ints:
        """Its index on the cycle: that of the stated date, or else of the first after issue."""
        stated = self.book.first_coupon_date.days
        after_issue = unrolled.floor(self.book.issue_date.days_or(self.settlement)) + 1
        return np.where(stated == NO_DATE, after_issue, self._regular.floor(stated))

    def _move_dates(self) -> Cycles:
        """Rolled accrual moves issue and maturity too. Gives the coupon dates before any roll."""
        book, regular = self.book, self.cycles
        if not book.coupon_dates.among(CouponDates.REGULAR).all():
            self.cycles = MovedCycles.of(regular, book.coupon_dates, None)
        unrolled = self.cycles
        if (rolled := book.accrual_dates.among(AccrualDates.ROLLED)).any():
            rolls = self.tables.days.payment.for_rows(book.calendar, book.roll, rolled)
            self.cycles = MovedCycles.of(regular, book.coupon_dates, rolls)
            self.maturity = rolls(self.maturity)
            self.issue = np.minimum(rolls(self.issue), self.settlement)
        return unrolled

    @property
    def spent(self) -> Mask:
        """The bonds with no time left, as when maturity is rolled back. They have no values."""
        return self.maturity <= self.settlement

    @property
    def redemption_row(self) -> Ints:
        return self.last

    def years(self, day_count: Coded[DayCount], start: Ints, end: Ints) -> Floats:
        return year_fractions(day_count, start, end, self.cycles, self.maturity)

    def row_after(self, day: Ints) -> Ints:
        """The row of the first coupon that falls after a day."""
        return np.clip(self.cycles.floor(day) + 1 - self.next, 0, self.last)

    @lazy
    def rows(self) -> Ints:
        return np.arange(self.last.max() + 1)[:, None]

    @lazy
    def dates(self) -> Ints:
        """Unadjusted period boundaries: one row more than there are periods."""
        dates = self.cycles.run(self.next - 1, len(self.rows) + 1)
        dates[0] = self.start
        np.copyto(dates[1:], self.maturity, where=self.rows >= self.last)
        return dates

    @lazy
    def steps(self) -> Entries | None:
        return Entries.of(self.book.coupon_schedule)

    @lazy
    def repayments(self) -> Entries | None:
        return Entries.of(self.book.redemption_schedule)

    @lazy
    def _stated_start(self) -> Ints:
        """Schedules name the dates of the regular cycle, however accrual may move them."""
        return np.where(self.opening, self.book.issue_date.days, self._regular.date(self.next - 1))

    @lazy
    def _stated_dates(self) -> Ints:
        dates = self._regular.run(self.next - 1, len(self.rows) + 1)
        dates[0] = self._stated_start
        np.copyto(dates[1:], self.book.maturity.days, where=self.rows >= self.last)
        return dates

    def _rates_from(self, days: Ints) -> Floats:
        coupon = self.book.coupon.values
        return rates_from(self.steps, coupon, days) if self.steps else coupon

    @lazy
    def rate(self) -> Floats:
        """The coupon rate of the current period."""
        return self._rates_from(self._stated_start) if self.steps else self.book.coupon.values

    @lazy
    def rates(self) -> Floats:
        """That of each period, or of each bond if none steps."""
        return self._rates_from(self._stated_dates[:-1]) if self.steps else self.rate

    def outstanding_after(self, days: Ints) -> Floats:
        """The face at the end of each day, for 1 in the current period."""
        if not self.repayments:
            return np.ones(days.shape)
        return faces_after(self.repayments, days) / faces_after(self.repayments, self._stated_start)

    @lazy
    def _outstanding(self) -> Floats:
        """In each period, and then after the instalment due at maturity."""
        return self.outstanding_after(self._stated_dates)

    @lazy
    def instalments(self) -> Floats:
        return np.asarray(FACE * (self._outstanding[:-1] - self._outstanding[1:]))

    @lazy
    def principal(self) -> Floats:
        """What is paid at maturity for the face that no instalment repays."""
        redemption = self.book.redemption.values
        return redemption * self._outstanding[-1] if self.repayments else redemption

    @lazy
    def payments(self) -> Ints:
        payments = self.tables.payment(self.dates[1:])
        np.maximum(payments[0], self.settlement, out=payments[0])
        return payments

    @lazy
    def level(self) -> Mask:
        return np.asarray(
            self.book.level_coupons.values | self.book.day_count.among(DayCount.ACT_ACT_ICMA)
        )

    @lazy
    def accruals(self) -> Floats:
        whole = self.book.odd_coupons.among("whole-coupon", "whole-period")
        return self.lengths(self.book.day_count, self.level, whole)

    def lengths(self, day_count: Coded[DayCount], level: Mask, whole: Mask) -> Floats:
        """Years in each period. A `level` bond's regular periods are all alike.

        Counting odd periods as `whole` is a slip that diagnoses try.
        """
        dates = self.dates
        if not (level | whole).any():
            return self.years(day_count, dates[:-1], dates[1:])
        lengths = (self.rows <= self.last) / self.frequency
        if not level.all():
            # Level rows are overwritten, so give them the cheapest day count.
            cheap = day_count.where(level, Coded.constant(DayCount.ACT_360, len(level)))
            lengths = np.where(level, lengths, self.years(cheap, dates[:-1], dates[1:]))
        for row in (np.zeros_like(self.last), self.last):
            start, end = dates[row, self.bonds], dates[row + 1, self.bonds]
            odd = ~self._is_regular(row, start, end)
            if odd.any():
                years = np.where(whole, 1 / self.frequency, self.years(day_count, start, end))
                lengths[row[odd], self.bonds[odd]] = years[odd]
        return lengths

    def _is_regular(self, row: Ints, start: Ints, end: Ints) -> Mask:
        """Whether a row's period runs from one date of the cycle to the next."""
        date = self.cycles.date
        return np.asarray((start == date(self.next + row - 1)) & (end == date(self.next + row)))

    def clock_for(self, timing: Coded[Timing]) -> Clock:
        return Clock(self, timing)

    @lazy
    def clock(self) -> Clock:
        """The one that yields use."""
        return self.clock_for(self.book.yield_times)

    @lazy
    def ex_dividend(self) -> Mask:
        return self.settlement >= self.tables.ex_dividend(self.first_end)

    @lazy
    def accrued_day_count(self) -> Coded[DayCount]:
        return self.book.accrued_day_count.otherwise(self.book.day_count)

    def years_accrued_to(self, day: Ints) -> Floats:
        ex = self.ex_dividend
        start, end = np.where(ex, day, self.start), np.where(ex, self.first_end, day)
        years = self.years(self.accrued_day_count, start, end) * np.where(ex, -1, 1)
        if self.book.accrued_formula.among(AccruedFormula.ELAPSED).all():
            return years
        return self._of_a_level_coupon(years, day)

    def _of_a_level_coupon(self, elapsed: Floats, day: Ints) -> Floats:
        formula, day_count = self.book.accrued_formula, self.accrued_day_count
        regular = self._is_regular(np.zeros_like(self.next), self.start, self.first_end)
        share = elapsed / self.years(day_count, self.start, self.first_end)
        left = self.years(day_count, day, self.first_end)
        full = elapsed >= 1 / self.frequency
        rest = formula.among(AccruedFormula.REST) | (formula.among(AccruedFormula.CANADIAN) & full)
        return np.select(
            [
                regular & formula.among(AccruedFormula.SHARE),
                regular & rest & ~self.ex_dividend,
                regular & formula.among(AccruedFormula.CAPPED) & full,
            ],
            [share / self.frequency, 1 / self.frequency - left, 1 / self.frequency],
            elapsed,
        )

    @lazy
    def accrued_years(self) -> Floats:
        return self.years_accrued_to(self.settlement)

    @lazy
    def accrued(self) -> Floats:
        accrued = self.rate * self.accrued_years
        if (rounded := self.book.accrued_decimals.filled).any():
            scale = 10.0 ** self.book.accrued_decimals.map(lambda decimals: decimals or 0)
            units = np.floor((np.abs(accrued) + self.rate * _TIE_YEARS) * scale + 0.5)
            accrued = np.where(rounded, np.copysign(units / scale, accrued), accrued)
        return accrued + 0.0  # never a negative zero

    @lazy
    def due(self) -> Floats:
        """The coupon that falls on the settlement date."""
        due = (self.start == self.settlement) & ~self.opening
        regular_start = self.cycles.date(self.next - 2)
        start = np.where(self._second, np.minimum(self.issue, self.start), regular_start)
        whole = np.where(start == regular_start, self.level, ~self.book.odd_coupons.among("exact"))
        years = self.years(self.book.day_count, start, self.start)
        accrual = np.where(whole, 1 / self.frequency, years)
        stated = np.where(
            self._second, self.book.issue_date.days, self._regular.date(self.next - 2)
        )
        return np.where(due, self._rates_from(stated) * self.outstanding_after(stated) * accrual, 0)

    def amounts(self, coupon: Floats) -> Floats:
        """The coupons that the buyer at settlement receives, at a given coupon rate."""
        amounts = self.accruals * coupon
        if self.repayments:
            amounts *= self._outstanding[:-1]
        amounts[0, self.ex_dividend] = 0
        return amounts

    def with_redemption(self, amounts: Floats) -> Floats:
        amounts[self.redemption_row, self.bonds] += self.principal
        return amounts + self.instalments if self.repayments else amounts

    @lazy
    def flows(self) -> Floats:
        return self.with_redemption(self.amounts(self.rates))

    def missed_by(self, delivery: Ints) -> Mask:
        """The periods whose coupon does not go to someone who takes delivery on that day."""
        row = self.row_after(delivery)
        ex = delivery >= self.tables.ex_dividend(self.dates[row + 1, self.bonds])
        return np.less(self.rows, row + ex)


class FloatingLeg:
    """Periods from `start` to maturity, rolled. By default they run back from maturity."""

    def __init__(self, book: Book, tables: Tables, start: Ints) -> None:
        self.book, self.cycles = book, float_cycles(book, tables, start)
        end, before = book.maturity.days, self.cycles.floor(start)
        if (from_rolled := book.float_schedule.among(FloatSchedule.BACK_FROM_ROLLED)).any():
            end = np.where(from_rolled, np.maximum(tables.payment(end), start), end)
        self.count: Ints = np.maximum(self.cycles.floor(end - 1) + 1 - before, 1)
        self.unadjusted = self.cycles.run(before, self.count.max() + 1)
        np.minimum(self.unadjusted, end, out=self.unadjusted)
        self.unadjusted[0] = start
        self.dates = tables.float_end(self.unadjusted)
        self.dates[0] = start
        if (self.dates[1] < start).any():
            np.maximum(self.dates, start, out=self.dates)
        self.ends = self.dates[1:]
        self.payments = tables.float_payment(self.ends)
        accrual = book.float_accrual_dates
        icma = book.float_day_count.among(DayCount.ACT_ACT_ICMA)
        self.accruing = self._unadjusted_where(icma | ~accrual.among(FloatAccrual.ROLLED))
        self.index_dates = self._unadjusted_where(accrual.among(FloatAccrual.UNADJUSTED))
        self.accruals = self.years(self.accruing[:-1], self.accruing[1:])

    @property
    def is_period(self) -> Mask:
        """False in the rows that only pad a shorter leg."""
        return np.less(np.arange(len(self.ends))[:, None], self.count)

    def last_reset(self, day: Ints) -> Ints:
        """The last date of its cycle that is not after a day, unadjusted."""
        return self.cycles.date(self.cycles.floor(day))

    def _unadjusted_where(self, rows: Mask) -> Ints:
        return np.where(rows, self.unadjusted, self.dates) if rows.any() else self.dates

    def years(self, start: Ints, end: Ints) -> Floats:
        return year_fractions(self.book.float_day_count, start, end, self.cycles, self.accruing[-1])

    def signed_years(self, start: Ints, end: Ints) -> Floats:
        years = self.years(np.minimum(start, end), np.maximum(start, end))
        return np.asarray(np.sign(end - start) * years)
