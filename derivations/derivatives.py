"""First and second derivatives of the derivations.

An input is moved by h. The derivatives at h = 0 of the named sums follow from their summands,
and those of a spread from the chain rule. A root goes by implicit differentiation.
"""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from .kinds import Root
from .rates import YIELD
from .solving import Derivation, Step, equation
from .spreads import ACCRETED
from .symbols import (
    T_F,
    Expr,
    L,
    N,
    P,
    T,
    a,
    alpha_0,
    c,
    d,
    d_F,
    g,
    h,
    i,
    j,
    k,
    r,
    scalar,
    sequence,
    t,
    tau,
    u,
    z,
)

alpha = sequence("alpha", "coupon_accrual", "accrual of coupon j, in years")
beta = sequence("beta", "interim_accrual", "accrual of coupon k before the forward date")
phi = scalar("phi", "forward_short_rate", "the curve's instantaneous rate at the forward date")
chi = sequence("chi", "coupon_on_date", "1 if coupon j is paid on the date in question, else 0")
psi = sequence("psi", "period_on_date", "1 if floating period i ends on that date, else 0")
psi_F = scalar("psi_F", "forward_on_date", "1 if that is the forward date, else 0")
_GROWTH, _FIRST = 1 + a[i] * L[i], sp.KroneckerDelta(i, 1)


@dataclass(frozen=True)
class Move:
    text: str
    rules: dict[Expr, Expr]


MOVES = {
    "clean_price": Move("the price rises by h", {P: P + h}),
    "coupon": Move(
        "the coupon rises by h a year, with the clean price held",
        {c[j]: c[j] + alpha[j] * h, g[k]: g[k] + beta[k] * h, P: P + alpha_0 * h},
    ),
    "curve_shift": Move(
        "continuous zero rates all rise by h, with the price held",
        {
            z[j]: z[j] * sp.exp(-h * t[j]),
            d[i]: d[i] * sp.exp(-h * T[i]),
            d_F: d_F * sp.exp(-h * T_F),
            L[i]: (_GROWTH * sp.exp(h * (T[i] - T[i - 1])) - 1) / a[i],
        },
    ),
    "discount_factor": Move(
        "one date's discount factor rises by h, under one curve and with the price held",
        {
            z[j]: z[j] + h * chi[j],
            d[i]: d[i] + h * psi[i],
            d_F: d_F + h * psi_F,
            L[i]: (_GROWTH * (1 + h * psi[i - 1] / d[i - 1]) / (1 + h * psi[i] / d[i]) - 1) / a[i],
        },
    ),
    "repo_rate": Move("the repo rate rises by h", {r: r + h}),
    "forward_horizon": Move(
        "the forward date comes h years later, passing no payment, on one curve and clock",
        {
            tau: tau + h,
            u[k]: u[k] + h,
            d_F: d_F * sp.exp(-phi * h),
            a[i]: a[i] - _FIRST * h,
            L[i]: (_GROWTH * sp.exp(-phi * h * _FIRST) - 1) / (a[i] - _FIRST * h),
        },
    ),
}
ALIASES = {
    "price": "clean_price",
    "dirty_price": "clean_price",
    "curve_shift_bp": "curve_shift",
    "shift": "curve_shift",
    "pillars": "discount_factor",
    "repo": "repo_rate",
    "horizon": "forward_horizon",
    "forward_date": "forward_horizon",
}


def primed(symbol: Expr, order: int) -> Expr:
    """The symbol for a derivative in h."""
    if isinstance(symbol, sp.Indexed):
        return sp.IndexedBase(str(symbol.base) + "'" * order)[symbol.indices]
    return sp.Symbol(str(symbol) + "'" * order)


def taylor(symbol: Expr) -> Expr:
    return symbol + primed(symbol, 1) * h + primed(symbol, 2) * h**2 / 2


def at_rest(expression: Expr, order: int) -> Expr:
    return (
        sp.diff(expression, h, order)
        .xreplace({h: sp.S.Zero})
        .replace(lambda e: isinstance(e, sp.Sum) and e.function == 0, lambda _: 0)
    )


def moved(expression: Expr, rules: dict[Expr, Expr]) -> Expr:
    """A rule for a general element, such as d[i], covers d[n] and d[1] too."""
    general = {left.base: left for left in rules if isinstance(left, sp.Indexed)}
    replacements = {left: right for left, right in rules.items() if left.is_Symbol}
    for element in expression.atoms(sp.Indexed):
        if element.base in general:
            left = general[element.base]
            replacements[element] = rules[left].xreplace({left.indices[0]: element.indices[0]})
    return expression.xreplace(replacements)


class Derivative:
    """`definitions` give each primed symbol in terms of those before it."""

    def __init__(self, of: Derivation | Root, wrt: str) -> None:
        self.of, self.wrt, self.move = of, wrt, MOVES[wrt]
        self.definitions: dict[Expr, Expr] = {}
        self.rules = dict(self.move.rules)
        self._differentiate(of)

    def _define(self, symbol: Expr, meaning: Expr, always: bool = False) -> None:
        shifted = moved(meaning, self.rules)
        if always or shifted.has(h):
            self.definitions |= {primed(symbol, order): at_rest(shifted, order) for order in (1, 2)}
            self.rules[symbol] = taylor(symbol)

    def _differentiate(self, of: Derivation | Root) -> None:
        if isinstance(of, Root):
            self._implicitly(of)
            return
        if self.wrt == "forward_horizon" and not (of.builds_on or of.balance.has(tau)):
            self.rules = {}  # a spot trade has no horizon
        for earlier in of.builds_on:
            self._differentiate(earlier)
        accretes = any(meaning.has(N) for meaning in of.names.values())
        if accretes and moved(YIELD.balance, self.rules).has(h):
            self._implicitly(YIELD)
            self._define(N[i], ACCRETED)
        for symbol, meaning in of.names.items():
            self._define(symbol, meaning)
        self._define(of.result, of.formula, always=True)

    def _implicitly(self, root: Root) -> None:
        """The equation stays true as h moves, so each of its derivatives is zero."""
        x, slope = root.result, sp.diff(root.balance, root.result)
        first = -at_rest(moved(root.balance, self.rules), 1) / slope
        second = -at_rest(moved(root.balance, {**self.rules, x: x + primed(x, 1) * h}), 2) / slope
        # Each gets an index of its own, since it will stand inside other sums over the coupons.
        for order, (value, index) in enumerate(((first, "j_1"), (second, "j_2")), 1):
            self.definitions[primed(x, order)] = value.xreplace({j: sp.Symbol(index, integer=True)})
        self.rules[x] = taylor(x)

    @cached_property
    def steps(self) -> list[Step]:
        start = Step(
            f"Primes are derivatives in h at 0, where {self.move.text}. Start from",
            self.of.conclusion,
        )
        steps = [start]
        for symbol, meaning in self.definitions.items():
            order = "Second" if "''" in str(symbol) else "First"
            steps.append(Step(f"{order} derivative", equation(symbol, meaning)))
        return steps

    def in_full(self, order: int) -> Expr:
        """With no primed symbol left. The named sums, and a root, stand for themselves."""
        value = self.definitions[primed(self.of.result, order)]
        for symbol, meaning in reversed(self.definitions.items()):
            value = moved(value, {symbol: meaning})
        return value
