"""How spreads change when the curves steepen: every flow is valued again."""

from collections.abc import Callable
from datetime import date
from fractions import Fraction

from aswproof.market.bond import Bond
from aswproof.market.measures import BP, PERCENT, STEEPENING_YEARS

from ..lazy import lazy
from . import clean_yields
from .intervals import Interval, Undefined
from .spreads import Spreads
from .valuation import Topic, Valuation


class Steepening(Topic):
    def _steeper(self, curve: Callable[[date], Interval]) -> Callable[[date], Interval]:
        if self.bond.market.curve is None:
            raise Undefined("it needs a curve")
        today, rise = self.bond.market.curve.date, self.needed(Bond.steepening_bp) / BP

        def discount(day: date) -> Interval:
            years = self.real(Fraction((day - today).days, 365))
            extra_rate = rise * years / STEEPENING_YEARS
            return curve(day) * self.real.exp(-extra_rate * years)

        return discount

    @lazy
    def _after(self) -> Valuation:
        """The bond at the same price, on the steeper curves."""
        after = self.core.with_terms()
        after.curve, after.index = self._steeper(self.core.curve), self._steeper(self.core.index)
        after.dirty_price = self.core.dirty_price
        return after

    @property
    def par_asw_steepening_bp(self) -> Interval:
        return self._after.par_asw_bp - self.core.par_asw_bp

    @property
    def mva_asw_steepening_bp(self) -> Interval:
        return self._after.mva_asw_bp - self.core.mva_asw_bp

    @property
    def yield_yield_steepening_bp(self) -> Interval:
        """The issuer's curve steepens too, so the bond keeps its Z-spread."""
        core, after = self.core, self._after
        price = after.shifted_curve.price(core.z_spread_bp / BP)
        if self.bond.yield_convention.on_clean_price:
            bond_yield = clean_yields.rate_at(core, price)
        else:
            bond_yield = core.yields.solve(price).rate
        spread = self.real(bond_yield) - after.topic(Spreads).swap_rate_pct / PERCENT
        return spread * BP - core.topic(Spreads).yield_yield_bp
