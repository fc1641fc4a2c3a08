"""A floating leg in another currency, and the basis swap that leads to it."""

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.measures import BP

from ..lazy import lazy
from . import kernels
from .basis import basis_curve
from .legs import FloatingSums
from .tables import Factors
from .valuation import Topic


class CrossCurrency(Topic):
    def _basis(self, days: Ints) -> Floats | float:
        """What multiplies the bond currency's discount factors from settlement."""
        tables = self.core.tables
        if not (tables.market.basis or tables.market.basis_swaps):
            return 1.0
        groups = self.book.market.groups()
        basis = Factors([(basis_curve(m), rows) for m, rows in groups], tables.days.span)
        return basis.take(days) / basis.take(self.core.coupons.settlement)

    def _leg_abroad(self, current: bool) -> FloatingSums:
        tables = self.core.tables
        curve = tables.factors("float_curve")
        index = tables.factors("float_projection") if tables.market.float_projection else curve
        return FloatingSums(self.core.spot.leg, tables, current, curves=(curve, index))

    @property
    def xccy_asw_bp(self) -> Floats:
        core, coupons, leg = self.core, self.core.coupons, self._leg_abroad(current=True)
        discounts = core.discounts * self._basis(coupons.payments)
        spot, contract = self.book.fx_rate.values, self.book.contract_fx_rate.values
        spread = kernels.xccy_asw(
            curve_price=(coupons.flows * discounts).sum(axis=0),
            dirty_price=core.dirty_price,
            floater_premium=leg.premium,
            annuity=leg.annuity,
            fx_rate=spot,
            contract_fx_rate=np.where(np.isnan(contract), spot, contract),
        )
        return spread * BP

    @lazy
    def _home(self) -> tuple[Floats, Floats]:
        """The annuity and the premium of a new basis swap's leg in the bond's currency."""
        leg = self.core.spot.leg
        sums = FloatingSums(leg, self.core.tables)
        paid = sums.payment_discounts * self._basis(leg.payments)
        returned = sums.end_discounts[-1] * self._basis(leg.dates[-1])
        return (leg.accruals * paid).sum(axis=0), (sums.interest * paid).sum(axis=0) + returned - 1

    @property
    def basis_swap_bp(self) -> Floats:
        annuity, premium = self._home
        abroad = self._leg_abroad(current=False).premium
        spread = kernels.basis_swap(
            home_annuity=annuity, home_premium=premium, other_premium=abroad
        )
        return spread * BP

    @property
    def basis_swapped_asw_bp(self) -> Floats:
        home_annuity, _ = self._home
        return kernels.basis_swapped_asw(
            par_asw=self.core.par_asw_bp,
            basis_quote=self.book.basis_quote_bp.values,
            home_annuity=home_annuity,
            other_annuity=self._leg_abroad(current=False).annuity,
        )
