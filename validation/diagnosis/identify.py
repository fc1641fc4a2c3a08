"""From some marks to the steps that can be named: search, tidy up, and put each to the test."""

from dataclasses import dataclass, replace

import numpy as np
from threadpoolctl import threadpool_limits

from aswproof.market.book import Floats, Ints, Mask
from aswproof.numeric.routes import reference

from ..tolerances import fast_route_error
from .cells import Cells, printed_step, rows_with
from .choices.fitted import ROUNDINGS, printed, printing
from .model import Model, Step
from .naming import MANY_ROWS, Case, cases_for, named, with_rivals
from .polishing import polished
from .prediction import predict
from .rows import Scope
from .screening import Fit
from .search import Search

_CONFIRMED_ROWS = 2  # for each step
_NEARLY_ALL = 0.9
_STRAYS = 0.25  # the passing rows that a cause may contradict, as a share of those it explains
# Cutting off is named if it differs from rounding in so many rows, and in such a share of them.
_CUT_OFF_ROWS, _CUT_OFF_SHARE = 3, 0.25
_LEAST_EFFECT = 0.5  # tolerances, in some failing cell
_ROUTES_RELATIVE_ERROR = 1e-10
_STILL_HELPED = 0.75  # rows whose cost a model cuts below this share are not foreign to it


@dataclass(frozen=True)
class Identified:
    """`suspects` are the other steps of the best model: they fit, but were not named."""

    cases: list[Case]
    suspects: list[Case]

    @property
    def model(self) -> Model:
        return Model.of(case.step for case in self.cases)


def identify(cells: Cells, start: Model, own_curves: bool) -> Identified:
    # The matrices are small, so further threads would spin and do nothing.
    with threadpool_limits(1, "blas"):
        search = Search(cells, own_curves)
        fit = search.run(start)
        found = _in_two_parts(search, fit, own_curves) or _judged(search, fit)
    cases = [case for case in found.cases if _matters(cells, found.model, case.step)]
    model = Model.of(case.step for case in cases)
    if not _reference_agrees(cells, model):
        return Identified([], [*cases, *found.suspects])
    return Identified([*cases, *_printing(cells, model)], found.suspects)


def _judged(search: Search, fit: Fit) -> Identified:
    fit = polished(search, _tidied(search, fit))
    cases = with_rivals(search, fit, cases_for(search, fit))
    sure = named(cases)
    suspects = [case for case in cases if not any(case is own for own in sure)]
    return Identified(_refitted(search, sure) if suspects else sure, suspects)


def _refitted(search: Search, cases: list[Case]) -> list[Case]:
    """The numbers were fitted beside steps that were not named, and may do better alone."""
    model = Model.of(case.step for case in cases)
    other = search.fitter.settled(model)
    before, after = search.cells.matched(search.cells.residuals([model, other])).sum(axis=(1, 2))
    steps = dict(zip(model.steps, (other if after > before else model).steps, strict=True))
    return [replace(case, step=steps[case.step]) for case in cases]


def _tidied(search: Search, fit: Fit) -> Fit:
    """Without the steps that only made large gaps somewhat smaller."""
    doubtful = [case.step for case in cases_for(search, fit) if not case.holds]
    matched, model = search.cells.matched(fit.residuals).sum(), fit.model
    for step in (step for step in doubtful if not step.option.numbers):
        (without,) = search.fits([model.without(step)])
        if search.cells.matched(without.residuals).sum() >= matched - MANY_ROWS // 2:
            model = without.model
    return fit if model == fit.model else search.pruned(search.fit(model))


def _in_two_parts(search: Search, fit: Fit, own_curves: bool) -> Identified | None:
    """The rows that a model misses may come from another pricer, with a model of their own."""
    cells = search.cells
    missed = rows_with(~cells.matched(fit.residuals))
    if min(missed.sum(), (~missed).sum()) < MANY_ROWS or not cells.failing[:, missed].any():
        return None
    (plain,) = search.fits([Model()])
    if fit.costs[:, missed].sum() < _STILL_HELPED * plain.costs[:, missed].sum():
        return None
    label = _label_for(cells, missed)
    if label is None and not any(case.disputed for case in cases_for(search, fit)):
        return None
    apart = label.holds(cells.rows) if label else missed
    # Where nothing tells the parts apart, a cause in one alone would contradict passing rows.
    passing = ~rows_with(cells.failing)
    if label is None and any(passing[part].mean() > 1 - _STRAYS for part in (apart, ~apart)):
        return None
    second = Search(cells.take(np.flatnonzero(apart)), own_curves)
    other = second.run_for_a_whole_match()
    if second.cells.matched(other.residuals).all(axis=0).mean() < _NEARLY_ALL:
        return None
    first = Search(cells.take(np.flatnonzero(~apart)), own_curves)
    scope = label or _by_id(cells, apart)
    return _joined(_judged(first, first.run(fit.model)), _judged(second, other), scope)


