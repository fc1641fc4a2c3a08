"""What the functions say beside their numbers, on both sides of each threshold."""

import warnings
from math import exp, log

import pytest
from support.books import BOND, CURVE
from support.ledger import pricer
from support.two_years import BOND as TWO_YEARS

import aswproof
from aswproof import InputError
from aswproof.api.check import Scope
from aswproof.validation.live.declarations import Declaration

FLAT = [("2027-01-01", 1), ("2029-01-01", exp(-0.04 * 731 / 365))]


@pytest.fixture(autouse=True)
def said():
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield lambda: [str(warning.message) for warning in caught]


def verdict(name, theirs, curve=FLAT, day="2028-01-01", **options):
    found = aswproof.curve(curve, against=[{"date": day, name: theirs}], **options)
    return found["verdict"][0], found["exit_code"]


@pytest.mark.parametrize(
    ("ours", "name", "theirs", "expected"),
    [
        (4.00049, "zero_rate", "4.001", ("differs", 1)),
        (4.00051, "zero_rate", "4.001", ("agrees", 0)),
        (4.014, "zero_rate", "4.01", ("undecided", 3)),
        (-100 * log(0.9607894), "discount_factor", "0.960789", ("agrees", 0)),
        (-100 * log(0.960784), "discount_factor", "0.96078", ("undecided", 3)),
        (100 * log(1 + 0.040014 * 365 / 360), "forward_rate", "4.001", ("agrees", 0)),
        (100 * log(1 + 0.04014 * 365 / 360), "forward_rate", "4.01", ("undecided", 3)),
    ],
)
def test_rounding_excuses_half_a_digit_if_there_are_enough_digits(ours, name, theirs, expected):
    curve = [("2027-01-01", 1), ("2028-01-01", exp(-ours / 100))]
    assert verdict(name, theirs, curve, tolerance_bp=0) == expected


@pytest.mark.parametrize(("day", "days"), [("2027-01-02", 1), ("2028-01-01", 365)])
def test_a_factors_gap_is_that_of_the_zero_rate_over_its_days(day, days):
    theirs = [{"date": day, "discount_factor": exp(-0.04 * days / 365) * (1 - 1e-6)}]
    assert aswproof.curve(FLAT, against=theirs)["gap_bp"][0] == pytest.approx(3.65 / days)


def test_only_the_fewest_flags_that_mend_a_curve_are_offered(said):
    """On a curve of one piece, the interpolations agree."""
    assert verdict("zero_rate", f"{100 * (exp(0.04) - 1):.9f}", day="2028-07-01") == ("differs", 1)
    assert said() == ["Every value agrees with --compounding annual"]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"tolerance_bp": 1}, "has nothing to judge"),
        ({"against": FLAT, "dates": "1Y"}, "brings its own dates"),
        ({"against": FLAT, "tolerance_bp": -0.1}, "give a number from 0 up"),
        ({"against": FLAT, "tolerance_bp": float("inf")}, "give a number from 0 up"),
    ],
)
def test_options_of_a_curve_that_cannot_apply_are_refused(options, words):
    with pytest.raises(InputError, match=words):
        aswproof.curve(FLAT, **options)


@pytest.mark.parametrize(
    ("measure", "theirs", "options", "tolerance", "warns"),
    [
        ("modified_duration", "1.9", {}, 0.05, True),
        ("modified_duration", "1.86", {}, 0.005, False),
        ("modified_duration", "1.9", {"tolerance": {"modified_duration": 0.1}}, 0.1, False),
        ("par_asw_bp", "70", {}, 0.5, True),
        ("par_asw_bp", 70, {}, 0.5, True),
        ("par_asw_bp", "70.4", {}, 0.05, False),
        ("par_asw_bp", "70 1/3", {}, 0.01, False),
    ],
)
def test_a_coarse_column_widens_its_tolerance_with_a_warning(
    said, measure, theirs, options, tolerance, warns
):
    rows = [TWO_YEARS | {measure: theirs}]
    curve = [("2025-01-15", 1), ("2027-01-15", 0.92)]
    if isinstance(theirs, int):
        rows = [TWO_YEARS | {measure: theirs + shift} for shift in range(3)]
    (tally,) = aswproof.validate(rows, curve, diagnose=False, **options).to_dict()["measures"]
    assert tally["tolerance"] == pytest.approx(tolerance)
    assert any("printed so coarsely" in text for text in said()) == warns


