"""Values that carry their first and second derivatives. The rules are the generated kernels."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np

from . import derivative_kernels as rules

_LARGE_STEP = 2.0**40  # it keeps a root's own share of a slope from being lost beside the rest


@dataclass(frozen=True)
class Jet:
    """Each part is an array or a number."""

    value: Any
    first: Any = 0.0
    second: Any = 0.0

    __array_ufunc__ = None  # so that an array on the left leaves the arithmetic to us

    @property
    def parts(self) -> tuple[Any, Any, Any]:
        return self.value, self.first, self.second

    def each(self, linear: Callable[[Any], Any]) -> "Jet":
        """Any linear operation on the arrays."""
        return Jet(*map(linear, np.broadcast_arrays(*self.parts)))

    def sum(self) -> "Jet":
        return self.each(lambda part: part.sum(axis=0))

    def __getitem__(self, key: Any) -> "Jet":
        return self.each(lambda part: part[key])

    def __add__(self, other: Any) -> "Jet":
        return Jet(
            *(mine + theirs for mine, theirs in zip(self.parts, jet(other).parts, strict=True))
        )

    def __sub__(self, other: Any) -> "Jet":
        return self.__add__(other * -1)

    def __mul__(self, other: Any) -> "Jet":
        if isinstance(other, Jet):
            return apply(rules.product, left=self, right=other)
        return Jet(*(part * other for part in self.parts))

    def __truediv__(self, other: Any) -> "Jet":
        if isinstance(other, Jet):
            return apply(rules.quotient, left=self, right=other)
        return Jet(*(part * (1 / other) for part in self.parts))

    def exp(self) -> "Jet":
        return apply(rules.exponential, left=self)

    def log1p(self) -> "Jet":
        return apply(rules.log_of_one_plus, left=self)

    def where(self, rows: Any, other: Any) -> "Jet":
        """This, with the other's values in the given rows."""
        return Jet(
            *(np.where(rows, a, b) for a, b in zip(jet(other).parts, self.parts, strict=True))
        )


def jet(value: Any) -> Jet:
    return value if isinstance(value, Jet) else Jet(value)


def stack(rows: Iterable[Jet]) -> Jet:
    return Jet(*np.stack([np.broadcast_arrays(*row.parts) for row in rows], axis=1))


def apply(kernel: Callable[..., tuple[Any, Any, Any]], **arguments: Any) -> Jet:
    return Jet(*kernel(**{f"{name}_jet": jet(value).parts for name, value in arguments.items()}))


def implicit(root: Any, equation: Callable[[Jet], Jet]) -> Jet:
    """How a root moves so that `equation`, which is linear in that motion, stays zero."""
    still = equation(Jet(root)).first
    slope = (equation(Jet(root, _LARGE_STEP)).first - still) / _LARGE_STEP
    first = -still / slope
    return Jet(root, first, -equation(Jet(root, first)).second / slope)
