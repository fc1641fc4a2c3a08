"""Histories, pairs of curves and the further files of a market, as the functions take them."""

import warnings
from math import exp

import pytest
from support.books import BOND, CURVE

import aswproof
from aswproof import InputError
from aswproof.inputs.jobs import Inputs
from aswproof.inputs.options import Options
from aswproof.market import limits
from aswproof.reading.market.markets import describe_curve

DAYS = ["2026-12-16", "2026-12-17", "2026-12-18", "2026-12-21"]
HISTORY = {"curve_date": DAYS, "date": "2040-12-21", "discount_factor": 0.5}
SWAPS = [{"tenor": "1Y", "par_rate": 3}, {"tenor": "3Y", "par_rate": 4}]


@pytest.fixture(autouse=True)
def _quiet():
    with warnings.catch_warnings(action="ignore", category=aswproof.InputWarning):
        yield


def market(curve=CURVE, **options):
    return Inputs([BOND], curve, None, Options(**options)).book.market.item(0)


@pytest.mark.parametrize(
    "call",
    [
        lambda: aswproof.curve(HISTORY),
        lambda: aswproof.price([BOND], HISTORY),
        lambda: aswproof.price([BOND], government_curve={"curve_date": DAYS, "10Y": 4, "30Y": 4}),
    ],
)
def test_the_day_that_is_offered_from_a_history_is_its_last(call):
    with pytest.raises(InputError, match=r"holds many dates.* --curve-date 2026-12-21$"):
        call()


@pytest.mark.parametrize(("day", "pillars"), [(None, 2), ("2026-12-17", 1)])
def test_a_history_is_described_by_the_chosen_day_or_else_its_last(day, pillars):
    history = {"curve_date": [*DAYS, DAYS[-1]], "tenor": [*["1Y"] * 4, "2Y"], "df": 0.9}
    assert describe_curve(history, "curve", Options(curve_date=day)).pillars == pillars


@pytest.mark.parametrize("curve", [HISTORY, CURVE])
def test_a_lone_row_whose_day_has_no_curve_is_told_so(curve):
    with pytest.raises(InputError, match=r"row 1.*no curve has the date 2026-12-01"):
        aswproof.price([BOND | {"curve_date": "2026-12-01"}], curve)


def test_a_government_curve_brings_its_own_date():
    yields = {"curve_date": "2026-12-18", "tenor": ["10Y"], "yield": 4}
    assert str(market(None, government_curve=yields).government_curve.date) == "2026-12-18"


def test_a_projection_of_another_day_is_the_one_that_is_blamed():
    with pytest.raises(InputError, match=r"^projection: is not dated 2026-12-21"):
        aswproof.curve(CURVE, projection=[("2026-12-18", 1), ("2030-01-01", 0.9)])


def test_a_projections_swaps_are_discounted_on_the_curve():
    """With factors of 1/2 and 1/4, forwards of 3% and 6% make a two-year swap of 4%."""
    curve = [("2026-12-21", 1), ("2027-12-21", 0.5), ("2028-12-21", 0.25)]
    swaps = {"tenor": ["1Y", "2Y"], "par_rate": [3, 4]}
    found = aswproof.curve(curve, projection=swaps)["discount_factor"]
    assert found == pytest.approx([1, 1 / 1.03, 1 / 1.03 / 1.06])
    with pytest.raises(InputError, match="has a swap that pays on 2030-12-21, past the last"):
        aswproof.curve(curve, projection={"tenor": ["1Y", "2Y", "4Y"], "par_rate": 3})


def test_a_column_of_the_curves_file_may_be_the_projection():
    both = {"date": ["2026-12-21", "2030-01-01"], "OIS": [1, 0.9], "IBOR": [1, 0.8]}
    found = aswproof.curve(both, curve_column="OIS", projection_column="IBOR")
    assert found["discount_factor"] == pytest.approx([1, 0.8])


@pytest.mark.parametrize(("projection", "solved"), [(SWAPS[:1], True), (CURVE, False)])
def test_only_the_other_currencys_projection_swaps_are_solved_on_its_curve(projection, solved):
    found = market(float_curve=SWAPS, float_projection=projection)
    assert found.float_curve.discounted_on is None
    assert found.float_projection.discounted_on == (found.float_curve if solved else None)


def test_a_rows_own_curve_is_refused_with_its_first_fault():
    with pytest.raises(InputError, match=r"is not a usable curve: .*'soon' is not a date"):
        aswproof.price([BOND | {"curve": [["2026-12-21", 1], ["soon", 0.9]]}])


