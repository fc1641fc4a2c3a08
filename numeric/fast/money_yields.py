"""Index-linked bonds' yields when their index is taken to grow at a steady rate."""

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.inflation import PriceIndex
from aswproof.market.measures import PERCENT

from ..lazy import lazy
from .linkers import Indexation
from .roots import discount_rate
from .yields import YieldPricer


class MoneyYields(Indexation):
    @lazy
    def _log_inflation(self) -> Floats:
        """Of one year's growth."""
        return np.log1p(self.book.assumed_inflation_pct.values / PERCENT)

    def _levels(self, index: PriceIndex, months: Ints) -> Floats:
        last, level = index.fixings[-1]
        grown = float(level) * np.exp(self._log_inflation * (months - last) / 12)
        return np.where(months > last, grown, super()._levels(index, months))

    @lazy
    def _pricer(self) -> YieldPricer:
        """On the times of the bond's own yield, but never at simple interest."""
        return YieldPricer(self.core.coupons, compound=np.ones(len(self.book), bool))

    @lazy
    def _log_growth(self) -> Floats:
        """Of one compounding period at the money yield."""
        coupons, times = self.core.coupons, self._pricer.times
        found = discount_rate(self.flows, times, self.settlement_price)
        has_time = times[coupons.redemption_row, coupons.bonds] > 0
        return np.where(has_time & self.book.assumed_inflation_pct.filled, found, np.nan)

    def _quoted_pct(self, log_growth: Floats) -> Floats:
        periodic = np.expm1(log_growth) * self._pricer.compounding
        return np.where(self._pricer.continuous, log_growth, periodic) * PERCENT

    @property
    def money_yield_pct(self) -> Floats:
        return self._quoted_pct(self._log_growth)

    @property
    def assumed_real_yield_pct(self) -> Floats:
        deflated = self._log_growth - self._log_inflation / self._pricer.compounding
        return np.where(
            self.book.real_yield_rule.among("compounded"),
            self._quoted_pct(deflated),
            self.money_yield_pct - self.book.assumed_inflation_pct.values,
        )
