"""The shift of the curve's zero rates at which bonds' flows are worth their prices."""

import numpy as np

from aswproof.market.book import Floats, Ints

from .roots import discount_rate, falling_root


class ShiftedCurve:
    """Flows, with their times and discount factors from settlement.

    `per_year` is how often each bond's spread compounds in a year: 0 for all of them, or for none.
    """

    def __init__(self, flows: Floats, years: Floats, discounts: Floats, per_year: Ints) -> None:
        self.flows, self.discounts = flows, discounts
        self.present_values, self.years = flows * discounts, years
        self.per_year, self.continuous = per_year, not per_year.any()
        if not self.continuous:
            self.paying = (years > 0) & (flows > 0)
            # One period's growth at the curve's own zero rate.
            self.growths = np.where(self.paying, discounts ** (-1 / (per_year * years)), np.inf)

    def exponents(self, spread: Floats) -> Floats:
        """The log of the factor by which the spread scales each present value."""
        if self.continuous:
            return self.years * -spread
        return -self.per_year * self.years * np.log1p(spread / self.per_year / self.growths)

    def price(self, spread: Floats) -> Floats:
        return np.asarray((self.present_values * np.exp(self.exponents(spread))).sum(axis=0))

    def spread(self, dirty_price: Floats) -> Floats:
        continuous = discount_rate(self.present_values, self.years, dirty_price)
        if self.continuous:
            return continuous
        # Solving for the log of the lowest shifted growth keeps every growth positive.
        lowest = self.growths.min(axis=0)
        above = (self.growths - lowest) / lowest

        def excess(x: Floats) -> Floats:
            ratios = np.where(self.paying, (above + np.exp(x)) / (above + 1), 1)
            value = (self.present_values * ratios ** (-self.per_year * self.years)).sum(axis=0)
            return np.asarray(np.log(value / dirty_price))

        log_ratio = falling_root(excess, continuous / self.per_year)
        return np.asarray(self.per_year * lowest * np.expm1(log_ratio))
