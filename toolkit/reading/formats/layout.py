"""Tell a sheet's rows of data from the notes, totals and empty space around them."""

from collections import defaultdict
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np
import polars as pl

from aswproof.market.book import Ints, Mask
from aswproof.market.errors import quoted, warn
from aswproof.market.instrument_types import InstrumentType, type_named

from ..cells.blanks import missing_values
from ..cells.short import is_short
from .remarks import Judge, NameOf, Remark, is_key
from .sheets import Sheet, taken_for
from .stored import as_meant

# Under a heading such as "Bills and bonds", each row's own terms say all that is needed.
_PRICED_ALIKE = (
    InstrumentType.FIXED,
    InstrumentType.CALLABLE,
    InstrumentType.PUTABLE,
    InstrumentType.ZERO,
)
_BREAKS = (Remark.HEADING, Remark.HEADER)
_Found = dict[Remark, dict[int, str]]  # the first text in each such row, by row
_SAMPLE = 200
_USUAL_SHARE = 0.9
_USUAL_SHARE_OF_FEW = 0.25  # much of a small file may be headings and totals


class _Merit(NamedTuple):
    """How well a figure in a column shows a row to be data. The first field weighs most."""

    has_figures: bool
    usually_has: bool
    is_a_term: bool
    is_key: bool
    share: float


def only_data(sheet: Sheet, source: str, name_of: NameOf, decimal: str | None = None) -> Sheet:
    """Without empty columns that have no header, and without rows that are not data.

    `name_of` gives our name for a header, if it has one. Each row skipped from under the
    header's first line is noted, and draws a warning.
    """
    name_of = cache(name_of)
    named = [
        (header, column)
        for header, column in zip(sheet.headers, sheet.columns, strict=True)
        if header.strip() or not _blank(column).all()
    ]
    if not named:
        return Sheet([], [])
    sheet = replace(
        sheet, headers=[header for header, _ in named], columns=[column for _, column in named]
    )
    given = sheet.notes
    if len(sheet.header_rows) > 1:
        sheet = replace(sheet, notes=(*given, taken_for([*sheet.header_rows], "", "one header")))
    if sheet.lines is None:  # values in memory have no layout
        sheet = _without(sheet, _empty_rows(sheet, np.arange(len(sheet.columns[0]))))
    else:
        sheet = _without_remarks(sheet, sheet.lines, name_of)
    for note in sheet.notes[len(given) :]:
        warn(f"{source}: {note}")
    return as_meant(sheet, name_of, decimal)


def _blank(column: pl.Series) -> Mask:
    """Unlike an empty input, a cell that holds a dash or N/A is part of the layout."""
    if column.dtype == pl.String:
        return (column.str.strip_chars() == "").fill_null(True).to_numpy()
    return missing_values(column)


def _empty_rows(sheet: Sheet, rows: Ints) -> Ints:
    """Those of the rows in which every cell is blank."""
    if any(map(_is_never_blank, sheet.columns)):
        return rows[:0]
    if sheet.overflow is not None:
        rows = rows[~sheet.overflow[rows]]
    for column in reversed(sheet.columns):
        if len(rows):
            rows = rows[_blank(column if len(rows) == len(column) else column.gather(rows))]
    return rows


def _is_never_blank(column: pl.Series) -> bool:
    """As far as a quick look shows."""
    if column.has_nulls():
        return False
    if column.dtype == pl.String:
        return is_short(column) and all(any(map(str.isalnum, cell)) for cell in column.to_list())
    return not (column.dtype.is_float() and np.isnan(column.to_numpy()).any())


def _without(sheet: Sheet, rows: Ints) -> Sheet:
    if not len(rows):
        return sheet
    kept = np.ones(len(sheet.columns[0]), bool)
    kept[rows] = False
    size = int(kept.sum())
    only_the_foot = kept[:size].all()  # which can be cut off without copying the rest
    return replace(
        sheet,
        columns=[c.head(size) if only_the_foot else c.filter(kept) for c in sheet.columns],
        lines=None if sheet.lines is None else sheet.lines[kept],
        overflow=None if sheet.overflow is None else sheet.overflow[kept],
    )


def _has_figure(column: pl.Series) -> pl.Series:
    if column.dtype != pl.String:
        return column.is_not_null()
    starts_with_digit = ((column >= "0") & (column < ":")).fill_null(False)  # quicker than a search
    if starts_with_digit.all():
        return starts_with_digit
    others = (~starts_with_digit).arg_true()
    found = column.gather(others).str.contains("[0-9]").fill_null(False)
    return starts_with_digit.scatter(others, found)


