"""Durations, convexity and PV01s, by differentiating each dated flow."""

from datetime import date
from fractions import Fraction
from functools import cached_property

from aswproof.market.measures import BP

from .intervals import Interval
from .valuation import Topic


class Risk(Topic):
    @cached_property
    def _timed(self) -> tuple[list[tuple[Interval, Interval]], Interval]:
        """Each flow's share of the price and its years at compound interest; the simple years."""
        core, yields = self.core, self.core.yields
        years, simple = yields.to_coupon(0, self.bond.settlement)
        times = [years]
        for coupon in core.schedule.coupons[1:]:
            times.append(times[-1] + coupon.yield_years)
        price, factors = self.real(core.dirty_price), yields.discount_factors(core.bond_yield)
        flows = zip(yields.amounts, factors, times, strict=True)
        return [
            (self.real(amount) * factor / price, self.real(t)) for amount, factor, t in flows
        ], self.real(simple)

    @property
    def macaulay_duration(self) -> Interval:
        flows, simple = self._timed
        return sum(share * years for share, years in flows) + simple

    def _log_slopes(self) -> list[tuple[Interval, Interval, Interval]]:
        """With each share: how fast its log falls as the yield rises, and how fast that slows."""
        (flows, simple), rate, times = (
            self._timed,
            self.real(self.core.bond_yield.rate),
            self.core.yields.compounding,
        )
        stub, growth = simple / (1 + rate * simple), 1 + rate / times
        if self.core.bond_yield.log_growth is None:
            return [(share, stub, stub**2) for share, _ in flows]
        return [(share, t / growth + stub, t / (times * growth**2) + stub**2) for share, t in flows]

    @property
    def modified_duration(self) -> Interval:
        return sum(share * fall for share, fall, _ in self._log_slopes())

    @property
    def convexity(self) -> Interval:
        return sum(share * (fall**2 + slowing) for share, fall, slowing in self._log_slopes())

    @property
    def dv01(self) -> Interval:
        return self.modified_duration * self.real(self.core.dirty_price) / BP

    def _years(self, start: date, end: date) -> Interval:
        return self.real(Fraction((end - start).days, 365))

    def _at_z_spread(self) -> list[tuple[date, Interval, Interval, Interval]]:
        """Each flow's date and value, and one period's growth without and with the spread."""
        core, real, times = self.core, self.real, self.bond.market.z_compounding.per_year
        spread, flows = core.z_spread_bp / BP, []
        for coupon, amount in zip(core.schedule.coupons, core.yields.amounts, strict=True):
            day, years = coupon.payment, core.z_years(coupon.payment)
            if amount:
                growth = (
                    real.exp(real.log(core.discount(day)) / real(-times * years))
                    if times and years
                    else real.one
                )
                shifted = growth + spread / times if times and years else growth
                flows.append(
                    (day, real(amount) * core.shifted_discount(day, spread), growth, shifted)
                )
        return flows

    @property
    def spread_duration(self) -> Interval:
        slope = sum(
            self.real(self.core.z_years(day)) * value / shifted
            for day, value, _, shifted in self._at_z_spread()
        )
        return slope / self.real(self.core.dirty_price)

    @property
    def bond_pv01(self) -> Interval:
        start = self.bond.settlement
        return (
            -sum(
                self._years(start, day) * value * growth / shifted
                for day, value, growth, shifted in self._at_z_spread()
            )
            / BP
        )

    @property
    def swap_pv01(self) -> Interval:
        core = self.core
        legs, flows = core.trade("par_asw_bp", core.dirty_price)
        spread, slope = legs.fair_spread(flows), self.real.zero
        for flow in flows:
            change = -self._years(legs.start, flow.payment) * flow.amount
            if flow.per_spread is not None and flow.period is not None:
                change -= self._years(legs.start, flow.payment) * flow.per_spread * spread
                if self.bond.first_fixing is None or flow.period is not legs.periods[0]:
                    change += (flow.notional + flow.amount) * self._years(
                        flow.period.start, flow.period.end
                    )
            slope += change * legs.discount(flow.payment)
        return slope / BP

    @property
    def package_pv01(self) -> Interval:
        return self.bond_pv01 + self.swap_pv01
