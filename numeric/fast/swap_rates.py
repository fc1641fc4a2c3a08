"""Swaps other than the matched one: the zero-coupon swap, and the swap of equal duration."""

from datetime import date

import numpy as np

from aswproof.market.book import Book, Dates, Floats, Ints
from aswproof.market.dates import day_number
from aswproof.market.limits import LAST_YEAR
from aswproof.market.measures import BP, LONGEST_SWAP_YEARS, PERCENT
from aswproof.market.variants import FloatSchedule

from . import kernels
from .dates import Cycles
from .legs import FloatingSums
from .risk import Risk
from .schedules import FloatingLeg
from .spreads import Spreads, as_fixed_leg
from .tables import DayTables, Tables
from .valuation import Topic

_LAST_END = date(LAST_YEAR - 1, 12, 31)


class SwapRates(Topic):
    @property
    def zero_swap_rate_pct(self) -> Floats:
        log_growth = np.log1p(self.core.spot.interest).sum(axis=0)
        years = self.core.topic(Spreads).fixed_leg.leg.accruals.sum(axis=0)
        rate = np.where(years > 1, np.expm1(log_growth / years), np.expm1(log_growth) / years)
        return np.asarray(rate * PERCENT)

    @property
    def duration_optical_spread_bp(self) -> Floats:
        book, duration = self.book, self.core.topic(Risk).modified_duration
        matched = self.core.topic(Spreads).swap_rate_pct / PERCENT
        ends = book.market.map(lambda market: day_number(min(market.last_day, _LAST_END)))
        covered = np.minimum(_anniversaries(book).floor(ends), LONGEST_SWAP_YEARS)
        rate = np.where(covered < 1, matched, np.nan)
        # Most bonds need no swap of more than twice their duration, so those are tried first.
        likely = np.fmin(np.maximum(2 * duration + 2, 1), covered).astype(np.int64)
        for years in (likely, covered):
            rows = np.flatnonzero(np.isnan(rate) & np.isfinite(duration) & (covered >= 1))
            if len(rows):
                swaps = _yearly_swaps(book.take(rows), years[rows])
                rate[rows] = _interpolated(duration[rows], *swaps, matched[rows])
        return np.where(np.isfinite(duration), rate - self.core.yield_pct / PERCENT, np.nan) * BP


def _anniversaries(book: Book) -> Cycles:
    start = book.settlement.days
    return Cycles.through(start, np.ones_like(start), np.zeros(len(start), bool))


def _yearly_swaps(book: Book, most: Ints) -> tuple[Floats, Floats]:
    """The duration and the par rate of a new swap of one year, of two, and so on up to `most`."""
    # A year longer than any of them, so that no period counts its days as a leg's last may.
    longest = book.replace(maturity=Dates(_anniversaries(book).date(most + 1))).with_all(
        float_schedule=FloatSchedule.FORWARD, end_of_month=False, float_lookback=0
    )
    tables, start = Tables(DayTables(longest), longest), book.settlement.days
    floating = FloatingSums(FloatingLeg(longest, tables, start), tables)
    fixed = FloatingSums(FloatingLeg(as_fixed_leg(longest), tables, start), tables)
    years = np.arange(1, most.max() + 1)[:, None]

    def year_by_year(values: Floats, frequency: Ints) -> Floats:
        last_periods = np.minimum(years, most) * frequency - 1
        return np.take_along_axis(values.cumsum(axis=0), last_periods, axis=0)

    times = book.swap_frequency.values
    interest = floating.interest * floating.payment_discounts
    rates = year_by_year(interest, book.float_frequency.values) / year_by_year(fixed.weights, times)
    # A par bond's modified duration is its annuity at its own rate.
    annuities = -np.expm1(-years * times * np.log1p(rates / times)) / rates
    return np.where(years <= most, np.where(rates == 0, years, annuities), np.nan), rates


def _interpolated(duration: Floats, durations: Floats, rates: Floats, matched: Floats) -> Floats:
    """Between the first swap that is long enough and the one before. NaN if none is."""
    enough, bonds = durations >= duration, np.arange(len(duration))
    longer = enough.argmax(axis=0)
    rate = kernels.equal_duration_rate(
        modified_duration=duration,
        shorter_duration=durations[longer - 1, bonds],
        shorter_rate=rates[longer - 1, bonds],
        longer_duration=durations[longer, bonds],
        longer_rate=rates[longer, bonds],
    )
    return np.where(enough.any(axis=0), np.where(longer == 0, matched, rate), np.nan)
