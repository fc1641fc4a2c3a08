"""One trade's totals, worked out by hand, and trades that are built to have given totals."""

import math
from dataclasses import replace
from fractions import Fraction as F

import pytest
import sympy as sp

from aswproof.numeric.reference.intervals import middle
from aswproof.proofs.claims.building import built
from aswproof.proofs.claims.examples import described, first_confirmed
from aswproof.proofs.claims.formulas import formula_of, totals_of
from aswproof.proofs.claims.names import NAMES, Topic
from aswproof.proofs.claims.parsing import parse
from aswproof.proofs.claims.shifting import rough_shift
from aswproof.proofs.claims.trades import CouponDate, Period, Trade
from aswproof.proofs.samples import Unsettled

SPOT = frozenset({Topic.SPOT, Topic.COUPON})
WITH_FORWARD, WITH_Z = SPOT | {Topic.FORWARD}, SPOT | {Topic.Z_SPREAD}


def each(kind, *rows):
    return tuple(kind(*map(F, row.split())) for row in rows)


# Half a year has accrued, so the coupons are 12, 3 and 12. Two come by the forward date.
TRADE = Trade(
    each(Period, "0.5 0.04 0.98 104", "1.5 0.06 0.9 102", "2 0.05 0.8 101"),
    each(CouponDate, "1.5 0.92", "2 0.9", "4 0.8"),
    coupon=F(6),
    redemption=F(110),
    dirty_price=F(104),
    clean_price=F(101),
    repo_rate=F(3),
    periods_on_repo=2,
)
FLOWS = [(1.5, 11.04), (2, 2.7), (4, 9.6 + 88)]
BY_HAND = {
    "annuity": F("0.49") + F("1.35") + F("1.6"),
    "curve_price": F("111.34"),
    "coupon_annuity": F("1.84") + F("0.45") + F("1.6"),
    "final_discount": F("0.8"),
    "floater_premium": F("0.0196") + F("0.081") + F("0.08") + F("0.8") - 1,
    "mean_notional": F("350.26") / F("3.44"),
    "amortising_premium": F("18.3804") + F("83.66") - 104,  # interest and repayments
    "par_asw": (F("7.34") + F("1.94")) / 344,
    "mva_asw": (F("7.34") + 104 * F("0.0194")) / (104 * F("3.44")),
    "yield_accrete": (F("7.34") + F("1.9596")) / F("350.26"),
    "swap_rate_pct": F("18.06") / F("3.44"),
    "repo_years": 2,
    "forward_discount": F("0.9"),
    "interim_coupons": 15,
    "interim_coupon_years": 6,
    "interim_value": F("13.74"),
    "forward_price": 104 * F("1.06") - 12 * F("1.015") - 3,
    "forward_annuity": F("1.6") / F("0.9"),
    "forward_premium": F("0.88") / F("0.9") - 1,
    "forward_asw": (F("4.94") * F("0.9") + F("97.6") - 88) / 160,
}


def totals(trade, topics):
    return {name: trade.value(name) for name in totals_of(topics)}


def shifted(flows, spread):
    return sum(float(value) * math.exp(-spread * years) for years, value in flows)


def test_each_name_has_its_value_from_the_flows_and_from_its_formula():
    trade = replace(TRADE)  # a copy has worked nothing out yet
    assert trade.meets_hypotheses("dual")
    assert {name: trade.value(name) for name in BY_HAND} == BY_HAND
    known = {sp.Symbol(x): sp.Rational(value) for x, value in totals(trade, WITH_FORWARD).items()}
    assert {name: formula_of(name).xreplace(known) for name in BY_HAND} == BY_HAND


def test_the_forward_date_may_end_the_first_period():
    early = replace(TRADE, periods_on_repo=1)
    assert early.meets_hypotheses("dual")
    assert (early.forward_discount, early.interim_coupons) == (F("0.98"), 0)


def test_a_coupon_under_one_percent_may_accrue():
    assert replace(TRADE, coupon=F(1, 2)).meets_hypotheses("dual")


