"""A pricer that knows only the years to maturity."""

from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

from aswproof.market.bond import Bond
from aswproof.market.conventions import ExDividend
from aswproof.market.daycounts import DayCount
from aswproof.market.variants import Timing, Undated, UndatedAccrued

from ..lazy import lazy
from .clocks import Clock
from .intervals import Interval, Real, Undefined
from .schedules import Coupon, CouponSchedule
from .slips import Slipped, SlippedSchedule
from .valuation import PAR
from .zspread import ShiftedCurve

_HALF = Fraction(1, 2)
# Their last period counts as whole, although it ends at maturity.
_WHOLE_TO_MATURITY = (Undated.END_STUB_FULL, Undated.NEAREST_TO_MATURITY, Undated.DOWN_TO_MATURITY)


def payment_times(layout: Undated, life: Fraction, frequency: int) -> list[Fraction]:
    """In years from today."""
    period = Fraction(1, frequency)
    if layout in (Undated.FRONT_STUB, Undated.FRONT_STUB_SHORT):
        times = [life]
        while times[-1] > period:
            times.append(times[-1] - period)
        return times[::-1]
    if layout in (Undated.END_STUB, Undated.END_STUB_FULL):
        times = [period]
        while times[-1] < life:
            times.append(times[-1] + period)
        return [*times[:-1], life]
    periods = life / period
    counts = {
        Undated.NEAREST: floor(periods + _HALF),
        Undated.DOWN: floor(periods),
        Undated.UP: ceil(periods),
        Undated.NEAREST_TO_MATURITY: floor(periods + _HALF),
        Undated.DOWN_TO_MATURITY: floor(periods),
    }
    times = [number * period for number in range(1, max(counts[layout], 1) + 1)]
    return [*times[:-1], life] if layout in _WHOLE_TO_MATURITY else times


def _gaps(times: list[Fraction]) -> list[Fraction]:
    return [later - earlier for earlier, later in pairwise([Fraction(), *times])]


class UndatedSchedule(SlippedSchedule):
    """The life is on `yield_day_count`, or else ACT/365F. Each coupon bears the nearest date."""

    def __init__(self, bond: Bond) -> None:
        super().__init__(bond)
        basis = bond.yield_day_count or DayCount.ACT_365F
        self.life = self.years(basis, bond.settlement, bond.maturity)
        if not self.life:
            raise Undefined("the day count leaves no time to maturity")
        self.times = payment_times(bond.undated, self.life, bond.frequency)
        self.coupons, self.past, start = [], [], bond.settlement
        pro_rata = bond.undated in (Undated.END_STUB, Undated.FRONT_STUB_SHORT)
        for time, gap in zip(self.times, _gaps(self.times), strict=True):
            accrual = gap if pro_rata else Fraction(1, bond.frequency)
            end = bond.settlement + timedelta(floor(self.days_in(time) + _HALF))
            self.coupons.append(
                Coupon(start, end, end, True, accrual, bond.coupon * accrual, bond.coupon)
            )
            start = end
        self.redeemed_with = len(self.coupons) - 1
        self.miscount_flows()

    def days_in(self, years: Fraction) -> Fraction:
        return years / self.life * (self.bond.maturity - self.bond.settlement).days

    def clock(self, timing: Timing) -> Clock:
        return _UndatedClock(self, timing)

    def owed_to_buyer(self, delivery: date) -> list[Coupon]:
        return self.coupons

    def unrounded_accrued(self) -> Fraction:
        bond = self.bond
        if bond.undated_accrued is UndatedAccrued.DATED:
            return SlippedSchedule(bond.replace(ex_dividend=ExDividend())).unrounded_accrued()
        if bond.undated is Undated.FRONT_STUB or bond.undated_accrued is UndatedAccrued.FROM_YEARS:
            return bond.coupon * (-self.life % Fraction(1, bond.frequency))
        return Fraction()


class _UndatedClock(Clock):
    """Of the timings, only whole changes anything."""

    schedule: UndatedSchedule

    def _each(self) -> list[Fraction]:
        times = self.schedule.times
        return [self.period] * len(times) if self.timing is Timing.WHOLE else _gaps(times)

    @property
    def final_day(self) -> date:
        return self.schedule.maturity

    def gaps(self) -> list[Fraction]:
        return self._each()[1:]

    def until(self, place: int, day: date) -> Fraction:
        return self._each()[0]


class UndatedValuation(Slipped):
    schedule_kind: type[CouponSchedule] = UndatedSchedule
    schedule: UndatedSchedule

    def _discount_in(self, years: Fraction) -> Interval:
        return self.discount_after(self.schedule.days_in(years))

    @property
    def payment_discounts(self) -> list[Interval]:
        return [factor for _, _, factor in self._flows]

    @property
    def final_discount(self) -> Interval:
        times = payment_times(self.bond.undated, self.schedule.life, self.bond.float_frequency)
        return self._discount_in(times[-1])

    @lazy
    def _flows(self) -> list[tuple[Fraction, Fraction, Interval]]:
        return [
            (years, amount, self._discount_in(years))
            for years, amount in zip(self.schedule.times, self.schedule.amounts(), strict=True)
        ]

    @property
    def next_coupon_discount(self) -> Interval:
        return self._discount_in(self.schedule.times[0])

    @lazy
    def curve_price(self) -> Interval:
        return sum(self.real(amount) * factor for _, amount, factor in self._flows)

    @lazy
    def annuity(self) -> Interval:
        layout, frequency = self.bond.undated, self.bond.float_frequency
        times, annuity = payment_times(layout, self.schedule.life, frequency), self.real.zero
        for years, gap in zip(times, _gaps(times), strict=True):
            accrual = Fraction(1, frequency) if layout in _WHOLE_TO_MATURITY else gap
            annuity += self.real(accrual) * self._discount_in(years)
        return annuity

    @lazy
    def floater_premium(self) -> Interval:
        return self.real.zero

    def _swap_values(self, measure: str, price: Real) -> tuple[Interval, Interval]:
        """With no dates there is no index to project, so the note is worth its notional now."""
        if measure not in ("par_asw_bp", "mva_asw_bp"):
            raise Undefined("that swap needs dates")
        real = self.real
        notional = real(PAR if measure == "par_asw_bp" else price)
        flows = [(real(price), real.one)]
        flows += [(-real(amount), factor) for _, amount, factor in self._flows]
        if self.bond.discounting_difference:
            accrued = real(self.accrued)
            flows += [(-accrued, real.one), (accrued, self.next_coupon_discount)]
        return sum(amount * factor for amount, factor in flows), notional * self.annuity

    @lazy
    def shifted_curve(self) -> ShiftedCurve:
        return ShiftedCurve(list(self._flows), self.z_periods, self.real)
