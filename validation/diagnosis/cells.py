"""The marks that a model is fitted to, and what it costs to miss them."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from aswproof.market.book import Floats, Ints, Mask
from aswproof.market.measures import MEASURES, PRICE_QUOTES

from ..compare import Comparison
from ..tolerances import DEFAULTS
from .model import Model
from .prediction import Meter, Predictor
from .rows import Rows, spread_out

_FINEST = 1e-4  # of the default tolerance: closer than this, solvers differ by chance
_NO_VALUE = 40.0  # the cost of a cell for which a model has no number
# Steps that results are printed in, besides powers of ten.
_ODD_STEPS = (5, 1 / 2, 1 / 4, 1 / 8, 1 / 20, 1 / 32, 1 / 64, 1 / 128, 1 / 200, 1 / 256)
# A coarser step is believed of so many different values, if it is this unlikely to be chance.
_VALUES_FOR_A_STEP, _CHANCE = 4, 1e-4
_FINEST_PRINTED = 1e-12  # taken for the last digit of marks that show none
_FLOAT_ROUNDING = 1e-14  # of a quotient
# Marks are exact if so many of their gaps, and such a share, are far finer than their rounding.
_FAR_FINER, _EXACT_ROWS, _EXACT_SHARE = 100, 6, 0.1
_MOST_DECIMALS = 9
_STUCK_ROWS = 8


@dataclass(frozen=True)
class Cells:
    """Each array is by measure and row. A mark that was not checked, or is no number, is NaN.

    A gap within a cell's floor is as good as none. One within its limit would pass.
    """

    rows: Rows
    measures: tuple[str, ...]
    marks: Floats
    floors: Floats
    limits: Floats
    failing: Mask
    meter: Meter = field(default_factory=Meter)  # shared with every part of these cells

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, rows: Ints) -> "Cells":
        return self._part(self.rows.take(rows), self.measures, (slice(None), rows))

    def among(self, measures: Sequence[str]) -> Mask:
        return np.array([name in measures for name in self.measures])

    def named(self, chosen: Any) -> tuple[str, ...]:
        return tuple(compress(self.measures, chosen))

    def only(self, measures: Sequence[str]) -> "Cells":
        chosen = self.among(measures)
        return self._part(self.rows, self.named(chosen), chosen)

    def _part(self, rows: Rows, measures: tuple[str, ...], index: Any) -> "Cells":
        marks, floors, limits = self.marks[index], self.floors[index], self.limits[index]
        return Cells(rows, measures, marks, floors, limits, self.failing[index], self.meter)

    @cached_property
    def marked(self) -> Mask:
        return ~np.isnan(self.marks)

    @cached_property
    def predictor(self) -> Predictor:
        return Predictor(self.rows, meter=self.meter)

    @cached_property
    def groupings(self) -> dict[str, list[tuple[str, Mask]]]:
        return self.rows.groupings()

    def residuals(self, models: Sequence[Model]) -> Floats:
        """Theirs less each model's. It is zero where there is no mark."""
        return np.where(self.marked, self.marks - self.predictor.predict(models, self.measures), 0)

    def costs(self, residuals: Floats) -> Floats:
        """The log of how many floors wide each gap is.

        So a step that removes most of a gap earns much, and no single row can veto it.
        """
        with np.errstate(invalid="ignore", over="ignore"):
            costs = np.log(np.maximum(np.abs(residuals) / self.floors, 1))
        return np.asarray(np.fmin(costs, _NO_VALUE))

    def matched(self, residuals: Floats) -> Mask:
        return np.abs(residuals) <= np.maximum(self.limits, 2 * self.floors)


def rows_with(cells: Mask) -> Mask:
    """The rows that have any of these cells."""
    return np.asarray(cells.any(axis=0))


def is_stuck(marks: Floats) -> bool:
    """They are all zero, or too many are the same for that to be chance."""
    given = marks[~np.isnan(marks)]
    return not given.any() or (len(given) >= _STUCK_ROWS and not np.ptp(given))


def printed_step(values: Floats, printed: float) -> float:
    """The coarsest step that all the values are multiples of, unless that may be chance."""
    values = np.unique(values[np.isfinite(values)])
    powers = (10.0**-decimals for decimals in range(_MOST_DECIMALS + 1))
    for step in sorted({*_ODD_STEPS, *powers}, reverse=True):
        if step <= printed:
            break
        chance = (max(printed, _FINEST_PRINTED) / step) ** np.count_nonzero(values)
        if len(values) >= _VALUES_FOR_A_STEP and chance < _CHANCE and _all_multiples(values, step):
            return step
    return printed


def _all_multiples(values: Floats, step: float) -> bool:
    steps = values / step
    return bool((np.abs(steps - np.round(steps)) <= _FLOAT_ROUNDING * np.abs(steps)).all())


def _floor(comparison: Comparison, step: float, gaps: Floats) -> float:
    """Half the printed step, unless the marks are exact. Zeros say nothing of their precision.

    A yield or a price may be the figure that the row was priced from, as at an auction. It is
    then exact however few its digits, which shows in gaps far smaller than rounding would leave.
    """
    default = DEFAULTS[MEASURES[comparison.measure].unit]
    if not np.any(comparison.marks.values[comparison.marks.checked] != 0):
        return default
    floor, gaps = step / 2, np.abs(gaps[~np.isnan(gaps)])
    exact = np.sum((gaps > 0) & (gaps < floor / _FAR_FINER))
    if comparison.measure in PRICE_QUOTES and exact >= max(_EXACT_ROWS, _EXACT_SHARE * len(gaps)):
        floor /= _FAR_FINER
    return max(floor, default * _FINEST)


def cells_of(rows: Rows, comparisons: Sequence[Comparison], failing: Mask, chosen: Ints) -> Cells:
    """`failing` is by measure and row."""
    marks, floors, limits = [], [], []
    for comparison in comparisons:
        theirs, ours = comparison.marks.values[chosen], comparison.ours[chosen]
        usable = comparison.marks.checked[chosen] & ~comparison.undecided[chosen]
        marks.append(np.where(usable & np.isfinite(theirs) & np.isfinite(ours), theirs, np.nan))
        allowance = np.broadcast_to(comparison.allowance, len(rows))[chosen]
        step = printed_step(marks[-1], comparison.marks.printed)
        floors.append(_floor(comparison, step, marks[-1] - ours) + np.nan_to_num(allowance))
        limits.append(comparison.limit[chosen])
    return Cells(
        rows.take(chosen),
        tuple(comparison.measure for comparison in comparisons),
        np.array(marks),
        np.array(floors),
        np.array(limits),
        failing[:, chosen] & ~np.isnan(marks),
    )


def representative(comparisons: Sequence[Comparison], failing: Mask, count: int) -> Ints:
    """Rows from all over the book, and some that fail in each measure. A repeat adds nothing."""
    checked = np.flatnonzero(np.any([c.marks.checked for c in comparisons], axis=0))
    rows = spread_out(checked, count * 2 // 3 if len(checked) > count else count)
    for comparison, wrong in zip(comparisons, failing, strict=True):
        found = np.flatnonzero(wrong & np.isfinite(comparison.marks.values))
        rows = np.union1d(rows, spread_out(found, count // 3 // len(comparisons) + 1))
    values = [array[rows] for c in comparisons for array in (c.marks.values, c.ours)]
    _, firsts = np.unique(np.nan_to_num(values), axis=1, return_index=True)
    return np.asarray(rows[np.sort(firsts)])
