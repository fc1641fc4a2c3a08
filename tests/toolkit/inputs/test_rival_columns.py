"""Where two headers, or two files, could give one column."""

import pytest
from support.books import write_rows
from support.two_years import BOND, CURVE, PAR

import aswproof

# The bond is at par, so it yields its coupon. Its Macaulay duration is 2.05/1.05.
DURATION = 2.05 / 1.05**2


def verdict(cells, **options):
    return aswproof.validate([BOND | {"accrued": "0.000000"} | cells], **options).verdict


@pytest.mark.parametrize(
    ("rival", "options", "wanted"),
    [
        ("5.100000", {}, "undecided"),
        ("5.000000", {}, "pass"),
        ("", {}, "pass"),
        ("5.100000", {"measures": "accrued"}, "pass"),
    ],
)
def test_a_rival_casts_doubt_if_it_differs_from_a_result_that_is_checked(rival, options, wanted):
    assert verdict({"yield_pct": "5.000000", "Yield to Maturity (Mid)": rival}, **options) == wanted


def test_a_plain_duration_is_no_rival_to_the_modified_one():
    assert verdict({"modified_duration": f"{DURATION:.8f}", "Duration": "1.952381"}) == "pass"


def test_the_report_says_which_columns_came_from_the_terms():
    terms = [{"id": "A", "Cpn": 5, "Coupon Type": "Fixed", "Desk": "rates"}]
    marks = [{name: cell for name, cell in BOND.items() if name != "coupon"}]
    report = aswproof.validate([marks[0] | {"id": "A", "yield_pct": "5.000000"}], terms=terms)
    assert report.verdict == "pass"
    read_as = report.to_dict()["read_as"]
    assert {header: name for header, name in read_as.items() if header.endswith(" in terms")} == {
        "Cpn in terms": "coupon",
        "Coupon Type in terms": "instrument_type",
    }


def notes(cells, **options):
    report = aswproof.validate([BOND | {"ASW": PAR} | cells], CURVE, **options)
    assert report.verdict == "pass"
    return report.to_dict()["notes"]


@pytest.mark.parametrize("options", [{}, {"measures": "par_asw_bp"}])
def test_a_second_column_of_a_checked_result_is_said_to_be_unchecked(options):
    assert notes({"ASW New": PAR + 9}, **options) == [
        "The column 'ASW New' was not checked. It looks like par_asw_bp, which is taken from 'ASW'."
        " To check it instead give --column 'ASW New=par_asw_bp', and to dismiss it give"
        " --column 'ASW New='"
    ]


def test_several_such_columns_share_a_note():
    (note,) = notes({"ASW New": 1, "ASW Old": 2})
    assert note.startswith("The columns 'ASW New' and 'ASW Old' were not checked. They look like")
    assert "To check the first instead give --column 'ASW New=par_asw_bp'" in note
    (note,) = notes({f"ASW v{number}": number for number in range(7)})
    assert "'ASW v4' and 2 more were not checked" in note


@pytest.mark.parametrize(
    ("cells", "options"),
    [
        ({"ASW New": 1}, {"column": {"ASW New": ""}}),
        ({"ASW New": "see note"}, {}),
        ({"ASW New": None}, {}),
        ({"ASW Change": 1}, {}),
        ({"Our BPV": 1}, {"measures": "par_asw_bp"}),
    ],
)
def test_other_unread_columns_get_no_such_note(cells, options):
    assert notes(cells, **options) == []


def test_a_second_column_that_bars_a_pass_is_not_also_noted():
    rows = [BOND | {"ASW": spread, "ASW New": PAR} for spread in (PAR, None, None)]
    report = aswproof.validate(rows, CURVE)
    assert (report.verdict, str(report).count("The column 'ASW New'")) == ("undecided", 1)


def test_inspect_names_a_second_column_too(run):
    marks = write_rows("marks.csv", [BOND | {"ASW": PAR, "ASW New": 1}])
    assert "The column 'ASW New' was not checked." in run("inspect", marks, "--flat-rate", 4).out
