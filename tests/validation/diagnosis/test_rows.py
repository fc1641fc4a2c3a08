"""The rows that a scope picks, and the words for it."""

import numpy as np
import pytest
from support.parts import labelled, without_curve

from aswproof.validation.diagnosis.rows import TRAITS, Scope, spread_out

# 15 June 2028 is a Thursday.
PLAIN = {
    "settlement": "2027-01-12", "maturity": "2028-06-15", "coupon": 4, "frequency": 2,
    "clean_price": 100,
}  # fmt: skip
# For each trait: bonds that have it, and the nearest that do not.
CASES = {
    "last_period": ("settlement", ["2027-12-15", "2028-06-14"], ["2027-12-14"]),
    "month_end": ("maturity", ["2028-02-29", "2029-02-28"], ["2028-02-28", "2028-03-30"]),
    "late_in_month": ("maturity", ["2028-06-29"], ["2028-06-28"]),
    "weekend": ("maturity", ["2028-06-17", "2028-06-18"], ["2028-06-16", "2028-06-19"]),
    "on_coupon_date": ("settlement", ["2027-06-15"], ["2027-06-14", "2027-06-16"]),
    "zero_coupon": ("coupon", [0], [1]),
    "has_issue_date": ("issue_date", ["2026-06-15"], [None]),
    "has_call_date": ("call_date", ["2027-12-15"], [None]),
}


def picked(scope, column, values):
    book = without_curve(*(PLAIN | {column: value} for value in values))
    return scope.holds(labelled(book)).tolist()


@pytest.mark.parametrize("trait", TRAITS)
def test_a_trait_picks_the_bonds_that_its_words_describe(trait):
    column, having, lacking = CASES[trait]
    wanted = [True] * len(having) + [False] * len(lacking)
    for scope in (Scope(trait, ("true",)), Scope(trait, ("false",)).opposite()):
        assert (picked(scope, column, having + lacking), str(scope)) == (wanted, TRAITS[trait].so)
        assert str(scope.opposite()) == TRAITS[trait].not_so


def test_a_scope_in_time_includes_its_first_day():
    scope, days = Scope("settles_from", ("2027-01-12",)), ["2027-01-11", "2027-01-12"]
    assert picked(scope, "settlement", days) == [False, True]
    assert picked(scope.opposite(), "settlement", days) == [True, False]


@pytest.mark.parametrize(
    ("scope", "words", "condition"),
    [
        (Scope("settles_from", ("2027-01-12",)), "settlement is on or after 2027-01-12", None),
        (Scope("settles_from", ("2027-01-12",), True), "settlement is before 2027-01-12", None),
        (Scope("id", ("A", "B"), True), "the row is not one of 2 listed by id", None),
        (Scope("desk", ("rates", "")), "desk is rates or empty", "desk=rates,"),
        (Scope("desk", ("rates",), True), "desk is not rates", "desk!=rates"),
    ],
)
def test_a_scope_in_words_and_as_a_flag(scope, words, condition):
    assert (str(scope), scope.condition) == (words, condition)


@pytest.mark.parametrize(
    ("values", "condition"), [(("=a",), None), (("a,b", "c"), None), (("a,b",), "desk=a,b")]
)
def test_no_flag_is_given_whose_values_would_be_read_as_others(values, condition):
    assert Scope("desk", values).condition == condition


@pytest.mark.parametrize(
    ("rows", "groups", "counts"),
    [(9, 1, False), (2, 2, True), (8, 3, False), (9, 3, True), (99, 30, True), (99, 31, False)],
)
def test_a_label_cuts_rows_into_two_groups_or_up_to_thirty_of_three_rows(rows, groups, counts):
    book = without_curve(PLAIN).take(np.zeros(rows, np.int64))
    found = labelled(book, desk=[row % groups for row in range(rows)]).groupings()
    assert list(found) == ["desk"] * counts


def test_rows_that_are_spread_out_run_from_the_first_to_the_last():
    assert spread_out(np.arange(10, 17), 3).tolist() == [10, 13, 16]
