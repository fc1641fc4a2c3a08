"""An argument of the wrong type is named, and one that serves all the same is let through."""

from decimal import Decimal

import pytest
from support.books import BOND, CURVE

import aswproof
from aswproof import InputError
from aswproof.inputs.keywords import checks_keywords


@pytest.mark.parametrize(
    ("name", "value", "wanted"),
    [
        ("set", "x", "a dict with names"),
        ("scale", "x", "a dict with names"),
        ("column", {"Cpn": ["coupon"]}, "a dict of text"),
        ("values", ["x"], "a dict of dicts"),
        ("measures", [1], "text, or a list"),
        ("config", 1.5, "a path"),
        ("thirty_seconds", "false", "True or False"),
    ],
)
def test_a_wrongly_typed_option_is_named(name, value, wanted):
    with pytest.raises(InputError, match=f"^{name} is .*; give {wanted}"):
        aswproof.price([BOND], CURVE, **{name: value})


def test_so_are_a_functions_own_arguments():
    with pytest.raises(InputError, match=r"^timeout is '3', of type str; give a number$"):
        aswproof.check(lambda case: {}, timeout="3")
    with pytest.raises(InputError, match=r"^name is '7', of type int; give text$"):
        aswproof.derive(7)


def test_so_are_a_curves_options():
    curve = aswproof.Curve(CURVE, column="x")
    for use in (curve.describe, lambda: aswproof.price([BOND], curve)):
        with pytest.raises(InputError, match=r"^column is 'x'"):
            use()


def test_a_value_that_serves_is_not_refused_and_another_fault_is_not_hidden():
    @checks_keywords()
    def doubled(timeout=None, sums=False):
        return 2 * timeout

    assert doubled(Decimal(3), sums="true") == 6
    with pytest.raises(TypeError, match="unsupported operand"):
        doubled()
