"""A valuation as dated lines that add up."""

from dataclasses import dataclass
from datetime import date
from fractions import Fraction

from aswproof.market.bond import Bond
from aswproof.market.measures import BP, PERCENT

from .intervals import BITS_FOR_A_FLOAT, Real, Undefined, arithmetic, middle
from .linkers import Linkers
from .schedules import Coupon, FloatingPeriod
from .topics import quantity, valuation_of
from .valuation import Valuation


@dataclass(frozen=True)
class Line:
    leg: str
    start: date | None
    end: date | None
    payment: date
    accrual: float | None
    notional: float | None
    rate_pct: float | None
    amount: float
    discount_factor: float
    present_value: float


def statement(bond: Bond, measure: str) -> tuple[float, list[Line]]:
    """The measure, and the buyer's flows at that level, whose present values add up to zero."""
    core = valuation_of(bond, arithmetic(BITS_FOR_A_FLOAT))
    level, linked = quantity(core, measure), bond.base_index is not None
    if linked and measure == "z_spread_bp":
        raise Undefined("an index-linked bond's nominal flows are shown for par_asw_bp")
    if measure == "yield_pct" and bond.yield_convention.on_clean_price:
        raise Undefined(
            f"a {bond.yield_convention} yield does not discount the flows to the dirty price;"
            " give --set yield_convention=compound for the one that does"
        )
    if measure in ("yield_pct", "z_spread_bp"):
        return _float(level), _bond_lines(core, measure)
    if linked:
        legs, flows = core.topic(Linkers).trade(measure)
    else:
        legs, swap = core.trade(measure, core.dirty_price)
        flows = list(swap)
    lines = []
    for flow in flows:
        amount, factor = flow.amount, legs.discount(flow.payment)
        if flow.per_spread is not None:
            amount += flow.per_spread * core.real(level) / BP
        notional = _face(flow.period) if isinstance(flow.period, Coupon) else flow.notional
        lines.append(_line(flow.leg, flow.period, flow.payment, notional, amount, factor))
    return _float(level), lines


def _bond_lines(core: Valuation, measure: str) -> list[Line]:
    """The price paid, and the bond's flows discounted at its yield or Z-spread."""
    bond, coupons = core.bond, core.schedule.coupons
    if measure == "yield_pct":
        factors = core.yields.discount_factors(core.bond_yield)
    else:
        spread = core.z_spread_bp / BP
        factors = [core.shifted_discount(coupon.payment, spread) for coupon in coupons]
    lines = [_line("price", None, bond.settlement, None, -core.dirty_price, Fraction(1))]
    owed = core.schedule.owed_to_buyer(bond.settlement)
    for coupon, factor in zip(coupons, factors, strict=True):
        if coupon in owed:
            lines.append(
                _line("coupon", coupon, coupon.payment, _face(coupon), coupon.amount, factor)
            )
        if coupon.repaid:
            lines.append(_line("redemption", None, coupon.payment, None, coupon.repaid, factor))
    if principal := core.schedule.principal:
        lines.append(_line("redemption", None, coupons[-1].payment, None, principal, factors[-1]))
    return lines


def _face(coupon: Coupon) -> Fraction:
    return 100 * coupon.outstanding


def _float(value: Real) -> float:
    return float(middle(value))


def _line(
    leg: str,
    period: Coupon | FloatingPeriod | None,
    payment: date,
    notional: Real,
    amount: Real,
    factor: Real,
) -> Line:
    paid, discount = middle(amount), middle(factor)
    totals = float(paid), float(discount), float(paid * discount)
    if period is None:
        return Line(leg, None, None, payment, None, None, None, *totals)
    base = middle(notional) * period.accrual * (-1 if leg == "fixed" else 1)
    rate = float(paid / base * PERCENT) if base else None
    start, end = (period.start, period.end) if isinstance(period, Coupon) else period.accruing
    return Line(leg, start, end, payment, float(period.accrual), _float(notional), rate, *totals)
