"""The results in full: each measure, the causes, what is left, and the worst rows."""

from typing import Any

from aswproof.market.measures import MEASURES
from aswproof.validation.diagnosis.summary import explained_text, title
from aswproof.validation.evidence import Evidence
from aswproof.validation.failures import worst_failures
from aswproof.validation.results import Status, cell_statuses

from ..showing import DECIMALS
from . import plots, waterfalls
from .blocks import Amount, Block, Cell, Code, Heading, Points, Section, Table

_WORST_LISTED, _WORST_SPLIT, _REMAINDERS_DRAWN = 10, 3, 3
_COUNTED = (Status.PASS, Status.FAIL, Status.ACCEPTED, Status.UNDECIDED, Status.NOT_CHECKED)


def remarks(evidence: Evidence) -> list[tuple[str, str]]:
    return [
        *(("Pricer error", text) for text in evidence.errors),
        *(("To be settled", text) for text in evidence.doubts),
        *(("", text) for text in evidence.notes),
    ]


def findings(evidence: Evidence, result: dict[str, Any]) -> Section:
    blocks = _cells(evidence)
    if points := remarks(evidence):
        blocks.append(Points(points))
    if gaps := plots.gaps(evidence):
        blocks += [Heading("Gaps"), gaps]
    blocks += [*_causes(evidence, result), *_left(evidence, result), *worst(evidence)]
    if "reproduction" in result:
        blocks += [Heading("The smallest failing case"), Code(result["reproduction"])]
    return Section("Results", blocks)


def _cells(evidence: Evidence) -> list[Block]:
    rows: list[list[Cell]] = []
    for identity, comparison in [*((None, c) for c in evidence.comparisons), *evidence.identities]:
        statuses, tolerance = cell_statuses(comparison), comparison.tolerance
        rows.append(
            [
                identity.text if identity else comparison.measure,
                *(int((statuses == status).sum()) for status in _COUNTED),
                f"{tolerance.value:g} {MEASURES[comparison.measure].unit} ({tolerance.reason})",
            ]
        )
    headers = ["Measure", *(status.text.capitalize() for status in _COUNTED), "Tolerance"]
    caption = "Cells, of which a row has one for each measure"
    return [Table(headers, rows, caption)] if rows else ["No result could be compared."]


def _causes(evidence: Evidence, result: dict[str, Any]) -> list[Block]:
    if not result["findings"]:
        return []
    blocks: list[Block] = [Heading("Causes"), explained_text(result, evidence.failure_count)]
    blocks.append(Points([(title(finding), finding["text"]) for finding in result["findings"]]))
    if curves := plots.curve_difference(evidence.diagnosis):
        blocks.append(curves)
    if result["waterfall"]:
        blocks.append(Heading("What the gaps are made of"))
        blocks.append(
            "Each bar starts where the one above it ends. A cause counts as positive where it"
            " widens a gap. In a large book the mean is that of evenly spaced failing rows."
        )
    return [*blocks, *map(waterfalls.of_book, result["waterfall"])]


def _left(evidence: Evidence, result: dict[str, Any]) -> list[Block]:
    blocks: list[Block] = [Heading("What is left")] if result["remainders"] else []
    for place, entry in enumerate(result["remainders"]):
        blocks.append(Points([(f"{entry['measure']}: unexplained", entry["text"])]))
        picture = plots.remainder(evidence.diagnosis, entry) if place < _REMAINDERS_DRAWN else None
        if picture:
            blocks.append(picture)
    if result["leads"]:
        points = [
            (" + ".join(cause["id"] for cause in lead["causes"]), lead["text"])
            for lead in result["leads"]
        ]
        if result["next_mark"]:
            points.append(("The next mark to get", result["next_mark"]))
        opening = "The best is first. None is sure enough to be named."
        blocks += [Heading("Leads"), opening, Points(points)]
    return blocks


def worst(evidence: Evidence) -> list[Block]:
    failures = worst_failures(evidence, _WORST_LISTED)
    if not failures:
        return []
    rows: list[list[Cell]] = [
        [
            str(failure["id"]),
            failure["measure"],
            *(_number(failure, key) for key in ("theirs", "reference", "difference")),
            failure["cause"] or "unexplained",
        ]
        for failure in failures
    ]
    table = Table(["Id", "Measure", "Theirs", "Ours", "Difference", "Cause"], rows)
    falls = list(filter(None, map(waterfalls.of_row, failures)))[:_WORST_SPLIT]
    return [
        Heading(f"The worst {len(failures)} of {evidence.failure_count:,} failures"),
        table,
        *falls,
    ]


def _number(failure: dict[str, Any], key: str) -> Cell:
    if failure[key] is None:
        return "not finite"
    return (
        failure[key] if key == "difference" else Amount(failure[key], DECIMALS[failure["measure"]])
    )
