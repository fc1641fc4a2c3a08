"""A claim has one truth at given values, whether it is worked out or is put to z3."""

from fractions import Fraction

import pytest
import sympy as sp
import z3

from aswproof.market.errors import InputError
from aswproof.numeric.reference.intervals import bounds
from aswproof.proofs.claims.encoding import encoded, has_sign
from aswproof.proofs.claims.evaluating import evaluate
from aswproof.proofs.claims.parsing import parse
from aswproof.proofs.samples import REAL

POINTS = -2, -1, 0, 1, 2
TRUTHS = {"T": True, "F": False, "?": None}
# The truth at each of the points, where ? is no value.
CLAIMS = {
    "x == 0": "FFTFF",
    "x != 0": "TTFTT",
    "x < 0": "TTFFF",
    "x <= 0": "TTTFF",
    "x > 0": "FFFTT",
    "x >= 0": "FFTTT",
    "-x > 1": "TFFFF",
    "x + 1 == 0": "FTFFF",
    "x / 2 > 0.5": "FFFFT",
    "x^2 > 0": "TTFTT",
    "x^3 < 0": "TTFFF",
    "x^0 == 1": "TTTTT",
    "x^1 == x": "TTTTT",
    "x^-1 < 1": "TT?FT",
    "x^-2 < 1": "TF?FT",
    "x^2 + x > 1": "TFFTT",
    "x^2 > 3": "TFFFT",
    "(x + 1) * x * (1 - x) > 0": "TFFFF",
    "x / x == 1": "TT?TT",
    "0 / x == 0": "TT?TT",
    "x / (x - 1) == 0": "FFT?F",
    "abs(x) == 1": "FTFTF",
    "abs(x) == -x": "TTTFF",
    "sign(x) == -1": "TTFFF",
    "sign(x) == 0": "FFTFF",
    "sign(x) == 1": "FFFTT",
    "1 / sign(x) > 0": "FF?TT",
    "sign(x)^-1 > 0": "FF?TT",
    "1 / max(0, x) > 0": "???TT",
    "1 / min(0, x) < 0": "TT???",
    "min(x, 1) == x": "TTTTF",
    "max(x, 1) == x": "FFFTT",
    "min(x, -1) == -1": "FTTTT",
    "max(x, -1) == -1": "TTFFF",
    "min(x, 0.5) == 0": "FFTFF",
    "not x > 0": "TTTFF",
    "not 1 / x > 0": "TT?FF",
    "-1 <= x < 2": "FTTTF",
    "1 / x > 0 or x == 0": "FFTTT",
    "1 / x > 0 or x == -1": "FT?TT",
    "1 / x > 0 and x != 0": "FFFTT",
    "x < 2 and 1 / x > 0": "FF?TF",
    "x > -2 implies x > 0": "TFFTT",
    "1 < 1": "FFFFF",
    "1 <= 2": "TTTTT",
}
x = sp.Symbol("accrued")


def claim(text):
    return parse(text.replace("max", "MAX").replace("x", "accrued").replace("MAX", "max"))


def at(point, condition):
    value = z3.simplify(z3.substitute(condition, (z3.Real("accrued"), z3.RealVal(point))))
    assert z3.is_true(value) or z3.is_false(value)
    return z3.is_true(value)


def told_to_z3(text, formula=x):
    found = encoded(claim(text), lambda name: formula)
    letters = {(True, False): "T", (False, True): "F", (False, False): "?"}
    return "".join(letters[at(point, found.true), at(point, found.false)] for point in POINTS)


def worked_out(text, value):
    return evaluate(claim(text).postfix, lambda name: value)


@pytest.mark.parametrize(("text", "truths"), CLAIMS.items(), ids=CLAIMS)
def test_a_claim_is_true_false_or_without_a_value_alike_in_both_readings(text, truths):
    found = [worked_out(text, Fraction(point)).holds for point in POINTS]
    assert found == [TRUTHS[letter] for letter in truths]
    assert told_to_z3(text) == truths


@pytest.mark.parametrize(
    ("formula", "truths"), [(1 / x, "FF?TT"), (x**-2, "TT?TT"), (x**2, "TTFTT")]
)
def test_a_name_has_no_value_where_its_formula_divides_by_zero(formula, truths):
    assert told_to_z3("x > 0", formula) == truths


@pytest.mark.parametrize(("point", "sign"), [("-1/2", "<"), ("0", "=="), ("1/2", ">")])
def test_a_small_number_has_exactly_one_sign(point, sign):
    assert [each for each in ("<", "==", ">") if at(point, has_sign(x, each))] == [sign]


def test_dividing_by_a_name_whose_formula_is_zero_gives_no_value():
    assert told_to_z3("1 / x > 0", sp.S.Zero) == "?????"


@pytest.mark.parametrize("text", ["1 / 0 > 0", "1 / (x - x) > 0", "(x - x)^-1 > 0"])
def test_a_divisor_that_is_always_zero_is_an_error(text):
    with pytest.raises(InputError, match="divides by zero"):
        told_to_z3(text)


@pytest.mark.parametrize("text", ["0^0 == 1", "0^1 == 0"])
def test_a_power_of_zero_that_is_not_negative_divides_by_nothing(text):
    assert told_to_z3(text) == "TTTTT"


@pytest.mark.parametrize("value", [sp.exp(x), 1 + x**x, 1 + sp.sqrt(x)], ids=str)
def test_z3_is_given_nothing_but_polynomials(value):
    with pytest.raises(TypeError):
        has_sign(value, ">")


@pytest.mark.parametrize(
    ("text", "sides"),
    [
        ("1 > 2 and 3 > 4", (1, 2)),
        ("1 < 2 and 3 > 4", (3, 4)),
        ("1 > 2 or 3 > 4", (3, 4)),
        ("not (1 < 2 or 3 < 4)", (1, 2)),
        ("1 < 2 implies 3 > 4", (3, 4)),
    ],
)
def test_the_sides_are_those_of_the_comparison_that_settles_the_claim(text, sides):
    truth = worked_out(text, None)
    assert (truth.holds, truth.sides) == (False, sides)


@pytest.mark.parametrize(
    ("text", "holds"),
    [
        ("x < 1", True),
        ("1 < x", False),
        ("x > 0", None),
        ("sign(x) == 0", None),
        ("1 / x != 0", None),
        ("x^-1 != 0", None),
        ("x^0 == 1", True),
        ("x * 2 < 1", True),
        ("x / 2 < 1", True),
        ("1 / (x + 2) < 1", True),
    ],
)
def test_an_enclosure_of_zero_settles_only_what_is_true_all_through_it(text, holds):
    assert worked_out(text, REAL.around(REAL(0), REAL(Fraction(1, 4)))).holds is holds


def test_an_exact_number_and_an_enclosure_combine_to_an_enclosure():
    low, high = bounds(worked_out("x + 1 / 3 > 0", REAL.exp(REAL(1))).sides[0])
    assert Fraction("3.0516151") < low < high < Fraction("3.0516152")