def test_a_file_with_nothing_to_check_is_told_where_results_go():
    columns = "yield_pct, par_asw_bp, mva_asw_bp, yield_accrete_bp, z_spread_bp"
    with pytest.raises(InputError, match=f"in columns such as {columns}$"):
        aswproof.validate([BOND])


def test_a_row_that_is_left_out_is_noted_in_a_sentence():
    rows = [BOND | {"accrued": 1.2307692}, BOND | {"maturity": "2020-01-01"}]
    notes = aswproof.validate(rows, diagnose=False, skip_matured=True).to_dict()["notes"]
    assert notes == ["--skip-matured leaves out 1 of the rows: row 2."]


def test_a_spread_under_our_own_name_needs_its_curve():
    with pytest.raises(InputError, match="g_spread_bp needs --government-curve"):
        aswproof.validate([BOND | {"accrued": 1, "g_spread_bp": 50}])


def test_identities_are_not_checked_on_rounded_inputs():
    rows = [BOND | {"par_asw_bp": 50, "mva_asw_bp": 70}]
    for rounded, count in ((None, 1), ({"clean_price": 2}, 0)):
        report = aswproof.validate(rows, CURVE, rounded=rounded, diagnose=False)
        assert len(report.to_dict()["identities"]) == count


@pytest.mark.parametrize(("count", "more"), [(20, []), (21, ["... and more values like these"])])
def test_twenty_values_that_do_not_exist_are_named(said, count, more):
    rows = [BOND | {"spread_history_bp": "5 5 5"}] * count + [BOND]
    aswproof.price(rows, CURVE, measures="z_score")
    assert all("has no value for this bond" in text for text in said()[:20])
    assert (len(said()), said()[20:]) == (count, more)


@pytest.mark.parametrize(
    ("cells", "shown"),
    [({}, False), ({"call_date": "2030-03-15"}, True), ({"call_schedule": "2030-03-15=100"}, True)],
)
def test_one_bond_shows_its_yield_to_worst_only_if_it_has_a_call(cells, shown):
    assert ("yield_to_worst_pct" in aswproof.price(**BOND, set=cells)) == shown


@pytest.mark.parametrize(
    ("points", "coupons"), [(2, [0, 20]), (11, range(0, 21, 2)), (21, range(0, 21, 2))]
)
def test_a_sweep_prints_up_to_eleven_points_from_end_to_end(points, coupons):
    sweep = aswproof.explore(vary={"coupon": (0, 20, points)}, measures="clean_price")
    *_, table, last = repr(sweep).split("\n\n")
    rows = [line.split() for line in table.splitlines()[1:]]
    assert [float(row[0]) for row in rows] == list(coupons)
    assert {len(row[1].partition(".")[2]) for row in rows} == {4}
    assert last.startswith(f"{len(coupons)} of {points} points")


def test_a_formula_has_a_first_and_a_second_derivative_only():
    for order in (0, 3):
        with pytest.raises(InputError, match="give 1 or 2"):
            aswproof.derive("par_asw_bp", "price", order=order)


def test_a_claim_may_take_up_to_a_day():
    with pytest.raises(InputError, match=r"is 86400\.5; give over 0 and up to 86400 seconds"):
        aswproof.prove(claim="coupon >= 0", timeout=86_400.5)
    for seconds in (0.5, 86_400):
        with pytest.raises(InputError, match="--curves is 'three'"):
            aswproof.prove(claim="coupon >= 0", timeout=seconds, curves="three")


