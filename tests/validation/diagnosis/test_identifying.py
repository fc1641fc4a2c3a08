"""From marks to named steps, where the options and the gaps are laid down by hand."""

import numpy as np
import pytest
from invented import adding, causes, gapped, offering, searching
from support.parts import cells, labelled, without_curve

from aswproof.market.book import Numbers
from aswproof.numeric.routes import fast
from aswproof.validation.diagnosis import identify as identifying
from aswproof.validation.diagnosis.identify import identify, routes_agree
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.rows import Scope

ONE, OTHER = adding("A", accrued=1000), adding("B", accrued=-3000)


def identified(marks, *steps):
    with offering(*steps):
        return identify(marks, Model(), own_curves=True)


def placed(found):
    return {step.option.cause: step.scopes for step in found.model.steps}


def ids(*rows):
    return Scope("id", tuple(f"B{row}" for row in rows))


@pytest.mark.parametrize(("small", "named"), [(1.0, "A"), (1.01, "AB")])
def test_a_cause_must_move_a_failing_cell_by_over_half_its_tolerance(small, named):
    marks = gapped(1e-6, accrued=[1000 + small] * 8)
    assert causes(identified(marks, ONE, adding("B", accrued=small)).model) == named


def test_a_step_that_fits_on_too_little_evidence_is_a_suspect():
    """The step gains the log of 10,000, which is 9.2. It pays at 6.5 and is named at 11.5."""
    found = identified(gapped(accrued=[1e4]), adding("A", accrued=1e4))
    assert (found.cases, [case.step.option.cause for case in found.suspects]) == ([], ["A"])


def erring_in(row, by):
    def route(book, names):
        wrong = book.coupon.values == gapped(accrued=[0] * 4).rows.book.coupon.values[row]
        return {name: values + by * wrong for name, values in fast(book, names).items()}

    return route


@pytest.mark.parametrize(("row", "named"), [(0, "A"), (1, ""), (2, "A"), (3, "")])
def test_the_reference_must_confirm_the_two_rows_that_a_step_moves_most(monkeypatch, row, named):
    monkeypatch.setattr(identifying, "reference", erring_in(row, 1))
    gaps = [1000, 4000, 2000, 3000]
    found = identified(gapped(accrued=gaps, dirty_price=[0] * 4), adding("A", accrued=gaps))
    assert (causes(found.model), len(found.suspects)) == (named, 1 - len(named))


@pytest.mark.parametrize(
    ("value", "error", "agree"),
    [(1, 0.0199, True), (1, 0.0201, False), (1e10, 1, True), (1e10, 1.1, False), (np.nan, 0, True)],
)
def test_the_routes_may_differ_by_a_hundredth_of_the_tolerance_and_a_floats_error(
    monkeypatch, value, error, agree
):
    monkeypatch.setattr(identifying, "reference", erring_in(0, error))
    assert routes_agree(gapped(accrued=[1]), Model((adding("A", accrued=value),))) == agree


def test_two_pricers_that_no_label_tells_apart_are_listed_by_id():
    found = identified(gapped(accrued=[1000] * 12 + [-3000] * 8), ONE, OTHER)
    scope = ids(*range(12, 20))
    assert placed(found) == {"A": (scope.opposite(),), "B": (scope,)}


def test_seven_rows_are_too_few_for_a_model_of_their_own():
    assert "B" not in placed(identified(gapped(accrued=[1000] * 12 + [-3000] * 7), ONE, OTHER))


@pytest.mark.parametrize(("strays", "split"), [(1, True), (2, False)])
def test_the_second_model_must_match_nine_in_ten_of_its_rows(strays, split):
    gaps = [1000] * 12 + [-3000] * (10 - strays) + [-7000] * strays
    marks = gapped(accrued=gaps, dirty_price=[0] * 22)
    assert ("B" in placed(identified(marks, ONE, OTHER))) == split


def test_a_step_that_both_pricers_share_holds_everywhere():
    marks = gapped(accrued=[1000] * 12 + [-3000] * 8, dirty_price=[8] * 20)
    found = placed(identified(marks, ONE, OTHER, adding("C", dirty_price=8)))
    assert found == {"A": (ids(*range(12, 20)).opposite(),), "B": (ids(*range(12, 20)),), "C": ()}


@pytest.mark.parametrize(("gap", "split"), [(1150, False), (1250, True)])
def test_rows_that_the_model_still_helps_are_not_taken_for_another_pricers(gap, split):
    """The first step leaves 71% of their cost at 1,150, and 77% at 1,250."""
    marks = gapped(accrued=[1000] * 12 + [gap] * 8)
    assert ("B" in placed(identified(marks, ONE, adding("B", accrued=gap)))) == split


