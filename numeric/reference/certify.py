"""Decimal digits that an enclosure vouches for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from functools import lru_cache
from math import nan

from aswproof.market.bond import Bond

from .intervals import BITS_FOR_A_FLOAT, Imprecise, Undefined, arithmetic, bounds
from .topics import quantity, valuation_of
from .valuation import Valuation

_GUARD_BITS = 50
_DOUBLINGS = 2
_WIDEST_FOR_A_FLOAT = 1e-18  # of an enclosure, relative to 1 plus its size


@dataclass(frozen=True)
class Certified:
    """The true value rounded to nearest. A `note` explains any departure from the digits asked."""

    value: Decimal | None
    note: str = ""

    @property
    def settled(self) -> bool:
        """All the digits are there, or it is zero to many more, or there is no such value."""
        return not self.note.startswith("cannot certify") or self.value == 0


def _when_needed(bond: Bond, bits: int) -> Callable[[], Valuation]:
    """Choosing the workout date takes yields, which can fail as any measure can."""
    made: list[Valuation] = []

    def valuation() -> Valuation:
        if not made:
            made.append(valuation_of(bond, arithmetic(bits)))
        return made[0]

    return valuation


def _bits_in(digits: int) -> int:
    """Ten bits hold three digits."""
    return digits * 10 // 3


def certify(bond: Bond, measures: Sequence[str], digits: int) -> dict[str, Certified]:
    """Raise the precision until both ends of each enclosure round alike, up to a cap."""
    results: dict[str, Certified] = {}
    pending = list(measures)
    for doubling in range(_DOUBLINGS + 1):
        valuation = _when_needed(bond, (_bits_in(digits) + _GUARD_BITS) << doubling)
        for measure in list(pending):
            try:
                results[measure] = round_enclosure(*bounds(quantity(valuation(), measure)), digits)
            except Undefined as reason:
                results[measure] = Certified(None, f"does not exist: {reason}")
                pending.remove(measure)
            except Imprecise as reason:
                results[measure] = Certified(None, f"cannot certify any digit: {reason}")
            else:
                if not results[measure].note:
                    pending.remove(measure)
        if not pending:
            break
    return results


def nearest_floats(bond: Bond, names: Sequence[str]) -> dict[str, float]:
    """Attributes of a valuation to a float's precision; NaN where there is no such value."""
    valuation, values = _when_needed(bond, BITS_FOR_A_FLOAT), {}
    for name in names:
        try:
            low, high = bounds(quantity(valuation(), name))
            narrow = high - low < _WIDEST_FOR_A_FLOAT * (1 + abs(low))
            values[name] = float((low + high) / 2) if narrow else nan
        except (Undefined, Imprecise, OverflowError):
            values[name] = nan
    return values


def round_enclosure(low: Fraction, high: Fraction, digits: int) -> Certified:
    if low.numerator <= 0 <= high.numerator:
        if low == high:
            return Certified(Decimal(0))
        exponent = _rounded(2 * max(-low, high), 1).adjusted() + 1
        if exponent >= 0:
            return Certified(None, "cannot certify any digit: the enclosure is too wide")
        note = f"cannot certify a significant digit: it is zero to {-exponent} decimals"
        return Certified(Decimal((0, (0,), exponent)), f"{note}, and may be exactly zero")
    if (value := _rounded(low, digits)) == _rounded(high, digits):
        return Certified(_padded(value, digits))
    # A value that lies on a rounding boundary never settles, but its next digit does.
    for count in (digits + 1, *range(digits - 1, 0, -1)):
        if (value := _rounded(low, count)) == _rounded(high, count):
            note = f"cannot certify the rounding to {digits} digits; {count} are given"
            if count > digits:
                note = f"lies on a rounding boundary, so {count} digits are given"
            return Certified(_padded(value, count), note)
    return Certified(None, "cannot certify any digit: the enclosure is too wide")


@lru_cache(maxsize=16)
def _context(digits: int) -> Context:
    return Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)


def _rounded(value: Fraction, digits: int) -> Decimal:
    return _context(digits).divide(value.numerator, value.denominator)


def _padded(value: Decimal, digits: int) -> Decimal:
    """With zeros, where it came out exact in fewer digits."""
    return _context(digits).quantize(value, Decimal((0, (1,), value.adjusted() - digits + 1)))
