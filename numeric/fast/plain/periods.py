"""Dates and year fractions of one bond, in the part of Python that numba compiles."""

from ..dates import MONTH_SLOTS
from .records import Almanac, Count

# How a day count is worked out.
ACTUAL, CALENDAR_YEARS, THIRTY_E, THIRTY_BOND, THIRTY_US, ICMA = range(6)
# A cycle's anchor month, its step in months, and its roll day.
Cycle = tuple[int, int, int]


def cycle_through(almanac: Almanac, anchor: int, frequency: int, end_of_month: bool) -> Cycle:
    at_end = end_of_month and almanac.day_of_month[anchor + 1] == 1
    return almanac.month[anchor], 12 // frequency, 31 if at_end else almanac.day_of_month[anchor]


def date_at(almanac: Almanac, cycle: Cycle, index: int) -> int:
    month, step, roll_day = cycle
    return almanac.roll_days[(month + index * step) * MONTH_SLOTS + roll_day]


def floor(almanac: Almanac, cycle: Cycle, day: int) -> int:
    """The index of the last date that is not after `day`."""
    month, step, _ = cycle
    index = (almanac.month[day] - month) // step
    return index - (date_at(almanac, cycle, index) > day)


def counted(almanac: Almanac, method: int, start: int, end: int) -> int:
    """The days, or parts of a year, by any method but ICMA's."""
    if method == ACTUAL:
        return end - start
    if method == CALENDAR_YEARS:
        return almanac.calendar_years[end] - almanac.calendar_years[start]
    first = almanac.thirty_capped[start]
    if method == THIRTY_E:
        return almanac.thirty_capped[end] - first
    if method == THIRTY_US and almanac.thirty_ends[start] != first:  # from February's end
        return almanac.thirty_ends[end] - almanac.thirty_ends[start]
    from_30th = almanac.day_of_month[start] >= 30
    return (almanac.thirty_capped[end] if from_30th else almanac.thirty[end]) - first


def years(almanac: Almanac, count: Count, cycle: Cycle, start: int, end: int) -> float:
    method, in_a_year = count
    if method != ICMA:
        return counted(almanac, method, start, end) / in_a_year
    first, passed = _locate(almanac, cycle, start)
    last, reached = _locate(almanac, cycle, end)
    _, step, _ = cycle
    return ((last - first) + (reached - passed)) / (12 // step)


def _locate(almanac: Almanac, cycle: Cycle, day: int) -> tuple[int, float]:
    index = floor(almanac, cycle, day)
    before = date_at(almanac, cycle, index)
    return index, (day - before) / (date_at(almanac, cycle, index + 1) - before)
