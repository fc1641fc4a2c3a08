"""Term sheets: who pays what. Each flow is a present value to the buyer of the package."""

from collections.abc import Callable
from dataclasses import dataclass

import sympy as sp

from .symbols import P_F, Expr, L, N, P, R, a, c, d, d_F, g, i, j, k, m, n, q, r, s, tau, u, z

PAR = sp.Integer(100)


@dataclass(frozen=True)
class Flow:
    text: str
    value: Expr


def total(flows: list[Flow]) -> Expr:
    return sp.Add(*(flow.value for flow in flows))


def bond() -> list[Flow]:
    return [
        Flow("the bond's coupons", sp.Sum(c[j] * z[j], (j, 1, m))),
        Flow("the bond's redemption", R * z[m]),
    ]


def discounted_bond(verb: str, factor: Expr) -> list[Flow]:
    """The bond's flows, with `factor` in place of the curve's discount factor for coupon j."""
    return [
        Flow(f"{verb} the bond's coupons", sp.Sum(c[j] * factor, (j, 1, m))),
        Flow(f"{verb} the bond's redemption", R * factor.xreplace({j: m})),
    ]


def floater(notional: Callable[[Expr], Expr], spread: Expr, first: int = 1) -> list[Flow]:
    """A floating-rate note from period `first`, which repays each fall in its notional."""
    periods = (i, first, n)
    flows = [
        Flow("index plus spread", sp.Sum(notional(i) * a[i] * (L[i] + spread) * d[i], periods))
    ]
    fall = notional(i) - notional(i + 1)
    if fall != 0:
        flows.append(Flow("each fall in the notional", sp.Sum(fall * d[i], periods)))
    return [*flows, Flow("the final notional", notional(n + 1) * d[n])]


def asset_swap(
    price: Expr, notional: Callable[[Expr], Expr], start_discount: Expr = 1, first: int = 1
) -> list[Flow]:
    """Every asset swap: the methods differ only in their notionals and their start."""
    return [
        Flow("Gets a bond worth its dirty price", price * start_discount),
        Flow("Pays the first notional for the package", -notional(first) * start_discount),
        *(Flow(f"Hands over {flow.text}", -flow.value) for flow in bond()),
        *(Flow(f"Receives {flow.text}", flow.value) for flow in floater(notional, s, first)),
    ]


def par_par() -> list[Flow]:
    return asset_swap(P, lambda _: PAR)


def market_value() -> list[Flow]:
    return asset_swap(P, lambda _: P)


def yield_accrete() -> list[Flow]:
    return asset_swap(P, lambda period: N[period])


def forward_par_par(price: Expr = P_F, start_discount: Expr = d_F, first: int = 1) -> list[Flow]:
    return asset_swap(price, lambda _: PAR, start_discount, first)


def cash_and_carry() -> list[Flow]:
    """Buy the bond on repo and sell it forward. These flows all fall on the forward date."""
    return [
        Flow("Delivers the bond at the forward price", P_F),
        Flow("Repays the repo loan", -P * (1 + r * tau)),
        Flow("Has the coupons, reinvested at repo", sp.Sum(g[k] * (1 + r * u[k]), (k, 1, q))),
    ]
