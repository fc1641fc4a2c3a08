"""The case, the curves and the count of calls that probing starts from."""

from datetime import date
from math import exp, log, nan

import numpy as np
import pytest
from support import two_years
from support.books import book_of
from support.parts import MVA, PAR, Z

from aswproof import InputError
from aswproof.validation.live.replies import PricerError
from aswproof.validation.probing.asking import Questions, Refused, Unrecoverable
from aswproof.validation.probing.cases import case_of
from aswproof.validation.probing.curves import Pillars, base_curve, fresh_curve, humped_curve
from aswproof.validation.probing.flows import our_flows

CURVE = Pillars(np.array([0, 10, 30]), np.array([0, -0.1, -0.6]))


def test_a_curve_is_read_on_its_logs_or_on_its_zero_rates():
    days = np.array([5, 20])
    assert CURVE(days) == pytest.approx(np.exp([-0.05, -0.35]))
    assert CURVE.on_zero_rates(days) == pytest.approx(np.exp([-0.01 * 5, -0.015 * 20]))


def test_a_daily_curve_is_the_same_curve():
    daily = CURVE.daily()
    assert daily.days.tolist() == list(range(31))
    assert daily.logs[[5, 20, 30]] == pytest.approx([-0.05, -0.35, -0.6])


def test_a_step_lowers_only_the_days_after_it():
    assert dict(CURVE.stepped(4, 0.25).rows(date(2027, 1, 1))) == pytest.approx(
        {
            "2027-01-01": 1,
            "2027-01-05": exp(-0.04),
            "2027-01-06": 0.75 * exp(-0.05),
            "2027-01-11": 0.75 * exp(-0.1),
            "2027-01-31": 0.75 * exp(-0.6),
        }
    )


def test_a_base_curve_is_flat_and_has_a_pillar_beside_each_day_within_its_horizon():
    assert base_curve([0, 7, 20], 20).days.tolist() == [0, 1, 6, 7, 8, 19, 20]
    curve = base_curve([365], 730)
    assert curve.days.tolist() == [0, 364, 365, 366, 730]
    assert curve.logs == pytest.approx(curve.days / 365 * curve.logs[2])
    assert -0.02 < curve.logs[2] < -0.005


@pytest.mark.parametrize(("roughness", "largest"), [(0.004, 0.004), (0.5, 0.6 / 100)])
def test_a_fresh_curve_starts_at_one_and_drops_at_every_pillar(roughness, largest):
    curve = fresh_curve(Pillars(np.arange(100), np.zeros(100)), roughness, 1)
    drops = -np.diff(curve.logs)
    assert curve.logs[0] == 0
    assert largest / 4 + 0.02 / 365 < drops.min() < drops.max() < largest + 0.045 / 365


def test_a_humped_curve_has_uneven_rates_and_ends_at_its_horizon():
    curve = humped_curve(1001, 1500)
    assert curve.days.tolist() == [0, 131, 411, 771, 1192, 1500]
    assert curve.logs == pytest.approx(curve.days * [0, -3, -5.5, -4.5, -6, -6] / 36500)
    assert humped_curve(1001, 700).days.tolist() == [0, 131, 411, 699, 700]


def questions(ask, limit=9, on_call=lambda calls: None):
    return Questions(ask, {"curve": "own", "clean_price": 99}, limit, on_call)


def test_calls_are_counted_up_to_their_limit():
    counts = []
    asked = questions(lambda case: {PAR: case["clean_price"]}, 2, counts.append)
    assert [asked.spread(PAR, "own", 98), asked.spread(PAR, "other", 99)] == [98, 99]
    with pytest.raises(Unrecoverable, match=r"^2 calls did not isolate them"):
        asked.reply()
    assert counts == [1, 2]


def test_the_case_as_it_stands_is_not_asked_twice():
    asked = questions(None)
    asked.first = 12.5
    assert (asked.spread(PAR, "own", 99), asked.calls) == (12.5, 0)


@pytest.mark.parametrize("reply", [None, {Z: 1.0}, {PAR: None}, {PAR: nan}])
def test_a_reply_without_the_number_is_a_refusal(reply):
    with pytest.raises(Refused, match="gave no number for par_asw_bp" if reply else "declined"):
        questions(lambda case: reply).spread(PAR, "own", 98)


def raising(error):
    def ask(case):
        raise error

    return questions(ask)


