"""The declared columns as help text, and as a page of the manual."""

import sys
from pathlib import Path
from typing import Any, NamedTuple

from aswproof.market import limits
from aswproof.market.columns import COLUMNS
from aswproof.market.declarations import Column, Date, Number, Word
from aswproof.market.measures import MEASURES, Measure
from aswproof.market.words import WholeNumber
from aswproof.validation.terminal import paragraph

_INTRODUCTION = f"""\
# Columns

`make docs` writes this page from the declarations in `market/columns.py` and `market/measures.py`.
`aswproof inspect --columns` prints the same list, as text or with `--format json`.

One row of a file is one bond. It needs `settlement` (or `price_date`), `maturity`, `coupon`, and a
quote: `clean_price`, `dirty_price` or `yield_pct`. The other headers are shown in lower case
without spaces or punctuation, because those are ignored when a header is matched.
[Conventions](conventions.md) lists the words that each cell can hold.

Dates run from {limits.FIRST_YEAR} to {limits.LAST_YEAR}. A `coupon` is zero or more,
and prices and `redemption` are above zero. The ranges of other numbers that have a unit are checked
only where a wanted measure uses the column.
"""


def _unit(column: Column[Any, Any]) -> str:
    if isinstance(column, Number):
        return str(column.unit)
    return "date" if isinstance(column, Date) else ""


def _default(column: Column[Any, Any]) -> str:
    followed = f"`{column.follows}`" if column.follows else ""
    return column.default or column.otherwise or followed


def _headers(item: Column[Any, Any] | Measure) -> str:
    return ", ".join(f"{item.synonyms} {item.fallbacks}".split())


def _range(column: Column[Any, Any]) -> str:
    if isinstance(column, Word) and isinstance(column.parse, WholeNumber):
        return f"0 to {column.parse.most}"
    if not isinstance(column, Number):
        return ""
    bounds = {"above": column.above, "at least": column.at_least, "below": column.below}
    return " and ".join(f"{words} {bound}" for words, bound in bounds.items() if bound is not None)


class _Entry(NamedTuple):
    name: str
    unit: str
    range: str
    default: str
    meaning: str
    headers: str


def _inputs() -> list[_Entry]:
    return [
        _Entry(
            name, _unit(column), _range(column), _default(column), column.meaning, _headers(column)
        )
        for name, column in COLUMNS.items()
    ]


def _measures() -> list[_Entry]:
    return [
        _Entry(name, str(measure.unit), "", "", f"The {measure.text}.", _headers(measure))
        for name, measure in MEASURES.items()
    ]


def column_help() -> str:
    lines = []
    for entry in [*_inputs(), *_measures()]:
        text = entry.meaning
        text += f" Range: {entry.range}." if entry.range else ""
        text += f" Default: {entry.default}." if entry.default else ""
        text += f" Also headed {entry.headers}." if entry.headers else ""
        heading = f"{entry.name} ({entry.unit})" if entry.unit else entry.name
        lines += [heading, paragraph(text.replace("`", ""))]
    return "\n".join(lines) + "\n"


def column_document() -> dict[str, Any]:
    """What `inspect --columns --format json` gives."""

    def described(entry: _Entry) -> dict[str, Any]:
        texts = {key: text.replace("`", "") or None for key, text in entry._asdict().items()}
        return {**texts, "headers": entry.headers.replace(",", "").split()}

    return {
        "format": 1,
        "inputs": list(map(described, _inputs())),
        "measures": list(map(described, _measures())),
    }


def _row(name: str, *cells: str) -> str:
    return f"| `{name}` | {' | '.join(cells)} |"


def page() -> str:
    inputs = [_row(*entry) for entry in _inputs()]
    results = [
        _row(name, str(measure.unit), measure.text, _headers(measure))
        for name, measure in MEASURES.items()
    ]
    return "\n".join(
        [
            _INTRODUCTION,
            "## Inputs\n\n| Column | Unit | Range | Default | Meaning | Other headers |",
            "|---|---|---|---|---|---|",
            *inputs,
            "\n## Measures\n\n| Column | Unit | Meaning | Other headers |\n|---|---|---|---|",
            *results,
            "",
        ]
    )


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(), encoding="utf-8")
