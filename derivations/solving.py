"""From a term sheet to a formula: set the total to zero, name the sums, solve."""

from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from .sums import eliminate, solve_linear, split_sums, with_atoms
from .symbols import Expr, s
from .trades import Flow, total


@dataclass(frozen=True)
class Step:
    text: str
    expression: Expr


@dataclass(frozen=True)
class Derivation:
    """`names` maps a symbol to the sums that it stands for; later ones may use earlier ones."""

    name: str
    title: str
    source: str
    result: Expr
    flows: list[Flow]
    names: dict[Expr, Expr]
    unknown: Expr = s
    builds_on: tuple["Derivation", ...] = ()

    @cached_property
    def balance(self) -> Expr:
        """The total of the flows, in terms of the named sums."""
        value = total(self.flows)
        for symbol, meaning in self.names.items():
            value = eliminate(value, symbol - meaning)
        return with_atoms(sp.expand, value)

    @cached_property
    def formula(self) -> Expr:
        return tidy(solve_linear(self.balance, self.unknown))

    @cached_property
    def in_full(self) -> Expr:
        """The formula with every name replaced by its sums."""
        return self.written_out(self.formula)

    def written_out(self, value: Expr) -> Expr:
        for earlier in self.builds_on:
            value = earlier.written_out(value.xreplace({earlier.result: earlier.formula}))
        for symbol, meaning in reversed(self.names.items()):
            value = value.xreplace({symbol: meaning})
        return value

    @property
    def steps(self) -> list[Step]:
        expanded = with_atoms(sp.expand, split_sums(total(self.flows)))
        return [
            *(step for earlier in self.builds_on for step in earlier.steps),
            *(Step(flow.text, flow.value) for flow in self.flows),
            Step("A fair trade is worth nothing", equation(expanded, 0)),
            *(Step("Name a sum", equation(*named)) for named in self.names.items()),
            Step("In those terms", equation(self.balance, 0)),
            Step("Solve", equation(self.result, self.formula)),
        ]


def equation(left: Expr, right: Expr) -> Expr:
    return sp.Eq(left, right, evaluate=False)


def tidy(expression: Expr) -> Expr:
    """One fraction, with any leading minus sign taken into the numerator."""
    top, bottom = sp.fraction(sp.together(expression))
    top = with_atoms(sp.expand, top)
    return top if bottom == 1 else sp.Mul(top, 1 / bottom, evaluate=not bottom.is_Number)
