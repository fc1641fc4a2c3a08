"""Curve files with a row for each pillar."""

from dataclasses import replace
from datetime import date

import numpy as np
import polars as pl

from aswproof.inputs.options import Options
from aswproof.market.book import Coded, Ints, Mask, Numbers
from aswproof.market.dates import Tenor, day_number, from_day_number
from aswproof.market.errors import plain, quoted
from aswproof.market.measures import Unit
from aswproof.market.words import squash
from aswproof.reading.cells.columns import Cells, warn_of_decimals
from aswproof.reading.scales import scale_rates
from aswproof.reading.tables import Table

from . import words as curve_words
from .columns import (
    Choice,
    Point,
    blanked,
    curve_date_option,
    texts,
    value_column,
)
from .stacked import refuse_several_curves
from .term_columns import BARE_NUMBER, name_term_columns
from .types import RowTypes, unusable_instruments
from .words import KINDS, Forward, Instrument

_STARTS_AT_SPOT = r"(?i)^(spot|0[dmy]?)$"
# Negative rates can lift a discount factor a little above 1.
_LARGEST_FACTOR = 1.1


class PillarRows:
    """One curve, or one for each `curve_date`. `unused` lists other kinds that the file has."""

    def __init__(self, table: Table, options: Options, choice: Choice) -> None:
        self.table, self.assumed = table, list[str]()
        name_term_columns(table, options, choice)
        name, kind = value_column(table, options, choice)
        refuse_several_curves(table, [name], options, choice)
        header = table.headers[name]
        self.unused = []
        if not (choice.column or choice.kind):
            self.unused = [other for other in KINDS if other in table.columns and other != name]
        if kind is None and self._starts_from_one(name, options):
            kind = "discount_factor"
            self.assumed.append(f"{quoted(header)} holds discount factors, since it starts at 1.")
        if kind is None:
            raise choice.ask_for_kind(table, f"the column {quoted(header)} holds", header)
        self.kind, self._name, self._role = kind, name, choice.role
        scale_rates(table, [name], choice.role, kind, options)
        types = RowTypes(table, options, name)
        stated = name == kind or curve_words.kind_in_header(header) == kind
        adjusted = kind == "par_rate" and "convexity_bp" in table.columns
        skipped, self.set_aside = types.skipped(unusable_instruments(kind, stated, adjusted))
        if choice.column is not None:  # the curves of one file need not share their pillars
            skipped = skipped | texts(table, name).is_null().to_numpy()
        self._instruments = types.instruments
        self._futures = types.among(Instrument.FUTURE) & ~skipped & adjusted
        self._names = {row: types.name(row) for row in np.flatnonzero(self._futures).tolist()}
        keys = [key for key in ("date", "tenor") if key in table.columns]
        self._terms = keys if kind == "par_rate" else keys[:1]
        has_start = kind in ("par_rate", "forward_rate")
        dated = ["curve_date", "start_date"] if has_start else ["curve_date"]
        read = [column for column in (*dated, *self._terms) if column in table.columns]
        self._parse(options, read, ~skipped)
        self._convexities = self._read_convexities(options, ~skipped) if adjusted else None
        if adjusted:
            read.append("convexity_bp")
        self.read_as = {table.headers[column]: column for column in read} | {header: kind}
        if kind == "par_rate" or skipped.any():
            self.read_as |= {table.headers[column]: "instrument" for column in types.columns}

    def _starts_from_one(self, name: str, options: Options) -> bool:
        """Only discount factors are exactly 1 on the curve's date, and below or near 1 after."""
        table = self.table
        cells = texts(table, name).str.replace(",", ".", literal=True).drop_nulls()
        values = cells.cast(pl.Float64, strict=False).to_numpy()
        if len(values) < 2 or not ((values > 0) & (values < _LARGEST_FACTOR)).all():
            return False
        is_one = texts(table, name).str.contains(r"^1([.,]0*)?(e0)?$").fill_null(False).to_numpy()
        if "date" not in table.columns:
            at_once = texts(table, "tenor").str.contains(_STARTS_AT_SPOT).fill_null(False)
            return bool((is_one & at_once.to_numpy()).any())
        parser = Cells(table, options, ["date", "curve_date"], {})
        days, today = parser.dates("date").days, parser.dates("curve_date").days
        table.raise_problems()
        if "curve_date" not in table.columns:
            stated = curve_date_option(options)
            today = np.full_like(days, days.min() if stated is None else day_number(stated))
        return bool((days == today).any() and is_one[days == today].all())

    def _parse(self, options: Options, read: list[str], kept: Mask) -> None:
        table, name = self.table, self._name
        if not kept.all():
            for column in (*read, name):
                table.columns[column] = blanked(table.columns[column], pl.Series(~kept))
        if "start_date" in read:
            starts = texts(table, "start_date")
            table.columns["start_date"] = blanked(starts, starts.str.contains(_STARTS_AT_SPOT))
        if "tenor" in read and self._futures.any():
            self._drop_contract_names()
        if "tenor" in read and "date" in read:
            self._prefer_tenors()
        date_columns = [column for column in read if column != "tenor"]
        cells = Cells(table, options, date_columns, {name: KINDS[self.kind]})
        self._values = cells.numbers(name)
        self._dates = {column: cells.dates(column) for column in date_columns}
        self._tenors: Coded[Tenor | Forward | None] = Coded.constant(None, table.size)
        if "tenor" in read:
            self._check_bare_numbers()
            parse = curve_words.term if self.kind == "par_rate" else curve_words.tenor
            self._tenors = cells.words("tenor", parse)
        self._check_cells(cells, read, kept)
        self._group(np.flatnonzero(kept))

    def _check_cells(self, cells: Cells, read: list[str], kept: Mask) -> None:
        table, name = self.table, self._name
        has_term = self._tenors.filled
        if "date" in read:
            has_term = has_term | self._dates["date"].filled
        settled = ~kept | table.bad
        cells.require(name, self._values.filled | settled)
        cells.require(self._terms[-1], has_term | settled | self._futures)
        if "curve_date" in read:
            cells.require("curve_date", self._dates["curve_date"].filled | settled)
        if self.kind == "discount_factor":
            table.reject(
                self._values.values <= 0, name, "is not positive; give a factor above zero"
            )
        else:
            warn_of_decimals(table, name, self._values.values, self._role)
        table.raise_problems()
        if not kept.any():
            raise table.error("has no row left to build a curve from; check --curve-skip")

    def _read_convexities(self, options: Options, kept: Mask) -> Numbers:
        table, name = self.table, "convexity_bp"
        table.columns[name] = blanked(table.columns[name], pl.Series(~kept))
        found = Cells(table, options, [], {name: Unit.BP}).numbers(name)
        empty = self._futures & ~found.filled & ~table.bad
        table.reject(empty, name, "is empty; give this future's adjustment, or 0 for none")
        negative = "is negative; give the amount by which the future's rate exceeds the forward"
        table.reject(self._futures & (found.values < 0), name, negative)
        misplaced = "adjusts a row that is not a future; empty the cell, or give the row that type"
        table.reject(~self._futures & (abs(found.values) > 0), name, misplaced)
        table.raise_problems()
        return found

    def _drop_contract_names(self) -> None:
        """SR3H7 and Mar-27 stand among tenors, but are not lengths of time."""
        cells = texts(self.table, "tenor")
        found = map(curve_words.instrument_in_tenor, cells.fill_null(""))
        named = np.array([instrument is Instrument.FUTURE for instrument in found])
        self.table.columns["tenor"] = blanked(cells, pl.Series(self._futures & named))

    def _prefer_tenors(self) -> None:
        """Beside a tenor, a date matters only in a row that gives its own start."""
        table = self.table
        needless = texts(table, "tenor").is_not_null()
        if "start_date" in table.columns:
            needless &= table.columns["start_date"].is_null()
        table.columns["date"] = blanked(table.columns["date"], needless)

    def _check_bare_numbers(self) -> None:
        cells = texts(self.table, "tenor").drop_nulls().unique()
        header = self.table.headers["tenor"]
        if curve_words.look_like_months(cells.to_list()) and squash(header) != "years":
            raise self.table.error(
                "a bare number is in years, and these look like months; head the column Months"
                " or Years",
                plain(header),
            )
        if cells.str.contains(BARE_NUMBER).any():
            self.assumed.append("A tenor that is a bare number is in years.")

    def _group(self, rows: Ints) -> None:
        self._rows: dict[date | None, Ints] = {None: rows}
        if "curve_date" in self._dates:
            groups = Coded.distinct(self._dates["curve_date"].days[rows]).groups()
            self._rows = {from_day_number(day): rows[own] for day, own in groups}

    @property
    def dates(self) -> list[date]:
        """Empty if the file does not date its curve."""
        return [day for day in self._rows if day]

    def points(self, day: date | None) -> list[Point]:
        return [self._point(row) for row in self._rows[day].tolist()]

    def _point(self, row: int) -> Point:
        end, start = (
            self._dates[column].item(row) if column in self._dates else None
            for column in ("date", "start_date")
        )
        tenor, value = self._tenors.item(row), self._values.item(row)
        assert value is not None
        column = "date" if tenor is None and "date" in self._dates else "tenor"
        point = Point(
            row, column, self._name, value, tenor, end, start, self._instruments.item(row)
        )
        if self._convexities is None or row not in self._names:
            return point
        return replace(point, name=self._names[row], convexity_bp=self._convexities.item(row))
