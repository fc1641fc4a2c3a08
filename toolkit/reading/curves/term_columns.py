"""Which columns of a curve file say when each pillar starts and ends."""

import re

from aswproof.inputs.options import Options
from aswproof.market.words import squash
from aswproof.reading.tables import Table

from . import words as curve_words
from .columns import (
    SAMPLE_CELLS,
    Choice,
    free_columns,
    holds_dates,
    holds_numbers,
    missing,
    rename,
    texts,
)

_TERM_HEADER = re.compile(
    r"(?:maturit(?:y|ies|e|é)|laufzeit|tenors?|terms?|end|expiry|period|time|ttm|t)?(?:in)?"
    r"(?P<unit>y|yrs?|years?|months?|days?)?"
)
BARE_NUMBER = r"^([0-9]+(?:[.,][0-9]+)?)(?:e0)?$"
# No tenor has 365,000 days, so a column with 365.000 is printed to three decimals.
_SURELY_DECIMALS = r"^[0-9]{3,}[.,]000$"


def name_term_columns(table: Table, options: Options, choice: Choice) -> None:
    """Headers such as Maturity and Date leave it to the cells to say what they are."""
    if "date" in table.columns and "tenor" not in table.columns and _holds_terms(table, "date"):
        rename(table, "date", "tenor")
    if _dates_repeat(table, options) and _other_term_column(table, options, choice):
        rename(table, "date", "curve_date")
    only_tenors = "tenor" in table.columns and "date" not in table.columns
    if only_tenors and holds_dates(table, "tenor") and not holds_numbers(table, "tenor"):
        rename(table, "tenor", "date")
    if not {"date", "tenor"} & set(table.columns):
        name = _other_term_column(table, options, choice)
        if name is None:
            raise missing(table, "date or tenor")
        _name_by_cells(table, name)
    for name in free_columns(table, options):
        is_start = squash(table.headers[name]) in curve_words.START_HEADERS
        if is_start and "start_date" not in table.columns:
            rename(table, name, "start_date")


def _name_by_cells(table: Table, name: str) -> None:
    """A unit in the header, as in Months, goes to each bare number."""
    term = _TERM_HEADER.fullmatch(squash(table.headers[name]))
    unit = term["unit"] if term else None
    if holds_dates(table, name) and not unit:
        rename(table, name, "date")
        return
    rename(table, name, "tenor")
    if unit:
        cells = texts(table, "tenor")
        if cells.str.contains(_SURELY_DECIMALS).any():
            cells = cells.str.replace(r"^([0-9]+)[.,]000$", "${1}")
        table.columns["tenor"] = cells.str.replace(BARE_NUMBER, "${1}" + unit)


def _dates_repeat(table: Table, options: Options) -> bool:
    """Then they date curves, not pillars. One date alone yields to --curve-date."""
    if "date" not in table.columns or "curve_date" in table.columns:
        return False
    if squash(table.headers["date"]) != "date":
        return False
    distinct = table.columns["date"].n_unique()
    filled = table.columns["date"].null_count() == 0
    overruled = distinct == 1 and options.curve_date is not None
    return filled and 2 * distinct <= table.size and not overruled


def _other_term_column(table: Table, options: Options, choice: Choice) -> str | None:
    if "tenor" in table.columns:
        return "tenor"
    for name in free_columns(table, options):
        header = squash(table.headers[name])
        if choice.column and header == squash(choice.column):
            continue
        term = _TERM_HEADER.fullmatch(header)
        known = term or header in ("maturitydate", "enddate")
        if not known or (not header and holds_numbers(table, name)):  # may be row numbers
            continue
        counts_units = term and term["unit"] and holds_numbers(table, name)  # as 3650 days does
        if counts_units or holds_dates(table, name) or _holds_terms(table, name):
            return name
    return None


def _holds_terms(table: Table, name: str) -> bool:
    def is_term(text: str) -> bool:
        try:
            curve_words.term(text)
        except ValueError:
            return curve_words.instrument_in_tenor(text) is not None
        return True

    cells = texts(table, name).drop_nulls().unique(maintain_order=True).head(SAMPLE_CELLS)
    return not holds_dates(table, name) and 2 * sum(map(is_term, cells)) > len(cells)
