"""Confine an option to the rows and columns in which it helps."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from aswproof.market.book import Floats, Mask
from aswproof.market.dates import from_day_number

from .cells import Cells
from .choices.declaring import Option
from .model import Step, column_price, scope_price
from .rows import SETTLES_FROM, Scope

# With fewer rows than this, some scope fits any story.
ROWS_FOR_A_SCOPE = 8
_HARMED = -1.0  # the gain below which a column or a group is better left alone
_HELPED = 1.0
_DECISIVE = np.log(5)


@dataclass(frozen=True)
class Scoped:
    """Some options where they gain most. `gain` is net of the price of their scopes."""

    gain: float
    steps: tuple[Step, ...]


def best_scopes(
    cells: Cells, moves: Sequence[tuple[Option, ...]], gains: Floats, narrow: bool = True
) -> list[Scoped]:
    """`gains` is by move, measure and row. Only a move of one option is ever confined."""
    single = np.array([len(move) == 1 for move in moves])
    by_column = np.array([all(option.by_column for option in move) for move in moves])
    may_narrow = single & (narrow and len(cells) >= ROWS_FOR_A_SCOPE)
    of_measure = gains.sum(axis=2)
    helped = np.where(by_column[:, None], of_measure > 0, of_measure > _HARMED)
    helped &= gains.any(axis=2) & _reached(cells, moves)
    column_prices = np.array([column_price(move[0]) for move in moves])

    best = np.where(by_column, -np.inf, of_measure.sum(axis=1))
    scopes: list[tuple[Scope, ...]] = [()] * len(moves)
    in_some_columns = by_column.copy()

    def offer(net: Floats, allowed: Mask, some_columns: bool) -> list[int]:
        """Returns the moves for which this is the best so far."""
        better = np.flatnonzero(allowed & (net > best))
        best[better], in_some_columns[better] = net[better], some_columns
        return [int(move) for move in better]

    # Some scope makes any option help a little, so only a decisive gain counts towards one.
    telling = np.where(gains < _DECISIVE, np.minimum(gains, 0), gains)
    telling_where_helped = (telling * helped[:, :, None]).sum(axis=1)
    in_columns = np.where(
        by_column, (of_measure * helped).sum(axis=1), telling_where_helped.sum(axis=1)
    )
    offer(in_columns - column_prices, by_column | may_narrow, some_columns=True)

    def offer_rows(of_row: Floats, some_columns: bool) -> None:
        prices = column_prices if some_columns else 0
        for net, scope_of in _row_scopes(cells, of_row):
            for move in offer(net - prices, may_narrow, some_columns):
                scopes[move] = (scope_of(move),)

    if may_narrow.any():
        offer_rows(telling.sum(axis=1), some_columns=False)
        offer_rows(telling_where_helped, some_columns=True)

    def steps(move: int) -> tuple[Step, ...]:
        kept = helped[move] if in_some_columns[move] else np.ones(len(cells.measures), bool)
        names = cells.named(kept)
        measures = names if in_some_columns[move] or by_column[move] else None
        return tuple(Step(option, scopes[move], measures) for option in moves[move])

    return [Scoped(float(best[move]), steps(move)) for move in range(len(moves))]


def _reached(cells: Cells, moves: Sequence[tuple[Option, ...]]) -> Mask:
    """By move and measure. Refitted numbers also stir measures that a move has no part in."""
    bears_on = cells.predictor.bears_on
    reached = [[any(bears_on(o, name) for o in move) for name in cells.measures] for move in moves]
    return np.array(reached, bool)


def _row_scopes(cells: Cells, gains: Floats) -> Iterator[tuple[Floats, "_Chooser"]]:
    """For each label: what every move gains in its best groups, and those groups as a scope."""
    for label, groups in cells.groupings.items():
        of_group = gains @ np.array([rows for _, rows in groups]).T
        kept = of_group > _HELPED
        net = (of_group * kept).sum(axis=1) - scope_price(kept.sum(axis=1))
        yield np.where(kept.any(axis=1), net, -np.inf), _Groups(label, [v for v, _ in groups], kept)
    days = cells.rows.book.settlement.days
    firsts = np.unique(days)[1:]
    if len(firsts):
        later = gains @ (days[:, None] >= firsts)
        sides = np.hstack([later, gains.sum(axis=1, keepdims=True) - later])
        net = sides.max(axis=1) - scope_price(1) - np.log(2 * len(firsts))
        yield net, _Since(firsts.tolist(), sides.argmax(axis=1).tolist())


@dataclass(frozen=True)
class _Groups:
    label: str
    values: list[str]
    kept: Mask

    def __call__(self, move: int) -> Scope:
        return Scope(self.label, tuple(np.array(self.values)[self.kept[move]].tolist()))


@dataclass(frozen=True)
class _Since:
    days: list[int]
    sides: list[int]

    def __call__(self, move: int) -> Scope:
        before, place = divmod(self.sides[move], len(self.days))
        return Scope(SETTLES_FROM, (str(from_day_number(self.days[place])),), bool(before))


_Chooser = _Groups | _Since
