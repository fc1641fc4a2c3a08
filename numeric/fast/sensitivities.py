"""The main measures' first and second derivatives along one move of the inputs, with no bumping."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from aswproof.market.book import Floats, Ints, Mask
from aswproof.market.measures import BP, PERCENT

from ..lazy import lazy
from . import derivative_kernels as kernels
from .jets import Jet, apply, implicit, stack
from .legs import FloatingSums
from .linkers import Linkers
from .overnight import compounded, looks_back
from .valuation import Valuation
from .yields import YieldPricer

# For the discount ("curve") or projection curve: how the log discount factor moves on some days.
CurveMove = Callable[[str, Ints], Jet]


@dataclass(frozen=True)
class Move:
    """Slopes are in the columns' own units. `held` is price, yield or z-spread."""

    clean_price: float = 0
    coupon: float = 0
    repo_rate: float = 0
    curves: CurveMove | None = None
    held: str = "price"


class MovingLeg(NamedTuple):
    weights: Jet  # each period's share of the annuity
    returns: Jet  # what lending 1 over each period earns
    premium: Jet


def parallel_shift(_role: str, days: Ints) -> Jet:
    """One bp on every continuous zero rate. Only differences between days matter."""
    return Jet(0.0, days / (-365 * BP))


def _is_first_row(rows: int) -> Mask:
    return np.equal(np.arange(rows), 0)[:, None]


def _log_growth(yields: YieldPricer, rate: Jet) -> Jet:
    compounded = (rate / yields.compounding).where(yields.all_simple | yields.continuous, 0).log1p()
    return compounded + rate.where(~yields.continuous | yields.all_simple, 0)


def price_at_yield(yields: YieldPricer, flows: Jet, rate: Jet) -> Jet:
    value = (flows * (_log_growth(yields, rate) * -yields.times).exp()).sum()
    if yields.money_market.any():
        value = value + (flows * yields.reinvested).sum() * (rate / yields.compounding)
    return value / (rate * (yields.simple / yields.compounding) + 1)


