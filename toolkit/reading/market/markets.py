"""Give each row its market: its curves and the options that go with them."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from functools import partial
from typing import Any

import numpy as np

from aswproof.inputs.options import Options
from aswproof.market import words
from aswproof.market.book import Book, Coded, Dates, Ints, Mask, uniform
from aswproof.market.conventions import INDICES, Compounding
from aswproof.market.curves import CurveQuotes, Market, ParQuote
from aswproof.market.dates import day_number, from_day_number
from aswproof.market.errors import InputError, plain, warn
from aswproof.reading.curves.account import CurveAccount
from aswproof.reading.curves.columns import curve_date_option, texts
from aswproof.reading.curves.flat import FlatCurve
from aswproof.reading.curves.reader import CurveFile, CurveSource
from aswproof.reading.curves.remembered import remembered

from ..cells.columns import Cells, option
from ..formats.documents import parse_json
from ..headers import Vocabulary
from ..sources import load
from ..tables import Table

_HOLIDAYS = Vocabulary({"date": "holiday holidaydate day", "calendar": "centre center"})
_OLD_AFTER_DAYS = 31
_DAY_NUMBERS = 2**20  # more than there are, so that two make one key


def read_holidays(options: Options) -> words.Holidays:
    """The user's holidays by calendar. Those with no calendar, under "", close all of them."""
    if options.holidays is None:
        return {}
    table = load(options.holidays, "holidays", _HOLIDAYS, replace(options, sheet=None), ["date"])
    if "date" not in table.columns:
        raise table.error("is missing; head the holidays with the word date", "date")

    def name(text: str) -> str:
        try:
            return words.centre(text, {}).replace("weekends", "")
        except ValueError:
            return words.squash(text)  # a calendar of the user's own

    cells = Cells(table, options, ["date"], {})
    days = cells.dates("date")
    calendars = cells.words("calendar", name).recode(lambda calendar: calendar or "")
    cells.require("date", days.filled)
    table.raise_problems()
    return {
        key: frozenset(map(from_day_number, days.days[rows])) for key, rows in calendars.present()
    }


def describe_curve(source: Any, label: str, options: Options) -> CurveAccount:
    """How a source would be read as the curve or the projection, which `label` names.

    A table that cannot be used gives an account with `problems`. Only a source that cannot be
    opened as a table raises an error.
    """
    loaded = CurveSource(source, label, options)
    account = CurveAccount(loaded.table.source, label)
    account = replace(account, unread_columns=tuple(loaded.table.headers.values()))
    try:
        curves = loaded.pick(label, options, read_holidays(options))
        account = curves.account()
        curves.on(curves.usual_date() or curves.dates[-1])
    except InputError as error:
        return replace(account, problems=error.problems)
    return curves.account()


def read_markets(
    cells: Cells, curve_dates: Dates, curve: Any, projection: Any, holidays: words.Holidays
) -> tuple[Coded[Market], list[CurveAccount]]:
    """Each row's market, and an account of the curve and of the projection, if there are any.

    Rows choose from a history by `curve_date`, or bring their own in a `curve` column. Where
    that cell is empty, `curve_dates` may hold a price date, which chooses only if nothing else
    does. A flat curve is dated by them too.
    """
    table, options = cells.table, cells.options
    z_compounding, z_day_count = options.z_convention
    base = Market(
        z_compounding=words.or_bond(Compounding)(z_compounding),
        z_day_count=option("--z-day-count", z_day_count, words.or_bond(words.day_count)),
    )
    picks_projection = (
        options.projection_column or options.projection_sheet or options.projection_where
    )
    if options.flat_rate is not None:
        if curve is not None or projection is not None:
            flag = "--projection" if curve is None else "--curve"
            raise InputError(f"--flat-rate stands in for the curves; give it or {flag}, not both")
        return _flat_markets(cells, curve_dates, base)
    if curve is None and (projection is not None or picks_projection):
        raise InputError("a projection curve needs a discount curve; give --curve too")
    if curve is None:
        return _own_curves(cells, base, holidays), []
    files = _curve_files(curve, projection, options, holidays)
    markets = _markets_of_rows(table, curve_dates, files, base)
    return markets, [file.account() for file in files]


