"""Yield and Z-spread, which no formula gives: each is the root of an equation."""

from dataclasses import dataclass

import sympy as sp

from .solving import Step, equation
from .symbols import Expr, P, R, c, f, j, m, t, theta, w, y, z


@dataclass(frozen=True)
class Root:
    name: str
    title: str
    source: str
    result: Expr
    factor: Expr  # which discounts coupon j

    @property
    def balance(self) -> Expr:
        return sp.Sum(c[j] * self.factor, (j, 1, m)) + R * self.factor.xreplace({j: m}) - P

    @property
    def steps(self) -> list[Step]:
        return [
            Step("Discount coupon j by", self.factor),
            Step(
                f"{self.result} is the root, unique for positive flows, of",
                equation(self.balance, 0),
            ),
        ]


YIELD = Root(
    "yield", "Yield, compounded", "Redington 2010, discount factors", y, (1 + y / f) ** (-f * w[j])
)
Z_SPREAD = Root(
    "z-spread", "Z-spread, continuous", "O'Kane 2000, appendix", theta, z[j] * sp.exp(-theta * t[j])
)
