"""A book with the labels by which its rows can be told apart."""

from calendar import SATURDAY
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Any, NamedTuple

import numpy as np
import polars as pl

from aswproof.market.book import Book, Coded, Ints, Mask
from aswproof.market.dates import day_number
from aswproof.market.errors import InputError, quoted
from aswproof.numeric.fast.dates import DAY_OF_MONTH, MONTH_END
from aswproof.numeric.fast.schedules import coupon_cycles

SETTLES_FROM = "settles_from"
_MOST_GROUPS, _ROWS_FOR_A_GROUP = 30, 3
_A_MONDAY = day_number(date(2024, 1, 1))
CONVENTIONS = (
    *("day_count", "frequency", "calendar", "ex_dividend", "yield_convention"),
    *("float_frequency", "float_day_count", "quoted_as"),
)


class Trait(NamedTuple):
    """A kind of bond on which pricers often go wrong, with the words for it and its opposite."""

    so: str
    not_so: str
    holds: Callable[[Book], Any]


TRAITS = {
    "last_period": Trait(
        "one coupon is left",
        "more than one coupon is left",
        lambda book: (
            coupon_cycles(book).floor(book.maturity.days - 1)
            == coupon_cycles(book).floor(book.settlement.days)
        ),
    ),
    "month_end": Trait(
        "maturity is a month's last day",
        "maturity is not a month's last day",
        lambda book: MONTH_END[book.maturity.days],
    ),
    "late_in_month": Trait(
        "maturity is after the 28th",
        "maturity is on or before the 28th",
        lambda book: DAY_OF_MONTH[book.maturity.days] > 28,
    ),
    "weekend": Trait(
        "maturity is on a weekend",
        "maturity is on a weekday",
        lambda book: (book.maturity.days - _A_MONDAY) % 7 >= SATURDAY,
    ),
    "on_coupon_date": Trait(
        "settlement is on a coupon date",
        "settlement is between coupon dates",
        lambda book: coupon_cycles(book).holds(book.settlement.days),
    ),
    "zero_coupon": Trait(
        "there is no coupon", "there is a coupon", lambda book: book.coupon.values == 0
    ),
    "has_issue_date": Trait(
        "an issue date is given", "no issue date is given", lambda book: book.issue_date.filled
    ),
    "has_call_date": Trait(
        "a call date is given", "no call date is given", lambda book: book.call_date.filled
    ),
}


def spread_out(rows: Ints, count: int) -> Ints:
    """At most so many of the rows, evenly spaced."""
    if len(rows) <= count:
        return rows
    return np.asarray(rows[np.linspace(0, len(rows) - 1, count).astype(np.int64)])


@dataclass(frozen=True)
class Rows:
    """`own` holds the ids and the user's own columns; these rows stand at `places` in them."""

    book: Book
    own: Mapping[str, pl.Series]
    places: Ints | None = None
    _labels: dict[str, Coded[str]] = field(default_factory=dict, repr=False)

    def __len__(self) -> int:
        return len(self.book)

    def take(self, rows: Ints) -> "Rows":
        places = rows if self.places is None else self.places[rows]
        return Rows(self.book.take(rows).compact(), self.own, places)

    def label(self, name: str) -> Coded[str]:
        if name not in self._labels:
            self._labels[name] = self._worked_out(name)
        return self._labels[name]

    def _worked_out(self, name: str) -> Coded[str]:
        if name in CONVENTIONS:
            convention: Coded[Any] = getattr(self.book, name)
            return convention.recode(str)
        if name in self.own:
            column = self.own[name] if self.places is None else self.own[name].gather(self.places)
            texts = column.cast(pl.String).fill_null("").str.strip_chars()
            values = texts.unique(maintain_order=True)
            return Coded(texts.cast(pl.Enum(values)).to_physical().to_numpy(), tuple(values))
        if name in TRAITS:
            return Coded(TRAITS[name].holds(self.book).astype(np.int8), ("false", "true"))
        raise InputError(
            f"the model picks rows by {quoted(name)}, which the bonds lack; add that column"
        )

    def groupings(self) -> dict[str, list[tuple[str, Mask]]]:
        """The labels that cut these rows into a few groups, the user's own first."""
        names = [name for name in self.own if name != "id"]
        found = {}
        for name in dict.fromkeys([*names, *CONVENTIONS, *TRAITS]):
            if len(self.label(name).levels) <= _MOST_GROUPS:
                groups = self.label(name).present()
                if 1 < len(groups) <= max(len(self) // _ROWS_FOR_A_GROUP, 2):
                    found[name] = groups
        return found


@dataclass(frozen=True)
class Scope:
    """The rows whose label is one of the values or, if `negated`, none of them."""

    label: str
    values: tuple[str, ...]
    negated: bool = False

    def holds(self, rows: Rows) -> Mask:
        if self.label == SETTLES_FROM:
            found = rows.book.settlement.days >= day_number(date.fromisoformat(self.values[0]))
        else:
            wanted = set(self.values)
            found = rows.label(self.label).map(lambda value: value in wanted)
        return np.asarray(found != self.negated)

    def opposite(self) -> "Scope":
        return Scope(self.label, self.values, not self.negated)

    @property
    def condition(self) -> str | None:
        """As `--set-where` takes it, if it can."""
        if self.label in (*TRAITS, SETTLES_FROM, "id", "quoted_as"):
            return None
        has_commas = len(self.values) > 1 and "," in "".join(self.values)
        if has_commas or self.values[0].startswith("="):
            return None  # it would be read as other values
        return f"{self.label}{'!=' if self.negated else '='}{','.join(self.values)}"

    def __str__(self) -> str:
        if self.label == SETTLES_FROM:
            return f"settlement is {'before' if self.negated else 'on or after'} {self.values[0]}"
        if self.label in TRAITS:
            so = (self.values == ("true",)) != self.negated
            return TRAITS[self.label].so if so else TRAITS[self.label].not_so
        verb = "is not" if self.negated else "is"
        if self.label == "id":
            return f"the row {verb} one of {len(self.values)} listed by id"
        values = " or ".join(value or "empty" for value in self.values)
        return f"{self.label} {verb} {values}"
