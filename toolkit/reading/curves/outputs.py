"""What another system printed for a curve: values by date, to be checked and not built on."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from aswproof.inputs.options import Options
from aswproof.market.book import Floats, Ints, Mask, Numbers
from aswproof.market.curves import CurveQuotes
from aswproof.market.dates import day_number
from aswproof.market.words import squash
from aswproof.reading.cells.columns import Cells
from aswproof.reading.sources import load

from .columns import free_columns, holds_numbers, missing, rename
from .words import CURVES, KINDS, kind_in_header

OUTPUTS = ("discount_factor", "zero_rate", "forward_rate")
_LIKE_AN_OUTPUT = re.compile("rate|zero|spot|yield|forward|fwd|disc|factor|df")
_MOST_DECIMALS = 15


@dataclass(frozen=True)
class Printed:
    """One column. A cell that is `written` and NaN is a result that failed."""

    values: Floats
    written: Mask
    decimals: int


@dataclass(frozen=True)
class CurveOutput:
    """`unread` holds the headers that look like values of a curve, and were not understood."""

    starts: Ints
    ends: Ints
    columns: dict[str, Printed]
    unread: list[str]


def periods_between(curve: CurveQuotes, ends: Ints) -> Ints:
    """Where each forward rate starts: on the latest earlier date, or else on the curve's."""
    dates = np.unique(np.append(ends, day_number(curve.date)))
    return np.asarray(dates[np.maximum(np.searchsorted(dates, ends) - 1, 0)])


def read_output(source: Any, curve: CurveQuotes, options: Options) -> CurveOutput:
    table = load(source, "against", CURVES, replace(options, sheet=None), ("date", OUTPUTS[0]))
    for name in free_columns(table, options):
        kind = kind_in_header(table.headers[name])
        if kind in OUTPUTS and kind not in table.columns:
            rename(table, name, kind)
    names = [name for name in OUTPUTS if name in table.columns]
    if "date" not in table.columns or not names:
        raise missing(table, " or ".join(OUTPUTS) if "date" in table.columns else "date")
    cells = Cells(table, options, ["date", "start_date", "curve_date"], KINDS)
    ends, starts, dated = map(cells.dates, ("date", "start_date", "curve_date"))
    cells.require("date", ends.filled)
    today, last = day_number(curve.date), curve.quotes[-1].pillar
    other_day = f"is not our curve's date, {curve.date}; correct it or --curve-date"
    table.reject(dated.filled & (dated.days != today), "curve_date", other_day)
    for name, dates in (("date", ends), ("start_date", starts)):
        early = f"is before the curve's date, {curve.date}; remove the row or correct --curve-date"
        table.reject(dates.filled & (dates.days < today), name, early)
    backwards = starts.filled & ends.filled & (starts.days > ends.days)
    table.reject(backwards, "start_date", "is after the row's date; correct one of them")
    if not curve.extrapolate:
        late = f"is past the last pillar, {last}; remove the row or give --extrapolate"
        table.reject(ends.days > day_number(last), "date", late)
    columns = {name: _printed(*cells.results(name)) for name in names}
    table.raise_problems()
    unread = [
        table.headers[name]
        for name in free_columns(table, options)
        if _LIKE_AN_OUTPUT.search(squash(table.headers[name])) and holds_numbers(table, name)
    ]
    first_days = starts.days_or(periods_between(curve, ends.days))
    return CurveOutput(first_days, ends.days, columns, unread)


def _printed(numbers: Numbers, written: Mask) -> Printed:
    finite = numbers.values[np.isfinite(numbers.values)].tolist()
    for decimals in range(_MOST_DECIMALS):
        if all(round(value, decimals) == value for value in finite):
            return Printed(numbers.values, written, decimals)
    return Printed(numbers.values, written, _MOST_DECIMALS)
