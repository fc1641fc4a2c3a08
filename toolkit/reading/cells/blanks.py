"""What counts as an empty cell."""

import polars as pl

from aswproof.market.book import Mask

from .numbers import BLANKS


def is_blank(text: str) -> bool:
    return text.strip().lower() in BLANKS or text == "nan"


def blanks(column: pl.Series) -> Mask:
    if column.dtype == pl.String:
        marked = column.str.strip_chars().str.to_lowercase().is_in(list(BLANKS))
        return (marked | (column == "nan")).fill_null(True).to_numpy()
    return missing_values(column)


def missing_values(column: pl.Series) -> Mask:
    """In a column that is not text."""
    return (column.fill_nan(None) if column.dtype.is_float() else column).is_null().to_numpy()
