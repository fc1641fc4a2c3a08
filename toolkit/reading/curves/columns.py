"""Which column of a curve file holds the curve, and what kind of values it holds."""

import shlex
from dataclasses import dataclass
from datetime import date
from fractions import Fraction

import polars as pl

from aswproof.inputs.options import Options
from aswproof.inputs.selection import Condition
from aswproof.market.dates import Tenor
from aswproof.market.errors import InputError, plain, quoted
from aswproof.market.words import squash
from aswproof.reading.cells.columns import one_date, option
from aswproof.reading.cells.dates import readings
from aswproof.reading.cells.numbers import BLANKS
from aswproof.reading.tables import Table

from .account import first_few
from .words import (
    CURVES,
    KINDS,
    LONGEST_CELL,
    Forward,
    Instrument,
    is_in_basis_points,
    kind_in_header,
)

# What publishers and spreadsheets put where a series has no value.
_HOLES = [*BLANKS, ".", "..", "nd", "nc", "nan", "none", "#n/a", "#value!"]
_NUMBER = r"^[-+−(]?\s*[0-9]*[.,]?[0-9]+(?:[eE][-+]?[0-9]+)?\s*%?\)?$"
SAMPLE_CELLS = 200


@dataclass(frozen=True)
class Point:
    """One value of a curve, with the row and the columns that an error should name."""

    row: int
    term_column: str
    value_column: str
    value: Fraction
    tenor: Tenor | Forward | None
    end: date | None = None
    start: date | None = None
    instrument: Instrument | None = None
    name: str = ""  # of a future: its type, ticker and tenor as written
    convexity_bp: Fraction | None = None


@dataclass(frozen=True)
class Choice:
    """What the user said of one curve. `flag` is the first word of the flags that say it."""

    role: str  # as --scale names it
    flag: str | None
    column: str | None = None
    kind: str | None = None
    where: tuple[Condition, ...] = ()

    @property
    def sheet_flag(self) -> str:
        return f"--{self.flag}-sheet" if self.flag else "aswproof.Curve's sheet"

    def remedy(self, setting: str, value: str) -> str:
        """How to give a setting. A curve with no flags of its own has only the Python way."""
        if self.flag:
            return f"--{self.flag}-{setting} {shell_word(value)}"
        return f"curve_{setting}={quoted(value)} to aswproof.Curve"

    def ask_for_kind(self, table: Table, subject: str, header: str | None = None) -> InputError:
        def remedy(kind: str) -> str:
            if header and not self.flag:
                return f"--column {shell_word(f'{header}={kind}')}"
            return self.remedy("kind", kind)

        return table.error(
            f"nothing says what {subject}; give {remedy('par_rate')} for swap rates or par"
            f" yields, {remedy('zero_rate')} for zero rates, or likewise discount_factor or"
            " forward_rate"
        )


def curve_date_option(options: Options) -> date | None:
    if options.curve_date is None:
        return None
    return option(
        "--curve-date", options.curve_date, lambda text: one_date(text, options.date_order)
    )


def shell_word(text: str) -> str:
    return shlex.quote(plain(text[:LONGEST_CELL]))


def texts(table: Table, name: str) -> pl.Series:
    """A column's cells as text, with null for each hole."""
    column = table.columns[name].cast(pl.String).str.strip_chars()
    return blanked(column, column.str.to_lowercase().is_in(_HOLES))


def blanked(column: pl.Series, rows: pl.Series) -> pl.Series:
    return pl.select(pl.when(~rows.fill_null(False)).then(column)).to_series()


def holds_numbers(table: Table, name: str) -> bool:
    cells = texts(table, name).drop_nulls()
    return 2 * cells.str.contains(_NUMBER).sum() > len(cells)


def holds_dates(table: Table, name: str) -> bool:
    cells = texts(table, name).drop_nulls().head(SAMPLE_CELLS)
    return 2 * sum(bool(readings(cell)) for cell in cells) > len(cells)


def free_columns(table: Table, options: Options) -> list[str]:
    """The columns that have no name of ours, and that the user has not told us to ignore."""
    ignored = {squash(theirs) for theirs, ours in options.column.items() if not ours}
    return [
        name
        for name in table.columns
        if name not in CURVES.synonyms and squash(table.headers[name]) not in ignored
    ]


def rename(table: Table, name: str, ours: str) -> None:
    table.columns[ours] = table.columns.pop(name)
    table.headers[ours] = table.headers.pop(name)


def named_column(table: Table, header: str) -> str | None:
    """The column with this header: exactly, or else but for case and punctuation."""
    for spelling in (str.strip, squash):
        found = [
            name for name in table.columns if spelling(table.headers[name]) == spelling(header)
        ]
        if len(found) > 1:
            raise table.error(f"has {len(found)} columns headed {quoted(header)}; rename one")
        if found:
            return found[0]
    return None


def value_column(table: Table, options: Options, choice: Choice) -> tuple[str, str | None]:
    """The column that holds the curve, and its kind as far as its header or the user says."""
    known = [kind for kind in KINDS if kind in table.columns]
    others = [name for name in free_columns(table, options) if holds_numbers(table, name)]
    if choice.column is not None:
        name = named_column(table, choice.column)
        if name is None:
            lack = f"has no column {quoted(choice.column)}"
            raise _ask_for_column(table, choice, known + others, lack)
    elif choice.kind in known:
        name = str(choice.kind)
    elif known and not choice.kind:
        name = known[0]
    elif len(others) == 1 and not known:
        name = others[0]
    else:
        lack = f"no header says which column holds the {choice.kind or 'curve'}"
        raise _ask_for_column(table, choice, known + others, lack)
    header = table.headers[name]
    if name not in KINDS and is_in_basis_points(header):
        raise table.error("is in basis points; give the rates in percent", plain(header))
    stated = name if name in KINDS else kind_in_header(header)
    return name, choice.kind or stated


def _ask_for_column(table: Table, choice: Choice, candidates: list[str], lack: str) -> InputError:
    if not candidates:
        return missing(table, " or ".join(KINDS))
    headers = [table.headers[name] for name in candidates]
    example = choice.remedy("column", headers[0])
    if not choice.flag:
        example = f"--column {shell_word(f'{headers[0]}=discount_factor')}, or another kind"
    return table.error(
        f"{lack}; choose from {first_few(list(map(quoted, headers)))}, as in {example}"
    )


def missing(table: Table, wanted: str) -> InputError:
    headers = first_few(list(map(quoted, table.headers.values())))
    return table.error(
        f"is missing; add it, or name yours with --column THEIRS=OURS. The headers are {headers}",
        wanted,
    )
