"""OpenDocument spreadsheets.

The libraries that read these either drop percent formats, so that 4.5% arrives as 0.045, or are no
longer kept up.
"""

import io
import zipfile
from collections.abc import Iterator
from functools import partial
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from aswproof.market.errors import InputError

from .sheets import check_size
from .tabs import (
    ENCRYPTED,
    Merge,
    Tab,
    check_unpacked_size,
    never_calculated,
    percent,
    whole_if_possible,
)

_OFFICE, _STYLE, _TABLE, _TEXT = (
    f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}"
    for name in ("office", "style", "table", "text")
)
_ERROR_MARK = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"
_WIDEST_SHEET = 16_384


def ods_tabs(data: bytes) -> list[Tab]:
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_unpacked_size(archive)
    if "content.xml" not in archive.namelist() or _is_encrypted(archive):
        raise InputError(ENCRYPTED)
    root = ElementTree.fromstring(archive.read("content.xml"))
    hidden = {
        style.get(f"{_STYLE}name")
        for style in root.iter(f"{_STYLE}style")
        if any(part.get(f"{_TABLE}display") == "false" for part in style)
    }
    epochs = [epoch.get(f"{_TABLE}date-value", "") for epoch in root.iter(f"{_TABLE}null-date")]
    return [
        Tab(
            table.get(f"{_TABLE}name", ""),
            table.get(f"{_TABLE}style-name") not in hidden,
            partial(_rows, table),
            partial(_merges, table),
            any(epoch.startswith("1904") for epoch in epochs),
        )
        for table in root.iterfind(f"{_OFFICE}body/{_OFFICE}spreadsheet/{_TABLE}table")
    ]


def _is_encrypted(archive: zipfile.ZipFile) -> bool:
    manifest = "META-INF/manifest.xml"
    return manifest in archive.namelist() and b"encryption-data" in archive.read(manifest)


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", "1"))


def _placed(elements: Iterator[Element], what: str) -> Iterator[tuple[range, Element]]:
    """Equal rows or cells in a run are stored once, with a count."""
    start = 0
    for element in elements:
        places = range(start, start + _count(element, f"{what}-repeated"))
        yield places, element
        start = places.stop


def _placed_rows(table: Element) -> Iterator[tuple[range, Element]]:
    return _placed(table.iter(f"{_TABLE}table-row"), "rows")


def _merges(table: Element) -> Iterator[Merge]:
    for rows, row in _placed_rows(table):
        for columns, cell in _placed(iter(row), "columns"):
            height, width = _count(cell, "rows-spanned"), _count(cell, "columns-spanned")
            if height > 1 or width > 1:
                top, left = rows.start, columns.start
                yield Merge(range(top, top + height), range(left, left + width))


def _rows(table: Element) -> Iterator[list[Any]]:
    """The empty rows and cells that pad a sheet out to its full size are never spelt out."""
    given = 0
    for rows, row in _placed_rows(table):
        values: list[Any] = []
        for columns, cell in _placed(iter(row), "columns"):
            if (value := _value(cell)) is not None:
                if columns.stop > _WIDEST_SHEET:
                    check_size(0, columns.stop)
                values += [None] * (columns.start - len(values))
                values += [value] * len(columns)
        if values:
            check_size(rows.stop, 0)
            yield from ([] for _ in range(given, rows.start))
            yield from (values.copy() for _ in rows)
            given = rows.stop


def _value(cell: Element) -> Any:
    kind = cell.get(f"{_OFFICE}value-type")
    shown = "\n".join(map(_text, cell.iterfind(f"{_TEXT}p")))
    if cell.get(_ERROR_MARK) == "error":
        return shown or "#VALUE!"
    if kind == "percentage":
        return percent(float(cell.attrib[f"{_OFFICE}value"]))
    if kind in ("float", "currency"):
        return whole_if_possible(float(cell.attrib[f"{_OFFICE}value"]))
    if kind == "date":
        return cell.attrib[f"{_OFFICE}date-value"].partition("T")[0]
    if kind == "boolean":
        return cell.attrib[f"{_OFFICE}boolean-value"]
    formula = cell.get(f"{_TABLE}formula")
    if formula and kind is None and cell.find(f"{_TEXT}p") is None:
        return never_calculated(formula.removeprefix("of:"))
    return cell.get(f"{_OFFICE}string-value") or shown or None


def _text(element: Element) -> str:
    if element.tag in (f"{_TEXT}s", f"{_TEXT}tab", f"{_TEXT}line-break"):
        return " "
    return (element.text or "") + "".join(_text(part) + (part.tail or "") for part in element)
