"""Index-linked bonds: real flows become nominal ones, which are then swapped like any others."""

from fractions import Fraction
from functools import lru_cache, partial

import numpy as np

from aswproof.market.book import Floats, Ints, Mask
from aswproof.market.dates import EPOCH
from aswproof.market.inflation import PriceIndex
from aswproof.market.measures import BP

from ..lazy import lazy
from . import kernels
from .dates import DAY_OF_MONTH, MONTH, MONTH_START
from .roots import falling_root
from .valuation import Topic
from .zspread import ShiftedCurve

_NUDGE = 1e-15  # of a figure: a float this close below a tie stands for the tie


@lru_cache(maxsize=8)
def _monthly(index: PriceIndex) -> Floats:
    """By month number; NaN where there is neither a fixing nor a swap."""
    table = np.full(12 * EPOCH.year + len(MONTH_START) + 1, np.nan)
    months, values = zip(*index.fixings, strict=True)
    table[list(months)] = np.array(values, float)
    if not index.swaps:
        return table
    season = np.array(index.seasonality, float)

    def read(weights: dict[int, Fraction]) -> float:
        return float(sum(table[month] * float(weight) for month, weight in weights.items()))

    def project(known: int, end: int, growth: float) -> None:
        """At a steady monthly growth, apart from the seasons."""
        ahead = np.arange(known + 1, end + 1)
        trend = table[known] / season[known % 12] * np.exp(growth * (ahead - known))
        table[ahead] = trend * season[ahead % 12]

    def shortfall(known: int, weights: dict[int, Fraction], due: float, growth: Floats) -> Floats:
        project(known, max(weights), growth[0])
        return np.log([due / read(weights)])

    known, start = months[-1], read(index.read_after(0))
    for length, rate in index.swaps:
        weights = index.read_after(length)
        if max(weights) > known:
            due = start * (1 + float(rate)) ** (length / 12)
            growth = falling_root(partial(shortfall, known, weights, due), np.zeros(1))
            project(known, max(weights), growth[0])
            known = max(weights)
    return table


def _five_decimals(values: Floats, published: Mask) -> Floats:
    """Half up. No figure of so few digits lies within the nudge of a tie without being one."""
    units = np.floor(values * 1e5 + (0.5 + _NUDGE * values * 1e5))
    return np.where(published, units / 1e5, values)


class Indexation(Topic):
    """The index, and the bonds' prices and flows in money."""

    def _levels(self, index: PriceIndex, months: Ints) -> Floats:
        return _monthly(index)[months]

    def _reference(self, days: Ints) -> tuple[Floats, Mask]:
        """The index that applies on some days, and whether it is already published."""
        book, index = self.book, self.core.tables.market.price_index
        assert index is not None, "callers check that fixings were given"
        lag = book.index_lag.values
        month = MONTH[days] + 12 * EPOCH.year - lag
        level, following = self._levels(index, month), self._levels(index, month + 1)
        elapsed = (DAY_OF_MONTH[days] - 1) / np.diff(MONTH_START)[MONTH[days]]
        share = np.where(book.index_interpolation.among("monthly"), 0, elapsed)
        value = level + np.where(share > 0, share * (following - level), 0)
        last_month, _ = index.fixings[-1]
        latest_read = np.where(share > 0, month + 1, month)
        published = (latest_read <= last_month) & ~book.index_rounding.among(False)
        return _five_decimals(value, published), published

    def _ratio(self, days: Ints) -> Floats:
        value, published = self._reference(days)
        return _five_decimals(value / self.book.base_index.values, published)

    @property
    def reference_index(self) -> Floats:
        value, _ = self._reference(self.core.coupons.settlement)
        return np.where(self.book.base_index.filled, value, np.nan)

    @lazy
    def index_ratio(self) -> Floats:
        return self._ratio(self.core.coupons.settlement)

    @lazy
    def settlement_price(self) -> Floats:
        return self.core.dirty_price * self.index_ratio

    @lazy
    def principal(self) -> Floats:
        ratio = self._ratio(self.core.coupons.maturity)
        floored = self.book.redemption_floor.among(True)
        return self.book.redemption.values * np.where(floored, np.maximum(ratio, 1), ratio)

    @lazy
    def coupon_ratios(self) -> Floats:
        return self._ratio(self.core.coupons.dates[1:])

    @lazy
    def flows(self) -> Floats:
        coupons = self.core.coupons
        flows = coupons.amounts(self.book.coupon.values) * self.coupon_ratios
        flows[coupons.redemption_row, coupons.bonds] += self.principal
        return flows


class Linkers(Indexation):
    @property
    def _sums(self) -> dict[str, Floats]:
        value = (self.flows * self.core.discounts).sum(axis=0)
        return {**self.core.spot_sums, "curve_price": value, "dirty_price": self.settlement_price}

    @property
    def par_asw_bp(self) -> Floats:
        return kernels.par_asw(**self._sums) * BP

    @property
    def mva_asw_bp(self) -> Floats:
        final = np.where(
            self.book.final_payment.among("principal"), self.principal, self.settlement_price
        )
        discount = self.core.spot.end_discounts[-1]
        return kernels.proceeds_asw(final_payment=final, final_discount=discount, **self._sums) * BP

    @property
    def par_mva_mean_bp(self) -> Floats:
        return kernels.par_mva_mean(par_asw=self.par_asw_bp, mva_asw=self.mva_asw_bp)

    @property
    def uplifted_par_asw_bp(self) -> Floats:
        return kernels.uplifted_par_asw(uplifted_principal=self.principal, **self._sums) * BP

    @lazy
    def shifted_curve(self) -> ShiftedCurve:
        return self.core.shifted(self.flows, self.core.coupons.payments)

    @lazy
    def z_spread_bp(self) -> Floats:
        return self.shifted_curve.spread(self.settlement_price) * BP
