"""A table of unparsed cells, and the faults found in its rows."""

from collections.abc import Callable, Iterable, Iterator, MutableMapping
from dataclasses import dataclass, field, replace
from typing import ClassVar, TypeVar

import numpy as np
import polars as pl

from aswproof.market.book import Coded, Dates, Ints, Mask, Numbers
from aswproof.market.errors import EXAMPLES_SHOWN, InputError, Problem, plain, quoted

_MOST_LISTED = 2000
_LONGEST_SHOWN = 60  # characters of an id or a header
Typed = Dates | Numbers | Coded[str]
T = TypeVar("T", bound=Typed)


class TypedColumns(MutableMapping[str, pl.Series]):
    """Columns that came already parsed. The cells of one are made only if someone asks for them."""

    def __init__(
        self, names: Iterable[str], typed: dict[str, Typed], cells_of: Callable[[str], pl.Series]
    ) -> None:
        self.typed, self._cells_of = typed, cells_of
        self._cells: dict[str, pl.Series | None] = dict.fromkeys(names)

    def __getitem__(self, name: str) -> pl.Series:
        cells = self._cells[name]
        if cells is None:
            cells = self._cells[name] = self._cells_of(name)
        return cells

    def __setitem__(self, name: str, cells: pl.Series) -> None:
        self.typed.pop(name, None)
        self._cells[name] = cells

    def __delitem__(self, name: str) -> None:
        self.typed.pop(name, None)
        del self._cells[name]

    def __contains__(self, name: object) -> bool:
        return name in self._cells

    def __iter__(self) -> Iterator[str]:
        return iter(self._cells)

    def __len__(self) -> int:
        return len(self._cells)


@dataclass
class Table:
    """Columns go by our name where the header has one, and by the header otherwise."""

    source: str
    size: int
    columns: MutableMapping[str, pl.Series]
    headers: dict[str, str] = field(default_factory=dict)  # as written, by the column's name
    lines: Ints | None = None
    problems: list[Problem] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)  # on rows that are not in the table
    read_as: dict[str, str] = field(default_factory=dict)  # our name, by header
    rivals: dict[str, str] = field(default_factory=dict)  # unread columns that name one of ours
    ignored: set[str] = field(default_factory=set)  # columns that the user said not to read
    aside: Mask | None = None  # rows that are not priced, so that nothing in them is a fault
    breaks: tuple[int, ...] = ()  # the lines at which a new section starts
    other_sheets: str = ""  # where we chose among a workbook's sheets, how to choose another
    from_json: bool = False
    from_flags: ClassVar[bool] = False
    _kept: Ints | None = None
    _bad: Mask | None = None

    @property
    def bad(self) -> Mask:
        if self._bad is None:
            self._bad = np.zeros(self.size, bool)
        return self._bad

    def typed(self, name: str, kind: type[T]) -> T | None:
        """The column, if it came as that kind and has not been changed since."""
        found = self.columns.typed.get(name) if type(self.columns) is TypedColumns else None
        return found if isinstance(found, kind) else None

    @property
    def unusable(self) -> Mask:
        return self.bad if self.aside is None else self.bad | self.aside

    @property
    def unread(self) -> list[str]:
        """The names of the source's columns that are not read."""
        return [
            name
            for name, header in self.headers.items()
            if name in self.columns and (header not in self.read_as or name in self.rivals)
        ]

    def numbers(self, rows: Ints) -> Ints:
        """The rows' numbers in the source, from 1, whichever rows have been left out since."""
        return (rows if self._kept is None else self._kept[rows]) + 1

    def number(self, row: int) -> int:
        return int(self.numbers(np.array([row]))[0])

    def cells_or_empty(self, name: str) -> pl.Series:
        if name in self.columns:
            return self.columns[name]
        return pl.repeat(None, self.size, eager=True)

    def scratch_copy(self) -> "Table":
        """The same cells, for a reading whose faults are not to count."""
        return Table(self.source, self.size, dict(self.columns))

    def row_name(self, row: int) -> str:
        given = self.columns["id"][row] if "id" in self.columns else None
        return f"row {self.number(row)}" if given is None else quoted(given)

    def keep(self, wanted: Mask) -> None:
        """A row that is already bad stays, since its cells may not be in their columns."""
        wanted = wanted | self.bad
        rows = np.flatnonzero(wanted)
        self._kept, self._bad = self.numbers(rows) - 1, self.bad[rows]
        self.columns = {name: column.filter(wanted) for name, column in self.columns.items()}
        self.aside = None if self.aside is None else self.aside[rows]
        self.lines = None if self.lines is None else self.lines[rows]
        self.size = len(rows)

    def problem(self, row: int, column: str, message: str) -> Problem:
        details = [f"line {self.lines[row]}"] if self.lines is not None else []
        if "id" in self.columns and self.columns["id"][row] is not None:
            details.append(f"id {plain(str(self.columns['id'][row])[:_LONGEST_SHOWN])}")
        written = self.headers.get(column, column)
        name = column if written == column else f"{plain(written[:_LONGEST_SHOWN])} ({column})"
        return Problem(message, self.source, self.number(row), name, ", ".join(details))

    def reject(self, rows: Mask | Ints, column: str, message: str | Callable[[int], str]) -> None:
        """Note a fault in some rows. Reading goes on, so that all faults come out together."""
        numbers = rows.nonzero()[0] if rows.dtype == bool else rows
        if not len(numbers):
            return
        if self.aside is not None:
            numbers = numbers[~self.aside[numbers]]
        self.bad[numbers] = True
        room = max(_MOST_LISTED - len(self.problems), EXAMPLES_SHOWN + 1)
        for row in numbers[:room].tolist():
            text = message if isinstance(message, str) else message(row)
            self.problems.append(self.problem(row, column, text))
        if len(numbers) > room:
            self.problems[-1] = replace(self.problems[-1], unlisted=len(numbers) - room)

    def all_problems(self) -> list[Problem]:
        return sorted(self.problems, key=lambda problem: problem.row or 0)

    def raise_problems(self) -> None:
        if self.problems:
            raise InputError(self.all_problems())

    def sheet_in_doubt(self, flag: str) -> list[Problem]:
        """To follow the errors of a table that may lie on the wrong sheet."""
        if not self.other_sheets:
            return []
        return [self.remark("", self.other_sheets.replace("give --sheet", f"give {flag}", 1))]

    def remark(self, column: str, message: str) -> Problem:
        """On a whole column."""
        return Problem(message, self.source, column=column)

    def error(self, message: str, column: str = "") -> InputError:
        return InputError(self.remark(column, message))
