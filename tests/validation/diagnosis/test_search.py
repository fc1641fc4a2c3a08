import json
import random
import re
import shlex
from datetime import date, timedelta
from itertools import cycle

import numpy as np
import pytest
from support.books import CURVE, EXAMPLES, random_book, write_curve, write_rows
from support.planting import CAUSES_OF, PROJECTION, diagnosed, jolted, marked, named, varied_book
from support.toy import toy_price

import aswproof
from aswproof.validation.diagnosis.cells import printed_step
from aswproof.validation.diagnosis.rows import spread_out

FIRST_MEASURE = {
    cause: measure for measure, causes in reversed(CAUSES_OF.items()) for cause in causes
}
PAR = "par_asw_bp"


@pytest.mark.parametrize("measure", CAUSES_OF)
def test_the_toy_pricer_is_right_until_a_fault_is_planted(measure):
    report = diagnosed(measure, [])
    assert report.to_dict()["measures"][0]["largest_gap"] < 1e-7


@pytest.mark.parametrize("cause", FIRST_MEASURE)
def test_each_planted_cause_is_named(cause):
    report = diagnosed(FIRST_MEASURE[cause], [cause])
    assert (report.verdict, named(report), report.unexplained) == ("fail", {cause}, 0), report
    assert not any(entry["ambiguous"] for entry in report.diagnoses)


@pytest.mark.parametrize(
    ("measure", "faults"),
    [
        (PAR, {"clean-as-dirty", "float-day-count"}),
        (PAR, {"upfront-dropped", "sign"}),
        (PAR, {"annuity-from-last-coupon", "ex-dividend"}),
        ("z_spread_bp", {"z-compounding", "settlement-date"}),
        ("yield_pct", {"units", "yield-convention"}),
    ],
)
def test_a_planted_pair_is_named(measure, faults):
    report = diagnosed(measure, faults)
    assert (named(report), report.unexplained) == (faults, 0), report


def test_marks_printed_to_two_decimals_are_enough():
    report = diagnosed(PAR, ["float-day-count"], decimals=2)
    assert (named(report), report.unexplained) == ({"float-day-count"}, 0), report


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("financepy-marks", "annuity-from-last-coupon"),
        ("quantlib-same-day-marks", "upfront-dropped"),
    ],
)
def test_real_libraries_marks_are_explained_in_every_row(name, cause):
    report = aswproof.validate(EXAMPLES / f"{name}.csv", EXAMPLES / "curve.csv")
    (entry,) = report.diagnoses
    assert (named(report), entry["explains"], entry["causes"][0]["kind"]) == (
        {cause},
        report.rows,
        "error",
    )
    assert entry["gap_after"] < 1e-7 < 1 < entry["gap_before"]


def test_the_flag_that_adopts_a_convention_makes_the_marks_pass():
    marks = marked(random_book(20), PAR, ["float-day-count"])
    (cause,) = aswproof.validate(marks, CURVE).diagnoses[0]["causes"]
    assert cause["kind"] == "convention"
    assert "--set float_day_count=ACT/365F" in cause["remedy"]
    assert aswproof.validate(marks, CURVE, set={"float_day_count": "ACT/365F"})


def test_two_groups_of_rows_can_have_different_causes():
    rows = random_book(30)
    report = aswproof.validate(
        marked(rows[:18], PAR, ["sign"]) + marked(rows[18:], PAR, ["upfront-dropped"]), CURVE
    )
    assert [(entry["causes"][0]["id"], entry["explains"]) for entry in report.diagnoses] == [
        ("sign", 18),
        ("upfront-dropped", 12),
    ]


def test_a_cause_that_would_fail_passing_rows_is_named_only_for_a_group_that_sets_it_apart():
    rows = random_book(30)
    marks = marked(rows[:10], PAR, ["float-day-count"]) + marked(rows[10:], PAR, [])
    report = aswproof.validate(marks, CURVE)
    assert (report.diagnoses, report.unexplained) == ([], 10)
    assert "20 passing rows would then fail" in " ".join(str(report).split())
    labelled = [
        {**row, "desk": "rates" if number < 10 else "credit"} for number, row in enumerate(marks)
    ]
    (entry,) = aswproof.validate(labelled, CURVE).diagnoses
    assert (entry["group"], entry["explains"]) == ("desk is rates", 10)


