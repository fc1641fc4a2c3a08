"""How a rule notes the rows that break it."""

from typing import Protocol

from aswproof.market.book import Ints, Mask


class Reject(Protocol):
    """`message` has a {} for each array of dates."""

    def __call__(self, wrong: Mask, column: str, message: str, /, *days: Ints) -> None: ...


def literal(text: str) -> str:
    """A user's text for such a message, where its braces must not stand for dates."""
    return text.replace("{", "{{").replace("}", "}}")
