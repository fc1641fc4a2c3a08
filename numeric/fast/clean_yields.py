"""Yields that their markets define on the clean price: Japan's and Canada's."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from aswproof.market.book import Coded, Floats
from aswproof.market.conventions import YieldConvention
from aswproof.market.daycounts import DayCount
from aswproof.market.variants import AccruedFormula

from ..lazy import lazy
from .schedules import Coupons

if TYPE_CHECKING:
    from .valuation import Valuation


class Extra(NamedTuple):
    accrued: Floats
    years: Floats


class CleanYields:
    """Its values mean something only in `rows`."""

    def __init__(self, core: "Valuation") -> None:
        self.core, self.book = core, core.book
        self.japanese = core.book.yield_convention.among(YieldConvention.JAPANESE)
        self.rows = self.japanese | core.book.yield_convention.among(YieldConvention.CANADIAN)

    @lazy
    def life(self) -> Floats:
        """In years of 365 days. 29 February counts only in the last year."""
        start, end = self.book.settlement.days, self.book.maturity.days
        no_leap = Coded.constant(DayCount.NL_365, len(self.book))
        years = self.core.coupons.years(no_leap, start, end)
        return np.where(years < 1, (end - start) / 365, years)

    @lazy
    def extra(self) -> Extra:
        """What a Canadian buyer pays beyond the accrued of the price formula, and that in years."""
        plain = self.book.with_all(
            accrued_day_count=None, accrued_formula=AccruedFormula.ELAPSED, accrued_decimals=None
        )
        paid, in_formula = (Coupons(book, self.core.tables) for book in (self.book, plain))
        compounded = ~self.core.yields.money_market
        return Extra(
            (paid.accrued - in_formula.accrued) * compounded,
            (paid.accrued_years - in_formula.accrued_years) * compounded,
        )

    @lazy
    def _all_flows(self) -> Floats:
        return np.asarray(self.book.redemption.values + self.book.coupon.values * self.life)

    def rate(self, dirty_price: Floats) -> Floats:
        clean = dirty_price - self.core.accrued
        simple = np.where(clean > 0, (self._all_flows - clean) / (clean * self.life), np.nan)
        if self.japanese.all():
            return simple
        canadian = self.core.yields.solve(dirty_price - self.extra.accrued).rate
        return np.where(self.japanese, simple, canadian)

    def dirty_price(self, rate: Floats) -> Floats:
        yields, growth = self.core.yields, 1 + rate * self.life
        simple = np.where(growth > 0, self._all_flows / growth, np.nan) + self.core.accrued
        canadian = yields.dirty_price(yields.from_rate(rate)) + self.extra.accrued
        return np.where(self.japanese, simple, canadian)
