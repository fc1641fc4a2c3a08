"""Writes the errata page: python -m aswproof.proofs.audit.page docs/errata.md"""

import sys
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import groupby
from pathlib import Path

from ..theorems import REFUTATIONS
from . import prose
from .figures import Cause, Paper, Silence, Verdict
from .reading import load, paper_names
from .report import (
    Apart,
    assumed_text,
    band_text,
    computed_text,
    counted_as,
    counts,
    printed_text,
    withheld_text,
)
from .verdicts import Finding, audit

_TENTH = Fraction(1, 10)

Columns = Mapping[str, Callable[[Finding], str]]


def _table(headers: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [f"| {' | '.join(row)} |".replace("$", r"\$") for row in [headers, *rows]]
    return "\n".join([lines[0], "|---" * len(headers) + "|", *lines[1:], ""])


def _sentences(*parts: str) -> str:
    return " ".join(filter(None, parts))


def _assumed(found: Finding) -> str:
    assumed = assumed_text(found).replace("; ", ", and that ")
    return _sentences(f"We assume that {assumed}." if assumed else "", found.figure.note)


def _withheld(found: Finding) -> str:
    return _sentences(f"The paper does not give {withheld_text(found)}.", found.figure.note)


_CONTRADICTED: Columns = {
    "We find": computed_text,
    "Band": band_text,
    "Likely cause": lambda found: (
        f"**{str(found.figure.cause).capitalize()}.** {found.figure.note}"
    ),
}
_BOUNDED: Columns = {"Band": band_text, "What is withheld": _withheld}
_APPROXIMATE: Columns = {"We find": computed_text, "Band": band_text, "Remark": _assumed}
_REMARKED: Columns = {"We find": computed_text, "Remark": lambda found: found.figure.note}


def _author_and_year(paper: Paper) -> str:
    return paper.citation.partition(",")[0]


def _listing(papers: Sequence[Paper], findings: Iterable[Finding], columns: Columns) -> str:
    cited = {paper.name: _author_and_year(paper) for paper in papers}
    rows = [
        [
            f"{cited[found.figure.paper]}, {found.figure.where}",
            found.figure.what,
            printed_text(found),
            *(cell(found) for cell in columns.values()),
        ]
        for found in findings
    ]
    return _table(["Where", "Figure", "Printed", *columns], rows) if rows else "There are none.\n"


def _worst_of_each_column(findings: Iterable[Finding]) -> list[Finding]:
    """Cells that share a formula and a remark are shown by the one with the largest gap."""

    def distance(found: Finding) -> Fraction:
        return abs(found.gap or Fraction())

    def column(found: Finding) -> tuple[str, ...]:
        figure = found.figure
        return figure.paper, figure.exhibit, figure.formula, figure.note

    return [max(cells, key=distance) for _, cells in groupby(findings, column)]


def _ranges(papers: Sequence[Paper]) -> str:
    rows = []
    for paper in papers:
        for exhibit in paper.exhibits.values():
            for unsaid in exhibit.unsaid.values():
                lead = (
                    "The paper does not give"
                    if unsaid.kind is Silence.WITHHELD
                    else "We assume that"
                )
                rows.append([_author_and_year(paper), f"{lead} {unsaid.text}.", unsaid.allowed])
    return _table(["Paper", "What is unsaid", "What the band allows"], rows)


def _limits_of_scope() -> str:
    rows = [
        [f"[{limit.name}](theorems.md#{limit.name})", limit.source, limit.summary, limit.note]
        for limit in REFUTATIONS.values()
        if limit.limit_of_scope
    ]
    return _table(["Name", "Where", "The wider reading", "Remark"], rows)


def _hides_a_tenth(found: Finding) -> bool:
    if found.claimed is None or found.verdict is Verdict.CONTRADICTED:
        return False
    return found.band.meets(found.claimed.scaled(_TENTH))


def page(papers: Sequence[Paper], findings: Sequence[Finding]) -> str:
    def counted(*headings: Verdict | Apart) -> list[Finding]:
        return [found for found in findings if counted_as(found) in headings]

    contradicted = sorted(
        counted(Verdict.CONTRADICTED), key=lambda found: [*Cause, None].index(found.figure.cause)
    )
    approximate = _worst_of_each_column(counted(Verdict.APPROXIMATE, Verdict.UNDETERMINED))
    noted = [found for found in counted(Verdict.REPRODUCED, Apart.RESTATED) if found.figure.note]
    return prose.PAGE.format(
        sources=_table(["Name", "Paper"], ([paper.name, paper.citation] for paper in papers)),
        contradicted=_listing(papers, contradicted, _CONTRADICTED),
        scope=_limits_of_scope(),
        counts=_table(*counts(findings)),
        noted=_listing(papers, noted, _REMARKED),
        approximate=_listing(papers, approximate, _APPROXIMATE),
        bounded=_listing(papers, counted(Apart.BOUNDED), _BOUNDED),
        damaged=_listing(papers, counted(Apart.DAMAGED), _REMARKED),
        ranges=_ranges(papers),
        loose=_listing(papers, filter(_hides_a_tenth, findings), {"Band": band_text}),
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
