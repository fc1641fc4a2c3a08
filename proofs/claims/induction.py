"""Prove a fact about totals for any number of terms, by induction on that number."""

from dataclasses import dataclass

import sympy as sp
import z3

from aswproof.derivations.symbols import Expr

from .encoding import Condition, encoded, has_sign
from .formulas import formula_of
from .names import Topic
from .parsing import parse
from .solving import model_of


@dataclass(frozen=True, eq=False)
class Lemma:
    """`says` holds of `totals`, which are sums from 1 to `count`, if `each` holds of each term."""

    topic: Topic
    over: str  # what is counted, in words
    says: str  # a claim; z3 is later given exactly this
    count: Expr
    totals: dict[str, Expr]
    index: Expr
    each: tuple[Expr, ...]
    given: tuple[Expr, ...] = ()  # of what does not depend on the count
    may_be_empty: bool = False
    one_curve: bool = False


def holds(lemma: Lemma, deadline: float) -> bool:
    count, claim = lemma.count, parse(lemma.says)
    sums = sorted(sp.Tuple(*lemma.totals.values()).atoms(sp.Sum), key=str)
    if not all(_grows_by_one_term(total, count) for total in sums):
        return False

    def says(at: Expr, values: dict[Expr, Expr]) -> Condition:
        totals = {name: x.xreplace({**values, count: at}) for name, x in lemma.totals.items()}
        return encoded(claim, lambda name: totals.get(name, formula_of(name))).true

    def term(total: Expr, at: Expr) -> Expr:
        index, _, _ = total.limits[0]
        return total.function.xreplace({index: at})

    def each(at: Expr) -> list[Condition]:
        return [_condition(fact.xreplace({lemma.index: at})) for fact in lemma.each]

    given = [_condition(fact) for fact in lemma.given]
    so_far = {total: sp.Symbol(f"sum {number}") for number, total in enumerate(sums)}
    one_more = {total: so_far[total] + term(total, count + 1) for total in sums}
    step = [*each(count + 1), says(count, so_far), z3.Not(says(count + 1, one_more))]
    if lemma.may_be_empty:
        base = [z3.Not(says(sp.S.Zero, dict.fromkeys(sums, sp.S.Zero)))]
    else:
        first = sp.S.One
        base = [*each(first), z3.Not(says(first, {total: term(total, first) for total in sums}))]
    return all(model_of([*given, *failure], deadline) is None for failure in (base, step))


def _grows_by_one_term(total: Expr, count: Expr) -> bool:
    """Whether one more in the count adds a term to the sum, and leaves the others as they were."""
    _, low, high = total.limits[0]
    return (low, high) == (1, count) and not total.function.has(count, sp.Sum)


def _condition(fact: Expr) -> Condition:
    """A comparison of polynomials, or an implication between two of them."""
    if isinstance(fact, sp.Implies):
        return z3.Implies(*map(_condition, fact.args))
    return has_sign(fact.lhs - fact.rhs, fact.rel_op)
