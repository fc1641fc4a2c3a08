"""Price from yield and yield from price, under each convention."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from itertools import accumulate

from aswproof.market.bond import Bond
from aswproof.market.conventions import Compounding, YieldConvention
from aswproof.market.variants import LastPeriod, Timing

from .discounting import discount_rate, in_ticks
from .intervals import Arithmetic, Interval, Real, Undefined
from .schedules import CouponSchedule

_MONEY_MARKET_YEAR = 365


@dataclass(frozen=True)
class Yield:
    rate: Real
    log_growth: Interval | None  # of one compounding period, where interest is compounded


@dataclass(frozen=True)
class Wait:
    """The years until a flow, split by how they are discounted."""

    compound: Fraction
    simple: Fraction
    reinvested: Fraction = Fraction()  # the last of the simple years, in which it earns the yield

    @property
    def years(self) -> Fraction:
        return self.compound + self.simple - self.reinvested


def compounding_periods(bond: Bond) -> int:
    """In a year. A continuous yield counts its time in years."""
    if bond.yield_compounding is not None:
        return bond.yield_compounding.per_year or 1
    return 1 if bond.yield_convention.annual else bond.frequency


class YieldPricer:
    """Values the flows that the buyer at settlement receives.

    Given a `timing`, it counts times that way with no simple interest, as `duration_times` asks.
    """

    def __init__(
        self, schedule: CouponSchedule, real: Arithmetic, timing: Timing | None = None
    ) -> None:
        bond, convention = schedule.bond, schedule.bond.yield_convention
        self.schedule, self.real, self.settlement = schedule, real, bond.settlement
        self.clock = schedule.clock(timing or bond.yield_times)
        self.continuous = bond.yield_compounding is Compounding.CONTINUOUS
        self.compounding = compounding_periods(bond)
        self._ending, self._auction = LastPeriod.COMPOUND, False
        if timing is None:
            self._ending = bond.yield_last_period or convention.last_period
            self._auction = convention is YieldConvention.TREASURY_AUCTION and not self.continuous
        self.money_market = self._is_money_market()
        self.amounts = schedule.amounts()
        self._enclosed = real.each(self.amounts)
        self._gaps = self.clock.gaps()
        self._first = self._wait(0, bond.settlement)
        self._all_simple = self.money_market or not (self._first.compound or any(self._gaps))

    def _is_money_market(self) -> bool:
        schedule = self.schedule
        if self._ending is LastPeriod.MONEY_MARKET_LAST:
            return len(schedule.owed_to_buyer(self.settlement)) <= 1
        in_last_year = (schedule.maturity - self.settlement).days <= _MONEY_MARKET_YEAR
        return self._ending is LastPeriod.MONEY_MARKET and in_last_year

    def waits(self) -> list[Wait]:
        """From settlement to each flow."""
        if self.money_market:
            return [self._wait(place, self.settlement) for place in range(len(self.amounts))]
        times = accumulate(self._gaps, initial=self._first.compound)
        return [Wait(years, self._first.simple) for years in times]

    def _wait(self, place: int, day: date) -> Wait:
        """From a day in a coupon's period to that coupon."""
        coupons, none = self.schedule.coupons, Fraction()
        if self.money_market:
            end = coupons[-1].payment
            lent, relent = (end - day).days, (end - coupons[place].payment).days
            return Wait(none, Fraction(lent, 365), Fraction(relent, 365))
        final = place == len(coupons) - 1
        if final and self._ending is LastPeriod.SIMPLE_365:
            return Wait(none, Fraction(max((self.clock.final_day - day).days, 0), 365))
        years, period = self.clock.until(place, day), Fraction(1, self.compounding)
        if final and (self._ending is LastPeriod.SIMPLE or (self._auction and years <= period)):
            return Wait(none, years)
        fraction = years % period if self._auction else none
        return Wait(years - fraction, fraction)

    def from_rate(self, rate: Real) -> Yield:
        if self._all_simple:
            return Yield(rate, None)
        if self.continuous:
            return Yield(rate, self.real(rate))
        growth = self.real(1 + rate / self.compounding)
        if not growth.lower > 0:
            raise Undefined("no price has so negative a yield")
        return Yield(rate, self.real.log(growth))

    def from_log_growth(self, log_growth: Interval) -> Yield:
        if self.continuous:
            return Yield(log_growth, log_growth)
        return Yield((self.real.exp(log_growth) - 1) * self.compounding, log_growth)

    def solve(self, dirty_price: Real) -> Yield:
        real, price, first = self.real, self.real(dirty_price), self._first
        if self._all_simple:
            return Yield(self._simple_yield(price), None)
        if not self._gaps and first.years <= 0:
            raise Undefined("the day count leaves no time to maturity")
        if first.years == 0 and not (price - self._enclosed[0]).lower > 0:
            raise Undefined("the price does not exceed the coupon that is due at once")

        def excess(log_growth: Interval) -> Interval:
            return real.log(self.price(self.from_log_growth(log_growth)) / price)

        found = None
        if not first.simple:
            gaps, in_a_year = in_ticks([first.compound, *self._gaps])
            ticks = list(accumulate(gap * self.compounding for gap in gaps))
            found = discount_rate(self._enclosed, ticks, in_a_year, price, real)
        return self.from_log_growth(found or real.root(excess))

    def _simple_yield(self, price: Interval) -> Interval:
        """The price, lent until the end, comes to what the flows do when they are lent likewise."""
        if self._first.simple <= 0:
            raise Undefined("the day count leaves no time to maturity")
        flows = zip(self.amounts, self.waits(), strict=True)
        earning = sum(amount * wait.reinvested for amount, wait in flows)
        gain = self.real(sum(self.amounts)) - price
        return gain / (price * self.real(self._first.simple) - self.real(earning))

    def price(self, at: Yield) -> Interval:
        """The dirty price at settlement."""
        to_the_first = Wait(self._first.compound, self._first.simple)
        return self._values(at)[0] * self._factor(at, to_the_first)

    def prices(self, at: Yield, days: list[date]) -> list[Interval]:
        """The dirty price on each of some days in order, after any coupon due that day.

        A bond at simple interest on settlement stays so, and no other turns money-market.
        """
        coupons, values, prices, place = self.schedule.coupons, self._values(at), [], 0
        for day in days:
            while coupons[place].end <= day:
                place += 1
            wait = self._wait(place, day)
            if self._all_simple:
                wait = Wait(Fraction(), wait.compound + wait.simple)
            prices.append(values[place] * self._factor(at, wait))
        return prices

    def _values(self, at: Yield) -> list[Interval]:
        """Of each flow with all later ones: on its own day, or at the end if it is reinvested."""
        amounts = self._enclosed
        if self.money_market:
            amounts = [
                amount * self._simple_growth(at, wait.reinvested)
                for amount, wait in zip(amounts, self.waits(), strict=True)
            ]
        factors: dict[tuple[int, int], Interval] = {}  # a ratio is far quicker to hash
        values = amounts[-1:]
        for amount, gap in zip(amounts[-2::-1], self._gaps[::-1], strict=True):
            if (ratio := gap.as_integer_ratio()) not in factors:
                factors[ratio] = self._compounded(at, gap)
            values.append(amount + values[-1] * factors[ratio])
        return values[::-1]

    def discount_factors(self, at: Yield) -> list[Interval]:
        """From settlement to each coupon."""
        return [self._factor(at, wait) for wait in self.waits()]

    def _factor(self, at: Yield, wait: Wait) -> Interval:
        factor = self._compounded(at, wait.compound)
        if not wait.simple:
            return factor
        earned = self._simple_growth(at, wait.reinvested)
        return factor * earned / self._simple_growth(at, wait.simple)

    def _simple_growth(self, at: Yield, years: Fraction) -> Interval:
        return 1 + self.real(at.rate) * self.real(years)

    def _compounded(self, at: Yield, years: Fraction) -> Interval:
        if years == 0 or at.log_growth is None:
            return self.real.one
        return self.real.exp(at.log_growth * self.real(-self.compounding * years))
