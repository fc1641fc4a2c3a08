"""Whole columns of dates, numbers and words. What one cell leaves open, the file may settle."""

from collections.abc import Callable, Collection, Hashable, Mapping
from datetime import date
from fractions import Fraction
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
import polars as pl

from aswproof.inputs.options import Options
from aswproof.market import limits
from aswproof.market.book import Coded, Dates, Floats, Ints, Mask, Numbers, uniform
from aswproof.market.dates import NO_DATE, day_number
from aswproof.market.errors import InputError, quoted, warn
from aswproof.market.measures import Unit

from ..tables import Table
from . import thirty_seconds
from .blanks import is_blank
from .date_order import date_order
from .dates import has_short_year, readings
from .numbers import decimal_mark, parse_number
from .short import is_short
from .typed import FIRST_DAY, LAST_DAY, UNIX_EPOCH, iso_day

T = TypeVar("T", bound=Hashable)
_NOT_A_DATE = (
    f"is not a date from {limits.FIRST_YEAR} to {limits.LAST_YEAR}; write it like 2030-06-15"
)
_ISO_LENGTH = len("2030-06-15")
_WORTH_COMPARING = 6  # distinct cells: comparing with each of so few is quicker than hashing
_LARGEST_INPUT = 1e12
_LONGEST_PLAIN_NUMBER = 40  # characters
LIKE_A_DECIMAL = 0.2  # percents that are all below this may be decimals
# How pricers and spreadsheets print a result that failed.
_FAILED = r"(?i)^\s*(#.*|err.*|[+-]?(nan.*|inf|infinity|∞|1\.#.*)|n/?a|n\.a\.)\s*$"


def coded(column: pl.Series) -> Coded[str]:
    """The cells as text, with "" for an empty one."""
    column = column.fill_nan(None) if column.dtype.is_float() else column
    cells = Coded.of(column.to_list()) if is_short(column) else _distinct_cells(column)
    return Coded(cells.codes, tuple("" if cell is None else str(cell) for cell in cells.levels))


def _distinct_cells(column: pl.Series) -> Coded[Any]:
    distinct = column.unique(maintain_order=True)
    if len(distinct) > _WORTH_COMPARING:
        positions = np.arange(len(distinct), dtype=np.int32)
        return Coded(column.replace_strict(distinct, positions).to_numpy(), tuple(distinct))
    codes = np.zeros(len(column), np.int8)
    for code in range(1, len(distinct)):
        has_it = column.eq_missing(distinct.slice(code, 1)).to_numpy()
        codes += has_it * np.int8(code)
    return Coded(codes, tuple(distinct))


def _iso_days(column: pl.Series) -> Ints | None:
    """Day numbers, if the column holds nothing but dates in our range, or their ISO form."""
    if column.dtype == pl.String and is_short(column):
        days = [NO_DATE if text is None else iso_day(text) for text in column.to_list()]
        return None if None in days else np.array(days, np.int64)
    dates = column
    if column.dtype == pl.String and (column.str.len_bytes() == _ISO_LENGTH).all():
        dates = column.str.to_date("%Y-%m-%d", strict=False)
    if dates.dtype != pl.Date or dates.null_count() != column.null_count():
        return None
    numbers = dates.cast(pl.Int64) + UNIX_EPOCH
    if not numbers.is_between(FIRST_DAY, LAST_DAY).all():
        return None
    return numbers.fill_null(NO_DATE).to_numpy()


def option(flag: str, value: object, parse: Callable[[str], T]) -> T:
    """The value of a flag, read as a cell would be."""
    try:
        return parse(str(value))
    except ValueError as error:
        raise InputError(f"{flag} {quoted(value)} {error}") from None


def one_date(text: str, order: str | None = None) -> date:
    found = {day for key, day in readings(text).items() if order in (None, key)}
    if not found:
        raise ValueError(_NOT_A_DATE)
    if len(found) > 1:
        raise ValueError("could be more than one date; write it like 2030-06-15")
    return found.pop()


def _float(exact: str) -> float:
    return float(Fraction(exact)) if "/" in exact else float(exact)


