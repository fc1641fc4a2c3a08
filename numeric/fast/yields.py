"""Price from yield and yield from price, under each convention."""

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.conventions import YieldConvention

from .roots import discount_rate
from .schedules import Coupons

# The yield as a decimal, and ln(1 + yield / compounding), which survives extreme yields.
Yields = tuple[Floats, Floats]


class YieldPricer:
    """Times are counted in compounding periods."""

    def __init__(self, coupons: Coupons) -> None:
        self.coupons = coupons
        convention = coupons.book.yield_convention
        self.compounding = np.where(convention.among(YieldConvention.ANNUAL), 1, coupons.frequency)
        self._auction = convention.among(YieldConvention.TREASURY_AUCTION)
        self._jse = convention.among(YieldConvention.JSE)
        self._simple_at_the_end = self._jse | convention.among(YieldConvention.STREET)
        first, self.simple = self.to_coupon(np.zeros_like(coupons.last), coupons.settlement)
        self.lengths = coupons.yield_years * self.compounding
        self.times = np.zeros_like(self.lengths)
        np.cumsum(self.lengths[1:], axis=0, out=self.times[1:])
        self.times += first
        self._all_simple = self.times[-1] == 0

    def to_coupon(self, row: Ints, day: Ints) -> tuple[Floats, Floats]:
        """The time from a day to the coupon in a row: at compound interest, and at simple."""
        coupons = self.coupons
        time = coupons.yield_years_left(row, day) * self.compounding
        if not (self._auction | self._simple_at_the_end).any():
            return time, np.zeros_like(time)
        final = row == coupons.last
        time = np.where(final & self._jse, (coupons.maturity - day) / 365 * self.compounding, time)
        simple = np.where(self._auction, np.where(final & (time <= 1), time, time % 1), 0)
        simple = np.where(final & self._simple_at_the_end, time, simple)
        return time - simple, simple

    def from_rate(self, rate: Floats) -> Yields:
        return rate, np.where(self._all_simple, 0, np.log1p(rate / self.compounding))

    def solve(self, dirty_price: Floats) -> Yields:
        flows, simple = self.coupons.flows, self.simple
        log_growth = discount_rate(flows, self.times, dirty_price, simple if simple.any() else None)
        rate = np.where(
            self._all_simple, (flows[0] - dirty_price) / dirty_price / simple, np.expm1(log_growth)
        )
        return rate * self.compounding, np.where(self._all_simple, 0, log_growth)

    def dirty_price(self, at: Yields) -> Floats:
        rate, log_growth = at
        value = (self.coupons.flows * np.exp(self.times * -log_growth)).sum(axis=0)
        return np.asarray(value / (1 + self.simple * rate / self.compounding))

    def later_prices(self, at: Yields, days: Ints) -> Floats:
        """The dirty price on each of some days before maturity, after any coupon due that day."""
        rate, log_growth = at
        values = self.coupons.flows.copy()
        factors = np.exp(self.lengths * -log_growth)
        for period in range(len(values) - 1, 0, -1):
            values[period - 1] += values[period] * factors[period]
        row = self.coupons.row_after(days)
        time, simple = self.to_coupon(row, days)
        growth = 1 + np.where(simple == 0, 0, simple * rate / self.compounding)
        return np.asarray(values[row, self.coupons.bonds] * np.exp(time * -log_growth) / growth)
