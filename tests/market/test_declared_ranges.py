"""Both sides of the limits that columns and measures declare. Every figure is written by hand."""

from datetime import date
from math import exp, inf, isnan, nextafter

import pytest
from support.books import BOND, CURVE, EXAMPLES, flat_annual_curve, whole_year_bond

import aswproof
from aswproof.inputs.jobs import Inputs
from aswproof.inputs.options import Options
from aswproof.market.columns import COLUMNS
from aswproof.market.measures import MEASURES

pytestmark = pytest.mark.filterwarnings("ignore::aswproof.InputWarning")

FIXINGS = EXAMPLES / "fixings.csv"
CALL = {"call_date": "2030-03-15", "volatility_bp": 80, "mean_reversion": 3}
LINKER = BOND | {"maturity": "2028-03-15", "base_index": 100, "assumed_inflation_pct": 2}
# Each column's range as a refusal words it, a measure that uses it, and that measure's other cells.
RANGES = {
    "strip_price": ("above 0", "synthetic_par_bp", {}),
    "steepening_bp": ("above -500 and below 500", "par_asw_steepening_bp", {}),
    "trade_dirty_price": ("above 0", "swap_value", {"trade_spread_bp": 50}),
    "holding_years": ("above 0", "liquidity_premium_bp", {"extra_bid_offer_bp": 1}),
    "base_index": ("above 0", "accrued", {}),
    "assumed_inflation_pct": ("above -50 and below 100", "money_yield_pct", LINKER),
    "fx_rate": ("above 0", "xccy_asw_bp", {}),
    "contract_fx_rate": ("above 0", "xccy_asw_bp", {"fx_rate": 1}),
    "recovery": ("of at least 0 and below 100", "default_loss", {}),
    "hazard_rate": ("of at least 0 and below 1000", "par_cds_bp", {"recovery": 40}),
    "volatility_bp": ("above 0 and below 1000", "cancellable_asw_bp", CALL),
    "mean_reversion": ("above -10 and below 50", "cancellable_asw_bp", CALL),
}


def either_side(limit):
    """A value just inside a limit such as "above 0", and one just outside it."""
    kind, _, number = limit.rpartition(" ")
    bound, step = float(number), 1e-9
    return {
        "above": (bound + step, bound),
        "of at least": (bound, bound - step),
        "below": (nextafter(bound, -inf), bound),
    }[kind]


@pytest.mark.parametrize("column", RANGES)
def test_a_number_is_taken_just_inside_its_range_and_refused_just_outside(column):
    wanted, measure, others = RANGES[column]
    inside, outside = zip(*map(either_side, wanted.split(" and ")), strict=True)
    rows = [BOND | others | {column: value} for value in (*inside, *outside)]
    options = Options(float_curve=CURVE if "fx" in column else None, fixings=FIXINGS)
    job = Inputs(rows, CURVE, None, options).good_rows([measure])
    assert job.rows.tolist() == list(range(len(inside)))
    assert [(problem.column, problem.message) for problem in job.problems] == [
        (column, f"is out of range; give a number {wanted}")
    ] * len(outside)


def test_no_other_column_has_a_range():
    def is_bounded(column):
        return any(getattr(column, end, None) is not None for end in ("above", "at_least", "below"))

    assert {name for name, column in COLUMNS.items() if is_bounded(column)} == RANGES.keys()


@pytest.mark.parametrize("digits", [None, 15])
def test_a_swap_of_equal_duration_may_last_50_years_and_no_more(digits):
    """At 8% a par swap's duration is 12.212, 12.233 and 12.253 at 49, 50 and 51 years.

    A strip's is 13 / (1 + yield): 12.224 at 6.35%, and 12.241 at 6.2%.
    """
    rows = [whole_year_bond(0, 13, yield_pct=rate) for rate in (6.35, 6.2)]
    measure, curve = "duration_optical_spread_bp", flat_annual_curve(8, 55)
    within, beyond = aswproof.price(rows, curve, measures=measure, digits=digits)[measure]
    assert float(within) == pytest.approx(800 - 635)
    assert beyond is None or isnan(beyond)


@pytest.mark.parametrize("digits", [None, 15])
def test_a_steepening_is_the_rise_in_the_ten_year_rate(digits):
    """A strip at par that runs for ten years of 365 days, on a curve whose rates are all zero."""
    years, rise = 10, 0.01
    row = whole_year_bond(0, years, maturity="2010-01-12", clean_price=100, steepening_bp=100)
    start, ends = date(2000, 1, 15), [date(2000 + k, 1, 12) for k in range(1, years + 1)]
    accruals = [357 / 360] + [1] * (years - 1)
    discounts = [exp(-rise * ((end - start).days / 365) ** 2 / years) for end in ends]
    annuity = sum(accrual * factor for accrual, factor in zip(accruals, discounts, strict=True))
    measure = "par_asw_steepening_bp"
    (found,) = aswproof.price([row], flat_annual_curve(0), measures=measure, digits=digits)[measure]
    assert float(found) == pytest.approx(10_000 * (exp(-rise * years) - 1) / annuity)


def test_a_linker_has_the_measures_that_the_manual_gives_it_and_no_others():
    real = """accrued clean_price dirty_price yield_pct macaulay_duration modified_duration
        convexity dv01 reference_index index_ratio settlement_price money_yield_pct
        assumed_real_yield_pct yield_to_worst_pct"""
    nominal = """par_asw_bp mva_asw_bp par_mva_mean_bp z_spread_bp ycs_bp spread_duration bond_pv01
        swap_pv01 package_pv01 uplifted_par_asw_bp"""
    cells = {"forward_date": "2027-06-15", "repo_rate": 3, "recovery": 40}
    given = {*LINKER, *cells, "curve", "price_index"}
    asked = [name for name, x in MEASURES.items() if given >= {*x.market, *x.columns}]
    index = {"fixings": FIXINGS, "inflation": EXAMPLES / "inflation.csv"}
    result = aswproof.price([LINKER | cells], CURVE, measures=asked, **index)
    valued = {name for name in asked if not isnan(result[name][0])}
    assert valued == {*real.split(), *nominal.split()} < set(asked)
