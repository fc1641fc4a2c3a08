"""Checked statements as text, HTML and a table."""

from decimal import Context, Decimal
from typing import Any

import polars as pl

from . import fragments
from .writing import as_table

Entry = dict[str, Any]
Lists = dict[str, list[Entry]]  # the theorems and the refutations

_COLUMNS = ("name", "statement", "hypotheses", "verdict", "counterexample")
_LISTED = ("verdict", "name", "summary")
_SECTIONS = ("source", "note", "hypotheses", "steps", "counterexample", "corrected_by")
_NARROWEST_SYMBOL = 10
_ROUGHLY = Context(prec=6)


def frame(lists: Lists) -> pl.DataFrame:
    entries = [entry for found in lists.values() for entry in found]
    return pl.DataFrame([{key: "; ".join(_lines(e[key])) for key in _COLUMNS} for e in entries])


def book_text(lists: Lists) -> str:
    return "\n".join(
        (f"{heading}\n" if heading else "") + as_table(table).decode()
        for heading, table in _groups(lists).items()
    ).removesuffix("\n")


def book_html(lists: Lists) -> str:
    return "".join(
        fragments.heading(heading or "Theorems:") + fragments.table(table)
        for heading, table in _groups(lists).items()
    )


def _groups(lists: Lists) -> dict[str, pl.DataFrame]:
    refuted = lists["refutations"]
    groups = {
        "": lists["theorems"],
        "Recorded as false, each with a counter-example:": [
            entry for entry in refuted if not entry["limit_of_scope"]
        ],
        "Limits of scope, where the paper is right but a wider reading is false:": [
            entry for entry in refuted if entry["limit_of_scope"]
        ],
    }
    return {
        heading: pl.DataFrame([{key: entry[key] for key in _LISTED} for entry in entries])
        for heading, entries in groups.items()
    }


def text(entry: Entry) -> str:
    lines = _opening(entry)
    for heading, body in _sections(entry).items():
        lines += ["", heading, *(f"  {line}" for line in body)]
    if entry["notation"]:
        width = max(_NARROWEST_SYMBOL, *map(len, entry["notation"]))
        lines += ["", "where", *(f"  {x:{width}} {says}" for x, says in entry["notation"].items())]
    return "\n".join(lines)


def html(entry: Entry) -> str:
    headline, *remarks = _opening(entry)
    sections = _sections(entry)
    if entry["notation"]:
        sections["Notation"] = [f"{x}: {says}" for x, says in entry["notation"].items()]
    parts = [fragments.heading(headline), *map(fragments.paragraph, remarks)]
    parts += [fragments.heading(name) + fragments.bullets(body) for name, body in sections.items()]
    return "".join(parts)


def _opening(entry: Entry) -> list[str]:
    lines = [f"{entry['verdict'].upper()}: {entry['statement']}", *_lines(entry.get("summary"))]
    if entry.get("limit_of_scope"):
        lines.append("This is a limit of scope, not an error in the paper.")
    return lines


def _sections(entry: Entry) -> dict[str, list[str]]:
    sections = {}
    for key in _SECTIONS:
        value = entry.get(key)
        if body := _lines(_readable(value) if isinstance(value, dict) else value):
            sections[key.capitalize().replace("_", " ")] = body
    return sections


def _readable(example: dict[str, str]) -> dict[str, str]:
    """An exact fraction is hard to judge, so its first digits follow it."""

    def with_digits(number: str) -> str:
        top, _, bottom = number.partition("/")
        if not bottom:
            return number
        return f"{number} (about {_ROUGHLY.divide(Decimal(top), Decimal(bottom)):g})"

    return {name: with_digits(number) for name, number in example.items()}


def _lines(value: Any) -> list[str]:
    if isinstance(value, dict):
        return [f"{name} = {number}" for name, number in value.items()]
    if isinstance(value, list):
        return value
    return [value] if value else []
