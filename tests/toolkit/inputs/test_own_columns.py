"""The user's own columns: which hold notionals, and which sort the rows into groups."""

from math import isnan

import polars as pl
import pytest
from support.books import BOND

from aswproof import InputError
from aswproof.inputs.jobs import Inputs
from aswproof.inputs.options import Options
from aswproof.inputs.own_columns import OwnColumns


def own(notional=None, **columns):
    return OwnColumns({name: pl.Series(cells) for name, cells in columns.items()}, None, notional)


def of_rows(rows, notional=None, **options):
    job = Inputs([BOND | row for row in rows], None, None, Options(**options)).job(["accrued"])
    return OwnColumns.of(job, notional)


@pytest.mark.parametrize(
    ("cells", "held"),
    [([1], False), ([100, 1000, None], False), ([100, 101], True), ([1001], True), ([2], True)],
)
def test_a_face_of_only_one_a_hundred_or_a_thousand_is_a_denomination(cells, held):
    assert (own(Face=cells).positions() is not None) == held
    assert own("Face", Face=cells).positions().header == "Face"


@pytest.mark.parametrize(
    ("columns", "header", "groups"),
    [
        ({"market": ["uk-gilt", "de-bund"]}, "market", ["uk-gilt", "de-bund"]),
        ({"market": ["uk-gilt", "uk-gilt"]}, None, None),
        ({"market": ["uk-gilt", "de-bund"], "Ccy": ["gbp", None]}, "Ccy", ["GBP", ""]),
    ],
)
def test_money_is_kept_apart_by_currency_or_else_by_market(columns, header, groups):
    found = own(Notional=[5, 7], **columns).positions()
    assert (found.grouped_by, header and found.groups.to_list()) == (header, groups)


def test_the_first_three_columns_of_words_that_group_rows_are_labels():
    unfit = {"lots": [1, 1, 2], "codes": ["1", "1", "2"], "same": [*"aaa"], "names": [*"abc"]}
    found = own(**unfit, **{name: [*"aab"] for name in "wxyz"}).labels()
    assert list(found) == [*"wxy"]


@pytest.mark.parametrize(("values", "count"), [(200, 1), (201, 0)])
def test_a_label_has_up_to_two_hundred_values(values, count):
    assert len(own(desk=[f"d{number % values}" for number in range(300)]).labels()) == count


def test_a_column_that_is_dismissed_is_not_shown_unless_it_is_the_notional():
    rows, dismissed = [{"Desk": "a", "Size": 5, "Book": "b"}], {"Desk": "", "Size": ""}
    assert list(of_rows(rows, "size", column=dismissed).cells) == ["Size", "Book"]


def test_twelve_headers_are_offered_for_a_notional_that_is_not_there():
    with pytest.raises(InputError, match=r"'x11', 'x12'\); give its header"):
        of_rows([{f"x{number}": "a" for number in range(1, 14)}], "Size")
    with pytest.raises(InputError, match=r"own columns \(none\)"):
        of_rows([{}], "Size")


def test_terms_that_disagree_on_the_decimal_mark_settle_no_notional():
    rows = [{"coupon": "4,5", "clean_price": "99.5", "Notional": "750,000"}]
    assert isnan(of_rows(rows).positions().notionals[0])
    assert of_rows(rows, decimal="point").positions().notionals.tolist() == [750_000]
