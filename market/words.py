"""Conventions as people spell them. Each parser raises ValueError with the remedy."""

import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import lru_cache
from types import MappingProxyType
from typing import TypeVar

from . import limits
from .calendars import CENTRES, EVERY_DAY, Calendar, Roll
from .conventions import MARKETS, Accretion, AsBond, ExDividend, YieldConvention
from .dates import Tenor
from .daycounts import DayCount
from .variants import Bump

T = TypeVar("T")
# The user's own holidays by centre, and under "" for every calendar.
Holidays = Mapping[str, frozenset[date]]

# Numbers that squashing would turn into others: -1, (1) and <1 are not 1, nor are 1.2 and 1/2
# twelve. It is matched after normalising, which writes ½ as two digits.
_ANOTHER_NUMBER = re.compile(r"[-−–<>≤≥]=?\s*\d|\(\d+\)$|\d*[.,]\d|\d\W+\d(?!\d)")


@lru_cache(maxsize=4096)
def squash(text: str) -> str:
    """Lower case, with letters and digits only."""
    return "".join(c for c in unicodedata.normalize("NFKC", text).casefold() if c.isalnum())


def choice(what: str, synonyms: Mapping[T, str]) -> Callable[[str], T]:
    known: dict[str, T] = {}
    for value, spellings in synonyms.items():
        known |= dict.fromkeys([squash(str(value)), *spellings.split()], value)

    @lru_cache(maxsize=256)
    def parse(text: str) -> T:
        text = unicodedata.normalize("NFKC", text).strip()
        text = re.sub(r"^(\d+)[.,]0*$", r"\1", text)
        word = squash(text).replace("actual", "act")
        if word not in known or _ANOTHER_NUMBER.match(text):
            raise ValueError(f"is not {what}; use one of {', '.join(map(str, synonyms))}")
        return known[word]

    return parse


_day_count = choice(
    "a day count that we have",
    {
        DayCount.ACT_ACT_ICMA: (
            "actact aa actactisma actactbond icma isma isma99 actacticma251 icmaactact ismaactact"
            " actactisma251 actactisma99 uswitactact a006"
        ),
        DayCount.ACT_ACT_ISDA: "actacthistorical act365isda actactswap isdaactact a008",
        DayCount.ACT_ACT_AFB: "actacteuro afb afbactact a010",
        DayCount.ACT_360: "a360 uswibact360 a004",
        DayCount.ACT_365F: "act365 act365fixed a365 a365f a365fixed a005",
        DayCount.THIRTY_US: (
            "30u360 30us360 30360sia 30360nasd us30360 30360usa thirty360us 30360u usnasd30360"
            " nasd30360 sia30360 30360usnasd"
        ),
        DayCount.THIRTY_BOND: (
            "30360 360360 bondbasis 30360bond 30a360 30360isda thirty360 thirty360bond isda30360"
            " isdaswaps30360 a001"
        ),
        DayCount.THIRTY_E: (
            "eurobondbasis 30360icma 30360isma 30360european 30360e 30e360icma 30e360isma"
            " 30e360eurobondbasis 30360eurobondbasis thirtye360 isma30360 icma30360 european30360"
            " 30s360 specialgerman"
        ),
        DayCount.THIRTY_E_ISDA: (
            "30360german german 30e360german thirtye360isda german30360 ger30360 isda30e360"
        ),
        DayCount.ACT_365_25: "a36525",
        DayCount.NL_365: "act365nl act365noleap noleap365",
        DayCount.ACT_ACT_SPREADSHEET: "actactexcel yearfrac",
        DayCount.THIRTY_PLAIN: "30360unadjusted",
        DayCount.ACT_START_YEAR: "",
        DayCount.ACT_END_YEAR: "",
        DayCount.THIRTY_FROM_FEBRUARY: "",
        DayCount.THIRTY_E_FEBRUARY: "",
    },
)
# The basis argument of PRICE, YIELD and ACCRINT. MATLAB and Bloomberg number theirs otherwise.
_BASIS_CODES = (
    DayCount.THIRTY_US,
    DayCount.ACT_ACT_ICMA,
    DayCount.ACT_360,
    DayCount.ACT_365F,
    DayCount.THIRTY_E,
)
_BASIS_CODE = re.compile(r"([0-4])(?:[.,]0*)?(?:e0)?")
# Bloomberg writes NON-EOM, NONEOM and N-EOM, and cuts the longest name off at NON-EO.
_NO_END_OF_MONTH = re.compile(r"(?<![a-z])(?:n|no|non)[-_ ]?eom?\)?$", re.IGNORECASE)
_BLOOMBERG_CODE = re.compile(r"\(10[1-7]\)$")
_REFINITIV_PREFIX = re.compile(r"^dcb_", re.IGNORECASE)
# Vendors' names that could stand for another of our day counts too.
_ALSO_MEANS = {"dcbactualactual": DayCount.ACT_ACT_ISDA, "isda30e360": DayCount.THIRTY_E}


