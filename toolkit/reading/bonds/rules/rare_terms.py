"""Checks of the rarer columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from aswproof.market.book import Book, Floats, Ints, Mask
from aswproof.market.columns import TERMS
from aswproof.market.curves import DiscountQuote, Market
from aswproof.market.dates import EPOCH
from aswproof.market.declarations import Number
from aswproof.market.measures import MEASURES, NOMINAL_MEASURES, SPREADS
from aswproof.market.variants import FloatAccrual, FloatSchedule, Workout
from aswproof.numeric.fast.dates import DAY_OF_MONTH, MONTH
from aswproof.numeric.fast.schedules import Coupons
from aswproof.numeric.fast.tables import DayTables, Tables

from .rejecting import Reject

_COMPANIONS = ("trade_spread_bp", "trade_dirty_price"), ("fx_rate", "contract_fx_rate")
_NUMBERS = {name: column for name, column in TERMS.items() if isinstance(column, Number)}
_PV01S = ("bond_pv01", "swap_pv01", "package_pv01")
_OLDEST_TRADE_DAYS = 36525  # a century


def check_terms(book: Book, measures: Sequence[str], reject: Reject) -> None:
    """A column that no wanted measure uses may mean something else, and is left alone."""
    needed = {column for name in measures for column in MEASURES[name].columns} | {"base_index"}
    needed |= {other for name, other in _COMPANIONS if name in needed}
    if "cds_spread_duration" in measures or "cds_value" in measures:
        risky = book.cds_annuity.among("risky")
        if risky.any():
            needed.add("hazard_rate")
        if "cds_spread_duration" not in measures:
            risky = risky & book.cds_trade_spread_bp.filled
        reject(
            risky & ~book.hazard_rate.filled,
            "hazard_rate",
            "is needed for a risky cds_annuity; fill it in",
        )
    for name, column in _NUMBERS.items():
        if name in needed and book.holds(name):
            _check_range(column, getattr(book, name).values, reject)
    if "ycs_bp" in measures:
        reject(
            book.ycs_shifts.among("quotes") & book.market.map(_has_discount_factors),
            "ycs_shifts",
            "is quotes, but the curve holds discount factors, which are not rates; give its par,"
            " zero or forward rates, or use bond-dates",
        )
    if any(name in measures for name in _PV01S):
        _check_par_quotes(book, reject)
    if "trade_spread_bp" in needed:
        _check_trades(book, reject)
    if "call_date" in needed:
        _check_calls(book, reject)
    if book.holds("workout"):
        _check_workouts(book, "call_date" in needed, reject)
    if book.holds("base_index") and book.base_index.filled.any():
        _check_linkers(book, book.base_index.filled, measures, reject)


def _check_par_quotes(book: Book, reject: Reject) -> None:
    if (bumped := book.pv01_shifts.among("par-quotes")).any():
        reject(
            bumped & ~book.market.map(lambda market: market.is_of_par_rates),
            "pv01_shifts",
            "is par-quotes, but a curve does not hold par rates; give --curve, and any"
            " --projection, as par rates, or use zero-rates",
        )


def _has_discount_factors(market: Market) -> bool:
    return market.curve is not None and isinstance(market.curve.quotes[0], DiscountQuote)


def _check_range(column: Number[Any], values: Floats, reject: Reject) -> None:
    bounds = [
        (words, bound, breaks)
        for words, bound, breaks in (
            ("above", column.above, np.less_equal),
            ("of at least", column.at_least, np.less),
            ("below", column.below, np.greater_equal),
        )
        if bound is not None
    ]
    wanted = " and ".join(f"{words} {bound}" for words, bound, _ in bounds)
    for _, bound, breaks in bounds:
        reject(breaks(values, bound), column.name, f"is out of range; give a number {wanted}")


def _check_trades(book: Book, reject: Reject) -> None:
    settlement = book.settlement.days
    days = book.trade_date.days_or(settlement)
    earliest = np.maximum(book.issue_date.days, settlement - _OLDEST_TRADE_DAYS)
    wrong = (days < earliest) | (days > settlement)
    reject(wrong, "trade_date", "{} is not between issue and settlement; correct it", days)
    reject(
        book.trade_method.among("mva", "yield-accrete") & ~book.trade_dirty_price.filled,
        "trade_dirty_price",
        "is needed for this trade_method; fill it in",
    )
    reject(
        book.trade_method.among("yield-accrete") & ~book.trade_date.filled,
        "trade_date",
        "is needed for this trade_method; fill it in",
    )
    reject(
        book.float_schedule.among(FloatSchedule.FORWARD) & (days < settlement),
        "float_schedule",
        "is forward, which we do not lay out for a seasoned swap; use back",
    )


def _check_calls(book: Book, reject: Reject) -> None:
    settlement, maturity = book.settlement.days, book.maturity.days
    first = book.call_date
    wrong = first.filled & ((first.days <= settlement) | (first.days >= maturity))
    reject(
        wrong,
        "call_date",
        "{} is not between settlement and maturity; give the next call date",
        first.days,
    )
    last = book.last_call_date
    reject(
        last.filled & (last.days < first.days),
        "last_call_date",
        "{} is before call_date; correct it",
        last.days,
    )
    one_curve = book.market.map(lambda market: market.projection is None)
    plain = one_curve & book.float_payment_lag.among(0)
    reject(
        first.filled & ~plain,
        "call_date",
        "is priced on one curve with no payment lag; leave out --projection and set"
        " float_payment_lag to 0",
    )
    reject(
        first.filled & book.float_accrual_dates.among(FloatAccrual.UNADJUSTED),
        "float_accrual_dates",
        "is unadjusted, but a cancellable swap needs its index on rolled dates; use rolled or"
        " spread-unadjusted",
    )


def _check_workouts(book: Book, cancellable: bool, reject: Reject) -> None:
    """A row with no call runs to maturity, so that one setting serves a mixed book."""
    call = book.call_date
    early = call.filled & ~book.workout.among(Workout.MATURITY)
    if not early.any():
        return
    reject(
        early & (book.forward_date.days >= call.days),
        "forward_date",
        "{} is not before the call on {}; correct it, or set workout to maturity",
        book.forward_date.days,
        call.days,
    )
    reject(
        early & book.workout.among(Workout.WORST) & book.quoted_as.among(*SPREADS),
        "workout",
        "is worst, which a spread does not settle; quote a price or a yield, or use call or"
        " maturity",
    )
    reject(
        early & cancellable,
        "workout",
        "ends the bond at its call, so there is no swap left to cancel; set it to maturity",
    )


def _check_linkers(book: Book, linked: Mask, measures: Sequence[str], reject: Reject) -> None:
    reject(
        linked & book.quoted_as.among(*SPREADS),
        "base_index",
        "makes this bond index-linked; quote it by real price or yield",
    )
    on_curve = any(name in NOMINAL_MEASURES for name in measures)
    if not on_curve and not any("base_index" in MEASURES[name].columns for name in measures):
        return
    if book.market.levels[0].price_index is None:
        reject(
            linked,
            "base_index",
            "makes this bond index-linked; give the index with --fixings and --inflation",
        )
        return
    months = _index_months(book, with_coupons=on_curve)
    for market, rows in book.market.present():
        waiting = rows & linked
        for month in np.unique(months[:, waiting]).tolist():
            if market.price_index and (lack := market.price_index.lacks(month)):
                short = waiting & (months == month).any(axis=0)
                reject(short, "base_index", f"needs {lack}")
                waiting &= ~short


def _index_months(book: Book, with_coupons: bool) -> Ints:
    """The months whose index each bond needs, with a column for each bond."""
    days = book.settlement.days[None]
    if with_coupons:
        days = np.vstack([days, Coupons(book, Tables(DayTables(book), book)).dates[1:]])
    months = MONTH[days] + 12 * EPOCH.year - book.index_lag.values
    interpolated = (DAY_OF_MONTH[days] > 1) & ~book.index_interpolation.among("monthly")
    return np.vstack([months, np.where(interpolated, months + 1, months)])
