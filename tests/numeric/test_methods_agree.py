"""The papers' other methods: the two routes against each other."""

from datetime import timedelta

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import hard_cases
from support.agreement import INPUTS_OF_OTHERS
from support.books import (
    BOND,
    CURVE,
    book_of,
    sloping_curve,
)

from aswproof.market.measures import MEASURES
from aswproof.numeric import routes

OTHERS = [
    name
    for name, measure in list(MEASURES.items())[17:]
    if not {"base_index", "call_date"} & set(measure.columns)
]
TERMS = INPUTS_OF_OTHERS | {"trade_dirty_price": 104, "contract_fx_rate": 1.25}


def assert_routes_agree(book, names):
    fast, exact = routes.fast(book, names), routes.reference(book, names)
    for name in names:
        assert fast[name][0] == pytest.approx(exact[name][0], rel=1e-11, abs=2e-9, nan_ok=True), (
            name
        )


@settings(max_examples=settings().max_examples // 2)
@given(
    hard_cases.rows(),
    st.sampled_from(["par", "mva", "yield-accrete"]),
    st.integers(0, 500),
    st.booleans(),
)
def test_the_routes_agree_on_every_other_measure(row, method, age, two_curves):
    today = row["settlement"]
    assume(
        (row["maturity"] - row["forward_date"]).days > 360
        and row["maturity"].year < 2062
        and 60 < row["clean_price"] < 140
    )
    row |= TERMS | {
        "trade_method": method,
        "trade_date": max(today - timedelta(age), row.get("issue_date", today.min)),
    }
    curves = (
        {"projection": sloping_curve(today, 0.04), "float_projection": sloping_curve(today, 0.021)}
        if two_curves
        else {}
    )
    basis = [{"tenor": "2Y", "basis_bp": -10}, {"tenor": "45Y", "basis_bp": -25}]
    book = hard_cases.checked(
        [row],
        sloping_curve(today),
        measures=OTHERS,
        float_curve=sloping_curve(today, 0.02),
        government_curve=[{"tenor": "1Y", "yield": 3}, {"tenor": "45Y", "yield": 4.2}],
        basis=basis,
        **curves,
    )
    assert_routes_agree(book, OTHERS)


@settings(max_examples=settings().max_examples // 4)
@given(
    hard_cases.rows(),
    st.sampled_from([2, 3, 8]),
    st.sampled_from(["daily", "monthly"]),
    st.booleans(),
    st.sampled_from([-1.5, 2.5]),
)
def test_the_routes_agree_on_index_linked_bonds(row, lag, interpolation, option, inflation):
    today = row["settlement"]
    assume(360 < (row["maturity"] - today).days < 12000)
    months = [np.datetime64(today, "M") - k for k in range(2, 11)]
    market = {
        "fixings": [(str(month), f"{131.37 - k * 0.23:.2f}") for k, month in enumerate(months)],
        "inflation": [("1Y", inflation), ("5Y", inflation + 0.3), ("40Y", inflation)],
        "seasonality": [(month, 1 + (month % 5 - 2) / 500) for month in range(1, 13)],
    }
    row |= {
        "base_index": 120.5,
        "index_lag": lag,
        "index_interpolation": interpolation,
        "redemption_floor": option,
        "final_payment": "principal" if option else "price",
    }
    names = [
        "index_ratio",
        "reference_index",
        "settlement_price",
        "par_asw_bp",
        "mva_asw_bp",
        "z_spread_bp",
        "yield_pct",
    ]
    assert_routes_agree(
        hard_cases.checked([row], sloping_curve(today), measures=names, **market), names
    )


@settings(max_examples=settings().max_examples // 10)
@given(st.integers(30, 1500), st.sampled_from([0, 3, 25]), st.integers(20, 200), st.integers(3, 8))
def test_the_routes_agree_on_a_swap_that_can_be_cancelled_once(days, reversion, volatility, coupon):
    row = BOND | {
        "maturity": "2032-03-15",
        "coupon": coupon,
        "call_date": CURVE[0][0] + timedelta(days),
        "volatility_bp": volatility,
        "mean_reversion": reversion,
    }
    book = book_of([row])
    assert_routes_agree(book, ["cancellable_asw_bp", "cancellable_error_bp"])
    assert (
        routes.fast(book, ["cancellable_asw_bp"])["cancellable_asw_bp"][0]
        <= routes.fast(book, ["par_asw_bp"])["par_asw_bp"][0] + 1e-9
    )
