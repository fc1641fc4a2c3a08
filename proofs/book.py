"""A checked theorem as plain data."""

from typing import Any

from aswproof.derivations.display import text

from .checker import check
from .statements import Theorem


def entry(theorem: Theorem) -> dict[str, Any]:
    outcome = check(theorem)
    return {
        "name": theorem.name,
        "statement": text(theorem.statement.expression),
        "hypotheses": [hypothesis.text for hypothesis in theorem.hypotheses],
        "verdict": str(outcome.verdict),
        "counterexample": outcome.counterexample,
        "summary": theorem.summary,
        "source": theorem.source,
        "steps": list(outcome.steps),
    }
