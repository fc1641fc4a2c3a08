"""Read the cases of a live pricer as a book."""

import json
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import Any

from aswproof.market.bond import Bond
from aswproof.market.book import Book
from aswproof.market.errors import InputError, InputWarning, Problem, check_format
from aswproof.market.measures import MEASURES
from aswproof.reading.formats.files import read_json
from aswproof.validation.live.cases import Case

from .jobs import Inputs
from .options import Options

CASE_FORMAT = 1
_NOT_TERMS = ("id", "curve", "clean_price")


def read_cases(cases: Sequence[Case], options: Options | None = None) -> Book:
    """`options` change our reading of the cases, and never the cases."""
    return Inputs(list(cases), None, None, options or Options()).job(["par_asw_bp"]).book


def read_again(cases: Sequence[Case], options: Options) -> Book:
    """For variants of cases that were read, and warned of, before."""
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        return read_cases(cases, options)


@dataclass
class CaseReader:
    """Gives the terms of cases. Reading many costs little more than reading one."""

    _bonds: dict[str, Bond] = field(default_factory=dict)

    def bonds(self, cases: Sequence[Case]) -> list[Bond]:
        terms = [
            {name: cell for name, cell in case.items() if name not in _NOT_TERMS} for case in cases
        ]
        keys = list(map(repr, terms))
        new = {key: own for key, own in zip(keys, terms, strict=True) if key not in self._bonds}
        if new:
            rows = [{**own, "clean_price": 100} for own in new.values()]
            book = Inputs(rows, None, None, Options()).job(["accrued"]).book
            self._bonds |= {key: book.bond(row) for row, key in enumerate(new)}
        return [self._bonds[key] for key in keys]


def saved_cases(path: Any) -> list[Case]:
    """A saved case or a vectors file, with everything but the inputs left out."""
    try:
        document = read_json(path)
        check_format(document["format"], CASE_FORMAT)
        rows = json.loads(json.dumps(document["rows"], default=float))
        cases = [_inputs_of(row) for row in rows]
        read_cases(cases)
        for case in cases:  # shrinking works on these
            for text in (case["settlement"], case["maturity"], case["curve"][0][0]):
                date.fromisoformat(text)
    except InputError as error:
        raise InputError(
            Problem(p.message, str(path), p.row, p.column) for p in error.problems
        ) from None
    except (KeyError, TypeError, AttributeError, ValueError):
        raise InputError(
            Problem("is not a saved case or a JSON vectors file; give one", str(path))
        ) from None
    return cases


def _inputs_of(row: dict[str, Any]) -> Case:
    return {name: cell for name, cell in row.items() if cell is not None and not _is_result(name)}


def _is_result(name: str) -> bool:
    return name.startswith("expected_") or (name in MEASURES and name != "clean_price")
