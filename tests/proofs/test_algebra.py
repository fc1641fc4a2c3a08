"""Sums in their normal form, and the signs that follow from an expression's parts."""

import pytest
import sympy as sp

from aswproof.derivations.symbols import L, P, a, d, i, j, m, n
from aswproof.proofs.algebra import Growth, Stuck, reduced
from aswproof.proofs.setting import Setting
from aswproof.proofs.signs import SignRules
from aswproof.proofs.statements import Hypothesis, Statement

x, y, up, flat = sp.symbols("x y up flat")
exp = sp.exp


def over(term, low=1, high=n, index=i):
    return sp.Sum(term, (index, low, high))


def setting(equations=(), **given):
    return Setting({}, [Hypothesis("", dict(equations), **given)])


@pytest.mark.parametrize(
    ("expression", "normal"),
    [
        (over(P), n * P),
        (over(a[j], index=j), over(a[i])),
        (over(a[i], 0), a[0] + over(a[i])),
        (over(a[i], 2), over(a[i]) - a[1]),
        (over(a[i], 1, n + 2), over(a[i]) + a[n + 1] + a[n + 2]),
        (over(a[i], 1, n - 1), over(a[i]) - a[n]),
        (over(a[i], n, n + 1), a[n] + a[n + 1]),
        (over(a[i], 2, 3), a[2] + a[3]),
        (over(a[i], 3, 1), 0),
        (over(a[i], n + 1, n), 0),
        (over(P * (a[i] + 2) * d[i]), P * over(a[i] * d[i]) + 2 * P * over(d[i])),
        (over((a[i] + P) ** 2), over(a[i] ** 2) + 2 * P * over(a[i]) + n * P**2),
        (over(1 / (P * a[i] + P)), over(1 / (a[i] + 1)) / P),
        (over(a[i] * over(d[j], 1, m, j)), over(a[i]) * over(d[i], 1, m)),
        (exp(2 * x - y), Growth(x) ** 2 / Growth(y)),
        (exp(3 * x / 2), Growth(x / 2) ** 3),
        (sp.E, Growth(1)),
    ],
    ids=str,
)
def test_each_sum_becomes_simplest_sums_and_the_terms_at_its_ends(expression, normal):
    assert sp.expand(reduced(expression, setting()) - normal) == 0


@pytest.mark.parametrize(
    ("expression", "words"),
    [
        (over(a[i], 3), "running backwards"),
        (over(a[i], 1, n - 2), "running backwards"),
        (over(a[i], 1, 2 * n), "not a count plus a whole number"),
        (over(a[i] * over(1 / (a[i] + d[j]), 1, m, j)), "does not separate"),
    ],
    ids=str,
)
def test_a_sum_that_cannot_be_split_safely_stops_the_proof(expression, words):
    with pytest.raises(Stuck, match=words):
        reduced(expression, setting())


def test_rules_reach_into_indices_unless_the_element_has_a_rule_of_its_own():
    assert reduced(a[m] + d[m], setting({m: n, d[m]: 2})) == a[n] + 2


def test_a_rule_that_makes_a_divisor_zero_is_no_value():
    with pytest.raises(ZeroDivisionError):
        reduced(1 / x, setting({x: 0}))


def signs(expression, equations=(), facts=(), positive=()):
    facts = tuple(Statement(*fact) for fact in facts)
    given = setting(equations, positive=(up, a, *positive), nonnegative=(flat,), facts=facts)
    return spelt(SignRules(given).of(sp.sympify(expression)))


def spelt(found):
    return "".join({-1: "-", 0: "0", 1: "+"}[sign] for sign in sorted(found))


