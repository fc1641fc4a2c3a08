"""How far another pricer's result may lie from ours."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from math import inf

import numpy as np

from aswproof.market.book import Book, Floats, Ints, Mask
from aswproof.market.errors import InputError, quoted
from aswproof.market.measures import MEASURES, Unit

DEFAULTS = {
    Unit.BP: 0.01,
    Unit.PERCENT: 1e-4,
    Unit.PRICE: 1e-6,
    Unit.YEARS: 1e-6,
    Unit.SQUARE_YEARS: 1e-4,
    Unit.RATIO: 1e-6,
}
# Half the last digit of the coarsest figures that screens print.
_USUAL_ROUNDING = {
    Unit.BP: 0.5,
    Unit.PERCENT: 0.005,
    Unit.PRICE: 0.005,
    Unit.YEARS: 0.05,
    Unit.SQUARE_YEARS: 0.5,
    Unit.RATIO: 0.005,
}
# A tolerance may be this share of the values' usual size; and, if it is unusually wide, this.
_SHARE_OF_VALUES, _SHARE_IF_UNUSUAL = 0.25, 0.05
# It takes this many different round values to show that a column was rounded.
_VALUES_IF_INFERRED, _VALUES_IF_UNUSUAL = 3, 5
_VALUES_LOOKED_AT = 10_000
_SMALL_ALLOWANCE = 10  # times the usual rounding
_ROWS_OF_A_STUB = 8  # so many floats that are all the same show no rounding
_USUAL_SIZE = 0.75  # a quantile
_BP_IN = {Unit.BP: 1.0, Unit.PERCENT: 0.01}
# The fast route's error: so many bp for a year of life, and a share of the value.
_ERROR_BP, _RELATIVE_ERROR = 1e-8, 1e-12
_LIKE_A_BP = 0.001  # of any other unit
LEAST_LIMIT = 1e-12  # stands in for a tolerance of zero where gaps are ranked

Given = float | Mapping[str, float] | None


@dataclass(frozen=True)
class Tolerance:
    """A gap beyond `value` but within `doubtful` may be rounding or an error: we cannot tell."""

    value: float
    reason: str
    doubtful: float = 0.0


@dataclass(frozen=True)
class Marks:
    """One column of their results. `printed` is the size of its finest printed digit.

    That size is `inferred` where the results came as floats, which keep no trailing zeros.
    """

    values: Floats
    checked: Mask
    printed: float
    inferred: bool = False

    def take(self, rows: Ints) -> "Marks":
        return replace(self, values=self.values[rows], checked=self.checked[rows])


def stated_tolerances(given: Given) -> dict[str, float]:
    """A bare number, or the key "", is in bp and covers spreads and yields."""
    if given is None:
        return {}
    stated = {}
    for name, value in (given if isinstance(given, Mapping) else {"": given}).items():
        if name and name not in MEASURES:
            raise InputError(
                f"--tolerance: {quoted(name)} is not a measure; choose from {', '.join(MEASURES)}"
            )
        stated[name] = _size(value)
    if (bp := stated.pop("", None)) is not None:
        return {n: bp * _BP_IN[m.unit] for n, m in MEASURES.items() if m.unit in _BP_IN} | stated
    return stated


def _size(given: float) -> float:
    with suppress(TypeError, ValueError, OverflowError):
        if not isinstance(given, bool) and 0 <= float(given) < inf:
            return float(given)
    raise InputError(f"--tolerance {quoted(given)} is not a number of zero or more; try 0.01")


def tolerance_for(
    measure: str, marks: Marks, ours: Floats, stated: Mapping[str, float]
) -> Tolerance:
    """It widens to the marks' rounding, unless that may be chance or would let anything pass."""
    if measure in stated:
        return Tolerance(stated[measure], "as asked")
    unit, half = MEASURES[measure].unit, marks.printed / 2
    default = Tolerance(DEFAULTS[unit], "the default")
    if half <= default.value:
        return default
    telling = marks.checked & np.isfinite(marks.values) & (marks.values != 0)
    if not telling.any():  # a column of zeros says nothing of its precision
        return default
    rows = np.flatnonzero(telling)
    variety = len(np.unique(marks.values[rows[:: len(rows) // _VALUES_LOOKED_AT + 1]]))
    size = _usual_size(ours[marks.checked])
    if half > _USUAL_ROUNDING[unit]:
        sure = variety >= _VALUES_IF_UNUSUAL and half <= _SHARE_IF_UNUSUAL * size
    else:
        by_chance = marks.inferred and marks.printed >= 1 and variety < _VALUES_IF_INFERRED
        by_chance |= marks.inferred and variety == 1 and len(rows) >= _ROWS_OF_A_STUB
        sure = not by_chance and half <= _SHARE_OF_VALUES * size
    if sure:
        return Tolerance(half, "half the last printed digit")
    return replace(default, doubtful=half)


def _usual_size(values: Floats) -> float:
    return float(np.quantile(np.nan_to_num(np.abs(values)), _USUAL_SIZE))


def lets_anything_pass(measure: str, allowance: float, ours: Floats) -> bool:
    """Values near zero do not make a small allowance a wide one."""
    small = _SMALL_ALLOWANCE * _USUAL_ROUNDING[MEASURES[measure].unit]
    return allowance > max(small, _SHARE_OF_VALUES * _usual_size(ours))


def fast_route_error(book: Book, measure: str, values: Floats) -> Floats:
    """A bound with room to spare. Within it of the tolerance, the reference decides."""
    start = book.settlement.days
    if "forward_date" in MEASURES[measure].columns:
        start = np.maximum(start, book.forward_date.days)
    years = np.minimum((book.maturity.days - start) / 365, 1)
    one_bp = _BP_IN.get(MEASURES[measure].unit, _LIKE_A_BP)
    return np.asarray(_ERROR_BP * one_bp / years + _RELATIVE_ERROR * np.abs(values))
