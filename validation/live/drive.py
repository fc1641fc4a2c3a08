"""Put cases to a pricer, compare its answers, and shrink what fails."""

import re
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from aswproof.market.book import Book
from aswproof.market.errors import InputError
from aswproof.market.measures import MEASURES
from aswproof.numeric.work import Workers

from ..compare import Comparison, Marks, compare, finest_digit
from ..diagnosis.diagnose import accept
from ..diagnosis.model import Model
from ..diagnosis.rows import Rows
from ..evidence import Evidence
from ..probing.following import designed_cases, designed_note, probe_gap
from .cases import Case
from .keys import Keys, answerable, null_doubts, unread_doubts
from .pricers import Pricer
from .replies import PricerError, Reply
from .shrink import shrink

_HOW_TO_DECLINE = (
    "An exception fails its case. To decline a case that it does not support, a function returns"
    " None. To try only some day counts or frequencies, give --only, as in --only day_count=30E/360"
)


class _Answer(NamedTuple):
    book: Book  # of the one case
    outcome: Reply | PricerError


@dataclass
class Driver:
    """`read` turns cases into a book, or raises an input error."""

    name: str
    pricer: Pricer
    read: Callable[[Sequence[Case]], Book]
    measures: Sequence[str] | None
    stated: Mapping[str, float]
    only: Mapping[str, Sequence[Any]]
    workers: Workers
    keys: Keys
    least_checked: float
    model: Model | None = None  # of causes to accept
    excuse: Callable[[Evidence], None] | None = None  # accepts known differences

    def run(self, cases: Sequence[Case], book: Book) -> Evidence:
        replies, errors = self._ask_all(cases)
        asked = cases[: len(replies)]
        evidence = self._judge(asked, book.take(np.arange(len(asked))), replies, errors)
        is_alive = not any(error.is_fatal for error in errors.values())
        designed = self._designed_replies(evidence, asked) if is_alive else []
        if designed:
            before, first = evidence, len(asked)
            asked = [*asked, *(case for case, _ in designed)]
            replies = [*replies, *(reply for _, reply in designed)]
            evidence = self._judge(asked, self.read(asked), replies, errors)
            evidence.designed = range(first, len(asked))
            evidence.notes.append(designed_note(before, evidence))
        self._add_example(evidence, asked, errors)
        evidence.extra["probe"] = (
            probe_gap(evidence, asked, self._ask, self.workers.progress) if is_alive else None
        )
        return evidence

    def _ask(self, case: Case) -> Reply:
        return self.keys.read(self.pricer.ask(case))

    def _designed_replies(
        self, evidence: Evidence, cases: Sequence[Case]
    ) -> list[tuple[Case, Reply]]:
        found: list[tuple[Case, Reply]] = []
        for case in designed_cases(evidence, cases, self.only):
            answer = self._answer(case)
            if answer and isinstance(answer.outcome, dict):
                found.append((case, answer.outcome))
        return found

    def _judge(
        self,
        asked: Sequence[Case],
        book: Book,
        replies: Sequence[Reply],
        errors: Mapping[int, PricerError],
    ) -> Evidence:
        marks = self._marks(book, replies)
        comparisons = compare(book, marks, self.stated) if marks else []
        evidence = Evidence(self.name, book, _ids(asked), comparisons, own_curves=False)
        declined = [
            case for row, case in enumerate(asked) if replies[row] is None and row not in errors
        ]
        evidence.extra = {"declined": len(declined), "example": None}
        if self.model is not None:
            evidence.accept_model(self.model)
        if self.excuse:
            self.excuse(evidence)
        if declined:
            evidence.notes.append(_declined_note(declined, len(asked)))
        if not marks and not errors:
            evidence.doubts.append(
                "Nothing was checked: the pricer gave no result that we can compare."
            )
        elif silent := [name for name in self.measures or () if name not in marks]:
            evidence.doubts.append(
                f"The pricer never gave {', '.join(silent)}. Leave that out of --measures."
            )
        evidence.reading = self.keys.reading()
        evidence.doubts += null_doubts(book, replies, self.measures or list(MEASURES))
        if not self.measures:
            evidence.doubts += unread_doubts(book, replies)
        evidence.doubt_coverage(self.least_checked, None, "cases")
        evidence.errors += _error_texts(asked, errors)
        if any("NotImplementedError" in _likeness(error) for error in errors.values()):
            evidence.notes.append(_HOW_TO_DECLINE)
        return evidence

    def _ask_all(self, cases: Sequence[Case]) -> tuple[list[Reply], dict[int, PricerError]]:
        replies: list[Reply] = []
        errors = {}
        for row, case in enumerate(cases):
            try:
                replies.append(self._ask(case))
            except PricerError as error:
                replies.append(None)
                errors[row] = error
                if error.is_fatal:
                    break
            self.workers.progress("asking", row + 1, len(cases))
        return replies, errors

    def _marks(self, book: Book, replies: Sequence[Reply]) -> dict[str, Marks]:
        marks = {}
        for name in self.measures or MEASURES:
            given = [(reply or {}).get(name) for reply in replies]
            checked = np.array([value is not None for value in given]) & answerable(book, name)
            if checked.any():
                values = np.array(given, float)
                marks[name] = Marks(values, checked, finest_digit(values[checked]), inferred=True)
        return marks

    def _add_example(
        self, evidence: Evidence, cases: Sequence[Case], errors: Mapping[int, PricerError]
    ) -> None:
        """A pricer that hung, died or lost the thread is not asked again, so nothing is shrunk."""
        broken = [row for row, error in errors.items() if error.is_fatal]
        failing = [comparison for comparison in evidence.comparisons if comparison.failing.any()]
        if broken:
            evidence.extra["example"] = cases[broken[0]]
        elif failing:
            par = [comparison for comparison in failing if comparison.measure == "par_asw_bp"]
            self._add_disagreement(evidence, cases, (par or failing)[0])
        elif errors:
            row, error = next(iter(errors.items()))
            evidence.extra["example"] = shrink(
                cases[row], lambda case: self._raises(case, error), self.only
            )

    def _add_disagreement(
        self, evidence: Evidence, cases: Sequence[Case], chosen: Comparison
    ) -> None:
        """Shrinking starts from the failing case with the fewest columns."""
        row = min(np.flatnonzero(chosen.failing).tolist(), key=lambda row: len(cases[row]))
        example = shrink(
            cases[row], lambda case: self._disagreement(case, chosen) is not None, self.only
        )
        ours = self._disagreement(example, chosen)
        if ours is None:
            evidence.notes.append(
                "The pricer did not fail twice on the same case: it keeps state or is random."
            )
            example, ours = cases[row], float(chosen.ours[row])
        expected = {
            "measure": chosen.measure,
            "reference": ours,
            "tolerance": chosen.tolerance.value,
        }
        evidence.extra.update(example=example, expected=expected)

    def _answer(self, case: Case) -> _Answer | None:
        """None if the case is not one that can be priced."""
        try:
            book = self.read([case])
            return _Answer(book, self._ask(case))
        except InputError:
            return None
        except PricerError as error:
            if error.is_fatal:
                self.pricer = _Gone(error)
            return _Answer(book, error)

    def _raises(self, case: Case, like: PricerError) -> bool:
        answer = self._answer(case)
        return answer is not None and _likeness(answer.outcome) == _likeness(like)

    def _disagreement(self, case: Case, like: Comparison) -> float | None:
        """Our value, if the pricer gets the same measure wrong on this case."""
        answer = self._answer(case)
        if answer is None or isinstance(answer.outcome, PricerError):
            return None
        marks = self._marks(answer.book, [answer.outcome]).get(like.measure)
        if marks is None:
            return None
        (found,) = compare(answer.book, {like.measure: marks}, {like.measure: like.tolerance.value})
        if self.model is not None:
            accept(Rows(answer.book, {"id": _ids([case])}), [found], self.model)
        return float(found.ours[0]) if found.failing[0] and np.isfinite(found.ours[0]) else None


