"""Join a file of bonds' static terms to a table of their prices."""

from dataclasses import replace
from itertools import product

import numpy as np
import polars as pl

from aswproof.inputs.options import Options
from aswproof.market import words
from aswproof.market.book import Ints
from aswproof.market.columns import COLUMNS
from aswproof.market.declarations import Date, Number, Word
from aswproof.market.errors import quoted, warn
from aswproof.market.instrument_types import least_plain, type_named

from ..cells.blanks import blanks
from ..cells.columns import Cells, coded
from ..cells.numbers import unambiguous
from ..cells.texts import as_text, overlaid
from ..cells.typed import UNIX_EPOCH
from ..sources import load
from ..tables import Table
from . import columns
from .kinds import kinds_of, shared_by_id, unpriced
from .settlement import settle_issue_dates
from .spellings import map_values, parser_of

# These belong to a day's marks, not to the bond.
_NOT_STATIC = ("id", "settlement", "price_date", "curve_date", "curve", "instrument_type")


def join_terms(table: Table, options: Options, holidays: words.Holidays) -> dict[str, str]:
    """The terms fill the table's empty cells and missing columns. Returns what was assumed."""
    terms = load(options.terms, "terms", columns.BONDS, replace(options, sheet=None))
    maps = {name: values for name, values in options.values.items() if name in columns.NAMES}
    map_values(terms, maps)
    settle_issue_dates(terms)
    ours, theirs = _shared_ids(table, terms)
    wanted = theirs.is_in(ours.drop_nulls().implode()).fill_null(False).to_numpy()
    theirs = theirs.filter(wanted | terms.bad)
    terms.keep(wanted)
    kinds = shared_by_id(kinds_of(terms), theirs)
    terms.aside = unpriced(terms, kinds)  # whose terms may be unreadable, and are not needed
    parsed = _in_our_spelling(terms, options, holidays)
    _reject_second_entries(terms, theirs, parsed)
    terms.raise_problems()
    rows = _positions(ours, theirs)
    for name, cells in parsed.items():
        joined = cells.gather(rows)
        if name in table.columns:
            own = table.columns[name]
            joined = overlaid(own, blanks(own), joined)
        table.columns[name] = joined
    if kinds.filled.any():
        said = pl.Series(kinds.values.tolist(), dtype=pl.String).gather(rows)
        table.columns["instrument_type"] = _least_plain(said, table.columns.get("instrument_type"))
    for header, name in terms.read_as.items():
        if name in parsed or name == "instrument_type":
            table.read_as[f"{header} in {terms.source}"] = name
    return _warn_of_missing_entries(table, terms, ours, rows) if rows.has_nulls() else {}


def _warn_of_missing_entries(
    table: Table, terms: Table, ours: pl.Series, rows: pl.Series
) -> dict[str, str]:
    """Returns what was assumed."""
    first = rows.is_null().arg_true()[0]
    example = f"row {table.number(first)}" if ours[first] is None else quoted(ours[first])
    missing = f"{rows.null_count():,} of the rows, such as {example}, have no entry"
    warn(f"{table.source}: {missing} in {terms.source}")
    return {"terms": f"{missing}, and keep their own cells"}


def _id_columns(table: Table) -> list[pl.Series]:
    """Every column that could be the id, such as an ISIN and a CUSIP, ready to be compared."""
    names = [
        name
        for name, header in table.headers.items()
        if name == "id" or columns.BONDS.name_of(header) == "id"
    ]
    if not names:
        raise table.error(
            "is needed to join --terms; add it, or name yours with --column THEIRS=id", "id"
        )
    names.sort(key=lambda name: name != "id")  # the one that is read as the id wins a tie
    return [
        table.columns[name].cast(pl.String).str.strip_chars().str.to_uppercase().replace("", None)
        for name in names
    ]


def _shared_ids(table: Table, terms: Table) -> tuple[pl.Series, pl.Series]:
    """The two columns of ids that have the most in common."""

    def shared(pair: tuple[pl.Series, pl.Series]) -> int:
        ours, theirs = pair
        return int(ours.is_in(theirs.drop_nulls().implode()).sum())

    best = max(product(_id_columns(table), _id_columns(terms)), key=shared)
    if not shared(best):
        first = best[0].drop_nulls().first()
        example = "" if first is None else f", such as {quoted(first)}"
        raise terms.error(
            f"has no id of {table.source}{example}; name the column that holds them with"
            " --column THEIRS=id"
        )
    return best


def _in_our_spelling(
    terms: Table, options: Options, holidays: words.Holidays
) -> dict[str, pl.Series]:
    """Read here, because this file may order its dates and mark its decimals in its own way."""
    cells, found = Cells(terms, options, columns.DATES, columns.UNITS), {}
    for name, column in COLUMNS.items():
        if name not in terms.columns or name in _NOT_STATIC:
            continue
        texts = as_text(terms.columns[name])
        if isinstance(column, Date):
            dates = cells.dates(name)
            days = pl.Series(dates.days - UNIX_EPOCH).scatter(np.flatnonzero(~dates.filled), None)
            texts = days.cast(pl.Date).cast(pl.String)
        elif isinstance(column, Number):
            numbers = cells.numbers(name)
            exact = numbers.texts if isinstance(numbers.texts, pl.Series) else texts
            spelt = [
                unambiguous(text) if filled else None
                for text, filled in zip(exact, numbers.filled, strict=True)
            ]
            texts = pl.Series(spelt, dtype=pl.String)
        elif isinstance(column, Word):
            cells.words(name, parser_of(column, holidays))
        found[name] = texts
    return found


def _reject_second_entries(terms: Table, ids: pl.Series, parsed: dict[str, pl.Series]) -> None:
    """A bond may be listed again only with the same terms."""
    frame = pl.DataFrame({"id": ids, **parsed})
    differs = pl.struct(pl.all()).is_first_distinct() & ~pl.col("id").is_first_distinct()
    terms.reject(
        frame.select(differs).to_series().to_numpy(),
        "id",
        "is listed before with other terms; keep one row for each bond",
    )


def _positions(ours: pl.Series, theirs: pl.Series) -> pl.Series:
    """Each row's entry in the terms, or null."""
    first: Ints = np.flatnonzero(theirs.is_first_distinct().to_numpy())
    return ours.replace_strict(theirs.gather(first), first, default=None, return_dtype=pl.Int64)


def _least_plain(said: pl.Series, own: pl.Series | None) -> pl.Series:
    if own is None:
        return said
    both = coded(said.fill_null("") + "\n" + own.cast(pl.String).fill_null(""))
    kinds = [least_plain(*map(type_named, text.split("\n", 1))) for text in both.levels]
    return pl.Series(kinds, dtype=pl.String).gather(both.codes)
