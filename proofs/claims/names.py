"""The names that a claim may use. A name that is also a column has that column's unit."""

from dataclasses import dataclass
from enum import StrEnum


class Topic(StrEnum):
    """A part of the trade. Its hypotheses and facts are used only if a claim names it."""

    SPOT = "spot"
    COUPON = "coupon"
    SWAP = "swap"
    Z_SPREAD = "Z-spread"
    FORWARD = "forward"


@dataclass(frozen=True)
class Name:
    topic: Topic
    text: str
    definition: str = ""  # in terms of other names, as one side of a claim


_SPOT, _COUPON, _SWAP = Topic.SPOT, Topic.COUPON, Topic.SWAP
_Z, _FORWARD = Topic.Z_SPREAD, Topic.FORWARD
NAMES = {
    "par_asw": Name(_SPOT, "par/par spread"),
    "mva_asw": Name(_SPOT, "market value (MVA) spread"),
    "yield_accrete": Name(_SPOT, "yield-accrete spread"),
    "par_asw_bp": Name(_SPOT, "par/par spread in basis points", "10000 * par_asw"),
    "mva_asw_bp": Name(_SPOT, "MVA spread in basis points", "10000 * mva_asw"),
    "yield_accrete_bp": Name(_SPOT, "yield-accrete in basis points", "10000 * yield_accrete"),
    "dirty_price": Name(_SPOT, "dirty price"),
    "clean_price": Name(_SPOT, "clean price"),
    "accrued": Name(_SPOT, "accrued interest", "dirty_price - clean_price"),
    "curve_price": Name(_SPOT, "the bond's flows valued on the discount curve"),
    "redemption": Name(_SPOT, "what is repaid at maturity"),
    "final_discount": Name(_SPOT, "discount factor to maturity"),
    "annuity": Name(_SPOT, "the floating leg's annuity"),
    "mean_notional": Name(_SPOT, "the yield-accrete notionals' mean, weighted as in the annuity"),
    "floater_premium": Name(_SPOT, "what a floater on a notional of 1 is worth over par"),
    "amortising_premium": Name(_SPOT, "what a floater on those notionals is worth over the first"),
    "coupon": Name(_COUPON, "coupon rate in percent"),
    "coupon_rate": Name(_COUPON, "coupon rate", "coupon / 100"),
    "coupon_annuity": Name(_COUPON, "what 1 a year is worth when it is paid as the coupons are"),
    "swap_rate": Name(_SWAP, "matched swap rate", "(1 + floater_premium - final_discount)/annuity"),
    "swap_rate_pct": Name(_SWAP, "matched swap rate in percent", "100 * swap_rate"),
    "z_spread": Name(_Z, "Z-spread"),
    "z_spread_bp": Name(_Z, "Z-spread in basis points", "10000 * z_spread"),
    "spread_duration": Name(_Z, "duration in the Z-spread, in years"),
    "forward_asw": Name(_FORWARD, "forward par/par spread"),
    "forward_asw_bp": Name(_FORWARD, "forward spread in basis points", "10000 * forward_asw"),
    "break_even_bp": Name(_FORWARD, "break-even widening", "forward_asw_bp - par_asw_bp"),
    "forward_price": Name(_FORWARD, "forward dirty price"),
    "repo_rate": Name(_FORWARD, "repo rate in percent, simple"),
    "repo_years": Name(_FORWARD, "years from settlement to the forward date"),
    "forward_discount": Name(_FORWARD, "discount factor to the forward date"),
    "term_rate_pct": Name(
        _FORWARD,
        "the discount curve's simple rate to the forward date, in percent",
        "100 * (1 / forward_discount - 1) / repo_years",
    ),
    "forward_annuity": Name(_FORWARD, "the annuity from the forward date, valued at that date"),
    "forward_premium": Name(_FORWARD, "the floater's premium at the forward date"),
    "interim_coupons": Name(_FORWARD, "the coupons paid up to the forward date"),
    "interim_coupon_years": Name(_FORWARD, "those coupons times the years they are reinvested"),
    "interim_value": Name(_FORWARD, "those coupons valued on the discount curve"),
    "forward_curve_price": Name(
        _FORWARD,
        "the later flows valued on the curve at the forward date",
        "(curve_price - interim_value) / forward_discount",
    ),
}


def topics_of(names: frozenset[str]) -> frozenset[Topic]:
    topics = {Topic.SPOT, *(NAMES[name].topic for name in names)}
    if Topic.FORWARD in topics:
        topics.add(Topic.COUPON)  # the forward price depends on the coupons before it
    return frozenset(topics)