def _plainly_data(sheet: Sheet, name_of: NameOf) -> pl.Series:
    """The rows with figures in two columns that usually have them, one of dates if there is one.

    This spares nearly every row of a large file a closer look.
    """

    def merit(place: int) -> _Merit:
        column, name = sheet.columns[place], name_of(sheet.headers[place])
        sample = _has_figure(column.gather_every(len(column) // _SAMPLE + 1))
        share = int(sample.sum()) / max(len(sample), 1)
        is_usual = share >= (_USUAL_SHARE if len(column) > _SAMPLE else _USUAL_SHARE_OF_FEW)
        return _Merit(share > 0, is_usual, name not in (None, "id"), is_key(name), share)

    best = sorted(range(len(sheet.columns)), key=merit, reverse=True)[:2]
    sound = _has_figure(sheet.columns[best[0]])
    if len(best) > 1 and merit(best[1]).has_figures:
        sound &= _has_figure(sheet.columns[best[1]])
    return sound


def _without_remarks(sheet: Sheet, lines: Ints, name_of: NameOf) -> Sheet:
    sound = _plainly_data(sheet, name_of)
    doubtful = (~sound).arg_true().to_numpy().astype(np.int64)
    if not len(doubtful):
        return sheet
    empty = _empty_rows(sheet, doubtful)
    found = _remarks(sheet, lines, np.setdiff1d(doubtful, empty), sound, name_of)
    notes = [_note(remark, labels, lines) for remark, labels in reversed(found.items())]
    breaks = sorted(int(lines[row]) for kind in _BREAKS for row in found.get(kind, ()))
    sheet = replace(sheet, notes=(*sheet.notes, *notes), breaks=tuple(breaks))
    sheet = _with_kinds(sheet, found, name_of)
    skipped = [row for labels in found.values() for row in labels]
    return _without(sheet, np.array([*empty, *skipped], np.int64))


def _remarks(sheet: Sheet, lines: Ints, filled: Ints, sound: pl.Series, name_of: NameOf) -> _Found:
    """Rows are judged from the foot up, since what a row is depends on whether data follows it."""
    texts = pl.DataFrame(
        column.gather(filled).cast(pl.String).str.strip_chars().fill_null("").alias(str(place))
        for place, column in enumerate(sheet.columns)
    )
    judge = Judge(sheet, name_of, sound)
    last_of_data = int(sound.arg_true()[-1]) if sound.any() else -1
    found: _Found = defaultdict(dict)
    for row, cells in zip(filled[::-1].tolist(), texts.reverse().iter_rows(), strict=True):
        remark = judge.remark(cells, lines[row], row > last_of_data) if any(cells) else None
        if not remark and row + 1 in found.get(Remark.HEADER, ()) and judge.titles_a_curve(cells):
            remark = Remark.HEADING
        if remark:
            found[remark][row] = next(filter(None, cells))
        else:
            last_of_data = max(last_of_data, row)
    return found


def _note(remark: Remark, labels: dict[int, str], lines: Ints) -> str:
    rows = sorted(labels)
    note = taken_for(lines[rows].tolist(), *remark.value)
    if remark in (Remark.HEADER, Remark.RULE):
        return note
    return f"{note} ({'the first is ' if len(rows) > 1 else ''}{quoted(labels[rows[0]])})"


def _with_kinds(sheet: Sheet, found: _Found, name_of: NameOf) -> Sheet:
    """With a column of instrument types, if headings such as "Index-linked gilts" give them."""
    headings = sorted(found.get(Remark.HEADING, {}).items())
    kinds = [_kind_under(text) for _, text in headings]
    names = [name_of(header) for header in sheet.headers]
    if not any(kinds) or "maturity" not in names or "instrument_type" in names:
        return sheet
    section = np.searchsorted([row for row, _ in headings], np.arange(len(sheet.columns[0])))
    column = pl.Series([None, *kinds], dtype=pl.String).gather(section)
    return replace(
        sheet,
        headers=[*sheet.headers, "instrument_type"],
        columns=[*sheet.columns, column],
        notes=(*sheet.notes, "instrument_type is taken from the section headings"),
    )


def _kind_under(heading: str) -> str | None:
    """A heading may be all that says that the rows under it are not plain bonds."""
    kind = type_named(heading)
    return None if kind is None or kind in _PRICED_ALIKE else str(kind)