def says_no_end_of_month(text: str) -> bool:
    """Whether a day count's name adds that coupons do not keep to the ends of months."""
    return bool(_NO_END_OF_MONTH.search(text.strip()))


@lru_cache(maxsize=256)
def day_count(text: str) -> DayCount:
    name = text.strip()
    if code := _BASIS_CODE.fullmatch(name):
        return _BASIS_CODES[int(code[1])]
    for addition in (_NO_END_OF_MONTH, _BLOOMBERG_CODE, _REFINITIV_PREFIX):
        name = addition.sub("", name)
    found = _day_count(name.replace("+", "plus"))  # 30E+/360 is not 30E/360
    if found is DayCount.THIRTY_US and says_no_end_of_month(text):
        return DayCount.THIRTY_BOND  # the rule for February is for end-of-month bonds only
    return found


def remark(text: str) -> str | None:
    """What was assumed in reading a day count, if anything was. None too if it is refused."""
    name = text.strip()
    try:
        found = day_count(name)
    except ValueError:
        return None
    if code := _BASIS_CODE.fullmatch(name):
        return f"{code[1]} is read as a spreadsheet's basis code: {found}"
    if other := _ALSO_MEANS.get(squash(_NO_END_OF_MONTH.sub("", name))):
        return f"{name} is read as {found}, though it can also mean {other}"
    if _BLOOMBERG_CODE.search(name):
        return f"{name} is read as {found}; the code in brackets is not used"
    return None


frequency = choice(
    "a number of payments a year",
    {
        1: (
            "annual annually yearly a ann 1y 12m pa 0 zero once zerocoupon p1y p12m 12months"
            " jahr jährlich annuel annuelle annuale anual"
        ),
        2: (
            "semiannual semiannually semi halfyearly s sa 6m semiann semianl twiceayear p6m"
            " 6months 6monate halbjahr halbjährlich semestriel semestrielle semestrale semestral"
        ),
        3: "4m triannual everyfourthmonth p4m 4months",
        4: (
            "quarterly quarter q qtr 3m qtrly qrtly p3m 3months 3monate quartal vierteljahr"
            " vierteljährlich trimestriel trimestrielle trimestrale trimestral"
        ),
        6: "2m p2m 2months",
        12: "monthly m 1m mthly p1m 1month 1monat monat monatlich mensuel mensile mensual",
    },
)
flag = choice(
    "true or false",
    {
        True: "yes y t 1 wahr vrai vero verdadero ja oui si sí sì",
        False: "no n f 0 falsch faux falso nein non",
    },
)
roll = choice(
    "a roll",
    {
        Roll.NONE: "unadjusted noadjustment unadj noadjust nomoving",
        Roll.FOLLOWING: "f foll follow followingbusinessday nextbusinessday",
        Roll.MODIFIED_FOLLOWING: (
            "mf modfollowing modfoll modfollow modifiedfollow modifiedfollowingbusinessday"
        ),
        Roll.PRECEDING: "p previous prec precedingbusinessday previousbusinessday",
        Roll.MODIFIED_PRECEDING: "mp modpreceding modprec modifiedprevious",
    },
)
yield_convention = choice(
    "a yield convention",
    {**dict.fromkeys(YieldConvention, ""), YieldConvention.COMPOUND: "compounded icma isma"},
)


