"""The first page of a report, for a reader who will go no further."""

from typing import Any

from aswproof.market.measures import MEASURES
from aswproof.market.phrases import counted
from aswproof.validation.diagnosis.summary import explained_text
from aswproof.validation.results import Status, row_statuses
from aswproof.validation.summary import headline

from . import inputs, money, waterfalls
from .blocks import Block, Facts, Heading, Points, Section, Table, Verdict
from .findings import remarks
from .report import Report

_MOST_MEASURES, _MOST_CAUSES, _MOST_REMARKS, _MOST_PROBED = 6, 6, 4, 2
_MEANINGS = {
    "pass": "Every result that was checked agrees with an independent calculation, within the"
    " tolerances below.",
    "fail": "Some results differ from an independent calculation by more than the tolerances"
    " below.",
    "undecided": "Nothing was found to be wrong, but the check does not cover what it was meant"
    " to. This is not a pass.",
    "incomplete": "Nothing was found to be wrong in the rows that could be read, but other rows"
    " could not. This is not a pass.",
}
_PASS_WITH_ACCEPTED = (
    "Some results differ from an independent calculation, but each difference was accepted"
    " beforehand, in a model or a baseline. The others agree within the tolerances below."
)
_ROWS_THAT = {
    Status.PASS: ("agrees", "agree"),
    Status.FAIL: ("disagrees", "disagree"),
    Status.ACCEPTED: ("has an accepted difference", "have accepted differences"),
    Status.UNDECIDED: ("is undecided", "are undecided"),
    Status.NOT_CHECKED: ("has no result to check", "have no result to check"),
}


def summary(report: Report, result: dict[str, Any]) -> Section:
    evidence = report._evidence
    facts = [*inputs.valuation_facts(evidence), ("Coverage", _coverage(report))]
    if reason := money.why_none(report):
        facts.append(("Money at stake", reason))
    facts.append(("Checked on", f"{report._origin.started:%Y-%m-%d at %H:%M} UTC"))
    blocks = [
        Verdict(report.verdict, headline(result, evidence).partition(": ")[2]),
        _meaning(report),
        Facts(facts),
        *_remarks(report),
        *_measures(result),
        *money.in_brief(report),
        *_causes(report, result),
    ]
    return Section("Summary", blocks)


def _meaning(report: Report) -> str:
    evidence = report._evidence
    if report.passed and any(comparison.accepted.any() for _, comparison in evidence.judged):
        return _PASS_WITH_ACCEPTED
    if evidence.errors and not evidence.failure_count:
        return "The pricer did not answer some of the cases properly."
    return _MEANINGS[report.verdict]


def _coverage(report: Report) -> str:
    evidence, statuses = report._evidence, row_statuses(report._evidence)
    counts = {words: int((statuses == status).sum()) for status, words in _ROWS_THAT.items()}
    counts["is set aside", "are set aside"] = len(evidence.reading.set_aside)
    parts = [
        f"{count:,} {singular if count == 1 else plural}"
        for (singular, plural), count in counts.items()
        if count
    ]
    things = counted(evidence.rows, "row" if evidence.own_curves else "case")
    text = f"{evidence.rows_checked:,} of {things} checked: {', '.join(parts)}."
    return f"{text} Other rows could not be read." if evidence.problems else text


def _remarks(report: Report) -> list[Block]:
    """What bars a pass comes first. The notes say, among other things, what was not tried."""
    points = remarks(report._evidence)
    more = len(points) - _MOST_REMARKS
    if more > 0:
        points[_MOST_REMARKS:] = [("", f"Results lists {more:,} more.")]
    return [Points(points)] if points else []


def _measures(result: dict[str, Any]) -> list[Block]:
    """An identity counts only where its measure could not be compared with our own value."""
    compared = {tally["measure"] for tally in result["measures"]}
    alone = [tally for tally in result["identities"] if tally["measure"] not in compared]
    tallies = [*result["measures"], *alone]
    shown = sorted(tallies, key=lambda tally: not tally["failed"])[:_MOST_MEASURES]
    rows = [
        [
            tally.get("statement") or _measure_title(tally["measure"]),
            *(tally[key] for key in ("checked", "failed", "largest_gap", "tolerance", "unit")),
        ]
        for tally in shown
    ]
    table = Table(["Measure", "Checked", "Failed", "Largest gap", "Tolerance", "Unit"], rows)
    blocks: list[Block] = [table] if rows else []
    if more := len(tallies) - len(shown):
        failing = sum(bool(tally["failed"]) for tally in tallies if tally not in shown)
        blocks.append(f"Results lists {more} more, with failures in {failing or 'none'}.")
    return blocks


def _measure_title(name: str) -> str:
    text = MEASURES[name].text
    return f"{text[0].upper()}{text[1:]} ({name})"


def _causes(report: Report, result: dict[str, Any]) -> list[Block]:
    evidence, findings = report._evidence, result["findings"]
    blocks: list[Block] = []
    if findings:
        points = [(_kind(finding), _does(finding)) for finding in findings[:_MOST_CAUSES]]
        text = explained_text(result, evidence.failure_count)
        if len(findings) > len(points):
            text += f" The first {len(points)} are here, and Results has them all."
        # The measure with the most failures, and of those the spread that most readers look to.
        falls = sorted(
            result["waterfall"], key=lambda e: (-e["rows"], e["measure"] != "par_asw_bp")
        )
        blocks += [text, Points(points), *map(waterfalls.of_book, falls[:1])]
    elif evidence.failure_count:
        cells = counted(evidence.failure_count, "failing cell")
        text = f"No cause is named for the {cells}."
        if not evidence.explain:
            text += " The search for causes was turned off."
        if result["leads"]:
            text += " Results lists leads, none of them sure."
        blocks.append(text)
    if clues := _clues(result):
        blocks.append(Points(clues))
    model = result.get("model")
    if model and model["accepted"]:
        blocks.append(f"The model accepts {counted(model['accepted'], 'difference')}, from:")
        blocks.append(Points([(_kind(cause), _does(cause)) for cause in model["causes"]]))
    return [Heading("Causes"), *blocks] if blocks else []


def _clues(result: dict[str, Any]) -> list[tuple[str, str]]:
    """About the gaps that no cause explains."""
    clues = [(f"Unexplained in {e['measure']}", e["text"]) for e in result["remainders"][:1]]
    for bond in result["probe"]["bonds"] if result.get("probe") else ():
        found = [
            *bond.get("patterns", ()),
            *(f"{d['date']}: {d['text']}" for d in bond["differences"]),
        ]
        clues += [(f"Found by probing {bond['id']}", text) for text in found[:_MOST_PROBED]]
    return clues


def _kind(cause: dict[str, Any]) -> str:
    return f"{cause['id']}, {'an error' if cause['kind'] == 'error' else 'a convention'}"


def _does(cause: dict[str, Any]) -> str:
    doubt = " Another cause fits these rows as well." if cause.get("ambiguous") else ""
    return f"The pricer appears to {cause['does']}.{doubt}"
