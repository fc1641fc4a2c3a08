"""The series that finds a yield keeps to the errors that it states."""

import mpmath
import numpy as np
import pytest

from aswproof.numeric.fast import series
from aswproof.numeric.fast.roots import by_series, discount_rate

TIMES = np.arange(1, 61) / 2
FLOWS = np.append(np.full(59, 2.5), 102.5)
ZERO_COUPON = np.append(np.zeros(59), 100)


def value(flows, rate, power=0):
    with mpmath.workdps(40):
        terms = zip(flows.tolist(), TIMES.tolist(), strict=True)
        return float(
            mpmath.fsum(c * t**power * mpmath.exp(-mpmath.mpf(rate) * t) for c, t in terms)
        )


def moments(flows, rate, count):
    return tuple(value(flows, rate, power) for power in range(count))


def test_an_exponential_within_a_notch_is_right_to_the_last_bit():
    notches = np.linspace(-0.5, 0.5, 41)
    exact = np.exp(notches / series.NOTCHES)
    assert series.exp_within_a_notch(notches) == pytest.approx(exact, rel=2.3e-16, abs=0)


@pytest.mark.parametrize("ratio", [0.1, 0.5, 1.1, 2, 10])
def test_the_guess_for_one_flow_is_its_log_to_a_hundredth(ratio):
    guess = series.guess_from((ratio, ratio, ratio, ratio), 1.0)
    assert guess == pytest.approx(np.log(ratio), abs=0.01 if ratio in (0.1, 10) else 1e-7)


@pytest.mark.parametrize("flows", [FLOWS, ZERO_COUPON])
@pytest.mark.parametrize("miss", [-0.07, 0.01, 0.07])
def test_a_guess_within_the_widest_miss_is_corrected_to_rounding(flows, miss):
    at_guess = moments(flows, 0.04 - miss / 30, series.SERIES_MOMENTS)
    change, doubt = series.correction(at_guess, value(flows, 0.04), 30.0)
    assert doubt < 1
    assert 30 * change == pytest.approx(miss, abs=6e-16)


@pytest.mark.parametrize("miss", [-0.076, 0.076, 2])
def test_a_guess_that_is_further_off_is_doubted(miss):
    at_guess = moments(FLOWS, 0.04 - miss / 30, series.SERIES_MOMENTS)
    assert series.correction(at_guess, value(FLOWS, 0.04), 30.0)[1] > 1


def columns(rates):
    prices = np.array([value(FLOWS, rate) for rate in rates])
    return np.tile(FLOWS[:, None], len(rates)), np.tile(TIMES[:, None], len(rates)), prices


def test_the_series_alone_serves_thirty_year_bonds_at_ordinary_yields():
    rates = [-0.01, 0.0, 0.02, 0.05, 0.07]
    assert by_series(*columns(rates)) == pytest.approx(rates, abs=3e-16)


def test_rates_beyond_the_series_are_found_all_the_same():
    rates = [-0.5, 0.1, 0.15, 0.2, 0.3, 1.0, 9.0]
    with np.errstate(all="ignore"):
        assert discount_rate(*columns(rates)) == pytest.approx(rates, rel=1e-14, abs=0)
