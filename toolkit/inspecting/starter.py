"""A config file to start from: how the file is read now, with the open choices as comments."""

import json
import os
import re
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from aswproof.inputs import config, selection
from aswproof.inputs.options import CONDITIONS
from aswproof.market.columns import COLUMNS
from aswproof.market.errors import plain

from .findings import Findings

# The reader chooses among the headers for these by rules that a pinned header would switch off.
_NOT_PINNED = ("instrument_type", "issue_date")


def starter_config(findings: Findings, given: Mapping[str, Any], folder: str) -> str:
    """It holds the options that were `given`. As written, it changes no verdict."""
    given = {name: value for name, value in given.items() if value and name != "config"}
    lines = [
        f"# Options for {plain(findings.source)}. Give this file as --config; flags win over it.",
        "# Any flag can stand here, without its dashes. Take the # off a line to use it.",
        f"format = {config.FORMAT}",
        *_plain_options(given, folder),
        *_suggestions(findings, given),
        "",
        "[column]  # your header = our column; an empty name leaves it unread",
        *_columns(findings, given.get("column", {})),
        "",
        "[default]  # fills empty cells, and columns that the file lacks",
        *_defaults(findings, given.get("default", {})),
        "",
        "[set]  # replaces a whole column",
        *_lines(given.get("set", {})),
        *_rarer_tables(given),
    ]
    return "\n".join(lines) + "\n" + _EXAMPLES


def _plain_options(given: Mapping[str, Any], folder: str) -> list[str]:
    """Those that stand before the first table, with paths that start from the file's folder."""
    lines = []
    for name, value in given.items():
        if name in config.PATHS and not os.path.isabs(value):
            value = os.path.relpath(value, folder or ".")
        if name in CONDITIONS:
            lines.append(_line(name, list(map(str, selection.conditions(value)))))
        elif name != "set_where" and not isinstance(value, Mapping):
            lines.append(_line(name, value))
    return lines


def _suggestions(findings: Findings, given: Mapping[str, Any]) -> list[str]:
    lines = []
    if findings.holds == "bonds" and "curve" not in given:
        lines.append('# curve = "curve.csv"')
    if findings.reading.priced_types and "where" not in given:
        condition = f"instrument_type={','.join(findings.reading.priced_types)}"
        lines += ["# Leave out the rows that are set aside:", f"# {_line('where', [condition])}"]
    return lines


def _rarer_tables(given: Mapping[str, Any]) -> list[str]:
    lines = []
    if "scale" in given:
        lines += ["", "[scale]", *_lines(given["scale"])]
    for name, words in given.get("values", {}).items():
        lines += ["", f"[values.{_key(name)}]", *_lines(words)]
    for rule in selection.rules(given.get("set_where", ())):
        parts = asdict(rule) | {"where": list(map(str, rule.where))}
        filled = {key: part for key, part in parts.items() if part}
        lines += ["", "[[set_where]]", *_lines(filled)]
    return lines


_EXAMPLES = """
# Our word for each of yours:
# [values.day_count]
# "Actual" = "ACT/ACT ICMA"

# Settings for some rows:
# [[set_where]]
# where = ["currency=EUR"]
# set = { frequency = 1 }
"""


def _columns(findings: Findings, given: Mapping[str, str]) -> list[str]:
    read_as = findings.reading.read_as
    named = list(read_as.values())
    lines = _lines(given)
    for header, ours in read_as.items():
        pinned = findings.holds == "bonds" and header in findings.examples and header != ours
        alone = named.count(ours) == 1 and ours not in (*findings.contested, *_NOT_PINNED)
        by_rule = ours == "settlement" and "issue" in header.lower()
        if pinned and header not in given:
            line = _line(header, ours)
            lines.append(line if alone and not by_rule else f"# {line}")
    return lines + [f"# {_line(header, ours)}" for header, ours in findings.lookalikes.items()]


def _defaults(findings: Findings, given: Mapping[str, Any]) -> list[str]:
    lines = _lines(given)
    has_market = "market" in given or "market" in findings.reading.read_as.values()
    if findings.holds == "bonds" and not has_market:
        lines.append('# market = "us-treasury"')
    for name in findings.reading.assumed:
        if name in COLUMNS and COLUMNS[name].default and name not in given:
            lines.append(f"# {_line(name, COLUMNS[name].default)}")
    if any(text.startswith("settlement ") for text in findings.missing):
        lines.append('# settlement = "2030-06-15"')
    return lines


def _lines(table: Mapping[str, Any]) -> list[str]:
    return [_line(key, value) for key, value in table.items()]


def _line(key: str, value: Any) -> str:
    return f"{_key(key)} = {_value(value)}"


def _key(key: str) -> str:
    return key if re.fullmatch(r"[A-Za-z0-9_-]+", key) else _value(key)


def _value(value: Any) -> str:
    if isinstance(value, Mapping):
        return f"{{ {', '.join(_lines(value))} }}"
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, bool):
        return json.dumps(value)
    escaped = (c if c.isprintable() and c not in '"\\' else f"\\U{ord(c):08x}" for c in str(value))
    return f'"{"".join(escaped)}"'
