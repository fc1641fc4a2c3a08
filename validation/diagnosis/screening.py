"""Try every move from one model on a few rows, and judge the best of them on all the rows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aswproof.market.book import Floats, Ints

from .cells import Cells, is_stuck, rows_with
from .choices.catalogue import BUNDLES, OPTIONS
from .choices.declaring import ON_CURVE, ON_SWAP, ON_Z, Option
from .model import Model, Step
from .regression import Fitter, curve_shifts, numbers_to_try
from .rows import spread_out
from .scoping import best_scopes

Move = tuple[Option, ...]
_SCREENED_ROWS, TELLING_ROWS = 32, 8
_SCREENED_FOR_A_NUMBER = 3  # rows
_SHORTLIST, _FINALISTS, _REFITTED = 5, 3, 2
OF_THE_BEST = 0.3  # the share of the best move's gain that keeps another in the running
RARE = 2


@dataclass(frozen=True)
class Fit:
    """Where the model has fitted numbers, each row's residuals are from a fit to the others."""

    model: Model
    residuals: Floats
    costs: Floats
    price_of_numbers: float

    @cached_property
    def score(self) -> float:
        return float(self.costs.sum()) + self.model.price + self.price_of_numbers


@dataclass(frozen=True)
class Screen:
    """Every move, tried from one model on a few rows. `after` is by move, measure and row."""

    cells: Cells
    rows: Ints  # where those cells stand among the search's
    moves: list[Move]
    effects: Floats  # on the model's values, with its numbers as they were
    before: Floats
    after: Floats
    savings: Floats  # in the price of the fitted numbers
    extra: tuple[Step, ...] = ()  # numbers that were fitted along with each move

    @cached_property
    def gains(self) -> Floats:
        return np.asarray(self.cells.costs(self.before) - self.cells.costs(self.after))


@dataclass(frozen=True)
class Focus:
    """What a screen looks at: some measures, perhaps `rare` options, and perhaps given `rows`."""

    measures: tuple[str, ...]
    rare: bool = False
    rows: tuple[int, ...] = ()
    barred: str | None = None  # a cause to leave out


