"""Turn a pricer's spreads on one curve into two sums that are linear in its discount factors.

A reading is an array of two: the clean price at which the spread is zero, and the annuity.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from aswproof.market.book import Floats
from aswproof.market.measures import BP

from .asking import Questions, Refused, Unrecoverable
from .curves import YEAR, Pillars
from .flows import FACE, MVA, Z_SPREAD, Discount, Flows, Ours, Payment, worth

# Errors are bounded for rounding to nearest. This leaves room for a pricer that truncates.
MARGIN = 2.0
_MOST_TRIES = 8
_SECANT_ABOVE = 1000  # noises
_LEAST_PRICE = 1.0


@dataclass(frozen=True)
class Reach:
    """How far questions stray: the share by which a step drops, and the log of the price ratio."""

    step: float
    price: float


@dataclass(frozen=True)
class Reading:
    sums: Floats
    errors: Floats


class Gauge(ABC):
    """`base` is the reading of the curve on which it was set up. Noise is in bp."""

    least_noise: float  # of a pricer that does not round

    def __init__(
        self,
        questions: Questions,
        ours: Ours,
        measure: str,
        reach: Reach,
        curve: Pillars,
        hidden_noise: float,
    ) -> None:
        self.questions, self.ours, self.measure, self.reach = questions, ours, measure, reach
        self.hidden_noise = hidden_noise  # which its digits do not show
        self.notional_added: float | None = None  # to the clean price; None for a notional of 100
        self.curve = curve
        self.base = self._set_up(curve)

    @property
    def noise(self) -> float:
        return max(self.hidden_noise, self.least_noise, self.questions.last_digit / 2)

    def ask(self, curve: Pillars, price: float) -> float:
        return self.questions.spread(self.measure, curve.rows(self.ours.bond.settlement), price)

    def usual_price(self, curve: Pillars) -> float:
        return max(self.ours.flows.fair_price(curve), _LEAST_PRICE)

    @abstractmethod
    def _set_up(self, curve: Pillars) -> Reading: ...

    @abstractmethod
    def read(self, curve: Pillars) -> Reading: ...

    @abstractmethod
    def price_per_bp(self, flows: Flows, discount: Discount, price: float) -> float:
        """What one basis point of spread is worth, per 100."""

    def notional(self, price: float) -> float:
        return FACE if self.notional_added is None else price + self.notional_added

    def miss(self, flows: Flows, discount: Discount, price: float, spread: float) -> float:
        """By how much, per 100, the flows miss an answer. A Z-spread must be near zero."""
        paid = price + spread * self.price_per_bp(flows, discount, price)
        return paid - flows.fair_price(discount)


class SwapGauge(Gauge):
    """The spread times its notional is a straight line in the price, so two prices fix it."""

    least_noise = 1e-9

    def _two_prices(self, curve: Pillars) -> list[tuple[float, float]]:
        usual, ratio = self.usual_price(curve), float(np.exp(self.reach.price))
        return [(price, self.ask(curve, price)) for price in (usual / ratio, usual * ratio)]

    def _set_up(self, curve: Pillars) -> Reading:
        self._answers = self._two_prices(curve)
        if self.measure == MVA:
            self.find_notional()
        return self._line(self._answers)

    def find_notional(self) -> None:
        """A third price shows whether the spread is paid on 100 or on the price, and on which."""
        if len(self._answers) == 2:
            usual = self.usual_price(self.curve)
            self._answers.insert(1, (usual, self.ask(self.curve, usual)))
        prices, spreads = np.array(self._answers).T
        # These weights take any straight line in the price to zero.
        bend = np.roll(prices, 1) - np.roll(prices, -1)
        usual_ones = [None, self.ours.accrued, 0.0]
        if self.measure == MVA:
            usual_ones = [self.ours.accrued, 0.0, None]
        for candidate in usual_ones:
            self.notional_added = candidate
            notionals = np.array([self.notional(price) for price in prices])
            if abs(bend @ (spreads * notionals)) <= MARGIN * self.noise * abs(bend) @ notionals:
                break
        else:
            added = float(-(bend @ (spreads * prices)) / (bend @ spreads))
            # Any other bend is left for the fresh curve to refuse, or is measured as noise.
            self.notional_added = added if abs(added) < prices[0] / 2 else usual_ones[0]
        self.base = self._line(self._answers)

    def read(self, curve: Pillars) -> Reading:
        return self._line(self._two_prices(curve))

    def _line(self, answers: list[tuple[float, float]]) -> Reading:
        (low, at_low), (high, at_high) = answers[0], answers[-1]
        income = np.array([at_low * self.notional(low), at_high * self.notional(high)]) / BP
        blur = self.noise * np.array([self.notional(low), self.notional(high)]) / BP
        fall = income[0] - income[1]
        if not fall > blur.sum():
            raise Refused(f"its {self.measure} does not fall as the price rises")
        annuity = (high - low) / fall
        fair = low + income[0] * annuity
        fair_error = annuity * (blur @ np.abs(income[::-1])) / fall
        return Reading(
            np.array([fair, annuity]), np.array([fair_error, annuity * blur.sum() / fall])
        )

    def price_per_bp(self, flows: Flows, discount: Discount, price: float) -> float:
        return self.notional(price) * worth(flows.accruals, discount) / BP


class ZGauge(Gauge):
    """At a Z-spread of zero the price is the flows' value, however the spread compounds."""

    least_noise = 1e-7
    _surplus = 0.0  # of their fair price over ours, on the last curve

    def _set_up(self, curve: Pillars) -> Reading:
        """A spread that is floored at zero would make every high price look fair."""
        if self.questions.last_digit:  # answers near zero would not show whether that was chance
            self.ask(curve, self.usual_price(curve) * (1 - self.reach.step / np.pi))
        found = self.read(curve)
        if not self.ask(curve, found.sums[0] * (1 + self.reach.step / np.pi)) < 0:
            raise Unrecoverable("its Z-spread does not go below zero, so that price is hidden")
        return found

    def read(self, curve: Pillars) -> Reading:
        """Newton's method on our own duration, then secants."""
        price = max(self.usual_price(curve) + self._surplus, _LEAST_PRICE)
        per_bp = self.price_per_bp(self.ours.flows, curve, price)
        last: tuple[float, float] | None = None
        for _ in range(_MOST_TRIES):
            spread = self.ask(curve, price)
            left = abs(spread) / MARGIN
            if last:
                last_price, last_spread = last
                if abs(last_spread - spread) > _SECANT_ABOVE * self.noise:
                    per_bp = (price - last_price) / (last_spread - spread)
                    left = min(left, abs(spread * last_spread) * (1 + self.ours.life / YEAR) / BP)
            last = price, spread
            price += spread * per_bp
            if not (per_bp > 0 and price > 0):
                break
            if left <= self.noise:
                self._surplus = price - self.usual_price(curve)
                return Reading(np.array([price, 0]), np.array([MARGIN * self.noise * per_bp, 0]))
        raise Unsettled("no price was found at which its Z-spread is zero")

    def price_per_bp(self, flows: Flows, discount: Discount, price: float) -> float:
        timed = [Payment(cash.day, cash.amount * cash.day / YEAR) for cash in flows.cash]
        return worth(timed, discount) / BP


class Unsettled(Refused):
    """A solver that stops early can be read once more noise is allowed for."""


def gauge_kind(measure: str) -> type[Gauge]:
    return ZGauge if measure == Z_SPREAD else SwapGauge
