"""Holding a trade: its mark, funding, carry and forwards."""

from datetime import date
from statistics import mean, variance

from aswproof.market.bond import Bond
from aswproof.market.measures import BP, PERCENT
from aswproof.market.variants import FloatAccrual

from ..lazy import lazy
from .intervals import Interval, Real, Undefined
from .risk import Risk
from .schedules import FloatingSchedule
from .trades import Flow
from .valuation import PAR, Topic, Valuation


class Holding(Topic):
    def _on(self, day: date, dirty_price: Real) -> Valuation:
        """The same bond on another day."""
        other = self.core.with_terms(settlement=day, quoted_as="dirty_price")
        other.dirty_price = dirty_price
        return other

    @lazy
    def _leg(self) -> FloatingSchedule:
        return FloatingSchedule(self.bond, self.bond.settlement)

    @lazy
    def _seasoned(self) -> tuple[list[Real], date]:
        """The notionals that are left, and the day from which the current period accrues."""
        bond, legs, cycle = self.bond, self.core.spot, self._leg.cycle
        struck, reset = (
            bond.trade_date or bond.settlement,
            cycle[cycle.floor(bond.settlement)],
        )
        since = max(reset, struck)
        if reset > struck and bond.float_accrual_dates is FloatAccrual.ROLLED:
            since = bond.float_calendar.roll(reset, bond.float_roll)
        method = bond.trade_method
        if method != "yield-accrete":
            return legs.level(
                PAR if method == "par" else self.needed(Bond.trade_dirty_price)
            ), since
        then = self._on(struck, self.needed(Bond.trade_dirty_price))
        starts = [max(reset, struck), *self.core.later_notional_days]
        return then.yields.prices(then.bond_yield, starts), since

    def _interest_before_settlement(self, since: date) -> Interval:
        """What the whole current period pays on 1, beyond the part that runs from settlement."""
        bond, legs, cycle = self.bond, self.core.spot, self._leg.cycle
        daily = bond.float_lookback or bond.market.overnight_fixings
        if not daily or bond.first_fixing is not None or bond.stub_fixings:
            return self.real(self._leg.years(since, legs.start)) * legs.first_rate
        start, reset = bond.trade_date or bond.settlement, cycle[cycle.floor(bond.settlement)]
        if reset > start:
            rolls = bond.float_accrual_dates is not FloatAccrual.UNADJUSTED
            start = bond.float_calendar.roll(reset, bond.float_roll) if rolls else reset
        whole = self.core.overnight.interest(start, legs.periods[0].index_span[1])
        return whole - legs.interest[0]

    @lazy
    def swap_value(self) -> Interval:
        real, legs, (notionals, since) = self.real, self.core.spot, self._seasoned
        earlier = real(notionals[0]) * real(self._leg.years(since, legs.start))
        interest = real(notionals[0]) * self._interest_before_settlement(since)
        accrued = Flow("floating", legs.periods[0].payment, interest, earlier)
        flows = [*legs.bond_flows(), *legs.note_flows(notionals), accrued]
        return legs.value(flows) + self.needed(Bond.trade_spread_bp) / BP * legs.value_per_spread(
            flows
        )

    @property
    def unwind_pnl(self) -> Interval:
        return self.real(self.core.dirty_price) + self.swap_value - self.real(self._seasoned[0][0])

    @property
    def funded_asw_bp(self) -> Interval:
        """The spread on a bond at par, less the level repayments of a loan of the rest."""
        real, rate = self.real, self.needed(Bond.funding_spread_bp) / BP
        legs, flows = self.core.trade("par_asw_bp", PAR)
        repayments = sum(
            flow.per_spread
            * legs.discount(flow.payment)
            * real.exp(-rate * (flow.payment - legs.start).days / 365)
            for flow in flows
            if flow.per_spread is not None
        )
        return (legs.fair_spread(flows) - (real(self.core.dirty_price) - 100) / repayments) * BP

    @property
    def carry_bp(self) -> Interval:
        return (
            self.core.par_asw_bp
            + self.core.spot.first_rate * BP
            - self.needed(Bond.repo_rate) * 100
        )

    @property
    def break_even_bp(self) -> Interval:
        return self.core.forward_asw_bp - self.core.par_asw_bp

    @property
    def tonge_forward_bp(self) -> Interval:
        core, start, end = self.core, self.bond.settlement, self.core.forward.start
        years = core.repo_years(start)
        gain = (
            core.index(start) / core.index(end)
            - 1
            - self.needed(Bond.repo_rate) / PERCENT * self.real(years)
        )
        duration = self._on(end, core.carried(core.dirty_price)).topic(Risk).modified_duration
        return core.par_asw_bp + (gain / duration * BP if years else 0)

    @property
    def okane_forward_bp(self) -> Interval:
        """Default before the forward date cancels the trade, so the bond is priced as surviving."""
        core, legs, spread = self.core, self.core.forward, self.core.z_spread_bp / BP
        later = -sum(
            flow.amount * core.shifted_discount(flow.payment, spread) for flow in legs.bond_flows()
        )
        return (
            legs.fair_spread(
                legs.swap(later / core.shifted_discount(legs.start, spread), legs.level(PAR))
            )
            * BP
        )

    @property
    def z_score(self) -> Interval:
        past, real = self.bond.spread_history_bp, self.real
        if not past or not variance(past):
            raise Undefined("it needs a spread_history_bp that varies")
        return (self.core.par_asw_bp - real(mean(past))) / real.sqrt(real(variance(past)))

    @property
    def liquidity_premium_bp(self) -> Interval:
        """The extra cost in price, as a share of it, for each year held."""
        cost = self.needed(Bond.extra_bid_offer_bp) * self.core.topic(Risk).dv01
        return cost / self.real(self.core.dirty_price) * BP / self.needed(Bond.holding_years)
