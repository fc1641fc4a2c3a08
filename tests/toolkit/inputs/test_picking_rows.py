"""Picking rows by id or by type."""

import pytest
from support.books import BOND, CURVE

import aswproof

ROWS = [BOND | {"id": "A", "coupon_type": "fixed"}, BOND | {"id": "B", "coupon_type": "floating"}]


@pytest.mark.filterwarnings("ignore::aswproof.InputWarning")
@pytest.mark.parametrize(("name", "words"), [("B", "'B' is set aside"), ("C", "has no bond 'C'")])
def test_a_bond_that_is_set_aside_is_not_one_that_is_absent(name, words):
    with pytest.raises(aswproof.InputError, match=words):
        aswproof.explain(ROWS, CURVE, ids=[name])


@pytest.mark.parametrize("wanted", ["fixed", "FIXED RATE"])
def test_a_type_of_instrument_is_picked_by_its_meaning(wanted):
    rows = [BOND | {"id": kind, "instrument_type": kind} for kind in ("Fixed Rate", "Callable")]
    assert list(aswproof.price(rows, where=f"instrument_type={wanted}")["id"]) == ["Fixed Rate"]


def test_a_bond_that_cannot_be_read_is_not_one_that_is_absent():
    rows = [BOND | {"id": "A"}, BOND | {"id": "B", "coupon": "x"}]
    with pytest.raises(aswproof.InputError, match=r"\(id B\), column coupon"):
        aswproof.explain(rows, CURVE, ids="B", keep_going=True)
