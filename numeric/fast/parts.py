"""Pieces of a valuation from which a diagnosis rebuilds other pricers' slips."""

import numpy as np

from aswproof.market.book import Floats, Ints
from aswproof.market.measures import PERCENT

from .dates import Cycles
from .risk import Risk
from .valuation import Topic


class Parts(Topic):
    @property
    def next_coupon_discount(self) -> Floats:
        return np.asarray(self.core.discounts[0])

    @property
    def coupon_due(self) -> Floats:
        return self.core.coupons.due

    @property
    def accrued_with_coupon_due(self) -> Floats:
        return self.core.accrued + self.coupon_due

    def _annuity_from(self, start: Ints) -> Floats:
        spot = self.core.spot
        extra = spot.leg.years(start, spot.leg.accruing[1]) - spot.leg.accruals[0]
        return np.asarray(spot.annuity + extra * spot.payment_discounts[0])

    @property
    def annuity_from_last_coupon(self) -> Floats:
        return self._annuity_from(self.core.coupons.start)

    @property
    def annuity_from_last_reset(self) -> Floats:
        return self._annuity_from(self.core.spot.leg.last_reset(self.core.coupons.settlement))

    @property
    def annuity_from_rolled_reset(self) -> Floats:
        reset = self.core.spot.leg.last_reset(self.core.coupons.settlement)
        rolled = self.core.tables.float_end(reset)
        return self._annuity_from(np.minimum(rolled, self.core.coupons.settlement))

    @property
    def annuity_without_stub(self) -> Floats:
        """Of the periods after the first, unless there is no other."""
        spot = self.core.spot
        return np.asarray(spot.annuity - spot.weights[0] * (spot.leg.count > 1))

    @property
    def undiscounted_annuity(self) -> Floats:
        return np.asarray(self.core.spot.leg.accruals.sum(axis=0))

    @property
    def index_interest(self) -> Floats:
        """The value of the index's interest on a notional of 1."""
        spot = self.core.spot
        return np.asarray((spot.interest * spot.payment_discounts).sum(axis=0))

    @property
    def continuous_interest(self) -> Floats:
        """Likewise, if each period pays its continuous forward rate as a simple one."""
        spot = self.core.spot
        return np.asarray((np.log1p(spot.interest) * spot.payment_discounts).sum(axis=0))

    @property
    def yield_periods(self) -> Floats:
        """The yield's compounding periods in a year."""
        return self.core.yields.compounding.astype(float)

    @property
    def duration_price(self) -> Floats:
        """What the flows are worth on the times that durations use."""
        no_yield = np.isnan(self.core.bond_yield.rate)
        return np.where(no_yield, np.nan, self.core.topic(Risk).formula_price)

    @property
    def mean_square_time(self) -> Floats:
        """In years², with the weights of the Macaulay duration."""
        return self.core.topic(Risk).mean_time(power=2)

    @property
    def full_period_rate(self) -> Floats:
        """The index over one whole floating period from settlement, or to maturity if sooner."""
        book, start = self.book, self.core.coupons.settlement
        cycles = Cycles.through(start, book.float_frequency.values, np.zeros(len(book), bool))
        end = np.minimum(cycles.date(np.ones_like(start)), book.maturity.days)
        end, index = self.core.tables.float_end(end), self.core.tables.projection
        interest = index.take(start) / index.take(end) - 1
        return np.asarray(interest / self.core.spot.leg.years(start, end) * PERCENT)

    @property
    def forward_annuity(self) -> Floats:
        return self.core.forward.spread_annuity

    @property
    def interim_coupons(self) -> Floats:
        return self.core.carry["interim_coupons"]

    @property
    def interim_interest(self) -> Floats:
        return self.core.carry["interim_coupon_years"] * self.core.carry["repo_rate"]
