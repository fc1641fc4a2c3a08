"""Writes the errata page: python -m aswproof.proofs.audit.page docs/errata.md"""

import sys
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from .figures import Cause, Paper, Verdict
from .reading import load, paper_names
from .report import counts, number_text, printed_text
from .verdicts import NEAR, Finding, audit

_METHOD = f"""\
## Method

A printed number stands for anything that rounds to it: 4.219 is 4.2185 to 4.2195. Contract terms
and hypothetical rates are exact. Arithmetic is in fractions, or in intervals where a root or a
fractional power is needed.

| Verdict | What establishes it |
|---|---|
| reproduced | A witness: inputs inside their rounding whose result rounds to the figure. |
| contradicted | An enclosure of the result over every rounding of the inputs, which misses the \
figure's own rounding. |
| approximate | The figure needs a stated assumption, and under it the gap is within \
{float(NEAR):.0%} or within the figure's rounding. |
| undetermined | The inputs are not printed, the text is damaged, an assumption misses by more, or \
there is neither a witness nor a contradiction. |

- No unprinted input is fitted to a figure. A figure that needs one is at best approximate.
- A market convention that the paper leaves unsaid, such as a day count, can reproduce a figure but
  never contradict one.
- A formula is checked on one example, against the paper's own cash flows or equations. One example
  can refute a formula; agreement on it is not a proof.
- Each figure has its own witness, so a table's cells are not shown to hold all at once.
- A cell is computed from the printed numbers before it, so a wrong spread is not charged again to
  each payment that follows from it.
- The papers were read as extracted text. Charts are not audited, and a number that is legible but
  was misread in extraction would be blamed on the paper.
- Verdicts are computed. The formulas, likely causes and notes are model-labelled.

| Likely cause | Meaning |
|---|---|
| error | A wrong number, or a number said to come from the wrong inputs. |
| formula | A wrong formula or column heading. Both values are those of the example. |
| inconsistency | Two printed statements cannot both hold, and either may be the one at fault. |
| last digit | A slip in the last digit or two, which changes no conclusion. |
| extraction | The text is damaged. This is never counted against the paper. |
"""

_DATA = """\
## The data files

`proofs/audit/papers/` has one TOML file for each paper, and a section for each exhibit.

| Key | Holds |
|---|---|
| `where` | The place in the paper. A figure may override it. |
| `exact`, `rounded` | Named inputs. `56,000±500` states a rounding that the digits do not show. |
| `table` | A header, then rows from 0. The first column labels the rows; `-` is an empty cell. |
| `define` | Unrounded steps, with or without parameters. |
| `figures.NAME` | `what`, `verdict` and one of `printed`, `printed_formula` and `damaged`; then \
any of `formula`, `convention`, `assumption`, `cause` and `note`. |
| `figures.COLUMN` | The same for each cell of a column, with `k` as the row. `row.N` overrides \
keys for row N. |

A formula uses whole numbers, arithmetic, the section's names, `section.name`, `column[k]` and the
functions in `proofs/audit/functions.py`. A figure's name stands for its printed, rounded value.
"""


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |".replace("$", r"\$") for row in [headers, *rows]]
    return "\n".join([lines[0], "|---" * len(headers) + "|", *lines[1:], ""])


def _remark(found: Finding) -> str:
    assumed = found.figure.assumption or found.figure.convention
    return " ".join(filter(None, [assumed and f"Assumed: {assumed}.", found.figure.note]))


_COLUMNS: dict[str, Callable[[Finding], str]] = {
    "Paper": lambda found: found.figure.paper,
    "Where": lambda found: found.figure.where,
    "Figure": lambda found: found.figure.what,
    "Printed": printed_text,
    "Right value": lambda found: number_text(found, found.computed),
    "Computed": lambda found: number_text(found, found.computed),
    "Over all roundings": lambda found: " to ".join(
        dict.fromkeys(number_text(found, end) for end in found.enclosure or ())
    ),
    "Gap": lambda found: number_text(found, found.gap),
    "Likely cause": lambda found: f"**{found.figure.cause}**. {found.figure.note}",
    "Remark": _remark,
}


def _section(title: str, findings: Iterable[Finding], *columns: str) -> str:
    headers = ["Paper", "Where", "Figure", "Printed", *columns]
    rows = ([_COLUMNS[name](found) for name in headers] for found in findings)
    return f"## {title}\n\n{_table(headers, rows)}"


def page(papers: Sequence[Paper], findings: Sequence[Finding]) -> str:
    def having(verdict: Verdict) -> list[Finding]:
        return [f for f in findings if f.verdict is verdict and f not in damaged]

    damaged = [found for found in findings if found.figure.cause is Cause.EXTRACTION]
    by_cause = sorted(
        having(Verdict.CONTRADICTED),
        key=lambda found: [*Cause, None].index(found.figure.cause),
    )
    noted = [found for found in having(Verdict.REPRODUCED) if found.figure.note]
    return "\n".join(
        [
            "<!-- Generated by `python -m aswproof.proofs.audit.page docs/errata.md`. -->\n",
            "# Errata in the asset swap papers\n",
            "`aswproof audit` recomputes the figures of these papers from their printed inputs."
            " With\n`--format json` it gives each figure's formula, inputs and witness.\n",
            _table(["Paper", "Source"], ([paper.name, paper.citation] for paper in papers)),
            _METHOD,
            f"## Counts\n\n{_table(*counts(findings))}",
            _section("Contradicted", by_cause, "Right value", "Over all roundings", "Likely cause"),
            _section("Damaged text, counted as undetermined", damaged, "Computed", "Remark"),
            _section("Reproduced, with a remark", noted, "Computed", "Remark"),
            _section("Approximate", having(Verdict.APPROXIMATE), "Computed", "Gap", "Remark"),
            _section("Undetermined", having(Verdict.UNDETERMINED), "Computed", "Remark"),
            _DATA,
        ]
    )


def main(arguments: Sequence[str]) -> int:
    if len(arguments) != 1:
        print("error: name the one file to write, such as docs/errata.md", file=sys.stderr)
        return 2
    papers = [load(name) for name in paper_names()]
    text = page(papers, [found for paper in papers for found in audit(paper)])
    try:
        Path(arguments[0]).write_text(text, encoding="utf-8", newline="\n")
    except OSError as error:
        print(f"error: {arguments[0]}: {error.strerror}; choose another path", file=sys.stderr)
        return 2
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
