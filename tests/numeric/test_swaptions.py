"""Options on a few flows, against their payoff integrated over the state."""

from dataclasses import replace

import numpy as np
import pytest

from aswproof.numeric.fast.bermudans import Bermudans
from aswproof.numeric.fast.hull_white import Europeans, Flows, Models, Swaps

VOLATILITY, EXPIRY = 0.05, 4  # with no mean reversion, so w is 0.1 for each year after expiry
STATES = np.linspace(-40, 12, 200_001)
NO_SPREAD = np.zeros(1)
ONE_BOUNDARY = {0: -100, 1: 4, 2: 4, 3: 104}
# It is worth something in low states, nothing in middling ones, and something again in high ones.
TWO_BOUNDARIES = {0: 30, 5: -100, 10: 60}


def swap_of(amounts, volatility=VOLATILITY):
    days = np.array([365 * (EXPIRY + years) for years in amounts])
    owners, values = np.zeros(len(days), int), np.array(list(amounts.values()), float)
    models = Models(np.array([volatility]), np.zeros(1))
    return Swaps(np.array([365 * EXPIRY]), models, Flows(owners, days, values, 0 * values))


def integrated(amounts, volatility=VOLATILITY):
    deviations = {years: volatility * np.sqrt(EXPIRY) * years for years in amounts}
    weighted = sum(
        amount * np.exp(-((STATES + deviations[years]) ** 2) / 2)
        for years, amount in amounts.items()
    )
    return np.maximum(weighted, 0).sum() * (STATES[1] - STATES[0]) / np.sqrt(2 * np.pi)


@pytest.fixture(autouse=True)
def _as_the_engine_runs():
    with np.errstate(all="ignore"):
        yield


@pytest.mark.parametrize("amounts", [ONE_BOUNDARY, {0: -100, 1: -3}, {0: 1, 2: 5}], ids=str)
def test_jamshidians_value_is_the_integral(amounts):
    (value,), _ = Europeans(swap_of(amounts)).values_and_falls(NO_SPREAD)
    assert value == pytest.approx(integrated(amounts), abs=1e-6)


@pytest.mark.parametrize("amounts", [ONE_BOUNDARY, {0: -100, 1: -3}, {0: 1, 2: 5}], ids=str)
def test_the_fall_in_value_is_that_of_the_integral_when_every_flow_pays_the_spread(amounts):
    swap, step = swap_of(amounts), 1e-2
    swap = replace(swap, flows=replace(swap.flows, accruals=np.ones(len(amounts))))
    _, (fall,) = Europeans(swap).values_and_falls(NO_SPREAD)
    low, high = (integrated({t: x - by for t, x in amounts.items()}) for by in (-step, step))
    assert fall == pytest.approx((low - high) / (2 * step), abs=1e-4)


@pytest.mark.parametrize(
    ("amounts", "may"),
    [
        (ONE_BOUNDARY, False),
        ({0: -100, 1: 90, 2: -30, 3: 45}, False),
        ({0: -100, 1: 130, 2: -90, 3: 65}, True),
        ({0: -1, 10: 3, 20: -6, 30: 5}, True),
        (TWO_BOUNDARIES, True),
    ],
    ids=str,
)
def test_a_second_boundary_is_ruled_out_only_while_every_partial_sum_is_negative(amounts, may):
    assert Europeans(swap_of(amounts)).may_have_other_boundaries(NO_SPREAD).tolist() == [may]


def two_dates(first, second, volatility):
    """The second swap starts a year later. Its flows are in years from the first expiry."""
    one, other = swap_of(first, volatility), swap_of(second, volatility)
    owners = np.repeat([0, 1], [len(first), len(second)])
    days = np.concatenate([one.flows.days, other.flows.days])
    amounts = np.concatenate([one.flows.amounts, other.flows.amounts])
    models = Models(np.full(2, volatility), np.zeros(2))
    starts = 365 * np.array([EXPIRY, EXPIRY + 1])
    return Bermudans(
        Swaps(starts, models, Flows(owners, days, amounts, 0 * amounts)), np.array([2])
    )


@pytest.mark.parametrize("volatility", [0.01, 0.05, 0.4])
@pytest.mark.parametrize("amounts", [ONE_BOUNDARY, TWO_BOUNDARIES, {0: -100, 20: 100}], ids=str)
def test_a_grid_gives_the_integral_however_many_boundaries_there_are(amounts, volatility):
    option = Bermudans(swap_of(amounts, volatility), np.array([1]))
    assert option.values(NO_SPREAD, 10) == pytest.approx(integrated(amounts, volatility), abs=2e-6)
    assert option.beyond_the_grids(NO_SPREAD) == 0


def test_a_later_swap_that_is_never_worth_entering_adds_nothing():
    option = two_dates(ONE_BOUNDARY, {1: -100, 2: -1}, VOLATILITY)
    assert option.values(NO_SPREAD, 10) == pytest.approx(integrated(ONE_BOUNDARY), abs=1e-6)


@pytest.mark.parametrize(("years", "unseen"), [(32, 3.5), (33, 7 * 0.8413447461), (25, 0)])
def test_a_payment_whose_value_lies_below_the_grids_counts_as_error(years, unseen):
    """Here w is the years, and a grid reaches 32 deviations below the mean."""
    option = Bermudans(swap_of({0: -100, years: -7, 40: 200}, volatility=0.5), np.array([1]))
    assert option.beyond_the_grids(NO_SPREAD) == pytest.approx(unseen, abs=1e-9)
