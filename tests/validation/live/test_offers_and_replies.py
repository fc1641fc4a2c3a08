"""What a pricer is handed, what it may declare, and what it may answer."""

from decimal import Decimal
from math import exp

import numpy as np
import pytest
from support.parts import PAR, without_curve

from aswproof import InputError
from aswproof.validation.live.declarations import declaration_of
from aswproof.validation.live.offers import OFFERS, Laid
from aswproof.validation.live.replies import PricerError, parse_line, reply_of

# 15 May 2027 is a Saturday, and is paid on the 17th. Forward rates are 3% and then 5%.
TERMS = {
    "settlement": "2027-03-15", "maturity": "2027-11-15", "coupon": 6, "frequency": 2,
    "day_count": "ACT/ACT ICMA", "clean_price": 99, "float_frequency": 2,
    "float_day_count": "ACT/360",
}  # fmt: skip
LOGS = {"2027-03-11": 0, "2027-05-27": -0.03 * 77 / 365, "2027-11-25": -(2.31 + 9.1) / 365}
CASE = {**TERMS, "curve": [[day, exp(value)] for day, value in LOGS.items()]}
LAID = Laid(CASE, lambda case: without_curve(TERMS).bond(0))


def factor(day):
    return exp(-(0.03 * min(day, 73) + 0.05 * max(day - 73, 0)) / 365)


OFFERED = {
    "issue_date": "2025-11-15",
    "redemption": 100,
    "end_of_month": False,
    "coupon_dates": ["2026-11-15", "2027-05-15", "2027-11-15"],
    "payment_dates": ["2027-05-17", "2027-11-15"],
    "times": [63 / 365, 245 / 365],
    "cash_flows": [3, 103],
    "dirty_price": 99 + 3 * 120 / 181,
    "years_to_maturity": 245 / 365,
    "float_dates": ["2027-03-15", "2027-05-17", "2027-11-15"],
    "float_times": [63 / 365, 245 / 365],
    "float_accruals": [63 / 360, 182 / 360],
    "curve_times": [0.2, 255 / 365],
    "discount_factors": [factor(73), factor(255)],
    "zero_rates": [0.03, (0.03 * 73 + 0.05 * 182) / 255],
    "discount": [factor(day) for day in range(245 + 32)],
}


@pytest.mark.parametrize("name", OFFERS)
def test_an_offer_is_measured_from_settlement(name):
    wanted = OFFERED[name] if "date" in name else pytest.approx(OFFERED[name], abs=1e-12)
    assert OFFERS[name].value(LAID) == wanted


@pytest.mark.parametrize(
    ("supports", "covered", "left_out"),
    [
        ({"month_ends": False}, {"maturity": "2030-01-27"}, {"maturity": "2030-01-28"}),
        ({"zero_coupons": False}, {}, {"coupon": 0}),
        ({"settlement_lag": False}, {"settlement": "2027-03-11"}, {}),
        ({"frequency": "1, annual, 4"}, {"frequency": 4}, {}),
        ({"day_count": {"act/360"}}, {"day_count": "ACT/360"}, {}),
        ({"columns": ["roll"]}, {"roll": "none", "coupon": 0}, {"redemption": 101}),
    ],
)
def test_a_declaration_covers_what_it_supports(supports, covered, left_out):
    declared = declaration_of({"supports": supports})
    assert declared.covers(CASE | covered)
    assert not declared.covers(CASE | left_out)
    assert declaration_of({}).covers(CASE | left_out)


def test_a_kind_of_case_is_drawn_only_if_all_its_columns_are_read():
    supports = {"columns": "coupon_schedule, call_schedule", "frequency": [1, 2]}
    declared = declaration_of({"supports": supports | {"month_ends": False, "zero_coupons": True}})
    assert declared.requested() == ["step-ups"]
    assert declared.limits() == ["frequency 1 or 2", "no month ends"]


def test_a_function_is_held_to_the_usual_conventions_unless_it_is_told_of_them():
    parameters = {name: {"required": name != "spare"} for name in ("t", "roll", "spare")}
    said = {"parameters": parameters, "arguments": {"t": "float_accruals"}}
    declared = declaration_of(said | {"supports": {"frequency": [1]}})
    assert declared.only == {"frequency": [1], "day_count": ["ACT/ACT ICMA"]}
    assert (declared.needs, declared.columns) == (["float_accruals"], ["roll"])


@pytest.mark.parametrize(
    ("said", "words"),
    [
        ({"needs": "cashflows"}, "did you mean cash_flows?"),
        ({"returns": "zzz"}, "choose from"),
        ({"supports": {"month_ends": "no"}}, "give true or false"),
        ({"supports": {"frequency": []}}, "give values for one of"),
        ({"parameters": {"coupn": {"required": True}}}, 'coupn = "coupon"'),
        ({"parameters": {"zzz": {"required": True}}}, 'zzz = "clean_price"'),
    ],
)
def test_a_wrong_declaration_is_told_how_to_mend(said, words):
    with pytest.raises(InputError) as raised:
        declaration_of(said)
    assert words in str(raised.value)


def test_a_reply_keeps_numbers_and_nulls_and_drops_other_remarks():
    answer = {PAR: "1.5", "a": Decimal(2), "b": np.array([3]), "c": None, "d": "ok", "error": ""}
    assert reply_of(answer) == {PAR: 1.5, "a": 2, "b": 3, "c": None}
    assert [reply_of(None), reply_of({}), parse_line(b" \n")] == [None] * 3


@pytest.mark.parametrize("answer", [[], 0, {PAR: True}, {PAR: "high"}, {PAR: 10**400}, {"a": "b"}])
def test_an_answer_with_no_usable_number_is_rubbish(answer):
    with pytest.raises(PricerError) as raised:
        reply_of(answer)
    assert raised.value.kind == "rubbish"


def test_a_reported_error_counts_as_raised_and_is_cut_short():
    with pytest.raises(PricerError) as raised:
        reply_of({PAR: 1, "error": "x" * 600})
    assert (raised.value.kind, str(raised.value)) == ("raised", "raised " + "x" * 500)


def test_a_pillar_on_settlement_is_not_offered():
    laid = Laid(TERMS | {"curve": [["2027-03-15", 1], ["2027-05-27", 0.99]]}, None)
    assert OFFERS["curve_times"].value(laid) == [0.2]


def test_a_figure_is_found_three_objects_deep_and_a_deeper_one_keeps_its_key():
    answer = {"a": {"b": {"c": {"d": 1, "e": {"f": 2}}}}}
    assert reply_of(answer) == {"a.b.c.d": 1, "a.b.c.e": None}


def test_a_function_called_by_name_keeps_the_columns_that_it_declares():
    said = {"parameters": {"roll": {"required": True}}, "supports": {"columns": "redemption"}}
    assert declaration_of(said).columns == ["redemption", "roll"]
    assert declaration_of({"supports": {"columns": "coupon_schedule"}}).requested() == ["step-ups"]
