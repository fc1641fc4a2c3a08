"""What a cells file says: where a workbook takes each term, and where it gives each result."""

from collections.abc import Mapping
from dataclasses import dataclass
from difflib import get_close_matches
from typing import Any

from aswproof.market.declarations import Date
from aswproof.market.errors import check_format
from aswproof.market.measures import MEASURES

from ..live.cases import Case
from .curve_range import CurveRange, read_curve_range
from .entries import Entry, entry, fault, table
from .office import Value
from .terms import (
    TERMS,
    Input,
    Unsupported,
    column_named,
    own,
    read_input,
    same,
    spelt,
    stated,
    usual,
)

FORMAT = 1
_SECTIONS = ("format", "inputs", "fixed", "curve", "results")
_ALWAYS_INPUTS = ("settlement", "maturity", "coupon")
_NEVER_FIXED = ("coupon", "clean_price", "dirty_price")  # nor is any date
_BOND_CONVENTIONS = ("frequency", "day_count")
_FLOAT_CONVENTIONS = ("float_frequency", "float_day_count")
_OFF_THE_FLOATING_LEG = ("z_spread_bp", "spread_duration", "bond_pv01")


@dataclass(frozen=True)
class Layout:
    """`fixed` holds the terms that the workbook's formulas assume."""

    inputs: Mapping[str, Input]
    fixed: Mapping[str, Any]
    curve: CurveRange | None
    results: Mapping[str, Entry]

    @property
    def idle(self) -> list[str]:
        """What a case can hold that none of these results depends on."""
        on_curve = [name for name in self.results if MEASURES[name].market]
        idle = ["id"]
        if not on_curve:
            idle.append("curve")
        if set(on_curve) <= set(_OFF_THE_FLOATING_LEG):
            idle += [*_FLOAT_CONVENTIONS, "first_fixing"]
        if set(self.results) == {"accrued"} or "dirty_price" in self.inputs:
            idle.append("clean_price")
        return idle

    def fill(self, case: Case, curve_rows: int) -> dict[str, list[Value]]:
        """Every input is written each time, so nothing is left over from an earlier case."""
        for name in [*case, *self.fixed]:
            self._check_assumed(name, case)
        cells = {given.entry.reference: [given.value(case)] for given in self.inputs.values()}
        return cells | (self.curve.fill(case, curve_rows) if self.curve else {})

    def _check_assumed(self, name: str, case: Case) -> None:
        """A term with no cell must be just what the workbook takes it to be."""
        if name in self.inputs or name in self.idle or (name == "curve" and self.curve):
            return
        if name in self.fixed:
            if not same(name, spelt(name, case), own(name, self.fixed[name], case)):
                raise Unsupported(f"fixed.{name} is {self.fixed[name]}, and the case's differs")
        elif name not in TERMS or not same(name, spelt(name, case), usual(name, case)):
            raise Unsupported(f"it has no cell for {name}")


def read_layout(document: Mapping[str, Any]) -> Layout:
    version = document.get("format")
    check_format(version, FORMAT)
    if type(version) is not int or version != FORMAT:
        raise fault("format", f"is missing or wrong; begin the file with format = {FORMAT}")
    table("the file", document, _SECTIONS)
    inputs, fixed, results = (
        table(name, document.get(name, {})) for name in ("inputs", "fixed", "results")
    )
    layout = Layout(
        {name: read_input(name, given) for name, given in inputs.items()},
        {name: _fixed(name, given) for name, given in fixed.items()},
        read_curve_range(document["curve"]) if "curve" in document else None,
        {name: _result(name, given) for name, given in results.items()},
    )
    _check_results(layout)
    _check_terms(layout)
    return layout


def _fixed(name: str, given: Any) -> Any:
    key = f"fixed.{name}"
    if isinstance(column_named(key, name), Date) or name in _NEVER_FIXED:
        raise fault(key, "differs from case to case; give its cell under [inputs]")
    stated(key, name, given)
    return given


def _result(name: str, given: Any) -> Entry:
    key = f"results.{name}"
    if name == "clean_price":
        raise fault(key, "is what each case is quoted by; give its cell under [inputs]")
    if name not in MEASURES:
        close = get_close_matches(name, MEASURES, 1, cutoff=0.5)
        remedy = f"did you mean {close[0]}?" if close else "`aswproof inspect --columns` lists them"
        raise fault(key, f"is not one of our measures; {remedy}")
    return entry(key, given, MEASURES[name].unit)


def _check_results(layout: Layout) -> None:
    if not layout.results:
        raise fault("results", 'is empty; add a line like par_asw_bp = "Sheet1!B9" under [results]')
    for name, result in layout.results.items():
        if MEASURES[name].market and layout.curve is None:
            raise fault(result.key, "needs a curve; add [curve], with dates and discount_factors")
        for column in MEASURES[name].columns:
            if column not in layout.inputs and column not in layout.fixed:
                raise fault(result.key, f"needs {column}; give its cell under [inputs]")


def _check_terms(layout: Layout) -> None:
    for name in layout.fixed:
        if name in layout.inputs:
            raise fault(f"fixed.{name}", "is also under [inputs]; keep one of the two")
    for name in (*_ALWAYS_INPUTS, "clean_price"):
        if name not in layout.inputs and name not in layout.idle:
            raise fault(f"inputs.{name}", 'is missing; give its cell, like "Sheet1!B2"')
    for name in (*_BOND_CONVENTIONS, *_FLOAT_CONVENTIONS):
        if name not in (*layout.inputs, *layout.fixed, *layout.idle):
            raise fault(
                f"inputs.{name}",
                "is missing; give its cell, or say under [fixed] what the sheet assumes, as in"
                f' {name} = "{TERMS[name].default}"',
            )
