"""The rows of a book that the loop can take, in groups with the same conventions."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from aswproof.market.bond import Bond
from aswproof.market.book import Book, Coded, Ints, Mask
from aswproof.market.columns import TERMS

from ..tables import ROWS_WORTH_A_TABLE
from .plans import IDLE, WORDS, rules_of
from .records import Bonds, Rules

FEW_ROWS = 4  # up to here, the loop beats the arrays even when it is not compiled
_ROWS_WORTH_A_CALL = 32  # of the compiled loop
_MOST_KEYS = 2**16  # numpy sorts keys this small in one pass
_KNOWN = {*WORDS, *IDLE, *Bonds._fields}


class Group(NamedTuple):
    rows: Ints
    words: Bond  # it holds only the columns that `WORDS` lists
    rules: Rules

    @property
    def sums(self) -> int:
        rules = self.rules
        return len(self.rows) * (rules.wants_yield + rules.wants_swap + rules.wants_z_spread)


def groups_of(book: Book, names: Sequence[str]) -> list[Group]:
    columns: dict[str, Coded[Any]] = {name: getattr(book, name) for name in WORDS}
    plain, groups = _plain_rows(book), []
    few = len(book) <= FEW_ROWS
    for rows in plain.nonzero()[0][:, None] if few else _alike(book, plain, columns):
        row = int(rows[0])
        words = Bond(**{name: column.item(row) for name, column in columns.items()})
        if rules := rules_of(words, names):
            groups.append(Group(rows, words, rules))
    return groups


def _plain_rows(book: Book) -> Mask:
    """Dates out of order would lead compiled code outside its tables, so those rows are left."""
    maturity = book.maturity.days
    plain = (book.settlement.days < maturity) & book.settlement.filled
    if book.holds("last_coupon_date"):
        plain &= book.last_coupon_date.days < maturity
    for name in vars(book).keys() - _KNOWN:
        column = getattr(book, name)
        is_coded = isinstance(column, Coded)
        plain &= column.among(TERMS[name].default_cell) if is_coded else ~column.filled
    return plain


def _alike(book: Book, plain: Mask, columns: dict[str, Coded[Any]]) -> list[Ints]:
    """The plain rows that have the same value in each column, where enough of them do."""
    if len(book.market.levels) > 1:
        plain = plain & (np.bincount(book.market.codes) >= ROWS_WORTH_A_TABLE)[book.market.codes]
    keys: Any = plain.astype(np.int64)
    count = 2
    for column in {id(column): column for column in columns.values()}.values():
        if len(column.levels) > 1:
            keys *= len(column.levels)
            keys += column.codes
            count *= len(column.levels)
        if count > _MOST_KEYS:
            used, keys = np.unique(keys, return_inverse=True)
            count = len(used)
    # Neighbours with like maturities read the same parts of the tables, in loops as long.
    fortnights = (book.maturity.days >> 4).astype(np.uint16)
    order = np.lexsort((fortnights, keys.astype(np.min_scalar_type(count - 1))))
    sizes = np.bincount(keys)
    ends = sizes.cumsum()
    large = np.flatnonzero(sizes >= _ROWS_WORTH_A_CALL)
    groups = (order[ends[key] - sizes[key] : ends[key]] for key in large)
    return [rows for rows in groups if plain[rows[0]]]
