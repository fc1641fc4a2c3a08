"""Bonds that are taken to be redeemed on their call dates."""

from collections.abc import Callable, Sequence

import numpy as np

from aswproof.market.book import Book, Coded, Dates, Floats, Ints, Mask, Numbers
from aswproof.market.dated_amounts import NEVER, Entries
from aswproof.market.dates import NO_DATE
from aswproof.market.variants import WORKOUT_TIE, Workout

_CALL_PRICE = 100.0
_ENDINGS_AT_ONCE = 100_000  # many together price faster, and this many bound the memory
Evaluate = Callable[[Book, Sequence[str]], dict[str, Floats]]


def worked_out(book: Book, evaluate: Evaluate) -> Book:
    """Each row as a bond that matures on its workout date."""
    if book.workout.among(Workout.MATURITY).all():
        return book
    to_call, to_worst = book.workout.among(Workout.CALL), book.workout.among(Workout.WORST)
    book = book.with_all(workout=Workout.MATURITY)
    if len(rows := np.flatnonzero(to_worst & _may_be_called(book))):
        book = _called_on(book, rows, *_worst_calls(book.take(rows), evaluate))
    return called(book, to_call)


def at_worst(book: Book, evaluate: Evaluate) -> Book:
    """The book at the same prices, with every row worked out to its lowest yield."""
    if len(rows := np.flatnonzero(~_by_price(book))):
        quotes = book.quote.values.copy()
        quotes[rows] = evaluate(book.take(rows), ["clean_price"])["clean_price"]
        clean = Coded.constant("clean_price", len(book))
        quoted_as = book.quoted_as.where(~_by_price(book), clean)
        book = book.replace(quoted_as=quoted_as, quote=Numbers(quotes))
    return book.with_all(workout=Workout.WORST)


def _by_price(book: Book) -> Mask:
    return book.quoted_as.among("clean_price", "dirty_price")


def _may_be_called(book: Book) -> Mask:
    return book.call_date.filled | book.call_schedule.filled


def _calls(book: Book) -> Entries:
    """The schedule's, or else one at par on the call date. Those not to come are on NEVER."""
    days = book.call_date.days_or(np.full(len(book), NEVER))[None]
    prices = np.full(days.shape, _CALL_PRICE)
    if listed := Entries.of(book.call_schedule):
        days = np.vstack([np.where(listed.days[0] < NEVER, NEVER, days), listed.days])
        prices = np.vstack([prices, listed.amounts])
    to_come = (days > book.settlement.days) & (days < book.maturity.days)
    return Entries(np.where(to_come, days, NEVER), prices)


def _outcomes(book: Book, calls: Entries, evaluate: Evaluate) -> Floats:
    """The yield for a price, or the price for any other quote: to maturity, then to each call."""
    days = np.vstack([book.maturity.days, calls.days])
    prices = np.vstack([book.redemption.values, calls.amounts])
    outcomes, (places, rows) = np.full(days.shape, np.nan), np.nonzero(days < NEVER)
    for start in range(0, len(rows), _ENDINGS_AT_ONCE):
        place, row = (each[start : start + _ENDINGS_AT_ONCE] for each in (places, rows))
        bonds = redeemed_early(book.take(row), place > 0, days[place, row], prices[place, row])
        found = evaluate(bonds, ("yield_pct", "dirty_price"))
        outcomes[place, row] = np.where(_by_price(bonds), found["yield_pct"], found["dirty_price"])
    return outcomes


def _worst_calls(book: Book, evaluate: Evaluate) -> tuple[Ints, Floats]:
    """The day and price of each, or NEVER where no call is worse than maturity."""
    calls = _calls(book)
    lowest, *called_early = _outcomes(book, calls, evaluate)
    worst_days, worst_prices = np.full(len(book), NEVER), np.zeros(len(book))
    for days, prices, early in zip(calls.days, calls.amounts, called_early, strict=True):
        worse = lowest - early > float(WORKOUT_TIE)
        lowest[worse] = early[worse]
        worst_days[worse], worst_prices[worse] = days[worse], prices[worse]
    return worst_days, worst_prices


def called(book: Book, wanted: Mask) -> Book:
    """Those of the wanted rows that have a call still to come mature on the next."""
    if not wanted.any():
        return book
    rows = np.flatnonzero(wanted & _may_be_called(book))
    calls = _calls(book.take(rows))
    first = calls.days.argmin(axis=0), np.arange(len(rows))
    return _called_on(book, rows, calls.days[first], calls.amounts[first])


def _called_on(book: Book, rows: Ints, days: Ints, prices: Floats) -> Book:
    """There is a day and a price for each of `rows`. One whose day is NEVER is not called."""
    all_days, all_prices = np.full(len(book), NEVER), np.zeros(len(book))
    all_days[rows], all_prices[rows] = days, prices
    return redeemed_early(book, all_days < NEVER, all_days, all_prices)


def redeemed_early(book: Book, rows: Mask, days: Ints, prices: Floats | float) -> Book:
    """The rows keep their coupon dates, and lose the dates that would come too late."""

    def if_earlier(column: Dates) -> Dates:
        return Dates(np.where(rows & (column.days >= days), NO_DATE, column.days))

    if not rows.any():
        return book
    anchor = book.cycle_anchor.days_or(book.last_coupon_date.days_or(book.maturity.days))
    return book.replace(
        maturity=Dates(np.where(rows, days, book.maturity.days)),
        redemption=Numbers(np.where(rows, prices, book.redemption.values)),
        cycle_anchor=Dates(np.where(rows, anchor, book.cycle_anchor.days)),
        last_coupon_date=if_earlier(book.last_coupon_date),
        forward_date=if_earlier(book.forward_date),
        call_date=if_earlier(book.call_date),
    )
