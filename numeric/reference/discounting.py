"""The continuous rate at which positive amounts are worth a price.

Every time is a whole number of ticks, so their value is a polynomial that rises with the discount
factor of one tick. It is worked out in whole numbers, which stand for so many parts in a power of
two. The root is estimated by any means, and then enclosed by a change of sign in which every
rounding goes against us.
"""

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import repeat
from math import exp, expm1, lcm, log
from operator import mul, sub

from .enclosures import Enclosure
from .intervals import Arithmetic, Interval

_SPARE_BITS = 16  # for the roundings of some thousands of steps
_MOST_STEPS = 40
_LAST_FLOAT_STEP = 1e-11  # in the longest exponent
_WIDENINGS, _WIDER = 4, 2**12


def in_ticks(times: Sequence[Fraction]) -> tuple[list[int], int]:
    """The times as whole numbers, and the ticks in one unit of time."""
    ratios = [time.as_integer_ratio() for time in times]
    in_a_unit = lcm(*{bottom for _, bottom in ratios})
    return [top * (in_a_unit // bottom) for top, bottom in ratios], in_a_unit


def discount_rate(
    amounts: Sequence[Enclosure],
    ticks: Sequence[int],
    in_a_unit: int,
    price: Enclosure,
    real: Arithmetic,
) -> Interval | None:
    """For amounts at times that do not fall. None if the root was not found in this way."""
    gaps = list(map(sub, ticks, [0, *ticks]))
    places = real.bits + max(ticks[-1], in_a_unit).bit_length() + _SPARE_BITS
    least, most = _whole([*amounts, price], places - price.high.bit_length() - price.exponent)
    least_price, most_price = least.pop(), most.pop()
    if min(gaps) < 0 or min(least) < 0 or least_price <= 0:
        return None
    if ticks[-1] and sum(least) == sum(most) == least_price == most_price:
        return real.zero
    polynomial = _Polynomial(gaps, places)
    with suppress(ArithmeticError, ValueError):  # of floats
        factor, slope = _estimate(polynomial, least, ticks, least_price, real.bits)
        doubt = sum(most) - sum(least) + most_price - least_price + (most_price >> real.bits)
        radius = (4 * doubt << places) // slope + 1
        for _ in range(_WIDENINGS):
            low, high = factor - radius, factor + radius
            if (
                low > 0
                and polynomial.at_most(most, low) < least_price
                and polynomial.at_least(least, high) > most_price
            ):
                return real.log(Enclosure(low, high, -places, places)) * -in_a_unit
            radius *= _WIDER
    return None


def _whole(numbers: Sequence[Enclosure], places: int) -> tuple[list[int], list[int]]:
    """The lower ends rounded down, and the upper ends rounded up, at so many binary places."""
    least, most = [], []
    for number in numbers:
        shift = number.exponent + places
        if shift < 0:
            least.append(number.low >> -shift)
            most.append(-(-number.high >> -shift))
        else:
            least.append(number.low << shift)
            most.append(number.high << shift)
    return least, most


class _Polynomial:
    """Each amount is a gap of ticks after the one before. A factor has so many binary `places`."""

    def __init__(self, gaps: list[int], places: int) -> None:
        self.places, self._distinct, self._gaps = places, sorted(set(gaps)), gaps[::-1]

    def at_least(self, amounts: list[int], factor: int) -> int:
        return self._value(amounts, factor, 0)

    def at_most(self, amounts: list[int], factor: int) -> int:
        return self._value(amounts, factor, 1)

    def _value(self, amounts: list[int], factor: int, up: int) -> int:
        """A shift rounds down by less than one, so adding one to each product rounds it up."""
        places, powers = self.places, {}
        power, reached = 1 << places, 0
        for gap in self._distinct:
            square, left, reached = factor, gap - reached, gap
            while left:
                if left & 1:
                    power = (power * square >> places) + up
                if left := left >> 1:
                    square = (square * square >> places) + up
            powers[gap] = power
        value = 0
        for amount, gap in zip(reversed(amounts), self._gaps, strict=True):
            value = ((value + amount) * powers[gap] >> places) + up
        return value


def _estimate(
    polynomial: _Polynomial, amounts: list[int], ticks: Sequence[int], price: int, bits: int
) -> tuple[int, int]:
    """The factor, by secants from an estimate in floats, and the value's slope in it."""
    places = polynomial.places
    rate, mean_ticks = _rate_in_floats([amount / price for amount in amounts], ticks)
    factor = (1 << places) + _times(expm1(-rate), 1 << places)
    slope = _times(mean_ticks * exp(rate), price)
    excess = polynomial.at_least(amounts, factor) - price
    for _ in range(_MOST_STEPS):
        step = (excess << places) // slope
        factor -= step
        # A secant's error is about the product of the last two, so the next excess is known.
        last, excess = excess, polynomial.at_least(amounts, factor) - price
        if abs(excess) <= price >> bits:
            break
        slope = ((last - excess) << places) // step
        if abs(excess * last) <= price * price >> bits:
            return factor - (excess << places) // slope, slope
    return factor, slope


def _times(number: float, whole: int) -> int:
    top, bottom = number.as_integer_ratio()
    return top * whole // bottom


def _rate_in_floats(shares: list[float], ticks: Sequence[int]) -> tuple[float, float]:
    """Newton's rate for one tick at which shares of the price add up to 1, and their mean time."""
    rate, values, times = 0.0, shares, list(map(float, ticks))
    for _ in range(_MOST_STEPS):
        total = sum(values)
        mean = sum(map(mul, values, times)) / total
        step = log(total) / mean
        rate += step
        if abs(step) * times[-1] < _LAST_FLOAT_STEP:
            return rate, mean
        values = list(map(mul, shares, map(exp, map(mul, times, repeat(-rate)))))
    raise ArithmeticError
