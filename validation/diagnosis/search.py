"""Search the choices for the model that best accounts for some marks.

A model's score is the cost of its residuals plus a price for each step. The search takes the
families of measures in turn, from accrued to the spreads, since each rests on those before it.
From a model it tries one more option or two, then swapping a step, then a step that only pays
once another follows, until nothing lowers the score.

The families share an allowance of work. Past its share a family still takes any step that gains
much, so the allowance only cuts short a search that is getting nowhere.
"""

from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from aswproof.market.book import Mask

from .choices.catalogue import OPTIONS
from .choices.declaring import ON_CURVE, Family, family_of
from .choices.fitted import FIXING, PROJECTION_SHIFT, RESULT_OFFSET
from .combining import best_sets, reported_pairs
from .model import Model, Step
from .rows import spread_out
from .screening import OF_THE_BEST, TELLING_ROWS, Fit, Focus, Move, Screen, Screener

_IN_TURN = (Family.PRICE, Family.YIELD, Family.RISK, Family.Z, Family.SWAP, Family.OTHER)
_LOOKAHEADS, _LOOKAHEADS_IF_FEW = 2, 6
_FEW_ROWS, _RESTARTS = 8, 3
_SWAPS, _MEASURES_WATCHED, _HOPES_TRIED = 4, 3, 2
_FOR_A_MEASURE, _LEAST_ALLOWANCE = 40_000, 200_000  # rows priced
# A live pricer has our curve and all its digits, and is probed where the search gives up.
_LESS_IF_LIVE = 4
# A turn ends after so many steps that gain less than this for each missed cell, and that leave
# more than this share of those cells missed.
_PATIENCE, _FEEBLE, _FEW_MATCHED = 3, 0.15, 0.97
_MOST_STEPS = 16
_LAST_RESORTS = (PROJECTION_SHIFT, RESULT_OFFSET)
_SET_OVER_ONE, _LARGEST_SET = 2, 4
_WORTH_A_MOVE = 0.05
MATCHED_SHARE = 0.5
_MUCH_OF_A_ROW = np.log(3)  # the gain from cutting a gap to a third