@pytest.mark.parametrize(("failing", "split"), [(1, False), (2, True)])
def test_rows_that_mostly_pass_are_not_set_apart_by_id(failing, split):
    last = [0] * (24 - failing) + [1e9] * failing
    marks = gapped(accrued=np.array([1000] * 16 + [0] * 8) + last)
    found = placed(identified(marks, ONE, adding("B", accrued=last)))
    assert any(found.values()) == split


@pytest.mark.parametrize(
    ("desks", "wanted"),
    [
        ("aaaaabbbbb" + "c" * 10, ("a", "b")),
        ("aaaaaaaaac" + "c" * 10, ("a",)),
        ("aaaaaaaacc" + "c" * 10, None),
        ("aaaaaaaaaa" + "aa" + "c" * 8, None),
        ("aaaaaaaaab" + "b" + "c" * 9, ("a",)),
    ],
)
def test_a_label_for_some_rows_holds_nine_in_ten_of_them_and_few_others(desks, wanted):
    marks = gapped(labels={"desk": list(desks)}, accrued=[0] * 20)
    found = identifying._label_for(marks, np.arange(20) < 10)
    assert found == (wanted and Scope("desk", wanted))


def rounding(ours, theirs, limit=1e-3):
    """The prices of the rows are 100, 101 and so on, plus these fractions."""
    bond = {"settlement": "2027-03-15", "maturity": "2029-03-15", "coupon": 1, "clean_price": 100}
    whole = 100 + np.arange(len(ours))
    book = without_curve(bond).take(np.zeros(len(ours), np.int64))
    rows = labelled(book.replace(quote=Numbers(whole + ours)))
    found = identified(cells(rows, 0.05, limit, dirty_price=whole + theirs))
    return [(step.option.value["rule"], step.option.value["step"]) for step in found.model.steps]


@pytest.mark.parametrize(
    ("rows", "telling", "named"), [(8, 3, True), (8, 2, False), (16, 4, True), (17, 4, False)]
)
def test_cutting_off_must_differ_from_rounding_in_three_rows_and_a_quarter(rows, telling, named):
    ours = [0.17] * telling + [0.13] * (rows - telling)
    assert rounding(ours, 0.1) == [("truncated", 0.1)] * named


@pytest.mark.parametrize(("strays", "named"), [(1, True), (2, False)])
def test_rounding_must_give_nine_marks_in_ten(strays, named):
    theirs = np.array([0.2] * strays + [0.1] * (10 - strays))
    assert rounding([0.13] * 10, theirs) == [("nearest", 0.1)] * named


def test_rounding_is_no_cause_unless_it_explains_a_cell_that_would_fail():
    assert rounding([0.13] * 10, 0.1, limit=0.05) == []
    assert rounding([0.13] * 10, np.array([0.3] + [0.1] * 9), limit=0.05) == []


def test_marks_that_rounding_does_not_give_are_no_evidence_of_cutting_off():
    assert rounding([0.17] * 2 + [0.13] * 8, np.array([0.1] * 9 + [0.3])) == []


@pytest.mark.parametrize(
    ("effect", "scoped", "matters"),
    [
        ([0.9, 0], False, False),
        ([0, 9], False, False),
        ([0, 2], True, False),
        ([0, 2.1], True, True),
    ],
)
def test_a_step_that_moves_only_passing_cells_matters_if_it_is_confined(effect, scoped, matters):
    own = Step(adding("A", accrued=effect).option, (ids(0, 1),) * scoped)
    assert identifying._matters(gapped(accrued=[1000, 0]), Model((own,)), own) == matters


@pytest.mark.parametrize(("matched", "kept"), [(4, ""), (5, "A")])
def test_a_step_that_does_not_hold_is_dropped_unless_it_matches_five_cells(matched, kept):
    search = searching(gapped(accrued=[1000] * matched + [1500] * (20 - matched)))
    assert causes(identifying._tidied(search, search.fit(Model((ONE,)))).model) == kept


def test_two_pricers_that_split_a_book_exactly_in_half_are_both_named():
    found = placed(identified(gapped(accrued=[1000] * 8 + [-3000] * 8), ONE, OTHER))
    rows = gapped(accrued=[0] * 16).rows
    held = {cause: np.flatnonzero(scope.holds(rows)).tolist() for cause, (scope,) in found.items()}
    assert held == {"A": list(range(8)), "B": list(range(8, 16))}