def test_the_z_spread_reprices_the_bond_and_gives_its_duration():
    trade = replace(TRADE)
    spread = float(trade.z_spread)
    assert shifted(FLOWS, spread) == pytest.approx(104, rel=1e-10)
    weighted = shifted([(years, years * value) for years, value in FLOWS], spread)
    assert float(middle(trade.spread_duration)) == pytest.approx(weighted / 104, rel=1e-9)
    quoted = replace(TRADE, quoted_z_spread=trade.z_spread * F("1.00005"))
    on_its_clock = weighted / 104 / 1.00005
    assert float(middle(quoted.spread_duration)) == pytest.approx(on_its_clock, rel=1e-9)


def zero_coupon(quoted):
    """Its one flow is worth 88 in four years, so its Z-spread is log(1.1) / 4 = 0.02382754."""
    periods = replace(TRADE.periods[0], notional=F(80)), *TRADE.periods[1:]
    prices = {"dirty_price": F(80), "clean_price": F(80)}
    return replace(TRADE, periods=periods, coupon=F(), quoted_z_spread=F(quoted), **prices)


@pytest.mark.parametrize("quoted", ["0.02382516255", "0.0238299"])
def test_a_quoted_z_spread_may_be_out_by_under_one_part_in_ten_thousand(quoted):
    trade, years = zero_coupon(quoted), math.log(1.1) / float(quoted)
    assert trade.z_spread == F(quoted)
    assert float(middle(trade.spread_duration)) == pytest.approx(years, rel=1e-13)
    shown = described(trade, parse("0 > 1"), frozenset(), WITH_Z)
    assert float(shown["z_years[3]"].removeprefix("~")) == pytest.approx(years, rel=1e-13)


@pytest.mark.parametrize("quoted", ["0.0238251", "0.0238300"])
def test_a_quoted_z_spread_that_is_further_out_refutes_nothing(quoted):
    trade, false = zero_coupon(quoted), parse("0 > 1")
    with pytest.raises(Unsettled):
        trade.value("spread_duration")
    assert first_confirmed([trade], "dual", WITH_Z, [], false) is None
    assert first_confirmed([trade], "dual", SPOT, [], false) is trade


def test_at_the_curves_own_price_both_clocks_agree():
    trade = replace(TRADE, dirty_price=F("111.34"), clean_price=F("108.34"))
    assert (trade.z_spread, trade.z_clock) == (0, 1)
    assert trade.spread_duration == (F("16.56") + F("5.4") + F("390.4")) / F("111.34")
    assert "z_years[1]" not in described(trade, parse("0 > 1"), frozenset(), WITH_Z)


@pytest.mark.parametrize("price", [F(1, 1000), F(50), F(3000)])
def test_the_rough_shift_of_one_flow_is_its_logarithmic_return(price):
    assert rough_shift([(F(4), F(88))], price) == pytest.approx(math.log(88 / price) / 4, rel=1e-13)


def test_flows_that_are_too_small_for_a_float_have_no_rough_shift():
    with pytest.raises(OverflowError):
        rough_shift([(F(1), F(1, 10**400))], F(1))


@pytest.mark.parametrize(
    ("curves", "assumed", "claim", "confirmed"),
    [
        ("dual", "coupon == 6", "accrued == 0", True),
        ("single", "coupon == 6", "accrued == 0", False),
        ("dual", "coupon == 5", "accrued == 0", False),
        ("dual", "coupon == 6", "accrued == 3", False),
        ("dual", "1 / (coupon - 6) > 0", "accrued == 0", False),
        ("dual", "coupon == 6", "1 / (coupon - 6) > 0", False),
    ],
)
def test_a_counter_example_meets_all_that_is_assumed_and_makes_the_claim_false(
    curves, assumed, claim, confirmed
):
    found = first_confirmed([TRADE], curves, SPOT, [parse(assumed)], parse(claim))
    assert found == (TRADE if confirmed else None)


def test_a_counter_example_gives_the_sides_the_names_the_totals_and_then_each_flow():
    claim = parse("coupon_rate > annuity")
    shown = described(TRADE, claim, claim.names, SPOT)
    assert list(shown.items())[:4] == [
        ("left", "0.06"),
        ("right", "3.44"),
        ("annuity", "3.44"),
        ("coupon_rate", "0.06"),
    ]
    assert {NAMES[name].topic for name in shown if name in NAMES} == SPOT
    assert ("par_asw" in shown, "par_asw_bp" in shown) == (True, False)
    rows = {
        name: value for name, value in shown.items() if name.startswith(("notional", "coupon["))
    }
    assert rows == {
        **{"notional[1]": "104", "notional[2]": "102", "notional[3]": "101", "notional[4]": "110"},
        **{"coupon[1]": "12", "coupon[2]": "3", "coupon[3]": "12"},
    }
    assert "z_years[1]" not in shown


