"""Discount factors tabulated by day."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial

import numpy as np

from aswproof.market.book import Coded, Floats, Ints
from aswproof.market.conventions import Compounding
from aswproof.market.curves import (
    CurveQuotes,
    DiscountQuote,
    ForwardQuote,
    Interpolation,
    ParQuote,
    ZeroQuote,
)
from aswproof.market.dates import day_number
from aswproof.market.errors import InputError, Problem

from .dates import Cycles, Span, span_days
from .daycounts import year_fractions
from .jets import Jet
from .lines import Line, Lines, Scheme, Times, interpolate, line_through
from .monotone_convex import MonotoneConvex, has_corner

_MOST_STEPS, _LAST_STEP = 60, 1e-11  # of Newton's method, in the pillars' logs


def pillar_days(curve: CurveQuotes) -> Ints:
    """Days from the curve's date, starting with 0."""
    return np.array([0, *((quote.pillar - curve.date).days for quote in curve.quotes)])


def _on_clock(curve: CurveQuotes, days: Ints) -> tuple[Times, Times]:
    """The time from the curve's date to each pillar, starting with 0, and to some day numbers."""
    today = day_number(curve.date)
    knots, since = pillar_days(curve), np.maximum(days - today, 0)
    if curve.clock is None:
        return knots, since
    ends = today + np.concatenate([knots, since])
    yearly = Cycles.through(ends, np.ones_like(ends), np.zeros(len(ends), bool))
    clock, never = Coded.constant(curve.clock, len(ends)), np.zeros_like(ends)
    years = year_fractions(clock, np.full_like(ends, today), ends, yearly, never)
    return years[: len(knots)], years[len(knots) :]


def log_discounts(curve: CurveQuotes, days: Ints) -> Floats:
    """At day numbers."""
    if _is_timed_in_days(curve):
        times = np.maximum(days - day_number(curve.date), 0)
    else:
        times = _on_clock(curve, days.ravel())[1].reshape(days.shape)
    return Lines(_scheme(curve), [_line(curve)]).logs(times, 0)


def _scheme(curve: CurveQuotes) -> Scheme:
    return curve.redrawn or curve.interpolation


def _is_timed_in_days(curve: CurveQuotes) -> bool:
    return curve.clock is None or curve.redrawn is not None


@lru_cache(maxsize=4096)
def _line(curve: CurveQuotes) -> Line:
    no_days = np.zeros(0, np.int64)
    knots = pillar_days(curve) if _is_timed_in_days(curve) else _on_clock(curve, no_days)[0]
    return line_through(_scheme(curve), knots, pillar_logs(curve)[:, None])


Reader = Callable[[Ints], Floats]


def readers(curves: Sequence[tuple[CurveQuotes, Ints]]) -> Iterator[tuple[Reader, Ints]]:
    """`log_discounts` for curves with a few rows each, and the rows that each reader is for."""
    alike: dict[Scheme, list[tuple[CurveQuotes, Ints]]] = {}
    for curve, rows in curves:
        if _is_timed_in_days(curve):
            alike.setdefault(_scheme(curve), []).append((curve, rows))
        else:
            yield partial(log_discounts, curve), rows
    for scheme, group in alike.items():
        lines = Lines(scheme, [_line(curve) for curve, _ in group])
        which = np.repeat(np.arange(len(group)), [len(rows) for _, rows in group])
        today = np.array([day_number(curve.date) for curve, _ in group])[which]
        yield partial(_read, lines, which, today), np.concatenate([rows for _, rows in group])


def _read(lines: Lines, which: Ints, today: Ints, days: Ints) -> Floats:
    return lines.logs(np.maximum(days - today, 0), which)


def weights(curve: CurveQuotes, days: Ints, logs: Floats) -> Floats:
    """The slope of the log discount factor on each day (rows) in each pillar's log (columns).

    Every scheme scales with the pillars' `logs`, so these times those are the days' logs.
    """
    knots, since = _on_clock(curve, days)
    matrix = interpolate(curve.interpolation, knots, np.eye(len(knots))[:, 1:], since)
    if curve.interpolation is Interpolation.MONOTONE_CONVEX:
        matrix += MonotoneConvex(knots, since).excess_weights(np.append(0.0, logs))
    return matrix


def log_changes(curve: CurveQuotes, change: Jet, days: Ints) -> Jet:
    """How the log discount factors on some days move with a change in the pillars' logs."""
    (knots, since), logs = _on_clock(curve, days), pillar_logs(curve)
    padded = change.each(lambda part: np.append(0.0, part))
    moved = padded.each(
        lambda part: interpolate(curve.interpolation, knots, part[:, None], since)[:, 0]
    )
    if curve.interpolation is not Interpolation.MONOTONE_CONVEX:
        return moved
    if has_corner(knots, logs):
        message = (
            "has the same forward rate on both sides of a pillar, where a monotone convex curve has"
            " no derivative; use --wrt curve_shift_bp, or another --interpolation"
        )
        raise InputError(Problem(message, curve.name))
    excess = MonotoneConvex(knots, since).excess(padded + logs)
    return moved + Jet(0.0, excess.first, excess.second)


