"""The rates at which 1 grows to what a curve's discount factors imply."""

from datetime import date

from aswproof.market.conventions import Compounding
from aswproof.market.curves import RateTerms
from aswproof.market.daycounts import year_fraction
from aswproof.market.measures import PERCENT

from .curves import Curve
from .intervals import Interval


def curve_rates(curve: Curve, terms: RateTerms, start: date, end: date) -> dict[str, Interval]:
    """At `end`, with the forward rate from `start`. A rate over no time is left out."""
    real, growth = curve.real, 1 / curve(end)
    rates = {"discount_factor": curve(end)}
    if years := year_fraction(terms.zero_day_count, curve.date, end):
        if terms.compounding is Compounding.CONTINUOUS:
            rates["zero_rate"] = PERCENT * real.log(growth) / real(years)
        else:
            periods = terms.compounding.per_year * years or 1  # simple interest has one
            each_period = real.exp(real.log(growth) / real(periods)) - 1
            rates["zero_rate"] = PERCENT * each_period * real(periods / years)
    if years := year_fraction(terms.forward_day_count, start, end):
        rates["forward_rate"] = PERCENT * (curve(start) * growth - 1) / real(years)
    return rates
