"""A theorem's definitions and hypotheses, as rewriting rules and known signs."""

import sympy as sp

from aswproof.derivations import spreads
from aswproof.derivations.symbols import Expr

from .statements import Theorem

_SPOT = spreads.PAR_PAR, spreads.MVA, spreads.YIELD_ACCRETE
STANDARD_DEFINITIONS = {
    **{derivation.result: derivation.formula for derivation in _SPOT},
    **{symbol: sums for derivation in _SPOT for symbol, sums in derivation.names.items()},
}


def divisors_of(expression: Expr) -> set[Expr]:
    """Whatever must not be zero for an expression to have a value."""
    return {power.base for power in expression.atoms(sp.Pow) if not power.exp.is_nonnegative}


class Setting:
    def __init__(self, theorem: Theorem) -> None:
        hypotheses = theorem.hypotheses
        self.rules = {**STANDARD_DEFINITIONS, **theorem.definitions}
        self.assumed = {left: right for h in hypotheses for left, right in h.equations.items()}
        self.rules.update(self.assumed)
        self.positive = {x for hypothesis in hypotheses for x in hypothesis.positive}
        self.nonnegative = {x for hypothesis in hypotheses for x in hypothesis.nonnegative}
        self.least = {count: v for h in hypotheses for count, v in h.at_least.items()}
        self._general = {
            left.base: (left.indices[0], sp.sympify(right))
            for left, right in self.rules.items()
            if isinstance(left, sp.Indexed)
            and left.indices[0].is_Symbol
            and left.indices[0].name in "ijk"
        }

    def meaning(self, atom: Expr) -> Expr | None:
        """What a symbol or an element stands for, if it is not free."""
        if atom in self.rules:
            return sp.sympify(self.rules[atom])
        if isinstance(atom, sp.Indexed) and atom.base in self._general:
            index, value = self._general[atom.base]
            return value.xreplace({index: atom.indices[0]})
        return None

    def expand(self, expression: Expr, divisors: set[Expr] | None = None) -> Expr:
        """Apply the rules until none is left, noting each divisor before it can cancel."""
        expression = sp.sympify(expression)
        while True:
            atoms = expression.atoms(sp.Symbol, sp.Indexed)
            meanings = {
                atom: meaning for atom in atoms if (meaning := self.meaning(atom)) is not None
            }
            if divisors is not None:
                divisors.update(*map(divisors_of, [expression, *meanings.values()]))
            # A sequence's label is a symbol too, and may share its name with a defined one.
            changed = expression.xreplace(
                {**{b: b for b in expression.atoms(sp.IndexedBase)}, **meanings}
            )
            if changed == expression:
                return expression
            expression = changed
