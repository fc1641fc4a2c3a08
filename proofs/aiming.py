"""Bonds aimed at the places where a claim's sides meet, which random bonds would miss."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice, pairwise

import sympy as sp

from aswproof.derivations.symbols import (
    E_N,
    A,
    B,
    Expr,
    L,
    N,
    N_mean,
    P,
    R,
    a,
    c,
    d,
    epsilon,
    m,
    n,
    z,
)

from .algebra import reduced
from .notation import P_clean
from .samples import Sample
from .scenarios import Scenario, Values
from .setting import Setting

POSITIVE_TOTALS = P_clean, P, B, N_mean, A
TOTALS = (epsilon, E_N, *POSITIVE_TOTALS)  # every name in a claim is a function of these
_START = Scenario(2, coupon=500, bond_yield=450, rate=400, basis=20, months_gone=3)
_MOVES, _POINTS_PER_MOVE = 3, 150
Point = dict[Expr, Fraction]


def aimed(expressions: Sequence[Expr], totals: Setting, flows: Setting) -> Iterator[Sample]:
    """Move one total at a time to and around the roots and turning points of the expressions."""
    polynomials: list[Expr] = []
    for expression in expressions:
        with suppress(ZeroDivisionError):
            polynomials += sp.fraction(sp.together(reduced(expression, totals)))
    used = [x for x in TOTALS if any(polynomial.has(x) for polynomial in polynomials)]
    start = _sample(flows, _START.values())
    points = [{x: start.value(x) for x in TOTALS}]
    seen = {tuple(points[0].values())}

    def neighbours(of: list[Point]) -> Iterator[Point]:
        for point in of:
            for x in used:
                for value in _telling_values(polynomials, point, x):
                    moved = {**point, x: value}
                    if tuple(moved.values()) not in seen:
                        seen.add(tuple(moved.values()))
                        yield moved

    yield start
    for _ in range(_MOVES):
        earlier, points = points, []
        for point in islice(neighbours(earlier), _POINTS_PER_MOVE):
            points.append(point)
            yield _sample(flows, _bond_with(point))


def _sample(setting: Setting, values: Values) -> Sample:
    return Sample(setting, lambda family, at: values[family, at])


def _telling_values(polynomials: list[Expr], point: Point, x: Expr) -> list[Fraction]:
    others = {symbol: sp.Rational(value) for symbol, value in point.items() if symbol != x}
    marks = {Fraction()}
    for polynomial in polynomials:
        curve = sp.Poly(polynomial.xreplace(others), x, domain=sp.QQ)
        for factor, _ in (*curve.factor_list()[1], *curve.diff().factor_list()[1]):
            if factor.degree() == 1:
                ends = [-factor.TC() / factor.LC()]
            else:
                ends = [end for span, _ in factor.intervals(eps=1e-6, fast=True) for end in span]
            marks |= {Fraction(end.p, end.q) for end in ends}
    ordered = sorted(marks)
    ordered = [ordered[0] - 1, *ordered, ordered[-1] + 1]
    values = [*ordered, *((low + high) / 2 for low, high in pairwise(ordered))]
    allowed = (value for value in values if value > 0 or x not in POSITIVE_TOTALS)
    return sorted(allowed, key=lambda value: abs(value - point[x]))


def _bond_with(totals: Point) -> Values:
    """Two periods with these totals. It is only a candidate: its totals are worked out afresh."""
    price, first, second = totals[P], Fraction(24, 25), Fraction(23, 25)
    share = min(Fraction(1, 2), totals[N_mean] / (2 * price))  # of the annuity, in the first period
    weights = share * totals[A], (1 - share) * totals[A]
    notional = (totals[N_mean] - share * price) / (1 - share)
    redemption = min(Fraction(100), totals[B] / second)
    coupon = (totals[B] - redemption * second) / (first + second)
    late = Fraction()  # the part of the floater's premium that the second period earns
    if notional != price:
        late = (totals[E_N] - price * totals[epsilon]) / (notional - price)
    return {
        (n, None): Fraction(2),
        (m, None): Fraction(2),
        (P, None): price,
        (P_clean, None): totals[P_clean],
        (R, None): redemption,
        (N, 2): notional,
        (c, 1): coupon,
        (c, 2): coupon,
        (z, 1): first,
        (d, 1): first,
        (d, 2): second,
        (a, 1): weights[0] / first,
        (a, 2): weights[1] / second,
        (L, 1): (1 - first + totals[epsilon] - late) / weights[0],
        (L, 2): (first - second + late) / weights[1],
    }
