"""The allowance for a rounded input is the furthest that half its last digit moves the result."""

from datetime import date, timedelta

import numpy as np
import pytest
from support.books import book_of
from support.parts import PAR
from support.two_years import ANNUITY, BOND, CURVE, FACTORS, price_at_yield
from support.two_years import PAR as SPREAD

from aswproof import InputError
from aswproof.validation.rounded_inputs import _groupings, grouping_notes, rounding_allowance


def allowance(**rounded):
    return rounding_allowance(book_of([BOND], CURVE), {PAR: np.array([SPREAD])}, rounded)[PAR][0]


def spread(first, last):
    return (5 * first + 105 * last - 100) / (first + last) * 360 / 365 * 100


def test_the_moves_of_several_inputs_add_up():
    price, coupon = 0.005 / ANNUITY * 100, 0.05 * 360 / 365 * 100
    assert allowance(clean_price=2) == pytest.approx(price)
    assert allowance(clean_price="2", coupon=1) == pytest.approx(price + coupon)
    assert allowance(yield_pct=2, zero_rate=2) == pytest.approx(0, abs=1e-9)


def test_the_larger_of_the_moves_up_and_down_counts():
    book = book_of([BOND | {"clean_price": None, "yield_pct": 5}], CURVE)
    found = rounding_allowance(book, {"clean_price": np.array([100.0])}, {"yield_pct": 0})
    assert found["clean_price"][0] == pytest.approx(price_at_yield(4.5) - 100)


def test_each_pillar_moves_alone():
    (first, last), steps = FACTORS, (0.005, -0.005)
    near = max(abs(spread(first + step, last) - SPREAD) for step in steps)
    far = max(abs(spread(first, last + step) - SPREAD) for step in steps)
    assert allowance(discount_factor=2) == pytest.approx(near + far)


@pytest.mark.parametrize("decimals", [-1, 1.5, 100, "²", ""])
def test_decimals_are_a_small_whole_number(decimals):
    with pytest.raises(InputError, match="give a number of decimals"):
        allowance(clean_price=decimals)


@pytest.mark.parametrize(("pillars", "notes"), [(200, 0), (201, 1)])
def test_pillars_move_in_groups_only_beyond_two_hundred(pillars, notes):
    curve = [(date(2025, 1, 15) + timedelta(7 * k), 1 - k / 1e4) for k in range(pillars + 1)]
    found = grouping_notes(book_of([BOND], curve), {"discount_factor": 6, "coupon": 2})
    assert len(found) == notes
    for grouping in _groupings(pillars):
        assert sorted(pillar for group in grouping for pillar in group) == list(range(pillars))
        assert (len(grouping) < pillars) == bool(notes)


def test_an_input_may_have_been_rounded_to_ten_decimals():
    assert allowance(clean_price=10) == pytest.approx(5e-11 / ANNUITY * 100, rel=0.01)


@pytest.mark.parametrize(("column", "move"), [("zero_rate", 0.5), ("discount_factor", 0)])
def test_only_a_curve_of_the_rounded_kind_moves(column, move):
    """The Z-spread is over the zero rates, and the discount factors only project."""
    zeros = [{"date": "2027-01-15", "zero_rate": 4}]
    options = {"curve_date": "2025-01-15", "zero_compounding": "continuous"}
    book = book_of([BOND | {"coupon": 0}], zeros, CURVE, **options)
    found = rounding_allowance(book, {"z_spread_bp": np.array([-400.0])}, {column: 2})
    assert found["z_spread_bp"][0] == pytest.approx(move, abs=1e-9)
