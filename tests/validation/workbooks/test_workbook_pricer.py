"""A workbook as a pricer, over a stand-in for LibreOffice."""

import re
from dataclasses import replace
from datetime import date
from types import SimpleNamespace

import pytest
from support.parts import PAR, Z

from aswproof.market.errors import InputError, InputWarning
from aswproof.validation.live.replies import PricerError
from aswproof.validation.workbooks.layout import read_layout
from aswproof.validation.workbooks.office import Area
from aswproof.validation.workbooks.pricer import Workbook
from aswproof.validation.workbooks.reproduction import entries_to_make
from aswproof.validation.workbooks.terms import Unsupported

INPUTS = {"settlement": "S", "maturity": "M", "coupon": "C", "clean_price": "P"}
FIXED = {"frequency": 2, "day_count": "30E/360"}
FLOATING = {"float_frequency": 2, "float_day_count": "ACT/360"}
CURVE = {"dates": "D", "discount_factors": "F", "today": "T"}
CASE = {
    "id": "a", "settlement": "2029-01-01", "maturity": "2030-06-15", "coupon": 4.5,
    "clean_price": 101.25, **FIXED, **FLOATING,
    "curve": [["2029-01-01", 1.0], ["2029-01-03", 0.81]],
}  # fmt: skip


def layout(inputs=(), **sections):
    document = {
        "format": 1,
        "inputs": INPUTS | dict(inputs),
        "fixed": FIXED | FLOATING,
        "curve": CURVE,
        "results": {PAR: {"cell": "R", "unit": "percent"}},
    }
    return read_layout({key: value for key, value in (document | sections).items() if value})


def workbook(found=None, shown=0.25, **changes):
    """Each name is on a sheet of its own. The curve has four rows."""

    def find(name):
        area = Area(name, 0, 0, 4 if name in "DF" else 1, 1, True, False, False)
        return replace(area, **changes.get(name, {}))

    office = SimpleNamespace(find=find, calculate=lambda *_: [shown], close=lambda: None)
    return Workbook(office, found or layout())


def test_a_result_is_read_in_the_sheets_unit():
    assert workbook().ask(CASE) == {PAR: 25}


def test_a_sheet_with_no_curve_is_given_none():
    pricer = workbook(layout(curve=None, results={"accrued": "R"}))
    assert list(pricer.cells_for(CASE)) == ["S", "M", "C", "P"]


@pytest.mark.parametrize(
    ("shown", "words"),
    [("", "shows nothing in 'R', .* be a number$"), ("#NAME?", "macros or an add-in")],
)
def test_a_result_that_is_no_number_says_what_it_shows(shown, words):
    with pytest.raises(PricerError, match=words):
        workbook(shown=shown).ask(CASE)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"T": {"rows": 2, "columns": 3}}, "curve.today ('T') covers 6 cells"),
        ({"D": {"columns": 2}}, "curve.dates ('D') is 4 rows by 2 columns"),
        ({"D": {"rows": 50_001}}, "is 50,001 rows by 1 columns"),
        ({"D": {"rows": 50_000}}, "('F') has 4 cells and curve.dates has 50,000"),
        ({"C": {"percent": True}}, "inputs.coupon ('C') is formatted as a percentage"),
        ({"F": {"locked": True}}, "('F') is locked"),
        ({"R": {"sheet": "D", "top": 3}}, "('R') shares a cell with curve.dates"),
    ],
)
def test_a_range_that_cannot_serve_is_refused(changes, message):
    with pytest.raises(InputError, match=re.escape(message)):
        workbook(**changes)


def test_a_percent_format_is_accepted_where_the_unit_is_stated_or_there_is_none():
    priced = layout({"clean_price": {"cell": "P", "face": 1}})
    pricer = workbook(priced, **{name: {"percent": True} for name in "PRF"})
    assert pricer.ask(CASE) == {PAR: 25}


def pillars(name, count):
    return CASE | {"id": name, "curve": [[f"2029-01-{n + 1:02}", 1.0] for n in range(count)]}


