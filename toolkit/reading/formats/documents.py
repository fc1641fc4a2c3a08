"""JSON and JSON Lines."""

import json
from collections import Counter
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from aswproof.market.errors import InputError, check_format, quoted

_LONGEST_REASON = 100


def parse_json(text: str) -> Any:
    """One document, or a list of the documents on its lines. Decimals stay exact."""
    decoder = json.JSONDecoder(parse_float=Decimal, object_pairs_hook=_distinct_keys)
    documents, position = [], 0
    try:
        while position < len(text):
            if text[position].isspace():
                position += 1
            else:
                document, position = decoder.raw_decode(text, position)
                documents.append(document)
    except InputError:
        raise
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise InputError(
            f"is not valid JSON ({str(error)[:_LONGEST_REASON]}); mend it there"
        ) from None
    return documents[0] if len(documents) == 1 else documents


def _distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        key = _first_repeated(key for key, _ in pairs)
        raise InputError(f"an object has the key {quoted(key)} twice; keep one")
    return mapping


def _first_repeated(names: Iterable[str]) -> str | None:
    return next((name for name, count in Counter(names).items() if count > 1), None)


def rows_in(document: Any) -> Any:
    """Rows may be wrapped in an object, and one row may stand alone."""
    if not isinstance(document, dict):
        return document
    check_format(document.get("format", 1), 1)
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    if "columns" in lists and "data" in lists:
        return _under_names(list(map(str, lists["columns"])), lists["data"])
    if "rows" in lists:
        return lists["rows"]
    wrapped = [rows for rows in lists.values() if rows and isinstance(rows[0], dict)]
    if len(wrapped) == 1:
        return wrapped[0]
    if set(lists) == {"curve"}:
        return [document] if "maturity" in document else lists["curve"]
    return document


def _under_names(names: list[str], rows: list[Any]) -> list[Any]:
    """A row that is no list of cells stays as it is, to be read or refused as any other row."""
    if (name := _first_repeated(names)) is not None:
        raise InputError(f"lists the column {quoted(name)} twice; keep one")
    for number, row in enumerate(rows, 1):
        if isinstance(row, list) and len(row) > len(names):
            raise InputError(f"row {number} has more cells than there are columns; name each one")
    return [dict(zip(names, row, strict=False)) if isinstance(row, list) else row for row in rows]
