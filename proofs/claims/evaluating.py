"""Whether a claim holds for given values: exactly or, if one is irrational, in intervals."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from aswproof.numeric.reference.intervals import Real

from ..samples import REAL, Unsettled, sign_of
from .postfix import ARITHMETIC, CONNECTIVES, RELATIONS, Postfix, fold


@dataclass(frozen=True)
class Truth:
    holds: bool | None  # None if a divisor is zero, or an enclosure is too wide to tell
    sides: tuple[Real, ...] = ()  # of the comparison that settles it


def evaluate(postfix: Postfix, value_of: Callable[[str], Real]) -> Any:
    """A `Truth` for a claim. For one side, its value, or None if it has none."""
    return fold(postfix, lambda item: value_of(item) if isinstance(item, str) else item, _apply)


def _apply(operation: str, *operands: Any) -> Any:
    if operation in CONNECTIVES:
        return _connected(operation, *operands)
    try:
        if all(operand is not None for operand in operands):
            if operation not in RELATIONS:
                return _calculated(operation, *operands)
            sign = sign_of(_calculated("-", *operands))
            return Truth(sign in RELATIONS[operation], operands)
    except (ZeroDivisionError, Unsettled):
        pass
    return Truth(None) if operation in RELATIONS else None


def _connected(word: str, *parts: Truth) -> Truth:
    """One true part settles an `or`, and one false part an `and`, whatever the other is."""
    if word == "not":
        (part,) = parts
        return part if part.holds is None else replace(part, holds=not part.holds)
    decisive = word == "or"
    settling = [part for part in parts if part.holds is decisive]
    unknown = [part for part in parts if part.holds is None]
    return [*settling, *unknown, parts[-1]][0]


def _calculated(operation: str, first: Real, second: Real = None) -> Real:
    match operation:
        case "negate":
            return -first
        case "abs":
            return abs(first)
        case "sign":
            return Fraction(sign_of(first))
        case "min" | "max":
            first_is_less = sign_of(_calculated("-", first, second)) < 0
            lower, higher = (first, second) if first_is_less else (second, first)
            return lower if operation == "min" else higher
        case "^":
            if second < 0 and sign_of(first) == 0:
                raise ZeroDivisionError
            return first ** int(second)
    if operation == "/" and sign_of(second) == 0:
        raise ZeroDivisionError
    if not (isinstance(first, Fraction) and isinstance(second, Fraction)):
        first, second = REAL(first), REAL(second)
    return ARITHMETIC[operation](first, second)
