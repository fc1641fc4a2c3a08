"""Durations, convexity and PV01s, by differentiating each dated flow."""

from collections.abc import Iterable
from datetime import date
from fractions import Fraction
from typing import NamedTuple, Self

from aswproof.market.conventions import YieldConvention
from aswproof.market.measures import BP

from ..lazy import lazy
from .intervals import Interval, Real, Undefined
from .schedules import FloatingPeriod
from .stubs import first_fixing
from .trades import Flow, Legs
from .valuation import Topic
from .yields import Wait, Yield, YieldPricer


class Priced(NamedTuple):
    """A bond's payments, their price, and the Z-spread that joins the two."""

    payments: list[tuple[date, Real]]
    price: Real
    z_spread_bp: Interval


class _Valued(NamedTuple):
    """A flow at the Z-spread, with one compounding period's growth without and with it."""

    day: date
    value: Interval
    growth: Interval
    shifted_growth: Interval


class Risk(Topic):
    @lazy
    def _formula(self) -> tuple[YieldPricer, Yield]:
        """The price formula that durations are taken from, and the bond's yield in it."""
        core = self.core
        if self.bond.duration_times is None:
            return core.yields, core.bond_yield
        pricer = YieldPricer(core.schedule, self.real, self.bond.duration_times)
        return pricer, pricer.from_rate(core.bond_yield.rate)

    @lazy
    def _shares(self) -> list[tuple[Interval, Wait]]:
        """Each flow's share of the price by that formula, and the time until it."""
        pricer, at = self._formula
        flows = zip(pricer.amounts, pricer.discount_factors(at), pricer.waits(), strict=True)
        price = pricer.price(at)
        return [(self.real(amount) * factor / price, wait) for amount, factor, wait in flows]

    @property
    def formula_price(self) -> Interval:
        pricer, at = self._formula
        return pricer.price(at)

    def mean_time(self, power: int) -> Interval:
        return sum(share * self.real(wait.years**power) for share, wait in self._shares)

    @property
    def macaulay_duration(self) -> Interval:
        """The JSE defines it from the modified duration, which differs in the last period."""
        pricer, at = self._formula
        if self.bond.yield_convention is YieldConvention.JSE and pricer.waits()[0].simple > 0:
            return self._exact_duration * (1 + self.real(at.rate) / pricer.compounding)
        return self.mean_time(power=1)

    @lazy
    def _log_slopes(self) -> list[tuple[Interval, Interval, Interval]]:
        """With each share: how fast its log falls as the yield rises, and how fast that slows."""
        (pricer, at), real, slopes = self._formula, self.real, []
        rate = real(at.rate)
        for share, wait in self._shares:
            fall, slowing = real(wait.compound), real.zero
            if wait.compound and not pricer.continuous:
                growth = 1 + rate / pricer.compounding
                fall, slowing = fall / growth, fall / (pricer.compounding * growth**2)
            if wait.simple:
                lent, relent = (
                    real(t) / (1 + rate * real(t)) for t in (wait.simple, wait.reinvested)
                )
                fall, slowing = fall + lent - relent, slowing + lent**2 - relent**2
            slopes.append((share, fall, slowing))
        return slopes

    @property
    def _exact_duration(self) -> Interval:
        return sum(share * fall for share, fall, _ in self._log_slopes)

    def _moved(self, step: Fraction) -> Interval:
        """The price at a moved yield, over the price at the bond's own."""
        pricer, at = self._formula
        moved = pricer.from_rate(self.real(at.rate) + self.real(step))
        return pricer.price(moved) / pricer.price(at)

    @property
    def modified_duration(self) -> Interval:
        bump = self.bond.risk_bump
        if bump is None:
            return self._exact_duration
        low = Fraction() if bump.sides == "up" else -bump.bp / BP
        high = Fraction() if bump.sides == "down" else bump.bp / BP
        return (self._moved(low) - self._moved(high)) / self.real(high - low)

    @property
    def convexity(self) -> Interval:
        if self.bond.risk_bump is None:
            return sum(share * (fall**2 + slowing) for share, fall, slowing in self._log_slopes)
        step = self.bond.risk_bump.bp / BP
        return (self._moved(step) - 2 + self._moved(-step)) / self.real(step**2)

    @property
    def dv01(self) -> Interval:
        return self.modified_duration * self.real(self.core.dirty_price) / BP

    def _years(self, start: date, end: date) -> Interval:
        return self.real(Fraction((end - start).days, 365))

    @lazy
    def _priced(self) -> Priced:
        core, days = self.core, [coupon.payment for coupon in self.core.schedule.coupons]
        payments = zip(days, core.schedule.amounts(), strict=True)
        return Priced(list(payments), core.dirty_price, core.z_spread_bp)

    def _par_swap(self) -> tuple[Legs, Iterable[Flow]]:
        return self.core.trade("par_asw_bp", self.core.dirty_price)

    def _at_z_spread(self) -> list[_Valued]:
        core, real, times = self.core, self.real, self.core.z_periods
        spread, flows = self._priced.z_spread_bp / BP, []
        for day, amount in self._priced.payments:
            if amount == 0:
                continue
            growth = shifted = real.one
            if periods := times * core.z_years(day):
                growth = real.exp(real.log(core.discount(day)) / real(-periods))
                shifted = growth + spread / times
            value = real(amount) * core.shifted_discount(day, spread)
            flows.append(_Valued(day, value, growth, shifted))
        return flows

    @property
    def spread_duration(self) -> Interval:
        slope = sum(
            self.real(self.core.z_years(flow.day)) * flow.value / flow.shifted_growth
            for flow in self._at_z_spread()
        )
        return slope / self.real(self._priced.price)

    @lazy
    def _bumped(self) -> Self:
        """On curves that are built again, from par quotes that are each a bp higher."""
        market = self.bond.market
        if not market.is_of_par_rates:
            raise Undefined("it needs curves of par rates")
        return self.core.with_terms(market=market.raised(Fraction(1, BP))).topic(type(self))

    def _swap_value(self, spread: Interval) -> Interval:
        """Once the upfront payment has been made."""
        legs, flows = self._par_swap()
        later = [flow for flow in flows if flow.leg != "upfront"]
        return legs.value(later) + spread * legs.value_per_spread(later)

    @property
    def bond_pv01(self) -> Interval:
        if self.bond.pv01_shifts == "par-quotes":
            payments, price, spread_bp = self._priced
            return self._bumped.core.shifted(payments).price(spread_bp / BP) - self.real(price)
        start = self.bond.settlement
        fall = sum(
            self._years(start, flow.day) * flow.value * flow.growth / flow.shifted_growth
            for flow in self._at_z_spread()
        )
        return -fall / BP

    def _interest_slope(self, flow: Flow, start: date, end: date) -> Interval:
        if self.bond.float_lookback:
            return flow.notional * self.core.overnight.slope(start, end)
        return (flow.notional + flow.amount) * self._years(start, end)

    @property
    def swap_pv01(self) -> Interval:
        legs, flows = self._par_swap()
        spread, slope = legs.fair_spread(flows), self.real.zero
        if self.bond.pv01_shifts == "par-quotes":
            return self._bumped._swap_value(spread) - self._swap_value(spread)
        projected = first_fixing(self.bond, legs.periods[0]) is None
        for flow in flows:
            change = -self._years(legs.start, flow.payment) * flow.amount
            if flow.per_spread is not None and isinstance(flow.period, FloatingPeriod):
                change -= self._years(legs.start, flow.payment) * flow.per_spread * spread
                if projected or flow.period is not legs.periods[0]:
                    change += self._interest_slope(flow, *flow.period.index_span)
            slope += change * legs.discount(flow.payment)
        return slope / BP

    @property
    def package_pv01(self) -> Interval:
        return self.bond_pv01 + self.swap_pv01
