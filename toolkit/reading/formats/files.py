"""Read a file, and tell its format from its content."""

import io
import re
import sys
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

import polars as pl

from aswproof.inputs.options import Options
from aswproof.market import limits
from aswproof.market.errors import InputError

from .documents import parse_json, rows_in
from .encodings import as_utf8
from .header_rows import Recognises
from .kinds import OPENING_BYTES, binary_kind, refuse_other_text, unpacked
from .sheets import Sheet, check_size
from .text import read_delimited
from .values import from_value
from .workbooks import read_workbook

# A header may start with a bracket too, as [id] does.
_JSON = re.compile(rb'\{|\[\s*([{\["\]]|\Z)')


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


def read_sheet(
    data: bytes,
    name: str,
    recognises: Recognises,
    options: Options,
    unnamed: Sequence[str],
) -> Sheet:
    """A file is known by its content, whatever its name."""
    recognises = cache(recognises)
    data = unpacked(data)
    kind = binary_kind(data)
    if kind in ("Parquet", "Arrow"):
        return _read_frame(data, kind)
    if kind:
        return read_workbook(data, kind, recognises, options.sheet)
    data = as_utf8(data, options.encoding, name)
    opening = data[:OPENING_BYTES].lstrip()
    if not opening and not data.strip():
        raise InputError("is empty; give a header and at least one row")
    refuse_other_text(data)
    if _JSON.match(opening):
        rows = rows_in(parse_json(data.decode()))
        return replace(from_value(rows, unnamed, recognises), from_json=True)
    return read_delimited(data, recognises)


def _read_frame(data: bytes, kind: str) -> Sheet:
    try:
        frame = (pl.scan_parquet if kind == "Parquet" else pl.scan_ipc)(io.BytesIO(data))
        check_size(frame.select(pl.len()).collect().item(), len(frame.collect_schema()))
        return from_value(frame)
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException, OSError):
        raise InputError(f"is not a readable {kind} file; write it again") from None


def read_text(path: Any) -> str:
    return as_utf8(read_bytes(path), None, str(path)).decode()


def read_json(path: Any) -> Any:
    return parse_json(read_text(path))
