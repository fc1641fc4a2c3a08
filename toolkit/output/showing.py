"""Columns of values as a short table, for a Python prompt or a notebook."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from numbers import Number
from typing import Any

import numpy as np

from aswproof.market.measures import MEASURES, Unit
from aswproof.validation.terminal import aligned, shortened

from . import fragments
from .writing import cell_text

DECIMALS = {name: 4 if measure.unit is Unit.BP else 6 for name, measure in MEASURES.items()}
CURVE_DECIMALS = {"discount_factor": 10, "zero_rate": 6, "forward_rate": 6, "gap_bp": 4}
_MOST_ROWS, _ROWS_AT_EACH_END = 30, 5


@dataclass(frozen=True)
class _Excerpt:
    headers: list[str]
    rows: list[Sequence[str]]
    numeric: list[bool]
    notes: list[str]


def digits_text(value: object) -> str | None:
    """A zero keeps its exponent, which says how far it is known to be zero."""
    if value is None:
        return None
    keeps_exponent = not value or "E+" in str(value)
    return str(value) if keeps_exponent else format(value, "f")


def as_text(columns: Mapping[str, Any]) -> str:
    excerpt = _excerpt(columns)
    table = [aligned(excerpt.headers, excerpt.rows, excerpt.numeric)] if excerpt.headers else []
    return "\n".join([*table, *excerpt.notes]) or "{}"


def as_html(columns: Mapping[str, Any]) -> str:
    excerpt = _excerpt(columns)
    table = fragments.grid(excerpt.headers, excerpt.rows, excerpt.numeric)
    return in_notebook(table + "".join(map(fragments.paragraph, excerpt.notes)))


def in_notebook(html: str) -> str:
    """The classes stop a notebook from typesetting users' text between dollar signs."""
    return f'<div class="tex2jax_ignore mathjax_ignore" style="overflow-x: auto">{html}</div>'


def _excerpt(entries: Mapping[str, Any]) -> _Excerpt:
    """An entry that is not a column, such as an exit code, becomes a note under the table."""
    arrays = {
        name: value
        for name, value in entries.items()
        if isinstance(value, np.ndarray) and value.ndim == 1
    }
    size = len(next(iter(arrays.values()), ()))
    columns = {name: array for name, array in arrays.items() if len(array) == size}
    notes = [shortened(f"{name}: {entries[name]}") for name in entries if name not in columns]
    if size > _MOST_ROWS:
        columns = {
            name: np.concatenate([array[:_ROWS_AT_EACH_END], array[-_ROWS_AT_EACH_END:]])
            for name, array in columns.items()
        }
    cells = [[_text(value, name) for value in array] for name, array in columns.items()]
    rows: list[Sequence[str]] = list(zip(*cells, strict=True))
    if size > _MOST_ROWS:
        rows.insert(_ROWS_AT_EACH_END, ["..."] * len(columns))
        notes.insert(0, f"{size:,} rows; the first and last {_ROWS_AT_EACH_END} are shown.")
    numeric = [_is_numeric(array) for array in columns.values()]
    return _Excerpt([str(name) for name in columns], rows, numeric, notes)


def _is_numeric(array: Any) -> bool:
    return all(value is None or isinstance(value, Number) for value in array)


def _text(value: Any, name: str) -> str:
    if isinstance(value, Decimal):
        return digits_text(value) or ""
    if isinstance(value, str):
        return shortened(value)
    missing = isinstance(value, float) and math.isnan(value)
    missing |= isinstance(value, np.datetime64) and bool(np.isnat(value))
    return "" if missing else cell_text(value, DECIMALS.get(name, CURVE_DECIMALS.get(name)))
