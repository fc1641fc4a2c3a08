"""Run the loop over the plain rows of a book, a group with the same conventions at a time."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from aswproof.market.book import Book, Dates, Floats, Mask
from aswproof.market.dates import day_number
from aswproof.market.measures import BP, PERCENT

from .. import kernels
from ..dates import Span, span_ends, span_of
from ..series import SERIES_MOMENTS
from .compiled import COMPILER
from .groups import FEW_ROWS, Group, groups_of
from .loop import price_each
from .plans import ALMANAC, MEASURES, leg_of, lookups_of
from .records import BATCH, Bonds, Flows, Found, Legs, Lookups, Rules, Workings

Loop = Callable[..., None]
_SPAN_YEARS = 10  # tables run to the end of a decade, so that bond after bond finds them made
_MOST_COUPONS_A_YEAR = 12
_MOST_LEGS_KEPT = 16  # kinds of floating leg
_ROWS_WORTH_THREADS = 20_000


class Looped(NamedTuple):
    results: dict[str, Floats]
    done: Mask  # the other rows' results are yet to be filled in


def evaluate_plain(book: Book, names: Sequence[str], threads: int) -> Looped | None:
    """None if the loop takes no row."""
    few = len(book) <= FEW_ROWS
    if not MEASURES.issuperset(names) or not (few or COMPILER.may_serve(len(book))):
        return None
    groups = groups_of(book, names)
    if not groups or not (few or COMPILER.is_ready_for(sum(group.sums for group in groups))):
        return None
    looped = Looped({name: np.empty(len(book)) for name in names}, np.zeros(len(book), bool))
    work = partial(_price_groups, book, _interpreted if few else COMPILER.price_each, looped)
    if threads == 1 or len(book) < _ROWS_WORTH_THREADS:
        work(groups)
        return looped
    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(work, [_share(groups, part, threads) for part in range(threads)]))
    return looped


def _share(groups: list[Group], part: int, parts: int) -> list[Group]:
    """Every so many rows of each group, so that the shares are of equal work."""
    return [group._replace(rows=group.rows[part::parts]) for group in groups]


def _price_groups(book: Book, loop: Loop, looped: Looped, groups: list[Group]) -> None:
    run = _Run(book, loop)
    with np.errstate(all="ignore"):
        for group in groups:
            bonds, found = run.price(group)
            total = found.dirty_price
            for name, results in looped.results.items():
                values = results[group.rows] = _measure(name, bonds, group.rules, found)
                total = total + values
            looped.done[group.rows] = np.isfinite(total)


class _Run:
    """What the groups on one thread share: the columns, the tables' span, and room to work."""

    def __init__(self, book: Book, loop: Loop) -> None:
        self.loop = loop
        columns = (getattr(book, name) for name in Bonds._fields)
        self.columns = [each.days if isinstance(each, Dates) else each.values for each in columns]
        first, last = span_of(day_number(book.settlement.first), day_number(book.maturity.last))
        self.span = first, last + -last % _SPAN_YEARS
        self.room = _room(min(len(book), BATCH), self.span)
        self.legs: dict[object, Legs] = {}

    def price(self, group: Group) -> tuple[Bonds, Any]:
        rows, words, rules = group
        if (leg := leg_of(words)) not in self.legs:
            if len(self.legs) == _MOST_LEGS_KEPT:
                self.legs.clear()
            self.legs[leg] = _no_legs(self.span)
        bonds = Bonds._make(column[rows] for column in self.columns)
        found = Found._make(np.full((len(Found._fields), len(rows)), np.nan))
        lookups = lookups_of(words, rules, self.span)
        self.loop(len(rows), rules, lookups, bonds, *self.room, self.legs[leg], found)
        return bonds, found


def _viewed(record: Any) -> Any:
    """Views of arrays give Python's own numbers, which are quicker than numpy's scalars."""
    return record._make([array.data for array in record])


_ALMANAC_VIEWS = _viewed(ALMANAC)


def _interpreted(count: int, rules: Rules, lookups: Any, *records: Any) -> None:
    tables = Lookups(lookups.origin, *[array.data for array in lookups[1:]])
    with suppress(ZeroDivisionError):  # the NaNs that are left pass the row to the arrays
        price_each(_ALMANAC_VIEWS, count, rules, tables, *map(_viewed, records))


def _room(bonds: int, span: Span) -> tuple[Flows, Workings]:
    size = bonds * _MOST_COUPONS_A_YEAR * (span[1] - span[0])
    starts, ends = np.zeros(bonds + 1, np.int64), np.empty(size, np.int64)
    moments = np.empty((SERIES_MOMENTS + 1) * BATCH)
    flows = Flows._make([starts, ends, *np.empty((5, size))])
    return flows, Workings._make([*np.empty((2, size)), *np.empty((2, bonds)), moments])


def _no_legs(span: Span) -> Legs:
    first, last = span_ends(span)
    days = last - first + 1
    return Legs._make([np.zeros(days, np.int32), np.empty(days), np.empty(days)])


def _measure(name: str, bonds: Any, rules: Rules, found: Any) -> Any:
    match name:
        case "clean_price":
            return bonds.quote if rules.quoted_clean else found.dirty_price - found.accrued
        case "yield_pct":
            return np.expm1(found.log_growth) * rules.compounding * PERCENT
        case "z_spread_bp":
            return found.z_spread * BP
        case "par_asw_bp" | "mva_asw_bp":
            kernel = kernels.par_asw if name == "par_asw_bp" else kernels.mva_asw
            return BP * kernel(
                annuity=found.annuity,
                curve_price=found.curve_price,
                dirty_price=found.dirty_price,
                floater_premium=found.floater_premium,
            )
    return getattr(found, name)
