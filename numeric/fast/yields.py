"""Price from yield and yield from price, under each convention."""

from typing import NamedTuple

import numpy as np

from aswproof.market.book import Book, Coded, Floats, Ints, Mask
from aswproof.market.conventions import Compounding, YieldConvention
from aswproof.market.variants import LastPeriod

from ..lazy import lazy
from .clocks import Clock
from .roots import discount_rate
from .schedules import Coupons

_MONEY_MARKET_DAYS = 365
_BONDS_WORTH_A_LOOP = 200  # numpy's running sum takes one column at a time, ten times slower


class Yields(NamedTuple):
    """A continuous yield has compounding periods of a year."""

    rate: Floats  # as a decimal
    log_growth: Floats  # of one compounding period; it survives extreme yields

    def where(self, rows: Mask, other: "Yields") -> "Yields":
        """These, with the other's in the given rows."""
        return Yields(*np.where(rows, other, self))


def _stated_periods(rule: Compounding | None) -> int:
    """0 if none is stated."""
    if rule is None:
        return 0
    return rule.per_year or 1


def _periods_a_year(book: Book) -> Ints:
    usual = np.where(book.yield_convention.map(lambda rule: rule.annual), 1, book.frequency.values)
    if not book.yield_compounding.filled.any():
        return usual
    stated = book.yield_compounding.map(_stated_periods)
    return np.where(stated > 0, stated, usual)


def _times_from_the_first(lengths: Floats) -> Floats:
    times = np.empty_like(lengths)
    times[0] = 0
    if lengths.shape[1] < _BONDS_WORTH_A_LOOP:
        np.cumsum(lengths[1:], axis=0, out=times[1:])
        return times
    for row in range(1, len(times)):
        np.add(times[row - 1], lengths[row], out=times[row])
    return times


