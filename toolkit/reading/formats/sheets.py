"""Columns of unparsed cells, as every format gives them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

import polars as pl

from aswproof.market import limits
from aswproof.market.book import Ints, Mask
from aswproof.market.errors import InputError

_MOST_LISTED = 5


@dataclass(frozen=True)
class Sheet:
    """Columns as they stand in the source.

    `overflow` marks rows with more cells than headers. `notes` accounts for every row that was
    skipped, other than empty ones, in short sentences.
    """

    headers: Sequence[str]
    columns: Sequence[pl.Series]
    lines: Ints | None = None
    overflow: Mask | None = None
    notes: tuple[str, ...] = ()
    header_rows: Mapping[int, Sequence[str]] = field(default_factory=dict)  # as written, by line
    breaks: tuple[int, ...] = ()  # the lines of section headings and of repeated headers
    other_sheets: str = ""  # says which of a workbook's sheets this is, and how to take another
    typed: bool = False  # the source tells numbers from text, as a CSV file does not
    from_1904: bool = False  # its serial dates count from 1904
    from_json: bool = False  # so that an empty cell may have been NaN


def check_size(rows: int, columns: int) -> None:
    if rows > limits.ROWS:
        raise InputError(f"more than {limits.ROWS:,} rows; split the file")
    if columns > limits.COLUMNS:
        raise InputError(f"more than {limits.COLUMNS} columns; keep only those that you need")


def taken_for(lines: Sequence[int], one: str, many: str) -> str:
    """A note on skipped lines, such as "lines 6 and 9 are taken for totals"."""
    if len(lines) == 1:
        return f"line {lines[0]} is taken for {one}"
    if len(lines) > 2 and lines[-1] - lines[0] == len(lines) - 1:
        return f"lines {lines[0]} to {lines[-1]} are taken for {many}"
    if len(lines) > _MOST_LISTED:
        listed, last = lines[:_MOST_LISTED], f"{len(lines) - _MOST_LISTED:,} more"
    else:
        listed, last = lines[:-1], str(lines[-1])
    return f"lines {', '.join(map(str, listed))} and {last} are taken for {many}"
