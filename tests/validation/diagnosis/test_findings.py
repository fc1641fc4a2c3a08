"""A diagnosis that is given, not searched for, is split and told as a report's entries."""

from dataclasses import replace
from datetime import date

import numpy as np
import pytest
from support.books import book_of
from support.parts import PAR, comparison, labelled, step, without_curve
from support.two_years import BOND as TWO_YEARS
from support.two_years import CURVE
from support.two_years import PAR as PAR_SPREAD

from aswproof.validation.diagnosis.attribution import by_cause, by_step, idle_steps, predicted
from aswproof.validation.diagnosis.choices.fitted import curve_shift, price_offset
from aswproof.validation.diagnosis.diagnose import Diagnosis
from aswproof.validation.diagnosis.findings import Findings
from aswproof.validation.diagnosis.model import Model, Step
from aswproof.validation.diagnosis.naming import Case
from aswproof.validation.diagnosis.remainders import Left
from aswproof.validation.diagnosis.rows import Scope
from aswproof.validation.diagnosis.separating import separating_bond, separating_measure

# It has accrued for 45 days, at 0.01 a day.
BOND = {
    "settlement": "2027-04-29", "maturity": "2030-09-15", "coupon": 3.6, "day_count": "ACT/360",
    "clean_price": 99,
}  # fmt: skip
ROWS = labelled(without_curve(*[BOND] * 3), desk=["a", "b", "b"])
EXTRA_DAY, EARLY = step("accrued", "extra-day"), step("settlement", "-2D")
LATE = step("settlement", "+1D")


def findings(theirs, modelled, *steps, rivals=(), known=(), measure="accrued", ours=0.45):
    found = comparison(theirs, ours, measure, 0.001)
    gaps = found.marks.values - modelled
    left = {measure: Left(found, gaps, found.failing & (np.abs(gaps) > 0.001))}
    cases = [Case(own, found.failing[None], 99, True, False, rivals) for own in steps]
    return Findings(Diagnosis(ROWS, cases, left), Model.of(known))


def test_the_shares_of_a_gap_carry_its_sign_and_add_up():
    found = findings([0.44, 0.4402, 0.41], 0.44, EARLY, EXTRA_DAY)
    (fall,) = found.waterfall
    assert (fall["rows"], fall["gap"]) == (3, pytest.approx(0.0598 / 3))
    shares = {"settlement-date": 0.02, "accrued-miscounted": -0.01, "unexplained": 0.0298 / 3}
    assert fall["parts"] == pytest.approx(shares)
    (entry,) = found.by_measure
    assert (entry["explains"], entry["group"], entry["ambiguous"]) == (2, None, False)
    assert entry["text"].endswith(
        "That explains 2 of 3 failing rows: their largest gap goes from 0.01 to 0.0002 per 100."
    )
    assert "no further cause explains; it is -0.03" in found.remainders[0]["text"]


def test_new_errors_come_first_and_known_causes_last():
    def order(*known):
        found = findings([0.44] * 3, 0.44, EARLY, EXTRA_DAY, known=known).by_cause
        return [(entry["id"], entry["known"]) for entry in found]

    assert order(LATE) == [("accrued-miscounted", False), ("settlement-date", False)]
    assert order(EXTRA_DAY) == [("settlement-date", False), ("accrued-miscounted", True)]


def test_a_cause_that_only_narrows_the_gaps_says_so():
    (entry,) = findings([0.47, 0.48, 0.45], 0.46, EXTRA_DAY).by_measure
    assert entry["explains"] == 0
    assert "closes no gap by itself, but the largest gap goes from 0.03 to 0.02" in entry["text"]


def test_each_part_of_the_book_has_its_own_entry_and_the_largest_is_first():
    desk = Scope("desk", ("a",))
    steps = replace(EXTRA_DAY, scopes=(desk,)), replace(EARLY, scopes=(desk.opposite(),))
    entries = findings([0.46, 0.43, 0.43], [0.46, 0.43, 0.43], *steps).by_measure
    assert [(e["group"], e["explains"], [c["id"] for c in e["causes"]]) for e in entries] == [
        ("desk is not a", 2, ["settlement-date"]),
        ("desk is a", 1, ["accrued-miscounted"]),
    ]


def of_price(amount, known=()):
    theirs, offset = [99.45 + 0.5] * 3, Step(price_offset(amount))
    return findings(theirs, 99.45 + amount, offset, known=known, measure="dirty_price", ours=99.45)