def member(what: str, kind: Iterable[T]) -> Callable[[str], T]:
    return choice(what, dict.fromkeys(kind, ""))


def or_bond(parse: Callable[[str], T]) -> Callable[[str], T | AsBond]:
    def parse_either(text: str) -> T | AsBond:
        if squash(text) == AsBond.BOND:
            return AsBond.BOND
        try:
            return parse(text)
        except ValueError as error:
            raise ValueError(f"{error}, or bond for the bond's own") from None

    return parse_either


def bump(text: str) -> Bump | None:
    if squash(text) in ("none", "analytic"):
        return None
    match = re.fullmatch(r"([+-]?)([0-9]{1,3}(?:\.[0-9]{1,6})?) ?bps?", text.strip().lower())
    if not match or not Fraction(match[2]):
        raise ValueError("is not a bump; write 1bp for both ways, +1bp for up or -1bp for down")
    return Bump(Fraction(match[2]), {"+": "up", "-": "down", "": "both"}[match[1]])


_MARKET_SYNONYMS = {
    "us-treasury": "ust ustreasuries",
    "uk-gilt": "gilt gilts ukgilts ukt",
    "de-bund": "bund bunds bobl schatz dbr obl bko",
    "fr-oat": "oat oats frtr",
    "it-btp": "btp btps",
    "za-government": "sagb",
    "pl-government": "polgb",
    "cz-government": "czgb",
    "jp-government": "jgb jgbs",
    "ca-government": "goc",
    "au-government": "acgb",
    "es-government": "spgb bonos",
    "none": "",
}
market = choice(
    "a market (if the column is not a preset, give --column market=)",
    {**dict.fromkeys(MARKETS, ""), **_MARKET_SYNONYMS},
)

_CENTRE_SYNONYMS = {
    "weekends": "weekend weekendsonly",
    "none": "null nullcalendar",
    "new-york": "usny nyc ny usd nyb federalreserve federalreservebankwiresystem",
    "us-government-securities": "usgs sifma usgovernmentbond usgovernmentbondmarket",
    "sofr": "sofrfixingcalendar",
    "target": "target2 t2 euta xecb eur tgt",
    "london": "gblo xlon lon uk gb gbp unitedkingdom ldn lnb uksettlement",
    "tokyo": "jpto xjpx japan jpy tky",
    "zurich": "chzu switzerland chf zürich",
    "johannesburg": "zajo xjse southafrica zar",
    "warsaw": "plwa poland pln",
    "prague": "czpr czk czechrepublic",
    "toronto": "cato canada cad",
    "sydney": "ausy australia aud",
    "stockholm": "sest sweden sek",
}
_centre = choice("a calendar", {**dict.fromkeys(CENTRES, ""), **_CENTRE_SYNONYMS})


def centre(text: str, own: Holidays) -> str:
    name = squash(text)
    return name if name and name in own else _centre(text)


def calendar(text: str, own: Holidays = MappingProxyType({})) -> Calendar:
    """Centres joined by +."""
    centres = [centre(part, own) for part in re.split(r"[+,&]", text)]
    if centres == ["none"]:
        return EVERY_DAY
    named = tuple(name for name in centres if name not in ("none", "weekends"))
    return with_holidays(Calendar(named), own)


def with_holidays(base: Calendar, own: Holidays) -> Calendar:
    days = frozenset().union(*(own.get(name, ()) for name in ("", *base.centres)))
    return Calendar(base.centres, True, days) if base.weekends and days else base


_SPLIT_NUMBER = re.compile(r"[0-9][.,]?\s+[0-9]|[0-9]\s+[.,]\s*[0-9]")
_SPACED_THOUSANDS_OF_DAYS = re.compile(r"(?<![0-9.,])([1-9][0-9]?)\s(?=[0-9]{3}\s*d)")


def closed_up(text: str) -> str:
    """A length of time in lower case and without spaces, unless that would join two numbers."""
    text = _SPACED_THOUSANDS_OF_DAYS.sub(r"\1", text.lower())
    if _SPLIT_NUMBER.search(text):
        raise ValueError(
            "has a space between digits, so it could be one number or two; write one, with its unit"
        )
    return "".join(text.split())


