"""Put one bond to a pricer again and again, at other prices and on other curves."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from aswproof.market.errors import InputError

from ..live.cases import Case
from ..live.replies import PricerError, Reply

Ask = Callable[[Case], Reply]
_FINEST_DECIMALS = 8
_FLOAT_SLACK = 1e-4  # of a last digit


class Unrecoverable(Exception):
    """Its text completes "The flows cannot be recovered:"."""


class Refused(Unrecoverable):
    """The pricer gave no number for one question. It may answer a milder one."""


@dataclass
class Questions:
    """`limit` caps the calls. `broken` is set once the pricer cannot be asked again."""

    ask: Ask
    case: Case
    limit: int
    on_call: Callable[[int], None]
    calls: int = 0
    broken: bool = False
    first: float = math.nan  # its answer to the case as it stands
    _answers: list[float] = field(default_factory=list)

    def reply(self, **changes: Any) -> dict[str, float | None]:
        if self.calls >= self.limit:
            raise Unrecoverable(
                f"{self.calls:,} calls did not isolate them; a longer bond gets more calls, which"
                " will help unless the pricer spreads its weight over many dates"
            )
        self.calls += 1
        self.on_call(self.calls)
        try:
            reply = self.ask(self.case | changes)
        except PricerError as error:
            self.broken = error.is_fatal
            raise (Unrecoverable if self.broken else Refused)(f"the pricer {error}") from None
        except InputError as error:  # from working out what the pricer asked to be handed
            if not changes:
                raise
            raise Refused(f"the case could not be completed: {error}") from None
        if reply is None:
            raise Refused("the pricer declined")
        return reply

    def spread(self, measure: str, curve: list[list[Any]], price: float) -> float:
        if (curve, price) == (self.case["curve"], self.case.get("clean_price")):
            return self.first
        value = self.reply(curve=curve, clean_price=price).get(measure)
        if value is None or not math.isfinite(value):
            raise Refused(f"the pricer gave no number for {measure}")
        self.heard(value)
        return value

    def heard(self, value: float) -> None:
        self._answers.append(value)

    @property
    def last_digit(self) -> float:
        """The unit to which every answer so far is rounded, or 0."""
        # A whole number is round at any scale, and a huge one would overflow.
        with_decimals = [answer for answer in self._answers if answer % 1]
        for decimals in range(_FINEST_DECIMALS):
            scaled = (answer * 10**decimals for answer in with_decimals)
            if all(abs(value - round(value)) < _FLOAT_SLACK for value in scaled):
                return 10.0**-decimals
        return 0.0
