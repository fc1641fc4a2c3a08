"""The numbers that a rarer column may hold, on both sides of each bound."""

import numpy as np
import pytest
from support.books import BOND, book_of

from aswproof.market.book import Numbers
from aswproof.reading.bonds.rules.rare_terms import check_terms


@pytest.mark.parametrize(
    ("measure", "column", "allowed", "refused"),
    [
        ("synthetic_par_bp", "strip_price", [0.01], [0]),
        ("par_asw_steepening_bp", "steepening_bp", [-499.9, 499.9], [-500, 500]),
        ("swap_value", "trade_dirty_price", [0.01], [0]),
        ("liquidity_premium_bp", "holding_years", [0.01], [0]),
        ("money_yield_pct", "assumed_inflation_pct", [-49.9, 99.9], [-50, 100]),
        ("xccy_asw_bp", "fx_rate", [0.01], [0]),
        ("xccy_asw_bp", "contract_fx_rate", [0.01], [0]),
        ("default_loss", "recovery", [0, 99.9], [-0.01, 100]),
        ("par_cds_bp", "hazard_rate", [0, 999.9], [-0.01, 1000]),
        ("cancellable_asw_bp", "volatility_bp", [0.01, 999.9], [0, 1000]),
        ("cancellable_asw_bp", "mean_reversion", [-9.9, 49.9], [-10, 50]),
        ("yield_pct", "base_index", [0.01], [0]),
    ],
)
def test_a_term_is_refused_outside_its_range(measure, column, allowed, refused):
    numbers = np.array([*allowed, *refused], float)
    book = book_of([BOND] * len(numbers)).replace(**{column: Numbers(numbers)})
    faulty = np.zeros(len(numbers), bool)

    def reject(rows, name, message, *days):
        if name == column and message.startswith("is out of range"):
            faulty[rows] = True

    check_terms(book, [measure], reject)
    assert numbers[faulty].tolist() == refused
