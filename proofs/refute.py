"""Look for a counter-example, among ordinary bonds first. Finding none proves nothing.

The same bonds supply witnesses: values that show that a set of hypotheses can be met.
"""

from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from fractions import Fraction
from functools import cache
from itertools import islice
from random import Random

from aswproof.derivations.symbols import Expr, n

from .indices import COUNTS
from .notation import p
from .samples import Bound, Sample, Unsettled
from .scenarios import Scenario, Values
from .setting import Setting
from .statements import Statement

ORDINARY, _NUDGED, _ALL = 16, 40, 600  # the trials by which each stage ends
_SCENARIOS = 120  # the later trials use these again, with other changes
_PERIODS, _PERIODS_FAR_AFIELD = (3, 2, 5, 1), (1, 2, 2)  # taken in turn
_LATEST_FORWARD_PERIOD = 3
_CHANCE_OF_A_LONGER_COUNT, _CHANCE_OF_A_FAR_VALUE = 0.2, 0.4
_NUDGE_PERCENT, _FAR_FACTOR = 5, 20
_UNRELATED = Fraction(1, 2)  # for a symbol to which scenarios give no value
Draw = Callable[[Expr, int | None], Fraction]


@cache
def _scenario(trial: int, least: int) -> Values:
    choices = _PERIODS if trial < _NUDGED else _PERIODS_FAR_AFIELD
    periods = choices[trial % len(choices)]
    return Scenario.drawn(Random(trial), max(periods, least)).values()


def _drawing(setting: Setting, values: Values, trial: int) -> Draw:
    """Later trials nudge the scenario's values, and the last ones go far afield."""
    random = Random(trial)

    def count(family: Expr) -> Fraction:
        if trial < ORDINARY:
            return values[p if family == p else n, None]
        if family == p:
            return Fraction(random.randint(1, _LATEST_FORWARD_PERIOD))
        if family != n and random.random() < _CHANCE_OF_A_LONGER_COUNT:
            return values[n, None] + 1
        return values[n, None]

    def draw(family: Expr, at: int | None) -> Fraction:
        if family in COUNTS:
            return count(family)
        value = values.get((family, at), _UNRELATED)
        if trial >= _NUDGED and random.random() < _CHANCE_OF_A_FAR_VALUE:
            scaled = [-value, -_FAR_FACTOR * value, _FAR_FACTOR * value, value / _FAR_FACTOR]
            value = random.choice([*scaled, Fraction(0), Fraction(100)])
        elif trial >= ORDINARY:
            value *= Fraction(random.randint(100 - _NUDGE_PERCENT, 100 + _NUDGE_PERCENT), 100)
        if family in setting.positive:
            return abs(value) or _UNRELATED
        return abs(value) if family in setting.nonnegative else value

    return draw


def samples(setting: Setting, first: Scenario | None = None) -> Iterator[Sample]:
    if first:
        yield _meeting_equations(setting, _drawing(setting, first.values(), 0))
    least = max([1, *setting.least.values()])
    for trial in range(_ALL):
        values = _scenario(trial % _SCENARIOS, least)
        yield _meeting_equations(setting, _drawing(setting, values, trial))


def _meeting_equations(setting: Setting, draw: Draw) -> Sample:
    """Chance never meets an equation that is not a rule, so move one free value for each."""
    draw = cache(draw)
    moved: Values = {}
    with suppress(ZeroDivisionError, Unsettled):
        for fact in setting.facts:
            if fact.relation == "==":
                for bound in Sample(setting, draw).instances(fact):
                    moved |= _root(Sample(setting, draw, moved), fact, bound, moved)
    return Sample(setting, draw, moved)


def _root(sample: Sample, equation: Statement, bound: Bound, moved: Values) -> Values:
    """A free value in which the equation is linear, moved to where it holds exactly."""

    def gap_with(change: Values) -> Fraction | None:
        with suppress(ZeroDivisionError):
            gap = Sample(sample.setting, sample.draw, moved | change).gap(equation, bound)
            return gap if isinstance(gap, Fraction) else None
        return None

    gap = sample.gap(equation, bound)
    if not isinstance(gap, Fraction) or gap == 0:
        return {}
    free = [key for key in sample.values if key not in sample.derived and key not in moved]
    symbols = [(family, at) for family, at in free if at is None and family not in COUNTS]
    elements = [(family, at) for family, at in free if at is not None]
    for key in (*symbols, *elements):
        family, _ = key
        further = gap_with({key: sample.values[key] + 1})
        if further is not None and further != gap:
            root = sample.values[key] - gap / (further - gap)
            if (root > 0 or family not in sample.setting.positive) and gap_with({key: root}) == 0:
                return {key: root}
    return {}


def witness(
    statement: Statement, setting: Setting, first: Scenario | None = None
) -> dict[str, str] | None:
    """The first values that meet every hypothesis. None if there are none, or they refute."""
    for sample in samples(setting, first):
        try:
            fails = not sample.holds(statement)
        except Unsettled:
            fails = False  # sides with exponentials can be enclosed, but not told to be equal
        except ZeroDivisionError:
            continue
        if sample.admissible():
            return None if fails else sample.describe()
    return None


def first_failure(
    statement: Statement, candidates: Iterable[Sample], or_undefined: bool = False
) -> dict[str, str] | None:
    """The first sample that meets the hypotheses and makes the statement false."""
    for sample in candidates:
        try:
            if not sample.holds(statement) and sample.admissible():
                return sample.describe() | sample.sides(statement)
        except Unsettled:
            continue
        except ZeroDivisionError:
            if or_undefined and sample.admissible(or_undefined=True):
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
