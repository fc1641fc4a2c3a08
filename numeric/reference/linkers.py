"""Index-linked bonds: real flows become nominal ones, which are then swapped like any others."""

from calendar import monthrange
from dataclasses import replace
from datetime import date
from fractions import Fraction
from itertools import pairwise
from math import floor
from typing import NamedTuple

from aswproof.market.inflation import PriceIndex, month_number
from aswproof.market.measures import BP

from ..lazy import lazy
from .intervals import Interval, Real, Undefined, middle
from .risk import Priced, Risk
from .schedules import Coupon
from .trades import Flow, Legs
from .valuation import PAR, Topic


class Knot(NamedTuple):
    month: int
    trend: Interval  # the log of its index over its seasonal factor


class Indexation(Topic):
    """The index, and the bond's price and flows in money."""

    @property
    def _index(self) -> PriceIndex:
        if self.bond.market.price_index is None or self.bond.base_index is None:
            raise Undefined("it needs a base_index and --fixings")
        return self.bond.market.price_index

    def _level(self, month: int) -> Real:
        index = self._index
        if lack := index.lacks(month):
            raise Undefined(f"it needs {lack}")
        fixings = dict(index.fixings)
        if month in fixings:
            return fixings[month]
        if index.missing_base is not None:
            raise Undefined("it needs the fixings from which the inflation swaps start")
        reaching = ((one, other) for one, other in pairwise(self._knots) if other.month >= month)
        return self._between(*next(reaching), month)

    def _between(self, before: Knot, after: Knot, month: int) -> Interval:
        rise, months = after.trend - before.trend, after.month - before.month
        trend = before.trend + rise * (month - before.month) / months
        return self.real.exp(trend) * self.real(self._index.seasonality[month % 12])

    def _next_knot(self, before: Knot, weights: dict[int, Fraction], due: Interval) -> Knot:
        """The one at which the index that a swap reads at its end is what its fixed leg pays."""
        real, end = self.real, max(weights)

        def shortfall(trend: Interval) -> Interval:
            read = sum(
                real(weight) * self._between(before, Knot(end, trend), month)
                for month, weight in weights.items()
            )
            return real.log(due / read)

        if len(weights) == 1:
            return Knot(end, real.log(due / real(self._index.seasonality[end % 12])))
        return Knot(end, real.root(shortfall, float(middle(real.log(due)))))

    @lazy
    def _knots(self) -> list[Knot]:
        index, real = self._index, self.real
        fixings, (last, level) = dict(index.fixings), index.fixings[-1]
        start = sum(fixings[month] * weight for month, weight in index.read_after(0).items())
        knots = [Knot(last, real.log(real(level / index.seasonality[last % 12])))]
        for months, rate in index.swaps:
            weights = index.read_after(months)
            if max(weights) > last:
                due = real(start) * real.exp(real.log(real(1 + rate)) * months / 12)
                knots.append(self._next_knot(knots[-1], weights, due))
        return knots

    def _rounded(self, value: Real) -> Real:
        """Published figures, which are exact fractions, are rounded half up to five decimals."""
        if isinstance(value, Fraction) and self.bond.index_rounding:
            return Fraction(floor(value * 10**5 + Fraction(1, 2)), 10**5)
        return value

    def _reference(self, day: date) -> Real:
        month = month_number(day) - self.bond.index_lag
        if day.day == 1 or self.bond.index_interpolation == "monthly":
            return self._rounded(self._level(month))
        first, second = self._level(month), self._level(month + 1)
        first = first if isinstance(second, Fraction) else self.real(first)
        _, days_in_month = monthrange(day.year, day.month)
        return self._rounded(first + (second - first) * (day.day - 1) / days_in_month)

    def _ratio(self, day: date) -> Real:
        value, base = self._reference(day), self.bond.base_index
        return self._rounded(value / (base if isinstance(value, Fraction) else self.real(base)))

    @property
    def reference_index(self) -> Real:
        return self._reference(self.bond.settlement)

    @property
    def index_ratio(self) -> Real:
        return self._ratio(self.bond.settlement)

    @lazy
    def settlement_price(self) -> Interval:
        return self.real(self.core.dirty_price) * self.real(self.index_ratio)

    @lazy
    def _principal(self) -> Interval:
        ratio = self.real(self._ratio(self.core.schedule.maturity))
        if self.bond.redemption_floor:
            ratio = (ratio + 1 + abs(ratio - 1)) / 2  # the greater of it and 1
        return self.real(self.core.schedule.principal) * ratio

    @lazy
    def _coupons(self) -> list[Coupon]:
        """Those that the buyer receives."""
        real, owed = self.real, self.core.schedule.owed_to_buyer(self.bond.settlement)
        return [replace(c, amount=real(c.amount) * real(self._ratio(c.end))) for c in owed]

    @lazy
    def amounts(self) -> list[Real]:
        """What the buyer receives on each coupon's day, the principal included."""
        schedule = self.core.schedule
        missed = [self.real.zero] * (len(schedule.coupons) - len(self._coupons))
        amounts = missed + [coupon.amount for coupon in self._coupons]
        amounts[schedule.redeemed_with] += self._principal
        return amounts


class Linkers(Indexation):
    @lazy
    def _nominal(self) -> Legs:
        legs = self.core.spot
        return replace(
            legs, coupons=self._coupons, redemption=(legs.redemption[0], self._principal)
        )

    def trade(self, measure: str) -> tuple[Legs, list[Flow]]:
        legs, price = self._nominal, self.settlement_price
        flows = list(legs.swap(price, legs.level(PAR if measure == "par_asw_bp" else price)))
        if measure == "mva_asw_bp" and self.bond.final_payment == "principal":
            flows[-1] = replace(flows[-1], amount=legs.redemption[1])
        return legs, flows

    @property
    def par_asw_bp(self) -> Interval:
        return self._nominal.fair_spread(self.trade("par_asw_bp")[1]) * BP

    @property
    def mva_asw_bp(self) -> Interval:
        return self._nominal.fair_spread(self.trade("mva_asw_bp")[1]) * BP

    @property
    def par_mva_mean_bp(self) -> Interval:
        return (self.par_asw_bp + self.mva_asw_bp) / 2

    @property
    def uplifted_par_asw_bp(self) -> Interval:
        """The buyer pays the uplifted principal, earns interest on it and gets it back."""
        legs = self._nominal
        return legs.fair_spread(legs.swap(self.settlement_price, legs.level(self._principal))) * BP

    @property
    def payments(self) -> list[tuple[date, Real]]:
        return [(flow.payment, -flow.amount) for flow in self._nominal.bond_flows()]

    @property
    def z_spread_bp(self) -> Interval:
        return self.core.shifted(self.payments).spread(self.settlement_price) * BP


class LinkerRisk(Risk):
    """Risk to the nominal curve, with the projected index held."""

    @lazy
    def _priced(self) -> Priced:
        linked = self.core.topic(Linkers)
        return Priced(linked.payments, linked.settlement_price, linked.z_spread_bp)

    def _par_swap(self) -> tuple[Legs, list[Flow]]:
        return self.core.topic(Linkers).trade("par_asw_bp")
