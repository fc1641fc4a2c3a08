"""Read a file as far as it can be read, and note everything on the way."""

import warnings
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

import polars as pl

from aswproof.api.validate import results_in
from aswproof.inputs.accounting import reading_of
from aswproof.inputs.jobs import Inputs
from aswproof.inputs.options import Options
from aswproof.inputs.unread import (
    mapping_doubts,
    rival_doubts,
    second_column_notes,
    unread_measures,
)
from aswproof.market.errors import InputError, InputWarning
from aswproof.market.instrument_types import InstrumentType
from aswproof.market.measures import PRICE_QUOTES, QUOTES
from aswproof.reading.bonds import columns
from aswproof.reading.bonds.missing import missing_columns
from aswproof.reading.bonds.reader import BondReader
from aswproof.reading.cells.blanks import blanks
from aswproof.reading.curves.reader import looks_like_curve
from aswproof.reading.market.markets import describe_curve, read_holidays
from aswproof.reading.sources import load
from aswproof.reading.tables import Table
from aswproof.validation import coverage

FORMAT = 1
# What price gives with no curve. A file with no results is told the defaults that bear on these.
_PLAIN_MEASURES = ["accrued", "clean_price", "dirty_price", "yield_pct"]


@dataclass
class Findings:
    source: str
    holds: str  # bonds, or a curve
    rows: int = 0
    reading: coverage.Reading = field(default_factory=coverage.Reading)
    examples: dict[str, str] = field(default_factory=dict)  # a cell, by header
    types: dict[str, int] = field(default_factory=dict)
    results: dict[str, int] = field(default_factory=dict)  # the cells to check, by measure
    lookalikes: dict[str, str] = field(default_factory=dict)
    contested: set[str] = field(default_factory=set)  # columns that two headers name
    missing: list[str] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def document(self) -> dict[str, Any]:
        return {
            "format": FORMAT,
            "holds": self.holds,
            "rows": self.rows,
            "read_as": dict(self.reading.read_as),
            "unread_columns": self.reading.unread_columns,
            "assumed": dict(self.reading.assumed),
            "set_aside": self.reading.set_aside,
            "instrument_types": self.types,
            "results": self.results,
            "missing": self.missing,
            "problems": self.problems,
            "notes": self.notes,
        }


def inspect(source: str, curve: Any, projection: Any, given: Mapping[str, Any]) -> Findings:
    """Only a file that cannot be opened as a table raises an error."""
    options = Options.of(given)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", InputWarning)
        table = load(source, "bonds", columns.BONDS, options)
        if looks_like_curve(list(table.headers.values())) and "coupon" not in table.columns:
            caught.clear()
            findings = _curve(source, table, options)
        else:
            findings = _bonds(table, curve, projection, options)
    said = [str(warning.message).removeprefix(f"{table.source}: ") for warning in caught]
    findings.notes = list(dict.fromkeys([*findings.notes, *said]))
    return findings


def _curve(source: str, table: Table, options: Options) -> Findings:
    sheet = options.curve_sheet or options.sheet
    account = describe_curve(source, "curve", replace(options, curve_sheet=sheet))
    described = replace(account, read_as={}, unread_columns=()).sentences()
    assumed = {"curve": " ".join(described)} if described else {}
    # A fault can stop the reading before any column is chosen.
    unread = list(account.unread_columns) if account.read_as else []
    return Findings(
        table.source,
        "curve",
        table.size,
        coverage.Reading(account.read_as, unread, assumed),
        _examples(table),
        problems=_lines(InputError(account.problems)),
    )


def _bonds(table: Table, curve: Any, projection: Any, options: Options) -> Findings:
    findings = Findings(table.source, "bonds", table.size, examples=_examples(table))
    try:
        reader = BondReader(table, options, read_holidays(options))
        kinds = reader.preparation.kinds.recode(lambda kind: str(kind or InstrumentType.FIXED))
        findings.types = {kind: len(rows) for kind, rows in kinds.groups()}
        findings.reading = coverage.Reading(assumed=reader.assumed)
        priced = any(name in table.columns for name in PRICE_QUOTES)
        quotes = PRICE_QUOTES if priced else QUOTES
        missing = missing_columns(table, reader.quotes_among(quotes))
        findings.missing = [f"{problem.column} {problem.message}" for problem in missing]
        if not missing:
            _read_rows(findings, Inputs(reader, curve, projection, options, quotes))
    except InputError as error:
        findings.problems = _lines(error)
    unread = [table.headers[name] for name in table.unread]
    findings.reading = replace(findings.reading, read_as=table.read_as, unread_columns=unread)
    findings.contested = set(table.rivals.values())
    findings.notes += table.notes
    return findings


def _read_rows(findings: Findings, inputs: Inputs) -> None:
    results = results_in(inputs, None)
    findings.results = {name: int(marks.checked.sum()) for name, marks in results.items()}
    lacking = {name: inputs.lacking(name) for name in results if inputs.lacking(name)}
    findings.missing += [f"{name} needs {lack}" for name, lack in lacking.items()]
    job = inputs.good_rows([name for name in results if name not in lacking])
    findings.reading = reading_of(replace(job, measures=list(results) or _PLAIN_MEASURES))
    findings.lookalikes = unread_measures(job, results)
    findings.problems = _lines(InputError(job.problems))
    findings.notes += coverage.unread_results(findings.lookalikes, "column")
    findings.notes += rival_doubts(inputs.table, list(results)) + mapping_doubts(job)
    findings.notes += second_column_notes(job, results, findings.lookalikes)


def _lines(error: InputError) -> list[str]:
    return str(error).split("\n") if error.problems else []


def _examples(table: Table) -> dict[str, str]:
    found = {}
    for name, header in table.headers.items():
        filled = table.columns[name].filter(~blanks(table.columns[name])).cast(pl.String)
        found[header] = filled[0] if len(filled) else ""
    return found