class Cells:
    """Parses a table's columns. A cell that fails is noted in the table and read as empty."""

    def __init__(
        self, table: Table, options: Options, dates: Collection[str], units: Mapping[str, Unit]
    ) -> None:
        self.table, self.options, self.units = table, options, units
        given = set(table.columns)
        self._date_columns = [name for name in dates if name in given]
        self.unreadable: dict[str, Mask] = {}
        self._coded: dict[str, tuple[pl.Series, Coded[str]]] = {}

    def coded(self, name: str) -> Coded[str]:
        """A column is coded once, unless it has been replaced since."""
        if typed := self.table.typed(name, Coded):
            return typed
        column = self.table.columns[name]
        if name not in self._coded or self._coded[name][0] is not column:
            self._coded[name] = column, coded(column)
        return self._coded[name][1]

    def _reject(self, name: str, rows: Mask, reason: Callable[[str], str]) -> None:
        column = self.table.columns[name]
        self.unreadable[name] = rows | self.unreadable.get(name, False)
        self.table.reject(
            rows, name, lambda row: f"{quoted(column[row])} {reason(str(column[row]))}"
        )

    def require(self, name: str, filled: Mask, otherwise: str = "") -> None:
        """`otherwise` is a remedy other than filling the cell in."""
        empty = ~(filled | self.unreadable[name]) if name in self.unreadable else ~filled
        self.table.reject(
            empty, name, "is empty; fill it in" + (f", or {otherwise}" if otherwise else "")
        )

    def words(self, name: str, parse: Callable[[str], T]) -> Coded[T | None]:
        if name not in self.table.columns:
            return Coded.constant(None, self.table.size)
        texts = self.coded(name)
        values: list[T | None] = []
        reasons = {}
        for text in texts.levels:
            try:
                values.append(None if is_blank(text) else parse(text))
            except ValueError as error:
                values.append(None)
                reasons[text] = str(error)
        if reasons:
            self._reject(name, texts.map(reasons.__contains__), reasons.__getitem__)
        if len(set(values)) == len(values):
            return Coded(texts.codes, tuple(values))
        return Coded.of(values).take(texts.codes)

    # Dates

    @cached_property
    def _iso(self) -> dict[str, Ints]:
        found = {}
        for name in self._date_columns:
            typed = self.table.typed(name, Dates)
            days = typed.days if typed else _iso_days(self.table.columns[name])
            if days is not None:
                found[name] = days
        return found

    @cached_property
    def _date_order(self) -> str:
        not_iso = (name for name in self._date_columns if name not in self._iso)
        return self.options.date_order or date_order(self.table, not_iso)

    def dates(self, name: str) -> Dates:
        if name in self._iso:
            return Dates(self._iso[name])
        if name not in self.table.columns:
            return Dates(uniform(np.int64(NO_DATE), self.table.size))
        order, short = self._date_order, []
        self.table.columns[name] = self.table.columns[name].cast(pl.String).replace("NaN", None)

        def parse(text: str) -> int:
            day = one_date(text, order)
            if has_short_year(text):
                short.append(text)
            return day_number(day)

        days = self.words(name, parse).map(lambda number: number or NO_DATE)
        if short:
            warn(self.table.remark(name, "years of two digits are read as 1970 to 2069"))
        return Dates(days.astype(np.int64))

    # Numbers

    def _marks(self, name: str) -> set[str]:
        column = self.table.columns[name]
        if column.dtype != pl.String:
            return set()
        shapes = column.str.replace_all("[1-9]", "1").drop_nulls().unique()
        return {mark for text in shapes if (mark := decimal_mark(text))}

    @cached_property
    def _file_marks(self) -> set[str]:
        return set().union(
            *(self._marks(name) for name in self.units if name in self.table.columns)
        )

    @cached_property
    def _has_commas(self) -> bool:
        columns = (self.table.columns[name] for name in self.units if name in self.table.columns)
        texts = (column for column in columns if column.dtype == pl.String)
        return any(column.str.contains(",", literal=True).any() for column in texts)

    def _mark(self, name: str) -> str | None:
        if self.options.decimal:
            return "." if self.options.decimal == "point" else ","
        if not self._has_commas:
            return "."
        # Only a spread can run to thousands, so only there do other columns have a say.
        marks = self._marks(name)
        if not marks and self.units[name] is Unit.BP:
            marks = self._file_marks
        return min(marks) if len(marks) == 1 else None

    def results(self, name: str) -> tuple[Numbers, Mask]:
        """Numbers that may be NaN or infinite, and the rows whose cell is not empty."""
        if self.options.thirty_seconds and name in thirty_seconds.PRICES:
            self.table.columns[name] = thirty_seconds.hyphenated(self.table.columns[name])
        if typed := self.table.typed(name, Numbers):
            return typed, np.ones(self.table.size, bool)
        column = self.table.columns[name]
        if column.dtype != pl.String:
            floats = column.cast(pl.Float64, strict=False).to_numpy()
            if not column.has_nulls():
                return Numbers(floats), np.ones(len(column), bool)
            return Numbers(floats), column.is_not_null().to_numpy()
        mark = self._mark(name)
        text = column.str.replace(r"^(-?[0-9]+),([0-9]+)$", "$1.$2") if mark == "," else column
        values = text.cast(pl.Float64, strict=False)
        # What polars reads otherwise than we would, or not at all, is parsed cell by cell.
        unusable = values.is_null() | ~values.is_finite()
        odd = (unusable | (text.str.len_bytes() > _LONGEST_PLAIN_NUMBER)).fill_null(True)
        odd |= text.str.contains_any(["e", "E"])
        if mark != ".":
            odd |= column.str.contains(".", literal=True)
        odd = (odd & column.is_not_null()).fill_null(False)
        if odd.any():
            text, values = self._respell(name, text, values, odd, mark)
        return Numbers(values.to_numpy(), text), text.is_not_null().to_numpy()

    def _respell(
        self, name: str, text: pl.Series, values: pl.Series, odd: pl.Series, mark: str | None
    ) -> tuple[pl.Series, pl.Series]:
        column = self.table.columns[name]
        distinct = column.filter(odd).unique()
        spelt: list[str | None] = []
        reasons = {}
        for cell, failed in zip(distinct, distinct.str.contains(_FAILED), strict=True):
            try:
                if failed:
                    spelt.append("NaN")
                elif is_blank(cell):
                    spelt.append(None)
                else:
                    spelt.append(parse_number(cell, self.units[name], mark))
            except ValueError as error:
                spelt.append(None)
                reasons[cell] = str(error)
        if reasons:
            self._reject(
                name, column.is_in(list(reasons)).fill_null(False).to_numpy(), reasons.__getitem__
            )
        floats = [None if cell is None else _float(cell) for cell in spelt]
        return (
            column.replace_strict(distinct, pl.Series(spelt, dtype=pl.String), default=text),
            column.replace_strict(distinct, pl.Series(floats, dtype=pl.Float64), default=values),
        )

    def numbers(self, name: str) -> Numbers:
        if name not in self.table.columns:
            return Numbers(uniform(np.nan, self.table.size))
        return self.inputs(name, *self.results(name))

    def inputs(self, name: str, numbers: Numbers, written: Mask) -> Numbers:
        """The written cells as inputs, which must be finite. NaN marks a frame's empty cells."""
        values = numbers.values
        wrong = written & ~(np.abs(values) < _LARGEST_INPUT)
        if not np.count_nonzero(wrong):
            return numbers
        texts = numbers.texts
        if isinstance(texts, pl.Series):  # a default may fill the cell, and its text must not stay
            texts = texts.clone().scatter(np.flatnonzero(wrong), None)
        column = self.table.columns[name]
        wrong[wrong] = [not is_blank(str(cell)) for cell in column.filter(wrong)]
        self._reject(name, wrong, lambda _: "is not a usable number; give the value")
        return Numbers(np.where(wrong, np.nan, values), texts)


def warn_of_decimals(table: Table, name: str, values: Floats, role: str | None = None) -> None:
    """Rates that are all tiny were most likely meant as fractions of one.

    `role` names the rates of a whole file for `--scale`.
    """
    largest = np.fmax.reduce(np.abs(values), initial=0)
    tiny = 0 < largest < LIKE_A_DECIMAL and name in table.columns
    if tiny and not table.columns[name].cast(str).str.contains("%").any():
        message = (
            f"no value exceeds {largest:g}, which looks like a decimal; the column is in percent,"
            f" so if that means {100 * largest:g}%, give --scale {role or name}=100"
        )
        warn(table.remark(name, message))


def warn_of_thirty_seconds(table: Table, name: str, prices: Floats) -> None:
    if thirty_seconds.look_like_thirty_seconds(prices):
        message = (
            "no price has a fraction above .32; if 99.16 means 99 and 16/32, give --thirty-seconds"
        )
        warn(table.remark(name, message))
