"""Monotone convex interpolation, which is not linear in the pillars."""

import os
import random
from dataclasses import replace
from datetime import timedelta
from fractions import Fraction
from math import exp

import numpy as np
import pytest
import QuantLib as ql
from support.books import BOND, CURVE, TODAY, book_of, random_book, write_rows

import aswproof
from aswproof.market.dates import day_number
from aswproof.numeric.fast.curves import log_discounts
from aswproof.numeric.reference.curves import build
from aswproof.numeric.reference.intervals import arithmetic, middle
from aswproof.numeric.reference.monotone_convex import MonotoneConvex
from aswproof.numeric.reference.valuation import Valuation

EXAMPLES = int(os.environ.get("ASWPROOF_EXAMPLES", "12"))
CONVEX = {"interpolation": "monotone-convex", "curve_date": TODAY}
HUMPED = {"1Y": 3.9, "2Y": 3.6, "4Y": 3.7, "7Y": 4.1, "12Y": 4.3, "30Y": 4.1}
FLAT = dict.fromkeys(HUMPED, 4)
ZEROS = CONVEX | {"zero_compounding": "continuous"}


def rows(rates, kind="par_rate"):
    return [{"tenor": tenor, kind: rate} for tenor, rate in rates.items()]


def in_both_routes(curve, days):
    real = arithmetic(96)
    reference = [float(real.log(build(curve, real)(day)).mid) for day in days]
    return log_discounts(curve, np.array([day_number(day) for day in days])), np.array(reference)


def gaps_bp(curve, days, expected):
    fast, reference = in_both_routes(curve, days)
    to_bp = np.array([1e4 * 365 / (day - TODAY).days for day in days])
    return np.max(abs(fast - reference) * to_bp), np.max(abs(fast - expected) * to_bp)


def gaps_between_given_pillars(seed):
    draw = random.Random(seed)
    knots = [0, *sorted(draw.sample(range(10, 11000), draw.randint(2, 9)))]
    means = [draw.uniform(-0.01, 0.07) for _ in knots[1:]]
    logs = np.append(0, -np.cumsum(np.diff(knots) * means / 365))
    pillars = [(TODAY + timedelta(n), exp(log)) for n, log in zip(knots, logs, strict=True)]
    dates, method = [ql.Date.from_date(day) for day, _ in pillars], ql.ConvexMonotone(0, 1, False)
    # A deposit ends on each pillar, so QuantLib has the same ones.
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = dates[0]
        terms = 0, ql.NullCalendar(), ql.Unadjusted, False, ql.Actual365Fixed()
        helpers = [
            ql.DepositRateHelper(float(np.expm1(-log) * 365 / n), ql.Period(n, ql.Days), *terms)
            for n, log in zip(knots[1:], logs[1:], strict=True)
        ]
        theirs = ql.PiecewiseConvexMonotoneForward(
            dates[0], helpers, ql.Actual365Fixed(), ql.IterativeBootstrap(1e-14), method
        )
        days = [TODAY + timedelta(n) for n in draw.sample(range(1, knots[-1] + 500), 25)]
        expected = np.log([theirs.discount(min(ql.Date.from_date(day), dates[-1])) for day in days])
    # Past the end QuantLib's curve takes the last piece's mean. We hold its interpolation's value.
    forwards = ql.ConvexMonotoneInterpolation(list(map(float, knots)), [0, *means], 0, 1, False)
    beyond = np.array([max((day - TODAY).days - knots[-1], 0) for day in days])
    expected -= forwards(knots[-1]) * beyond / 365
    ours = book_of([BOND], pillars, extrapolate=True, **CONVEX).market.item(0).curve
    return gaps_bp(ours, days, expected)


def gaps_after_a_bootstrap(seed):
    draw, now = random.Random(seed), ql.Date.from_date(TODAY)
    level = draw.uniform(-0.5, 5)
    rates = {tenor: round(level + draw.uniform(-0.2, 0.2), 4) for tenor in HUMPED}
    with ql.SavedSettings():
        ql.Settings.instance().evaluationDate = now
        helpers = [
            ql.OISRateHelper(2, ql.Period(tenor), rate / 100, ql.Estr(), paymentLag=1)
            for tenor, rate in rates.items()
        ]
        theirs = ql.PiecewiseConvexMonotoneForward(
            now,
            helpers,
            ql.Actual365Fixed(),
            ql.IterativeBootstrap(1e-14),
            ql.ConvexMonotone(0, 1, False),
        )
        days = [TODAY + timedelta(n) for n in draw.sample(range(1, 10900), 15)]
        expected = np.log([theirs.discount(ql.Date.from_date(day)) for day in days])
    ours = book_of([BOND], rows(rates), index="estr", **CONVEX).market.item(0).curve
    return gaps_bp(ours, days, expected)


@pytest.mark.parametrize("seed", range(EXAMPLES))
@pytest.mark.filterwarnings("ignore:.*looks like a decimal")
def test_both_routes_give_quantlibs_curve(seed):
    measure = gaps_between_given_pillars if seed % 4 else gaps_after_a_bootstrap
    between_routes, from_quantlib = measure(seed)
    assert between_routes < 1e-9
    assert from_quantlib < 1e-6


