"""Histories with a row for each day and a column for each tenor."""

from collections.abc import Mapping
from datetime import date

import numpy as np
import polars as pl

from aswproof.inputs.options import Options
from aswproof.market.book import Mask
from aswproof.market.dates import Tenor, from_day_number
from aswproof.market.errors import quoted
from aswproof.market.words import squash
from aswproof.reading.cells.columns import Cells, warn_of_decimals
from aswproof.reading.cells.dates import readings
from aswproof.reading.scales import scale_rates
from aswproof.reading.tables import Table

from . import words as curve_words
from .account import first_few
from .columns import (
    Choice,
    Point,
    blanked,
    free_columns,
    holds_dates,
    missing,
    named_column,
    rename,
    texts,
)
from .stacked import refuse_several_curves
from .words import KINDS

Series = dict[str, Tenor]  # the tenor of each of its columns
# What to call the series whose headers are nothing but tenors.
_PLAIN_SERIES = "tenors"
_HEADER_ROWS = 5


def series_in(headers: Mapping[str, str]) -> dict[str, Series]:
    """The sets of columns that differ only in their tenor, by the rest of their header.

    Tenors of a year at most may name indices instead, as in "Euribor 3M" and "Euribor 6M".
    """
    found: dict[str, Series] = {}
    for name, header in headers.items():
        if match := curve_words.tenor_in_header(header):
            title, tenor = match
            found.setdefault(title or _PLAIN_SERIES, {})[name] = tenor
    return {
        title: series
        for title, series in found.items()
        if len(series) > 1
        and any(tenor.months > 12 or tenor.days > 366 for tenor in series.values())
    }


def history_series(table: Table, options: Options, choice: Choice) -> tuple[str, Series] | None:
    """The series to read, if the table is such a history."""
    _take_headers_from_years_row(table)
    if choice.column is not None and named_column(table, choice.column):
        return None
    has_terms = "tenor" in table.columns and not holds_dates(table, "tenor")
    if has_terms or any(kind in table.columns for kind in KINDS):
        return None
    headers = {name: table.headers[name] for name in free_columns(table, options)}
    found = series_in(headers)
    if not found:
        return None
    if choice.column is not None:
        chosen = [title for title in found if squash(title) == squash(choice.column)]
    else:
        chosen = list(found)
    if len(chosen) != 1:
        raise table.error(
            f"has a column for each tenor of {first_few(list(map(quoted, found)))}; choose one, as"
            f" in {choice.remedy('column', next(iter(found)))}"
        )
    in_a_series = {name for series in found.values() for name in series}
    for name, header in headers.items():
        if name not in in_a_series:
            _refuse_doubtful_tenor(table, header, chosen[0])
    return chosen[0], found[chosen[0]]


def _refuse_doubtful_tenor(table: Table, header: str, title: str) -> None:
    """The curve would otherwise lose that pillar unseen."""
    series = curve_words.series_of_doubtful_tenor(header)
    if series is not None and (series or _PLAIN_SERIES) == title:
        raise table.error(
            f"the header {quoted(header)} could be more than one tenor; write its number with no"
            " space or thousands separator, like 15Y, 1.5Y or 1000D"
        )


def _take_headers_from_years_row(table: Table) -> None:
    """The Bank of England puts its tenors under the header, in a row that starts "years:"."""
    first, *others = table.columns
    labels = [str(cell).lower() for cell in texts(table, first).head(_HEADER_ROWS)]
    if "years:" in labels:
        for name in others:
            table.headers[name] = texts(table, name)[labels.index("years:")] or ""


class TenorColumns:
    """A hole leaves that tenor out of that day's curve. A day with only holes has no curve."""

    def __init__(
        self, table: Table, options: Options, choice: Choice, title: str, series: Series
    ) -> None:
        self.table, self._series = table, series
        self.unused, self.set_aside = list[str](), tuple[str, ...]()
        headers = [table.headers[name] for name in series]
        self.assumed = self._check_headers(headers, title)
        kind = choice.kind or curve_words.kind_in_header(title)
        if kind is None:
            subject = f"the columns {quoted(headers[0])} to {quoted(headers[-1])} hold"
            raise choice.ask_for_kind(table, subject)
        self.kind = kind
        self._name_date_column()
        refuse_several_curves(table, list(series), options, choice)
        self.read_as = {table.headers["curve_date"]: "curve_date"} | dict.fromkeys(headers, kind)
        kept = self._blank_what_is_not_data()
        scale_rates(table, list(series), choice.role, kind, options)
        cells = Cells(table, options, ["curve_date"], dict.fromkeys(series, KINDS[kind]))
        days = cells.dates("curve_date")
        cells.require("curve_date", days.filled | ~kept)
        self._values = {name: cells.numbers(name) for name in series}
        table.raise_problems()
        if kind != "discount_factor":
            name = max(series, key=self._largest_in)
            warn_of_decimals(table, name, self._values[name].values, choice.role)
        self._rows: dict[date | None, list[int]] = {}
        for row in np.flatnonzero(kept).tolist():
            self._rows.setdefault(from_day_number(days.days[row]), []).append(row)
        if not self._rows:
            raise table.error("has no day with a value; add one")

    def _largest_in(self, name: str) -> float:
        return float(np.fmax.reduce(abs(self._values[name].values), initial=0))

    def _check_headers(self, headers: list[str], title: str) -> list[str]:
        if curve_words.is_in_basis_points(title):
            raise self.table.error("is in basis points; give the rates in percent")
        if curve_words.look_like_months(headers):
            raise self.table.error(
                "a header that is a bare number is in years, and these look like months; write"
                " them like 24M or 24Y"
            )
        is_bare = any(header.replace(".", "").isdigit() for header in headers)
        return ["A header that is a bare number is a tenor in years."] if is_bare else []

    def _name_date_column(self) -> None:
        table = self.table
        if "curve_date" in table.columns:
            return
        others = [name for name in table.columns if name not in self._series]
        dated = [name for name in others if name == "date"]
        dated += [name for name in others if holds_dates(table, name)]
        if not dated:
            raise missing(table, "curve_date")
        rename(table, dated[0], "curve_date")

    def _blank_what_is_not_data(self) -> Mask:
        """Returns the other rows. Units and series codes may stand above the first date."""
        table = self.table
        dates = texts(table, "curve_date")
        first = next((row for row, cell in enumerate(dates) if cell and readings(cell)), 0)
        kept = np.zeros(table.size, bool)
        for name in self._series:
            kept |= texts(table, name).is_not_null().to_numpy()
        if kept[:first].any():
            number = table.number(first)
            self.set_aside = (f"It skips the rows before row {number}, which have no date.",)
        kept[:first] = False
        for name in ("curve_date", *self._series):
            unread = pl.Series(~kept) | texts(table, name).is_null()
            table.columns[name] = blanked(table.columns[name], unread)
        return kept

    @property
    def dates(self) -> list[date]:
        return sorted(day for day in self._rows if day)

    def points(self, day: date | None) -> list[Point]:
        return [
            Point(row, name, name, value, tenor)
            for row in self._rows[day]
            for name, tenor in self._series.items()
            if (value := self._values[name].item(row)) is not None
        ]
