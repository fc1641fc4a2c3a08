"""Decide a statement for any number of periods.

Every divisor must first be shown not to be zero. Names are then replaced by their definitions,
the hypotheses' equations are applied and lemmas remove sums. What is left is decided as a
rational function of the remaining sums, or by the signs of its parts, or by induction.
A proof counts only together with a witness, since hypotheses that conflict would prove anything.
"""

from contextlib import suppress
from dataclasses import replace
from functools import lru_cache

import sympy as sp

from aswproof.derivations.display import text
from aswproof.derivations.sums import with_atoms
from aswproof.derivations.symbols import Expr

from .algebra import Growth, Stuck, factored, lowest_terms, reduced
from .indices import COUNTS, free_indices
from .language import faults
from .refute import counterexample, witness
from .setting import Setting, unknowns_of
from .signs import SignRules
from .statements import ALLOWED, Hypothesis, Outcome, Statement, Step, Theorem, Verdict


@lru_cache(maxsize=256)
def check(theorem: Theorem) -> Outcome:
    if fault := next(faults(theorem), None):
        return Outcome(Verdict.UNDECIDED, (Step(fault),))
    setting = Setting.of(theorem)
    try:
        steps = tuple(Prover(setting).prove(theorem))
        values = witness(theorem.statement, setting, theorem.example)
        if values is None:
            raise Stuck("No values were found that meet every hypothesis; they may conflict.")
    except Stuck as reason:
        if example := counterexample(theorem.statement, setting, theorem.example):
            return Outcome(Verdict.REFUTED, counterexample=example)
        return Outcome(Verdict.UNDECIDED, (Step(str(reason)),))
    return Outcome(Verdict.PROVED, steps, witness=values)


def without(theorem: Theorem, hypothesis: Hypothesis) -> Theorem:
    return replace(theorem, hypotheses=tuple(h for h in theorem.hypotheses if h is not hypothesis))


@lru_cache(maxsize=1024)
def why_needed(theorem: Theorem, hypothesis: Hypothesis) -> dict[str, str] | None:
    """Values that meet the other hypotheses and leave the statement false or undefined."""
    setting = Setting.of(without(theorem, hypothesis))
    return counterexample(theorem.statement, setting, or_undefined=True)


def _replaced(expression: Expr, unknown: Expr, value: Expr) -> Expr:
    return expression.xreplace({unknown: value})


