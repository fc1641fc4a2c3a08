"""The words and the table for entries that are written out by hand."""

import pytest
from support.parts import PAR, Z

from aswproof.validation.probing.outcome import Probe, heading, in_brief, sentences, side_by_side
from aswproof.validation.probing.probes import unprobed

ROW = {"date": "2027-05-19", "cash": 102.0, "accrual": 0.5}
OURS = {
    "id": "B1", "calls": 7, "linear": True, "measure": PAR, "flows": [ROW], "our_flows": [ROW],
    "differences": [], "patterns": [], "interpolation": ["log-linear"], "price": 99.0,
    "our_price": 99.5, "cash_error": 0.0, "accrual_error": 0.0,
}  # fmt: skip
LOST = unprobed("B2", "it is not linear")


def differing(count):
    return OURS | {"differences": [{"date": "then", "text": f"No. {n}"} for n in range(count)]}


@pytest.mark.parametrize(
    ("bonds", "is_whole", "verdict"),
    [
        ([OURS], True, "pass"),
        ([], True, "undecided"),
        ([OURS, LOST], True, "undecided"),
        ([OURS, LOST], False, "incomplete"),
        ([LOST, differing(1)], False, "fail"),
    ],
)
def test_only_a_pass_is_true(bonds, is_whole, verdict):
    found = Probe("pricer", bonds, is_whole)
    assert found.to_dict() == {"format": 1, "verdict": verdict, "bonds": bonds}
    assert bool(found) == (verdict == "pass")


def test_the_headline_counts_each_bond_once():
    assert str(Probe("mine", [OURS] * 3 + [LOST] * 2 + [differing(1)], True)).startswith(
        "FAIL: mine: the flows of 1 bond differ from ours; the flows of 2 bonds cannot be"
        " recovered; the flows of 3 bonds are ours\n\nB1: 1 payment date, read from par_asw_bp in 7"
    )


@pytest.mark.parametrize("measure", [None, Z, PAR])
def test_a_z_spread_is_suggested_only_after_another_spread_failed(measure):
    text = heading(LOST | {"measure": measure})
    assert text.startswith("B2: cannot recover its flows (0 calls): it is not linear.")
    assert ("--measure z_spread_bp" in text) == (measure == PAR)


@pytest.mark.parametrize(("count", "rest"), [(3, None), (4, 1), (12, 9)])
def test_a_brief_account_shows_three_differences_and_counts_the_rest(count, rest):
    text = in_brief(differing(count))
    assert (text[:10], text.count("No. ")) == ("Probed B1:", 3)
    assert f"and {rest} more" in text if rest else "more" not in text


def test_a_full_account_shows_twelve_differences():
    assert "... and 1 more" in str(Probe("mine", [differing(13)], True))


@pytest.mark.parametrize(
    ("changes", "ending"),
    [
        ({"cash_error": 1e-4, "accrual_error": 1e-5}, ["Its interpolation is log-linear."]),
        ({"interpolation": []}, ["Its interpolation is none of the kinds that we know."]),
        (
            {"measure": Z, "interpolation": ["a", "b"], "cash_error": 2e-4},
            [
                "A Z-spread shows no accruals.",
                "Its interpolation is a or b.",
                "Its answers are rounded: cash is good to 0.0002.",
            ],
        ),
        (
            {"cash_error": 1e-5, "accrual_error": 2e-5},
            [
                "Its interpolation is log-linear.",
                "Its answers are rounded: cash is good to 1e-05 and accruals to 2e-05.",
            ],
        ),
    ],
)
def test_the_interpolation_and_any_rounding_are_stated(changes, ending):
    assert sentences(OURS | changes, 3) == ["Its flows and its price are ours.", *ending]


def test_a_date_that_only_one_side_pays_is_blank_for_the_other():
    late = OURS | {"flows": [{"date": "2027-05-20", "cash": 101.0, "accrual": 0.0}]}
    assert side_by_side(late)[1] == [
        ("price", [-99, -99.5, None, None]),
        ("2027-05-19", [None, 102, None, 0.5]),
        ("2027-05-20", [101, None, None, None]),
    ]


def test_the_table_of_a_z_spread_has_no_accruals():
    rows = [ROW | {"accrual": 0.0}]
    text = str(Probe("mine", [OURS | {"measure": Z, "flows": rows, "our_flows": rows}], True))
    assert text.splitlines()[-3:] == [
        "date        their cash    our cash",
        "price       -99.000000  -99.500000",
        "2027-05-19  102.000000  102.000000",
    ]
