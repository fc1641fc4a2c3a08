"""The further market data of index-linked and cross-currency swaps."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from typing import Any

import numpy as np

from aswproof.inputs.options import Options
from aswproof.market import limits, words
from aswproof.market.basis_swaps import BasisLeg, BasisSwap, BasisSwaps
from aswproof.market.conventions import Compounding
from aswproof.market.curves import CurveQuotes, Interpolation, Market, ParQuote, ZeroQuote
from aswproof.market.dates import add_months
from aswproof.market.errors import InputError, Problem
from aswproof.market.inflation import (
    INFLATION_SWAPS,
    PriceIndex,
    month_number,
    month_text,
    swaps_beside,
)
from aswproof.market.measures import BP, PERCENT, Unit
from aswproof.numeric.fast.basis import basis_curve
from aswproof.reading.curves import words as curve_words
from aswproof.reading.curves.reader import CurveSource

from ..cells.columns import Cells, one_date, option
from ..headers import Vocabulary
from ..sources import is_path, load
from .government import government_curve


@dataclass(frozen=True)
class _Series:
    """The two columns of a small table. Its values must exceed `floor`."""

    key: str
    parse: Callable[[str], int]
    name: str
    unit: Unit
    floor: float


def _month(text: str) -> int:
    """A date stands for its month, which may also be written alone, as 2026-03 or Mar 2026."""
    if in_figures := re.fullmatch(r"\s*([0-9]{4}[-/][0-9]{1,2})\s*", text):
        text = f"{in_figures[1]}-01"
    elif re.fullmatch(r"\s*[A-Za-z]+[- ][0-9]{4}\s*", text):
        text = f"1 {text}"
    return month_number(one_date(text))


def _months(text: str) -> int:
    tenor = curve_words.tenor(text)
    if not tenor.months or tenor.days:
        raise ValueError("is not a whole number of months; write it like 5Y")
    return tenor.months


_SYNONYMS = {
    "month": "date",
    "index_value": "index cpi rpi hicp value",
    "tenor": "term",
    "inflation_rate": "rate swaprate",
    "basis_bp": "basis",
    "factor": "seasonality",
}
_FIXINGS = _Series("month", _month, "index_value", Unit.RATIO, floor=0)
_SEASONALITY = _Series("month", words.whole_number(12), "factor", Unit.RATIO, floor=0.5)
_INFLATION = _Series("tenor", _months, "inflation_rate", Unit.PERCENT, floor=-50)
_BASIS = _Series("tenor", _months, "basis_bp", Unit.BP, floor=-5000)


def _read(
    source: Any, label: str, series: _Series, options: Options
) -> tuple[tuple[int, Fraction], ...]:
    """In the order of the keys."""
    key, name, floor = series.key, series.name, series.floor
    units = {name: series.unit}
    vocabulary = Vocabulary({key: _SYNONYMS[key], name: _SYNONYMS[name]}, units)
    table = load(source, label, vocabulary, replace(options, sheet=None), [key, name])
    for column in (key, name):
        if column not in table.columns:
            raise table.error(f"is missing; give the columns {key} and {name}", column)
    cells = Cells(table, options, [], units)
    keys, values = cells.words(key, series.parse), cells.numbers(name)
    cells.require(key, keys.filled)
    cells.require(name, values.filled)
    table.reject(values.values <= floor, name, f"is not above {floor:g}; check its sign and unit")
    repeated = keys.filled & (np.bincount(keys.codes)[keys.codes] > 1)
    table.reject(repeated, key, "occurs more than once; keep one row")
    table.raise_problems()
    return tuple(
        sorted((keys.item(row) or 0, values.item(row) or Fraction()) for row in range(table.size))
    )


def _price_index(options: Options, today: date | None) -> PriceIndex:
    index = PriceIndex(_read(options.fixings, "fixings", _FIXINGS, options))
    if options.seasonality is not None:
        factors = _read(options.seasonality, "seasonality", _SEASONALITY, options)
        if [month for month, _ in factors] != list(range(1, 13)):
            raise InputError(
                "--seasonality needs a factor for each month from 1 to 12; add the rest"
            )
        index = replace(index, seasonality=tuple(factor for _, factor in factors))
    if options.inflation is None or today is None:
        return index
    swaps = _read(options.inflation, "inflation", _INFLATION, options)
    longest_months, _ = swaps[-1]
    if (month_number(today) + longest_months) // 12 > limits.LAST_YEAR:
        raise InputError(f"--inflation runs past {limits.LAST_YEAR}; remove its longest swap")
    name = options.inflation_index or swaps_beside(options.index)
    index = replace(
        index,
        dated=today,
        swaps=tuple((months, rate / PERCENT) for months, rate in swaps),
        convention=INFLATION_SWAPS[name],
    )
    if index.missing_base is not None:
        raise InputError(
            f"{name} swaps dated {today} start from the index for"
            f" {month_text(index.missing_base)}; add it to --fixings, or give their market with"
            " --inflation-index"
        )
    return index


def _basis(options: Options, today: date) -> CurveQuotes:
    """As a curve of its own, whose discount factors multiply the bond currency's."""
    quotes = []
    for months, spread in _read(options.basis, "basis", _BASIS, options):
        pillar = add_months(today, months)
        years = Fraction((pillar - today).days, 365)
        quotes.append(ZeroQuote(pillar, spread / BP, years, Compounding.CONTINUOUS))
    name = options.basis if isinstance(options.basis, str) else "basis"
    return CurveQuotes(name, today, tuple(quotes), Interpolation.LINEAR_ZERO, options.extrapolate)


