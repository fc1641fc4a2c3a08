"""The user's own words: their calendars, and their maps of a column's values."""

from collections.abc import Callable, Mapping
from typing import Any

import polars as pl

from aswproof.market import words
from aswproof.market.declarations import Word
from aswproof.market.errors import InputError

from ..cells.columns import coded
from ..cells.texts import overlaid
from ..formats.values import cell_text
from ..tables import Table
from . import columns
from .conditions import column_named


def parser_of(column: Word[Any], holidays: words.Holidays) -> Callable[[str], Any]:
    """A calendar may be one of the user's own, and some columns take the word bond."""
    if column.parse is words.calendar:
        return lambda text: words.calendar(text, holidays)
    return words.or_bond(column.parse) if column.bonds_own else column.parse


def map_values(table: Table, maps: Mapping[str, Any]) -> None:
    """Put our words in place of the user's, whatever their case. A column may be absent."""
    for given, values in maps.items():
        if not isinstance(values, Mapping):
            raise InputError(f"values.{given} is not a map; write each line as 'theirs' = 'ours'")
        try:
            name = column_named(table, given)
        except InputError:
            if given not in columns.NAMES:
                raise
            continue
        if name in table.columns:
            table.columns[name] = _mapped(table.columns[name], values, name in columns.UNITS)


def _mapped(column: pl.Series, values: Mapping[Any, Any], holds_numbers: bool) -> pl.Series:
    ours = {str(theirs).strip().casefold(): cell_text(word) for theirs, word in values.items()}
    cells = coded(column)
    texts = [ours.get(text.strip().casefold(), text) or None for text in cells.levels]
    mapped = pl.Series(texts, dtype=pl.String).gather(cells.codes)
    if holds_numbers and column.dtype.is_float():
        return overlaid(column, cells.map(lambda text: text.casefold() in ours), mapped)
    return mapped
