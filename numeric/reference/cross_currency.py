"""A floating leg in another currency, and the basis swap that leads to it."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date

from aswproof.market.bond import Bond
from aswproof.market.measures import BP

from ..lazy import lazy
from .basis import basis_factor
from .intervals import Interval
from .trades import Flow, Legs
from .valuation import Topic, Valuation


class CrossCurrency(Topic):
    @lazy
    def _abroad(self) -> Valuation:
        """On the other currency's curves."""
        market = self.bond.market
        return self.core.with_terms(
            market=replace(market, curve=market.float_curve, projection=market.float_projection)
        )

    @lazy
    def _discount_with_basis(self) -> Callable[[date], Interval]:
        """For a flow in the bond's currency that is swapped into the other."""
        basis = basis_factor(self.bond.market, self.real)
        return lambda day: self.core.discount(day) * basis(day) / basis(self.bond.settlement)

    @property
    def xccy_asw_bp(self) -> Interval:
        """Each of the bond's flows is sold forward, and joins the other currency's swap."""
        bond, legs, spot = self.bond, self._abroad.spot, self.needed(Bond.fx_rate)

        def forward_rate(day: date) -> Interval:
            return spot * self._discount_with_basis(day) / legs.discount(day)

        def converted(flow: Flow) -> Flow:
            if flow.leg not in ("fixed", "redemption"):
                return flow
            return replace(flow, amount=flow.amount * forward_rate(flow.payment))

        contract = spot if bond.contract_fx_rate is None else self.needed(Bond.contract_fx_rate)
        flows = legs.swap(spot * self.real(self.core.dirty_price), legs.level(100 * contract))
        return legs.fair_spread([converted(flow) for flow in flows]) * BP

    @lazy
    def _basis_legs(self) -> tuple[Legs, Legs]:
        """Of a new basis swap on the floating leg's dates: in the bond's currency, and abroad."""
        start = self.bond.settlement
        home = replace(self.core.legs(start), discount=self._discount_with_basis)
        return home, self._abroad.legs(start)

    @property
    def basis_swap_bp(self) -> Interval:
        """Two notes of equal notional are exchanged, and the one at home pays the spread."""
        home, abroad = self._basis_legs
        paid, received = (legs.note_flows(legs.level(self.real.one)) for legs in (home, abroad))
        return (abroad.value(received) - home.value(paid)) / home.value_per_spread(paid) * BP

    @property
    def basis_swapped_asw_bp(self) -> Interval:
        """The two swaps' index payments at home cancel. What is left of the spread goes abroad."""
        home, abroad = self._basis_legs
        left_bp = self.core.par_asw_bp - self.needed(Bond.basis_quote_bp)
        given, got = (legs.note_flows(legs.level(self.real.one)) for legs in (home, abroad))
        return left_bp * home.value_per_spread(given) / abroad.value_per_spread(got)
