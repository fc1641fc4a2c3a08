"""Inputs that the file lacks, and that would account for a row's marks if it had them."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

import numpy as np

from aswproof.market.book import Book, Dates, Ints, Mask
from aswproof.market.dates import from_day_number
from aswproof.market.phrases import counted
from aswproof.numeric.fast.schedules import coupon_cycles
from aswproof.numeric.fast.workouts import called

from .cells import Cells
from .model import Model

INPUTS = {
    "issue-date": "If it is a new issue, give issue_date.",
    "call-date": "If it is callable, give --set workout=call and a call_date.",
    "index-ratio": "If they are index-linked, give base_index and --fixings, and read the dirty"
    " price as settlement_price.",
}
_ROWS_TRIED = 6
# Some day fits any mark that is coarser than the step from one day to the next.
_ONE_IN, _EXACTLY = 10, 200
_LEAST_RATIO, _LARGEST_RATIO = 1.001, 10
_MONTHS_BEFORE_MATURITY = 6  # in which a call may fall between coupon dates


@dataclass(frozen=True)
class Missing:
    cause: str
    measure: str
    rows: int
    does: str

    @property
    def remedy(self) -> str:
        return INPUTS[self.cause]


def missing_inputs(cells: Cells, model: Model, missed: Mask) -> Iterator[Missing]:
    """`missed` is by measure and row."""
    rows = np.flatnonzero(missed.any(axis=0))[:_ROWS_TRIED]
    book = cells.rows.book
    searches = (
        (
            "issue-date",
            rows[~book.issue_date.filled[rows] & ~book.first_coupon_date.filled[rows]],
            _with_issue_dates,
            "start to accrue on",
        ),
        (
            "call-date",
            rows[~book.call_date.filled[rows]],
            _with_call_dates,
            "work to redemption at par on",
        ),
    )
    for cause, candidates, tried, does in searches:
        found = {
            row: _day_that_fits(cells.take(np.array([row])), model, tried) for row in candidates
        }
        if days := {row: day for row, day in found.items() if day}:
            ids = cells.rows.label("id")
            dates = ", ".join(
                f"{from_day_number(day)} for bond {ids.item(r)}" for r, day in days.items()
            )
            measure = cells.measures[int(missed[:, list(days)].sum(axis=1).argmax())]
            yield Missing(cause, measure, len(days), f"{does} {dates}")
    yield from _indexation(cells, model, missed)


def _with_issue_dates(book: Book) -> tuple[Ints, Book]:
    """Every day of the current period and, for a long first coupon, of the one before."""
    cycles, settlement = coupon_cycles(book), book.settlement.days
    index = cycles.floor(settlement)
    days = np.arange(cycles.date(index - 1)[0] + 1, settlement[0] + 1)
    first = np.minimum(cycles.date(index + 1), book.maturity.days).repeat(len(days))
    copies = book.take(np.zeros(len(days), np.int64))
    return days, copies.replace(issue_date=Dates(days), first_coupon_date=Dates(first))


def _with_call_dates(book: Book) -> tuple[Ints, Book]:
    """Every coupon date, and the same day of the months just before maturity."""
    cycles = coupon_cycles(book)
    first, last = cycles.floor(book.settlement.days)[0], cycles.floor(book.maturity.days - 1)[0]
    days = np.array([cycles.date(np.array([k]))[0] for k in range(first + 1, last + 1)], np.int64)
    monthly = coupon_cycles(book.with_all(frequency=12))
    end = monthly.floor(book.maturity.days)
    late = [monthly.date(end - months)[0] for months in range(1, _MONTHS_BEFORE_MATURITY + 1)]
    days = np.union1d(days, late)
    days = days[days > book.settlement.days[0]]
    copies = book.take(np.zeros(len(days), np.int64)).replace(call_date=Dates(days))
    if len(days):
        copies = called(copies, np.ones(len(days), bool))
    return days, copies


def _day_that_fits(
    cell: Cells, model: Model, tried: Callable[[Book], tuple[Ints, Book]]
) -> int | None:
    days, book = tried(cell.rows.book)
    if len(days) < 2:
        return None
    copies = cell.take(np.zeros(len(days), np.int64))
    copies = replace(copies, rows=replace(copies.rows, book=book))
    (left,) = copies.residuals([model])
    fits = np.flatnonzero(copies.matched(left).all(axis=0))
    if not len(fits):
        return None
    near = left[:, max(fits[0] - 2, 0) : fits[0] + 3]
    spacing = np.nan_to_num(np.ptp(near, axis=1) / (near.shape[1] - 1))
    floors, miss = cell.floors[:, 0], np.abs(left[:, fits[0]])
    exact = miss <= np.maximum(2 * floors, spacing / _EXACTLY)
    telling = (exact & (spacing > _ONE_IN * floors)).any()
    return int(days[fits[0]]) if telling else None


def _indexation(cells: Cells, model: Model, missed: Mask) -> Iterator[Missing]:
    """Accrued and the dirty price are both some way above ours, by one factor in each row."""
    if not {"accrued", "dirty_price"} <= set(cells.measures):
        return
    places = [cells.measures.index(name) for name in ("accrued", "dirty_price")]
    accrued, dirty = cells.marks[places]
    accrued_limit, dirty_limit = cells.limits[places]
    our_accrued, our_dirty = cells.marks[places] - cells.residuals([model])[0, places]
    with np.errstate(all="ignore"):
        ratios = dirty / our_dirty
        alike = np.abs(accrued - ratios * our_accrued) <= 2 * accrued_limit + dirty_limit
    rows = missed[places].all(axis=0) & alike & (ratios > _LEAST_RATIO) & (ratios < _LARGEST_RATIO)
    if rows.any():
        yield Missing(
            "index-ratio",
            "dirty_price",
            int(rows.sum()),
            f"scale accrued and the dirty price of {counted(int(rows.sum()), 'row')} by an index"
            f" ratio, such as {ratios[rows][0]:.5f}",
        )
