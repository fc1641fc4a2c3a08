"""The sums over a floating leg that the kernels take, valued at the leg's start."""

import numpy as np

from aswproof.market.book import Floats

from .lazy import lazy
from .schedules import FloatingLeg
from .tables import Tables


class FloatingSums:
    """`first_fixing` is a decimal, or NaN where the first period is projected."""

    def __init__(
        self, leg: FloatingLeg, tables: Tables, first_fixing: Floats | None = None
    ) -> None:
        self.leg = leg
        factors = tables.discount.take(leg.dates)
        index = (
            factors if tables.projection is tables.discount else tables.projection.take(leg.dates)
        )
        self.interest: Floats = index[:-1] / index[1:]
        self.interest -= 1
        if first_fixing is not None:
            known = ~np.isnan(first_fixing)
            self.interest[0, known] = (first_fixing * leg.accruals[0])[known]
        self.start_discount: Floats = factors[0]
        self.end_discounts: Floats = factors[1:] / factors[0]
        self.payment_discounts = self.end_discounts
        if leg.payments is not leg.ends:
            self.payment_discounts = tables.discount.take(leg.payments) / factors[0]

    @lazy
    def weights(self) -> Floats:
        return np.asarray(self.leg.accruals * self.payment_discounts)

    @lazy
    def annuity(self) -> Floats:
        return np.asarray(self.weights.sum(axis=0))

    @lazy
    def premium(self) -> Floats:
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
