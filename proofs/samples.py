"""Evaluate statements on one bond: exactly or, with exponentials, in certified intervals."""

from collections.abc import Callable, Iterator
from decimal import Context, Decimal
from fractions import Fraction
from functools import reduce
from operator import add, mul

import sympy as sp

from aswproof.derivations.symbols import Expr, i, j, k, m, n, q
from aswproof.numeric.reference.intervals import Real, arithmetic, bounds, middle

from .notation import meaning_of
from .scenarios import Values
from .setting import INDICES, Setting
from .statements import ALLOWED, Statement

_REAL = arithmetic(200)
_COUNTS = {i: n, j: m, k: q}
Bound = dict[Expr, int]


class Unsettled(Exception):
    """An enclosure holds zero, so the sign of its value is not known."""


def sign_of(value: Real) -> int:
    low, high = bounds(value)
    if low <= 0 <= high and low != high:
        raise Unsettled
    return (low > 0) - (high < 0)


def _fold(operation: Callable[[Real, Real], Real], values: list[Real]) -> Real:
    exact = all(isinstance(value, Fraction) for value in values)
    return reduce(operation, values if exact else map(_REAL, values))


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
            ((index, low, high),) = part.limits
            span = range(int(self.value(low, bound)), int(self.value(high, bound)) + 1)
            terms = [self.value(part.function, {**bound, index: at}) for at in span]
            return _fold(add, [Fraction(), *terms])
        values = [self.value(argument, bound) for argument in part.args]
        if isinstance(part, sp.Add | sp.Mul):
            return _fold(add if part.is_Add else mul, values)
        if isinstance(part, sp.sign):
            return Fraction(sign_of(values[0]))
        if isinstance(part, sp.exp):
            return _REAL.exp(_REAL(values[0])) if sign_of(values[0]) else Fraction(1)
        if not (isinstance(part, sp.Pow) and part.exp.is_Integer):
            raise Unsettled
        if part.exp < 0 and sign_of(values[0]) == 0:
            raise ZeroDivisionError
        return values[0] ** int(part.exp)

    def _unknown(self, family: Expr, at: int | None) -> Real:
        if (family, at) not in self.values:
            rule, bound = self._rule(family, at)
            if rule is None:
                self.values[family, at] = self.draw(family, at)
            else:
                self.values[family, at] = self.value(rule, bound)
                self.derived.add((family, at))
        return self.values[family, at]

    def _rule(self, family: Expr, at: int | None) -> tuple[Expr | None, Bound]:
        if at is None:
            return self.setting.rules.get(family), {}
        for left, right in self._elements:
            if left.base == family and self.value(left.indices[0]) == at:
                return right, {}
        index, rule = self.setting.general.get(family, (i, None))
        return rule, {index: at}

    def gap(self, statement: Statement, bound: Bound | None = None) -> Real:
        """The left side less the right."""
        for divisor in statement.divisors:
            if sign_of(self.value(divisor, bound)) == 0:
                raise ZeroDivisionError
        left, right = self.value(statement.left, bound), self.value(statement.right, bound)
        return Fraction() if left is right else _fold(add, [left, -right])

    def holds(self, statement: Statement, bound: Bound | None = None) -> bool:
        return sign_of(self.gap(statement, bound)) in ALLOWED[statement.relation]

    def instances(self, statement: Statement) -> Iterator[Bound]:
        """Each period, if the statement is about a general one."""
        free = sp.Tuple(statement.left, statement.right).free_symbols
        index = next((index for index in INDICES if index in free), None)
        if index is None:
            yield {}
        else:
            yield from ({index: at + 1} for at in range(int(self.value(_COUNTS[index]))))

    def admissible(self) -> bool:
        """Whether every hypothesis is certain to hold."""
        try:
            return self._equations_hold() and self._facts_hold() and self._signs_hold()
        except (ZeroDivisionError, Unsettled):
            return False

    def _equations_hold(self) -> bool:
        """A value that came from its own equation meets it; two equations may clash, though."""
        subjects = [getattr(left, "base", left) for left, _ in self.setting.equations]
        for subject, (left, right) in zip(subjects, self.setting.equations, strict=True):
            if subjects.count(subject) > 1:
                equation = Statement(left, "==", right)
                if not all(self.holds(equation, bound) for bound in self.instances(equation)):
                    return False
        return True

    def _facts_hold(self) -> bool:
        facts = self.setting.facts
        return all(self.holds(fact, bound) for fact in facts for bound in self.instances(fact))

    def _signs_hold(self) -> bool:
        setting = self.setting
        for symbol in sorted(setting.positive | setting.nonnegative, key=str):
            if symbol in setting.rules:
                self.value(symbol)
        return all(
            sign_of(value) >= (family in setting.positive)
            for (family, _), value in self.values.items()
            if family in setting.positive or family in setting.nonnegative
        ) and all(self.value(count) >= least for count, least in setting.least.items())

    def describe(self) -> dict[str, str]:
        def order(key: tuple[Expr, int | None]) -> tuple[bool, str, int]:
            return key[1] is not None, meaning_of(key[0]).name, key[1] or 0

        return {
            meaning_of(family).name + f"[{at}]" * (at is not None): written(self.values[family, at])
            for family, at in sorted(self.values, key=order)
        }


def written(value: Real) -> str:
    """An exact decimal or fraction; or, after a tilde, the first digits of an irrational."""
    near = middle(value)
    top, bottom = Decimal(near.numerator), Decimal(near.denominator)
    if not isinstance(value, Fraction):
        return f"~{Context(prec=15).divide(top, bottom):f}"
    places = near.denominator.bit_length()
    if pow(10, places, near.denominator):
        return f"{top:f}/{bottom:f}"
    return f"{Context(prec=top.adjusted() + places + 1).divide(top, bottom):f}"
