"""The Bermudan cancellable spread, over all the volatilities and mean reversions that we accept."""

import math
import os
from datetime import date
from functools import partial

import numpy as np
import pytest
import QuantLib as ql

import aswproof

EXAMPLES = int(os.environ.get("ASWPROOF_EXAMPLES", 12))
START, RATE = 2027, 0.04
pytestmark = pytest.mark.filterwarnings("ignore:.*looks like a decimal")
MEASURES = "cancellable_asw_bp,cancellable_error_bp"


def day(year):
    return date(START + year, 1, 15)


def years(year):
    return (day(year) - day(0)).days / 365


def discount(year):
    return (1 + RATE) ** -years(year)


def ours(case, *calls, discount=discount):
    """The spreads and errors, for each pair of first and last call years."""
    rows = [
        {
            "settlement": str(day(0)),
            "maturity": str(day(case["life"])),
            "coupon": case["coupon"],
            "clean_price": case["price"],
            "frequency": 1,
            "float_frequency": 1,
            "roll": "none",
            "call_date": str(day(first)),
            "last_call_date": str(day(last)),
            "volatility_bp": case["volatility"] * 1e4,
            "mean_reversion": case["reversion"] * 100,
        }
        for first, last in calls
    ]
    curve = [(str(day(year)), discount(year)) for year in range(case["life"] + 1)]
    found = aswproof.price(rows, curve, measures=MEASURES)
    return np.array(found["cancellable_asw_bp"]), np.array(found["cancellable_error_bp"])


def drawn(seed, longest=60, volatilities=(1, 999), reversions=(-9.99, 49.99)):
    random = np.random.default_rng(seed)
    life = int(random.integers(4, longest + 1))
    first = int(random.integers(1, life - 1))
    low, high = reversions
    return {
        "life": life,
        "first": first,
        "last": int(random.integers(first + 1, life)),
        "coupon": round(random.choice([0, *random.uniform(1, 9, 5)]), 2),
        "price": round(random.uniform(60, 110), 2),
        "volatility": round(low_skewed(random, *volatilities)) / 1e4,
        "reversion": round(random.choice([low, 0, high, *random.uniform(low, high, 4)]), 2) / 100,
    }


def low_skewed(random, low, high):
    return random.choice([low, high, *(low + (high - low) * random.random(6) ** 2)])


def net_coupons(case, spread_bp):
    """Present values by year, from year 0: the coupon less the spread, and the principal."""
    flows = [0.0] + [
        case["coupon"] - spread_bp / 100 * (day(year) - day(year - 1)).days / 360
        for year in range(1, case["life"] + 1)
    ]
    flows[-1] += 100
    return np.array([flow * discount(year) for year, flow in enumerate(flows)])


def gap_bp(case, spread_bp, option):
    """From a spread to the one at which another model of the option makes the package fair."""

    def package(at):
        return net_coupons(case, at).sum() - case["price"] - option(case, at)

    here, nudge = package(spread_bp), 0.01
    return here * nudge / (here - package(spread_bp + nudge))


def normal(points):
    return np.vectorize(math.erfc)(-points / math.sqrt(2)) / 2


def bisected(function, low, high):
    sign = function(low) > 0
    for _ in range(100):
        middle = (low + high) / 2
        low, high = (middle, high) if (function(middle) > 0) == sign else (low, middle)
    return low