class Moving:
    """A valuation's measures as jets."""

    def __init__(self, core: Valuation, move: Move) -> None:
        self.core, self.book, self.move = core, core.book, move

    @property
    def still(self) -> Valuation | Linkers:
        """What gives the spreads before the move."""
        return self.core

    def _between(self, role: str, start: Ints, end: Ints) -> Jet:
        """The factor by which the move scales discounting from one day to another."""
        if self.move.curves is None:
            return Jet(1.0)
        return (self._log_move(role, end) - self._log_move(role, start)).exp()

    def _log_move(self, role: str, days: Ints) -> Jet:
        assert self.move.curves is not None, "callers check that the curves move"
        return self.move.curves(role if self.core.tables.market.projection else "curve", days)

    @lazy
    def flows(self) -> Jet:
        coupons = self.core.coupons
        return Jet(coupons.flows, coupons.amounts(np.full(len(self.book), self.move.coupon)))

    @lazy
    def discounts(self) -> Jet:
        coupons = self.core.coupons
        return self._between("curve", coupons.settlement, coupons.payments) * self.core.discounts

    @property
    def accrued(self) -> Jet:
        return Jet(self.core.accrued, self.core.coupons.accrued_years * self.move.coupon)

    @lazy
    def dirty_price(self) -> Jet:
        if self.move.held == "yield":
            price = self.price_at_yield(Jet(self.core.bond_yield.rate))
            if (rows := self.core.clean_yields.rows).any():
                price = price.where(rows, self._at_clean_yield(Jet(self.core.yield_pct / PERCENT)))
            return price
        if self.move.held == "z-spread":
            return self.price_at_spread(Jet(self.still.z_spread_bp / BP))
        return Jet(self.core.dirty_price, self.move.clean_price + self.accrued.first)

    @property
    def clean_price(self) -> Jet:
        return self.dirty_price - self.accrued

    # Yield and Z-spread

    def price_at_yield(self, rate: Jet) -> Jet:
        return price_at_yield(self.core.yields, self.flows, rate)

    @lazy
    def bond_yield(self) -> Jet:
        rate = self.core.bond_yield.rate
        held = (self.move.held == "yield") & ~self.core.clean_yields.rows
        if held.all():
            return Jet(rate)
        return implicit(rate, lambda x: self.price_at_yield(x) - self.dirty_price).where(held, rate)

    def _at_clean_yield(self, rate: Jet) -> Jet:
        """The dirty price, where the yield is defined on the clean one."""
        clean, coupon = self.core.clean_yields, Jet(self.book.coupon.values, self.move.coupon)
        simple = (coupon * clean.life + self.book.redemption.values) / (rate * clean.life + 1)
        extra = Jet(clean.extra.accrued, clean.extra.years * self.move.coupon)
        canadian = self.price_at_yield(rate) + extra
        return canadian.where(clean.japanese, simple + self.accrued)

    @property
    def yield_pct(self) -> Jet:
        rate = self.bond_yield
        if (rows := self.core.clean_yields.rows).any():
            quoted = self.core.yield_pct / PERCENT
            moving = implicit(quoted, lambda x: self._at_clean_yield(x) - self.dirty_price)
            rate = rate.where(rows, moving)
        return rate * PERCENT

    @lazy
    def _spread_terms(self) -> tuple[Jet, Jet]:
        """The Z-spread's flows and discount factors. A slip can give the principal its own row."""
        curve, coupons = self.still.shifted_curve, self.core.coupons
        own_row = ((0, len(curve.flows) - len(coupons.flows)), (0, 0))
        payments = np.pad(coupons.payments, own_row, "edge")
        moved = self._between("curve", coupons.settlement, payments)
        return Jet(curve.flows, np.pad(self.flows.first, own_row)), moved * curve.discounts

    def price_at_spread(self, spread: Jet) -> Jet:
        curve, (flows, discounts) = self.still.shifted_curve, self._spread_terms
        if curve.continuous:
            return (flows * discounts * (spread * -curve.years).exp()).sum()
        periods = np.where(curve.years > 0, curve.per_year * curve.years, 1)
        growth = ((discounts - 1).log1p() / -periods).exp()
        unaffected = (curve.years == 0) | ((flows.value == 0) & (flows.first == 0))
        unaffected &= ~np.isnan(spread.value)  # with no spread there is no price at it
        ratio = (spread / curve.per_year / growth).where(unaffected, 0)
        return (flows * discounts * (ratio.log1p() * -periods).exp()).sum()

    @property
    def z_spread_bp(self) -> Jet:
        spread = self.still.z_spread_bp / BP
        if self.move.held == "z-spread":
            return Jet(spread * BP)
        return implicit(spread, lambda x: self.price_at_spread(x) - self.dirty_price) * BP

    # Swaps

    def _leg(self, sums: FloatingSums) -> MovingLeg:
        dates, spans = sums.leg.dates, sums.leg.index_dates
        interest = self._between("projection", spans[1:], spans[:-1]) * (sums.interest + 1) - 1
        if self.move.curves and (daily := looks_back(self.book)).any():
            move = partial(self._log_move, "projection")
            observed = compounded(self.book, daily, spans, sums.projection, move)
            interest = interest.where(daily, observed)
        interest = interest.where(_is_first_row(len(dates) - 1) & sums.fixed, sums.interest)
        paid = self._between("curve", dates[0], sums.leg.payments) * sums.payment_discounts
        to_each_date = np.vstack([np.ones(len(self.book)), sums.end_discounts])
        ends = self._between("curve", dates[0], dates) * to_each_date
        returns = interest * paid + ends[1:] - ends[:-1]
        if sums.outstanding is None:
            premium = (interest * paid).sum() + ends[-1] - 1
        else:
            premium = (returns * sums.outstanding).sum()
        return MovingLeg(paid * sums.leg.accruals, returns, premium)

    @lazy
    def spot(self) -> MovingLeg:
        return self._leg(self.core.spot)

    @lazy
    def curve_price(self) -> Jet:
        return (self.flows * self.discounts).sum()

    @lazy
    def spot_sums(self) -> dict[str, Jet]:
        cost_of_waiting = self.accrued - self.accrued * self.discounts[0]
        adjustment = cost_of_waiting * self.book.discounting_difference.among(True)
        return {
            "curve_price": self.curve_price + adjustment,
            "floater_premium": self.spot.premium,
            "annuity": (self.spot.weights * self.core.spot.face).sum(),
        }

    @property
    def par_asw_bp(self) -> Jet:
        return apply(kernels.par_asw, dirty_price=self.dirty_price, **self.spot_sums) * BP

    @property
    def mva_asw_bp(self) -> Jet:
        return apply(kernels.mva_asw, dirty_price=self.dirty_price, **self.spot_sums) * BP

    def _later_prices(self, days: Ints) -> Jet:
        """The dirty price at the bond's own yield, as `YieldPricer.later_prices` gives it."""
        coupons, yields = self.core.coupons, self.core.yields
        growth, flows = _log_growth(yields, self.bond_yield), self.flows
        if yields.money_market.any():
            flows = flows * (self.bond_yield * (yields.reinvested / yields.compounding) + 1)
        factors, values = (growth * -yields.lengths).exp(), [flows[-1]]
        for period in range(len(yields.lengths) - 1, 0, -1):
            values.append(values[-1] * factors[period] + flows[period - 1])
        row = coupons.row_after(days)
        time, simple = yields.to_later_coupon(row, days)
        at_next_coupon = stack(values[::-1])[row, coupons.bonds]
        simple_growth = self.bond_yield * (simple / yields.compounding) + 1
        return at_next_coupon * (growth * -time).exp() / simple_growth

    def _notionals(self) -> Jet:
        core, coupons, days = self.core, self.core.coupons, self.core.notional_days
        share = (days - coupons.settlement) / (coupons.maturity - coupons.settlement)
        line = self.dirty_price * (1 - share) + self.book.redemption.values * share
        on_the_line = _is_first_row(len(days)) | self.book.accretion.among("linear")
        notionals = self._later_prices(days).where(on_the_line, line * core.spot.face)
        given = ~self.book.accretion.among("linear", "yield") | (core.notionals == 0)
        return notionals.where(given, core.notionals)

    @property
    def yield_accrete_bp(self) -> Jet:
        notionals, annuity = self._notionals(), self.spot_sums["annuity"]
        spread = apply(
            kernels.yield_accrete,
            curve_price=self.curve_price,
            dirty_price=self.dirty_price,
            annuity=annuity,
            mean_notional=(self.spot.weights * notionals).sum() / annuity,
            amortising_premium=(self.spot.returns * notionals).sum(),
        )
        return spread * BP

    @property
    def forward_asw_bp(self) -> Jet:
        core = self.core
        missed = core.coupons.missed_by(core.forward_date)
        interim = Jet(core.interim_amounts, self.flows.first * missed)
        price = apply(
            kernels.forward_price,
            dirty_price=self.dirty_price,
            repo_years=core.carry["repo_years"],
            repo_rate=Jet(core.carry["repo_rate"], self.move.repo_rate / PERCENT),
            interim_coupons=interim.sum(),
            interim_coupon_years=(interim * core.reinvestment_years).sum(),
        )
        unmoved = core.forward.start_discount / core.settlement_discount
        to_start = self._between("curve", core.coupons.settlement, core.forward_date) * unmoved
        leg = self._leg(core.forward)
        spread = apply(
            kernels.forward_asw,
            forward_price=price,
            forward_premium=leg.premium,
            forward_annuity=(leg.weights * core.forward.face).sum(),
            forward_curve_price=((self.flows - interim) * self.discounts).sum() / to_start,
        )
        return spread * BP

    def derivatives(self, measure: str) -> list[Floats]:
        _, first, second = getattr(self, measure).parts
        missing = np.where(np.isfinite(getattr(self.still, measure)), 0, np.nan)
        return [first + missing, second + missing]
