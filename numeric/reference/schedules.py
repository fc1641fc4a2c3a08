"""The dated periods of one bond and of its floating leg, with exact year fractions."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise, repeat
from math import floor

from aswproof.market.bond import Bond
from aswproof.market.dated_amounts import FACE
from aswproof.market.dates import Cycle
from aswproof.market.daycounts import DayCount, year_fraction, year_fractions
from aswproof.market.variants import (
    AccrualDates,
    AccruedFormula,
    CouponDates,
    FloatAccrual,
    FloatSchedule,
    Timing,
)

from .clocks import Clock
from .intervals import Undefined
from .moved_dates import MovedCycle
from .steps import Steps


@dataclass(slots=True)
class Coupon:
    start: date
    end: date
    payment: date
    regular: bool  # it runs from one date of the cycle to the next
    accrual: Fraction
    amount: Fraction
    rate: Fraction
    outstanding: Fraction = Fraction(1)  # the face that earns it, for 1 in the current period
    repaid: Fraction = Fraction()  # the instalment that is paid with it


@dataclass(slots=True)
class FloatingPeriod:
    unadjusted_start: date
    start: date
    end: date
    payment: date
    accrual: Fraction
    accruing: tuple[date, date]  # what the accrual is counted between
    index_span: tuple[date, date]  # what the index is projected over


def regular_cycle(bond: Bond) -> Cycle:
    """Through the last regular coupon, or through the first coupon if that misses it."""
    anchor = bond.cycle_anchor or bond.last_coupon_date or bond.maturity
    cycle = Cycle(anchor, bond.frequency, bond.end_of_month)
    if bond.first_coupon_date and bond.first_coupon_date not in cycle:
        return Cycle(bond.first_coupon_date, bond.frequency, bond.end_of_month)
    return cycle


class CouponSchedule:
    """The coupon periods that end after settlement. `past` has the one before, if there is one."""

    def __init__(self, bond: Bond) -> None:
        self.bond = bond
        self._regular = self._unrolled = self.cycle = regular_cycle(bond)
        self.issue, self.maturity = bond.issue_date, bond.maturity
        if (
            bond.coupon_dates is not CouponDates.REGULAR
            or bond.accrual_dates is AccrualDates.ROLLED
        ):
            self._move_dates()
        if self.maturity <= bond.settlement:
            raise Undefined("maturity rolls back to a day that is not after settlement")
        self._steps, self._current_face = Steps(bond), Fraction(FACE)
        periods = self._periods()
        self.coupons = [coupon for coupon in periods if coupon.end > bond.settlement]
        self.past = [coupon for coupon in periods if coupon.end <= bond.settlement]
        # The place in `coupons` of the one that is paid with the principal, and the day.
        self.redeemed_with, self.redeemed_on = len(self.coupons) - 1, self.coupons[-1].payment

    def _move_dates(self) -> None:
        bond = self.bond
        moved = MovedCycle(
            self._regular.anchor, bond.frequency, bond.end_of_month, bond.coupon_dates
        )
        self._unrolled = self.cycle = moved
        if bond.accrual_dates is AccrualDates.ROLLED:
            self.cycle = replace(moved, calendar=bond.calendar, roll=bond.roll)
            self.maturity = bond.calendar.roll(bond.maturity, bond.roll)
            if bond.issue_date:
                self.issue = min(bond.calendar.roll(bond.issue_date, bond.roll), bond.settlement)

    def _periods(self) -> list[Coupon]:
        """Period k ends on date k of the cycle, but the final one ends at maturity."""
        bond, cycle = self.bond, self.cycle
        final = self._regular.floor(bond.last_coupon_date or bond.maturity - timedelta(1)) + 1
        while cycle[final - 1] >= self.maturity:
            final -= 1
        first = min(cycle.floor(bond.settlement), final - 1)
        start, stated_start = cycle[first - 1], self._regular[first - 1]
        if bond.issue_date and self.issue:
            opening = self._unrolled.floor(bond.issue_date) + 1
            if bond.first_coupon_date:
                opening = self._regular.floor(bond.first_coupon_date)
            if opening >= first:
                first, start, stated_start = min(opening, final), self.issue, bond.issue_date
        periods = self._coupons(start, cycle.run(first - 1, final))
        if bond.coupon_schedule or bond.redemption_schedule:
            between = (self._regular[number] for number in range(first, final))
            return self._scheduled(periods, [stated_start, *between, bond.maturity])
        return periods

    def _scheduled(self, periods: list[Coupon], stated: list[date]) -> list[Coupon]:
        """Schedules name the `stated` dates of the regular cycle, however accrual may move them."""
        faces = [self._steps.face_after(day) for day in stated]
        self._current_face = faces[sum(period.end <= self.bond.settlement for period in periods)]
        scheduled = []
        for k, period in enumerate(periods):
            rate, share = self._steps.rate_from(stated[k]), faces[k] / self._current_face
            repaid = FACE * (faces[k] - faces[k + 1]) / self._current_face
            amount = rate * period.accrual * share
            scheduled.append(
                replace(period, amount=amount, rate=rate, outstanding=share, repaid=repaid)
            )
        return scheduled

    def outstanding_on(self, day: date) -> Fraction:
        """The face at the end of that day, for 1 at settlement."""
        if not self.bond.redemption_schedule or day <= self.bond.settlement:
            return Fraction(1)
        return self._steps.face_after(day) / self._current_face

    def instalments(self, delivery: date) -> list[tuple[date, Fraction]]:
        """Those of someone who takes delivery on that day. Principal never goes ex-dividend."""
        if not self.bond.redemption_schedule:
            return []
        return [(c.payment, c.repaid) for c in self.coupons if c.repaid and c.end > delivery]

    @property
    def principal(self) -> Fraction:
        """What is paid at maturity for the face that no instalment repays."""
        last = self.coupons[-1]
        if not self.bond.redemption_schedule:
            return self.bond.redemption
        return self.bond.redemption * (last.outstanding - last.repaid / FACE)

    @property
    def rate(self) -> Fraction:
        """The coupon rate of the current period."""
        return self.coupons[0].rate

    @property
    def level(self) -> bool:
        """Whether all regular coupons are alike."""
        return self.bond.level_coupons or self.bond.day_count is DayCount.ACT_ACT_ICMA

    def _coupons(self, start: date, due: list[date]) -> list[Coupon]:
        """From `start` to maturity. `due` are the dates that regular periods would run between."""
        bond, rate, whole = self.bond, self.bond.coupon, Fraction(1, self.bond.frequency)
        ends = [*due[1:-1], self.maturity]
        starts, regular = [start, *ends[:-1]], [True] * len(ends)
        regular[0] &= start == due[0]
        regular[-1] &= self.maturity == due[-1]
        accruals = [whole] * len(ends) if self.level else self.lengths(bond.day_count, starts, ends)
        for k in {0, len(ends) - 1}:
            if not regular[k]:
                exact = bond.odd_coupons == "exact"
                accruals[k] = self.years(bond.day_count, starts[k], ends[k]) if exact else whole
        # Equal accruals are mostly one object, and a fraction is slow to multiply or to hash.
        distinct = {id(accrual): accrual for accrual in accruals}
        amount_of = {key: rate * accrual for key, accrual in distinct.items()}
        amounts = [amount_of[id(accrual)] for accrual in accruals]
        payments = bond.calendar.roll_each(ends, bond.roll, bond.settlement)
        return list(map(Coupon, starts, ends, payments, regular, accruals, amounts, repeat(rate)))

    def lengths(
        self, day_count: DayCount, starts: Iterable[date], ends: Iterable[date]
    ) -> list[Fraction]:
        return year_fractions(day_count, starts, ends, self.cycle, self.maturity)

    def years(self, day_count: DayCount, start: date, end: date) -> Fraction:
        return year_fraction(day_count, start, end, self.cycle, self.maturity)

    def clock(self, timing: Timing) -> Clock:
        return Clock(self, timing)

    def ex_dividend_date(self, coupon: Coupon) -> date:
        rule = self.bond.ex_dividend
        if rule.business:
            return self.bond.calendar.advance(coupon.end, -rule.days)
        return coupon.end - timedelta(rule.days)

    def owed_to_buyer(self, delivery: date) -> list[Coupon]:
        """The coupons of someone who takes delivery on that day."""
        coming = [coupon for coupon in self.coupons if coupon.end > delivery]
        return coming[1:] if coming and delivery >= self.ex_dividend_date(coming[0]) else coming

    def amounts(self) -> list[Fraction]:
        """What the buyer at settlement receives with each coupon, the principal included."""
        owed = self.owed_to_buyer(self.bond.settlement)
        amounts = [Fraction()] * (len(self.coupons) - len(owed)) + [c.amount for c in owed]
        amounts[self.redeemed_with] += self.principal
        if self.bond.redemption_schedule:
            return [amount + c.repaid for amount, c in zip(amounts, self.coupons, strict=True)]
        return amounts

    def accrued_between(self, start: date, end: date) -> Fraction:
        bond = self.bond
        return self.rate * self.years(bond.accrued_day_count or bond.day_count, start, end)

    def accrued_to(self, day: date) -> Fraction:
        """Once the bond is ex-dividend, the seller owes the interest that is still to run."""
        bond, current = self.bond, self.coupons[0]
        formula = bond.accrued_formula if current.regular else AccruedFormula.ELAPSED
        level = self.rate / bond.frequency
        if bond.settlement >= self.ex_dividend_date(current):
            interest = -self.accrued_between(day, current.end)
        elif formula is AccruedFormula.REST:
            interest = level - self.accrued_between(day, current.end)
        else:
            interest = self.accrued_between(current.start, day)
        if formula is AccruedFormula.CAPPED:
            return min(interest, level)
        if formula is AccruedFormula.CANADIAN and interest >= level:
            return level - self.accrued_between(day, current.end)
        if formula is AccruedFormula.SHARE and interest:
            return level * interest / self.accrued_between(current.start, current.end)
        return interest

    def unrounded_accrued(self) -> Fraction:
        return self.accrued_to(self.bond.settlement)

    def accrued(self) -> Fraction:
        exact, decimals = self.unrounded_accrued(), self.bond.accrued_decimals
        if decimals is None:
            return exact
        size = Fraction(floor(abs(exact) * 10**decimals + Fraction(1, 2)), 10**decimals)
        return size if exact >= 0 else -size


class FloatingSchedule:
    """A floating leg from `start` to maturity. By default its dates run back from maturity."""

    def __init__(self, bond: Bond, start: date) -> None:
        self.bond, self.start, self.end = bond, start, bond.maturity
        if bond.float_schedule is FloatSchedule.BACK_FROM_ROLLED:
            self.end = max(bond.calendar.roll(bond.maturity, bond.roll), start)
        anchor = start if bond.float_schedule is FloatSchedule.FORWARD else self.end
        end_of_month = bond.end_of_month and bond.float_schedule is not FloatSchedule.BACK_SAME_DAY
        self.cycle = Cycle(anchor, bond.float_frequency, end_of_month)
        runs_back = bond.float_schedule is not FloatSchedule.FORWARD
        if runs_back and bond.float_dates is not CouponDates.REGULAR:
            self.cycle = MovedCycle(anchor, bond.float_frequency, end_of_month, bond.float_dates)
        self._accrues_rolled = (
            bond.float_accrual_dates is FloatAccrual.ROLLED
            and bond.float_day_count is not DayCount.ACT_ACT_ICMA
        )
        self._termination = self._rolled(self.end) if self._accrues_rolled else self.end

    def _rolled(self, day: date) -> date:
        return max(self.bond.float_calendar.roll(day, self.bond.float_roll), self.start)

    def years(self, start: date, end: date) -> Fraction:
        """On the floating leg's day count, which repo shares."""
        return year_fraction(self.bond.float_day_count, start, end, self.cycle, self._termination)

    def periods(self) -> list[FloatingPeriod]:
        bond, start = self.bond, self.start
        due = [start, *self.cycle.between(start, self.end), self.end]
        rolled = [start, *bond.float_calendar.roll_each(due[1:], bond.float_roll, start)]
        ends = payments = rolled[1:]
        if lag := bond.float_payment_lag:
            payments = [bond.float_payment_calendar.advance(end, lag) for end in ends]
        accruing = rolled if self._accrues_rolled else due
        index = due if bond.float_accrual_dates is FloatAccrual.UNADJUSTED else rolled
        accruals = year_fractions(
            bond.float_day_count, accruing, accruing[1:], self.cycle, self._termination
        )
        spans = pairwise(accruing), pairwise(index)
        return list(map(FloatingPeriod, due, rolled, ends, payments, accruals, *spans))
