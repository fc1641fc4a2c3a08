"""A bond's terms as a workbook has them: in an input cell, or built into its formulas."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, timedelta
from difflib import get_close_matches
from typing import Any

from aswproof.market import words
from aswproof.market.columns import Terms
from aswproof.market.conventions import AsBond
from aswproof.market.declarations import Column, Date, Number, Word, declared
from aswproof.market.errors import quoted
from aswproof.market.measures import Unit

from ..live.cases import Case
from .entries import Entry, entry, fault, table
from .office import Value

TERMS: dict[str, Column[Any, Any]] = {
    "clean_price": Terms.quote,
    "dirty_price": Terms.quote,
    **{name: column for name, column in declared(Terms).items() if not column.private},
}
_BASIS_CODES = {str(words.day_count(str(code))): code for code in range(5)}


class Unsupported(Exception):
    """A case that the workbook cannot be given whole. The message completes "because"."""


def column_named(key: str, name: str) -> Column[Any, Any]:
    if name not in TERMS:
        close = get_close_matches(name, TERMS, 1)
        remedy = f"did you mean {close[0]}?" if close else "`aswproof inspect --columns` lists them"
        raise fault(key, f"is no term of a bond that we can set; {remedy}")
    return TERMS[name]


def parsed(name: str, value: Any) -> Any:
    """Equal for every spelling of one value. It raises ValueError with the remedy."""
    column = TERMS[name]
    if isinstance(column, Word):
        return (words.or_bond(column.parse) if column.bonds_own else column.parse)(str(value))
    try:
        return date.fromisoformat(str(value)) if isinstance(column, Date) else float(str(value))
    except ValueError:
        raise ValueError(f"is no {'date' if isinstance(column, Date) else 'number'}") from None


def stated(key: str, name: str, value: Any) -> Any:
    try:
        return parsed(name, value)
    except ValueError as error:
        raise fault(key, f"has {quoted(value)}, which {error}") from None


def usual(name: str, case: Case) -> Any:
    """How a term would be spelt if this case left it out. None stands for an empty cell."""
    column = TERMS[name]
    if name == "end_of_month":
        return (date.fromisoformat(case["maturity"]) + timedelta(1)).day == 1
    return spelt(column.follows, case) if column.follows else column.default


def spelt(name: str, case: Case) -> Any:
    """A term of a case, whether or not the case states it."""
    return own(name, usual(name, case) if case.get(name) is None else case[name], case)


def own(name: str, value: Any, case: Case) -> Any:
    """With the word "bond" replaced by what it stands for."""
    column = TERMS[name]
    if isinstance(column, Word) and column.bonds_own and parsed(name, value) is AsBond.BOND:
        return spelt(column.bonds_own, case)
    return value


def same(name: str, one: Any, other: Any) -> bool:
    if one is None or other is None:
        return one is other
    return bool(parsed(name, one) == parsed(name, other))


@dataclass(frozen=True)
class Input:
    """`choices` maps the values that the sheet supports to what it calls them. Empty means any."""

    name: str
    entry: Entry
    choices: Mapping[Any, Value]

    def value(self, case: Case) -> Value:
        ours = spelt(self.name, case)
        if years := self.entry.options.get("most_years"):
            _check_life(case, years)
        if not self.choices:
            return None if ours is None else _as_cell(self.name, ours, self.entry.scale)
        for choice, theirs in self.choices.items():
            if same(self.name, choice, ours):
                return theirs
        raise Unsupported(f"{self.entry.key} does not list {ours}")


def _check_life(case: Case, years: int) -> None:
    start, end = (date.fromisoformat(case[name]) for name in ("settlement", "maturity"))
    if (end.year - years, end.month, end.day) > (start.year, start.month, start.day):
        raise Unsupported(f"inputs.maturity.most_years is {years}")


def _as_cell(name: str, value: Any, scale: float = 1.0) -> Value:
    ours = parsed(name, value)
    if isinstance(ours, int | float):
        return ours * scale
    if isinstance(ours, date):
        return ours
    return str(ours if isinstance(ours, str) else value)


def read_input(name: str, given: Any) -> Input:
    key = f"inputs.{name}"
    column = column_named(key, name)
    unit: Unit | None = column.unit if isinstance(column, Number) else None
    options = ["words", "only"] if isinstance(column, Word) else []
    found = entry(key, given, unit, ["most_years"] if name == "maturity" else options)
    years = found.options.get("most_years", 1)
    if type(years) is not int or years < 1:
        raise fault(f"{key}.most_years", f"is {quoted(years)}; give a whole number, such as 30")
    choices = _words(f"{key}.words", name, found.options.get("words"))
    if "only" in found.options:
        choices = _narrowed(f"{key}.only", name, found.options["only"], choices)
    if name.endswith("day_count") and not choices:
        raise fault(
            key,
            'does not say what the sheet calls each day count; add words = "basis" for the codes 0'
            ' to 4 of YIELD and PRICE, or a table such as words = { "ACT/360" = "A360" }',
        )
    return Input(name, found, choices)


def _words(key: str, name: str, given: Any) -> dict[Any, Value]:
    if given is None:
        return {}
    if given == "basis" and name.endswith("day_count"):
        return dict(_BASIS_CODES)
    if not table(key, given):
        raise fault(key, "is empty; give our word = the sheet's for each that it supports")
    for ours, theirs in given.items():
        stated(key, name, ours)
        if not isinstance(theirs, str | int | float):
            raise fault(key, f"gives {quoted(theirs)} for {quoted(ours)}; give text or a number")
    return dict(given)


def _narrowed(key: str, name: str, given: Any, known: Mapping[Any, Value]) -> dict[Any, Value]:
    if not isinstance(given, list) or not given:
        raise fault(key, f"is {quoted(given)}; give a list of the values that the sheet supports")
    choices: dict[Any, Value] = {}
    for value in given:
        stated(key, name, value)
        called = [theirs for ours, theirs in known.items() if same(name, ours, value)]
        if known and not called:
            raise fault(key, f"has {quoted(value)}, which words lacks; add it there or drop it")
        choices[value] = called[0] if called else _as_cell(name, value)
    return choices
