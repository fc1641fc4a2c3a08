"""Differences that a team has accepted, so that only new or changed ones fail."""

from collections import defaultdict
from collections.abc import Sequence
from math import isfinite
from typing import Any

import numpy as np
import polars as pl

from aswproof.market.errors import InputError, check_format

from .compare import Comparison

FORMAT = 1


def baseline_of(ids: pl.Series, comparisons: Sequence[Comparison]) -> dict[str, Any]:
    """A result that is not a number cannot be accepted."""
    accepted = []
    for comparison in comparisons:
        gaps = comparison.gaps
        for row in np.flatnonzero(
            (comparison.failing | comparison.accepted) & np.isfinite(gaps)
        ).tolist():
            accepted.append(
                {"id": str(ids[row]), "measure": comparison.measure, "difference": float(gaps[row])}
            )
    return {"format": FORMAT, "accepted": accepted}


def accept(baseline: Any, ids: pl.Series, comparisons: Sequence[Comparison]) -> int:
    """Each entry excuses one cell whose gap is within tolerance of it. Returns those unused."""
    known: defaultdict[tuple[str, str], list[float]] = defaultdict(list)
    try:
        check_format(baseline["format"], FORMAT)
        for entry in baseline["accepted"]:
            if isfinite(difference := float(entry["difference"])):
                known[str(entry["id"]), entry["measure"]].append(difference)
    except InputError:
        raise
    except (KeyError, TypeError, ValueError, OverflowError):
        raise InputError("is not a baseline; write one with --write-baseline") from None
    for comparison in comparisons:
        gaps, limit = comparison.gaps, comparison.limit
        for row in np.flatnonzero(comparison.failing).tolist():
            entries = known.get((str(ids[row]), comparison.measure), [])
            nearest = min(entries, key=lambda entry: abs(entry - gaps[row]), default=np.nan)
            if abs(nearest - gaps[row]) <= limit[row]:
                entries.remove(nearest)
                comparison.accepted[row] = True
    return sum(map(len, known.values()))
