"""The user's own columns that a report shows: notionals, and labels such as a desk.

They are kept as they were read, and parsed only if a report asks for them.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction

import numpy as np
import polars as pl

from aswproof.market.book import Floats, Ints
from aswproof.market.errors import quoted
from aswproof.market.measures import PRICE_QUOTES, Unit
from aswproof.market.words import squash
from aswproof.reading.cells.numbers import decimal_mark, parse_number
from aswproof.reading.tables import Table
from aswproof.validation.stakes import Positions

from .jobs import Job

_NOTIONAL = re.compile(
    r"(position|trade|current|bond)?(notional|nominal|face|paramount|paramt)(amount|amt|value)?"
    r"(in)?(usd|eur|gbp|jpy|chf|cad|aud|sek|zar|ccy|local)?(k|m|mm|mn|mio|millions?|000s?)?"
)
_CURRENCY = re.compile(r"(bond|trade|notional)?(currency|ccy|crncy|curr)(code)?")
# A "face value" that is one of these throughout is the bond's denomination, and not a holding.
_DENOMINATIONS = (1, 100, 1000)
_MARKS = {"point": ".", "comma": ","}
_OTHER_MARK = {".": ",", ",": "."}
_THOUSANDS = re.compile(r"[0-9]([.,])[0-9]{3}\1[0-9]{3}")
_ROWS_FOR_A_MARK, _HEADERS_OFFERED = 50, 12
_MOST_LABELS, _MOST_VALUES = 3, 200


@dataclass(frozen=True)
class OwnColumns:
    """`cells` are by header, for every row that was read. `rows` are those that were priced."""

    cells: Mapping[str, pl.Series] = field(default_factory=dict)
    rows: Ints | None = None
    notional: str | None = None  # the header that the user named; "" if there is to be none
    mark: str | None = None  # the decimal mark, where the user or the prices settle it

    @staticmethod
    def of(job: Job, notional: str | None) -> "OwnColumns":
        table = job.reader.table
        names = {table.headers[name]: name for name in table.unread}
        if notional:
            notional = _header_among(list(names), notional, table)
        cells = {
            header: table.columns[name]
            for header, name in names.items()
            if name not in table.ignored or header == notional
        }
        if "market" in table.columns:
            cells["market"] = table.columns["market"]
        mark = _MARKS.get(job.reader.options.decimal or "") or _mark_of_terms(table)
        return OwnColumns(cells, job.rows, notional, mark)

    def _column(self, header: str) -> pl.Series:
        column = self.cells[header]
        return column if self.rows is None else column.gather(self.rows)

    def _texts(self, header: str) -> pl.Series:
        return self._column(header).cast(pl.String, strict=False).str.strip_chars()

    def positions(self) -> Positions | None:
        if self.notional == "":
            return None
        for header in [self.notional] if self.notional else _named_like(_NOTIONAL, self.cells):
            notionals = _amounts(self._column(header), self.mark)
            if self.notional or not _is_denomination(header, notionals):
                return Positions(header, notionals, *self._currencies())
        return None

    def _currencies(self) -> tuple[str | None, pl.Series | None]:
        """With no column of currencies, two markets may still have two."""
        if headers := _named_like(_CURRENCY, self.cells):
            return headers[0], self._texts(headers[0]).str.to_uppercase().fill_null("")
        if "market" in self.cells:
            markets = self._texts("market")
            if markets.n_unique() > 1:
                return "market", markets.fill_null("")
        return None, None

    def labels(self) -> dict[str, pl.Series]:
        """The first few columns of words that sort the rows into groups."""
        found: dict[str, pl.Series] = {}
        for header, column in self.cells.items():
            if column.dtype == pl.String and len(found) < _MOST_LABELS:
                values = self._texts(header).drop_nulls().unique()
                in_words = values.str.contains(r"^[\p{L}]").any()
                if in_words and 1 < len(values) <= min(_MOST_VALUES, len(column) - 1):
                    found[header] = self._texts(header)
        return found


def _header_among(headers: list[str], named: str, table: Table) -> str:
    if named in headers:
        return named
    for header in headers:
        if squash(header) == squash(named):
            return header
    choices = ", ".join(map(quoted, headers[:_HEADERS_OFFERED])) or "none"
    raise table.error(
        f"--notional names {quoted(named)}, which is not among the file's own columns ({choices});"
        " give its header"
    )


def _mark_of_terms(table: Table) -> str | None:
    """The decimal mark of the first coupons and prices."""
    names = [name for name in ("coupon", *PRICE_QUOTES) if name in table.columns]
    cells = (cell for name in names for cell in table.columns[name].head(_ROWS_FOR_A_MARK))
    marks = {decimal_mark(cell) for cell in cells if isinstance(cell, str)} - {None}
    return marks.pop() if len(marks) == 1 else None


def _is_denomination(header: str, amounts: Floats) -> bool:
    given = amounts[np.isfinite(amounts)]
    is_round = len(given) > 0 and bool(np.isin(given, _DENOMINATIONS).all())
    return is_round and "notional" not in squash(header)


def _named_like(pattern: re.Pattern[str], cells: Mapping[str, pl.Series]) -> list[str]:
    return [header for header in cells if pattern.fullmatch(squash(header))]


def _amounts(column: pl.Series, mark: str | None) -> Floats:
    """NaN where a cell is empty or is no number. The column's own separators outrank `mark`."""
    if column.dtype != pl.String:
        return column.cast(pl.Float64, strict=False).to_numpy()
    texts = column.fill_null("").str.replace_all("[$€£¥]", "")
    distinct = texts.unique()
    shapes = distinct.str.replace_all("[1-9]", "1").unique()
    marks = set(map(_mark_shown_by, shapes)) - {None}
    if len(marks) == 1:
        mark = marks.pop()
    values = [_amount(text, mark) for text in distinct]
    return texts.replace_strict(distinct, values, return_dtype=pl.Float64).to_numpy()


def _mark_shown_by(text: str) -> str | None:
    grouped = _THOUSANDS.search(text)
    return _OTHER_MARK[grouped[1]] if grouped else decimal_mark(text)


def _amount(text: str, mark: str | None) -> float:
    """It is read as a spread is, the one other kind of number that can run to thousands."""
    if "%" in text:
        return np.nan
    try:
        return float(Fraction(parse_number(text, Unit.BP, mark)))
    except (ValueError, OverflowError):
        return np.nan
