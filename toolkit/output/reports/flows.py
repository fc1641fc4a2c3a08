"""Cash flows in a report: a probed pricer's beside ours, and ours for the worst rows."""

from datetime import date
from typing import Any

from aswproof.market.measures import SPREADS
from aswproof.numeric.reference.intervals import Imprecise, Undefined
from aswproof.numeric.reference.statement import statement
from aswproof.validation.evidence import Evidence
from aswproof.validation.failures import worst_failures
from aswproof.validation.probing import outcome

from .blocks import Amount, Block, Cell, Heading, Points, Section, Table, amount_of

_ROWS_LAID_OUT, _FAILURES_LOOKED_AT, _DIFFERENCES_LISTED = 3, 25, 40
_DECIMALS, _FACTOR_DECIMALS = 6, 8


def flows(evidence: Evidence, result: dict[str, Any]) -> Section | None:
    probed = result["probe"]["bonds"] if result.get("probe") else []
    blocks = [block for bond in probed for block in _side_by_side(bond)]
    worst: dict[int, dict[str, Any]] = {}
    for failure in worst_failures(evidence, _FAILURES_LOOKED_AT):
        worst.setdefault(failure["row"], failure)
    tables = []
    for place, failure in enumerate(list(worst.values())[:_ROWS_LAID_OUT]):
        if table := _ours(evidence, failure, folded=place > 0):
            tables.append(table)
    if tables:
        opening = "These are the buyer's flows per 100. At our result they add up to zero."
        blocks += [Heading("Our flows for the worst rows"), opening, *tables]
    return Section("Cash flows", blocks) if blocks else None


def _side_by_side(bond: dict[str, Any]) -> list[Block]:
    blocks: list[Block] = [Heading("Their flows beside ours"), outcome.heading(bond)]
    if not bond["linear"]:
        return blocks
    headers, lines = outcome.side_by_side(bond)
    differing = {each["date"] for each in bond["differences"]}
    rows: list[list[Cell]] = [
        [
            day if day == outcome.PRICE else date.fromisoformat(day),
            *(amount_of(amount, _DECIMALS) for amount in amounts),
            "differs" if day in differing else None,
        ]
        for day, amounts in lines
    ]
    caption = "Cash is per 100. An accrual is the part of a year on which the spread is paid"
    marked = {place for place, (day, _) in enumerate(lines) if day in differing}
    table = Table([*map(str.capitalize, headers), ""], rows, caption, marked)
    points = [("", text) for text in outcome.sentences(bond, _DIFFERENCES_LISTED)]
    return [*blocks, Points(points), table]


def _ours(evidence: Evidence, failure: dict[str, Any], folded: bool) -> Table | None:
    bond = evidence.book.bond(failure["row"])
    on_curve = failure["measure"] in SPREADS and bond.market.curve
    measure = failure["measure"] if on_curve else "yield_pct"
    try:
        level, lines = statement(bond, measure)
    except (Undefined, Imprecise):
        return None
    rows: list[list[Cell]] = [
        [
            line.leg,
            line.start,
            line.end,
            line.payment,
            *(amount_of(x, _DECIMALS) for x in (line.accrual, line.rate_pct, line.amount)),
            Amount(line.discount_factor, _FACTOR_DECIMALS),
            Amount(line.present_value, _DECIMALS),
        ]
        for line in lines
    ]
    headers = ["Leg", "Start", "End", "Payment", "Accrual", "Rate (%)", "Amount"]
    headers += ["Discount factor", "Present value"]
    total = Amount(sum(line.present_value for line in lines), _DECIMALS)
    rows.append(["In all", *[None] * (len(headers) - 2), total])
    return Table(headers, rows, f"{failure['id']}, at our {measure} of {level:z.6f}", (), folded)
