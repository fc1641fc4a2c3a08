"""Default, credit default swaps, and a convertible's credit leg."""

import numpy as np

from aswproof.market.book import Floats, Numbers
from aswproof.market.measures import BP, PERCENT

from ..lazy import lazy
from . import kernels
from .spreads import Spreads
from .valuation import Topic


class Credit(Topic):
    @property
    def default_loss(self) -> Floats:
        return self.core.dirty_price - self.book.recovery.values

    @property
    def par_value_in_default(self) -> Floats:
        return 100 - self.default_loss

    @property
    def cds_hedge_ratio(self) -> Floats:
        return kernels.cds_hedge_ratio(
            dirty_price=self.core.dirty_price, recovery=self.book.recovery.values
        )

    @property
    def cds_basis_bp(self) -> Floats:
        return self.book.cds_spread_bp.values * self.cds_hedge_ratio - self.core.par_asw_bp

    @property
    def cds_package_carry_bp(self) -> Floats:
        return kernels.cds_package_carry(
            par_asw=self.core.par_asw_bp,
            index_rate=self.core.spot.first_rate * BP,
            repo_rate=self.book.repo_rate.values * (BP / PERCENT),
            cds_hedge_ratio=self.cds_hedge_ratio,
            cds_spread=self.book.cds_spread_bp.values,
        )

    @property
    def cds_yield_yield_basis_bp(self) -> Floats:
        return self.book.cds_spread_bp.values - self.core.topic(Spreads).yield_yield_bp

    @property
    def cds_yield_yield_carry_bp(self) -> Floats:
        trade = self.core.topic(Spreads)
        return kernels.cds_yield_yield_carry(
            carry=trade.yield_yield_carry_bp,
            hedge_ratio=trade.hedge_ratio,
            cds_spread=self.book.cds_spread_bp.values,
        )

    @lazy
    def _cds_sums(self) -> dict[str, Floats]:
        core, spot, dates = self.core, self.core.spot, self.core.spot.leg.dates
        survival = np.exp(-self.book.hazard_rate.values / PERCENT * (dates - dates[0]) / 365)
        middles = (dates[:-1] + dates[1:]) // 2
        chances = -np.diff(survival, axis=0)
        defaults = chances * core.tables.discount.take(middles) / spot.start_discount
        accrued_at_default = spot.leg.years(dates[:-1], middles) * defaults
        annuity = (spot.weights * survival[1:] + accrued_at_default).sum(axis=0)
        return {"risky_annuity": annuity, "default_value": defaults.sum(axis=0)}

    @property
    def par_cds_bp(self) -> Floats:
        return kernels.par_cds(recovery=self.book.recovery.values, **self._cds_sums) * BP

    @property
    def cds_spread_duration(self) -> Floats:
        annuity, risky = self.core.annuity, self.book.cds_annuity.among("risky")
        if not risky.any():
            return annuity
        return np.where(risky & (annuity > 0), self._cds_sums["risky_annuity"], annuity)

    @property
    def cds_value(self) -> Floats:
        return kernels.cds_value(
            cds_spread=self.book.cds_spread_bp.values / BP,
            struck_cds=self.book.cds_trade_spread_bp.values / BP,
            cds_spread_duration=self.cds_spread_duration,
        )

    def _price_at(self, spread_bp: Numbers) -> Floats:
        return kernels.dirty_price_from_par_asw(spread=spread_bp.values / BP, **self.core.spot_sums)

    @property
    def bond_floor(self) -> Floats:
        return self._price_at(self.book.credit_spread_bp)

    @property
    def recall_price(self) -> Floats:
        return self._price_at(self.book.recall_spread_bp)
