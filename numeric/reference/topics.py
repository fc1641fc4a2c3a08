"""Find any quantity by its name, whichever topic computes it."""

from .intervals import Real
from .parts import Parts
from .valuation import Topic, Valuation

TOPICS: tuple[type[Topic], ...] = (Parts,)


def quantity(core: Valuation, name: str) -> Real:
    """The quote is known exactly, however it was turned into a price."""
    if name == core.bond.quoted_as:
        return core.bond.quote
    return getattr(
        next((core.topic(topic) for topic in TOPICS if hasattr(topic, name)), core), name
    )
