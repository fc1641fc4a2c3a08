"""Valuations that make the slips which a model of another pricer sets in private columns."""

from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import accumulate
from math import floor

from aswproof.market.bond import Bond
from aswproof.market.dates import add_months
from aswproof.market.daycounts import DayCount
from aswproof.market.variants import AccruedSlip, FlowSlip, ZCurve, ZOrigin

from ..lazy import lazy
from .intervals import Interval, Real
from .schedules import CouponSchedule
from .valuation import Valuation
from .zspread import ShiftedCurve


def has_usual_z(bond: Bond) -> bool:
    return (bond.z_origin, bond.z_times, bond.z_curve) == (ZOrigin.SETTLEMENT, None, ZCurve.DATES)


def _nearest(number: Fraction) -> int:
    return floor(number + Fraction(1, 2))


class SlippedSchedule(CouponSchedule):
    def __init__(self, bond: Bond) -> None:
        super().__init__(bond)
        self.miscount_flows()

    def miscount_flows(self) -> None:
        """A coupon that is lost keeps its place, with nothing to pay."""
        match self.bond.flow_slip:
            case FlowSlip.NEXT_COUPON_LOST:
                self._pay_times(0, 0)
            case FlowSlip.LAST_COUPON_LOST:
                self._pay_times(-1, 0)
            case FlowSlip.LAST_COUPON_TWICE:
                self._pay_times(-1, 2)
            case FlowSlip.YEARS_COUPON:
                for place in range(len(self.coupons)):
                    self._pay_times(place, self.bond.frequency)
            case FlowSlip.PERIOD_LOST | FlowSlip.PERIODS_ROUNDED if self._loses_a_period():
                self._pay_times(-1, 0)
                self.redeemed_with -= 1
                self.redeemed_on = self.coupons[-2].payment
            case FlowSlip.PRINCIPAL_UNROLLED:
                self.redeemed_on = self.bond.maturity
            case FlowSlip.PRINCIPAL_ROLLED:
                rolled = self.bond.float_calendar.roll(self.bond.maturity, self.bond.float_roll)
                self.redeemed_on = max(rolled, self.bond.settlement)

    def _loses_a_period(self) -> bool:
        bond, count = self.bond, len(self.coupons)
        years = Fraction((bond.maturity - bond.settlement).days, 365)
        counted = _nearest(years * bond.frequency)
        return count > 1 and (bond.flow_slip is FlowSlip.PERIOD_LOST or counted < count)

    def _pay_times(self, place: int, times: int) -> None:
        coupon = self.coupons[place]
        self.coupons[place] = replace(coupon, amount=coupon.amount * times)

    def unrounded_accrued(self) -> Fraction:
        bond, right = self.bond, super().unrounded_accrued()
        start, end = self.coupons[0].start, self.coupons[0].end
        days = Fraction((bond.settlement - start).days)
        match bond.accrued_slip:
            case AccruedSlip.DAY_SHORT:
                return self.accrued_to(bond.settlement - timedelta(1 if days else 0))
            case AccruedSlip.TRADE_DATE_1 | AccruedSlip.TRADE_DATE_2:
                lag = 1 if bond.accrued_slip is AccruedSlip.TRADE_DATE_1 else 2
                traded = bond.settlement_calendar.advance(bond.settlement, -lag)
                return self.accrued_to(max(traded, start))
            case AccruedSlip.THIRTY_OVER_ACTUAL:
                thirty_days = self.years(DayCount.THIRTY_BOND, start, bond.settlement) * 360
                return self._of_a_coupon(thirty_days / (end - start).days)
            case AccruedSlip.OVER_WHOLE_DAYS:
                return self._of_a_coupon(days / (365 // bond.frequency))
            case AccruedSlip.OVER_NEXT_STEP:
                step = add_months(start, 12 // bond.frequency) - start
                return self._of_a_coupon(days / step.days)
            case AccruedSlip.SHARE_TO_4 | AccruedSlip.SHARE_TO_6 if right:
                decimals = 4 if bond.accrued_slip is AccruedSlip.SHARE_TO_4 else 6
                unit = self.rate / bond.frequency * Fraction(1, 10**decimals)
                return unit * _nearest(right / unit)
            case AccruedSlip.EXTRA_DAY:
                return self.accrued_to(bond.settlement + timedelta(1))
            case AccruedSlip.REMAINING:
                return self.accrued_between(bond.settlement, end)
            case AccruedSlip.TIMES_FREQUENCY:
                return right * bond.frequency
            case AccruedSlip.OVER_FREQUENCY:
                return right / bond.frequency
            case AccruedSlip.FROM_ISSUE if bond.issue_date:
                number = self.cycle.floor(bond.issue_date)
                start, end = self.cycle[number], self.cycle[number + 1]
                each_day = self.accrued_between(start, end) / (end - start).days
                return each_day * (bond.settlement - bond.issue_date).days
        return right

    def _of_a_coupon(self, share: Fraction) -> Fraction:
        """Less the whole coupon, if the buyer will not get it."""
        bond = self.bond
        forgone = bond.settlement >= self.ex_dividend_date(self.coupons[0])
        return self.rate / bond.frequency * (share - 1 if forgone else share)


class Slipped(Valuation):
    """With every slip at its default, it is the plain valuation."""

    schedule_kind: type[CouponSchedule] = SlippedSchedule

    @lazy
    def _price_error(self) -> Fraction:
        """What their dirty price has too much, for the same clean price."""
        bond = self.bond
        stated = bond.price_error or Fraction()
        if not (bond.accrued_error or bond.due_error):
            return stated
        return stated + bond.accrued_error * self.accrued + bond.due_error * self.coupon_due

    def price_from_quote(self) -> Real:
        price = super().price_from_quote()
        by_price = self.bond.quoted_as in ("clean_price", "dirty_price")
        return price + self._price_error if by_price and self._price_error else price

    @property
    def _dirty_less_clean(self) -> Fraction:
        """From a dirty price that is quoted, the error goes into that and stays in the clean."""
        if self.bond.quoted_as == "dirty_price":
            return self.accrued
        return self.accrued + self._price_error

    def _z_times(self) -> list[Fraction]:
        """To each coupon, and then to the principal."""
        bond, schedule = self.bond, self.schedule
        if bond.z_times:
            clock = schedule.clock(bond.z_times)
            times = list(accumulate(clock.gaps(), initial=clock.until(0, bond.settlement)))
            return [*times, times[schedule.redeemed_with]]
        start = bond.settlement
        if bond.z_origin is ZOrigin.TIMED and self.market.curve:
            start = self.market.curve.date
        days = [*(coupon.payment for coupon in schedule.coupons), schedule.redeemed_on]
        return [schedule.years(self.z_day_count, start, day) for day in days]

    def _z_discount(self, day: date, years: Fraction) -> Interval:
        bond, real, factor = self.bond, self.real, self.discount(day)
        if bond.z_curve is ZCurve.TIMES:
            factor = self.discount_after(years * 365)
        elif bond.z_curve is ZCurve.RATES and day > bond.settlement:
            factor = real.exp(real.log(factor) * real(years * 365 / (day - bond.settlement).days))
        if bond.z_origin is ZOrigin.SETTLEMENT:
            return factor
        return factor * self.curve(bond.settlement)

    @lazy
    def shifted_curve(self) -> ShiftedCurve:
        bond, schedule = self.bond, self.schedule
        if has_usual_z(bond):
            return super().shifted_curve
        owed = schedule.owed_to_buyer(bond.settlement)
        payments = [
            (coupon.payment, coupon.repaid + (coupon.amount if coupon in owed else 0))
            for coupon in schedule.coupons
        ]
        payments.append((schedule.redeemed_on, schedule.principal))
        timed = sorted(zip(self._z_times(), payments, strict=True))
        flows: list[tuple[Fraction, Real, Interval]] = [
            (years, amount, self._z_discount(day, years)) for years, (day, amount) in timed
        ]
        return ShiftedCurve(flows, self.z_periods, self.real)