def test_inflation_swaps_end_by_2299():
    curve, fixings = [("2250-01-15", 1), ("2251-01-15", 0.97)], [("2249-10", 100)]

    def longest(tenor):
        swaps = [("1Y", 2), ("2Y", 2), (tenor, 2)]
        return market(curve, fixings=fixings, inflation=swaps).price_index.swaps[-1][0]

    assert longest("599M") == 599
    with pytest.raises(InputError, match="--inflation runs past 2299"):
        longest("600M")


def test_basis_swaps_are_limited_in_number_and_end_before_2299(monkeypatch):
    monkeypatch.setattr(limits, "PAR_QUOTES", 2)
    curve = [("2286-01-15", 1), ("2299-12-31", exp(-0.4))]

    def swaps(*tenors):
        quotes = [(tenor, -10) for tenor in tenors]
        return market(curve, float_curve=curve, basis_swaps=quotes).basis_swaps.quotes

    assert swaps("1Y", "12Y")[-1].pillar.year == 2298
    for tenors in (["1Y", "2Y", "3Y"], ["1Y", "13Y"]):
        with pytest.raises(InputError, match="can hold up to 2 swaps that end before 2299"):
            swaps(*tenors)


def faults(rows, measure, curve=CURVE, **options):
    job = Inputs([BOND | row for row in rows], curve, None, Options(**options)).good_rows([measure])
    return [(p.row, p.column, p.message.partition(",")[0]) for p in job.problems]


def test_only_a_seasoned_swap_that_is_valued_needs_fixings_since_its_reset():
    seasoned = {"trade_spread_bp": 50, "trade_date": "2026-12-17"}
    rows = [seasoned, seasoned | {"first_fixing": 3}, seasoned | {"trade_spread_bp": None}]
    fixings = [("2026-12-18", 3)]
    assert faults(rows, "swap_value", overnight_fixings=fixings) == [
        (1, "trade_date", "needs the overnight fixing of 2026-12-17")
    ]
    assert faults(rows, "par_asw_bp", overnight_fixings=fixings) == []
    assert faults(rows, "swap_value", overnight_fixings=[*fixings, ("2026-12-17", 3)]) == []


def test_a_lookback_bars_only_a_cancellable_swap():
    call = {"call_date": "2030-03-15", "volatility_bp": 80, "mean_reversion": 3}
    rows = [call, {"float_lookback": 1}, call | {"float_lookback": 1}]
    assert [fault[:2] for fault in faults(rows, "cancellable_asw_bp")] == [(3, "float_lookback")]
    assert faults(rows, "par_asw_bp") == []


def test_a_lookback_abroad_needs_fixings_up_to_that_curves_date():
    later = [("2026-12-23", 1), ("2040-12-21", 0.6)]
    assert faults([{"float_lookback": 1, "fx_rate": 1}], "xccy_asw_bp", float_curve=later) == [
        (1, "float_lookback", "needs the overnight fixing of 2026-12-22")
    ]


def test_a_step_that_another_replaces_before_it_starts_is_refused_unless_it_is_past():
    schedules = [
        "2026-03-15=5 2030-01-01=6 2030-02-01=7",
        "2035-06-01=5 2035-09-15=6",
        "2026-12-23=5 2027-01-01=6",
        "2026-12-24=5 2027-01-01=6",
    ]
    assert faults([{"coupon_schedule": text} for text in schedules], "accrued") == [
        (1, "coupon_schedule", "has 2030-01-01"),
        (2, "coupon_schedule", "has 2035-06-01"),
        (4, "coupon_schedule", "has 2026-12-24"),
    ]


def test_a_bond_that_matures_at_settlement_has_that_one_fault():
    row = {"maturity": "2026-12-23", "forward_date": "2026-12-23"}
    assert [column for _, column, _ in faults([row], "accrued")] == ["maturity"]


def test_a_dirty_price_under_one_is_still_positive():
    row = BOND | {"coupon": 0, "clean_price": None, "yield_pct": 90}
    assert 0 < aswproof.price([row], measures="dirty_price")["dirty_price"][0] < 1


def test_a_shifted_lookback_of_one_day_from_a_saturday_observes_the_friday():
    row = {"settlement": "2026-12-26", "float_lookback": 1, "float_observation_shift": True}
    assert faults([row], "par_asw_bp", [("2026-12-25", 1), ("2040-12-21", 0.6)]) == []


def test_a_lookback_needs_no_fixings_where_there_is_no_curve():
    assert faults([{"float_lookback": 2}], "accrued", None) == []
