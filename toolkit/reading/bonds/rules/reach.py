"""Checks that a bond still pays after settlement, and that the curves span its flows."""

from collections.abc import Sequence
from datetime import timedelta
from operator import attrgetter

import numpy as np

from aswproof.market.basis_swaps import BasisSwaps
from aswproof.market.book import Book, Ints, Mask
from aswproof.market.curves import CurveQuotes
from aswproof.market.dated_amounts import NEVER
from aswproof.market.dates import NO_DATE, day_number
from aswproof.market.measures import MEASURES, SPREADS
from aswproof.market.variants import FloatSchedule
from aswproof.numeric.fast.tables import DayTables, Tables

from .rejecting import Reject, literal

# Two rolls and the longest payment lag, on every centre's calendar at once, come to less.
_LONGEST_MOVE_DAYS = 90


def check_reach(book: Book, measures: Sequence[str], reject: Reject) -> None:
    """`book` runs to its workout dates."""
    if _is_well_within_reach(book):
        return
    tables = Tables(DayTables(book), book)
    settlement, maturity = book.settlement.days, book.maturity.days
    paid = tables.payment(maturity)
    from_rolled = book.float_schedule.among(FloatSchedule.BACK_FROM_ROLLED)
    float_end = tables.float_end(np.where(from_rolled, paid, maturity))
    first_end = np.minimum(paid, float_end)
    reject(
        first_end <= settlement,
        "maturity",
        "rolls back to {}, which is not after settlement; remove the row",
        first_end,
    )
    on_curve = {name for name in measures if "curve" in MEASURES[name].market}
    by_spread = book.quoted_as.among(*SPREADS)
    if on_curve == {"z_spread_bp"} and not by_spread.any():  # it has no floating leg
        float_end = settlement
    else:
        paid = np.maximum(paid, tables.float_payment(float_end))
    last_days = {"curve": paid, "projection": float_end}
    if any("float_curve" in MEASURES[name].market for name in measures):
        last_days |= {"float_curve": paid, "float_projection": float_end}
        last_days |= {"basis": paid, "basis_swaps": paid}
    for role, needed in last_days.items():
        _check_span(book, role, by_spread | bool(on_curve), needed, reject)
    if "g_spread_bp" in measures:
        _check_span(book, "government_curve", np.ones(len(book), bool), maturity, reject)


def _check_span(book: Book, role: str, checked: Mask, needed: Ints, reject: Reject) -> None:
    curves = book.market.recode(attrgetter(role))
    if not any(curves.levels):
        return
    name = literal(next(curve.name for curve in curves.levels if curve))
    start = curves.map(lambda curve: day_number(curve.date) if curve else NO_DATE)
    end = curves.map(_last_day)
    reject(
        checked & (book.settlement.days < start),
        "settlement",
        f"{{}} is before the date of {name}, {{}}; give a curve of that day or earlier",
        book.settlement.days,
        start,
    )
    reject(
        checked & (needed > end),
        "maturity",
        f"a flow on {{}} is past the last pillar of {name}, {{}}; extend the curve or"
        " give --extrapolate",
        needed,
        end,
    )


def _last_day(curve: CurveQuotes | BasisSwaps | None) -> int:
    return day_number(curve.quotes[-1].pillar) if curve and not curve.extrapolate else NEVER


def _is_well_within_reach(book: Book) -> bool:
    """Whether no roll or lag could matter, which spares a book the tables that move its days."""
    calendars = (book.calendar, book.float_calendar, book.float_payment_calendar)
    if any(calendar.own_holidays for column in calendars for calendar in column.levels):
        return False
    short = book.maturity.days - book.settlement.days <= _LONGEST_MOVE_DAYS
    if len(book.market.levels) > 1 or np.count_nonzero(short):
        return False
    first, last = book.settlement.first, book.maturity.last + timedelta(_LONGEST_MOVE_DAYS)
    market = book.market.levels[0]
    curves = [curve for curve in vars(market).values() if isinstance(curve, CurveQuotes)]
    return market.basis_swaps is None and all(
        curve.date <= first and (curve.extrapolate or last <= curve.quotes[-1].pillar)
        for curve in curves
    )
