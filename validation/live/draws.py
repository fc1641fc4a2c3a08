"""Where the free draws of cases come from.

A seed fixes them on every machine and in every release of Python, which promises that of
`random()` alone.
"""

import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import islice
from typing import Any

from .cases import DRAWS, Case, Draws, allotted, build

Only = Mapping[str, Sequence[Any]]
_SHARE_AT_EACH_END = 0.1
_MOST_MISSES = 60  # in a row, before a place is taken to have no case that will do


def _searching(seed: int | str) -> Iterator[Draws]:
    """Draws that favour the ends of each range, where pricers break most often."""
    source = random.Random(seed)

    def draw(size: int) -> int:
        chance = source.random()
        if chance < _SHARE_AT_EACH_END:
            return 0
        if chance > 1 - _SHARE_AT_EACH_END:
            return size - 1
        return int(source.random() * size)

    while True:
        yield {name: draw(size) for name, size in DRAWS.items()}


def searched_cases(places: Sequence[str], count: int, seed: int, only: Only) -> list[Case]:
    slots = zip(_slots(places, count), _searching(seed), strict=False)
    return [
        build(place, serial, draws, _picked(only, random.Random(f"{seed} {place} {serial}")))
        for (place, serial), draws in slots
    ]


def _picked(only: Only, source: random.Random) -> Only:
    """`build` steps through all the lists together, so like lists would never differ."""
    if len(only) == 1:
        return only
    return {name: [values[int(source.random() * len(values))]] for name, values in only.items()}


def first_case(places: Sequence[str], seed: int, only: Only) -> Case:
    """The first of `searched_cases`, however many there are."""
    return searched_cases(places, 1, seed, only)[0]


def cases_within(
    places: Sequence[str], count: int, seed: int, only: Only, covers: Callable[[Case], bool]
) -> tuple[list[Case], list[str]]:
    """Cases that a pricer supports, and the places that have none, whose share the others take."""

    def supported(place: str) -> Iterator[Case]:
        misses, source = 0, random.Random(f"{seed} {place} conventions")
        for serial, draws in enumerate(_searching(f"{seed} {place}")):
            case = build(place, serial, draws, _picked(only, source))
            if covers(case):
                misses = 0
                yield case
            else:
                misses += 1
                if misses == _MOST_MISSES:
                    return

    reached = [place for place in places if next(supported(place), None)]
    cases = [
        case
        for place, share in allotted(reached, count)
        for case in islice(supported(place), share)
    ]
    return cases, [place for place in places if place not in reached]


def fixed_cases(places: Sequence[str], count: int, seed: int, only: Only) -> list[Case]:
    """Even draws. Users keep vectors made from these, so they must not change."""
    source = random.Random(seed)
    drawn = [
        {name: int(source.random() * size) for name, size in DRAWS.items()} for _ in range(count)
    ]
    slots = zip(_slots(places, count), drawn, strict=True)
    return [build(place, serial, draws, only) for (place, serial), draws in slots]


def _slots(places: Sequence[str], count: int) -> list[tuple[str, int]]:
    return [(place, serial) for place, share in allotted(places, count) for serial in range(share)]
