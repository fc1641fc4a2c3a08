"""Values that JSON or Python rows hold inside an object, as in {"results": {"asw": 87.5}}."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import Any

import polars as pl

from aswproof.market.errors import InputError

from ..cells.short import may_hold
from .documents import parse_json
from .sheets import Sheet, check_size
from .values import series_of

_DEEPEST = 4


def with_inner_values(sheet: Sheet, wanted: Callable[[str], object]) -> Sheet:
    """With a further column, headed like results.asw, for each such header that is `wanted`."""
    added: dict[str, pl.Series] = {}
    for header, column in zip(sheet.headers, sheet.columns, strict=True):
        if not (sheet.typed and may_hold(column, "{") and column.str.starts_with("{").any()):
            continue
        rows = [dict(_leaves(header, _parsed(text), _DEEPEST)) for text in column]
        paths = dict.fromkeys(chain.from_iterable(rows))
        for path in paths:
            if path in sheet.headers or not wanted(path):
                continue
            check_size(0, len(sheet.headers) + len(added) + 1)
            added[path] = series_of([row.get(path) for row in rows])
    if not added:
        return sheet
    return replace(
        sheet, headers=[*sheet.headers, *added], columns=[*sheet.columns, *added.values()]
    )


def _parsed(text: str | None) -> Any:
    try:
        return parse_json(text) if text and text.startswith("{") else None
    except InputError:
        return None


def _leaves(path: str, value: Any, depth: int) -> Iterator[tuple[str, Any]]:
    if not isinstance(value, dict):
        yield path, value
    elif depth:
        for key, inner in value.items():
            yield from _leaves(f"{path}.{key}", inner, depth - 1)
