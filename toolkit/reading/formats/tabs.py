"""A workbook's sheets, as the reader of each kind of workbook gives them."""

import re
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, NamedTuple

from aswproof.market import limits
from aswproof.market.errors import InputError

_FORMULA_SHOWN = 30
_LARGEST_WHOLE = 1e15  # a sheet keeps 15 digits
ENCRYPTED = "is an encrypted workbook; save a copy with no password"
_LITERALS = re.compile(r'"[^"]*"|\\.|_.')


class Merge(NamedTuple):
    """The rows and columns, counted from 0, that one merged cell covers."""

    rows: range
    columns: range


@dataclass(frozen=True)
class Tab:
    """`rows` gives the values of every row from the first, with None for an empty cell."""

    name: str
    visible: bool
    rows: Callable[[], Iterator[list[Any]]]
    merges: Callable[[], Iterable[Merge]]
    from_1904: bool


def shown_as_percent(number_format: str) -> bool:
    """A percent sign in quotes, or escaped, is only a label and does not scale the number."""
    return "%" in number_format and "%" in _LITERALS.sub("", number_format)


def percent(value: float) -> str:
    return f"{Decimal(f'{value:.15g}').scaleb(2):f}%"  # a sheet keeps 15 digits


def whole_if_possible(value: float) -> float | int:
    """Some formats store every number as a float, the id 7 among them."""
    return int(value) if value.is_integer() and abs(value) < _LARGEST_WHOLE else value


def never_calculated(formula: str) -> str:
    """Text in place of a formula's result. It is refused wherever it is read, and says why."""
    if text := re.fullmatch(r'="([^"]*)"', formula):
        return text[1]
    cut = formula if len(formula) <= _FORMULA_SHOWN else formula[:_FORMULA_SHOWN] + "..."
    return f"={cut.lstrip('=')} (never calculated)"


def check_unpacked_size(archive: zipfile.ZipFile) -> None:
    if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_WORKBOOK_BYTES:
        size = limits.UNPACKED_WORKBOOK_BYTES >> 20
        raise InputError(f"unpacks to more than {size} MiB; save the sheet as CSV")
