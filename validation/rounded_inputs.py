"""How far results can move because the inputs were rounded after pricing."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from aswproof.market.book import Book, Floats, Numbers
from aswproof.market.curves import (
    DiscountQuote,
    ForwardQuote,
    Interpolation,
    Market,
    ParQuote,
    ZeroQuote,
)
from aswproof.market.errors import InputError, quoted
from aswproof.market.measures import PERCENT, QUOTES
from aswproof.numeric.routes import fast

_CURVE_COLUMNS = {
    "discount_factor": DiscountQuote,
    "zero_rate": ZeroQuote,
    "forward_rate": ForwardQuote,
    "par_rate": ParQuote,
}
_ROUNDABLE = (*QUOTES, "coupon", "redemption", "first_fixing", "repo_rate", *_CURVE_COLUMNS)
_ROLES = ("curve", "projection")
# Moving each pillar alone costs the square of their number, so those of a longer curve share moves.
_MOST_PILLARS_ALONE = 200
_STRIDES, _RUNS = (59, 61), 30


def rounding_allowance(
    book: Book, ours: Mapping[str, Floats], rounded: Mapping[str, Any]
) -> dict[str, Floats]:
    """How far each result can move while every rounded input stays within its rounding."""
    allowance = {name: np.zeros(len(book)) for name in ours}
    for column, decimals in rounded.items():
        if column not in _ROUNDABLE:
            raise InputError(f"--rounded {quoted(column)}: choose from {', '.join(_ROUNDABLE)}")
        if not re.fullmatch("[0-9]{1,2}", str(decimals)):
            raise InputError(
                f"--rounded {column}={quoted(decimals)}: give a number of decimals, such as 3"
            )
        half = Fraction(1, 2 * 10 ** int(decimals))
        if column in _CURVE_COLUMNS:
            _check_moves_add_up(book, column)
            moves = [_curve_moves(book, ours, role, column, half) for role in _ROLES]
        else:
            moves = [_moves([_nudged(book, column, step) for step in (half, -half)], ours)]
        for name in ours:
            allowance[name] += sum(move[name] for move in moves)
    return allowance


def grouping_notes(book: Book, rounded: Mapping[str, Any]) -> list[str]:
    return [
        f"The {role} has over {_MOST_PILLARS_ALONE} pillars, so --rounded {column} moved them in"
        " groups. That can only understate what their rounding explains."
        for column in rounded
        for role in _ROLES
        if column in _CURVE_COLUMNS and _pillars(book, role, column) > _MOST_PILLARS_ALONE
    ]


def _check_moves_add_up(book: Book, column: str) -> None:
    """Near a corner of a monotone convex curve, pillars do more together than one at a time."""
    curves = (getattr(market, role) for market in book.market.levels for role in _ROLES)
    if any(curve and curve.interpolation is Interpolation.MONOTONE_CONVEX for curve in curves):
        raise InputError(
            f"--rounded {column} cannot be bounded on a monotone convex curve; give the curve with"
            " all its digits, or widen --tolerance"
        )


def _pillars(book: Book, role: str, column: str) -> int:
    """Of the longest curve in this role that is quoted by the column."""
    kind, curves = _CURVE_COLUMNS[column], [getattr(market, role) for market in book.market.levels]
    return max(
        (len(curve.quotes) for curve in curves if curve and isinstance(curve.quotes[0], kind)),
        default=0,
    )


def _moves(books: Sequence[Book], ours: Mapping[str, Floats]) -> dict[str, Floats]:
    """The furthest that each result lies from ours in any of the books."""
    furthest = {name: np.zeros(len(values)) for name, values in ours.items()}
    for book in books:
        for name, values in fast(book, list(ours)).items():
            furthest[name] = np.fmax(furthest[name], abs(values - ours[name]))
    return furthest


def _nudged(book: Book, column: str, step: Fraction) -> Book:
    if column in QUOTES:
        quotes = book.quote.values + np.where(book.quoted_as.among(column), float(step), 0)
        return book.replace(quote=Numbers(quotes))
    moved: dict[str, Any] = {column: Numbers(getattr(book, column).values + float(step))}
    return book.replace(**moved)


def _curve_moves(
    book: Book, ours: Mapping[str, Floats], role: str, column: str, half: Fraction
) -> dict[str, Floats]:
    """The sum of the moves that each pillar's rounding can cause.

    Pillars that move together can cancel, so a grouping only ever understates the sum, and the
    largest of several is the best.
    """
    kind = _CURVE_COLUMNS[column]
    step = half if kind is DiscountQuote else half / PERCENT
    pillars = _pillars(book, role, column)
    # Up and down differ only in the second order, which is less than a grouping loses.
    steps = (step, -step) if pillars <= _MOST_PILLARS_ALONE else (step,)

    def nudge(group: range, step: Fraction, market: Market) -> Market:
        curve = getattr(market, role)
        if not (curve and isinstance(curve.quotes[0], kind)):
            return market
        quotes = list(curve.quotes)
        for pillar in range(group.start, min(group.stop, len(quotes)), group.step):
            quotes[pillar] = replace(quotes[pillar], value=quotes[pillar].value + step)
        return market.with_curves(**{role: replace(curve, quotes=tuple(quotes))})

    largest = {name: np.zeros(len(book)) for name in ours}
    for grouping in _groupings(pillars):
        total = {name: np.zeros(len(book)) for name in ours}
        for group in grouping:
            markets = [book.market.recode(partial(nudge, group, step)) for step in steps]
            books = [book.replace(market=market) for market in markets]
            for name, move in _moves(books, ours).items():
                total[name] += move
        largest = {name: np.maximum(largest[name], total[name]) for name in ours}
    return largest


def _groupings(pillars: int) -> list[list[range]]:
    """Ways to share out the pillars among groups.

    Strides keep neighbours apart, which suits discount factors and zero rates: a bond feels few of
    them. Runs keep neighbours together, which suits forward rates: it feels them all, and alike.
    """
    if pillars <= _MOST_PILLARS_ALONE:
        return [[range(pillar, pillar + 1) for pillar in range(pillars)]]
    strides = [[range(first, pillars, stride) for first in range(stride)] for stride in _STRIDES]
    runs = [range(pillars * k // _RUNS, pillars * (k + 1) // _RUNS) for k in range(_RUNS)]
    return [*strides, runs]