@pytest.mark.parametrize(
    ("expression", "expected"),
    [
        (x, "-0+"),
        (-3, "-"),
        (-up * flat, "-0"),
        (up + flat, "+"),
        (-up - flat, "-"),
        (flat + x**2, "0+"),
        (up - flat, "-0+"),
        (x**2, "0+"),
        (x**3, "-0+"),
        (up**-3, "+"),
        (sp.sign(flat), "0+"),
        (exp(x), "+"),
        (over(a[i]), "+"),
        (over(-a[i]), "-"),
        (over(a[i], 2), "0+"),
        (over(flat * a[i]), "0+"),
        (over(d[i]), "-0+"),
        (x**2 - x + 1, "+"),
        (x - x**2 - 1, "-"),
        (x**3 + 1, "-0+"),
        ((x - 1) ** 2 + x**2, "+"),
        (2 * up - 1, "-0+"),
        (x**2 - x * y + 1, "-0+"),
        (x**2 + 1 / x + 9, "-0+"),
        (exp(up) - 1, "+"),
        (exp(-up) - 1, "-"),
        (exp(x + flat) - exp(x), "0+"),
        (exp(x) - 1 - x, "0+"),
        (exp(up) - 1 - up, "+"),
        (exp(x) - exp(y) * (1 + x - y), "0+"),
        (exp(up) - exp(flat) * (1 + up - flat), "0+"),
        (exp(x) - 1 + x, "-0+"),
        (exp(x) - 2 - x, "-0+"),
        (x * (exp(x) - 1), "0+"),
        (x * (exp(-x) - 1), "-0"),
    ],
    ids=str,
)
def test_the_signs_of_an_expression_follow_from_those_of_its_parts(expression, expected):
    assert signs(expression) == expected


@pytest.mark.parametrize(
    ("expression", "facts", "expected"),
    [
        (x - y, [(x, "<", y)], "-"),
        (y - x, [(x, "<", y)], "+"),
        (x, [(x, "<=", 0), (x, "!=", 0)], "-"),
        (-x, [(x, "<=", 0), (x, "!=", 0)], "+"),
        (x * y * up, [(x * y, ">", 0)], "+"),
        (x * y * flat, [(x * y, "<", 0)], "-0"),
        (x * y * P, [(x * y, ">", 0)], "-0+"),
        (x * up, [(x * y, ">", 0)], "-0+"),
        (over(L[i]), [(L[i], "!=", 0)], "-0+"),
        (over(L[i]), [(L[i], "<", 0)], "-"),
        (over(L[i], 0), [(L[i], "<", 0)], "-0+"),
    ],
    ids=str,
)
def test_a_fact_gives_the_sign_of_what_it_speaks_of_and_no_more(expression, facts, expected):
    assert signs(expression, facts=facts) == expected


def test_a_polynomial_that_touches_zero_is_not_called_positive():
    assert "0+" in signs(x**2 - 2 * x + 1)


def test_a_symbol_has_only_the_signs_that_both_its_hypothesis_and_its_rule_allow():
    assert signs(flat, {flat: -(x**2)}) == "0"


@pytest.mark.parametrize(("at", "expected"), [(1, "+"), (n, "+"), (0, "-0+"), (n + 1, "-0+")])
def test_a_sequence_with_a_formula_has_its_assumed_sign_only_in_its_periods(at, expected):
    assert signs(L[at], {L[i]: d[i]}, positive=(L,)) == expected


def test_a_symbol_takes_the_sign_of_its_equal_even_in_a_circle():
    rules = SignRules(setting(positive=(up,)))
    rules.equal |= {x: -up, y: P, P: y}
    assert (spelt(rules.of(x)), spelt(rules.of(y))) == ("-", "-0+")


def test_a_supposition_does_not_outlast_its_case():
    rules = SignRules(setting())
    assert (spelt(rules.supposing(x, -1).of(x**3)), spelt(rules.of(x**3))) == ("-", "-0+")


def test_what_the_terms_show_and_what_the_factors_show_are_both_kept():
    rules, square = SignRules(setting()), x**2 - 2 * x * y + y**2
    rules.learn(square, frozenset({-1, 1}))
    assert spelt(rules.in_any_form(square, frozenset({1}))) == "+"
