"""Every cell of a validation as a table, whether or not it fails."""

from enum import IntEnum

import numpy as np
import polars as pl

from aswproof.market.book import Ints
from aswproof.market.measures import MEASURES

from .compare import Comparison
from .evidence import Evidence
from .failures import failures_among, finite
from .identities import Identity
from .tolerances import LEAST_LIMIT

SET_ASIDE = "set aside"
# The first six after `row` are those of the table of failures.
_SCHEMA = {
    "row": pl.Int64,
    "id": pl.String,
    "measure": pl.String,
    "theirs": pl.Float64,
    "reference": pl.Float64,
    "difference": pl.Float64,
    "cause": pl.String,
    "status": pl.String,
    "tolerance": pl.Float64,
    "unit": pl.String,
}


class Status(IntEnum):
    """A row's status is the highest of its cells'."""

    NOT_CHECKED = 0
    PASS = 1
    ACCEPTED = 2
    UNDECIDED = 3
    FAIL = 4

    @property
    def text(self) -> str:
        return self.name.lower().replace("_", " ")


def cell_statuses(comparison: Comparison) -> Ints:
    found = {
        Status.FAIL: comparison.failing,
        Status.ACCEPTED: comparison.accepted,
        Status.PASS: comparison.passing,
        Status.UNDECIDED: comparison.marks.checked,
    }
    return np.select(list(found.values()), list(found), Status.NOT_CHECKED)


def row_statuses(evidence: Evidence) -> Ints:
    found = np.full(len(evidence.ids), Status.NOT_CHECKED, np.int64)
    for _, comparison in evidence.judged:
        found = np.maximum(found, cell_statuses(comparison))
    return found


def worst_rows(evidence: Evidence, count: int) -> Ints:
    """By status, and then by how many tolerances the row's largest gap spans. Worst first."""
    spans = np.zeros(len(evidence.ids))
    for _, comparison in evidence.judged:
        with np.errstate(all="ignore"):
            own = np.abs(comparison.gaps) / np.maximum(comparison.limit, LEAST_LIMIT)
        own[np.isnan(own)] = np.inf
        spans = np.maximum(spans, np.where(comparison.marks.checked, own, 0))
    return np.asarray(np.lexsort((-spans, -row_statuses(evidence)))[:count])


def results(evidence: Evidence, rows: Ints | None = None) -> pl.DataFrame:
    """A line for each measure of these rows, or of all, in the order of the input."""
    rows = np.arange(len(evidence.ids)) if rows is None else np.sort(rows)
    frames = [_of_measure(evidence, identity, c, rows) for identity, c in evidence.judged]
    if not frames:
        unchecked = pl.DataFrame({"row": rows, "id": evidence.ids.gather(rows)})
        frames = [unchecked.with_columns(status=pl.lit(Status.NOT_CHECKED.text))]
    return _joined(frames).sort("row", maintain_order=True)


def set_aside(evidence: Evidence) -> pl.DataFrame:
    """A line for each row that we do not price, with the reason as its cause."""
    lines = [
        {"id": str(entry["id"]), "cause": entry["reason"], "status": SET_ASIDE}
        for entry in evidence.reading.set_aside
    ]
    return pl.DataFrame(lines, schema=_SCHEMA)


def _joined(frames: list[pl.DataFrame]) -> pl.DataFrame:
    typed = [frame.with_columns(pl.col("id").cast(pl.String)) for frame in frames]
    return pl.concat([pl.DataFrame(schema=_SCHEMA), *typed], how="diagonal")


def _of_measure(
    evidence: Evidence, identity: Identity | None, comparison: Comparison, rows: Ints
) -> pl.DataFrame:
    statuses, checked = cell_statuses(comparison)[rows], comparison.marks.checked[rows]
    causes = pl.repeat(None, len(rows), dtype=pl.String, eager=True)
    failing = np.flatnonzero(statuses == Status.FAIL)
    if len(failing):
        found = failures_among(evidence, identity, comparison, rows[failing])
        causes = causes.scatter(failing, found["cause"])
    allowed = np.broadcast_to(comparison.tolerance.value + comparison.allowance, len(evidence.ids))
    columns = {
        "row": rows,
        "id": evidence.ids.gather(rows),
        "theirs": finite(np.where(checked, comparison.marks.values[rows], np.nan)),
        "reference": finite(comparison.ours[rows]),
        "difference": finite(np.where(checked, comparison.gaps[rows], np.nan)),
        "cause": causes,
        "status": pl.Series([status.text for status in Status]).gather(statuses),
        "tolerance": finite(allowed[rows]),
    }
    unit = str(MEASURES[comparison.measure].unit)
    return pl.DataFrame(columns).with_columns(measure=pl.lit(comparison.measure), unit=pl.lit(unit))
