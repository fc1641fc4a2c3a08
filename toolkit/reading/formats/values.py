"""Tables from values in memory: rows, columns, frames and parsed JSON."""

import json
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import Any

import numpy as np
import polars as pl

from aswproof.market.errors import InputError

from ..cells.numbers import unambiguous
from .sheets import Sheet, check_size


def cell_text(value: Any) -> str | None:
    if value is None or isinstance(value, str):
        return (
            value if value is None or value.isascii() else value.encode(errors="replace").decode()
        )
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
        kinds = set(map(type, values)) - {type(None)}
        if kinds and kinds <= {float, np.float64}:
            return pl.Series(values, dtype=pl.Float64)
        series = pl.Series([cell_text(value) for value in values], dtype=pl.String)
        whole = series.cast(pl.Int64, strict=False) if kinds == {int} else series
        return whole if whole.null_count() == series.null_count() else series
    series = pl.Series(values)
    if series.dtype == pl.Datetime:
        return series.dt.date()
    if series.dtype == pl.Float32:  # 4.1 stored short still means 4.1
        return series.cast(pl.String).cast(pl.Float64)
    if series.dtype in (pl.String, pl.Float64, pl.Date) or series.dtype.is_integer():
        return series
    return series_of(series.to_list())


def _from_array(values: Any) -> pl.Series | list[Any]:
    nullable = hasattr(getattr(values, "dtype", None), "na_value")
    if nullable:  # pandas keeps a missing value apart from NaN only in these types
        return [None if gone else value for value, gone in zip(values, values.isna(), strict=True)]
    if not hasattr(values, "dtype"):
        return list(values)
    array = np.asarray(values)
    if array.ndim != 1:
        raise InputError("a column has more than one dimension; give one value a row")
    if array.dtype.kind == "M":
        return pl.Series(array.astype("datetime64[D]"))
    if array.dtype.kind in "US":
        return _from_strings(array.astype(str, copy=False))
    if array.dtype.kind in "iu" or array.dtype in (np.float32, np.float64):
        return pl.Series(array)
    return list(array)


def _from_strings(array: Any) -> pl.Series:
    """Converting each string is slow, and most columns of text hold a few distinct values."""
    common = np.unique(array[:: len(array) // 256 + 1])
    if 0 < len(common) <= 16:
        codes = np.minimum(np.searchsorted(common, array), len(common) - 1)
        if (common[codes] == array).all():
            return series_of(common.tolist()).gather(codes)
    return series_of(array.tolist())


def _is_single(values: Any) -> bool:
    return isinstance(values, str) or not hasattr(values, "__len__")


def column_of(values: Any, size: int) -> pl.Series:
    """A single value in place of a column stands for every row."""
    return series_of([values]).new_from_index(0, size) if _is_single(values) else series_of(values)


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


def from_value(value: Any, unnamed: Sequence[str] = ()) -> Sheet:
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
        return from_columns(
            (name, list(cells.values()) if isinstance(cells, Mapping) else cells)
            for name, cells in value.items()
        )
    if isinstance(value, np.ndarray) and value.dtype.names:
        return from_columns((name, value[name]) for name in value.dtype.names)
    if isinstance(value, Iterable) and not isinstance(value, str | bytes):
        return from_rows(list(value), unnamed)
    raise InputError("give a path, a list of rows, a mapping of columns or a data frame")