def test_a_part_below_a_tenth_of_the_tolerance_is_no_finding():
    assert [len(of_price(amount).by_cause) for amount in (0.00009, 0.00011)] == [0, 1]


@pytest.mark.parametrize(("stored", "known"), [(0.5004, True), (0.5006, False)])
def test_a_fitted_number_is_known_within_a_thousandth(stored, known):
    assert of_price(0.5, [Step(price_offset(stored))]).by_cause[0]["known"] == known


def test_another_cause_makes_a_finding_ambiguous_and_another_value_does_not():
    twin = step("settlement", "+1BD")
    (sure,) = findings([0.46] * 3, 0.46, LATE, rivals=((twin,),)).by_cause
    assert (sure["ambiguous"], sure["fits_as_well"]) == (False, [twin.option.does])
    found = findings([0.46] * 3, 0.46, EXTRA_DAY, rivals=((LATE,), (twin,)))
    (doubtful,), (entry,) = found.by_cause, found.by_measure
    assert (doubtful["ambiguous"], entry["ambiguous"], doubtful["fits_as_well"]) == (True, True, [])
    assert [[cause["id"] for cause in own] for own in entry["alternatives"]] == [
        ["settlement-date"]
    ]
    assert (
        "equally be said to settle 1 day later than the file says (settlement-date). No bond that"
        " we tried separates them"
    ) in doubtful["text"]


def test_a_known_step_is_idle_if_it_would_move_no_checked_cell():
    known = Model.of([EXTRA_DAY, step("roll", "none")])

    def idle(tolerance=0.009, checked=None):
        found = comparison([0.45] * 3, 0.45, "accrued", tolerance, checked=checked)
        return {s.option.choice for s in idle_steps(ROWS, known, Model(), [found], np.arange(3))}

    assert idle() == {"roll"}
    assert idle(0.011) == idle(checked=[0] * 3) == {"roll", "accrued"}


def test_the_separating_measure_is_one_that_was_not_given_and_sets_every_rival_apart():
    bond, models = ROWS.book.bond(0), [Model((EXTRA_DAY,)), Model()]
    assert separating_measure(bond, models, ["yield_pct"]) == "accrued"
    assert separating_measure(bond, models, ["dirty_price"]) == "yield_pct"
    assert separating_measure(bond, [*models, models[0]], []) is None


def test_the_separating_bond_is_the_relative_on_which_the_models_differ_most():
    """An offset in the price moves the yield most where the life is short and the price low."""
    models = [Model((Step(price_offset(0.1)),)), Model()]
    found = separating_bond(ROWS.book.bond(0), models, "yield_pct")
    assert found.pop("frequency") in (1, 2)
    assert found == {
        "settlement": "2027-05-06", "maturity": "2028-06-15", "coupon": 6, "day_count": "ACT/360",
        "clean_price": 80,
    }  # fmt: skip


def test_a_separating_bond_ends_a_fortnight_inside_the_curve():
    bond = book_of([BOND], [(date(2027, 4, 29), 1), (date(2031, 1, 20), 0.85)]).bond(0)
    found = separating_bond(bond, [Model((step("annuity", "years"),)), Model()], PAR)
    assert (found["maturity"], found["clean_price"]) in {("2031-01-06", 80), ("2031-01-06", 120)}


def test_the_waterfall_takes_only_failing_rows_and_needs_a_cause():
    (fall,) = findings([0.45, 0.46, np.nan], 0.46, EXTRA_DAY).waterfall
    assert (fall["rows"], fall["gap"]) == (1, pytest.approx(0.01))
    assert findings([0.46] * 3, 0.45).waterfall == []
    assert findings([np.nan] * 3, 0.46, EXTRA_DAY).waterfall == []


def test_a_measures_entry_leaves_out_a_step_that_does_not_move_it():
    (entry,) = findings([0.46] * 3, 0.46, EXTRA_DAY, step("roll", "none")).by_measure
    assert [cause["id"] for cause in entry["causes"]] == ["accrued-miscounted"]


def test_the_first_three_rival_causes_are_listed_in_their_order():
    others = [LATE, step("sign", "opposite"), step("scale", "100"), step("frequency", "1")]
    found = findings([0.45, 0.45, 0.46], 0.46, EXTRA_DAY, rivals=[(own,) for own in others])
    listed = [cause["id"] for (cause,) in found.by_cause[0]["alternatives"]]
    assert listed == ["settlement-date", "sign", "units"]


