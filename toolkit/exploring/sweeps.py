"""One bond, copied over a grid of inputs and priced in one call."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
import polars as pl

from aswproof.inputs.jobs import Inputs, Job, market_flag
from aswproof.inputs.options import Options
from aswproof.market import limits
from aswproof.market.book import Book, Coded, Dates, Floats, Numbers
from aswproof.market.curves import CurveQuotes, DiscountQuote, Market
from aswproof.market.errors import InputError, choose, quoted, warn
from aswproof.market.measures import MEASURES, PERCENT
from aswproof.numeric.fast.dates import Cycles
from aswproof.numeric.fast.engine import evaluate
from aswproof.reading.bonds.from_flags import without_a_file
from aswproof.reading.bonds.rules.common import RowChecks
from aswproof.reading.curves.flat import FlatCurve
from aswproof.reading.tables import Table

# Each input, with its axis label.
INPUTS = {
    "coupon": "coupon (%)",
    "clean_price": "clean price (per 100)",
    "yield_pct": "yield (%)",
    "years": "years to maturity",
    "days_later": "days by which settlement is later",
    "repo_rate": "repo rate (%)",
    "forward_days": "days to the forward date",
    "curve_shift_bp": "shift of the curve alone (bp)",
    "market_shift_bp": "shift of the yield and the curve together (bp)",
    "index_basis_bp": "projection curve over discount curve (bp)",
    "swap_rate_pct": "flat swap rate (%)",
}
_START, _FLAT_YEARS, _MOST_CURVES = date(2001, 1, 15), 101, 1000
# Morgan Stanley's setting: whole years, annual payments and compounding, flat curves.
_FLAT_BOND = {
    "settlement": _START,
    "maturity": _START.replace(year=2011),
    "coupon": 5,
    "yield_pct": 5,
    "frequency": 1,
    "float_frequency": 1,
    "float_day_count": "30/360",
    "roll": "none",
}
FLAT_SWAP_RATE = 5.5
FLAT_INPUTS = {"years": 10, "coupon": 5, "yield_pct": 5, "swap_rate_pct": FLAT_SWAP_RATE}
LARGEST_INPUT = 1e6
_LOWEST_FLAT_RATE, _HIGHEST_FLAT_RATE = -50, 100
_RATE_DECIMALS = 10  # rates that agree this far share a flat curve
_MOST_DAYS = 36_500
# A year past the limit, so that the row checks refuse a longer bond.
_MOST_MONTHS = 12 * (limits.YEARS_TO_MATURITY + 1)


@dataclass(frozen=True)
class Sweep:
    """`values` has one entry for each point of the grid, with the last axis running fastest."""

    title: str
    axes: dict[str, Floats]
    values: dict[str, Floats]
    units: dict[str, str]
    setting: str
    job: Job | None = None  # of the user's bond, with the measures that are swept
    z_is_continuous: bool = True

    def frame(self) -> pl.DataFrame:
        return pl.DataFrame({**grid_of(self.axes), **self.values})


def grid_of(axes: Mapping[str, Floats]) -> dict[str, Floats]:
    """Each input's value at every point, with the last axis running fastest."""
    meshes = np.meshgrid(*axes.values(), indexing="ij")
    return {name: mesh.ravel() for name, mesh in zip(axes, meshes, strict=True)}


def copies(bond: Book, grid: Mapping[str, Floats]) -> Book:
    """One for each point."""
    size = len(next(iter(grid.values())))
    return bond.take(np.zeros(size, np.int64))


def axis(name: str, text: str, points: int) -> Floats:
    """FROM:TO or FROM:TO:POINTS."""
    choose("the input", name, INPUTS)
    try:
        low, high, *rest = text.split(":")
        start, stop = float(low), float(high)
        (count,) = map(int, rest) if rest else [points]
    except ValueError:
        raise InputError(
            f"--vary {name}={quoted(text)}: write the range as FROM:TO or FROM:TO:POINTS"
        ) from None
    if not (-LARGEST_INPUT < start < stop < LARGEST_INPUT and 2 <= count <= limits.SWEEP_POINTS):
        raise InputError(
            f"--vary {name}={text} is an empty or too large range; give FROM below TO, and 2"
            f" to {limits.SWEEP_POINTS} points"
        )
    values = np.linspace(start, stop, count)
    if "days" in name:
        return np.unique(values.round())
    if name == "years":  # in whole months
        return np.unique((values * 12).round() / 12)
    return values