@pytest.mark.parametrize(("kind", "outcome"), [("raised", Refused), ("hung", Unrecoverable)])
def test_only_a_pricer_that_raised_can_be_asked_again(kind, outcome):
    asked = raising(PricerError(kind, "failed"))
    with pytest.raises(Unrecoverable, match="the pricer failed") as caught:
        asked.reply()
    assert (caught.type, asked.broken) == (outcome, kind == "hung")


def test_bad_input_is_the_users_only_in_the_case_as_it_stands():
    with pytest.raises(InputError):
        raising(InputError("no curve")).reply()
    with pytest.raises(Refused, match="could not be completed: no curve"):
        raising(InputError("no curve")).reply(clean_price=1)


@pytest.mark.parametrize(
    ("answers", "unit"),
    [([30, -7], 1), ([1.5, 2.13], 0.01), ([0.1234567], 1e-7), ([0.12345678], 0), ([log(2)], 0)],
)
def test_the_last_digit_is_that_of_the_finest_answer(answers, unit):
    asked = questions(None)
    for answer in answers:
        asked.heard(answer)
    assert asked.last_digit == pytest.approx(unit, abs=0)


def bond(options=(), **terms):
    return book_of([two_years.BOND | terms], two_years.CURVE, **dict(options)).bond(0)


def test_a_plain_bond_is_sent_with_only_the_keys_that_every_case_has():
    assert case_of("B1", bond()) == two_years.BOND | {
        "id": "B1",
        "day_count": "ACT/ACT ICMA",
        "float_day_count": "ACT/360",
        "curve": [[day, pytest.approx(factor)] for day, factor in two_years.CURVE],
    }


@pytest.mark.parametrize(
    "terms",
    [
        {"redemption": 101.5},
        {"yield_convention": "jse"},
        {"level_coupons": True},
        {"coupon_schedule": "2026-01-15=6"},
        {"call_schedule": "2026-01-15=101"},
    ],
)
def test_a_term_is_sent_without_those_that_it_implies(terms):
    case, plain = case_of("B1", bond(**terms)), case_of("B1", bond())
    assert {key: case[key] for key in case.keys() - plain.keys()} == terms


@pytest.mark.parametrize(
    ("maturity", "extrapolate", "last"),
    [
        ("2027-01-05", True, "2027-01-15"),
        ("2027-01-06", True, "2027-01-16"),
        ("2027-01-06", False, "2027-01-15"),
    ],
)
def test_an_extrapolated_curve_is_sent_to_ten_days_past_maturity(maturity, extrapolate, last):
    case = case_of("B1", bond({"extrapolate": extrapolate}, maturity=maturity))
    assert case["curve"][-1][0] == last


def listed(leg):
    return {payment.day: payment.amount for payment in leg}


@pytest.mark.parametrize(
    ("measure", "terms", "cash", "added"),
    [
        (PAR, {}, {365: 5, 730: 105}, 0),
        (Z, {"redemption_schedule": "2026-01-15=40"}, {365: 45, 730: 63}, 0),
        (PAR, {"first_fixing": 3.6}, {365: 5 - 103.65, 730: 105}, -100),
        (MVA, {"first_fixing": 3.6}, {365: 5, 730: 105}, 0),
    ],
)
def test_our_flows_are_the_bonds_cash_and_the_floating_accruals(measure, terms, cash, added):
    flows = our_flows(bond(**terms), measure).flows
    accruals = {} if measure == Z else {365: 365 / 360, 730: 365 / 360}
    assert listed(flows.cash) == pytest.approx(cash)
    assert (listed(flows.accruals), flows.added) == (pytest.approx(accruals), added)


def test_our_flows_come_with_the_accrued_and_the_dates_of_the_periods():
    ours = our_flows(bond(maturity="2026-11-03"), PAR)  # 73 days into the period
    assert (ours.accrued, ours.flows.added) == pytest.approx((1, 1))
    assert (ours.coupon_start, ours.life) == (date(2024, 11, 3), 730 - 73)
    assert ours.float_dates == [date(2025, 1, 15), date(2025, 11, 3), date(2026, 11, 3)]


def test_our_life_runs_to_the_last_of_many_payments():
    assert our_flows(bond(frequency=4), Z).life == 730


def test_a_curve_that_reaches_well_past_maturity_is_sent_as_it_is():
    case = case_of("B1", bond({"extrapolate": True}, maturity="2026-06-30"))
    assert [day for day, _ in case["curve"]] == [day for day, _ in two_years.CURVE]
    assert "end_of_month" not in case


def test_an_answer_too_large_to_scale_says_nothing_of_the_last_digit():
    asked = questions(None)
    for answer in (1e308, 2.13):
        asked.heard(answer)
    assert asked.last_digit == pytest.approx(0.01)
