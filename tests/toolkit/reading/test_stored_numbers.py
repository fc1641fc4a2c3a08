"""A number keeps its meaning, and an empty cell stays empty, whatever is done to its column."""

from math import isnan, nan

import pytest
from support.books import BOND

from aswproof import InputError
from aswproof.inputs.options import Options
from aswproof.reading.bonds.columns import BONDS
from aswproof.reading.bonds.reader import BondReader
from aswproof.reading.sources import load

pytestmark = pytest.mark.filterwarnings("ignore::aswproof.InputWarning")


def reader_of(columns, **given):
    options = Options(**given)
    return BondReader(load(BOND | {"id": [*"ABC"]} | columns, "bonds", BONDS, options), options, {})


def book_of(columns, **options):
    reader = reader_of(columns, **options)
    book = reader.book(["clean_price", "yield_pct"])
    reader.table.raise_problems()
    return book


def in_row_c(name, value):
    return {"set_where": [{"where": "id=C", "set": {name: value}}]}


SPREAD = "trade_spread_bp"


@pytest.mark.parametrize(
    ("last", "others", "options"),
    [
        (nan, {}, in_row_c(SPREAD, 3)),
        (0.0, {}, {"values": {SPREAD: {"0.0": 3}}}),
        (nan, {}, {"terms": {"id": ["C"], SPREAD: [3]}}),
        (nan, {"Trade Spread BP": [nan, nan, 3.0]}, {}),
    ],
)
def test_floats_keep_their_point_and_their_gaps_when_another_row_is_filled(last, others, options):
    book = book_of({SPREAD: [5.515, nan, last]} | others, decimal="comma", **options)
    assert book.trade_spread_bp.values == pytest.approx([5.515, nan, 3], nan_ok=True)


def test_a_coupon_keeps_its_point_beside_a_bill():
    columns = {"coupon": [4.125, 1.0, nan], "instrument_type": ["fixed", "fixed", "bill"]}
    assert book_of(columns, decimal="comma").coupon.values.tolist() == [4.125, 1, 0]


@pytest.mark.parametrize("cells", [[1.01, nan, 1.0], ["1.01", "nan", "1"]])
def test_a_gap_in_a_scaled_column_takes_the_default(cells):
    book = book_of({"redemption": cells}, scale={"redemption": 100})
    assert book.redemption.values.tolist() == [101, 100, 100]


def test_a_gap_among_thirty_seconds_leaves_the_row_to_its_yield():
    book = book_of({"clean_price": [99.16, nan, 99.0], "yield_pct": 4.0}, thirty_seconds=True)
    assert book.quote.values.tolist() == [99.5, 4, 99]


def test_a_gap_in_a_column_of_words_takes_the_default():
    floats = {"frequency": [1.0, nan, 4.0]}
    assert book_of(floats, **in_row_c("frequency", 12)).frequency.values.tolist() == [1, 2, 12]
    assert book_of({}, terms={"id": [*"ABC"]} | floats).frequency.values.tolist() == [1, 2, 4]


def test_a_result_that_failed_is_not_emptied_by_a_map_of_values():
    reader = reader_of({"dv01": [nan, None, 0.0]}, values={"dv01": {"0.0": ""}})
    numbers, written = reader.results("dv01")
    assert (isnan(numbers.values[0]), written.tolist()) == (True, [True, False, False])


@pytest.mark.parametrize("empty", ["N/A", "nan", "#N/A N/A"])
def test_the_reference_is_given_the_default_for_a_cell_that_says_it_is_empty(empty):
    book = book_of({"redemption": ["101.5", empty, "102"]})
    assert [book.bond(row).redemption for row in range(3)] == [101.5, 100, 102]


def test_a_scale_too_large_for_a_float_is_refused():
    with pytest.raises(InputError, match="give a power of ten"):
        book_of({}, scale={"coupon": 10**400})
