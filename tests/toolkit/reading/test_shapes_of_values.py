"""No row or cell of a JSON document, a mapping or an array is lost or given to another row."""

import json

import numpy as np
import pandas as pd
import pytest
from support.books import BOND, CURVE

import aswproof
from aswproof import InputError, InputWarning
from aswproof.reading.formats.documents import rows_in
from aswproof.reading.formats.values import from_value


def cells(value):
    sheet = from_value(value)
    return dict(zip(sheet.headers, (column.to_list() for column in sheet.columns), strict=True))


def test_rows_under_a_list_of_columns_may_be_short_or_be_objects():
    document = {"columns": ["a", "b"], "data": [[1, 2], {"b": 4, "a": 3}, [5]]}
    assert cells(rows_in(document)) == {"a": [1, 3, 5], "b": [2, 4, None]}


@pytest.mark.parametrize(
    ("names", "second", "message"),
    [
        ("ab", 7, "row 2 is not a mapping"),
        ("ab", [3, 4, 5], "row 2 has more cells than there are columns"),
        ("abb", [3, 4, 5], "lists the column 'b' twice"),
    ],
)
def test_a_row_that_does_not_fit_its_list_of_columns_is_refused(names, second, message):
    with pytest.raises(InputError, match=message):
        cells(rows_in({"columns": [*names], "data": [[1, 2], second]}))


def test_labelled_cells_are_paired_by_their_labels():
    columns = {"a": {"x": 1, "y": 2}, "b": {"y": 4, "x": 3}, "c": 5}
    assert cells(columns) == {"a": [1, 2], "b": [3, 4], "c": [5, 5]}
    with pytest.raises(InputError, match="columns 'a' and 'b' label their rows differently"):
        cells(columns | {"b": {"x": 3, "z": 4}})


def test_a_spread_inside_an_object_of_a_lone_row_cannot_go_unchecked(tmp_path):
    row = BOND | {"accrued": 2.25 * 99 / 181, "results": {"asw": 999}}
    path = tmp_path / "marks.json"
    path.write_text(json.dumps(row))
    for source in (row, path):
        assert aswproof.validate(source, CURVE, diagnose=False).to_dict()["verdict"] == "undecided"


def test_an_array_may_hold_one_value_or_mask_some():
    columns = {"a": np.array(4.5), "b": np.ma.array([1.5, 2.5], mask=[False, True])}
    assert cells(columns) == {"a": [4.5, 4.5], "b": [1.5, None]}


@pytest.mark.parametrize("labelled", [pd.Series, dict])
def test_results_in_the_order_of_a_sorted_frame_stay_with_their_bonds(labelled):
    """Sorting leaves the old index, and the results were worked out afterwards, row by row."""
    columns = {"coupon": labelled({1: 2, 0: 1}), "clean_price": pd.Series([90, 80])}
    with pytest.warns(InputWarning, match="'coupon' and 'clean_price' .* paired by position"):
        assert cells(columns) == {"coupon": [2, 1], "clean_price": [90, 80]}


@pytest.mark.parametrize(("first", "second"), [("xyz", "xyw"), ("xxy", "xyx"), ("xyz", "xxy")])
def test_series_that_labels_cannot_pair_keep_their_positions(first, second):
    a, b = pd.Series([1, 2, 3], [*first]), pd.Series([4, 5, 6], [*second])
    assert cells({"a": a, "b": a + 3}) == {"a": [1, 2, 3], "b": [4, 5, 6]}
    with pytest.warns(InputWarning, match="'a' and 'b' .* paired by position"):
        assert cells({"a": a, "b": b}) == {"a": [1, 2, 3], "b": [4, 5, 6]}
