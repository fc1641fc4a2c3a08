"""Settlement where a file gives another date: the day of the price, or an auction's issue."""

import numpy as np
import polars as pl

from aswproof.market.book import Coded, Dates
from aswproof.market.calendars import Calendar
from aswproof.market.dates import NO_DATE, day_number, from_day_number
from aswproof.market.errors import quoted
from aswproof.market.words import squash

from ..cells.blanks import blanks
from ..cells.texts import overlaid
from ..tables import Table


def settle_issue_dates(table: Table, may_settle: bool = False) -> dict[str, str]:
    """Where a file has a date of issue and a dated date, interest starts on the dated date.

    In a record of auctions with no other date of settlement, the issue is when buyers pay.
    Returns what was assumed.
    """
    if "issue_date" not in table.headers:
        return {}
    rivals = [name for name, ours in table.rivals.items() if ours == "issue_date"]
    candidates = [name for name in ("issue_date", *rivals) if name in table.headers]
    issues = [name for name in candidates if "issue" in squash(table.headers[name])]
    dated = [name for name in candidates if name not in issues]
    auction = any("auction" in squash(header) for header in table.headers.values())
    settles = may_settle and auction and not {"settlement", "price_date"} & table.columns.keys()
    if not issues or not (dated or settles):
        return {}
    issue_header, issue_cells = _take(table, issues[0])
    if settles:
        _put(table, "settlement", issue_header, issue_cells)
    if not dated and "issue_date" in table.read_as.values():  # the two were the same
        table.columns["issue_date"] = issue_cells
    if dated:
        dated_header, cells = _take(table, dated[0])
        if not settles:
            cells = overlaid(cells, blanks(cells), issue_cells)
            table.read_as[issue_header] = "issue_date"
        _put(table, "issue_date", dated_header, cells)
    if settles:
        return {"settlement": f"{quoted(issue_header)}, as this is a record of auctions"}
    return {"issue_date": f"{quoted(dated_header)}, and {quoted(issue_header)} where it is empty"}


def _take(table: Table, name: str) -> tuple[str, pl.Series]:
    table.rivals.pop(name, None)
    return table.headers.pop(name), table.columns.pop(name)


def _put(table: Table, name: str, header: str, cells: pl.Series) -> None:
    table.columns[name], table.headers[name], table.read_as[header] = cells, header, name


def lagged(price_dates: Dates, lags: Coded[int | None], calendars: Coded[Calendar]) -> Dates:
    """Empty where the date or the lag is."""
    days = np.full(len(price_dates.days), NO_DATE)
    for calendar, on_calendar in calendars.present():
        for lag, with_lag in lags.present():
            rows = on_calendar & with_lag & price_dates.filled
            if lag is not None and rows.any():
                distinct, positions = np.unique(price_dates.days[rows], return_inverse=True)
                later = [day_number(calendar.advance(from_day_number(d), lag)) for d in distinct]
                days[rows] = np.array(later)[positions]
    return Dates(days)
