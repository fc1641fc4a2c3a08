"""Receiver swaptions under one-factor Hull–White, many at once.

The state on a call date is the short rate less its forward, in standard deviations. With the bond
that matures that day as numeraire it is standard normal, and a flow that is worth v today is worth
v·exp(−w·state − w²/2), where w is the standard deviation of the log of that flow's price.
"""

from dataclasses import dataclass
from math import erfc, sqrt

import numpy as np

from aswproof.market.book import Floats, Ints, Mask

from ..lazy import lazy
from . import ragged
from .roots import LAST_STEP, falling_root

_DAY_BITS = 20  # enough for any count of days from settlement
_BOUNDARY_STEP = 1e-5  # the last secant leaves far less, and the value errs by the square of that


def normal(points: Floats) -> Floats:
    doubled: Floats = np.fromiter(map(erfc, (points / -sqrt(2)).data), float, len(points))
    return doubled / 2


def _decayed_years(rate: Floats, days: Ints) -> Floats:
    """The integral of exp(−rate·t) over so many days."""
    years = days / 365
    return np.where(rate == 0, years, -np.expm1(-rate * years) / rate)


@dataclass(frozen=True)
class Models:
    volatility: Floats
    reversion: Floats

    def take(self, rows: Ints) -> "Models":
        return Models(self.volatility[rows], self.reversion[rows])

    def deviation(self, days: Ints) -> Floats:
        """Of the short rate, so many days ahead."""
        return np.asarray(self.volatility * np.sqrt(_decayed_years(2 * self.reversion, days)))

    def price_deviation(self, start: Ints, paid: Ints) -> Floats:
        """The w, on one day, of a flow that is paid on another."""
        return self.deviation(start) * _decayed_years(self.reversion, paid - start)


@dataclass(frozen=True)
class Flows:
    """Each is worth `amounts` − spread·`accruals` today. Days count from settlement."""

    owners: Ints
    days: Ints
    amounts: Floats
    accruals: Floats

    def netted(self) -> "Flows":
        """In order of owner and day, with one flow a day and none that is worth nothing."""
        keys = (self.owners << _DAY_BITS) + self.days
        _, firsts, places = np.unique(keys, return_index=True, return_inverse=True)
        amounts = ragged.sums(places, self.amounts, len(firsts))
        accruals = ragged.sums(places, self.accruals, len(firsts))
        paid = (amounts != 0) | (accruals != 0)
        kept = firsts[paid]
        return Flows(self.owners[kept], self.days[kept], amounts[paid], accruals[paid])


@dataclass(frozen=True)
class Swaps:
    """Each starts on a call date, has a model of its own, and owns some netted flows."""

    starts: Ints
    models: Models
    flows: Flows

    def __len__(self) -> int:
        return len(self.starts)

    @lazy
    def _bounds(self) -> Ints:
        return np.searchsorted(self.flows.owners, np.arange(len(self) + 1))

    def flows_of(self, swaps: Ints) -> tuple[Ints, Ints]:
        """For each flow of these swaps: its swap's place among them, and its own position."""
        return ragged.ranges(self._bounds[swaps], self._bounds[swaps + 1])

    def take(self, swaps: Ints) -> "Swaps":
        (owners, at), flows = self.flows_of(swaps), self.flows
        taken = Flows(owners, flows.days[at], flows.amounts[at], flows.accruals[at])
        return Swaps(self.starts[swaps], self.models.take(swaps), taken)

    def less_the_next(self, swaps: Ints) -> "Swaps":
        """With each of these swaps less the one that follows it."""
        (places, at), flows = self.flows_of(swaps + 1), self.flows
        both = Flows(
            np.concatenate([flows.owners, swaps[places]]),
            np.concatenate([flows.days, flows.days[at]]),
            np.concatenate([flows.amounts, -flows.amounts[at]]),
            np.concatenate([flows.accruals, -flows.accruals[at]]),
        )
        return Swaps(self.starts, self.models, both.netted())

    @lazy
    def deviations(self) -> Floats:
        """The w of each flow, on the day that its swap starts."""
        owners, models = self.flows.owners, self.models
        days = self.flows.days - self.starts[owners]
        of_the_rate = models.deviation(self.starts)[owners]
        return of_the_rate * _decayed_years(models.reversion[owners], days)

    @lazy
    def steepest(self) -> Floats:
        """The largest w in each swap."""
        return ragged.maxima(self.flows.owners, np.abs(self.deviations), len(self), 0.0)

    def values(self, spreads: Floats) -> Floats:
        """Of each flow, given a spread for each swap."""
        return self.flows.amounts - spreads.take(self.flows.owners) * self.flows.accruals

    def totals(self, values: Floats) -> Floats:
        return ragged.sums(self.flows.owners, values, len(self))


