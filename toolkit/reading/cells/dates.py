"""One date as people write it."""

import re
from datetime import date, timedelta

from aswproof.market import limits

from .numbers import FULL_WIDTH

ORDERS = ("dmy", "mdy", "ymd")
# In English, German, French, Spanish, Italian, Dutch and Portuguese.
_MONTHS = (
    "january januar jänner janvier enero gennaio januari janeiro",
    "february februar février fevrier febrero febbraio februari fevereiro",
    "march märz maerz mrz mars marzo maart mrt março",
    "april avril abril aprile",
    "may mai mayo maggio mei maio",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août aout agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre decembre diciembre dicembre dezembro",
)
_TIME = re.compile(
    r"(?:t|,? +|(?<=[a-z][0-9]{4}):)[0-9]{1,2}:[0-9]{2}(?::[0-9]{2}(?:[.,][0-9]+)?)?"
    r" ?(?:[ap]m)? ?(?:z|utc|gmt|[a-z]{1,3}t)? ?(?:[+-][0-9:]{2,5})?$"
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? *")
_SPREADSHEET_EPOCH = date(1899, 12, 30)
_CENTURY_TURNS = 70
_MILLISECONDS_A_DAY = 86_400_000
_LONGEST_DATE = 80  # characters


def readings(text: str) -> dict[str, date]:
    """The date under each order of day, month and year that gives one."""
    text = " ".join(text[:_LONGEST_DATE].translate(FULL_WIDTH).lower().split()).removeprefix("'")
    text = _WEEKDAY.sub("", _TIME.sub("", text))
    parts = re.findall(
        r"[0-9]+|[^\W\d_]+", re.sub(r"(?<=[0-9])(st|nd|rd|th)\b|[年月日]", " ", text)
    )
    known: date | None
    if serial := re.fullmatch(r"([0-9]{5})(?:[.,][0-9]*)?", text):
        known = _SPREADSHEET_EPOCH + timedelta(int(serial[1]))
    elif re.fullmatch(r"[0-9]{8}(\.0)?", text):
        known = _date(text[:4], text[4:6], text[6:8])
    elif re.fullmatch(r"[0-9]{12,13}", text) and int(text) % _MILLISECONDS_A_DAY == 0:
        known = date(1970, 1, 1) + timedelta(milliseconds=int(text))
    elif len(parts) != 3 or re.search(r"[^\w ./,-]", text):
        known = None
    elif not all(re.fullmatch("[0-9]+", part) for part in parts):
        known = _with_month_name(parts)
    elif len(parts[0]) == 4:
        known = _date(*parts)
    else:
        first, second, third = parts
        found = {"dmy": _date(third, second, first), "mdy": _date(third, first, second)}
        found["ymd"] = _date(first, second, third) if len(third) <= 2 else None
        return {order: day for order, day in found.items() if day}
    return dict.fromkeys(ORDERS, known) if known else {}


def has_short_year(text: str) -> bool:
    return not re.search("[0-9]{4}", text)


def _with_month_name(parts: list[str]) -> date | None:
    numbers = [part for part in parts if re.fullmatch("[0-9]+", part)]
    word = next(part for part in parts if part not in numbers)
    months = [month for month, names in enumerate(_MONTHS, 1) if f" {word}" in f" {names}"]
    if len(numbers) != 2 or len(word) < 3 or len(months) != 1:  # "jui" is June or July
        return None
    day, year = reversed(numbers) if len(numbers[0]) == 4 else numbers
    return _date(year, str(months[0]), day)


def _date(year: str, month: str, day: str) -> date | None:
    if len(year) not in (2, 4) or len(month) > 2 or len(day) > 2:
        return None
    full = int(year)
    if len(year) == 2:
        full += 2000 if full < _CENTURY_TURNS else 1900
    if not limits.FIRST_YEAR <= full <= limits.LAST_YEAR:
        return None
    try:
        return date(full, int(month), int(day))
    except ValueError:
        return None