def _flat(market: Market, rate_pct: float) -> Market:
    if not _LOWEST_FLAT_RATE < rate_pct < _HIGHEST_FLAT_RATE:
        raise InputError(
            f"a flat swap rate of {rate_pct:g}% is out of range; keep it between"
            f" {_LOWEST_FLAT_RATE} and {_HIGHEST_FLAT_RATE}"
        )
    growth = 1 + rate_pct / PERCENT
    factors = (
        DiscountQuote(_START.replace(year=_START.year + years), Fraction(growth**-years))
        for years in range(1, _FLAT_YEARS)
    )
    return replace(
        market, curve=CurveQuotes("the flat curve", _START, tuple(factors), extrapolate=True)
    )


def base_book(
    bonds: Any, curve: Any, projection: Any, ids: Sequence[str], options: Options
) -> tuple[Book, str, Job | None]:
    """One bond, words for it, and the job that read it if it is the user's."""
    if bonds is None:
        if curve is not None:
            raise InputError(
                "--curve needs a file of bonds, or one bond's flags; with neither, a flat curve is"
                " used"
            )
        if options.flat_rate is not None:
            raise InputError(
                "--flat-rate needs a bond, from a file or from its flags; for the built-in one,"
                " give --at swap_rate_pct=RATE"
            )
        _warn_of_unused(projection, ids)
        placeholder = [(_START, 1), (_START.replace(year=2100), 0.5)]
        book = Inputs([_FLAT_BOND], placeholder, None, _of_the_flat_bond(options)).job([]).book
        return (
            book.replace(market=book.market.recode(partial(_flat, rate_pct=FLAT_SWAP_RATE))),
            "Flat curves; annual payments and compounding",
            None,
        )
    job = Inputs(bonds, curve, projection, options).job([]).only(ids)
    job.require_rows()
    job.warn_of_rows_left_out()
    job.warn_of_problems()
    if len(job.book) > 1:
        raise job.reader.table.error(
            f"has {len(job.book)} bonds; choose one with --id, such as --id {quoted(job.ids[0])}"
        )
    return job.book, _in_words(job), job


def _warn_of_unused(projection: Any, ids: Sequence[str]) -> None:
    """The built-in bond comes from no file, and has its own flat curve."""
    if projection is not None:
        warn(
            "--projection is not used with the built-in bond; give a bond and --curve, or give"
            " --at index_basis_bp=BP"
        )
    if ids:
        warn("--id is not used with the built-in bond; give the file of bonds to pick from")


def _in_words(job: Job) -> str:
    book, options = job.book, job.reader.options
    bond = f"Bond {job.ids[0]}"
    if job.is_one_bond:
        coupon, maturity = book.coupon.values[0], book.maturity.item(0)
        bond = f"{coupon:z.10g}% of {maturity}, settling {book.settlement.item(0)}"
    return bond if options.flat_rate is None else f"{bond}, on {FlatCurve(options).in_brief}"


def _of_the_flat_bond(options: Options) -> Options:
    return replace(
        options,
        z_compounding=options.z_compounding or "annual",
        z_day_count=options.z_day_count or "30/360",
        extrapolate=True,
    )


def _applied(book: Book, given: Mapping[str, Floats], flat: bool) -> Book:
    """Each of `given` has a value for every row."""
    if "clean_price" in given and given.keys() & {"yield_pct", "market_shift_bp"}:
        raise InputError("clean_price sets the yield too; leave out yield_pct and market_shift_bp")
    if "swap_rate_pct" in given and not flat:
        raise InputError("swap_rate_pct is for the built-in bond; use curve_shift_bp with your own")
    rates = {name: Numbers(given[name]) for name in ("coupon", "repo_rate") if name in given}
    return book.replace(
        **rates, **_dates(book, given), **_quote(book, given), **_curves(book, given, flat)
    )


