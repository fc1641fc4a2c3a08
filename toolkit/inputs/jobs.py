"""Everything that a command reads, checked and ready to price."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from difflib import get_close_matches
from typing import Any, NoReturn

import numpy as np
import polars as pl

from aswproof.market.book import Book, Dates, Ints, Mask
from aswproof.market.errors import InputError, Problem, quoted, warn
from aswproof.market.instrument_types import InstrumentType
from aswproof.market.measures import MAIN_MEASURES, MEASURES, QUOTES, SPREADS
from aswproof.reading.bonds import columns, kinds
from aswproof.reading.bonds.from_flags import read_one_bond
from aswproof.reading.bonds.reader import BondReader
from aswproof.reading.bonds.rules.common import RowChecks
from aswproof.reading.bonds.typed import typed_table
from aswproof.reading.cells.short import may_be_padded
from aswproof.reading.curves.account import CurveAccount
from aswproof.reading.curves.words import CURVES
from aswproof.reading.market.markets import read_holidays, read_markets, warn_of_old_curves
from aswproof.reading.market.overnight_fixings import read_overnight_fixings
from aswproof.reading.market.structures import with_structures
from aswproof.reading.scales import ROLES, Scales
from aswproof.reading.sources import load
from aswproof.reading.tables import Table
from aswproof.validation.coverage import Reading

from .bond_flags import OneBond
from .options import Options


@dataclass(frozen=True)
class Job:
    """`book` holds the good rows, which stand at `rows` in the reader's table."""

    reader: BondReader
    book: Book
    rows: Ints
    measures: list[str]
    curves: Sequence[CurveAccount] = ()
    whole: bool = True  # False once some rows have been picked by their ids

    @property
    def set_aside(self) -> Ints:
        """The rows of the table that are instruments which we do not price."""
        aside = self.reader.table.aside
        return np.zeros(0, np.int64) if aside is None or not self.whole else np.flatnonzero(aside)

    @property
    def is_one_bond(self) -> bool:
        """Whether it is a bond that was given by its flags, and is priced."""
        return self.reader.table.from_flags and len(self.rows) == 1

    @property
    def problems(self) -> list[Problem]:
        return self.reader.table.all_problems()

    def only(self, ids: Sequence[str]) -> "Job":
        """The rows with these ids, or all of them if none is named."""
        if not ids:
            return self
        if self.reader.table.from_flags:
            raise InputError("--id picks bonds from a file; leave it out for one bond")
        known = self.ids.cast(pl.String)
        for name in ids:
            if name not in known:
                raise self._why_not_priced(name)
        rows = np.flatnonzero(known.is_in(ids).to_numpy())
        return replace(self, book=self.book.take(rows), rows=self.rows[rows], whole=False)

    def _why_not_priced(self, name: str) -> InputError:
        table = self.reader.table
        if name in self.ids_at(self.set_aside).cast(pl.String):
            return table.error(
                f"{quoted(name)} is set aside, as we do not price such flows; choose another"
            )
        if name in self.ids_at(np.flatnonzero(table.bad)).cast(pl.String):
            return InputError(self.problems)
        return table.error(f"has no bond {quoted(name)}; check --id")

    def kept(self, column: pl.Series) -> pl.Series:
        return column if len(column) == len(self.rows) else column.gather(self.rows)

    @property
    def ids(self) -> pl.Series:
        return self.ids_at(self.rows)

    def ids_at(self, rows: Ints) -> pl.Series:
        table = self.reader.table
        given = table.columns.get("id")
        if given is not None and len(given) != len(rows):
            given = given.gather(rows)
        return _ids(given, table.numbers(rows))

    @property
    def every_id(self) -> pl.Series:
        """Of all the source's rows, whether or not they are wanted."""
        found = self.reader.preparation
        return _ids(found.every_id, np.arange(found.rows_in_source) + 1)

    def warn_of_problems(self) -> None:
        """Under --keep-going, which leaves out the rows that are at fault."""
        if problems := self.problems:
            warn(InputError(problems))

    def warn_of_rows_left_out(self) -> None:
        if len(self.set_aside):
            warn(f"{self.reader.table.source}: {self.reading_of_rows().set_aside_text()}")

    def reading_of_rows(self) -> Reading:
        """Which rows are set aside, and why."""
        rows = self.set_aside
        if not len(rows):
            return Reading()
        found = self.reader.preparation.kinds
        entries = zip(self.ids_at(rows), kinds.reasons(found.take(rows)), strict=True)
        types = found.recode(lambda kind: kind or InstrumentType.FIXED)
        refused = {kind for kind, _ in types.take(rows).groups()}
        return Reading(
            set_aside=[{"id": name, "reason": reason} for name, reason in entries],
            priced_types=[str(kind) for kind, _ in types.groups() if kind not in refused],
            priced_of_other_types=int(types.take(self.rows).among(*refused).sum()),
        )

    def require_rows(self) -> None:
        """For work that has nothing to show unless some row is priced."""
        if not len(self.rows):
            raise self.reader.table.error(self.reading_of_rows().set_aside_text())


