"""A report as text: the verdict first, then causes, then the worst rows."""

from typing import Any

from aswproof.market.errors import plain, quoted
from aswproof.market.phrases import counted

from .coverage import Reading
from .diagnosis.summary import diagnosis_text, parts_text
from .evidence import Evidence
from .failures import worst_failures
from .probing.outcome import in_brief
from .terminal import aligned, paragraph

WORST_SHOWN = 5
_HEADERS_SHOWN, _UNDECIDED_SHOWN = 12, 10
_LARGEST_FIXED = 1e9  # a larger number is shown with an exponent


def headline(result: dict[str, Any], evidence: Evidence) -> str:
    rows, checked = result["rows"], result["rows_checked"]
    failing = evidence.rows_failing
    if failing and checked == rows:
        text = f"{failing:,} of {rows:,} rows disagree"
    elif failing:
        text = f"{failing:,} of {checked:,} rows disagree; {checked:,} of {rows:,} rows checked"
    elif checked == rows:
        text = f"{counted(rows, 'row')}, no disagreement"
    else:
        text = f"{checked:,} of {rows:,} rows checked" + (", no disagreement" if checked else "")
    model = result.get("model")
    if model and model["accepted"]:
        count, errors = len(model["causes"]), model["errors"]
        text += f" beyond the model's {counted(count, 'cause')}, of which {errors}"
        text += " is an error" if errors == 1 else " are errors"
    if result["errors"] and not failing:
        text = "the pricer did not answer properly"
    return f"{result['verdict'].upper()}: {plain(evidence.source)}: {text}"


def number(value: float | None, form: str = ".6f") -> str:
    if value is None:
        return "not finite"
    return format(value, form if abs(value) < _LARGEST_FIXED else ".6e")


def reading_text(reading: Reading) -> str:
    """What was read as what, what was not read, and what was assumed."""
    read = [
        ours if header == ours else f"{quoted(header)} as {ours}"
        for header, ours in reading.read_as.items()
    ]
    unread = list(map(quoted, reading.unread_columns[:_HEADERS_SHOWN]))
    if (more := len(reading.unread_columns) - _HEADERS_SHOWN) > 0:
        unread.append(f"and {more:,} more")
    curves = [name for name in ("curve", "projection") if name in reading.assumed]
    assumed = [f"{name} {text}" for name, text in reading.assumed.items() if name not in curves]
    lines = {
        "Read": ", ".join(read),
        "Not read": ", ".join(unread),
        "Assumed": "; ".join(assumed),
        **{name.capitalize(): reading.assumed[name] for name in curves},
    }
    return "\n".join(
        paragraph(f"{title}: {text}").lstrip() for title, text in lines.items() if text
    )


def summary(result: dict[str, Any], evidence: Evidence) -> str:
    parts = [headline(result, evidence), *(paragraph(doubt, "") for doubt in evidence.doubts)]
    if result["measures"] or result["identities"]:
        parts.append(_tallies(result))
    parts += diagnosis_text(result, evidence.failure_count)
    if probe := result.get("probe"):
        parts += map(in_brief, probe["bonds"])
    parts += [f"Pricer error\n{paragraph(text)}" for text in result["errors"]]
    if worst := worst_failures(evidence, WORST_SHOWN):
        parts.append(_worst_rows(worst, evidence.failure_count))
    undecided = [_undecided_note(tally) for tally in result["measures"] if tally["undecided"]]
    parts += [paragraph(note, "") for note in [*evidence.notes, *undecided]]
    if account := reading_text(evidence.reading):
        parts.append(account)
    if "reproduction" in result:
        parts.append(
            "To see the smallest failing case without"
            f" aswproof:\n\n{result['reproduction'].rstrip()}"
        )
    return "\n\n".join(parts)


def _tallies(result: dict[str, Any]) -> str:
    named = [(tally["measure"], tally) for tally in result["measures"]]
    named += [(tally["statement"], tally) for tally in result["identities"]]
    rows = [
        [
            name,
            *(f"{tally[key]:,}" for key in ("checked", "not_checked", "failed")),
            number(tally["largest_gap"], ".3g"),
            f"{tally['tolerance']:g} {tally['unit']} ({tally['tolerance_reason']})",
        ]
        for name, tally in named
    ]
    headers = ["measure", "checked", "not checked", "failed", "largest gap", "tolerance"]
    return aligned(headers, rows, right=[False, True, True, True, True, False])


def _worst_rows(worst: list[dict[str, Any]], failing: int) -> str:
    rows = [
        [
            str(failure["id"]),
            failure["measure"],
            *(number(failure[key]) for key in ("theirs", "reference", "difference")),
            failure["cause"] or "",
        ]
        for failure in worst
    ]
    headers = ["id", "measure", "theirs", "reference", "difference", "cause"]
    text = "Worst rows\n" + aligned(headers, rows, right=[False, False, True, True, True, False])
    if failing > len(worst):
        text += f"\n... and {failing - len(worst):,} more; --format csv lists them all"
    return text + parts_text(worst[0])


def _undecided_note(tally: dict[str, Any]) -> str:
    ids = ", ".join(map(str, tally["undecided"][:_UNDECIDED_SHOWN]))
    return (
        f"We have no certain {tally['measure']} for {ids}; `aswproof price --digits 15` says why."
    )
