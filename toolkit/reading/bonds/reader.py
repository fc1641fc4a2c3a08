"""From a table to a book: dates, numbers and each row's quote."""

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from aswproof.inputs.options import Options
from aswproof.market import words
from aswproof.market.book import Book, Coded, Dates, Mask, Numbers
from aswproof.market.columns import TERMS, Labels
from aswproof.market.curves import Market
from aswproof.market.declarations import Date, Number
from aswproof.market.errors import InputError, check_format, quoted, warn
from aswproof.market.instrument_types import InstrumentType
from aswproof.market.measures import PRICE_QUOTES, QUOTES, Unit

from ..cells.blanks import blanks
from ..cells.columns import Cells, coded, warn_of_decimals, warn_of_thirty_seconds
from ..cells.texts import as_text
from ..tables import Table
from . import columns
from .conventions import Conventions
from .missing import QUOTES_NAMED, missing_columns
from .preparation import Preparation
from .settlement import lagged, settle_issue_dates

_NO_PAYMENTS = ("none", "notapplicable", "atmaturity", "zerocoupon")
_ROWS_NAMED = 5
_DATES_AND_NUMBERS = {
    name: column
    for name, column in TERMS.items()
    if isinstance(column, Date | Number) and not column.private
}


class _FirstFilled:
    """The text of each row's quote, from whichever column holds it."""

    def __init__(self, quotes: list[Numbers], codes: Any) -> None:
        self.quotes, self.codes = quotes, codes

    def __getitem__(self, row: int) -> Any:
        texts = self.quotes[self.codes[row]].texts
        return None if texts is None else texts[row]


def _said_never_to_pay(table: Table) -> Mask | None:
    """None if no row's frequency says so."""
    said = table.typed("frequency", Coded)
    if not said and "frequency" in table.columns and table.columns["frequency"].dtype == pl.String:
        said = coded(table.columns["frequency"])
    if not said:
        return None
    never = [text for text in said.levels if words.squash(text) in _NO_PAYMENTS]
    return said.among(*never) if never else None


