"""Where the free draws of cases come from."""

import random
from collections.abc import Mapping, Sequence
from typing import Any

from .cases import DRAWS, Case, Draws, allotted, build

Only = Mapping[str, Sequence[Any]]


def searched_cases(places: Sequence[str], count: int, seed: int, only: Only) -> list[Case]:
    """Drawn by hypothesis, which favours the ends of each range."""
    import hypothesis
    from hypothesis import strategies

    strategy = strategies.fixed_dictionaries(
        {name: strategies.integers(0, size - 1) for name, size in DRAWS.items()}
    )
    drawn: list[Draws] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        hypothesis.settings.get_profile("default"),
        max_examples=count,
        database=None,
        deadline=None,
        phases=[hypothesis.Phase.generate],
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(strategy)
    def collect(draws: Draws) -> None:
        drawn.append(draws)

    collect()
    random.Random(seed).shuffle(drawn)  # the simplest come first, and would all go to one place
    return _built(places, count, drawn, only)


def fixed_cases(places: Sequence[str], count: int, seed: int, only: Only) -> list[Case]:
    """The same for a seed in every release of Python, which promises that of `random()` alone."""
    source = random.Random(seed)
    drawn = [
        {name: int(source.random() * size) for name, size in DRAWS.items()} for _ in range(count)
    ]
    return _built(places, count, drawn, only)


def _built(places: Sequence[str], count: int, drawn: Sequence[Draws], only: Only) -> list[Case]:
    slots = [(place, serial) for place, share in allotted(places, count) for serial in range(share)]
    return [
        build(place, serial, drawn[k % len(drawn)], only) for k, (place, serial) in enumerate(slots)
    ]
