"""The rate that discounts flows to a price, from one Taylor series about a good guess.

It takes only the four operations of arithmetic and one table, which round alike everywhere. So
the same steps give the same bits on floats, on arrays and in compiled code.

The kth moment of some flows is the sum of each value times its time to the power k.
"""

from typing import TypeVar

import numpy as np

from aswproof.market.book import Floats

Real = TypeVar("Real", float, Floats)

GUESS_MOMENTS, SERIES_MOMENTS = 4, 9
# Exponents are counted in notches, and the table holds the exponential of each whole notch.
NOTCHES = 512
LARGEST_EXPONENT = 8
MIDDLE_NOTCH = LARGEST_EXPONENT * NOTCHES
EXPONENTIALS: Floats = np.exp(np.arange(-MIDDLE_NOTCH, MIDDLE_NOTCH + 1) / NOTCHES)
_FIRST, _SECOND, _THIRD, _FOURTH = (
    1 / NOTCHES,
    1 / (2 * NOTCHES**2),
    1 / (6 * NOTCHES**3),
    1 / (24 * NOTCHES**4),
)
_OVER_FACTORIALS = (1.0, 1.0, 1 / 2, 1 / 6, 1 / 24, 1 / 120, 1 / 720, 1 / 5040, 1 / 40320)
# If the guess moves no exponent by more than this, the terms left out are under 2e-16 of the price.
_WIDEST_MISS = 0.075
_LAST_STEP = 1e-8  # likewise in the exponent; Newton's error is then half its square


def exp_within_a_notch(notches: Real) -> Real:
    """For up to half a notch either way, where the next term is under 1e-17."""
    return 1 + notches * (_FIRST + notches * (_SECOND + notches * (_THIRD + notches * _FOURTH)))


def _rough_log(top: Real, bottom: Real) -> Real:
    """Of their ratio, by Padé's approximant. It is within 0.01 up to a ratio of ten."""
    gap = (top - bottom) / (top + bottom)
    square = gap * gap
    return 2 * gap * (945 + square * (64 * square - 735)) / (945 + square * (225 * square - 1050))


def guess_from(moments: tuple[Real, ...], price: Real) -> Real:
    """The log of the value is a series in the rate. This inverts its first three terms."""
    total = moments[0]
    mean, second, third = moments[1] / total, moments[2] / total, moments[3] / total
    variance = second - mean * mean
    skew = third - mean * (second + 2 * variance)
    newton = _rough_log(total, price) / mean
    bend = newton * variance / (2 * mean)
    return newton / (1 - bend - bend * bend + newton * newton * skew / (6 * mean))


def correction(moments: tuple[Real, ...], price: Real, horizon: Real) -> tuple[Real, Real]:
    """What to add to the rate at which the moments were taken, and a doubt that must be under 1.

    `horizon` is the longest time. Halley's step is followed by two of Newton's on the series.
    """
    excess = moments[0] - price
    fall = excess / (excess * moments[2] / (2 * moments[1]) - moments[1])
    step = fall
    for _ in range(2):
        value, slope = moments[-1] * _OVER_FACTORIALS[-1], 0 * fall
        for power in range(SERIES_MOMENTS - 2, 0, -1):
            slope = slope * fall + value
            value = value * fall + moments[power] * _OVER_FACTORIALS[power]
        step = (value * fall + excess) / (slope * fall + value)
        fall = fall - step
    return -fall, horizon * (abs(fall) / _WIDEST_MISS + abs(step) / _LAST_STEP)
