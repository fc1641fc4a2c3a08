"""A cell such as `2028-06-15=4.5 2030-06-15=5`: coupon steps, repayments or calls."""

import re
from array import array
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import cache
from operator import lt
from typing import Any, NamedTuple

import numpy as np

from . import limits
from .arrays import Coded, Floats, Ints
from .dates import day_number
from .errors import quoted

FACE = 100
NEVER = 10**7  # a day number after every date
_ENTRY = r"[0-9]{4}-[0-9]{2}-[0-9]{2}=[0-9]{1,9}(?:\.[0-9]{0,60})?"
_CELL = re.compile(f"{_ENTRY}(?: {_ENTRY})*")
_EXAMPLE = "write dates and numbers of zero or more, as in 2028-06-15=4.5 2030-06-15=5"


class DatedAmounts(NamedTuple):
    """In order of date. `text` has the amounts exactly, with one space between entries.

    `floats` has each entry's day number and amount, packed so that many cells join into an array.
    """

    floats: bytes
    text: str

    def exact(self) -> Mapping[date, Fraction]:
        entries = (entry.split("=") for entry in self.text.split())
        return {date.fromisoformat(day): Fraction(amount) for day, amount in entries}

    def __str__(self) -> str:
        return self.text


_EMPTY = DatedAmounts(b"", "")
_ENTRY_BYTES = 16  # two doubles


@cache
def _day(text: str) -> int:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        day = date.min
    if not limits.FIRST_YEAR <= day.year <= limits.LAST_YEAR:
        raise ValueError(
            f"has {text}, which is not a date from {limits.FIRST_YEAR} to {limits.LAST_YEAR};"
            " correct it"
        )
    return day_number(day)


def _tidied(text: str) -> str:
    entries = text.replace(";", " ").replace(", ", " ").split()
    for entry in entries or [text]:
        if not _CELL.fullmatch(entry):
            raise ValueError(f"has {quoted(entry)}; {_EXAMPLE}")
    return " ".join(entries)


def _parsed(text: str) -> tuple[DatedAmounts, list[float]]:
    """With its amounts."""
    if not _CELL.fullmatch(text):
        text = _tidied(text)
    parts: list[Any] = text.replace("=", " ").split()
    days = list(map(_day, parts[::2]))
    amounts = list(map(float, parts[1::2]))
    if not all(map(lt, days, days[1:])):
        raise ValueError("is not in order of date; give each date once, the earliest first")
    parts[::2], parts[1::2] = days, amounts
    return DatedAmounts(array("d", parts).tobytes(), text), amounts


def dated_amounts(text: str) -> DatedAmounts:
    return _parsed(text)[0]


def repayments(text: str) -> DatedAmounts:
    found, amounts = _parsed(text)
    if sum(amounts) <= FACE - 1:  # floats settle all but the sums that are near the face
        return found
    total = sum(found.exact().values())
    if total > FACE:
        raise ValueError(
            f"repays {float(total):.12g}, which is more than the face; give what is repaid on each"
            " date, per 100 of original face"
        )
    return found


def call_prices(text: str) -> DatedAmounts:
    found, amounts = _parsed(text)
    if not all(amounts):
        raise ValueError("has a call at a price of zero; give each price per 100")
    return found


@dataclass(frozen=True)
class Entries:
    """A column of such cells, with a row for each entry and a column for each bond.

    Shorter cells are padded with amounts of zero on the day NEVER.
    """

    days: Ints
    amounts: Floats

    @staticmethod
    def of(column: Coded[DatedAmounts | None]) -> "Entries | None":
        """None if every cell is empty. The work does not grow with the levels that go unused."""
        if column.levels == (None,):
            return None
        used, places = np.unique(column.codes, return_inverse=True)
        cells = [(column.levels[code] or _EMPTY).floats for code in used.tolist()]
        counts = np.fromiter(map(len, cells), np.int64) // _ENTRY_BYTES
        if not counts.any():
            return None
        written = np.arange(counts.max()) < counts[:, None]
        days, amounts = np.full(written.shape, NEVER), np.zeros(written.shape)
        days[written], amounts[written] = np.frombuffer(b"".join(cells)).reshape(-1, 2).T
        return Entries(days.T.take(places, axis=1), amounts.T.take(places, axis=1))
