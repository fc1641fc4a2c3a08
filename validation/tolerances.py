"""How far another pricer's result may lie from ours."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from math import inf
from typing import Any

import numpy as np

from aswproof.market.book import Book, Floats, Numbers
from aswproof.market.curves import DiscountQuote, ForwardQuote, Market, ParQuote, ZeroQuote
from aswproof.market.errors import InputError, quoted
from aswproof.market.measures import MEASURES, PERCENT, QUOTES, Unit
from aswproof.numeric.routes import fast

DEFAULTS = {
    Unit.BP: 0.01,
    Unit.PERCENT: 1e-4,
    Unit.PRICE: 1e-6,
    Unit.YEARS: 1e-6,
    Unit.SQUARE_YEARS: 1e-4,
    Unit.RATIO: 1e-6,
}
_BP_IN = {Unit.BP: 1.0, Unit.PERCENT: 0.01}
_CURVE_COLUMNS = {
    "discount_factor": DiscountQuote,
    "zero_rate": ZeroQuote,
    "forward_rate": ForwardQuote,
    "par_rate": ParQuote,
}
_ROUNDABLE = (*QUOTES, "coupon", "redemption", "first_fixing", "repo_rate", *_CURVE_COLUMNS)

Given = float | Mapping[str, float] | None


@dataclass(frozen=True)
class Tolerance:
    value: float
    reason: str


def stated_tolerances(given: Given) -> dict[str, float]:
    """A bare number, or the key "", is in bp and covers spreads and yields."""
    stated = dict(given) if isinstance(given, Mapping) else {} if given is None else {"": given}
    for name, value in stated.items():
        if name and name not in MEASURES:
            raise InputError(
                f"--tolerance: {quoted(name)} is not a measure; choose from {', '.join(MEASURES)}"
            )
        try:
            stated[name] = float(value)
        except (TypeError, ValueError):
            stated[name] = -1
        if not 0 <= stated[name] < inf:
            raise InputError(
                f"--tolerance {quoted(value)} is not a number of zero or more; try 0.01"
            )
    if (bp := stated.pop("", None)) is not None:
        return {n: bp * _BP_IN[m.unit] for n, m in MEASURES.items() if m.unit in _BP_IN} | stated
    return stated


def tolerance_for(measure: str, printed: float, stated: Mapping[str, float]) -> Tolerance:
    """`printed` is the size of the column's finest printed digit."""
    if measure in stated:
        return Tolerance(stated[measure], "as asked")
    default = DEFAULTS[MEASURES[measure].unit]
    if printed / 2 > default:
        return Tolerance(printed / 2, "half the last printed digit")
    return Tolerance(default, "the default")


def fast_route_error(book: Book, measure: str, values: Floats) -> Floats:
    """A bound with room to spare. Within it of the tolerance, the reference decides."""
    start = book.settlement.days
    if "forward_date" in MEASURES[measure].columns:
        start = np.maximum(start, book.forward_date.days)
    years = np.minimum((book.maturity.days - start) / 365, 1)
    return np.asarray(
        1e-8 * _BP_IN.get(MEASURES[measure].unit, 0.001) / years + 1e-12 * np.abs(values)
    )


def rounding_allowance(
    book: Book, ours: Mapping[str, Floats], rounded: Mapping[str, Any]
) -> dict[str, Floats]:
    """How far each result can move while every rounded input stays within its rounding."""
    allowance = {name: np.zeros(len(book)) for name in ours}
    for column, decimals in rounded.items():
        if column not in _ROUNDABLE:
            raise InputError(f"--rounded {quoted(column)}: choose from {', '.join(_ROUNDABLE)}")
        if not (str(decimals).isascii() and str(decimals).isdigit() and len(str(decimals)) <= 2):
            raise InputError(
                f"--rounded {column}={quoted(decimals)}: give a number of decimals, such as 3"
            )
        half = Fraction(1, 2 * 10 ** int(decimals))
        for up, down in zip(_nudged(book, column, half), _nudged(book, column, -half), strict=True):
            above, below = fast(up, list(ours)), fast(down, list(ours))
            for name, values in ours.items():
                allowance[name] += np.nan_to_num(
                    np.fmax(abs(above[name] - values), abs(below[name] - values))
                )
    return allowance


def _nudged(book: Book, column: str, step: Fraction) -> list[Book]:
    """One book for each independently rounded number of a row."""
    if column in QUOTES:
        return [
            replace(
                book, quote=Numbers(book.quote.values + float(step) * book.quoted_as.among(column))
            )
        ]
    if column not in _CURVE_COLUMNS:
        moved: dict[str, Any] = {column: Numbers(book.column(column).values + float(step))}
        return [replace(book, **moved)]

    def nudge(role: str, pillar: int, market: Market) -> Market:
        curve = getattr(market, role)
        quotes = list(curve.quotes) if curve else []
        if pillar >= len(quotes) or not isinstance(quotes[pillar], _CURVE_COLUMNS[column]):
            return market
        scale = 1 if column == "discount_factor" else PERCENT
        quotes[pillar] = replace(quotes[pillar], value=quotes[pillar].value + step / scale)
        return market.with_curves(**{role: replace(curve, quotes=tuple(quotes))})

    books = []
    for role in ("curve", "projection"):
        curves = [getattr(market, role) for market in book.market.levels]
        for pillar in range(max(len(curve.quotes) if curve else 0 for curve in curves)):
            books.append(replace(book, market=book.market.recode(partial(nudge, role, pillar))))
    return books
