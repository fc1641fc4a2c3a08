"""What would account for the gaps that are left, but is not sure enough to be named."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aswproof.market.book import Floats, Mask
from aswproof.market.measures import MEASURES
from aswproof.market.phrases import counted

from . import wording
from .cells import Cells, is_stuck, rows_with
from .choices.fitted import NOT_A_CAUSE
from .combining import best_sets
from .missing import Missing, missing_inputs
from .model import Model, Step
from .naming import MANY_ROWS, Case
from .rows import spread_out
from .screening import Focus, Screener
from .separating import separating_bond, separating_measure, terms_text

_MOST_LEADS = 5
_ROWS_TRIED, _MEASURES_TRIED = 16, 3
_ROWS_FOR_PAIRS = 4
_SINGLES_TRIED = 5 * _MOST_LEADS
_FIRSTS_OF_PAIRS, _SECONDS_OF_PAIRS = 4, 2
_LEADS_TOLD_APART = 3
_MOST_BROKEN = 4  # passing rows, for each row that a lead would match
_ALL_BUT = 1e-3  # the share of a gap that is left once it is all but closed
# A lead must shrink the gaps this much: in a few rows, or in a good share of many.
_SHRINK, _SHRINK_OF_MANY, _GOOD_SHARE = np.log(3), np.log(10), 0.3


@dataclass(frozen=True)
class Lead:
    steps: tuple[Step, ...]
    measure: str
    merit: float
    matches: int  # rows that it would explain
    breaks: int  # rows that pass, and would then fail
    before: float
    after: float

    @property
    def is_plain(self) -> bool:
        return len(self.steps) == 1 and not self.breaks and self.after < _ALL_BUT * self.before

    @property
    def ids(self) -> frozenset[str]:
        return frozenset(step.option.cause for step in self.steps)


@dataclass(frozen=True)
class Leads:
    entries: list[dict[str, Any]]
    next_mark: str = ""


def leads_for(cells: Cells, model: Model, suspects: Sequence[Case], live: bool) -> Leads:
    (left,) = cells.residuals([model])
    missed = cells.failing & ~(np.abs(left) <= cells.limits)
    if not missed.any():
        return Leads([])
    hopes = [*_suspected(suspects), *_screened(cells, model, missed)]
    hopes = list(dict.fromkeys(hope for hope in hopes if hope))
    after = cells.residuals([model.plus(*steps) for steps in hopes])
    weighed = (_lead(cells, missed, left, *pair) for pair in zip(hopes, after, strict=True))
    leads = _distinct(sorted(filter(None, weighed), key=lambda lead: -lead.merit))
    # A missing input is the likeliest story, unless one choice alone all but closes the gap.
    place_of_inputs = 1 if leads and leads[0].is_plain else 0
    # A live pricer has no input but the case.
    inputs = [] if live else list(map(_missing_entry, missing_inputs(cells, model, missed)))
    entries = [_entry(lead, live) for lead in leads]
    entries[place_of_inputs:place_of_inputs] = inputs
    wants_a_mark = leads and not inputs and rows_with(missed).sum() < MANY_ROWS
    next_mark = _next_mark(cells, model, leads, missed) if wants_a_mark else ""
    return Leads(entries[:_MOST_LEADS], next_mark)


def _suspected(suspects: Sequence[Case]) -> Iterator[tuple[Step, ...]]:
    """Together, alone, and with each one's rivals in its place."""
    steps = tuple(case.step for case in suspects if case.step.option.cause != NOT_A_CAUSE)
    yield steps
    for case in suspects:
        others = tuple(step for step in steps if step is not case.step)
        for own in [(case.step,), *case.rivals]:
            if all(step.option.cause != NOT_A_CAUSE for step in own):
                yield from (own, (*others, *own))


