"""The arrays that hold a column of dates, of numbers, or of few distinct values."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise
from math import isnan
from typing import Any, Generic, Protocol, TypeVar

import numpy as np
from numpy.typing import NDArray

from .dates import NO_DATE, day_number, from_day_number

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Mask = NDArray[np.bool_]
T = TypeVar("T", bound=Hashable)
U = TypeVar("U", bound=Hashable)
_MOST_IN_A_BYTE = np.iinfo(np.int8).max


def uniform(value: Any, size: int) -> NDArray[Any]:
    """One value for every row, stored once."""
    one = np.array(value)  # np.broadcast_to does the same, several times slower
    repeated: NDArray[Any] = np.ndarray((size,), one.dtype, one, strides=(0,))
    repeated.flags.writeable = False
    return repeated


@lru_cache(maxsize=256)
def _first_codes(size: int) -> NDArray[np.int8]:
    return uniform(np.int8(0), size)


def _take(values: NDArray[Any], rows: NDArray[np.integer[Any]]) -> NDArray[Any]:
    """A column that stores one value for every row still stores it once."""
    if values.strides[0] == 0 and len(values):
        return uniform(values[0], len(rows))
    return values.take(rows)


def _code_type(level_count: int) -> type[np.signedinteger[Any]]:
    return np.int8 if level_count <= _MOST_IN_A_BYTE else np.int32


class Texts(Protocol):
    def __getitem__(self, row: int, /) -> Any: ...


@dataclass(frozen=True)
class Dates:
    """Day numbers; NO_DATE is an empty cell."""

    days: Ints

    @staticmethod
    def of(items: Iterable[date | None]) -> "Dates":
        return Dates(np.array([day_number(day) if day else NO_DATE for day in items], np.int64))

    @property
    def filled(self) -> Mask:
        return np.not_equal(self.days, NO_DATE)

    @property
    def first(self) -> date:
        """An empty cell counts as earlier than any date. `argmin` starts far sooner than `min`."""
        return from_day_number(self.days[self.days.argmin()])

    @property
    def last(self) -> date:
        return from_day_number(self.days[self.days.argmax()])

    def days_or(self, default: Ints) -> Ints:
        return np.where(self.filled, self.days, default)

    def take(self, rows: Ints) -> "Dates":
        return Dates(_take(self.days, rows))

    def item(self, row: int) -> date | None:
        return None if self.days[row] == NO_DATE else from_day_number(self.days[row])


@dataclass(frozen=True)
class Numbers:
    """Floats, with the decimal text that they came from. NaN is an empty cell.

    A float with no text stands for the shortest decimal that rounds to it: 4.1 means 41/10.
    """

    values: Floats
    texts: Texts | None = None
    text_rows: Ints | None = None

    @staticmethod
    def of(items: Sequence[Fraction | None]) -> "Numbers":
        return Numbers(np.array([np.nan if x is None else float(x) for x in items]), items)

    @property
    def filled(self) -> Mask:
        return ~np.isnan(self.values)

    def take(self, rows: Ints) -> "Numbers":
        if self.texts is None:
            return Numbers(_take(self.values, rows))
        return Numbers(
            self.values[rows], self.texts, rows if self.text_rows is None else self.text_rows[rows]
        )

    def item(self, row: int) -> Fraction | None:
        value = float(self.values[row])
        if isnan(value):
            return None
        position = int(row if self.text_rows is None else self.text_rows[row])
        text = None if self.texts is None else self.texts[position]
        return Fraction(text or Decimal(repr(value)))


@dataclass(frozen=True)
class Coded(Generic[T]):
    """A column of few distinct values: each row holds a position in `levels`."""

    codes: NDArray[np.integer[Any]]
    levels: tuple[T, ...]

    @staticmethod
    def constant(value: T, size: int) -> "Coded[T]":
        return Coded(_first_codes(size), (value,))

    @staticmethod
    def of(items: Iterable[T]) -> "Coded[T]":
        numbering: dict[T, int] = {}
        codes = [numbering.setdefault(item, len(numbering)) for item in items]
        return Coded(np.array(codes, _code_type(len(numbering))), tuple(numbering))

    @staticmethod
    def distinct(values: NDArray[np.integer[Any]]) -> "Coded[int]":
        if (values == values[0]).all():
            return Coded.constant(int(values[0]), len(values))
        levels, codes = np.unique(values, return_inverse=True)
        return Coded(codes.astype(np.int32), tuple(levels.tolist()))

    def otherwise(self, default: "Coded[Any]") -> "Coded[Any]":
        """This column with its empty rows taken from another."""
        if None not in self.levels or default.levels == (None,):
            return self
        if len(self.levels) == 1:
            return default
        # A stand-in for the empty rows keeps None out of the result's levels.
        stand_in = next(level for level in self.levels if level is not None)
        without_none = self.recode(lambda level: stand_in if level is None else level)
        return without_none.where(~self.filled, default)

    @property
    def filled(self) -> Mask:
        return self.map(lambda level: level is not None)

    def recode(self, function: Callable[[T], U]) -> "Coded[U]":
        """A function of each value, as a column."""
        if len(self.levels) == 1:
            return Coded.constant(function(self.levels[0]), len(self.codes))
        return Coded.of(map(function, self.levels)).take(self.codes)

    def groups(self) -> list[tuple[T, Ints]]:
        """Each value that occurs, with its row numbers. Unlike `present`, it suits many values."""
        if len(self.levels) == 1:
            return [(self.levels[0], np.arange(len(self.codes)))]
        counts, order = np.bincount(self.codes), np.argsort(self.codes, kind="stable")
        used = np.flatnonzero(counts)
        spans = pairwise([0, *np.cumsum(counts[used]).tolist()])
        return [
            (self.levels[code], order[start:end])
            for code, (start, end) in zip(used.tolist(), spans, strict=True)
        ]

    def take(self, rows: NDArray[np.integer[Any]]) -> "Coded[T]":
        codes = _first_codes(len(rows)) if len(self.levels) == 1 else _take(self.codes, rows)
        return Coded(codes, self.levels)

    def item(self, row: int) -> T:
        value: T = self.levels[self.codes[row] if len(self.levels) > 1 else 0]
        return value

    def map(self, function: Callable[[T], Any]) -> NDArray[Any]:
        if len(self.levels) == 1:
            return np.array([function(self.levels[0])]).repeat(len(self.codes))
        return np.array([function(level) for level in self.levels]).take(self.codes)

    @property
    def values(self) -> NDArray[Any]:
        return self.map(lambda level: level)

    def among(self, *wanted: T) -> Mask:
        return self.map(lambda level: level in wanted)

    def present(self) -> list[tuple[T, Mask]]:
        """Each value that occurs, with its rows."""
        if len(self.levels) == 1 and len(self.codes):
            return [(self.levels[0], np.ones(len(self.codes), bool))]
        used = np.flatnonzero(np.bincount(self.codes)).tolist()
        return [(self.levels[code], self.codes == code) for code in used]

    def where(self, rows: Mask, other: "Coded[T]") -> "Coded[T]":
        """This column with `other`'s values in the given rows."""
        positions = dict.fromkeys(self.levels + other.levels)
        numbering = {level: code for code, level in enumerate(positions)}
        codes = np.where(rows, other.map(numbering.get), self.map(numbering.get))
        return Coded(codes.astype(_code_type(len(numbering))), tuple(numbering))
