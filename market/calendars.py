"""Business days. Holidays come from the `holidays` library, which is imported on first use."""

from calendar import SATURDAY
from dataclasses import dataclass
from datetime import date, timedelta
from enum import StrEnum
from functools import cache

from . import limits

_DAY = timedelta(1)
_SPARE_YEARS = 5  # of holidays, on each side of the dates that we accept


class Roll(StrEnum):
    NONE = "none"
    FOLLOWING = "following"
    MODIFIED_FOLLOWING = "modified-following"
    PRECEDING = "preceding"
    MODIFIED_PRECEDING = "modified-preceding"


# Each centre's entry in the library. Where an exchange closes on days when the banks are open
# (Zurich, Warsaw, Prague), the entry is the country's.
CENTRES: dict[str, tuple[str, str | None]] = {
    "new-york": ("USNY", None),
    "us-government-securities": ("USGS", None),
    "sofr": ("USGS", None),
    "target": ("XECB", None),
    "london": ("GB", "ENG"),
    "tokyo": ("XJPX", None),
    "zurich": ("CH", "ZH"),
    "johannesburg": ("ZA", None),
    "warsaw": ("PL", None),
    "prague": ("CZ", None),
    "toronto": ("CA", "ON"),
    "sydney": ("AU", "NSW"),
    "stockholm": ("SE", None),
}
# Where the banks close on more than the public holidays, the library's names for those days.
_CATEGORIES = {
    "toronto": ("public", "government", "optional"),
    "sydney": ("public", "bank"),
    "stockholm": ("public", "de_facto"),
}


@cache
def _rules(code: str) -> type:
    """The library's rules, which give no holidays at all outside a span of years, extended."""
    import holidays

    rules = type(getattr(holidays, code)())
    span = {
        "start_year": limits.FIRST_YEAR - _SPARE_YEARS,
        "end_year": limits.LAST_YEAR + _SPARE_YEARS,
    }
    return type(code, (rules,), span)


@cache
def centre_holidays(centre: str, year: int) -> frozenset[date]:
    from dateutil.easter import easter

    code, subdivision = CENTRES[centre]
    kinds = _CATEGORIES.get(centre)
    days = set(_rules(code)(years=year, subdiv=subdivision, language="en_US", categories=kinds))
    good_friday = easter(year) - timedelta(2)
    first_friday_of_april = good_friday.month == 4 and good_friday.day <= 7
    if centre == "sofr":
        days.add(good_friday)  # no fixing, even in the years when the bond market opens
    elif centre == "us-government-securities" and first_friday_of_april:
        days.discard(good_friday)  # the market opens for the employment report
    elif centre == "zurich":
        days.add(date(year, 1, 2))  # Berchtold's Day closes the banks without being statutory
    elif centre == "toronto":
        days.discard(easter(year) + timedelta(1))  # the banks open on Easter Monday
    return frozenset(days)


@dataclass(frozen=True)
class Calendar:
    """Closed at weekends, on any centre's holidays and on the user's own."""

    centres: tuple[str, ...] = ()
    weekends: bool = True
    own_holidays: frozenset[date] = frozenset()

    def __str__(self) -> str:
        return "+".join(self.centres) or ("weekends" if self.weekends else "none")

    def holidays(self, year: int) -> frozenset[date]:
        return _holidays(self, year)

    def is_business_day(self, day: date) -> bool:
        if self.weekends and day.weekday() >= SATURDAY:
            return False
        return not (self.centres or self.own_holidays) or day not in self.holidays(day.year)

    def roll(self, day: date, rule: Roll) -> date:
        if rule is Roll.NONE or self.is_business_day(day):
            return day
        step = 1 if rule in (Roll.FOLLOWING, Roll.MODIFIED_FOLLOWING) else -1
        rolled = self.advance(day, step)
        if rolled.month != day.month and rule in (Roll.MODIFIED_FOLLOWING, Roll.MODIFIED_PRECEDING):
            return self.advance(day, -step)
        return rolled

    def roll_each(self, days: list[date], rule: Roll, earliest: date) -> list[date]:
        """Of days in order. None goes back before `earliest`."""
        rolled = days if rule is Roll.NONE else [self.roll(day, rule) for day in days]
        return rolled if rolled[0] >= earliest else [max(day, earliest) for day in rolled]

    def advance(self, day: date, business_days: int) -> date:
        step = _DAY if business_days > 0 else -_DAY
        for _ in range(abs(business_days)):
            day += step
            while not self.is_business_day(day):
                day += step
        return day


@cache
def _holidays(calendar: Calendar, year: int) -> frozenset[date]:
    own = frozenset(day for day in calendar.own_holidays if day.year == year)
    return own.union(*(centre_holidays(c, year) for c in calendar.centres if c in CENTRES))


WEEKENDS = Calendar()
EVERY_DAY = Calendar(weekends=False)
