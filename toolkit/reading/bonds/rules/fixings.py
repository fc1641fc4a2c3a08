"""Checks that a floating leg has the published rates which it needs."""

from collections.abc import Sequence

import numpy as np

from aswproof.market.book import Book, Ints, Mask
from aswproof.market.curves import Market
from aswproof.market.dated_amounts import NEVER
from aswproof.market.dates import day_number
from aswproof.market.daycounts import DayCount
from aswproof.market.errors import plain
from aswproof.market.measures import MEASURES, SPREADS, WITHOUT_A_SWAP
from aswproof.numeric.fast.dates import span_of
from aswproof.numeric.fast.overnight import (
    business_days,
    compounds_from_reset,
    known_rates,
    last_reset,
    looks_back,
)
from aswproof.numeric.fast.schedules import FloatingLeg
from aswproof.numeric.fast.stubs import first_fixings
from aswproof.numeric.fast.tables import DayTables, Tables

from .rejecting import Reject, literal


def check_fixings(book: Book, measures: Sequence[str], reject: Reject) -> None:
    """`book` runs to its workout dates."""
    if any(book.stub_fixings.levels):
        _check_stubs(book, measures, reject)
    market = book.market.levels[0]
    if market.curve and (market.overnight_fixings or any(book.float_lookback.levels)):
        _check_overnight(book, measures, reject)


def _marks_a_swap(measures: Sequence[str]) -> bool:
    return "swap_value" in measures or "unwind_pnl" in measures


def _check_stubs(book: Book, measures: Sequence[str], reject: Reject) -> None:
    stubs, settlement = book.stub_fixings.filled, book.settlement.days
    reject(
        stubs & book.first_fixing.filled,
        "stub_fixings",
        "and first_fixing both give the first floating rate; leave one of them empty",
    )
    seasoned = _marks_a_swap(measures) & (book.trade_date.days_or(settlement) < settlement)
    reject(
        stubs & seasoned,
        "stub_fixings",
        "is for a swap that starts at settlement, but this one began on {}; give its current rate"
        " as first_fixing",
        book.trade_date.days,
    )
    leg = FloatingLeg(book, Tables(DayTables(book), book), settlement)
    fixed, rates = first_fixings(leg)
    reject(
        fixed & np.isnan(rates) & ~seasoned,
        "stub_fixings",
        "does not span the first floating period, from {} to {}; give a shorter and a longer"
        " tenor than that",
        *leg.index_dates[:2],
    )


def _check_overnight(book: Book, measures: Sequence[str], reject: Reject) -> None:
    on_curve = [name for name in measures if "curve" in MEASURES[name].market]
    wants_a_swap = any(name not in WITHOUT_A_SWAP for name in on_curve)
    by_swap = book.quoted_as.among(*(name for name in SPREADS if name not in WITHOUT_A_SWAP))
    lagging = looks_back(book) & (by_swap | wants_a_swap)
    seasoned = compounds_from_reset(book) & book.trade_spread_bp.filled & _marks_a_swap(measures)
    daily = lagging | seasoned
    reject(
        lagging & (book.first_fixing.filled | book.stub_fixings.filled),
        "float_lookback",
        "is for an overnight rate, but first_fixing or stub_fixings gives a term rate; keep one",
    )
    reject(
        lagging & book.call_date.filled & ("cancellable_asw_bp" in measures),
        "float_lookback",
        "cannot be followed by a cancellable swap; set it to 0",
    )
    reject(
        daily & ~book.float_day_count.among(DayCount.ACT_360, DayCount.ACT_365F),
        "float_day_count",
        "does not suit a compounded overnight rate; use ACT/360 or ACT/365F",
    )
    abroad = any("float_curve" in MEASURES[name].market for name in measures)
    _check_past_fixings(book, daily, seasoned, abroad, reject)


def _check_past_fixings(
    book: Book, daily: Mask, seasoned: Mask, abroad: bool, reject: Reject
) -> None:
    tables = Tables(DayTables(book), book)
    leg = FloatingLeg(book, tables, book.settlement.days)
    start = np.where(seasoned, last_reset(leg, tables), book.settlement.days)
    today = book.market.map(lambda market: _first_projected_day(market, abroad))
    missing, closed = _first_faults(book, daily, start, today)
    known = book.market.levels[0].overnight_fixings
    name = literal(plain(known.name)) if known else ""
    remedy = "give the daily rates with --overnight-fixings"
    if known:
        remedy = f"add it to {name}, or if that was a holiday, set float_calendar or --index"
    message = f"needs the overnight fixing of {{}}, which is before the curve's date; {remedy}"
    begun = start < book.settlement.days
    reject(begun & (missing < today), "trade_date", message, missing)
    reject(~begun & (missing < today), "float_lookback", message, missing)
    reject(
        closed < today,
        "float_calendar",
        f"is closed on {{}}, but {name} has a fixing for that day; give the index's own calendar,"
        " or remove that fixing",
        closed,
    )


def _first_projected_day(market: Market, abroad: bool) -> int:
    curves = [market.projection or market.curve]
    if abroad:
        curves.append(market.float_projection or market.float_curve)
    return max(day_number(curve.date) for curve in curves if curve)


def _first_faults(book: Book, wanted: Mask, start: Ints, today: Ints) -> tuple[Ints, Ints]:
    """From each first observation on: a business day with no fixing, and a closed day with one."""
    missing, closed = np.full((2, len(book)), NEVER)
    known, span = book.market.levels[0].overnight_fixings, span_of(start.min(), start.max())
    for calendar, rows in book.float_calendar.present():
        rows = rows & wanted
        days, lookback = business_days(calendar, span), book.float_lookback.values
        shifted = book.float_observation_shift.among(True) & (lookback > 0)
        # From a closed day, a shifted period counts back from the next business day.
        on_or_after = np.searchsorted(days, start, side="left")
        on_or_before = np.searchsorted(days, start, side="right") - 1
        first = days[np.where(shifted, on_or_after, on_or_before) - lookback]
        every_day = np.arange(first.min(), today.max())
        is_open, is_fixed = np.isin(every_day, days), ~np.isnan(known_rates(known, every_day))
        for found, wrong in ((missing, is_open & ~is_fixed), (closed, is_fixed & ~is_open)):
            faults = np.append(every_day[wrong], NEVER)
            found[rows] = faults[np.searchsorted(faults, first[rows])]
    return missing, closed
