"""What each input of a sweep does to the bond, its limits, and the words on what is held."""

import pytest
from support.two_years import BOND, CURVE, FACTORS, price_at_yield

import aswproof

OWN = {"bonds": [BOND], "curve": CURVE}


def swept(vary, measure, **more):
    return list(aswproof.explore(vary=vary, measures=measure, **more).table[measure])


def test_the_markets_shift_moves_the_yield_and_the_flat_curve_together():
    vary, at = {"market_shift_bp": (-100, 200, 2)}, {"swap_rate_pct": 3, "yield_pct": 4}
    assert swept(vary, "yield_pct", at=at) == pytest.approx([3, 6])
    assert swept(vary, "z_spread_bp", at=at) == pytest.approx([100, 100])


def test_the_markets_shift_adds_to_the_shift_of_a_users_curve():
    vary = {"market_shift_bp": (0, 100, 2)}
    spreads = swept(vary, "par_asw_bp", at={"curve_shift_bp": -100}, **OWN)
    value, annuity = 5 * FACTORS[0] + 105 * FACTORS[1], 365 / 360 * sum(FACTORS)
    assert spreads[1] == pytest.approx((value - price_at_yield(6)) / annuity * 100)


def test_days_are_whole_and_years_are_whole_months():
    assert list(aswproof.explore(vary={"days_later": (0, 2, 9)}).table["days_later"]) == [0, 1, 2]
    years = aswproof.explore(vary={"years": (1, 1.1, 9)}).table["years"]
    assert list(years) == pytest.approx([1, 13 / 12])


def test_a_study_ends_the_day_before_a_users_bond_does():
    bond = BOND | {"maturity": "2025-01-21"}
    found = aswproof.explore([bond], CURVE, study="accrued", measures="accrued")
    assert list(found.table["days_later"]) == [0, 3]  # the study steps by about three days


def test_a_measure_that_is_also_an_input_gets_a_column_of_its_own():
    found = aswproof.explore(vary={"yield_pct": (1, 2, 2)}, measures="yield_pct").table
    assert list(found["yield_pct_result"]) == pytest.approx([1, 2])


@pytest.mark.parametrize(
    ("given", "ending"),
    [
        ({}, "compounding: years 10, yield_pct 5, swap_rate_pct 5.5"),
        ({"at": {"price": 99, "years": 3}}, ": years 3, swap_rate_pct 5.5, clean_price 99"),
        (OWN, "Bond 1: yield held"),
        (OWN | {"study": "maturity"}, "Bond 1: yield held"),
        (OWN | {"study": "tonge-forward"}, "Bond 1: repo_rate 4, yield held"),
        (OWN | {"at": {"market_shift_bp": 1}}, "Bond 1: market_shift_bp 1"),
        (OWN | {"vary": {"price": (99, 100, 2)}}, "Bond 1"),
    ],
)
def test_the_second_line_says_what_is_held(given, ending):
    found = aswproof.explore(**{"vary": {"coupon": (1, 2, 2)}, "measures": "accrued"} | given)
    assert repr(found).splitlines()[1].endswith(ending)


def test_a_long_sweep_prints_evenly_spaced_points_with_both_ends():
    lines = repr(aswproof.explore(vary={"coupon": (0, 20, 21)}, measures="accrued")).splitlines()
    assert [line.split()[0] for line in lines[4:-2]] == [str(2 * step) for step in range(11)]
    assert lines[-1].startswith("11 of 21 points")


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"vary": {"coupon": (1, 2, 1)}}, "empty or too large"),
        ({"vary": {"coupon": (1, 1e6)}}, "empty or too large"),
        ({"vary": {"coupon": (-1e6, 1)}}, "empty or too large"),
        ({"vary": {"coupon": (1, 2, 3, 4)}}, "write the range as"),
        ({"vary": dict.fromkeys(["coupon", "years", "price"], (1, 2))}, "once or twice"),
        ({"at": {"years": 1e6}}, "not a usable number"),
        ({"at": {"years": "nan"}}, "not a usable number"),
        ({"at": {"swap_rate_pct": -50}}, "keep it between -50 and 100"),
        ({"at": {"swap_rate_pct": 100}}, "keep it between -50 and 100"),
        ({"at": {"price": 99, "yield_pct": 4}}, "sets the yield too"),
        (OWN | {"at": {"swap_rate_pct": 4}}, "for the built-in bond"),
        (OWN | {"vary": {"days_later": (0, 730, 3)}}, "at days_later=730, "),
        ({"vary": {"years": (200, 300, 2)}}, "at years=300, "),
    ],
)
def test_a_sweep_beyond_its_limits_is_refused(given, words):
    with pytest.raises(aswproof.InputError, match=words):
        aswproof.explore(**{"vary": {"coupon": (1, 2, 2)}, "measures": "accrued"} | given)


@pytest.mark.parametrize(
    ("given", "flag"),
    [
        ({"projection": CURVE}, "--projection"),
        ({"ids": "A"}, "--id"),
        ({"study": "exposure", "measures": "z_spread_bp"}, "--measures"),
    ],
)
def test_an_option_that_a_sweep_does_not_use_draws_a_warning(given, flag):
    with pytest.warns(aswproof.InputWarning, match=f"{flag} is not used"):
        aswproof.explore(vary={"days_later": (0, 1, 2)}, **given)


def test_a_sweep_that_keeps_going_only_warns_as_its_help_says(run, tmp_path):
    rows = ["settlement,maturity,coupon,clean_price", "2026-12-23,2030-03-15,4,99", "x,x,4,99"]
    (tmp_path / "bonds.csv").write_text("\n".join(rows))
    done = run("explore", "bonds.csv", "--flat-rate", 4, "--vary", "coupon=1:2:2", "--keep-going")
    assert (done.status, "'x' is not a date" in done.err) == (0, True)
    assert "explore only warns" in " ".join(run("explore", "--help").out.split())
