"""Durations, convexity and PV01s."""

from collections.abc import Callable
from fractions import Fraction

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.conventions import YieldConvention
from aswproof.market.measures import BP

from ..lazy import lazy
from .jets import Jet
from .sensitivities import Move, Moving, parallel_shift, price_at_yield
from .valuation import Topic
from .yields import YieldPricer, Yields

_ONE_BP = Fraction(1, BP)


class Risk(Topic):
    moving_kind = Moving

    @lazy
    def _timed(self) -> YieldPricer:
        """The price formula that durations are taken from."""
        book, coupons = self.book, self.core.coupons
        if not (own := book.duration_times.filled).any():
            return self.core.yields
        clock = coupons.clock_for(book.duration_times.otherwise(book.yield_times))
        return YieldPricer(coupons, clock, compound=own)

    @lazy
    def _yield(self) -> Yields:
        core = self.core
        if self._timed is core.yields:
            return core.bond_yield
        retimed = self._timed.from_rate(core.bond_yield.rate)
        return core.bond_yield.where(self.book.duration_times.filled, retimed)

    @lazy
    def formula_price(self) -> Floats:
        """By that formula, which on other times does not give back the bond's own price."""
        own = self.book.duration_times.filled
        if not own.any():
            return self.core.dirty_price
        return np.where(own, self._timed.dirty_price(self._yield), self.core.dirty_price)

    @lazy
    def _exact(self) -> Jet:
        rising = Jet(self._yield.rate, 1.0)
        return price_at_yield(self._timed, Jet(self.core.coupons.flows), rising)

    @lazy
    def _in_yield(self) -> Jet:
        """The price and its slopes, exact or from moved yields."""
        exact, bump = self._exact, self.book.risk_bump
        if not (bumped := bump.filled).any():
            return exact
        step = bump.map(lambda rule: float(rule.bp) if rule else 1.0) / BP
        up, down = (self._timed.price_change(self._yield, sign * step) for sign in (1, -1))
        sides = bump.recode(lambda rule: rule and rule.sides)
        slope = np.select([sides.among("up"), sides.among("down")], [up, -down], (up - down) / 2)
        return Jet(
            exact.value,
            np.where(bumped, slope / step, exact.first),
            np.where(bumped, (up + down) / step**2, exact.second),
        )

    def mean_time(self, power: int) -> Floats:
        """Of the flows' times in years, to some power, weighted by their values."""
        yields, (rate, log_growth) = self._timed, self._yield
        values = self.core.coupons.flows * np.exp(yields.times * -log_growth)
        times = yields.times + yields.simple
        if yields.money_market.any():
            values = values * (1 + rate / yields.compounding * yields.reinvested)
            times = times - yields.reinvested
        weighted = (values * (times / yields.compounding) ** power).sum(axis=0)
        return np.where(np.isnan(rate), np.nan, weighted / values.sum(axis=0))

    @property
    def macaulay_duration(self) -> Floats:
        """The JSE defines it from the modified duration, which differs in the last period."""
        duration = self.mean_time(power=1)
        if (jse := self.book.yield_convention.among(YieldConvention.JSE)).any():
            growth = 1 + self._yield.rate / self._timed.compounding
            modified = -self._exact.first / self.formula_price
            duration = np.where(jse & (self._timed.simple > 0), modified * growth, duration)
        return duration

    @property
    def modified_duration(self) -> Floats:
        return np.asarray(-self._in_yield.first / self.formula_price)

    @property
    def convexity(self) -> Floats:
        return np.asarray(self._in_yield.second / self.formula_price)

    @property
    def dv01(self) -> Floats:
        return np.asarray(self.modified_duration * self.core.dirty_price / BP)

    @property
    def spread_duration(self) -> Floats:
        moving = self.moving_kind(self.core, Move())
        price = moving.price_at_spread(Jet(moving.still.z_spread_bp / BP, 1.0))
        return np.asarray(-price.first / moving.dirty_price.value)

    @lazy
    def _shifting(self) -> Moving:
        return self.moving_kind(self.core, Move(curves=parallel_shift, held="z-spread"))

    @lazy
    def _bumped(self) -> Moving:
        """On curves that are built again, from par quotes that are each a bp higher."""
        book = self.book.compact()
        markets = book.market.recode(lambda m: m.raised(_ONE_BP) if m.is_of_par_rates else m)
        return self.moving_kind(self.core.of(book.replace(market=markets)), Move())

    def _pv01(self, value: Callable[[Moving], Jet]) -> Floats:
        slope, bumps = value(self._shifting), self.book.pv01_shifts.among("par-quotes")
        if not bumps.any():
            return np.asarray(slope.first)
        possible = self.book.market.map(lambda market: market.is_of_par_rates)
        change = np.where(possible, value(self._bumped).value - slope.value, np.nan)
        return np.where(bumps, change, slope.first)

    @lazy
    def bond_pv01(self) -> Floats:
        spread = Jet(self._shifting.still.z_spread_bp / BP)
        return self._pv01(lambda moving: moving.price_at_spread(spread))

    @property
    def swap_pv01(self) -> Floats:
        spread = self._shifting.still.par_asw_bp / BP

        def swap_value(moving: Moving) -> Jet:
            sums = moving.spot_sums
            floater = sums["floater_premium"] + sums["annuity"] * spread
            return floater * 100 - sums["curve_price"]

        return self._pv01(swap_value)

    @property
    def package_pv01(self) -> Floats:
        return self.bond_pv01 + self.swap_pv01