def _basis_swaps(
    market: Market, options: Options, holidays: words.Holidays, today: date
) -> BasisSwaps:
    if options.basis is not None:
        raise InputError("--basis and --basis-swaps both give the basis; keep one")
    if market.float_curve is None:
        raise InputError("--basis-swaps needs the other currency's curve; give --float-curve")
    source = options.basis_swaps
    name = str(source) if is_path(source) else "basis_swaps"
    quotes = _read(source, name, _BASIS, options)
    longest_months, _ = quotes[-1]
    if len(quotes) > limits.PAR_QUOTES or today.year + longest_months // 12 >= limits.LAST_YEAR:
        limit = f"{limits.PAR_QUOTES} swaps that end before {limits.LAST_YEAR}"
        raise InputError(Problem(f"can hold up to {limit}; remove the others", name))
    calendar = option(
        "--basis-calendar",
        options.basis_calendar or "weekends",
        lambda text: words.calendar(text, holidays),
    )
    day_count = words.day_count(options.basis_day_count or "ACT/360")
    swaps = tuple(
        BasisSwap.from_spot(today, months, spread / BP, calendar, day_count)
        for months, spread in quotes
    )
    start, end = swaps[0].dates[0], swaps[-1].pillar
    for curve in (market.curve, market.projection, market.float_curve, market.float_projection):
        if curve and curve.date > start:
            message = f"starts on {start}, before the date of {curve.name}; give an earlier curve"
            raise InputError(Problem(message, name))
        if curve and end > curve.quotes[-1].pillar and not curve.extrapolate:
            message = (
                f"has a swap that ends on {end}, past the last pillar of {curve.name}; extend"
                " that curve, remove the swap or give --extrapolate"
            )
            raise InputError(Problem(message, name))
    leg = BasisLeg(options.basis_leg or BasisLeg.BOND)
    return BasisSwaps(name, today, swaps, leg, options.extrapolate)


def _other_currencys_curve(
    role: str, options: Options, holidays: words.Holidays, today: date
) -> CurveQuotes:
    source = CurveSource(getattr(options, role), role, options)
    curves = source.pick(role, options, holidays, today)
    curves.warn_of_defaults()
    curve = curves.on(curves.dates[0] if len(curves.dates) == 1 else today)
    if curve is None:
        raise InputError(f"--{role.replace('_', '-')} has no curve dated {today}; add one")
    return curve


def with_structures(market: Market, options: Options, holidays: words.Holidays) -> Market:
    today = market.curve.date if market.curve else None
    found: dict[str, Any] = {}
    if options.government_curve is not None:
        found["government_curve"] = government_curve(options, today)
    if options.fixings is not None:
        found["price_index"] = _price_index(options, today)
    if today and options.basis is not None:
        found["basis"] = _basis(options, today)
    for role in ("float_curve", "float_projection"):
        if today and getattr(options, role) is not None:
            curve = _other_currencys_curve(role, options, holidays, today)
            if role == "float_projection" and isinstance(curve.quotes[0], ParQuote):
                curve = replace(curve, discounted_on=found.get("float_curve"))
            found[role] = curve
    market = replace(market, **found) if found else market
    if today and options.basis_swaps is not None:
        market = replace(market, basis_swaps=_basis_swaps(market, options, holidays, today))
        basis_curve(market)  # quotes that nothing reprices are refused here, before any work
    elif today and (options.basis_leg or options.basis_calendar or options.basis_day_count):
        raise InputError(
            "--basis-leg, --basis-calendar and --basis-day-count describe --basis-swaps; give"
            " that file, or leave them out"
        )
    return market