def _markets_of_rows(
    table: Table, curve_dates: Dates, files: list[CurveFile], base: Market
) -> Coded[Market]:
    def market(days: Iterable[date | None]) -> Market | None:
        found = [file.on(day) for file, day in zip(files, days, strict=True)]
        if not all(found):
            return None
        own = found[0]
        other = found[1] if len(found) > 1 else None
        if own and other:
            other = _discounted_on(other, own)
        return replace(base, curve=own, projection=other)

    if "curve_date" not in table.columns:
        only = market(file.usual_date() for file in files)
        if only:
            return Coded.constant(only, table.size)
    chosen = [_dates_of_rows(table, curve_dates, file) for file in files]
    groups = Coded.distinct(chosen[0].days * _DAY_NUMBERS + chosen[-1].days)
    first_rows = {key: int(rows[0]) for key, rows in groups.groups()}
    markets = groups.recode(lambda key: market(days.item(first_rows[key]) for days in chosen))
    fallback = next((level for level in markets.levels if level), None)
    fallback = fallback or replace(base, curve=files[0].on(files[0].dates[-1]))
    return markets.recode(lambda level: level or fallback)


def _flat_markets(
    cells: Cells, curve_dates: Dates, base: Market
) -> tuple[Coded[Market], list[CurveAccount]]:
    flat, stated = FlatCurve(cells.options), curve_date_option(cells.options)
    if cells.options.zero_compounding is None and not cells.table.from_flags:
        warn(f"--flat-rate is taken as {flat}; --zero-compounding says otherwise")
    # A row with no date is already at fault, so any curve will do for it.
    days = curve_dates.days_or(np.full(cells.table.size, max(curve_dates.days.max(), 1)))
    dates = Coded.distinct(_all(stated, cells.table) if stated else days).recode(from_day_number)
    markets = dates.recode(lambda day: replace(base, curve=flat.on(day)))
    return markets, [flat.account(sorted(dates.levels))]


def lone_curve(curve: Any, projection: Any, options: Options) -> tuple[CurveQuotes, CurveFile]:
    """With no bonds to choose a day: the projection if there is one, or else the curve."""
    files = _curve_files(curve, projection, options, read_holidays(options))
    curves = []
    for file in files:
        found = file.on(file.usual_date())
        if found is None:
            raise file.table.error(
                f"holds many dates; choose one, as in --curve-date {file.dates[-1]}"
            )
        curves.append(found)
    if curves[0].date != curves[-1].date:
        raise files[-1].table.error(
            f"is not dated {curves[0].date}, as the curve is; give that day's"
        )
    if len(curves) == 1:
        return curves[0], files[0]
    return _discounted_on(curves[1], curves[0]), files[1]


def _curve_files(
    curve: Any, projection: Any, options: Options, holidays: words.Holidays
) -> list[CurveFile]:
    """The discount curves, and then the projection curves if there are any."""
    read = partial(_read_curve_files, curve, projection, options, holidays)
    files = remembered(read, (curve, projection), options, holidays)
    for file in files:
        file.warn_of_defaults()
    return files


def _read_curve_files(
    curve: Any, projection: Any, options: Options, holidays: words.Holidays
) -> list[CurveFile]:
    source = CurveSource(curve, "curve", options)
    other = None
    if projection is not None:
        other = CurveSource(projection, "projection", options)
    elif options.projection_sheet:
        other = CurveSource(curve, "projection", options)
    elif source.options(options).projection_column or source.options(options).projection_where:
        other = source
    index = options.discount_index or options.index
    if other and options.index and not options.discount_index:
        index = INDICES[options.index].discounted_on
    files = [source.pick("curve", replace(options, index=index), holidays)]
    if other:
        files.append(other.pick("projection", options, holidays, files[0].usual_date()))
    return files


