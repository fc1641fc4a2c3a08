"""Files in which several curves stand one under another, named by a column or in sections."""

import numpy as np
import polars as pl

from aswproof.inputs.options import Options
from aswproof.inputs.selection import Condition
from aswproof.market.errors import quoted, warn
from aswproof.market.words import squash
from aswproof.reading.tables import Table

from .account import first_few
from .columns import Choice, free_columns, holds_dates, holds_numbers, named_column, texts

_NAMES_A_CURVE = ("curve", "curvename", "curveid", "currency", "ccy")
_SECTION = "section"
_PLACES_A_PILLAR = ("curve_date", "date", "tenor", "start_date")


def keep_chosen_rows(table: Table, choice: Choice) -> dict[str, str]:
    """Leave only the rows that meet the user's conditions. Returns a sentence by header."""
    wanted, said = pl.repeat(True, table.size, eager=True), {}
    for condition in choice.where:
        header, sentence = condition.column, f"It takes the rows where {quoted(condition)}."
        name = header if header in table.columns else named_column(table, header)
        if name:
            header, labels = table.headers[name], _labels(table, name)
            if texts(table, name).has_nulls():
                sentence += " An empty cell there repeats the one above."
        elif squash(header) == _SECTION:
            labels = _sections(table)
        else:
            headers = first_few(list(map(quoted, table.headers.values())))
            raise table.error(f"has no column {quoted(header)}; choose from {headers}")
        wanted &= _meeting(table, labels, condition)
        said[header] = sentence
    if not wanted.any():
        described = " and ".join(map(quoted, choice.where))
        raise table.error(f"has no row where {described}; leave out a condition")
    if not wanted.all():
        table.keep(wanted.to_numpy())
    return said


def _labels(table: Table, name: str) -> pl.Series:
    """A sheet often names a curve only in its first row."""
    return texts(table, name).forward_fill().fill_null("")


def _sections(table: Table) -> pl.Series:
    """Each row's section, counted from 1. A heading or a repeated header starts another."""
    lines = np.zeros(table.size) if table.lines is None else table.lines
    return pl.Series(np.searchsorted(table.breaks, lines)).rank("dense").cast(pl.String)


def _meeting(table: Table, labels: pl.Series, condition: Condition) -> pl.Series:
    cells, whole = labels.str.to_lowercase(), ",".join(condition.values)
    values = [whole] if whole.lower() in cells else condition.values  # a name may hold a comma
    for value in values:
        if value.lower() not in cells:
            raise table.error(
                f"has no row with {quoted(value)} in {quoted(condition.column)}; choose from"
                f" {_names_in(labels)}"
            )
    found = cells.is_in([value.lower() for value in values])
    return ~found if condition.negated else found


def _names_in(labels: pl.Series) -> str:
    return first_few(list(map(quoted, labels.unique(maintain_order=True))))


def refuse_several_curves(
    table: Table, values: list[str], options: Options, choice: Choice
) -> None:
    """Curves that share most pillars are refused. Others may be parts of one: a warning."""
    places = [texts(table, name) for name in _PLACES_A_PILLAR if name in table.columns]
    cells = [texts(table, name) for name in values]
    quoted_rows = pl.select(pl.any_horizontal(c.is_not_null() for c in cells)).to_series()

    def distinct(*columns: pl.Series) -> int:
        frame = pl.DataFrame({str(number): column for number, column in enumerate(columns)})
        return frame.filter(quoted_rows).n_unique()

    pillars = distinct(*places)
    clashes = distinct(*places, *cells) - pillars
    for header, labels in _label_columns(table, values, options).items():
        if not 2 <= distinct(labels) <= quoted_rows.sum() / 2:
            continue
        first = labels.filter(quoted_rows)[0]
        text = (
            f"holds several curves, by {quoted(header)} ({_names_in(labels)}); choose one, as in"
            f" {choice.remedy('where', f'{header}={first}')}"
        )
        share_pillars = distinct(labels, *places) > pillars
        is_named = squash(header) in _NAMES_A_CURVE
        if clashes and share_pillars and (is_named or 2 * clashes > pillars):
            raise table.error(text)
        is_chosen = any(squash(each.column) == squash(header) for each in choice.where)
        if (is_named or share_pillars) and not clashes and not is_chosen:
            warn(f"{table.source} is read as one curve, but it seems that it {text}")
            return


def _label_columns(table: Table, values: list[str], options: Options) -> dict[str, pl.Series]:
    """By header, the columns that could tell curves apart, the likeliest first."""
    free = [name for name in free_columns(table, options) if name not in values]
    named = [name for name in free if squash(table.headers[name]) in _NAMES_A_CURVE]
    words = [name for name in free if not (holds_numbers(table, name) or holds_dates(table, name))]
    found = {table.headers[name]: _labels(table, name) for name in (*named, *words)}
    if table.breaks:
        found.setdefault(_SECTION, _sections(table))
    return found
