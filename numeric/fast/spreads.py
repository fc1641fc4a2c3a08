"""Spreads that compare the bond with swap rates: yield/yield, its hedge, synthetic par."""

import numpy as np

from aswproof.market.book import Book, Floats
from aswproof.market.measures import BP, PERCENT

from ..lazy import lazy
from . import kernels
from .legs import FloatingSums
from .risk import Risk
from .schedules import FloatingLeg
from .valuation import Topic


def as_fixed_leg(book: Book) -> Book:
    """A swap's fixed leg is laid out as a floating leg is, on terms of its own."""
    return book.replace(float_frequency=book.swap_frequency, float_day_count=book.swap_day_count)


class Spreads(Topic):
    @lazy
    def fixed_leg(self) -> FloatingSums:
        """Of the matched swap."""
        book, core = self.book, self.core
        leg = FloatingLeg(as_fixed_leg(book), core.tables, core.coupons.settlement)
        return FloatingSums(leg, core.tables)

    @lazy
    def swap_rate_pct(self) -> Floats:
        spot = self.core.spot
        rate = kernels.swap_rate(
            floater_premium=spot.premium,
            fixed_annuity=self.fixed_leg.annuity,
            final_discount=spot.end_discounts[-1],
        )
        return rate * PERCENT

    @property
    def yield_yield_bp(self) -> Floats:
        return (self.core.yield_pct - self.swap_rate_pct) * (BP / PERCENT)

    @property
    def optical_spread_bp(self) -> Floats:
        return -self.yield_yield_bp

    @lazy
    def hedge_ratio(self) -> Floats:
        duration = self.core.topic(Risk).modified_duration
        return kernels.hedge_ratio(
            dirty_price=self.core.dirty_price,
            modified_duration=duration,
            fixed_annuity=self.fixed_leg.annuity,
        )

    @property
    def yield_yield_carry_bp(self) -> Floats:
        core = self.core
        carry = kernels.carry(
            dirty_price=core.dirty_price,
            bond_yield=core.yield_pct / PERCENT,
            repo_rate=self.book.repo_rate.values / PERCENT,
            hedge_ratio=self.hedge_ratio,
            index_rate=core.spot.first_rate,
            swap_rate=self.swap_rate_pct / PERCENT,
        )
        return carry * BP

    @property
    def rule_of_thumb_carry_bp(self) -> Floats:
        carry = kernels.rule_of_thumb_carry(
            bond_yield=self.core.yield_pct / PERCENT,
            swap_rate=self.swap_rate_pct / PERCENT,
            index_rate=self.core.spot.first_rate,
            repo_rate=self.book.repo_rate.values / PERCENT,
        )
        return carry * BP

    @property
    def convexity_pnl(self) -> Floats:
        core, shock = self.core, self.book.shock_bp.values / BP
        times = self.book.swap_frequency.values
        slower = np.log1p(shock / (times + self.swap_rate_pct / PERCENT))
        years = self.fixed_leg.leg.accruals.cumsum(axis=0)
        annuity = (self.fixed_leg.weights * np.exp(-slower * times * years)).sum(axis=0)
        shocked = core.yields.from_rate(core.bond_yield.rate + shock)
        bond_gain = core.yields.dirty_price(shocked) - core.dirty_price
        return np.asarray(bond_gain + self.hedge_ratio * 100 * shock * annuity)

    @property
    def ycs_quick_bp(self) -> Floats:
        on_the_curve = self.core.yields.solve(self.core.curve_price)
        return (self.core.bond_yield.rate - on_the_curve.rate) * BP

    @property
    def synthetic_par_bp(self) -> Floats:
        weight = kernels.bond_weight(
            quoted_price=self.core.clean_price, strip_price=self.book.strip_price.values
        )
        return (weight * self.book.coupon.values - self.swap_rate_pct) * (BP / PERCENT)

    @property
    def par_mva_mean_bp(self) -> Floats:
        return kernels.par_mva_mean(par_asw=self.core.par_asw_bp, mva_asw=self.core.mva_asw_bp)