ONE_INTERIM = replace(TRADE, coupon_dates=each(CouponDate, "1.5 0.92", "3 0.85", "4 0.8"))
ON_RESETS = replace(
    TRADE, coupon_dates=each(CouponDate, "0.5 0.98", "2 0.9", "4 0.8"), clean_price=F(104)
)
SHAPES = {
    "two periods on repo": ONE_INTERIM,
    "no interim coupon": replace(TRADE, periods_on_repo=1),
    "ex-dividend": replace(ONE_INTERIM, clean_price=F(105)),
    "coupons on the resets": replace(ON_RESETS, periods_on_repo=1),
    "no coupon": replace(ON_RESETS, coupon=F()),
}


@pytest.mark.parametrize("topics", [SPOT, WITH_FORWARD], ids=["spot", "forward"])
@pytest.mark.parametrize("trade", SHAPES.values(), ids=SHAPES)
def test_a_trade_of_any_shape_is_built_again_from_its_totals(trade, topics):
    (rebuilt,) = built(totals(trade, topics))
    assert rebuilt.meets_hypotheses("dual")
    assert totals(rebuilt, topics) == totals(trade, topics)


@pytest.mark.parametrize(
    "change",
    [
        {"mean_notional": F(1, 100)},
        {"mean_notional": F(10**6)},
        {"final_discount": F(1, 1000)},
        {"final_discount": F(50)},
        {"annuity": F(1, 1000)},
        {"coupon_annuity": F(1, 1000)},
        {"clean_price": F(120)},
        {"amortising_premium": F(500)},
        {"coupon_annuity": F(1, 1000), "final_discount": F(50)},
    ],
    ids=str,
)
def test_totals_far_from_any_market_still_have_a_trade(change):
    wanted = totals(TRADE, SPOT) | change
    wanted["curve_price"] = 6 * wanted["coupon_annuity"] + 110 * wanted["final_discount"]
    (trade,) = built(wanted)
    assert trade.meets_hypotheses("dual")
    assert totals(trade, SPOT) == wanted


def test_totals_with_no_premium_give_a_trade_on_one_curve_with_coupons_on_its_resets():
    wanted = totals(ON_RESETS, SPOT) | {"floater_premium": F(), "amortising_premium": F()}
    (trade,) = built(wanted)
    assert trade.meets_hypotheses("single")
    assert trade.coupon_accruals == [period.accrual for period in trade.periods]


def test_a_spot_premium_is_spread_evenly_over_the_periods():
    """The index then lies one basis over the discount curve's forward in every period."""
    wanted = totals(TRADE, SPOT) | {"floater_premium": F("0.0344")}
    (trade,) = built(wanted | {"amortising_premium": F("0.0344") * wanted["mean_notional"]})
    starts = [1, *(period.discount for period in trade.periods)]
    paired = zip(starts, trade.periods, strict=False)
    bases = [x.rate - (d / x.discount - 1) / x.accrual for d, x in paired]
    assert bases == [F("0.01")] * 3


def test_for_a_z_spread_either_the_price_or_the_coupon_gives_way():
    spread = F("0.03")
    quoted, plain, repriced, recouponed = built(totals(TRADE, SPOT) | {"z_spread": spread})
    assert quoted == replace(plain, quoted_z_spread=spread)
    assert (repriced.coupon, repriced.value("accrued")) == (6, 3)
    assert repriced.meets_hypotheses("dual")
    assert repriced.periods[0] == replace(plain.periods[0], notional=repriced.dirty_price)
    assert shifted(repriced.flows, 0.03) == pytest.approx(float(repriced.dirty_price), abs=1e-8)
    assert recouponed.dirty_price == 104
    assert shifted(recouponed.flows, 0.03) == pytest.approx(104, abs=1e-7)
    assert repriced.z_spread == recouponed.z_spread == spread
