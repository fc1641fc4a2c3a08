"""The kinds of column that can be declared.

A declaration is a descriptor. On one bond it gives a cell, and on a book the whole column, each
with its own type. A column that was not given reads as its default, and takes no room.
"""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import KW_ONLY, dataclass
from datetime import date
from enum import Enum, auto
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any, Generic, Self, TypeVar, overload

import numpy as np

from .arrays import Coded, Dates, Numbers, uniform
from .dates import NO_DATE
from .measures import Unit

Cell = TypeVar("Cell")
Cells = TypeVar("Cells")
T = TypeVar("T", bound=Hashable)
DateCell = TypeVar("DateCell", date, date | None)
NumberCell = TypeVar("NumberCell", Fraction, Fraction | None)


class Use(Enum):
    """Which results a column bears on, so that a report names only the defaults that mattered."""

    ALWAYS = auto()
    YIELD = auto()
    CURVE = auto()
    SWAP = auto()
    MATCHED_SWAP = auto()
    ACCRETION = auto()
    TRADE = auto()
    LINKER = auto()


class OneRow:
    """Its columns read as single cells."""


class ManyRows:
    """Its columns read as arrays."""

    def __len__(self) -> int:
        raise NotImplementedError


@dataclass(eq=False)
class Column(Generic[Cell, Cells]):
    meaning: str
    _: KW_ONLY
    # Headers, in lower case with letters and digits only. `synonyms` can mean nothing else, so
    # two of them that differ are refused. `fallbacks` are vague words and vendors' fields, best
    # first; a new name goes among them, so that it cannot change how an old file is read.
    synonyms: str = ""
    fallbacks: str = ""
    default: str | None = None  # as a cell would spell it
    follows: str | None = None  # the column that fills its empty cells
    otherwise: str = ""  # in words, a default that the reader works out
    use: Use | None = None  # None where the default is too usual to mention
    private: bool = False  # set by our own code, and never read from a file
    name: str = ""

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: OneRow, owner: type) -> Cell: ...
    @overload
    def __get__(self, instance: ManyRows, owner: type) -> Cells: ...
    def __get__(self, instance: OneRow | ManyRows | None, owner: type) -> Any:
        """Python comes here only for a column that the instance does not hold itself."""
        if instance is None:
            return self
        if self.follows is not None:
            return getattr(instance, self.follows)
        if isinstance(instance, OneRow):
            return self.default_cell
        return _unfilled(self, len(instance))

    @cached_property
    def default_cell(self) -> Any:
        return None

    def unfilled(self, size: int) -> Cells:
        raise NotImplementedError

    def of(self, cells: Iterable[Any]) -> Cells:
        raise NotImplementedError


@lru_cache(maxsize=1024)
def _unfilled(column: Column[Any, Any], size: int) -> Any:
    """It is read-only and holds one value, so books of one size can share it."""
    return column.unfilled(size)


class Date(Column[DateCell, Dates]):
    def unfilled(self, size: int) -> Dates:
        return Dates(uniform(np.int64(NO_DATE), size))

    def of(self, cells: Iterable[Any]) -> Dates:
        return Dates.of(cells)


@dataclass(eq=False)
class Number(Column[NumberCell, Numbers]):
    """The bounds are checked only where a wanted measure uses the column."""

    unit: Unit
    _: KW_ONLY
    above: float | None = None
    at_least: float | None = None
    below: float | None = None

    @cached_property
    def default_cell(self) -> Fraction | None:
        return None if self.default is None else Fraction(self.default)

    def unfilled(self, size: int) -> Numbers:
        return Numbers(uniform(float(self.default or "nan"), size))

    def of(self, cells: Iterable[Any]) -> Numbers:
        return Numbers.of(list(cells))


@dataclass(eq=False)
class Word(Column[T, Coded[T]]):
    """A column of few distinct values. `parse` raises ValueError with the remedy."""

    parse: Callable[[str], T]
    _: KW_ONLY
    bonds_own: str | None = None  # the column that the word "bond" stands for in this one

    @cached_property
    def default_cell(self) -> T | None:
        return None if self.default is None else self.parse(self.default)

    def unfilled(self, size: int) -> Coded[Any]:
        return Coded.constant(self.default_cell, size)

    def of(self, cells: Iterable[Any]) -> Coded[T]:
        return Coded.of(cells)


class Text(Column[str, None]):
    """Cells that the reader takes as they stand."""


class Held(Column[T, Coded[T]]):
    """Values that the reader builds from more than one cell."""

    def of(self, cells: Iterable[Any]) -> Coded[T]:
        return Coded.of(cells)


def declared(owner: type) -> dict[str, Column[Any, Any]]:
    return {name: value for name, value in vars(owner).items() if isinstance(value, Column)}
