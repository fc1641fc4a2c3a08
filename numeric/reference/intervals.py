"""Interval arithmetic at a stated precision, and certified roots."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

from mpmath.libmp import from_man_exp, mpf_exp, mpf_log, mpf_pi, mpf_sqrt, round_nearest

from .enclosures import Enclosure
from .enclosures import Imprecise as Imprecise

Interval: TypeAlias = Any  # an Enclosure
Real: TypeAlias = Any  # an Interval, or an exact Fraction
_Binary: TypeAlias = tuple[int, int, int, int]  # mpmath's sign, mantissa, exponent and length

# mpmath's functions are accurate to about their last bit, but do not always round the way that
# they are asked to. So we compute more bits than we need, and trust only half of the extra ones.
_EXTRA_BITS = 32
_DOUBTED_BITS = 16
_SLIGHT_BITS = 20
_LARGEST_POWER_BITS = 64  # of an argument of exp
# Past this many times the bits, a square puts the normal distribution's tail below the last bit.
_TAIL_SQUARE = 1.4
_WIDENINGS, _WIDER = 8, 256  # of the bracket around a root
_MOST_SECANTS = 300
_LONGEST_STEP = 10  # times 1 plus the size of the point that it starts from
_NOISY_BITS = 8  # a step within the last so many bits is the last
BITS_FOR_A_FLOAT = 160  # enough for a result that is then rounded to a float


class Undefined(ArithmeticError):
    """The quantity does not exist for this input; the message says why."""


class _Point(NamedTuple):
    x: Interval
    y: Interval


class Arithmetic:
    """Numbers and functions at one precision. Use `arithmetic`, which shares one for each."""

    def __init__(self, bits: int) -> None:
        self.bits, self._working = bits, bits + _EXTRA_BITS
        self.zero, self.one = Enclosure(0, 0, 0, bits), Enclosure(1, 1, 0, bits)
        self._of_ratio = lru_cache(maxsize=4096)(partial(Enclosure.of_ratio, bits=bits))

    def __call__(self, value: Real) -> Interval:
        """An enclosure of another precision is taken at this one."""
        if type(value) is not Enclosure:
            return self._of_ratio(*value.as_integer_ratio())
        if value.bits == self.bits:
            return value
        return Enclosure(value.low, value.high, value.exponent, self.bits)

    def each(self, values: Iterable[Real]) -> list[Interval]:
        """Flows often repeat one number, which is then enclosed once."""
        found, last, enclosed = [], None, None
        for value in values:
            if value is not last:
                last, enclosed = value, self(value)
            found.append(enclosed)
        return found

    def exp(self, x: Real) -> Interval:
        x = self(x)
        if x.exponent > 0 and not abs(x) < 2**_LARGEST_POWER_BITS:
            raise Imprecise("the exponential of a vast number")
        if x.low == x.high == 0:
            return self.one
        width = Enclosure(0, x.high - x.low, x.exponent, self.bits)
        if not self._is_slight(width):
            return self._rising(mpf_exp, x)
        # Up to a width of one, its exponential is less than one and twice the width.
        return self._at(mpf_exp, x.low, x.exponent) * (self.one + width * 2)

    def log(self, x: Interval) -> Interval:
        if x.low <= 0:
            raise Imprecise("the logarithm of a number that is not known to be positive")
        # The logarithm lies under its tangent at the lower end.
        rise = Enclosure.of_ratio(x.high - x.low, x.low, self.bits)
        if not self._is_slight(rise):
            return self._rising(mpf_log, x)
        return self._at(mpf_log, x.low, x.exponent) + self.zero.up_to(rise)

    def sqrt(self, x: Interval) -> Interval:
        if x.low < 0:
            raise Imprecise("the square root of a number that may be negative")
        return self._rising(mpf_sqrt, x)

    def _is_slight(self, width: Enclosure) -> bool:
        """So small that a function's value at one end, and a bound on its slope, lose nothing."""
        return width.high.bit_length() + width.exponent < -_SLIGHT_BITS or not width.high

    def _rising(self, function: Callable[..., _Binary], x: Enclosure) -> Enclosure:
        """An increasing function lies between its values at the ends."""
        return self._at(function, x.low, x.exponent).up_to(self._at(function, x.high, x.exponent))

    def _at(self, function: Callable[..., _Binary], mantissa: int, exponent: int) -> Enclosure:
        argument = from_man_exp(mantissa, exponent)
        return self._doubted(function(argument, self._working, round_nearest))

    def _doubted(self, value: _Binary) -> Enclosure:
        """One of mpmath's results, widened each way. It gives zero only where that is exact."""
        negative, mantissa, exponent, length = value
        if not mantissa:
            return self.zero
        padding = self._working - length
        centre, doubt = int(-mantissa if negative else mantissa) << padding, 2**_DOUBTED_BITS
        return Enclosure(centre - doubt, centre + doubt, exponent - padding, self.bits)

    def normal(self, x: Interval) -> Interval:
        """The standard normal distribution function, which rises: so its ends enclose it."""
        return self._normal(x.lower).up_to(self._normal(x.upper))

    def _normal(self, x: Interval) -> Interval:
        """One half plus the density times x + x³/3 + x⁵/15 + ..., with the tail bounded."""
        square, tiny = x * x, self.one / 2**self.bits
        if not square.upper < 2 * self.bits:
            if not square.lower > _TAIL_SQUARE * self.bits:
                raise Imprecise("the normal distribution at a number that is barely known")
            return self.around(self.one if x > 0 else self.zero, tiny)
        pi = self._doubted(mpf_pi(self._working))
        density = self.exp(-square / 2) / self.sqrt(2 * pi)
        term = total = x * density
        count = 1
        # Once each term is under half the one before, the rest add up to less than the last.
        while not (count > 2 * square.upper and abs(term).upper < tiny):
            count += 2
            term = term * square / count
            total += term
        return self.around(total, abs(term)) + self.one / 2

    def around(self, centre: Interval, radius: Interval) -> Interval:
        return (centre - radius).up_to(centre + radius)

    def root(self, falling: Callable[[Interval], Interval], guess: float = 0.03) -> Interval:
        """Enclose the zero of a continuous, decreasing function by a change of sign."""
        x, slope = self._approximate_root(falling, guess)
        residual = falling(x)
        radius = (4 * abs(residual) / abs(slope) + (1 + abs(x)) / 2**self.bits).upper
        for _ in range(_WIDENINGS):
            bracket = self.around(x, radius)
            if falling(bracket.lower).lower > 0 and falling(bracket.upper).upper < 0:
                return bracket
            radius *= _WIDER
        raise Imprecise("no change of sign around the root")

    def _approximate_root(
        self, falling: Callable[[Interval], Interval], guess: float
    ) -> tuple[Interval, Interval]:
        """Secant steps inside the tightest bracket seen. Nothing here needs to be rigorous."""
        low = high = None
        x, slope, previous = self(guess), -self.one, None
        for _ in range(_MOST_SECANTS):
            enclosure = falling(x)
            if enclosure.may_be_zero:
                break
            y = enclosure.mid
            low, high = (x, high) if y > 0 else (low, x)
            if previous is not None:
                run, rise = x - previous.x, y - previous.y
                if rise * run < 0:
                    slope = (rise / run).mid
            previous, scale = _Point(x, y), 1 + abs(x)
            step = y / slope
            if not abs(step).upper < _LONGEST_STEP * scale:
                step = -_LONGEST_STEP * scale * y / abs(y)
            x = (x - step).mid
            if abs(step).upper < scale / 2 ** (self.bits - _NOISY_BITS):
                break
            if low is not None and high is not None and not low < x < high:
                x = ((low + high) / 2).mid
        return x, slope


@lru_cache(maxsize=64)
def arithmetic(bits: int) -> Arithmetic:
    return Arithmetic(bits)


def bounds(value: Real) -> tuple[Fraction, Fraction]:
    """The exact endpoints of an enclosure."""
    return (value, value) if isinstance(value, Fraction) else value.ends()


def middle(value: Real) -> Fraction:
    if type(value) is Fraction:
        return value
    low, high = bounds(value)
    return (low + high) / 2
