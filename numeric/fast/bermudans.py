"""The right to enter one of several swaps, as the first swap plus the right to put it off.

The option itself grows without bound as rates fall. The right to put it off is worth nothing there,
so a grid can hold it. Each call date of each bond has its own grid, as wide as that date's state.
All bonds step back through their dates together. States are those of `hull_white.py`.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from math import pi, sqrt

import numpy as np

from aswproof.market.book import Floats, Ints

from . import ragged
from .hull_white import Models, Swaps, normal

_DEVIATIONS = 8.0  # a normal variable has less than 1e-15 of its weight further out
# A flow's value is centred on the state −w. Following it further than this would overflow.
_FURTHEST_CENTRE = 24.0
_PANEL_DEVIATIONS = 2.5  # a panel's width, in deviations of the state's step between two dates
# A kink is found by cutting its panel in 16, and then the piece that holds it.
_CUTS, _CUTTINGS = np.linspace(0, 1, 17)[:, None], 2
_STATES_AT_ONCE = 2048  # their sums fit the processor's cache

# Of a swap and a state on the day that it starts, for arrays of both.
Function = Callable[[Ints, Floats], Floats]


@dataclass(frozen=True)
class _Steps:
    """To each swap's start from the date before. The state is normal about slope·(state + tilt)."""

    tilt: Floats  # the w of a flow on the later date
    slope: Floats
    deviation: Floats

    @staticmethod
    def between(models: Models, starts: Ints, ends: Ints) -> "_Steps":
        decay, scale = np.exp(-models.reversion * (ends - starts) / 365), models.deviation(ends)
        return _Steps(
            models.price_deviation(starts, ends),
            decay * models.deviation(starts) / scale,
            models.deviation(ends - starts) / scale,
        )


@dataclass(frozen=True)
class _Grids:
    """Panels in order of swap and state. Each is a column of `points` and of `weighted`."""

    lows: ragged.Keys
    highs: ragged.Keys
    points: Floats  # states, over √2 times the deviation of the step to them
    weighted: Floats  # the value at each, times its weight in an integral


@cache
def _gauss_rule(order: int) -> tuple[Floats, Floats]:
    """On the interval from 0 to 1, as columns."""
    points, weights = np.polynomial.legendre.leggauss(order)
    return (points[:, None] + 1) / 2, weights[:, None] / 2


def _on_table(function: Function, swaps: Ints, states: Floats) -> Floats:
    """`states` has a column for each of `swaps`."""
    owners, flat = np.tile(swaps, len(states)), states.ravel()
    values = np.empty(len(flat))
    for start in range(0, len(flat), _STATES_AT_ONCE):
        block = slice(start, start + _STATES_AT_ONCE)
        values[block] = function(owners[block], flat[block])
    return values.reshape(states.shape)


def _crossings(function: Function, swaps: Ints, low: Floats, high: Floats) -> Floats:
    """Where it changes sign. An error here costs only its square."""
    columns = np.arange(len(swaps))
    for _ in range(_CUTTINGS):
        points = low + (high - low) * _CUTS
        values = _on_table(function, swaps, points)
        at = np.maximum(np.argmax((values > 0) != (values[0] > 0), axis=0), 1)
        low, high = points[at - 1, columns], points[at, columns]
    before, after = values[at - 1, columns], values[at, columns]
    return np.asarray(low + (high - low) * np.clip(np.nan_to_num(before / (before - after)), 0, 1))


