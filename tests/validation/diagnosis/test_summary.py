"""A diagnosis as a terminal shows it."""

import pytest

from aswproof.validation.diagnosis.summary import (
    amount,
    diagnosis_text,
    explained_text,
    parts_text,
    title,
)

CAUTION = "what is named may stand in for a cause that we do not know."
DOUBT = f" Since some are left, {CAUTION}"


@pytest.mark.parametrize(
    ("causes", "failing", "left", "text"),
    [
        (1, 1, 0, "One cause explains 1 of the 1 failing cell."),
        (2, 72, 15, f"2 causes explain 57 of the 72 failing cells.{DOUBT}"),
        (1, 3, 3, f"One cause is named, but no failing cell is explained in full. So {CAUTION}"),
    ],
)
def test_cells_that_are_left_cast_doubt_on_the_causes(causes, failing, left, text):
    assert explained_text({"findings": [{}] * causes, "unexplained": left}, failing) == text


@pytest.mark.parametrize(
    ("value", "gap", "text"),
    [
        (1.23456, 1, "1.235"),
        (1.23456, -25, "1.23"),
        (1.6, 123456, "2"),
        (0.0123456, 0.05, "0.01235"),
        (-1e-9, 3, "0.000"),
        (1.23456e-8, 1e-8, "1.23e-08"),
        (1.23456e9, 2e9, "1.23e+09"),
    ],
)
def test_a_part_has_the_decimals_that_give_its_gap_four_digits(value, gap, text):
    assert amount(value, gap) == text


def finding(name):
    return {"id": name, "kind": "error", "ambiguous": False, "known": True, "measures": ["accrued"]}


def blocks(**parts):
    empty = {"findings": [], "unexplained": 0, "waterfall": [], "remainders": [], "leads": []}
    return diagnosis_text(empty | parts, 10)


WATERFALL = [
    {"measure": "par_asw_bp", "gap": 3, "parts": {"unexplained": 0.5, "sign": 2.5}},
    {"measure": "z_spread_bp", "gap": 20, "parts": {"units": 20}},
]


def test_the_waterfall_leaves_a_cause_blank_where_it_has_no_part_but_never_the_remainder():
    assert blocks(findings=[finding("sign"), finding("units")], waterfall=WATERFALL)[1] == (
        "share of the mean gap  par_asw_bp  z_spread_bp\n"
        "sign                        2.500\n"
        "units                                    20.00\n"
        "unexplained                 0.500         0.00\n"
        "in all                   3.000 bp     20.00 bp"
    )


@pytest.mark.parametrize(("left", "count"), [(0, 1), (1, 2)])
def test_one_cause_that_explains_everything_needs_no_waterfall(left, count):
    assert len(blocks(findings=[finding("sign")], unexplained=left, waterfall=WATERFALL)) == count


def test_two_remainders_and_three_leads_are_shown():
    remainders = [{"measure": name, "text": "Left.", "rows": 4} for name in "abc"]
    leads = [{"causes": [{"id": name}], "text": "Lead."} for name in "wxyz"]
    (text,) = blocks(remainders=remainders, leads=leads, next_mark="Send one more.")
    assert (text.count("Left."), text.count("Lead.")) == (2, 3)
    assert "Rows are also unexplained in c (4)." in text
    assert text.endswith("y: Lead.\n  Send one more.")


@pytest.mark.parametrize(
    ("gap", "small", "text"),
    [
        (10, -0.002, "\nA's gap of 10.00 in accrued is made of 10.00 sign and 0.00 units."),
        (10, 0.0005, ""),
        (10, None, ""),
        (None, 1, ""),
    ],
)
def test_a_gap_is_shown_as_a_sum_only_if_two_parts_count(gap, small, text):
    parts = {"sign": 10, "units": small}
    assert parts_text({"id": "A", "measure": "accrued", "difference": gap, "parts": parts}) == text


def test_a_title_gives_the_kind_the_doubt_and_whether_the_model_accepts_it():
    assert title(finding("sign")) == "sign: an error that the model accepts, in accrued"
    other = finding("roll") | {"kind": "convention", "ambiguous": True, "known": False}
    assert title(other) == "roll (or another cause): a convention, in accrued"


def test_the_waterfall_shows_the_first_five_measures():
    names = ["accrued", "dirty_price", "yield_pct", "dv01", "convexity", "par_asw_bp"]
    falls = [{"measure": name, "gap": 1, "parts": {"sign": 1}} for name in names]
    table = blocks(findings=[finding("sign")], unexplained=1, waterfall=falls)[1]
    assert table.splitlines()[0].removeprefix("share of the mean gap").split() == names[:5]
