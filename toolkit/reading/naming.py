"""Give a sheet's columns our names, where several headers may claim the same one."""

from collections.abc import Sequence
from dataclasses import dataclass

import polars as pl

from aswproof.inputs.options import Options
from aswproof.market.errors import quoted, warn
from aswproof.validation.coverage import mapping_flag

from .cells.blanks import blanks
from .cells.dates import readings
from .cells.scaling import scaled
from .cells.texts import overlaid
from .formats.remarks import holds_dates
from .formats.sheets import Sheet
from .headers import Directness, Match, Vocabulary
from .scales import scale_named_columns
from .tables import Table

_NUMBER_OR_ERROR = r"(?i)\d|#|nan|inf|err"
_YEARS = r"^\s*([0-9]{1,3}([.,][0-9]+)?(e0)?)?\s*$"


@dataclass
class _Claim:
    """A column of the sheet whose header names one of ours, with its cells in our unit."""

    position: int
    header: str
    match: Match
    cells: pl.Series


def named(sheet: Sheet, source: str, vocabulary: Vocabulary, options: Options) -> Table:
    size = len(sheet.columns[0]) if sheet.columns else 0
    table = Table(source, size, {}, lines=sheet.lines, notes=list(sheet.notes), breaks=sheet.breaks)
    table.other_sheets = sheet.other_sheets
    headers = [header.strip() for header in sheet.headers]
    claims = _claims(headers, sheet.columns, vocabulary, options.decimal)
    chosen: dict[int, _Claim] = {}
    rivals: dict[int, str] = {}
    for name, candidates in claims.items():
        best, differing = _choose(table, name, _without_terms_in_years(name, candidates))
        chosen[best.position] = best
        rivals |= {rival.position: name for rival in differing}
    for position, (header, cells) in enumerate(zip(headers, sheet.columns, strict=True)):
        if position in chosen:
            name, cells = chosen[position].match.name, chosen[position].cells
        else:
            name = header or "unnamed"
            while name in table.columns or name in vocabulary.synonyms:
                name += "_"
        table.columns[name], table.headers[name] = cells, header
        if position in rivals:
            table.rivals[name] = rivals[position]
        if vocabulary.ignores(header):
            table.ignored.add(name)
    scale_named_columns(table, options)
    _warn_of_near_misses(table, vocabulary)
    if sheet.overflow is not None:
        message = "has more cells than the header; quote any cell that holds the separator"
        table.reject(sheet.overflow, "", message)
    return table


def _claims(
    headers: Sequence[str],
    columns: Sequence[pl.Series],
    vocabulary: Vocabulary,
    decimal: str | None,
) -> dict[str, list[_Claim]]:
    """By our name for the column."""
    claims: dict[str, list[_Claim]] = {}
    for position, (header, cells) in enumerate(zip(headers, columns, strict=True)):
        match = vocabulary.match(header)
        if match and not _holds_only_words(match, cells, vocabulary):
            claim = _Claim(position, header, match, scaled(cells, match.power, decimal))
            claims.setdefault(match.name, []).append(claim)
    return claims


def _holds_only_words(match: Match, cells: pl.Series, vocabulary: Vocabulary) -> bool:
    """A vendor's name for a number may be another's for a label: "High Yield" is yes or no."""
    if match.directness is not Directness.FALLBACK or match.name not in vocabulary.units:
        return False
    if cells.dtype != pl.String or cells.head(1).str.contains(_NUMBER_OR_ERROR).any():
        return False
    return not (blanks(cells).all() or cells.str.contains(_NUMBER_OR_ERROR).any())


def _without_terms_in_years(name: str, claims: list[_Claim]) -> list[_Claim]:
    """Beside a Maturity Date, a Maturity of small numbers is the time until then."""
    if len(claims) == 1 or not holds_dates(name):
        return claims
    dated = [
        claim
        for claim in claims
        if claim.match.directness is Directness.RENAMED
        or not claim.cells.cast(pl.String).str.contains(_YEARS).all()
    ]
    return dated or claims


def _choose(table: Table, name: str, claims: list[_Claim]) -> tuple[_Claim, list[_Claim]]:
    """The claim that is read, and those that say something else."""
    best, *others = sorted(claims, key=lambda claim: claim.match)
    if others and best.match.directness is not Directness.RENAMED:
        best, *others = sorted([best, *others], key=lambda claim: bool(blanks(claim.cells).all()))
    read, differing = [best], []
    for other in others:
        as_direct = other.match.directness is best.match.directness
        if name == "id" or blanks(other.cells).all():
            continue
        if best.match.directness is Directness.RENAMED and not as_direct:
            continue
        gaps = blanks(best.cells) & ~blanks(other.cells)
        if _agree(best.cells, other.cells) and (as_direct or not gaps.any()):
            if gaps.any():
                best.cells = overlaid(best.cells, gaps, other.cells)
            read.append(other)
        elif other.match == best.match:
            raise table.error(_both_name_it(best.header, other.header, name), name)
        else:
            differing.append(other)
    if differing and best.match.directness is Directness.FALLBACK:
        second = differing[0].header
        warn(
            f"{table.source}: {quoted(best.header)} is read as {name}, and not {quoted(second)};"
            f" {mapping_flag(second, name)} chooses that"
        )
    for claim in read:
        table.read_as[claim.header] = name
        if claim.match.power:
            factor = f"{10.0**claim.match.power:g}"
            warn(f"{table.source}: {quoted(claim.header)} is read as {name}, times {factor}")
    return best, differing


def _both_name_it(one: str, other: str, name: str) -> str:
    both = f"both {quoted(one)} and {quoted(other)} name it; remove or rename one"
    if one.casefold() == other.casefold():
        return both
    return f"{both}, or choose with {mapping_flag(one, name)} and no other --column for {name}"


def _agree(one: pl.Series, other: pl.Series) -> bool:
    """In every row that both fill."""
    both = ~blanks(one) & ~blanks(other)
    mine, theirs = (cells.filter(both).cast(pl.String).str.strip_chars() for cells in (one, other))
    as_numbers = mine.cast(pl.Float64, strict=False) == theirs.cast(pl.Float64, strict=False)
    return bool(((mine == theirs) | as_numbers.fill_null(False)).all())


def _warn_of_near_misses(table: Table, vocabulary: Vocabulary) -> None:
    for name in table.unread:
        header = table.headers[name]
        if name in table.ignored or header.lower().startswith(("input", "expect")):
            continue
        ours = vocabulary.nearest(header)
        if ours and ours not in table.columns and _could_hold(table.columns[name], ours):
            warn(
                f"{table.source}: the column {quoted(header)} is not used; if it holds {ours}"
                f" in our unit, give {mapping_flag(header, ours)}"
            )


def _could_hold(cells: pl.Series, name: str) -> bool:
    """An Accrual Date is near in spelling to `accrual_dates`, which holds a word."""
    first = cells.drop_nulls().head(1).cast(pl.String)
    return holds_dates(name) or not any(readings(text) and not text.isdigit() for text in first)
