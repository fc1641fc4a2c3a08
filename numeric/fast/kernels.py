"""Generated from the derivations by `make kernels`. Do not edit."""

from aswproof.market.book import Floats


def par_asw(
    *,
    curve_price: Floats,
    dirty_price: Floats,
    floater_premium: Floats,
    annuity: Floats,
) -> Floats:
    """Par/par asset swap spread."""
    return (1/100)*(curve_price - dirty_price - 100*floater_premium)/annuity


def mva_asw(
    *,
    curve_price: Floats,
    dirty_price: Floats,
    floater_premium: Floats,
    annuity: Floats,
) -> Floats:
    """Market value (MVA, proceeds) asset swap spread."""
    return (curve_price - dirty_price*floater_premium - dirty_price)/(annuity*dirty_price)


def yield_accrete(
    *,
    curve_price: Floats,
    dirty_price: Floats,
    annuity: Floats,
    mean_notional: Floats,
    amortising_premium: Floats,
) -> Floats:
    """Yield-accrete asset swap spread."""
    return (-amortising_premium + curve_price - dirty_price)/(annuity*mean_notional)


def forward_price(
    *,
    dirty_price: Floats,
    repo_rate: Floats,
    repo_years: Floats,
    interim_coupons: Floats,
    interim_coupon_years: Floats,
) -> Floats:
    """Forward dirty price."""
    return dirty_price*repo_rate*repo_years + dirty_price - interim_coupon_years*repo_rate - interim_coupons


def forward_asw(
    *,
    forward_curve_price: Floats,
    forward_price: Floats,
    forward_premium: Floats,
    forward_annuity: Floats,
) -> Floats:
    """Forward par/par asset swap spread (periods and coupons count from the forward date)."""
    return (1/100)*(forward_curve_price - 100*forward_premium - forward_price)/forward_annuity


def dirty_price_from_par_asw(
    *,
    spread: Floats,
    curve_price: Floats,
    floater_premium: Floats,
    annuity: Floats,
) -> Floats:
    """The flows of `par-par`, solved for the price."""
    return -100*annuity*spread + curve_price - 100*floater_premium


def dirty_price_from_mva_asw(
    *,
    spread: Floats,
    curve_price: Floats,
    floater_premium: Floats,
    annuity: Floats,
) -> Floats:
    """The flows of `mva`, solved for the price."""
    return curve_price/(annuity*spread + floater_premium + 1)


def forward_price_from_forward_asw(
    *,
    spread: Floats,
    forward_curve_price: Floats,
    forward_premium: Floats,
    forward_annuity: Floats,
) -> Floats:
    """The flows of `forward-asw`, solved for the price."""
    return -100*forward_annuity*spread + forward_curve_price - 100*forward_premium


def dirty_price_from_forward_price(
    *,
    repo_rate: Floats,
    repo_years: Floats,
    interim_coupons: Floats,
    interim_coupon_years: Floats,
    forward_price: Floats,
) -> Floats:
    """The flows of `forward-price`, solved for the price."""
    return (forward_price + interim_coupon_years*repo_rate + interim_coupons)/(repo_rate*repo_years + 1)