def ex_dividend(text: str) -> ExDividend:
    word = closed_up(text)
    if word in ("none", "no", "0", "0.0", "false"):
        return ExDividend()
    match = re.fullmatch(r"([0-9]{1,3})(b|bd|businessdays?|d|cd|days?|calendardays?)", word)
    if not match or int(match[1]) > limits.EX_DIVIDEND_DAYS:
        raise ValueError(
            "is not an ex-dividend period; write business days as 6BD or calendar days as 10D,"
            f" up to {limits.EX_DIVIDEND_DAYS}"
        )
    return ExDividend(int(match[1]), match[2].startswith("b"))


@dataclass(frozen=True)
class WholeNumber:
    """A parser that shows its limit, so that the manual can state it."""

    most: int

    def __call__(self, text: str) -> int:
        match = re.fullmatch(r"\s*([0-9]{1,6})(?:[.,]0*)?\s*", text)
        if not match or int(match[1]) > self.most:
            raise ValueError(f"is not a whole number from 0 to {self.most}; give one that is")
        return int(match[1])


def whole_number(most: int) -> Callable[[str], int]:
    return WholeNumber(most)


_UNSIGNED = r"[0-9]{1,9}(\.[0-9]{0,60})?(e0)?"


def _items(text: str) -> list[str]:
    """Of a list that is written with spaces, or that came from JSON or Python."""
    return text.replace(";", " ").replace(", ", " ").strip("[] ").replace('"', "").split()


def accretion(text: str) -> Accretion:
    if squash(text) in ("yield", "linear"):
        return squash(text)
    parts = _items(text)
    if parts and all(re.fullmatch(_UNSIGNED, part) for part in parts):
        notionals = tuple(map(Fraction, parts))
        if all(notionals):
            return notionals
    raise ValueError(
        "is no schedule; give yield, linear, or positive notionals with spaces between"
    )


def history(text: str) -> tuple[Fraction, ...]:
    parts = _items(text)
    if len(parts) < 2 or not all(re.fullmatch(f"[+-]?{_UNSIGNED}", part) for part in parts):
        raise ValueError("is no history; give two or more spreads with spaces between")
    return tuple(map(Fraction, parts))


_TENOR_PART = (
    r"([0-9]{1,5}(?:[.,][0-9]{1,20})?)"
    r"(y(?:ears?|rs?)?|m(?:onths?|ths?|os?)?|w(?:eeks?|ks?)?|d(?:ays?)?)"
)
_TENOR_TOO_LONG = 60  # characters
_MONTH_TOLERANCE = Fraction(1, 200)  # so that 0.583 years are seven months
_DAYS_EITHER_WAY = re.compile(r"(?<![0-9.,])([1-9][0-9]?)[.,]000d")


def tenor(text: str) -> Tenor:
    """A bare number is in years."""
    word = closed_up(text).removesuffix("e0")
    if days_in_doubt := _DAYS_EITHER_WAY.search(word):
        count = days_in_doubt[1]
        raise ValueError(f"could be {count} or {count}000 days; write it without a separator")
    if squash(word) in ("on", "overnight", "tn"):
        return Tenor(business_days=2 if squash(word) == "tn" else 1)
    if word[-1:].isdigit() and not re.search("[a-z]", word):
        word += "y"
    if len(word) < _TENOR_TOO_LONG and re.fullmatch(f"(?:{_TENOR_PART})+", word):
        amounts = dict.fromkeys("ymwd", Fraction())
        for number, unit in re.findall(_TENOR_PART, word):
            amounts[unit[0]] += Fraction(number.replace(",", "."))
        months, days = 12 * amounts["y"] + amounts["m"], 7 * amounts["w"] + amounts["d"]
        whole = abs(months - round(months)) < _MONTH_TOLERANCE and days.denominator == 1
        if whole and months / 12 + days / 365 <= limits.YEARS_TO_MATURITY:
            return Tenor(round(months), int(days))
    raise ValueError(
        f"is not a tenor of whole months or days up to {limits.YEARS_TO_MATURITY} years;"
        " write it like ON, 2W, 6M or 10Y"
    )