def _declined_note(declined: Sequence[Case], asked: int) -> str:
    places = Counter(str(case.get("id")).rpartition("-")[0] for case in declined)
    listed = ", ".join(f"{place} {count}" for place, count in places.items())
    return f"The pricer declined {len(declined)} of {asked} cases ({listed})."


def _error_texts(asked: Sequence[Case], errors: Mapping[int, PricerError]) -> list[str]:
    """One for each kind of error, with its first case."""
    alike: dict[str, list[int]] = {}
    for row, error in errors.items():
        alike.setdefault(_likeness(error), []).append(row)
    texts = []
    for first, *others in alike.values():
        more = f" and {len(others)} more" if others else ""
        texts.append(f"On case {asked[first].get('id')}{more}, the pricer {errors[first]}")
    return texts


def _likeness(outcome: Reply | PricerError) -> str:
    """Errors are alike if they differ only in an exception's message or in their numbers."""
    return re.sub(r"[-0-9.]", "", str(outcome).partition("(")[0])


def _ids(cases: Sequence[Case]) -> pl.Series:
    return pl.Series([str(case.get("id")) for case in cases])


@dataclass
class _Gone:
    error: PricerError

    def ask(self, case: Case) -> Reply:
        raise self.error

    def close(self) -> None:
        """Whoever started the pricer ends it."""
