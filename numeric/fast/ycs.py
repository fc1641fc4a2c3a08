"""The yield curve shift: the move in par rates that reprices each bond."""

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.measures import BP

from .linkers import Linkers
from .quote_shifts import quote_shifts
from .roots import falling_root
from .spreads import Spreads
from .valuation import Topic


class CurveShift(Topic):
    @property
    def _flows(self) -> Floats:
        return self.core.coupons.flows

    @property
    def _price(self) -> Floats:
        return self.core.dirty_price

    @property
    def _estimate_bp(self) -> Floats:
        return self.core.topic(Spreads).ycs_quick_bp

    @property
    def ycs_bp(self) -> Floats:
        usual, own = self._shift_at_bond_dates_bp, self.book.ycs_shifts.among("quotes")
        if not own.any():
            return usual
        guess = np.where(np.isfinite(usual), usual, self._estimate_bp) / BP
        shifts = quote_shifts(self.core, self._flows, self._price, own, guess)
        return np.where(own, shifts * BP, usual)

    @property
    def _shift_at_bond_dates_bp(self) -> Floats:
        """Par rates at the bond's own dates, all shifted alike and bootstrapped again."""
        core, coupons = self.core, self.core.coupons
        years = coupons.clock.lengths.copy()
        years[0] = coupons.clock.left(np.zeros_like(coupons.last), coupons.settlement)
        annuities = (years * core.discounts).cumsum(axis=0)
        rates = np.where(annuities > 0, (1 - core.discounts) / annuities, 0)

        def factors(shift: Floats) -> Floats:
            found, annuity = np.empty_like(years), np.zeros(len(shift))
            for k, (rate, accrual) in enumerate(zip(rates + shift, years, strict=True)):
                at_par = (1 - rate * annuity) / (1 + rate * accrual)
                found[k] = np.where(annuities[k] > 0, at_par, core.discounts[k])
                annuity += accrual * found[k]
            return found

        flows, price = self._flows, self._price
        shift = falling_root(
            lambda s: (flows * factors(s)).sum(axis=0) - price, self._estimate_bp / BP
        )
        positive = (factors(shift) > 0) | (coupons.rows > coupons.last)
        return np.where(positive.all(axis=0), shift * BP, np.nan)


class LinkerCurveShift(CurveShift):
    """On the nominal flows, with the projected index held."""

    @property
    def _flows(self) -> Floats:
        return self.core.topic(Linkers).flows

    @property
    def _price(self) -> Floats:
        return self.core.topic(Linkers).settlement_price

    @property
    def _estimate_bp(self) -> Floats:
        return self.core.topic(Linkers).z_spread_bp
