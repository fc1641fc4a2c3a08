"""Spreads that compare the bond with swap rates: yield/yield, its hedge, synthetic par."""

from fractions import Fraction

from aswproof.market.bond import Bond
from aswproof.market.measures import BP, PERCENT

from ..lazy import lazy
from .intervals import Interval, Undefined
from .risk import Risk
from .schedules import FloatingPeriod, FloatingSchedule
from .valuation import BP_A_PERCENT, Topic


def fixed_periods(bond: Bond) -> list[FloatingPeriod]:
    """A swap's fixed leg is laid out as a floating leg is, on terms of its own."""
    fixed = bond.replace(float_frequency=bond.swap_frequency, float_day_count=bond.swap_day_count)
    return FloatingSchedule(fixed, bond.settlement).periods()


class Spreads(Topic):
    @lazy
    def fixed_leg(self) -> list[tuple[Fraction, Interval]]:
        """The matched swap's fixed periods: each accrual, and its value."""
        periods = fixed_periods(self.bond)
        if not any(period.accrual for period in periods):
            raise Undefined("the swap's fixed leg accrues for no time")
        return [(p.accrual, self.real(p.accrual) * self.core.discount(p.payment)) for p in periods]

    @property
    def _fixed_annuity(self) -> Interval:
        return sum(value for _, value in self.fixed_leg)

    @lazy
    def swap_rate_pct(self) -> Interval:
        legs = self.core.spot
        note = legs.note_flows(legs.level(Fraction(PERCENT)))
        return legs.value([flow for flow in note if flow.leg == "floating"]) / self._fixed_annuity

    @property
    def yield_yield_bp(self) -> Interval:
        return (self.real(self.core.yield_pct) - self.swap_rate_pct) * BP_A_PERCENT

    @property
    def optical_spread_bp(self) -> Interval:
        return (self.swap_rate_pct - self.real(self.core.yield_pct)) * BP_A_PERCENT

    @lazy
    def hedge_ratio(self) -> Interval:
        return self.core.topic(Risk).dv01 / (self._fixed_annuity * 100 / BP)

    @property
    def yield_yield_carry_bp(self) -> Interval:
        real, core = self.real, self.core
        bond = real(core.dirty_price) / 100 * (real(core.yield_pct) - self.needed(Bond.repo_rate))
        swap = self.hedge_ratio * (core.spot.first_rate * PERCENT - self.swap_rate_pct)
        return (bond + swap) * BP_A_PERCENT

    @property
    def rule_of_thumb_carry_bp(self) -> Interval:
        """As if the bond cost par and the hedge were of the same face."""
        earned = self.real(self.core.yield_pct) + self.core.spot.first_rate * PERCENT
        paid = self.needed(Bond.repo_rate) + self.swap_rate_pct
        return (earned - paid) * BP_A_PERCENT

    @property
    def convexity_pnl(self) -> Interval:
        real, core, times = self.real, self.core, self.bond.swap_frequency
        shock, rate = self.needed(Bond.shock_bp) / BP, self.swap_rate_pct / PERCENT
        slower = real.log((times + rate) / (times + rate + shock))
        swap, elapsed = real.zero, Fraction()
        for accrual, value in self.fixed_leg:
            elapsed += accrual
            swap += 100 * shock * value * real.exp(slower * real(times * elapsed))
        shocked = core.yields.from_rate(real(core.bond_yield.rate) + shock)
        return core.yields.price(shocked) - real(core.dirty_price) + self.hedge_ratio * swap

    @property
    def ycs_quick_bp(self) -> Interval:
        core = self.core
        return (self.real(core.bond_yield.rate) - core.yields.solve(core.curve_price).rate) * BP

    @property
    def synthetic_par_bp(self) -> Interval:
        strip = self.needed(Bond.strip_price)
        coupon = (
            self.real(self.bond.coupon) * (100 - strip) / (self.real(self.core.clean_price) - strip)
        )
        return (coupon - self.swap_rate_pct) * BP_A_PERCENT

    @property
    def par_mva_mean_bp(self) -> Interval:
        return (self.core.par_asw_bp + self.core.mva_asw_bp) / 2
