"""What a report says was assumed, and the warnings on flags that found nothing to act on."""

import json
import warnings

import pytest
from support.books import BOND, CURVE

from aswproof import InputError
from aswproof.inputs.accounting import assumptions, assumptions_of_one_bond, uses_in
from aswproof.inputs.bond_flags import OneBond, take_bonds
from aswproof.inputs.executors import executor_for
from aswproof.inputs.jobs import Inputs, id_list
from aswproof.inputs.live_cases import saved_cases
from aswproof.inputs.options import Options
from aswproof.inputs.selection import Condition, Rule, conditions, rules
from aswproof.inputs.unread import mapping_notes, null_doubts, unread_measures


@pytest.fixture(autouse=True)
def said():
    with warnings.catch_warnings(record=True, action="always") as caught:
        yield lambda: " ".join(str(warning.message) for warning in caught)


def job(rows=({},), measures=("accrued",), curve=None, **options):
    given = rows if isinstance(rows, OneBond) else [BOND | cells for cells in rows]
    return Inputs(given, curve, None, Options(**options)).job(measures)


@pytest.mark.parametrize(
    ("measure", "uses"),
    [
        ("accrued", ""),
        ("convexity", "YIELD"),
        ("z_spread_bp", "CURVE"),
        ("par_asw_bp", "CURVE SWAP"),
        ("benchmark_bond_spread_bp", "YIELD"),
        ("yield_accrete_bp", "ACCRETION CURVE SWAP YIELD"),
        ("swap_value", "CURVE SWAP TRADE"),
    ],
)
def test_only_the_defaults_that_bear_on_a_measure_count(measure, uses):
    assert {use.name for use in uses_in(job().book, [measure])} == {"ALWAYS", *uses.split()}


def test_a_default_that_only_some_rows_take_is_counted():
    found = assumptions(job([{"frequency": 1}, {}, {}]))
    assert (found["frequency"], found["day_count"]) == ("2 in 2 of the rows", "ACT/ACT ICMA")
    assert "frequency" not in assumptions(job([{"frequency": 1}]))


def test_bonds_with_an_option_that_run_to_maturity_are_counted():
    kind, call = {"instrument_type": "callable"}, {"call_date": "2030-03-15"}
    worst = {"workout": "worst"}
    rows = [kind, kind | call, kind | worst, kind | call | worst, {}, {}]
    found = assumptions(job([*rows, {"instrument_type": "fix-to-float"} | call]))
    assert found["instrument_type"] == "callable or putable bonds run to maturity (3)"
    assert found["workout"] == "fix-to-float bonds run to their first call (1)"


@pytest.mark.parametrize(
    ("cells", "options", "named"),
    [
        ({"base_index": 100}, {"inflation": [("20Y", 2)]}, True),
        ({"base_index": 100}, {"inflation": [("20Y", 2)], "inflation_index": "eu-hicpxt"}, False),
        ({"base_index": 100}, {}, False),
        ({}, {"inflation": [("20Y", 2)]}, False),
    ],
)
def test_the_market_of_inflation_swaps_is_named_only_if_it_was_assumed(cells, options, named):
    found = assumptions(job([cells], curve=CURVE, fixings=[("2026-09", 110)], **options))
    assert ("inflation_index" in found) == named


@pytest.mark.parametrize(
    ("quote", "measure", "options", "named"),
    [
        ("clean_price", "par_asw_bp", {"index": "sofr"}, {"index"}),
        ("clean_price", "par_asw_bp", {}, set()),
        ("clean_price", "z_spread_bp", {"index": "sofr"}, {"z_spread_bp"}),
        ("z_spread_bp", "accrued", {}, {"z_spread_bp"}),
    ],
)
def test_one_bond_names_its_index_and_z_convention_where_they_matter(
    quote, measure, options, named
):
    bond = OneBond(
        {name: BOND[name] for name in ("settlement", "maturity", "coupon")} | {quote: 99}
    )
    found = assumptions_of_one_bond(job(bond, [measure], CURVE, **options))
    assert found.keys() & {"index", "z_spread_bp"} == named
    assert found.get("z_spread_bp", "--z-day-count)").endswith("--z-day-count)")


@pytest.mark.parametrize(
    ("ours", "options", "warns"),
    [
        ("frequency", {}, True),
        ("frequency", {"set": {"frequency": 1}}, False),
        ("dv01", {}, False),
        ("curve_date", {}, False),
        ("coupon", {}, False),
        ("", {}, False),
    ],
)
def test_a_header_that_is_mapped_to_a_term_and_absent_draws_a_warning(said, ours, options, warns):
    job(column={"Typo": ours}, **options)
    assert ("--column names 'Typo'" in said()) == warns


def test_a_scale_that_reaches_two_files_draws_a_warning(said):
    job([{"Rate": 0.04}], scale={"Rate": 100})
    assert "each of" not in said()
    curve = {"tenor": ["30Y"], "Rate": 0.04, "curve_date": "2026-12-21"}
    job([{"Rate": 0.04}], curve=curve, curve_kind="zero_rate", scale={"Rate": 100})
    assert "--scale 'Rate' multiplies a column in each of bonds, curve;" in said()


def test_every_row_of_the_source_has_an_id_whether_or_not_it_is_wanted():
    found = job([{"desk": "a"}, {"desk": "b"}, {"desk": "b"}], where=["desk=b"])
    assert (found.every_id.to_list(), found.ids.to_list()) == ([1, 2, 3], [2, 3])
    assert job([{"id": " A "}, {}]).every_id.to_list() == ["A", "2"]


