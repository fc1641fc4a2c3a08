"""What the two routes are compared on, and the comparison."""

import numpy as np

from aswproof.market.measures import MAIN_MEASURES, MEASURES
from aswproof.numeric import routes
from aswproof.numeric.fast.parts import Parts
from aswproof.numeric.fast.shortcuts import Shortcuts

RISK = ["macaulay_duration", "modified_duration", "convexity", "dv01"]
PARTS = [name for name in vars(Parts) | vars(Shortcuts) if not name.startswith("_")]
PARTS += ["final_discount"]
PARTS += ["curve_price", "annuity", "floater_premium", "settlement_discount", "mean_notional"]
OTHERS = [
    name
    for name, measure in MEASURES.items()
    if name not in (*MAIN_MEASURES, *RISK)
    and not {"base_index", "call_date"} & set(measure.columns)
]
INPUTS_OF_OTHERS = {
    "trade_spread_bp": 31.5, "trade_dirty_price": 101, "shock_bp": 50, "strip_price": 3.5,
    "funding_spread_bp": -20, "spread_history_bp": "10 -4 7.5", "extra_bid_offer_bp": 5,
    "holding_years": 0.5, "fx_rate": 1.1, "recovery": 40, "cds_spread_bp": 120,
    "hazard_rate": 2.5, "credit_spread_bp": 150, "recall_spread_bp": 110,
    "cds_trade_spread_bp": 100, "steepening_bp": 25, "benchmark_bond_yield_pct": 3.9,
    "basis_quote_bp": 5,
}  # fmt: skip


def disagreements(book, names, least_filled=0.301):
    """Each cell in which the routes differ, or in which only one has a value."""
    fast, exact = routes.fast(book, names), routes.reference(book, names)
    found = []
    for name in names:
        assert np.isfinite(exact[name]).mean() >= least_filled, name
        close = np.isclose(fast[name], exact[name], rtol=1e-9, atol=1e-8, equal_nan=True)
        found += [(name, row, fast[name][row], exact[name][row]) for row in np.flatnonzero(~close)]
    return found
