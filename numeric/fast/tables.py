"""The look-up tables that the chunks of a book share."""

from typing import NamedTuple

import numpy as np

from aswproof.market.book import Book, Floats, Ints, Numbers
from aswproof.market.curves import CurveQuotes
from aswproof.market.measures import BP
from aswproof.market.variants import AccrualDates, Undated, ZCurve

from ..lazy import lazy
from . import dates
from .curves import Reader, discount_table, readers

# With fewer rows on a curve, interpolating their own days beats tabulating every day.
ROWS_WORTH_A_TABLE = 150
_MARGIN_DAYS = 730
_ROLL_DAYS = 15  # an annuity of counted periods can end a year after a rolled maturity


class DayTables:
    """Every roll, lag and ex-dividend rule that a book uses."""

    def __init__(self, book: Book) -> None:
        first, last = book.trade_date.days_or(book.settlement.days).min(), book.maturity.days.max()
        if book.accrual_dates.among(AccrualDates.ROLLED).any():
            # The dates around an odd period are rolled too, and lie outside the bond's life.
            first = min(first, book.issue_date.days_or(book.settlement.days).min()) - _MARGIN_DAYS
            last += _MARGIN_DAYS
        elif not (book.undated.among(Undated.NO) & book.z_curve.among(ZCurve.DATES)).all():
            last += _MARGIN_DAYS  # whole periods can run past maturity
        self._book, self.span = book, dates.span_of(first, last + _ROLL_DAYS)

    @lazy
    def payment(self) -> dates.DayMap:
        return dates.DayMap(dates.rolled, self._book.calendar, self._book.roll, self.span)

    @lazy
    def ex_dividend(self) -> dates.DayMap:
        book = self._book
        return dates.DayMap(dates.ex_dividend, book.calendar, book.ex_dividend, self.span)

    @lazy
    def float_end(self) -> dates.DayMap:
        book = self._book
        return dates.DayMap(dates.rolled, book.float_calendar, book.float_roll, self.span)

    @lazy
    def float_payment(self) -> dates.DayMap:
        calendars, lags = self._book.float_payment_calendar, self._book.float_payment_lag
        return dates.DayMap(dates.lagged, calendars, lags, self.span)


class Shift(NamedTuple):
    """A rise in each bond's continuous zero rates, from a day on."""

    rise: Floats
    start: Ints


class Factors:
    """Discount factors on days whose last axis is the bond, each from its own curve's date."""

    def __init__(self, curves: list[tuple[CurveQuotes, Ints]], span: dates.Span) -> None:
        self.curves, self.span = curves, span
        self.shift: Shift | None = None

    def take(self, days: Ints) -> Floats:
        factors = self._unshifted(days)
        if self.shift is None:
            return factors
        return factors * np.exp((self.shift.start - days) / 365 * self.shift.rise)

    @lazy
    def _tabulated(self) -> CurveQuotes | None:
        """The curve that most of the rows are on, if they are many."""
        curve, rows = max(self.curves, key=lambda pair: len(pair[1]))
        most = 2 * len(rows) > sum(len(own) for _, own in self.curves)
        return curve if most and len(rows) >= ROWS_WORTH_A_TABLE else None

    @lazy
    def _readers(self) -> list[tuple[Reader, Ints]]:
        return list(readers([pair for pair in self.curves if pair[0] is not self._tabulated]))

    def _unshifted(self, days: Ints) -> Floats:
        if self._tabulated:
            factors = discount_table(self._tabulated, self.span).take(days)
        else:
            factors = np.empty(days.shape)
        for read, rows in self._readers:
            factors[..., rows] = np.exp(read(days.take(rows, axis=-1)))
        return factors


class Tables:
    """For one chunk. Its rows' markets may differ in their curves, but in nothing else."""

    def __init__(self, days: DayTables, book: Book) -> None:
        self.days, self.book, self.market = days, book, book.market.item(0)

    def payment(self, days: Ints) -> Ints:
        return self.days.payment(self.book.calendar, self.book.roll, days)

    def ex_dividend(self, days: Ints) -> Ints:
        return self.days.ex_dividend(self.book.calendar, self.book.ex_dividend, days)

    def float_end(self, days: Ints) -> Ints:
        return self.days.float_end(self.book.float_calendar, self.book.float_roll, days)

    def float_payment(self, days: Ints) -> Ints:
        """`days` itself, when no row has a lag."""
        book = self.book
        if not any(book.float_payment_lag.levels):
            return days
        return self.days.float_payment(book.float_payment_calendar, book.float_payment_lag, days)

    def factors(self, role: str) -> Factors:
        """Callers check that the market has this curve."""
        groups = self.book.market.groups()
        return Factors([(getattr(market, role), rows) for market, rows in groups], self.days.span)

    def _shifted(self, role: str, *shifts: Numbers) -> Factors:
        """Sweeps move a curve row by row through private columns, and so need only one call."""
        factors, book = self.factors(role), self.book
        if given := [shift.values / BP for shift in shifts if shift.filled.any()]:
            factors.shift = Shift(np.nansum(given, axis=0), book.settlement.days)
        return factors

    @lazy
    def discount(self) -> Factors:
        return self._shifted("curve", self.book.curve_shift_bp)

    @lazy
    def projection(self) -> Factors:
        if not self.market.projection and not self.book.index_basis_bp.filled.any():
            return self.discount
        return self._shifted(
            "projection" if self.market.projection else "curve",
            self.book.curve_shift_bp,
            self.book.index_basis_bp,
        )
