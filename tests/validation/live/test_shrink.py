"""A failing case loses all that its failure does not need."""

from math import exp

import pytest

from aswproof.validation.live.shrink import shrink

CASE = {
    "settlement": "2027-04-21", "maturity": "2062-08-31", "coupon": 3.25, "frequency": 4,
    "day_count": "ACT/360", "float_frequency": 1, "float_day_count": "ACT/365F",
    "clean_price": 91.5, "ex_dividend": "6BD", "forward_date": "2027-06-01", "repo_rate": 2,
    "curve": [["2027-04-19", 1.0], ["2030-04-19", 0.9], ["2070-04-19", 0.2]],
}  # fmt: skip


def test_a_case_that_always_fails_becomes_the_plainest():
    """10 April 2027 is a Saturday."""
    found = shrink(CASE, lambda case: True, {})
    (start, one), (end, _) = found.pop("curve")
    assert (start, one, end) == ("2027-04-12", 1, "2030-04-12")
    assert found == {
        "settlement": "2027-04-12", "maturity": "2028-08-15", "coupon": 5, "frequency": 2,
        "day_count": "ACT/ACT ICMA", "float_frequency": 2, "float_day_count": "ACT/360",
        "clean_price": 100,
    }  # fmt: skip


def test_a_case_that_needs_everything_is_kept_and_no_variant_is_tried_twice():
    tried = []
    assert shrink(CASE, tried.append, {}) == CASE
    assert len(set(map(repr, tried))) == len(tried) > 20


@pytest.mark.parametrize(
    ("least", "year"),
    [(2029, 2029), (2030, 2031), (2032, 2032), (2033, 2037), (2038, 2047), (2048, 2057)],
)
def test_the_life_shrinks_to_the_shortest_round_one_that_fails(least, year):
    found = shrink(CASE, lambda case: case["maturity"] > str(least), {})
    assert found["maturity"] == f"{year}-08-15"


def test_what_the_failure_needs_is_kept():
    def fails(case):
        lagged = case["curve"][0][0] < case["settlement"]
        return "ex_dividend" in case and case["clean_price"] < 60 and lagged

    found = shrink(CASE | {"clean_price": 41.0}, fails, {"frequency": [4]})
    assert (found["ex_dividend"], found["clean_price"], found["frequency"]) == ("6BD", 50, 4)
    assert found["curve"] == [["2027-04-19", 1], ["2030-04-19", round(exp(-0.03 * 1096 / 365), 10)]]


def test_a_last_coupon_moves_with_maturity():
    stub = CASE | {"last_coupon_date": "2062-06-20"}
    found = shrink(stub, lambda case: "last_coupon_date" in case, {})
    assert (found["last_coupon_date"], found["maturity"]) == ("2028-06-20", "2028-08-31")


def test_maturity_keeps_its_day_beside_a_first_coupon():
    stub = CASE | {"issue_date": "2027-03-01", "first_coupon_date": "2027-08-31"}
    assert shrink(stub, lambda case: "first_coupon_date" in case, {})["maturity"] == "2028-08-31"


def test_settlement_moves_to_the_tenth_and_maturity_to_the_fifteenth():
    found = shrink(CASE | {"settlement": "2027-05-21", "maturity": "2062-08-16"}, bool, {})
    assert (found["settlement"], found["maturity"]) == ("2027-05-10", "2028-08-15")
