"""Workbooks in the format of Excel 97 to 2003."""

import io
from collections.abc import Iterator
from functools import partial
from typing import Any

from aswproof.market.errors import InputError

from .tabs import ENCRYPTED, Merge, Tab, percent, shown_as_percent, whole_if_possible


def xls_tabs(data: bytes) -> list[Tab]:
    import xlrd.biffh

    try:
        book = xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.biffh.XLRDError as error:
        if "encrypted" in str(error):
            raise InputError(ENCRYPTED) from None
        raise
    return [
        Tab(
            sheet.name,
            sheet.visibility == 0,
            partial(_rows, book, sheet),
            partial(_merges, sheet),
            book.datemode == 1,
        )
        for sheet in book.sheets()
    ]


def _merges(sheet: Any) -> Iterator[Merge]:
    for top, below, left, beyond in sheet.merged_cells:
        yield Merge(range(top, below), range(left, beyond))


def _rows(book: Any, sheet: Any) -> Iterator[list[Any]]:
    for cells in sheet.get_rows():
        yield [_value(book, cell) for cell in cells]


def _value(book: Any, cell: Any) -> Any:
    import xlrd

    if cell.ctype == xlrd.XL_CELL_ERROR:
        return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    if cell.ctype == xlrd.XL_CELL_BOOLEAN:
        return bool(cell.value)
    if cell.ctype == xlrd.XL_CELL_DATE:
        try:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
        except (OverflowError, ValueError):
            return "#VALUE!"
        return moment.time() if 0 <= cell.value < 1 else moment
    if cell.ctype == xlrd.XL_CELL_NUMBER:
        style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
        if style and shown_as_percent(style.format_str or ""):
            return percent(cell.value)
        return whole_if_possible(cell.value)
    return cell.value or None
