"""What each move does to the inputs, and which derivatives are then shown."""

import pytest
import sympy as sp

from aswproof.derivations.derivatives import (
    MOVES,
    Derivative,
    alpha,
    beta,
    chi,
    moved,
    phi,
    psi,
    psi_F,
)
from aswproof.derivations.kinds import Root
from aswproof.derivations.solving import Derivation
from aswproof.derivations.symbols import (
    T_F,
    A,
    G,
    L,
    P,
    T,
    a,
    alpha_0,
    c,
    d,
    d_F,
    f,
    g,
    h,
    i,
    k,
    n,
    q,
    r,
    s,
    s_par,
    t,
    tau,
    u,
    y,
    z,
)
from aswproof.derivations.trades import Flow
from aswproof.derivations.yield_yield import CARRY, growth, held

SUMS = {A: sp.Sum(a[i] * d[i], (i, 1, n)), G: sp.Sum(g[k], (k, 1, q))}
SPOT = Derivation("one", "", "", s_par, [Flow("", s * SUMS[A]), Flow("", -SUMS[G])], SUMS)


@pytest.mark.parametrize(
    ("move", "before", "after"),
    [
        ("clean_price", P, P + h),
        ("coupon", P, P + h * alpha_0),
        ("coupon", c[2], c[2] + h * alpha[2]),
        ("coupon", g[2], g[2] + h * beta[2]),
        ("curve_shift", z[2], z[2] / sp.exp(h * t[2])),
        ("curve_shift", d_F, d_F / sp.exp(h * T_F)),
        ("discount_factor", z[2], z[2] + h * chi[2]),
        ("discount_factor", d[2], d[2] + h * psi[2]),
        ("discount_factor", d_F, d_F + h * psi_F),
        ("repo_rate", r, r + h),
        ("forward_horizon", tau, tau + h),
        ("forward_horizon", u[2], u[2] + h),
        ("forward_horizon", d_F, d_F / sp.exp(h * phi)),
        ("forward_horizon", a[1], a[1] - h),
        ("forward_horizon", a[2], a[2]),
    ],
    ids=str,
)
def test_a_move_changes_each_input_as_it_says(move, before, after):
    assert moved(before, MOVES[move].rules) == after


@pytest.mark.parametrize(
    ("move", "start"), [("curve_shift", d[0]), ("discount_factor", d[0]), ("forward_horizon", d_F)]
)
def test_a_moved_curve_still_projects_its_own_forwards(move, start):
    gap = moved((1 + a[1] * L[1]) * d[1] - start, MOVES[move].rules)
    values = {start: 3, d[1]: 2, a[1]: sp.S.Half / 2, L[1]: 2, psi[0]: 5, psi[1]: 7, phi: 11}
    values |= {T[0]: 13, T[1]: 17, h: sp.Rational(1, 19)}
    assert sp.expand(gap.xreplace(values)) == 0


@pytest.mark.parametrize(
    ("move", "moving"),
    [
        ("coupon", ["G", "s_par"]),
        ("curve_shift", ["A", "s_par"]),
        ("clean_price", ["s_par"]),
        ("forward_horizon", ["s_par"]),
    ],
)
def test_only_the_sums_that_move_are_differentiated(move, moving):
    shown = list(map(str, Derivative(SPOT, move).definitions))
    assert shown == [name + primes for name in moving for primes in ("'", "''")]


def test_a_root_is_differentiated_implicitly():
    """The cube root of P, at P = 8."""
    found = Derivative(Root("one", "", "", y, [Flow("", y**3 - P)]), "clean_price")
    slopes = [found.in_full(order).xreplace({y: 2, P: 8}) for order in (1, 2)]
    assert slopes == [sp.Rational(1, 12), sp.Rational(-1, 144)]


def test_the_carrys_leading_error_is_the_square_term_of_compounding():
    (simple,) = CARRY.simplifications
    square = held * (f * held - 1) * y**2 / (2 * f)
    assert sp.expand(simple.closer[growth] - simple.rules[growth] - square) == 0
