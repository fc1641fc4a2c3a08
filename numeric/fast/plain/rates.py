"""`by_series` of roots.py for a batch of bonds, in the part of Python that numba compiles.

Each step is a loop of its own over the whole batch, since the processor then works on several flows
or bonds at once. That takes a third of the time of solving one bond after another.
"""

from math import nan

from ..series import (
    LARGEST_EXPONENT,
    MIDDLE_NOTCH,
    NOTCHES,
    correction,
    exp_within_a_notch,
    guess_from,
)
from .records import BATCH, Array, Workings, own_flows, unsigned

_ROUNDER = 1.5 * 2**52  # adding it leaves a float no fraction


def solve(
    flows: Array[float],
    times: Array[float],
    starts: Array[int],
    count: int,
    exponentials: Array[float],
    work: Workings,
) -> None:
    """From `work.prices` to `work.rates`. Each bond's times rise from zero or more."""
    m = work.moments
    for j in range(count):
        _first_moments(flows, times, own_flows(starts, j), m, j)
    for j in range(count):
        moments = m[j], m[BATCH + j], m[2 * BATCH + j], m[3 * BATCH + j]
        work.rates[j] = guess_from(moments, work.prices[j])
    for j in range(count):
        if not abs(work.rates[j]) * times[starts[j + 1] - 1] < LARGEST_EXPONENT:
            work.rates[j], work.prices[j] = 0.0, nan  # so that it keeps within the table
        _split_exponents(times, own_flows(starts, j), work.rates[j], work)
    for j in range(count):
        _all_moments(flows, times, own_flows(starts, j), exponentials, work, j)
    for j in range(count):
        low = m[j], m[BATCH + j], m[2 * BATCH + j], m[3 * BATCH + j], m[4 * BATCH + j]
        high = m[5 * BATCH + j], m[6 * BATCH + j], m[7 * BATCH + j], m[8 * BATCH + j]
        change, doubt = correction(low + high, work.prices[j], m[9 * BATCH + j])
        work.rates[j] = work.rates[j] + change if doubt < 1 else nan


def _first_moments(
    flows: Array[float], times: Array[float], own: range, m: Array[float], j: int
) -> None:
    m0 = m1 = m2 = m3 = 0.0
    for k in own:
        t0, time = flows[k], times[k]
        t1 = t0 * time
        t2 = t1 * time
        m0, m1, m2, m3 = m0 + t0, m1 + t1, m2 + t2, m3 + t2 * time
    m[j], m[BATCH + j], m[2 * BATCH + j], m[3 * BATCH + j] = m0, m1, m2, m3


def _split_exponents(times: Array[float], own: range, rate: float, work: Workings) -> None:
    """Into whole notches, and the exponential of what remains."""
    notches, remainders, notches_a_unit = work.notches, work.remainders, rate * -NOTCHES
    for k in own:
        exponent = times[k] * notches_a_unit
        whole = notches[k] = (exponent + _ROUNDER) - _ROUNDER
        remainders[k] = exp_within_a_notch(exponent - whole)


def _all_moments(
    flows: Array[float],
    times: Array[float],
    own: range,
    exponentials: Array[float],
    work: Workings,
    j: int,
) -> None:
    """Moment m2 adds up the terms t2, and so on. The last time is stored after them."""
    notches, remainders, m = work.notches, work.remainders, work.moments
    m0 = m1 = m2 = m3 = m4 = m5 = m6 = m7 = m8 = time = 0.0
    for k in own:
        time = times[k]
        t0 = remainders[k] * exponentials[unsigned(int(notches[k]) + MIDDLE_NOTCH)] * flows[k]
        t1 = t0 * time
        t2 = t1 * time
        t3 = t2 * time
        t4 = t3 * time
        t5 = t4 * time
        t6 = t5 * time
        t7 = t6 * time
        m0, m1, m2, m3, m4 = m0 + t0, m1 + t1, m2 + t2, m3 + t3, m4 + t4
        m5, m6, m7, m8 = m5 + t5, m6 + t6, m7 + t7, m8 + t7 * time
    for power, moment in enumerate((m0, m1, m2, m3, m4, m5, m6, m7, m8, time)):
        m[power * BATCH + j] = moment
