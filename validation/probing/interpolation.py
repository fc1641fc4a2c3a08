"""With its flows known, find how a pricer reads a curve between pillars."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, timedelta
from fractions import Fraction
from typing import Any

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.curves import CurveQuotes, DiscountQuote, Interpolation, Redrawn
from aswproof.numeric.reference import curves
from aswproof.numeric.reference.intervals import Undefined, arithmetic, middle

from .asking import Refused, Unrecoverable
from .confirming import Answer, misfit
from .curves import Pillars, base_curve, humped_curve
from .flows import BITS, Z_SPREAD, Discount
from .recovery import Recovered

Rows = list[list[Any]]
SCHEMES: Sequence[Interpolation | Redrawn] = (*Interpolation, *Redrawn)
# What a pricer may do with a curve that is dated before settlement.
TO_SETTLEMENT, TO_CURVE_DATE, MOVED = "settlement", "curve-date", "moved"
_STEPS_TO_ZERO = 2  # towards the price at which a Z-spread is zero


@dataclass(frozen=True)
class CurveUse:
    """`schemes` all fit. `origin` is None where the user's curve is not read in any known way."""

    schemes: Sequence[str]
    origin: str | None


def _discount(
    rows: Rows, scheme: Interpolation | Redrawn, settlement: date, origin: str
) -> Discount:
    today = date.fromisoformat(rows[0][0])
    quotes = tuple(DiscountQuote(date.fromisoformat(d), Fraction(f)) for d, f in rows[1:])
    line = scheme if isinstance(scheme, Interpolation) else Interpolation.LOG_LINEAR
    redrawn = scheme if isinstance(scheme, Redrawn) else None
    curve = curves.build(
        CurveQuotes("curve", today, quotes, line, extrapolate=True, redrawn=redrawn),
        arithmetic(BITS),
    )
    start = today if origin == MOVED else settlement
    scale = float(middle(curve(settlement))) if origin == TO_SETTLEMENT else 1.0

    def factor(day: float) -> float:
        whole, part = divmod(day, 1)
        on_the_day = float(middle(curve(start + timedelta(whole))))
        if not part:
            return on_the_day / scale
        on_the_next = float(middle(curve(start + timedelta(whole + 1))))
        return float(on_the_day ** (1 - part) * on_the_next**part / scale)

    def discount(days: Floats) -> Floats:
        return np.array([factor(day) for day in days.tolist()])

    return discount


def _fitting(found: Recovered, rows: Rows, origins: Sequence[str]) -> CurveUse:
    gauge, flows, settlement = found.gauge, found.flows, found.gauge.ours.bond.settlement
    usual = _discount(rows, Interpolation.LOG_LINEAR, settlement, TO_SETTLEMENT)

    def answer_at(price: float) -> Answer:
        return Answer(price, gauge.questions.spread(gauge.measure, rows, price))

    if gauge.measure == Z_SPREAD:
        answer = answer_at(flows.fair_price(usual))
        for _ in range(_STEPS_TO_ZERO):
            if misfit(gauge, flows, usual, answer) > 1:
                per_bp = gauge.price_per_bp(flows, usual, answer.price)
                answer = answer_at(answer.price + answer.spread * per_bp)
    else:
        answer = answer_at(gauge.ours.clean_price)

    def fits(scheme: Interpolation | Redrawn, origin: str) -> bool:
        with suppress(Undefined):
            return misfit(gauge, flows, _discount(rows, scheme, settlement, origin), answer) <= 1
        return False

    for origin in origins:
        if schemes := [str(scheme) for scheme in SCHEMES if fits(scheme, origin)]:
            return CurveUse(schemes, origin)
    return CurveUse([], None)


def curve_use(found: Recovered, usual_calls: int) -> CurveUse:
    """From the user's curve, and where that leaves a doubt from a curve made for the purpose."""
    gauge, ours = found.gauge, found.gauge.ours
    rows, settlement = gauge.questions.case["curve"], ours.bond.settlement
    is_early = rows[0][0] < str(settlement)
    own = CurveUse([], None)
    with suppress(Refused):
        own = _fitting(found, rows, _origins(is_early))
    if len(own.schemes) == 1 or (own.schemes and gauge.questions.calls >= usual_calls):
        return own
    origin = own.origin or _origin(found, rows, is_early)
    with suppress(Refused):
        humped = humped_curve(ours.life, int(gauge.curve.days[-1])).rows(settlement)
        schemes = _fitting(found, humped, [TO_SETTLEMENT]).schemes
        return CurveUse([s for s in schemes if s in (own.schemes or schemes)], origin)
    return CurveUse(own.schemes, origin)


def _origins(is_early: bool) -> list[str]:
    """They can differ only on a curve that starts before settlement."""
    return [TO_SETTLEMENT, TO_CURVE_DATE, MOVED] if is_early else [TO_SETTLEMENT]


def _origin(found: Recovered, rows: Rows, is_early: bool) -> str | None:
    """From the user's curve with a pillar on each payment, where interpolation plays no part."""
    settlement = found.gauge.ours.bond.settlement
    days = base_curve(found.flows.days, int(found.gauge.curve.days[-1])).days
    factors = _discount(rows, Interpolation.LOG_LINEAR, settlement, TO_CURVE_DATE)(
        days.astype(float)
    )
    before_settlement = rows[:1] if is_early else []
    filled = [*before_settlement, *Pillars(days, np.log(factors)).rows(settlement)]
    try:
        use = _fitting(found, filled, _origins(is_early))
    except Refused:
        return None
    if use.origin is None and not is_early:
        raise Unrecoverable(
            "flows that fit our curves do not give its result on yours, so it is not linear in the"
            " discount factors"
        )
    return use.origin
