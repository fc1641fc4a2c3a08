"""Either route over a whole book, giving floats."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from aswproof.market.book import Book, Floats

from .fast.engine import evaluate
from .reference.certify import nearest_floats
from .work import ALONE, Workers

_ROWS_AT_ONCE = 100_000


def fast(book: Book, names: Sequence[str], workers: Workers = ALONE) -> dict[str, Floats]:
    """In slices, so that a long run shows progress and a cluster can share it."""
    if len(book) <= 2 * _ROWS_AT_ONCE and not workers.remote:
        return evaluate(book, names, workers.threads)
    order = np.argsort(book.market.codes, kind="stable")
    slices = np.array_split(order, len(book) // _ROWS_AT_ONCE + 1)
    local = workers if workers.remote else Workers(progress=workers.progress)
    books = (book.take(rows).compact() for rows in slices)
    parts = local.map(
        "pricing", partial(evaluate, names=names, threads=workers.threads), books, len(slices)
    )
    results = {name: np.empty(len(book)) for name in names}
    for rows, part in zip(slices, parts, strict=True):
        for name in names:
            results[name][rows] = part[name]
    return results


def reference(book: Book, names: Sequence[str], workers: Workers = ALONE) -> dict[str, Floats]:
    bonds = map(book.bond, range(len(book)))
    rows = workers.map("confirming", partial(nearest_floats, names=names), bonds, len(book))
    return {name: np.array([row[name] for row in rows]) for name in names}
