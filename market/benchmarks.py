"""The quoted rates that an I-spread or a G-spread interpolates."""

from datetime import date, timedelta
from fractions import Fraction
from functools import lru_cache

from .curves import CurveQuotes, ParQuote

# Spot is never this long after the curve's date, even over Japan's holidays in May.
_LATEST_SPOT = timedelta(14)


@lru_cache(maxsize=64)
def quoted_rates(curve: CurveQuotes) -> tuple[tuple[date, Fraction], ...]:
    """The end and the rate of each par quote that runs from spot, in order of the ends.

    A FRA or a future is the rate of a later period, and so is no rate to its end. Nor is a
    discount factor, a zero or a forward rate: a curve of those gives nothing.
    """
    soon = [
        quote
        for quote in curve.quotes
        if isinstance(quote, ParQuote) and quote.start <= curve.date + _LATEST_SPOT
    ]
    if not soon:
        return ()
    # The longest of them says when spot is, since the first future can start that soon too.
    spot = soon[-1].start
    rates = {quote.end: quote.value for quote in soon if quote.start <= spot}
    return tuple(sorted(rates.items()))
