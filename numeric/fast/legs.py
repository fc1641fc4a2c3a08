"""The sums over a floating leg that the kernels take, valued at the leg's start."""

import numpy as np

from aswproof.market.book import Floats, Mask
from aswproof.market.measures import PERCENT

from ..lazy import lazy
from .overnight import compounded, looks_back
from .schedules import FloatingLeg
from .stubs import first_fixings
from .tables import Factors, Tables


class FloatingSums:
    """Only the `current` leg, which starts at settlement, can have its first rate fixed.

    `curves` discount and project the leg, if the market's own do not. `outstanding` is each
    period's notional in the annuity and the premium, where that is not 1 throughout.
    """

    def __init__(
        self,
        leg: FloatingLeg,
        tables: Tables,
        current: bool = False,
        curves: tuple[Factors, Factors] | None = None,
        outstanding: Floats | None = None,
    ) -> None:
        self.leg, self.outstanding = leg, outstanding
        discount, projection = curves or (tables.discount, tables.projection)
        factors = discount.take(leg.dates)
        alike = projection is discount and leg.index_dates is leg.dates
        index = factors if alike else projection.take(leg.index_dates)
        self.interest: Floats = index[:-1] / index[1:]
        self.interest -= 1
        self.projection = projection
        if (daily := looks_back(leg.book)).any():
            observed = compounded(leg.book, daily, leg.index_dates, projection).value
            self.interest = np.where(daily, observed, self.interest)
        self.fixed: Mask = np.zeros(len(leg.book), bool)
        if current:
            self.fixed, rates = first_fixings(leg)
            self.interest[0, self.fixed] = (rates / PERCENT * leg.accruals[0])[self.fixed]
        self.start_discount: Floats = factors[0]
        self.end_discounts: Floats = factors[1:] / factors[0]
        self.payment_discounts = self.end_discounts
        if leg.payments is not leg.ends:
            self.payment_discounts = discount.take(leg.payments) / factors[0]

    @property
    def face(self) -> Floats | float:
        return 1.0 if self.outstanding is None else self.outstanding

    @property
    def first_rate(self) -> Floats:
        """The index rate of the first period that accrues at all."""
        rates = self.interest[:2] / self.leg.accruals[:2]
        return np.asarray(np.where(self.leg.accruals[0] > 0, rates[0], rates[-1]))

    @lazy
    def weights(self) -> Floats:
        return np.asarray(self.leg.accruals * self.payment_discounts)

    @lazy
    def annuity(self) -> Floats:
        weights = self.weights if self.outstanding is None else self.weights * self.outstanding
        return np.asarray(weights.sum(axis=0))

    @property
    def spread_annuity(self) -> Floats:
        """A leg that accrues for no time has no spread."""
        return np.where(self.annuity > 0, self.annuity, np.nan)

    @lazy
    def premium(self) -> Floats:
        if self.outstanding is not None:
            return self.amortising_premium(self.outstanding)
        interest = (self.interest * self.payment_discounts).sum(axis=0)
        return np.asarray(interest + (self.end_discounts[-1] - 1))

    def mean_notional(self, notionals: Floats) -> Floats:
        return np.asarray((self.weights * notionals).sum(axis=0) / self.annuity)

    def amortising_premium(self, notionals: Floats) -> Floats:
        """Period by period: lend the notional at the start; get it back, with interest."""
        returns = self.interest * self.payment_discounts + np.diff(
            self.end_discounts, axis=0, prepend=1
        )
        return np.asarray((notionals * returns).sum(axis=0))
