"""Multiply a column of unparsed numbers by a power of ten, exactly."""

import re
from decimal import Decimal

import polars as pl

from .numbers import EITHER_WAY, EXACT, decimal_mark, unambiguous
from .texts import as_text

# Up to the last figure, and then any closing bracket, minus sign or currency.
_FIGURES_AND_REST = re.compile(r"(.*[\d¼½¾⅛⅜⅝⅞])([\s)$€£¥−–+-]*)")


def scaled(cells: pl.Series, power: int, decimal: str | None) -> pl.Series:
    """A cell with a unit of its own is left as it is. `decimal` is the value of --decimal."""
    if not power:
        return cells
    texts = as_text(cells).str.strip_chars()
    distinct = texts.drop_nulls().unique()
    # Only numbers that are scaled down run to thousands, as a price of 1,012 per 1000 does.
    may_be_grouped = power < 0 and cells.dtype == pl.String
    separator = _thousands_separator(distinct, decimal) if may_be_grouped else ""
    bare = (text.replace(separator, "") if _could_group(text) else text for text in distinct)
    results = [_scaled_text(text, power) for text in bare]
    return texts.replace(distinct, pl.Series(results, dtype=pl.String))


def _could_group(text: str) -> bool:
    return EITHER_WAY.fullmatch(text.strip("()$€£¥− ")) is not None


def _thousands_separator(texts: pl.Series, decimal: str | None) -> str:
    """Empty unless the user or the column's own numbers say which mark is decimal."""
    if decimal:
        return "," if decimal == "point" else "."
    marks = set(map(decimal_mark, texts)) - {None}
    if len(marks) != 1:
        return ""
    return "," if "." in marks else "."


def _scaled_text(text: str, power: int) -> str:
    """Any other spelling gains an exponent, so that it is read with its scale or else refused."""
    try:
        number = Decimal(text)
        return unambiguous(f"{EXACT.scaleb(number, power):f}") if number.is_finite() else text
    except ArithmeticError:
        parts = _FIGURES_AND_REST.fullmatch(text)
        return f"{parts[1]}e{power}{parts[2]}" if parts else text
