"""A report's pictures: the gaps, the fitted curve difference, and what no cause explains."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from aswproof.market.book import Floats, Mask
from aswproof.market.measures import MEASURES
from aswproof.validation.compare import Comparison
from aswproof.validation.diagnosis.choices.fitted import CURVE_SHIFT, PROJECTION_SHIFT
from aswproof.validation.diagnosis.diagnose import Diagnosis
from aswproof.validation.diagnosis.remainders import looked_at
from aswproof.validation.diagnosis.rows import spread_out
from aswproof.validation.diagnosis.wording import where
from aswproof.validation.evidence import Evidence
from aswproof.validation.terminal import shortened

from ..pages.drawing import styled, years_to_maturity
from .blocks import Picture, Waterfall

_CURVES = {CURVE_SHIFT: "curve", PROJECTION_SHIFT: "projection curve"}
_LONGEST_LABEL, _LARGEST_DRAWN = 24, 1e100
_UPRIGHT_LABELS = 4
_JITTER = 0.25  # of the distance between groups
_MEASURES_DRAWN, _POINTS, _POINTS_AS_SHAPES = 4, 1500, 200
_BAR_COLOURS = {"up": "C1", "down": "C0", "rest": "#999999", "total": "#333333"}


def gaps(evidence: Evidence) -> Picture | None:
    """Of the measures that fail, or of the first few if none does."""
    judged = [comparison for _, comparison in evidence.judged if comparison.marks.checked.any()]
    shown = ([c for c in judged if c.failing.any()] or judged)[:_MEASURES_DRAWN]
    if not shown:
        return None
    years = years_to_maturity(evidence.book)
    with styled():
        figure = Figure(figsize=(9, 0.4 + 1.9 * len(shown)), layout="constrained")
        panels = figure.subplots(len(shown), sharex=True, squeeze=False)[:, 0]
        for axes, comparison in zip(panels, shown, strict=True):
            _gaps_of(axes, comparison, years)
        panels[-1].set_xlabel("years to maturity")
    return Picture(figure, "Their result less ours against years to maturity, for each measure")


def _gaps_of(axes: Axes, comparison: Comparison, years: Floats) -> None:
    kinds = (
        ("agrees", comparison.passing, "o", "C0"),
        ("disagrees", comparison.failing, "x", "C1"),
        ("accepted", comparison.accepted, "+", "C2"),
        ("undecided", comparison.undecided | comparison.too_coarse, "^", "C4"),
    )
    sizes, limit = np.abs(comparison.gaps), comparison.tolerance.value
    for label, chosen, marker, colour in kinds:
        rows = np.flatnonzero(chosen & (sizes < _LARGEST_DRAWN))
        if len(rows):
            # However few are drawn, the largest gap is among them.
            picked = np.union1d(spread_out(rows, _POINTS), rows[sizes[rows].argmax()])
            if len(picked) < chosen.sum():
                label += f" ({len(picked):,} of {chosen.sum():,})"
            _points(axes, years[picked], comparison.gaps[picked], marker, colour, label)
    axes.axhspan(-limit, limit, color="#888888", alpha=0.25, label="tolerance")
    axes.set_ylabel(f"theirs − ours ({MEASURES[comparison.measure].unit})")
    axes.set_title(comparison.measure, loc="left")
    axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def waterfall(fall: Waterfall) -> Figure:
    """For a workbook. A page draws its bars itself."""
    with styled():
        figure = Figure(figsize=(9, 0.4 + 0.28 * len(fall.bars)), layout="constrained")
        axes = figure.subplots()
        for bar in fall.bars:
            axes.barh(bar.name, bar.end - bar.start, left=bar.start, color=_BAR_COLOURS[bar.kind])
        axes.invert_yaxis()
    return figure


def curve_difference(diagnosis: Diagnosis) -> Picture | None:
    steps = [step for step in diagnosis.model.steps if step.option.choice in _CURVES]
    if not steps:
        return None
    longest = float(years_to_maturity(diagnosis.rows.book).max())
    with styled():
        figure = Figure(figsize=(9, 2.6), layout="constrained")
        axes = figure.subplots()
        for step in steps:
            years, bp = step.option.value["years"], step.option.value["bp"]
            tenors = [0, *years, max(longest, years[-1])]
            label = _CURVES[step.option.choice]
            if step.scopes:
                label += f" where {where(step)}"
            axes.plot(
                tenors,
                np.interp(tenors, years, bp),
                marker="o" if len(years) > 1 else "",
                markevery=slice(1, -1),
                label=shortened(label, 2 * _LONGEST_LABEL),
            )
        axes.axhline(0, color="#888888", linewidth=1)
        axes.set(xlabel="tenor in years", ylabel="their zero rate − ours (bp)")
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))
    return Picture(figure, "The fitted difference between their curve and ours, by tenor")


def remainder(diagnosis: Diagnosis, entry: Mapping[str, Any]) -> Picture | None:
    """Against maturity, and beside that against the label that separates it best, if any does."""
    left, label = diagnosis.left[entry["measure"]], entry["separated_by"]
    rows = looked_at(left)
    rows = rows[(np.abs(left.gaps[rows]) < _LARGEST_DRAWN) & ~left.comparison.accepted[rows]]
    gaps, missed = left.gaps[rows], left.missed[rows]
    if len(rows) < 2 or not missed.any():
        return None
    some = diagnosis.rows.take(rows)
    with styled():
        figure = Figure(figsize=(9, 2.9), layout="constrained")
        panels = figure.subplots(1, 2 if label else 1, sharey=True, squeeze=False)[0]
        _scatter(panels[-1], years_to_maturity(some.book), gaps, missed)
        panels[-1].set_xlabel("years to maturity")
        panels[-1].legend(loc="upper left", bbox_to_anchor=(1, 1))
        if label:
            _by_group(panels[0], some.label(label).present(), gaps, missed)
            panels[0].set_xlabel(shortened(label, _LONGEST_LABEL))
        panels[0].set_ylabel(f"what is left ({MEASURES[entry['measure']].unit})")
    against = f"{label} and maturity" if label else "maturity"
    return Picture(figure, f"What is left of {entry['measure']}, against {against}")


def _points(axes: Axes, xs: Floats, ys: Floats, marker: str, colour: str, label: str) -> None:
    """Many points are kept as pixels, which take far less room in a page."""
    is_many = len(xs) > _POINTS_AS_SHAPES
    axes.plot(xs, ys, marker, ms=2 if is_many else 4, color=colour, label=label, rasterized=is_many)


def _scatter(axes: Axes, places: Floats, gaps: Floats, missed: Mask) -> None:
    kinds = (("agrees or is explained", ~missed, "o", "C0"), ("unexplained", missed, "x", "C1"))
    for label, rows, marker, colour in kinds:
        if rows.any():
            _points(axes, places[rows], gaps[rows], marker, colour, label)


def _by_group(axes: Axes, groups: Sequence[tuple[str, Mask]], gaps: Floats, missed: Mask) -> None:
    groups = sorted(groups, key=_in_natural_order)
    places = np.random.default_rng(0).uniform(-_JITTER, _JITTER, len(gaps))
    for place, (_, rows) in enumerate(groups):
        places[rows] += place
    _scatter(axes, places, gaps, missed)
    slanted: dict[str, Any] = (
        {"rotation": 30, "ha": "right"} if len(groups) > _UPRIGHT_LABELS else {}
    )
    names = [shortened(value or "empty", _LONGEST_LABEL) for value, _ in groups]
    axes.set_xticks(range(len(groups)), names, fontsize="small", **slanted)


def _in_natural_order(group: tuple[str, Mask]) -> tuple[int, str]:
    """Words by the alphabet, and then whole numbers by size."""
    value, _ = group
    return len(value) if value.isdigit() else 0, value
