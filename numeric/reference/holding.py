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
from .valuation import BP_A_PERCENT, PAR, Topic, Valuation


class Holding(Topic):
    def _on(self, day: date, dirty_price: Real) -> Valuation:
        """The same bond on another day."""
        other = self.core.with_terms(settlement=day, quoted_as="dirty_price")
        other.dirty_price = dirty_price
        return other

    @lazy
    def _leg(self) -> FloatingSchedule:
        return FloatingSchedule(self.bond, self.bond.settlement)

    @property
    def _struck(self) -> date:
        return self.bond.trade_date or self.bond.settlement

    def _period_start(self, rolls: bool) -> date:
        """Of the current floating period. Only a reset is rolled, and never the trade date."""
        bond, cycle = self.bond, self._leg.cycle
        reset = cycle[cycle.floor(bond.settlement)]
        if reset <= self._struck:
            return self._struck
        return bond.float_calendar.roll(reset, bond.float_roll) if rolls else reset

    @lazy
    def _notionals(self) -> list[Real]:
        """Those that are left, from the current period on."""
        if self.bond.trade_method == "par":
            return self.core.spot.level(PAR)
        price = self.needed(Bond.trade_dirty_price)
        if self.bond.trade_method == "mva":
            return self.core.spot.level(price)
        then = self._on(self._struck, price)
        starts = [self._period_start(rolls=False), *self.core.later_notional_days]
        return then.yields.prices(then.bond_yield, starts)

    def _interest_before_settlement(self, years: Interval) -> Interval:
        """What the whole current period pays on 1, beyond the part that runs from settlement."""
        bond, legs = self.bond, self.core.spot
        daily = bond.float_lookback or bond.market.overnight_fixings
        if not daily or bond.first_fixing is not None or bond.stub_fixings:
            return years * legs.first_rate
        start = self._period_start(rolls=bond.float_accrual_dates is not FloatAccrual.UNADJUSTED)
        _, end = legs.periods[0].index_span
        return self.core.overnight.interest(start, end) - legs.interest[0]

    @lazy
    def swap_value(self) -> Interval:
        legs, notional = self.core.spot, self.real(self._notionals[0])
        since = self._period_start(rolls=self.bond.float_accrual_dates is FloatAccrual.ROLLED)
        years = self.real(self._leg.years(since, legs.start))
        interest = notional * self._interest_before_settlement(years)
        accrued = Flow("floating", legs.periods[0].payment, interest, notional * years)
        flows = [*legs.bond_flows(), *legs.note_flows(self._notionals), accrued]
        value, spread = legs.value(flows), self.needed(Bond.trade_spread_bp) / BP
        return value + spread * legs.value_per_spread(flows)

    @property
    def unwind_pnl(self) -> Interval:
        return self.real(self.core.dirty_price) + self.swap_value - self.real(self._notionals[0])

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
        earned_bp = self.core.par_asw_bp + self.core.spot.first_rate * BP
        return earned_bp - self.needed(Bond.repo_rate) * BP_A_PERCENT

    @property
    def break_even_bp(self) -> Interval:
        return self.core.forward_asw_bp - self.core.par_asw_bp

    @property
    def tonge_forward_bp(self) -> Interval:
        core, start, end = self.core, self.bond.settlement, self.core.forward.start
        years = core.repo_years(start)
        interest = core.index(start) / core.index(end) - 1
        gain = interest - self.needed(Bond.repo_rate) / PERCENT * self.real(years)
        duration = self._on(end, core.carried(core.dirty_price)).topic(Risk).modified_duration
        return core.par_asw_bp + (gain / duration * BP if years else 0)

    @property
    def okane_forward_bp(self) -> Interval:
        """Default before the forward date cancels the trade, so the bond is priced as surviving."""
        core, legs, spread = self.core, self.core.forward, self.core.z_spread_bp / BP
        later = -sum(
            flow.amount * core.shifted_discount(flow.payment, spread) for flow in legs.bond_flows()
        )
        forward_price = later / core.shifted_discount(legs.start, spread)
        return legs.fair_spread(legs.swap(forward_price, legs.level(PAR))) * BP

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
