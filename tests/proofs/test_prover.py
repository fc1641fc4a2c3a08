"""Each rule of proof, on a statement that it proves and on one that it must not."""

import pytest
import sympy as sp

from aswproof.derivations.symbols import P, a, d, i, n
from aswproof.proofs.book import entry
from aswproof.proofs.prover import Prover, Stuck
from aswproof.proofs.setting import Setting
from aswproof.proofs.statements import Hypothesis, Statement, Theorem

x, y, up = sp.symbols("x y up")
STEPS = sp.Sum(d[i] - d[i - 1], (i, 1, n))
SUM = sp.Sum(a[i], (i, 1, n))


def trial(left, relation, right, *facts, equations=(), **hints):
    facts = tuple(Statement(*fact) for fact in facts)
    given = Hypothesis("given", dict(equations), positive=(up,), facts=facts)
    return Theorem("trial", "", Statement(left, relation, right), (given,), **hints)


def signs(left, relation, right, cases):
    sides = [sp.sign(side, evaluate=False) for side in (left, right)]
    return trial(sides[0], relation, sides[1], cases=cases)


def steps(theorem):
    return Prover(Setting(theorem.definitions, theorem.hypotheses)).prove(theorem)


TELESCOPE = trial(STEPS, "==", d[n] - d[0], induction_on=n)
PROVED = {
    "an identity": (trial((x + 1) ** 2, "==", x**2 + 2 * x + 1), "cancel exactly"),
    "an equation solved": (trial(y, "==", 3 - 2 * x, (4 * x + 2 * y, "==", 6)), "cancel exactly"),
    "one solved for a sum": (trial(SUM, "==", 2 / up, (up * SUM, "==", 2)), "cancel exactly"),
    "a square": (trial(x**2 + y**2, ">=", 2 * x * y), "signs of its parts"),
    "a form": (trial(x**2 + up, ">", 2 * x - 1, form=(x - 1) ** 2 + up), "signs of its parts"),
    "a form and a fact": (
        trial(x**2 + 1, ">", 2 * x, (x**2 + 1, "!=", 2 * x), form=(x - 1) ** 2),
        "signs of its parts",
    ),
    "cases": (signs(x**3, "==", x * up, cases=x), "Both sides take one sign"),
    "induction": (TELESCOPE, "going from n to n + 1"),
    "induction with a divisor": (
        trial(STEPS / up, "==", (d[n] - d[0]) / up, induction_on=n),
        "going from n to n + 1",
    ),
    "induction with a growth": (
        trial(
            sp.Sum(sp.exp(-i * x) - sp.exp(x - i * x), (i, 1, n)) + 1,
            "==",
            sp.exp(-n * x),
            induction_on=n,
        ),
        "going from n to n + 1",
    ),
    "a lemma": (trial(2 * STEPS + 2 * d[0], "==", 2 * d[n], uses=(TELESCOPE,)), "cancel exactly"),
    "a lemma's sign": (
        trial(x, ">", 0, (2 * x, "==", 2 * up), uses=(trial(x, "==", up),), form=x),
        "signs of its parts",
    ),
}
STUCK = {
    "sides that differ by one": (trial(x + 1, "==", x), "do not cancel"),
    "an inequality for an equation": (trial(x, "==", y, (x, ">=", y)), "do not cancel"),
    "a lemma's inequality for one": (
        trial(up, "==", 0, uses=(trial(up, ">", 0),)),
        "do not cancel",
    ),
    "a root of a square": (trial(x, "==", 2, (x**2, "==", 4)), "do not cancel"),
    "a slope that may be zero": (trial(x, "==", 0, (x * y, "==", 0)), "do not cancel"),
    "the other factor": (trial(y, "==", 0, (x * y, "==", 0)), "do not cancel"),
    "one period for all": (trial(x, "==", a[i], (x * a[i], "==", a[i] ** 2)), "do not cancel"),
    "a square that may be zero": (trial(x**2, ">", 0), "does not follow"),
    "a form that is out by one": (trial(up - 1, ">", 0, form=up), "not equal to the form"),
    "a divisor": (trial(1 / x, "==", 1 / x), "divisor x from being zero"),
    "a divisor of a hint": (trial(up, ">", 0, form=up + 1 / x), "divisor x from being zero"),
    "a divisor with no value": (
        trial(1 / y, "==", 1 / y, equations={x: 0, y: 1 / x}),
        "divisor x from being zero",
    ),
    "cases for unequal signs": (signs(x, "!=", x, cases=x), "two signs are equal"),
    "cases without signs": (trial(x, "==", 2 * x, cases=x), "two signs are equal"),
    "signs that differ below zero": (signs(x**2, "==", x, cases=x), "has the sign -1."),
    "signs that differ at zero": (signs(x**2, "==", up, cases=x), "has the sign 0."),
    "signs that differ above zero": (
        signs(x * up - x**2, "==", x, cases=x),
        "has the sign 1.",
    ),
    "induction for a bound": (trial(n, ">", n, induction_on=n), "equations only"),
    "no base": (trial(STEPS, "==", d[n] - d[0] - 1, induction_on=n), "at n = 1"),
    "no step": (trial(n, "==", 1, induction_on=n), "does not cancel"),
    "a step of two": (trial(SUM, "==", n * a[1], induction_on=n), "does not cancel"),
    "a divisor that was zero earlier": (
        trial(1 / d[n], "==", 1 / d[1], (d[n], ">", 0), (d[1], ">", 0), induction_on=n),
        "A divisor depends on n",
    ),
}


@pytest.mark.parametrize(("theorem", "words"), PROVED.values(), ids=PROVED)
def test_a_proof_ends_with_the_rule_that_settled_it(theorem, words):
    assert words in steps(theorem)[-1].text


@pytest.mark.parametrize(("theorem", "words"), STUCK.values(), ids=STUCK)
def test_a_rule_that_does_not_apply_stops_the_proof_and_says_why(theorem, words):
    with pytest.raises(Stuck) as stuck:
        steps(theorem)
    assert words in str(stuck.value)


def test_an_entry_lists_the_divisors_that_are_no_numbers_and_ends_each_step_with_a_stop():
    statement = Statement(P / up, "==", P / up, divisors=(sp.Integer(2), up + 1))
    found = entry(Theorem("trial", "", statement, (Hypothesis("given", positive=(up,)),)))
    assert (found["verdict"], found["corrected_by"], found["hypotheses"]) == (
        "proved",
        None,
        ["given"],
    )
    assert found["steps"] == [
        "No divisor can be zero: up, up + 1.",
        "With the remaining sums as unknowns, the two sides cancel exactly.",
    ]


def test_an_entrys_notation_explains_its_symbols_and_not_its_indices():
    assert list(entry(trial(P * SUM, "==", SUM * P))["notation"]) == ["a", "n", "P"]