def _screened(cells: Cells, model: Model, missed: Mask) -> Iterator[tuple[Step, ...]]:
    """The best moves on the missed rows alone. Few rows are quick enough to try pairs on."""
    search = Screener(
        cells.take(spread_out(np.flatnonzero(missed.any(axis=0)), _ROWS_TRIED)), False
    )
    columns = cells.named(missed.any(axis=1))
    focus = Focus(columns[:_MEASURES_TRIED], rare=True)

    def best_from(start: Model, count: int) -> list[tuple[Step, ...]]:
        screen = search.screens(start, focus)[0]
        gains = np.maximum(screen.gains, 0).sum(axis=(1, 2))
        rarities = [sum(option.rarity for option in move) + len(move) for move in screen.moves]
        ranked = [k for k in np.argsort(rarities - gains, kind="stable") if gains[k] > 0]
        return [
            tuple(Step(o, measures=columns if o.by_column else None) for o in screen.moves[k])
            for k in ranked[:count]
        ]

    singles = best_from(model, _SINGLES_TRIED)
    yield from singles
    if len(search.cells) <= _ROWS_FOR_PAIRS:
        screen = search.screens(model, focus)[0]
        yield from (tuple(map(Step, pair)) for pair in best_sets(screen, screen.before, None, 2))
        for first in singles[:_FIRSTS_OF_PAIRS]:
            for second in best_from(model.plus(*first), _SECONDS_OF_PAIRS):
                yield (*first, *second)


def _lead(
    cells: Cells, missed: Mask, left: Floats, steps: tuple[Step, ...], after: Floats
) -> Lead | None:
    gains = cells.costs(left) - cells.costs(after)
    rows, explained = rows_with(missed), np.abs(after) <= cells.limits
    of_row = (gains * missed).sum(axis=0)[rows] / missed.sum(axis=0)[rows]
    matches = int(np.sum(rows & ~rows_with(missed & ~explained)))
    if rows.sum() < MANY_ROWS:
        good = of_row.mean() > _SHRINK or (matches and of_row.max() > _SHRINK)
    else:
        good = np.mean(of_row > _SHRINK_OF_MANY) >= _GOOD_SHARE or np.median(of_row) > _SHRINK
    if not good or len({step.option.choice for step in steps}) < len(steps):
        return None
    breaks = int((cells.marked & (np.abs(left) <= cells.limits) & ~explained).any(axis=0).sum())
    if matches < MANY_ROWS and breaks > _MOST_BROKEN * max(matches, 1):
        return None
    merit = gains[:, rows].mean(axis=0).sum() - sum(step.price for step in steps) - np.log1p(breaks)
    place = int((gains * missed).sum(axis=1).argmax())
    if any(step.option.by_column for step in steps) and is_stuck(cells.marks[place]):
        return None
    before, then = (float(np.median(np.abs(gaps[place, missed[place]]))) for gaps in (left, after))
    return Lead(steps, cells.measures[place], float(merit), matches, breaks, before, then)


def _distinct(leads: Sequence[Lead]) -> list[Lead]:
    """Adding a cause to a better lead makes no new one."""
    kept: list[Lead] = []
    for lead in leads:
        if not any(other.ids <= lead.ids for other in kept):
            kept.append(lead)
    return kept[:_MOST_LEADS]


def _entry(lead: Lead, live: bool) -> dict[str, Any]:
    unit = MEASURES[lead.measure].unit
    effect = f"narrow the gap in {lead.measure} from {lead.before:.3g} to {lead.after:.2g} {unit}"
    if lead.matches:
        effect = f"match {counted(lead.matches, 'failing row')}"
    if lead.breaks:
        doubt = f"{counted(lead.breaks, 'passing row')} would then fail"
    elif lead.matches:
        doubt = "the marks are too few or too coarse to be sure"
    else:
        doubt = "not close it"
    return {
        "measure": lead.measure,
        "causes": wording.causes(lead.steps, live),
        "matches": lead.matches,
        "text": f"A pricer that were to {wording.doing(lead.steps)} would {effect}, but {doubt}.",
    }


def _missing_entry(found: Missing) -> dict[str, Any]:
    cause = {"id": found.cause, "kind": "input", "does": found.does, "remedy": found.remedy}
    return {
        "measure": found.measure,
        "causes": [cause],
        "matches": found.rows,
        "text": f"The marks fit if the pricer is taken to {found.does}. {found.remedy}",
    }


def _next_mark(cells: Cells, model: Model, leads: Sequence[Lead], missed: Mask) -> str:
    """One that sets the first lead apart from the next two, and from no cause at all."""
    bond = cells.rows.book.bond(int(missed.any(axis=0).argmax()))
    models = [*(model.plus(*lead.steps) for lead in leads[:_LEADS_TOLD_APART]), model]
    if other := separating_measure(bond, models, cells.measures):
        return f"Their {other} for the same bond would test the first lead."
    if terms := separating_bond(bond, models, leads[0].measure):
        return f"A mark for this bond would test the first lead: {terms_text(terms)}."
    return "The same marks with more digits, or a few more bonds, would test these leads."
