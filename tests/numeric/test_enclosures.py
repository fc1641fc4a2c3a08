"""Our enclosures against Arb's, which are rigorous and share no code with mpmath."""

import operator
import os
import random
from fractions import Fraction

import flint
import pytest
from mpmath.ctx_iv import MPIntervalContext
from mpmath.libmp import to_rational

from aswproof.numeric.reference.certify import round_enclosure
from aswproof.numeric.reference.enclosures import (
    Enclosure,
    Imprecise,
    sum_of_multiples,
    sum_of_products,
)
from aswproof.numeric.reference.intervals import arithmetic, bounds

POINTS = 10 * int(os.environ.get("ASWPROOF_EXAMPLES", 120))
IN_ARB = {
    "exp": lambda x: x.exp(),
    "log": lambda x: x.log(),
    "sqrt": lambda x: x.sqrt(),
    "normal": lambda x: (-x / flint.arb(2).sqrt()).erfc() / 2,
}


@pytest.fixture(autouse=True)
def _many_bits():
    with flint.ctx.workprec(3000):
        yield


def ball(fraction):
    return flint.arb(flint.fmpq(fraction.numerator, fraction.denominator))


def between(ends, truth):
    return ball(ends[0]) <= truth <= ball(ends[1])


def encloses(enclosure, truth):
    return between(bounds(enclosure), truth)


def argument(name, draw):
    """Binary fractions, which no rounding of the input pads."""
    size = Fraction(draw.getrandbits(48) + 1, 2 ** draw.choice([42, 46, 48, 52, 60, 90]))
    if name in ("exp", "normal"):
        return draw.choice([size, -size])
    return draw.choice([size, 1 + size])


