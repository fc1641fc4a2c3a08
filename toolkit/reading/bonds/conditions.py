"""Find the rows of a table that meet the user's conditions."""

from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction

import numpy as np

from aswproof.inputs.options import Options
from aswproof.inputs.selection import Condition
from aswproof.market import words
from aswproof.market.book import Coded, Mask
from aswproof.market.columns import COLUMNS
from aswproof.market.conventions import MARKETS
from aswproof.market.declarations import Word
from aswproof.market.errors import InputError, quoted, warn
from aswproof.market.instrument_types import InstrumentType, type_named

from ..cells.blanks import is_blank
from ..cells.columns import coded, one_date
from ..cells.numbers import parse_number
from ..tables import Table
from . import columns
from .kinds import Kinds

_VALUES_SHOWN = 12
_HEADERS_SHOWN = 40


def rows_meeting(
    conditions: Sequence[Condition], table: Table, kinds: Kinds, options: Options
) -> Mask:
    rows = np.ones(table.size, bool)
    for condition in conditions:
        found = _rows_with_its_values(condition, table, kinds, options)
        rows &= ~found if condition.negated else found
    return rows


def _rows_with_its_values(
    condition: Condition, table: Table, kinds: Kinds, options: Options
) -> Mask:
    """A value that no row has draws a warning, unless it is one of our instrument types."""
    name = column_named(table, condition.column)
    by_type = name == "instrument_type" and all(map(type_named, condition.values))
    if name == "instrument_type" and not by_type:
        texts, meaning = _own_type_words(table, condition), _meaning("", options)
    else:
        texts, meaning = _texts(table, name, kinds), _meaning(name, options)
    cells = texts.recode(meaning)
    as_one_cell = {meaning(comma.join(condition.values)) for comma in (",", ", ")}
    present = {value for value, _ in cells.groups()}
    absent = [text for text in condition.values if meaning(text) not in present]
    if absent and as_one_cell.isdisjoint(present) and not by_type:
        held = ", ".join(quoted(text) for text, _ in texts.groups()[:_VALUES_SHOWN])
        warn(
            f"{table.source}: no row has {quoted(absent[0])} in {quoted(condition.column)},"
            f" which holds {held}"
        )
    return cells.among(*as_one_cell, *map(meaning, condition.values))


def _own_type_words(table: Table, condition: Condition) -> Coded[str]:
    """A value that is none of our types must be a word in the user's column, such as Note."""
    texts = Coded.constant("", table.size)
    if "instrument_type" in table.columns:
        texts = coded(table.columns["instrument_type"])
    held = {text.strip().casefold() for text in texts.levels}
    for value in condition.values:
        if value.casefold() not in held and type_named(value) is None:
            raise table.error(
                f"{quoted(value)} in the condition {quoted(condition)} is not an instrument type;"
                f" choose from {', '.join(InstrumentType)}"
            )
    return texts


def column_named(table: Table, given: str) -> str:
    """The table's name for a column that the user calls by their header or by our name."""
    for spelling in (str.strip, words.squash):
        for name, header in table.headers.items():
            if name in table.columns and spelling(header) == spelling(given):
                return name
    if given in table.columns or given == "instrument_type" or _is_convention(given):
        return given
    headers = ", ".join(map(quoted, list(table.headers.values())[:_HEADERS_SHOWN]))
    raise InputError(f"{table.source} has no column {quoted(given)}; choose from {headers}")


def _is_convention(name: str) -> bool:
    return isinstance(COLUMNS.get(name), Word)


def _texts(table: Table, name: str, kinds: Kinds) -> Coded[str]:
    """An empty cell of a convention stands for its market's value, or else for the default."""
    if name == "instrument_type":
        return kinds.recode(lambda kind: str(kind or InstrumentType.FIXED))
    cells = coded(table.columns[name]) if name in table.columns else Coded.constant("", table.size)
    if name == "market" or not _is_convention(name):
        return cells

    def implied(market: str) -> str:
        preset = MARKETS.get(str(_or_text(words.market)(market)), {})
        return preset.get(name) or COLUMNS[name].default or ""

    return cells.where(cells.map(is_blank), _texts(table, "market", kinds).recode(implied))


def _meaning(name: str, options: Options) -> Callable[[str], Hashable]:
    """Two spellings of one value, such as 2 and Semi-Annual, have the same meaning."""
    column = COLUMNS.get(name)
    if name == "instrument_type":
        return _or_text(lambda text: type_named(text) or text)
    if isinstance(column, Word):
        return _or_text(column.parse)
    if name in columns.DATES:
        return _or_text(lambda text: one_date(text, options.date_order))
    if name in columns.UNITS:
        return _or_text(lambda text: Fraction(parse_number(text, columns.UNITS[name], None)))
    return _or_text(lambda text: text.strip().casefold().removesuffix(".0"))


def _or_text(parse: Callable[[str], Hashable]) -> Callable[[str], Hashable]:
    def meaning(text: str) -> Hashable:
        try:
            return "" if is_blank(text) else parse(text)
        except ValueError:
            return text.strip().casefold()

    return meaning
