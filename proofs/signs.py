"""The signs that an expression can take, from the signs of its parts.

Three facts about the exponential are built in: it is positive, it is increasing, and it lies
above its tangents.
"""

from functools import reduce
from itertools import permutations

import sympy as sp

from aswproof.derivations.symbols import Expr

from .algebra import Growth, factored, reduced
from .indices import range_of
from .setting import Setting, family_of, is_unknown
from .statements import ALLOWED, Signs

ANY, POSITIVE, NONNEGATIVE = frozenset({-1, 0, 1}), ALLOWED[">"], ALLOWED[">="]


def _times(first: Signs, second: Signs) -> Signs:
    return frozenset(x * y for x in first for y in second)


def _plus(first: Signs, second: Signs) -> Signs:
    pairs = [(x, y) for x in first for y in second]
    if any(x * y < 0 for x, y in pairs):
        return ANY
    return frozenset(y if x == 0 else x for x, y in pairs)


class SignRules:
    """What is known of an expression with a free index is known for each of its periods."""

    def __init__(self, setting: Setting) -> None:
        self.setting = setting
        self.known: dict[Expr, Signs] = {}
        self.equal: dict[Expr, Expr] = {}  # a symbol, and what a lemma has shown it to be
        self._following: set[Expr] = set()  # the symbols whose equals are being looked into
        for fact in setting.facts:
            self.learn(fact.difference, ALLOWED[fact.relation])

    def supposing(self, expression: Expr, sign: int) -> "SignRules":
        rules = SignRules(self.setting)
        rules.known, rules.equal = dict(self.known), self.equal
        rules.learn(expression, frozenset({sign}))
        return rules

    def learn(self, expression: Expr, signs: Signs) -> None:
        self.known[expression] = self.known.get(expression, ANY) & signs
        self.known[-expression] = self.known.get(-expression, ANY) & _times(signs, ALLOWED["<"])

    def in_any_form(self, expression: Expr, wanted: Signs) -> Signs:
        """As it stands and, if that does not settle it, as factors in lowest terms."""
        signs = self.of(expression)
        if signs <= wanted:
            return signs
        return signs & self.of(factored(reduced(expression, self.setting)))

    def of(self, part: Expr) -> Signs:
        if part.is_Rational:
            return frozenset({int(sp.sign(part))})
        return self.known.get(part, ANY) & self._from_parts(part)

    def _from_parts(self, part: Expr) -> Signs:
        if is_unknown(part):
            return self._of_unknown(part)
        if isinstance(part, sp.exp | Growth) or part is sp.E:
            return POSITIVE
        if isinstance(part, sp.sign):
            return self.of(part.args[0])
        if isinstance(part, sp.Sum):
            return self._of_sum(part)
        if isinstance(part, sp.Pow) and part.exp.is_Integer:
            return frozenset(sign ** abs(int(part.exp)) for sign in self.of(part.base))
        if isinstance(part, sp.Mul):
            return self._of_product(part)
        if isinstance(part, sp.Add):
            return self._of_addition(part)
        return ANY

    def _of_addition(self, part: Expr) -> Signs:
        signs = reduce(_plus, map(self.of, part.args))
        simpler = _without_exponentials(part)
        if simpler != part:
            return signs & self.of(factored(simpler))
        return signs & self._of_polynomial(part) if len(signs) > 1 else signs

    def _of_unknown(self, atom: Expr) -> Signs:
        signs = self._assumed(atom)
        if signs == POSITIVE:
            return signs
        if (meaning := self.setting.meaning(atom)) is not None:
            signs &= self.of(meaning)
        if atom in self.equal and atom not in self._following:
            self._following.add(atom)
            signs &= self.of(self.equal[atom])
            self._following.remove(atom)
        return signs

    def _assumed(self, atom: Expr) -> Signs:
        """A sequence that follows a formula has its assumed sign only within its periods."""
        setting, family = self.setting, family_of(atom)
        if family not in setting.positive and family not in setting.nonnegative:
            return ANY
        if family in setting.general:
            index, _ = setting.general[family]
            if not setting.is_period(atom.indices[0], index):
                return ANY
        return POSITIVE if family in setting.positive else NONNEGATIVE

    def _of_product(self, product: Expr) -> Signs:
        signs = reduce(_times, map(self.of, product.args))
        for fact, known in self.known.items():
            if isinstance(fact, sp.Mul) and set(fact.args) < set(product.args):
                signs &= _times(known, self.of(product / fact))
        simpler = tuple(map(_without_exponentials, product.args))
        if simpler != product.args:
            signs &= self.of(sp.Mul(*map(factored, simpler)))
        return signs

    def _of_sum(self, total: Expr) -> Signs:
        _, low, high, _ = range_of(total)
        terms = self.of(self.setting.summand(total))
        if {-1, 1} <= terms:
            return ANY
        return terms if self.setting.in_order(low, high) else terms | {0}

    def _of_polynomial(self, part: Expr) -> Signs:
        """A polynomial in one symbol keeps its sign where Sturm's theorem finds it no root."""
        if len(part.free_symbols) != 1 or part.has(sp.Indexed, sp.Function, sp.Sum, sp.E):
            return ANY
        (symbol,) = part.free_symbols
        if not part.is_polynomial(symbol):
            return ANY
        polynomial = sp.Poly(part, symbol)
        lowest = 0 if self.of(symbol) <= NONNEGATIVE else None
        if polynomial.degree() < 1 or polynomial.count_roots(lowest):
            return ANY
        return frozenset({int(sp.sign(polynomial.eval(1)))})


def _without_exponentials(part: Expr) -> Expr:
    """An expression of the same sign, if this is a chord or a gap over a tangent of exp."""
    if not isinstance(part, sp.Add) or part.has(sp.Sum) or not part.has(sp.exp):
        return part
    exponents = {sp.S.Zero, *(power.args[0] for power in part.atoms(sp.exp))}
    for x, y in permutations(exponents, 2):
        if part == sp.exp(x) - sp.exp(y):
            return x - y
        if part == above_tangent(x, y):
            return (x - y) ** 2
    return part


def above_tangent(x: Expr, y: Expr) -> Expr:
    """How far exp(x) lies above the tangent to exp at y: positive unless x = y."""
    return sp.exp(x) - sp.exp(y) * (1 + x - y)
