"""Curves as their exact quotes. Each numeric route turns these into discount factors itself."""

from dataclasses import dataclass, replace
from datetime import date
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from .basis_swaps import BasisSwaps
from .conventions import AsBond, Compounding
from .daycounts import DayCount
from .fixings import OvernightFixings
from .inflation import PriceIndex


class Interpolation(StrEnum):
    LOG_LINEAR = "log-linear"  # linear in the log of the discount factor
    LINEAR_ZERO = "linear-zero"  # linear in the continuous ACT/365F zero rate
    LOG_CUBIC = "log-cubic"  # natural cubic spline of the log of the discount factor
    MONOTONE_CONVEX = "monotone-convex"  # of forward rates; alone in not being linear in the logs


class Redrawn(StrEnum):
    """Other pricers' lines between the pillars, once those are found. Only a diagnosis uses them.

    What is interpolated stays flat after the last pillar, and a zero rate before the first too.
    """

    LINEAR_DISCOUNT = "linear-discount"
    CUBIC_DISCOUNT = "cubic-discount"  # splines are natural
    LINEAR_ANNUAL_ZERO = "linear-annual-zero"
    LINEAR_SEMIANNUAL_ZERO = "linear-semiannual-zero"
    CUBIC_ZERO = "cubic-zero"
    NEXT_ZERO = "next-zero"  # the zero rate of the first pillar that is not earlier
    PREVIOUS_ZERO = "previous-zero"

    @property
    def per_year(self) -> int:
        """How often the interpolated zero rates compound; 0 if continuously."""
        return {"linear-annual-zero": 1, "linear-semiannual-zero": 2}.get(self, 0)


@dataclass(frozen=True)
class DiscountQuote:
    pillar: date
    value: Fraction


@dataclass(frozen=True)
class ZeroQuote:
    pillar: date
    value: Fraction
    years: Fraction
    compounding: Compounding


@dataclass(frozen=True)
class ForwardQuote:
    """A simple rate from the pillar before."""

    pillar: date
    value: Fraction
    years: Fraction


@dataclass(frozen=True)
class ParQuote:
    """A swap worth zero at the fixed rate `value`. A deposit has one period on each leg."""

    pillar: date
    value: Fraction
    fixed: tuple[tuple[date, Fraction], ...]  # payment, accrual
    floating: tuple[tuple[date, date, date], ...]  # start, end, payment

    @property
    def start(self) -> date:
        start, _, _ = self.floating[0]
        return start

    @property
    def end(self) -> date:
        _, end, _ = self.floating[-1]
        return end


Quote = DiscountQuote | ZeroQuote | ForwardQuote | ParQuote


@dataclass(frozen=True)
class CurveQuotes:
    """Quotes of one kind in order of pillar, with rates as decimals."""

    name: str
    date: date
    quotes: tuple[Quote, ...]
    interpolation: Interpolation = Interpolation.LOG_LINEAR
    extrapolate: bool = False
    discounted_on: "CurveQuotes | None" = None  # for the par quotes of a projection curve
    redrawn: Redrawn | None = None
    clock: DayCount | None = None  # the time in which it is interpolated, if not calendar days

    @cached_property
    def _hash(self) -> int:
        return hash((self.date.toordinal(), tuple(quote.value for quote in self.quotes)))

    def __hash__(self) -> int:
        return self._hash

    def raised(self, shift: Fraction) -> "CurveQuotes":
        """With so much added to every quote."""
        quotes = tuple(replace(quote, value=quote.value + shift) for quote in self.quotes)
        return replace(self, quotes=quotes)


@dataclass(frozen=True)
class RateTerms:
    """How a curve's rates are shown. Forward rates are simple."""

    compounding: Compounding
    zero_day_count: DayCount
    forward_day_count: DayCount


@dataclass(frozen=True)
class Market:
    """Everything a valuation needs besides the bond."""

    curve: CurveQuotes | None = None
    projection: CurveQuotes | None = None
    z_compounding: Compounding | AsBond = Compounding.CONTINUOUS
    z_day_count: DayCount | AsBond = DayCount.ACT_365F
    price_index: PriceIndex | None = None
    float_curve: CurveQuotes | None = None  # of a floating leg in another currency
    float_projection: CurveQuotes | None = None
    basis: CurveQuotes | None = None
    basis_swaps: BasisSwaps | None = None  # in place of `basis`
    government_curve: CurveQuotes | None = None  # yields, as par quotes that are never solved
    overnight_fixings: OvernightFixings | None = None

    @property
    def shape(self) -> tuple[object, ...]:
        """Everything but the content of its curves."""
        fields = vars(self).values()
        return tuple(True if isinstance(field, CurveQuotes) else field for field in fields)

    @property
    def own_curves(self) -> dict[str, CurveQuotes]:
        """Those of the bond's currency that are given, by role."""
        curves = {"curve": self.curve, "projection": self.projection}
        return {role: curve for role, curve in curves.items() if curve}

    @property
    def is_of_par_rates(self) -> bool:
        return all(isinstance(curve.quotes[0], ParQuote) for curve in self.own_curves.values())

    @property
    def last_day(self) -> date:
        """The last on which both of those curves may be read."""
        ends = [c.quotes[-1].pillar for c in self.own_curves.values() if not c.extrapolate]
        return min(ends, default=date.max)

    def raised(self, shift: Fraction) -> "Market":
        """With so much added to every quote of those curves."""
        return self.with_curves(**{role: c.raised(shift) for role, c in self.own_curves.items()})

    def with_curves(self, **curves: CurveQuotes | None) -> "Market":
        """A projection curve that was solved on the discount curve is solved on the new one."""
        curve = curves.get("curve", self.curve)
        projection = curves.get("projection", self.projection)
        if projection and projection.discounted_on:
            projection = replace(projection, discounted_on=curve)
        return replace(self, curve=curve, projection=projection)