def test_causes_that_the_rows_cannot_separate_come_with_a_bond_that_would():
    # At a dirty price of 1, the MVA spread is a hundred times par/par.
    rows = [{**row, "coupon": 0, "clean_price": 1} for row in random_book(6)]
    (entry,) = aswproof.validate(marked(rows, PAR, ["method-swapped"]), CURVE).diagnoses
    candidates = {causes[0]["id"] for causes in [entry["causes"], *entry["alternatives"]]}
    assert entry["ambiguous"]
    assert candidates == {"method-swapped", "units"}
    probe = {**rows[0], **entry["separating_bond"]}
    report = aswproof.validate(marked([*rows, probe], PAR, ["method-swapped"]), CURVE)
    assert (named(report), report.diagnoses[0]["ambiguous"]) == ({"method-swapped"}, False)


@pytest.mark.parametrize(("size", "decimals"), [(0.03, 2), (0.5, 2), (3, 8)])
def test_noise_gets_no_cause(size, decimals):
    marks, rng = marked(varied_book(32, 1), PAR, []), np.random.default_rng(2)
    report = aswproof.validate(
        [{**row, PAR: f"{float(row[PAR]) + rng.normal(0, size):.{decimals}f}"} for row in marks],
        CURVE,
    )
    assert (report.verdict, report.diagnoses) == ("fail", [])
    assert report.unexplained == len(report.failures)


def test_a_column_of_zeros_is_not_a_slip_of_units():
    assert aswproof.validate([{**row, PAR: "0"} for row in random_book(12)], CURVE).diagnoses == []


def test_an_unexplained_gap_is_shown_to_move_with_maturity():
    marks = [
        {**row, PAR: float(row[PAR]) + int(row["maturity"][:4]) / 7 - 289}
        for row in marked(random_book(30), PAR, [])
    ]
    report = aswproof.validate(marks, CURVE)
    assert report.diagnoses == []
    assert report.to_dict()["remainders"][0]["moves_with"]["maturity"] > 0.99
    assert "rises with maturity" in " ".join(str(report).split())


def test_one_coarse_mark_gives_a_lead_and_one_fine_mark_a_cause():
    coarse, fine = (
        aswproof.validate(marked(random_book(1), PAR, ["float-day-count"], decimals), CURVE)
        for decimals in (2, 6)
    )
    assert coarse.diagnoses == []
    assert "too few or too coarse" in " ".join(str(coarse).split())
    assert named(fine) == {"float-day-count"}


def test_a_day_count_that_touches_only_accrued_is_named():
    rows = [row | {"day_count": "ACT/ACT ICMA"} for row in random_book(12)]
    accrued = [
        toy_price(row | {"curve": CURVE}, "accrued_interest", ["bond-day-count"]) for row in rows
    ]
    dirty = [
        row
        | {
            "clean_price": row["clean_price"]
            + theirs
            - toy_price(row | {"curve": CURVE}, "accrued_interest")
        }
        for row, theirs in zip(rows, accrued, strict=True)
    ]
    marks = [
        row | {PAR: other[PAR]} for row, other in zip(rows, marked(dirty, PAR, []), strict=True)
    ]
    assert named(aswproof.validate(marks, CURVE)) == {"bond-day-count"}


def sure(report):
    return {finding["id"] for finding in report.findings if not finding["ambiguous"]}


def test_four_choices_are_named_at_two_decimals_on_a_curve_that_is_not_ours():
    faults = {"clean-as-dirty", "float-day-count", "ex-dividend", "annuity-from-last-coupon"}
    theirs = {"curve": jolted(CURVE, 2, random.Random(0))}
    marks = [r | {PAR: f"{toy_price(r | theirs, PAR, faults):.2f}"} for r in varied_book(60, 0)]
    report = aswproof.validate(marks, CURVE)
    assert sure(report) == faults | {"curve-difference"}
    assert report.unexplained <= 2


def test_pricing_without_dates_does_not_stand_in_for_the_choices_that_it_implies():
    faults, rng = {"float-day-count", "payment-roll", "single-curve"}, random.Random(1)
    theirs = {"curve": jolted(CURVE, 2, rng), "projection": PROJECTION}
    marks = [r | {PAR: f"{toy_price(r | theirs, PAR, faults):.2f}"} for r in varied_book(60, 7083)]
    report = aswproof.validate(marks, CURVE, projection=PROJECTION)
    assert sure(report) == faults | {"curve-difference"}


def test_two_steps_that_undo_each_other_give_way_to_one():
    faults = {"coupon-on-settlement", "float-day-count", "float-frequency", "upfront-dropped"}
    report = aswproof.validate(marked(varied_book(60, 8050), PAR, faults, 2), CURVE)
    assert sure(report) == faults


