"""A bond's flows under a continuous shift of their discounting."""

import math
from fractions import Fraction

from aswproof.numeric.reference.intervals import Real

from ..samples import REAL

Flows = list[tuple[Fraction, Fraction]]  # the years to each, and its positive present value
_NEWTON_STEPS, _SETTLED = 50, 1e-15


def rough_value(flows: Flows, shift: float) -> float:
    return sum(float(value) * math.exp(-shift * years) for years, value in flows)


def rough_shift(flows: Flows, price: Fraction) -> float:
    """The shift that gives the price, by Newton's method on the value's logarithm."""
    weighted = [(years, years * value) for years, value in flows]
    shift = 0.0
    for _ in range(_NEWTON_STEPS):
        value = rough_value(flows, shift)
        if not 0 < value / price < math.inf:
            raise OverflowError
        step = math.log(value / price) * value / rough_value(weighted, shift)
        shift += step
        if abs(step) < _SETTLED:
            break
    return shift


def clock(flows: Flows, price: Fraction, shift: Fraction) -> Real:
    """Enclose the factor on every time that makes this shift give the price exactly."""
    root = REAL.root(lambda x: _value(flows, x) - REAL(price), float(shift))
    return root / REAL(shift)


def duration(flows: Flows, shift: Real) -> Real:
    weighted = [(years, years * value) for years, value in flows]
    return _value(weighted, shift) / _value(flows, shift)


def _value(flows: Flows, shift: Real) -> Real:
    return sum(REAL(value) * REAL.exp(-shift * REAL(years)) for years, value in flows)
