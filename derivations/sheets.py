"""A derivation laid out for a reader: as text, as LaTeX and as data."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from textwrap import fill, indent
from typing import Any

from aswproof.market.measures import BP, MEASURES, PERCENT, Unit

from .catalogue import TOPICS, variants
from .display import latex, notation, text
from .solving import Formula, Step
from .symbols import Expr

_SCALES = {Unit.BP: BP, Unit.PERCENT: PERCENT}
_UNITS = {
    Unit.BP: "in basis points",
    Unit.PERCENT: "in percent",
    Unit.PRICE: "per 100",
    Unit.YEARS: "in years",
    Unit.SQUARE_YEARS: "in years squared",
    Unit.RATIO: "as a pure number",
}
_WIDTH, _NARROWEST_SYMBOL, _NAME_WIDTH = 100, 10, 21
_STEP_INDENT, _RESULT_INDENT = " " * 6, " " * 24


def scale(measure: str) -> int:
    """A column's value is its formula's, times this."""
    return _SCALES.get(MEASURES[measure].unit, 1)


def _prose(words: str) -> str:
    """For LaTeX. Names in backticks become typewriter text, and mathematics stays as it is."""
    escaped = re.sub(r"(\$.*?\$)|[%&#_]", lambda found: found[1] or f"\\{found[0]}", words)
    return re.sub(r"`([^`]*)`", r"\\texttt{\1}", escaped).replace("--", "-{}-")


def _paragraph(words: str) -> str:
    return fill(words.replace("`", ""), _WIDTH, break_on_hyphens=False)


@dataclass(frozen=True)
class Sheet:
    """A formula with the steps to show: its own, or those of a derivative."""

    entry: Formula
    steps: Sequence[Step]

    @property
    def _opening(self) -> str:
        entry = self.entry
        after = f"After {entry.source}. " if entry.source else ""
        when = f" This holds when {entry.when}." if entry.when else ""
        return f"{after}It follows {entry.kind}.{when} Amounts are per 100 and rates are decimals."

    def _column(self, result: str) -> list[str]:
        measure = self.entry.measure
        if not measure:
            return []
        times = f" times {scale(measure):,}" if scale(measure) != 1 else ""
        return [f"The column `{measure}` is {result}{times}, {_UNITS[MEASURES[measure].unit]}."]

    @property
    def _remarks(self) -> list[str]:
        others = [f"See `{other.name}` for when {other.when}." for other in variants(self.entry)]
        return [self.entry.note, *others] if self.entry.note else others

    def as_text(self) -> str:
        lines = [self.entry.title, _paragraph(self._opening), ""]
        for number, step in enumerate(self.steps, 1):
            lines += [f"{number:2}. {step.text}", indent(text(step.expression), _STEP_INDENT)]
        if closing := [*self._column(text(self.entry.result)), *self._remarks]:
            lines += ["", *map(_paragraph, closing)]
        meanings = {str(symbol): meaning for symbol, meaning in notation(self.steps)}
        width = max(_NARROWEST_SYMBOL, *map(len, meanings))
        symbols = (f"  {symbol:{width}} {meaning}" for symbol, meaning in meanings.items())
        return "\n".join([*lines, "", "where", *symbols]) + "\n"

    def as_latex(self) -> str:
        """A fragment to include in a document. It needs no package."""
        lines = [rf"\subsection*{{{_prose(self.entry.title)}}}", _prose(self._opening)]
        lines.append(r"\begin{enumerate}")
        lines += [rf"\item {_prose(s.text)} \[ {latex(s.expression)} \]" for s in self.steps]
        lines.append(r"\end{enumerate}")
        lines += map(_prose, [*self._column(f"${latex(self.entry.result)}$"), *self._remarks])
        lines.append(r"\begin{description}")
        lines += [
            rf"\item[${latex(symbol)}$] {_prose(meaning)}"
            for symbol, meaning in notation(self.steps)
        ]
        return "\n".join([*lines, r"\end{description}"]) + "\n"

    def as_data(self) -> dict[str, Any]:
        entry, measure = self.entry, self.entry.measure
        return {
            "name": entry.name,
            "title": entry.title,
            "source": entry.source,
            "steps": [{"step": step.text, **_both(step.expression)} for step in self.steps],
            "kind": entry.kind,
            "result": _both(entry.result),
            "measure": measure,
            "unit": MEASURES[measure].unit.value if measure else None,
            "scale": scale(measure) if measure else None,
            "when": entry.when,
            "note": entry.note,
            "variants": [other.name for other in variants(entry)],
            "notation": [
                {**_both(symbol), "meaning": meaning} for symbol, meaning in notation(self.steps)
            ],
        }


def _both(expression: Expr) -> dict[str, str]:
    return {"text": text(expression), "latex": latex(expression)}


def listing() -> str:
    """Each formula's name, title, column and result, by topic."""
    blocks = []
    for topic, entries in TOPICS.items():
        lines = [f"{topic}:"]
        for entry in entries:
            column = f" [{entry.measure}]" if entry.measure else ""
            lines.append(f"{entry.name:{_NAME_WIDTH}} {entry.title}{column}")
            lines.append(_RESULT_INDENT + text(entry.conclusion))
        blocks.append("\n".join(lines) + "\n")
    return "\n".join(blocks)