def test_a_bump_in_two_measures_is_not_undone_by_an_error_in_a_third():
    """The bonds settle on a coupon date, so that their flows lie whole years apart."""
    rows = []
    for years in range(3, 31):
        coupon, rate = 1 + years % 7, 0.03 + years % 5 / 100
        flows = [(t, coupon + 100 * (t == years)) for t in range(1, years + 1)]
        low, price, high = (
            sum(cash / (1 + rate + move) ** t for t, cash in flows) for move in (0.01, 0, -0.01)
        )
        convexity = sum(cash * t * (t + 1) / (1 + rate) ** (t + 2) for t, cash in flows) / price
        rows.append(
            {"settlement": "2027-03-15", "maturity": f"{2027 + years}-03-15", "coupon": coupon}
            | {"frequency": 1, "clean_price": price, "convexity": convexity / 100}
            | {"dv01": (high - low) / 200, "modified_duration": (high - low) / 0.02 / price}
        )
    report = aswproof.validate(rows)
    assert (named(report), report.unexplained) == ({"duration-convention", "units"}, 0), report


def test_a_step_that_helps_the_spreads_is_not_taken_at_the_yields_expense():
    faults = {"clean-as-dirty", "ex-dividend", "single-curve", "units"}
    theirs = {"curve": jolted(CURVE, 2, random.Random(2)), "projection": PROJECTION}
    decimals = {PAR: 2, "mva_asw_bp": 2, "z_spread_bp": 2, "yield_pct": 4}
    marks = [
        row | {m: f"{toy_price(row | theirs, m, faults):.{d}f}" for m, d in decimals.items()}
        for row in varied_book(60, 9106)
    ]
    report = aswproof.validate(marks, CURVE, projection=PROJECTION)
    assert sure(report) - {"curve-difference"} == faults


def test_prices_that_are_a_share_too_high_are_not_called_a_curve_difference(tmp_path):
    rows, model = random_book(60), tmp_path / "model.toml"
    dear = marked([row | {"clean_price": row["clean_price"] * 1.0005} for row in rows], PAR, [], 4)
    marks = [row | {PAR: mark[PAR]} for row, mark in zip(rows, dear, strict=True)]
    (finding,) = aswproof.validate(marks, CURVE, write_model=model).findings
    assert (finding["id"], finding["does"]) == ("price-offset", "use prices 0.05% above the file's")
    assert aswproof.validate(marks, CURVE, model=model)


def test_years_of_365_and_a_quarter_days_are_found_with_the_lack_of_dates():
    def accrued(row):
        life = (date.fromisoformat(row["maturity"]) - date.fromisoformat(row["settlement"])).days
        return row["coupon"] * (-life / 365.25 % (1 / row["frequency"]))

    report = aswproof.validate([row | {"accrued": accrued(row)} for row in random_book(24)])
    assert (named(report), report.unexplained) == ({"no-dates"}, 0), report


def test_low_prices_are_an_offset_and_never_a_fixing_alone():
    rows = random_book(24)
    low = marked([row | {"clean_price": row["clean_price"] - 1 / 32} for row in rows], PAR, [], 6)
    report = aswproof.validate([r | {PAR: m[PAR]} for r, m in zip(rows, low, strict=True)], CURVE)
    (finding,) = report.findings
    assert (finding["id"], "(1/32) below" in finding["does"]) == ("price-offset", True)


def test_a_few_foreign_rows_hide_nothing():
    marks = marked(random_book(24), PAR, ["float-day-count"], 4)
    marks[:3] = [row | {PAR: value} for row, value in zip(marks, (900, -40, 7), strict=False)]
    report = aswproof.validate(marks, CURVE)
    assert (sure(report), report.unexplained) == ({"float-day-count"}, 3)


def test_a_slip_in_the_formula_is_found_when_the_spread_is_the_quote():
    marks = marked(random_book(12), PAR, ["annuity-from-last-coupon"])
    report = aswproof.validate(marks, CURVE, quote=PAR, tolerance={"clean_price": 1e-5})
    assert (sure(report), report.unexplained) == ({"annuity-from-last-coupon"}, 0)


def test_a_percent_of_the_wrong_sign_is_not_taken_for_a_decimal():
    report = aswproof.validate(marked(random_book(16), PAR, ["sign", "units"], 2), CURVE)
    assert sure(report) == {"sign", "units"}
    assert "a hundredth" in " ".join(str(report).split())


