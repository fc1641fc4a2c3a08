"""An overnight rate compounded over many periods, from running sums over its business days."""

from collections.abc import Callable, Iterator
from functools import lru_cache

import numpy as np

from aswproof.market.book import Book, Floats, Ints, Mask
from aswproof.market.calendars import Calendar, Roll
from aswproof.market.curves import CurveQuotes
from aswproof.market.dates import day_number
from aswproof.market.daycounts import DayCount
from aswproof.market.fixings import OvernightFixings
from aswproof.market.variants import FloatAccrual

from .curves import log_discounts
from .dates import Span, rolled, span_of
from .jets import Jet
from .schedules import FloatingLeg
from .tables import Factors, Tables

# How the index curve's log discount factors move on some days.
IndexMove = Callable[[Ints], Jet]


@lru_cache(maxsize=64)
def business_days(calendar: Calendar, span: Span) -> Ints:
    return np.unique(rolled(calendar, Roll.FOLLOWING, span))


@lru_cache(maxsize=8)
def _published(fixings: OvernightFixings | None) -> tuple[Ints, Floats]:
    """A last entry, which no day matches, keeps every search inside the arrays."""
    rates = fixings.rates if fixings else ()
    days = [*(day_number(day) for day, _ in rates), np.iinfo(np.int64).max]
    return np.array(days), np.array([*(float(rate) for _, rate in rates), np.nan])


def known_rates(fixings: OvernightFixings | None, days: Ints) -> Floats:
    """NaN on a day with no fixing."""
    published, rates = _published(fixings)
    position = np.searchsorted(published, days)
    return np.where(published[position] == days, rates[position], np.nan)


def looks_back(book: Book) -> Mask:
    return ~book.float_lookback.among(0)


def compounds_from_reset(book: Book) -> Mask:
    """The rows whose current period, in a seasoned swap, is compounded from its own start."""
    daily = looks_back(book) | book.market.map(lambda m: m.overnight_fixings is not None)
    return np.asarray(daily & ~book.first_fixing.filled & ~book.stub_fixings.filled)


def period_start(leg: FloatingLeg, tables: Tables, rolls: Mask | bool) -> Ints:
    """Of a seasoned swap's current period. Only a reset is rolled, and never the trade date."""
    book = leg.book
    struck = book.trade_date.days_or(book.settlement.days)
    due = np.maximum(leg.last_reset(book.settlement.days), struck)
    return np.where((due > struck) & rolls, tables.float_end(due), due)


def last_reset(leg: FloatingLeg, tables: Tables) -> Ints:
    """The day from which the index of a seasoned swap's current period runs."""
    return period_start(leg, tables, ~leg.book.float_accrual_dates.among(FloatAccrual.UNADJUSTED))


def compounded(
    book: Book, wanted: Mask, dates: Ints, index: Factors, move: IndexMove | None = None
) -> Jet:
    """The interest on 1 between each row of `dates` and the next. NaN: a fixing is missing."""
    parts = np.zeros((3, len(dates) - 1, len(book)))
    shifts = index.shift.rise if index.shift else np.zeros(len(book))
    for curve, rows in _alike(book, wanted, index, shifts):
        first, own = int(rows[0]), dates[:, rows]
        calendar, lookback = book.float_calendar.item(first), book.float_lookback.item(first)
        days = business_days(calendar, span_of(own.min(), own.max()))
        earliest, latest = np.searchsorted(days, [own.min(), own.max()])
        days = days[earliest - lookback - 1 : latest + 2]
        year = 365 if book.float_day_count.item(first) is DayCount.ACT_365F else 360
        known = known_rates(book.market.item(first).overnight_fixings, days[:-1]) / year
        rates = _projected(curve, days, shifts[first], move)
        rates = rates.where(days[:-1] < day_number(curve.date), known)
        start, end = own[:-1], np.maximum(own[1:], own[:-1])
        if lookback and book.float_observation_shift.item(first):
            interest = _shifted_interest(days, rates, start, end, lookback)
        else:
            interest = _interest(days, rates, start, end, lookback)
        parts[:, :, rows] = np.broadcast_arrays(*interest.where(end == start, 0).parts)
    return Jet(*parts)


def _alike(
    book: Book, wanted: Mask, index: Factors, shifts: Floats
) -> Iterator[tuple[CurveQuotes, Ints]]:
    """The rows that can share one series of daily rates."""
    terms = (book.float_calendar, book.float_lookback, book.float_observation_shift)
    keys = np.array([*(column.codes for column in terms), book.float_day_count.codes, shifts]).T
    for curve, on_curve in index.curves:
        rows = on_curve[wanted[on_curve]]
        kinds, kind = np.unique(keys[rows], axis=0, return_inverse=True)
        for number in range(len(kinds)):
            yield curve, rows[kind.ravel() == number]


def _projected(curve: CurveQuotes, days: Ints, shift: float, move: IndexMove | None) -> Jet:
    """The interest for each calendar day from one business day to the next."""
    lengths = np.diff(days)
    interest = Jet(np.expm1(shift * lengths / 365 - np.diff(log_discounts(curve, days))))
    if move:
        logs = move(np.maximum(days, day_number(curve.date))) + np.zeros(len(days))
        interest = interest + (interest + 1) * ((logs[:-1] - logs[1:]).exp() - 1)
    return interest / lengths


def _interest(days: Ints, rates: Jet, start: Ints, end: Ints, lookback: int) -> Jet:
    """A period's first and last rates can be earned for less than their whole days."""
    earned = rates[np.maximum(np.arange(len(days) - 1) - lookback, 0)]
    missing = np.isnan(earned.value)
    earned = earned.where(missing, 0)
    running = (earned * np.diff(days)).log1p().each(_running_sum)
    first = np.searchsorted(days, start, side="right") - 1
    last = np.maximum(np.searchsorted(days, end) - 1, first)
    head = earned[first] * (np.minimum(days[first + 1], end) - start)
    tail = earned[last] * np.where(last > first, end - days[last], 0)
    between = running[np.maximum(last, first + 1)] - running[first + 1]
    gaps = _running_sum(missing)
    growth = (head.log1p() + between + tail.log1p()).exp()
    return (growth - 1).where(gaps[last + 1] > gaps[first], np.nan)


def _shifted_interest(days: Ints, rates: Jet, start: Ints, end: Ints, lookback: int) -> Jet:
    """The rate of an earlier period, which observes at least one day, for this one's days."""
    opening = np.searchsorted(days, start) - lookback
    closing = np.maximum(np.searchsorted(days, end) - lookback, opening + 1)
    interest = _interest(days, rates, days[opening], days[closing], 0)
    return interest * ((end - start) / (days[closing] - days[opening]))


def _running_sum(values: Floats | Mask) -> Floats:
    return np.concatenate([[0.0], np.cumsum(values)])
