"""Look for a counter-example in exact arithmetic. Finding none proves nothing."""

import random
from fractions import Fraction
from math import prod

import sympy as sp

from aswproof.derivations import symbols as x
from aswproof.derivations.symbols import GLOSSARY, Expr

from .setting import Setting
from .signs import ALLOWED
from .statements import Statement

_TRIALS = 400
# Ranges of ordinary values in hundredths, so that a counter-example looks like a bond.
_TYPICAL = {
    **dict.fromkeys([x.P, x.N, x.B], (6000, 14000)),
    **dict.fromkeys([x.d, x.z, x.d_F], (70, 99)),
    **dict.fromkeys([x.L, x.r], (1, 8)),
    **dict.fromkeys([x.a, x.tau, x.u], (25, 100)),
    **dict.fromkeys([x.c, x.g], (0, 1000)),
    x.R: (10000, 10000),
}


class _NotExact(Exception):
    """The value is not a rational number."""


class _Sample:
    """Draws each free value when it is first needed. Later trials stray further afield."""

    def __init__(self, setting: Setting, trial: int) -> None:
        self.setting, self.trial = setting, trial
        self.random = random.Random(trial)
        self.free: dict[Expr, Fraction] = {}
        self.derived: dict[Expr, Fraction] = {}

    def value(self, part: Expr) -> Fraction:
        if part.is_Rational:
            return Fraction(part.p, part.q)
        if isinstance(part, sp.Indexed):
            return self._atom(part.base[int(self.value(part.indices[0]))], part.base)
        if part.is_Symbol:
            return self._atom(part, part)
        if isinstance(part, sp.Sum):
            ((index, low, high),) = part.limits
            span = range(int(self.value(low)), int(self.value(high)) + 1)
            terms = (part.function.xreplace({index: sp.Integer(at)}) for at in span)
            return sum(map(self.value, terms), Fraction())
        values = [self.value(argument) for argument in part.args]
        if isinstance(part, sp.Add):
            return sum(values, Fraction())
        if isinstance(part, sp.Mul):
            return prod(values, start=Fraction(1))
        if isinstance(part, sp.Pow) and values[1].denominator == 1:
            return values[0] ** values[1].numerator
        raise _NotExact

    def _atom(self, atom: Expr, family: Expr) -> Fraction:
        if atom not in self.free and atom not in self.derived:
            meaning = self._meaning(atom)
            if meaning is None:
                self.free[atom] = self._draw(family)
            else:
                self.derived[atom] = self.value(meaning)
        return self.free[atom] if atom in self.free else self.derived[atom]

    def _meaning(self, atom: Expr) -> Expr | None:
        """As `Setting.meaning`, and also for an element such as z[m] whose index is a count."""
        if isinstance(atom, sp.Indexed):
            for left, right in self.setting.rules.items():
                counted = isinstance(left, sp.Indexed) and left.has(x.n, x.m, x.q)
                if (
                    counted
                    and left.base == atom.base
                    and self.value(left.indices[0]) == atom.indices[0]
                ):
                    return sp.sympify(right)
        return self.setting.meaning(atom)

    def _draw(self, family: Expr) -> Fraction:
        setting, draw = self.setting, self.random.randint
        if family in (x.n, x.m, x.q):
            return Fraction(setting.least.get(family, 1) + draw(0, min(self.trial // 4, 3)))
        low, high = _TYPICAL.get(family, (1, 100))
        value = Fraction(draw(low, high), 100)
        if self.trial >= _TRIALS // 2:
            value = self.random.choice(
                [
                    value,
                    value,
                    -value,
                    value * 20,
                    value / 20,
                    Fraction(0),
                    Fraction(1),
                    Fraction(100),
                ]
            )
        elif self.trial >= _TRIALS // 4 and high > 100:
            value = Fraction(100) if draw(0, 3) == 0 else value
        if family in setting.positive:
            return abs(value) or Fraction(high, 100)
        return abs(value) if family in setting.nonnegative else value

    def admissible(self) -> bool:
        """Free values obey the signs by construction; defined ones have to be checked."""
        setting = self.setting
        for symbol in setting.positive | setting.nonnegative:
            if symbol in setting.rules:
                self.value(symbol)
        for atom, value in self.derived.items():
            family = atom.base if isinstance(atom, sp.Indexed) else atom
            if (family in setting.positive and value <= 0) or (
                family in setting.nonnegative and value < 0
            ):
                return False
        return True

    def describe(self) -> dict[str, str]:
        def name(atom: Expr) -> str:
            if isinstance(atom, sp.Indexed):
                return f"{GLOSSARY[atom.base].name}[{atom.indices[0]}]"
            return GLOSSARY[atom].name if atom in GLOSSARY else str(atom)

        return {
            name(atom): str(values[atom])
            for values in (self.free, self.derived)
            for atom in sorted(values, key=name)
        }


def counterexample(statement: Statement, setting: Setting) -> dict[str, str] | None:
    """Values that meet the hypotheses and make the statement false or, failing that, undefined."""
    undefined = None
    for trial in range(_TRIALS):
        sample = _Sample(setting, trial)
        try:
            for divisor in statement.divisors:
                sample.value(sp.Pow(divisor, -1, evaluate=False))
            left, right = (
                sample.value(sp.sympify(side)) for side in (statement.left, statement.right)
            )
            holds = (left > right) - (left < right) in ALLOWED[statement.relation]
            if not holds and sample.admissible():
                return {**sample.describe(), "left": str(left), "right": str(right)}
        except _NotExact:
            continue
        except ZeroDivisionError:
            if undefined is None and _admissible(sample):
                undefined = {**sample.describe(), "undefined": "a divisor is zero"}
    return undefined


def _admissible(sample: _Sample) -> bool:
    try:
        return sample.admissible()
    except (ZeroDivisionError, _NotExact):
        return False
