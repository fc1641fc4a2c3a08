"""Sort a book so that neighbours are alike, cut it into cache-sized chunks, run them on threads."""

import os
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial

import numpy as np
from numpy.typing import NDArray

from aswproof.market.book import Book, Floats, Ints, Mask
from aswproof.market.variants import Undated

from .plain.books import evaluate_plain
from .roots import never_alone
from .slips import SLIPS, Slipped
from .tables import ROWS_WORTH_A_TABLE, DayTables, Tables
from .topics import quantity
from .undated import UndatedValuation
from .valuation import Valuation
from .workouts import at_worst, worked_out

CHUNK_CELLS = 2**17
# Starting a chunk costs about as much as this many cells, so less padding is not worth a cut.
_CELLS_WORTH_A_CHUNK = 2**14
_SMALL_BOOK = 20_000  # rows: too few to fill chunks with one market and one kind of bond each
_VALUES_A_PART = 16  # of a key of 16 bits in four parts
_CORES = os.cpu_count() or 1
_MOST_THREADS = 8
_ROWS_WORTH_THREADS = 2000
_TO_WORST = "yield_to_worst_pct"  # it takes a valuation for each call


def evaluate(book: Book, names: Sequence[str], threads: int | None = None) -> dict[str, Floats]:
    """Each measure, or other attribute of a valuation, for every row. NaN: there is no value."""
    if _TO_WORST in names:
        others = [name for name in names if name != _TO_WORST]
        found = evaluate(book, others, threads) if others else {}
        worst = at_worst(book, partial(evaluate, threads=threads))
        found[_TO_WORST] = evaluate(worst, ["yield_pct"], threads)["yield_pct"]
        return {name: found[name] for name in names}
    if not (looped := evaluate_plain(book, names, _thread_count(threads))):
        return by_arrays(book, names, threads)
    results, done = looped
    if len(rest := (~done).nonzero()[0]):
        for name, values in by_arrays(book.take(rest), names, threads).items():
            results[name][rest] = values
    return results


def _thread_count(given: int | None) -> int:
    return given or min(_CORES, _MOST_THREADS)


def by_arrays(book: Book, names: Sequence[str], threads: int | None = None) -> dict[str, Floats]:
    return map_chunks(book, names, lambda chunk: [quantity(chunk, name) for name in names], threads)


def map_chunks(
    book: Book,
    names: Sequence[str],
    compute: Callable[[Valuation], Sequence[Floats]],
    threads: int | None = None,
) -> dict[str, Floats]:
    """Collect one array for each name from every chunk, back in the book's order."""
    results = {name: np.empty(len(book)) for name in names}
    if not len(book):
        return results
    book = worked_out(book, partial(evaluate, threads=threads))
    days = DayTables(book)

    def run(rows: Ints) -> None:
        chunk = book.take(rows)
        with np.errstate(all="ignore"):
            valuation = valuation_of(chunk, Tables(days, chunk))
            arrays = compute(valuation)
        valuation.release()
        for name, values in zip(names, arrays, strict=True):
            results[name][rows] = np.where(np.isinf(values), np.nan, values)

    chunks = list(_chunks(book))
    threads = min(_thread_count(threads), len(chunks))
    if threads == 1 or len(book) < _ROWS_WORTH_THREADS:
        for rows in chunks:
            run(rows)
        return results
    pool = ThreadPoolExecutor(threads)
    try:
        list(pool.map(run, chunks))
    finally:
        pool.shutdown(cancel_futures=True)
    return results


def valuation_of(book: Book, tables: Tables) -> Valuation:
    """The rows of a chunk are all undated, or none is."""
    if SLIPS.isdisjoint(vars(book)):
        return Valuation(book, tables)
    dated = book.undated.item(0) is Undated.NO
    return Slipped(book, tables) if dated else UndatedValuation(book, tables)


def _families(book: Book) -> list[Ints]:
    """The rows of each large market, and of small markets that differ only in their curves."""
    families: dict[object, list[Ints]] = {}
    for market, rows in book.market.groups():
        alone = len(book) > _SMALL_BOOK and len(rows) >= ROWS_WORTH_A_TABLE
        families.setdefault(market if alone else market.shape, []).append(rows)
    found = [np.concatenate(parts) for parts in families.values()]
    for apart in _kinds_of_dates(book):
        halves = (half for rows in found for half in (rows[apart[rows]], rows[~apart[rows]]))
        found = [rows for rows in halves if len(rows)]
    return found


def _kinds_of_dates(book: Book) -> Iterator[Mask]:
    """Undated rows need a valuation of their own, and a few moved dates or steps slow a chunk."""
    for schedule in (book.coupon_schedule, book.redemption_schedule):
        if len(schedule.levels) > 1:
            yield schedule.filled
    if len(book.undated.levels) > 1:
        yield book.undated.among(Undated.NO)
    if len(book.coupon_dates.levels) > 1 or len(book.accrual_dates.levels) > 1:
        styles = book.coupon_dates.codes.astype(np.int64) * 2 + book.accrual_dates.codes
        yield styles == np.bincount(styles).argmax()


def _kinds_of_bond(book: Book) -> NDArray[np.uint16]:
    """A key that sorts like bonds together. Two kinds that share one cost only time."""
    kinds = np.zeros(len(book), np.int64)
    if len(book) > _SMALL_BOOK:
        day_counts = book.day_count.codes, book.float_day_count.codes
        for part in (*day_counts, book.frequency.values, book.float_frequency.values):
            kinds = kinds * _VALUES_A_PART + part
    return kinds.astype(np.uint16)  # numpy sorts these by radix


def _chunks(book: Book) -> Iterator[Ints]:
    if len(book) == 1:
        yield never_alone(np.arange(1))
        return
    life = book.maturity.days - book.settlement.days
    all_periods = life * np.maximum(book.frequency.values, book.float_frequency.values) // 365 + 2
    kinds = _kinds_of_bond(book)
    for rows in _families(book):
        order = rows[np.lexsort((all_periods[rows].astype(np.uint16), kinds[rows]))]
        periods, start = all_periods[order], 0
        while start < len(order):
            size = _rows_that_fit(periods[start : start + CHUNK_CELLS // periods[start] + 1])
            yield never_alone(order[start : start + size])
            start += size


def _rows_that_fit(periods: Ints) -> int:
    """Every row of a chunk is padded to as many periods as its longest has."""
    cells = np.maximum.accumulate(periods) * np.arange(1, len(periods) + 1)
    padding = cells - np.cumsum(periods)
    fitting = np.searchsorted(cells, CHUNK_CELLS), np.searchsorted(padding, _CELLS_WORTH_A_CHUNK)
    return max(int(min(fitting)), 1)
