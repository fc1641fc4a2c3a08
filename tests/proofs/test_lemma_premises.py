"""A lemma asks no more of each term than a trade gives, and its inequalities are sharp."""

import time

import pytest
import sympy as sp
from support.claims import check_refutation, decide

from aswproof.proofs.claims.lemmas import LEMMAS
from aswproof.proofs.claims.names import Topic, topics_of
from aswproof.proofs.claims.parsing import parse
from aswproof.proofs.claims.reasoning import Reasoner

SMALL = sp.Rational(1, 100)
TINY = sp.Rational(1, 10**30)


@pytest.mark.parametrize(
    ("coupon", "z_spread", "reinvested"), [(0, 0, 0), (SMALL, SMALL, SMALL), (5, -1, 0), (5, 1, 0)]
)
def test_every_premise_holds_of_a_short_period_with_small_amounts(coupon, z_spread, reinvested):
    """Whatever is not given below is small and positive. The curve halves over the period."""
    shrink = sp.exp(-z_spread * SMALL).evalf(20) if z_spread else 1
    values = {"coupon": coupon, "z_spread": z_spread, "u[1]": reinvested, "e[1]": shrink}
    values |= {"c[1]": coupon * SMALL, "g[1]": coupon * SMALL, "L[1]": 1 / SMALL}
    for lemma in LEMMAS:
        start = SMALL if lemma.topic is Topic.FORWARD else sp.S.One
        values |= {"d[0]": start, "d[1]": start / 2}
        for premise in (*lemma.each, *lemma.given):
            first = premise.xreplace({lemma.index: sp.S.One})
            unknowns = first.atoms(sp.Indexed, sp.Symbol)
            known = {x: sp.sympify(values.get(str(x), SMALL)) for x in unknowns}
            assert first.xreplace(known) is sp.true, premise


@pytest.mark.parametrize(
    ("names", "allowed", "refused"),
    [
        ("a[i] d[i] N[i] z[j] z[k] b[j] b[k] v[j] t[j] e[j]", TINY, 0),
        ("rest forward_discount repo_years", TINY, 0),
        ("c[j] u[k] coupon", 0, -TINY),
    ],
    ids=["positive terms", "positive amounts", "may be zero"],
)
def test_each_premise_on_a_sign_changes_at_zero(names, allowed, refused):
    premises = [premise for lemma in LEMMAS for premise in (*lemma.each, *lemma.given)]
    bounds = [x for x in premises if isinstance(x, sp.Gt | sp.Ge)]
    for name in names.split():
        truths = {
            tuple(bool(bound.xreplace({bound.lhs: sp.S(value)})) for value in (allowed, refused))
            for bound in bounds
            if str(bound.lhs) == name
        }
        assert truths == {(True, False)}, name


def follows(text):
    claim = parse(text)
    return Reasoner("dual", topics_of(claim.names), time.monotonic() + 60).proves(claim, [])


@pytest.mark.parametrize(
    ("gap", "where"),
    [
        ("annuity", ""),
        ("mean_notional", ""),
        ("final_discount", ""),
        ("coupon_annuity", ""),
        ("spread_duration", ""),
        ("forward_annuity", ""),
        ("annuity - forward_discount * forward_annuity", ""),
        ("coupon * coupon_annuity - interim_value", "coupon > 0 implies"),
        (
            "curve_price - dirty_price * (1 + z_spread * spread_duration)",
            "z_spread != 0 implies",
        ),
    ],
)
def test_a_strict_inequality_rules_out_zero_and_nothing_above_it(gap, where):
    assert follows(f"{where} {gap} > 0")
    assert not follows(f"{where} {gap} > 1e-30")


@pytest.mark.parametrize(
    ("gap", "where"),
    [
        ("curve_price - redemption * final_discount", "coupon == 0"),
        ("interim_coupon_years", "interim_coupons > 0"),  # a coupon on the forward date itself
        ("interim_coupons * repo_years - interim_coupon_years", "interim_coupons == 0"),
        ("coupon * coupon_annuity - interim_value", "coupon == 0"),
        ("curve_price - dirty_price * (1 + z_spread * spread_duration)", "z_spread == 0"),
    ],
)
def test_a_weak_inequality_is_an_equality_on_some_trade(gap, where):
    assert follows(f"{gap} >= 0")
    strict = f"{gap} > 0"
    assert not follows(strict)
    check_refutation(decide(strict, "dual", where), strict, "dual", where)
