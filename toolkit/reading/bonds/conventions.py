"""The columns of conventions: a filled cell, then the market's preset, the index, the default."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from aswproof.market import words
from aswproof.market.book import Coded, Dates, Mask, uniform
from aswproof.market.calendars import Roll
from aswproof.market.columns import TERMS
from aswproof.market.conventions import INDICES, MARKETS, AsBond, YieldConvention
from aswproof.market.declarations import Word
from aswproof.market.errors import warn
from aswproof.market.instruments import SwapTerms
from aswproof.numeric.fast.dates import MONTH_END

from ..cells.columns import Cells
from .spellings import parser_of

_WORDS = {
    name: column
    for name, column in TERMS.items()
    if isinstance(column, Word) and not column.private
}
DAY_COUNTS = [name for name, column in _WORDS.items() if column.parse is words.day_count]
_WORKED_OUT: dict[str, Callable[["Conventions"], Coded[Any]]] = {
    "end_of_month": lambda read: read._month_ends(),
    # The JSE's formula pays half the coupon each half year.
    "level_coupons": lambda read: read["yield_convention"].recode(
        lambda rule: rule is YieldConvention.JSE
    ),
}
# Their defaults depend on other columns, or on the user's holidays.
_ALWAYS_HELD = {
    name
    for name, column in _WORDS.items()
    if column.follows or name in _WORKED_OUT or column.parse is words.calendar
}
_BARE = re.compile(r"[\s0-9.]+")


def _preset_of(market: str | None) -> Mapping[str, str]:
    return MARKETS.get(market or "", {})


def _with_bonds_own(stated: Coded[Any], own: Coded[Any]) -> Coded[Any]:
    others = stated.recode(lambda value: own.levels[0] if value is AsBond.BOND else value)
    return others.where(stated.among(AsBond.BOND), own)


class Conventions:
    def __init__(self, cells: Cells, holidays: words.Holidays) -> None:
        self.cells, self.holidays, self.size = cells, holidays, cells.table.size
        self.markets = cells.words("market", words.market)
        self._stated: dict[str, Coded[Any]] = {}
        self._found: dict[str, Coded[Any]] = {}
        self._of_index = self._index_values()
        self._preset = {name for market in self.markets.levels for name in _preset_of(market)}

    def stated(self, column: Word[Any]) -> Coded[Any]:
        """From cells and presets alone; None elsewhere."""
        parse = parser_of(column, self.holidays)

        def preset(market: str | None) -> Any:
            text = _preset_of(market).get(column.name)
            return None if text is None else parse(text)

        filled = self.cells.words(column.name, parse)
        has_presets = column.name in self._preset
        return filled.otherwise(self.markets.recode(preset)) if has_presets else filled

    def __getitem__(self, name: str) -> Coded[Any]:
        if name not in self._found:
            self._found[name] = self._read(_WORDS[name])
        return self._found[name]

    def _read(self, column: Word[Any]) -> Coded[Any]:
        if column.name not in self.cells.table.columns and column.name not in self._preset:
            return self._default(column)
        stated = self._stated[column.name] = self.stated(column)
        if column.bonds_own and AsBond.BOND in stated.levels:
            stated = _with_bonds_own(stated, self[column.bonds_own])
        return stated.otherwise(self._default(column)) if None in stated.levels else stated

    def all(self, maturity: Dates) -> dict[str, Coded[Any]]:
        """Less the columns that nothing speaks of, which a book reads as their defaults."""
        self._maturity = maturity
        self._warn_of_basis_codes()
        held = {*self.cells.table.columns, *self._preset, *self._of_index, *_ALWAYS_HELD}
        return {name: self[name] for name in _WORDS if name in held}

    def defaulted(self) -> Iterator[tuple[Word[Any], Mask]]:
        """Each column, with the rows that nothing filled and that so took its default."""
        for name, column in _WORDS.items():
            if name not in self._of_index:
                stated = self._stated.get(name)
                yield column, ~stated.filled if stated else uniform(True, self.size)

    def _warn_of_basis_codes(self) -> None:
        table = self.cells.table
        for name in table.columns:
            if name not in DAY_COUNTS:
                continue
            bare = [text for text in self.cells.coded(name).levels if _BARE.fullmatch(text)]
            remarks = list(filter(None, map(words.remark, bare)))
            if remarks:
                warn(table.remark(name, "; ".join(remarks)))

    def _default(self, column: Word[Any]) -> Coded[Any]:
        if column.name in self._of_index:
            return Coded.constant(self._of_index[column.name], self.size)
        if column.name in _WORKED_OUT:
            return _WORKED_OUT[column.name](self)
        if column.follows:
            return self[column.follows]
        if self.holidays and column.default and column.parse is words.calendar:
            return Coded.constant(words.calendar(column.default, self.holidays), self.size)
        return Coded.constant(column.default_cell, self.size)

    def _month_ends(self) -> Coded[bool]:
        """A vendor's name for a day count may say that there is no such rule."""
        at_end = MONTH_END[self._maturity.days]
        if "day_count" in self.cells.table.columns:
            day_counts = self.cells.coded("day_count")
            if any(map(words.says_no_end_of_month, day_counts.levels)):
                at_end = at_end & ~day_counts.map(words.says_no_end_of_month)
        return Coded(at_end.astype(np.int8), (False, True))

    def _index_values(self) -> dict[str, Any]:
        """The floating leg and the matched swap are the index's standard ones."""
        if self.cells.options.index is None:
            return {}
        index = INDICES[self.cells.options.index]
        swap = SwapTerms.of(index)
        return {
            "swap_frequency": swap.fixed_frequency,
            "swap_day_count": swap.fixed_day_count,
            "float_frequency": index.float_frequency,
            "float_day_count": index.day_count,
            "float_calendar": words.with_holidays(index.calendar, self.holidays),
            "float_roll": Roll.MODIFIED_FOLLOWING,
            "float_payment_lag": index.payment_lag,
            "float_payment_calendar": words.with_holidays(index.payment_calendar, self.holidays),
        }
