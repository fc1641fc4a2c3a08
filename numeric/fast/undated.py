"""A pricer that knows only the years to maturity."""

import numpy as np

from aswproof.market.book import Book, Coded, Floats, Ints, Mask
from aswproof.market.daycounts import DayCount
from aswproof.market.variants import Timing, Undated, UndatedAccrued

from ..lazy import lazy
from .clocks import Clock
from .schedules import Coupons
from .slips import Slipped, SlippedCoupons
from .tables import Tables
from .zspread import ShiftedCurve

_NEARLY = 1e-9  # of a period: a life this close to whole periods is that many


class UndatedTimes:
    """Payments at some frequency over a life in years, one row for each."""

    def __init__(self, book: Book, life: Floats, frequency: Ints) -> None:
        layout, periods = book.undated, life * frequency
        count = np.select(
            [
                layout.among(Undated.NEAREST, Undated.NEAREST_TO_MATURITY),
                layout.among(Undated.DOWN, Undated.DOWN_TO_MATURITY),
            ],
            [np.floor(periods + 0.5 + _NEARLY), np.floor(periods + _NEARLY)],
            np.ceil(periods - _NEARLY),
        )
        self.last: Ints = np.maximum(count, 1).astype(np.int64) - 1
        self.rows = np.arange(self.last.max() + 1)[:, None]
        onward = (np.minimum(self.rows, self.last) + 1) / frequency
        ends_whole = layout.among(
            Undated.END_STUB_FULL, Undated.NEAREST_TO_MATURITY, Undated.DOWN_TO_MATURITY
        )
        self.years: Floats = np.select(
            [
                layout.among(Undated.FRONT_STUB, Undated.FRONT_STUB_SHORT),
                (layout.among(Undated.END_STUB) | ends_whole) & (self.rows >= self.last),
            ],
            [onward + life - (self.last + 1) / frequency, life],
            onward,
        )
        whole = (self.rows <= self.last) / frequency
        self.gaps: Floats = np.diff(self.years, axis=0, prepend=0)
        self.accruals: Floats = np.where(ends_whole, whole, self.gaps)
        pro_rata = layout.among(Undated.END_STUB, Undated.FRONT_STUB_SHORT)
        self.coupons: Floats = np.where(pro_rata, self.gaps, whole)
        self.days: Floats = self.years * ((book.maturity.days - book.settlement.days) / life)


class _UndatedClock(Clock):
    coupons: "UndatedCoupons"

    @lazy
    def lengths(self) -> Floats:
        times = self.coupons.times
        whole = (times.rows <= times.last) / self.coupons.frequency
        return np.where(self.timing.among(Timing.WHOLE), whole, times.gaps)

    @property
    def final_day(self) -> Ints:
        return self.coupons.maturity

    def left(self, row: Ints, day: Ints) -> Floats:
        return np.asarray(self.lengths[0])


class UndatedCoupons(SlippedCoupons):
    """The life is on `yield_day_count`, or else ACT/365F. Of timings, only whole changes it."""

    def __init__(self, book: Book, tables: Tables) -> None:
        super().__init__(book, tables)
        basis = book.yield_day_count.otherwise(Coded.constant(DayCount.ACT_365F, len(book)))
        life = self.years(basis, self.settlement, book.maturity.days)
        self._lifeless = life <= 0
        self.life = np.where(self._lifeless, 1, life)  # any life will do where nothing is given
        self.times = UndatedTimes(book, self.life, self.frequency)
        self.last = self.times.last

    @property
    def spent(self) -> Mask:
        return super().spent | self._lifeless

    def clock_for(self, timing: Coded[Timing]) -> Clock:
        return _UndatedClock(self, timing)

    @lazy
    def payments(self) -> Ints:
        return self.settlement + np.floor(self.times.days + 0.5 + _NEARLY).astype(np.int64)

    @lazy
    def accruals(self) -> Floats:
        return self.times.coupons

    @lazy
    def accrued_years(self) -> Floats:
        book, kind = self.book, self.book.undated_accrued
        periods = np.maximum(np.ceil(self.life * self.frequency - _NEARLY), 1)
        from_years = book.undated.among(Undated.FRONT_STUB) | kind.among(UndatedAccrued.FROM_YEARS)
        years = np.where(from_years, periods / self.frequency - self.life, 0)
        if not (dated := kind.among(UndatedAccrued.DATED)).any():
            return years
        return np.where(dated, self.dated_accrued_years(), years)

    @lazy
    def due(self) -> Floats:
        return np.zeros(len(self.book))

    @lazy
    def ex_dividend(self) -> Mask:
        return np.zeros(len(self.book), bool)


class UndatedValuation(Slipped):
    coupons_kind: type[Coupons] = UndatedCoupons
    coupons: UndatedCoupons

    def _price_from(self, quoted_as: str, quote: Floats) -> Floats:
        if quoted_as in ("yield_accrete_bp", "forward_asw_bp"):
            return np.full(len(quote), np.nan)
        return super()._price_from(quoted_as, quote)

    @lazy
    def discounts(self) -> Floats:
        return self.discount_after(self.coupons.times.days)

    @lazy
    def _principal_apart(self) -> Floats:
        return np.zeros(len(self.book))

    @lazy
    def _floating(self) -> UndatedTimes:
        return UndatedTimes(self.book, self.coupons.life, self.book.float_frequency.values)

    @lazy
    def annuity(self) -> Floats:
        times = self._floating
        return np.asarray((times.accruals * self.discount_after(times.days)).sum(axis=0))

    @property
    def final_discount(self) -> Floats:
        return self.discount_after(self._floating.days[-1])

    @property
    def floater_premium(self) -> Floats:
        return np.zeros(len(self.book))

    @lazy
    def shifted_curve(self) -> ShiftedCurve:
        coupons = self.coupons
        return ShiftedCurve(coupons.flows, coupons.times.years, self.discounts, self.z_periods)
