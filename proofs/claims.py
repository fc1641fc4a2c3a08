"""Decide a user's claim about any bond, with any number of periods.

Lemmas about the cash flows give the signs of a few totals. The claim is proved as a statement
about those totals, or refuted by a bond whose totals are worked out from its flows.
"""

import operator
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice

import sympy as sp

from aswproof.derivations.symbols import E_N, A, B, Expr, N_mean, P, epsilon, s_mva, s_par, s_ya
from aswproof.market.errors import InputError, quoted

from . import hypotheses as given
from .aiming import POSITIVE_TOTALS, TOTALS, aimed
from .algebra import Stuck, factored, lowest_terms, reduced
from .checker import Prover
from .notation import DEFINITIONS, SUMS, P_clean, accrued, meaning_of
from .parsing import Claim, Postfix
from .refute import ORDINARY, first_failure, samples
from .samples import Sample
from .setting import Setting
from .signs import POSITIVE, SignRules
from .statements import ALLOWED, Hypothesis, Outcome, Statement, Step, Theorem, Verdict
from .theorems.floaters import AMORTISING_FLOATER, LEVEL_FLOATER

_NAMED = s_par, s_mva, s_ya, P, P_clean, accrued, B, A, N_mean, epsilon
SYMBOLS = {meaning_of(symbol).name: symbol for symbol in _NAMED}
_FORMULAS = {symbol: value for symbol, value in DEFINITIONS.items() if symbol not in SUMS}
_OPERATORS = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
}

_PRICES = Hypothesis("the clean and dirty prices are positive", positive=(P, P_clean))
_ANY_BOND = (
    given.AT_SETTLEMENT,
    *given.ANY_CURVES,
    given.ENDS_TOGETHER,
    given.POSITIVE_FLOWS,
    _PRICES,
    given.POSITIVE_NOTIONALS,
    given.PRICE_TO_REDEMPTION,
)
HYPOTHESES = {"single": (given.ONE_CURVE, *_ANY_BOND), "dual": _ANY_BOND}


def statement_of(claim: Claim) -> Statement:
    divisors: list[Expr] = []

    def build(postfix: Postfix) -> Expr:
        stack: list[Expr] = []
        for item in postfix:
            if isinstance(item, Fraction):
                stack.append(sp.Rational(item.numerator, item.denominator))
            elif item in SYMBOLS:
                stack.append(SYMBOLS[item])
            elif item == "negate":
                stack.append(-stack.pop())
            else:
                second, first = stack.pop(), stack.pop()
                if item == "/" or (item == "^" and second < 0):
                    divisors.append(second if item == "/" else first)
                    if divisors[-1] == 0:
                        raise InputError(
                            f"{quoted(claim.text)} divides by zero; change the divisor"
                        )
                stack.append(_OPERATORS[item](first, second))
        return stack.pop()

    left, right = build(claim.left), build(claim.right)
    return Statement(left, claim.relation, right, tuple(divisors))


@cache
def _about_totals(curves: str) -> tuple[Hypothesis, tuple[Step, ...]]:
    """What the cash flows imply of their totals, proved here and not assumed."""
    lemmas = [
        Theorem(f"the sign of {meaning_of(total).name}", "", Statement(total, ">", 0), _ANY_BOND)
        for total in POSITIVE_TOTALS
    ]
    floaters = [LEVEL_FLOATER, AMORTISING_FLOATER] if curves == "single" else []
    for lemma in (*lemmas, *floaters):
        granted = [h for h in lemma.hypotheses if h in HYPOTHESES[curves]]
        Prover(Setting(DEFINITIONS, granted)).prove(lemma)
    equations = {lemma.statement.left: lemma.statement.right for lemma in floaters}
    steps = (
        Step("The hypotheses make these positive", sp.Tuple(*POSITIVE_TOTALS)),
        *(Step(f"Use {lemma.name}", lemma.statement.expression) for lemma in floaters),
    )
    return Hypothesis("", equations, positive=POSITIVE_TOTALS), steps


def prove(statement: Statement, curves: str, assumed: Sequence[Statement] = ()) -> list[Step]:
    """The steps of a proof, or `Stuck`. Some bond must be known to meet the assumptions."""
    totals, steps = _about_totals(curves)
    known = [totals]
    for fact in assumed:
        if fact.relation == "==":
            known.append(Hypothesis("", _solved(fact, Setting(_FORMULAS, known))))
    prover = Prover(Setting(_FORMULAS, known))
    for total in POSITIVE_TOTALS:
        prover.signs.learn_of_factors(total, POSITIVE)
    for fact in assumed:
        signs = [(divisor, ALLOWED["!="]) for divisor in fact.divisors]
        for expression, allowed in (*signs, (fact.difference, ALLOWED[fact.relation])):
            prover.signs.learn(expression, allowed)
            prover.signs.learn_of_factors(expression, allowed)
    return [*steps, *prover.prove(Theorem("claim", "", statement, ()))]


def _solved(equation: Statement, setting: Setting) -> dict[Expr, Expr]:
    """One total in terms of the others, if the equation gives one without a risk of zero."""
    zero = sp.numer(sp.together(reduced(equation.difference, setting)))
    for total in TOTALS:
        slope = zero.diff(total)
        if not slope.has(total) and 0 not in SignRules(setting).of(factored(slope)):
            return {total: lowest_terms(total - zero / slope)}
    return {}


def decide(claim: Claim, curves: str, assumptions: Sequence[Claim] = ()) -> Outcome:
    statement, assumed = statement_of(claim), tuple(map(statement_of, assumptions))
    flows = Setting(DEFINITIONS, (*HYPOTHESES[curves], Hypothesis("", facts=assumed)))
    totals = Setting(_FORMULAS, [_about_totals(curves)[0]])

    def bonds(*targets: Statement) -> Iterator[Sample]:
        yield from islice(samples(flows), ORDINARY)
        yield from aimed([target.difference for target in targets], totals, flows)
        yield from islice(samples(flows), ORDINARY, None)

    # An ordinary bond settles most false claims sooner than a failed proof would.
    example = first_failure(statement, islice(bonds(), ORDINARY), showing=(*_NAMED, E_N))
    if example is None:
        try:
            if assumed and not any(bond.admissible() for bond in bonds(*assumed)):
                raise Stuck("No bond was found that meets the assumptions; they may conflict.")
            return Outcome(Verdict.PROVED, tuple(prove(statement, curves, assumed)))
        except Stuck as reason:
            example = first_failure(statement, bonds(statement, *assumed), showing=(*_NAMED, E_N))
            if example is None:
                advice = "No counter-example was found. --assume adds a hypothesis."
                return Outcome(Verdict.UNDECIDED, (Step(str(reason)), Step(advice)))
    return Outcome(Verdict.REFUTED, counterexample=example)
