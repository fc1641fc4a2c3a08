"""One bond's results side by side, as on a trader's screen, with what was assumed."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from itertools import zip_longest
from textwrap import fill
from typing import Any

import polars as pl

from aswproof.inputs.accounting import assumptions_of_one_bond, description_of_one_bond
from aswproof.inputs.jobs import Job
from aswproof.market.errors import plain
from aswproof.market.measures import MEASURES, Unit

from . import fragments
from .results import Result
from .showing import DECIMALS, digits_text, in_notebook
from .writing import cell_text

_WIDTH, _GUTTER = 100, "     "
_PRICES = ("clean_price", "accrued", "dirty_price")
_PRICE, _YIELD, _SPREADS = "Price (per 100)", "Yield and risk", "Spreads (bp)"
_LABELS = {
    "clean_price": "clean",
    "accrued": "accrued",
    "dirty_price": "dirty",
    "yield_to_worst_pct": "yield to worst",
    "swap_rate_pct": "matched swap rate",
    "dv01": "DV01",
    "settlement_price": "dirty, indexed",
}


@dataclass(frozen=True)
class _Line:
    label: str
    value: str
    unit: str


class Screen(Result):
    """The result for one bond with no file. It holds arrays of one value, and shows as a screen."""

    _job: Job
    _modelled: bool

    @staticmethod
    def of(job: Job, columns: Mapping[str, Any], modelled: bool) -> "Screen":
        screen = Screen(columns)
        screen._job, screen._modelled = job, modelled
        return screen

    def _panels(self) -> dict[str, list[_Line]]:
        panels: dict[str, list[_Line]] = {_PRICE: [], _YIELD: [], _SPREADS: []}
        for name in dict.fromkeys([*_PRICES, *self]):
            if name not in self or name not in MEASURES:
                continue
            measure = MEASURES[name]
            panel = _panel_of(name)
            label = _LABELS.get(name, measure.text.removesuffix(" spread"))
            unit = str(measure.unit) if panel == _YIELD and measure.unit is not Unit.RATIO else ""
            panels[panel].append(_Line(label, _value_text(self[name][0], name), unit))
        return {heading: lines for heading, lines in panels.items() if lines}

    def _hints(self) -> list[str]:
        hints = []
        if self._modelled:
            hints.append("These are the model's numbers, so its choices override what follows.")
        if self._job.book.market.item(0).curve is None:
            hints.append("For the spreads, give --flat-rate or --curve.")
        if self._job.book.base_index.filled.any():
            hints.append("The bond is index-linked, so its prices and yield are real.")
        return hints

    def __repr__(self) -> str:
        panels = [_panel_text(heading, lines) for heading, lines in self._panels().items()]
        parts = [description_of_one_bond(self._job), _side_by_side(panels), *self._hints()]
        return "\n\n".join([*parts, assumed_text(self._job)])

    def _repr_html_(self) -> str:
        tables = []
        for heading, lines in self._panels().items():
            frame = pl.DataFrame(
                {
                    heading: [line.label for line in lines],
                    "": [f"{line.value} {line.unit}".strip() for line in lines],
                }
            )
            tables.append(f"<div>{fragments.table(frame)}</div>")
        return in_notebook(
            fragments.heading(description_of_one_bond(self._job))
            + f'<div style="display:flex; flex-wrap:wrap; gap:2em">{"".join(tables)}</div>'
            + "".join(map(fragments.paragraph, self._hints()))
            + assumed_html(self._job)
        )


def _panel_of(measure: str) -> str:
    if measure in _PRICES:
        return _PRICE
    return _SPREADS if MEASURES[measure].unit is Unit.BP else _YIELD


def _value_text(value: Any, name: str) -> str:
    if value is None or (isinstance(value, float) and math.isnan(value)):
        return "none"
    return (
        str(digits_text(value)) if isinstance(value, Decimal) else cell_text(value, DECIMALS[name])
    )


def _panel_text(heading: str, lines: list[_Line]) -> list[str]:
    labels = max(len(line.label) for line in lines)
    values = max(len(line.value) for line in lines)
    rows = [f"{line.label:{labels}}  {line.value:>{values}} {line.unit}".rstrip() for line in lines]
    return [heading, *rows]


def _side_by_side(panels: list[list[str]]) -> str:
    """Or one under another, if they would not fit."""
    widths = [max(map(len, panel)) for panel in panels]
    if sum(widths) + len(_GUTTER) * (len(panels) - 1) > _WIDTH:
        return "\n\n".join("\n".join(panel) for panel in panels)
    return "\n".join(
        _GUTTER.join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip()
        for row in zip_longest(*panels, fillvalue="")
    )


_ASSUMED = "Assumed (--set NAME=VALUE changes a term)"


def assumed_text(job: Job) -> str:
    assumed = assumptions_of_one_bond(job)
    width = max(map(len, assumed), default=0)
    lines = [
        fill(
            plain(text),
            _WIDTH,
            initial_indent=f"  {name:{width}}  ",
            subsequent_indent=" " * (width + 4),
            break_on_hyphens=False,
        )
        for name, text in assumed.items()
    ]
    return "\n".join([_ASSUMED, *lines])


def assumed_html(job: Job) -> str:
    lines = [f"{name}: {text}" for name, text in assumptions_of_one_bond(job).items()]
    return fragments.heading(_ASSUMED) + fragments.bullets(lines)
