"""How a market's curves move when one pillar's zero rate, or one par quote, rises by a bp."""

import numpy as np

from aswproof.market.book import Ints
from aswproof.market.curves import CurveQuotes, Market
from aswproof.market.measures import BP

from .curves import ParSwaps, log_changes, log_discounts, pillar_days
from .jets import Jet
from .sensitivities import CurveMove


def _logs(curve: CurveQuotes, change: Jet | None, days: Ints) -> Jet:
    return Jet(log_discounts(curve, days)) + (log_changes(curve, change, days) if change else 0)


def pillar_move(market: Market, role: str, pillar: int) -> dict[str, Jet]:
    years = pillar_days(getattr(market, role))[1:] / 365
    return {role: Jet(0.0, np.where(np.arange(len(years)) == pillar, -years / BP, 0))}


def quote_move(market: Market, role: str, quote: int) -> dict[str, Jet]:
    """A projection curve that is solved on the discount curve moves with that curve's quotes."""
    moves = {role: _resolved(getattr(market, role), quote, None)}
    if role == "curve" and market.projection and market.projection.discounted_on:
        moves["projection"] = _resolved(market.projection, None, moves[role])
    return moves


def _resolved(curve: CurveQuotes, quote: int | None, discount_move: Jet | None) -> Jet:
    """Implicit differentiation of the equations that make every swap worth zero."""
    swaps, other = ParSwaps(curve), curve.discounted_on
    logs = swaps.solve()
    rates = Jet(swaps.rates, (np.arange(len(logs)) == quote) / BP)

    def values(own: Jet) -> Jet:
        """Of the swaps, given how this curve's own pillars move."""

        def discount(days: Ints) -> Jet:
            return (_logs(other, discount_move, days) if other else _logs(curve, own, days)).exp()

        interest = (_logs(curve, own, swaps.start) - _logs(curve, own, swaps.end)).exp() - 1
        fixed = rates * discount(swaps.fixed_days).each(lambda part: swaps.accruals @ part)
        return fixed - (interest * discount(swaps.payment)).each(lambda part: swaps.floats @ part)

    first = -np.linalg.solve(swaps.slopes, values(Jet(np.zeros_like(logs))).first)
    second = -np.linalg.solve(swaps.slopes, values(Jet(0.0, first)).second)
    return Jet(0.0, first, second)


def curve_move(market: Market, logs: dict[str, Jet], first_day: int, last_day: int) -> CurveMove:
    days = np.arange(first_day, last_day + 1)
    tables = {
        role: log_changes(getattr(market, role), change, days) for role, change in logs.items()
    }
    return lambda role, days: tables[role][days - first_day] if role in tables else Jet(0.0)
