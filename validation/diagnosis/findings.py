"""A diagnosis as the entries of a report."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.measures import MEASURES

from . import wording
from .attribution import by_cause
from .choices.declaring import Option
from .choices.fitted import CURVE_SHIFT
from .diagnose import Diagnosis
from .model import Model, Step
from .prediction import partition
from .remainders import remainder
from .rows import Scope, spread_out
from .separating import separating_bond, terms_text

Entry = dict[str, Any]
_Rival = tuple[Step, tuple[Step, ...]]  # a step, and those that fit as well in its place
_ROWS_SPLIT = 5000
_RIVALS_SHOWN = 3
_REFITTED = 1e-3  # the share by which a fitted number may differ from the stored one
# A part smaller than this share of the tolerance does not count among a cell's causes.
SLIGHT = 0.1


@dataclass(frozen=True)
class _Split:
    """Some of a measure's failing rows, with each step's part in their gaps."""

    rows: Ints
    parts: dict[Step, Floats]
    limits: Floats

    def moved_by(self, step: Step) -> Ints:
        return np.asarray(self.rows[np.abs(self.parts[step]) > SLIGHT * self.limits])


class Findings:
    def __init__(self, diagnosis: Diagnosis, known: Model) -> None:
        self.diagnosis, self.model, self.known = diagnosis, diagnosis.model, known
        self.cases = {case.step: case for case in diagnosis.cases}

    @cached_property
    def _splits(self) -> dict[str, _Split]:
        """A large book is represented by evenly spaced rows and those that were fitted to."""
        found, sample = {}, self.diagnosis.sample
        for measure, left in self.diagnosis.left.items():
            failing = left.comparison.failing & np.isfinite(left.gaps)
            rows = np.union1d(
                spread_out(np.flatnonzero(failing), _ROWS_SPLIT), sample[failing[sample]]
            )
            parts = self.diagnosis.parts(measure, rows)
            found[measure] = _Split(rows, parts, left.comparison.limit[rows])
        return found

    def _measures_of(self, steps: list[Step]) -> list[str]:
        return [
            measure
            for measure, split in self._splits.items()
            if any(step in split.parts and len(split.moved_by(step)) for step in steps)
        ]

    @cached_property
    def by_cause(self) -> list[Entry]:
        """One finding for each cause with a part in some failing cell; new errors come first."""
        found = []
        for steps in wording.grouped(self.model.steps).values():
            if measures := self._measures_of(steps):
                found.append(self._finding(steps, measures))
        return sorted(found, key=lambda finding: (finding["known"], finding["kind"] != "error"))

    def _finding(self, steps: list[Step], measures: list[str]) -> Entry:
        (cause,) = wording.causes(steps, self.diagnosis.live)
        rivals = self._rivals(steps)
        bond = self._separating(rivals, measures[0]) if rivals else None
        sentences = [f"The pricer appears to {cause['does']}."]
        if rivals:
            sentences.append(_doubt(rivals, bond))
        shifts = [step.option.value for step in steps if step.option.choice == CURVE_SHIFT]
        return {
            **cause,
            "measures": measures,
            "known": all(map(self._is_known, steps)),
            "ambiguous": bool(rivals),
            "alternatives": [wording.causes(rival, self.diagnosis.live) for _, rival in rivals],
            "separating_bond": bond,
            "fits_as_well": [] if rivals else self._other_values(steps),
            "curve_shift": shifts[0] if shifts else None,
            "text": " ".join([*sentences, cause["remedy"]]),
        }

    def _rivals(self, steps: list[Step]) -> list[_Rival]:
        """The best rival of each other cause. A step's rivals come best first."""
        best: dict[tuple[str, ...], _Rival] = {}
        for step in steps:
            for rival in self.cases[step].other_causes:
                best.setdefault(_ids(rival), (step, rival))
        return list(best.values())[:_RIVALS_SHOWN]

    def _is_known(self, step: Step) -> bool:
        """Fitted numbers never come out quite as they were stored."""
        return any(
            own.slot == step.slot and _same_value(own.option, step.option)
            for own in self.known.steps
        )

    def _other_values(self, steps: list[Step]) -> list[str]:
        alike = (rival for step in steps for rival in self.cases[step].rivals)
        return list(dict.fromkeys(map(wording.doing, alike)))[:_RIVALS_SHOWN]

    def _separating(self, rivals: list[_Rival], measure: str) -> Entry | None:
        split = self._splits[measure]
        like = self.diagnosis.rows.book.bond(int(split.rows[0]))
        models = [self.model, *(self.model.without(step).plus(*rival) for step, rival in rivals)]
        return separating_bond(like, models, measure)

    @cached_property
    def by_measure(self) -> list[Entry]:
        """One entry for each measure, and for each part of the book that has a model of its own."""
        scopes = list(dict.fromkeys(scope for step in self.model.steps for scope in step.scopes))
        parts = partition(self.diagnosis.rows, scopes)
        entries = []
        for measure in self._splits:
            found = filter(None, (self._entry(measure, rows, held) for rows, held in parts))
            entries += sorted(found, key=lambda entry: -entry["explains"])
        return entries

    def _entry(self, measure: str, rows: Ints, held: set[Scope]) -> Entry | None:
        split, left = self._splits[measure], self.diagnosis.left[measure]
        comparison, unit = left.comparison, MEASURES[measure].unit
        inside = np.zeros(len(left.gaps), bool)
        inside[rows] = True
        inside &= comparison.failing & np.isfinite(left.gaps)
        explained = inside & ~left.missed
        steps = [step for step in split.parts if inside[split.moved_by(step)].any()]
        if not steps and explained.any():
            steps = [step for step in split.parts if held.issuperset(step.scopes)]
        if not steps:
            return None
        shown = explained if explained.any() else inside
        before, after = (float(np.abs(g[shown]).max()) for g in (comparison.gaps, left.gaps))
        causes = wording.causes(steps, self.diagnosis.live)
        findings = [f for f in self.by_cause if f["id"] in (cause["id"] for cause in causes)]
        doubtful = [finding for finding in findings if finding["ambiguous"]]
        group = " and ".join(sorted(str(scope) for scope in held if scope.label != "id"))
        effect = (
            f"That explains {explained.sum():,} of {comparison.failing.sum():,} failing rows: their"
            if explained.any()
            else "That closes no gap by itself, but the"
        )
        return {
            "measure": measure,
            "causes": causes,
            "explains": int(explained.sum()),
            "gap_before": before,
            "gap_after": after,
            "group": group or None,
            "ambiguous": bool(doubtful),
            "alternatives": [
                [cause for cause in causes if cause["id"] != finding["id"]] + rival
                for finding in doubtful
                for rival in finding["alternatives"]
            ],
            "separating_bond": doubtful[0]["separating_bond"] if doubtful else None,
            "text": " ".join(finding["text"] for finding in findings)
            + f" {effect} largest gap goes from {before:.4g} to {after:.2g} {unit}.",
        }

    @cached_property
    def waterfall(self) -> list[Entry]:
        """For each measure, the mean size of the failing gaps, and each cause's share of it.

        A part counts as positive where it has the sign of its gap, so the shares add up.
        """
        found = []
        for measure, split in self._splits.items():
            gaps = self.diagnosis.left[measure].comparison.gaps[split.rows]
            if len(gaps) and self.model.steps:
                parts = by_cause(split.parts, gaps).items()
                shares = {cause: float(np.mean(part * np.sign(gaps))) for cause, part in parts}
                mean = float(np.abs(gaps).mean())
                found.append({"measure": measure, "rows": len(gaps), "gap": mean, "parts": shares})
        return found

    @cached_property
    def remainders(self) -> list[Entry]:
        named = {measure for finding in self.by_cause for measure in finding["measures"]}
        return [
            remainder(self.diagnosis.rows, left, measure in named)
            for measure, left in self.diagnosis.left.items()
            if left.missed.any()
        ]


def _doubt(rivals: list[_Rival], separating: Entry | None) -> str:
    others = [f"{wording.doing(rival)} ({' + '.join(_ids(rival))})" for _, rival in rivals]
    advice = "No bond that we tried separates them; another measure might."
    if separating:
        advice = f"A mark for this bond would separate them: {terms_text(separating)}."
    return (
        "These rows cannot tell that from another cause: it could equally be said to"
        f" {'; or to '.join(others)}. {advice}"
    )


def _same_value(one: Option, other: Option) -> bool:
    if not one.numbers or len(one.numbers) != len(other.numbers):
        return bool(one.value == other.value)
    return bool(np.allclose(one.numbers, other.numbers, rtol=_REFITTED, atol=0))


def _ids(steps: tuple[Step, ...]) -> tuple[str, ...]:
    return tuple(wording.grouped(steps))
