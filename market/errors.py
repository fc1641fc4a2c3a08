"""Errors and warnings that tell users what to change."""

import re
import warnings
from collections.abc import Iterable
from dataclasses import dataclass, replace
from importlib import import_module
from typing import Any

EXAMPLES_SHOWN = 3
_SHOWN_WHOLE = 5  # a group of up to this many is not worth summing up
_MOST_GROUPS, _ROWS_NAMED, _VALUES_NAMED = 200, 8, 8
_LONGEST_QUOTED = 60
_QUOTED = re.compile(r"""(?<!\w)('.*?'|".*?")(?!\w)""")


@dataclass(frozen=True)
class Problem:
    """One fault in the input. The message says what is wrong and how to mend it."""

    message: str
    source: str = ""
    row: int | None = None
    column: str = ""
    detail: str = ""
    unlisted: int = 0  # further rows that have a fault in this column, and no entry

    def __str__(self) -> str:
        place = [self.source] if self.source else []
        if self.row:
            place.append(f"row {self.row} ({self.detail})" if self.detail else f"row {self.row}")
        if self.column:
            place.append(f"column {self.column}")
        text = f"{', '.join(place)}: {self.message}" if place else self.message
        return text + (f" (and {self.unlisted:,} more rows)" if self.unlisted else "")

    @property
    def kind(self) -> tuple[str, str, str]:
        """The same for faults that differ only in their rows and values."""
        general = re.sub(r"[0-9]+", "", _QUOTED.sub("", self.message))
        return self.source, self.column, general if self.row else self.message


class InputError(ValueError):
    """Bad input or usage. It is a `ValueError`.

    `problems` holds every fault that was found, each with its `message`, `source`, `row` and
    `column`.
    """

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        """Like faults stand together, as a few examples and a count."""
        groups: dict[tuple[str, str, str], list[Problem]] = {}
        for problem in self.problems:
            groups.setdefault(problem.kind, []).append(problem)
        shown = list(groups.values())[:_MOST_GROUPS]
        lines = [line for group in shown for line in _summed_up(group)]
        if len(groups) > _MOST_GROUPS:
            lines.append(f"... and {len(groups) - _MOST_GROUPS:,} more kinds of fault")
        return "\n".join(lines)


def _summed_up(group: list[Problem]) -> list[str]:
    count = sum(1 + problem.unlisted for problem in group)
    if count <= _SHOWN_WHOLE or len(group) <= EXAMPLES_SHOWN:
        return list(map(str, group))
    examples, rest = group[:EXAMPLES_SHOWN], group[EXAMPLES_SHOWN:]
    further = count - EXAMPLES_SHOWN
    rows = _some_of([str(problem.row) for problem in rest[:_ROWS_NAMED]], further)
    text = f"and {further:,} more like these, {count:,} in all (rows {rows})"
    openings = (_QUOTED.match(problem.message) for problem in group)
    values = list(dict.fromkeys(found[0] for found in openings if found))
    if len(values) > 1:
        text += f"; they hold {_some_of(values[:_VALUES_NAMED], len(values))}"
    summary = Problem(text, group[0].source, column=group[0].column)
    return [*(str(replace(problem, unlisted=0)) for problem in examples), str(summary)]


def _some_of(named: list[str], total: int) -> str:
    return ", ".join([*named, "..."] if total > len(named) else named)


class InputWarning(UserWarning):
    """The input was accepted, but may not mean what its author intended."""


_warnings_given = 0


def warnings_given() -> int:
    """So far in this process, whether or not they were shown."""
    return _warnings_given


def warn(message: object) -> None:
    global _warnings_given
    _warnings_given += 1
    warnings.warn(str(message), InputWarning, stacklevel=3)


def check_format(version: object, newest: int) -> None:
    """Refuse a stored file that a later release wrote."""
    if isinstance(version, int) and version > newest:
        raise InputError(
            f"has format {version}, and this release reads up to {newest}; upgrade aswproof"
        )


def import_extra(module: str, extra: str) -> Any:
    try:
        return import_module(module)
    except ModuleNotFoundError as error:
        raise InputError(
            f"{error.name} is not installed; run: pip install 'aswproof[{extra}]'"
        ) from None


def choose(what: str, given: str, choices: Iterable[str]) -> str:
    if given not in choices:
        raise InputError(f"{what} is {quoted(given)}; choose from {', '.join(choices)}")
    return given


def plain(text: object) -> str:
    """A user's text with anything that could steer a terminal shown as an escape."""
    if str(text).isprintable():
        return str(text)
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in str(text))


def quoted(text: object) -> str:
    """A user's text, cut short and with control characters escaped, for use in a message."""
    text = str(text)
    return repr(text if len(text) <= _LONGEST_QUOTED else text[: _LONGEST_QUOTED - 3] + "...")