class Bermudans:
    def __init__(self, swaps: Swaps, dates: Ints) -> None:
        """`dates` is each bond's number of swaps. They stand together, in order of date."""
        self.swaps, self.firsts = swaps, np.cumsum(dates) - dates
        self.bonds, self.date_numbers = ragged.ranges(np.zeros_like(dates), dates)
        has_next = self.date_numbers + 1 < dates[self.bonds]
        self.next = np.arange(len(swaps)) + has_next  # a bond's last swap names itself
        # What is given up by letting each call date pass.
        self.forgone = swaps.less_the_next(np.flatnonzero(has_next))
        dates_before = np.where(self.date_numbers > 0, np.roll(swaps.starts, 1), 0)
        self.steps = _Steps.between(swaps.models, dates_before, swaps.starts)
        narrowest = np.minimum(self.steps.deviation, self.steps.deviation[self.next])
        self.widths = np.minimum(_PANEL_DEVIATIONS * narrowest, 1)
        # A swap's value may lie this many deviations below the mean.
        self.centres = np.minimum(swaps.steepest, _FURTHEST_CENTRE)

    def values(self, spreads: Floats, order: int) -> Floats:
        """`order` is the number of points in each panel. A spread of NaN costs no work."""
        spreads = spreads[self.bonds]
        wanted = ~np.isnan(spreads)
        lost, grids = self.forgone.values(spreads), None
        for number in reversed(range(self.date_numbers[wanted].max(initial=0) + 1)):
            swaps = np.flatnonzero(wanted & (self.date_numbers == number))
            grids = self._positive_part(partial(self._gain, lost, grids), swaps, order)
        waiting = self._expected(grids, self.firsts, np.zeros(len(self.firsts)))
        return waiting + self.swaps.totals(self.swaps.values(spreads)).take(self.firsts)

    def _gain(self, lost: Floats, later: _Grids | None, swaps: Ints, states: Floats) -> Floats:
        """From letting a call date pass. `lost` is today's value of each forgone flow."""
        owners, flows = self.forgone.flows_of(swaps)
        deviations = self.forgone.deviations.take(flows)
        values = lost.take(flows) * np.exp(-deviations * (states.take(owners) + deviations / 2))
        kept = self._expected(later, self.next[swaps], states)
        return kept - ragged.sums(owners, values, len(states))

    def _expected(self, grids: _Grids | None, swaps: Ints, states: Floats) -> Floats:
        """The discounted value on each swap's grid, if it has one, seen from the date before."""
        if grids is None:
            return np.zeros(len(states))
        tilt, deviation = self.steps.tilt[swaps], self.steps.deviation[swaps]
        means = self.steps.slope[swaps] * (states + tilt)
        lowest = means - (_DEVIATIONS + self.centres[swaps] * deviation) * deviation
        owners, panels = ragged.ranges(
            np.searchsorted(grids.highs, ragged.keys(swaps, lowest)),
            np.searchsorted(grids.lows, ragged.keys(swaps, means + _DEVIATIONS * deviation)),
        )
        centres, by_panel = (means / (sqrt(2) * deviation)).take(owners), np.zeros(len(owners))
        for points, weighted in zip(grids.points, grids.weighted, strict=True):
            distances = points.take(panels) - centres
            by_panel += np.exp(-distances * distances) * weighted.take(panels)
        expected = ragged.sums(owners, by_panel, len(states)) / (deviation * sqrt(2 * pi))
        return np.asarray(expected * np.exp(-tilt * (states + tilt / 2)))

    def _positive_part(self, function: Function, swaps: Ints, order: int) -> _Grids:
        """Gauss–Legendre panels, less those on which the function is never positive."""
        edges = self._edges(function, swaps)
        within = edges.real[:-1] == edges.real[1:]
        lows, highs = edges[:-1][within], edges[1:][within]
        owners, widths = lows.real.astype(np.int64), highs.imag - lows.imag
        points, weights = _gauss_rule(order)
        states = lows.imag + widths * points
        weighted = np.maximum(_on_table(function, owners, states), 0) * (widths * weights)
        scaled = states / (sqrt(2) * self.steps.deviation[owners])
        kept = weighted.any(axis=0)
        return _Grids(
            lows[kept], highs[kept], scaled.compress(kept, axis=1), weighted.compress(kept, axis=1)
        )

    def _edges(self, function: Function, swaps: Ints) -> ragged.Keys:
        """Evenly spaced, with one more at each kink, and closer towards a kink that is steep."""
        lowest = -_DEVIATIONS - self.centres
        panels = np.ceil((_DEVIATIONS - lowest) / self.widths).astype(np.int64)
        places, numbers = ragged.ranges(np.zeros_like(swaps), panels[swaps] + 1)
        owners = swaps[places]
        even = lowest[owners] + (_DEVIATIONS - lowest[owners]) * numbers / panels[owners]

        positive = _on_table(function, owners, even[None])[0] > 0
        at = np.flatnonzero((positive[1:] != positive[:-1]) & (owners[1:] == owners[:-1]))
        kinks = _crossings(function, owners[at], even[at], even[at + 1])

        steepness = np.minimum(self.swaps.steepest, -2 * lowest) * self.widths
        halvings = np.ceil(np.log2(np.maximum(steepness[owners[at]], 1))).astype(np.int64)
        kink, numbers = ragged.ranges(-halvings, halvings + 1)
        kinked = owners[at][kink]
        offsets = np.sign(numbers) * self.widths[kinked] / 2.0 ** np.abs(numbers)
        near = np.clip(kinks[kink] + offsets, lowest[kinked], _DEVIATIONS)
        edges = np.concatenate([ragged.keys(owners, even), ragged.keys(kinked, near)])
        return np.sort(edges, kind="stable")

    def beyond_the_grids(self, spreads: Floats) -> Floats:
        """The most that waiting can gain in lower states than the grids reach.

        It gains only by escaping payments. Those that later receipts outweigh count all the same.
        """
        most = np.zeros(len(self.swaps))
        for swaps in (self.swaps, self.forgone):
            far = swaps.deviations > _FURTHEST_CENTRE
            paid = np.maximum(-swaps.values(spreads[self.bonds])[far], 0)
            shares = normal(swaps.deviations[far] - _FURTHEST_CENTRE - _DEVIATIONS)
            most = np.maximum(most, ragged.sums(swaps.flows.owners[far], paid * shares, len(most)))
        return np.maximum.reduceat(most, self.firsts)
