"""A sweep as a page that can be pointed at, with its formulas.

Matplotlib draws the axes, and says where it put them. `sweep.js` lays the cursor over them, and
the lines that follow the slider.
"""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from aswproof.derivations.catalogue import BY_MEASURE, EVERYTHING
from aswproof.derivations.display import latex, notation
from aswproof.exploring.sweeps import INPUTS, Sweep
from aswproof.output.showing import DECIMALS
from aswproof.output.writing import cell_text

from . import sweep_figures as figures
from .drawing import data_url, image, page, script, styled, typeset

_DERIVED_BY = {measure: entry.name for measure, entry in BY_MEASURE.items()}
_DERIVED_BY |= {"par swap": "seasoned", "residual_bp": "mva"}
_POINTS_PER_INCH = 72
_MOST_STEPS = 201  # of each of two inputs, which keeps four measures within 3 MB
_TABLE_ROWS = 25
_USUAL_DECIMALS = 4


def sweep_page(sweep: Sweep) -> bytes:
    shown = _thinned(sweep)
    drawings: dict[str, figures.Drawing] = (
        {"lines": figures.lines}
        if len(shown.axes) == 1
        else {"slice": figures.frame_for_lines, "maps": figures.maps}
    )
    frame = shown.frame().fill_nan(None)
    places = [_decimals(name) for name in frame.columns]
    return page(
        "sweep.html",
        sweep=sweep,
        thinned_to=_MOST_STEPS if shown is not sweep else None,
        charts=[_chart(kind, drawing, shown) for kind, drawing in drawings.items()],
        inputs=[{"label": INPUTS[name], "values": xs.tolist()} for name, xs in shown.axes.items()],
        series={name: _series(shown, name) for name in shown.values},
        line_width=figures.LINE_WIDTH,
        **script("sweep.js"),
        headers=frame.columns,
        rows=[
            list(map(cell_text, row, places))
            for row in frame[_spread_evenly(len(frame), _TABLE_ROWS)].rows()
        ],
        **_formulas(sweep),
    )


def _spread_evenly(size: int, most: int) -> list[int]:
    """Positions in a list, with both its ends."""
    return [round(position) for position in np.linspace(0, size - 1, min(size, most)).tolist()]


def _thinned(sweep: Sweep) -> Sweep:
    sizes = [len(xs) for xs in sweep.axes.values()]
    if len(sizes) == 1 or max(sizes) <= _MOST_STEPS:
        return sweep
    kept = [_spread_evenly(size, _MOST_STEPS) for size in sizes]
    return replace(
        sweep,
        axes={name: xs[some] for (name, xs), some in zip(sweep.axes.items(), kept, strict=True)},
        values={
            name: values.reshape(sizes)[np.ix_(*kept)].ravel()
            for name, values in sweep.values.items()
        },
    )


def _decimals(name: str) -> int:
    return DECIMALS.get(name.removesuffix("_result"), _USUAL_DECIMALS)


def _series(sweep: Sweep, name: str) -> dict[str, Any]:
    colour, dashes = figures.line_style(sweep, name)
    values = figures.denoised(sweep, name)
    return {
        "label": figures.label(name),
        "unit": sweep.units[name],
        "decimals": _decimals(name),
        "colour": colour,
        "dashes": [length * figures.LINE_WIDTH for length in dashes],
        "values": np.where(np.isfinite(values), values.astype(object), np.array(None)).tolist(),
    }


def _chart(kind: str, drawing: figures.Drawing, sweep: Sweep) -> dict[str, Any]:
    """A picture, and each panel's place in it, in points from the top left."""
    with styled():
        figure = Figure(layout="constrained")
        panels = drawing(figure, sweep)
        url = data_url(image(figure, "svg"))  # which settles the layout
    width, height = (figure.get_size_inches() * _POINTS_PER_INCH).tolist()

    def placed(panel: figures.Panel) -> dict[str, Any]:
        box = panel.axes.get_position()
        return {
            "names": panel.names,
            "x": {"limits": panel.axes.get_xlim(), "ends": [box.x0 * width, box.x1 * width]},
            "y": {
                "limits": panel.axes.get_ylim(),
                "ends": [(1 - box.y0) * height, (1 - box.y1) * height],
            },
        }

    return {"kind": kind, "url": url, "size": (width, height), "panels": list(map(placed, panels))}


def _formulas(sweep: Sweep) -> dict[str, Any]:
    z_spread = "z-spread" if sweep.z_is_continuous else "z-spread-compounded"
    derived_by = _DERIVED_BY | {"z_spread_bp": z_spread}
    names = dict.fromkeys(derived_by[key] for key in sweep.values if key in derived_by)
    results = {EVERYTHING[name].title: EVERYTHING[name].steps[-1] for name in names}
    sources = {title: latex(step.expression) for title, step in results.items()}
    return {
        "formulas": [(title, source, typeset(source)) for title, source in sources.items()],
        "notation": [
            (typeset(latex(symbol)), str(symbol), text)
            for symbol, text in notation(list(results.values()))
        ],
    }
