"""Enclose the pillars at which every par quote reprices.

All pillars are solved at once, since a spline or a payment lag lets a later pillar move an
earlier swap. With C any approximate inverse of the Jacobian, x − C·f(x) maps a box around the
approximate solution into itself and contracts there, which proves that the box holds exactly
one solution (Krawczyk's test).
"""

from collections.abc import Callable
from datetime import date
from fractions import Fraction
from functools import lru_cache

from mpmath import fp

from aswproof.market.curves import CurveQuotes, Interpolation, ParQuote

from .interpolation import Interpolant, interpolant
from .intervals import Arithmetic, Imprecise, Interval, arithmetic
from .monotone_convex import MonotoneConvex

Discount = Callable[[date], Interval]
# A swap's value is a sum of terms: a factor times a product of this curve's discount factors,
# each to the power 1 or −1.
Term = tuple[Interval, tuple[tuple[int, int], ...]]
Matrix = list[list[float]]

_ROUGH_BITS = 64  # the Jacobian only steers and bounds, so it needs few digits
_LEAST_STEPS, _BITS_A_STEP = 60, 16
_CLOSE_ENOUGH_TO_STEER = 1e-9  # within it, the last inverse of the Jacobian is kept
_CLOSE_ENOUGH_TO_STOP = 1e-12  # within it, steps go on only while each is far shorter than the last
_FAR_SHORTER = 16
_MOST_LEAK = 0.5  # of the box's radius; the radius leaves room for that


def solve_pillars(
    curve: CurveQuotes, real: Arithmetic, discount: Discount | None
) -> list[Interval]:
    """The log discount factor at each pillar. `discount` is a separate discounting curve."""
    swaps = _Swaps(curve, real, discount)
    logs, inverse = swaps.approximate_pillars()
    longest_step = max(abs(step).upper for step in swaps.correction(inverse, logs))
    box = [real.around(x, 4 * longest_step + real.one / 2**real.bits) for x in logs]
    if not _contracts(inverse, swaps.jacobian(box)):
        raise Imprecise(f"the quotes of {curve.name} could not be certified to reprice")
    return box


