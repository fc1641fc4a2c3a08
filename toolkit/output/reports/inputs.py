"""What a validation took as given: dates, conventions, curves, and the columns that it read."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import fields
from datetime import date
from typing import Any

import numpy as np

from aswproof.inputs.accounting import uses_in
from aswproof.market.book import Book, Coded
from aswproof.market.columns import TERMS
from aswproof.market.conventions import Compounding
from aswproof.market.curves import CurveQuotes, DiscountQuote, Market, RateTerms
from aswproof.market.dates import day_number, from_day_number
from aswproof.market.daycounts import DayCount
from aswproof.market.declarations import Column, Word
from aswproof.market.measures import MEASURES, PERCENT
from aswproof.market.phrases import counted, listed
from aswproof.numeric.fast.curve_rates import curve_rates
from aswproof.validation.evidence import Evidence

from .blocks import Amount, Block, Cell, Facts, Heading, Points, Section, Table
from .report import Report

_MOST_VALUES, _MOST_PILLARS, _MOST_LISTED, _IDS_LISTED = 6, 150, 200, 10
_RATE_DECIMALS, _FACTOR_DECIMALS = 6, 10
_ZERO_RATES = RateTerms(Compounding.CONTINUOUS, DayCount.ACT_365F, DayCount.ACT_360)
_QUOTE_KINDS = {
    "DiscountQuote": "discount factors",
    "ZeroQuote": "zero rates",
    "ForwardQuote": "forward rates",
    "ParQuote": "par rates",
}
_OWN_CURVES = "Each case was sent with a curve of its own."


def _curves(book: Book) -> dict[str, list[CurveQuotes]]:
    """By role, those that some row uses, in order of date."""
    markets = [market for market, _ in book.market.groups()] if len(book) else []
    found = {}
    for role in (field.name for field in fields(Market)):
        held = (getattr(market, role) for market in markets)
        if curves := dict.fromkeys(curve for curve in held if isinstance(curve, CurveQuotes)):
            found[role] = sorted(curves, key=lambda curve: curve.date)
    return found


def _span(days: Iterable[date]) -> str:
    distinct = sorted(set(days))
    if len(distinct) == 1:
        return str(distinct[0])
    return f"{len(distinct):,} dates from {distinct[0]} to {distinct[-1]}"


def _source(role: str, curve: CurveQuotes) -> str:
    """A curve that has no file is named after its role."""
    return "Given directly" if curve.name == role else curve.name


def _described(role: str, curves: list[CurveQuotes]) -> str:
    last = curves[-1]
    quotes = f"{len(last.quotes):,} {_QUOTE_KINDS[type(last.quotes[0]).__name__]}"
    dates = _span(curve.date for curve in curves)
    dated = f"dated {dates}, with" if len(curves) == 1 else f"curves for {dates}; the last has"
    return f"{_source(role, last)}, {dated} {quotes} and {last.interpolation} interpolation."


def valuation_facts(evidence: Evidence) -> list[tuple[str, Cell]]:
    book = evidence.book
    if not len(book):
        return []
    settlements = _span(map(from_day_number, np.unique(book.settlement.days)))
    facts: list[tuple[str, Cell]] = [
        ("Valuation date", f"{settlements}, as each row is valued at its settlement.")
    ]
    if not evidence.own_curves:
        return [*facts, ("Curve", _OWN_CURVES)]
    curves = {_title(role): _described(role, own) for role, own in _curves(book).items()}
    return [*facts, *(curves or {"Curve": "None was given."}).items()]


def _title(role: str) -> str:
    return role.replace("_", " ").capitalize()


def inputs(report: Report) -> Section:
    evidence = report._evidence
    blocks = [*_conventions(evidence), *_reading(report)]
    if evidence.own_curves:
        for role, curves in _curves(evidence.book).items():
            blocks += _curve(role, curves, evidence.reading.assumed.get(role))
    return Section("Inputs", blocks)


def _conventions(evidence: Evidence) -> list[Block]:
    book, assumed = evidence.book, dict(evidence.reading.assumed)
    if not len(book):
        return []
    measures = [comparison.measure for comparison in evidence.comparisons]
    bearing, read = uses_in(book, measures), set(evidence.reading.read_as.values())
    rows: list[list[Cell]] = [
        ["quote", _values(book.quoted_as), "The column that gives the price."]
    ]
    for name, column in TERMS.items():
        is_convention = isinstance(column, Word) and not column.private
        if is_convention and (column.use in bearing or name in read or _is_set(book, column)):
            rows.append([name, _values(getattr(book, name)), column.meaning.replace("`", "")])
    if "z_spread_bp" in measures:
        terms = book.market.recode(lambda market: f"{market.z_compounding}, {market.z_day_count}")
        rows.append(["z_spread_bp", _values(terms), "The Z-spread's compounding and day count."])
    blocks: list[Block] = [
        Heading("Conventions in force"),
        Table(["Term", "Value", "Meaning"], rows),
    ]
    curves = _curves(book)
    if defaults := [(name, text) for name, text in assumed.items() if name not in curves]:
        opening = "We chose these where the input was silent, or --set put them in its place."
        blocks += [Heading("What was assumed"), opening, Facts(defaults)]
    return blocks


def _is_set(book: Book, column: Column[Any, Any]) -> bool:
    """Whether a rarer convention is other than its default, as a market or --set may make it."""
    usual = (
        getattr(book, column.follows).levels if column.follows else [column.default_cell or False]
    )
    values = (value for value, _ in getattr(book, column.name).groups())
    return column.use is None and any(value not in (None, *usual) for value in values)


def _values(cells: Coded[Any]) -> str:
    """The commonest first, each with its number of rows."""
    counts: Counter[str] = Counter()
    for value, rows in cells.groups():
        counts[_spelt(value)] += len(rows)
    if len(counts) == 1:
        return next(iter(counts))
    shown = [
        f"{text} ({counted(count, 'row')})" for text, count in counts.most_common(_MOST_VALUES)
    ]
    more = len(counts) - len(shown)
    return listed([*shown, f"{more:,} more"] if more else shown)


def _spelt(value: Any) -> str:
    match value:
        case None:
            return "empty"
        case bool():
            return str(value).lower()
        case tuple():
            return "a list of its own"
    return str(value)


def _reading(report: Report) -> list[Block]:
    evidence = report._evidence
    reading = evidence.reading
    checked = {comparison.measure for _, comparison in evidence.judged}
    rows: list[list[Cell]] = [
        [header, ours, "checked" if ours in checked else _use_of(ours, evidence.book)]
        for header, ours in reading.read_as.items()
    ]
    positions = report._stakes.positions if report._stakes else None
    for_money = (positions.header, positions.grouped_by) if positions else ()
    rows += [
        [header, "not read", "for the money at stake alone" if header in for_money else None]
        for header in reading.unread_columns
    ]
    theirs = "Their header" if evidence.own_curves else "Key of its replies"
    blocks: list[Block] = [Heading("What was read, and what was not")]
    if rows:
        blocks.append(Table([theirs, "Read as", "Use"], rows))
    if not reading.unread_columns:
        blocks.append("Nothing was left unread.")
    if reading.set_aside:
        blocks += [Heading("Rows set aside"), _set_aside(reading.set_aside)]
    if problems := evidence.problems:
        points = [("", str(problem)) for problem in problems[:_MOST_LISTED]]
        blocks += [Heading("Rows that could not be read"), Points(points)]
        if more := len(problems) - len(points):
            blocks.append(f"The JSON form of the report lists {more:,} more.")
    return blocks


def _use_of(column: str, book: Book) -> str:
    if column not in MEASURES:
        return "an input"
    return "the quote, taken as given" if book.quoted_as.among(column).any() else "not checked"


def _set_aside(entries: list[dict[str, Any]]) -> Table:
    by_reason: dict[str, list[str]] = {}
    for entry in entries:
        by_reason.setdefault(entry["reason"], []).append(str(entry["id"]))
    rows: list[list[Cell]] = [
        [
            reason,
            len(ids),
            listed([*ids[:_IDS_LISTED], "others"] if len(ids) > _IDS_LISTED else ids),
        ]
        for reason, ids in by_reason.items()
    ]
    return Table(["Reason", "Rows", "Ids"], rows)


def _curve(role: str, curves: list[CurveQuotes], account: str | None) -> list[Block]:
    curve = curves[-1]
    quotes = curve.quotes[:_MOST_PILLARS]
    columns: dict[str, list[Cell]] = {"Pillar": [quote.pillar for quote in quotes]}
    if not isinstance(quotes[0], DiscountQuote):
        columns["Quote (%)"] = [
            Amount(float(quote.value * PERCENT), _RATE_DECIMALS) for quote in quotes
        ]
    if role != "government_curve":  # whose yields are never solved for discount factors
        ends = np.array([day_number(quote.pillar) for quote in quotes])
        rates = curve_rates(curve, _ZERO_RATES, ends, ends)
        columns["Discount factor"] = [
            Amount(x, _FACTOR_DECIMALS) for x in rates["discount_factor"].tolist()
        ]
        columns["Zero rate (%)"] = [Amount(x, _RATE_DECIMALS) for x in rates["zero_rate"].tolist()]
    caption = f"The curve of {curve.date}"
    if len(quotes) < len(curve.quotes):
        caption += f": its first {len(quotes)} pillars"
    table = Table(list(columns), list(zip(*columns.values(), strict=True)), caption)
    words = [f"{_source(role, curve)}: {account}" if account else _described(role, curves)]
    if "Zero rate (%)" in columns:
        words.append("Zero rates here are continuous, on ACT/365F.")
    return [Heading(_title(role)), " ".join(words), table]
