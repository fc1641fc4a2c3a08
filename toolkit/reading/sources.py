"""Open any source of rows as a table whose columns have our names."""

import io
import json
import os
import sys
from collections.abc import Callable, Sequence
from dataclasses import replace
from decimal import Decimal
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from aswproof.market import limits
from aswproof.market.book import Mask
from aswproof.market.errors import InputError, check_format, quoted, warn

from ..options import Options
from .headers import Vocabulary
from .tables import Sheet, Table, check_size
from .text import as_utf8, read_delimited
from .values import from_value
from .workbooks import read_workbook


def is_path(source: Any) -> bool:
    return isinstance(source, str | os.PathLike)


def load(
    source: Any, label: str, vocabulary: Vocabulary, options: Options, unnamed: Sequence[str] = ()
) -> Table:
    """`label` names a source that is not a file. `unnamed` gives the columns of bare rows."""
    name = str(source) if is_path(source) else label
    vocabulary = vocabulary.renaming(options.column)
    try:
        if is_path(source):
            sheet = _read(read_bytes(source), name, vocabulary.recognises, options, unnamed)
        else:
            sheet = from_value(source, unnamed)
        table = _named(sheet, name, vocabulary)
    except InputError as error:
        raise InputError(replace(p, source=p.source or name) for p in error.problems) from None
    if not table.size:
        raise table.error("has no rows; put one under the header")
    return table


def read_bytes(path: Any) -> bytes:
    """A path of - is standard input."""
    try:
        if str(path) == "-":
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        elif Path(path).stat().st_size <= limits.FILE_BYTES:
            with open(path, "rb") as file:
                data = file.read(-1 if Path(path).is_file() else limits.FILE_BYTES + 1)
        else:
            data = None
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        raise InputError(f"cannot be read ({reason}); check the path") from None
    if data is None or len(data) > limits.FILE_BYTES:
        raise InputError(f"is larger than {limits.FILE_BYTES >> 30} GiB; split the file")
    return data


def _read(
    data: bytes,
    name: str,
    recognises: Callable[[str], bool],
    options: Options,
    unnamed: Sequence[str],
) -> Sheet:
    """A file is known by its content, whatever its name."""
    if data.startswith(b"PK\3\4"):
        return read_workbook(data, recognises, options.sheet)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError("is an old or encrypted workbook; save it as xlsx or CSV")
    if data.startswith(b"PAR1"):
        return _read_parquet(data)
    data = as_utf8(data, options.encoding, name)
    opening = data[:4096].lstrip()
    if not opening and not data.strip():
        raise InputError("is empty; give a header and at least one row")
    if opening[:1] == b"{" or (opening[:1] == b"[" and opening[1:].lstrip()[:1] in b'{["]'):
        return from_value(_rows_in(parse_json(data.decode())), unnamed)
    return read_delimited(data, recognises)


def _read_parquet(data: bytes) -> Sheet:
    try:
        frame = pl.scan_parquet(io.BytesIO(data))
        check_size(frame.select(pl.len()).collect().item(), len(frame.collect_schema()))
        return from_value(frame)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise InputError("is not a readable Parquet file; write it again") from None


def read_json(path: Any) -> Any:
    return parse_json(as_utf8(read_bytes(path), None, str(path)).decode())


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
        raise InputError(f"is not valid JSON ({str(error)[:100]}); mend it there") from None
    return documents[0] if len(documents) == 1 else documents


def _distinct_keys(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    mapping = dict(pairs)
    if len(mapping) < len(pairs):
        key = next(
            key
            for key, value in pairs
            if mapping[key] is not value or pairs.count((key, value)) > 1
        )
        raise InputError(f"an object has the key {quoted(key)} twice; keep one")
    return mapping


def _rows_in(document: Any) -> Any:
    """Rows may be wrapped in an object, and one row may stand alone."""
    if not isinstance(document, dict):
        return document
    check_format(document.get("format", 1), 1)
    lists = {key: value for key, value in document.items() if isinstance(value, list)}
    if "columns" in lists and "data" in lists:
        return [
            dict(zip(map(str, lists["columns"]), row, strict=False))
            for row in lists["data"]
            if isinstance(row, list)
        ]
    wrapped = [rows for rows in lists.values() if rows and isinstance(rows[0], dict)]
    if "rows" in lists or len(wrapped) == 1:
        return lists["rows"] if "rows" in lists else wrapped[0]
    if set(lists) == {"curve"}:
        return [document] if "maturity" in document else lists["curve"]
    return document


def _named(sheet: Sheet, source: str, vocabulary: Vocabulary) -> Table:
    names = vocabulary.names(sheet.headers, source)
    columns = {
        name: column
        for name, header, column in zip(names, sheet.headers, sheet.columns, strict=True)
        if header.strip() or not _blank(column).all()
    }
    size = len(sheet.columns[0]) if sheet.columns else 0
    table = Table(
        source,
        size,
        columns,
        dict(zip(names, map(str.strip, sheet.headers), strict=True)),
        sheet.lines,
    )
    kept = ~_not_data(table, sheet)
    if not kept.all():
        table.columns = {name: column.filter(kept) for name, column in columns.items()}
        table.size, table.lines = (
            int(kept.sum()),
            None if sheet.lines is None else sheet.lines[kept],
        )
    if sheet.overflow is not None:
        message = "has more cells than the header; quote any cell that holds the separator"
        table.reject(sheet.overflow[kept], "", message)
    return table


def _blank(column: pl.Series) -> Mask:
    if column.dtype == pl.String:
        return (column.str.strip_chars() == "").fill_null(True).to_numpy()
    return (column.fill_nan(None) if column.dtype.is_float() else column).is_null().to_numpy()


def _not_data(table: Table, sheet: Sheet) -> Mask:
    """Empty rows, comments, and notes that stand alone under the table."""
    columns = list(table.columns.values())
    alone = np.ones(table.size, bool) if sheet.overflow is None else ~sheet.overflow
    for column in columns[1:]:
        if alone.any():
            alone &= _blank(column)
    if not columns or not alone.any():
        return alone
    skipped = alone & _blank(columns[0])
    if columns[0].dtype == pl.String and sheet.lines is not None and len(columns) > 1:
        below = np.logical_and.accumulate(alone[::-1])[::-1]
        for row in np.flatnonzero(alone & ~skipped).tolist():
            text = columns[0][row].strip()
            if text.startswith("# ") or (below[row] and " " in text and not text[0].isdigit()):
                warn(f"{table.source}, line {sheet.lines[row]}: {quoted(text)} is taken for a note")
                skipped[row] = True
    return skipped
