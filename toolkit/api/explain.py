"""The dated cash flows behind a result."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from aswproof.inputs.accounting import description_of_one_bond
from aswproof.inputs.bond_flags import BOND_KEYWORDS, take_bonds
from aswproof.inputs.config import configured
from aswproof.inputs.jobs import Inputs, Job, id_list
from aswproof.inputs.keywords import checks_keywords
from aswproof.inputs.options import OPTION_NAMES, Options
from aswproof.market.errors import choose
from aswproof.market.measures import SPREADS
from aswproof.output import fragments
from aswproof.output.frames import flow_frame
from aswproof.output.results import Result, result_of
from aswproof.output.screen import assumed_html, assumed_text
from aswproof.output.showing import in_notebook
from aswproof.output.writing import as_table

_DECIMALS = {
    **dict.fromkeys(["accrual", "notional", "rate_pct", "amount", "present_value"], 6),
    "discount_factor": 8,
}
_FIRST_LEGS = ("upfront", "price")  # with one of which each bond's lines begin
_BONDS_IN_A_NOTEBOOK = 5


class Explanation:
    """Each bond's flows, whose present values add up to zero at the level of `measure`."""

    def __init__(self, job: Job, measure: str) -> None:
        self.measure = measure
        self._job, self._frame = job, flow_frame(job, measure)

    @property
    def table(self) -> Result:
        """A row for each flow. The last column is the measure's level for that bond."""
        return result_of(self._frame)

    def _pages(self) -> Iterator[tuple[pl.DataFrame, pl.DataFrame, str]]:
        """For each bond: its result, its flows, and their totals in words."""
        bond = self._frame["leg"].is_in(_FIRST_LEGS).cum_sum().alias("bond")
        for lines in self._frame.with_columns(bond).partition_by("bond", include_key=False):
            legs = lines.group_by("leg", maintain_order=True).agg(pl.sum("present_value"))
            totals = ", ".join(f"{leg} {value:z.6f}" for leg, value in legs.rows())
            named = [self.measure] if self._job.is_one_bond else ["id", self.measure]
            yield (
                lines.select(named).head(1),
                lines.drop("id", self.measure),
                f"Present values: {totals}; in all {lines['present_value'].sum():z.6f}",
            )

    def __repr__(self) -> str:
        parts = [
            f"{as_table(result, {self.measure: 6}).decode()}\n"
            f"{as_table(flows, _DECIMALS).decode()}{totals}"
            for result, flows, totals in self._pages()
        ]
        if self._job.is_one_bond:
            parts = [description_of_one_bond(self._job), *parts, assumed_text(self._job)]
        return "\n\n".join(parts)

    def _repr_html_(self) -> str:
        pages = list(self._pages())
        parts = [
            fragments.table(result, {self.measure: 6})
            + fragments.table(flows, _DECIMALS)
            + fragments.paragraph(totals)
            for result, flows, totals in pages[:_BONDS_IN_A_NOTEBOOK]
        ]
        if len(pages) > _BONDS_IN_A_NOTEBOOK:
            rest = len(pages) - _BONDS_IN_A_NOTEBOOK
            parts.append(fragments.paragraph(f"... and {rest:,} more; choose bonds with ids="))
        if self._job.is_one_bond:
            heading = fragments.heading(description_of_one_bond(self._job))
            parts = [heading, *parts, assumed_html(self._job)]
        return in_notebook("".join(parts))


@checks_keywords([*OPTION_NAMES, *BOND_KEYWORDS])
def explain(
    bonds: Any = None,
    curve: Any = None,
    *,
    measure: str | None = None,
    ids: Sequence[str] | str | None = None,
    projection: Any = None,
    **options: Any,
) -> Explanation:
    """List both legs' dated cash flows, whose present values add up to zero at the result.

    `measure` is a spread or `yield_pct`; by default par/par, or with no curve the yield. `ids`
    picks bonds. `bonds`, `curve` and `projection` are as for `price`.
    """
    bonds = take_bonds(bonds, options)
    read, given = configured(options, curve=curve, projection=projection, measure=measure, id=ids)
    found = run(bonds, given["curve"], given["projection"], given["measure"], given["id"], read)
    found._job.warn_of_problems()
    return found


def run(
    bonds: Any, curve: Any, projection: Any, measure: str | None, ids: Any, options: Options
) -> Explanation:
    if measure is not None:
        choose("--measure", measure, [*SPREADS, "yield_pct"])
    inputs = Inputs(bonds, curve, projection, options)
    measure = measure or ("yield_pct" if inputs.lacking("par_asw_bp") else "par_asw_bp")
    job = inputs.job([measure]).only(id_list(ids))
    job.require_rows()
    job.warn_of_rows_left_out()
    return Explanation(job, measure)
