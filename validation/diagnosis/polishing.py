"""Look for a plainer model that matches the marks as well as the one that the search found."""

from dataclasses import replace
from itertools import combinations, permutations

import numpy as np

from .model import Step
from .screening import Fit, Focus
from .search import MATCHED_SHARE, Search, beats


def polished(search: Search, fit: Fit) -> Fit:
    """A step may match the marks and still be a poor likeness of a better one."""
    fit = _narrowed_rather_than_undone(search, _without_cancelling_steps(search, fit))
    for _ in range(len(fit.model.steps)):
        better = _with_a_step_replaced(search, fit)
        if better is None:
            break
        fit = search.pruned(better)
    return fit


def _with_a_step_replaced(search: Search, fit: Fit) -> Fit | None:
    for step in fit.model.steps:
        if _matches_the_marks(search, fit, step):
            hopes = search.replacements(fit, step)
            if better := search.best_if_better(hopes, fit):
                return better
    return None


def _without_cancelling_steps(search: Search, fit: Fit) -> Fit:
    """Two steps that mostly undo each other may do the work of one."""
    model = fit.model
    steps = [step for step in model.steps if not step.option.numbers]
    alone = {step: search.fits([model.without(step)])[0].score for step in steps}
    for one, other in combinations(steps, 2):
        (neither,) = search.fits([model.without(one).without(other)])
        if neither.score - fit.score < (min(alone[one], alone[other]) - fit.score) / 2:
            found = search.neighbours(neither.model, Focus(search.cells.measures, rare=True))
            if found:
                refitted = search.fit(found[0].model)
                if beats(refitted, fit):
                    return search.pruned(refitted)
    return fit


def _narrowed_rather_than_undone(search: Search, fit: Fit) -> Fit:
    """A step may only take another back in the measures or rows where the pricer is as ours."""
    model, cells = fit.model, search.cells
    steps = [step for step in model.steps if not step.option.numbers]
    moved = {}
    for step in steps:
        (without,) = search.fits([model.without(step)])
        moved[step] = cells.named((without.costs - fit.costs).sum(axis=1) > 0)
    hopes = [
        model.without(undoing, undone).plus(replace(undone, measures=rest))
        for undoing, undone in permutations(steps, 2)
        if (rest := tuple(name for name in moved[undone] if name not in moved[undoing]))
    ]
    hopes += [
        model.without(undoing, undone).plus(replace(undone, scopes=(undoing.scopes[0].opposite(),)))
        for undoing, undone in permutations(steps, 2)
        if len(undoing.scopes) == 1 and not undone.scopes
    ]
    if not hopes:
        return fit
    best = search.fits(hopes)[0]
    return search.pruned(search.fit(best.model)) if beats(best, fit) else fit


def _matches_the_marks(search: Search, fit: Fit, step: Step) -> bool:
    """Where the cells that it moves stay missed, a closer likeness would be one of noise."""
    (without,) = search.fits([fit.model.without(step)])
    now, before = (search.cells.matched(own.residuals) for own in (fit, without))
    moved = ~(np.abs(without.residuals - fit.residuals) <= search.cells.floors)
    mostly = (now & moved).sum(axis=1) > MATCHED_SHARE * moved.sum(axis=1)
    needed = bool(step.option.numbers) or before.sum() < now.sum()
    return needed and bool(mostly.any() or not moved.any())
