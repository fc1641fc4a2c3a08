"""Decide which steps of a fitted model have earned a name, and which have rivals."""

from dataclasses import dataclass, replace
from statistics import median

import numpy as np

from aswproof.market.book import Floats, Mask

from .cells import Cells
from .choices.fitted import CURVE_DIFFERENCE, NOT_A_CAUSE
from .model import Step
from .screening import RARE, Fit
from .search import Search

# The log of the odds by which a name must beat chance, beyond the price of its step.
_SURE = 5.0
# A rival is a model that is less than twenty times less likely.
_CLOSE = np.log(20)
_CURVE_READING, _LARGE_SHIFT = "curve-convention", 2.0  # bp
MANY_ROWS = 8
_FEW_ROWS = 3
# With many rows a step must shrink the gaps tenfold; with few it must all but close them.
_SHRINK, _SHRINK_OF_FEW = 10, 100
_MOST = 0.75
# Fitted numbers blur every cell a little, which is no reason to doubt a step.
_TWICE_FLOOR = 2
_ABOVE_NOISE = 8  # times what the model usually leaves, for a move to tell
_HARM, _STRAY_CELLS = np.log(3), 3


@dataclass(frozen=True)
class Case:
    """The case for one step. `moved` marks the cells in which it makes a telling difference."""

    step: Step
    moved: Mask
    evidence: float
    holds: bool  # on every measure that it touches, and on each half of the rows
    disputed: bool  # some rows bear it out and others do not
    rivals: tuple[tuple[Step, ...], ...] = ()  # that fit as well in its place

    @property
    def rows(self) -> int:
        return int(self.moved.any(axis=0).sum())

    @property
    def other_causes(self) -> list[tuple[Step, ...]]:
        own = self.step.option.cause
        return [
            rival
            for rival in self.rivals
            if not any(own in (step.option.cause, step.option.entails) for step in rival)
        ]


def cases_for(search: Search, fit: Fit) -> list[Case]:
    return [_case(search, fit, step) for step in fit.model.steps]


def named(cases: list[Case]) -> list[Case]:
    return [case for case in cases if _earns_its_name(case, cases)]


def with_rivals(search: Search, fit: Fit, cases: list[Case]) -> list[Case]:
    return [replace(c, rivals=_rivals(search, fit, c.step)) if c.holds else c for c in cases]


def _earns_its_name(case: Case, cases: list[Case]) -> bool:
    rivals = [step.option.cause for rival in case.other_causes for step in rival]
    if not case.holds or NOT_A_CAUSE in (case.step.option.cause, *rivals):
        return False
    if case.step.option.cause == _CURVE_READING and any(map(_is_a_large_shift, cases)):
        return False  # the one could stand in for any part of the other
    if rivals and case.rows < _FEW_ROWS:
        return False
    # Steps that rest on the same few rows were picked together, and so must pay together.
    rows = case.moved.any(axis=0)
    sharing = [
        other.step
        for other in cases
        if other is case or (other.rows <= _FEW_ROWS and (other.moved.any(axis=0) & rows).any())
    ]
    return case.evidence >= _SURE + sum(step.price for step in sharing)


def _is_a_large_shift(case: Case) -> bool:
    option = case.step.option
    return option.cause == CURVE_DIFFERENCE and median(map(abs, option.numbers)) > _LARGE_SHIFT


