"""Each line between pillars in both routes: before, on, between and past the pillars."""

from datetime import timedelta
from fractions import Fraction

import numpy as np
import pytest
from support.books import TODAY

from aswproof.market.curves import CurveQuotes, DiscountQuote, Interpolation, Redrawn
from aswproof.market.dates import day_number
from aswproof.numeric.fast.curves import log_discounts, pillar_logs, readers, weights
from aswproof.numeric.fast.monotone_convex import has_corner
from aswproof.numeric.reference.curves import build
from aswproof.numeric.reference.intervals import arithmetic, bounds

PILLARS = [1, 90, 200, 500, 700, 1200, 1500, 2400, 3000]
# Forward rates in percent. Their rises and falls call for each monotone convex shape.
FORWARDS = [[3, 3.1, 3.2, 5, 5.1, 4.4, 4.9, 3.5, 3.2], [2, 4, 4.8, 5.5, 5.7, 5.1, 3.9, 3.4, 4]]
DAYS = np.array([0, *PILLARS, *range(7, 3400, 83)])
LINES = [{"interpolation": line} for line in Interpolation] + [{"redrawn": r} for r in Redrawn]


def curve_of(forwards, pillars=PILLARS, **line):
    logs = -np.cumsum(np.diff([0, *pillars]) * forwards[: len(pillars)]) / 36_500
    quotes = [
        DiscountQuote(TODAY + timedelta(days), Fraction(factor))
        for days, factor in zip(pillars, np.exp(logs).tolist(), strict=True)
    ]
    return CurveQuotes("curve", TODAY, tuple(quotes), extrapolate=True, **line)


def certified(curve):
    factor = build(curve, arithmetic(100))
    ends = [bounds(factor(TODAY + timedelta(days))) for days in DAYS.tolist()]
    assert all(0 <= high - low < 1e-24 for low, high in ends)
    return [float(low) for low, _ in ends]


@pytest.mark.parametrize("line", LINES, ids=str)
def test_curves_that_are_read_together_each_give_the_reference_factors(line):
    curves = [curve_of(forwards, **line) for forwards in FORWARDS]
    curves += [curve_of(FORWARDS[1], pillars, **line) for pillars in ([400], [400, 900])]
    columns = [(curve, np.array([column])) for column, curve in enumerate(curves)]
    ((read, _),) = readers(columns)
    days = np.repeat(day_number(TODAY) + DAYS[:, None], len(curves), axis=1)
    for curve, factors in zip(curves, np.exp(read(days)).T, strict=True):
        assert factors == pytest.approx(certified(curve), rel=1e-13)


@pytest.mark.parametrize("scheme", Interpolation)
@pytest.mark.parametrize("forwards", FORWARDS)
def test_a_pillars_weights_are_the_slopes_of_the_line(scheme, forwards):
    curve, days, step = curve_of(forwards, interpolation=scheme), day_number(TODAY) + DAYS, 1e-9
    found = weights(curve, days, pillar_logs(curve)[1:])
    for place, quote in enumerate(curve.quotes):
        quotes = list(curve.quotes)
        quotes[place] = DiscountQuote(quote.pillar, quote.value * (1 + Fraction(step)))
        moved = CurveQuotes("moved", TODAY, tuple(quotes), scheme, extrapolate=True)
        slopes = (log_discounts(moved, days) - log_discounts(curve, days)) / step
        assert found[:, place] == pytest.approx(slopes, rel=1e-3, abs=1e-4), place


@pytest.mark.parametrize("seed", range(8))
def test_monotone_convex_shapes_on_level_and_ragged_forwards(seed):
    forwards = np.random.default_rng(seed).choice([3, 3, 3.5, 4, 5.3], len(PILLARS))
    curve = curve_of(forwards, interpolation=Interpolation.MONOTONE_CONVEX)
    factors = np.exp(log_discounts(curve, day_number(TODAY) + DAYS))
    assert factors == pytest.approx(certified(curve), rel=1e-13)


@pytest.mark.parametrize(
    ("forwards", "found"), [([3, 3], False), ([3, 3, 4], True), ([3, 4, 3], False)]
)
def test_equal_forwards_make_a_corner_only_beside_an_inner_piece(forwards, found):
    knots = 100 * np.arange(len(forwards) + 1)
    assert has_corner(knots, np.cumsum([0, *forwards]) / -365) == found
