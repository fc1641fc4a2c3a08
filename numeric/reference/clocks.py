"""The time to each of a bond's flows, as a yield or a duration counts it."""

from datetime import date
from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING

from aswproof.market.conventions import YieldConvention
from aswproof.market.daycounts import DayCount
from aswproof.market.variants import Timing, YieldDates

from .intervals import Undefined

if TYPE_CHECKING:
    from .schedules import Coupon, CouponSchedule

_NO_TIME = Fraction()
_FROM_THE_DAY = (Timing.DIRECT, Timing.CURRENT_PERIOD)


class Clock:
    def __init__(self, schedule: "CouponSchedule", timing: Timing) -> None:
        bond = self.bond = schedule.bond
        self.schedule, self.timing, self.period = schedule, timing, Fraction(1, bond.frequency)
        # Level coupons on an actual day count are a period apart, however many days that is.
        level = bond.level_coupons and not bond.day_count.counts_thirty and timing is Timing.PERIODS
        in_periods = level or bond.yield_convention is YieldConvention.JSE
        usual = DayCount.ACT_ACT_ICMA if in_periods else bond.day_count
        self.day_count = bond.yield_day_count or usual
        level = schedule.level and bond.yield_day_count is None
        self._level = level or self.day_count is DayCount.ACT_ACT_ICMA
        self._as_accrued = self.day_count is bond.day_count and bond.yield_day_count is None
        self.to_payments = bond.yield_dates is YieldDates.PAID or (
            bond.yield_dates is None and bond.yield_convention is YieldConvention.BTP
        )

    def day_of(self, coupon: "Coupon") -> date:
        """The day to which its time runs."""
        return coupon.payment if self.to_payments else coupon.end

    @property
    def final_day(self) -> date:
        return self.day_of(self.schedule.coupons[-1])

    def gaps(self) -> list[Fraction]:
        """The years from each flow to the next."""
        coupons = self.schedule.coupons
        if self.timing in _FROM_THE_DAY:
            times = [self._to_flow(self.bond.settlement, c) for c in coupons]
            return [later - earlier for earlier, later in pairwise(times)]
        if self.timing is Timing.PERIODS and not self.to_payments:
            return [self._length(coupon) for coupon in coupons[1:]]
        gaps = []
        for before, coupon in pairwise(coupons):
            years = self._length(coupon) if self.timing is Timing.PERIODS else self.period
            if self.to_payments:
                years += self._delay(coupon) - self._delay(before)
            gaps.append(years)
        return gaps

    def until(self, place: int, day: date) -> Fraction:
        """The years to a coupon from a day in its period. Only from-maturity can be negative."""
        coupon = self.schedule.coupons[place]
        if self.timing in _FROM_THE_DAY:
            return max(self._to_flow(day, coupon), _NO_TIME)
        years = self._until_end(place, day)
        if not self.to_payments:
            return years
        # A payment that is rolled back does not take the time below zero, nor further below.
        return max(years + self._delay(coupon), min(years, _NO_TIME))

    def _to_flow(self, day: date, coupon: "Coupon") -> Fraction:
        if self.timing is Timing.DIRECT:
            return self._years(day, self.day_of(coupon))
        cycle = self.schedule.cycle
        number = cycle.floor(self.bond.settlement)
        each_day = self.period / (cycle[number + 1] - cycle[number]).days
        return each_day * (self.day_of(coupon) - day).days

    def _until_end(self, place: int, day: date) -> Fraction:
        coupon, timing = self.schedule.coupons[place], self.timing
        if timing is Timing.SPREADSHEET:
            timing = Timing.WHOLE_REST if self.day_count.counts_thirty else Timing.WHOLE_DIRECT
        match timing:
            case Timing.PERIODS:
                return max(self._length(coupon) - self._years(coupon.start, day), _NO_TIME)
            case Timing.WHOLE_REST:
                return max(self.period - self._years(coupon.start, day), _NO_TIME)
            case Timing.WHOLE_DIRECT:
                return self._years(day, coupon.end)
            case Timing.WHOLE_SHARE:
                return self.period * self._share(coupon, day, coupon.end)
            case Timing.WHOLE_SHARE_LEFT:
                return max(self.period * (1 - self._share(coupon, coupon.start, day)), _NO_TIME)
            case Timing.FROM_MATURITY:
                later_periods = len(self.schedule.coupons[place + 1 :])
                yearfrac, maturity = self.day_count.in_a_spreadsheet, self.schedule.maturity
                return self.schedule.years(yearfrac, day, maturity) - later_periods * self.period
            case Timing.WHOLE_ELAPSED:
                return self._years(coupon.start, day)
            case Timing.WHOLE_LATE:
                return self._years(day, coupon.end) + self.period
            case Timing.WHOLE_EARLY:
                return _NO_TIME
        return self.period

    def _share(self, coupon: "Coupon", start: date, end: date) -> Fraction:
        whole = self._years(coupon.start, coupon.end)
        if not whole:
            raise Undefined("the day count gives a coupon period no length")
        return self._years(start, end) / whole

    def _length(self, coupon: "Coupon") -> Fraction:
        if coupon.regular and self._as_accrued:
            return coupon.accrual
        whole = self._level if coupon.regular else self.bond.odd_coupons == "whole-period"
        return self.period if whole else self._years(coupon.start, coupon.end)

    def _delay(self, coupon: "Coupon") -> Fraction:
        return self._years(coupon.end, coupon.payment)

    def _years(self, start: date, end: date) -> Fraction:
        return self.schedule.years(self.day_count, start, end)
