"""The money at stake, added up and put into words."""

import polars as pl

from aswproof.market.errors import quoted
from aswproof.market.phrases import counted, listed
from aswproof.validation.results import Status
from aswproof.validation.stakes import VALUED, Positions, Stakes

from .blocks import Block, Cell, Heading, Section, Table, significant
from .report import Report

_LINES_IN_SUMMARY, _MOST_LINES, _LARGEST_ROWS = 4, 100, 10
_TRACE = 1e-7
_ROWS_THAT = {Status.FAIL.text: "disagree", Status.ACCEPTED.text: "are accepted"}
_METHOD = (
    "Each difference is turned into a price: the dirty price at which our calculation gives their"
    " result, less the bond's own dirty price. That is per 100 of face, and is multiplied by the"
    " row's notional over 100. For a par/par spread its size is the present value of the difference"
    " over the life of the swap. A difference in a price or in accrued interest is taken as it"
    " stands. The notional is read as the face outstanding, before any indexation.",
    "A row counts once, with the largest amount among its failing cells, and likewise among its"
    " accepted ones. Gross adds up the sizes of those amounts. Net keeps their signs, and is"
    " positive where the pricer's results imply that the holding is worth more. A row's amount is"
    " shared among its causes as its gap is, so a cause that narrows gaps has a negative gross.",
    "Differences within the tolerance count as nothing, and so do rows that were not checked."
    " These are differences in valuation, and not losses.",
)


def why_none(report: Report) -> str | None:
    """If there is nothing to add up."""
    if not report._evidence.own_curves:
        return "Not stated, as the cases have no notionals."
    if report._stakes is None:
        return "Not stated, as no column of notionals was found. --notional HEADER names one."
    if report._stakes.by_row.is_empty():
        return "None in the results that agree." if report.passed else "None has been found."
    return None


def in_brief(report: Report) -> list[Block]:
    if report._stakes is None or why_none(report):
        return []
    return [Heading("Money at stake"), *_totals(report._stakes, _LINES_IN_SUMMARY)]


def money(report: Report) -> Section | None:
    stakes = report._stakes
    if stakes is None or why_none(report):
        return None
    blocks: list[Block] = [*_totals(stakes, _MOST_LINES), _currencies(stakes.positions)]
    if len(stakes.by_cause):
        blocks.append(_by_cause(stakes))
    if len(stakes.by_row.drop_nulls("money_at_stake")):
        blocks.append(_largest(stakes))
    return Section("Money at stake", [*blocks, Heading("Method"), *_METHOD, *_left_out(stakes)])


def _totals(stakes: Stakes, most: int) -> list[Block]:
    rows, amounts = stakes.by_row, pl.col("money_at_stake")
    valued = rows.drop_nulls("money_at_stake")
    totals = valued.group_by("group", "status").agg(
        rows=pl.len(),
        notional=pl.col("notional").abs().sum(),
        gross=amounts.abs().sum(),
        net=amounts.sum(),
    )
    is_failing = pl.col("status") == Status.FAIL.text
    totals = totals.sort(is_failing, "rows", "group", descending=[True, True, False])
    lines: list[list[Cell]] = [
        [
            total["group"],
            total["status"],
            total["rows"],
            *(significant(total[key]) for key in ("notional", "gross", "net")),
        ]
        for total in totals.head(most).to_dicts()
    ]
    sentences = []
    if lines:
        sentences.append(
            "Each gap is valued as the change in price that would explain it, in the units of the"
            f" column {quoted(stakes.positions.header)}. Gross ignores signs. A negative net"
            " amount means that their results imply lower prices than the file's."
        )
    if more := len(totals) - len(lines):
        sentences.append(f"This table leaves out {counted(more, 'further line')}.")
    for status, verb in _ROWS_THAT.items():
        own = rows.filter(status=status)
        if left := own["money_at_stake"].null_count():
            sentences.append(f"Of the rows that {verb}, {left:,} of {len(own):,} cannot be valued.")
    table = _grouped(["Status", "Rows", "Notional", "Gross", "Net"], lines, "", stakes.positions)
    return [table, " ".join(sentences)] if lines else [" ".join(sentences)]


def _currencies(positions: Positions) -> str:
    if positions.grouped_by:
        return f"Rows that differ in {quoted(positions.grouped_by)} are never added together."
    return "The file names no currencies, so all rows are taken to share one."


def _by_cause(stakes: Stakes) -> Table:
    # Where causes explain everything, rounding leaves a trace that is not worth a line.
    size = pl.max_horizontal(pl.col("gross").abs(), pl.col("net").abs())
    totals = stakes.by_cause.filter(size > _TRACE * size.max().over("group"))
    totals = totals.sort("group", "gross", descending=[False, True])
    lines: list[list[Cell]] = [
        [total["group"], total["cause"], significant(total["gross"]), significant(total["net"])]
        for total in totals.head(_MOST_LINES).to_dicts()
    ]
    caption = "The rows that disagree, by cause"
    if len(totals) > len(lines):
        caption += f": the first {len(lines)} lines"
    return _grouped(["Cause", "Gross", "Net"], lines, caption, stakes.positions)


def _largest(stakes: Stakes) -> Table:
    lines: list[list[Cell]] = [
        [
            *(row[key] for key in ("group", "id", "status", "measure", "difference", "unit")),
            *(significant(row[key]) for key in ("notional", "money_at_stake")),
        ]
        for row in stakes.by_row.drop_nulls("money_at_stake").head(_LARGEST_ROWS).to_dicts()
    ]
    headers = ["Id", "Status", "Measure", "Difference", "Unit", "Notional", "At stake"]
    return _grouped(headers, lines, "The largest amounts", stakes.positions)


def _grouped(
    headers: list[str], lines: list[list[Cell]], caption: str, positions: Positions
) -> Table:
    """Each line starts with its group, which is left out if there are no groups."""
    if positions.grouped_by:
        named = [[group or "(empty)", *cells] for group, *cells in lines]
        return Table([positions.grouped_by, *headers], named, caption)
    return Table(headers, [cells for _, *cells in lines], caption)


def _left_out(stakes: Stakes) -> list[Block]:
    sentences, rows = [], stakes.by_row
    differing = [c for _, c in stakes.evidence.judged if (c.failing | c.accepted).any()]
    if names := [c.measure for c in differing if c.measure not in VALUED]:
        sentences.append(f"Differences in {listed(names)} are not turned into money.")
    if empty := rows["notional"].null_count():
        sentences.append(
            f"The notional is empty or cannot be read in {counted(empty, 'row')}. Write it as a"
            " plain number, or give --decimal if its separators could be read either way."
        )
    if rows.drop_nulls("notional")["money_at_stake"].null_count():
        sentences.append(
            "A cell has no amount if the result is not a number, if no positive price gives it, or"
            " if the curve or the price index that it needs is missing."
        )
    return [" ".join(sentences)] if sentences else []
