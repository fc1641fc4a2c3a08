"""What each row is, as its type columns say, and which rows we cannot price for that reason."""

import re
from collections.abc import Callable
from datetime import MAXYEAR
from functools import partial

import numpy as np
import polars as pl

from aswproof.market import instrument_types as types
from aswproof.market import words
from aswproof.market.book import Coded, Dates, Mask
from aswproof.market.errors import plain, warn
from aswproof.market.instrument_types import InstrumentType
from aswproof.validation.coverage import NOT_A_BULLET

from ..cells.blanks import blanks
from ..cells.columns import coded
from ..cells.short import may_hold
from ..tables import Table

Kinds = Coded[InstrumentType | None]
# An option does not change a bond's flows to maturity, so these are priced as bullets.
WITH_AN_OPTION = (InstrumentType.CALLABLE, InstrumentType.PUTABLE)
_BULLETS = (None, InstrumentType.FIXED, InstrumentType.ZERO, *WITH_AN_OPTION)
# These are priced in the rows that fill one of some further columns.
_PRICED_WITH = {
    InstrumentType.STEP: ("coupon_schedule",),
    InstrumentType.SINKING: ("redemption_schedule",),
    InstrumentType.FIX_TO_FLOAT: ("call_date", "call_schedule"),
    InstrumentType.INDEX_LINKED: ("base_index",),
    InstrumentType.CONVERTIBLE: ("credit_spread_bp", "recall_spread_bp"),
}
_WHY_NOT = {
    InstrumentType.STEP: "its steps are needed; give it a coupon_schedule",
    InstrumentType.SINKING: "its repayments are needed; give it a redemption_schedule",
    InstrumentType.FIX_TO_FLOAT: "it is priced to its first call; give it a call_date",
    InstrumentType.INDEX_LINKED: "its index is needed; give it a base_index, and give --fixings",
    InstrumentType.CONVERTIBLE: "only its credit leg is priced, from a credit_spread_bp",
    InstrumentType.NOT_A_BOND: "only bonds are priced",
}
_RANKED = (None, *InstrumentType)
_FIGURE = re.compile(r"[^#]*[1-9]")
_COUNT = re.compile(r"\s*([1-9][0-9]{0,17})(\.0*)?\s*")
_FEWEST_MODEL_STEPS = 50  # a smaller count could be of a coupon's steps
# What vendors put in place of a perpetual's maturity: a word, or a date in the year 9999.
_NO_MATURITY = r"(?i)^\s*(perp\.?|perpetual|undated|9999(\D.+|\d{4})|\w+\W\w+\W+9999)\s*$"
_SIGNS_OF_NONE = ("9999", "e", "E")  # each of those holds one


def kinds_of(table: Table) -> Kinds:
    """Of all that a row's columns call it, the type least like a bullet. None: nothing is said."""
    found = []
    for name in table.columns:
        header = table.headers.get(name, name)
        reader = None if name in table.ignored else _reader(table, name, header)
        if reader is None:
            continue
        said = coded(table.columns[name]).recode(reader)
        if said.filled.any():
            found.append(said.map(_RANKED.index))
            table.read_as.setdefault(header, "instrument_type")
    if not table.typed("maturity", Dates):
        undated = _never_maturing(table)
        if undated.any():
            found.append(np.where(undated, _RANKED.index(InstrumentType.PERPETUAL), 0))
    if not found:
        return Coded.constant(None, table.size)
    return Coded(np.max(found, axis=0).astype(np.int8), _RANKED)


def shared_by_id(kinds: Kinds, ids: pl.Series) -> Kinds:
    """For a bond that is listed more than once, the least plain type of all its rows."""
    frame = pl.DataFrame({"id": ids, "rank": kinds.map(_RANKED.index)})
    return Coded(frame.select(pl.col("rank").max().over("id")).to_series().to_numpy(), _RANKED)


def _never_maturing(table: Table) -> Mask:
    maturities = table.columns.get("maturity")
    if maturities is None:
        return np.zeros(table.size, bool)
    if maturities.dtype == pl.Date:
        return (maturities.dt.year() == MAXYEAR).fill_null(False).to_numpy()
    if maturities.dtype.is_integer():  # such as 20300615
        maturities = maturities.cast(pl.String)
    if not any(may_hold(maturities, sign) for sign in _SIGNS_OF_NONE):
        return np.zeros(table.size, bool)
    return maturities.str.contains(_NO_MATURITY).fill_null(False).to_numpy()


def _reader(table: Table, name: str, header: str) -> Callable[[str], InstrumentType | None] | None:
    if name == "instrument_type":
        return types.type_named
    if table.read_as.get(header, "id") != "id":
        return None
    if types.is_type_header(header):
        return types.type_named
    if _counts_a_models_steps(table, name, header):
        message = (
            f"has a whole number in every row, and none is under {_FEWEST_MODEL_STEPS}, so it is"
            " not taken for steps of the coupon; if the coupons do step, give a coupon_schedule"
        )
        warn(table.remark(plain(header), message))
        return None
    if owner := types.type_with_term(header):
        return partial(_if_figure, owner)
    if flagged := types.type_flagged(header):
        return partial(_if_yes, flagged)
    return types.type_in_name if types.is_name_header(header) else None


def _counts_a_models_steps(table: Table, name: str, header: str) -> bool:
    """A lattice and a solver have steps too, and unlike a coupon's they are many in every row."""
    if words.squash(header) != "steps":
        return False
    counts = map(_COUNT.fullmatch, coded(table.columns[name]).levels)
    return all(count and int(count[1]) >= _FEWEST_MODEL_STEPS for count in counts)


def _if_yes(kind: InstrumentType, text: str) -> InstrumentType | None:
    try:
        return kind if words.flag(text) else None
    except ValueError:
        return None


def _if_figure(kind: InstrumentType, text: str) -> InstrumentType | None:
    """Vendors fill a term that a bond lacks with a dash, an error or zero."""
    return kind if _FIGURE.match(text) else None


def unpriced(table: Table, kinds: Kinds) -> Mask | None:
    """None if there are no such rows."""
    if all(kind in _BULLETS for kind in kinds.levels):
        return None
    rows = ~kinds.among(*_BULLETS)
    for kind, names in _PRICED_WITH.items():
        for name in names:
            if name in table.columns and rows.any():
                rows &= ~(kinds.among(kind) & ~blanks(table.columns[name]))
    rows &= ~table.bad
    return rows if rows.any() else None


def reasons(kinds: Kinds) -> pl.Series:
    """Why rows of these kinds are set aside. Each reason starts with the type's name."""
    texts = [
        f"{kind}: {_WHY_NOT.get(kind, NOT_A_BULLET)}" if kind else None for kind in kinds.levels
    ]
    return pl.Series(texts, dtype=pl.String).gather(kinds.codes)