class Search(Screener):
    _limit = 0  # of the rows priced, for the family whose turn it is

    def run(self, start: Model) -> Fit:
        """A few rows are easily matched in part by chance, so they get further starts."""
        first = self.pruned(self.fit(start))
        fit = self._in_turn(first)
        if len(self.cells) > _FEW_ROWS or self.cells.matched(fit.residuals).all():
            return fit
        hopes = self._looking_ahead(first, Focus(self.cells.measures))
        starts = {frozenset(s.option.cause for s in h.model.steps): h for h in reversed(hopes)}
        for hope in sorted(starts.values(), key=lambda hope: hope.score)[:_RESTARTS]:
            other = self._in_turn(hope)
            fit = other if beats(other, fit) else fit
            if self.cells.matched(fit.residuals).all():
                break
        return fit

    def run_for_a_whole_match(self) -> Fit:
        """Where a partial match is of no use, the first family left mostly missed ends it."""
        return self._in_turn(self.fit(Model()), give_up=True)

    def _in_turn(self, fit: Fit, give_up: bool = False) -> Fit:
        """A family that is left unexplained gets a second turn if later ones change its gaps."""
        present = [f for f in _IN_TURN if any(family_of(n) is f for n in self.cells.measures)]
        meter = self.cells.meter
        allowance = max(_FOR_A_MEASURE * len(self.cells.measures), _LEAST_ALLOWANCE)
        end = meter.rows + (allowance if self.own_curves else allowance // _LESS_IF_LIVE)
        costs_left: dict[Family, float] = {}
        for family in [*present, *present]:
            waiting = [f for f in present if f not in costs_left and self._missed(fit, f).any()]
            self._limit = meter.rows + (end - meter.rows) // max(len(waiting), 1)
            change = abs(self._cost_of(fit, family) - costs_left.get(family, np.inf))
            least_change = _one_step()
            if self._spent:
                least_change = max(least_change, self._missed(fit, family).sum())
            if change > least_change:
                fit = self._without_a_stand_in(fit, self._explain(fit, family), family)
                costs_left[family] = self._cost_of(fit, family)
            if give_up and self._missed(fit, family).any(axis=0).mean() > MATCHED_SHARE:
                break
        return fit

    def _in(self, family: Family) -> Mask:
        return np.array([family_of(name) is family for name in self.cells.measures])

    def _cost_of(self, fit: Fit, family: Family) -> float:
        return float(fit.costs[self._in(family)].sum())

    def _missed(self, fit: Fit, family: Family) -> Mask:
        """By measure and row."""
        return np.asarray(~self.cells.matched(fit.residuals) & self._in(family)[:, None])

    def _watched(self, missed: Mask) -> tuple[str, ...]:
        """The measures that are missed most. Others of their family would mostly repeat them."""
        counts = missed.sum(axis=1)
        least = max(np.sort(counts)[-_MEASURES_WATCHED:][0], 1)
        return self.cells.named(counts >= least)

    def _explain(self, fit: Fit, family: Family, barred: str | None = None) -> Fit:
        """Where the truth is not among the choices, a run of feeble gains ends the turn."""
        feeble, rare = 0, False
        while feeble < _PATIENCE and (missed := self._missed(fit, family)).any():
            focus = Focus(self._watched(missed), rare, barred=barred)
            better = self._improved(fit, focus)
            if better is None and rare:
                break
            if better is None:
                rare = True
                continue
            gain = self._cost_of(fit, family) - self._cost_of(better, family)
            as_many = self._missed(better, family).sum() > _FEW_MATCHED * missed.sum()
            if as_many and not rare and not _is_plain(better, fit):
                rare = True  # a patch on some rows waits, since a rare option may mend them all
                continue
            feeble = feeble + 1 if as_many and gain < _FEEBLE * missed.sum() else 0
            fit, rare = self.pruned(better), rare or feeble > 0
            if feeble and focus.rare and self._spent:
                break
        return self._with_a_smaller_curve(fit, family)

    def _without_a_stand_in(self, start: Fit, fit: Fit, family: Family) -> Fit:
        """A step that closes much of the gaps but matches little may stand in for several.

        Of such steps the least is the one to doubt: a larger stand-in would have hidden it.
        """
        if self._spent or self._missed(fit, family).any(axis=0).mean() <= MATCHED_SHARE:
            return fit
        steps = (s for s in fit.model.steps if s not in start.model.steps and not s.option.numbers)
        gains = {s: self.fits([fit.model.without(s)])[0].score - fit.score for s in steps}
        large = [step for step, gain in gains.items() if gain > _MUCH_OF_A_ROW * len(self.cells)]
        if not large:
            return fit
        other = self._explain(start, family, min(large, key=gains.__getitem__).option.cause)
        return other if beats(other, fit) else fit

    def _with_a_smaller_curve(self, fit: Fit, family: Family) -> Fit:
        """A fitted curve can match the marks by mimicking a choice."""
        focus = Focus(self.cells.named(self._in(family)))
        while family & ON_CURVE and fit.price_of_numbers > _one_step() and not self._spent:
            better = self.best_if_better(self.neighbours(fit.model, focus), fit)
            if better is None:
                break
            fit = self.pruned(better)
        return fit

    def best_if_better(self, hopes: list[Fit], fit: Fit) -> Fit | None:
        """The first hope, if it beats the fit both as it is and with its numbers settled."""
        if not hopes or not beats(hopes[0], fit):
            return None
        settled = self.fit(hopes[0].model)
        return settled if beats(settled, fit) else None

    def _improved(self, fit: Fit, focus: Focus) -> Fit | None:
        """The slower ways wait until the rare options have been tried."""
        slower = (self._swapped, self._looking_ahead) if focus.rare else ()
        for attempt in (self._added, *slower):
            if attempt in slower and self._spent:
                break
            hopes = [hope for hope in attempt(fit, focus) if not self._harms(hope, fit, focus)]
            for hope in _plainest_first(hopes, fit)[:_HOPES_TRIED]:
                if beats(hope, fit):
                    found = self.fit(hope.model) if hope.model.fitted else hope
                    if beats(found, fit):
                        return found
        return None

    def _harms(self, hope: Fit, fit: Fit, focus: Focus) -> bool:
        """What helps only the later families waits for their turn, where it has its rivals."""
        watched = self.cells.among(focus.measures)
        return bool((hope.costs - fit.costs)[watched].sum() > _one_step())

    @property
    def _spent(self) -> bool:
        return self.cells.meter.rows > self._limit

    def pruned(self, fit: Fit) -> Fit:
        """Without any step or scope that no longer earns its price."""
        while fit.model.steps:
            model = fit.model
            wider = (
                model.without(step).plus(other) for step in model.steps for other in _widened(step)
            )
            best = self.fits([*(model.without(step) for step in model.steps), *wider])[0]
            if best.score < fit.score:
                best = self.fit(best.model)
            if best.score >= fit.score:
                break
            fit = best
        return fit

    def _has_room(self, fit: Fit) -> bool:
        return len(fit.model.steps) < _MOST_STEPS and fit.costs.sum() > _one_step()

    def _added(self, fit: Fit, focus: Focus) -> list[Fit]:
        """One more move or, unless the best of those halves the cost, several."""
        if not self._has_room(fit):
            return []
        singles, watched = self.neighbours(fit.model, focus), self.cells.among(focus.measures)
        if singles and singles[0].costs[watched].sum() < fit.costs[watched].sum() / 2:
            return singles
        screens = self.screens(fit.model, focus)
        hopes = [*self._sets(fit.model, screens), *reported_pairs(fit.model, screens[0])]
        # Several steps must do far better than one, since so many more sets are tried.
        gain = fit.score - singles[0].score if singles else 0
        far_better = [f for f in self.fits(hopes) if fit.score - f.score > _SET_OVER_ONE * gain]
        return sorted([*singles, *far_better], key=lambda hope: hope.score)

    def _sets(self, model: Model, screens: list[Screen]) -> Iterator[Model]:
        """With the model's own numbers, with a curve difference too, and with a fixing too."""
        screen, starts = screens[0], [model.plus(*screen.extra) for screen in screens]
        if any(family_of(name) is Family.SWAP for name in screen.cells.measures):
            fixings = (step for step in self.numbers if step.option.choice == FIXING)
            starts += [self._with_number(starts[-1], step) for step in fixings]
        largest = _LARGEST_SET if len(screen.cells) > _FEW_ROWS else 2
        for start in dict.fromkeys(starts):
            (gaps,) = screen.cells.residuals([start])
            slopes = (
                self.fitter.slopes_on(start, screen.cells, screen.rows) if start.fitted else None
            )
            yield from map(start.overridden, best_sets(screen, gaps, slopes, largest))

    def _swapped(self, fit: Fit, focus: Focus) -> list[Fit]:
        """A step that some matched cells rest on is likely to be right, so it comes last."""
        steps = [
            step
            for step in fit.model.steps
            if any(step.covers(m) and self._bears_on([step.option], m) for m in focus.measures)
        ]
        without = self.fits(fit.model.without(step) for step in steps)
        ranked = sorted(without, key=lambda other: -self.cells.matched(other.residuals).sum())
        for other in ranked[:_SWAPS]:
            if self._spent:
                break
            found = self.neighbours(other.model, focus)
            if found and beats(found[0], fit):
                return found
        return []

    def _looking_ahead(self, fit: Fit, focus: Focus) -> list[Fit]:
        """Take a move that helps some cells and harms others, and see what then follows."""
        if not self._has_room(fit):
            return []
        screen = self.screens(fit.model, focus)[-1]
        promise = np.maximum(screen.gains, 0).sum(axis=(1, 2))
        firsts = _one_of_each_choice([screen.moves[k] for k in np.argsort(-promise)])
        found: list[Fit] = []
        count = _LOOKAHEADS if len(self.cells) > _FEW_ROWS else _LOOKAHEADS_IF_FEW
        for move in firsts[:count]:
            hope = fit.model.overridden(move)
            if move[0].by_column:
                hope = fit.model.plus(Step(move[0], measures=focus.measures))
            found += self.neighbours(hope, focus)
        return sorted(found, key=lambda hope: hope.score)

    def replacements(self, fit: Fit, step: Step) -> list[Fit]:
        """What else would do, judged first on the measure that the step helps most."""
        (without,) = self.fits([fit.model.without(step)])
        place = int((without.costs - fit.costs).sum(axis=1).argmax())
        focus = Focus((self.cells.measures[place],), rare=True)
        before, after = (self.cells.matched(own.residuals)[place] for own in (without, fit))
        telling = np.flatnonzero(after & ~before)
        if len(telling) and not fit.model.fitted:  # a rival must match these rows too
            focus = replace(focus, rows=tuple(spread_out(telling, TELLING_ROWS).tolist()))
        return self.neighbours(without.model, focus)


def _one_step() -> float:
    return Step(OPTIONS[0]).price


def beats(hope: Fit, fit: Fit) -> bool:
    return hope.score < fit.score - _WORTH_A_MOVE


def _plainest_first(hopes: list[Fit], fit: Fit) -> list[Fit]:
    """A scope or a loose number often stands in for a step still to be found, so it can wait."""
    if not hopes:
        return []
    enough = fit.score - OF_THE_BEST * (fit.score - hopes[0].score)
    plain = [hope for hope in hopes if hope.score < enough and _is_plain(hope, fit)]
    return [*plain[:1], *hopes]


def _is_plain(hope: Fit, fit: Fit) -> bool:
    """What it adds holds in every row and column, and is no last resort."""
    slots = {own.slot for own in fit.model.fitted}
    new = (s for s in hope.model.steps if s not in fit.model.steps and s.slot not in slots)
    return not any(_widened(step) or step.option.choice in _LAST_RESORTS for step in new)


def _widened(step: Step) -> list[Step]:
    found = [Step(step.option, (), step.measures)] if step.scopes else []
    if step.measures and not step.option.by_column:
        found.append(Step(step.option, step.scopes))
    return found


def _one_of_each_choice(moves: Iterable[Move]) -> list[Move]:
    firsts: dict[str, Move] = {}
    for move in moves:
        firsts.setdefault(move[0].choice, move)
    return list(firsts.values())
