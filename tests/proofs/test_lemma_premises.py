"""A lemma is proved from premises about each term, so these must ask no more than a trade gives."""

import pytest
import sympy as sp

from aswproof.proofs.claims.lemmas import LEMMAS
from aswproof.proofs.claims.names import Topic

SMALL = sp.Rational(1, 100)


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