@pytest.mark.parametrize("rates", [FLAT, {"30Y": 4}])
def test_a_flat_curve_stays_flat(rates):
    curve = book_of([BOND], rows(rates, "zero_rate"), **ZEROS).market.item(0).curve
    counts = np.array([100, 1000, 5000])
    for logs in in_both_routes(curve, [TODAY + timedelta(int(n)) for n in counts]):
        assert list(logs) == pytest.approx(list(-0.04 * counts / 365), abs=1e-15)


@pytest.mark.parametrize("rates", [FLAT, dict.fromkeys(FLAT, 0)])
def test_a_corner_has_no_pillar_sensitivities(rates):
    with pytest.raises(aswproof.InputError, match="no derivative"):
        aswproof.sensitivity(
            [BOND], rows(rates, "zero_rate"), of="par_asw_bp", wrt="pillars", **ZEROS
        )


@pytest.mark.parametrize(
    ("wrt", "kind", "options"),
    [("pillars", "zero_rate", ZEROS), ("quotes", "par_rate", CONVEX | {"index": "estr"})],
)
def test_sensitivities_match_the_reference_built_again(wrt, kind, options):
    book, step, pillar = book_of([BOND], rows(HUMPED, kind), **options), Fraction(1, 10**8), 3

    def spread(bp):
        curve = book.market.item(0).curve
        quotes = list(curve.quotes)
        quotes[pillar] = replace(quotes[pillar], value=quotes[pillar].value + bp / 10**4)
        moved = book.market.recode(lambda m: replace(m, curve=replace(curve, quotes=tuple(quotes))))
        return middle(Valuation(book.replace(market=moved).bond(0), arithmetic(160)).par_asw_bp)

    down, level, up = (spread(bp) for bp in (-step, Fraction(), step))
    found = aswproof.sensitivity([BOND], rows(HUMPED, kind), of="par_asw_bp", wrt=wrt, **options)
    assert found["first"][pillar] == pytest.approx(float((up - down) / (2 * step)), rel=1e-9)
    assert found["second"][pillar] == pytest.approx(
        float((up - 2 * level + down) / step**2), rel=1e-7
    )


@pytest.mark.parametrize("seed", range(4))
def test_the_references_slopes_in_the_pillars_are_those_of_the_fast_curve(seed):
    """The bootstrap's enclosure rests on them. The days fall all along pieces of each shape."""
    draw, step, real = random.Random(seed), 1e-8, arithmetic(96)
    knots, days = np.arange(7) * 700, np.arange(50, 4200, 130)
    logs = np.append(0, -np.cumsum([draw.uniform(0.06, 0.09) for _ in knots[1:]]))

    def fast(moved):
        pillars = [(TODAY + timedelta(int(n)), exp(x)) for n, x in zip(knots, moved, strict=True)]
        curve = book_of([BOND], pillars, **CONVEX).market.item(0).curve
        return log_discounts(curve, day_number(TODAY) + days)

    wanted = [(fast(logs + bump) - fast(logs - bump)) / (2 * step) for bump in step * np.eye(7)[1:]]
    line = MonotoneConvex(knots.tolist(), [real(Fraction(x)) for x in logs], real)
    found = np.zeros_like(wanted)
    for place, day in enumerate(days.tolist()):
        for pillar, weight in line.weights(day):
            found[pillar, place] += float(middle(weight))
    assert found == pytest.approx(np.array(wanted), abs=1e-6)


def test_rounding_of_the_quotes_is_refused():
    marks = [BOND | {"par_asw_bp": 20}]
    with pytest.raises(aswproof.InputError, match=r"--rounded par_rate.*monotone convex"):
        aswproof.validate(marks, rows(HUMPED), rounded={"par_rate": 2}, index="estr", **CONVEX)


@pytest.mark.parametrize(
    ("theirs", "ours"), [("monotone-convex", "log-linear"), ("log-linear", "monotone-convex")]
)
def test_a_diagnosis_finds_it_on_either_side(run, theirs, ours):
    """Their marks come from a pillar on every day, which adds up QuantLib's forward rates."""
    knots = [(day - TODAY).days for day, _ in CURVE]
    means = -np.diff(np.log([factor for _, factor in CURVE])) / np.diff(knots)
    forward = ql.ConvexMonotoneInterpolation(list(map(float, knots)), [0, *means], 0, 1, False)
    gauss = 0.5 + np.array([-1, 1]) / 12**0.5  # exact for a parabola
    logs = np.cumsum([0, *(sum(map(forward, n + gauss)) / 2 for n in range(11200))])
    daily = [(TODAY + timedelta(n), exp(-log)) for n, log in enumerate(logs)]
    bonds = random_book(12)
    spreads = aswproof.price(bonds, daily if theirs == "monotone-convex" else CURVE)["par_asw_bp"]
    marks = [bond | {"par_asw_bp": value} for bond, value in zip(bonds, spreads, strict=True)]
    pillars = write_rows("curve.csv", [{"date": day, "df": factor} for day, factor in CURVE])
    command = ["validate", write_rows("marks.csv", marks), "--curve", pillars, "--interpolation"]
    result = run(*command, ours)
    assert (result.status, f"--interpolation {theirs}" in " ".join(result.out.split())) == (1, True)
    assert run(*command, theirs).status == 0
