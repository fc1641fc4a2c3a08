"""Fit a model's numbers: a shift of the curve, a price offset, a fixing.

Results are nearly linear in these, so one set of slopes serves many models. The fit is robust,
since a model that is still being built misses some rows by far.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.numeric.fast.curves import pillar_days

from .cells import Cells
from .choices import fitted
from .choices.declaring import ON_CURVE, Family, family_of
from .choices.swap import full_period_rate
from .choices.trade import curve_dates
from .model import Model, Step

_NUDGE = 0.01
_REWEIGHTINGS = 5
_PASSES = 3
_LARGEST = 1e3
_ABSURD = 1e100  # a gap so large would overflow when squared and weighted
_MOST_LEVERAGE = 0.999
_MOST_CONDITION = 1e13  # of the normal equations, which a small ridge keeps invertible
_ROWS_FOR_A_NUMBER = 3
_MOST_KNOTS = 32
# Weak priors, in the numbers' own units. A tenor that no bond bears on follows its neighbours.
_ANY_LEVEL, _ANY_STEP = 1e4, 10.0
_SMALL_SHIFT = 0.1  # bp


@dataclass(frozen=True)
class Regression:
    """By model. `left_out` holds each row's residuals from a fit to the other rows.

    Larger numbers are less likely, and `prices` says by how much. So a choice that does the work
    of a large shift in the curve is preferred to that shift.
    """

    moves: Floats
    left_out: Floats
    prices: Floats


def _slopes(cells: Cells, model: Model, step: Step) -> Floats:
    """By the step's numbers, measure and row."""
    numbers = np.array(step.option.numbers)
    nudged = [
        model.without(step).plus(step.with_numbers(row))
        for row in numbers + _NUDGE * np.eye(len(numbers))
    ]
    values = cells.predictor.predict([model, *nudged], cells.measures)
    return np.asarray(np.nan_to_num((values[1:] - values[0]) / _NUDGE) * cells.marked)


def _prior(model: Model) -> Floats:
    size, start = len(model.numbers), 0
    prior = np.eye(size) / _ANY_LEVEL**2
    for step in model.fitted:
        count = len(step.option.numbers)
        steps = np.diff(np.eye(size)[start : start + count], axis=0) / _ANY_STEP
        prior += steps.T @ steps
        start += count
    return prior


class Regressor:
    """Refits the numbers of one model under others that hold the same numbers."""

    def __init__(self, cells: Cells, model: Model, slopes: Floats) -> None:
        self.moved = np.abs(slopes).max(axis=(0, 2)) > 0  # the measures that the numbers reach
        self.marked, self.floors = cells.marked[self.moved], cells.floors[self.moved]
        self.slopes = slopes[:, self.moved].reshape(len(slopes), self.marked.size)
        self.products = np.einsum("in,jn->nij", self.slopes, self.slopes).reshape(
            self.slopes.shape[1], len(slopes) ** 2
        )
        self.prior, self.numbers = _prior(model), np.array(model.numbers)
        self.of_curves = [
            step.option.cause == fitted.CURVE_DIFFERENCE
            for step in model.fitted
            for _ in step.option.numbers
        ]

    def fit(self, residuals: Floats) -> Regression:
        """By reweighted least squares, with Cauchy's weights. The first axis is the model."""
        if not self.moved.any():
            count = len(residuals)
            return Regression(np.zeros((count, len(self.numbers))), residuals, np.zeros(count))
        gaps = residuals[:, self.moved]
        usable = self.marked & (np.abs(gaps) < _ABSURD)
        left = known = np.where(usable, gaps, 0)
        count, size = len(gaps), len(self.numbers)
        for _ in range(_REWEIGHTINGS):
            weights = (usable / (self._scales(left) ** 2 + left**2)).reshape(count, -1)
            normal = (weights @ self.products).reshape(count, size, size) + self.prior
            pull = (weights * known.reshape(count, -1)) @ self.slopes.T - self.prior @ self.numbers
            ridge = np.eye(size) * normal.max((1, 2), keepdims=True) / _MOST_CONDITION
            inverse = np.linalg.inv(normal + ridge)
            moves = np.einsum("cij,cj->ci", inverse, pull)
            left = known - (moves @ self.slopes).reshape(known.shape)
        leverage = (inverse.reshape(count, -1) @ self.products.T * weights).reshape(known.shape)
        of_row = np.minimum(leverage.sum(axis=1, keepdims=True), _MOST_LEVERAGE)
        # A row that the numbers can always fit is no better predicted than without them.
        # Otherwise the fit's own error, which rounding alone would cause, is forgiven.
        forgiven = 2 * self.floors * (1 / np.sqrt(1 - of_row) - 1)
        size_left = np.maximum(np.abs(left) / (1 - of_row) - forgiven, np.abs(left))
        left_out = np.where(of_row < _MOST_LEVERAGE, np.copysign(size_left, left), known)
        result = residuals.copy()
        result[:, self.moved] = np.where(usable, left_out, gaps)
        shifts = np.abs(self.numbers + moves)[:, self.of_curves]
        return Regression(moves, result, np.log1p(shifts / _SMALL_SHIFT).sum(axis=1))

    def _scales(self, left: Floats) -> Floats:
        middle = np.zeros((*left.shape[:2], 1))
        for place, marked in enumerate(self.marked):
            middle[:, place, 0] = np.median(np.abs(left[:, place, marked]), axis=1)
        return np.asarray(np.maximum(2 * middle, self.floors))


