"""Reduce an expression to a ratio of polynomials in its free values and simplest sums.

A result of zero is zero for every length of sum, wherever the divisors are not zero.
"""

from functools import lru_cache

import sympy as sp

from aswproof.derivations.sums import split_sums, with_atoms
from aswproof.derivations.symbols import Expr, i

from .setting import INDICES, Setting


class Stuck(Exception):
    """The proof does not go through; the message says where."""


class Growth(sp.Function):  # type: ignore[misc]
    """The exponential of a single product, which sympy must not merge with its neighbours."""


def reduced(expression: Expr, setting: Setting) -> Expr:
    """Splitting a sum can expose an element, such as d[0], to which a rule applies."""
    expression = sp.sympify(expression)
    while True:
        before = _as_growths(expression)
        expression = before.replace(lambda part: isinstance(part, sp.Sum), _split)
        expression = _as_growths(expression.xreplace(setting.meanings(expression)))
        if expression == before:
            renamed = {total: _over_i(total) for total in expression.atoms(sp.Sum)}
            return lowest_terms(expression.xreplace(renamed))


def lowest_terms(expression: Expr) -> Expr:
    return with_atoms(_cancel, expression)


def factored(expression: Expr) -> Expr:
    return with_atoms(sp.factor, expression)


def _cancel(expression: Expr) -> Expr:
    if expression.has(sp.zoo, sp.nan):
        raise ZeroDivisionError
    if expression.is_Rational:
        return expression
    field = sp.QQ.frac_field(*sorted(expression.free_symbols, key=str))
    return field.to_sympy(field.from_sympy(expression))


_split = lru_cache(maxsize=4096)(split_sums)


def _over_i(total: Expr) -> Expr:
    """Sums that differ only in the name of their index must be one unknown."""
    ((index, low, high),) = total.limits
    if total.function.has(sp.Sum, *(set(INDICES) - {index})):
        raise Stuck("A double sum does not separate into single ones.")
    return sp.Sum(total.function.xreplace({index: i}), (i, low, high))


def _as_growths(expression: Expr) -> Expr:
    return expression.xreplace({e: _product(e.args[0]) for e in expression.atoms(sp.exp, Growth)})


def _product(exponent: Expr) -> Expr:
    """exp(2x − y) as Growth(x)²/Growth(y), so that the laws of exponents are those of powers."""
    terms = (term.as_coeff_Mul() for term in sp.Add.make_args(sp.expand(exponent)))
    return sp.Mul(*(Growth(rest / times.q) ** times.p for times, rest in terms if times))
