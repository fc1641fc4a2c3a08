"""Columns in memory that already hold dates, numbers or words, and so need no parsing.

Each function gives what `Cells` would make of the column, or None if there is any doubt of that.
"""

import re
from datetime import date
from decimal import Decimal
from typing import Any

import numpy as np
import polars as pl

from aswproof.market import limits
from aswproof.market.book import Coded, Dates, Numbers
from aswproof.market.dates import EPOCH, day_number

UNIX_EPOCH = (date(1970, 1, 1) - EPOCH).days
FIRST_DAY = day_number(date(limits.FIRST_YEAR, 1, 1))
LAST_DAY = day_number(date(limits.LAST_YEAR, 12, 31))
_DAYS = np.dtype("datetime64[D]")
_MOST_WORDS = 16
_EXACT_IN_A_FLOAT = 2**53
_DECIMAL = re.compile(r"-?[0-9]{1,9}(\.[0-9]{1,25})?")


def iso_day(text: str) -> int | None:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return None
    number = day_number(day)
    return number if day.isoformat() == text and FIRST_DAY <= number <= LAST_DAY else None


def typed_dates(values: Any, size: int) -> Dates | None:
    """Every row must have one."""
    if type(values) is np.ndarray:
        if values.dtype != _DAYS:
            return None
        days = values.view(np.int64) + UNIX_EPOCH
        return Dates(days) if days.min() >= FIRST_DAY and days.max() <= LAST_DAY else None
    day = iso_day(str(values)) if type(values) in (date, str, np.datetime64) else None
    return None if day is None else Dates(np.full(size, day, np.int64))


def typed_numbers(values: Any, size: int) -> Numbers | None:
    if type(values) is np.ndarray:
        if values.dtype != np.float64:
            return None
        shared = values.view()
        shared.flags.writeable = False  # the array is the caller's
        return Numbers(shared)
    is_exact = type(values) is int and abs(values) < _EXACT_IN_A_FLOAT
    if is_exact or type(values) in (float, np.float64):
        return Numbers(np.full(size, values, np.float64))
    if size == 1 and type(values) in (str, Decimal):
        text = str(values)
        if _DECIMAL.fullmatch(text):
            return Numbers(np.array([float(text)]), pl.Series([text], dtype=pl.String))
    return None


def typed_words(values: Any, size: int) -> Coded[str] | None:
    """The words stand in the order in which they first occur."""
    if type(values) is np.ndarray:
        words = _few_words(values) if values.dtype.kind in "iU" else None
    elif type(values) is bool:
        words = Coded.constant(str(values).lower(), size)
    else:
        words = Coded.constant(str(values), size) if type(values) in (str, int) else None
    return words if words and all(map(_is_plain, words.levels)) else None


def needs_no_sifting(values: Any) -> bool:
    """Whether `load` would hand the column on as it is, to be parsed."""
    if type(values) is np.ndarray:
        return values.dtype.kind in "iMf"
    return values is None or type(values) is int or (type(values) is str and _is_plain(values))


def _is_plain(word: str) -> bool:
    """It is no inner object of JSON, and no number that `unambiguous` has marked."""
    return word.isascii() and not word.startswith("{") and not word.endswith("e0")


def _few_words(values: Any) -> Coded[str] | None:
    """Numbers are quicker to compare than strings, so each string is stood for by a checksum."""
    letters = None
    keys = values
    if values.dtype.kind == "U":
        letters = np.ascontiguousarray(values).view(np.uint32).reshape(len(values), -1)
        weights = (np.arange(letters.shape[1], dtype=np.uint32) * 2 + 3) ** 7
        keys = letters @ weights
    codes, waiting = np.zeros(len(keys), np.int8), np.ones(len(keys), bool)
    firsts: list[np.intp] = []
    while waiting[first := waiting.argmax()]:
        if len(firsts) == _MOST_WORDS:
            return None
        firsts.append(first)
        waiting &= keys != keys[first]
        codes += waiting  # rows of later words move on to the next code
    if letters is not None and not (letters[firsts].take(codes, axis=0) == letters).all():
        return None  # two words share a checksum
    return Coded(codes, tuple(map(str, values[firsts].tolist())))
