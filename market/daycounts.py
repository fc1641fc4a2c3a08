"""Exact year fractions. Clauses are those of the 2006 ISDA Definitions."""

from calendar import isleap
from collections.abc import Iterable
from datetime import date
from enum import StrEnum
from fractions import Fraction
from functools import lru_cache

from .dates import Cycle, add_months, is_month_end


class DayCount(StrEnum):
    ACT_ACT_ICMA = "ACT/ACT ICMA"  # 4.16(c), ICMA rule 251
    ACT_ACT_ISDA = "ACT/ACT ISDA"  # 4.16(b)
    ACT_ACT_AFB = "ACT/ACT AFB"  # the French banks' association
    ACT_360 = "ACT/360"  # 4.16(e)
    ACT_365F = "ACT/365F"  # 4.16(d)
    THIRTY_US = "30/360 US"  # 4.16(f) with SIA's rule for the end of February
    THIRTY_BOND = "30/360 Bond Basis"  # 4.16(f)
    THIRTY_E = "30E/360"  # 4.16(g)
    THIRTY_E_ISDA = "30E/360 ISDA"  # 4.16(h)
    # No standard defines these, but pricers use them.
    ACT_365_25 = "ACT/365.25"
    NL_365 = "NL/365"  # 29 February is not counted
    ACT_ACT_SPREADSHEET = "ACT/ACT spreadsheet"  # YEARFRAC with basis 1
    THIRTY_PLAIN = "30/360 plain"  # no day of a month is moved
    ACT_START_YEAR = "ACT/start year"  # over the days of the calendar year in which it starts
    ACT_END_YEAR = "ACT/end year"
    THIRTY_FROM_FEBRUARY = "30/360 from February"  # its end is the 30th only as a first day
    THIRTY_E_FEBRUARY = "30E/360 February"  # 30E/360 with the rule for February of 30/360 US

    @property
    def counts_thirty(self) -> bool:
        return self.startswith("30")

    @property
    def in_a_spreadsheet(self) -> "DayCount":
        """YEARFRAC knows no coupon periods, so it has an ACT/ACT of its own."""
        return DayCount.ACT_ACT_SPREADSHEET if self is DayCount.ACT_ACT_ICMA else self


_IN_ORDER = tuple(DayCount)
STANDARD = _IN_ORDER[: _IN_ORDER.index(DayCount.ACT_365_25)]
RARE = _IN_ORDER[_IN_ORDER.index(DayCount.ACT_START_YEAR) :]
# Periods come in few lengths, and a fraction takes longer to make than to look up.
_ratio = lru_cache(maxsize=2**14)(Fraction)
_DAYS_A_YEAR = {DayCount.ACT_360: 360, DayCount.ACT_365F: 365}


def year_fraction(
    day_count: DayCount,
    start: date,
    end: date,
    cycle: Cycle | None = None,
    termination: date | None = None,
) -> Fraction:
    """Years from `start` to `end`, negative if they are reversed.

    ACT/ACT ICMA needs the coupon `cycle` (annual from `end` if none is given);
    30E/360 ISDA treats the `termination` date specially.
    """
    if end <= start:
        if end == start:
            return Fraction()
        return -year_fraction(day_count, end, start, cycle, termination)
    if day_count in _DAYS_A_YEAR:
        return _ratio((end - start).days, _DAYS_A_YEAR[day_count])
    if day_count.startswith("30"):
        return _ratio(_thirty_days(day_count, start, end, termination), 360)
    match day_count:
        case DayCount.ACT_365_25:
            return (end - start).days / Fraction("365.25")
        case DayCount.ACT_START_YEAR:
            return Fraction((end - start).days, _days_in(start.year))
        case DayCount.ACT_END_YEAR:
            return Fraction((end - start).days, _days_in(end.year))
        case DayCount.NL_365:
            skipped = [day for day in _leap_days(start, end) if day != start]
            return Fraction((end - start).days - len(skipped), 365)
        case DayCount.ACT_ACT_SPREADSHEET:
            return (end - start).days / _spreadsheet_year(start, end)
        case DayCount.ACT_ACT_ISDA:
            return _calendar_years(end) - _calendar_years(start)
        case DayCount.ACT_ACT_AFB:
            return _afb(start, end)
    cycle = cycle or Cycle(end, 1, False)
    return (_periods(cycle, end) - _periods(cycle, start)) / cycle.frequency


def year_fractions(
    day_count: DayCount,
    starts: Iterable[date],
    ends: Iterable[date],
    cycle: Cycle | None = None,
    termination: date | None = None,
) -> list[Fraction]:
    """`year_fraction` of many periods. `starts` may be the longer."""
    spans = zip(starts, ends, strict=False)
    if days_a_year := _DAYS_A_YEAR.get(day_count):
        return [_ratio((end - start).days, days_a_year) for start, end in spans]
    return [year_fraction(day_count, start, end, cycle, termination) for start, end in spans]


def _days_in(year: int) -> int:
    return 366 if isleap(year) else 365


def _leap_days(start: date, end: date) -> list[date]:
    """Each 29 February from one day to another, both included."""
    days = [date(year, 2, 29) for year in range(start.year, end.year + 1) if isleap(year)]
    return [day for day in days if start <= day <= end]


def _spreadsheet_year(start: date, end: date) -> Fraction:
    """The days in YEARFRAC's year: the mean of the calendar years touched, with one exception."""
    years = range(start.year, end.year + 1)
    if len(years) == 2 and (end.month, end.day) <= (start.month, start.day):
        return Fraction(366 if _leap_days(start, end) else 365)
    return Fraction(sum(map(_days_in, years)), len(years))


def _calendar_years(day: date) -> Fraction:
    return day.year + Fraction((day - date(day.year, 1, 1)).days, _days_in(day.year))


def _periods(cycle: Cycle, day: date) -> Fraction:
    index = cycle.floor(day)
    before = cycle[index]
    if before == day:
        return Fraction(index)
    days = (cycle[index + 1] - before).days
    return Fraction(index * days + (day - before).days, days)


def _afb(start: date, end: date) -> Fraction:
    """Whole years counted back from the end; the rest over 366 if it holds a 29 February."""
    roll_day = 29 if (end.month, end.day) == (2, 28) else end.day
    years, stub_end = 0, end
    while (earlier := add_months(end, -12 * (years + 1), roll_day)) >= start:
        years, stub_end = years + 1, earlier
    leap = any(
        isleap(year) and start <= date(year, 2, 29) < stub_end
        for year in (start.year, stub_end.year)
    )
    return years + Fraction((stub_end - start).days, 366 if leap else 365)


def _thirty_days(day_count: DayCount, start: date, end: date, termination: date | None) -> int:
    months = 12 * (end.year - start.year) + end.month - start.month
    if max(start.day, end.day) < 28 or day_count is DayCount.THIRTY_PLAIN:
        return 30 * months + end.day - start.day
    first, last = min(start.day, 30), end.day
    from_february = start.month == 2 and is_month_end(start)
    to_february = end.month == 2 and is_month_end(end)
    if from_february and day_count not in (DayCount.THIRTY_BOND, DayCount.THIRTY_E):
        first = 30
    both_februaries = from_february and to_february
    if both_februaries and day_count in (DayCount.THIRTY_US, DayCount.THIRTY_E_FEBRUARY):
        last = 30
    if to_february and day_count is DayCount.THIRTY_E_ISDA and end != termination:
        last = 30
    if first == 30 or day_count.startswith("30E"):
        last = min(last, 30)
    return 30 * months + last - first