def test_only_a_curve_difference_gives_its_shift():
    shift = Step(curve_shift("curve_shift", (5.0,), (2.0,)))
    found = comparison([PAR_SPREAD - 2], PAR_SPREAD)
    left = {PAR: Left(found, np.zeros(1), np.zeros(1, bool))}
    cases = [Case(shift, found.failing[None], 99, True, False)]
    diagnosis = Diagnosis(labelled(book_of([TWO_YEARS], CURVE)), cases, left)
    assert Findings(diagnosis, Model()).by_cause[0]["curve_shift"] == {"years": [5], "bp": [2]}
    assert of_price(0.5).by_cause[0]["curve_shift"] is None


def test_a_model_is_priced_in_the_rows_asked_for_and_no_model_gives_our_own_values():
    found, where = comparison([0] * 3, [7, 8, 9], "accrued"), np.array([0, 2])
    assert predicted(ROWS, Model((EXTRA_DAY,)), [found], where)[0] == pytest.approx([0.46, 0.46])
    assert predicted(ROWS, Model(), [found], where).tolist() == [[7, 9]]


def test_the_difference_between_our_own_two_routes_is_no_steps_part():
    found, idle = comparison([0] * 3, 0.45 + 1e-12, "accrued"), step("roll", "none")
    assert by_step(ROWS, Model((idle,)), found, np.arange(3))[idle].tolist() == [0, 0, 0]


def test_steps_of_one_cause_are_added_and_have_no_part_in_a_gap_that_is_no_number():
    parts = by_cause({EARLY: np.array([1.0, 1]), LATE: np.array([2.0, 2])}, np.array([7, np.nan]))
    assert (parts["settlement-date"].tolist(), parts["unexplained"][0]) == ([3, 0], 4)


def test_a_known_step_that_was_found_again_is_not_idle():
    known, found = Model((EXTRA_DAY,)), comparison([0.46] * 3, 0.45, "accrued")
    assert idle_steps(ROWS, known, known, [found], np.arange(3)) == []


@pytest.mark.parametrize(("offset", "separates"), [(2.9e-6, False), (3.1e-6, True)])
def test_a_further_mark_must_set_models_three_tolerances_apart(offset, separates):
    bond, models = ROWS.book.bond(0), [Model((Step(price_offset(offset)),)), Model()]
    assert (separating_measure(bond, models, []) == "dirty_price") == separates
    assert (separating_bond(bond, models, "dirty_price") is not None) == separates


@pytest.mark.parametrize(
    ("quote", "measure", "wanted"),
    [
        ("clean_price", "dirty_price", {"clean_price": 120}),
        ("yield_pct", "dirty_price", {"yield_pct": 2, "maturity": "2042-03-15"}),
        ("yield_pct", "yield_pct", {"yield_pct": 9}),
    ],
)
def test_the_separating_bond_is_quoted_as_theirs_and_as_high_as_shows_a_scale(
    quote, measure, wanted
):
    terms = {name: value for name, value in BOND.items() if name != "clean_price"}
    bond = without_curve(terms | {quote: 99 if quote == "clean_price" else 4}).bond(0)
    found = separating_bond(bond, [Model((step("sign", "opposite"),)), Model()], measure)
    assert wanted.items() <= found.items()


@pytest.mark.parametrize(("theirs", "other"), [(1, 2), (2, 1)])
def test_the_separating_bond_may_pay_annually_or_twice_a_year(theirs, other):
    bond = without_curve(BOND | {"frequency": theirs}).bond(0)
    models = [Model((step("frequency", str(theirs)),)), Model()]
    assert separating_bond(bond, models, "yield_pct")["frequency"] == other


def test_the_separating_bond_may_settle_on_the_day_that_theirs_does():
    bond = without_curve(BOND | {"settlement": "2027-06-15", "frequency": 12}).bond(0)
    models = [Model((step("coupon_on_settlement", "accrued"),)), Model()]
    assert separating_bond(bond, models, "accrued")["settlement"] == "2027-06-15"


def test_the_best_rival_is_listed_first_though_its_cause_comes_again_later():
    others = [step("frequency", "1"), step("day_count", "ACT/365F"), step("roll", "none")]
    rivals = tuple((own,) for own in [LATE, *others, step("settlement", "+1BD")])
    (finding,) = findings([0.46] * 3, 0.46, EXTRA_DAY, rivals=rivals).by_cause
    listed = [cause["id"] for (cause,) in finding["alternatives"]]
    assert listed == ["settlement-date", "coupon-frequency", "bond-day-count"]
