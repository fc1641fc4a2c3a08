"""Discount factors enclosed from a curve's exact quotes."""

from bisect import bisect_right
from collections.abc import Callable
from datetime import date
from fractions import Fraction
from functools import lru_cache
from itertools import accumulate
from operator import mul

from aswproof.market.conventions import Compounding
from aswproof.market.curves import (
    CurveQuotes,
    DiscountQuote,
    ForwardQuote,
    Interpolation,
    ParQuote,
    Redrawn,
    ZeroQuote,
)
from aswproof.market.daycounts import year_fraction

from .bootstrap import solve_pillars
from .interpolation import Interpolant, interpolant
from .intervals import Arithmetic, Interval

_TICKS_A_YEAR = 360 * 365 * 366
_STRIDE_DAYS = 64  # so many steps of a day cost six bits


class Curve:
    def __init__(self, quotes: CurveQuotes, real: Arithmetic) -> None:
        self.date, self.clock, self.real = quotes.date, quotes.clock, real
        days = [0, *(self._time_to(quote.pillar) for quote in quotes.quotes)]
        logs = _pillar_logs(quotes, real)
        self._log = interpolant(quotes.interpolation, days, logs, real)
        if quotes.redrawn:
            self.clock = None
            days = [0, *(self._time_to(quote.pillar) for quote in quotes.quotes)]
            self._log = _redrawn(quotes.redrawn, days, logs, real)
        self._factors: dict[date, Interval] = {}
        straight = quotes.interpolation is Interpolation.LOG_LINEAR and not quotes.redrawn
        self._pillars = days if straight and self.clock is None else []
        self._strides: dict[int, Interval] = {}
        self._daily: dict[int, list[Interval]] = {}

    def _time_to(self, day: date) -> int:
        """In days, or in ticks on the curve's own day count."""
        if self.clock is None:
            return (day - self.date).days
        ticks = year_fraction(self.clock, self.date, day) * _TICKS_A_YEAR
        assert ticks.denominator == 1, "a clock's years have 360, 365 or 366 days"
        return ticks.numerator

    def __call__(self, day: date) -> Interval:
        """The discount factor from the curve's date."""
        if day not in self._factors:
            time = self._time_to(day)
            between_pillars = self._pillars and 0 < time < self._pillars[-1]
            factor = self._stepped_to(time) if between_pillars else self.real.exp(self._log(time))
            self._factors[day] = factor
        return self._factors[day]

    def _stepped_to(self, time: int) -> Interval:
        """Between log-linear pillars each day multiplies the factor alike, which spares an exp."""
        place = bisect_right(self._pillars, time)
        pillar, following = self._pillars[place - 1], self._pillars[place]
        days = (time - pillar) % _STRIDE_DAYS
        if time - days not in self._strides:
            self._strides[time - days] = self.real.exp(self._log(time - days))
        if pillar not in self._daily:
            # Threads share a curve, so the powers are stored only once they are complete.
            daily = self.real.exp(self._log(pillar + 1) - self._log(pillar))
            steps = min(following - pillar, _STRIDE_DAYS) - 1
            self._daily[pillar] = [self.real.one, *accumulate([daily] * steps, mul)]
        return self._strides[time - days] * self._daily[pillar][days]


class Discounts(dict[date, Interval]):
    """A curve's factors from one day on, each worked out when it is first looked up."""

    def __init__(self, curve: Callable[[date], Interval], start: date) -> None:
        self._curve, self._to_start = curve, curve(start)

    def __missing__(self, day: date) -> Interval:
        factor = self[day] = self._curve(day) / self._to_start
        return factor


class Interest(dict[tuple[date, date], Interval]):
    """What 1 earns on a curve from one day to another, likewise."""

    def __init__(self, curve: Callable[[date], Interval]) -> None:
        self._curve = curve

    def __missing__(self, span: tuple[date, date]) -> Interval:
        interest = self[span] = self._curve(span[0]).gain_over(self._curve(span[1]))
        return interest


# The bonds of a book mostly share a curve, a day of settlement and many floating periods.
discounts_from = lru_cache(maxsize=8)(Discounts)
interest_on = lru_cache(maxsize=8)(Interest)


def _redrawn(
    line: Redrawn, days: list[int], logs: list[Interval], real: Arithmetic
) -> Callable[[int], Interval]:
    if line in (Redrawn.LINEAR_DISCOUNT, Redrawn.CUBIC_DISCOUNT):
        factor = _through(line, days, [real.exp(log) for log in logs])
        return lambda day: real.log(factor(day))
    daily = [-log / day for day, log in zip(days[1:], logs[1:], strict=True)]
    if not line.per_year:
        rate = _through(line, days[1:], daily)
        return lambda day: -rate(day) * day
    period = real(Fraction(365, line.per_year))
    growth = _through(line, days[1:], [real.exp(each * period) for each in daily])
    return lambda day: -real.log(growth(day)) * day / period


def _through(line: Redrawn, days: list[int], values: list[Interval]) -> Callable[[int], Interval]:
    cubic = line in (Redrawn.CUBIC_DISCOUNT, Redrawn.CUBIC_ZERO)
    scheme = Interpolation.LOG_CUBIC if cubic else Interpolation.LOG_LINEAR
    rise = Interpolant(scheme, [day - days[0] for day in days], [v - values[0] for v in values])

    def value(day: int) -> Interval:
        day = min(max(day, days[0]), days[-1])
        if line is Redrawn.NEXT_ZERO:
            return values[sum(pillar < day for pillar in days)]
        if line is Redrawn.PREVIOUS_ZERO:
            return values[sum(pillar <= day for pillar in days) - 1]
        return values[0] + rise(day - days[0])

    return value


@lru_cache(maxsize=16)
def build(quotes: CurveQuotes, real: Arithmetic) -> Curve:
    return Curve(quotes, real)


def _pillar_logs(curve: CurveQuotes, real: Arithmetic) -> list[Interval]:
    logs = [real.zero]
    for quote in curve.quotes:
        match quote:
            case DiscountQuote(value=factor):
                logs.append(real.log(real(factor)))
            case ForwardQuote(value=rate, years=years):
                logs.append(logs[-1] - real.log(real(1 + rate * years)))
            case ZeroQuote(value=rate, years=years, compounding=Compounding.CONTINUOUS):
                logs.append(real(-rate * years))
            case ZeroQuote(value=rate, years=years, compounding=Compounding.SIMPLE):
                logs.append(-real.log(real(1 + rate * years)))
            case ZeroQuote(value=rate, years=years, compounding=compounding):
                times = compounding.per_year
                logs.append(-real.log(real(1 + rate / times)) * real(times * years))
            case ParQuote():
                discount = build(curve.discounted_on, real) if curve.discounted_on else None
                return logs + solve_pillars(curve, real, discount)
    return logs
