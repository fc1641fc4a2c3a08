"""The papers' arguments, redrawn on flat curves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from aswproof.inputs.bond_flags import input_named
from aswproof.inputs.jobs import measure_names
from aswproof.inputs.options import Options
from aswproof.market.book import Book, Coded, Dates, Floats, Numbers
from aswproof.market.conventions import Compounding
from aswproof.market.errors import InputError, choose, quoted, warn
from aswproof.market.measures import MEASURES

from .sweeps import (
    FLAT_INPUTS,
    FLAT_SWAP_RATE,
    INPUTS,
    LARGEST_INPUT,
    Sweep,
    axis,
    base_book,
    copies,
    grid_of,
    sweep,
)

_METHODS = ("par_asw_bp", "mva_asw_bp", "yield_accrete_bp", "z_spread_bp")
_LINE_POINTS, MAP_POINTS = 121, 60
SLIDER_POINTS = 41  # so that a slider stops at the middle of its range, and at round values
_MS = "Morgan Stanley 2006, exhibit"
_SWAPS = {"par": "par_asw_bp", "mva": "mva_asw_bp", "yield-accrete": "yield_accrete_bp"}
_TERMS_OF_THE_BOND = ("coupon", "years")
Values = dict[str, Floats]


@dataclass(frozen=True)
class Study:
    """`derived` turns the measures into what is drawn, in bp."""

    title: str
    vary: dict[str, str]
    at: dict[str, float] = field(default_factory=dict)
    measures: Sequence[str] = _METHODS
    derived: Callable[[Values], Values] | None = None


STUDIES = {
    "coupon": Study(f"Spread against coupon ({_MS} 12)", {"coupon": "0:12"}, {"years": 30}),
    "accrued": Study(
        f"Spread as a coupon accrues ({_MS} 15)",
        {"days_later": "0:364"},
        {"years": 20, "coupon": 10},
    ),
    "maturity": Study(f"Spread against maturity ({_MS} 16)", {"years": "1:50:50"}, {"coupon": 10}),
    "market-level": Study(
        f"Spread against the market's level ({_MS} 17)", {"market_shift_bp": "-300:300"}
    ),
    "tonge-forward": Study(
        "The error of Tonge's forward rule (Tonge 2001, section 3)",
        {"forward_days": "0:360"},
        {"years": 5, "coupon": 8.5, "yield_pct": 6.5, "repo_rate": 4},
        ("forward_asw_bp", "tonge_forward_bp"),
        lambda v: {**v, "rule_less_exact_bp": v["tonge_forward_bp"] - v["forward_asw_bp"]},
    ),
    "projection-basis": Study(
        "MVA less par × 100/P, once the index has its own curve",
        {"index_basis_bp": "0:60", "clean_price": "60:140"},
        {},
        ("par_asw_bp", "mva_asw_bp", "dirty_price"),
        lambda v: {"residual_bp": v["mva_asw_bp"] - v["par_asw_bp"] * 100 / v["dirty_price"]},
    ),
    "exposure": Study(
        "The swap's value to the buyer over its life (O'Kane 2000, market asset swap)",
        {"days_later": "0:3651:400"},
        {"coupon": 10},
        ("swap_value",),
    ),
}


def explore(
    bonds: Any,
    curve: Any,
    projection: Any,
    ids: Sequence[str],
    study: str | None,
    vary: Mapping[str, str],
    at: Mapping[str, str],
    measures: str | Sequence[str] | None,
    options: Options,
    map_points: int,
) -> Sweep:
    chosen = STUDIES[choose("--study", study, STUDIES)] if study else Study("", {})
    built_in = bonds is None
    axes = _axes(vary or chosen.vary, map_points)
    fixed = _fixed(chosen, at, axes, built_in)
    base, setting, job = base_book(bonds, curve, projection, ids, options)
    if not vary and "days_later" in axes and not built_in:  # a study ends with the bond
        life = base.maturity.days[0] - base.settlement.days[0]
        axes["days_later"] = axes["days_later"][axes["days_later"] < life]
    names = measure_names(measures) or list(chosen.measures)
    grid = grid_of(axes)
    if study == "exposure":
        if names != list(chosen.measures):
            warn("--measures is not used by the exposure study, which draws each swap's value")
        values, other_unit = _exposures(copies(base, grid), grid, fixed, built_in), "per 100"
    else:
        values, other_unit = sweep(copies(base, grid), grid, fixed, names, built_in), "bp"
        if chosen.derived and not measures:
            values = chosen.derived(values)
    labels = {name: f"{name}_result" if name in axes else name for name in values}
    held = _held_in_words(axes, fixed, built_in)
    return Sweep(
        chosen.title or f"Against {' and '.join(axes)}",
        axes,
        {label: values[name] for name, label in labels.items()},
        {
            label: str(MEASURES[name].unit) if name in MEASURES else other_unit
            for name, label in labels.items()
        },
        f"{setting}: {held}" if held else setting,
        replace(job, measures=names) if job else None,
        base.market.item(0).z_compounding == Compounding.CONTINUOUS,
    )


def _axes(vary: Mapping[str, str], map_points: int) -> Values:
    ranges = {input_named(name): text for name, text in vary.items()}
    if not 1 <= len(ranges) <= 2:
        raise InputError(
            f"give --study ({', '.join(STUDIES)}), or --vary INPUT=FROM:TO once or twice; the"
            f" inputs are {', '.join(INPUTS)}"
        )
    points = _LINE_POINTS if len(ranges) == 1 else map_points
    return {name: axis(name, text, points) for name, text in ranges.items()}


def _fixed(study: Study, at: Mapping[str, str], axes: Values, built_in: bool) -> dict[str, float]:
    """The inputs that are held at a value. A user's bond takes only a study's repo rate."""
    found = {name: value for name, value in study.at.items() if built_in or name == "repo_rate"}
    for spelt, text in at.items():
        name = input_named(spelt)
        found[name] = _number(name, text)
    return {name: value for name, value in found.items() if name not in axes}


def _held_in_words(axes: Values, fixed: dict[str, float], built_in: bool) -> str:
    given = {*axes, *fixed}
    implied = {"yield_pct"} if "clean_price" in given else set()
    values = FLAT_INPUTS | fixed if built_in else fixed
    held = [f"{name} {value:g}" for name, value in values.items() if name not in {*axes, *implied}]
    if not built_in and given.isdisjoint(["clean_price", "yield_pct", "market_shift_bp"]):
        held.append("yield held")
    return ", ".join(held)


def _number(name: str, text: str) -> float:
    choose("the input", name, INPUTS)
    try:
        if abs(float(text)) < LARGEST_INPUT:
            return float(text)
    except ValueError:
        pass
    raise InputError(f"--at {name}={quoted(text)} is not a usable number; write it like 4.5")


def _exposures(
    bonds: Book, grid: Mapping[str, Floats], fixed: Mapping[str, float], flat: bool
) -> Values:
    """Each swap is struck at its fair spread on the first day, and marked as time passes.

    Another coupon or maturity makes another bond, with a swap of its own. The other inputs that
    vary move after the swap is struck.
    """
    size = len(bonds)
    terms = {name: values for name, values in grid.items() if name in _TERMS_OF_THE_BOND}
    first_day = {**terms, "days_later": np.zeros(size)}
    struck = sweep(bonds, first_day, fixed, [*_SWAPS.values(), "dirty_price"], flat)
    if flat and not fixed.keys() & {"curve_shift_bp", "market_shift_bp", "index_basis_bp"}:
        rate = float(fixed.get("swap_rate_pct", FLAT_SWAP_RATE))
        bonds = bonds.replace(first_fixing=Numbers(np.full(size, rate)))
    values = {}
    for method, measure in _SWAPS.items():
        trades = bonds.replace(
            trade_method=Coded.constant(method, size),
            trade_date=Dates(bonds.settlement.days),
            trade_spread_bp=Numbers(struck[measure]),
            trade_dirty_price=Numbers(struck["dirty_price"]),
        )
        values[f"{method} swap"] = sweep(trades, grid, fixed, ["swap_value"], flat)["swap_value"]
    return values