def _label_for(cells: Cells, rows: Mask) -> Scope | None:
    """Groups that hold nearly all these rows, and few others."""
    for label, groups in cells.groupings.items():
        values = tuple(value for value, own in groups if rows[own].mean() > 0.5)
        held = Scope(label, values).holds(cells.rows)
        if (held & rows).sum() >= _NEARLY_ALL * (held | rows).sum():
            return Scope(label, values)
    return None


def _by_id(cells: Cells, rows: Mask) -> Scope:
    ids = cells.rows.label("id")
    return Scope("id", tuple(dict.fromkeys(ids.item(row) for row in np.flatnonzero(rows).tolist())))


def _joined(first: Identified, second: Identified, scope: Scope) -> Identified:
    """A step that both parts share holds everywhere."""
    shared = {case.step for case in first.cases} & {case.step for case in second.cases}

    def within(case: Case, part: Scope) -> Case:
        return replace(case, step=replace(case.step, scopes=(part, *case.step.scopes)))

    cases = [c if c.step in shared else within(c, scope.opposite()) for c in first.cases]
    cases += [within(case, scope) for case in second.cases if case.step not in shared]
    return Identified(cases, [])


def _effect(cells: Cells, model: Model, step: Step) -> np.ndarray:
    """How far the step moves each cell, in tolerances."""
    with_it, without = cells.residuals([model, model.without(step)])
    return np.asarray(np.nan_to_num(np.abs(with_it - without) / cells.limits, nan=0))


def _matters(cells: Cells, model: Model, step: Step) -> bool:
    """A difference that is too small to fail any cell is no cause.

    A step that keeps others away from cells that pass matters too.
    """
    effect = _effect(cells, model, step)
    return bool(
        (effect[cells.failing] > _LEAST_EFFECT).any() or (step.scopes and (effect > 1).any())
    )


def _reference_agrees(cells: Cells, model: Model) -> bool:
    """On the rows that each step moves most."""
    if not model.steps:
        return True
    moved = [_effect(cells, model, step).max(axis=0) for step in model.steps]
    rows: Ints = np.unique([np.argsort(-effect)[:_CONFIRMED_ROWS] for effect in moved])
    return routes_agree(cells.take(rows), model)


def routes_agree(cells: Cells, model: Model) -> bool:
    quick = predict(cells.rows, model, cells.measures)
    exact = predict(cells.rows, model, cells.measures, reference)
    book = cells.rows.book
    error = [fast_route_error(book, *pair) for pair in zip(cells.measures, quick, strict=True)]
    allowed = np.maximum(np.array(error), cells.limits / 100) + _ROUTES_RELATIVE_ERROR * np.abs(
        quick
    )
    agree = (np.abs(exact - quick) <= allowed) | (np.isnan(exact) & np.isnan(quick))
    return bool(agree[cells.marked].all())


def _printing(cells: Cells, model: Model) -> list[Case]:
    """Columns that are the model's values, rounded more coarsely than the tolerance or cut off."""
    found: dict[tuple[str, float], list[str]] = {}
    values = predict(cells.rows, model, cells.measures)
    for place, measure in enumerate(cells.measures):
        own = place, cells.marked[place]
        if how := _way_of_printing(cells.marks[own], values[own], cells.limits[own]):
            found.setdefault(how, []).append(measure)
    nowhere = np.zeros_like(cells.marked)
    return [
        Case(
            Step(printing(*how), measures=tuple(measures)),
            moved=nowhere,
            evidence=0.0,
            holds=True,
            disputed=False,
        )
        for how, measures in found.items()
    ]


def _way_of_printing(marks: Floats, ours: Floats, limits: Floats) -> tuple[str, float] | None:
    """The rule and the step that turn our values into nearly all the marks."""
    missed = ~(np.abs(marks - ours) <= limits)
    step = printed_step(marks, 0.0)
    if not (step and missed.any()):
        return None
    # Cutting off differs from rounding in about half the cells.
    not_nearest = np.abs(printed(ours, "nearest", step) - marks) > step / 2
    least_telling = max(_CUT_OFF_ROWS, _CUT_OFF_SHARE * len(marks))
    for rule in ROUNDINGS:
        agree = np.abs(printed(ours, rule, step) - marks) < step / 100
        enough = rule == "nearest" or (agree & not_nearest).sum() >= least_telling
        if agree.mean() >= _NEARLY_ALL and (agree & missed).any() and enough:
            return rule, step
    return None