def _dates_of_rows(table: Table, curve_dates: Dates, file: CurveFile) -> Dates:
    """The date of the curve that each row takes from a file. Rows that find none are rejected."""
    days = curve_dates.days
    named = np.zeros(table.size, bool)
    if "curve_date" in table.columns:
        named = curve_dates.filled & texts(table, "curve_date").is_not_null().to_numpy()
    usual = None if named.all() else file.usual_date()
    if usual:
        days = np.where(named, days, day_number(usual)) if named.any() else _all(usual, table)
    elif not curve_dates.filled.any():
        raise table.error(
            f"is missing; {plain(file.table.source)} holds many dates, so each row must name one,"
            f" unless you choose a day for all, as in --curve-date {file.dates[-1]}",
            "curve_date",
        )
    chosen = Dates(days)

    def message(row: int) -> str:
        day = chosen.item(row)
        if day is None:
            return "is empty; fill it in, or give --curve-date for such rows"
        remedy = "correct the cell" if named[row] else "give the row a curve_date"
        return (
            f"no curve has the date {day} in {plain(file.table.source)}, where the nearest is"
            f" {file.nearest(day)}; add one or {remedy}"
        )

    known = set(map(day_number, file.dates))
    table.reject(Coded.distinct(days).map(lambda day: day not in known), "curve_date", message)
    return chosen


def _all(day: date, table: Table) -> Ints:
    return uniform(np.int64(day_number(day)), table.size)


def warn_of_old_curves(book: Book, good: Mask) -> None:
    """Settling long after the curve's date is a forward trade, or far more often a mistake."""
    latest = book.settlement.last
    for role in ("curve", "projection"):
        curves = [getattr(market, role) for market in book.market.levels]
        if not all(curves) or all((latest - c.date).days <= _OLD_AFTER_DAYS for c in curves):
            continue
        dated = np.array([day_number(curve.date) for curve in curves], np.int32)
        old = good & (book.settlement.days > dated[book.market.codes] + _OLD_AFTER_DAYS)
        if old.any():
            row, count = int(old.argmax()), int(old.sum())
            curve = curves[book.market.codes[row]]
            others = (
                f"; {count:,} rows have a curve over {_OLD_AFTER_DAYS} days old"
                if count > 1
                else ""
            )
            warn(
                f"{curve.name} is dated {curve.date}, long before a settlement on"
                f" {book.settlement.item(row)}{others}. Unless you mean to settle forward, give"
                " the curve of the day of the prices"
            )


def _discounted_on(projection: CurveQuotes, discount: CurveQuotes) -> CurveQuotes:
    if not isinstance(projection.quotes[0], ParQuote):
        return projection
    end, last = projection.quotes[-1].pillar, discount.quotes[-1].pillar
    if end > last and not discount.extrapolate:
        raise InputError(
            f"{projection.name} has a swap that pays on {end}, past the last pillar of"
            f" {discount.name}, {last}; extend that curve or give --extrapolate"
        )
    return replace(projection, discounted_on=discount)


def _own_curves(cells: Cells, base: Market, holidays: words.Holidays) -> Coded[Market]:
    column = cells.table.columns.get("curve")
    if column is None or not column.cast(str).str.starts_with("[").any():
        return Coded.constant(base, cells.table.size)  # the column, if any, only labels the rows

    def parse(text: str) -> Market:
        try:
            source = CurveSource(parse_json(text), "its curve", cells.options)
            file = source.pick("its curve", cells.options, holidays)
            file.warn_of_defaults()
            curve = file.on(file.usual_date())
        except InputError as error:
            raise ValueError(f"is not a usable curve: {error.problems[0]}") from None
        if curve is None:
            raise ValueError("holds curves of several dates; keep one")
        return replace(base, curve=curve)

    markets = cells.words("curve", parse)
    cells.require("curve", markets.filled | np.asarray(cells.table.bad))
    fallback = next((level for level in markets.levels if level), base)
    return markets.recode(lambda level: level or fallback)
