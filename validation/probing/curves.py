"""The curves that are put to a pricer. Each starts on settlement and falls all the way."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from typing import Any

import numpy as np

from aswproof.market.book import Floats, Ints

YEAR = 365
# Not zero, which some formulas divide by, and low, so that late flows keep their weight.
_BASE_RATE = 0.0107
_FRESH_RATES = (0.02, 0.045)
_ALL_DROPS = 0.6  # in the log of the discount factor
_HUMPED_SHARES = (0.13, 0.41, 0.77, 1.19)  # of the bond's life; the last pillar is the horizon
_HUMPED_RATES = (0.03, 0.055, 0.045, 0.06, 0.06)


@dataclass(frozen=True)
class Pillars:
    """Days after settlement, from 0, and the logs of their discount factors."""

    days: Ints
    logs: Floats

    def __call__(self, days: Floats) -> Floats:
        return np.asarray(np.exp(np.interp(days, self.days, self.logs)))

    def on_zero_rates(self, days: Floats) -> Floats:
        """The discount factors of a pricer that interpolates zero rates."""
        rates = self.logs[1:] / self.days[1:]
        return np.asarray(np.exp(np.interp(days, self.days[1:], rates) * days))

    def daily(self) -> "Pillars":
        days = np.arange(self.days[-1] + 1)
        return Pillars(days, np.interp(days, self.days, self.logs))

    def stepped(self, day: int, size: float) -> "Pillars":
        """With every discount factor after that day smaller by the share `size`."""
        days = np.union1d(self.days, [day, day + 1])
        logs = np.interp(days, self.days, self.logs)
        return Pillars(days, logs + np.log1p(-size) * (days > day))

    def rows(self, settlement: date) -> list[list[Any]]:
        dates = (np.datetime64(settlement, "D") + self.days).astype(str).tolist()
        return list(map(list, zip(dates, np.exp(self.logs).tolist(), strict=True)))


def base_curve(around: Iterable[int], horizon: int) -> Pillars:
    """Flat, with a pillar on each of these days and on its neighbours."""
    near = [day + shift for day in around for shift in (-1, 0, 1)]
    days = np.unique(np.clip([0, *near, horizon], 0, horizon))
    return Pillars(days, -_BASE_RATE * days / YEAR)


def fresh_curve(like: Pillars, roughness: float, seed: int) -> Pillars:
    """At another level, with a random drop at each pillar, so that a flow a day out shows."""
    random = np.random.default_rng(seed)
    largest = min(roughness, _ALL_DROPS / len(like.days))
    drops = random.uniform(largest / 4, largest, len(like.days)) * (like.days > 0)
    return Pillars(like.days, -random.uniform(*_FRESH_RATES) * like.days / YEAR - drops.cumsum())


def humped_curve(life: int, horizon: int) -> Pillars:
    """Few pillars and uneven rates, on which ways of interpolating differ widely."""
    shares, rates = np.array(_HUMPED_SHARES), np.array(_HUMPED_RATES)
    days = np.array([*np.minimum(np.ceil(shares * life), horizon - 1), horizon], np.int64)
    days, first = np.unique(days, return_index=True)
    return Pillars(np.append(0, days), np.append(0, -rates[first] * days / YEAR))
