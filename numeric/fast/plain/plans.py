"""Which conventions the loop knows, and the rules and tables that it takes for them."""

from collections.abc import Collection
from operator import attrgetter
from typing import Any

import numpy as np

from aswproof.market.bond import Bond
from aswproof.market.conventions import AsBond, Compounding, YieldConvention
from aswproof.market.daycounts import DayCount

from .. import dates, daycounts
from ..curves import discount_table
from ..series import EXPONENTIALS
from . import periods
from .records import Almanac, Count, Lookups, Rules

OF_THE_SWAP = ("par_asw_bp", "mva_asw_bp")
MEASURES = {"accrued", "clean_price", "dirty_price", "yield_pct", "z_spread_bp", *OF_THE_SWAP}
# The columns of few values that `rules_of` and `lookups_of` read.
_OF_THE_LEG = (
    *("market", "end_of_month", "float_frequency", "float_day_count", "float_calendar"),
    *("float_roll", "float_payment_lag", "float_payment_calendar"),
)
WORDS = (
    *_OF_THE_LEG,
    *("quoted_as", "frequency", "day_count", "level_coupons"),
    *("calendar", "roll", "ex_dividend", "yield_convention"),
)
leg_of = attrgetter(*_OF_THE_LEG)  # all that a floating leg depends on, besides its dates
# These change none of those measures. Any other column, a new one too, must be at its default.
IDLE = (
    *("settlement_calendar", "swap_frequency", "swap_day_count"),
    *("accretion", "forward_date", "repo_rate"),
    "workout",  # a plain row has no call to run to
)
ALMANAC = Almanac._make(
    [
        *(dates.MONTH, dates.DAY_OF_MONTH, dates.ROLL_DAYS, daycounts.THIRTY),
        *(daycounts.THIRTY_CAPPED, daycounts.THIRTY_ENDS, daycounts.CALENDAR_YEARS, EXPONENTIALS),
    ]
)
_COUNTS: dict[DayCount, Count] = {
    DayCount.ACT_ACT_ICMA: (periods.ICMA, 1.0),
    DayCount.ACT_ACT_ISDA: (periods.CALENDAR_YEARS, 365.0 * 366),
    DayCount.ACT_360: (periods.ACTUAL, 360.0),
    DayCount.ACT_365F: (periods.ACTUAL, 365.0),
    DayCount.THIRTY_E: (periods.THIRTY_E, 360.0),
    DayCount.THIRTY_BOND: (periods.THIRTY_BOND, 360.0),
    DayCount.THIRTY_US: (periods.THIRTY_US, 360.0),
}
_YIELDS = (YieldConvention.COMPOUND, YieldConvention.STREET, YieldConvention.ANNUAL)
_UNWANTED = {
    **dict.fromkeys(("payment", "float_end", "float_payment"), np.zeros(0, np.int64)),
    **dict.fromkeys(("discount", "projection"), np.zeros(0)),
}


def rules_of(words: Bond, names: Collection[str]) -> Rules | None:
    """None if the loop does not know one of the conventions that these measures need."""
    market, day_count = words.market, words.day_count
    z_day_count = day_count if isinstance(market.z_day_count, AsBond) else market.z_day_count
    icma = day_count is DayCount.ACT_ACT_ICMA
    wants_yield, wants_z_spread = "yield_pct" in names, "z_spread_bp" in names
    wants_swap = any(name in names for name in OF_THE_SWAP)
    # Level coupons on other actual days are timed by another day count than they accrue by.
    knows_yield = words.yield_convention in _YIELDS and (
        icma or day_count.counts_thirty or not words.level_coupons
    )
    knows_swap = market.curve and words.float_day_count is not DayCount.ACT_ACT_ICMA
    continuous = market.z_compounding is Compounding.CONTINUOUS
    knows_z_spread = market.curve and continuous and z_day_count is not DayCount.ACT_ACT_ICMA
    if (
        words.quoted_as not in ("clean_price", "dirty_price")
        or not {day_count, words.float_day_count, z_day_count} <= _COUNTS.keys()
        or (wants_yield and not knows_yield)
        or (wants_swap and not knows_swap)
        or (wants_z_spread and not knows_z_spread)
    ):
        return None
    return Rules(
        frequency=words.frequency,
        day_count=_COUNTS[day_count],
        level=bool(icma or words.level_coupons),
        end_of_month=bool(words.end_of_month),
        quoted_clean=words.quoted_as == "clean_price",
        compounding=1 if words.yield_convention.annual else words.frequency,
        simple_at_the_end=words.yield_convention is YieldConvention.STREET,
        float_frequency=words.float_frequency,
        float_day_count=_COUNTS[words.float_day_count],
        z_day_count=_COUNTS[z_day_count],
        wants_yield=wants_yield,
        wants_swap=wants_swap,
        wants_z_spread=wants_z_spread,
    )


def lookups_of(words: Bond, rules: Rules, span: dates.Span) -> Lookups:
    """A calendar takes time to load, so the tables that are not wanted are left empty."""
    market = words.market
    tables: dict[str, Any] = dict(_UNWANTED)
    tables["ex_dividend"] = dates.ex_dividend(words.calendar, words.ex_dividend, span)
    if rules.wants_swap or rules.wants_z_spread:
        tables["payment"] = dates.rolled(words.calendar, words.roll, span)
        tables["discount"] = discount_table(market.curve, span)
    if rules.wants_swap:
        tables["float_end"] = dates.rolled(words.float_calendar, words.float_roll, span)
        lag = words.float_payment_lag
        tables["float_payment"] = dates.lagged(words.float_payment_calendar, lag, span)
        tables["projection"] = discount_table(market.projection or market.curve, span)
    return Lookups(origin=dates.span_ends(span)[0], **tables)
