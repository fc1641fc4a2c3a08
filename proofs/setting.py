"""A theorem's definitions and hypotheses, as rewriting rules, known signs and facts."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import combinations

import sympy as sp

from aswproof.derivations.symbols import Expr

from .indices import (
    COUNTS,
    INDICES,
    LAST,
    free_indices,
    fresh_index,
    is_whole,
    range_of,
    substitute,
)
from .notation import DEFINITIONS
from .statements import Hypothesis, Statement, Theorem


def is_unknown(part: Expr) -> bool:
    return isinstance(part, sp.Symbol | sp.Indexed)


def family_of(unknown: Expr) -> Expr:
    """The sequence of an element, or a symbol itself."""
    return unknown.base if isinstance(unknown, sp.Indexed) else unknown


@lru_cache(maxsize=8192)
def unknowns_of(expression: Expr) -> frozenset[Expr]:
    """Its symbols and elements. A sequence's label is a symbol to sympy, but is not one here."""
    if isinstance(expression, sp.IndexedBase):
        return frozenset()
    own = frozenset({expression} if is_unknown(expression) else ())
    return own.union(*map(unknowns_of, expression.args))


def families_of(expression: Expr) -> set[Expr]:
    return set(map(family_of, unknowns_of(expression)))


class Setting:
    """A hypothesis never displaces a definition or an earlier hypothesis.

    An equation becomes a rule only if it gives a value to something that was free. Any other is
    a fact, which holds beside the rules.
    """

    def __init__(self, definitions: dict[Expr, Expr], hypotheses: Iterable[Hypothesis]) -> None:
        self.definitions = definitions
        self.equations: list[tuple[Expr, Expr]] = []  # the hypotheses' rules
        self.rules: dict[Expr, Expr] = {}
        self.general: dict[Expr, tuple[Expr, Expr]] = {}  # by sequence: an index and its value
        self.positive: set[Expr] = set()
        self.nonnegative: set[Expr] = set()
        self.least: dict[Expr, int] = {}  # of counts, and of differences between them
        self.facts: list[Statement] = []
        self.written_out: dict[Expr, Expr] = {}  # what the algebra has made of each expression
        for name, value in definitions.items():
            self._add_rule(name, sp.sympify(value))
        for hypothesis in hypotheses:
            self._assume(hypothesis)

    @classmethod
    def of(cls, theorem: Theorem) -> "Setting":
        return cls({**theorem.definitions, **DEFINITIONS}, theorem.hypotheses)

    def _assume(self, hypothesis: Hypothesis) -> None:
        self.facts += hypothesis.facts
        for left, value in hypothesis.equations.items():
            right = sp.sympify(value)
            if self._can_be_rule(left, right):
                self._add_rule(left, right)
                self.equations.append((left, right))
            else:
                self.facts.append(Statement(left, "==", right))
        for signed, relation, families in (
            (hypothesis.positive, ">", self.positive),
            (hypothesis.nonnegative, ">=", self.nonnegative),
        ):
            for part in signed:
                if isinstance(part, sp.Symbol | sp.IndexedBase) and part not in INDICES:
                    families.add(part)
                else:
                    self.facts.append(Statement(part, relation, 0))
        for part, least in hypothesis.at_least.items():
            if is_whole(part, COUNTS) and isinstance(least, int):
                self.least[part] = max(least, self.least.get(part, least))
            else:
                self.facts.append(Statement(part, ">=", least))

    def _add_rule(self, left: Expr, right: Expr) -> None:
        self.rules[left] = right
        if isinstance(left, sp.Indexed) and left.indices[0] in INDICES:
            self.general[left.base] = left.indices[0], right

    def _can_be_rule(self, left: Expr, right: Expr) -> bool:
        if not is_unknown(left) or left in self.rules or left in INDICES:
            return False
        if left in COUNTS and not is_whole(right, COUNTS):
            return False
        if free_indices(left) and (left.indices[0] not in INDICES or left.base in self.general):
            return False
        return free_indices(right) <= free_indices(left) and not self._rests_on(right, left)

    def _rests_on(self, value: Expr, unknown: Expr) -> bool:
        """Whether working out the value could call for the unknown, or another of its family."""
        seen: set[Expr] = set()
        pending = families_of(value)
        while pending:
            seen |= pending
            values = [to for left, to in self.rules.items() if family_of(left) in pending]
            pending = set().union(*map(families_of, values)) - seen
        return family_of(unknown) in seen

    def at_any(self, count: Expr) -> "Setting":
        """The rules that still hold when the count is replaced by a smaller one."""
        rules = self.rules.items()
        return Setting({x: to for x, to in rules if count not in unknowns_of(sp.Tuple(x, to))}, ())

    def meaning(self, atom: Expr) -> Expr | None:
        """What a symbol or an element stands for, if it is not free."""
        if atom in self.rules:
            return self.rules[atom]
        if isinstance(atom, sp.Indexed) and atom.base in self.general:
            index, value = self.general[atom.base]
            return substitute(value, index, atom.indices[0])
        return None

    def meanings(self, expression: Expr) -> dict[Expr, Expr]:
        found = {atom: self.meaning(atom) for atom in unknowns_of(expression)}
        return {atom: meaning for atom, meaning in found.items() if meaning is not None}

    def reached_from(self, *expressions: Expr) -> set[Expr]:
        """The expressions and every definition behind them, none substituted into another."""
        reached: set[Expr] = set()
        pending = list(map(sp.sympify, expressions))
        while pending:
            if (expression := pending.pop()) not in reached:
                reached.add(expression)
                pending += self.meanings(expression).values()
        return reached

    def divisors(self, *expressions: Expr) -> set[Expr]:
        """Whatever must not be zero for the expressions, and the names in them, to have values."""
        found: set[Expr] = set()
        seen: set[Expr] = set()
        pending = list(map(sp.sympify, expressions))
        while pending:
            if (part := pending.pop()) in seen:
                continue
            seen.add(part)
            if isinstance(part, sp.Sum):
                pending.append(self.summand(part))
            elif not is_unknown(part):
                pending += part.args
            elif (meaning := self.meaning(part)) is not None:
                pending.append(meaning)
            if isinstance(part, sp.Pow) and not part.exp.is_nonnegative:
                found.add(part.base)
        return found

    def summand(self, total: Expr) -> Expr:
        """The general term. It keeps its index only if the range lies within that index's periods.

        Facts are looked up as they are written, so this keeps them from terms that they miss.
        """
        index, low, high, summand = range_of(total)
        if index in INDICES and self.in_order(1, low) and self.in_order(high, LAST[index]):
            return summand
        return substitute(summand, index, fresh_index())

    def is_period(self, at: Expr, index: Expr) -> bool:
        """Whether this is certain to be one of the periods that the index runs over."""
        low, high = (1, LAST[at]) if at in INDICES else (at, at)
        return self.in_order(1, low) and self.in_order(high, LAST[index])

    def in_order(self, low: Expr, high: Expr) -> bool:
        """Whether low ≤ high for all counts that the hypotheses allow. False may mean unknown."""
        gap = self._in_free_counts(sp.sympify(high - low))
        if not is_whole(gap, COUNTS):
            return False
        bounds = [*self.least.items(), *((x, 1) for x in COUNTS if x in self.rules)]
        slacks = [self._in_free_counts(part - least) for part, least in bounds]
        return any(
            _never_negative(gap - sum(chosen))
            for size in range(len(slacks) + 1)
            for chosen in combinations(slacks, size)
        )

    def _in_free_counts(self, expression: Expr) -> Expr:
        while given := {x: self.rules[x] for x in COUNTS if x in self.rules and expression.has(x)}:
            expression = expression.xreplace(given)
        return expression


def _never_negative(form: Expr) -> bool:
    """For every count from 1 up: it grows with each, and is not negative when all are 1."""
    times = form.as_coefficients_dict()
    return all(times[count] >= 0 for count in COUNTS) and bool(sum(times.values()) >= 0)
