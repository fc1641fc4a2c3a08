"""A claim as data: numbers, names and operations, each operation after its operands."""

import operator
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from .names import NAMES

Postfix = tuple[Fraction | str, ...]

# The signs of the left side less the right for which each relation holds.
RELATIONS = {"==": (0,), "!=": (-1, 1), "<=": (-1, 0), ">=": (0, 1), "<": (-1,), ">": (1,)}
ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negate": operator.neg,
}
CONNECTIVES = ("and", "or", "not")
_UNARY = ("negate", "abs", "sign", "not")


@dataclass(frozen=True)
class Claim:
    text: str
    postfix: Postfix
    divisors: tuple[str, ...] = ()  # as they were written
    premises: tuple[str, ...] = ()  # what stands before each `implies`

    @property
    def names(self) -> frozenset[str]:
        return frozenset(item for item in self.postfix if isinstance(item, str) and item in NAMES)


def fold(postfix: Postfix, leaf: Callable[[Fraction | str], Any], apply: Callable[..., Any]) -> Any:
    """Work it out, given what a number or a name is worth and what each operation does."""
    stack: list[Any] = []
    for item in postfix:
        if isinstance(item, Fraction) or item in NAMES:
            stack.append(leaf(item))
        else:
            count = 1 if item in _UNARY else 2
            stack[-count:] = [apply(item, *stack[-count:])]
    return stack.pop()
