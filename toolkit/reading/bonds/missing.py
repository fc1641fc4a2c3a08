"""The columns that a bonds file must have, and the likeliest way to supply each."""

import re
from collections.abc import Sequence

import polars as pl

from aswproof.market.errors import Problem, quoted
from aswproof.market.words import squash
from aswproof.validation.coverage import mapping_flag

from ..tables import Table
from . import columns

QUOTES_NAMED = 3
_HEADERS_SHOWN = 20
_LONGEST_HEADER = 200
# For each required column: the headers that may stand in for it, and the column that they are.
_STAND_INS = {
    "settlement": [("settl|valuta", "settlement"), ("trade|asof|^dat(e|um)$", "price_date")],
    "maturity": [("matur|redemp|expir|fällig|échéance|scadenza", "maturity")],
    "coupon": [("coupon|cpn|kupon|cedola|rate$", "coupon")],
    "clean_price": [
        ("price|px|kurs|prezzo|prix|mid|close|last", "clean_price"),
        ("^(bid|ask|asked|offer)$", "clean_price"),
    ],
}
_FOR_EVERY_ROW = {
    "settlement": "; or give one for every row, as in --set settlement=2030-06-15",
    "maturity": "; or join it from another file with --terms",
    "coupon": "; or join it from another file with --terms",
}


def missing_columns(table: Table, quotes: Sequence[str]) -> list[Problem]:
    wanted = [["settlement", "price_date"], ["maturity"], ["coupon"], list(quotes)]
    missing = [names for names in wanted if not any(name in table.columns for name in names)]
    if len(missing) > 1 and _runs_across(table):
        message = "has a column for each bond; transpose it, so that each bond is a row"
        return [Problem(message, table.source)]
    problems = []
    for names in missing:
        name = names[0]
        message = f"is missing; add it, or name yours{_mapping(table, name)}"
        message += _FOR_EVERY_ROW.get(name, "")
        if names is missing[-1]:
            headers = list(table.headers.values())
            message += f". The headers are {', '.join(map(quoted, headers[:_HEADERS_SHOWN]))}"
            if len(headers) > _HEADERS_SHOWN:
                message += " and more; aswproof inspect lists them"
        column = name if name == "settlement" else " or ".join(names[:QUOTES_NAMED])
        problems.append(Problem(message, table.source, column=column))
    return problems


def _runs_across(table: Table) -> bool:
    """The names of our columns stand down the first column."""
    first = next(iter(table.columns.values())).head(_HEADERS_SHOWN).cast(pl.String).drop_nulls()
    return len({columns.BONDS.name_of(text) for text in first} - {None}) >= 2


def _mapping(table: Table, name: str) -> str:
    for pattern, ours in _STAND_INS.get(name, []):
        for unread in [*table.unread, *table.headers.keys() & {"trade_date"}]:
            if re.search(pattern, squash(table.headers[unread])):
                return f", as in {mapping_flag(table.headers[unread][:_LONGEST_HEADER], ours)}"
    return f" with --column THEIRS={name}"