class Europeans:
    """Jamshidian's method: exercise when the state is below the one at which the swap is fair."""

    def __init__(self, swaps: Swaps) -> None:
        self.swaps = swaps
        # Boundaries are sought as the state times the steepest w, from where they last were.
        self._slopes = swaps.deviations / swaps.steepest[swaps.flows.owners]
        self._guesses = np.zeros(len(swaps))
        self._half_variances = swaps.deviations**2 / 2

    def take(self, swaps: Ints) -> "Europeans":
        some = Europeans(self.swaps.take(swaps))
        some._guesses = self._guesses[swaps]
        return some

    def _log_sizes(self, values: Floats) -> Floats:
        """Of the flows, in the state 0."""
        return np.asarray(np.log(np.abs(values)) - self._half_variances)

    def _boundaries(self, values: Floats, last_step: float) -> Floats:
        """For each flow, a state in which its swap is worth nothing; NaN if none is in reach."""
        swaps, owners = self.swaps, self.swaps.flows.owners
        sizes, sides = self._log_sizes(values), 2 * owners + (values > 0)

        def log_received_over_paid(scaled_states: Floats) -> Floats:
            logs = sizes - self._slopes * scaled_states.take(owners)
            by_side = ragged.log_sums(sides, logs, 2 * len(swaps))
            paid, received = by_side[::2], by_side[1::2]
            return received - paid

        roots = falling_root(log_received_over_paid, self._guesses, last_step)
        self._guesses = np.where(np.isnan(roots), self._guesses, roots)
        return (roots / swaps.steepest).take(owners)

    def values_and_falls(self, spreads: Floats) -> tuple[Floats, Floats]:
        """Each option's value, and how fast that falls as the spread rises.

        The boundary moves too, but that adds nothing, since the swap is worth nothing there.
        """
        swaps, values = self.swaps, self.swaps.values(spreads)
        shares = normal(self._boundaries(values, _BOUNDARY_STEP) + swaps.deviations)
        if (far := np.isnan(shares)).any():
            # Far from any boundary the option is worth the swap, or nothing.
            exercised = np.heaviside(swaps.totals(values), 0)
            shares = np.where(far, exercised.take(swaps.flows.owners), shares)
        return swaps.totals(values * shares), swaps.totals(swaps.flows.accruals * shares)

    def may_have_other_boundaries(self, spreads: Floats) -> Mask:
        """By Laguerre's rule there is no other if no partial sum before the last is positive."""
        swaps, values = self.swaps, self.swaps.values(spreads)
        owners, counts = swaps.flows.owners, np.bincount(swaps.flows.owners, minlength=len(swaps))
        logs = self._log_sizes(values) - swaps.deviations * self._boundaries(values, LAST_STEP)
        logs -= ragged.maxima(owners, logs, len(swaps), -np.inf)[owners]
        table = np.zeros((counts.max(), len(swaps)))
        _, places = ragged.ranges(np.zeros_like(counts), counts)
        table[places, owners] = np.sign(values) * np.exp(logs)
        before_the_last = np.arange(len(table))[:, None] < counts - 1
        return np.asarray((before_the_last & (table.cumsum(axis=0) > 0)).any(axis=0))
