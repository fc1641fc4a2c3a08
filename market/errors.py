"""Errors and warnings that tell users what to change."""

import warnings
from collections.abc import Iterable
from dataclasses import dataclass
from importlib import import_module
from typing import Any

_MOST_SHOWN = 2000


@dataclass(frozen=True)
class Problem:
    """One fault in the input. The message says what is wrong and how to mend it."""

    message: str
    source: str = ""
    row: int | None = None
    column: str = ""
    detail: str = ""

    def __str__(self) -> str:
        row = f"row {self.row}" + (f" ({self.detail})" if self.detail else "")
        place = [self.source, row if self.row else "", self.column and f"column {self.column}"]
        where = ", ".join(part for part in place if part)
        return f"{where}: {self.message}" if where else self.message


class InputError(ValueError):
    """Bad input or usage. `problems` holds every fault that was found."""

    def __init__(self, problems: str | Problem | Iterable[Problem]) -> None:
        if isinstance(problems, str):
            problems = Problem(problems)
        self.problems = (problems,) if isinstance(problems, Problem) else tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        lines = [str(problem) for problem in self.problems[:_MOST_SHOWN]]
        if len(self.problems) > _MOST_SHOWN:
            lines.append(f"... and {len(self.problems) - _MOST_SHOWN:,} more")
        return "\n".join(lines)


class InputWarning(UserWarning):
    """The input was accepted, but may not mean what its author intended."""


def warn(message: object) -> None:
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
    return repr(text if len(text) <= 60 else text[:57] + "...")
