"""Findings as plain records and text, for the command line and the errata page."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from .figures import Verdict
from .verdicts import Finding

_EXTRA_DECIMALS = 2


def record(finding: Finding) -> dict[str, Any]:
    figure, witness = finding.figure, finding.witness
    low, high = finding.enclosure or (None, None)
    return {
        "paper": figure.paper,
        "where": figure.where,
        "what": figure.what,
        "printed": _float(finding.printed),
        "computed": _float(finding.computed),
        "verdict": finding.verdict.value,
        "recorded": figure.recorded.value,
        "gap": _float(finding.gap),
        "low": _float(low),
        "high": _float(high),
        "cause": figure.cause.value if figure.cause else None,
        "assumption": figure.assumption or figure.convention or None,
        "note": figure.note or None,
        "as_printed": figure.printed_formula or printed_text(finding),
        "formula": figure.formula or None,
        "inputs": {number.name: float(number.value) for number in finding.inputs},
        "witness": None if witness is None else {n.name: float(x) for n, x in witness.items()},
    }


def _float(value: Fraction | None) -> float | None:
    return None if value is None else float(value)


def counts(findings: Sequence[Finding]) -> tuple[list[str], list[list[str]]]:
    """The headers and rows of a table of verdicts by paper."""
    groups: dict[str, Sequence[Finding]] = {
        paper: [found for found in findings if found.figure.paper == paper]
        for paper in dict.fromkeys(found.figure.paper for found in findings)
    }
    if len(groups) > 1:
        groups["all"] = findings
    rows = []
    for name, group in groups.items():
        tally = Counter(found.verdict for found in group)
        rows.append([name, str(len(group)), *(str(tally[verdict]) for verdict in Verdict)])
    return ["paper", "figures", *Verdict], rows


def printed_text(finding: Finding) -> str:
    figure = finding.figure
    if figure.printed:
        return figure.printed.text
    return figure.damaged or number_text(finding, finding.printed)


def number_text(finding: Finding, value: Fraction | None) -> str:
    """A little finer than the figure is printed, so that the rounding can be seen."""
    if value is None:
        return ""
    printed = finding.figure.printed
    decimals = len(printed.text.partition(".")[2]) if printed else 1
    return f"{float(value):z,.{decimals + _EXTRA_DECIMALS}f}"
