"""The words for gaps that no cause explains, from gaps laid down by hand."""

from math import nan

import numpy as np
import pytest
from support.parts import comparison, labelled, without_curve

from aswproof.validation.diagnosis.remainders import Left, looked_at, remainder

# Lives rise from row to row and prices fall. No coupon has accrued.
BOOK = without_curve(
    *(
        {"settlement": "2027-03-15", "maturity": f"{2030 + k}-03-15", "coupon": 4}
        | {"clean_price": 120 - k}
        for k in range(40)
    )
)


def described(gaps, some_named=False, printed=0.0, **labels):
    found = comparison(gaps, 0, printed=printed)
    rows = labelled(BOOK.take(np.arange(len(gaps))), **labels)
    return remainder(rows, Left(found, found.gaps, found.failing), some_named)


def test_a_few_gaps_are_counted_and_sized():
    assert described([0, 1.23456])["text"] == (
        "1 row has a gap that no cause explains; it is 1.235 bp."
    )
    found = described([2, nan, -1, nan], some_named=True)
    assert (found["rows"], found["text"]) == (
        4,
        "2 rows have no finite number. An error or N/A fails; where no result is meant, as for a"
        " bill, leave the cell empty or leave out the row with --where. 2 rows have a gap that no"
        " further cause explains; it runs from -1 to 2 bp.",
    )


def test_trends_are_sought_from_eight_rows_on():
    assert described(np.arange(1, 8))["moves_with"] == {}
    assert described(np.arange(1, 9))["moves_with"] == {"maturity": 1, "price": -1}


def test_a_trend_is_spearmans_and_must_be_three_standard_errors():
    """The last two ranks are swapped, so the correlation is 1 - 12 / (n³ - n)."""
    few, many = (described([*range(1, count - 1), 99, 50]) for count in (10, 11))
    assert few["moves_with"]["maturity"] == 0.988
    assert few["text"].endswith("moves with none of maturity, price, accrued and the value itself.")
    assert many["text"].endswith(
        "It rises with maturity (rank correlation 0.99); it falls with price (rank correlation"
        " -0.99)."
    )


def test_tied_gaps_share_their_rank():
    found = described([1] * 4 + [2] * 4)["moves_with"]["maturity"]
    assert found == round(np.corrcoef([0] * 4 + [1] * 4, range(8))[0, 1], 3)


@pytest.mark.parametrize(
    ("other", "printed", "same"), [(98.1, 0, True), (98, 0, False), (86, 10, True), (85, 10, False)]
)
def test_gaps_within_two_percent_or_a_printed_digit_are_all_but_the_same(other, printed, same):
    assert ("all but the same" in described([100] * 7 + [other], printed=printed)["text"]) == same


def test_a_label_that_holds_the_gaps_is_named_with_its_shares():
    desks = ["rates", "credit"] * 20
    found = described([1, 0] * 18 + [0, 1, 0, 0], desk=desks)
    assert found["separated_by"] == "desk"
    assert found["text"].endswith(
        "It shows in 90% of the rows where desk is rates, and in 5% of the others."
    )


def test_a_label_that_turns_the_sign_is_named_with_its_usual_gaps():
    found = described([2, -2] * 20, desk=["rates", "credit"] * 20)
    assert found["text"].endswith(
        "usually -2 bp where desk is credit and 2 bp where desk is rates."
    )


@pytest.mark.parametrize(("pairs", "label"), [(4, None), (5, "desk")])
def test_a_perfect_split_of_too_few_rows_may_be_chance(pairs, label):
    """Two groups explain 6/n of the variance by chance, and a quarter must be left."""
    assert described([1, 0] * pairs, desk=["a", "b"] * pairs)["separated_by"] == label


def test_three_gaps_are_too_few_to_look_for_a_label():
    for count, label in [(3, None), (4, "desk")]:
        gaps = [1] * count + [0] * 20
        assert described(gaps, desk=list(map(str, gaps)))["separated_by"] == label


@pytest.mark.parametrize(
    ("wrong", "words"),
    [
        (9, "It shows in 100% of the rows where desk is a, and in 45% of the others."),
        (10, "It is usually 0.5 bp where desk is b and 9 bp where desk is a."),
    ],
)
def test_a_group_holds_the_gaps_if_it_has_over_twice_the_others_share(wrong, words):
    gaps = [9] * 20 + [1] * wrong + [0] * (20 - wrong)
    assert described(gaps, desk=["a"] * 20 + ["b"] * 20)["text"].endswith(words)


def test_of_several_groups_the_lowest_and_the_highest_are_given():
    found = described([2, 3, 1] * 13, desk=list("abc") * 13)
    assert found["text"].endswith("usually 1 bp where desk is c and 3 bp where desk is b.")


def test_maturity_is_counted_from_each_rows_own_settlement():
    bond = {"maturity": "2040-03-15", "coupon": 4, "clean_price": 99}
    book = without_curve(*(bond | {"settlement": f"{2027 + k}-03-15"} for k in range(8)))
    found = comparison(range(1, 9), 0)
    left = Left(found, found.gaps, found.failing)
    assert remainder(labelled(book), left, False)["moves_with"] == {"maturity": -1}


def test_only_checked_rows_with_a_number_are_looked_at():
    found = comparison([0, 1, nan, 1], 0, checked=[1, 1, 1, 0])
    assert sorted(looked_at(Left(found, found.gaps, found.failing))) == [0, 1]
