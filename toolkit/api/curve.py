"""A curve's discount factors and rates as a table, alone or beside another system's."""

import math
from typing import Any

import numpy as np
import polars as pl

from aswproof.inputs.config import configured
from aswproof.inputs.keywords import checks_keywords
from aswproof.inputs.options import OPTION_NAMES, Options
from aswproof.market import limits, words
from aswproof.market.book import Ints
from aswproof.market.conventions import INDICES, Compounding
from aswproof.market.curves import CurveQuotes, RateTerms
from aswproof.market.dates import EPOCH, day_number
from aswproof.market.daycounts import DayCount
from aswproof.market.errors import InputError, quoted, warn
from aswproof.numeric.fast.curve_rates import curve_rates
from aswproof.output.results import Result, result_of
from aswproof.reading.cells.columns import one_date, option
from aswproof.reading.curves import words as curve_words
from aswproof.reading.curves.outputs import periods_between, read_output
from aswproof.reading.curves.reader import CurveFile
from aswproof.reading.market.markets import lone_curve

from .curve_marks import CurveCheck, check_curve


@checks_keywords([name for name in OPTION_NAMES if name != "flat_rate"])
def curve(
    curve: Any,
    *,
    dates: Any = None,
    against: Any = None,
    projection: Any = None,
    compounding: str | None = None,
    day_count: str | None = None,
    tolerance_bp: float | None = None,
    **options: Any,
) -> Result:
    """Read off a `curve`'s discount factors and rates, or check another system's.

    The result has the arrays `date`, `discount_factor`, `zero_rate` and `forward_rate`. Rates are
    in percent, and each forward rate is simple and runs from the date before.

    `dates` lists dates or tenors, by default the pillars. They come back in order, each once.
    `compounding` and `day_count` are those of the zero rates, by default continuous and ACT/365F.
    With a `projection`, that is the curve shown.

    `against` is another system's table. Then there is a row for each of its values, in the arrays
    `date`, `column`, `theirs`, `ours`, `gap_bp` and `verdict`, and `exit_code` is the command's.
    A value may differ by `tolerance_bp`, by default 0.001.
    """
    read, given = configured(options, projection=projection)
    frame, check = run(
        curve, given["projection"], dates, against, compounding, day_count, tolerance_bp, read
    )
    if check is None:
        return result_of(frame)
    for note in check.notes:
        warn(note)
    return Result(result_of(frame), exit_code=check.exit_code)


def run(
    source: Any,
    projection: Any,
    dates: Any,
    against: Any,
    compounding: str | None,
    day_count: str | None,
    tolerance_bp: float | None,
    options: Options,
) -> tuple[pl.DataFrame, CurveCheck | None]:
    if against is None and tolerance_bp is not None:
        raise InputError("--tolerance-bp has nothing to judge; give --against too")
    if against is not None and dates is not None:
        raise InputError("the table of --against brings its own dates; leave out --dates")
    if tolerance_bp is not None and not 0 <= tolerance_bp < math.inf:
        raise InputError(f"--tolerance-bp is {quoted(tolerance_bp)}; give a number from 0 up")
    quotes, file = lone_curve(source, projection, options)
    terms = RateTerms(
        option(
            "--compounding", compounding or "continuous", words.member("a compounding", Compounding)
        ),
        option("--day-count", day_count or "ACT/365F", words.day_count),
        INDICES[file.index].day_count if file.index else DayCount.ACT_360,
    )
    if terms.zero_day_count in (DayCount.ACT_ACT_ICMA, DayCount.ACT_ACT_SPREADSHEET):
        raise InputError(f"--day-count {terms.zero_day_count} is a bond's; choose another")
    if against is not None:
        check = check_curve(quotes, terms, read_output(against, quotes, options), tolerance_bp)
        return _dated(check.cells), check
    ends = _days(quotes, file, dates, options)
    rates = curve_rates(quotes, terms, periods_between(quotes, ends), ends)
    return _dated(pl.DataFrame({"date": ends, **rates})), None


def _dated(frame: pl.DataFrame) -> pl.DataFrame:
    dates = np.datetime64(EPOCH) + frame["date"].to_numpy().astype("timedelta64[D]")
    return frame.with_columns(date=pl.Series(dates))


def _days(quotes: CurveQuotes, file: CurveFile, dates: Any, options: Options) -> Ints:
    if dates is None:
        pillars = [quote.pillar for quote in quotes.quotes]
        return np.array([day_number(day) for day in (quotes.date, *pillars)])
    last = quotes.quotes[-1].pillar

    def parse(text: str) -> int:
        if any(text.strip().upper().endswith(unit) for unit in "DWMYN"):
            day = file.after(quotes.date, curve_words.tenor(text))
        else:
            day = one_date(text.strip(), options.date_order)
        if day < quotes.date or day.year > limits.LAST_YEAR:
            raise ValueError(f"is not from {quotes.date} to {limits.LAST_YEAR}; leave it out")
        if day > last and not quotes.extrapolate:
            raise ValueError(f"is past the last pillar, {last}; leave it out or give --extrapolate")
        return day_number(day)

    given = np.ravel(dates.split(",") if isinstance(dates, str) else dates)
    # numpy lists nanoseconds, as pandas may hold its dates, as bare integers.
    items = (given.astype("datetime64[D]") if given.dtype.kind == "M" else given).tolist()
    if not items:
        raise InputError("--dates is empty; give dates or tenors, or leave it out")
    return np.unique([option("--dates", item, parse) for item in items])
