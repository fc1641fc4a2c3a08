"""Coupon dates that leave their regular cycle: rolled to business days, or laid out by a slip."""

from dataclasses import dataclass, field
from datetime import date, timedelta
from fractions import Fraction
from math import floor

from aswproof.market.calendars import EVERY_DAY, Calendar, Roll
from aswproof.market.dates import Cycle, add_months, is_month_end
from aswproof.market.variants import CouponDates

_JULIAN_YEAR = Fraction("365.25")


@dataclass(frozen=True)
class MovedCycle(Cycle):
    style: CouponDates
    calendar: Calendar = EVERY_DAY
    roll: Roll = Roll.NONE
    _drifted: list[date] = field(default_factory=list, compare=False)

    def __getitem__(self, index: int) -> date:
        return self.calendar.roll(self._laid_out(index), self.roll)

    def run(self, first: int, last: int) -> list[date]:
        return [self[index] for index in range(first, last + 1)]

    def _laid_out(self, index: int) -> date:
        anchor, months = self.anchor, 12 // self.frequency
        match self.style:
            case style if style.startswith("drifting"):
                return self._steps_back(-index) if index < 0 else add_months(anchor, index * months)
            case CouponDates.DRIFTED | CouponDates.CAPPED_28 | CouponDates.CAPPED_30:
                day = min(anchor.day, self._latest_day())
                return add_months(anchor, index * months, day) if index else anchor
            case CouponDates.DAYS_365_EVEN:
                return anchor - timedelta(floor(Fraction(-index * 365, self.frequency)))
            case CouponDates.OVERFLOWING:
                return add_months(anchor, index * months, 1) + timedelta(anchor.day - 1)
            case CouponDates.DAYS_360:
                return anchor + index * timedelta(360 // self.frequency)
            case CouponDates.DAYS_365:
                return anchor + index * timedelta(365 // self.frequency)
            case CouponDates.DAYS_365_25:
                return anchor - timedelta(floor(-index * _JULIAN_YEAR / self.frequency))
        return super().__getitem__(index)

    def _steps_back(self, steps: int) -> date:
        dates = self._drifted
        while len(dates) < steps:
            dates.append(self._before(dates[-1] if dates else self.anchor))
        return dates[steps - 1]

    def _before(self, later: date) -> date:
        months = -12 // self.frequency
        earlier = add_months(later, months)
        days_lacking = later.day - earlier.day
        match self.style:
            case CouponDates.DRIFTING_TO_28 if days_lacking:
                return earlier.replace(day=28)
            case CouponDates.DRIFTING_TO_30 if is_month_end(later):
                return add_months(later, months, 30)
            case CouponDates.DRIFTING_TO_END if is_month_end(later):
                return add_months(later, months, 31)
            case CouponDates.DRIFTING_OVER:
                return earlier + timedelta(days_lacking)
        return earlier

    def _latest_day(self) -> int:
        if self.style is CouponDates.DRIFTED:
            two_years = range(0, 24, 12 // self.frequency)
            return min(add_months(self.anchor, -months, 31).day for months in two_years)
        return 28 if self.style is CouponDates.CAPPED_28 else 30

    def floor(self, day: date) -> int:
        index = super().floor(day)
        while self[index] > day:
            index -= 1
        while self[index + 1] <= day:
            index += 1
        return index
