"""From a term sheet to a formula: set the total to zero, name the sums, solve."""

from abc import ABC, abstractmethod
from dataclasses import KW_ONLY, dataclass
from functools import cached_property
from typing import ClassVar

import sympy as sp

from .sums import eliminate, solve_linear, split_sums, with_atoms
from .symbols import Expr, s
from .trades import Flow, total

BALANCED = "A fair trade is worth nothing"


@dataclass(frozen=True)
class Step:
    text: str
    expression: Expr


@dataclass(frozen=True)
class Formula(ABC):
    """How a quantity follows. Rates are decimals and amounts are per 100, whatever the column."""

    kind: ClassVar[str]  # completes "It follows"

    name: str
    title: str
    source: str  # empty for what is common knowledge
    result: Expr
    _: KW_ONLY
    measure: str | None = None  # the column that holds the result
    when: str = ""  # completes "This holds when", if the measure usually has another formula
    uses: tuple["Formula", ...] = ()  # whose results are quoted, and not derived again
    given: tuple[Step, ...] = ()  # equations, made by `let`, that define further symbols
    note: str = ""  # what it leaves out, and the conventions that change it
    kernel: bool = True  # whether the fast route gets it as a function, if it is plain algebra

    @property
    @abstractmethod
    def formula(self) -> Expr:
        """What the result equals. For a root, what is zero at the result."""

    @property
    @abstractmethod
    def working(self) -> list[Step]:
        """The steps of its own. The last states the result."""

    @property
    def conclusion(self) -> Expr:
        return equation(self.result, self.formula)

    @property
    def foundations(self) -> list["Formula"]:
        """Those that it uses, directly or not, each after what it uses in turn."""
        found = [each for used in self.uses for each in (*used.foundations, used)]
        return list({each.name: each for each in found}.values())

    @property
    def quotation(self) -> Step:
        return Step(f"From {self.name}", self.conclusion)

    @property
    def steps(self) -> list[Step]:
        return [*(used.quotation for used in self.foundations), *self.given, *self.working]

    def written_out(self, value: Expr) -> Expr:
        """With each named sum replaced by what it stands for."""
        return value


@dataclass(frozen=True)
class Derivation(Formula):
    """The value of `unknown` that makes the flows worth nothing.

    `names` maps a symbol to the sums that it stands for; later ones may use earlier ones.
    """

    kind = "from cash flows"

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
    def working(self) -> list[Step]:
        expanded = with_atoms(sp.expand, split_sums(total(self.flows)))
        naming = [Step("Name a sum", equation(*named)) for named in self.names.items()]
        if naming:
            naming.append(Step("In those terms", equation(self.balance, 0)))
        return [
            *(step for earlier in self.builds_on for step in earlier.steps),
            *(Step(flow.text, flow.value) for flow in self.flows),
            Step(BALANCED if self.names else "The total is zero", equation(expanded, 0)),
            *naming,
            Step("Solve", self.conclusion),
        ]


def equation(left: Expr, right: Expr) -> Expr:
    return sp.Eq(left, right, evaluate=False)


def let(text: str, symbol: Expr, meaning: Expr) -> Step:
    """Define a symbol, or the general element of a sequence."""
    return Step(text, equation(symbol, meaning))


def tidy(expression: Expr) -> Expr:
    """One fraction, with any leading minus sign taken into the numerator."""
    top, bottom = sp.fraction(sp.together(expression))
    top = with_atoms(sp.expand, top)
    if bottom == 1:
        return top
    if top.is_Add and bottom.is_Number:
        return sp.Mul(1 / bottom, top, evaluate=False)  # sympy would divide each term by it
    return top / bottom