class Fitter:
    """Slopes hardly depend on the model, so it keeps the latest for each fitted step."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells
        self._slopes: dict[tuple[object, ...], Floats] = {}

    def _slopes_of(self, model: Model, fresh: bool = False) -> Floats:
        scaling = tuple(s for s in model.steps if s.option.by_column and not s.option.numbers)
        found = []
        for step in model.fitted:
            key = step.slot, len(step.option.numbers), scaling
            if fresh or key not in self._slopes:
                self._slopes[key] = _slopes(self.cells, model, step)
            found.append(self._slopes[key])
        return np.asarray(np.concatenate(found))

    def on_some_cells(self, model: Model, cells: Cells, rows: Ints) -> Regressor:
        return Regressor(cells, model, self.slopes_on(model, cells, rows))

    def slopes_on(self, model: Model, cells: Cells, rows: Ints) -> Floats:
        return self._slopes_of(model)[:, self.cells.among(cells.measures)][:, :, rows]

    def left_out(self, models: Sequence[Model]) -> tuple[Floats, Floats]:
        """The residuals of each model with its numbers refitted, and those numbers' price."""
        residuals, prices = self.cells.residuals(models), np.zeros(len(models))
        sharing: dict[tuple[Step, ...], list[int]] = {}
        for number, model in enumerate(models):
            if model.fitted:
                sharing.setdefault(model.fitted, []).append(number)
        for numbers in sharing.values():
            model = models[numbers[0]]
            regressor = Regressor(self.cells, model, self._slopes_of(model))
            found = regressor.fit(residuals[numbers])
            residuals[numbers], prices[numbers] = found.left_out, found.prices
        return residuals, prices

    def settled(self, model: Model) -> Model:
        """With its numbers fitted to all the rows."""
        if not model.fitted:
            return model
        slopes = self._slopes_of(model, fresh=True)
        for _ in range(_PASSES):
            regressor = Regressor(self.cells, model, slopes)
            moves = regressor.fit(self.cells.residuals([model])).moves[0]
            model = model.with_numbers(np.clip(regressor.numbers + moves, -_LARGEST, _LARGEST))
        return model


def curve_shifts(cells: Cells) -> list[Step]:
    """From a level up to a knot at each pillar that a bond reaches, as far as the rows allow."""
    book = cells.rows.book
    curve = book.market.item(0).curve
    if curve is None or not any(family_of(name) & ON_CURVE for name in cells.measures):
        return []
    years = pillar_days(curve)[1:] / 365
    longest = (book.maturity.days - curve_dates(book)).max() / 365
    years = years[: np.searchsorted(years, longest) + 1].round(4)
    most = min(len(years), len(cells) // _ROWS_FOR_A_NUMBER, _MOST_KNOTS)
    layouts = [
        _knots(years, count) for count in sorted({1, 2, most // 2, most}) if 0 < count <= most
    ]
    return [
        Step(fitted.curve_shift(fitted.CURVE_SHIFT, knots, (0.0,) * len(knots)))
        for knots in layouts
    ]


def _knots(years: Floats, count: int) -> tuple[float, ...]:
    """Pillars spaced evenly in the square root of time, since curves bend most at the front."""
    if count < len(years):
        roots = np.sqrt(years)
        targets = np.linspace(roots[-1], roots[0], count)
        years = years[np.unique(np.abs(roots - targets[:, None]).argmin(axis=1))]
    return tuple(years.tolist())


def numbers_to_try(cells: Cells, own_curves: bool) -> Iterator[Step]:
    """A live pricer is handed its curve, so only marks may rest on one of their `own_curves`."""
    book = cells.rows.book
    if len(cells) < _ROWS_FOR_A_NUMBER:
        return
    shifts = curve_shifts(cells) if own_curves else []
    yield from shifts
    if book.market.item(0).projection:
        for step in shifts:
            years, bp = step.option.value["years"], step.option.numbers
            yield Step(fitted.curve_shift(fitted.PROJECTION_SHIFT, tuple(years), bp))
    yield Step(fitted.price_offset(0.0))
    if shifts:  # as a rival to them
        yield Step(fitted.price_share(0.0))
    if any(family_of(name) is Family.SWAP for name in cells.measures):
        yield Step(fitted.fixing(float(np.median(np.nan_to_num(full_period_rate(book))))))
    for measure, failing in zip(cells.measures, cells.failing, strict=True):
        if failing.any():
            yield Step(fitted.result_offset(0.0), measures=(measure,))
