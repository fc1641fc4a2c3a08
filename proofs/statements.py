"""What a theorem is made of."""

from dataclasses import dataclass, field
from enum import StrEnum

import sympy as sp

from aswproof.derivations.symbols import Expr


class Verdict(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Hypothesis:
    """Equations and signs that are assumed.

    An equation's left side is a symbol, one element of a sequence, or a general element such
    as L[i], which then holds for every period. A sign is of a symbol or of a whole sequence.
    """

    text: str
    equations: dict[Expr, Expr] = field(default_factory=dict)
    positive: tuple[Expr, ...] = ()
    nonnegative: tuple[Expr, ...] = ()
    at_least: dict[Expr, int] = field(default_factory=dict)  # of a count, which is otherwise 1


@dataclass(frozen=True)
class Statement:
    """`divisors` lists what the sides divided by before sympy cancelled anything."""

    left: Expr
    relation: str  # one of == != < <= > >=
    right: Expr
    divisors: tuple[Expr, ...] = ()

    @property
    def expression(self) -> Expr:
        return sp.Rel(self.left, self.right, self.relation, evaluate=False)

    @property
    def difference(self) -> Expr:
        return sp.sympify(self.left) - self.right


@dataclass(frozen=True)
class Theorem:
    """`uses` names lemmas; each is proved afresh under this theorem's own hypotheses."""

    name: str
    summary: str
    statement: Statement
    hypotheses: tuple[Hypothesis, ...]
    source: str = ""
    induction_on: Expr | None = None
    uses: tuple["Theorem", ...] = ()
    definitions: dict[Expr, Expr] = field(default_factory=dict)  # besides the standard ones


@dataclass(frozen=True)
class Outcome:
    verdict: Verdict
    steps: tuple[str, ...] = ()
    counterexample: dict[str, str] | None = None
