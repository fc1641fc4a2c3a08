"""Delimited text: CSV and its kin."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice

import numpy as np
import polars as pl

from aswproof.market import limits
from aswproof.market.errors import InputError

from . import looks
from .header_rows import TITLE_ROWS, Header, Recognises, find_header, note_on_title
from .sheets import Sheet, check_size

_DELIMITERS = ",;\t|"
_STATED_DELIMITER = re.compile(r'(?i)"?sep=([^\w"\n])"?[,;\t]*\n')
# Exports write ="000123" to stop a spreadsheet from dropping the zeros.
_TEXT_FORMULA = r'^\s*="([^"]*)"\s*$'
_LONGEST_LINE = 100_000
LARGE_BYTES = 2**20


@dataclass(frozen=True)
class _Top:
    """One reading of a file's first rows. `starts` has each row's line, and then the next line."""

    delimiter: str
    rows: Sequence[Sequence[str]]
    starts: Sequence[int]
    header: Header


def read_delimited(data: bytes, recognises: Recognises) -> Sheet:
    lines = [line.decode() for line in islice(io.BytesIO(data), TITLE_ROWS)]
    top = _best_top(lines, recognises)
    headers, skipped = list(top.header.names), top.starts[top.header.rows.stop] - 1
    _refuse_spaced_columns(top, recognises)
    check_size(0, len(headers))
    sheet = None
    if len(data) > LARGE_BYTES:
        sheet = _one_row_a_line(data, top.delimiter, headers, skipped)
    if sheet is None:
        start = sum(len(line.encode()) for line in lines[:skipped])
        sheet = _any_rows(data[start:].decode(), top.delimiter, headers, skipped)
    if b"=" in data and b'="' in data:  # one byte is far quicker to look for than two
        unwrapped = [column.str.replace(_TEXT_FORMULA, "$1") for column in sheet.columns]
        sheet = replace(sheet, columns=unwrapped)
    return replace(
        sheet,
        notes=note_on_title(top.header, top.rows, top.starts, recognises),
        header_rows={top.starts[place]: top.rows[place] for place in top.header.rows},
    )


def _best_top(lines: Sequence[str], recognises: Recognises) -> _Top:
    """The reading whose header names the most columns, and then is the widest."""
    stated = _STATED_DELIMITER.fullmatch(lines[0])
    delimiters = stated[1] + _DELIMITERS if stated and stated[1].isascii() else _DELIMITERS
    present = [delimiter for delimiter in delimiters if any(delimiter in line for line in lines)]
    tops: list[_Top] = []
    for delimiter in present or [","]:
        tops += _tops(lines, delimiter, recognises)
    return max(tops, key=lambda top: (top.header.named, len(top.header.names)))


def _tops(lines: Sequence[str], delimiter: str, recognises: Recognises) -> Iterator[_Top]:
    """With quoted cells running on over lines, and then without, as a title may leave one open."""
    lines = [line[:_LONGEST_LINE] for line in lines]

    def top(rows: Sequence[Sequence[str]], starts: Sequence[int]) -> _Top:
        rows = [[_tidied(cell) for cell in row] for row in rows]
        return _Top(delimiter, rows, starts, find_header(rows, recognises))

    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    try:
        found = [(row, reader.line_num + 1) for row in reader]
    except csv.Error:
        found = []
    if found and not any(_runs_over_rows(row, delimiter, width=2) for row, _ in found):
        yield top([row for row, _ in found], [1, *(start for _, start in found)])
        if len(found) == len(lines):
            return
    singly = (csv.reader([line], delimiter=delimiter, skipinitialspace=True) for line in lines)
    yield top([next(reader, []) for reader in singly], range(1, len(lines) + 2))


def _tidied(cell: str) -> str:
    return re.sub(_TEXT_FORMULA, r"\1", cell).strip().replace("\n", " ")


def _refuse_spaced_columns(top: _Top, recognises: Recognises) -> None:
    """Spaces cannot say which cell of a row is the empty one."""
    if top.header.named or len(top.header.names) > 1:
        return
    words = (set(row[0].split()) for row in top.rows if row)
    if any(sum(map(recognises, row)) >= 2 for row in words):
        raise InputError(
            "has its columns separated by spaces; separate them with commas, semicolons or tabs"
        )


def _runs_over_rows(row: Sequence[str], delimiter: str, width: int) -> bool:
    """Whether an unclosed quote has swallowed rows. A long note has commas, but few values."""
    return width > 1 and any(
        "\n" in cell and cell.count(delimiter) >= width - 1 and looks.holds_a_row(cell)
        for cell in row
    )


def _one_row_a_line(data: bytes, delimiter: str, headers: list[str], skipped: int) -> Sheet | None:
    """The quick way. It gives up on quotes that do anything but wrap one cell on one line."""
    size = data.count(b"\n") - skipped
    if not data.endswith(b"\n"):
        size += 1
    check_size(size, 0)
    names = [str(number) for number in range(len(headers) + 1)]
    if b'"' in data and delimiter.encode() + b' "' in data:
        return None
    try:
        frame = pl.read_csv(
            data,
            has_header=False,
            separator=delimiter,
            skip_lines=skipped,
            schema=dict.fromkeys(names, pl.String),
            missing_columns="insert",
        )
    except pl.exceptions.PolarsError:
        return None
    if len(frame) != size:
        return None
    *columns, extra = frame.get_columns()
    overflow = (extra.str.strip_chars() != "").fill_null(False).to_numpy()
    return Sheet(headers, columns, np.arange(skipped + 1, skipped + 1 + size), overflow)


def _any_rows(text: str, delimiter: str, headers: list[str], skipped: int) -> Sheet:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows, lines, overflow, line = [], [], [], 0
    width = len(headers)
    try:
        for row in islice(reader, limits.ROWS + 1):
            if reader.line_num > line + 1 and _runs_over_rows(row, delimiter, width):
                raise csv.Error("a quoted cell runs on over whole rows")
            rows.append(row[:width] + [""] * (width - len(row)))
            overflow.append(any(cell.strip() for cell in row[width:]))
            lines.append(skipped + line + 1)
            line = reader.line_num
    except csv.Error as error:
        raise InputError(
            f"line {skipped + line + 1}: {error}; look for an unclosed quote"
        ) from None
    check_size(len(rows), width)
    columns = [pl.Series([row[k] or None for row in rows], dtype=pl.String) for k in range(width)]
    return Sheet(headers, columns, np.array(lines, np.int64), np.array(overflow, bool))
