"""A model of a pricer: the options in which it differs from ours, and where each holds."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

import numpy as np

from .choices.catalogue import ORDER
from .choices.declaring import Option
from .rows import Scope

# What a step must earn in the search, as the log of the odds against its fitting by chance.
# There are some 300 options, and many more ways to confine one to some rows or columns.
_STEP, _EACH_NUMBER, _ROW_SCOPE, _EACH_GROUP, _COLUMN_SCOPE = 6.5, 1.0, 3.0, 1.0, 3.0


def scope_price(groups: int | np.ndarray) -> float | np.ndarray:
    return _ROW_SCOPE + _EACH_GROUP * groups


def column_price(option: Option) -> float:
    return 0.0 if option.by_column else _COLUMN_SCOPE


@dataclass(frozen=True)
class Step:
    """An option, in the rows that meet every scope, and in the given measures or else in all."""

    option: Option
    scopes: tuple[Scope, ...] = ()
    measures: tuple[str, ...] | None = None

    @cached_property
    def price(self) -> float:
        option = self.option
        price = _STEP + option.rarity + _EACH_NUMBER * len(option.numbers)
        price += sum(float(scope_price(len(scope.values))) for scope in self.scopes)
        return price + (column_price(option) if self.measures else 0)

    @property
    def place(self) -> tuple[int, int]:
        """Of two steps of one choice, the narrower comes later, and wins where both hold."""
        return ORDER[self.option.choice], len(self.scopes) + bool(self.measures)

    @property
    def slot(self) -> tuple[object, ...]:
        return self.option.choice, self.scopes, self.measures

    def with_numbers(self, numbers: Iterable[float]) -> "Step":
        own = tuple(map(float, numbers))
        if self.option.with_numbers is None or own == self.option.numbers:
            return self
        return replace(self, option=self.option.with_numbers(own))

    def covers(self, measure: str) -> bool:
        return self.measures is None or measure in self.measures


def _union(*lists: tuple[str, ...] | None) -> tuple[str, ...]:
    return tuple(dict.fromkeys(name for names in lists for name in names or ()))


@dataclass(frozen=True)
class Model:
    """Its steps are in the order in which they are applied."""

    steps: tuple[Step, ...] = ()

    @staticmethod
    def of(steps: Iterable[Step]) -> "Model":
        return Model(tuple(sorted(steps, key=lambda step: step.place)))

    @property
    def price(self) -> float:
        return sum(step.price for step in self.steps)

    @property
    def fitted(self) -> tuple[Step, ...]:
        return tuple(step for step in self.steps if step.option.numbers)

    def plus(self, *steps: Step) -> "Model":
        """Each replaces any step that makes the same choice in the same place.

        One that differs from another only in its columns is joined to it.
        """
        kept = list(self.steps)
        for step in steps:
            kept = [own for own in kept if own.slot != step.slot]
            for own in list(kept):
                in_some_columns = own.measures and step.measures
                if in_some_columns and own.option is step.option and own.scopes == step.scopes:
                    kept.remove(own)
                    step = replace(step, measures=_union(own.measures, step.measures))
            kept.append(step)
        return Model.of(kept)

    def overridden(self, options: Iterable[Option]) -> "Model":
        """With these options in every row and column."""
        steps = [Step(option) for option in options]
        taken = {step.option.choice for step in steps}
        return Model.of([*(s for s in self.steps if s.option.choice not in taken), *steps])

    def without(self, *steps: Step) -> "Model":
        return Model(tuple(step for step in self.steps if step not in steps))

    def with_numbers(self, numbers: Iterable[float]) -> "Model":
        """`numbers` are those of all the fitted steps, in order."""
        stream = iter(numbers)
        return Model(
            tuple(
                step.with_numbers(islice(stream, len(step.option.numbers))) for step in self.steps
            )
        )

    @property
    def numbers(self) -> list[float]:
        return [number for step in self.steps for number in step.option.numbers]
