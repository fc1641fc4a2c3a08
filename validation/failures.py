"""The failing cells as a table, each with its causes and their parts in its gap."""

from typing import Any

import numpy as np
import polars as pl

from aswproof.market.book import Floats, Ints

from .compare import Comparison
from .diagnosis.attribution import UNEXPLAINED, by_cause
from .diagnosis.findings import SLIGHT
from .evidence import Evidence
from .identities import Identity
from .tolerances import LEAST_LIMIT

_COLUMNS = ("row", "id", "measure", "theirs", "reference", "difference", "cause", "parts")


def failures(evidence: Evidence, most: int | None = None) -> pl.DataFrame:
    """All of them, or the first so many, in the order of the input. Null is not finite."""
    chosen = [np.flatnonzero(comparison.failing)[:most] for _, comparison in evidence.judged]
    table = _table(evidence, chosen).sort("row", maintain_order=True)
    return table if most is None else table.head(most)


def worst_failures(evidence: Evidence, count: int) -> list[dict[str, Any]]:
    """Gaps in different units are ranked by how many tolerances they span."""
    judged = [comparison for _, comparison in evidence.judged]
    limits = {each.measure: max(each.tolerance.value, LEAST_LIMIT) for each in judged}

    def size(failure: dict[str, Any]) -> float:
        gap = failure["difference"]
        return np.inf if gap is None else float(abs(gap) / limits[failure["measure"]])

    found = _table(evidence, [comparison.worst(count) for comparison in judged]).to_dicts()
    return sorted(found, key=size, reverse=True)[:count]


def _table(evidence: Evidence, chosen: list[Ints]) -> pl.DataFrame:
    frames = [
        failures_among(evidence, identity, comparison, rows)
        for (identity, comparison), rows in zip(evidence.judged, chosen, strict=True)
        if len(rows)
    ]
    return pl.concat(frames) if frames else pl.DataFrame(schema=dict.fromkeys(_COLUMNS, pl.Int64))


def finite(values: Floats) -> pl.Series:
    return pl.Series(np.where(np.isfinite(values), values, np.nan)).fill_nan(None)


def failures_among(
    evidence: Evidence, identity: Identity | None, comparison: Comparison, rows: Ints
) -> pl.DataFrame:
    diagnosis, gaps = evidence.diagnosis, comparison.gaps[rows]
    left = None if identity else diagnosis.left.get(comparison.measure)
    causes = [step.option.cause for step in diagnosis.model.steps]
    parts = dict.fromkeys([*causes, UNEXPLAINED], np.zeros(len(rows)))
    parts |= by_cause(diagnosis.parts(comparison.measure, rows) if left else {}, gaps)
    breach = f"breaks {identity.theorem}" if identity else None
    cause = pl.repeat(breach, len(rows), dtype=pl.String, eager=True)
    if left and causes:
        cause = _causes(parts, comparison.limit[rows]).zip_with(
            pl.Series(~left.missed[rows]), cause
        )
    columns = (
        rows,
        evidence.ids.gather(rows),
        pl.repeat(comparison.measure, len(rows), dtype=pl.String, eager=True),
        finite(comparison.marks.values[rows]),
        finite(comparison.ours[rows]),
        finite(gaps),
        cause,
        pl.DataFrame({name: finite(part) for name, part in parts.items()}).to_struct(),
    )
    return pl.DataFrame(dict(zip(_COLUMNS, columns, strict=True)))


def _causes(parts: dict[str, Floats], limits: Floats) -> pl.Series:
    """Those with more than a slight part, and always the one with the largest."""
    names = [name for name in parts if name != UNEXPLAINED]
    sizes = np.abs([parts[name] for name in names])
    counting = (sizes > SLIGHT * limits) | (sizes == sizes.max(axis=0))
    # Each cell's causes are the bits of one number, so that each set of them is worded once.
    bits = 2 ** np.arange(len(names))
    patterns, codes = np.unique(bits @ counting, return_inverse=True)
    texts = [
        " + ".join(name for bit, name in enumerate(names) if pattern >> bit & 1)
        for pattern in patterns.tolist()
    ]
    return pl.Series(texts).gather(codes)
