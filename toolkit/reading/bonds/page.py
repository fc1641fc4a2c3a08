"""The declared columns as help text, and as a page of the manual."""

import sys
from pathlib import Path
from typing import Any

from aswproof.market.columns import COLUMNS
from aswproof.market.declarations import Column, Date, Number
from aswproof.market.measures import MEASURES, Measure
from aswproof.validation.terminal import paragraph

_INTRODUCTION = """\
# Columns

`make docs` writes this page from the declarations in `market/columns.py` and `market/measures.py`.
`aswproof inspect --columns` prints the same list.

One row of a file is one bond. It needs `settlement` (or `price_date`), `maturity`, `coupon`, and a
quote: `clean_price`, `dirty_price` or `yield_pct`. The other headers are shown in lower case
without spaces or punctuation, because those are ignored when a header is matched.
[Conventions](conventions.md) lists the words that each cell can hold.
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


def column_help() -> str:
    entries = [
        (name, _unit(column), column.meaning, _default(column), _headers(column))
        for name, column in COLUMNS.items()
    ]
    entries += [
        (name, str(measure.unit), f"The {measure.text}.", "", _headers(measure))
        for name, measure in MEASURES.items()
    ]
    lines = []
    for name, unit, meaning, default, headers in entries:
        text = meaning + (f" Default: {default}." if default else "")
        text += f" Also headed {headers}." if headers else ""
        lines += [name + (f" ({unit})" if unit else ""), paragraph(text.replace("`", ""))]
    return "\n".join(lines) + "\n"


def _row(name: str, *cells: str) -> str:
    return f"| `{name}` | {' | '.join(cells)} |"


def page() -> str:
    inputs = [
        _row(name, _unit(column), _default(column), column.meaning, _headers(column))
        for name, column in COLUMNS.items()
    ]
    results = [
        _row(name, str(measure.unit), measure.text, _headers(measure))
        for name, measure in MEASURES.items()
    ]
    return "\n".join(
        [
            _INTRODUCTION,
            "## Inputs\n\n| Column | Unit | Default | Meaning | Other headers |",
            "|---|---|---|---|---|",
            *inputs,
            "\n## Measures\n\n| Column | Unit | Meaning | Other headers |\n|---|---|---|---|",
            *results,
            "",
        ]
    )


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(), encoding="utf-8")
