"""Statements on given values, and which values count as a witness or a counter-example."""

from fractions import Fraction as F
from itertools import islice

import pytest
import sympy as sp

from aswproof.derivations.symbols import L, P, R, a, d, i, j, m, n
from aswproof.numeric.reference.intervals import arithmetic
from aswproof.proofs.notation import p
from aswproof.proofs.refute import ORDINARY, counterexample, first_failure, samples, witness
from aswproof.proofs.samples import Sample, Unsettled, sign_of, written
from aswproof.proofs.scenarios import Scenario
from aswproof.proofs.setting import Setting
from aswproof.proofs.statements import Hypothesis, Statement

x, y = sp.symbols("x x_0")  # no scenario has these, so each starts at a half
BOND = Scenario(3, coupon=500, bond_yield=500, rate=400)
REAL = arithmetic(200)
ALMOST_ZERO = sp.exp(P) - sp.exp(2)


def setting(equations=(), facts=(), **given):
    facts = tuple(Statement(*fact) for fact in facts)
    return Setting({}, [Hypothesis("", dict(equations), facts=facts, **given)])


def enclosure(low, high):
    return REAL.around(REAL(F(low + high) / 2), REAL(F(high - low) / 2))


def sample(**given):
    """Three periods and two coupons. Each element is its own index, P is 2 and R is 0."""
    values = {n: 3, m: 2, P: 2, R: 0}
    return Sample(setting(**given), lambda family, at: F(values[family] if at is None else at))


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        (sp.Sum(a[i] * P, (i, 2, n)), 10),
        (sp.Sum(a[i], (i, n, m)), 0),
        (sp.Sum(a[j], (j, 1, i), (i, 1, n)), 1 + 3 + 6),
        (a[n + 1] / P**3, F(1, 2)),
        (R**2 + sp.exp(R), 1),
        (sp.sign(R - P), -1),
    ],
    ids=str,
)
def test_a_value_is_exact_where_no_exponential_stops_it(expression, value):
    assert sample().value(expression) == value


@pytest.mark.parametrize(
    ("relation", "rights"),
    [("==", [2]), ("!=", [1, 3]), (">", [1]), (">=", [1, 2]), ("<", [3]), ("<=", [2, 3])],
)
def test_each_relation_holds_of_two_and_just_these_numbers(relation, rights):
    assert [k for k in (1, 2, 3) if sample().holds(Statement(P, relation, k))] == rights


def test_an_exponential_is_enclosed_and_shown_to_fifteen_digits():
    shown = [written(sample().value(part)) for part in (sp.E, 1 + sp.exp(P))]
    assert shown == ["~2.71828182845905", "~8.38905609893065"]


@pytest.mark.parametrize(
    ("part", "error"),
    [
        (1 / R, ZeroDivisionError),
        (sp.sqrt(P), Unsettled),
        (abs(P), Unsettled),
        (1 / ALMOST_ZERO, Unsettled),
    ],
)
def test_a_zero_divisor_or_a_foreign_function_gives_no_value(part, error):
    with pytest.raises(error):
        sample().value(part)


@pytest.mark.parametrize(("low", "high", "sign"), [(0.25, 0.5, 1), (-0.5, -0.25, -1), (0, 0, 0)])
def test_an_enclosure_that_keeps_to_one_side_of_zero_has_a_sign(low, high, sign):
    assert sign_of(enclosure(low, high)) == sign


@pytest.mark.parametrize("ends", [[-0.5, 0.5], [0, 0.5], [-0.5, 0]], ids=str)
def test_an_enclosure_that_touches_zero_has_no_sign(ends):
    with pytest.raises(Unsettled):
        sign_of(enclosure(*ends))


@pytest.mark.parametrize(
    "text", ["0", "100", "-0.125", "1/3", "-7/30", "99.5", "0.0009765625", "123456.000001"]
)
def test_an_exact_value_is_written_in_full(text):
    assert written(F(text)) == text


@pytest.mark.parametrize(
    ("statement", "sides"),
    [
        ((a[i], "<", n), {"i": "3", "left": "3", "right": "3"}),
        ((a[i], ">", 1), {"i": "1", "left": "1", "right": "1"}),
        ((a[i], ">=", 2 * d[j] - 3), {"i": "1", "j": "1", "left": "1", "right": "-1"}),
        ((a[i], ">=", d[j]), {"i": "1", "j": "2", "left": "1", "right": "2"}),
    ],
    ids=str,
)
def test_the_sides_are_from_the_first_period_that_fails_or_else_the_first(statement, sides):
    assert sample().sides(Statement(*statement)) == sides


