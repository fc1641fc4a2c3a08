"""Both routes, under the conventions and slips of other pricers, alone and in combination."""

import os
from dataclasses import replace
from datetime import timedelta

import numpy as np
import pytest
from support.agreement import INPUTS_OF_OTHERS, OTHERS, PARTS, RISK, disagreements
from support.books import TODAY, book_of, random_book, sloping_curve
from support.choices import CONVENTIONS, CURVE_DATE, SLIPS, at_the_edges, varied_book

from aswproof.market.curves import Redrawn
from aswproof.market.daycounts import DayCount
from aswproof.market.measures import MAIN_MEASURES, NOMINAL_MEASURES
from aswproof.market.variants import FlowSlip, Timing, Undated
from aswproof.numeric import routes

SEEDS = range(int(os.environ.get("ASWPROOF_SEEDS", "1")))


def main_book(seed):
    return varied_book(seed, 40, 5, CONVENTIONS | SLIPS)


def other_book(seed):
    def cells(row, rng):
        struck = row["settlement"] - timedelta(rng.randrange(300))
        return INPUTS_OF_OTHERS | {
            "trade_date": max(struck, row.get("issue_date", struck)),
            "trade_method": rng.choice(["par", "mva", "yield-accrete"]),
            "cds_annuity": rng.choice(["riskless", "risky"]),
            "steepening_bp": rng.choice([25, -10]),
        }

    abroad = {"float_curve": sloping_curve(CURVE_DATE, 0.02), "measures": OTHERS}
    abroad["government_curve"] = [{"tenor": "1Y", "yield": 3}, {"tenor": "60Y", "yield": 4.2}]
    return varied_book(seed, 15, 3, CONVENTIONS | SLIPS, cells, ["yield_pct"], **abroad)


def linked_book(seed):
    index = {
        "fixings": [(f"2025-{month:02}", 130 + month / 4) for month in range(1, 12)],
        "inflation": [("1Y", 2.5), ("40Y", 2.1)],
    }

    def cells(_row, rng):
        rule = rng.choice(["difference", "compounded"])
        return {"base_index": 120.5, "assumed_inflation_pct": 3, "real_yield_rule": rule}

    return varied_book(seed, 10, 4, CONVENTIONS | SLIPS, cells, ["yield_pct"], **index)


@pytest.mark.parametrize(
    ("choice", "values"), (CONVENTIONS | SLIPS).items(), ids=CONVENTIONS | SLIPS
)
def test_the_routes_agree_on_every_value_of_a_choice(choice, values):
    names = ["accrued", "coupon_due", "yield_pct", "modified_duration", "par_asw_bp", "z_spread_bp"]
    names += ["convexity", "dv01"] if choice in ("risk_bump", "duration_times") else []
    assert disagreements(at_the_edges(choice, values), names) == []


@pytest.mark.parametrize("layout", [layout for layout in Undated if layout is not Undated.NO])
def test_the_routes_agree_on_whole_periods_in_a_pricer_without_dates(layout):
    whole = dict.fromkeys(["yield_times", "duration_times", "z_times"], Timing.WHOLE)
    book = at_the_edges("undated", [layout]).with_all(**whole)
    assert disagreements(book, ["yield_pct", "convexity", "z_spread_bp"]) == []


@pytest.mark.parametrize("frequency", [1, 4])
def test_the_routes_agree_on_the_parts_of_bonds_that_run_for_about_whole_years(frequency):
    lives = [364, 365, 366, 729, 730, 731]
    rows = [
        {"settlement": TODAY, "maturity": TODAY + timedelta(days), "coupon": 5, "clean_price": 99}
        for days in lives
    ]
    ending = {"yield_last_period": "money-market", "float_frequency": frequency}
    forward = {"forward_date": "2027-03-01", "repo_rate": 3}
    assert disagreements(book_of(rows, set=ending | forward), [*PARTS, "yield_pct"]) == []


@pytest.mark.parametrize("layout", [Undated.UP, Undated.END_STUB])
def test_a_pricer_without_dates_has_no_day_of_its_own_for_the_principal(layout):
    usual = at_the_edges("undated", [layout])
    names = ["par_asw_bp", "z_spread_bp"]
    for slip in (FlowSlip.PRINCIPAL_ROLLED, FlowSlip.PRINCIPAL_UNROLLED):
        slipped = usual.replace(flow_slip=usual.flow_slip.recode(lambda _, slip=slip: slip))
        assert disagreements(slipped, names) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_the_routes_agree_on_the_main_measures_and_their_parts(seed):
    assert disagreements(main_book(seed), [*MAIN_MEASURES, *RISK, *PARTS]) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_the_routes_agree_on_the_other_measures(seed):
    assert disagreements(other_book(seed), OTHERS) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_the_routes_agree_on_index_linked_bonds(seed):
    names = [*NOMINAL_MEASURES, "settlement_price", "money_yield_pct", "assumed_real_yield_pct"]
    assert disagreements(linked_book(seed), names) == []


@pytest.mark.parametrize("seed", SEEDS)
def test_a_row_does_not_depend_on_the_choices_of_its_neighbours(seed):
    book, names = main_book(seed), [*MAIN_MEASURES, *RISK, *PARTS]
    together = routes.fast(book, names)
    for row in range(0, len(book), 3):
        alone = routes.fast(book.take(np.array([row])).compact(), names)
        for name in names:
            wanted = pytest.approx(together[name][row], rel=1e-10, abs=1e-9, nan_ok=True)
            assert alone[name][0] == wanted, (name, row)


@pytest.mark.parametrize("day_count", DayCount)
@pytest.mark.parametrize("tenors", [("3M", "2Y", "11Y"), ("9D", "10D", "2Y", "11Y")])
def test_the_routes_agree_on_zero_rates_of_any_day_count(tenors, day_count):
    """The pillars at 9 and 10 days are 30 and 31 December, which can be one time."""
    curve = [{"tenor": tenor, "zero_rate": 3 + k / 4} for k, tenor in enumerate(tenors)]
    book = book_of(
        random_book(1), curve, curve_date=TODAY, curve_day_count=day_count, extrapolate=True,
        zero_compounding="annual", interpolation="log-cubic",
    )  # fmt: skip
    assert disagreements(book, ["par_asw_bp", "z_spread_bp"]) == []


@pytest.mark.parametrize("line", Redrawn)
@pytest.mark.parametrize("months", [(60,), (24, 120), (6, 12, 24, 60, 120, 240)])
def test_the_routes_agree_on_a_redrawn_curve(months, line):
    book = book_of(random_book(3), sloping_curve(months=months), extrapolate=True)
    markets = book.market.recode(lambda m: replace(m, curve=replace(m.curve, redrawn=line)))
    assert disagreements(book.replace(market=markets), ["par_asw_bp", "z_spread_bp"]) == []
