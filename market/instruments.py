"""The dated periods of the deposits, FRAs and swaps behind par rates."""

from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise

from .calendars import EVERY_DAY, Calendar, Roll
from .conventions import Index
from .curves import ParQuote
from .dates import MONTH_END, Cycle, Tenor, add_months
from .daycounts import DayCount, year_fraction

_FOUR_WEEKS = 28
_UNDER_A_YEAR = 350  # days; a rolled one-year tenor is never so short
_LONGEST_ROLL_BACK = timedelta(7)  # from an anniversary to the maturity that stands for it


@dataclass(frozen=True)
class SwapTerms:
    """With no index named, swaps are annual 30/360 from the curve's date, and not rolled."""

    fixed_frequency: int = 1
    fixed_day_count: DayCount = DayCount.THIRTY_BOND
    float_frequency: int = 1
    money_day_count: DayCount = DayCount.ACT_360
    calendar: Calendar = EVERY_DAY
    payment_calendar: Calendar = EVERY_DAY
    spot_lag: int = 0
    payment_lag: int = 0
    deposits_under_a_year: bool = False
    end_of_month: bool | None = None  # by default, wherever there is a calendar
    week_roll: Roll | None = None  # of tenors in days or weeks; by default their length decides

    @staticmethod
    def of(index: Index) -> "SwapTerms":
        return SwapTerms(
            fixed_day_count=index.fixed_day_count or index.day_count,
            float_frequency=index.float_frequency,
            money_day_count=index.day_count,
            calendar=index.calendar,
            payment_calendar=index.payment_calendar,
            spot_lag=index.spot_lag,
            payment_lag=index.payment_lag,
            deposits_under_a_year=not index.overnight,
        )

    def spot(self, today: date) -> date:
        """The lag counts business days after today, whether or not today is one."""
        return self.calendar.roll(self.calendar.advance(today, self.spot_lag), Roll.FOLLOWING)

    def forward_start(self, today: date, wait: Tenor, fra: bool) -> date:
        """Some months after spot. As in QuantLib, only a FRA's start keeps to month ends."""
        spot = self.spot(today)
        month_end = fra and self.keeps_month_ends(spot)
        day = add_months(spot, wait.months, MONTH_END if month_end else None)
        return self.calendar.roll(day, Roll.MODIFIED_FOLLOWING)

    def par_quote(
        self,
        today: date,
        term: Tenor | date,
        rate: Fraction,
        deposit: bool | None,
        start: date | None = None,
    ) -> ParQuote:
        """The instrument for a tenor or an end date, from spot unless `start` is given.

        `deposit` is None if the file does not say. A FRA is a deposit with a later start: settling
        it early, discounted at its own fixing, leaves its fair rate the same.
        """
        start, maturity = self._unrolled_span(today, term, start)
        by_months = isinstance(term, Tenor) and term.months > 0
        if isinstance(term, Tenor) and term.business_days:
            deposit = True
        month_end = by_months and self.keeps_month_ends(start)
        if month_end:
            maturity = add_months(maturity, 0, MONTH_END)
        rule = Roll.FOLLOWING if (maturity - start).days < _FOUR_WEEKS else Roll.MODIFIED_FOLLOWING
        if self.week_roll and isinstance(term, Tenor) and not by_months:
            rule = self.week_roll
        end = self.calendar.roll(maturity, rule)
        if end <= start:
            raise ValueError(f"ends on {end}, not after its start on {start}; remove the row")
        is_short = (end - start).days < _UNDER_A_YEAR
        if deposit or (deposit is None and self.deposits_under_a_year and is_short):
            return self.one_period(start, end, rate)

        def periods(frequency: int) -> list[tuple[date, date, date]]:
            cycle = self._cycle(start, maturity, frequency, month_end)
            rolled = [self.calendar.roll(day, rule) for day in cycle.between(start, maturity)]
            dates = [start, *(day for day in rolled if start < day < end), end]
            pay = self.payment_calendar.advance
            return [(a, b, pay(b, self.payment_lag)) for a, b in pairwise(dates)]

        cycle = self._cycle(start, maturity, self.fixed_frequency, month_end)
        fixed = tuple(
            (payment, year_fraction(self.fixed_day_count, a, b, cycle, end))
            for a, b, payment in periods(self.fixed_frequency)
        )
        return ParQuote(fixed[-1][0], rate, fixed, tuple(periods(self.float_frequency)))

    def one_period(self, start: date, end: date, rate: Fraction) -> ParQuote:
        """Simple interest, paid at the end."""
        accrual = year_fraction(self.money_day_count, start, end)
        return ParQuote(end, rate, ((end, accrual),), ((start, end, end),))

    def keeps_month_ends(self, start: date) -> bool:
        """Whether the rule is in force, and no business day follows `start` in its month."""
        in_force = self.calendar != EVERY_DAY if self.end_of_month is None else self.end_of_month
        return in_force and self.calendar.advance(start, 1).month != start.month

    def _unrolled_span(
        self, today: date, term: Tenor | date, start: date | None
    ) -> tuple[date, date]:
        if isinstance(term, Tenor) and term.business_days:
            # Overnight and tomorrow-next each last one business day and need not wait for spot.
            start = start or self.calendar.advance(today, term.business_days - 1)
            return start, self.calendar.advance(start, 1)
        start = start or self.spot(today)
        if isinstance(term, Tenor):
            return start, add_months(start, term.months) + timedelta(term.days)
        return start, term

    def _cycle(self, start: date, maturity: date, frequency: int, month_end: bool) -> Cycle:
        """Dates run back from maturity, unless that is a rolled anniversary of the start."""
        forward = Cycle(start, frequency, False)
        anniversary = forward[forward.floor(maturity + _LONGEST_ROLL_BACK)]
        rolled = self.calendar.roll(anniversary, Roll.MODIFIED_FOLLOWING)
        if not month_end and maturity in (anniversary, rolled):
            return forward
        return Cycle(maturity, frequency, month_end)
