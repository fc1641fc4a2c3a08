"""The page's table of every row.

It is plain HTML, with each row's worst cell, so it reads and prints without a script. The script
sorts and filters it, and puts in another measure's cells from data that the page carries.
"""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from aswproof.market.book import Ints
from aswproof.market.dates import from_day_number
from aswproof.validation.diagnosis.attribution import UNEXPLAINED
from aswproof.validation.results import SET_ASIDE, Status, worst_rows
from aswproof.validation.terminal import shortened

from ..showing import DECIMALS
from ..writing import cell_text
from .blocks import significant
from .report import Report

MOST_ROWS = 5000
_LONGEST_ID, _LONGEST_LABEL = 80, 24
_LEAST_TOLERANCE = 1e-12  # gaps are ranked by their ratio to a tolerance, which may be zero
_OF_A_CELL = ("Status", "Measure", "Theirs", "Ours", "Difference", "Tolerance", "Cause")
_MONEY = "At stake"
_NUMERIC = ("Theirs", "Ours", "Difference", "Tolerance", _MONEY)
_REPEATING = ("Status", "Measure", "Tolerance", "Cause")
_STATUSES = {status.text: status for status in Status}


@dataclass(frozen=True)
class Listing:
    """Each line has a row's own columns, and then those of its worst cell.

    `cells` has the latter for each measure, in the order of the lines. Rows set aside have none.
    """

    headers: list[str]
    own: int  # how many of the columns are the row's own
    lines: list[list[str]]
    cells: dict[str, list[list[str]]]
    total: int

    @property
    def numeric(self) -> list[bool]:
        return [place >= self.own and name in _NUMERIC for place, name in enumerate(self.headers)]

    @property
    def has_long_ids(self) -> bool:
        return any(len(line[0]) > _LONGEST_LABEL for line in self.lines)

    def data(self, room: int) -> dict[str, Any]:
        """The cells of as many measures as fit in so many bytes, with repeated words numbered."""
        words: dict[str, int] = {}
        numbered = [name in _REPEATING for name in self.headers[self.own :]]

        def packed(cell: list[str]) -> str:
            return "|".join(
                str(words.setdefault(text, len(words))) if is_numbered else text
                for text, is_numbered in zip(cell, numbered, strict=True)
            )

        measures = {}
        choices = self.cells if len(self.cells) > 1 else {}  # a lone measure is on show already
        for measure, cells in choices.items():
            known = len(words)
            column = ";".join(map(packed, cells))
            room -= len(column) + len(json.dumps(list(words)[known:]))
            if room < 0:
                words = dict(list(words.items())[:known])
                break
            measures[measure] = column
        return {"own": self.own, "numbered": numbered, "words": list(words), "measures": measures}


def listing(report: Report) -> Listing:
    """Worst first."""
    evidence = report._evidence
    rows = worst_rows(evidence, MOST_ROWS)
    own = _own_columns(report, rows)
    of_a_cell = [*_OF_A_CELL, _MONEY] if report._stakes else [*_OF_A_CELL]
    by_row: dict[int, list[dict[str, Any]]] = {}
    for line in report._lines(rows).iter_rows(named=True):
        by_row.setdefault(line["row"], []).append(line)
    lines, cells = [], dict[str, list[list[str]]]()
    for row, texts in zip(rows.tolist(), zip(*own.values(), strict=True), strict=True):
        lines.append([*texts, *_texts(max(by_row[row], key=_severity))])
        for line in by_row[row]:
            cells.setdefault(line["measure"], []).append(list(_texts(line)))
    for entry in evidence.reading.set_aside[: MOST_ROWS - len(lines)]:
        cell = dict.fromkeys(of_a_cell, "") | {"Status": SET_ASIDE, "Cause": entry["reason"]}
        lines.append([shortened(entry["id"], _LONGEST_ID), *[""] * (len(own) - 1), *cell.values()])
    failing = {c.measure for _, c in evidence.judged if c.failing.any()}
    cells = dict(sorted(cells.items(), key=lambda item: item[0] not in failing))
    return Listing([name for name, _ in own] + of_a_cell, len(own), lines, cells, evidence.rows)


def _own_columns(report: Report, rows: Ints) -> dict[tuple[str, str], list[str]]:
    """By header and by whose header it is, since the user's may be the same as ours."""
    book = report._evidence.book

    def texts(column: pl.Series, longest: int) -> list[str]:
        return [shortened("" if cell is None else cell, longest) for cell in column.gather(rows)]

    found = {("Id", "ours"): texts(report._evidence.ids, _LONGEST_ID)}
    for header, column in report._own.labels().items():
        found[shortened(header, _LONGEST_LABEL), header] = texts(column, _LONGEST_LABEL)
    dates = {"Settlement": book.settlement.days[rows], "Maturity": book.maturity.days[rows]}
    if len(np.unique(dates["Settlement"])) == 1:
        del dates["Settlement"]
    for name, days in dates.items():
        found[name, "ours"] = [str(from_day_number(day)) for day in days]
    return found


def _severity(line: dict[str, Any]) -> tuple[int, float]:
    gap = np.inf if line["difference"] is None else abs(line["difference"])
    return _STATUSES[line["status"]], gap / max(line["tolerance"] or 0, _LEAST_TOLERANCE)


def _texts(line: dict[str, Any]) -> Iterator[str]:
    status, places = line["status"], DECIMALS.get(line["measure"])
    yield status
    yield line["measure"] or ""
    is_missing = line["theirs"] is None and status != Status.NOT_CHECKED.text
    yield "not finite" if is_missing else cell_text(line["theirs"], places)
    yield cell_text(line["reference"], places)
    for number in (line["difference"], line["tolerance"]):
        yield "" if number is None else f"{number:z.4g}"
    yield line["cause"] or (UNEXPLAINED if status == Status.FAIL.text else "")
    if "money_at_stake" in line:
        money = line["money_at_stake"]
        yield "" if money is None else str(significant(money))
