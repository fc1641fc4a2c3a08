"""Evaluate statements on one bond: exactly or, with exponentials, in certified intervals."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Context, Decimal
from fractions import Fraction
from functools import reduce
from itertools import product
from operator import add, mul

import sympy as sp

from aswproof.derivations.symbols import Expr
from aswproof.numeric.reference.intervals import Real, arithmetic, bounds, middle

from .indices import COUNTS, INDICES, LAST, free_indices, range_of
from .notation import meaning_of
from .scenarios import Values
from .setting import Setting, family_of
from .statements import ALLOWED, Statement

REAL = arithmetic(200)
_DIGITS_OF_AN_IRRATIONAL = 15
Bound = dict[Expr, int]


class Unsettled(Exception):
    """An enclosure holds zero, so the sign of its value is not known."""


def sign_of(value: Real) -> int:
    low, high = bounds(value)
    if low > 0:
        return 1
    if high < 0:
        return -1
    if low != high:
        raise Unsettled
    return 0


def _fold(operation: Callable[[Real, Real], Real], values: list[Real]) -> Real:
    exact = all(isinstance(value, Fraction) for value in values)
    return reduce(operation, values if exact else map(REAL, values))


class Sample:
    """Takes the `given` values as they are, and draws any other free value when it is needed."""

    def __init__(
        self,
        setting: Setting,
        draw: Callable[[Expr, int | None], Fraction],
        given: Values | None = None,
    ) -> None:
        self.setting, self.draw = setting, draw
        self.values: dict[tuple[Expr, int | None], Real] = dict(given or {})
        self.derived: set[tuple[Expr, int | None]] = set()
        self._elements = [
            (left, right)
            for left, right in setting.equations
            if isinstance(left, sp.Indexed) and left.indices[0] not in INDICES
        ]

    def value(self, part: Expr, bound: Bound | None = None) -> Real:
        bound = bound or {}
        if isinstance(part, int):
            return Fraction(part)
        if part.is_Rational:
            return Fraction(part.p, part.q)
        if isinstance(part, sp.Indexed):
            return self._unknown(part.base, int(self.value(part.indices[0], bound)))
        if part.is_Symbol:
            return Fraction(bound[part]) if part in bound else self._unknown(part, None)
        if isinstance(part, sp.Sum):
            index, low, high, summand = range_of(part)
            span = range(int(self.value(low, bound)), int(self.value(high, bound)) + 1)
            terms = [self.value(summand, {**bound, index: at}) for at in span]
            return _fold(add, [Fraction(), *terms])
        if part is sp.E:
            return REAL.exp(REAL.one)
        values = [self.value(argument, bound) for argument in part.args]
        if isinstance(part, sp.Add | sp.Mul):
            return _fold(add if part.is_Add else mul, values)
        if isinstance(part, sp.sign):
            return Fraction(sign_of(values[0]))
        if isinstance(part, sp.exp):
            return REAL.exp(REAL(values[0])) if sign_of(values[0]) else Fraction(1)
        if not (isinstance(part, sp.Pow) and part.exp.is_Integer):
            raise Unsettled
        if part.exp < 0 and sign_of(values[0]) == 0:
            raise ZeroDivisionError
        return values[0] ** int(part.exp)

    def _unknown(self, family: Expr, at: int | None) -> Real:
        if (family, at) not in self.values:
            if rules := self._rules(family, at):
                self.values[family, at] = self.value(*rules[0])
                self.derived.add((family, at))
            else:
                self.values[family, at] = self.draw(family, at)
        return self.values[family, at]

    def _rules(self, family: Expr, at: int | None) -> list[tuple[Expr, Bound]]:
        """Every rule that gives this value. Several can: d[1] is d[n] when there is one period."""
        if at is None:
            return [(self.setting.rules[family], {})] if family in self.setting.rules else []
        rules: list[tuple[Expr, Bound]] = [
            (right, {})
            for left, right in self._elements
            if left.base == family and self.value(left.indices[0]) == at
        ]
        if family in self.setting.general:
            index, rule = self.setting.general[family]
            rules.append((rule, {index: at}))
        return rules

    def gap(self, statement: Statement, bound: Bound | None = None) -> Real:
        """The left side less the right."""
        for divisor in statement.divisors:
            if sign_of(self.value(divisor, bound)) == 0:
                raise ZeroDivisionError
        left, right = self.value(statement.left, bound), self.value(statement.right, bound)
        return Fraction() if left is right else _fold(add, [left, -right])

    def holds(self, statement: Statement, bound: Bound | None = None) -> bool:
        """In one period or, if none is given, in every period that the statement speaks of."""
        periods = self.instances(statement) if bound is None else [bound]
        return all(sign_of(self.gap(statement, x)) in ALLOWED[statement.relation] for x in periods)

    def instances(self, statement: Statement) -> Iterator[Bound]:
        """Each period, or each choice of periods, that its free indices stand for."""
        return self._periods(sp.Tuple(statement.left, statement.right, *statement.divisors))

    def _periods(self, part: Expr) -> Iterator[Bound]:
        free = [index for index in INDICES if index in free_indices(part)]
        spans = [range(1, int(self.value(LAST[index])) + 1) for index in free]
        return (dict(zip(free, periods, strict=True)) for periods in product(*spans))

    def admissible(self, or_undefined: bool = False) -> bool:
        """Whether every hypothesis is certain to hold. On request, a rule may divide by zero."""
        try:
            if not (self._counts_hold() and all(map(self.holds, self.setting.facts))):
                return False
            forgiven = [ZeroDivisionError] if or_undefined else []
            for left, _ in self.setting.equations:
                with suppress(*forgiven):
                    for bound in self._periods(left):
                        self.value(left, bound)
            return self._rules_agree() and self._signs_hold()
        except (ZeroDivisionError, Unsettled):
            return False

    def _counts_hold(self) -> bool:
        derived = {count: 1 for count in COUNTS if count in self.setting.rules}
        bounds = *derived.items(), *self.setting.least.items()
        return all(self.value(part) >= least for part, least in bounds)

    def _rules_agree(self) -> bool:
        """A value meets the rule that it came from, and must meet any other."""
        assumed = {family_of(left) for left, _ in self.setting.equations}
        for (family, at), value in list(self.values.items()):
            rules = self._rules(family, at) if family in assumed else []
            others = rules[1:] if (family, at) in self.derived else rules
            for rule in others:
                other = self.value(*rule)
                if other is not value and sign_of(_fold(add, [value, -other])) != 0:
                    return False
        return True

    def _signs_hold(self) -> bool:
        setting = self.setting
        signed = setting.positive | setting.nonnegative
        for symbol in sorted((x for x in signed if isinstance(x, sp.Symbol)), key=str):
            self.value(symbol)
        return all(
            sign_of(value) in ALLOWED[">" if family in setting.positive else ">="]
            for (family, _), value in self.values.items()
            if family in signed
        )

    def sides(self, statement: Statement) -> dict[str, str]:
        """Both sides, in the first period in which the statement fails, or else in the first."""
        periods = list(self.instances(statement))
        bound = next((x for x in periods if not self.holds(statement, x)), periods[0])
        return {str(index): str(at) for index, at in bound.items()} | {
            "left": written(self.value(statement.left, bound)),
            "right": written(self.value(statement.right, bound)),
        }

    def describe(self) -> dict[str, str]:
        def order(key: tuple[Expr, int | None]) -> tuple[bool, str, int]:
            family, at = key
            return at is not None, meaning_of(family).name, at or 0

        def label(family: Expr, at: int | None) -> str:
            name = meaning_of(family).name
            return name if at is None else f"{name}[{at}]"

        return {
            label(family, at): written(self.values[family, at])
            for family, at in sorted(self.values, key=order)
        }


def written(value: Real) -> str:
    """An exact decimal or fraction; or, after a tilde, the first digits of an irrational."""
    near = middle(value)
    top, bottom = Decimal(near.numerator), Decimal(near.denominator)
    if not isinstance(value, Fraction):
        return f"~{Context(prec=_DIGITS_OF_AN_IRRATIONAL).divide(top, bottom):f}"
    places = near.denominator.bit_length()
    recurs = pow(10, places, near.denominator) != 0
    if recurs:
        return f"{top:f}/{bottom:f}"
    return f"{Context(prec=top.adjusted() + places + 1).divide(top, bottom):f}"
