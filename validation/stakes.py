"""The money at stake: each difference as a change in the bond's price, on the row's notional."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import polars as pl

from aswproof.market.book import Book, Floats, Ints, Numbers
from aswproof.market.measures import SPREADS
from aswproof.numeric import routes

from .compare import Comparison
from .evidence import Evidence
from .failures import failures_among
from .results import Status, results

_FACE = 100
# Amounts that are per 100 already. Indexation, if any, is still to be applied to the first.
_REAL_AMOUNTS = ("accrued", "clean_price", "dirty_price")
_NOMINAL_AMOUNTS = ("settlement_price", "swap_value", "unwind_pnl", "cds_value")
# Yields and spreads, each of which stands for a price.
_RATES = (
    "yield_pct", "yield_to_worst_pct", *SPREADS, "i_spread_bp", "g_spread_bp", "ycs_bp",
    "yield_yield_bp", "optical_spread_bp", "benchmark_bond_spread_bp", "par_mva_mean_bp",
    "funded_asw_bp", "uplifted_par_asw_bp", "xccy_asw_bp",
)  # fmt: skip
VALUED = (*_REAL_AMOUNTS, *_NOMINAL_AMOUNTS, *_RATES)
_COUNTED = (Status.FAIL.text, Status.ACCEPTED.text)
_BY_CAUSE = {"group": pl.String, "cause": pl.String, "gross": pl.Float64, "net": pl.Float64}
# Steps are in the log of the price.
_FIRST_STEP, _LONGEST_STEP, _LAST_STEP, _MOST_STEPS = 1e-3, 1.0, 1e-9, 16
_MISS_ALLOWED = 1e-3  # of the gap; a measure that jumps past their result misses by more


@dataclass(frozen=True)
class Positions:
    """NaN is a notional that is empty or unreadable. Money is added up only within a group."""

    header: str
    notionals: Floats
    grouped_by: str | None = None
    groups: pl.Series | None = None


class Stakes:
    def __init__(self, evidence: Evidence, positions: Positions) -> None:
        self.evidence, self.positions = evidence, positions

    @cached_property
    def by_measure(self) -> dict[str, Floats]:
        """In each cell that fails or is accepted, where it can be valued. Elsewhere NaN."""
        found = {}
        for comparison in self.evidence.comparisons:
            money = np.full(len(comparison.ours), np.nan)
            differing = comparison.failing | comparison.accepted
            rows = np.flatnonzero(differing & np.isfinite(comparison.gaps))
            if len(rows) and comparison.measure in VALUED:
                gaps = _price_gaps(self.evidence.book.take(rows), comparison, rows)
                with np.errstate(all="ignore"):
                    money[rows] = gaps * self.positions.notionals[rows] / _FACE
            found[comparison.measure] = np.where(np.isfinite(money), money, np.nan)
        return found

    def beside(self, lines: pl.DataFrame) -> pl.DataFrame:
        """A table of results, with each line's notional and money."""
        rows, money = lines["row"].to_numpy(), np.full(len(lines), np.nan)
        for measure, amounts in self.by_measure.items():
            own = (lines["measure"] == measure).to_numpy()
            money[own] = amounts[rows[own]]
        columns = {"notional": self.positions.notionals[rows], "money_at_stake": money}
        return lines.with_columns(
            pl.Series(name, values).fill_nan(None) for name, values in columns.items()
        )

    @cached_property
    def by_row(self) -> pl.DataFrame:
        """Of each row, the failing cell with the most money, and likewise the accepted one.

        The largest amounts come first.
        """
        differing = np.zeros(len(self.evidence.ids), bool)
        for _, comparison in self.evidence.judged:
            differing |= comparison.failing | comparison.accepted
        lines = results(self.evidence, np.flatnonzero(differing))
        lines = self.beside(lines.filter(pl.col("status").is_in(_COUNTED)))
        size = pl.col("money_at_stake").abs()
        lines = lines.sort(size, descending=True, nulls_last=True, maintain_order=True)
        lines = lines.unique(["row", "status"], keep="first", maintain_order=True)
        groups = self.positions.groups
        return lines.with_columns(
            group=pl.lit("") if groups is None else groups.gather(lines["row"])
        )

    @cached_property
    def by_cause(self) -> pl.DataFrame:
        """The `gross` and `net` of the failing rows, by `group` and `cause`.

        A cause has the share of a row's money that it has of the row's gap.
        """
        failing = self.by_row.filter(status=Status.FAIL.text).drop_nulls("money_at_stake")
        shares = [pl.DataFrame(schema=_BY_CAUSE)]
        for comparison in self.evidence.comparisons:
            own = failing.filter(measure=comparison.measure)
            if len(own):
                found = failures_among(self.evidence, None, comparison, own["row"].to_numpy())
                for parts in found["parts"].struct.unnest():
                    share, money = parts / own["difference"], own["money_at_stake"]
                    amounts = {"gross": share * money.abs(), "net": share * money}
                    lines = own.select("group", cause=pl.lit(parts.name), **amounts)
                    shares.append(lines.filter(parts != 0))
        return pl.concat(shares).group_by("group", "cause", maintain_order=True).sum()


def _price_gaps(book: Book, comparison: Comparison, rows: Ints) -> Floats:
    """Per 100 of face: the price that their result implies, less the bond's own."""
    measure = comparison.measure
    if measure in _NOMINAL_AMOUNTS:
        return comparison.gaps[rows]
    if measure in _REAL_AMOUNTS:
        return comparison.gaps[rows] * _index_ratios(book)
    prices = routes.fast(book, ["dirty_price"])["dirty_price"]
    with np.errstate(all="ignore"):
        moves = _log_moves(
            book, prices, measure, comparison.marks.values[rows], comparison.gaps[rows]
        )
    return np.asarray(prices * np.expm1(moves) * _index_ratios(book))


def _log_moves(book: Book, prices: Floats, measure: str, theirs: Floats, gaps: Floats) -> Floats:
    """How far each price must move for us to give their result, by secants. NaN if none does."""
    found, rows = np.full(len(book), np.nan), np.arange(len(book))
    moves, steps, misses = np.zeros(len(book)), np.full(len(book), _FIRST_STEP), -gaps
    for _ in range(_MOST_STEPS):
        moves, before = moves + steps, misses
        moved = book.take(rows).with_all(quoted_as="dirty_price")
        moved = moved.replace(quote=Numbers(prices[rows] * np.exp(moves)))
        misses = routes.fast(moved, [measure])[measure] - theirs[rows]
        steps = np.clip(misses * steps / (before - misses), -_LONGEST_STEP, _LONGEST_STEP)
        solved = (np.abs(steps) <= _LAST_STEP) & (np.abs(misses / gaps[rows]) <= _MISS_ALLOWED)
        found[rows[solved]] = (moves + steps)[solved]
        going = ~solved & np.isfinite(steps)
        if not going.any():
            break
        rows, moves, steps, misses = rows[going], moves[going], steps[going], misses[going]
    return found


def _index_ratios(book: Book) -> Floats:
    """1 for a nominal bond, and NaN for an index-linked one with no price index."""
    linked = book.base_index.filled
    ratios = np.where(linked, np.nan, 1.0)
    indexed = book.market.map(lambda market: market.price_index is not None)
    rows = np.flatnonzero(linked & indexed)
    if len(rows):
        ratios[rows] = routes.fast(book.take(rows), ["index_ratio"])["index_ratio"]
    return ratios
