"""Default, credit default swaps, and a convertible's credit leg."""

from datetime import date

from aswproof.market.bond import Bond
from aswproof.market.measures import BP, PERCENT

from .holding import Holding
from .intervals import Interval
from .schedules import FloatingSchedule
from .spreads import Spreads
from .trades import Flow
from .valuation import PAR, Topic


class Credit(Topic):
    @property
    def par_value_in_default(self) -> Interval:
        """The bond falls to its recovery, and the swap keeps the value that it began with."""
        return self.needed(Bond.recovery) + (100 - self.real(self.core.dirty_price))

    @property
    def default_loss(self) -> Interval:
        return 100 - self.par_value_in_default

    @property
    def cds_hedge_ratio(self) -> Interval:
        return self.default_loss / (100 - self.needed(Bond.recovery))

    @property
    def cds_basis_bp(self) -> Interval:
        return self.needed(Bond.cds_spread_bp) * self.cds_hedge_ratio - self.core.par_asw_bp

    @property
    def cds_package_carry_bp(self) -> Interval:
        premium = self.needed(Bond.cds_spread_bp) * self.cds_hedge_ratio
        return self.core.topic(Holding).carry_bp - premium

    @property
    def cds_yield_yield_basis_bp(self) -> Interval:
        return self.needed(Bond.cds_spread_bp) - self.core.topic(Spreads).yield_yield_bp

    @property
    def cds_yield_yield_carry_bp(self) -> Interval:
        """Protection is bought on the swap's notional."""
        trade = self.core.topic(Spreads)
        return trade.yield_yield_carry_bp - trade.hedge_ratio * self.needed(Bond.cds_spread_bp)

    def _protection(self, loss: Interval) -> list[Flow]:
        """The seller's flows, on the floating leg's dates, with any default in mid-period."""
        real, legs, flows = self.real, self.core.spot, []
        schedule, hazard = FloatingSchedule(self.bond, legs.start), self.needed(Bond.hazard_rate)

        def survives(day: date) -> Interval:
            return real.exp(-hazard / PERCENT * (day - legs.start).days / 365)

        for period in legs.periods:
            middle = period.start + (period.end - period.start) // 2
            chance = survives(period.start) - survives(period.end)
            premium = real(PAR * period.accrual) * survives(period.end)
            accrued = real(PAR * schedule.years(period.start, middle))
            flows.append(Flow("premium", period.payment, real.zero, premium))
            flows.append(Flow("default", middle, -loss * chance, accrued * chance))
        return flows

    @property
    def par_cds_bp(self) -> Interval:
        return self.core.spot.fair_spread(self._protection(100 - self.needed(Bond.recovery))) * BP

    @property
    def _premiums_value(self) -> Interval:
        """For each unit of spread, on a notional of 100."""
        legs = self.core.spot
        if self.bond.cds_annuity == "risky":
            return legs.value_per_spread(self._protection(loss=self.real.zero))
        return legs.value_per_spread(legs.note_flows(legs.level(PAR)))

    @property
    def cds_spread_duration(self) -> Interval:
        return self._premiums_value / 100

    @property
    def cds_value(self) -> Interval:
        """The buyer sells protection at today's spread. The two payments on default cancel."""
        received, paid = self.needed(Bond.cds_spread_bp), self.needed(Bond.cds_trade_spread_bp)
        return (received - paid) / BP * self._premiums_value

    @property
    def bond_floor(self) -> Interval:
        return self.core.price_from_swap("par_asw_bp", self.needed(Bond.credit_spread_bp) / BP)

    @property
    def recall_price(self) -> Interval:
        return self.core.price_from_swap("par_asw_bp", self.needed(Bond.recall_spread_bp) / BP)
