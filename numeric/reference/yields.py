"""Price from yield and yield from price, under each convention."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from aswproof.market.conventions import YieldConvention

from .estimates import discount_rate
from .intervals import Arithmetic, Interval, Real, Undefined
from .schedules import CouponSchedule

_SIMPLE_AT_THE_END = (YieldConvention.STREET, YieldConvention.JSE)


@dataclass(frozen=True)
class Yield:
    rate: Real
    log_growth: Interval | None  # ln(1 + rate / compounding), where interest is compounded


class YieldPricer:
    """Values the flows that the buyer at settlement receives."""

    def __init__(self, schedule: CouponSchedule, real: Arithmetic) -> None:
        bond = schedule.bond
        self.schedule, self.real, self.convention = schedule, real, bond.yield_convention
        self.compounding = 1 if self.convention is YieldConvention.ANNUAL else bond.frequency
        owed = schedule.owed_to_buyer(bond.settlement)
        forgone = len(schedule.coupons) - len(owed)
        self.amounts = [Fraction()] * forgone + [coupon.amount for coupon in owed]
        self.amounts[-1] += bond.redemption
        self._enclosed = [real(amount) for amount in self.amounts]
        numbering: dict[tuple[int, int], int] = {}
        self._length_of = [
            numbering.setdefault(c.yield_years.as_integer_ratio(), len(numbering))
            for c in schedule.coupons
        ]
        self._lengths = [Fraction(*ratio) for ratio in numbering]

    def from_rate(self, rate: Real) -> Yield:
        growth = 1 + rate / self.compounding
        if self._simple_years(0, self.schedule.bond.settlement) is not None:
            return Yield(rate, None)
        if not self.real(growth).a > 0:
            raise Undefined("no price has so negative a yield")
        return Yield(rate, self.real.log(self.real(growth)))

    def from_log_growth(self, log_growth: Interval) -> Yield:
        return Yield((self.real.exp(log_growth) - 1) * self.compounding, log_growth)

    def solve(self, dirty_price: Real) -> Yield:
        real, settlement = self.real, self.schedule.bond.settlement
        first = self.schedule.yield_years_left(self.schedule.coupons[0], settlement)
        simple = self._simple_years(0, settlement)
        if simple == 0 or (first == 0 and len(self.amounts) == 1):
            raise Undefined("the day count leaves no time to maturity")
        if first == 0 and not (real(dirty_price) - self._enclosed[0]).a > 0:
            raise Undefined("the price does not exceed the coupon that is due at once")
        price = real(dirty_price)
        if simple is not None:
            return Yield((self._enclosed[0] / price - 1) / real(simple), None)

        def excess(log_growth: Interval) -> Interval:
            return real.log(self.prices(self.from_log_growth(log_growth), [settlement])[0] / price)

        gaps, estimate = [self.compounding * years for years in (*self._lengths, first)], None
        if not self.to_coupon(0, settlement)[1]:
            estimate = discount_rate(
                self.amounts, gaps, [len(gaps) - 1, *self._length_of[1:]], dirty_price, real.bits
            )
        # The log of the price falls at the flows' mean time, which is at least the first one's.
        return self.from_log_growth(real.root_near(excess, estimate, gaps[-1]))

    def prices(self, at: Yield, days: list[date]) -> list[Interval]:
        """The dirty price on each of some days in order, after any coupon due that day."""
        coupons, real = self.schedule.coupons, self.real
        values = self._enclosed[-1:]
        if len(coupons) > 1:
            factors = [self._compounded(at, length) for length in self._lengths]
            for k in range(len(coupons) - 1, 0, -1):
                values.append(self._enclosed[k - 1] + values[-1] * factors[self._length_of[k]])
        values.reverse()
        prices, k = [], 0
        for day in days:
            while coupons[k].end <= day:
                k += 1
            years, simple = self.to_coupon(k, day)
            price = values[k] * self._compounded(at, years)
            prices.append(price / (1 + real(at.rate) * real(simple)) if simple else price)
        return prices

    def to_coupon(self, period: int, day: date) -> tuple[Fraction, Fraction]:
        """The years from a day to the end of its period: at compound interest, and at simple."""
        if (simple := self._simple_years(period, day)) is not None:
            return Fraction(), simple
        years = self.schedule.yield_years_left(self.schedule.coupons[period], day)
        auction = self.convention is YieldConvention.TREASURY_AUCTION
        simple = years % Fraction(1, self.compounding) if auction else Fraction()
        return years - simple, simple

    def discount_factors(self, at: Yield) -> list[Interval]:
        """From settlement to each coupon."""
        later = [self.real.one]
        for coupon in self.schedule.coupons[1:]:
            later.append(later[-1] * self._compounded(at, coupon.yield_years))
        value = sum(amount * factor for amount, factor in zip(self._enclosed, later, strict=True))
        first = self.prices(at, [self.schedule.bond.settlement])[0] / value
        return [first * factor for factor in later]

    def _compounded(self, at: Yield, years: Fraction) -> Interval:
        if years == 0:
            return self.real.one
        return self.real.exp(at.log_growth * self.real(-self.compounding * years))

    def _simple_years(self, period: int, day: date) -> Fraction | None:
        """The time to maturity, if the convention discounts all of it at simple interest."""
        coupon = self.schedule.coupons[period]
        if period < len(self.amounts) - 1:
            return None
        if self.convention is YieldConvention.JSE:
            return Fraction((coupon.end - day).days, 365)
        years = self.schedule.yield_years_left(coupon, day)
        auction = self.convention is YieldConvention.TREASURY_AUCTION
        if self.convention in _SIMPLE_AT_THE_END or (auction and years * self.compounding <= 1):
            return years
        return None
