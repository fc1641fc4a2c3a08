"""The outcome of holding a pricer against ours."""

from functools import cached_property
from typing import Any

import numpy as np
import polars as pl

from aswproof.market.measures import MEASURES

from .compare import Comparison
from .evidence import Evidence
from .failures import failures
from .summary import summary

FORMAT = 1
EXIT_CODES = {"pass": 0, "fail": 1, "incomplete": 2, "undecided": 3}


class Outcome:
    """The verdict and its grounds, as data and as text. The toolkit's `Report` adds files."""

    def __init__(self, evidence: Evidence) -> None:
        self._evidence = evidence

    @cached_property
    def verdict(self) -> str:
        """One of pass, fail and undecided, or incomplete where some rows could not be read."""
        evidence = self._evidence
        judged = [comparison for _, comparison in evidence.judged]
        if evidence.errors or any(comparison.failing.any() for comparison in judged):
            return "fail"
        if evidence.problems:
            return "incomplete"
        if (
            evidence.doubts
            or any(c.undecided.any() for c in judged)
            or not any(c.marks.checked.any() for c in judged)
        ):
            return "undecided"
        return "pass"

    @property
    def passed(self) -> bool:
        """Whether the verdict is pass."""
        return self.verdict == "pass"

    def __bool__(self) -> bool:
        return self.passed

    @property
    def rows(self) -> int:
        """The number of rows or cases."""
        return self._evidence.rows

    @cached_property
    def _failures(self) -> pl.DataFrame:
        return failures(self._evidence).drop("row")

    @property
    def failures(self) -> list[dict[str, Any]]:
        """An entry for each failing cell, with their value, ours, the gap and its causes."""
        return self._failures.to_dicts()

    @property
    def diagnoses(self) -> list[dict[str, Any]]:
        """An entry for each measure, with the causes that have a part in its gaps."""
        return self._evidence.findings.by_measure

    @property
    def findings(self) -> list[dict[str, Any]]:
        """An entry for each cause, with the measures that it touches."""
        return self._evidence.findings.by_cause

    @property
    def leads(self) -> list[dict[str, Any]]:
        """What fits the unexplained gaps, but not well enough to be named. The best is first."""
        return self._evidence.diagnosis.leads.entries

    @property
    def unexplained(self) -> int:
        """The number of failures that no diagnosis covers."""
        return self._evidence.failure_count - sum(
            int(entry["explains"]) for entry in self.diagnoses
        )

    def to_dict(self) -> dict[str, Any]:
        """What `--format json` prints."""
        return {**self._summary(), "failures": self.failures}

    def _summary(self) -> dict[str, Any]:
        evidence = self._evidence
        return {
            "format": FORMAT,
            "verdict": self.verdict,
            "rows": self.rows,
            "rows_checked": evidence.rows_checked,
            "measures": [_tally(comparison, evidence.ids) for comparison in evidence.comparisons],
            "identities": [
                {"theorem": i.theorem, "statement": i.text, **_tally(c, evidence.ids)}
                for i, c in evidence.identities
            ],
            "diagnoses": self.diagnoses,
            "unexplained": self.unexplained,
            "findings": self.findings,
            "waterfall": evidence.findings.waterfall,
            "remainders": evidence.findings.remainders,
            "leads": self.leads,
            "next_mark": evidence.diagnosis.leads.next_mark or None,
            "errors": evidence.errors,
            "bad_rows": list(map(str, evidence.problems)),
            "notes": evidence.doubts + evidence.notes,
            "read_as": dict(evidence.reading.read_as),
            "unread_columns": evidence.reading.unread_columns,
            "assumed": dict(evidence.reading.assumed),
            "set_aside": evidence.reading.set_aside,
            **evidence.extra,
        }

    def __str__(self) -> str:
        return summary(self._summary(), self._evidence)

    __repr__ = __str__


def _tally(comparison: Comparison, ids: pl.Series) -> dict[str, Any]:
    checked = comparison.marks.checked
    gaps = np.abs(comparison.gaps[checked])
    gaps = gaps[np.isfinite(gaps)]
    return {
        "measure": comparison.measure,
        "unit": str(MEASURES[comparison.measure].unit),
        "checked": int(checked.sum()),
        "not_checked": int((~checked).sum()),
        "failed": int(comparison.failing.sum()),
        "accepted": int(comparison.accepted.sum()),
        "undecided": ids.filter(comparison.undecided).to_list(),
        "largest_gap": float(gaps.max()) if len(gaps) else None,
        "tolerance": comparison.tolerance.value,
        "tolerance_reason": comparison.tolerance.reason,
        "largest_allowance": float(np.nanmax(comparison.allowance, initial=0)),
        "confirmed_by_reference": comparison.confirmed,
    }
