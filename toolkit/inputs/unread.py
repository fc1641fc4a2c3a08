"""Doubts and notes about the columns of a marks file that are not read."""

import re
from collections.abc import Collection

import numpy as np
import polars as pl

from aswproof.market.book import Floats, Ints, Mask
from aswproof.market.errors import quoted
from aswproof.market.measures import MEASURES, PRICE_QUOTES, Unit
from aswproof.market.phrases import listed
from aswproof.market.words import squash
from aswproof.reading.cells.blanks import blanks, is_blank
from aswproof.reading.cells.numbers import parse_number
from aswproof.reading.tables import Table
from aswproof.validation import coverage
from aswproof.validation.lookalikes import lookalikes, named_like

from .jobs import Job

_ROWS_SAMPLED = 200
_HEADERS_NAMED = 5
# A result that is no number: one that failed, a spread with its index (MS+120), or a list.
_RESULT_IN_WORDS = re.compile(
    r"(?i)#|[+-]?(nan|inf|infinity)$|err|undefined$|n/?a$|n\.a\.$"
    r"|[a-z/€]{1,8} ?[+-] ?[0-9.]+ ?(bps?)?$"
    r'|\[ ?"?[+-]?[0-9.]+(e[+-]?[0-9]+)?"?[,\]]'
)
# Beside a modified duration, this is as a rule Macaulay's or the effective one.
_NO_RIVALS = ("duration",)


def rival_doubts(table: Table, checked: list[str]) -> list[str]:
    """Two headers name one checked measure, and their cells differ."""
    return [
        coverage.rival_results(table.headers[name], table.headers[measure], measure)
        for name, measure in table.rivals.items()
        if measure in checked
        and measure in table.headers
        and squash(table.headers[name]) not in _NO_RIVALS
        and not blanks(table.columns[name]).all()
    ]


def mapping_doubts(job: Job) -> list[str]:
    """The user named a header as a result, and the file has no such header, or nothing under it."""
    table, doubts = job.reader.table, []
    for header, ours in _mapped_results(job).items():
        if ours not in table.columns:
            doubts.append(coverage.absent_result(header, ours))
        elif not job.reader.results(ours)[1].any():
            doubts.append(coverage.empty_result(header, ours))
    return doubts


def mapping_notes(job: Job, asked: Collection[str]) -> list[str]:
    """A config file's list of measures may leave out a result that the user has just named."""
    return [
        f"{quoted(header)} is read as {ours}, but is not checked, since --measures leaves it out."
        for header, ours in _mapped_results(job).items()
        if ours not in asked and ours in job.reader.table.columns
    ]


def _mapped_results(job: Job) -> dict[str, str]:
    mapped = job.reader.options.column.items()
    return {theirs: ours for theirs, ours in mapped if ours in MEASURES.keys() - PRICE_QUOTES}


def null_doubts(job: Job) -> list[str]:
    """Results that a JSON file leaves null in every row. Our own vectors do so on purpose."""
    table = job.reader.table
    return [
        coverage.null_result(table.headers[name])
        for name, measure in MEASURES.items()
        if table.from_json
        and name in table.headers
        and name in table.columns
        and f"expected_{name}" not in table.columns
        and table.columns[name].null_count() == table.size
        and all(job.book.filled(column).any() for column in measure.columns)
    ]


def unread_measures(job: Job, checked: Collection[str]) -> dict[str, str]:
    """By header, the measure that an unread column resembles, where nothing else supplies it.

    A measure supplies it only if it fills at least half of the rows that the column does.
    """
    table, names = job.reader.table, _unaccounted(job)
    if not names:
        return {}
    sample = _sample(job)
    rows = job.rows[sample]
    present = [name for name in MEASURES if name in checked or _is_filled(table, name)]
    fills = {name: ~blanks(table.columns[name].gather(rows)) for name in present}
    by_supplied: dict[tuple[str, ...], dict[str, Floats]] = {}
    for name in names:
        values, filled = _numbers(table.columns[name].gather(rows))
        supplied = tuple(
            measure for measure in present if 2 * (filled & fills[measure]).sum() >= filled.sum()
        )
        if filled.any() or _holds_results(job, name):  # a sparse column may slip through the sample
            by_supplied.setdefault(supplied, {})[table.headers[name]] = values
    found: dict[str, str] = {}
    for supplied, columns in by_supplied.items():
        found |= lookalikes(job.book.take(sample), columns, supplied)
    return found


def second_column_notes(job: Job, checked: Collection[str], doubted: Collection[str]) -> list[str]:
    """On unread columns that are named like a checked measure, as ASW New is beside ASW.

    They bar no pass, because the measure is supplied. Headers in `doubted` are reported already.
    """
    table = job.reader.table
    by_measure: dict[str, list[str]] = {}
    for name in _unaccounted(job):
        header = table.headers[name]
        measure = named_like(header)
        if measure and measure in checked and header not in doubted and _holds_results(job, name):
            by_measure.setdefault(measure, []).append(header)
    return [
        _second_column_note(headers, measure, table.headers.get(measure, measure))
        for measure, headers in by_measure.items()
    ]


def _second_column_note(headers: list[str], measure: str, read: str) -> str:
    names = [quoted(header) for header in headers[:_HEADERS_NAMED]]
    if len(headers) > len(names):
        names.append(f"{len(headers) - len(names):,} more")
    if len(headers) == 1:
        opening, which = f"The column {names[0]} was not checked. It looks", "it"
    else:
        opening, which = f"The columns {listed(names)} were not checked. They look", "the first"
    return (
        f"{opening} like {measure}, which is taken from {quoted(read)}. To check {which} instead"
        f" give {coverage.mapping_flag(headers[0], measure)}, and to dismiss it give"
        f" {coverage.mapping_flag(headers[0])}"
    )


def _unaccounted(job: Job) -> list[str]:
    """The unread columns that are neither dismissed nor rivals. With no rows, none matters."""
    table = job.reader.table
    if not len(job.rows):
        return []
    return [name for name in table.unread if name not in table.ignored and name not in table.rivals]


def _sample(job: Job) -> Ints:
    """Evenly spaced places among the job's rows."""
    return np.unique(np.linspace(0, len(job.rows) - 1, _ROWS_SAMPLED).astype(np.int64))


def _holds_results(job: Job, name: str) -> bool:
    """Judged by the first cells that are filled."""
    cells = job.kept(job.reader.table.columns[name])
    _, is_result = _numbers(cells.filter(~blanks(cells)).head(_ROWS_SAMPLED))
    return bool(is_result.any())


def _is_filled(table: Table, name: str) -> bool:
    cells = table.columns.get(name)
    return cells is not None and not (blanks(cells.head(1)).all() and blanks(cells).all())


def _numbers(cells: pl.Series) -> tuple[Floats, Mask]:
    """The cells as numbers, and which hold a result. None does if most are words."""
    texts = [text or "" for text in cells.cast(pl.String, strict=False)]
    values = np.array([_number(text) for text in texts], float)
    in_words = np.array([bool(_RESULT_IN_WORDS.match(text.strip())) for text in texts], bool)
    results = np.isfinite(values) | in_words
    written = sum(not is_blank(text) for text in texts)
    mostly_results = 2 * results.sum() > written
    return values, results & mostly_results


def _number(text: str) -> float:
    for unit in (Unit.PRICE, Unit.BP):  # between them, they take any suffix as it stands
        try:
            return float(parse_number(text, unit, None))
        except ValueError:
            continue
    return np.nan
