"""Hold another pricer's results against ours. Every comparison is written so that NaN fails."""

import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from aswproof.market.book import Book, Floats, Ints, Mask
from aswproof.market.measures import MEASURES, Unit
from aswproof.numeric import routes
from aswproof.numeric.work import ALONE, Workers

from .rounded_inputs import rounding_allowance
from .tolerances import Marks, Tolerance, fast_route_error, lets_anything_pass, tolerance_for

__all__ = ["Comparison", "Marks", "compare", "finest_digit", "rounding_doubts"]

WORST_CONFIRMED = 10
_FLOAT_ROUNDING = 2e-15  # of the value
_LARGEST_WITH_DECIMALS, _MOST_DECIMALS = 1e15, 12
_TRIED_FIRST = 99  # values, which rule out most places without a pass over them all


def finest_digit(values: Floats) -> float:
    """For floats, which carry no trailing zeros: the last decimal place that any of them uses."""
    values = values[np.abs(values) < _LARGEST_WITH_DECIMALS]
    if not len(values):
        return 0.0
    for decimals in range(1, _MOST_DECIMALS + 1):
        if all((np.round(own, decimals) == own).all() for own in (values[:_TRIED_FIRST], values)):
            return 10.0**-decimals
    return 0.0


@dataclass
class Comparison:
    """One measure. A checked cell passes, fails, is undecided, or is accepted by a baseline."""

    measure: str
    marks: Marks
    ours: Floats
    tolerance: Tolerance
    allowance: Floats | float = 0.0  # for rounded inputs, or our own convergence error
    undecided: Mask = field(init=False)
    accepted: Mask = field(init=False)
    confirmed: int = 0  # by the reference

    def __post_init__(self) -> None:
        self.undecided, self.accepted = np.zeros((2, len(self.ours)), bool)

    @property
    def gaps(self) -> Floats:
        with np.errstate(invalid="ignore"):
            return self.marks.values - self.ours

    @property
    def slack(self) -> Floats:
        """A float's own rounding, so that a tie which was rounded either way passes."""
        floor = 100 if MEASURES[self.measure].unit is Unit.PRICE else 0
        # The slack of an infinite value must be finite, or any gap would lie within it.
        return np.asarray(_FLOAT_ROUNDING * np.clip(np.abs(self.ours), floor, sys.float_info.max))

    @property
    def limit(self) -> Floats:
        return self.tolerance.value + self.allowance + self.slack

    @cached_property
    def _within_limit(self) -> Mask:
        return np.abs(self.gaps) <= self.limit

    def refine(self, rows: Ints, values: Floats) -> None:
        """Put the reference's values in place of the fast route's."""
        self.ours[rows] = values
        vars(self).pop("_within_limit", None)

    @property
    def passing(self) -> Mask:
        return self.marks.checked & ~self.undecided & self._within_limit

    @property
    def too_coarse(self) -> Mask:
        """The cells that would pass if the tolerance could be as wide as their rounding."""
        if not self.tolerance.doubtful:
            return np.zeros(len(self.ours), bool)
        near = np.abs(self.gaps) <= self.tolerance.doubtful + self.allowance + self.slack
        return self.marks.checked & near & ~self.passing & ~self.undecided

    @property
    def failing(self) -> Mask:
        settled = self.passing | self.undecided | self.accepted | self.too_coarse
        return self.marks.checked & ~settled

    def worst(self, count: int) -> Ints:
        """The failing rows with the largest gaps. One that is not a number comes first."""
        rows = np.flatnonzero(self.failing)
        size = np.nan_to_num(np.abs(self.gaps[rows]), nan=np.inf)
        top = np.argpartition(-size, count)[:count] if len(rows) > count else np.arange(len(rows))
        return np.asarray(rows[top[np.lexsort((top, -size[top]))]])


def compare(
    book: Book,
    marks: Mapping[str, Marks],
    stated: Mapping[str, float],
    rounded: Mapping[str, Any] | None = None,
    workers: Workers = ALONE,
    screened: Mapping[str, Floats] | None = None,
) -> list[Comparison]:
    """Screen with the fast route; let the reference decide close calls and the worst rows.

    `screened` holds the fast route's values if the caller has them. They are refined in place.
    """
    screened = screened or routes.fast(book, list(marks), workers)
    ours = {name: screened[name] for name in marks}
    allowance = rounding_allowance(book, ours, rounded) if rounded else {}
    comparisons = [
        Comparison(
            name,
            theirs,
            ours[name],
            tolerance_for(name, theirs, ours[name], stated),
            allowance.get(name, 0.0),
        )
        for name, theirs in marks.items()
    ]
    for comparison in comparisons:
        certifiable = np.ones(len(book), bool)
        if error := MEASURES[comparison.measure].error:
            bound = np.nan_to_num(routes.fast(book, [error])[error])
            comparison.allowance, certifiable = comparison.allowance + bound, bound == 0
        _confirm(book, comparison, certifiable, workers)
    return comparisons


def rounding_doubts(comparisons: Sequence[Comparison]) -> list[str]:
    """For each measure whose cells pass only by an allowance that would let anything pass."""
    doubts = []
    for comparison in comparisons:
        name, checked = comparison.measure, comparison.marks.checked
        without_allowance = comparison.tolerance.value + comparison.slack
        excused = comparison.passing & (np.abs(comparison.gaps) > without_allowance)
        if not excused.any():
            continue
        usual = float(np.median(np.broadcast_to(comparison.allowance, checked.shape)[checked]))
        if lets_anything_pass(name, usual, comparison.ours[checked]):
            enough = np.ceil(np.abs(comparison.gaps[excused]).max() * 100) / 100
            doubts.append(
                f"--rounded allows {name} to be off by {usual:.3g} {MEASURES[name].unit} in a"
                " usual row, so the check could hardly fail. Give inputs with more digits, or"
                f" accept gaps of that size with --tolerance {name}={enough:.2f}"
            )
    return doubts


def _confirm(book: Book, comparison: Comparison, certifiable: Mask, workers: Workers) -> None:
    name, ours, marks = comparison.measure, comparison.ours, comparison.marks
    error = fast_route_error(book, name, ours)
    margin = np.abs(np.abs(comparison.gaps) - comparison.tolerance.value - comparison.allowance)
    tie = (margin <= comparison.slack) & (comparison.tolerance.value > error)
    doubtful = marks.checked & (((margin <= error) & ~tie) | np.isnan(ours))
    doubtful[comparison.worst(WORST_CONFIRMED)] = True
    rows = np.flatnonzero(doubtful & certifiable)
    exact = routes.reference(book.take(rows), [name], workers)[name]
    # If our own routes disagree, or there is no value, no verdict on the cell would be honest.
    routes_agree = np.abs(exact - ours[rows]) <= error[rows]
    only_the_reference = np.isnan(ours[rows]) & ~np.isnan(exact)
    settled = routes_agree | only_the_reference
    comparison.undecided[rows] = ~settled & np.isfinite(marks.values[rows])
    comparison.refine(rows, exact)
    comparison.confirmed = len(rows)
