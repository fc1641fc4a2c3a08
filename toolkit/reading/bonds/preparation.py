"""Apply the user's instructions to a table, before its cells are parsed.

In order: maps of values, static terms, `--where`, `--set`, `--set-where`, and `--default`.
"""

from typing import Any

import numpy as np

from aswproof.inputs import selection
from aswproof.inputs.options import Options
from aswproof.market import words
from aswproof.market.book import Coded, Mask
from aswproof.market.columns import COLUMNS
from aswproof.market.declarations import Word
from aswproof.market.errors import InputError, quoted
from aswproof.market.instrument_types import InstrumentType, type_named

from ..cells.blanks import blanks
from ..cells.columns import option
from ..cells.texts import overlaid
from ..formats.values import series_of
from ..tables import Table
from . import columns
from .conditions import rows_meeting
from .kinds import kinds_of, unpriced
from .spellings import map_values, parser_of
from .static_terms import join_terms


class Preparation:
    """Changes the table in place. `assumed` and `kinds` say what was done and found."""

    def __init__(self, table: Table, options: Options, holidays: words.Holidays) -> None:
        self.table, self.options, self.holidays = table, options, holidays
        self.assumed: dict[str, str] = {}
        self.every_id = table.columns.get("id")  # before any row is left out
        self.rows_in_source = table.size
        map_values(table, options.values)
        if options.terms is not None:
            self.assumed |= join_terms(table, options, holidays)
        self.kinds = kinds_of(table)
        self._keep_wanted_rows()
        self._fill_cells()
        if (aside := unpriced(table, self.kinds)) is not None:
            table.aside = aside

    def keep(self, wanted: Mask) -> None:
        self.kinds = self.kinds.take(np.flatnonzero(wanted | self.table.bad))
        self.table.keep(wanted)

    def _keep_wanted_rows(self) -> None:
        table, conditions = self.table, selection.conditions(self.options.where)
        if not conditions:
            return
        wanted = rows_meeting(conditions, table, self.kinds, self.options)
        described = " and ".join(quoted(condition) for condition in conditions)
        if not wanted.any():
            raise table.error(f"has no row where {described}; check --where")
        self.keep(wanted)
        if left_out := self.rows_in_source - table.size:
            table.notes.append(f"--where {described} leaves out {left_out:,} of the rows")

    def _fill_cells(self) -> None:
        table, options = self.table, self.options
        rules = selection.rules(options.set_where)
        every_row = np.ones(table.size, bool)
        for name, value in options.set.items():
            self._fill("--set", name, value, every_row)
        # Conditions are met before any rule acts, so that one rule cannot steer the next.
        chosen = [rows_meeting(rule.where, table, self.kinds, options) for rule in rules]
        for rule, rows in zip(rules, chosen, strict=True):
            for name, value in rule.set.items():
                self._fill("--set-where", name, value, rows)
            for name, value in rule.default.items():
                self._fill("--default", name, value, rows & self._empty(name))
        for name, value in options.default.items():
            self._fill("--default", name, value, self._empty(name))

    def _empty(self, name: str) -> Mask:
        if name == "instrument_type":
            return ~self.kinds.filled
        if name not in self.table.columns:
            return np.ones(self.table.size, bool)
        return blanks(self.table.columns[name])

    def _fill(self, flag: str, name: str, value: Any, rows: Mask) -> None:
        table, column = self.table, COLUMNS.get(name)
        if name not in columns.NAMES:
            raise InputError(
                f"{flag} {quoted(name)} is no bond column; choose from {', '.join(columns.NAMES)}"
            )
        if name == "instrument_type":
            kind = option(f"{flag} {name}", value, _instrument_type)
            self.kinds = self.kinds.where(rows, Coded.constant(kind, table.size))
            return
        if isinstance(column, Word) and value not in ("", None):
            option(f"{flag} {name}", value, parser_of(column, self.holidays))
        cells = series_of([value]).new_from_index(0, table.size)
        if not rows.all():
            cells = overlaid(table.cells_or_empty(name), rows, cells)
        elif flag == "--set":
            table.read_as = {header: ours for header, ours in table.read_as.items() if ours != name}
            table.rivals = {rival: ours for rival, ours in table.rivals.items() if ours != name}
            if replaced := table.headers.pop(name, None):
                self.assumed[name] = f"{value}, in place of the column {quoted(replaced)}"
        table.columns[name] = cells


def _instrument_type(text: str) -> InstrumentType:
    if (kind := type_named(text)) is None:
        raise ValueError(f"is not an instrument type; use one of {', '.join(InstrumentType)}")
    return kind