def _noise(cells: Cells, residuals: Floats) -> Floats:
    """What the whole model usually leaves in each measure, where that is more than rounding."""
    sizes = np.nan_to_num(np.abs(residuals), nan=np.inf)
    noise = np.zeros(sizes.shape)
    for place in np.flatnonzero(cells.marked.any(axis=1)):
        gaps = np.sort(sizes[place, cells.marked[place]])
        # Where just half the gaps are closed, the median lies midway to the rest and is no noise.
        lower_middle = gaps[(len(gaps) - 1) // 2]
        noise[place] = np.where(lower_middle > cells.floors[place], np.median(gaps), 0)
    return noise


def _case(search: Search, fit: Fit, step: Step) -> Case:
    cells = search.cells
    (without,) = search.fits([fit.model.without(step)])
    gains, matched = without.costs - fit.costs, cells.matched(fit.residuals)
    effect = np.nan_to_num(np.abs(without.residuals - fit.residuals), nan=np.inf)
    if step.option.by_column:  # shrinking a value to nothing closes most of any gap
        effect = np.fmin(effect, np.abs(cells.marks))
    touched = cells.marked & (effect > _TWICE_FLOOR * cells.floors)
    moved = touched & (effect > _ABOVE_NOISE * _noise(cells, fit.residuals))
    moves_many = bool(moved.any(axis=0).sum() >= MANY_ROWS)
    bears_out = moved & _shrunk(cells, np.abs(fit.residuals), effect, moves_many)
    agreeing = bears_out.sum(axis=1) >= _MOST * moved.sum(axis=1)  # by measure

    if len(cells) < MANY_ROWS:
        holds = bool((matched | bears_out)[touched].all())
    else:
        worse = touched & (gains < -_HARM) & ~matched
        holds = bool(
            (agreeing & moved.any(axis=1)).any()
            and not _harms_a_measure(touched, worse, moves_many)
            and (moves_many or agreeing[_witnesses(cells, matched, moved)].all())
        )
    if step.option.numbers and step.option.rarity >= RARE:  # it can mimic too much to be half right
        holds = holds and (matched & moved).sum() >= _MOST * moved.sum()

    # The measures of one row are mostly one piece of evidence.
    of_row = np.where(moved & agreeing[:, None], gains, -np.inf).max(axis=0)
    of_row = of_row[np.isfinite(of_row)]
    helps_each_half = len(of_row) < MANY_ROWS or min(of_row[::2].sum(), of_row[1::2].sum()) > 0
    return Case(
        step,
        moved,
        evidence=float(of_row.sum()) + max(without.price_of_numbers - fit.price_of_numbers, 0),
        holds=bool(holds and helps_each_half),
        disputed=bool(bears_out.any() and not agreeing.all()),
    )


def _shrunk(cells: Cells, left: Floats, effect: Floats, moves_many: bool) -> Mask:
    """The cells in which little is left beside the step's effect."""
    allowed = effect / _SHRINK if moves_many else np.minimum(cells.limits, effect / _SHRINK_OF_FEW)
    return np.asarray((left <= allowed) | (left <= _TWICE_FLOOR * cells.floors))


def _harms_a_measure(touched: Mask, worse: Mask, moves_many: bool) -> bool:
    strays = _STRAY_CELLS if moves_many else 0
    allowed = np.maximum((1 - _MOST) * touched.sum(axis=1), strays)
    return bool((worse.sum(axis=1) > allowed).any())


def _witnesses(cells: Cells, matched: Mask, moved: Mask) -> Mask:
    """The measures that must agree with a step that moves few rows.

    One that is missed all over the book says nothing against it, if it moves any of the others.
    """
    understood = (matched & cells.marked).sum(axis=1) >= _MOST * cells.marked.sum(axis=1)
    if (understood & moved.any(axis=1)).any():
        return np.asarray(understood)
    return np.ones(len(cells.measures), bool)


def _rivals(search: Search, fit: Fit, step: Step) -> tuple[tuple[Step, ...], ...]:
    """Where marks are noisy, a rival may trail by as much as the noise could account for."""
    found, others = [], fit.model.without(step).steps
    for other in search.replacements(fit, step):
        steps = tuple(s for s in other.model.steps if not any(_alike(s, own) for own in others))
        luck = np.sqrt(np.minimum((other.costs - fit.costs).sum(axis=0) ** 2, 1).sum())
        if len(other.model.numbers) > len(fit.model.numbers):
            luck = 0  # which more numbers would have used up
        same = any(_alike(own, step) for own in steps)
        if steps and not same and other.score <= fit.score + _CLOSE + luck:
            found.append(steps)
    return tuple(found)


def _alike(one: Step, other: Step) -> bool:
    """The same option, or the same fitted choice with other numbers."""
    refitted = bool(one.option.numbers) and one.option.choice == other.option.choice
    return one.option is other.option or refitted