def test_a_scope_that_holds_every_row_prices_as_no_scope_does():
    rows = [row | {"desk": "rates"} for row in marked(random_book(4), PAR, ["float-day-count"])]
    causes = [
        {"choice": "float_day_count", "value": "ACT/365F"},
        {"choice": "sign", "value": "opposite", "where": {"desk": "credit"}},
    ]
    marks = [row | {PAR: float(row[PAR]) + 50} for row in rows[:1]] + rows[1:]
    report = aswproof.validate(marks, CURVE, model={"format": 1, "cause": causes}, diagnose=False)
    assert [failure["id"] for failure in report.failures] == [rows[0]["id"]]


@pytest.mark.parametrize(
    ("values", "step"),
    [([1.25, 3.5, 7.75, -2, 0.25], 0.25), ([1.25, 3.5], 0.01), ([1.27, 3.5, 7.75, 2, 1], 0.01)],
)
def test_a_coarser_step_is_believed_only_of_enough_marks(values, step):
    assert printed_step(np.array(values), 0.01) == step


def test_equal_coupons_are_named_ahead_of_a_yield_convention_that_brings_them():
    rows = [row | {"day_count": "ACT/365F"} for row in random_book(12)]
    level = aswproof.price(rows, CURVE, set={"level_coupons": "true"})[PAR]
    marks = [row | {PAR: f"{spread:.4f}"} for row, spread in zip(rows, level, strict=True)]
    assert named(aswproof.validate(marks, CURVE)) == {"bond-day-count"}


def test_rows_of_pure_scatter_add_no_name_to_a_planted_cause():
    rng, marks = random.Random(1), marked(varied_book(48, 2), PAR, ["clean-as-dirty"])
    for row in marks[::3]:
        row[PAR] = f"{float(row[PAR]) + rng.gauss(0, 1):.8f}"
    report = aswproof.validate(marks, CURVE)
    assert named(report) == {"clean-as-dirty"}
    assert 0 < report.unexplained <= len(marks[::3])


def test_a_cause_in_few_rows_of_a_large_book_is_found_though_the_sample_missed_it():
    rows = random_book(3000, 3)
    for row in rows:
        row["maturity"] = row["maturity"][:8] + "15"
    sampled = set(spread_out(np.arange(3000), 160))
    sampled |= set(spread_out(np.arange(3000), 81))
    for place in [k for k in range(3000) if k not in sampled][::150]:
        rows[place].update(maturity=f"{2028 + place % 9}-12-{26 + place % 3}", ex_dividend="10D")
    faults = {"float-day-count", "ex-dividend"}
    report = aswproof.validate(marked(rows, PAR, faults), CURVE)
    assert (named(report), report.unexplained) == (faults, 0), report


@pytest.mark.parametrize("desks", [("USD", "GBP", "GBP"), ("USD", "Rates, London")])
def test_the_remedy_for_some_desks_leaves_the_others_passing(run, desks):
    rows = [row | {"Desk": desks[k % len(desks)]} for k, row in enumerate(random_book(30))]
    marks = [
        marked([row], PAR, [] if row["Desk"] == "USD" else ["float-day-count"])[0] for row in rows
    ]
    files = write_rows("marks.csv", marks), "--curve", write_curve("curve.csv")
    (finding,) = json.loads(run("validate", *files, "--format", "json").out)["findings"]
    flags = shlex.split(re.search("validate with (.*) added", finding["remedy"])[1])
    assert run("validate", *files, *flags).status == 0


def test_a_pricer_that_is_stuck_at_one_value_gets_no_cause_and_no_wider_tolerance():
    report = aswproof.check(lambda case: {PAR: 1.0}, examples=13).to_dict()
    assert (report["findings"], report["measures"][0]["tolerance"]) == ([], 0.01)


def test_a_rare_option_is_tried_where_no_usual_one_helps():
    """They round the share of the period to four decimals; 15 March is `days` after settlement."""
    rows = [
        {
            "settlement": date(2027, 3, 15) - timedelta(days),
            "maturity": "2030-03-15",
            "coupon": rate,
        }
        | {"clean_price": 99, "accrued": f"{rate / 2 * round(1 - days / 181, 4):.10f}"}
        for days, rate in zip(range(5, 175, 7), cycle([6.125, 7.375, 8.625]))
    ]
    (finding,) = aswproof.validate(rows).findings
    assert finding["does"] == "round the share of a period accrued to four decimals"