class Screener:
    def __init__(self, cells: Cells, own_curves: bool) -> None:
        self.cells, self.fitter, self.own_curves = cells, Fitter(cells), own_curves
        self.numbers = list(numbers_to_try(cells, own_curves))
        self.widest_curve = tuple(curve_shifts(cells)[-1:] if own_curves else ())
        options = [option for option in OPTIONS if self._worth_trying(option)]
        bundles = [tuple(option for option in bundle if option in options) for bundle in BUNDLES]
        self.moves = list(dict.fromkeys([*((o,) for o in options), *filter(None, bundles)]))
        self._screens: dict[tuple[Model, Focus], list[Screen]] = {}
        self._neighbours: dict[tuple[Model, Focus], list[Fit]] = {}
        self._views: dict[tuple[tuple[str, ...], bytes], Cells] = {}

    def _worth_trying(self, option: Option) -> bool:
        """A column that is stuck at one value would pass for any small multiple of ours."""
        cells = self.cells
        needs_curve = option.touches in (ON_SWAP, ON_Z, ON_CURVE)
        if needs_curve and not cells.rows.book.market.levels[0].curve:
            return False
        return bool(option.applies(cells.rows.book)) and any(
            cells.predictor.bears_on(option, measure)
            and (not option.by_column or not is_stuck(marks))
            for measure, marks in zip(cells.measures, cells.marks, strict=True)
        )

    def fits(self, models: Iterable[Model]) -> list[Fit]:
        """Best first."""
        models = list(dict.fromkeys(models))
        residuals, prices = self.fitter.left_out(models)
        found = map(Fit, models, residuals, self.cells.costs(residuals), prices)
        return sorted(found, key=lambda fit: fit.score)

    def fit(self, model: Model) -> Fit:
        return self.fits([self.fitter.settled(model)])[0]

    def neighbours(self, model: Model, focus: Focus) -> list[Fit]:
        """The most promising models with one more move, best first."""
        if (model, focus) not in self._neighbours:
            hopes = [
                self._with_number(model, step)
                for step in self.numbers
                if any(
                    step.covers(name) and self._bears_on([step.option], name)
                    for name in focus.measures
                )
            ]
            for screen in self.screens(model, focus):
                hopes += self._shortlist(model, screen)
            found = self.fits([model, *hopes])
            plain = next(place for place, fit in enumerate(found) if fit.model == model)
            # New numbers were fitted on another model's slopes, which understates them.
            rough = [fit for fit in found[:plain] if fit.model.fitted != model.fitted][:_REFITTED]
            found = [self.fit(f.model) if any(f is r for r in rough) else f for f in found]
            del found[plain]
            self._neighbours[model, focus] = sorted(found, key=lambda fit: fit.score)
        return self._neighbours[model, focus]

    def _with_number(self, model: Model, step: Step) -> Model:
        """A number that the model has already stays as it was fitted."""
        alike = (
            own.option.choice == step.option.choice
            and own.measures == step.measures
            and len(own.option.numbers) == len(step.option.numbers)
            for own in model.fitted
        )
        return model if any(alike) else model.plus(step)

    def _shortlist(self, model: Model, screen: Screen) -> list[Model]:
        """The moves that do best in every row, and those that do best in some."""
        if not screen.moves:
            return []
        prices = np.array([model.overridden(move).price for move in screen.moves]) - model.price
        scaled = screen.gains * len(self.cells) / len(screen.cells)
        moves: dict[Move, None] = {}
        for narrow in (False, True):
            gains = np.array(
                [s.gain for s in best_scopes(screen.cells, screen.moves, scaled, narrow)]
            )
            gains += screen.savings
            ranked = np.argsort(prices - gains, kind="stable")[:_SHORTLIST]
            ranked = ranked[gains[ranked] > OF_THE_BEST * max(gains.max(), 0)]
            moves |= dict.fromkeys(screen.moves[k] for k in ranked)
        if not moves:
            return []
        start, chosen = model.plus(*screen.extra), list(moves)
        residuals, _ = self.fitter.left_out([start, *(start.overridden(move) for move in chosen)])
        costs, hopes = self.cells.costs(residuals), []
        for narrow in (False, True):
            scoped = best_scopes(self.cells, chosen, costs[0] - costs[1:], narrow)
            ranked_scopes = sorted(scoped, key=lambda each: each.steps[0].option.rarity - each.gain)
            for each in ranked_scopes[:_FINALISTS] if narrow else ranked_scopes:
                if each.steps[0].measures == ():  # it helps in no column
                    continue
                if _everywhere(each.steps):
                    hopes.append(start.overridden(step.option for step in each.steps))
                else:
                    hopes.append(start.plus(*each.steps))
        return hopes

    def screens(self, model: Model, focus: Focus) -> list[Screen]:
        """If the model has no curve difference yet, a second screen allows for one."""
        if (model, focus) not in self._screens:
            self._screens[model, focus] = self._screens_of(model, focus)
        return self._screens[model, focus]

    def _screens_of(self, model: Model, focus: Focus) -> list[Screen]:
        extras: list[tuple[Step, ...]] = [()]
        if self._lacks_a_curve(model, focus):
            extras.append(self.widest_curve)
        count = max(_SCREENED_ROWS, _SCREENED_FOR_A_NUMBER * len(model.plus(*extras[-1]).numbers))
        rows = np.array(focus.rows) if focus.rows else self._screened(model, focus, count)
        cells = self._view(focus.measures, rows)
        moves = [move for move in self.moves if self._in_focus(move, focus)]
        plain = cells.residuals([model, *(model.overridden(move) for move in moves)])
        screens = []
        for extra in extras:
            residuals, prices = plain, np.zeros(len(plain))
            extended = model.plus(*extra)
            if extended.fitted:
                found = self.fitter.on_some_cells(extended, cells, rows).fit(plain)
                residuals, prices = found.left_out, found.prices
            screens.append(
                Screen(
                    cells,
                    rows,
                    moves,
                    effects=plain[0] - plain[1:],
                    before=residuals[0],
                    after=residuals[1:],
                    savings=prices[0] - prices[1:],
                    extra=extra,
                )
            )
        return screens

    def _lacks_a_curve(self, model: Model, focus: Focus) -> bool:
        """Whether it has no curve difference, though one could move the measures in focus."""
        curve = [step.option for step in self.widest_curve]
        if focus.rows or not any(self._bears_on(curve, name) for name in focus.measures):
            return False
        return not any(step.option.cause == curve[0].cause for step in model.steps)

    def _view(self, measures: tuple[str, ...], rows: Ints) -> Cells:
        """The same cells keep what has been priced on them."""
        key = measures, rows.tobytes()
        if key not in self._views:
            self._views[key] = self.cells.only(measures).take(rows)
        return self._views[key]

    def _bears_on(self, options: Iterable[Option], measure: str) -> bool:
        return any(self.cells.predictor.bears_on(option, measure) for option in options)

    def _in_focus(self, move: Move, focus: Focus) -> bool:
        if any(option.cause == focus.barred for option in move):
            return False
        usual = focus.rare or all(option.rarity < RARE for option in move)
        return usual and any(self._bears_on(move, measure) for measure in focus.measures)

    def _screened(self, model: Model, focus: Focus, count: int) -> Ints:
        """Mostly rows that the model misses, and some that it does not."""
        if len(self.cells) <= count * 4 // 3:
            return np.arange(len(self.cells))
        (fit,) = self.fits([model])
        measures = self.cells.among(focus.measures)
        by_cost = np.argsort(fit.costs[measures].sum(axis=0), kind="stable")
        missed = rows_with(~self.cells.matched(fit.residuals)[measures])[by_cost]
        if missed.all():  # so that the next screen finds the same rows
            return spread_out(np.arange(len(self.cells)), count)
        rows = spread_out(by_cost[missed], count - min(int(np.sum(~missed)), count // 4))
        room = count - len(rows)
        others = spread_out(by_cost[~missed][::-1], room if model.fitted else min(room, count // 2))
        return np.sort(np.concatenate([rows, others]))


def _everywhere(steps: Sequence[Step]) -> bool:
    return not any(step.scopes or step.measures for step in steps)
