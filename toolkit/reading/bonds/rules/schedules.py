"""Checks of a row's steps, repayments and calls against its other terms."""

from collections.abc import Iterator, Sequence

import numpy as np

from aswproof.market.book import Book, Dates, Ints, Mask
from aswproof.market.conventions import YieldConvention
from aswproof.market.dated_amounts import FACE, NEVER, Entries
from aswproof.market.dates import NO_DATE
from aswproof.market.measures import MEASURES
from aswproof.market.scheduled import schedules_against
from aswproof.market.variants import Workout
from aswproof.numeric.fast.schedules import coupon_cycles

from .rejecting import Reject

# The column at fault, a message with a {} for a date, and that date in each row or else NEVER.
Fault = tuple[str, str, Ints]
_NOTHING_LEFT = 1e-9  # per 100 of face, as floats add up the repayments


def _first(days: Ints, wrong: Mask) -> Ints:
    return np.asarray(np.where(wrong, days, NEVER).min(axis=0))


def _past_maturity(name: str, book: Book, entries: Entries) -> Fault:
    late = _first(entries.days, entries.days > book.maturity.days)
    return name, "has {}, which is after maturity; correct one of them", late


def _step_faults(book: Book, steps: Entries) -> Iterator[Fault]:
    yield _past_maturity("coupon_schedule", book, steps)
    cycles, maturity = coupon_cycles(book), book.maturity.days
    last_start = book.last_coupon_date.days_or(cycles.date(cycles.floor(maturity - 1)))
    last_chance = np.maximum(last_start, book.issue_date.days)
    too_late = (steps.days > last_chance) & (steps.days <= maturity)
    yield (
        "coupon_schedule",
        "has {}, but no period starts on or after it; give the day on which the new rate starts"
        " to accrue",
        _first(steps.days, too_late),
    )
    starts = np.array([cycles.floor(np.minimum(day, maturity) - 1) for day in steps.days])
    replaced = (starts[:-1] == starts[1:]) & (steps.days[1:] <= last_start)
    if len(replaced):
        yield (
            "coupon_schedule",
            "has {}, but the next step comes before any period starts; correct a date",
            _first(steps.days[:-1], replaced & (steps.days[:-1] > book.settlement.days)),
        )


def _repayment_faults(book: Book, repayments: Entries) -> Iterator[Fault]:
    name, days, maturity = "redemption_schedule", repayments.days, book.maturity.days
    yield _past_maturity(name, book, repayments)
    cycles, early = coupon_cycles(book), days < maturity
    paying = np.array([cycles.holds(day) for day in np.minimum(days, maturity)])
    paying &= (days > book.issue_date.days) & (days >= book.first_coupon_date.days)
    paying &= days <= book.last_coupon_date.days_or(maturity)
    yield (
        name,
        "has {}, which is not a coupon date; give the unadjusted date, and check the frequency",
        _first(days, early & ~paying),
    )
    spent = repayments.amounts.cumsum(axis=0) > FACE - _NOTHING_LEFT
    yield (
        name,
        "repays the whole face by {}; give that day as maturity, or correct the amounts",
        _first(days, early & spent),
    )


def _call_faults(book: Book, calls: Entries) -> Iterator[Fault]:
    yield _past_maturity("call_schedule", book, calls)
    stated = book.call_date
    yield (
        "call_schedule",
        "lacks the call_date, {}; add it with its price, or leave call_date empty",
        np.where(stated.filled & ~(calls.days == stated.days).any(axis=0), stated.days, NEVER),
    )


_FAULTS = {
    "coupon_schedule": _step_faults,
    "redemption_schedule": _repayment_faults,
    "call_schedule": _call_faults,
}


def check_schedules(book: Book, measures: Sequence[str], reject: Reject) -> None:
    for name, faults in _FAULTS.items():
        if not book.holds(name):
            continue
        filled = book.filled(name)
        rows = np.flatnonzero(filled)
        entries = Entries.of(getattr(book, name).take(rows)) if len(rows) else None
        if not entries:
            continue
        for column, message, found in faults(book.take(rows), entries):
            days = np.full(len(book), NEVER)
            days[rows] = found
            reject(days < NEVER, column, message, days)
        if name != "call_schedule":
            _check_other_terms(book, name, reject)
        _check_measures(book, name, measures, reject)


def _check_other_terms(book: Book, name: str, reject: Reject) -> None:
    filled = book.filled(name)
    reject(
        filled & book.base_index.filled,
        name,
        "is not priced for an index-linked bond; leave the row out",
    )
    reject(
        filled & book.yield_convention.among(YieldConvention.JAPANESE),
        name,
        "has no Japanese yield, which takes one coupon and one redemption; set"
        " yield_convention to compound",
    )


def _check_measures(book: Book, name: str, measures: Sequence[str], reject: Reject) -> None:
    for measure in measures:
        if name not in schedules_against(measure):
            continue
        wrong = book.filled(name)
        # A row leaves a measure out by leaving its columns empty.
        if inputs := [book.filled(column) for column in MEASURES[measure].columns]:
            wrong = wrong & np.any(inputs, axis=0)
        reject(
            wrong,
            name,
            f"gives flows for which we do not define {measure}; leave out that measure or this row",
        )


def with_next_calls(book: Book) -> Book:
    """A schedule's next call becomes the `call_date`. If all have passed, its last one does."""
    rows = np.flatnonzero(book.call_schedule.filled)
    calls = Entries.of(book.call_schedule.take(rows)) if len(rows) else None
    if not calls:
        return book
    following = _first(calls.days, calls.days > book.settlement.days[rows])
    last = np.where(calls.days < NEVER, calls.days, NO_DATE).max(axis=0)
    days = book.call_date.days.copy()
    days[rows] = np.where(following < NEVER, following, last)
    return book.replace(call_date=Dates(days))


def check_calls_to_come(book: Book, measures: Sequence[str], reject: Reject) -> None:
    """A bond whose calls have all passed is most likely callable now, on a day that we lack."""
    used = ~book.workout.among(Workout.MATURITY) | ("yield_to_worst_pct" in measures)
    call, listed = book.call_date, book.call_schedule.filled
    passed = used & call.filled & (call.days <= book.settlement.days)
    reject(
        passed & listed,
        "call_schedule",
        "ends on {}, which is not after settlement; add the next day on which the bond can be"
        " called, or leave it empty",
        call.days,
    )
    too_late = used & (call.days > book.maturity.days)
    reject(
        (passed | too_late) & ~listed,
        "call_date",
        "{} is not between settlement and maturity; give the next call date",
        call.days,
    )


def check_first_calls(book: Book, fix_to_float: Mask, reject: Reject) -> None:
    """The fixed coupon ends at the first call, so that call must be still to come."""
    rows = np.flatnonzero(fix_to_float)
    first, listed = book.call_date.days.copy(), book.call_schedule.filled
    if calls := Entries.of(book.call_schedule.take(rows)):
        first[rows] = np.where(listed[rows], calls.days[0], first[rows])
    wrong = fix_to_float & ((first <= book.settlement.days) | (first >= book.maturity.days))
    for name, given in (("call_schedule", listed), ("call_date", ~listed)):
        reject(
            wrong & given,
            name,
            "gives a first call on {}, which is not between settlement and maturity; correct it,"
            " or leave the row out if the bond now floats",
            first,
        )
    reject(
        fix_to_float & ~wrong & (book.forward_date.days >= first),
        "forward_date",
        "is not before the first call on {}; correct it",
        first,
    )
