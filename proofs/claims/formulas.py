"""Each name in terms of the totals, which are the unknowns that z3 sees."""

from fractions import Fraction
from functools import cache

import sympy as sp

from aswproof.derivations import spreads
from aswproof.derivations.symbols import GLOSSARY, Expr, r
from aswproof.market.measures import PERCENT

from .names import NAMES, Topic
from .parsing import definition_of
from .postfix import ARITHMETIC, fold

_DERIVED = {
    GLOSSARY[derivation.result].name: derivation.formula for derivation in spreads.FOR_PROOFS
}


def totals_of(topics: frozenset[Topic]) -> list[str]:
    """The names that have no formula."""
    free = (name for name in NAMES if name not in _DERIVED and not NAMES[name].definition)
    return [name for name in free if NAMES[name].topic in topics]


@cache
def formula_of(name: str) -> Expr:
    if name in _DERIVED:
        formula = _DERIVED[name]
        return formula.xreplace({symbol: _in_totals(symbol) for symbol in formula.free_symbols})
    if NAMES[name].definition:
        return fold(definition_of(name), _leaf, lambda symbol, *sides: ARITHMETIC[symbol](*sides))
    return sp.Symbol(name)


def _leaf(item: Fraction | str) -> Expr:
    return formula_of(item) if isinstance(item, str) else sp.Rational(item)


def _in_totals(symbol: Expr) -> Expr:
    """The derivations' repo rate is a decimal, and the column of that name is a percentage."""
    formula = formula_of(GLOSSARY[symbol].name)
    return formula / PERCENT if symbol == r else formula
