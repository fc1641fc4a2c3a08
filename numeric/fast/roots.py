"""Roots for many bonds at once. Each bond stops by its own test; no root gives NaN."""

from collections.abc import Callable

import numpy as np

from aswproof.market.book import Floats, Ints, Mask

from . import series

LAST_STEP = 1e-13  # a secant step so short leaves only rounding
_FIRST_SECANT = 1e-3
_MOST_HALLEY_STEPS, _MOST_SECANT_STEPS = 100, 120
_MOST_BEND = 0.5  # Halley's correction may at most double Newton's step
_LAST_EXPONENT = 1e-5
_ROUGH_STEP = 1  # it only improves the guess, so single precision will do
_LARGEST_ROUGH_EXPONENT = 80
SHARE_WORTH_PICKING = 0.7  # of the bonds: when fewer are left, they are copied out
_BOLD_STEPS = 4  # after these, a larger correction is dropped, so that the steps cannot cycle


def never_alone(bonds: Ints) -> Ints:
    """One bond is taken twice: numpy sums a lone column pairwise, which rounds differently."""
    return bonds.repeat(2) if len(bonds) == 1 else bonds


def _exp_in_place(exponents: Floats, rough: bool) -> Floats:
    """Exponentials are the dearest part of a book, and rough ones take a third of the time."""
    if rough:
        exponents.clip(-_LARGEST_ROUGH_EXPONENT, _LARGEST_ROUGH_EXPONENT, out=exponents)
    np.exp(exponents, out=exponents, dtype=np.float32 if rough else np.float64)
    return exponents


def discount_rate(
    flows: Floats, times: Floats, price: Floats, simple: Floats | None = None
) -> Floats:
    """The x at which Σ flows·exp(−x·times), over 1 + simple·(exp(x) − 1), equals the price."""
    roots = by_series(flows, times, price)
    unsettled = np.isnan(roots) if simple is None else np.isnan(roots) | (simple != 0)
    if len(left := never_alone(np.flatnonzero(unsettled))):
        flows, times = flows.take(left, axis=1), times.take(left, axis=1)
        price, simple = price[left], None if simple is None else simple[left]
        found = _by_halley(flows, times, price, simple)
        roots[left] = np.where(_is_paid_at_once(flows, times, price, simple), np.nan, found)
    return roots


def _is_paid_at_once(flows: Floats, times: Floats, price: Floats, simple: Floats | None) -> Mask:
    """Then there is no root, though a rate so high that the rest is lost in rounding seems one."""
    covered: Mask = np.where(times == 0, flows, 0).sum(axis=0) >= price
    return covered if simple is None else covered & (simple == 0)


def _moments(terms: Floats, times: Floats, count: int) -> tuple[Floats, ...]:
    """It uses up `terms`."""
    moments = [terms.sum(axis=0)]
    while len(moments) < count:
        terms *= times
        moments.append(terms.sum(axis=0))
    return tuple(moments)


def by_series(flows: Floats, times: Floats, price: Floats) -> Floats:
    """That root with no simple interest. NaN: the guess was too far off, as for very long bonds."""
    horizon = np.abs(times).max(axis=0)
    guess = series.guess_from(_moments(flows.copy(), times, series.GUESS_MOMENTS), price)
    guess = np.where(np.abs(guess) * horizon < series.LARGEST_EXPONENT, guess, np.nan)
    notches = times * (guess * -series.NOTCHES)
    whole = np.rint(notches)
    notches -= whole
    whole += series.MIDDLE_NOTCH
    terms = series.exp_within_a_notch(notches)
    terms *= series.EXPONENTIALS.take(whole.astype(np.int64), mode="clip")
    terms *= flows
    moments = _moments(terms, times, series.SERIES_MOMENTS)
    change, doubt = series.correction(moments, price, horizon)
    return np.where(doubt < 1, guess + change, np.nan)


def _by_halley(flows: Floats, times: Floats, price: Floats, simple: Floats | None) -> Floats:
    """Halley's method on the log of the sum, which is convex and nearly straight.

    It triples the correct digits at each step, so a step that moves no exponent by 1e-5 is the
    last one needed.
    """
    roots, horizon = np.full(len(price), np.nan), times[-1]
    if simple is not None:
        horizon = horizon + simple
    bonds, x = np.arange(len(price)), np.zeros(len(price))
    live, work = np.ones(len(price), bool), flows.copy()
    for iteration in range(_MOST_HALLEY_STEPS):
        rough = iteration == _ROUGH_STEP
        if iteration:
            work = _exp_in_place(times * -x, rough)
            work *= flows
        value = work.sum(axis=0)
        work *= times
        mean = work.sum(axis=0) / value
        work *= times
        variance = work.sum(axis=0) / value - mean * mean
        if simple is not None:
            growth = 1 + simple * np.expm1(x)
            share = simple * np.exp(x) / growth
            value, mean, variance = value / growth, mean + share, variance - share * (1 - share)
        newton = np.log(value / price) / mean
        bend = newton * variance / (2 * mean)
        if iteration >= _BOLD_STEPS:
            bend = np.where(np.abs(bend) < _MOST_BEND, bend, 0)
        step = newton / (1 - np.minimum(np.maximum(bend, -_MOST_BEND), _MOST_BEND))
        x = x + step
        if rough:
            continue
        settled = live & (np.abs(step) * horizon < _LAST_EXPONENT)
        roots[bonds[settled]] = x[settled]
        live &= ~settled & np.isfinite(x)
        left = np.count_nonzero(live)
        if not left:
            break
        if left < SHARE_WORTH_PICKING * len(live):
            keep = never_alone(np.flatnonzero(live))
            flows, times = flows.take(keep, axis=1), times.take(keep, axis=1)
            bonds, live = bonds[keep], live[keep]
            x, price, horizon = x[keep], price[keep], horizon[keep]
            simple = None if simple is None else simple[keep]
    return roots


def falling_root(
    function: Callable[[Floats], Floats], guess: Floats, last_step: float = LAST_STEP
) -> Floats:
    """The zero of a decreasing function, by secant steps kept inside the bracket found so far."""
    low, high = np.full_like(guess, -np.inf), np.full_like(guess, np.inf)
    roots, live = np.full_like(guess, np.nan), np.ones(len(guess), bool)
    before, value_before = guess + _FIRST_SECANT, function(guess + _FIRST_SECANT)
    x = guess
    for _ in range(_MOST_SECANT_STEPS):
        value = function(x)
        low, high = np.where(value > 0, x, low), np.where(value < 0, x, high)
        slope, reach = (value - value_before) / (x - before), 1 + np.abs(x)
        step = np.clip(np.where(slope < 0, -value / slope, np.sign(value) * reach), -reach, reach)
        settled = live & (np.abs(step) < last_step * reach)
        roots[settled] = (x + step)[settled]
        live &= ~settled & ~np.isnan(value)
        if not live.any():
            break
        before, value_before, x = x, value, x + step
        x = np.where((low < x) & (x < high), x, (low + high) / 2)
    return roots
