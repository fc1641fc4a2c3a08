"""How measures move with their inputs: numbers for a book, and formulas."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import polars as pl

from aswproof.inputs.bond_flags import BOND_KEYWORDS, input_named, take_bonds
from aswproof.inputs.config import configured
from aswproof.inputs.jobs import Inputs, Job
from aswproof.inputs.keywords import checks_keywords
from aswproof.inputs.options import OPTION_NAMES, Options
from aswproof.market.book import Book, Floats
from aswproof.market.curves import Market, ParQuote
from aswproof.market.dates import day_number
from aswproof.market.errors import InputError, choose
from aswproof.market.measures import MAIN_MEASURES, NOMINAL_MEASURES, REAL_MEASURES
from aswproof.numeric.fast import curve_moves
from aswproof.numeric.fast.engine import map_chunks
from aswproof.numeric.fast.linker_risk import derivatives
from aswproof.numeric.fast.sensitivities import Move, parallel_shift
from aswproof.output.results import Result, result_of

_MOVES = {
    "clean_price": Move(clean_price=1),
    "coupon": Move(coupon=1),
    "repo_rate": Move(repo_rate=1),
    "curve_shift_bp": Move(curves=parallel_shift),
}
_BUCKETS = {"pillars": curve_moves.pillar_move, "quotes": curve_moves.quote_move}
HELD = {"price": "the clean price", "yield": "the yield", "z-spread": "the Z-spread"}
_CURVE_LABELS = {"curve": "discount", "projection": "projection"}
_ROLL_AND_LAG_DAYS = 60


@checks_keywords([*OPTION_NAMES, *BOND_KEYWORDS])
def sensitivity(
    bonds: Any = None,
    curve: Any = None,
    *,
    of: str,
    wrt: str,
    hold: str = "price",
    projection: Any = None,
    **options: Any,
) -> Result:
    """Differentiate the measure `of` exactly, in the columns' units.

    The result has the arrays `id`, `first` and `second`, for the first and second derivatives.

    `wrt` is clean_price, coupon, repo_rate, curve_shift_bp, pillars or quotes. The last two give a
    row for each bond and pillar, per bp, with `curve` and `pillar`. `hold` is what stays fixed as
    the input moves: price, yield or z-spread. `bonds`, `curve` and `projection` are those of
    `price`.
    """
    bonds = take_bonds(bonds, options)
    read, given = configured(options, curve=curve, projection=projection)
    job, frame = run(bonds, given["curve"], given["projection"], of, wrt, hold, read)
    job.warn_of_problems()
    return result_of(frame)


def run(
    bonds: Any, curve: Any, projection: Any, of: str, wrt: str, hold: str, options: Options
) -> tuple[Job, pl.DataFrame]:
    choose("--of", of, MAIN_MEASURES)
    wrt = input_named(wrt)
    choose("--wrt", wrt, [*_MOVES, *_BUCKETS])
    choose("--hold", hold, HELD)
    if wrt == "clean_price" and hold != "price":
        raise InputError(f"the price cannot move while the {hold} is held; leave out --hold")
    inputs = Inputs(bonds, curve, projection, options)
    inputs.table.reject(
        inputs.book.base_index.filled & (of not in (*REAL_MEASURES, *NOMINAL_MEASURES)),
        "base_index",
        f"makes this an index-linked bond, which has no {of}; remove the row",
    )
    needs_z_spread = hold == "z-spread" or wrt in _BUCKETS
    job = inputs.job([of, "z_spread_bp"] if needs_z_spread else [of])
    job.require_rows()
    job.warn_of_rows_left_out()
    if wrt in _MOVES:
        move = replace(_MOVES[wrt], held=hold)
        return job, pl.DataFrame({"id": job.ids, **_derivatives(job.book, of, move)})
    lines = pl.concat(_by_pillar(job, of, wrt, hold))
    return job, lines.sort("row", maintain_order=True).drop("row")


def _derivatives(book: Book, of: str, move: Move) -> dict[str, Floats]:
    return map_chunks(book, ["first", "second"], lambda core: derivatives(core, move, of))


def _by_pillar(job: Job, of: str, wrt: str, hold: str) -> Iterator[pl.DataFrame]:
    for market, rows in job.book.market.groups():
        book, ids = job.book.take(rows), job.ids.gather(rows)
        span = _days_in_use(book, market)
        for role, label in _CURVE_LABELS.items():
            curve = getattr(market, role)
            for number, quote in enumerate(curve.quotes if curve else ()):
                if wrt == "quotes" and not isinstance(quote, ParQuote):
                    raise InputError(
                        f"--wrt quotes needs par rates, which {curve.name} does not have; use"
                        " --wrt pillars"
                    )
                bucket = _BUCKETS[wrt](market, role, number)
                move = Move(curves=curve_moves.curve_move(market, bucket, *span), held=hold)
                labels = {
                    "curve": np.full(len(rows), label),
                    "pillar": np.full(len(rows), np.datetime64(quote.pillar)),
                }
                values = _derivatives(book, of, move)
                yield pl.DataFrame({"row": rows, "id": ids, **labels, **values})


def _days_in_use(book: Book, market: Market) -> tuple[int, int]:
    """The first and the last day on which these bonds may read the curves."""
    first = book.settlement.days.min()
    # A lookback observes days before settlement, and projects them from the curve's date on.
    if index := market.projection or market.curve:
        first = min(day_number(index.date), first)
    return first, book.maturity.days.max() + _ROLL_AND_LAG_DAYS
