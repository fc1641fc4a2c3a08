"""A curve with options of its own, which can be looked at before it is used."""

import os
import warnings
from collections.abc import Iterator
from html import escape
from typing import Any

from aswproof.inputs.argument_types import TYPE_FAULTS, blame_wrong_types
from aswproof.inputs.options import Options
from aswproof.market.errors import InputError, InputWarning, plain
from aswproof.output.results import Result
from aswproof.output.showing import as_html, in_notebook
from aswproof.reading.curves.reader import CurveInput
from aswproof.reading.market.markets import lone_curve
from aswproof.reading.sources import is_path
from aswproof.validation.terminal import shortened

from .curve import curve


class Curve(CurveInput):
    """A path, rows or a frame, with curve options that hold for this curve alone.

    Give it wherever a curve is wanted: `Curve("sofr.csv", curve_date="2026-12-21", index="sofr")`.
    It is read each time that it is used, and the call supplies any option that it lacks. At a
    prompt or in a notebook it shows how it is read with no such help, and its pillars.

    Give `holidays` and `config` to the call, because a curve does not read its own.
    """

    def table(self, dates: Any = None, **options: Any) -> Result:
        """Discount factors, zero and forward rates at the pillars, or at these dates or tenors.

        This is `aswproof.curve` of the curve, and takes the same options, such as `compounding`.
        """
        return curve(self, dates=dates, **options)

    def describe(self, **options: Any) -> str:
        """Sentences that say which columns are read, as what, and what is assumed."""
        try:
            _, file = lone_curve(self, None, Options.of(options))
        except TYPE_FAULTS as error:
            blame_wrong_types(error, {"curve": self, **options})
            raise
        return "\n".join(map(plain, file.account().sentences()))

    def __repr__(self) -> str:
        lines, pillars = self._summary()
        return "\n".join([*lines, repr(pillars)] if pillars else lines)

    def _repr_html_(self) -> str:
        (heading, *lines), pillars = self._summary()
        words = f"<p><b>{escape(heading)}</b><br>{'<br>'.join(map(escape, lines))}</p>"
        return in_notebook(words) + (as_html(pillars) if pillars else "")

    def _summary(self) -> tuple[list[str], Result | None]:
        """Showing a curve neither raises, nor warns, nor uses up its source."""
        source = self._source
        name = repr(os.fspath(source)) if is_path(source) else f"<{type(source).__name__}>"
        options = [f"{option}={value!r}" for option, value in self._options.items()]
        heading = f"Curve({', '.join(map(shortened, [name, *options]))})"
        if _is_used_up_by_reading(source):
            return [heading, "Its source can be read only once, so it is not shown."], None
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", InputWarning)
                return [heading, *self.describe().splitlines()], self.table()
        except InputError as error:
            reasons = map(plain, str(error).splitlines())
            return [heading, "It cannot be read on its own:", *reasons], None


def _is_used_up_by_reading(source: Any) -> bool:
    if not is_path(source):
        return isinstance(source, Iterator)
    is_pipe = os.path.exists(source) and not (os.path.isfile(source) or os.path.isdir(source))
    return is_pipe or str(source) == "-"