def two_date_option(case, spread_bp):
    """Jamshidian's formula for the second date, integrated over the first date's state.

    One numeraire serves both dates, and the integrand is a sum of normal bumps, one for each flow.
    """
    first, second, a = case["first"], case["first"] + 1, case["reversion"]

    def grown(rate, time):
        return np.expm1(rate * time) / rate if rate else time

    times = np.array([years(year) for year in range(case["life"] + 1)]) - years(first)
    variances = [case["volatility"] ** 2 * grown(-2 * a, years(first))]
    variances.append(variances[0] + case["volatility"] ** 2 * grown(2 * a, times[second]))

    def swap(year):
        values = net_coupons(case, spread_bp)[year:]
        values[0] = -100 * discount(year)
        return values, grown(-a, times[year:])

    (now, loadings), (later, later_loadings) = swap(first), swap(second)

    def log_ratio(x):
        logs = np.log(np.abs(later)) - later_loadings * (x + later_loadings * variances[1] / 2)
        return np.logaddexp.reduce(logs[later > 0]) - np.logaddexp.reduce(logs[later < 0])

    boundary = bisected(log_ratio, -1e12, 1e3)
    deviation, step = np.sqrt(variances[0]), np.sqrt(variances[1] - variances[0])

    def choices(z):
        bumps = np.exp(-((z[..., None] + loadings * deviation) ** 2) / 2) / np.sqrt(2 * np.pi)
        called = normal((boundary - z[..., None] * deviation) / step + later_loadings * step)
        return bumps @ now, (bumps[..., 1:] * called) @ later

    def advantage(z):
        return np.subtract(*choices(np.asarray(z)))

    edges = np.unique(np.round(-loadings * deviation)[:, None] + np.arange(-9, 9.1, 0.25))
    signs = np.sign(advantage(edges))
    kinks = [
        bisected(advantage, edges[at], edges[at + 1])
        for at in np.flatnonzero(signs[1:] * signs[:-1] < 0)
    ]
    edges = np.unique([*edges, *kinks])
    low, widths = edges[:-1], np.diff(edges)
    points, weights = np.polynomial.legendre.leggauss(24)
    return weights @ np.maximum(*choices(low + widths * (points[:, None] + 1) / 2)) @ widths / 2


def quantlib_option(case, spread_bp, steps):
    dates = [ql.Date(15, 1, START + year) for year in range(case["life"] + 1)]
    ql.Settings.instance().evaluationDate = dates[0]
    curve = ql.YieldTermStructureHandle(
        ql.FlatForward(dates[0], RATE, ql.Actual365Fixed(), ql.Compounded, ql.Annual)
    )
    index = ql.IborIndex(
        "index", ql.Period("1Y"), 0, ql.USDCurrency(), ql.NullCalendar(), ql.Unadjusted, False,
        ql.Actual360(), curve,
    )  # fmt: skip
    schedule = ql.Schedule(dates[case["first"] :])
    swap = ql.VanillaSwap(
        ql.Swap.Receiver, 100, schedule, case["coupon"] / 100, ql.Thirty360(ql.Thirty360.European),
        schedule, index, spread_bp / 1e4, ql.Actual360(),
    )  # fmt: skip
    swaption = ql.Swaption(swap, ql.BermudanExercise(dates[case["first"] : case["last"] + 1]))
    # QuantLib's model takes only a positive mean reversion.
    model = ql.HullWhite(curve, max(case["reversion"], 1e-7), case["volatility"])
    swaption.setPricingEngine(ql.FdHullWhiteSwaptionEngine(model, steps, steps, 0, 1e-8))
    return swaption.NPV()


def test_strong_mean_reversion_gives_the_value_of_a_separate_lattice():
    case = {"life": 40, "coupon": 5, "price": 100, "volatility": 0.01, "reversion": 0.2}
    (spread,), (error,) = ours(case, (2, 39), discount=lambda year: 1.04**-year)
    assert spread == pytest.approx(31.15, abs=0.005)
    assert error < 1e-4


@pytest.mark.parametrize("seed", range(EXAMPLES))
def test_the_stated_error_covers_the_true_one_on_two_dates(seed):
    case = drawn(seed)
    (spread,), (error,) = ours(case, (case["first"], case["first"] + 1))
    assert abs(gap_bp(case, spread, two_date_option)) <= error


