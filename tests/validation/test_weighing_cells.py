"""How cells of several measures are ranked, excused and counted."""

import numpy as np
import polars as pl
import pytest
from support.books import book_of
from support.parts import MVA, PAR, comparison, marks, without_curve
from support.two_years import BOND, CURVE, price_at_yield

from aswproof.validation.compare import compare, rounding_doubts
from aswproof.validation.coverage import too_few_checked
from aswproof.validation.diagnosis.attribution import UNEXPLAINED
from aswproof.validation.diagnosis.model import Model
from aswproof.validation.evidence import Evidence
from aswproof.validation.failures import _causes, worst_failures
from aswproof.validation.identities import IDENTITIES, check_identities
from aswproof.validation.results import Status, results, row_statuses, worst_rows

ONE_BOND = without_curve(BOND)


def evidence(*comparisons, **given):
    count = len(comparisons[0].ours)
    book, ids = ONE_BOND.take(np.zeros(count, np.int64)), pl.Series(list("ABCDEF"[:count]))
    return Evidence("marks", book, ids, comparisons, explain=False, **given)


def test_the_worst_gaps_are_those_that_span_the_most_tolerances():
    found = evidence(comparison([3, 0, 0], 0, PAR, 1), comparison([0, 0.5, 0.2], 0, "accrued", 0.1))
    assert [failure["id"] for failure in worst_failures(found, 3)] == ["B", "A", "C"]
    assert worst_rows(found, 3).tolist() == [1, 0, 2]


def test_a_failing_row_comes_before_a_larger_gap_that_is_accepted_or_not_checked():
    spreads = comparison([9, 1, 0.001, 0.002, 99], 0, checked=[1, 1, 1, 1, 0])
    spreads.accepted[0] = True
    accrued = comparison([0, 0, 9, 0, 0], 0, "accrued", checked=[0, 0, 0, 0, 1])
    assert worst_rows(evidence(spreads, accrued), 5).tolist() == [1, 0, 3, 2, 4]


def test_a_breach_is_accepted_only_where_neither_of_its_measures_fails():
    breach = comparison([1, 1, 1, 0], 0, MVA)
    spreads = comparison([1, 0, 0, 0], 0, PAR), comparison([0, 1, 0, 0], 0, MVA)
    evidence(*spreads, identities=[(IDENTITIES[0], breach)]).excuse_identities()
    assert breach.accepted.tolist() == [False, False, True, False]


def test_a_breach_stands_if_one_of_its_measures_was_not_compared():
    breach = comparison([1], 0, MVA)
    evidence(comparison([0], 0, PAR), identities=[(IDENTITIES[0], breach)]).excuse_identities()
    assert breach.failing.all()


@pytest.mark.parametrize("measure", [PAR, MVA])
def test_an_identity_needs_both_of_its_columns(measure):
    assert check_identities(ONE_BOND, {measure: marks([1])}, {}, np.array([100.0])) == []


@pytest.mark.parametrize(("measure", "count"), [(PAR, 1), ("forward_asw_bp", 0), ("dv01", 0)])
def test_only_a_spread_that_every_bond_has_must_be_checked_often_enough(measure, count):
    found = evidence(comparison([0] * 3, 0, "accrued"), comparison([0] * 3, 0, measure))
    found.comparisons[1].marks.checked[1:] = False
    found.doubt_coverage(0.5, None, "rows")
    assert [doubt[:28] for doubt in found.doubts] == ["Only 1 of 3 rows' spreads we"] * count


@pytest.mark.parametrize(("checked", "flag"), [(95, "0.09"), (850, "0.8"), (190, "0.1")])
def test_a_share_just_under_the_next_digit_is_not_rounded_up_to_it(checked, flag):
    assert too_few_checked(checked, 1000, 0.9, "rows")[0].endswith(f"--min-checked {flag}")


def test_a_model_that_excuses_nothing_counts_nothing():
    found = evidence(comparison([0], 0, "accrued"))
    found.accept_model(Model())
    assert found.extra["model"] == {"causes": [], "errors": 0, "accepted": 0}


def test_a_tie_that_a_float_rounds_outwards_is_still_a_tie():
    assert 100.15 - 100.1 > 0.05
    assert comparison([100.15], 100.1, doubtful=0.05).too_coarse.all()
    assert rounding_doubts([comparison([100.15], 100.1, tolerance=0.05, allowance=99.0)]) == []


def test_the_reference_is_asked_about_a_gap_at_the_edge_of_its_allowance():
    book = book_of([BOND | {"clean_price": None, "yield_pct": 5}], CURVE)
    edge = price_at_yield(4.5) + 0.001 - 5e-12
    theirs, stated = {"clean_price": marks([edge])}, {"clean_price": 0.001}
    (found,) = compare(book, theirs, stated, {"yield_pct": 0})
    assert (found.confirmed, found.passing.all()) == (1, True)


def test_a_failure_names_each_cause_with_over_a_tenth_of_its_tolerance_and_the_largest():
    parts = {
        "a": [5, 0.21, 0.19, 0.01],
        "b": [0, 0, 5, 0.02],
        "c": [-5, 5, 5, 0],
        UNEXPLAINED: [9] * 4,
    }
    found = _causes({name: np.array(part) for name, part in parts.items()}, np.full(4, 2.0))
    assert found.to_list() == ["a + c", "a + c", "b + c", "b"]


def test_a_line_of_results_has_its_cells_whole_tolerance_and_only_a_failure_has_a_cause():
    breach = comparison([0.3, 1], 0, MVA, 0.25, allowance=np.array([0.125, 0.5]))
    lines = results(
        evidence(comparison([0, 0], 0, "accrued"), identities=[(IDENTITIES[0], breach)])
    )
    assert lines.filter(measure=MVA).select("status", "tolerance", "cause").rows() == [
        ("pass", 0.375, None),
        ("fail", 0.75, "breaks mva-from-par"),
    ]


def test_a_row_has_the_gravest_status_of_its_cells():
    graver = comparison([0, 1, 1, 1], 0)
    graver.accepted[1], graver.undecided[2] = True, True
    milder = comparison([0, 0, 1, 1], 0, "accrued", checked=[0, 1, 1, 1])
    milder.accepted[2], milder.undecided[3] = True, True
    found = [Status(code).text for code in row_statuses(evidence(graver, milder))]
    assert found == ["pass", "accepted", "undecided", "fail"]
