"""A theorem's definitions and hypotheses, as rewriting rules and known signs."""

from collections.abc import Iterable

import sympy as sp

from aswproof.derivations.symbols import Expr, i, j, k

from .notation import DEFINITIONS
from .statements import Hypothesis, Theorem

INDICES = i, j, k


def divisors_of(expression: Expr) -> set[Expr]:
    """Whatever must not be zero for an expression to have a value."""
    return {power.base for power in expression.atoms(sp.Pow) if not power.exp.is_nonnegative}


def unknowns_of(expression: Expr) -> set[Expr]:
    """Its symbols and elements. A sequence's label is a symbol to sympy, but is not one here."""
    labels = {base.label for base in expression.atoms(sp.IndexedBase)}
    found: set[Expr] = expression.atoms(sp.Symbol, sp.Indexed)
    return found - labels


class Setting:
    def __init__(self, definitions: dict[Expr, Expr], hypotheses: Iterable[Hypothesis]) -> None:
        self.definitions, hypotheses = definitions, tuple(hypotheses)
        self.equations = [
            (left, sp.sympify(right)) for h in hypotheses for left, right in h.equations.items()
        ]
        self.rules = {**definitions, **dict(self.equations)}
        self.positive = {x for hypothesis in hypotheses for x in hypothesis.positive}
        self.nonnegative = {x for hypothesis in hypotheses for x in hypothesis.nonnegative}
        self.least = {count: v for h in hypotheses for count, v in h.at_least.items()}
        self.facts = [fact for hypothesis in hypotheses for fact in hypothesis.facts]
        self.general = {
            left.base: (left.indices[0], right)
            for left, right in self.rules.items()
            if isinstance(left, sp.Indexed) and left.indices[0] in INDICES
        }

    @classmethod
    def of(cls, theorem: Theorem) -> "Setting":
        return cls({**DEFINITIONS, **theorem.definitions}, theorem.hypotheses)

    def at_any(self, count: Expr) -> "Setting":
        """The rules that still hold when the count is replaced by a smaller one."""
        rules = self.rules.items()
        return Setting({left: to for left, to in rules if not sp.Tuple(left, to).has(count)}, ())

    def meaning(self, atom: Expr) -> Expr | None:
        """What a symbol or an element stands for, if it is not free."""
        if atom in self.rules:
            return self.rules[atom]
        if isinstance(atom, sp.Indexed) and atom.base in self.general:
            index, value = self.general[atom.base]
            return value.subs(index, atom.indices[0])
        return None

    def meanings(self, expression: Expr) -> dict[Expr, Expr]:
        found = {atom: self.meaning(atom) for atom in unknowns_of(expression)}
        return {atom: meaning for atom, meaning in found.items() if meaning is not None}

    def reached_from(self, *expressions: Expr) -> set[Expr]:
        """The expressions and every definition behind them, none substituted into another."""
        reached: set[Expr] = set()
        pending = list(map(sp.sympify, expressions))
        while pending:
            if (expression := pending.pop()) not in reached:
                reached.add(expression)
                pending += self.meanings(expression).values()
        return reached