@pytest.mark.parametrize("seed", range(EXAMPLES // 2))
def test_more_call_dates_never_raise_the_spread(seed):
    case = drawn(seed)
    first, last = case["first"], case["last"]
    middle = (first + last) // 2
    spreads, errors = ours(case, (first, last), (first, first), (middle, middle), (last, last))
    assert np.all(spreads[0] - errors[0] <= spreads[1:])


@pytest.mark.parametrize("seed", range(EXAMPLES // 4))
def test_the_spread_matches_quantlibs_finite_differences(seed):
    case = drawn(seed, longest=30, volatilities=(20, 200), reversions=(0, 49.99))
    (spread,), _ = ours(case, (case["first"], case["last"]))
    coarse, fine = (gap_bp(case, spread, partial(quantlib_option, steps=n)) for n in (50, 400))
    # QuantLib's grid is the limit: its own movement, and a floor where two grids happen to agree.
    assert abs(fine) < abs(fine - coarse) / 2 + 0.002


def test_a_spread_does_not_depend_on_the_bonds_that_are_solved_with_it():
    case = {"life": 9, "coupon": 5, "price": 97, "volatility": 0.012, "reversion": 0.03}
    calls = [(1, 4), (3, 3), (6, 7)]
    together = np.array(ours(case, *calls))
    alone = np.hstack([ours(case, pair) for pair in calls])
    assert np.array_equal(together, alone)


def test_a_spread_whose_error_cannot_be_kept_small_is_left_blank():
    row = {
        "settlement": "2027-01-15",
        "maturity": "2092-10-03",
        "coupon": 9,
        "clean_price": 30,
        "frequency": 1,
        "float_frequency": 1,
        "float_schedule": "forward",
        "call_date": "2065-01-10",
        "last_call_date": "2067-08-02",
        "volatility_bp": 999,
        "mean_reversion": -9.9,
    }
    curve = [(str(day(year)), math.exp(-0.025 * year)) for year in (0, 70)]
    with pytest.warns(aswproof.InputWarning):
        found = aswproof.price([row, row | {"volatility_bp": 1}], curve, measures=MEASURES)
    assert list(np.isnan(found["cancellable_asw_bp"])) == [True, False]


CALLABLE = {
    "settlement": "2027-01-15", "maturity": "2030-01-15", "coupon": 5, "frequency": 1,
    "clean_price": 99, "call_date": "2028-01-15", "last_call_date": "2029-01-15",
    "volatility_bp": 100, "mean_reversion": 3,
}  # fmt: skip
FLAT = [("2027-01-15", 1), ("2031-01-15", 0.85)]


def test_a_second_call_on_the_last_coupon_but_one_leaves_nothing_to_certify():
    with pytest.warns(aswproof.InputWarning, match="no closed form"):
        found = aswproof.price([CALLABLE], FLAT, measures="cancellable_asw_bp", digits=10)
    assert found["cancellable_asw_bp"][0] is None


@pytest.mark.parametrize(("errors", "verdict"), [(0.5, "pass"), (2, "fail")])
def test_a_mark_is_allowed_the_stated_error_and_no_more(errors, verdict):
    found = aswproof.price([CALLABLE], FLAT, measures=MEASURES)
    spread, error = (found[name][0] for name in MEASURES.split(","))
    mark = CALLABLE | {"cancellable_asw_bp": spread + 1e-4 + errors * error}
    assert aswproof.validate([mark], FLAT, tolerance=1e-4).verdict == verdict


@pytest.mark.parametrize(("is_bermudan", "confirmed"), [(False, 1), (True, 0)])
def test_only_a_mark_with_one_call_date_is_confirmed_by_the_reference(is_bermudan, confirmed):
    row = CALLABLE if is_bermudan else CALLABLE | {"last_call_date": CALLABLE["call_date"]}
    report = aswproof.validate([row | {"cancellable_asw_bp": 900}], FLAT, diagnose=False)
    assert report._evidence.comparisons[0].confirmed == confirmed
