"""What a report covers, and the gaps in it that bar a pass."""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from shlex import quote
from typing import Any

from aswproof.market.errors import InputError, quoted
from aswproof.market.phrases import counted

LEAST_CHECKED = 0.1
NOT_A_BULLET = "its flows are not those of a fixed-coupon bullet"
_LONGEST_HEADER = 200


@dataclass(frozen=True)
class Reading:
    """How the input was read. Each entry of `set_aside` has an `id` and a `reason`."""

    read_as: Mapping[str, str] = field(default_factory=dict)
    unread_columns: list[str] = field(default_factory=list)
    assumed: Mapping[str, str] = field(default_factory=dict)
    set_aside: list[dict[str, Any]] = field(default_factory=list)
    priced_types: list[str] = field(default_factory=list)  # those of which no row is set aside
    priced_of_other_types: int = 0  # rows, such as the step-ups that have their schedule

    def set_aside_text(self) -> str:
        counts = Counter(entry["reason"] for entry in self.set_aside)
        first = {entry["reason"]: entry["id"] for entry in reversed(self.set_aside)}
        kinds = []
        for reason, count in counts.items():
            kind, _, why = reason.partition(": ")
            example = quoted(first[reason]) if count == 1 else f"such as {quoted(first[reason])}"
            detail = example if why == NOT_A_BULLET else f"{example}; {why}"
            kinds.append(f"{count:,} {kind} ({detail})")
        rows = "1 row is" if len(self.set_aside) == 1 else f"{len(self.set_aside):,} rows are"
        text = f"{rows} set aside, as we do not price such flows: {', '.join(kinds)}."
        if self.priced_types:
            wanted = ",".join(self.priced_types)
            also = ""
            if self.priced_of_other_types:
                also = f", with {counted(self.priced_of_other_types, 'priced row')} of those types"
            text += f" To leave them out{also}, give --where instrument_type={wanted}"
        else:
            text += " If they are in truth fixed-coupon bullets, give --set instrument_type=fixed"
        return text


def least_share(given: Any) -> float:
    if given is None:
        return LEAST_CHECKED
    with suppress(ValueError):
        text = str(given).strip()
        share = float(text.removesuffix("%")) / (100 if text.endswith("%") else 1)
        if 0 <= share <= 1:
            return share
    raise InputError(f"--min-checked {quoted(given)} is not a share from 0 to 1; try 0.5")


def too_few_checked(checked: int, total: int, least: float, things: str) -> list[str]:
    if not checked or checked / total >= least:
        return []
    return [
        f"Only {checked:,} of {total:,} {things} were checked, and a pass needs"
        f" {100 * least:g}% of them. If that is all there is to check, give --min-checked"
        f" {_rounded_down(checked / total)}"
    ]


def _rounded_down(share: float) -> str:
    """To its first significant digit."""
    decimals = next(count for count in range(1, 20) if share * 10**count >= 1)
    return f"{int(share * 10**decimals) / 10**decimals:.{decimals}f}"


def never_checked(measures: Iterable[str]) -> list[str]:
    return [
        f"{name} is named in --measures, but none of its cells was checked. Fill it in, or leave"
        " it out of --measures."
        for name in measures
    ]


def unread_results(found: Mapping[str, str], kind: str) -> list[str]:
    """`found` gives the measure that each unread column, or key of a reply, resembles."""
    doubts = [
        f"The {kind} {quoted(header)} is not read, but looks like {measure}, which nothing else"
        f" supplies. To check it give {mapping_flag(header, measure)}, and to leave it unchecked"
        f" give {mapping_flag(header)}"
        for header, measure in found.items()
    ]
    doubts += [
        f"Only one {kind} can be {measure}. Give each of the others its own measure, from the list"
        " in aswproof inspect --columns, or leave it unchecked."
        for measure, count in Counter(found.values()).items()
        if count > 1
    ]
    return doubts


def absent_result(header: str, measure: str) -> str:
    return (
        f"--column names {quoted(header)} as {measure}, but the file has no such header, so that"
        f" measure was not checked. Correct the header, or give {mapping_flag(header)}"
    )


def empty_result(header: str, measure: str) -> str:
    return (
        f"--column names {quoted(header)} as {measure}, but none of its cells is filled, so that"
        f" measure was not checked. Fill it in, or give {mapping_flag(header)}"
    )


def null_result(header: str) -> str:
    return (
        f"The key {quoted(header)} is null in every row, which is how JavaScript writes NaN. If the"
        f" pricer does not give it, leave the key out, or give {mapping_flag(header)}"
    )


def rival_results(header: str, read: str, measure: str) -> str:
    return (
        f"Both {quoted(read)} and {quoted(header)} name {measure}, and they differ. Only the first"
        f" was checked. Which is meant? For the first give {mapping_flag(header)}, and for the"
        f" second {mapping_flag(header, measure)}"
    )


def mapping_flag(header: str, ours: str = "") -> str:
    """The flag that reads a header as one of our columns, or leaves it unread."""
    return f"--column {quote(f'{header[:_LONGEST_HEADER]}={ours}')}"
