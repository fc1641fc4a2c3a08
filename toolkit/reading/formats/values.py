"""Tables from values in memory: rows, columns, frames and parsed JSON."""

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np
import polars as pl

from aswproof.market.errors import InputError, quoted, warn

from ..cells.numbers import unambiguous
from .header_rows import Recognises
from .sheets import Sheet, check_size

_SAMPLE = 256
_FEW_STRINGS = 16


def cell_text(value: Any) -> str | None:
    if value is None:
        return None
    if isinstance(value, str):  # polars refuses a lone surrogate
        return value if value.isascii() else value.encode(errors="replace").decode()
    if type(value).__name__ in ("NAType", "NaTType"):  # pandas' missing values
        return None
    if isinstance(value, np.datetime64):
        return None if np.isnat(value) else str(value.astype("datetime64[D]"))
    if isinstance(value, datetime):
        return value.date().isoformat()
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    if isinstance(value, float | Decimal | np.floating):
        return unambiguous(str(value))
    if isinstance(value, list | tuple | dict):
        return json.dumps(value, default=cell_text, skipkeys=True)
    return value.isoformat() if isinstance(value, date) else str(value)


def series_of(values: Any) -> pl.Series:
    """Floats, whole numbers and dates keep their type; anything else becomes text."""
    if not isinstance(values, pl.Series | list):
        values = _from_array(values)
    if isinstance(values, list):
        return _from_list(values)
    series = pl.Series(values)
    if series.dtype == pl.Datetime:
        return series.dt.date()
    if series.dtype == pl.Float32:  # 4.1 stored short still means 4.1
        return series.cast(pl.String).cast(pl.Float64)
    if series.dtype in (pl.String, pl.Float64, pl.Date) or series.dtype.is_integer():
        return series
    return _from_list(series.to_list())


def _from_list(values: list[Any]) -> pl.Series:
    kinds = set(map(type, values)) - {type(None)}
    if kinds and kinds <= {float, np.float64}:
        return pl.Series(values, dtype=pl.Float64)
    texts = pl.Series([cell_text(value) for value in values], dtype=pl.String)
    if kinds != {int}:
        return texts
    whole = texts.cast(pl.Int64, strict=False)
    all_fit = whole.null_count() == texts.null_count()
    return whole if all_fit else texts


def _from_array(values: Any) -> pl.Series | list[Any]:
    nullable = hasattr(getattr(values, "dtype", None), "na_value")
    if nullable:  # pandas keeps a missing value apart from NaN only in these types
        return [None if gone else value for value, gone in zip(values, values.isna(), strict=True)]
    if not hasattr(values, "dtype"):
        return list(values)
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError("a column has more than one dimension; give one value a row")
    if isinstance(values, np.ma.MaskedArray):
        return series_of(array).clone().scatter(np.flatnonzero(np.ma.getmaskarray(values)), None)
    if array.dtype.kind == "M":
        return pl.Series(array.astype("datetime64[D]"))
    if array.dtype.kind in "US":
        return _from_strings(array.astype(str, copy=False))
    if array.dtype.kind in "iu" or array.dtype in (np.float32, np.float64):
        return pl.Series(array)
    return list(array)


