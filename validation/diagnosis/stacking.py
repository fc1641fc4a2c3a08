"""Lay many edited copies of a book end to end, so that one call prices them all."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from aswproof.market.book import Book, Coded, Dates, Ints, Numbers


class Copy(NamedTuple):
    """Some rows of a book, as they were taken from it and as they were then edited."""

    rows: Ints
    taken: Book
    edited: Book


def stacked(book: Book, copies: Sequence[Copy]) -> Book:
    """Only the columns that an edit replaced are joined; the rest are repeated."""
    if len(copies) == 1:
        return copies[0].edited
    whole = book.take(np.concatenate([copy.rows for copy in copies]))
    patches: dict[str, list[tuple[slice, Any]]] = {}
    start = 0
    for rows, taken, edited in copies:
        before = vars(taken)
        for name, column in vars(edited).items():
            if column is not before.get(name):
                patches.setdefault(name, []).append((slice(start, start + len(rows)), column))
        start += len(rows)
    columns = {name: _patched(getattr(whole, name), own) for name, own in patches.items()}
    return whole.replace(**columns)


def _patched(column: Any, patches: list[tuple[slice, Any]]) -> Any:
    if isinstance(column, Dates):
        days = column.days.copy()
        for place, patch in patches:
            days[place] = patch.days
        return Dates(days)
    if isinstance(column, Numbers):
        values = column.values.copy()
        for place, patch in patches:
            values[place] = patch.values
        return Numbers(values)
    codes = column.codes.astype(np.int32)
    numbering = {level: code for code, level in enumerate(column.levels)}
    for place, patch in patches:
        own = [numbering.setdefault(level, len(numbering)) for level in patch.levels]
        codes[place] = own[0] if len(own) == 1 else np.take(own, patch.codes)
    return Coded(codes, tuple(numbering))
