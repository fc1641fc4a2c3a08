"""Bonds that a program gives under our own names and in their own types.

Such a source has no layout to make out and no text to parse, so its table is made directly. It
reads exactly as it would through `load`, which takes every other source.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np

from aswproof.inputs.options import Options
from aswproof.market import limits
from aswproof.market.columns import COLUMNS
from aswproof.market.declarations import Date, Number, Word
from aswproof.market.measures import MEASURES

from ..cells.typed import needs_no_sifting, typed_dates, typed_numbers, typed_words
from ..formats.values import column_of
from ..tables import Table, TypedColumns

_READERS = {
    name: read
    for kind, read in ((Date, typed_dates), (Number, typed_numbers), (Word, typed_words))
    for name, column in COLUMNS.items()
    if isinstance(column, kind)
} | dict.fromkeys(MEASURES, typed_numbers)


def typed_table(source: Any, label: str, options: Options) -> Table | None:
    """From a mapping of numpy arrays and single values, or from one row in any usual form."""
    source = _one_row(source) or source
    if type(source) is not dict or options.column or options.scale:
        return None
    shapes = {values.shape for values in source.values() if type(values) is np.ndarray}
    shape, *other_shapes = shapes or [(1,)]
    if other_shapes or len(shape) != 1 or not 0 < shape[0] <= limits.ROWS:
        return None
    columns = typed_columns(source, shape[0], options)
    if columns is None or "maturity" not in columns.typed:  # with it, no row is empty
        return None
    names = {name: name for name in source}
    return Table(label, shape[0], columns, headers=names, read_as=dict(names))


def typed_columns(source: Mapping[str, Any], size: int, options: Options) -> TypedColumns | None:
    texts = [values for values in source.values() if type(values) is str]
    if options.decimal or any("," in text for text in texts):  # a point may not be the decimal mark
        return None
    typed = {}
    for name, values in source.items():
        if name not in _READERS and name != "id":
            return None
        if name in _READERS and (found := _READERS[name](values, size)):
            typed[name] = found
        elif not needs_no_sifting(values):
            return None
    given = dict(source)
    return TypedColumns(given, typed, lambda name: column_of(given[name], size))


def _one_row(source: Any) -> dict[str, Any] | None:
    """The cells of a list of one mapping, or of a mapping of lists of one."""
    if type(source) is list and len(source) == 1 and type(source[0]) is dict:
        row = source[0]
    elif type(source) is dict and all(type(c) is list and len(c) == 1 for c in source.values()):
        row = {name: cells[0] for name, cells in source.items()}
    else:
        return None
    return None if np.ndarray in map(type, row.values()) else row