def _from_strings(array: Any) -> pl.Series:
    """Converting each string is slow, and most columns of text hold a few distinct values."""
    common = np.unique(array[:: len(array) // _SAMPLE + 1])
    if 0 < len(common) <= _FEW_STRINGS:
        codes = np.minimum(np.searchsorted(common, array), len(common) - 1)
        if (common[codes] == array).all():
            return series_of(common.tolist()).gather(codes)
    return series_of(array.tolist())


def _is_single(values: Any) -> bool:
    if isinstance(values, np.ndarray):
        return values.ndim == 0
    return isinstance(values, str) or not hasattr(values, "__len__")


def column_of(values: Any, size: int) -> pl.Series:
    """A single value in place of a column stands for every row."""
    if not _is_single(values):
        return series_of(values)
    value = values[()] if isinstance(values, np.ndarray) else values
    return series_of([value]).new_from_index(0, size)


def from_columns(columns: Iterable[tuple[Any, Any]]) -> Sheet:
    given = [(str(name), values) for name, values in columns]
    check_size(0, len(given))
    lengths = {name: len(values) for name, values in given if not _is_single(values)}
    size = max(lengths.values(), default=1)
    for name, length in lengths.items():
        if length != size:
            raise InputError(
                f"column {name} has {length} values and another has {size}; give one a row"
            )
    check_size(size, 0)
    series = [column_of(values, size) for _, values in given]
    return Sheet([name for name, _ in given], series, typed=True)


def from_rows(rows: Sequence[Any], unnamed: Sequence[str]) -> Sheet:
    """Rows are mappings or, where `unnamed` gives their columns, plain sequences."""
    if unnamed and not any(isinstance(row, Mapping) for row in rows):
        rows = [row if isinstance(row, list | tuple | np.ndarray) else [row] for row in rows]
        if any(len(row) != len(unnamed) for row in rows):
            raise InputError(f"give each row as ({', '.join(unnamed)})")
        rows = [dict(zip(unnamed, row, strict=True)) for row in rows]
    for number, row in enumerate(rows, 1):
        if not isinstance(row, Mapping):
            raise InputError(f"row {number} is not a mapping of column names to values")
    names = list({name: None for row in rows for name in row})
    check_size(len(rows), len(names))
    return from_columns((name, [row.get(name) for row in rows]) for name in names)


def from_value(
    value: Any, unnamed: Sequence[str] = (), recognises: Recognises = lambda _: True
) -> Sheet:
    """`recognises` says whether a header names one of our columns."""
    if isinstance(value, pl.LazyFrame):
        value = value.collect()
    if isinstance(value, pl.DataFrame):
        return from_columns(value.to_dict().items())
    if hasattr(value, "reset_index") and hasattr(value, "columns"):  # a pandas frame
        named = any(name and name not in value.columns for name in value.index.names)
        return from_columns((value.reset_index() if named else value).items())
    if isinstance(value, Mapping):
        if unnamed and value and all(isinstance(key, date) for key in value):
            return from_rows(list(value.items()), unnamed)
        if _is_one_row_with_objects(value, recognises):
            return from_rows([value], unnamed)
        return from_columns(_in_one_order(value).items())
    if isinstance(value, np.ndarray) and value.dtype.names:
        return from_columns((name, value[name]) for name in value.dtype.names)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return from_rows(list(value), unnamed)
    raise InputError("give a path, a list of rows, a mapping of columns or a data frame")


def _is_one_row_with_objects(value: Mapping[Any, Any], recognises: Recognises) -> bool:
    """Where our columns have one value each, {"results": {"asw": 87.5}} is no column of rows."""
    if not any(isinstance(cells, Mapping) for cells in value.values()):
        return False
    ours = [cells for name, cells in value.items() if recognises(str(name))]
    return bool(ours) and all(map(_is_single, ours))


def _in_one_order(columns: Mapping[Any, Any]) -> dict[Any, Any]:
    """A column may map each row's label to its cell, as pandas writes one. The labels pair them.

    Series are paired by position, since an index may be an accident, as a sorted frame's is.
    """
    labelled = {name: cells for name, cells in columns.items() if isinstance(cells, Mapping)}
    first = next(iter(labelled), None)
    ordered = dict(columns)
    for name, cells in labelled.items():
        labels = labelled[first].keys()
        if cells.keys() == labels:
            ordered[name] = [cells[label] for label in labels]
        elif len(cells) == len(labels):  # `from_columns` refuses any other length
            raise InputError(
                f"columns {quoted(first)} and {quoted(name)} label their rows differently; give"
                " both the same labels, or give each as a list"
            )
    keys = {first: list(labelled[first])} if labelled else {}
    indexes = {name: cells.index for name, cells in columns.items() if _is_pandas_series(cells)}
    _warn_of_other_labels(keys | indexes)
    return ordered


def _is_pandas_series(cells: Any) -> bool:
    return hasattr(cells, "iloc") and not hasattr(cells, "columns")


def _warn_of_other_labels(labels: Mapping[Any, Any]) -> None:
    """`from_columns` refuses columns of different lengths."""
    for (one, these), (other, those) in pairwise(labels.items()):
        if len(these) == len(those) and not _are_same_labels(these, those):
            warn(
                f"columns {quoted(one)} and {quoted(other)} label their rows differently, so they"
                " are paired by position; give both the same labels in the same order, or give"
                " each as a list"
            )


def _are_same_labels(these: Any, those: Any) -> bool:
    if isinstance(these, list) or isinstance(those, list):
        return list(these) == list(those)
    return bool(these.equals(those))