class BondReader:
    def __init__(self, table: Table, options: Options, holidays: words.Holidays) -> None:
        self.table, self.options = table, options
        told = {"settlement", "price_date"} & {*options.set, *options.default}
        self.assumed = settle_issue_dates(table, may_settle=not told)
        self.preparation = Preparation(table, options, holidays)
        self.assumed |= self.preparation.assumed
        if options.skip_matured:
            self._leave_out_matured(holidays)
        self._fill_zero_coupons()
        self._open_cells(holidays)

    def _open_cells(self, holidays: words.Holidays) -> None:
        table, options = self.table, self.options
        settled = "settlement" in table.columns and "price_date" in table.columns
        settled = settled and not blanks(table.columns["settlement"]).any()
        dates = [name for name in columns.DATES if name != "price_date" or not settled]
        self.cells = Cells(table, options, dates, columns.UNITS)
        self.conventions = Conventions(self.cells, holidays)
        self.dates: dict[str, Dates] = {}
        self.numbers: dict[str, Numbers] = {}
        self._results: dict[str, tuple[Numbers, Mask]] = {}

    def _leave_out_matured(self, holidays: words.Holidays) -> None:
        """The dates are read on a copy, so that nothing in a row that goes counts as a fault."""
        table, trial = self.table, copy(self)
        trial.table, trial.assumed = table.scratch_copy(), {}
        trial._open_cells(holidays)
        maturity = trial.cells.dates("maturity")
        settlement = trial._settlement(None, trial.conventions["settlement_calendar"])
        matured = maturity.filled & settlement.filled & (maturity.days <= settlement.days)
        matured &= ~table.bad
        if matured.all():
            raise table.error("has only bonds that have matured; check the settlement date")
        if matured.any():
            names = map(table.row_name, np.flatnonzero(matured)[:_ROWS_NAMED].tolist())
            table.notes.append(
                f"--skip-matured leaves out {matured.sum():,} of the rows: {', '.join(names)}"
                + (" and others" if matured.sum() > _ROWS_NAMED else "")
            )
            warn(f"{table.source}: {table.notes[-1]}")
            self.preparation.keep(~matured)

    def results(self, name: str) -> tuple[Numbers, Mask]:
        if name not in self._results:
            self._results[name] = self.cells.results(name)
        return self._results[name]

    def forget_text(self, name: str) -> None:
        """Once results are read as numbers, their text only takes memory."""
        numbers, written = self.results(name)
        self._results[name] = Numbers(numbers.values), written
        if name not in self.table.rivals.values():
            self.table.columns[name] = pl.Series(numbers.values)

    def parsed(self, name: str) -> Numbers | None:
        """A measure's column, if it has been read as numbers."""
        return self._results[name][0] if name in self._results else None

    def quotes_among(self, quotes: Sequence[str]) -> Sequence[str]:
        """What can be a row's quote, unless the user has said."""
        if self.options.quote is None:
            return quotes
        if self.options.quote not in QUOTES:
            raise InputError(
                f"--quote {quoted(self.options.quote)}: choose from {', '.join(QUOTES)}"
            )
        return [self.options.quote]

    def book(self, quotes: Sequence[str]) -> Book:
        """Every row, the bad ones too, with no curves yet. `quotes` lists what can be a quote."""
        table, cells, quotes = self.table, self.cells, self.quotes_among(quotes)
        if missing := missing_columns(table, quotes):
            raise InputError([*missing, *table.sheet_in_doubt("--sheet")])
        if "vector_format" in table.columns:
            check_format(table.columns["vector_format"].cast(int, strict=False).max(), 1)
        values = self._dates_and_numbers()
        values |= self.conventions.all(values["maturity"])
        values["settlement"] = self._settlement(
            values.get("settlement"), values["settlement_calendar"]
        )
        cells.require("maturity", values["maturity"].filled)
        cells.require(
            "coupon", values["coupon"].filled, "for bills and strips give --default coupon=0"
        )
        self.dates["curve_date"] = cells.dates("curve_date")
        quoted_as, quote = self._quotes([name for name in quotes if name in table.columns])
        market = Coded.constant(Market(), table.size)
        return Book(**values, quoted_as=quoted_as, quote=quote, market=market)

    def _fill_zero_coupons(self) -> None:
        """A bill or a strip need not say that it has no coupon, and may say that it never pays."""
        table, zero = self.table, self.preparation.kinds.among(InstrumentType.ZERO)
        never = _said_never_to_pay(table) if "coupon" in table.columns else None
        if never is not None:
            coupons = table.columns["coupon"]
            nothing = coupons.cast(pl.String).str.contains(r"^\s*0*[.,]?0*\s*%?\s*$")
            never &= blanks(coupons) | nothing.fill_null(True).to_numpy()
            self._overwrite("frequency", never, None)
            zero = zero | never
        if not np.count_nonzero(zero):
            return
        if "coupon" in table.columns:
            zero &= blanks(table.columns["coupon"])
        if zero.any():
            self._overwrite("coupon", zero, "0")
            self.assumed["coupon"] = f"0 for bills and strips, in {zero.sum():,} of the rows"

    def _overwrite(self, name: str, rows: Mask, text: str | None) -> None:
        table = self.table
        cells = as_text(table.cells_or_empty(name))
        table.columns[name] = cells.clone().scatter(np.flatnonzero(rows), text)

    def _dates_and_numbers(self) -> dict[str, Any]:
        found: dict[str, Any] = {}
        given = set(self.table.columns)
        for name, column in _DATES_AND_NUMBERS.items():
            if name not in given:
                continue
            if isinstance(column, Date):
                found[name] = self.dates[name] = self.cells.dates(name)
            elif isinstance(column, Number):
                numbers = found[name] = self.numbers[name] = self.cells.numbers(name)
                if column.default:
                    values = np.nan_to_num(numbers.values, nan=float(column.default))
                    found[name] = replace(numbers, values=values)
                if column.unit is Unit.PERCENT:
                    warn_of_decimals(self.table, name, numbers.values)
        return found

    def _settlement(self, given: Dates | None, calendars: Coded[Any]) -> Dates:
        table, cells = self.table, self.cells
        given = given or cells.dates("settlement")
        filled = given.filled
        waiting = ~(filled | cells.unreadable.get("settlement", False))
        if "price_date" not in table.columns or not waiting.any():
            cells.require("settlement", filled)
            return given
        priced = self.dates["price_date"] = cells.dates("price_date")
        lags = self.conventions.stated(Labels.settlement_days)
        cells.require("price_date", priced.filled | ~waiting)
        cells.require(
            "settlement_days",
            lags.filled | ~priced.filled | ~waiting,
            "name the market, or give the days to settlement as in --default settlement_days=2",
        )
        days = self.dates["settlement"] = Dates(given.days_or(lagged(priced, lags, calendars).days))
        table.columns["settlement"] = table.cells_or_empty("settlement")
        used = sorted({lag for lag, _ in lags.present() if lag is not None})
        if used:
            counts = " or ".join(map(str, used))
            self.assumed["settlement"] = f"price_date plus business days: {counts}"
        return days

    def price_dates(self) -> Dates:
        """Where settlement is given too, a cell that is no date is not worth refusing."""
        if "price_date" in self.dates:
            return self.dates["price_date"]
        apart = self.table.scratch_copy()
        try:
            return Cells(apart, self.options, columns.DATES, {}).dates("price_date")
        except InputError:
            return Labels.price_date.unfilled(apart.size)

    def _quotes(self, names: list[str]) -> tuple[Coded[str], Numbers]:
        size, cells = self.table.size, self.cells
        codes, values = np.zeros(size, np.int8), np.full(size, np.nan)
        waiting, quotes = np.ones(size, bool), []
        eligible = self._rows_that_may_be_quoted_by(names)
        for code, (name, allowed) in enumerate(eligible.items()):
            if not np.count_nonzero(waiting):
                break
            numbers, written = self.results(name)
            quotes.append(cells.inputs(name, numbers, written & waiting & allowed))
            rows = waiting & allowed & quotes[-1].filled
            np.copyto(codes, code, where=rows)
            np.copyto(values, quotes[-1].values, where=rows)
            waiting &= ~(rows | cells.unreadable.get(name, False))
            if name == "yield_pct":
                warn_of_decimals(self.table, name, values[rows])
            elif name in PRICE_QUOTES and not self.options.thirty_seconds:
                warn_of_thirty_seconds(self.table, name, values[rows])
        message = f"is empty; fill in {' or '.join(names[:QUOTES_NAMED])}"
        if len(names) == 1:
            message += f", or leave such rows out with --where '{names[0]}!='"
        self.table.reject(waiting, names[0], message)
        quoted_as = Coded(codes, tuple(eligible)[: len(quotes)])
        return quoted_as, Numbers(values, _FirstFilled(quotes, codes))

    def _rows_that_may_be_quoted_by(self, names: list[str]) -> dict[str, Mask]:
        """Whatever --quote says, a bill may give a price: it seldom has the yield of a bond."""
        eligible = dict.fromkeys(names, np.ones(self.table.size, bool))
        if not self.options.quote:
            return eligible
        bills = self.preparation.kinds.among(InstrumentType.ZERO)
        if bills.any():
            for name in PRICE_QUOTES:
                if name in self.table.columns:
                    eligible.setdefault(name, bills)
        return eligible