def _dates(book: Book, given: Mapping[str, Floats]) -> dict[str, Any]:
    size, start = len(book), book.settlement.days
    later = np.clip(given.get("days_later", 0), -_MOST_DAYS, _MOST_DAYS).astype(np.int64)
    settlement = start + later
    found = {"settlement": Dates(settlement)}
    if "years" in given:
        monthly = Cycles.through(start, np.full(size, 12), np.zeros(size, bool))
        months = np.clip(given["years"] * 12, 0, _MOST_MONTHS).round().astype(np.int64)
        found["maturity"] = Dates(monthly.date(months))
    if "forward_days" in given:
        horizon = np.clip(given["forward_days"], -1, _MOST_DAYS).astype(np.int64)
        found["forward_date"] = Dates(settlement + horizon)
    return found


def _quote(book: Book, given: Mapping[str, Floats]) -> dict[str, Any]:
    """Unless the price is set, the yield is held: a bond with other terms has another price."""
    size = len(book)
    if "clean_price" in given:
        quoted_as, values = "clean_price", given["clean_price"]
    else:
        yields = given["yield_pct"] if "yield_pct" in given else np.full(size, _first_yield(book))
        quoted_as, values = "yield_pct", yields + given.get("market_shift_bp", 0.0) / PERCENT
    return {"quoted_as": Coded.constant(quoted_as, size), "quote": Numbers(values)}


def _first_yield(book: Book) -> float:
    return float(evaluate(book.take(np.zeros(1, np.int64)), ["yield_pct"])["yield_pct"][0])


def _curves(book: Book, given: Mapping[str, Floats], flat: bool) -> dict[str, Any]:
    """The market's shift goes into a flat curve's rate, or else into the user's curve's shift."""
    shifts = {name: given[name] for name in ("curve_shift_bp", "index_basis_bp") if name in given}
    if not flat and "market_shift_bp" in given:
        shifts["curve_shift_bp"] = shifts.get("curve_shift_bp", 0.0) + given["market_shift_bp"]
    found: dict[str, Any] = {name: Numbers(values) for name, values in shifts.items()}
    if flat:
        rates = given.get("swap_rate_pct", np.full(len(book), FLAT_SWAP_RATE))
        shifted = rates + given.get("market_shift_bp", 0.0) / PERCENT
        found["market"] = _flat_markets(book.market.item(0), shifted)
    return found


def _flat_markets(market: Market, rates_pct: Floats) -> Coded[Market]:
    distinct, codes = np.unique(rates_pct.round(_RATE_DECIMALS), return_inverse=True)
    if len(distinct) > _MOST_CURVES:
        raise InputError(f"that needs more than {_MOST_CURVES} flat curves; use fewer points")
    return Coded(codes, tuple(_flat(market, float(rate)) for rate in distinct))


def sweep(
    bonds: Book,
    grid: Mapping[str, Floats],
    fixed: Mapping[str, float],
    measures: Sequence[str],
    flat: bool,
) -> dict[str, Floats]:
    """`bonds` has a row for each point of the grid."""
    held = {name: np.full(len(bonds), value) for name, value in fixed.items()}
    book = _applied(bonds, {**held, **grid}, flat)
    for name in measures:
        _require_inputs(book, name)
    _require_sound_rows(book, grid, measures)
    return evaluate(book, measures)


def _require_inputs(book: Book, measure: str) -> None:
    needs = MEASURES[measure]
    for role in needs.market:
        if getattr(book.market.item(0), role) is None:
            raise InputError(
                f"{measure} needs {market_flag(role)}; give it, or choose other --measures"
            )
    absent = [
        "forward_days" if column == "forward_date" else column
        for column in needs.columns
        if not book.filled(column).all()
    ]
    if absent:
        raise InputError(f"{measure} needs {' and '.join(absent)}; give it with --at or --set")


def _require_sound_rows(book: Book, grid: Mapping[str, Floats], measures: Sequence[str]) -> None:
    table = Table("the sweep", len(book), {})
    RowChecks(table, book).run(measures)
    if table.problems:
        first = table.all_problems()[0]
        point = (first.row or 1) - 1
        where = ", ".join(f"{name}={values[point]:g}" for name, values in grid.items())
        raise InputError(
            f"at {where}, {first.column} {without_a_file(first.message)}, or narrow the range"
        )
