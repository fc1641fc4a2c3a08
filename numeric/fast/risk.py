"""Durations, convexity and PV01s."""

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.measures import BP

from .jets import Jet
from .lazy import lazy
from .sensitivities import Move, Moving, parallel_shift
from .valuation import Topic


class Risk(Topic):
    @lazy
    def _in_yield(self) -> Jet:
        return Moving(self.core, Move()).price_at_yield(Jet(self.core.bond_yield[0], 1.0))

    @property
    def macaulay_duration(self) -> Floats:
        yields = self.core.yields
        values = self.core.coupons.flows * np.exp(yields.times * -self.core.bond_yield[1])
        return np.asarray(
            ((values * yields.times).sum(axis=0) / values.sum(axis=0) + yields.simple)
            / yields.compounding
        )

    @property
    def modified_duration(self) -> Floats:
        return np.asarray(-self._in_yield.first / self.core.dirty_price)

    @property
    def convexity(self) -> Floats:
        return np.asarray(self._in_yield.second / self.core.dirty_price)

    @property
    def dv01(self) -> Floats:
        return np.asarray(-self._in_yield.first / BP)

    @property
    def spread_duration(self) -> Floats:
        price = Moving(self.core, Move()).price_at_spread(Jet(self.core.z_spread_bp / BP, 1.0))
        return np.asarray(-price.first / self.core.dirty_price)

    @lazy
    def _shifting(self) -> Moving:
        return Moving(self.core, Move(curves=parallel_shift, held="z-spread"))

    @property
    def bond_pv01(self) -> Floats:
        return np.asarray(self._shifting.dirty_price.first)

    @property
    def swap_pv01(self) -> Floats:
        sums = self._shifting.spot_sums
        floater = sums["floater_premium"] + sums["annuity"] * (self.core.par_asw_bp / BP)
        return np.asarray((floater * 100 - sums["curve_price"]).first)

    @property
    def package_pv01(self) -> Floats:
        return self.bond_pv01 + self.swap_pv01
