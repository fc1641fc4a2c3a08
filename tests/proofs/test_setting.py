"""Which hypotheses become rules, and what the counts are known to allow."""

import pytest
import sympy as sp

from aswproof.derivations.symbols import L, P, R, a, d, i, j, m, n
from aswproof.proofs.indices import free_indices, is_whole, substitute
from aswproof.proofs.language import faults
from aswproof.proofs.notation import p
from aswproof.proofs.setting import Setting
from aswproof.proofs.statements import Hypothesis, Statement, Theorem

x, y = sp.symbols("x y")


def setting(equations=(), **given):
    return Setting({}, [Hypothesis("", dict(equations), **given)])


@pytest.mark.parametrize(
    ("earlier", "left", "right", "is_rule"),
    [
        ({}, P, R + 1, True),
        ({}, m, n + 1, True),
        ({}, d[0], 1, True),
        ({}, L[i], a[i], True),
        ({L[i]: a[i]}, L[1], 2, True),
        ({x: y}, P, x, True),
        ({}, P + R, 1, False),
        ({}, i, 1, False),
        ({}, m, n / 2, False),
        ({}, m, P, False),
        ({}, L[i + 1], 1, False),
        ({}, P, a[i], False),
        ({}, L[i], a[j], False),
        ({}, L[i], L[i - 1], False),
        ({P: 1}, P, R, False),
        ({L[i]: a[i]}, L[j], 2, False),
        ({x: y, y: P}, P, x, False),
    ],
    ids=str,
)
def test_an_equation_is_a_rule_only_if_it_gives_a_value_to_what_was_free(
    earlier, left, right, is_rule
):
    found = Setting({}, [Hypothesis("", earlier), Hypothesis("", {left: right})])
    assert found.rules == (earlier | {left: right} if is_rule else earlier)
    assert found.facts == ([] if is_rule else [Statement(left, "==", right)])


def test_a_sign_or_bound_of_anything_but_a_symbol_or_a_count_is_kept_as_a_fact():
    found = setting(positive=(P, a, i, P - R), nonnegative=(R, P + R), at_least={x: 2, n: m, m: 3})
    assert (found.positive, found.nonnegative, found.least) == ({P, a}, {R}, {m: 3})
    facts = [(i, ">", 0), (P - R, ">", 0), (P + R, ">=", 0), (x, ">=", 2), (n, ">=", m)]
    assert found.facts == [Statement(*fact) for fact in facts]


@pytest.mark.parametrize(
    ("given", "most", "high"),
    [
        ({}, 1, n),
        ({}, 0, n - 1),
        ({}, 3, 2 * n + m),
        ({}, n, n),
        ({"at_least": {n: 3}}, 3, n),
        ({"at_least": {n - p: 2}}, p + 2, n),
        ({"at_least": {n - p: 1, p: 2}}, 3, n),
        ({"equations": {m: n + 1}}, 2, m),
        ({"equations": {m: n - 2}}, 3, n),
        ({"equations": {m: n + 1, n: p + 1}}, p + 2, m),
    ],
    ids=str,
)
def test_counts_are_in_order_up_to_the_bound_that_the_hypotheses_give(given, most, high):
    found = setting(**given)
    assert (found.in_order(most, high), found.in_order(most + 1, high)) == (True, False)


@pytest.mark.parametrize(("low", "high"), [(n, m), (n, 100), (m, 2 * n), (0, P), (0, n / 2)])
def test_nothing_orders_two_free_counts_or_what_is_no_count(low, high):
    assert not setting().in_order(low, high)


@pytest.mark.parametrize(
    ("at", "inside"), [(1, True), (n, True), (i, True), (0, False), (2, False), (j, False)]
)
def test_only_an_index_from_one_to_the_count_is_surely_a_period(at, inside):
    assert setting().is_period(sp.sympify(at), i) is inside


@pytest.mark.parametrize(
    ("low", "high", "kept"), [(1, n, True), (2, n - 1, True), (0, n, False), (1, n + 1, False)]
)
def test_a_term_keeps_its_index_only_within_that_indexs_periods(low, high, kept):
    assert (setting().summand(sp.Sum(a[i], (i, low, high))) == a[i]) is kept


def test_a_formula_gives_every_element_and_its_divisors_are_found():
    found = setting({L[i]: 1 / a[i], x: y**-2})
    assert (found.meaning(L[n + 1]), found.meaning(a[1])) == (1 / a[n + 1], None)
    assert found.divisors(sp.Sum(L[i], (i, 1, n)) + x * R**2) == {a[i], y}


def test_a_rule_that_names_a_count_does_not_hold_for_a_smaller_one():
    assert setting({d[n]: 1, x: n, d[0]: 1}).at_any(n).rules == {d[0]: 1}


def test_an_index_is_free_in_a_sums_limits_and_bound_in_its_term():
    total = sp.Sum(a[i] * d[j], (i, 1, i))
    assert free_indices(total) == {i, j}
    assert substitute(total, i, n) == sp.Sum(a[i] * d[j], (i, 1, n))
    assert substitute(total, j, m) == sp.Sum(a[i] * d[m], (i, 1, i))


def test_a_sum_does_not_capture_an_index_that_is_put_into_it():
    found = substitute(sp.Sum(a[i] * d[j], (i, 1, 2)), j, i)
    assert sp.expand(found.doit()) == a[1] * d[i] + a[2] * d[i]


@pytest.mark.parametrize(
    ("part", "whole"), [(2 * n - 3, True), (n / 2, False), (n + m, False), (n**2, False)]
)
def test_a_whole_number_has_only_whole_multiples_of_the_symbols(part, whole):
    assert is_whole(part, (n,)) is whole


@pytest.mark.parametrize(
    ("definitions", "fault"),
    [
        ({x: x + 1}, "x is defined in terms of itself."),
        ({n: 2}, "n already has a meaning; state the equation as a hypothesis."),
        ({x: a[i]}, "The definition of x has an index that no sum binds."),
    ],
)
def test_a_faulty_definition_is_named(definitions, fault):
    theorem = Theorem("", "", Statement(P, "==", P), (), definitions=definitions)
    assert list(faults(theorem)) == [fault]
