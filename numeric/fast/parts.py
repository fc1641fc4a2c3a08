"""Pieces of a valuation from which a diagnosis rebuilds other pricers' slips."""

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.measures import PERCENT

from .dates import Cycles
from .valuation import Topic


class Parts(Topic):
    @property
    def next_coupon_discount(self) -> Floats:
        return np.asarray(self.core.discounts[0])

    @property
    def coupon_due(self) -> Floats:
        """The coupon that falls on the settlement date, at the regular rate."""
        coupons = self.core.coupons
        due = (coupons.start == coupons.settlement) & ~coupons.opening
        before = coupons.cycles.date(coupons.next - 2)
        accrual = np.where(
            coupons.level,
            1 / coupons.frequency,
            coupons.years(self.book.day_count, before, coupons.start),
        )
        return np.where(due, self.book.coupon.values * accrual, 0)

    @property
    def accrued_with_coupon_due(self) -> Floats:
        return self.core.accrued + self.coupon_due

    def _annuity_from(self, start: Ints) -> Floats:
        spot = self.core.spot
        extra = spot.leg.years(start, spot.leg.ends[0]) - spot.leg.accruals[0]
        return np.asarray(spot.annuity + extra * spot.payment_discounts[0])

    @property
    def annuity_from_last_coupon(self) -> Floats:
        return self._annuity_from(self.core.coupons.start)

    @property
    def annuity_from_last_reset(self) -> Floats:
        cycles = self.core.spot.leg.cycles
        return self._annuity_from(cycles.date(cycles.floor(self.core.coupons.settlement)))

    @property
    def full_period_rate(self) -> Floats:
        """The index over one whole floating period from settlement, or to maturity if sooner."""
        book, start = self.book, self.core.coupons.settlement
        cycles = Cycles.through(start, book.float_frequency.values, np.zeros(len(book), bool))
        end = np.minimum(cycles.date(np.ones_like(start)), book.maturity.days)
        end, index = self.core.tables.float_end(end), self.core.tables.projection
        return np.asarray(
            (index.take(start) / index.take(end) - 1)
            / self.core.spot.leg.years(start, end)
            * PERCENT
        )

    @property
    def forward_annuity(self) -> Floats:
        return self.core.forward.annuity

    @property
    def interim_coupons(self) -> Floats:
        return self.core.carry["interim_coupons"]

    @property
    def interim_interest(self) -> Floats:
        return self.core.carry["interim_coupon_years"] * self.core.carry["repo_rate"]