def _ids(given: pl.Series | None, numbers: Ints) -> pl.Series:
    """The row number stands in for a missing id."""
    if given is None:
        return pl.Series(numbers)
    if may_be_padded(given):
        given = given.str.strip_chars()
    if given.null_count():
        return given.cast(pl.String).fill_null(pl.Series(numbers).cast(pl.String))
    return given


def _check_mapped_names(options: Options) -> None:
    for ours in options.column.values():
        if ours and ours not in columns.NAMES and ours not in CURVES.synonyms:
            raise InputError(
                f"--column: {quoted(ours)} is not one of ours; choose from"
                f" {', '.join(columns.NAMES)}"
            )


def _curve_dates(reader: BondReader, book: Book, curve: Any, options: Options) -> Dates:
    """A row's own, or else the day of its price. A flat curve may start at settlement instead."""
    days, is_flat = reader.dates["curve_date"], options.flat_rate is not None
    if (curve is not None or is_flat) and "price_date" in reader.table.columns:
        days = Dates(days.days_or(reader.price_dates().days))
    return Dates(days.days_or(book.settlement.days)) if is_flat else days


def _warn_of_absent_headers(table: Table, options: Options) -> None:
    """A mistyped header would leave a term at its default. A result's is a doubt, elsewhere."""
    if table.from_flags:
        return
    for header, ours in options.column.items():
        is_term = ours in columns.NAMES and ours not in MEASURES and ours not in CURVES.synonyms
        if is_term and ours not in table.read_as.values() and ours not in options.set:
            warn(
                f"{table.source}: --column names {quoted(header)} as {ours}, but the file has no"
                " such header; check its spelling"
            )


def _check_scales(scales: Scales, table: Table) -> None:
    """One config file may serve files with different columns, so a name of ours only warns."""
    for name, sources in scales.found.items():
        if len(sources) > 1:
            files = ", ".join(sorted(sources))
            warn(
                f"--scale {quoted(name)} multiplies a column in each of {files};"
                " for one file, give a bond column by our name, or curve or projection"
            )
    for name in scales:
        if name in scales.found:
            continue
        message = f"--scale names {quoted(name)}, but no file has that column"
        if name in columns.NAMES or name in CURVES.synonyms or name in ROLES:
            warn(message)
            continue
        near = get_close_matches(name, [*table.columns, *table.headers.values()], 1)
        advice = f"did you mean {quoted(near[0])}?" if near else "check its spelling"
        raise InputError(f"{message}; {advice}")


def market_flag(role: str) -> str:
    """The flag that supplies a part of the market."""
    return "--fixings" if role == "price_index" else f"--{role.replace('_', '-')}"


def id_list(given: Any) -> list[str]:
    """None, one id or several."""
    if given is None:
        return []
    several = isinstance(given, Iterable) and not isinstance(given, str)
    return [str(name) for name in (given if several else [given])]


def measure_names(given: str | Sequence[str] | None) -> list[str] | None:
    if given is None:
        return None
    names = [name.strip() for name in (given.split(",") if isinstance(given, str) else given)]
    for name in names or [""]:  # an empty list is refused, as an empty text is
        if name not in MEASURES:
            raise InputError(f"{quoted(name)} is not a measure; choose from {', '.join(MEASURES)}")
    return list(dict.fromkeys(names))