@lru_cache(maxsize=32)
def discount_table(curve: CurveQuotes, span: Span) -> Floats:
    """Indexed by day number, and filled for the years of the span."""
    days = span_days(span)
    table = np.empty(days[-1] + 1)
    with np.errstate(over="ignore"):
        table[days[0] :] = np.exp(log_discounts(curve, days))
    return table


@lru_cache(maxsize=1024)
def pillar_logs(curve: CurveQuotes) -> Floats:
    """The log discount factor at the curve's date and at each pillar."""
    logs = [0.0]
    for quote in curve.quotes:
        match quote:
            case DiscountQuote(value=factor):
                logs.append(_log_of(factor))
            case ForwardQuote(value=rate, years=years):
                logs.append(-np.log1p(float(rate * years)))
            case ZeroQuote(value=rate, years=years, compounding=Compounding.CONTINUOUS):
                logs.append(-float(rate * years))
            case ZeroQuote(value=rate, years=years, compounding=compounding):
                periods = compounding.per_year * years or 1  # simple interest has one
                logs.append(-float(periods) * np.log1p(float(rate * years / periods)))
            case ParQuote():
                return np.concatenate([[0.0], ParSwaps(curve).solve()])
    if isinstance(curve.quotes[0], ForwardQuote):
        return np.cumsum(logs, dtype=np.longdouble).astype(np.float64)
    return np.array(logs)


def _log_of(factor: Fraction) -> float:
    """Near 1, the factor as a float would already have lost digits of its log."""
    return float(np.log1p(float(factor - 1)) if factor > 0.5 else np.log(float(factor)))


class ParSwaps:
    """The swaps behind a curve's par rates, as functions of its pillars' logs."""

    def __init__(self, curve: CurveQuotes) -> None:
        self.curve = curve
        quotes = [quote for quote in curve.quotes if isinstance(quote, ParQuote)]
        self.rates = np.array([float(quote.value) for quote in quotes])
        fixed = [(k, *period) for k, quote in enumerate(quotes) for period in quote.fixed]
        floating = [(k, *period) for k, quote in enumerate(quotes) for period in quote.floating]
        self.fixed_days = np.array([day_number(payment) for _, payment, _ in fixed])
        self.start, self.end, self.payment = np.array(
            [[day_number(day) for day in period[1:]] for period in floating]
        ).T
        # Matrices that add each swap's periods up.
        swaps = np.arange(len(quotes))[:, None]
        accruals = [float(accrual) for _, _, accrual in fixed]
        self.accruals = np.where(swaps == [swap for swap, *_ in fixed], accruals, 0.0)
        self.floats = np.where(swaps == [swap for swap, *_ in floating], 1.0, 0.0)

    def _weights(self, logs: Floats) -> tuple[Floats, Floats, Floats]:
        """Of the discounting of each leg, and of each floating period's growth."""
        fixed, payment, start, end = (
            weights(self.curve, days, logs)
            for days in (self.fixed_days, self.payment, self.start, self.end)
        )
        discounts = self.curve.discounted_on is None
        return fixed * discounts, payment * discounts, start - end

    def solve(self) -> Floats:
        """Newton's method on all pillars at once, since a later one can move an earlier swap.

        It leaves in `slopes` how each swap's value moves with each pillar's log.
        """
        curve, other = self.curve, self.curve.discounted_on
        paid = self.fixed_days, self.payment
        fixed_logs, float_logs = (log_discounts(other, days) if other else 0.0 for days in paid)
        logs = -self.rates * pillar_days(curve)[1:] / 365
        with np.errstate(all="ignore"):
            for attempt in range(_MOST_STEPS):
                if attempt == 0 or curve.interpolation is Interpolation.MONOTONE_CONVEX:
                    fixed_weights, float_weights, growth_weights = self._weights(logs)
                coupons = (
                    self.rates[:, None] * self.accruals * np.exp(fixed_logs + fixed_weights @ logs)
                )
                payments = self.floats * np.exp(float_logs + float_weights @ logs)
                interest = np.expm1(growth_weights @ logs)
                values = coupons.sum(axis=1) - payments @ interest
                slopes = coupons @ fixed_weights - (payments * interest) @ float_weights
                slopes -= (payments * (1 + interest)) @ growth_weights
                try:
                    step = np.linalg.solve(slopes, values)
                except np.linalg.LinAlgError:
                    break
                logs = logs - np.clip(step, -1, 1)
                if np.abs(step).max() < _LAST_STEP:
                    self.slopes = slopes
                    return np.asarray(logs)
        message = "no positive discount factors reprice these quotes; look for a mistyped rate"
        raise InputError(Problem(message, curve.name, column="par_rate"))
