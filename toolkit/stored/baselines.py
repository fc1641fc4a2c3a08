"""Baseline files."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import polars as pl

from aswproof.market.errors import InputError
from aswproof.output.writing import as_json, write
from aswproof.reading.formats.files import read_json
from aswproof.validation import baselines
from aswproof.validation.evidence import Evidence

_LONGEST_SOURCE = 200  # a baseline that is given as a mapping is named by its text


def save_baseline(evidence: Evidence, path: Any) -> None:
    judged = [comparison for _, comparison in evidence.judged]
    write(as_json(baselines.baseline_of(evidence.ids, judged)), path)


def apply_baseline(evidence: Evidence, baseline: Any, every_id: pl.Series) -> None:
    judged = [comparison for _, comparison in evidence.judged]
    by_model = sum(int(comparison.accepted.sum()) for comparison in judged)
    try:
        document = baseline if isinstance(baseline, Mapping) else read_json(baseline)
        unused = baselines.accept(document, evidence.ids, judged)
    except InputError as error:
        raise InputError(
            replace(problem, source=str(baseline)[:_LONGEST_SOURCE]) for problem in error.problems
        ) from None
    accepted = sum(int(comparison.accepted.sum()) for comparison in judged) - by_model
    evidence.notes.append(
        f"The baseline accepts {accepted:,} known differences; {unused:,} of its entries"
        " match nothing."
    )
    entries = pl.Series([str(entry["id"]) for entry in document["accepted"]], dtype=pl.String)
    strangers = int((~entries.is_in(every_id.cast(pl.String).implode())).sum())
    if 2 * strangers > len(entries):
        evidence.doubts.append(
            f"{strangers:,} of the baseline's {len(entries):,} entries match no row, so it may be"
            " for another file. Write it again with --write-baseline."
        )
