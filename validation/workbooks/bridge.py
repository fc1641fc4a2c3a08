"""Serve one workbook's cells over JSON Lines.

It runs under whichever Python has LibreOffice's `uno` module. That can be as old as 3.8, and it
cannot import aswproof.
"""

from __future__ import annotations

import json
import re
import sys
import time
from importlib import import_module
from typing import Any

_NEVER_RUN_MACROS = _NEVER_UPDATE_LINKS = 0
_PERCENT_FORMAT = 128  # com.sun.star.util.NumberFormat
_NUMBER_RESULT = 1  # com.sun.star.sheet.FormulaResult
_SECONDS_BETWEEN_TRIES = 0.05
_NAMES_SHOWN = 20
_CELLS = re.compile(r"[A-Z]{1,3}[0-9]+(:[A-Z]{1,3}[0-9]+)?", re.IGNORECASE)


class Refusal(Exception):
    """Says what is wrong with the workbook, and the remedy."""


def _desktop(uno: Any, pipe: str) -> Any:
    """Waits for as long as it takes: the caller keeps the time."""
    local = uno.getComponentContext()
    resolver = local.ServiceManager.createInstanceWithContext(
        "com.sun.star.bridge.UnoUrlResolver", local
    )
    while True:
        try:
            office = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
        except uno.getClass("com.sun.star.connection.NoConnectException"):
            time.sleep(_SECONDS_BETWEEN_TRIES)
        else:
            return office.ServiceManager.createInstanceWithContext(
                "com.sun.star.frame.Desktop", office
            )


class Server:
    """Each public method answers the request of its name."""

    def __init__(self) -> None:
        self.uno = import_module("uno")
        self.document: Any = None
        self.ranges: dict[str, Any] = {}

    def open(self, pipe: str, path: str) -> list[int]:
        """Gives the day from which the workbook counts its dates."""
        settings = {
            "Hidden": True,
            "MacroExecutionMode": _NEVER_RUN_MACROS,
            "UpdateDocMode": _NEVER_UPDATE_LINKS,
        }
        properties = tuple(
            self.uno.createUnoStruct("com.sun.star.beans.PropertyValue", Name=name, Value=value)
            for name, value in settings.items()
        )
        desktop = _desktop(self.uno, pipe)
        try:
            document = desktop.loadComponentFromURL(
                self.uno.systemPathToFileUrl(path), "_blank", 0, properties
            )
        except self.uno.getClass("com.sun.star.uno.Exception"):
            document = None
        if document is None or not hasattr(document, "Sheets"):
            raise Refusal(
                "cannot be opened as a workbook; save a copy with no password, and check that"
                " LibreOffice Calc is installed"
            )
        document.enableAutomaticCalculation(False)
        document.addActionLock()
        document.lockControllers()
        document.IsUndoEnabled = False
        self.document, zero = document, document.NullDate
        return [zero.Year, zero.Month, zero.Day]

    def find(self, reference: str) -> dict[str, Any]:
        cells = self.ranges[reference] = self._cells(reference)
        at, first = cells.RangeAddress, cells.getCellByPosition(0, 0)
        kind = self.document.NumberFormats.getByKey(first.NumberFormat).Type
        return {
            "sheet": cells.Spreadsheet.Name,
            "top": at.StartRow,
            "left": at.StartColumn,
            "rows": at.EndRow - at.StartRow + 1,
            "columns": at.EndColumn - at.StartColumn + 1,
            "formula": first.Type.value == "FORMULA",
            "percent": bool(kind & _PERCENT_FORMAT),
            "locked": bool(cells.Spreadsheet.isProtected() and first.CellProtection.IsLocked),
        }

    def _cells(self, reference: str) -> Any:
        sheet_name, _, rest = reference.rpartition("!")
        if sheet_name.startswith("'") and sheet_name.endswith("'"):
            sheet_name = sheet_name[1:-1].replace("''", "'")
        if not sheet_name:
            return _named(self.document.NamedRanges, rest)
        sheets = self.document.Sheets
        if not sheets.hasByName(sheet_name):
            raise Refusal(f"names no sheet; choose from {', '.join(sheets.ElementNames)}")
        sheet, address = sheets.getByName(sheet_name), rest.replace("$", "")
        if not _CELLS.fullmatch(address):
            return _named(sheet.NamedRanges, rest)
        try:
            return sheet.getCellRangeByName(address)
        except self.uno.getClass("com.sun.star.uno.RuntimeException"):
            raise Refusal("lies outside the sheet; correct the address") from None

    def calculate(self, fill: dict[str, list[list[Any]]], read: list[str]) -> list[float | str]:
        """Gives each result as a number, or as the text that it shows instead."""
        for reference, rows in fill.items():
            # Unlike setFormula, this never reads text as a formula.
            try:
                self.ranges[reference].setDataArray(tuple(map(tuple, rows)))
            except self.uno.getClass("com.sun.star.uno.RuntimeException"):
                raise Refusal(
                    f"{reference} cannot be filled; unprotect it, or take it out of its array"
                    " formula"
                ) from None
        self.document.calculateAll()
        return [_result(self.ranges[reference].getCellByPosition(0, 0)) for reference in read]


def _named(names: Any, name: str) -> Any:
    cells = names.getByName(name).ReferredCells if names.hasByName(name) else None
    if cells is None:
        known = ", ".join(names.ElementNames[:_NAMES_SHOWN])
        raise Refusal(
            "is neither an address with its sheet nor a name defined as cells; write it like"
            " Sheet1!B2" + (f", or choose from {known}" if known else "")
        )
    return cells


def _result(cell: Any) -> float | str:
    if cell.getError() or cell.FormulaResultType2 != _NUMBER_RESULT:
        return str(cell.String)
    return float(cell.Value)


def main() -> None:
    server = Server()
    for line in sys.stdin:
        action, arguments = json.loads(line)
        try:
            answer = {"answer": getattr(server, action)(**arguments)}
        except Refusal as refusal:
            answer = {"refusal": str(refusal)}
        print(json.dumps(answer), flush=True)


if __name__ == "__main__":
    main()
