"""A root or a digit is vouched for only where an enclosure shows it."""

from fractions import Fraction
from math import log

import pytest
from support.books import BOND, book_of

from aswproof.numeric.reference import certify as certifying
from aswproof.numeric.reference.certify import certify, nearest_floats, round_enclosure
from aswproof.numeric.reference.discounting import discount_rate
from aswproof.numeric.reference.enclosures import Enclosure, Imprecise
from aswproof.numeric.reference.intervals import arithmetic, bounds
from aswproof.numeric.reference.zspread import ShiftedCurve

REAL = arithmetic(100)


@pytest.mark.parametrize(
    ("low", "high", "value", "note"),
    [
        ("1.23449", "1.23451", "1.2345", "lies on a rounding boundary, so 5 digits are given"),
        ("1.2341", "1.2349", "1.23", "cannot certify the rounding to 4 digits; 3 are given"),
        ("1.1", "1.4", "1", "cannot certify the rounding to 4 digits; 1 are given"),
        ("1.4", "1.6", "None", "cannot certify any digit: the enclosure is too wide"),
        ("0", "0.0004", "0.000", "it is zero to 3 decimals"),
        ("-0.0004", "0", "0.000", "it is zero to 3 decimals"),
        ("-0.006", "0.00001", "0.0", "it is zero to 1 decimals"),
        ("1.234", "1.236", "1.2", "cannot certify the rounding to 4 digits; 2 are given"),
        ("0.125", "0.125", "0.1250", ""),
    ],
)
def test_a_note_says_how_the_digits_depart_from_those_asked(low, high, value, note):
    found = round_enclosure(Fraction(low), Fraction(high), 4)
    assert str(found.value) == value
    assert note in found.note if note else not found.note


def quantity_that_loses(bits_lost, size=1):
    def quantity(core, _name):
        real = core.real
        return real.around(real(Fraction(4, 3) * size), real.one / 2 ** (real.bits - bits_lost))

    return quantity


def test_the_precision_is_raised_when_the_arithmetic_loses_many_bits(monkeypatch):
    monkeypatch.setattr(certifying, "quantity", quantity_that_loses(80))
    found = certify(book_of([BOND]).bond(0), ["any"], 10)["any"]
    assert (str(found.value), found.note) == ("1.333333333", "")


@pytest.mark.parametrize(
    ("bits_lost", "size", "is_given"), [(90, 1, True), (115, 1, False), (115, 10**6, True)]
)
def test_a_float_is_given_only_from_a_narrow_enclosure(monkeypatch, bits_lost, size, is_given):
    monkeypatch.setattr(certifying, "quantity", quantity_that_loses(bits_lost, size))
    found = nearest_floats(book_of([BOND]).bond(0), ["any"])["any"]
    assert found == pytest.approx(4 / 3 * size if is_given else float("nan"), nan_ok=True)


@pytest.mark.parametrize("root", [-5000, -7, Fraction(3, 10), 40, 5000])
@pytest.mark.parametrize("steepness", [Fraction(1, 1000), 50])
def test_a_root_on_a_cliff_between_two_plateaus_is_enclosed(root, steepness):
    def falling(x):
        rise = (x - root) * steepness
        return -rise / REAL.sqrt(1 + rise**2)

    low, high = bounds(REAL.root(falling))
    assert low < root < high
    assert high - low < 1e-20


@pytest.mark.parametrize(
    "function", [lambda x: -(x**2), lambda x: x**2, lambda x: abs(x) - x, lambda x: -abs(x) - x]
)
def test_a_function_that_only_touches_zero_has_no_certified_root(function):
    with pytest.raises(Imprecise):
        REAL.root(function, guess=0.0)


@pytest.mark.parametrize("bits", [20, 100, 400])
@pytest.mark.parametrize("width", [0, Fraction(1, 10**5)])
def test_a_discount_rate_encloses_the_roots_for_every_amount_in_range(bits, width):
    """10 and 110, in one and two years, are worth 100 at 10% a year."""
    real, fine = arithmetic(bits), arithmetic(1000)
    amounts = [real.around(fine(amount), fine(width)) for amount in (10, 110)]
    low, high = bounds(discount_rate(amounts, [1, 2], 1, real(100), real))
    for first, second in ((10 - width, 110 - width), (10 + width, 110 + width)):
        factor = (fine.sqrt(fine(first**2 + 400 * second)) - first) / (2 * second)
        assert low < -fine.log(factor) < high
    assert high - low < width + Fraction(2**10, 2**bits)


@pytest.mark.parametrize(
    ("amounts", "ticks", "price"),
    [([-10, 110], [1, 2], 90), ([10, 110], [2, 1], 90), ([10, 110], [1, 2], 0), ([10], [0], 9)],
)
def test_flows_whose_value_need_not_fall_are_left_to_the_general_search(amounts, ticks, price):
    assert discount_rate([REAL(a) for a in amounts], ticks, 1, REAL(price), REAL) is None


@pytest.mark.parametrize("value", [Fraction(1, 3), Fraction(-1, 3), Fraction(22, 7)])
def test_a_fraction_lies_strictly_inside_its_enclosure(value):
    for bits in range(4, 40):
        low, high = Enclosure.of_ratio(value.numerator, value.denominator, bits).ends()
        assert low < value < high


def test_an_end_too_long_to_write_out_is_refused():
    with pytest.raises(Imprecise, match="unbounded"):
        Enclosure(0, 1, 10**7, 100).ends()


def test_a_logarithm_or_an_exponential_with_no_enclosure_is_refused():
    with pytest.raises(Imprecise, match="not known to be positive"):
        REAL.log(REAL.zero.up_to(REAL.one))
    with pytest.raises(Imprecise, match="vast"):
        REAL.exp(REAL(2**200))


def test_a_z_spread_is_found_by_the_general_search_where_a_flow_is_negative():
    """At a spread of log 2, the flows of −2 and 12 are worth −1 and 3."""
    flows = [(Fraction(1), Fraction(-2), REAL.one), (Fraction(2), Fraction(12), REAL.one)]
    low, high = bounds(ShiftedCurve(flows, 0, REAL).spread(REAL(2)))
    assert float(low) == float(high) == pytest.approx(log(2), abs=1e-15)
