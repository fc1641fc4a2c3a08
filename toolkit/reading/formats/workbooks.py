"""From a workbook of any kind to the table on one of its sheets."""

import warnings
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from datetime import datetime
from itertools import islice
from typing import Any

import numpy as np

from aswproof.market import limits
from aswproof.market.errors import InputError, quoted

from .header_rows import TITLE_ROWS, Recognises, find_header, note_on_title
from .ods import ods_tabs
from .sheets import Sheet, check_size
from .tabs import Merge, Tab
from .values import series_of
from .xls import xls_tabs
from .xlsx import xlsx_tabs

_READERS: dict[str, Callable[[bytes], list[Tab]]] = {
    "xlsx": xlsx_tabs,
    "xls": xls_tabs,
    "ods": ods_tabs,
}
# A sheet that names this many columns may be the one meant, even if another names more.
_ENOUGH_NAMED = 4
_SHEETS_NAMED = 12


def read_workbook(data: bytes, kind: str, recognises: Recognises, sheet: str | None) -> Sheet:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            tabs = _READERS[kind](data)
            tab = _chosen(tabs, sheet, recognises)
            rows = _rows(tab, limits.ROWS + TITLE_ROWS)
            _spread_merged_cells(rows, tab.merges())
    except InputError:
        raise
    except Exception as error:  # a damaged workbook fails in as many ways as it has parts
        raise InputError(
            f"is not a readable {kind} workbook; save it again as xlsx or CSV"
        ) from error
    table = _table(tab, rows, recognises)
    if len(tabs) == 1:
        return table
    note = f"of {len(tabs)} sheets, {quoted(tab.name)} is read"
    others = ", ".join([quoted(other.name) for other in tabs if other is not tab][:_SHEETS_NAMED])
    advice = "" if sheet else f"{note}; if it is the wrong one, give --sheet with one of {others}"
    return replace(table, notes=(note, *table.notes), other_sheets=advice)


def _rows(tab: Tab, most: int) -> list[list[Any]]:
    rows = []
    for values in islice(tab.rows(), most):
        while values and values[-1] is None:
            values.pop()
        rows.append(values)
        if most > TITLE_ROWS:
            check_size(0, len(values))
    return rows


def _texts(rows: Sequence[Sequence[Any]]) -> list[list[str]]:
    def text(value: Any) -> str:
        value = value.date() if isinstance(value, datetime) else value
        return "" if value is None else " ".join(str(value).split())

    return [[text(value) for value in row] for row in rows[:TITLE_ROWS]]


def _chosen(tabs: Sequence[Tab], name: str | None, recognises: Recognises) -> Tab:
    if name is not None:
        for tab in tabs:
            if tab.name == name:
                return tab
        names = ", ".join(quoted(tab.name) for tab in tabs)
        raise InputError(f"has no sheet {quoted(name)}; choose from {names}")
    visible = [tab for tab in tabs if tab.visible] or tabs
    if len(visible) == 1:
        return visible[0]
    headers = [find_header(_texts(_rows(tab, TITLE_ROWS)), recognises) for tab in visible]
    enough = min(max(header.named for header in headers), _ENOUGH_NAMED)
    likely = [
        tab
        for tab, header in zip(visible, headers, strict=True)
        if header.names and header.named >= enough
    ]
    if len(likely) > 1:
        names = ", ".join(quoted(tab.name) for tab in likely)
        raise InputError(f"the sheets {names} could each be meant; choose with --sheet")
    return (likely or visible)[0]


def _spread_merged_cells(rows: list[list[Any]], merges: Iterable[Merge]) -> None:
    """A merged cell holds for every cell that it covers, in the rows that have other values.

    So a title or a note that is merged across the table stays a cell alone.
    """
    counts = [sum(value is not None for value in row) for row in rows]
    for merge in merges:
        top, left = merge.rows.start, merge.columns.start
        if top >= len(rows) or left >= len(rows[top]) or rows[top][left] is None:
            continue
        right = min(merge.columns.stop, limits.COLUMNS)
        for place in range(top, min(merge.rows.stop, len(rows))):
            others = counts[place] - 1 if place == top else counts[place]
            if others:
                row = rows[place]
                row += [None] * (right - len(row))
                row[left:right] = [rows[top][left]] * (right - left)


def _table(tab: Tab, rows: list[list[Any]], recognises: Recognises) -> Sheet:
    check_size(len(rows) - TITLE_ROWS + 1, 0)
    lines = [line for line, row in enumerate(rows, 1) if row]
    rows = [row for row in rows if row]
    if not rows:
        raise InputError(f"the sheet {quoted(tab.name)} is empty")
    top = _texts(rows)
    header = find_header(top, recognises)
    body = rows[header.rows.stop :]
    check_size(len(body), 0)
    width = max([len(header.names), *map(len, body)])
    return Sheet(
        [*header.names, *[""] * (width - len(header.names))],
        [series_of([row[k] if k < len(row) else None for row in body]) for k in range(width)],
        np.array(lines[header.rows.stop :], np.int64),
        notes=note_on_title(header, top, lines, recognises),
        header_rows={lines[place]: top[place] for place in header.rows},
        typed=True,
        from_1904=tab.from_1904,
    )
