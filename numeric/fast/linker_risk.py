"""How an index-linked bond's measures move. The projected index is held throughout."""

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.measures import BP, NOMINAL_MEASURES, REAL_MEASURES

from ..lazy import lazy
from . import derivative_kernels as kernels
from .jets import Jet, apply
from .linkers import Linkers
from .risk import Risk
from .sensitivities import Move, Moving
from .valuation import Valuation


class _Nominal(Moving):
    """Its flows and its dirty price are in money, with indexation."""

    @property
    def still(self) -> Linkers:
        return self.core.topic(Linkers)

    @lazy
    def _real(self) -> Moving:
        return Moving(self.core, self.move)

    @lazy
    def flows(self) -> Jet:
        return Jet(self.still.flows, self._real.flows.first * self.still.coupon_ratios)

    @lazy
    def dirty_price(self) -> Jet:
        if self.move.held == "z-spread":
            return self.price_at_spread(Jet(self.still.z_spread_bp / BP))
        return self._real.dirty_price * self.still.index_ratio

    @lazy
    def spot_sums(self) -> dict[str, Jet]:
        return {**self._real.spot_sums, "curve_price": self.curve_price}

    @property
    def mva_asw_bp(self) -> Jet:
        """A buyer who is left with the principal receives its excess over the price at the end."""
        dates, price = self.core.spot.leg.dates, self.dirty_price
        to_end = self._between("curve", dates[0], dates[-1]) * self.core.final_discount
        kept = (price - self.still.principal) * to_end * self.book.final_payment.among("principal")
        sums = {**self.spot_sums, "curve_price": self.curve_price + kept}
        return apply(kernels.mva_asw, dirty_price=price, **sums) * BP


class _RealAtSpread(Moving):
    """Prices and the yield in real terms, while the Z-spread of the nominal flows is held."""

    @lazy
    def dirty_price(self) -> Jet:
        nominal = _Nominal(self.core, self.move)
        return nominal.dirty_price / nominal.still.index_ratio


class LinkerRisk(Risk):
    moving_kind = _Nominal


def derivatives(core: Valuation, move: Move, measure: str) -> list[Floats]:
    """The first and the second, for bonds of either kind."""
    plain, linked = Moving(core, move).derivatives(measure), core.book.base_index.filled
    if not linked.any() or (measure in REAL_MEASURES and move.held != "z-spread"):
        return plain
    if measure not in (*REAL_MEASURES, *NOMINAL_MEASURES):
        return [np.where(linked, np.nan, part) for part in plain]
    kind = _Nominal if measure in NOMINAL_MEASURES else _RealAtSpread
    return list(np.where(linked, kind(core, move).derivatives(measure), plain))
