"""Split each gap into its causes, by stepping from our value to theirs in the model's order."""

from collections.abc import Sequence

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.measures import MEASURES

from ..compare import Comparison
from ..tolerances import DEFAULTS
from .model import Model, Step
from .prediction import Predictor, predict
from .rows import Rows

UNEXPLAINED = "unexplained"
_ROWS_AT_ONCE = 200_000
_NOTHING = 1e-5  # of the default tolerance: the two routes differ by less


def predicted(rows: Rows, model: Model, comparisons: Sequence[Comparison], where: Ints) -> Floats:
    """By measure, for some rows of a book of any size."""
    measures = [comparison.measure for comparison in comparisons]
    values = np.array([comparison.ours[where] for comparison in comparisons])
    if not model.steps:
        return values
    for start in range(0, len(where), _ROWS_AT_ONCE):
        some = slice(start, start + _ROWS_AT_ONCE)
        values[:, some] = predict(rows.take(where[some]), model, measures)
    return values


def by_step(rows: Rows, model: Model, comparison: Comparison, where: Ints) -> dict[Step, Floats]:
    """What each step adds to our value in some rows. One that gives no value adds nothing."""
    if not model.steps:
        return {}
    measure = comparison.measure
    parts = {step: np.zeros(len(where)) for step in model.steps}
    stages = [Model(model.steps[: count + 1]) for count in range(len(model.steps))]
    size = _ROWS_AT_ONCE // len(stages)
    for start in range(0, len(where), size):
        some = slice(start, start + size)
        before = comparison.ours[where[some]]
        values = Predictor(rows.take(where[some])).predict(stages, [measure])[:, 0]
        for step, after in zip(model.steps, values, strict=True):
            moves = np.abs(after - before) > _NOTHING * DEFAULTS[MEASURES[measure].unit]
            parts[step][some] = np.where(moves, after - before, 0)
            before = np.where(moves, after, before)
    return parts


def idle_steps(
    rows: Rows, known: Model, found: Model, comparisons: Sequence[Comparison], sample: Ints
) -> list[Step]:
    """The known steps that these rows can neither show nor refute, as they would move no cell."""
    steps = [step for step in known.steps if len(found.plus(step).steps) > len(found.steps)]
    if not steps:
        return []
    compared = [c for c in comparisons if MEASURES[c.measure].error is None]
    models = [found, *(found.plus(step) for step in steps)]
    without, *others = Predictor(rows.take(sample)).predict(models, [c.measure for c in compared])
    limits = np.array([np.where(c.marks.checked, c.limit, np.inf)[sample] for c in compared])
    return [
        step
        for step, values in zip(steps, others, strict=True)
        if not (np.abs(values - without) > limits).any()
    ]


def by_cause(parts: dict[Step, Floats], gaps: Floats) -> dict[str, Floats]:
    """With what is left, so that they add up to the gaps."""
    found: dict[str, Floats] = {}
    for step, part in parts.items():
        cause = step.option.cause
        found[cause] = found.get(cause, 0) + np.where(np.isfinite(gaps), part, 0)
    return {**found, UNEXPLAINED: gaps - sum(found.values())}