class Inputs:
    """Read, but not yet checked: what the rows must satisfy depends on the measures wanted."""

    def __init__(
        self,
        bonds: Any,
        curve: Any,
        projection: Any,
        options: Options,
        quotes: Sequence[str] = QUOTES,
    ) -> None:
        _check_mapped_names(options)
        holidays = read_holidays(options)
        scales = None
        reader: BondReader
        if isinstance(bonds, OneBond):
            reader = read_one_bond(bonds, options, holidays)
        elif isinstance(bonds, BondReader):
            reader = bonds
        else:
            if options.scale:
                scales = Scales(options.scale)
                options = replace(options, scale=scales)
            table = typed_table(bonds, "bonds", options)
            table = table or load(bonds, "bonds", columns.BONDS, options)
            reader = BondReader(table, options, holidays)
        self.reader, self.table = reader, reader.table
        book = reader.book(quotes)
        days = _curve_dates(reader, book, curve, options)
        markets, self.curve_accounts = read_markets(reader.cells, days, curve, projection, holidays)
        if options.overnight_fixings is not None:
            fixings = read_overnight_fixings(options)
            markets = markets.recode(lambda market: replace(market, overnight_fixings=fixings))
        self.book: Book = book.replace(
            market=markets.recode(lambda market: with_structures(market, options, holidays))
        )
        _warn_of_absent_headers(reader.table, options)
        if scales:
            _check_scales(scales, reader.table)
        if curve is not None:
            warn_of_old_curves(self.book, ~self.table.unusable)

    def lacking(self, measure: str) -> str | None:
        """The flag or column without which no row has this measure."""
        needs, market = MEASURES[measure], self.book.market.levels[0]
        flags = [market_flag(name) for name in needs.market if getattr(market, name) is None]
        absent = [
            f"the column {name}" for name in needs.columns if not self.book.filled(name).any()
        ]
        return " and ".join(flags + absent) or None

    def main_measures(self) -> list[str]:
        """As far as the inputs allow."""
        book = self.book
        measures = [name for name in MAIN_MEASURES if not self.lacking(name)]
        if book.market.levels[0].curve and "forward_asw_bp" not in measures:
            self.table.reject(
                np.flatnonzero(book.forward_date.filled),
                "repo_rate",
                "is needed with a forward_date; add it",
            )
        return measures

    def job(self, measures: Sequence[str], rows_needing: dict[str, Any] | None = None) -> Job:
        job = self.good_rows(measures, rows_needing)
        if not (self.reader.options.keep_going and len(job.rows)):
            self.table.raise_problems()
        return job

    def good_rows(self, measures: Sequence[str], rows_needing: dict[str, Any] | None = None) -> Job:
        """The faults of the other rows are left in the table."""
        quoted_rows = {
            name: rows for name, rows in self.book.quoted_as.present() if name in SPREADS
        }
        rows_needing = rows_needing or {}
        for name in [*measures, *quoted_rows]:
            if lack := self.lacking(name):
                self._refuse(name, lack, is_a_quote=name in quoted_rows)
            if MEASURES[name].columns:
                needing = quoted_rows.get(name, False) | rows_needing.get(name, False)
                self._reject_unfilled(name, needing)
        fix_to_float = self.reader.preparation.kinds.among(InstrumentType.FIX_TO_FLOAT)
        book, rows = RowChecks(self.table, self.book, fix_to_float).run(measures)
        return Job(self.reader, book, rows, list(measures), self.curve_accounts)

    def _refuse(self, measure: str, lack: str, is_a_quote: bool) -> NoReturn:
        if self.reader.cells.unreadable.keys() & MEASURES[measure].columns:
            self.table.raise_problems()  # the column is there, but its cells are at fault
        if self.table.from_flags:
            lack = lack.replace("--curve", "--flat-rate or --curve")
        remedy = "give it" if is_a_quote else "give it, or leave that measure out"
        raise self.table.error(f"{measure} needs {lack}; {remedy}")

    def _reject_unfilled(self, measure: str, needing: Mask | bool) -> None:
        """A row that is not `needing` the measure leaves it out if its first column is empty."""
        inputs = MEASURES[measure].columns
        wanting = self.book.filled(inputs[0]) | needing
        for column in inputs:
            unfilled = wanting & ~self.book.filled(column) & ~self.table.bad
            self.table.reject(unfilled, column, f"is needed for {measure}; fill it in")