def test_ids_are_none_one_or_several():
    assert list(map(id_list, [None, "AB", 7, [7, "A"]])) == [[], ["AB"], ["7"], ["7", "A"]]


def test_a_forward_date_needs_a_repo_rate_only_where_there_is_a_curve():
    for curve, faults in ((None, []), (CURVE, ["repo_rate"])):
        inputs = Inputs([BOND | {"forward_date": "2027-03-01"}], curve, None, Options())
        inputs.main_measures()
        assert [problem.column for problem in inputs.table.problems] == faults


def test_a_row_with_the_first_input_of_a_measure_needs_the_others():
    forward, repo = {"forward_date": "2027-03-01"}, {"repo_rate": 3}
    rows = [forward | repo, repo, forward, {}, forward | {"coupon": "x"}]
    found = job(rows, ["forward_asw_bp"], CURVE, keep_going=True)
    assert [(p.row, p.column) for p in found.problems] == [(3, "repo_rate"), (5, "coupon")]


def test_one_bond_may_have_two_quotes_only_if_one_is_chosen():
    bond = OneBond(BOND | {"yield_pct": 4})
    bond.check(Options(quote="yield_pct"))
    with pytest.raises(InputError, match="--price and --yield each fix the price"):
        bond.check(Options())
    with pytest.raises(InputError, match=r"also needs --dirty-price$"):
        bond.check(Options(quote="dirty_price"))


def test_a_term_of_one_bond_is_given_once():
    with pytest.raises(InputError, match="price and clean_price are the same thing"):
        take_bonds(None, {"price": 99, "clean_price": 99})


@pytest.mark.parametrize("text", ["coupon<=4", "coupon>=4", "coupon==4"])
def test_a_condition_only_lists_values(text):
    with pytest.raises(InputError, match="can only list values"):
        conditions(text)


def test_a_rule_is_a_condition_and_a_setting():
    assert rules([("desk!=a", "coupon = 4")]) == (
        Rule((Condition("desk", ("a",), True),), {"coupon": "4"}),
    )


@pytest.mark.parametrize(
    "rule",
    [
        ("desk=a", "coupon"),
        ("desk=a", "coupon=4", "frequency=1"),
        {"set": {"coupon": 4}},
        {"where": "desk=a", "sets": {}},
        {"where": "desk=a", "default": "coupon=4"},
    ],
)
def test_anything_else_is_not_a_rule(rule):
    with pytest.raises(InputError, match="is not a rule"):
        rules([rule])


def test_a_null_result_is_no_doubt_if_no_row_has_its_inputs(tmp_path):
    path = tmp_path / "marks.json"
    path.write_text(
        '[{"settlement": "2026-12-23", "maturity": "2030-01-01", "coupon": 4, "clean_price": 99,'
        ' "forward_asw_bp": null, "dv01": null}]'
    )
    (doubt,) = null_doubts(Inputs(path, None, None, Options()).job(["accrued"]))
    assert doubt.startswith("The key 'dv01' is null")


@pytest.mark.parametrize(
    ("theirs", "read", "found"),
    [
        ([1, 2, 3, 4], [1, 2, None, None], False),
        ([1, 2, 3, 4, 5], [1, 2, None, None, None], True),
        ([1, 2, 3, 4], [None, None, 3, 4], False),
        (["1", "2", "see note"], [None] * 3, True),
        (["1", "see note"], [None] * 2, False),
    ],
)
def test_an_unread_column_counts_if_it_is_mostly_numbers_that_nothing_supplies(theirs, read, found):
    rows = [{"Our BPV": a, "dv01": b} for a, b in zip(theirs, read, strict=True)]
    assert unread_measures(job(rows), []) == ({"Our BPV": "dv01"} if found else {})


def test_a_single_cell_in_a_long_unread_column_is_noticed():
    rows = [{"Our BPV": 1 if row == 1 else None} for row in range(500)]
    assert unread_measures(job(rows), []) == {"Our BPV": "dv01"}


def test_a_mapped_result_is_noted_only_if_it_is_there_and_was_not_asked_for():
    mapped = {"A": "accrued", "B": "dv01", "C": "convexity"}
    (note,) = mapping_notes(job([{"A": 1, "B": 1}], column=mapped), ["accrued"])
    assert note.startswith("'B' is read as dv01, but is not checked")


def test_a_column_that_is_dismissed_looks_like_nothing():
    assert unread_measures(job([{"Our BPV": 1}], column={"Our BPV": ""}), []) == {}


def test_the_types_that_are_priced_are_offered_by_name():
    found = job([{}, {"instrument_type": "bill"}, {"instrument_type": "floating"}])
    assert found.reading_of_rows().priced_types == ["fixed", "zero-coupon"]
    assert found.only(["1"]).set_aside.tolist() == []


def test_a_saved_case_keeps_its_inputs_only(tmp_path):
    case = BOND | {"curve": [["2026-12-21", 1], ["2040-12-21", 0.6]]}
    results = {"issue_date": None, "expected_accrued": 1, "accrued": 1}
    (tmp_path / "case.json").write_text(json.dumps({"format": 1, "rows": [case | results]}))
    assert saved_cases(tmp_path / "case.json") == [case]
    (tmp_path / "case.json").write_text(json.dumps({"format": 2, "rows": [case]}))
    with pytest.raises(InputError, match="has format 2"):
        saved_cases(tmp_path / "case.json")


@pytest.mark.parametrize(("jobs", "shared"), [(1, False), (2, True)])
def test_work_is_shared_from_two_jobs_up(jobs, shared):
    with executor_for(jobs, None) as executor:
        assert (executor is not None) == shared
