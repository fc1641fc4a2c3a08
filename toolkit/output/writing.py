"""Tables as text, CSV and JSON, and files that are written whole or not at all."""

import errno
import json
import os
import secrets
import select
import shutil
import sys
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import polars as pl

from aswproof.market.errors import InputError, Problem
from aswproof.validation.terminal import aligned

FORMAT = 1
# A spreadsheet would run a cell that starts like this, unless it is a plain number.
_FORMULA = r"^[\s]*[=+\-@]|^[\t\r]"
_NUMBER = r"^[+-]?[0-9.,]+([eE][+-]?[0-9]+)?\s?(%|bps?)?$|^-$"
_OPEN_STREAMS = ("/dev/stdout", "/dev/stderr", "/dev/fd/")
_LARGEST_FIXED = 1e12
_LONGEST_DRAFT_STEM = 100


def as_csv(frame: pl.DataFrame) -> bytes:
    def inert(text: pl.Series) -> pl.Series:
        risky = (text.str.contains(_FORMULA) & ~text.str.contains(_NUMBER)).fill_null(False)
        return ("'" + text).zip_with(risky, text).alias(text.name) if risky.any() else text

    safe = pl.DataFrame(
        [inert(column) if column.dtype == pl.String else column for column in frame]
    )
    header = pl.DataFrame(
        [inert(pl.Series([name])).alias(str(k)) for k, name in enumerate(frame.columns)]
    )
    return (header.write_csv(include_header=False) + safe.write_csv(include_header=False)).encode()


def as_json(document: Mapping[str, Any], **frames: pl.DataFrame) -> bytes:
    """Each frame becomes a list of rows under its name, one row to a line."""
    text = json.dumps(document, indent=2, ensure_ascii=False, allow_nan=False).removesuffix("\n}")
    for name, frame in frames.items():
        rows = frame.write_ndjson().rstrip("\n").replace("\n", ",\n    ")
        text += f',\n  "{name}": [' + (f"\n    {rows}\n  ]" if rows else "]")
    return (text + "\n}\n").encode(errors="replace")


def cell_text(value: Any, decimals: int | None = None) -> str:
    if isinstance(value, float):
        fixed = decimals is not None and abs(value) < _LARGEST_FIXED
        return f"{value:z.{decimals}f}" if fixed else f"{value:z.10g}"
    return "" if value is None else str(value)


def shown_rows(frame: pl.DataFrame, decimals: Mapping[str, int] | None = None) -> list[list[str]]:
    places = [(decimals or {}).get(name) for name in frame.columns]
    return [list(map(cell_text, row, places)) for row in frame.iter_rows()]


def as_table(frame: pl.DataFrame, decimals: Mapping[str, int] | None = None) -> bytes:
    flush_right = [column.dtype.is_float() for column in frame]
    return (aligned(frame.columns, shown_rows(frame, decimals), flush_right) + "\n").encode()


def render(
    frame: pl.DataFrame,
    form: str,
    decimals: Mapping[str, int] | None = None,
    beside: Mapping[str, Any] | None = None,
) -> bytes:
    """`beside` holds further keys, for JSON."""
    frame = pl.DataFrame([_as_written(column) for column in frame])
    if form == "json":
        return as_json({"format": FORMAT, **(beside or {})}, rows=frame)
    if form == "xlsx":
        from .workbooks import as_workbook

        return as_workbook(frame, decimals)
    return as_csv(frame) if form == "csv" else as_table(frame, decimals)


def _as_written(column: pl.Series) -> pl.Series:
    """NaN is an empty cell, and a zero has no sign."""
    if not column.dtype.is_float():
        return column
    column = column.fill_nan(None)
    return column.set(column == 0, 0.0)


def write(data: bytes, path: str | os.PathLike[str] | None) -> None:
    """To standard output if there is no path."""
    named = None if path is None or str(path) == "-" else str(path)
    try:
        if named is None:
            _print(data)
        elif _is_stream(named):
            with open(named, "ab") as stream:
                stream.write(data)
        else:
            _replace(Path(os.path.realpath(named)), data)
    except OSError as error:
        if named is None and isinstance(error, BrokenPipeError):
            raise  # the reader has seen enough, as `head` does
        remedy = "choose another path" if named else "the output is incomplete; give -o a file"
        raise InputError(
            Problem(f"cannot be written ({error.strerror}); {remedy}", named or "standard output")
        ) from None


def _is_stream(path: str) -> bool:
    """A pipe, a device or the file behind a redirection is added to, never replaced."""
    return path.startswith(_OPEN_STREAMS) or (os.path.exists(path) and not os.path.isfile(path))


def _print(data: bytes) -> None:
    """One write may take only a part of the data, and says so only by its count."""
    if sys.stdout is None:
        raise OSError(errno.EBADF, "it is closed")
    sys.stdout.flush()
    stream = getattr(sys.stdout.buffer, "raw", sys.stdout.buffer)
    rest = memoryview(data)
    while rest:
        taken = stream.write(rest)
        if taken is None:  # a pipe that does not block is full
            select.select([], [stream], [])
        else:
            rest = rest[taken:]
    stream.flush()


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".{target.name[:_LONGEST_DRAFT_STEM]}.{secrets.token_hex(4)}.part")
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)
