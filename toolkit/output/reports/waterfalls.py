"""A gap as a run of bars, each starting where the one before it ended."""

from collections.abc import Mapping
from itertools import accumulate, pairwise
from typing import Any

from aswproof.market.measures import MEASURES
from aswproof.market.phrases import counted
from aswproof.validation.diagnosis.attribution import UNEXPLAINED

from .blocks import Bar, Waterfall

_VISIBLE = 0.002  # of the gap


def of_book(entry: Mapping[str, Any]) -> Waterfall:
    title = f"{entry['measure']}: the mean gap of {counted(entry['rows'], 'failing row')}"
    return _waterfall(title, entry, entry["gap"])


def of_row(failure: Mapping[str, Any]) -> Waterfall | None:
    """None unless the gap has several parts that are large enough to see."""
    least = _VISIBLE * abs(failure["difference"] or 0)
    if sum(abs(part or 0) > least for part in failure["parts"].values()) < 2:
        return None
    return _waterfall(f"{failure['id']}: {failure['measure']}", failure, failure["difference"])


def _waterfall(title: str, entry: Mapping[str, Any], gap: float) -> Waterfall:
    parts = {cause: part for cause, part in entry["parts"].items() if part or cause == UNEXPLAINED}
    levels = accumulate(parts.values(), initial=0.0)
    bars = [
        Bar(cause, start, end, _kind(cause, start, end))
        for cause, (start, end) in zip(parts, pairwise(levels), strict=True)
    ]
    unit = MEASURES[entry["measure"]].unit
    return Waterfall(f"{title} ({unit})", [*bars, Bar("In all", 0, gap, "total")])


def _kind(cause: str, start: float, end: float) -> str:
    if cause == UNEXPLAINED:
        return "rest"
    return "up" if end > start else "down"