@pytest.mark.parametrize("name", IN_ARB)
def test_each_function_encloses_the_true_value_tightly(name):
    draw = random.Random(name)
    for _ in range(POINTS // 20 if name == "normal" else POINTS):
        real, x = arithmetic(draw.choice([93, 100, 160, 216, 716])), argument(name, draw)
        enclosure = getattr(real, name)(real(x))
        assert encloses(enclosure, IN_ARB[name](ball(x))), (x, real.bits)
        low, high = bounds(enclosure)
        assert high - low < max(abs(high), 1) / 2 ** (real.bits - 16)


def test_exp_encloses_the_values_that_mpmath_misses():
    """For a tiny x, exp(x) lies just beside a number that the precision holds exactly."""
    real, plain = arithmetic(100), MPIntervalContext()
    plain.prec = 100
    points = [Fraction(sign, 2**power) for sign in (1, -1) for power in range(20, 110)]
    theirs = [plain.exp(plain.mpf(x.numerator) / x.denominator)._mpi_ for x in points]
    missed = [
        x
        for x, ends in zip(points, theirs, strict=True)
        if not between([Fraction(*to_rational(end)) for end in ends], ball(x).exp())
    ]
    assert missed, "mpmath now rounds these outward, so this test needs other points"
    assert all(encloses(real.exp(real(x)), ball(x).exp()) for x in points)


def test_a_wide_argument_is_enclosed_at_both_ends():
    real = arithmetic(100)
    wide = real.around(real(Fraction(2)), real.one)
    for name, truth in IN_ARB.items():
        assert all(encloses(getattr(real, name)(wide), truth(flint.arb(end))) for end in (1, 3))


def test_exact_values_stay_exact():
    real = arithmetic(100)
    assert bounds(real.exp(real.zero)) == (1, 1)
    assert bounds(real.log(real.one)) == (0, 0)


def test_a_square_root_starts_at_zero():
    real = arithmetic(100)
    assert bounds(real.sqrt(real.zero)) == (0, 0)
    with pytest.raises(Imprecise):
        real.sqrt(real.around(real.zero, real.one))


@pytest.mark.parametrize(("reach", "value"), [("0.004", "0.00"), ("0.04", "0.0"), ("0.4", "None")])
def test_a_range_about_zero_certifies_only_the_decimals_that_are_zero_throughout(reach, value):
    assert str(round_enclosure(-Fraction(reach), Fraction(reach), 10).value) == value


BITS = 20  # so few that most operations round


def any_enclosure(draw):
    """Points, narrow and wide ranges of either sign, zero, and sizes that are far apart."""
    low = draw.choice([0, 1, -1, draw.randint(-(2**BITS), 2**BITS)])
    width = draw.choice([0, 0, 1, draw.randint(0, 2**BITS)])
    return Enclosure(low, low + width, draw.choice([0, draw.randint(-150, 150)]), BITS)


@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_arithmetic_holds_every_exact_result_and_little_more(operation):
    draw = random.Random(operation.__name__)
    for _ in range(POINTS):
        x, y = any_enclosure(draw), any_enclosure(draw)
        if operation is operator.truediv and y.may_be_zero:
            with pytest.raises(Imprecise):
                x / y
            continue
        exact = [operation(a, b) for a in x.ends() for b in y.ends()]
        low, high = operation(x, y).ends()
        slack = max(map(abs, exact)) / 2 ** (BITS - 2)
        assert min(exact) - slack <= low <= min(exact), (x, y)
        assert max(exact) <= high <= max(exact) + slack, (x, y)


@pytest.mark.parametrize("positive", [True, False])
def test_a_sum_of_products_holds_every_exact_result_and_little_more(positive):
    draw = random.Random(positive)
    for _ in range(POINTS):
        these = [any_enclosure(draw) for _ in range(draw.randint(0, 4))]
        those = [abs(any_enclosure(draw)) if positive else any_enclosure(draw) for _ in these]
        pairs = zip(these, those, strict=True)
        terms = [[a * b for a in x.ends() for b in y.ends()] for x, y in pairs]
        least, most = sum(map(min, terms)), sum(map(max, terms))
        slack = Fraction(sum(max(map(abs, term)) for term in terms), 2 ** (BITS - 4))
        low, high = sum_of_products(these, those, BITS).ends()
        assert least - slack <= low <= least, (these, those)
        assert most <= high <= most + slack, (these, those)


def test_powers_sizes_and_plain_operands_are_enclosed():
    draw = random.Random(0)
    for _ in range(POINTS // 4):
        x, plain = any_enclosure(draw), Fraction(draw.randint(1, 999), -draw.randint(1, 999))
        ends = x.ends()
        functions = [abs, lambda v: v**2, lambda v: (-v) ** 3, lambda v, c=plain: c - v * c + 2]
        functions += [] if x.may_be_zero else [lambda v, c=plain: c / v]
        functions += [lambda v: v**-2] if x.low == x.high != 0 else []
        for function in functions:
            low, high = function(x).ends()
            for inside in (*ends, sum(ends) / 2, *[Fraction()] * x.may_be_zero):
                assert low <= function(inside) <= high, x


def test_a_comparison_is_true_only_of_every_number_in_both_ranges():
    draw = random.Random(1)
    for _ in range(POINTS):
        x, y = any_enclosure(draw), any_enclosure(draw)
        for holds in (operator.lt, operator.le, operator.gt, operator.ge, operator.eq):
            always = all(holds(a, b) for a in x.ends() for b in y.ends())
            far_apart = abs(x.exponent - y.exponent) > 4 * BITS
            assert holds(x, y) == always or (always and far_apart), (x, y)


def test_a_sum_of_multiples_holds_every_exact_result_and_little_more():
    draw = random.Random(2)
    for _ in range(POINTS // 4):
        numbers = [any_enclosure(draw) for _ in range(draw.randint(1, 4))]
        counts = [draw.randint(-1, 9) for _ in numbers]
        terms = [[n * end for end in x.ends()] for n, x in zip(counts, numbers, strict=True)]
        least, most = sum(map(min, terms)), sum(map(max, terms))
        slack = Fraction(sum(max(map(abs, term)) for term in terms), 2 ** (BITS - 4))
        low, high = sum_of_multiples(counts, numbers, BITS).ends()
        assert least - slack <= low <= least, (counts, numbers)
        assert most <= high <= most + slack, (counts, numbers)


def test_a_gain_holds_every_exact_result_and_little_more():
    draw = random.Random(3)
    for _ in range(POINTS):
        x, y = any_enclosure(draw), any_enclosure(draw)
        if not y.may_be_zero:
            gains = [a / b - 1 for a in x.ends() for b in y.ends()]
            slack = (1 + max(map(abs, gains))) / 2 ** (BITS - 4)
            low, high = x.gain_over(y).ends()
            assert min(gains) - slack <= low <= min(gains), (x, y)
            assert max(gains) <= high <= max(gains) + slack, (x, y)


@pytest.mark.parametrize("name", ["exp", "log"])
@pytest.mark.parametrize("width", [Fraction(1, 2**bits) for bits in (1, 19, 23, 70)])
def test_a_function_of_a_range_holds_its_values_at_both_ends(name, width):
    real, start = arithmetic(100), Fraction(5, 4)
    enclosure = getattr(real, name)(real(start).up_to(real(start + width)))
    assert all(encloses(enclosure, IN_ARB[name](ball(end))) for end in (start, start + width))
    low, high = bounds(enclosure)
    assert high - low < 8 * width
