"""A claim as conditions on the signs of polynomials, which is what z3 decides.

z3 is never given a division. A comparison is true or false only where no divisor in it is zero;
elsewhere it is neither. sympy cancels and factors each difference, so z3 sees low degrees.
"""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product
from typing import Any, TypeAlias

import sympy as sp
import z3

from aswproof.derivations.symbols import Expr
from aswproof.market.errors import InputError, quoted

from .postfix import ARITHMETIC, CONNECTIVES, RELATIONS, Claim, fold

Condition: TypeAlias = Any  # z3 is untyped
Case = tuple[Condition, Expr]  # where a number is given by this formula
_ALWAYS = z3.BoolVal(True)


@dataclass(frozen=True)
class Encoded:
    true: Condition
    false: Condition


def encoded(claim: Claim, formula_of: Callable[[str], Expr]) -> Encoded:
    encoder = _Encoder(claim, {sp.Symbol(name): formula_of(name) for name in claim.names})
    result: Encoded = fold(claim.postfix, encoder.leaf, encoder.apply)
    return result


class _Encoder:
    """A number is a list of cases that do not overlap. Where none applies, it has no value."""

    def __init__(self, claim: Claim, formulas: dict[Expr, Expr]) -> None:
        self.claim, self.formulas = claim, formulas

    def leaf(self, item: Fraction | str) -> list[Case]:
        if isinstance(item, Fraction):
            return [(_ALWAYS, sp.Rational(item))]
        name = sp.Symbol(item)
        powers = sorted(self.formulas[name].atoms(sp.Pow), key=str)
        defined = [has_sign(power.base, "!=") for power in powers if power.exp < 0]
        return [(_both(*defined), name)]

    def apply(self, operation: str, *operands: Any) -> Any:
        if operation in CONNECTIVES:
            return _connected(operation, *operands)
        if operation in RELATIONS:
            return self.compared(operation, self.apply("-", *operands))
        if self.always_divides_by_zero(operation, *operands):
            raise InputError(f"{quoted(self.claim.text)} divides by zero; change the divisor")
        cases = []
        for chosen in product(*operands):
            conditions, values = zip(*chosen, strict=True)
            for condition, value in self.cases_of(operation, *values):
                cases.append((_both(*conditions, condition), value))
        return cases

    def always_divides_by_zero(self, operation: str, *operands: list[Case]) -> bool:
        if any(len(cases) != 1 for cases in operands):
            return False
        values = [value for [(_, value)] in operands]
        return bool(_divisor(operation, *values) == 0)

    def cases_of(self, operation: str, *values: Expr) -> list[Case]:
        first, last = values[0], values[-1]
        match operation:
            case "abs":
                return [(self.sign(first, ">="), first), (self.sign(first, "<"), -first)]
            case "sign":
                signs = {"<": -1, "==": 0, ">": 1}.items()
                return [(self.sign(first, relation), sp.Integer(x)) for relation, x in signs]
            case "min" | "max":
                lead = first - last if operation == "max" else last - first
                return [(self.sign(lead, ">="), first), (self.sign(lead, "<"), last)]
        divisor = _divisor(operation, *values).xreplace(self.formulas)
        constant, _ = _factors(divisor)
        if constant == 0:
            return []
        return [(has_sign(divisor, "!="), ARITHMETIC[operation](*values))]

    def compared(self, relation: str, difference: list[Case]) -> Encoded:
        cases = [(condition, self.sign(value, relation)) for condition, value in difference]
        return Encoded(
            true=z3.Or([_both(condition, holds) for condition, holds in cases]),
            false=z3.Or([_both(condition, z3.Not(holds)) for condition, holds in cases]),
        )

    def sign(self, value: Expr, relation: str) -> Condition:
        return has_sign(value.xreplace(self.formulas), relation)


def _divisor(operation: str, first: Expr, second: Expr = None) -> Expr:
    if operation == "/":
        return second
    return first if operation == "^" and second < 0 else sp.S.One


def _connected(word: str, *parts: Encoded) -> Encoded:
    trues, falses = [part.true for part in parts], [part.false for part in parts]
    if word == "not":
        return Encoded(falses[0], trues[0])
    if word == "and":
        return Encoded(z3.And(trues), z3.Or(falses))
    return Encoded(z3.Or(trues), z3.And(falses))


def _both(*conditions: Condition) -> Condition:
    needed = [condition for condition in conditions if not z3.is_true(condition)]
    if not needed:
        return _ALWAYS
    return z3.And(needed) if len(needed) > 1 else needed[0]


def has_sign(value: Expr, relation: str) -> Condition:
    """That the value stands in this relation to zero, wherever its denominator is not zero."""
    constant, factors = _factors(value)
    if not factors:
        return z3.BoolVal(int(sp.sign(constant)) in RELATIONS[relation])
    zero = z3.Or([factor == 0 for factor, power in factors if power > 0])
    flips = [factor < 0 for factor, power in factors if power % 2]
    negative = reduce(z3.Xor, flips, z3.BoolVal(bool(constant < 0)))
    where = {-1: z3.And(z3.Not(zero), negative), 0: zero, 1: z3.Not(z3.Or(zero, negative))}
    return z3.Or([where[sign] for sign in RELATIONS[relation]])


@lru_cache(maxsize=4096)
def _factors(value: Expr) -> tuple[Expr, list[tuple[Any, int]]]:
    """A rational constant, and polynomials with their powers, whose product is the value."""
    constant, factors = sp.S.One, []
    for part in sp.Mul.make_args(sp.factor(value)):
        base, power = part.as_base_exp()
        if part.is_Rational:
            constant *= part
        else:
            factors.append((_polynomial(base), int(power)))
    return constant, factors


def _polynomial(part: Expr) -> Any:
    if part.is_Rational:
        return z3.RealVal(str(part))
    if part.is_Add or part.is_Mul:
        return (z3.Sum if part.is_Add else z3.Product)([_polynomial(x) for x in part.args])
    if part.is_Pow and part.exp.is_Integer and part.exp > 0:
        return z3.Product([_polynomial(part.base)] * int(part.exp))
    if part.is_Symbol or part.is_Indexed:
        return z3.Real(str(part))
    raise TypeError(f"{part} is not a polynomial")
