"""Account for a job's input: what was read as what, and what was assumed or set aside."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aswproof.market import words
from aswproof.market.book import Book
from aswproof.market.columns import Terms
from aswproof.market.conventions import MARKETS
from aswproof.market.declarations import Use
from aswproof.market.errors import quoted
from aswproof.market.inflation import INFLATION_SWAPS, swaps_beside
from aswproof.market.instrument_types import InstrumentType
from aswproof.market.measures import MEASURES, WITHOUT_A_SWAP
from aswproof.market.variants import Workout
from aswproof.reading.bonds import kinds
from aswproof.reading.bonds.conventions import DAY_COUNTS
from aswproof.reading.bonds.reader import BondReader
from aswproof.reading.cells.columns import coded
from aswproof.validation.coverage import Reading, mapping_flag

from .jobs import Job

_ON_THE_YIELD = ("yield", "duration", "convexity", "dv01", "ycs", "optical", "hedge_ratio", "thumb")
_OVER_QUOTED_RATES = ("i_spread_bp", "g_spread_bp", "benchmark_bond_spread_bp")
_MATCHED_SWAP = (
    "swap_rate_pct", "yield_yield_bp", "optical_spread_bp", "hedge_ratio", "yield_yield_carry_bp",
    "convexity_pnl", "synthetic_par_bp", "duration_optical_spread_bp", "zero_swap_rate_pct",
    "rule_of_thumb_carry_bp", "yield_yield_steepening_bp", "cds_yield_yield_basis_bp",
    "cds_yield_yield_carry_bp",
)  # fmt: skip


def reading_of(job: Job) -> Reading:
    table = job.reader.table
    return replace(
        job.reading_of_rows(),
        read_as=dict(table.read_as),
        unread_columns=[table.headers[name] for name in table.unread],
        assumed=assumptions(job),
    )


def assumptions(job: Job) -> dict[str, str]:
    """The defaults that bear on the job's measures, and the reader's other choices."""
    reader, options = job.reader, job.reader.options
    uses = uses_in(job.book, job.measures)
    found = _defaults(job, uses)
    for name, text in [*_readers_choices(reader).items(), *reader.assumed.items()]:
        found[name] = f"{found[name]}; {text}" if name in found else text
    found |= _workouts(job)
    if Use.CURVE in uses:
        for account in job.curves:
            found[account.label] = " ".join(account.sentences())
    if Use.LINKER in uses and options.inflation is not None and not options.inflation_index:
        name = swaps_beside(options.index)
        found["inflation_index"] = f"{name}, whose swaps lag {INFLATION_SWAPS[name].lag} months"
    if "z_spread_bp" in job.measures:
        found["z_spread_bp"] = ", ".join(options.z_convention)
    return found


def _defaults(job: Job, uses: set[Use]) -> dict[str, str]:
    found = {}
    for column, rows in job.reader.conventions.defaulted():
        count = int(rows[job.rows].sum()) if column.use in uses else 0
        if count:
            default = column.default or f"as {column.follows}"
            some = f" in {count:,} of the rows" if count < len(job.rows) else ""
            found[column.name] = f"{default}{some}"
    return found


def _workouts(job: Job) -> dict[str, str]:
    """The dates to which bonds run that could end on another."""
    types, found = job.reader.preparation.kinds, {}
    optional = types.among(*kinds.WITH_AN_OPTION)[job.rows]
    to_maturity = job.book.workout.among(Workout.MATURITY) | ~job.book.call_date.filled
    if with_option := int((optional & to_maturity).sum()):
        found["instrument_type"] = f"callable or putable bonds run to maturity ({with_option:,})"
    if fix_to_float := int(types.among(InstrumentType.FIX_TO_FLOAT)[job.rows].sum()):
        found["workout"] = f"fix-to-float bonds run to their first call ({fix_to_float:,})"
    return found


def description_of_one_bond(job: Job) -> str:
    book = job.book
    return (
        f"A {book.coupon.values[0]:z.10g}% bond that matures on {book.maturity.item(0)},"
        f" settling on {book.settlement.item(0)}, from its {MEASURES[book.quoted_as.item(0)].text}"
    )


def assumptions_of_one_bond(job: Job) -> dict[str, str]:
    """With what a market or an index brings, since nobody has written those terms in a file."""
    reader, found = job.reader, {}
    if market := reader.conventions.markets.item(0):
        terms = [
            f"{name}={cell}"
            for name, cell in MARKETS[market].items()
            if name not in reader.table.columns
        ]
        found["market"] = f"{market}: {', '.join(terms)}"
    if reader.options.index and Use.SWAP in uses_in(job.book, job.measures):
        found["index"] = (
            f"the floating leg and the matched swap are those of {reader.options.index}"
        )
    found |= assumptions(job)
    if "z_spread_bp" in job.measures or job.book.quoted_as.among("z_spread_bp").any():
        convention = ", ".join(reader.options.z_convention)
        found["z_spread_bp"] = f"{convention} (--z-compounding, --z-day-count)"
    return found


def uses_in(book: Book, measures: Sequence[str]) -> set[Use]:
    """The kinds of column that bear on these measures."""
    names = [*measures, *(name for name, _ in book.quoted_as.present())]
    on_curve = [name for name in names if "curve" in MEASURES[name].market]
    applies = {
        Use.ALWAYS: True,
        Use.YIELD: any(word in name for name in names for word in _ON_THE_YIELD)
        or any(name in _OVER_QUOTED_RATES for name in names),
        Use.CURVE: bool(on_curve),
        Use.SWAP: any(name not in WITHOUT_A_SWAP for name in on_curve),
        Use.MATCHED_SWAP: any(name in _MATCHED_SWAP for name in names),
        Use.ACCRETION: "yield_accrete_bp" in names,
        Use.TRADE: any(Terms.trade_spread_bp.name in MEASURES[name].columns for name in names),
        Use.LINKER: bool(np.any(book.base_index.filled)),
    }
    return {use for use, used in applies.items() if used}


def _is_empty(reader: BondReader, name: str) -> bool:
    return reader.parsed(name) is not None and not reader.results(name)[1].any()


def _readers_choices(reader: BondReader) -> dict[str, str]:
    table, found = reader.table, {}
    for name in DAY_COUNTS:
        texts = coded(table.columns[name]).levels if name in table.columns else ()
        if remarks := list(filter(None, map(words.remark, texts))):
            found[name] = "; ".join(dict.fromkeys(remarks))
    for name in MEASURES:
        if name in table.headers and name in table.columns and _is_empty(reader, name):
            found[name] = "is empty in every row, and so is not checked"
    for rival, name in table.rivals.items():
        if name in table.headers:
            other = table.headers[rival]
            found[name] = (
                f"{quoted(table.headers[name])} is read, and not {quoted(other)}"
                f" ({mapping_flag(other, name)})"
            )
    return found