@pytest.mark.parametrize(
    ("met", "broken"),
    [
        ({"positive": (P,)}, {"positive": (R,)}),
        ({"nonnegative": (R,)}, {"nonnegative": (R,), "equations": {R: -P}}),
        ({"at_least": {n: 3}}, {"at_least": {n: 4}}),
        ({"equations": {m: n - 2}}, {"equations": {m: n - 3}}),
        ({"facts": [(a[i], "<=", 3)]}, {"facts": [(a[i], "<=", 2)]}),
        ({"facts": [(P, ">", R, (P,))]}, {"facts": [(P, ">", R, (R,))]}),
        ({"facts": [(sp.exp(P), ">", 7)]}, {"facts": [(ALMOST_ZERO, "==", 0)]}),
        ({"equations": {x: 1 / P}}, {"equations": {x: 1 / R}}),
        ({"equations": {L[i]: 1 / (i - 4)}}, {"equations": {L[i]: 1 / (i - 3)}}),
        ({"equations": {L[i]: a[i], L[n]: 3}}, {"equations": {L[i]: a[i], L[n]: 4}}),
        ({"equations": {d[n]: P, d[3]: 2}}, {"equations": {d[n]: P, d[3]: 1}}),
    ],
    ids=str,
)
def test_values_are_admissible_only_if_every_hypothesis_is_certain(met, broken):
    assert (sample(**met).admissible(), sample(**broken).admissible()) == (True, False)


@pytest.mark.parametrize(("value", "admissible"), [(2, True), (3, False)])
def test_a_value_that_is_given_must_meet_its_rule(value, admissible):
    given = Sample(setting({P: 2}), None, {(P, None): F(value)})
    assert given.admissible() is admissible


def test_symbols_are_described_before_elements_and_elements_by_their_numbers():
    found = sample()
    for part in (a[10], a[2], a[1], a[0], P):
        found.value(part)
    assert list(found.describe()) == ["dirty_price", *(f"accrual[{k}]" for k in (0, 1, 2, 10))]


def test_a_zero_divisor_is_a_failure_only_on_request_and_within_the_hypotheses():
    statement = Statement(1 / R, ">", 0)
    assert first_failure(statement, [sample()]) is None
    assert first_failure(statement, [sample(positive=(R,))], or_undefined=True) is None
    assert "undefined" in first_failure(statement, [sample()], or_undefined=True)


def test_sides_that_cannot_be_told_apart_refute_nothing():
    assert first_failure(Statement(ALMOST_ZERO, "!=", 0), [sample()]) is None


def test_values_that_make_the_statement_false_are_no_witness():
    assert witness(Statement(P, "==", 3), setting({P: 3})) == {"dirty_price": "3"}
    assert witness(Statement(P, "==", 4), setting({P: 3})) is None


@pytest.mark.parametrize(
    ("given", "expected"),
    [
        ({"facts": [(3 * x + 1, "==", 7)]}, {x: 2}),
        ({"facts": [(2 * x, "==", sp.Rational(3, 2))], "positive": (x,)}, {x: F(3, 4)}),
        ({"facts": [(2 * x, "==", 3), (x + y, "==", 1)]}, {x: F(3, 2), y: F(-1, 2)}),
        ({"facts": [(2 * x, "==", -1)]}, {x: F(-1, 2)}),
        ({"facts": [(2 * a[i], "==", i)]}, {a[1]: F(1, 2), a[3]: F(3, 2)}),
        ({"facts": [(2 * x, "==", 6)], "equations": {x: y + 1}}, {x: 3, y: 2}),
        ({"facts": [(2 * x + 2 * y, "==", 1)], "positive": (x,)}, {x: F(1, 2), y: 0}),
        ({"facts": [(x**2 + y, "==", 5)]}, {x**2 + y: 5}),
        ({"facts": [(n + x, "==", 9)]}, {n: 3, x: 6}),
        ({"facts": [(a[1] + x, "==", 9)]}, {a[1]: 1, x: 8}),
    ],
    ids=str,
)
def test_one_free_value_is_moved_to_meet_each_equation(given, expected):
    first = next(samples(setting(**given), BOND))
    assert first.admissible()
    assert {part: first.value(part) for part in expected} == expected


def test_no_count_is_moved_to_meet_an_equation():
    assert next(samples(setting(facts=[(2 * n, "==", 7)]), BOND)).value(n) == 3


def test_the_first_bonds_are_ordinary_ones():
    first = islice(samples(setting()), ORDINARY)
    assert {(each.value(R), each.value(m - n)) for each in first} == {(100, 0)}


def test_a_theorems_own_bond_is_tried_first_just_as_it_is():
    bond = Scenario(7, coupon=500, bond_yield=500, rate=400)
    found = counterexample(Statement(P + p + m, "<", n), setting(), bond, trials=1)
    assert (found["dirty_price"], found["forward_period"], found["m"]) == ("100", "4", "7")


@pytest.mark.parametrize(
    "false",
    [
        (n, ">", 1),
        (m, "<=", n),
        (p, "<", 3),
        (p, ">", 1),
        (R, "==", 100),
        (R, ">=", 0),
        (R, "!=", 0),
        (R, ">", -1000),
        (R, "<", 1000),
        ((R - 5) ** 2, ">", 1),
        (a[1], "!=", 100),
    ],
    ids=str,
)
def test_the_search_goes_on_from_ordinary_bonds_to_odd_ones(false):
    assert counterexample(Statement(*false), setting())


def test_every_draw_keeps_to_the_assumed_signs_and_counts():
    given = setting(positive=(P,), nonnegative=(R,), at_least={n: 2})
    assert all(each.admissible() for each in islice(samples(given), 70))
