"""Look for a counter-example, among ordinary bonds first. Finding none proves nothing."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import cache
from itertools import islice
from random import Random

from aswproof.derivations.symbols import Expr, m, n, q

from .samples import Sample, Unsettled, written
from .scenarios import Scenario, Values
from .setting import Setting
from .statements import Statement

ORDINARY, _NUDGED, _ALL = 16, 40, 600  # the trials by which each stage ends
_UNRELATED = Fraction(1, 2)  # for a symbol to which scenarios give no value


@cache
def _scenario(trial: int, least: int) -> Values:
    periods = (3, 2, 5, 1)[trial % 4] if trial < _NUDGED else (1, 2, 2)[trial % 3]
    return Scenario.drawn(Random(trial), max(periods, least)).values()


def _drawing(
    setting: Setting, values: Values, trial: int
) -> Callable[[Expr, int | None], Fraction]:
    """Later trials nudge the scenario's values, and the last ones go far afield."""
    random = Random(trial)

    def draw(family: Expr, at: int | None) -> Fraction:
        if family in (n, m, q):
            extra = family != n and trial >= ORDINARY and random.random() < 0.2
            return values[n, None] + extra
        value = values.get((family, at), _UNRELATED)
        if trial >= _NUDGED and random.random() < 0.4:
            scaled = [-value, -20 * value, 20 * value, value / 20]
            value = random.choice([*scaled, Fraction(0), Fraction(100)])
        elif trial >= ORDINARY:
            value *= Fraction(random.randint(95, 105), 100)
        if family in setting.positive:
            return abs(value) or _UNRELATED
        return abs(value) if family in setting.nonnegative else value

    return draw


def samples(setting: Setting, first: Scenario | None = None) -> Iterator[Sample]:
    if first:
        yield Sample(setting, _drawing(setting, first.values(), 0))
    least = max(setting.least.values(), default=1)
    for trial in range(_ALL):
        yield Sample(setting, _drawing(setting, _scenario(trial % 120, least), trial))


def first_failure(
    statement: Statement,
    candidates: Iterable[Sample],
    or_undefined: bool = False,
    showing: Iterable[Expr] = (),
) -> dict[str, str] | None:
    """The first sample that meets the hypotheses and makes the statement false."""
    for sample in candidates:
        try:
            if not sample.holds(statement):
                for symbol in showing:
                    sample.value(symbol)
                if sample.admissible():
                    sides = {"left": statement.left, "right": statement.right}
                    shown = {name: written(sample.value(side)) for name, side in sides.items()}
                    return sample.describe() | shown
        except Unsettled:
            continue
        except ZeroDivisionError:
            if or_undefined and sample.admissible():
                return {**sample.describe(), "undefined": "a divisor is zero"}
    return None


def counterexample(
    statement: Statement,
    setting: Setting,
    first: Scenario | None = None,
    or_undefined: bool = False,
    trials: int | None = None,
) -> dict[str, str] | None:
    return first_failure(statement, islice(samples(setting, first), trials), or_undefined)