class _Swaps:
    """The values of a curve's par swaps, as functions of its pillars' logs."""

    def __init__(self, curve: CurveQuotes, real: Arithmetic, discount: Discount | None) -> None:
        self.curve, self.real = curve, real
        quotes = [quote for quote in curve.quotes if isinstance(quote, ParQuote)]
        self.swaps = [_terms(quote, curve.date, real, discount) for quote in quotes]
        self.days = (0, *((quote.pillar - curve.date).days for quote in curve.quotes))
        powers = (power for swap in self.swaps for _, powers in swap for power in powers)
        self.needed = tuple(sorted({day for day, _ in powers}))

    def approximate_pillars(self) -> tuple[list[Interval], Matrix]:
        """By Newton's method, with the inverse of the Jacobian that it last used."""
        real, quotes = self.real, zip(self.curve.quotes, self.days[1:], strict=True)
        logs = [real(-quote.value * day / 365).mid for quote, day in quotes]
        error, inverse = real.one, []
        for _ in range(_LEAST_STEPS + real.bits // _BITS_A_STEP):
            if error > _CLOSE_ENOUGH_TO_STEER:
                inverse = _invert(self.jacobian(logs))
            steps = self.correction(inverse, logs)
            logs = [(x - step).mid for x, step in zip(logs, steps, strict=True)]
            error, before = max(abs(step).upper for step in steps), error
            if error < _CLOSE_ENOUGH_TO_STOP and not error < before / _FAR_SHORTER:
                break
        return logs, inverse

    def correction(self, inverse: Matrix, logs: list[Interval]) -> list[Interval]:
        residuals = [sum(values) for values in self._term_values(logs)]
        return [sum(r * c for r, c in zip(residuals, row, strict=True) if c) for row in inverse]

    def jacobian(self, logs: list[Interval]) -> list[list[Interval]]:
        rough, weights = arithmetic(_ROUGH_BITS), self._weights_at(logs)
        rows = [[rough.zero] * len(self.swaps) for _ in self.swaps]
        for row, swap, values in zip(rows, self.swaps, self._term_values(logs), strict=True):
            by_day: dict[int, Interval] = {}
            for (_, powers), value in zip(swap, values, strict=True):
                for day, power in powers:
                    by_day[day] = by_day.get(day, rough.zero) + rough(value) * power
            for day, exposure in by_day.items():
                for pillar, weight in weights[day]:
                    row[pillar] += exposure * weight
        return rows

    def _term_values(self, logs: list[Interval]) -> list[list[Interval]]:
        real = self.real
        log_on = interpolant(self.curve.interpolation, self.days, [real.zero, *logs], real)
        factors = {day: real.exp(log_on(day)) for day in self.needed}
        return [[_value(term, factors) for term in swap] for swap in self.swaps]

    def _weights_at(self, logs: list[Interval]) -> dict[int, list[tuple[int, Interval]]]:
        if self.curve.interpolation is not Interpolation.MONOTONE_CONVEX:
            return _weights(self.curve, self.days, self.needed)
        rough = arithmetic(_ROUGH_BITS)
        line = MonotoneConvex(self.days, [self.real.zero, *logs], self.real)
        return {day: [(k, rough(slope)) for k, slope in line.weights(day)] for day in self.needed}


def _contracts(inverse: Matrix, jacobian: list[list[Interval]]) -> bool:
    """Whether their product, less the identity, is sure to be small in every row."""
    rough, columns = arithmetic(_ROUGH_BITS), list(zip(*jacobian, strict=True))
    for k, row in enumerate(inverse):
        leak = rough.zero
        for j, column in enumerate(columns):
            products = (slope * c for slope, c in zip(column, row, strict=True) if c)
            leak += abs(sum(products, -rough.one if j == k else rough.zero))
        if not leak.upper < _MOST_LEAK:
            return False
    return True


def _terms(quote: ParQuote, today: date, real: Arithmetic, discount: Discount | None) -> list[Term]:
    def paid(amount: Fraction, payment: date, *powers: tuple[date, int]) -> Term:
        factor = real(amount) * discount(payment) if discount else real(amount)
        own = powers if discount else (*powers, (payment, 1))
        return factor, tuple(((day - today).days, power) for day, power in own)

    terms = [paid(quote.value * accrual, payment) for payment, accrual in quote.fixed]
    for start, end, payment in quote.floating:
        terms += [paid(Fraction(-1), payment, (start, 1), (end, -1)), paid(Fraction(1), payment)]
    return terms


def _value(term: Term, factors: dict[int, Interval]) -> Interval:
    value, powers = term
    for day, power in powers:
        value = value * factors[day] if power > 0 else value / factors[day]
    return value


@lru_cache(maxsize=8)
def _weights(
    curve: CurveQuotes, days: tuple[int, ...], needed: tuple[int, ...]
) -> dict[int, list[tuple[int, Interval]]]:
    """How much each pillar's log moves the log on each needed day."""
    weights: dict[int, list[tuple[int, Interval]]] = {day: [] for day in needed}
    for pillar in range(len(days) - 1):
        unit = [Fraction(k == pillar + 1) for k in range(len(days))]
        line = Interpolant(curve.interpolation, days, unit)
        for day in needed:
            if weight := line(day):
                weights[day].append((pillar, arithmetic(_ROUGH_BITS)(weight)))
    return weights


def _invert(matrix: list[list[Interval]]) -> Matrix:
    try:
        inverse = fp.inverse(fp.matrix([[float(entry.mid) for entry in row] for row in matrix]))
    except (ZeroDivisionError, OverflowError) as error:
        raise Imprecise("the par quotes do not determine the curve") from error
    return [[float(entry) for entry in row] for row in inverse.tolist()]
