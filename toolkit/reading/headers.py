"""From headers as people write them to our column names."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from difflib import get_close_matches
from enum import IntEnum
from functools import cached_property

from aswproof.market.measures import Unit
from aswproof.market.words import squash

_UNIT = re.compile(
    r"\s*(?:[(\[]\s*(?:in )?(%|pct|percent|bps?|per 1,?000?)\s*[)\]]|(%|per[ _]?1,?000?))\s*$",
    re.IGNORECASE,
)
_QUALIFIED = re.compile(r"([^(]+)\(([^)]+)\)\s*")  # "Price (clean)" is "clean price"
# The power of ten that turns the unit which a header states into the column's own.
_POWERS: dict[str, dict[str, int]] = {
    "bp": {Unit.BP: 0, Unit.PERCENT: -2},
    "percent": {Unit.BP: 2},
    "per1000": {Unit.PRICE: -1, Unit.PERCENT: -1},
}
_LONGEST_HEADER = 200
_NEAR_SPELLING = 0.84  # the least ratio of likeness, as difflib measures it


class Directness(IntEnum):
    """How a header comes to name a column. The more direct wins."""

    RENAMED = 0
    OWN = 1
    SYNONYM = 2
    FALLBACK = 3


@dataclass(frozen=True, order=True)
class Match:
    directness: Directness
    place: int  # among the column's fallbacks
    name: str = field(compare=False)
    power: int = field(default=0, compare=False)


@dataclass(frozen=True)
class Vocabulary:
    """Our columns, each with the other headers that name it, as declarations.py describes them."""

    synonyms: Mapping[str, str]
    units: Mapping[str, str] = field(default_factory=dict)
    renamed: Mapping[str, str] = field(default_factory=dict)
    fallbacks: Mapping[str, str] = field(default_factory=dict)

    @cached_property
    def _known(self) -> dict[str, Match]:
        known = {
            word: Match(Directness.FALLBACK, place, name)
            for name, words in self.fallbacks.items()
            for place, word in enumerate(words.split())
        }
        for name, words in self.synonyms.items():
            known |= dict.fromkeys(words.split(), Match(Directness.SYNONYM, 0, name))
        return known | {squash(name): Match(Directness.OWN, 0, name) for name in self.synonyms}

    def renaming(self, renamed: Mapping[str, str]) -> "Vocabulary":
        """With the user's `--column` pairs. An empty name leaves the column unread."""
        ours = {
            _key(theirs): name
            for theirs, name in renamed.items()
            if name in self.synonyms or not name
        }
        return self if ours == self.renamed else replace(self, renamed=ours)

    def ignores(self, header: str) -> bool:
        return self.renamed.get(_key(header)) == ""

    def match(self, header: str) -> Match | None:
        bare, unit = _without_unit(header)
        if (ours := self.renamed.get(_key(header))) is not None:
            power = self._power(ours, unit) or 0
            return Match(Directness.RENAMED, 0, ours, power) if ours else None
        found = self._known.get(bare) or self._known.get(_key(header))
        if found is None and (qualified := _QUALIFIED.fullmatch(header[:_LONGEST_HEADER])):
            found = self._known.get(squash(qualified[2] + qualified[1]))
        if found is None:
            return None
        scale = self._power(found.name, unit)
        return None if scale is None else replace(found, power=scale)

    def _power(self, name: str, unit: str) -> int | None:
        """None where the stated unit cannot be the column's. A percent sign is used loosely."""
        if unit not in _POWERS:
            return 0
        otherwise = 0 if unit == "percent" else None
        return _POWERS[unit].get(self.units.get(name, ""), otherwise)

    def name_of(self, header: str) -> str | None:
        found = self.match(header)
        return found.name if found else None

    def recognises(self, header: str) -> bool:
        return self.match(header) is not None

    def nearest(self, header: str) -> str | None:
        """The column of which this header may be a misspelling."""
        initial = _key(header)[:1]  # a Real Duration is no misspelt spread_duration
        own = {squash(name): name for name in self.synonyms if name[0] == initial}
        close = get_close_matches(_key(header), own, n=1, cutoff=_NEAR_SPELLING)
        return own[close[0]] if close else None


def _key(header: str) -> str:
    return squash(header[:_LONGEST_HEADER]) or header


def _without_unit(header: str) -> tuple[str, str]:
    """The header's key without the unit that ends it, and that unit."""
    header = header[:_LONGEST_HEADER]
    stated = _UNIT.search(header)
    if stated is None:
        return _key(header), ""
    unit = squash(stated[1] or stated[2]).removesuffix("s")
    if unit in ("", "pct"):  # nothing is left of a percent sign once it is squashed
        unit = "percent"
    return _key(header[: stated.start()]), unit
