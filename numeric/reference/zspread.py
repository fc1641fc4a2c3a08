"""The shift of the curve's zero rates at which a bond's flows are worth its price."""

from fractions import Fraction
from operator import mul, sub

from ..lazy import lazy
from .discounting import discount_rate, in_ticks
from .intervals import Arithmetic, Interval, Real, Undefined


class ShiftedCurve:
    """A bond's flows, each as its time from settlement, amount and discount factor.

    The spread compounds so many `times` a year, or continuously if that is 0.
    """

    def __init__(
        self,
        flows: list[tuple[Fraction, Real, Interval]],
        times: int,
        real: Arithmetic,
    ) -> None:
        self.real, self.times = real, times
        ticks, self._in_a_year = in_ticks([years for years, _, _ in flows])
        timed = list(zip(ticks, flows, strict=True))
        at_once = (real(amount) * factor for tick, (_, amount, factor) in timed if tick == 0)
        self.at_once = sum(at_once, real.zero)
        later = [(tick, amount, d) for tick, (_, amount, d) in timed if tick > 0 and amount != 0]
        self._ticks, factors = [tick for tick, _, _ in later], [d for _, _, d in later]
        self.amounts = real.each([amount for _, amount, _ in later])
        self.present_values = list(map(mul, self.amounts, factors))
        # One period's growth at the curve's own zero rate, for each flow.
        self.growths: list[Interval] = []
        if times:
            for years, factor in zip(self._years, factors, strict=True):
                self.growths.append(real.exp(real.log(factor) / real(-times * years)))

    @lazy
    def _years(self) -> list[Fraction]:
        return [Fraction(tick, self._in_a_year) for tick in self._ticks]

    def price(self, spread: Interval) -> Interval:
        return self.at_once + self._later_value(spread)

    def _later_value(self, spread: Interval) -> Interval:
        real, value = self.real, self.real.zero
        if self.times:
            for t, amount, growth in zip(self._years, self.amounts, self.growths, strict=True):
                shifted = real.log(growth + spread / self.times)
                value += amount * real.exp(shifted * real(-self.times * t))
            return value
        gaps = list(map(sub, self._ticks, [0, *self._ticks]))
        factors = {gap: real.exp(spread * Fraction(-gap, self._in_a_year)) for gap in set(gaps)}
        for present_value, gap in zip(self.present_values[::-1], gaps[::-1], strict=True):
            value = (value + present_value) * factors[gap]
        return value

    def spread(self, dirty_price: Interval) -> Interval:
        real, target = self.real, dirty_price - self.at_once
        if not self._ticks or not target.lower > 0:
            raise Undefined("the price does not exceed the flows that are due at once")
        if not self.times:
            found = discount_rate(self.present_values, self._ticks, self._in_a_year, target, real)
            return found or real.root(lambda spread: real.log(self._later_value(spread) / target))
        # Solving for the log of the lowest shifted growth keeps every growth positive.
        lowest = min(growth.lower for growth in self.growths)

        def spread_at(log_growth: Interval) -> Interval:
            return (real.exp(log_growth) - lowest) * self.times

        return spread_at(real.root(lambda x: real.log(self._later_value(spread_at(x)) / target)))
