"""The rate of each floating leg's first period, where it is already known."""

import numpy as np

from aswproof.market.book import Floats, Ints, Mask
from aswproof.market.calendars import Calendar, Roll
from aswproof.market.dates import Tenor
from aswproof.market.fixings import TenorFixings

from .dates import DAY_OF_MONTH, MONTH, Cycles, Span, lagged, rolled, span_ends, span_of
from .schedules import FloatingLeg

_LONGEST_TENOR_DAYS = 732


def first_fixings(leg: FloatingLeg) -> tuple[Mask, Floats]:
    """The rows that have a fixing, and its rate in percent: NaN if no tenors span the period."""
    book = leg.book
    given, rates = book.first_fixing.filled, book.first_fixing.values
    if not any(book.stub_fixings.levels):
        return given, rates
    start, end = leg.index_dates[:2]
    stubs, rates = book.stub_fixings.filled & ~given & (end > start), rates.copy()
    span = span_of(start.min(), start.max() + _LONGEST_TENOR_DAYS)
    for calendar, on_calendar in book.float_calendar.present():
        chosen = np.flatnonzero(stubs & on_calendar)
        for fixings, among in book.stub_fixings.take(chosen).groups():
            if fixings and len(rows := chosen[among]):
                rates[rows] = _interpolated(fixings, calendar, span, start[rows], end[rows])
    return given | stubs, rates


def _interpolated(
    fixings: TenorFixings, calendar: Calendar, span: Span, start: Ints, end: Ints
) -> Floats:
    ends = np.array([_deposit_ends(tenor, calendar, span, start) for tenor, _ in fixings])
    rates, rows = np.array([float(rate) for _, rate in fixings]), np.arange(len(start))
    longer = np.clip((ends < end).sum(axis=0), 1, len(rates) - 1)
    before, after = ends[longer - 1, rows], ends[longer, rows]
    share = (end - before) / np.maximum(after - before, 1)
    between = rates[longer - 1] * (1 - share) + rates[longer] * share
    return np.where((before <= end) & (end <= after), between, np.nan)


def _deposit_ends(tenor: Tenor, calendar: Calendar, span: Span, start: Ints) -> Ints:
    origin, _ = span_ends(span)
    if tenor.business_days:
        return np.asarray(lagged(calendar, tenor.business_days, span)[start - origin])
    if tenor.days:
        return np.asarray(rolled(calendar, Roll.FOLLOWING, span)[start + tenor.days - origin])
    last_of_month = MONTH[lagged(calendar, 1, span)[start - origin]] != MONTH[start]
    once = np.ones_like(start)
    months = Cycles(MONTH[start], once, np.where(last_of_month, 31, DAY_OF_MONTH[start]))
    due = months.date(once * tenor.months)
    return np.asarray(rolled(calendar, Roll.MODIFIED_FOLLOWING, span)[due - origin])
