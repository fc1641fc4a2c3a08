"""Which part of a date is the day, as all the dates of a file together show."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

import polars as pl

from aswproof.market.errors import InputError, quoted

from ..tables import Table
from .dates import ORDERS, readings


class _Cell(NamedTuple):
    text: str
    column: str
    dates: dict[str, date]  # by each order that reads it


def date_order(table: Table, names: Iterable[str]) -> str:
    """An order must read every date to be taken, or one mistyped date could swap the rest."""
    cells = _distinct_dates(table, names)
    orders = [order for order in ORDERS if all(order in cell.dates for cell in cells)]
    if not orders:
        telling = next(cell for cell in cells if len(cell.dates) < len(ORDERS))
        raise _in_doubt(table, telling, "other dates disagree on which", ("dmy", "mdy"))
    ambiguous = [cell for cell in cells if len(set(cell.dates.values())) > 1]
    if "dmy" in orders and all(cell.text.count(".") == 2 for cell in ambiguous):
        return "dmy"  # only day-first countries write dates with points
    if len(orders) > 1 and "ymd" in orders and all("/" in cell.text for cell in ambiguous):
        orders.remove("ymd")  # nor does a short year come first between slashes
    for cell in ambiguous:
        if len({cell.dates[order] for order in orders}) > 1:
            raise _in_doubt(table, cell, "nothing in the file settles which", orders)
    return orders[0]


def _distinct_dates(table: Table, names: Iterable[str]) -> list[_Cell]:
    cells = {}
    for name in names:
        for text in table.columns[name].cast(pl.String).drop_nulls().unique(maintain_order=True):
            if dates := readings(text):
                cells[text] = _Cell(text, name, dates)
    return list(cells.values())


def _in_doubt(table: Table, cell: _Cell, reason: str, orders: Iterable[str]) -> InputError:
    row = table.columns[cell.column].cast(pl.String).index_of(cell.text) or 0
    flags = " or ".join(f"--date-order {order}" for order in orders)
    message = f"{quoted(cell.text)}: {reason} part is the day; give {flags}"
    return InputError(table.problem(row, cell.column, message))
