"""A checked theorem as plain data."""

from collections.abc import Sequence
from typing import Any

import sympy as sp

from aswproof.derivations.display import text
from aswproof.derivations.symbols import Expr

from .indices import INDICES
from .notation import meaning_of
from .prover import check
from .setting import families_of
from .statements import Step, Theorem


def entry(theorem: Theorem) -> dict[str, Any]:
    statement = theorem.statement.expression
    outcome = check(theorem)
    return {
        "name": theorem.name,
        "statement": text(statement),
        "hypotheses": [hypothesis.text for hypothesis in theorem.hypotheses],
        "verdict": str(outcome.verdict),
        "counterexample": outcome.counterexample,
        "steps": list(map(_line, outcome.steps)),
        "summary": theorem.summary,
        "source": theorem.source,
        "note": theorem.note,
        "corrected_by": theorem.corrected_by or None,
        "limit_of_scope": theorem.limit_of_scope,
        "witness": outcome.witness,
        "notation": notation([statement]),
    }


def _line(step: Step) -> str:
    if step.expression is None:
        return step.text.removesuffix(".") + "."
    parts = step.expression if isinstance(step.expression, sp.Tuple) else [step.expression]
    return f"{step.text}: {', '.join(map(text, parts))}."


def symbols_of(expressions: Sequence[Expr]) -> list[Expr]:
    """The symbols and sequences that the expressions use, in alphabetical order."""
    used = set().union(*(families_of(sp.sympify(part)) for part in expressions))
    return sorted(used - set(INDICES), key=lambda symbol: (str(symbol).lower(), str(symbol)))


def notation(expressions: Sequence[Expr]) -> dict[str, str]:
    return {str(symbol): meaning_of(symbol).text for symbol in symbols_of(expressions)}
