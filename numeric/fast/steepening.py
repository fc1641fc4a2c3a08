"""How spreads change when the curves steepen."""

from collections.abc import Callable

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.dates import day_number
from aswproof.market.measures import BP, STEEPENING_YEARS

from ..lazy import lazy
from . import kernels
from .jets import Jet
from .roots import never_alone
from .sensitivities import Move, Moving
from .spreads import Spreads
from .valuation import Topic, Valuation


class _Steeper(Moving):
    """The move is a whole step, so it shows in the jets' values and not in their slopes."""

    def __init__(self, core: Valuation, today: float, rise_bp: float) -> None:
        def log_change(_role: str, days: Ints) -> Jet:
            return Jet(-rise_bp / BP / STEEPENING_YEARS * ((days - today) / 365) ** 2)

        super().__init__(core, Move(curves=log_change))

    def yield_yield_bp(self) -> Floats:
        """The issuer's curve steepens too, so the bond keeps its Z-spread."""
        core, dates = self.core, self.core.spot.leg.dates
        price = self.price_at_spread(Jet(core.z_spread_bp / BP)).value
        bond_yield = core.yields.solve(price).rate
        if (clean := core.clean_yields).rows.any():
            bond_yield = np.where(clean.rows, clean.rate(price), bond_yield)
        weights = self._leg(core.topic(Spreads).fixed_leg).weights
        to_end = self._between("curve", dates[0], dates[-1]) * core.final_discount
        swap_rate = kernels.swap_rate(
            floater_premium=self.spot_sums["floater_premium"].value,
            fixed_annuity=weights.sum().value,
            final_discount=to_end.value,
        )
        return np.asarray((bond_yield - swap_rate) * BP)


class Steepening(Topic):
    @lazy
    def _groups(self) -> list[tuple[Ints, _Steeper]]:
        """The rows that share a curve's date and a rise, with their valuation."""
        book, groups = self.book, []
        today = book.market.map(lambda market: market.curve and day_number(market.curve.date))
        wanted = np.flatnonzero(book.steepening_bp.filled)
        keys = np.column_stack([today, book.steepening_bp.values])[wanted]
        moves, move_of = np.unique(keys, axis=0, return_inverse=True)
        for number, (day, rise_bp) in enumerate(moves):
            rows = never_alone(wanted[move_of.ravel() == number])
            groups.append((rows, _Steeper(self.core.of(book.take(rows)), day, rise_bp)))
        return groups

    def _after(self, measure: Callable[[_Steeper], Floats]) -> Floats:
        found = np.full(len(self.book), np.nan)
        for rows, steeper in self._groups:
            found[rows] = measure(steeper)
        return found

    @property
    def par_asw_steepening_bp(self) -> Floats:
        return self._after(lambda steeper: steeper.par_asw_bp.value) - self.core.par_asw_bp

    @property
    def mva_asw_steepening_bp(self) -> Floats:
        return self._after(lambda steeper: steeper.mva_asw_bp.value) - self.core.mva_asw_bp

    @property
    def yield_yield_steepening_bp(self) -> Floats:
        return self._after(_Steeper.yield_yield_bp) - self.core.topic(Spreads).yield_yield_bp
