"""The files that `validate` and `check` write, from the command line and from Python alike."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields
from typing import Any

from aswproof.commands import destinations
from aswproof.market.errors import InputError, Problem, choose, quoted
from aswproof.reading.sources import is_path
from aswproof.stored.models import model_text
from aswproof.validation.junit import junit_xml

from ..writing import as_csv, as_json, render, write
from .report import Report

_FORMS_OF_ROWS = ("csv", "json", "xlsx")


@dataclass(frozen=True)
class Files:
    """Each is a path, or None where that file is not wanted. `form` is the format of `output`."""

    form: str | None = None
    output: Any = None
    html: Any = None
    junit: Any = None
    rows: Any = None
    write_model: Any = None

    @staticmethod
    def taken_from(options: dict[str, Any]) -> "Files":
        return Files(*(options.pop(field.name) for field in fields(Files)))

    @property
    def reports(self) -> list[Any]:
        """Those that may replace no input. A model may be written again in place."""
        return [self.output, self.html, self.junit, self.rows]

    @property
    def paths(self) -> list[Any]:
        return [*self.reports, self.write_model]

    @property
    def output_form(self) -> str:
        return destinations.form_of(self.form, self.output)

    def guard(self, inputs: Iterable[Any]) -> None:
        """Refuse, before any work, a report that cannot be written as it is named."""
        guard_written(
            dict(zip(("output", "html", "junit", "rows"), self.reports, strict=True)), inputs
        )
        if self.form:
            choose("format", self.form, destinations.TABLE_FORMS)
        else:
            destinations.guard_ending(self.output, destinations.TABLE_FORMS, ("html", "junit"))
        destinations.guard_ending(self.rows, _FORMS_OF_ROWS, flag="--rows")
        destinations.warn_of_ending(self.html, "html")
        destinations.warn_of_ending(self.junit, "xml")

    def write(self, report: Report, printing: bool = False) -> list[Problem]:
        """Everything is made before anything is written, and one failed write stops no other.

        With `printing`, an `output` of None is standard output.
        """
        made: list[tuple[bytes, Any]] = []
        if self.write_model:
            made.append((model_text(report, self.write_model), self.write_model))
        if self.html:
            from .page import report_page

            made.append((report_page(report), self.html))
        if self.junit:
            made.append((junit_xml(report), self.junit))
        if self.rows:
            form = destinations.form_of(None, self.rows, _FORMS_OF_ROWS)
            made.append((render(report.to_frame(), form), self.rows))
        if self.output or printing:
            made.append((_in_form(report, self.output_form), self.output))
        unwritten: list[Problem] = []
        for data, path in made:
            try:
                write(data, path)
            except InputError as error:
                unwritten += error.problems
        return unwritten

    def save(self, report: Report) -> None:
        if unwritten := self.write(report):
            raise InputError(unwritten)


def guard_written(outputs: Mapping[str, Any], inputs: Iterable[Any]) -> None:
    """`outputs` are by the argument that gives each."""
    for name, path in outputs.items():
        if path is not None and not is_path(path):
            raise InputError(f"{name} is {quoted(path)}; give the path of a file to write")
    destinations.guard_outputs(
        [os.fspath(path) for path in outputs.values() if path is not None],
        [os.fspath(given) for given in inputs if is_path(given)],
    )


def _in_form(report: Report, form: str) -> bytes:
    match form:
        case "csv":
            return as_csv(report._failures.drop("parts"))
        case "json":
            return as_json(report._summary(), failures=report._failures)
        case "xlsx":
            from .workbook import report_workbook

            return report_workbook(report)
    return f"{report}\n".encode(errors="replace")
