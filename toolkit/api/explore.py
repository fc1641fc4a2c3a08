"""Measures over a range of one or two inputs."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from aswproof.exploring import studies
from aswproof.exploring.sweeps import Sweep
from aswproof.inputs.bond_flags import BOND_KEYWORDS, take_bonds
from aswproof.inputs.config import configured
from aswproof.inputs.jobs import id_list
from aswproof.inputs.keywords import checks_keywords
from aswproof.inputs.options import FILE_OPTIONS, OPTION_NAMES, Options
from aswproof.market.errors import InputError, Problem, plain, quoted
from aswproof.output import fragments, writing
from aswproof.output.results import Result, result_of
from aswproof.reading.sources import is_path

_TABLES, _DRAWINGS = ("csv", "json", "xlsx"), ("png", "svg", "html")
_DECIMALS = 4
_ROWS_PRINTED = 11


class Exploration:
    """A sweep. It prints as a short table, and a notebook shows it as a picture."""

    def __init__(self, sweep: Sweep, inputs: Sequence[Any] = ()) -> None:
        self._sweep, self._inputs = sweep, [os.fspath(path) for path in inputs if is_path(path)]

    @property
    def table(self) -> Result:
        """A row for each point: the inputs that vary, and then the measures."""
        return result_of(self._sweep.frame())

    def write(self, path: str | os.PathLike[str]) -> None:
        """The name's ending chooses the format: .png, .svg, .html, .csv, .json or .xlsx."""
        from aswproof.commands.destinations import guard_outputs

        form = Path(path).suffix.lower().lstrip(".")
        if form not in (*_DRAWINGS, *_TABLES):
            message = (
                "names no format of a sweep; end it in .png, .svg, .html, .csv, .json or .xlsx"
            )
            raise InputError(Problem(message, os.fspath(path)))
        guard_outputs([os.fspath(path)], self._inputs)
        writing.write(self._rendered(form), path)

    def _rendered(self, form: str, beside: Mapping[str, Any] | None = None) -> bytes:
        if form not in _DRAWINGS:
            return writing.render(self._sweep.frame(), form, self._decimals, beside)
        from aswproof.output.pages.sweep import sweep_page
        from aswproof.output.pages.sweep_figures import picture

        return sweep_page(self._sweep) if form == "html" else picture(self._sweep, form)

    @property
    def _decimals(self) -> dict[str, int]:
        return dict.fromkeys(self._sweep.values, _DECIMALS)

    def __repr__(self) -> str:
        frame = self._sweep.frame().fill_nan(None)
        count = min(len(frame), _ROWS_PRINTED)
        last, steps = len(frame) - 1, max(count - 1, 1)
        spread_evenly = [step * last // steps for step in range(count)]
        rows = writing.as_table(frame[spread_evenly], self._decimals).decode()
        return (
            f"{self._sweep.title}\n{plain(self._sweep.setting)}\n\n{rows}\n"
            f"{count} of {len(frame):,} points; .table has them all, and .write(path) draws them"
        )

    def _repr_html_(self) -> str:
        return fragments.picture(self._rendered("png"), self._sweep.title)


@checks_keywords(
    [*OPTION_NAMES, *BOND_KEYWORDS],
    dict.fromkeys(("output", "format", "html"), "call write(path) on the result"),
)
def explore(
    bonds: Any = None,
    curve: Any = None,
    *,
    vary: Mapping[str, Any] | None = None,
    at: Mapping[str, Any] | None = None,
    study: str | None = None,
    measures: str | Sequence[str] | None = None,
    ids: Sequence[str] | str | None = None,
    projection: Any = None,
    **options: Any,
) -> Exploration:
    """Sweep one or two inputs of one bond. The result has `table` and `write(path)`.

    `vary` maps an input to `(start, stop)` or `(start, stop, points)`, as in `{"coupon": (0, 12)}`,
    and `at` holds other inputs at a value. Or name a `study`. The inputs are coupon, clean_price,
    yield_pct, years, days_later, repo_rate, forward_days, curve_shift_bp, market_shift_bp,
    index_basis_bp and swap_rate_pct.

    With no bond, a 5% ten-year annual bond yields 5% against swaps flat at 5.5%. `ids` picks the
    bond from a table of several. `measures` are by default the par/par, MVA, yield-accrete and
    Z-spreads. `bonds`, `curve` and `projection` are as for `price`.
    """
    own = {"vary": vary, "at": at, "study": study, "measures": measures, "id": ids}
    bonds = take_bonds(bonds, options, required=False)
    read, given = configured(options, curve=curve, projection=projection, **own)
    files = [options.get("config"), *(getattr(read, name) for name in FILE_OPTIONS)]
    sweep = run(bonds, ids=given.pop("id"), options=read, **given)
    return Exploration(sweep, [bonds, given["curve"], given["projection"], *files])


def run(
    bonds: Any,
    curve: Any,
    projection: Any,
    ids: Any,
    study: str | None,
    vary: Any,
    at: Any,
    measures: Any,
    options: Options,
    for_page: bool = False,
) -> Sweep:
    ranges = {name: _range_text(span) for name, span in _by_input("vary", vary, "(0, 12)").items()}
    held = {name: str(value) for name, value in _by_input("at", at, "5").items()}
    points = studies.SLIDER_POINTS if for_page else studies.MAP_POINTS
    return studies.explore(
        bonds, curve, projection, id_list(ids), study, ranges, held, measures, options, points
    )


def _by_input(keyword: str, given: Any, example: str) -> Mapping[str, Any]:
    if given is None or isinstance(given, Mapping):
        return given or {}
    raise InputError(f"{keyword} is {quoted(given)}; give a mapping, as in {{'coupon': {example}}}")


def _range_text(span: Any) -> str:
    """As the flag spells it."""
    return ":".join(map(str, span)) if isinstance(span, list | tuple) else str(span)
