"""An index-linked bond's yields when its index is taken to grow at a steady rate."""

from aswproof.market.bond import Bond
from aswproof.market.measures import PERCENT

from ..lazy import lazy
from .intervals import Interval, Real, Undefined
from .linkers import Indexation
from .yields import YieldPricer


class MoneyYields(Indexation):
    @lazy
    def _log_inflation(self) -> Interval:
        """Of one year's growth."""
        return self.real.log(1 + self.needed(Bond.assumed_inflation_pct) / PERCENT)

    def _level(self, month: int) -> Real:
        last, level = self._index.fixings[-1]
        if month <= last:
            return super()._level(month)
        return self.real(level) * self.real.exp(self._log_inflation * (month - last) / 12)

    @lazy
    def _pricer(self) -> YieldPricer:
        """On the times of the bond's own yield, but never at simple interest."""
        return YieldPricer(self.core.schedule, self.real, self.bond.yield_times)

    @lazy
    def _log_growth(self) -> Interval:
        """Of one year at the money yield."""
        real, price = self.real, self.settlement_price
        times = [wait.years for wait in self._pricer.waits()]
        if times[self.core.schedule.redeemed_with] <= 0:
            raise Undefined("the day count leaves no time to maturity")
        flows = [(real(t), real(amount)) for t, amount in zip(times, self.amounts, strict=True)]

        def excess(rate: Interval) -> Interval:
            return real.log(sum(amount * real.exp(-rate * t) for t, amount in flows) / price)

        return real.root(excess)

    def _quoted_pct(self, log_growth: Interval) -> Interval:
        each_period = log_growth / self._pricer.compounding
        return self._pricer.from_log_growth(each_period).rate * PERCENT

    @property
    def money_yield_pct(self) -> Interval:
        return self._quoted_pct(self._log_growth)

    @property
    def assumed_real_yield_pct(self) -> Interval:
        if self.bond.real_yield_rule == "compounded":
            return self._quoted_pct(self._log_growth - self._log_inflation)
        return self.money_yield_pct - self.needed(Bond.assumed_inflation_pct)