def test_a_check_keeps_to_what_both_the_user_and_the_pricer_allow():
    declared = Declaration(only={"frequency": [1, 2], "roll": ["none"]})
    both = Scope([], {"frequency": [2, 4], "day_count": ["ACT/360"]}).within(declared)
    assert both.only == {"frequency": [2], "roll": ["none"], "day_count": ["ACT/360"]}
    with pytest.raises(InputError, match="--only frequency: the pricer supports only 1, 2;"):
        Scope([], {"frequency": [4]}).within(declared)


def test_a_value_that_they_leave_empty_is_not_judged():
    theirs = {"date": ["2028-01-01", "2029-01-01"], "zero_rate": ["4", None]}
    assert aswproof.curve(FLAT, against=theirs)["verdict"].tolist() == ["agrees"]


def test_a_value_that_is_exactly_ours_agrees_at_no_tolerance():
    assert verdict("discount_factor", 1, day="2027-01-01", tolerance_bp=0)[0] == "agrees"


@pytest.mark.parametrize(
    ("cells", "curve", "noted"),
    [({}, CURVE, True), ({}, None, False), ({"par_asw_bp": 1.5}, CURVE, False)],
)
def test_a_curve_is_said_to_be_idle_only_if_no_spread_was_checked(cells, curve, noted):
    report = aswproof.validate([BOND | {"accrued": 1.2307692} | cells], curve, diagnose=False)
    assert ("No spread was checked" in str(report)) == noted


def test_one_spread_alone_cannot_be_checked_without_a_curve():
    with pytest.raises(InputError, match="par_asw_bp needs --curve"):
        aswproof.validate([BOND | {"par_asw_bp": 50}])


def test_only_cells_that_are_numbers_show_a_columns_digits():
    rows = [BOND | {"accrued": cell} for cell in ("1.23", "1.23", "nan")]
    rows.append(BOND | {"accrued": "1.2307692", "instrument_type": "floating"})
    (tally,) = aswproof.validate(rows, diagnose=False).to_dict()["measures"]
    assert tally["tolerance"] == pytest.approx(0.005)


def test_an_explanation_shows_six_decimals_and_eight_of_a_discount_factor():
    explanation = aswproof.explain([TWO_YEARS])
    text, page = repr(explanation), explanation._repr_html_()
    assert text.split().count("5.000000") == page.count(">5.000000<") == 5  # yield, rates, coupons
    assert " 0.95238095 " in text  # a year at 5%
    assert " 4.761905\n" in text


def test_a_forward_spread_moves_with_the_repo_rate_per_percent():
    """A year's repo on 100 adds 365/360 to the forward price, over an annuity of 365/360."""
    row = TWO_YEARS | {"forward_date": "2026-01-15", "repo_rate": 3, "coupon": 0}
    curve = [("2025-01-15", 1), ("2027-01-15", 1)]
    found = aswproof.sensitivity([row], curve, of="forward_asw_bp", wrt="repo_rate")
    assert found["first"] == pytest.approx([-100])


def test_a_note_on_a_file_starts_with_a_capital(tmp_path):
    path = tmp_path / "marks.csv"
    path.write_text(
        f"Marks\n{','.join(BOND)},accrued\n{','.join(map(str, BOND.values()))},1.2307692"
    )
    assert aswproof.validate(path, diagnose=False).to_dict()["notes"] == [
        "Line 1 is taken for a title."
    ]


def test_a_probe_reads_the_key_that_it_is_given():
    price = pricer()
    bond = BOND | {"maturity": "2027-03-15", "frequency": 2, "float_frequency": 2}
    found = aswproof.probe(lambda case: {"x": price(case)["par_asw_bp"]}, [bond], CURVE, key="x")
    assert found.verdict == "pass"


def test_a_check_with_no_failure_saves_no_case(tmp_path):
    report = aswproof.check(lambda case: None, examples=5, save=tmp_path / "case.json")
    assert (report.verdict, list(tmp_path.iterdir())) == ("undecided", [])
