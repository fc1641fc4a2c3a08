"""Steps and misfits, on a gauge that values known flows exactly and states a fixed error."""

from math import exp, inf, nan
from types import SimpleNamespace

import numpy as np
import pytest
from support.parts import PAR, Z

from aswproof.validation.probing.asking import Unrecoverable
from aswproof.validation.probing.confirming import Answer, fresh_answers, is_sharp, misfit
from aswproof.validation.probing.curves import Pillars
from aswproof.validation.probing.flows import Flows, Payment
from aswproof.validation.probing.gauges import Reach, Reading
from aswproof.validation.probing.steps import Steps, are_neighbours, shows

CURVE = Pillars(np.array([0, 100]), np.array([0, -1.0]))
STEP = 0.25


def steps_on(cash, accruals=(), errors=(0, 0), reading=lambda curve: curve):
    """The pricer adds 2 to the price."""

    def read(curve):
        legs = (dict(cash).items(), dict(accruals).items())
        sums = [sum(x * reading(curve)(np.array(day)) for day, x in leg) for leg in legs]
        return Reading(np.array(sums) - [2, 0], np.array(errors, float))

    curve = CURVE.daily()
    return Steps(SimpleNamespace(curve=curve, reach=Reach(STEP, 0), read=read, base=read(curve)))


def listed(leg):
    return {round(payment.day, 4): payment.amount for payment in leg}


def test_a_weight_shows_above_twice_its_error():
    assert shows(Reading(np.array([-2.01, 1.99]), np.ones(2))).tolist() == [True, False]
    assert shows(Reading(np.array([9e-8, 2e-9]), np.zeros(2))).tolist() == [False, True]


def test_flows_on_known_days_carry_the_errors_of_two_readings():
    flows = steps_on({10: 3, 11: 103}, {11: 0.5}, (0.001, 0.0001)).on_days([10, 11])
    assert listed(flows.cash) == pytest.approx({10: 3, 11: 103})
    assert (listed(flows.accruals), flows.added) == (pytest.approx({11: 0.5}), pytest.approx(2))
    errors = [0.008 * exp(0.1), 0.008 * exp(0.11), 0.0008 * exp(0.11)]
    assert [each.error for each in (*flows.cash, *flows.accruals)] == pytest.approx(errors)
    assert flows.added_error == pytest.approx(np.hypot(*errors[:2]) + 0.001)


def test_a_search_finds_flows_from_the_first_day_to_the_last_but_one():
    cash, accruals = {1: -1, 37: 3, 50: 4, 99: 100}, {38: 0.25}
    flows = steps_on(cash, accruals).search([50, 70])
    assert listed(flows.cash) == pytest.approx(cash)
    assert listed(flows.accruals) == pytest.approx(accruals)
    with pytest.raises(Unrecoverable, match="more than a year after maturity"):
        steps_on({100: 1}).search([50])


def test_a_search_tells_apart_opposite_amounts_either_side_of_a_likely_day():
    cash = {49: exp(0.49), 50: -exp(0.5)}  # worth nothing together
    assert listed(steps_on(cash).search([50]).cash) == pytest.approx(cash)


@pytest.mark.parametrize("on_zero_rates", [False, True])
def test_weights_on_neighbouring_days_are_one_payment_between_them(on_zero_rates):
    cash = {10.3: 3, 40: 4, 42.8: 100}
    reading = (lambda curve: curve.on_zero_rates) if on_zero_rates else (lambda curve: curve)
    steps = steps_on(cash, errors=(1e-6, 0), reading=reading)
    split = steps.search([])
    joined = steps.between_days(split, on_zero_rates)
    assert listed(joined.cash) == pytest.approx(cash, rel=1e-5)
    assert joined.cash[0].error == split.cash[0].error + split.cash[1].error


@pytest.mark.parametrize(
    ("late", "expected"),
    [(Payment(6, 0.1), True), (Payment(7, 0.1), False), (Payment(6, -0.1), False)],
)
def test_neighbours_are_a_day_apart_and_of_one_sign(late, expected):
    assert are_neighbours(Payment(5, 0.1), late) == expected


@pytest.mark.parametrize(
    ("cash", "accrual", "expected"),
    [(0.02, 0.0013, True), (0.021, 0, False), (0, 0.0014, False), (nan, 0, False)],
)
def test_flows_are_sharp_to_two_cents_and_half_a_day(cash, accrual, expected):
    assert is_sharp(Flows([Payment(1, 1, cash)], [Payment(1, 1, accrual)], 0)) == expected


def missing_by(miss, noise=0.0, base_error=0.0, cash=(), accruals=()):
    """On a curve that is 0.9 and then 0.6 times the gauge's own, on days 50 and 100."""
    gauge = SimpleNamespace(
        noise=noise,
        curve=CURVE,
        base=Reading(np.zeros(2), np.array([base_error, 7])),
        notional=lambda price: 200,
        price_per_bp=lambda *_: 0.05,
        miss=lambda *_: miss,
    )
    fresh = Pillars(np.array([50, 100]), np.log([0.9, 0.6]) - [0.5, 1])
    legs = (
        [Payment(day, 1, error) for day, error in dict(leg).items()] for leg in (cash, accruals)
    )
    return misfit(gauge, Flows(*legs, 0), fresh, Answer(99, -150))


@pytest.mark.parametrize(
    ("given", "noise"),
    [
        ({}, 0),
        ({"noise": 0.2}, 0.01),
        ({"base_error": 0.03}, 0.03),
        ({"cash": {50: 0.2, 100: 0.4}}, 0.1 * 0.2 * exp(-0.5) + 0.3 * 0.4 * exp(-1)),
        ({"accruals": {50: 0.2}}, 0.9 * 0.2 * exp(-0.5) * 3),  # 150 bp of 200 is 3
    ],
)
def test_a_miss_is_set_against_twice_each_source_of_noise(given, noise):
    assert missing_by(-0.5, **given) == pytest.approx(0.5 / (2 * noise + 2e-6))


def test_a_miss_that_is_no_number_never_fits():
    assert 1e300 < missing_by(nan) <= inf


def asked_afresh(measure, curve):
    gauge = SimpleNamespace(
        measure=measure,
        curve=curve,
        reach=Reach(0.05, 0.3),
        ours=SimpleNamespace(clean_price=97),
        usual_price=lambda curve: 90,
        ask=lambda curve, price: -price,
    )
    return fresh_answers(gauge, Flows([Payment(40, 100)], [], 2), 3)


def test_fresh_curves_differ_and_are_put_at_the_own_price_then_below_and_above_the_usual():
    curves, answers = zip(*asked_afresh(PAR, CURVE), strict=True)
    assert [curve.days.tolist() for curve in curves] == [[0, 39, 40, 41, 100]] * 3
    assert len({curve.logs[-1] for curve in curves}) == 3
    assert [each.price for each in answers] == pytest.approx([97, 90 * exp(-0.1), 90 * exp(0.1)])


def test_a_z_spread_is_put_where_it_should_be_zero_and_daily_pillars_stay_daily():
    for curve, answer in asked_afresh(Z, CURVE.daily()):
        assert len(curve.days) == 101
        assert answer.price == pytest.approx(100 * exp(curve.logs[40]) - 2)
