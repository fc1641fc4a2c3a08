"""A diagnosis for a terminal: each cause once, their shares of the gaps, and what is left."""

from typing import Any

from aswproof.market.measures import MEASURES
from aswproof.market.phrases import counted, listed

from ..terminal import aligned, paragraph, shortened
from .attribution import UNEXPLAINED

_LEADS_SHOWN, _REMAINDERS_SHOWN, _MEASURES_SHOWN = 3, 2, 5
_SMALLEST_FIXED, _LARGEST_FIXED = 1e-7, 1e9  # a gap outside these is shown with an exponent
_DIGITS = 4  # of a gap
_CAUTION = "what is named may stand in for a cause that we do not know."


def title(finding: dict[str, Any]) -> str:
    kind = "an error" if finding["kind"] == "error" else "a convention"
    doubt = " (or another cause)" if finding["ambiguous"] else ""
    kind += " that the model accepts" if finding["known"] else ""
    return f"{finding['id']}{doubt}: {kind}, in {listed(finding['measures'])}"


def explained_text(result: dict[str, Any], failing: int) -> str:
    count, explained = len(result["findings"]), failing - result["unexplained"]
    if not explained:
        causes = "One cause is" if count == 1 else f"{count} causes are"
        return f"{causes} named, but no failing cell is explained in full. So {_CAUTION}"
    causes = "One cause explains" if count == 1 else f"{count} causes explain"
    text = f"{causes} {explained:,} of the {counted(failing, 'failing cell')}."
    if explained < failing:
        text += f" Since some are left, {_CAUTION}"
    return text


def diagnosis_text(result: dict[str, Any], failing: int) -> list[str]:
    blocks = []
    if findings := result["findings"]:
        entries = [
            title(finding) + ("" if finding["known"] else f"\n{paragraph(finding['text'])}")
            for finding in findings
        ]
        blocks.append("\n".join([paragraph(explained_text(result, failing), ""), *entries]))
        if len(findings) > 1 or result["unexplained"]:
            blocks.append(_waterfall(result["waterfall"][:_MEASURES_SHOWN]))
    remainders = result["remainders"]
    lines = [
        f"{entry['measure']}: unexplained\n{paragraph(entry['text'])}"
        for entry in remainders[:_REMAINDERS_SHOWN]
    ]
    if others := [f"{e['measure']} ({e['rows']:,})" for e in remainders[_REMAINDERS_SHOWN:]]:
        lines.append(paragraph(f"Rows are also unexplained in {listed(others)}.", ""))
    if leads := result["leads"][:_LEADS_SHOWN]:
        lines.append("Leads, best first. None is sure enough to be named.")
        for lead in leads:
            causes = " + ".join(cause["id"] for cause in lead["causes"])
            lines.append(paragraph(f"{causes}: {lead['text']}"))
        if result["next_mark"]:
            lines.append(paragraph(result["next_mark"]))
    return [*blocks, "\n".join(lines)] if lines else blocks


def amount(value: float, gap: float) -> str:
    """With as many decimals as give the whole gap four digits."""
    size = abs(gap)
    if not _SMALLEST_FIXED < size < _LARGEST_FIXED:
        return f"{value:z.3g}"
    if size >= 1:
        decimals = max(_DIGITS - len(f"{size:.0f}"), 0)
    else:
        exponent = int(f"{size:e}".partition("e")[2])
        decimals = _DIGITS - 1 - exponent
    return f"{value:z.{decimals}f}"


def _waterfall(measures: list[dict[str, Any]]) -> str:
    found = dict.fromkeys(cause for entry in measures for cause in entry["parts"])
    causes = [*(cause for cause in found if cause != UNEXPLAINED), UNEXPLAINED]

    def cell(entry: dict[str, Any], cause: str) -> str:
        part = entry["parts"].get(cause, 0)
        return amount(part, entry["gap"]) if part or cause == UNEXPLAINED else ""

    rows = [[cause, *(cell(entry, cause) for entry in measures)] for cause in causes]
    totals = (f"{amount(e['gap'], e['gap'])} {MEASURES[e['measure']].unit}" for e in measures)
    headers = ["share of the mean gap", *(entry["measure"] for entry in measures)]
    return aligned(headers, [*rows, ["in all", *totals]], [False, *[True] * len(measures)])


def parts_text(failure: dict[str, Any]) -> str:
    """One cell's gap as a sum, where it has more than one part."""
    gap = failure["difference"]
    parts = {cause: part for cause, part in failure["parts"].items() if part and gap}
    shown = [
        f"{amount(part, gap)} {cause}"
        for cause, part in parts.items()
        if abs(part) > abs(gap) / 10**_DIGITS
    ]
    if len(shown) < 2:
        return ""
    whose = f"{shortened(failure['id'])}'s gap of {amount(gap, gap)} in {failure['measure']}"
    return "\n" + paragraph(f"{whose} is made of {listed(shown)}.", "")
