"""Year fractions for arrays of day numbers whose last axis is the bond."""

import numpy as np

from aswproof.market.book import Coded, Floats, Ints
from aswproof.market.daycounts import DayCount

from .dates import DAY_OF_MONTH, MONTH, MONTH_END, MONTH_SLOTS, MONTH_START, Cycles

_FEBRUARY_END = MONTH_END & (MONTH % 12 == 1)
# Positions on a calendar of 30-day months: as the day falls, with the 31st as the 30th, and
# with the end of February as the 30th too.
THIRTY = 30 * MONTH + DAY_OF_MONTH
THIRTY_CAPPED = THIRTY - (DAY_OF_MONTH == 31)
THIRTY_ENDS = np.where(_FEBRUARY_END, 30 * MONTH + 30, THIRTY_CAPPED)
# Years since the epoch in whole units of 1/(365 × 366), so that differences are exact.
_YEAR_LENGTH = np.diff(MONTH_START[::12])
_UNITS_A_DAY = 365 * 366 // _YEAR_LENGTH
CALENDAR_YEARS = np.concatenate([[0], np.cumsum(np.repeat(_UNITS_A_DAY, _YEAR_LENGTH))])
_PLACE_IN_YEAR = MONTH_SLOTS * (MONTH % 12) + DAY_OF_MONTH
_LEAP_DAYS_BEFORE = np.concatenate([[0], np.cumsum(_FEBRUARY_END & (DAY_OF_MONTH == 29))])


def year_fractions(
    day_counts: Coded[DayCount], start: Ints, end: Ints, cycles: Cycles, termination: Ints
) -> Floats:
    """Each bond's own day count, for `start` not after `end`."""
    present = day_counts.present()
    if len(present) == 1:
        return _years(present[0][0], start, end, cycles, termination)
    years = np.empty(np.broadcast_shapes(start.shape, end.shape))
    for day_count, among in present:
        rows = np.flatnonzero(among)
        # No other day count reads the cycles, and they are dear to take.
        own = cycles.take(rows) if day_count is DayCount.ACT_ACT_ICMA else cycles
        years[..., rows] = _years(
            day_count, start.take(rows, axis=-1), end.take(rows, axis=-1), own, termination[rows]
        )
    return years


def _years(
    day_count: DayCount, start: Ints, end: Ints, cycles: Cycles, termination: Ints
) -> Floats:
    match day_count:
        case DayCount.ACT_360:
            return (end - start) / 360
        case DayCount.ACT_365F:
            return (end - start) / 365
        case DayCount.ACT_365_25:
            return (end - start) / 365.25
        case DayCount.ACT_START_YEAR:
            return np.asarray((end - start) / _YEAR_LENGTH[MONTH[start] // 12])
        case DayCount.ACT_END_YEAR:
            return np.asarray((end - start) / _YEAR_LENGTH[MONTH[end] // 12])
        case DayCount.NL_365:
            leap_days = _LEAP_DAYS_BEFORE[end + 1] - _LEAP_DAYS_BEFORE[start + 1]
            return np.asarray((end - start - leap_days) / 365)
        case DayCount.ACT_ACT_SPREADSHEET:
            return _spreadsheet(start, end)
        case DayCount.THIRTY_PLAIN:
            return np.asarray((THIRTY.take(end) - THIRTY.take(start)) / 360)
        case DayCount.ACT_ACT_ISDA:
            return np.asarray((CALENDAR_YEARS.take(end) - CALENDAR_YEARS.take(start)) / (365 * 366))
        case DayCount.ACT_ACT_AFB:
            return _afb(start, end)
        case DayCount.ACT_ACT_ICMA:
            (first, passed), (last, reached) = cycles.locate(start), cycles.locate(end)
            return ((last - first) + (reached - passed)) / (12 // cycles.step)
    return _thirty_days(day_count, start, end, termination) / 360


def _thirty_days(day_count: DayCount, start: Ints, end: Ints, termination: Ints) -> Ints:
    if day_count is DayCount.THIRTY_E:
        return np.asarray(THIRTY_CAPPED.take(end) - THIRTY_CAPPED.take(start))
    if day_count is DayCount.THIRTY_E_ISDA:
        last = np.where(end == termination, THIRTY_CAPPED.take(end), THIRTY_ENDS.take(end))
        return np.asarray(np.maximum(last - THIRTY_ENDS.take(start), 0))
    if day_count is DayCount.THIRTY_E_FEBRUARY:
        last = np.where(_FEBRUARY_END.take(start), THIRTY_ENDS.take(end), THIRTY_CAPPED.take(end))
        return np.asarray(last - THIRTY_ENDS.take(start))
    if day_count is DayCount.THIRTY_FROM_FEBRUARY:
        from_30th = MONTH_END.take(start) | (DAY_OF_MONTH.take(start) == 30)
        last = np.where(from_30th, THIRTY_CAPPED.take(end), THIRTY.take(end))
        return np.asarray(np.maximum(last - THIRTY_ENDS.take(start), 0))
    from_30th = DAY_OF_MONTH.take(start) >= 30
    last = np.where(from_30th, THIRTY_CAPPED.take(end), THIRTY.take(end))
    if day_count is DayCount.THIRTY_BOND:
        return np.asarray(last - THIRTY_CAPPED.take(start))
    last = np.where(_FEBRUARY_END.take(start), THIRTY_ENDS.take(end), last)
    return np.asarray(last - THIRTY_ENDS.take(start))


def _spreadsheet(start: Ints, end: Ints) -> Floats:
    """Days over the mean length of the calendar years touched, or over one year's if that is all.

    That year has 366 days if both dates lie in one leap year, or a 29 February is between them.
    """
    first, last = MONTH[start] // 12, MONTH[end] // 12
    mean_year = (MONTH_START[12 * last + 12] - MONTH_START[12 * first]) / (last - first + 1)
    within_a_year = (last == first + 1) & (_PLACE_IN_YEAR[end] <= _PLACE_IN_YEAR[start])
    leap_day = _LEAP_DAYS_BEFORE[end + 1] > _LEAP_DAYS_BEFORE[start]
    return np.asarray((end - start) / np.where(within_a_year, 365 + leap_day, mean_year))


def _afb(start: Ints, end: Ints) -> Floats:
    day = DAY_OF_MONTH[end]
    roll_day = np.where((MONTH[end] % 12 == 1) & (day == 28), 29, day)
    anniversaries = Cycles(MONTH[end], np.full_like(end, 12), roll_day)
    back = np.minimum(anniversaries.floor(start - 1) + 1, 0)
    stub_end = np.where(back < 0, anniversaries.date(back), end)
    leap = _LEAP_DAYS_BEFORE[stub_end] - _LEAP_DAYS_BEFORE[start]
    return np.asarray((stub_end - start) / (365 + leap) - back)
