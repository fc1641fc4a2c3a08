"""The asset swap that can be cancelled on one date, in closed form under one-factor Hull–White."""

from collections import defaultdict
from datetime import date
from fractions import Fraction
from itertools import accumulate

from aswproof.market.bond import Bond
from aswproof.market.measures import BP, PERCENT

from .intervals import Imprecise, Interval, Undefined, middle
from .valuation import PAR, Topic


class Callables(Topic):
    def _call_date(self) -> date:
        first = self.bond.call_date
        if first is None:
            raise Undefined("it needs a call_date")
        if any(
            first < coupon.end <= (self.bond.last_call_date or first)
            for coupon in self.core.schedule.coupons[:-1]
        ):
            raise Imprecise("a Bermudan option has no closed form; see cancellable_error_bp")
        return first

    def _decay(self, speed: int, start: date, end: date) -> Interval:
        """The integral of exp(−speed·a·t) over the time between two days."""
        years = self.real(Fraction((end - start).days, 365))
        rate = speed * self.needed(Bond.mean_reversion) / PERCENT
        return (1 - self.real.exp(-rate * years)) / rate if self.bond.mean_reversion else years

    def _receiver(self, spread: Interval) -> Interval:
        """The right to buy the bond's later flows, less the spread, for par and accrued."""
        real, expiry = self.real, self._call_date()
        legs = self.core.legs(expiry)
        values: defaultdict[date, Interval] = defaultdict(lambda: real.zero)
        strike = PAR + self.core.with_terms(settlement=expiry).accrued
        values[expiry] -= real(strike) * legs.discount(expiry)
        for flow in [*legs.bond_flows(), *legs.note_flows(legs.level(PAR))]:
            if flow.leg != "principal":
                amount = flow.amount if flow.per_spread is None else flow.per_spread * spread
                values[flow.payment] -= amount * legs.discount(flow.payment)
        rate_volatility = self.needed(Bond.volatility_bp) / BP
        deviation = rate_volatility * real.sqrt(self._decay(2, self.bond.settlement, expiry))
        flows = [(values[day], deviation * self._decay(1, expiry, day)) for day in sorted(values)]
        _, steepest = flows[-1]
        reach = steepest.mid

        def at(state: Interval) -> list[Interval]:
            return [
                value * real.exp(-volatility * (state + volatility / 2))
                for value, volatility in flows
            ]

        boundary = real.root(lambda x: sum(at(x / reach)) / 100, 0.0) / reach
        # Laguerre's rule: with every earlier partial sum negative, there is no other boundary.
        if not all(partial.upper < 0 for partial in accumulate(at(boundary)[:-1])):
            raise Imprecise("the exercise boundary is not shown to be unique")
        return sum(value * real.normal(boundary + volatility) for value, volatility in flows)

    @property
    def cancellable_asw_bp(self) -> Interval:
        legs, flows = self.core.trade("par_asw_bp", self.core.dirty_price)
        plain, annuity = legs.fair_spread(flows), legs.value_per_spread(flows)

        def excess(spread: Interval) -> Interval:
            return plain - spread - self._receiver(spread) / annuity

        return self.real.root(excess, float(middle(plain))) * BP

    @property
    def cancellable_error_bp(self) -> Fraction:
        self._call_date()
        return Fraction()
