"""Many bonds, held as columns with the same names as the cells of one."""

from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from .arrays import Coded, Dates, Floats, Ints, Mask, Numbers, uniform
from .bond import Bond, Stored
from .columns import TERMS
from .dates import NO_DATE
from .declarations import ManyRows

__all__ = ["Book", "Coded", "Dates", "Floats", "Ints", "Mask", "Numbers", "uniform"]


class Book(Stored, ManyRows):
    """Each column that columns.py declares is an attribute."""

    @staticmethod
    def of(bonds: Sequence[Bond]) -> "Book":
        given = {name: None for bond in bonds for name in vars(bond)}
        return Book(**{name: TERMS[name].of(getattr(b, name) for b in bonds) for name in given})

    def __len__(self) -> int:
        return len(self.settlement.days)

    def take(self, rows: Ints) -> "Book":
        return Book(**{name: column.take(rows) for name, column in vars(self).items()})

    def compact(self) -> "Book":
        """Without the texts and the unused values that it shares with a larger book."""

        def own(column: Any) -> Any:
            if isinstance(column, Coded):
                used = Coded.distinct(column.codes)
                return Coded(used.codes, tuple(column.levels[code] for code in used.levels))
            return Numbers(column.values) if isinstance(column, Numbers) else column

        return Book(**{name: own(column) for name, column in vars(self).items()})

    def bond(self, row: int) -> Bond:
        return Bond(**{name: column.item(row) for name, column in vars(self).items()})

    def holds(self, *names: str) -> bool:
        """Whether any of these columns was given. It spares work on those at their defaults."""
        return not vars(self).keys().isdisjoint(names)

    def filled(self, name: str) -> Mask:
        """The rows that fill a column which is named at run time, as a measure's inputs are."""
        rows: Mask = getattr(self, name).filled
        return rows

    def without_coupons_at_maturity(self) -> Self:
        """A last coupon date equal to maturity says nothing, so it is dropped."""
        if not self.holds("last_coupon_date"):
            return self
        last = self.last_coupon_date.days
        return self.replace(
            last_coupon_date=Dates(np.where(last == self.maturity.days, NO_DATE, last))
        )

    def with_all(self, **values: Any) -> Self:
        """This book with the same value of some coded columns in every row."""
        return self.replace(**{k: Coded.constant(v, len(self)) for k, v in values.items()})
