"""All that z3 is told about the totals besides the hypotheses. Each is proved before it is used."""

import sympy as sp

from aswproof.derivations import spreads
from aswproof.derivations.solving import Derivation
from aswproof.derivations.symbols import (
    GLOSSARY,
    A,
    Expr,
    L,
    N,
    R,
    a,
    c,
    d,
    d_F,
    g,
    i,
    j,
    k,
    m,
    n,
    q,
    t,
    u,
    z,
)

from .induction import Lemma
from .names import Topic

coupon, repo_years, z_spread = sp.symbols("coupon repo_years z_spread")
forward_discount = sp.Symbol("forward_discount")
coupon_years = sp.IndexedBase("b")  # the time for which each coupon accrues
flow = sp.IndexedBase("v")  # the present value of each of the bond's flows that is not zero
shrink = sp.IndexedBase("e")  # exp(−z_spread × t), of which only three facts are used
rest = sp.Symbol("rest")  # the terms that are not counted: a positive sum, by an earlier lemma


def _totals(derivation: Derivation, *names: str) -> dict[str, Expr]:
    """The sums as the derivation defines them, under the names that claims use."""
    in_claims = {R: sp.Symbol("redemption"), d_F: forward_discount}
    sums = {GLOSSARY[symbol].name: value for symbol, value in derivation.names.items()}
    return {name: sums[name].xreplace({A: spreads.annuity(), **in_claims}) for name in names}


_PERIOD = a[i] > 0, d[i] > 0
_ON_ONE_CURVE = (sp.Eq(d[i] * (1 + a[i] * L[i]), d[i - 1]),)
_BOND = _totals(spreads.PAR_PAR, "curve_price") | {"final_discount": z[m]}

LEMMAS = (
    Lemma(
        Topic.SPOT,
        "floating periods",
        "annuity > 0 and mean_notional > 0 and final_discount > 0",
        n,
        _totals(spreads.YIELD_ACCRETE, "annuity", "mean_notional") | {"final_discount": d[n]},
        i,
        each=(*_PERIOD, N[i] > 0),
    ),
    Lemma(
        Topic.SPOT,
        "floating periods",
        "floater_premium == 0 and amortising_premium == 0",
        n,
        _totals(spreads.PAR_PAR, "floater_premium")
        | _totals(spreads.YIELD_ACCRETE, "amortising_premium"),
        i,
        each=_ON_ONE_CURVE,
        given=(sp.Eq(d[0], 1),),
        one_curve=True,
    ),
    Lemma(
        Topic.SPOT,
        "coupons",
        "curve_price >= redemption * final_discount",
        m,
        _BOND,
        j,
        each=(c[j] >= 0, z[j] > 0),
    ),
    Lemma(
        Topic.COUPON,
        "coupons",
        "curve_price == coupon * coupon_annuity + redemption * final_discount"
        " and coupon_annuity > 0",
        m,
        _BOND | {"coupon_annuity": sp.Sum(coupon_years[j] * z[j], (j, 1, m))},
        j,
        each=(sp.Eq(c[j], coupon * coupon_years[j]), coupon_years[j] > 0, z[j] > 0),
    ),
    Lemma(
        Topic.Z_SPREAD,
        "flows",
        "sign(z_spread) == sign(curve_price - dirty_price) and dirty_price > 0"
        " and spread_duration > 0"
        " and (z_spread == 0"
        " or curve_price - dirty_price > z_spread * spread_duration * dirty_price)",
        m,
        {
            "curve_price": sp.Sum(flow[j], (j, 1, m)),
            "dirty_price": sp.Sum(flow[j] * shrink[j], (j, 1, m)),
            "spread_duration": sp.Sum(flow[j] * shrink[j] * t[j], (j, 1, m))
            / sp.Sum(flow[j] * shrink[j], (j, 1, m)),
        },
        j,
        each=(
            flow[j] > 0,
            t[j] > 0,
            # The exponential is positive, increasing through exp(0) = 1, and above its tangent.
            shrink[j] > 0,
            sp.Implies(z_spread < 0, shrink[j] > 1),
            sp.Implies(sp.Eq(z_spread, 0), sp.Eq(shrink[j], 1)),
            sp.Implies(sp.Ne(z_spread, 0), shrink[j] * (1 + z_spread * t[j]) < 1),
        ),
    ),
    Lemma(
        Topic.FORWARD,
        "floating periods after the forward date",
        "0 < forward_discount * forward_annuity < annuity",
        n,
        _totals(spreads.FORWARD, "forward_annuity") | {"annuity": rest + spreads.annuity()},
        i,
        each=_PERIOD,
        given=(rest > 0, forward_discount > 0),
    ),
    Lemma(
        Topic.FORWARD,
        "floating periods after the forward date",
        "forward_premium == 0",
        n,
        _totals(spreads.FORWARD, "forward_premium"),
        i,
        each=_ON_ONE_CURVE,
        given=(sp.Eq(d[0], forward_discount), forward_discount > 0),
        one_curve=True,
    ),
    Lemma(
        Topic.FORWARD,
        "coupons up to the forward date",
        "0 <= interim_coupon_years <= interim_coupons * repo_years"
        " and sign(interim_value) == sign(interim_coupons)"
        " and (interim_value < coupon * coupon_annuity or coupon == interim_value == 0)",
        q,
        _totals(spreads.FORWARD_PRICE, "interim_coupons", "interim_coupon_years")
        | {
            "interim_value": sp.Sum(g[k] * z[k], (k, 1, q)),
            "coupon_annuity": rest + sp.Sum(coupon_years[k] * z[k], (k, 1, q)),
        },
        k,
        each=(
            sp.Eq(g[k], coupon * coupon_years[k]),
            coupon_years[k] > 0,
            z[k] > 0,
            u[k] >= 0,
            u[k] <= repo_years,
        ),
        given=(rest > 0, coupon >= 0, repo_years > 0),
        may_be_empty=True,
    ),
)


def lemmas_of(curves: str, topics: frozenset[Topic]) -> list[Lemma]:
    relevant = (lemma for lemma in LEMMAS if lemma.topic in topics)
    return [lemma for lemma in relevant if curves == "single" or not lemma.one_curve]
