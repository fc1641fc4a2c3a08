"""Stored numbers as text that is read as they would have been, for a column that gains text."""

import polars as pl

from aswproof.market.book import Mask

from .numbers import EITHER_WAY


def as_text(cells: pl.Series) -> pl.Series:
    """A plain cast would let 5.515 be read as 5515, and would turn an empty input into a fault.

    The text "nan" is empty among inputs and a failure among results, as a float's NaN is.
    """
    texts = cells.cast(pl.String)
    if not cells.dtype.is_float():
        return texts
    return texts.replace("NaN", "nan").str.replace(f"^({EITHER_WAY.pattern})$", "${1}e0")


def overlaid(cells: pl.Series, rows: Mask, others: pl.Series) -> pl.Series:
    """The cells as text, with those of `others` in the given rows."""
    return as_text(others).zip_with(pl.Series(rows), as_text(cells))
