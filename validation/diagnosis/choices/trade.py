"""Choices in when the bond is bought, until when it is held, and what is paid for it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from aswproof.market.book import Book, Coded, Dates, Floats, Ints
from aswproof.market.conventions import ExDividend
from aswproof.market.dates import NO_DATE, day_number
from aswproof.market.phrases import counted
from aswproof.numeric.fast.dates import DayMap, ex_dividend, lagged, span_of

from .declaring import ALL, SPOT_SPREADS, Option, Result, Swap, choice, only_if, setting, slip

_MOVE_SETTLEMENT = "put that date in the settlement column, or change settlement_days to give it"


def curve_dates(book: Book) -> Ints:
    return book.market.map(lambda m: day_number(m.curve.date) if m.curve else NO_DATE)


def _settling(day: Callable[[Book], Ints]) -> Callable[[Book], Book]:
    """A row that cannot settle on that day is left as it is."""

    def edit(book: Book) -> Book:
        days = day(book)
        earliest = np.max([book.issue_date.days, book.trade_date.days, curve_dates(book)], axis=0)
        latest = book.forward_date.days_or(book.maturity.days - 1)
        possible = (days >= earliest) & (days <= latest)
        return book.replace(settlement=Dates(np.where(possible, days, book.settlement.days)))

    return edit


def _business_days_on(book: Book, count: int) -> Ints:
    days = book.settlement.days
    move, rule = (lagged, count) if count > 0 else (ex_dividend, ExDividend(-count, True))
    rules: Coded[Any] = Coded.constant(rule, len(book))
    moved = DayMap(move, book.settlement_calendar, rules, span_of(days.min(), days.max()))
    return moved(book.settlement_calendar, rules, days)


def _shifted(count: int, business: bool) -> Option:
    def day(book: Book) -> Ints:
        return _business_days_on(book, count) if business else book.settlement.days + count

    days = counted(abs(count), "business day" if business else "day")
    distance = abs(count) - 1 if business else abs(count)
    return Option(
        f"{count:+}{'BD' if business else 'D'}",
        f"settle {days} {'later' if count > 0 else 'earlier'} than the file says",
        _settling(day),
        how=_MOVE_SETTLEMENT,
        rarity=0.2 * distance,
    )


def _notional_with_the_coupon(swap: Swap) -> Swap:
    due = swap.known["coupon_due"]
    value = swap.plus(-due * swap.known["floater_premium"])
    return value.over(swap.annuity + due * swap.known["annuity"])


def _plus_the_coupon(result: Result) -> Floats:
    """The MVA spread has it already, in its notional."""
    if result.measure == "mva_asw_bp":
        return result.values
    return result.values + result.known["coupon_due"]


CHOICES = (
    *choice(
        "settlement",
        "settlement-date",
        ALL,
        Option(
            "curve-date",
            "settle on the curve's date",
            _settling(lambda book: Dates(curve_dates(book)).days_or(book.settlement.days)),
            how=_MOVE_SETTLEMENT,
            rarity=-0.1,
            applies=lambda book: book.market.levels[0].curve,
        ),
        *(_shifted(count, business=True) for count in (1, -1, 2, -2, 3, -3)),
        *(_shifted(count, business=False) for count in (1, -1, 2, -2)),
    ),
    *choice(
        "workout",
        "workout",
        ALL,
        *only_if(
            lambda book: book.call_date.filled.any(),
            setting("work to the call date", workout="call"),
            setting("work to the call date or maturity, whichever yields less", workout="worst"),
            setting("work to maturity, whatever the call", workout="maturity"),
        ),
    ),
    *choice(
        "dirty_price",
        "clean-as-dirty",
        ALL,
        replace(
            slip("use the clean price where the dirty price belongs", "accrued_error", -1),
            value="clean",
        ),
        replace(
            slip("add accrued to a price that is already dirty", "accrued_error", 1),
            value="accrued-twice",
        ),
        replace(
            slip("subtract accrued where it should be added", "accrued_error", -2, 1),
            value="accrued-subtracted",
        ),
        advice="The buyer pays the clean price plus accrued, once.",
    ),
    *choice(
        "discounted_value",
        "clean-as-dirty",
        ALL,
        Option(
            "plus-accrued",
            "add accrued to the discounted flows to get the dirty price",
            finish=lambda result: result.values + result.known["accrued"],
            measures=["dirty_price"],
            applies=lambda book: not book.quoted_as.among("clean_price", "dirty_price").any(),
        ),
        advice="The discounted flows are the dirty price, and hold the accrued already.",
    ),
    *choice(
        "coupon_on_settlement",
        "coupon-on-settlement",
        ALL,
        Option(
            "received",
            "give the buyer a coupon due on settlement",
            lambda book: book.with_all(due_error=-1),
            bend=_notional_with_the_coupon,
            measures=["mva_asw_bp"],
        ),
        Option(
            "swapped",
            "put a coupon due on settlement among the swap's flows",
            bend=lambda swap: swap.plus(swap.known["coupon_due"]),
            measures=SPOT_SPREADS,
            rarity=0.1,
        ),
        Option(
            "accrued",
            "accrue a whole coupon on a coupon date",
            lambda book: book.with_all(due_error=1),
            instead="accrued_with_coupon_due",
            measures=["accrued"],
        ),
        Option(
            "both",
            "settle just before a coupon that is due on settlement",
            bend=_notional_with_the_coupon,
            finish=_plus_the_coupon,
            measures=["mva_asw_bp", "accrued", "dirty_price"],
        ),
        advice="A coupon due on settlement is the seller's, and accrued starts again from zero.",
    ),
)
