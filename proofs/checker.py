"""Decide a statement for any number of periods.

Names are replaced by their definitions and the hypotheses' equations are applied. Every divisor
must then be shown not to be zero. Lemmas remove sums. What is left is decided as a rational
function of the remaining sums, or by the signs of its factors, or by induction.
"""

from dataclasses import replace

import sympy as sp

from aswproof.derivations.display import text
from aswproof.derivations.sums import eliminate, normal_form, split_sums, with_atoms
from aswproof.derivations.symbols import Expr

from .refute import counterexample
from .setting import Setting, divisors_of
from .signs import ALLOWED, possible_signs
from .statements import Outcome, Theorem, Verdict


class _Stuck(Exception):
    """The proof does not go through; the message says where."""


def check(theorem: Theorem) -> Outcome:
    setting = Setting(theorem)
    try:
        return Outcome(Verdict.PROVED, tuple(_prove(theorem, setting)))
    except _Stuck as reason:
        if example := counterexample(theorem.statement, setting):
            return Outcome(Verdict.REFUTED, counterexample=example)
        return Outcome(Verdict.UNDECIDED, (str(reason),))


def _prove(theorem: Theorem, setting: Setting) -> list[str]:
    statement = theorem.statement
    divisors = set(statement.divisors)
    left, right = (setting.expand(side, divisors) for side in (statement.left, statement.right))
    for divisor in statement.divisors:
        setting.expand(divisor, divisors)
    steps = _require_nonzero(divisors, setting)
    difference = left - right
    if theorem.induction_on is not None:
        return steps + _induct(difference, theorem, setting)
    for lemma in theorem.uses:
        difference = _apply(lemma, difference, theorem, setting)
        steps.append(f"Use {lemma.name}: {text(lemma.statement.expression)}.")
    if statement.relation == "==":
        if _reduce(difference, setting) != 0:
            raise _Stuck("The two sides do not cancel.")
        return [*steps, "With the remaining sums as unknowns, the two sides cancel exactly."]
    reduced = _reduce(difference, setting)
    if (
        not possible_signs(difference, setting) & possible_signs(reduced, setting)
        <= ALLOWED[statement.relation]
    ):
        raise _Stuck("The sign of the difference does not follow from the signs of its parts.")
    factors = text(with_atoms(sp.factor, reduced))
    return [*steps, f"The difference is {factors}, whose sign follows from the hypotheses."]


def _reduce(expression: Expr, setting: Setting) -> Expr:
    """Splitting a sum can expose an element, such as d[0], to which a rule applies."""
    return normal_form(setting.expand(split_sums(expression)))


def _require_nonzero(divisors: set[Expr], setting: Setting) -> list[str]:
    for divisor in sorted(divisors, key=sp.default_sort_key):
        if 0 in possible_signs(setting.expand(divisor), setting):
            raise _Stuck(f"No hypothesis keeps the divisor {text(divisor)} from being zero.")
    return ["The hypotheses keep every divisor from being zero."] if divisors else []


def _apply(lemma: Theorem, difference: Expr, theorem: Theorem, setting: Setting) -> Expr:
    if lemma.statement.relation != "==":
        raise _Stuck(f"{lemma.name} is not an equation.")
    _prove(replace(lemma, hypotheses=theorem.hypotheses), setting)
    zero = _reduce(setting.expand(lemma.statement.difference), setting)
    if not zero.has(sp.Sum):
        return difference
    pivot = max(zero.atoms(sp.Sum), key=sp.default_sort_key)
    _require_nonzero(divisors_of(eliminate(pivot, zero)), setting)
    return eliminate(_reduce(difference, setting), zero)


def _induct(difference: Expr, theorem: Theorem, setting: Setting) -> list[str]:
    """The difference is zero for one period, and one more period does not change it."""
    count = sp.sympify(theorem.induction_on)
    if theorem.statement.relation != "==":
        raise _Stuck("Induction proves equations only.")
    if any(sp.Tuple(left, right).has(count) for left, right in setting.assumed.items()):
        raise _Stuck(f"A hypothesis depends on {count}, so the induction step cannot use it.")
    if _reduce(difference.xreplace({count: sp.S.One}), setting) != 0:
        raise _Stuck(f"The statement does not reduce to an identity at {count} = 1.")
    if _reduce(difference.xreplace({count: count + 1}) - difference, setting) != 0:
        raise _Stuck(f"The step from {count} to {count} + 1 does not cancel.")
    return [
        f"Base: at {count} = 1 the two sides cancel exactly.",
        f"Step: going from {count} to {count} + 1 adds the same amount to both sides.",
    ]
