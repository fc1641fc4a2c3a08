"""The period and the forward rate behind an interest rate future."""

import re
from calendar import WEDNESDAY
from datetime import date, timedelta
from fractions import Fraction

from aswproof.market.calendars import Roll
from aswproof.market.dates import Tenor, add_months
from aswproof.market.instruments import SwapTerms
from aswproof.market.measures import BP, PERCENT

from .columns import Point
from .words import LONGEST_CELL

_MONTH_CODES = "fghjkmnquvxz"
_COMPOUNDED, _TERM, _AVERAGED = "sr3|sfr|sra|so3|sfi|son3", "er|fei|feu3|ed|ge", "sr1|ser|ff|zq"
_CODE = re.compile(
    rf"\b(?:(?P<compounded>{_COMPOUNDED})|(?P<averaged>{_AVERAGED})|{_TERM}) ?"
    rf"(?P<month>[{_MONTH_CODES}])(?P<year>20[0-9]{{2}}|[0-9]{{1,2}})\b"
)
_QUARTER = Tenor(months=3)
_SHORTEST_QUARTER_DAYS = 80
_LOWEST_PRICE = 50
_NOT_COMPOUNDED = (
    "is a one-month future, which averages an overnight rate and does not compound it; remove the"
    " row, or give --curve-skip future"
)


def forward_rate(point: Point) -> Fraction:
    """As a decimal. Daily margin makes a future's rate the higher of the two."""
    assert point.convexity_bp is not None
    percent = PERCENT - point.value if point.value >= _LOWEST_PRICE else point.value
    return percent / PERCENT - point.convexity_bp / BP


def period(
    point: Point, today: date, terms: SwapTerms, overnight: bool | None
) -> tuple[date, date]:
    """`overnight` says whether the curve's index is an overnight rate, if it has an index."""
    start, end, tenor = point.start, point.end, point.tenor
    if code := _CODE.search(point.name[:LONGEST_CELL].lower()):
        if code["averaged"]:
            raise ValueError(_NOT_COMPOUNDED)
        if overnight is not None and overnight != bool(code["compounded"]):
            raise ValueError("is a future on another rate than the curve's index; remove the row")
        overnight, tenor = bool(code["compounded"]), _QUARTER
        if start is None:  # then a date beside the code may be the last day of trading
            month = _MONTH_CODES.index(code["month"]) + 1
            start, end = _third_wednesday(date(_year(code["year"], today), month, 1)), None
    if start and end is None and isinstance(tenor, Tenor):
        end = add_months(start, tenor.months) + timedelta(tenor.days)
        if overnight and tenor == _QUARTER and start == _third_wednesday(start):
            end = _third_wednesday(end)
        else:
            end = terms.calendar.roll(end, Roll.MODIFIED_FOLLOWING)
    if start is None or end is None:
        raise ValueError(
            "does not say when this future's period runs; give it a code like SR3H7 or ERH7, or a"
            " start_date and a date or tenor, or give --curve-skip future"
        )
    if end <= start:
        raise ValueError(f"ends on {end}, not after its start on {start}; correct the row")
    if overnight and (end - start).days < _SHORTEST_QUARTER_DAYS:
        raise ValueError(_NOT_COMPOUNDED)
    return start, end


def _third_wednesday(day: date) -> date:
    earliest = day.replace(day=15)
    return earliest + timedelta((WEDNESDAY - earliest.weekday()) % 7)


def _year(digits: str, today: date) -> int:
    """One digit counts on from last year. More name the year, even that of an expired contract."""
    if len(digits) == 1:
        last_year = today.year - 1
        return last_year + (int(digits) - last_year) % 10
    if len(digits) == 2:
        half_a_century_ago = today.year - 50
        return half_a_century_ago + (int(digits) - half_a_century_ago) % 100
    return int(digits)
