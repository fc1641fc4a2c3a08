"""Find options that help together, where none helps much alone."""

from collections.abc import Iterator
from itertools import product

import numpy as np

from aswproof.market.book import Floats

from .cells import Cells
from .model import Model, Step
from .screening import Move, Screen

_BEAM = 150
_KEPT = 3  # of each size
_PAIRS_KEPT = 2
_USUAL_GAP = 0.75  # the quantile by which a measure's gaps are scaled
_SINGULAR = 1e-6  # of the largest singular value of the slopes
_LARGE_SLIP, _MANY_ROWS = 0.25, 0.25  # shares of the mark, and of the rows


def best_sets(screen: Screen, gaps: Floats, slopes: Floats | None, largest: int) -> list[Move]:
    """Sets of two or more options whose effects add up to the gaps.

    Small effects nearly add up, so sets can be judged without pricing them. What fitted numbers
    with these `slopes` could do is taken out first. A beam search on least squares finds sets,
    and the cost of what they leave then ranks them.
    """
    cells = screen.cells
    usable = cells.marked & np.isfinite(gaps)
    effects = screen.effects[:, usable]
    single = np.array([len(move) == 1 and not move[0].by_column for move in screen.moves], bool)
    acts = np.isfinite(effects).all(axis=1) & (np.abs(effects) > cells.floors[usable]).any(axis=1)
    acting = np.flatnonzero(single & acts)
    if len(acting) < 2:
        return []
    weights = _weights(cells, gaps)[usable]
    vectors = np.vstack([gaps[usable], effects[acting]]) * weights
    if slopes is not None:
        basis = (slopes[:, usable] * weights).T
        vectors -= (basis @ np.linalg.lstsq(basis, vectors.T, rcond=_SINGULAR)[0]).T
    options = [screen.moves[place][0] for place in acting]
    choices = np.array([option.choice for option in options])
    rarities = np.array([option.rarity for option in options])
    found = []
    for sets in _beam(vectors[0], vectors[1:], choices[:, None] == choices, largest):
        left = np.abs(vectors[0] - vectors[1:][sets].sum(axis=1)) / weights / cells.floors[usable]
        costs = np.log(np.maximum(left, 1)).sum(axis=1) + rarities[sets].sum(axis=1)
        best = sets[np.argsort(costs, kind="stable")[:_KEPT]]
        found += [tuple(options[place] for place in own) for own in best.tolist()]
    return found


def _weights(cells: Cells, gaps: Floats) -> Floats:
    """So that neither a measure's unit nor a few wild rows decide the matter."""
    sizes = np.where(cells.marked, np.nan_to_num(np.abs(gaps)), 0)
    usual = np.array([np.quantile(own, _USUAL_GAP) for own in sizes])[:, None]
    return np.asarray(1 / np.hypot(np.maximum(usual, cells.floors), sizes / 2))


def _beam(
    target: Floats, effects: Floats, clashes: np.ndarray, largest: int
) -> Iterator[np.ndarray]:
    """For each size from two up, the sets whose sums lie nearest the target."""
    products = effects @ effects.T
    alone = np.diag(products) - 2 * effects @ target
    sets, distances = np.arange(len(effects))[:, None], alone
    for _ in range(largest - 1):
        grown = distances[:, None] + alone + 2 * products[sets].sum(axis=1)
        grown[clashes[sets].any(axis=1)] = np.inf
        count = min(_BEAM * (sets.shape[1] + 1), grown.size - 1)
        best = np.argpartition(grown, count, axis=None)[:count]
        best = best[np.isfinite(grown.flat[best])]
        if not len(best):
            return
        parents, added = np.divmod(best, len(effects))
        larger = np.sort(np.column_stack([sets[parents], added]), axis=1)
        sets, firsts = np.unique(larger, axis=0, return_index=True)
        distances = grown.flat[best[firsts]]
        yield sets


def reported_pairs(model: Model, screen: Screen) -> list[Model]:
    """Large slips do not add up, but those in a formula or a column take no pricing to try."""
    cells = screen.cells
    far_out = np.abs(screen.before) > _LARGE_SLIP * np.abs(cells.marks)
    if not far_out.mean(axis=1).max() > _MANY_ROWS:
        return []
    options = [move[0] for move in screen.moves if len(move) == 1 and not move[0].edit]
    of_columns = [option for option in options if option.by_column and option.finish]
    of_formulas = [option for option in options if not option.by_column]
    hopes = [
        model.plus(Step(last, measures=cells.measures), Step(first))
        for last, first in product(of_columns, of_formulas)
    ]
    costs = cells.costs(cells.residuals(hopes)).sum(axis=(1, 2))
    return [hopes[place] for place in np.argsort(costs, kind="stable")[:_PAIRS_KEPT]]
