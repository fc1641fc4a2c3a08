"""The signs that an expression can take, from the signs of its parts."""

import sympy as sp

from aswproof.derivations.sums import normal_form, with_atoms
from aswproof.derivations.symbols import Expr

from .setting import Setting

Signs = frozenset[int]
ANY, POSITIVE, NONNEGATIVE = frozenset({-1, 0, 1}), frozenset({1}), frozenset({0, 1})
ALLOWED: dict[str, Signs] = {
    "==": frozenset({0}),
    "!=": frozenset({-1, 1}),
    ">": POSITIVE,
    ">=": NONNEGATIVE,
    "<": frozenset({-1}),
    "<=": frozenset({-1, 0}),
}


def possible_signs(expression: Expr, setting: Setting) -> Signs:
    """Of an expanded expression: as it stands, and as a product of factors in lowest terms."""
    signs = _signs(expression, setting)
    if len(signs) > 1:
        signs &= _signs(with_atoms(sp.factor, normal_form(expression)), setting)
    return signs


def _signs(part: Expr, setting: Setting) -> Signs:
    if part.is_Rational:
        return frozenset({int(sp.sign(part))})
    if part.is_Symbol or isinstance(part, sp.Indexed):
        family = part.base if isinstance(part, sp.Indexed) else part
        if family in setting.positive:
            return POSITIVE
        return NONNEGATIVE if family in setting.nonnegative else ANY
    if isinstance(part, sp.exp):
        return POSITIVE
    if isinstance(part, sp.Sum):
        return _signs_of_sum(part, setting)
    if isinstance(part, sp.Pow):
        base = _signs(part.base, setting)
        if not part.exp.is_Integer:
            return POSITIVE if base == POSITIVE else ANY
        return frozenset(sign ** abs(int(part.exp)) for sign in base)
    if isinstance(part, sp.Mul | sp.Add):
        signs, *others = (_signs(term, setting) for term in part.args)
        for other in others:
            pairs = [(x, y) for x in signs for y in other]
            if isinstance(part, sp.Mul):
                signs = frozenset(x * y for x, y in pairs)
            else:
                signs = (
                    ANY if any(x * y < 0 for x, y in pairs) else frozenset(x or y for x, y in pairs)
                )
        return signs
    return ANY


def _signs_of_sum(total: Expr, setting: Setting) -> Signs:
    ((_, low, high),) = total.limits
    terms = _signs(total.function, setting) & _signs(with_atoms(sp.factor, total.function), setting)
    extra, count = high.as_coeff_Add()
    if not (low.is_Integer and count.is_Symbol) or {-1, 1} <= terms:
        return ANY
    fewest = setting.least.get(count, 1) + extra - low + 1
    if fewest < 0:
        return ANY  # sympy gives a reversed range the opposite sign
    return terms if fewest else terms | {0}