def test_closing_tells_why_cases_were_declined_and_the_curve_that_all_would_need():
    pricer = workbook()
    cases = [pillars("a", 9), pillars("a", 5), pillars("b", 6), pillars("b", 8), pillars("c", 7)]
    cases += [pillars("c", 4), CASE | {"id": "c", "roll": "none"}, CASE | {"redemption": 101}]
    assert [bool(pricer.ask(case)) for case in cases] == [n == 5 for n in range(8)]
    with pytest.warns(InputWarning) as warned:
        pricer.close()
    first, second = (str(each.message) for each in warned)
    assert first.endswith("because it has no cell for redemption")
    assert "a curve had 6 pillars and curve.dates has 4 cells" in second


@pytest.mark.parametrize(("rows", "rest"), [(2, ""), (4, ", ...")])
def test_the_entries_to_make_stop_at_the_curves_own_pillars(rows, rest):
    pricer = workbook(layout({"first_fixing": "X"}), D={"rows": rows}, F={"rows": rows})
    assert entries_to_make(pricer, CASE, {"measure": PAR, "reference": 12.5}).splitlines()[3:] == [
        "#   C: 4.5",
        "#   P: 101.25",
        "#   X: (empty)",
        f"#   D: 2029-01-01, 2029-01-03{rest}",
        f"#   F: 1, 0.81{rest}",
        "#   T: 2029-01-01",
        "# R should be 0.125",
    ]


def test_spare_discount_factors_go_on_a_day_at_a_time():
    cells = layout().fill(CASE, 4)
    assert cells["D"] == [date(2029, 1, day) for day in (1, 3, 4, 5)]
    assert cells["F"] == pytest.approx([1, 0.81, 0.729, 0.6561])


@pytest.mark.parametrize(
    ("results", "inputs", "idle"),
    [
        ([PAR], {}, []),
        ([PAR], {"dirty_price": "Y"}, ["clean_price"]),
        ([Z, "spread_duration", "bond_pv01"], {}, [*FLOATING, "first_fixing"]),
        (["accrued", "yield_pct"], {}, ["curve", *FLOATING, "first_fixing"]),
        (["accrued"], {}, ["curve", *FLOATING, "first_fixing", "clean_price"]),
    ],
)
def test_a_term_that_no_result_depends_on_needs_no_cell(results, inputs, idle):
    assert layout(inputs, results=dict.fromkeys(results, "R")).idle == ["id", *idle]


def test_a_result_on_a_curve_needs_one():
    with pytest.raises(InputError, match="par_asw_bp needs a curve"):
        layout(curve=None)


def test_a_results_own_input_may_be_fixed():
    inputs, fixed = {"forward_date": "W"}, FIXED | FLOATING | {"repo_rate": 3}
    found = layout(inputs, fixed=fixed, results={"forward_asw_bp": "R"})
    assert found.fill(CASE | {"repo_rate": 3}, 4)["W"] == [None]


def test_a_life_may_be_the_most_years_to_the_day():
    limited = layout({"maturity": {"cell": "M", "most_years": 2}})
    assert limited.fill(CASE | {"maturity": "2031-01-01"}, 4)["M"] == [date(2031, 1, 1)]
    with pytest.raises(Unsupported, match="most_years is 2"):
        limited.fill(CASE | {"maturity": "2031-01-02"}, 4)


@pytest.mark.parametrize(("day", "cell"), [(29, 0), (30, 1)])
def test_the_month_end_rule_is_filled_in_from_the_maturity(day, cell):
    assert layout({"end_of_month": "E"}).fill(CASE | {"maturity": f"2030-06-{day}"}, 4)["E"] == [
        cell
    ]


def test_the_basis_codes_run_from_0_to_4():
    found = layout(
        {"day_count": {"cell": "B", "words": "basis"}}, fixed={"frequency": 2} | FLOATING
    )
    assert list(found.inputs["day_count"].choices.values()) == [0, 1, 2, 3, 4]
    assert found.fill(CASE | {"day_count": "ACT/360"}, 4)["B"] == [2]


def test_an_issue_date_and_a_dirty_price_are_worked_out_for_a_sheet_that_takes_them():
    declared = workbook(layout({"dirty_price": "Y", "issue_date": "I"})).declaration
    assert declared.needs == ["issue_date", "dirty_price"]
