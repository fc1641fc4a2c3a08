"""Which rows are set aside, and what is said of a file of terms."""

from datetime import date

import polars as pl
import pytest
from support.books import BOND

from aswproof import InputError, InputWarning
from aswproof.inputs.jobs import Inputs
from aswproof.inputs.options import Options


def set_aside(columns, **options):
    inputs = Inputs(pl.DataFrame(BOND | columns), None, None, Options(**options))
    return inputs.job(["accrued"]).set_aside.tolist()


@pytest.mark.parametrize("counts", [[200, 200], [50.0, 51.0], ["1000", " 50"]])
def test_a_count_of_steps_in_every_row_is_a_models(counts):
    with pytest.warns(InputWarning, match="column Steps: has a whole number in every row"):
        assert set_aside({"Steps": counts}) == []


@pytest.mark.parametrize(
    ("header", "cells", "rows"),
    [
        ("Steps", [2, 3], [0, 1]),
        ("Steps", [49, 200], [0, 1]),
        ("Steps", [0, 2], [1]),
        ("Steps", [None, 2], [1]),
        ("Steps", ["2031-03-15=7.5", "5.5"], [0, 1]),
        ("Coupon Steps", [2, 2], [0, 1]),
    ],
)
def test_other_steps_are_the_coupons(header, cells, rows):
    assert set_aside({header: cells}) == rows


def test_a_perpetual_is_known_in_a_column_of_dates():
    assert set_aside({"maturity": [date(2036, 3, 15), date(9999, 12, 31)]}) == [1]


def test_a_bond_that_the_terms_list_twice_has_the_less_plain_type():
    terms = {"id": [*"AAB"], "type": ["fixed", "FRN", "fixed"], "frequency": [2, 4, 2]}
    assert set_aside({"id": [*"BA"]}, terms=terms) == [1]


@pytest.mark.parametrize(("second", "example"), [("B", "'B'"), (None, "row 2")])
def test_the_first_row_that_the_terms_lack_is_named(second, example):
    with pytest.warns(InputWarning, match=f"2 of the rows, such as {example}, have no entry"):
        set_aside({"id": ["A", second, "C"]}, terms={"id": ["A"], "frequency": [2]})


@pytest.mark.parametrize(("ids", "example"), [([None, "B"], ", such as 'B'"), ([None, None], "")])
def test_terms_that_share_no_id_quote_the_column_that_is_read_as_the_id(ids, example):
    columns = {"ISIN": ["X", "Y"], "Ours": ids}
    with pytest.raises(InputError, match=f"has no id of bonds{example}; name"):
        set_aside(columns, column={"Ours": "id"}, terms={"id": ["Z"], "frequency": [2]})
