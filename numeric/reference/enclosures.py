"""A range that is sure to hold a real number, and arithmetic that keeps it so.

Both ends are whole numbers times one power of two. Each operation is done exactly, and its ends
are then rounded outward. That is several times faster than mpmath's own intervals, and short
enough to check by eye.
"""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import TypeAlias

Operand: TypeAlias = "Enclosure | Fraction | int | float"
_MOST_EXPONENT = 10**6  # beyond it, an end is too long to write out as a fraction
_SPARE_PLACES = 8
_WIDEST_SUM = 8  # times the bits: terms further apart in size are too long to add exactly


class Imprecise(ArithmeticError):
    """The working precision does not settle the matter."""


class Enclosure:
    """From `low` to `high`, times two to the `exponent`. The ends keep about so many `bits`.

    A comparison is true only if it holds for every number in the range.
    """

    __slots__ = ("bits", "exponent", "high", "low")

    def __init__(self, low: int, high: int, exponent: int, bits: int) -> None:
        excess = (high if high > -low else low).bit_length() - bits
        if excess > 0:
            # A shift rounds down, so the upper end is negated around it.
            low, high, exponent = low >> excess, -(-high >> excess), exponent + excess
        self.low, self.high, self.exponent, self.bits = low, high, exponent, bits

    @staticmethod
    def of_ratio(top: int, bottom: int, bits: int) -> "Enclosure":
        """`bottom` is positive."""
        if bottom == 1:
            return Enclosure(top, top, 0, bits)
        shift = bits + bottom.bit_length()
        low, remainder = divmod(top << shift, bottom)
        return Enclosure(low, low + (remainder > 0), -shift, bits)

    def _like(self, value: Operand) -> "Enclosure":
        if isinstance(value, Enclosure):
            return value
        return Enclosure.of_ratio(*value.as_integer_ratio(), self.bits)

    def ends(self) -> tuple[Fraction, Fraction]:
        if (self.low or self.high) and abs(self.exponent) > _MOST_EXPONENT:
            raise Imprecise("the enclosure is unbounded")
        if self.exponent >= 0 and (self.low or self.high):
            return Fraction(self.low << self.exponent), Fraction(self.high << self.exponent)
        parts = 1 << -self.exponent if self.low or self.high else 1
        return Fraction(self.low, parts), Fraction(self.high, parts)

    @property
    def lower(self) -> "Enclosure":
        return Enclosure(self.low, self.low, self.exponent, self.bits)

    @property
    def upper(self) -> "Enclosure":
        return Enclosure(self.high, self.high, self.exponent, self.bits)

    @property
    def mid(self) -> "Enclosure":
        """One number near the middle."""
        centre = (self.low + self.high) // 2
        return Enclosure(centre, centre, self.exponent, self.bits)

    def up_to(self, other: "Enclosure") -> "Enclosure":
        """From the lower end of this to the upper end of the other."""
        low, _, _, high, exponent = self._aligned(other)
        return Enclosure(low, high, exponent, self.bits)

    def _aligned(self, other: "Enclosure") -> tuple[int, int, int, int, int]:
        """The ends of both on one exponent, and that exponent."""
        gap = self.exponent - other.exponent
        if gap < 0:
            low, high, own_low, own_high, exponent = other._aligned(self)
            return own_low, own_high, low, high, exponent
        if not (self.low or self.high):
            return 0, 0, other.low, other.high, other.exponent
        # Digits of the other that lie far below our last one are rounded outward, not kept.
        widest_gap = 2 * (self.bits + other.bits)
        if gap > widest_gap:
            return self._aligned(other._without_last(gap - widest_gap))
        return self.low << gap, self.high << gap, other.low, other.high, other.exponent

    def _without_last(self, count: int) -> "Enclosure":
        shift = min(count, self.bits + 2)  # any longer shift gives the same ends
        low, high = self.low >> shift, -(-self.high >> shift)
        return Enclosure(low, high, self.exponent + count, self.bits)

    def __add__(self, other: Operand) -> "Enclosure":
        low, high, other_low, other_high, exponent = self._aligned(self._like(other))
        return Enclosure(low + other_low, high + other_high, exponent, self.bits)

    def __sub__(self, other: Operand) -> "Enclosure":
        low, high, other_low, other_high, exponent = self._aligned(self._like(other))
        return Enclosure(low - other_high, high - other_low, exponent, self.bits)

    def __mul__(self, other: Operand) -> "Enclosure":
        if not isinstance(other, Enclosure):
            other = self._like(other)
        exponent = self.exponent + other.exponent
        if self.low >= 0 and other.low >= 0:
            return Enclosure(self.low * other.low, self.high * other.high, exponent, self.bits)
        if self.high <= 0 and other.low >= 0:
            return Enclosure(self.low * other.high, self.high * other.low, exponent, self.bits)
        corners = [a * b for a in (self.low, self.high) for b in (other.low, other.high)]
        return Enclosure(min(corners), max(corners), exponent, self.bits)

    def __truediv__(self, other: Operand) -> "Enclosure":
        other = self._like(other)
        if other.high < 0:
            return -self / -other
        if other.low <= 0:
            raise Imprecise("a division by a number that may be zero")
        shift = self.bits + other.high.bit_length()
        low = (self.low << shift) // (other.high if self.low >= 0 else other.low)
        high = -((-self.high << shift) // (other.low if self.high >= 0 else other.high))
        return Enclosure(low, high, self.exponent - other.exponent - shift, self.bits)

    def gain_over(self, other: "Enclosure") -> "Enclosure":
        """This over the other, less one. It is the commonest step, so it is rounded only once."""
        places, gap = self.bits + _SPARE_PLACES, self.exponent - other.exponent
        if self.low <= 0 or other.low <= 0 or abs(gap) > places:
            return self / other - 1
        low = (self.low << places + gap) // other.high
        high = -((-self.high << places + gap) // other.low)
        return Enclosure(low - (1 << places), high - (1 << places), -places, self.bits)

    __radd__, __rmul__ = __add__, __mul__

    def __rsub__(self, other: Operand) -> "Enclosure":
        return self._like(other) - self

    def __rtruediv__(self, other: Operand) -> "Enclosure":
        return self._like(other) / self

    def __neg__(self) -> "Enclosure":
        return Enclosure(-self.high, -self.low, self.exponent, self.bits)

    def __abs__(self) -> "Enclosure":
        least = max(self.low, -self.high, 0)
        return Enclosure(least, max(-self.low, self.high), self.exponent, self.bits)

    def __pow__(self, power: int) -> "Enclosure":
        if power < 0:
            return 1 / self**-power
        base = self if power % 2 else abs(self)  # so that the power rises with it
        return Enclosure(base.low**power, base.high**power, base.exponent * power, self.bits)

    def _difference(self, other: Operand) -> tuple[int, int]:
        """The least and the most that this can exceed the other by, in some unit."""
        low, high, other_low, other_high, _ = self._aligned(self._like(other))
        return low - other_high, high - other_low

    def __lt__(self, other: Operand) -> bool:
        return self._difference(other)[1] < 0

    def __gt__(self, other: Operand) -> bool:
        return self._difference(other)[0] > 0

    def __le__(self, other: Operand) -> bool:
        return self._difference(other)[1] <= 0

    def __ge__(self, other: Operand) -> bool:
        return self._difference(other)[0] >= 0

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Enclosure | Fraction | int | float) and other <= self <= other

    def __hash__(self) -> int:
        """Only a single number equals anything, so one end will do."""
        return hash(self.ends()[0])

    @property
    def may_be_zero(self) -> bool:
        return self.low <= 0 <= self.high

    def __float__(self) -> float:
        return float(sum(self.ends()) / 2)

    def __repr__(self) -> str:
        return f"[{self.low}, {self.high}] × 2^{self.exponent}"


def sum_of_products(these: Sequence[Enclosure], those: Sequence[Enclosure], bits: int) -> Enclosure:
    """It is added up exactly and rounded once, which is quicker and tighter than term by term."""
    exponents = [x.exponent + y.exponent for x, y in zip(these, those, strict=True)]
    least = min(exponents, default=0)
    if max(exponents, default=0) - least > _WIDEST_SUM * bits:
        return sum(map(mul, these, those), Enclosure(0, 0, 0, bits))
    low = high = 0
    for x, y, exponent in zip(these, those, exponents, strict=True):
        if x.low >= 0 and y.low >= 0:
            lowest, highest = x.low * y.low, x.high * y.high
        else:
            corners = x.low * y.low, x.low * y.high, x.high * y.low, x.high * y.high
            lowest, highest = min(corners), max(corners)
        low += lowest << exponent - least
        high += highest << exponent - least
    return Enclosure(low, high, least, bits)


def sum_of_multiples(counts: Sequence[int], numbers: Sequence[Enclosure], bits: int) -> Enclosure:
    """Likewise, where one of each pair is a whole number."""
    exponents = [number.exponent for number in numbers]
    least = min(exponents)
    if max(exponents) - least > _WIDEST_SUM * bits or min(counts) < 0:
        return sum(map(mul, numbers, counts), Enclosure(0, 0, 0, bits))
    low = high = 0
    for count, number in zip(counts, numbers, strict=True):
        count <<= number.exponent - least
        low += count * number.low
        high += count * number.high
    return Enclosure(low, high, least, bits)
