"""Find any quantity by its name, whichever topic computes it."""

import numpy as np

from aswproof.market.book import Floats

from .parts import Parts
from .valuation import Topic, Valuation

TOPICS: tuple[type[Topic], ...] = (Parts,)


def quantity(core: Valuation, name: str) -> Floats:
    """Where a row was quoted by this measure, the quote is returned as it came."""
    quoted, quote = core.book.quoted_as.among(name), core.book.quote.values
    if quoted.all():
        return quote
    owner = next((core.topic(topic) for topic in TOPICS if hasattr(topic, name)), core)
    return np.where(quoted, quote, getattr(owner, name))
