"""Which leads are offered, in which order, and with which request for a further mark."""

import numpy as np
import pytest
from invented import adding, gapped, offering
from support.parts import cells, labelled, without_curve

from aswproof.validation.diagnosis.choices.fitted import result_offset
from aswproof.validation.diagnosis.leads import leads_for
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.naming import Case


def leads(marks, *steps, suspects=(), live=True):
    with offering(*steps):
        found = leads_for(marks, Model(), suspects, live)
    return ["".join(c["id"] for c in entry["causes"]) for entry in found.entries], found.next_mark


def suspect(step, *rivals):
    return Case(step, np.zeros((1, 1), bool), 0, True, False, tuple((own,) for own in rivals))


@pytest.mark.parametrize(
    ("gap", "failing", "wanted"), [(2, True, []), (9, False, []), (9, True, ["A"])]
)
def test_only_a_failing_cell_that_the_model_misses_gets_a_lead(gap, failing, wanted):
    marks = gapped(0.01, accrued=[gap])
    marks.failing[:] = failing
    assert leads(marks, adding("A", accrued=gap))[0] == wanted


def test_the_five_that_leave_least_are_given_best_first():
    steps = [adding(cause, accrued=930 + 10 * k) for k, cause in enumerate("ABCDEFG")]
    assert leads(gapped(accrued=[1000]), *steps)[0] == list("GFEDC")


@pytest.mark.parametrize(("rarity", "others_add"), [(0, 500), (9, 991)])
def test_a_crowd_of_weaker_or_rarer_options_does_not_hide_the_best(rarity, others_add):
    crowd = [adding(chr(ord("B") + k), rarity, accrued=others_add) for k in range(40)]
    assert leads(gapped(accrued=[1000] * 5), *crowd, adding("A", accrued=990))[0][0] == "A"


def test_a_rows_gain_is_the_mean_over_the_measures_that_it_misses():
    marks = gapped(accrued=[100], dirty_price=[100])
    assert leads(marks, adding("A", accrued=70, dirty_price=70))[0] == ["A"]
    assert leads(marks, adding("A", accrued=60, dirty_price=60))[0] == []


@pytest.mark.parametrize(("rows", "wanted"), [(4, ["AB"]), (5, [])])
def test_up_to_four_rows_get_pairs_of_options_that_help_only_together(rows, wanted):
    steps = adding("A", accrued=3000), adding("B", accrued=-2000)
    assert leads(gapped(accrued=[1000] * rows), *steps)[0] == wanted


def test_three_options_that_help_only_together_are_no_lead():
    steps = adding("A", accrued=7000), adding("B", accrued=-3500), adding("C", accrued=-2500)
    assert leads(gapped(accrued=[1000]), *steps) == ([], "")


def test_suspects_are_tried_together_and_with_a_rival_in_the_place_of_one():
    one, other, rival = (
        adding(c, accrued=by) for c, by in zip("ABC", (600, 400, 390), strict=True)
    )
    suspects = [suspect(one), suspect(other, rival)]
    assert leads(gapped(accrued=[1000]), suspects=suspects)[0] == ["AB", "AC"]


def test_a_constant_is_no_lead_even_as_a_suspect():
    suspects = [suspect(Step(result_offset(1000.0)))]
    assert leads(gapped(accrued=[1000]), suspects=suspects)[0] == []


@pytest.mark.parametrize(
    ("adds", "live", "wanted", "asks"),
    [
        ([-0.25, -0.24], False, ["A", "issue-date", "B"], False),
        ([-0.24, -0.23], False, ["issue-date", "A", "B"], False),
        ([], False, ["issue-date"], False),
        ([-0.25], True, ["A"], True),
    ],
)
def test_a_missing_input_comes_first_unless_one_choice_closes_the_gap(adds, live, wanted, asks):
    """The bond has accrued 0.01 a day for 45 days, and is marked as if for 20."""
    bond = {"settlement": "2027-04-29", "maturity": "2030-09-15", "coupon": 3.6}
    book = without_curve(bond | {"day_count": "ACT/360", "clean_price": 99})
    steps = [adding(cause, accrued=amount) for cause, amount in zip("AB", adds, strict=False)]
    found, next_mark = leads(cells(labelled(book), accrued=[0.2]), *steps, live=live)
    assert (found, bool(next_mark)) == (wanted, asks)


@pytest.mark.parametrize(("rows", "asks"), [(7, True), (8, False)])
def test_a_further_bond_is_asked_for_below_eight_missed_rows(rows, asks):
    _, next_mark = leads(gapped(accrued=[100] * rows), adding("A", accrued=100))
    assert next_mark.startswith("A mark for this bond would test the first lead: ") == asks


def test_a_further_measure_is_asked_of_the_first_bond_that_is_missed():
    step = adding("A", accrued=[0, 100], yield_pct=[0, 1])
    assert leads(gapped(accrued=[0, 100]), step) == (
        ["A"],
        "Their yield_pct for the same bond would test the first lead.",
    )


@pytest.mark.parametrize(("twin", "asked"), [(2, "A mark for this bond"), (3, "Their yield_pct")])
def test_the_further_mark_sets_the_first_lead_apart_from_the_next_two(twin, asked):
    steps = [
        adding(cause, accrued=990 - 10 * k, yield_pct=1 if k in (0, twin) else 2)
        for k, cause in enumerate("ABCD")
    ]
    assert leads(gapped(accrued=[1000]), *steps)[1].startswith(asked)
