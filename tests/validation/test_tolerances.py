"""A tolerance widens to the marks' rounding only where that is sure to be rounding."""

from math import inf, nan

import numpy as np
import pytest
from support.parts import PAR, marks, without_curve

from aswproof import InputError
from aswproof.validation.tolerances import (
    Tolerance,
    fast_route_error,
    lets_anything_pass,
    stated_tolerances,
    tolerance_for,
)


def test_a_bare_tolerance_is_in_bp_and_yields_to_a_named_one():
    stated = stated_tolerances({"": "2", PAR: 0})
    assert (stated["z_spread_bp"], stated["yield_pct"], stated[PAR]) == (2, 0.02, 0)
    assert "accrued" not in stated
    assert stated_tolerances(0)[PAR] == 0
    assert stated_tolerances(None) == {}


@pytest.mark.parametrize(
    "given", [-1e-9, inf, nan, True, "wide", [1], pytest.param(2**1024, id="huge")]
)
def test_a_tolerance_is_a_number_of_zero_or_more(given):
    with pytest.raises(InputError, match="not a number of zero or more"):
        stated_tolerances(given)


@pytest.mark.parametrize(
    ("values", "printed", "inferred", "size", "widens"),
    [
        ([7], 1, False, 2, True),  # half a digit is a quarter of the values
        ([7], 1, False, 1.99, False),
        ([7, 8, 9], 1, True, 50, True),  # three whole floats are no chance
        ([7, 8, 8, 0, nan], 1, True, 50, False),
        ([7.1], 0.1, True, 50, True),
        ([10, 20, 30, 40, 50], 10, False, 100, True),  # coarser than any screen
        ([10, 20, 30, 40, 50], 10, False, 99, False),
        ([10, 20, 30, 40, 40], 10, False, 1000, False),
    ],
)
def test_rounding_widens_the_tolerance_or_leaves_a_doubt(values, printed, inferred, size, widens):
    found = tolerance_for(PAR, marks(values, printed, inferred), np.full(len(values), -size), {})
    wide = Tolerance(printed / 2, "half the last printed digit")
    assert found == (wide if widens else Tolerance(0.01, "the default", printed / 2))


@pytest.mark.parametrize(
    "theirs", [marks([7], 0.02), marks([0, 0], 1), marks([0, 7], 1, checked=[1, 0])]
)
def test_fine_digits_and_zeros_leave_the_default(theirs):
    ours = np.full(len(theirs.values), 50.0)
    assert tolerance_for(PAR, theirs, ours, {}) == Tolerance(0.01, "the default")


def test_a_stated_tolerance_never_widens():
    assert tolerance_for(PAR, marks([7], 1), np.array([7.0]), {PAR: 0}) == Tolerance(0, "as asked")


@pytest.mark.parametrize(
    ("measure", "ours", "widest"),
    [
        (PAR, [0], 5),
        (PAR, [0, 0, 0, -100, 900], 25),
        ("yield_pct", [0], 0.05),
        ("accrued", [0], 0.05),
        ("modified_duration", [0], 0.5),
        ("convexity", [0], 5),
    ],
)
def test_an_allowance_is_too_wide_beyond_a_quarter_of_the_upper_quartile(measure, ours, widest):
    assert not lets_anything_pass(measure, widest, np.array(ours, float))
    assert lets_anything_pass(measure, widest * 1.001, np.array(ours, float))


def test_the_fast_routes_error_grows_as_the_life_left_shrinks():
    bond = {"settlement": "2027-01-01", "coupon": 4, "clean_price": 100}
    forward = {"forward_date": "2029-10-20", "repo_rate": 2}
    book = without_curve(
        bond | {"maturity": "2027-03-15"}, bond | {"maturity": "2030-01-01"} | forward
    )

    def error(measure, value=0.0):
        return fast_route_error(book, measure, np.full(2, value)) * 1e8

    assert error(PAR, -1e4) == pytest.approx([6, 2])
    assert error("yield_pct") == pytest.approx([0.05, 0.01])
    assert error("accrued") == pytest.approx([0.005, 0.001])
    assert error("forward_asw_bp") == pytest.approx([5, 5])


@pytest.mark.parametrize(
    ("values", "widens"), [([7.1] * 7, True), ([7.1] * 8, False), ([7.1, 7.2] * 4, True)]
)
def test_eight_floats_that_are_all_the_same_show_no_rounding(values, widens):
    found = tolerance_for(PAR, marks(values, 0.1, inferred=True), np.full(len(values), 7.1), {})
    assert found.value == (0.05 if widens else 0.01)
