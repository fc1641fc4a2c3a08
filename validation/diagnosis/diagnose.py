"""Fit a model of their pricer to a sample of the marks, and hold it against the whole book."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.measures import MEASURES

from ..compare import Comparison
from . import attribution
from .cells import cells_of, representative
from .choices.fitted import PRINTING
from .identify import Identified, identify, routes_agree
from .leads import Leads, leads_for
from .model import Model, Step
from .naming import Case
from .remainders import Left
from .rows import Rows, spread_out

_SAMPLE = 240  # rows
_ENOUGH_MISSED = _SAMPLE // 10  # rows of the sample, for it to stand for all that are missed
_CONFIRMED = 6  # rows on which the reference must agree before a model excuses any


@dataclass(frozen=True)
class Diagnosis:
    """`left` has each measure that fails. `sample` holds the rows that the model was fitted to."""

    rows: Rows
    cases: Sequence[Case] = ()
    left: dict[str, Left] = field(default_factory=dict)
    leads: Leads = field(default_factory=lambda: Leads([]))
    sample: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    live: bool = False  # the rows are cases that were put to a live pricer

    @property
    def model(self) -> Model:
        return Model.of(case.step for case in self.cases)

    def parts(self, measure: str, where: Ints) -> dict[Step, Floats]:
        """In some rows of a measure that fails."""
        model = self.model if is_searched(measure) else Model()
        return attribution.by_step(self.rows, model, self.left[measure].comparison, where)


def is_searched(measure: str) -> bool:
    """A measure that takes a grid for each bond is too slow to search."""
    return MEASURES[measure].error is None


def diagnose(
    rows: Rows,
    comparisons: Sequence[Comparison],
    known: Model,
    own_curves: bool,
    designed: Sequence[int] = (),
) -> Diagnosis:
    """The search starts from what is `known`, and keeps as much of it as still shows.

    The rows that were `designed` to tell causes apart are always among those that it fits.
    """
    left = {c.measure: Left(c, c.gaps, c.failing) for c in comparisons if c.failing.any()}
    searched = [c for c in comparisons if is_searched(c.measure) and c.marks.checked.any()]
    if not any(c.measure in left for c in searched):
        return Diagnosis(rows, left=left)
    failing = np.array([c.failing for c in searched])
    differing = failing
    if known.steps:
        differing = failing | np.array([c.accepted for c in searched])
    always = np.array(designed, np.int64)
    sample = np.union1d(representative(searched, failing, _SAMPLE), always)
    cells = cells_of(rows, searched, differing, sample)
    if not cells.failing.any():
        return Diagnosis(rows, left=left)
    found = identify(cells, known, own_curves)
    left |= _left(rows, searched, found)
    # A cause that shows in few rows of a large book may have missed the sample.
    missed = np.array(
        [left[c.measure].missed if c.measure in left else c.failing for c in searched]
    )
    seen = missed[:, sample].any(axis=0).sum()
    if len(rows) > _SAMPLE and seen < min(missed.any(axis=0).sum(), _ENOUGH_MISSED):
        kept = np.union1d(sample[::2], always)
        sample = np.union1d(kept, representative(searched, missed, _SAMPLE // 2))
        cells = cells_of(rows, searched, differing, sample)
        found = identify(cells, found.model.without(*_printing_steps(found)), own_curves)
        left |= _left(rows, searched, found)
    cells = cells_of(rows, searched, failing, sample)
    live = not own_curves
    leads = leads_for(cells, found.model, found.suspects, live)
    return Diagnosis(rows, found.cases, left, leads, sample, live)


def _printing_steps(found: Identified) -> list[Step]:
    return [step for step in found.model.steps if step.option.choice == PRINTING]


def _left(rows: Rows, comparisons: Sequence[Comparison], found: Identified) -> dict[str, Left]:
    failing = [comparison for comparison in comparisons if comparison.failing.any()]
    left = {}
    for comparison, gaps in zip(failing, _gaps_from(rows, failing, found.model), strict=True):
        missed = comparison.failing & ~(np.abs(gaps) <= comparison.limit)
        left[comparison.measure] = Left(comparison, gaps, missed)
    return left


def _gaps_from(rows: Rows, comparisons: Sequence[Comparison], model: Model) -> list[Floats]:
    """Theirs less the model's, in the rows that fail; elsewhere theirs less ours."""
    where = np.flatnonzero(np.any([comparison.failing for comparison in comparisons], axis=0))
    found = []
    values = attribution.predicted(rows, model, comparisons, where)
    for comparison, own in zip(comparisons, values, strict=True):
        gaps = comparison.gaps
        usable = comparison.failing[where] & np.isfinite(own)
        gaps[where[usable]] = comparison.marks.values[where[usable]] - own[usable]
        found.append(gaps)
    return found


def accept(rows: Rows, comparisons: Sequence[Comparison], model: Model) -> int | None:
    """Excuse the failing cells that the model predicts. Returns their number.

    It excuses none, and returns None, if the reference does not confirm the model's values.
    """
    failing = [c for c in comparisons if is_searched(c.measure) and c.failing.any()]
    if not failing:
        return 0
    gaps = _gaps_from(rows, failing, model)
    excused = np.array(
        [c.failing & (np.abs(own) <= c.limit) for c, own in zip(failing, gaps, strict=True)]
    )
    some = spread_out(np.flatnonzero(excused.any(axis=0)), _CONFIRMED)
    if len(some) and not routes_agree(cells_of(rows, failing, excused, some), model):
        return None
    for comparison, own in zip(failing, excused, strict=True):
        comparison.accepted |= own
    return int(excused.sum())
