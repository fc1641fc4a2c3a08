"""A sweep drawn as lines or as heat maps."""

from collections.abc import Callable
from dataclasses import dataclass
from math import ceil
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from aswproof.exploring.sweeps import INPUTS, Sweep
from aswproof.market.book import Floats
from aswproof.market.errors import plain
from aswproof.market.measures import MEASURES

from .drawing import COLOURS, image, styled

LINE_WIDTH = 2
_DASHES = ((), (4, 1.5), (6, 1.5, 1, 1.5), (1, 1.5))  # on and off, in line widths
_SIGNAL_DECIMALS = 9  # beyond these lies rounding noise, which would fill a flat line's axes
_LONGEST_CAPTION = 140


@dataclass(frozen=True)
class Panel:
    """Axes, and the names of the values that they show."""

    axes: Axes
    names: list[str]


Drawing = Callable[[Figure, Sweep], list[Panel]]


def label(name: str) -> str:
    name = name.removesuffix("_result")
    return MEASURES[name].text if name in MEASURES else name.removesuffix("_bp").replace("_", " ")


def line_style(sweep: Sweep, name: str) -> tuple[str, tuple[float, ...]]:
    """Its colour and its dashes."""
    number = list(sweep.values).index(name)
    return COLOURS[number % len(COLOURS)], _DASHES[number % len(_DASHES)]


def denoised(sweep: Sweep, name: str) -> Floats:
    return sweep.values[name].round(_SIGNAL_DECIMALS)


def _line_panels(figure: Figure, sweep: Sweep) -> list[Panel]:
    """One for each unit, against the first input."""
    units = list(dict.fromkeys(sweep.units.values()))
    figure.set_size_inches(9, 1.6 + 3 * len(units))
    stacked = figure.subplots(len(units), sharex=True, squeeze=False)[:, 0]
    panels = []
    for axes, unit in zip(stacked, units, strict=True):
        names = [name for name in sweep.values if sweep.units[name] == unit]
        several = "spread" if unit == "bp" else "value"
        axes.set_ylabel(f"{label(names[0]) if len(names) == 1 else several} ({unit})")
        panels.append(Panel(axes, names))
    stacked[-1].set_xlabel(INPUTS[next(iter(sweep.axes))])
    return panels


def _plot(axes: Axes, sweep: Sweep, name: str, xs: Any, ys: Any) -> None:
    colour, dashes = line_style(sweep, name)
    axes.plot(xs, ys, color=colour, dashes=dashes, label=label(name), lw=LINE_WIDTH, gid=name)


def lines(figure: Figure, sweep: Sweep) -> list[Panel]:
    (xs,) = sweep.axes.values()
    panels = _line_panels(figure, sweep)
    for panel in panels:
        for name in panel.names:
            _plot(panel.axes, sweep, name, xs, denoised(sweep, name))
        panel.axes.legend()
    return panels


def frame_for_lines(figure: Figure, sweep: Sweep) -> list[Panel]:
    """Empty axes that hold the lines at every value of the second input. A page draws those."""
    xs, _ = sweep.axes.values()
    panels = _line_panels(figure, sweep)
    for panel in panels:
        for name in panel.names:
            _plot(panel.axes, sweep, name, [], [])
        values = np.concatenate([denoised(sweep, name) for name in panel.names])
        known = values[np.isfinite(values)]
        low, high = (known.min(), known.max()) if len(known) else (0, 0)
        panel.axes.update_datalim([(xs[0], low), (xs[-1], high)])
        panel.axes.autoscale_view()
        panel.axes.legend(loc="lower left", bbox_to_anchor=(0, 1), ncols=4)
    return panels


def maps(figure: Figure, sweep: Sweep) -> list[Panel]:
    (across, xs), (up, ys) = sweep.axes.items()
    columns = min(len(sweep.values), 2)
    rows = ceil(len(sweep.values) / columns)
    figure.set_size_inches(3.5 + 4 * columns, 1.2 + 3.8 * rows)
    panels = []
    for number, name in enumerate(sweep.values, 1):
        axes = figure.add_subplot(rows, columns, number)
        grid = denoised(sweep, name).reshape(len(xs), len(ys)).T
        mesh = axes.pcolormesh(xs, ys, grid, rasterized=True, **_colour_scale(grid))
        figure.colorbar(mesh, label=f"{label(name)} ({sweep.units[name]})")
        axes.set(xlabel=INPUTS[across], ylabel=INPUTS[up])
        axes.grid(False)
        panels.append(Panel(axes, [name]))
    return panels


def _colour_scale(grid: Floats) -> dict[str, Any]:
    """Values of both signs are white at zero."""
    known = grid[np.isfinite(grid)]
    if not (len(known) and known.min() < 0 < known.max()):
        return {}
    largest = np.abs(known).max()
    return {"cmap": "RdBu_r", "vmin": -largest, "vmax": largest}


def picture(sweep: Sweep, form: str) -> bytes:
    with styled():
        figure = Figure(layout="constrained")
        draw = lines if len(sweep.axes) == 1 else maps
        draw(figure, sweep)
        figure.suptitle(sweep.title, fontweight="bold")
        caption = plain(sweep.setting)[:_LONGEST_CAPTION]
        figure.supxlabel(caption, fontsize="small", color="#555555")
        return image(figure, form)
