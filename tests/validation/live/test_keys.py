"""The keys of a pricer's reply, under --column and --scale."""

import pytest
from support import two_years
from support.books import BOND, book_of
from support.parts import without_curve

from aswproof import InputError
from aswproof.validation.live.keys import Keys, answerable, unread_doubts

PAR = "par_asw_bp"


def test_a_mapped_key_takes_the_place_of_one_with_our_name():
    keys = Keys({"asw": PAR})
    assert keys.read({"asw": 1.5, PAR: 9, "accrued": 2, "note": 7}) == {
        PAR: 1.5,
        "accrued": 2,
        "note": 7,
    }
    assert keys.reading().read_as == {"asw": PAR, "accrued": "accrued"}


def test_a_mapped_key_alone_is_a_reply():
    assert Keys({"asw": PAR}).read({"asw": None}) == {PAR: None}


@pytest.mark.parametrize("key", ["accrued", "note"])
def test_a_key_mapped_to_nothing_is_dismissed(key):
    assert Keys({key: ""}).read({PAR: 1, key: 2}) == {PAR: 1}


def test_a_key_cannot_be_mapped_to_what_is_no_measure():
    with pytest.raises(InputError, match="'coupon' is not a measure"):
        Keys({"asw": "coupon"})


@pytest.mark.parametrize("name", ["asw", PAR])
@pytest.mark.parametrize(("factor", "value"), [("100", 250), (1e4, 25_000), ("0.1", 0.25)])
def test_a_result_is_scaled_under_either_name(name, factor, value):
    assert Keys({"asw": PAR}, {name: factor}).read({"asw": 2.5}) == {PAR: value}


@pytest.mark.parametrize("factor", [32, "0", -10, "ten", None, "inf"])
def test_a_scale_is_a_power_of_ten(factor):
    with pytest.raises(InputError, match="give a power of ten"):
        Keys({}, {PAR: factor})


def test_a_measure_is_traced_to_its_key_and_factor():
    keys = Keys({"asw": PAR}, {"asw": 100})
    keys.read({"accrued": 1, "asw": 2})
    assert keys.source_of(PAR) == {"key": "asw", "factor": 100}
    assert keys.source_of("dv01") == {"key": "dv01", "factor": 1}


def test_a_case_is_answerable_if_it_has_the_inputs_and_is_not_quoted_by_the_measure():
    rows = [BOND, BOND | {"forward_date": "2027-06-01", "repo_rate": 3}]
    assert answerable(book_of(rows), "forward_asw_bp").tolist() == [False, True]
    bare = without_curve(BOND)
    assert [answerable(bare, name)[0] for name in ("accrued", "clean_price", PAR)] == [1, 0, 0]


def test_a_key_that_is_not_read_is_doubted_if_it_holds_a_result():
    book = book_of([two_years.BOND] * 3, two_years.CURVE)
    (doubt,) = unread_doubts(book, [{"accrued": 0, "mine": two_years.PAR}] * 3)
    assert ("mine" in doubt, PAR in doubt) == (True, True)
