"""Ask a workbook for one case at a time."""

import sys
from itertools import combinations

from aswproof.market.errors import quoted, warn

from ..live.cases import Case
from ..live.replies import PricerError, Reply
from .curve_range import TooManyPillars
from .declaring import declaration_for
from .entries import Entry, fault
from .layout import Layout
from .office import Area, Office, Refusal, Value
from .terms import Unsupported

_MOST_PILLARS = 50_000  # daily for longer than any bond runs


class Workbook:
    """A `Pricer`. It declines a case that it cannot be given whole, and says why as it closes."""

    def __init__(self, office: Office, layout: Layout) -> None:
        self._office, self.layout = office, layout
        self._answered: set[object] = set()
        self._reasons: dict[str, None] = {}
        # By case, the shortest curve that did not fit since one did. Probing tries long ones first.
        self._shortest: dict[object, TooManyPillars] = {}
        curve = layout.curve
        singles = [given.entry for given in layout.inputs.values()]
        if curve and curve.today:
            singles.append(curve.today)
        lines = [curve.dates, curve.values] if curve else []
        filled = [(entry, self._cell(entry)) for entry in singles]
        ranges = [(entry, self._line(entry)) for entry in lines]
        results = [(entry, self._cell(entry)) for entry in layout.results.values()]
        _check_areas([*filled, *ranges], results)
        self._curve_rows = _shared_length(ranges)
        self.declaration = declaration_for(layout, self.cells_for)

    def cells_for(self, case: Case) -> dict[str, list[Value]]:
        return self.layout.fill(case, self._curve_rows)

    def ask(self, case: Case) -> Reply:
        try:
            cells = self.cells_for(case)
        except Unsupported as reason:
            self._note(case, reason)
            return None
        self._answered.add(case.get("id"))
        self._shortest.pop(case.get("id"), None)
        results = self.layout.results
        shown = self._office.calculate(cells, [entry.reference for entry in results.values()])
        reply: dict[str, float | None] = {}
        for (name, entry), value in zip(results.items(), shown, strict=True):
            if isinstance(value, str):
                raise PricerError("raised", _no_number(entry, value))
            reply[name] = value / entry.scale
        return reply

    def close(self) -> None:
        self._office.close()
        if sys.exception() is None:
            longest = max(self._shortest.values(), key=lambda each: each.pillars, default=None)
            for reason in [*self._reasons, *filter(None, [longest])]:
                warn(f"the workbook was not given every case, because {reason}")

    def _note(self, case: Case, reason: Unsupported) -> None:
        if isinstance(reason, TooManyPillars):
            before = self._shortest.get(case.get("id"), reason)
            self._shortest[case.get("id")] = min(before, reason, key=lambda each: each.pillars)
        elif case.get("id") not in self._answered:  # else it is our own variation on that case
            self._reasons[str(reason)] = None

    def _find(self, entry: Entry) -> Area:
        try:
            area = self._office.find(entry.reference)
        except Refusal as refusal:
            raise fault(_named(entry), str(refusal)) from None
        if area.percent and entry.needs_unit_if_percent:
            raise fault(
                _named(entry),
                "is formatted as a percentage, so it holds 4.5% as 0.045; write"
                ' { cell = "...", unit = "decimal" }',
            )
        return area

    def _cell(self, entry: Entry) -> Area:
        area = self._find(entry)
        if area.size != 1:
            raise fault(_named(entry), f"covers {area.size:,} cells; name one")
        return area

    def _line(self, entry: Entry) -> Area:
        area = self._find(entry)
        if min(area.rows, area.columns) != 1 or area.size > _MOST_PILLARS:
            raise fault(
                _named(entry),
                f"is {area.rows:,} rows by {area.columns:,} columns; name part of one column or of"
                f" one row, with up to {_MOST_PILLARS:,} cells",
            )
        return area


def _named(entry: Entry) -> str:
    return f"{entry.key} ({quoted(entry.reference)})"


def _no_number(entry: Entry, text: str) -> str:
    shown = f"shows {quoted(text) if text else 'nothing'} in {quoted(entry.reference)}"
    message = f"{shown}, where {entry.key} should be a number"
    if text in ("#NAME?", "#VALUE!"):
        message += "; a function from macros or an add-in gives this, since those are off"
    return message


def _check_areas(filled: list[tuple[Entry, Area]], results: list[tuple[Entry, Area]]) -> None:
    for entry, area in filled:
        if area.locked:
            raise fault(_named(entry), "is locked on a protected sheet; unprotect it in a copy")
    for (one, here), (other, there) in combinations([*filled, *results], 2):
        if here.overlaps(there):
            raise fault(_named(other), f"shares a cell with {one.key}; give each its own")
    for entry, area in results:
        if not area.formula:
            raise fault(
                _named(entry),
                "holds no formula, so it would never change; name the cell that calculates it"
                " (macros and Goal Seek do not run)",
            )


def _shared_length(ranges: list[tuple[Entry, Area]]) -> int:
    if not ranges:
        return 0
    (dates, days), (values, numbers) = ranges
    if days.size != numbers.size:
        raise fault(
            _named(values),
            f"has {numbers.size:,} cells and {dates.key} has {days.size:,}; make them equal",
        )
    return days.size