class YieldPricer:
    """Times are counted in compounding periods.

    The price is the flows' value at compound interest over `times`, plus the yield on `carry`,
    all over one plus simple interest for the time `simple`.
    """

    def __init__(
        self, coupons: Coupons, clock: Clock | None = None, compound: Mask | None = None
    ) -> None:
        """The rows in `compound` use no simple interest, whatever their convention."""
        book, self.coupons, self.clock = coupons.book, coupons, clock or coupons.clock
        self.compounding = _periods_a_year(book)
        self.continuous = book.yield_compounding.among(Compounding.CONTINUOUS)
        self._auction = book.yield_convention.among(YieldConvention.TREASURY_AUCTION)
        self._auction &= ~self.continuous
        self._ending = book.yield_last_period.otherwise(
            book.yield_convention.recode(lambda rule: rule.last_period)
        )
        if compound is not None:
            self._auction &= ~compound
            self._ending = self._ending.where(
                compound, Coded.constant(LastPeriod.COMPOUND, len(book))
            )
        first, self.simple = self.to_coupon(np.zeros_like(coupons.last), coupons.settlement)
        self.lengths = self.clock.lengths * self.compounding
        self.times = _times_from_the_first(self.lengths)
        self.times += first
        self.carry: Floats | float = 0.0
        if self.money_market.any():
            self._lend_to_the_end()
        self.all_simple = (self.times[-1] == 0) & (self.times[0] == 0)

    @lazy
    def money_market(self) -> Mask:
        coupons = self.coupons
        life = coupons.maturity - coupons.settlement
        rows = self._ending.among(LastPeriod.MONEY_MARKET) & (life <= _MONEY_MARKET_DAYS)
        if (at_last := self._ending.among(LastPeriod.MONEY_MARKET_LAST)).any():
            coupons_owed = coupons.last + np.where(coupons.ex_dividend, 0, 1)
            rows = rows | (at_last & (coupons_owed <= 1))
        return rows

    @lazy
    def reinvested(self) -> Floats:
        """The time from each payment to the last, where coupons earn the yield until then."""
        paid = self.coupons.payments
        return np.asarray((paid[-1] - paid) / 365 * self.compounding * self.money_market)

    def _lend_to_the_end(self) -> None:
        coupons, rows = self.coupons, self.money_market
        to_the_end = (coupons.payments[-1] - coupons.settlement) / 365 * self.compounding
        self.times[:, rows] = 0
        self.simple = np.where(rows, to_the_end, self.simple)
        self.carry = (coupons.flows * self.reinvested).sum(axis=0)

    def to_coupon(self, row: Ints, day: Ints) -> tuple[Floats, Floats]:
        """The time from a day to the coupon in a row: at compound interest, and at simple."""
        coupons = self.coupons
        time = self.clock.left(row, day) * self.compounding
        simple_at_the_end = self._ending.among(LastPeriod.SIMPLE, LastPeriod.SIMPLE_365)
        if not (self._auction | simple_at_the_end).any():
            return time, np.zeros_like(time)
        final, on_365 = row == coupons.last, self._ending.among(LastPeriod.SIMPLE_365)
        days_left = np.maximum(self.clock.final_day - day, 0)
        time = np.where(final & on_365, days_left / 365 * self.compounding, time)
        simple = np.where(self._auction, np.where(final & (time <= 1), time, time % 1), 0)
        simple = np.where(final & simple_at_the_end, time, simple)
        return time - simple, simple

    def to_later_coupon(self, row: Ints, day: Ints) -> tuple[Floats, Floats]:
        """A bond at simple interest on settlement stays so, and no other turns money-market."""
        time, simple = self.to_coupon(row, day)
        simple = np.where(self.all_simple, time + simple, simple)
        if self.money_market.any():
            to_the_end = (self.coupons.payments[-1] - day) / 365 * self.compounding
            simple = np.where(self.money_market, to_the_end, simple)
        return np.where(self.all_simple, 0, time), simple

    def from_rate(self, rate: Floats) -> Yields:
        log_growth = np.where(self.continuous, rate, np.log1p(rate / self.compounding))
        return Yields(rate, np.where(self.all_simple, 0, log_growth))

    def solve(self, dirty_price: Floats) -> Yields:
        flows, simple, plain = self.coupons.flows, self.simple, self.all_simple
        log_growth = discount_rate(flows, self.times, dirty_price, simple if simple.any() else None)
        rate = np.where(self.continuous, log_growth, np.expm1(log_growth))
        if plain.any():
            gain = flows.sum(axis=0) - dirty_price
            rate = np.where(plain, gain / (dirty_price * simple - self.carry), rate)
        found = np.array([rate * self.compounding, np.where(plain, 0, log_growth)])
        to_principal = self.times[self.coupons.redemption_row, self.coupons.bonds] + simple
        return Yields(*np.where((to_principal > 0) & ~np.isnan(rate), found, np.nan))

    def dirty_price(self, at: Yields) -> Floats:
        rate, log_growth = at
        value = (self.coupons.flows * np.exp(self.times * -log_growth)).sum(axis=0)
        per_period = rate / self.compounding
        return np.asarray((value + self.carry * per_period) / (1 + self.simple * per_period))

    def price_change(self, at: Yields, step: Floats) -> Floats:
        """For a move of the yield, with none of the digits that a difference of prices loses."""
        rate, log_growth = at
        move = step / self.compounding
        further = np.where(self.continuous, step, np.log1p(move * np.exp(-log_growth)))
        values = self.coupons.flows * np.exp(self.times * -log_growth)
        gain = (values * np.expm1(self.times * -further)).sum(axis=0)
        gain += (self.carry - self.dirty_price(at) * self.simple) * move
        return np.asarray(gain / (1 + self.simple * (rate / self.compounding + move)))

    def later_prices(self, at: Yields, days: Ints) -> Floats:
        """The dirty price on each of some days before maturity, after any coupon due that day."""
        coupons, (rate, log_growth) = self.coupons, at
        per_period = rate / self.compounding
        values = coupons.flows.copy()
        if self.money_market.any():
            values *= 1 + per_period * self.reinvested
        factors = np.exp(self.lengths * -log_growth)
        for period in range(len(values) - 1, 0, -1):
            values[period - 1] += values[period] * factors[period]
        row = coupons.row_after(days)
        time, simple = self.to_later_coupon(row, days)
        growth = 1 + np.where(simple == 0, 0, simple * per_period)
        return np.asarray(values[row, coupons.bonds] * np.exp(time * -log_growth) / growth)
