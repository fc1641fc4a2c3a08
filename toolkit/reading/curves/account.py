"""How a curve was read, in words for people."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from aswproof.market.errors import Problem, quoted
from aswproof.market.phrases import counted

_MOST_NAMED = 20


@dataclass(frozen=True)
class CurveAccount:
    """`pillars` counts those of the curve that was built last.

    `problems` holds what stops the file from being used, and then the rest may be incomplete.
    """

    source: str
    label: str
    kind: str | None = None
    read_as: Mapping[str, str] = field(default_factory=dict)
    unread_columns: tuple[str, ...] = ()
    dates: tuple[date, ...] = ()
    pillars: int = 0
    set_aside: tuple[str, ...] = ()
    assumed: tuple[str, ...] = ()
    problems: tuple[Problem, ...] = ()

    def sentences(self) -> list[str]:
        lines = []
        if self.read_as:
            pairs = [f"{quoted(header)} as {ours}" for header, ours in self.read_as.items()]
            lines.append(f"It reads {first_few(pairs)}.")
        if self.unread_columns:
            lines.append(f"It does not read {first_few(list(map(quoted, self.unread_columns)))}.")
        if self.kind:
            lines.append(f"The quotes are {self.kind.replace('_', ' ')}s.")
        if len(self.dates) == 1:
            lines.append(f"The curve is dated {self.dates[0]}.")
        elif self.dates:
            first, last = self.dates[0], self.dates[-1]
            lines.append(f"There are {len(self.dates):,} curves, from {first} to {last}.")
        if self.pillars:
            subject = "It" if len(self.dates) == 1 else "The last one used"
            lines.append(f"{subject} has {counted(self.pillars, 'pillar')}.")
        return [*lines, *self.set_aside, *self.assumed]


def first_few(items: list[str], most: int = _MOST_NAMED) -> str:
    return first_of(items[:most], len(items))


def first_of(shown: list[str], count: int) -> str:
    rest = f" and {count - len(shown):,} more" if count > len(shown) else ""
    return ", ".join(shown) + rest
