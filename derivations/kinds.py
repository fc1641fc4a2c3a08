"""The ways, besides solving a term sheet, in which a quantity follows."""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from .solving import BALANCED, Formula, Step, equation
from .symbols import Expr, h
from .trades import Flow, total


@dataclass(frozen=True)
class Definition(Formula):
    """A convention: there is nothing to solve."""

    kind = "by definition"

    text: str
    meaning: Expr

    @property
    def formula(self) -> Expr:
        return self.meaning

    @property
    def working(self) -> list[Step]:
        return [Step(self.text, self.conclusion)]


@dataclass(frozen=True)
class Root(Formula):
    """The result makes the flows worth nothing, but no formula gives it."""

    kind = "as a root"

    flows: list[Flow]

    @property
    def balance(self) -> Expr:
        return total(self.flows)

    @property
    def formula(self) -> Expr:
        return self.balance

    @property
    def conclusion(self) -> Expr:
        return equation(self.balance, 0)

    @property
    def quotation(self) -> Step:
        return Step(f"From {self.name}, {self.result} is the root of", self.conclusion)

    @property
    def working(self) -> list[Step]:
        return [
            *(Step(flow.text, flow.value) for flow in self.flows),
            Step(f"{BALANCED}, so {self.result} is the root of", self.conclusion),
        ]


@dataclass(frozen=True)
class Slope(Formula):
    """A derivative of the flows' value in h, at h = 0, multiplied by `times`."""

    kind = "as a derivative"

    flows: list[Flow]  # valued after something has moved by h
    times: Expr
    text: str  # says what `times` is for
    order: int = 1

    @cached_property
    def derivative(self) -> Expr:
        slopes = (sp.diff(flow.value, h, self.order) for flow in self.flows)
        return sp.Add(*(_gathered(slope.xreplace({h: sp.S.Zero})) for slope in slopes))

    @property
    def formula(self) -> Expr:
        if self.times.could_extract_minus_sign():  # the sign goes onto each term of the derivative
            return (-self.times) * (-self.derivative)
        return self.times * self.derivative

    @property
    def working(self) -> list[Step]:
        how_often = {1: "once", 2: "twice"}[self.order]
        return [
            *(Step(flow.text, flow.value) for flow in self.flows),
            Step(f"Differentiate the total {how_often} in h, at h = 0", self.derivative),
            Step(self.text, self.conclusion),
        ]


def _gathered(value: Expr) -> Expr:
    """As one product, with like powers together."""
    if isinstance(value, sp.Mul) and value.has(sp.Sum):
        return sp.Mul(*map(_gathered, value.args))
    if isinstance(value, sp.Sum):
        outside, inside = _gathered(value.function).as_coeff_Mul()
        return outside * sp.Sum(inside, *value.limits)
    return sp.powsimp(sp.factor_terms(value), combine="exp")
