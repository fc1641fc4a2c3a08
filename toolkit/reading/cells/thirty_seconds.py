"""Treasury prices as newspapers print them, with a point before the thirty-seconds."""

import re

import numpy as np
import polars as pl

from aswproof.market.book import Floats
from aswproof.market.measures import Unit

from .numbers import parse_number
from .texts import as_text

PRICES = ("clean_price", "dirty_price")
_ANY_MARK = "[.,\uff0e\uff0c]"  # also at full width
_WITH_A_MARK = r"^\s*([0-9]{1,3})[.,]([0-9]+?)0*(?:e0)?\s*$"
_LARGEST_FRACTION = 0.318  # 31 thirty-seconds and seven eighths is .317
# A third of ordinary prices have so small a fraction, so this many in a row are no chance.
_ENOUGH = 12


def hyphenated(cells: pl.Series) -> pl.Series:
    """99.1620 becomes 99-162, and 99,1 becomes 99-10."""
    texts = as_text(cells).str.replace(_WITH_A_MARK, "$1-$2")
    dressed = texts.filter(texts.str.contains(_ANY_MARK)).unique()
    if len(dressed):
        bare = pl.Series([_bare(text) for text in dressed])
        texts = texts.replace(dressed, bare.str.replace(_WITH_A_MARK, "$1-$2"))
    return texts.str.replace(r"^([0-9]+-[0-9])$", "${1}0")


def _bare(text: str) -> str:
    """$99.16 and 9.916e1 become 99.16. Any other cell stays as it is, for the reader to judge."""
    try:
        number = parse_number(text, Unit.PRICE, None)
    except ValueError:
        return text
    return number if re.match(_WITH_A_MARK, number) else text


def look_like_thirty_seconds(prices: Floats) -> bool:
    """Prices that cluster just above par have small fractions too, so they must be spread out."""
    if len(prices) < _ENOUGH:
        return False
    fractions = prices - np.floor(prices)
    if (fractions > _LARGEST_FRACTION).any():
        return False
    telling = np.unique(prices[fractions > 0])
    if len(telling) < _ENOUGH:
        return False
    away_from_par = np.count_nonzero(np.floor(telling) != 100)
    return bool(2 * away_from_par > len(telling))
