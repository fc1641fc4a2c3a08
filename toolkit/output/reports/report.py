"""The report that users hold: an outcome that can also be shown and filed."""

from functools import cached_property
from typing import Any

import polars as pl

from aswproof.commands.destinations import warn_of_ending
from aswproof.inputs.own_columns import OwnColumns
from aswproof.market.book import Ints
from aswproof.validation.evidence import Evidence
from aswproof.validation.report import Outcome
from aswproof.validation.results import results, set_aside
from aswproof.validation.stakes import Stakes

from ..results import result_of
from ..writing import write
from .origin import Origin


class Report(Outcome):
    """True when it is a pass, so `assert report, report` makes a test. Its text is a summary."""

    def __init__(self, evidence: Evidence, origin: Origin, own: OwnColumns | None = None) -> None:
        super().__init__(evidence)
        self._origin, self._own = origin, own or OwnColumns()

    def to_frame(self) -> pl.DataFrame:
        """A polars frame with a line for each row and measure, passing ones too.

        Its columns are `id`, `measure`, `theirs`, `reference`, `difference`, `cause`, `status`,
        `tolerance` and `unit`. A file with notionals adds `notional` and `money_at_stake`.
        """
        return self._every_line()

    def to_pandas(self) -> Any:
        """The lines of `to_frame` as a pandas frame."""
        return result_of(self.to_frame()).to_pandas()

    def to_html(self, path: Any) -> None:
        """Write the report as one page that works offline."""
        from .files import guard_written
        from .page import report_page

        guard_written({"path": path}, [file.path for file in self._origin.files])
        warn_of_ending(path, "html")
        write(report_page(self), path)

    def _repr_html_(self) -> str:
        from .page import report_fragment

        return report_fragment(self)

    @cached_property
    def _stakes(self) -> Stakes | None:
        positions = self._own.positions()
        return Stakes(self._evidence, positions) if positions else None

    def _lines(self, rows: Ints | None = None) -> pl.DataFrame:
        """Of some of the rows that were priced, or of all of them."""
        lines = results(self._evidence, rows)
        return self._stakes.beside(lines) if self._stakes else lines

    def _every_line(self, with_labels: bool = False) -> pl.DataFrame:
        lines = self._lines()
        labels = self._own.labels() if with_labels else {}
        for header, column in labels.items():
            name = f"their {header}" if header in lines.columns else header
            lines = lines.with_columns(column.gather(lines["row"]).alias(name))
        return pl.concat([lines, set_aside(self._evidence)], how="diagonal").drop("row")
