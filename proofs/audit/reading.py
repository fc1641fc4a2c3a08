"""Reads the data files in papers/. docs/errata.md describes their layout."""

import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from datetime import date
from importlib.resources import files
from typing import Any

from aswproof.market.errors import InputError, Problem, quoted

from .figures import Cause, Exhibit, Figure, Paper, Printed, Silence, Unsaid, Verdict

_FOLDER = files(__package__) / "papers"
_BLANK = "-"


def paper_names() -> list[str]:
    names = (entry.name for entry in _FOLDER.iterdir())
    return sorted(name.removesuffix(".toml") for name in names if name.endswith(".toml"))


def paper_text(name: str) -> str:
    if name not in paper_names():
        raise InputError(
            f"{quoted(name)} is not an audited paper; choose from {', '.join(paper_names())}"
        )
    return (_FOLDER / f"{name}.toml").read_text(encoding="utf-8")


def load(name: str) -> Paper:
    return parse(name, paper_text(name))


def parse(name: str, text: str) -> Paper:
    try:
        sections = tomllib.loads(text)
        citation = sections.pop("citation")
        exhibits = {key: _exhibit(key, section) for key, section in sections.items()}
        figures = tuple(
            figure
            for key, section in sections.items()
            for figure in _figures(name, key, section, exhibits[key])
        )
    except (ArithmeticError, KeyError, TypeError, ValueError) as error:
        message = f"is not a valid file of figures ({error!r}); mend it or reinstall aswproof"
        raise InputError(Problem(message, f"{name}.toml")) from None
    return Paper(name, citation, exhibits, figures)


def _cell(name: str, text: str, exact: bool = False) -> Printed | date:
    if re.fullmatch(r"\d{4}-\d\d-\d\d", text):
        return date.fromisoformat(text)
    return Printed.read(name, text, exact)


def _table(section: Mapping[str, Any]) -> tuple[list[str], list[list[str]]]:
    lines = [line.split() for line in section.get("table", "").splitlines()]
    if not lines:
        return [], []
    header, *rows = lines
    return header, rows


def _exhibit(key: str, section: Mapping[str, Any]) -> Exhibit:
    results = {
        name: entry["printed"] for name, entry in section["figures"].items() if "printed" in entry
    }
    exacts, rounded = section.get("exact", {}), section.get("rounded", {})
    numbers = {
        name: _cell(f"{key}.{name}", text, exact)
        for texts, exact in ((exacts, True), (rounded, False), (results, False))
        for name, text in texts.items()
    }
    header, rows = _table(section)
    columns: dict[str, dict[int, Printed | date]] = {name: {} for name in header}
    for k, row in enumerate(rows):
        for name, text in zip(header, row, strict=True):
            if text != _BLANK:
                # The first column labels the rows: a date or a term, never a rounded number.
                columns[name][k] = _cell(f"{key}.{name}[{k}]", text, exact=name == header[0])
    definitions = {}
    for signature, formula in section.get("define", {}).items():
        name, *parameters = re.findall(r"\w+", signature)
        definitions[name] = tuple(parameters), formula
    unsaid = {
        name: _unsaid(f"{key}.{name}", entry) for name, entry in section.get("unsaid", {}).items()
    }
    names = Counter([*exacts, *rounded, *results, *columns, *definitions, *unsaid])
    if repeated := [name for name, count in names.items() if count > 1]:
        raise ValueError(f"{key}.{repeated[0]} is defined twice")
    return Exhibit(numbers, columns, definitions, unsaid, len(rows) - 1)


def _unsaid(name: str, entry: Mapping[str, Any]) -> Unsaid:
    kinds = [kind for kind in Silence if kind in entry]
    if len(kinds) != 1 or not entry["readings"]:
        raise ValueError(f"{name} needs readings, and one of {', '.join(Silence)}")
    return Unsaid(name, kinds[0], entry[kinds[0]], entry["allowed"], tuple(entry["readings"]))


def _figures(
    paper: str, key: str, section: Mapping[str, Any], exhibit: Exhibit
) -> Iterator[Figure]:
    def figure(entry: dict[str, Any], printed: Any, row: int = 0) -> Figure:
        fields = {"where": section["where"], **entry}
        fields.pop("printed", None)
        recorded = Verdict(fields.pop("verdict"))
        cause = Cause(fields.pop("cause")) if "cause" in fields else None
        return Figure(
            paper, key, recorded=recorded, cause=cause, printed=printed, row=row, **fields
        )

    _, rows = _table(section)
    for name, entry in section["figures"].items():
        if name not in exhibit.columns:
            if sum(field in entry for field in ("printed", "printed_formula", "damaged")) != 1:
                raise ValueError(f"{key}.{name} needs one of printed, printed_formula and damaged")
            yield figure(entry, exhibit.numbers.get(name))
            continue
        common = {field: value for field, value in entry.items() if field != "row"}
        for k, printed in exhibit.columns[name].items():
            cell = {**common, **entry.get("row", {}).get(str(k), {})}
            yield figure({**cell, "what": f"{cell['what']}, {rows[k][0]}"}, printed, k)