class Prover:
    """Proves statements under one setting, and keeps what its lemmas establish.

    It does not ask whether the hypotheses can be met: its caller must.
    """

    def __init__(self, setting: Setting) -> None:
        self.setting, self.signs = setting, SignRules(setting)
        self.solved: dict[Expr, Expr] = {}  # unknowns that equations give in terms of others
        self.lemmas: set[Theorem] = set()
        for fact in setting.facts:
            if fact.relation == "==":
                with suppress(Stuck, ZeroDivisionError):
                    self._solve(fact)

    def prove(self, theorem: Theorem) -> list[Step]:
        try:
            return self._prove(theorem)
        except ZeroDivisionError:
            raise Stuck("A divisor reduces to zero.") from None

    def _prove(self, theorem: Theorem) -> list[Step]:
        statement = theorem.statement
        hints = [hint for hint in (theorem.form, theorem.cases) if hint is not None]
        steps = self._require_defined(statement, hints)
        for lemma in theorem.uses:
            self._adopt(lemma)
            steps.append(Step(f"Use {lemma.name}", lemma.statement.expression))
        if theorem.induction_on is not None:
            return steps + self._induct(statement, theorem.induction_on)
        if theorem.cases is not None:
            return steps + self._compare_signs(statement, theorem.cases)
        if statement.relation != "==":
            return steps + self._bound(statement, theorem.form)
        if self._reduce(statement.difference) != 0:
            raise Stuck("The two sides do not cancel.")
        return [*steps, Step("With the remaining sums as unknowns, the two sides cancel exactly")]

    def _reduce(self, expression: Expr) -> Expr:
        expression = reduced(expression, self.setting)
        for unknown, value in self.solved.items():
            expression = with_atoms(_replaced, expression, unknown, value)
        return lowest_terms(expression) if self.solved else expression

    def _nonzero(self, expression: Expr) -> bool:
        try:
            return 0 not in self.signs.in_any_form(expression, ALLOWED["!="])
        except ZeroDivisionError:
            return False

    def _require_defined(self, statement: Statement, hints: list[Expr]) -> list[Step]:
        parts = statement.left, statement.right, *statement.divisors, *hints
        divisors = set(map(sp.sympify, statement.divisors)) | self.setting.divisors(*parts)
        divisors = {divisor for divisor in divisors if not (divisor.is_Rational and divisor)}
        # Smallest first, since a divisor has no value until those inside it are safe.
        ordered = sorted(divisors, key=lambda x: (sp.count_ops(x), sp.default_sort_key(x)))
        for divisor in ordered:
            if not self._nonzero(divisor):
                raise Stuck(f"No hypothesis keeps the divisor {text(divisor)} from being zero.")
        return [Step("No divisor can be zero", sp.Tuple(*ordered))] if ordered else []

    def _adopt(self, lemma: Theorem) -> None:
        if lemma in self.lemmas:
            return
        self.prove(lemma)
        self.lemmas.add(lemma)
        statement = lemma.statement
        self.signs.learn(statement.difference, ALLOWED[statement.relation])
        if statement.relation == "==" and lemma.cases is None:
            self.signs.equal[sp.sympify(statement.left)] = sp.sympify(statement.right)
            self._solve(statement)

    def _solve(self, equation: Statement) -> None:
        """Use an equation to remove one sum or, failing that, one symbol."""
        if free_indices(equation.difference):
            return
        zero = sp.numer(self._reduce(equation.difference))
        symbols = {x for x in unknowns_of(zero) if isinstance(x, sp.Symbol) and not x.is_integer}
        for kind in (zero.atoms(sp.Sum), symbols):
            for unknown in sorted(kind, key=sp.default_sort_key, reverse=True):
                slope = with_atoms(sp.diff, zero, unknown)
                if not slope.has(unknown) and 0 not in self.signs.of(factored(slope)):
                    self.solved[unknown] = lowest_terms(unknown - zero / slope)
                    return

    def _bound(self, statement: Statement, form: Expr | None) -> list[Step]:
        wanted = ALLOWED[statement.relation]
        if form is not None and self._reduce(statement.difference - form) != 0:
            raise Stuck("The difference is not equal to the form that was offered for it.")
        if form is None:
            form = statement.difference
            if not self.signs.of(form) <= wanted:
                form = factored(self._reduce(form))
        possible = self.signs.of(form) & self.signs.of(statement.difference)
        if not possible <= wanted:
            raise Stuck("The sign of the difference does not follow from the signs of its parts.")
        return [
            Step("The left side less the right is exactly", form),
            Step("Its sign follows from the signs of its parts"),
        ]

    def _compare_signs(self, statement: Statement, cases: Expr) -> list[Step]:
        sides = statement.left, statement.right
        if statement.relation != "==" or not all(isinstance(side, sp.sign) for side in sides):
            raise Stuck("A proof by cases shows that two signs are equal, and nothing else.")
        if free_indices(cases):
            raise Stuck(f"The sign of {text(cases)} may change from one period to the next.")
        for sign in (-1, 0, 1):
            rules = self.signs.supposing(cases, sign)
            left, right = (rules.of(side.args[0]) for side in sides)
            if len(left | right) > 1:
                raise Stuck(f"The signs may differ when {text(cases)} has the sign {sign}.")
        return [Step("Both sides take one sign, whether this is negative, zero or positive", cases)]

    def _induct(self, statement: Statement, count: Expr) -> list[Step]:
        """The difference is zero for one period, and one more period does not change it."""
        if statement.relation != "==":
            raise Stuck("Induction proves equations only.")
        if count not in COUNTS:
            raise Stuck(f"Induction needs a count, and {count} is not one.")
        difference = reduced(statement.difference, self.setting)
        divisors = self.setting.divisors(difference)
        if any(x.has(count) and not isinstance(x, Growth) for x in divisors):
            raise Stuck(f"A divisor depends on {count}, so it may be zero earlier in an induction.")
        shorter = self.setting.at_any(count)
        if reduced(difference.xreplace({count: sp.S.One}), shorter) != 0:
            raise Stuck(f"The statement does not reduce to an identity at {count} = 1.")
        if reduced(difference.xreplace({count: count + 1}) - difference, shorter) != 0:
            raise Stuck(f"The step from {count} to {count} + 1 does not cancel.")
        return [
            Step(f"Base: at {count} = 1 the two sides cancel exactly"),
            Step(f"Step: going from {count} to {count} + 1 adds the same amount to both sides"),
        ]
