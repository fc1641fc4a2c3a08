"""One short bond, put straight to a pricer that lists its flows."""

from math import exp, expm1, nan

import pytest
from support import ledger
from support.books import book_of
from support.parts import MVA, PAR, Z

from aswproof.validation.live.replies import PricerError
from aswproof.validation.probing.probes import Prober

# It pays 2 on day 37 and 102 on day 218. It has accrued for 147 days of 184.
TERMS = {
    "settlement": "2027-01-12", "maturity": "2027-08-18", "coupon": 4, "frequency": 2,
    "float_frequency": 2, "clean_price": 101,
}  # fmt: skip
CURVE = [["2027-01-12", 1], ["2027-04-01", 0.99], ["2029-01-01", 0.9]]
BOND = book_of([TERMS], CURVE).bond(0)
ACCRUED = 2 * 147 / 184


def probed(price, curve=CURVE, progress=lambda *_: None):
    return Prober(price, progress).probe({"id": "B1", **TERMS, "curve": curve}, BOND)


def late(own):
    own.coupons[0][0] += 5


def test_an_entry_has_both_prices_and_counts_its_calls_against_forty_a_date():
    def halved(own):
        own.accrued /= 2

    told = []
    entry = probed(ledger.pricer(halved), progress=lambda *each: told.append(each))
    prices = [entry[key] for key in ("accrued", "price", "our_price")]
    assert prices == pytest.approx([ACCRUED / 2, 101 + ACCRUED / 2, 101 + ACCRUED], abs=1e-8)
    assert ledger.agree(entry, ledger.ledger_of(TERMS).flows(TERMS["settlement"]))
    assert told == [("probing", calls, 80) for calls in range(2, entry["calls"] + 1)]
    assert entry["calls"] <= 12
    assert entry["our_flows"][0] == {"date": "2027-02-18", "cash": 2, "accrual": 0.102777778}


def test_the_first_spread_that_is_a_number_is_read():
    price = ledger.pricer(measure=Z)
    entry = probed(lambda case: {PAR: None, MVA: nan} | price(case))
    assert (entry["measure"], entry["linear"], entry["differences"]) == (Z, True, [])


def test_a_pricer_that_hung_is_not_asked_about_the_next_bond():
    def hang(case):
        raise PricerError("hung", "timed out")

    prober = Prober(hang, None)
    entries = [prober.probe(TERMS, BOND) for _ in range(2)]
    assert [(entry["calls"], entry["reason"]) for entry in entries] == [
        (1, "the pricer timed out"),
        (0, "the pricer had stopped answering"),
    ]


def test_a_time_between_days_is_given_to_a_thousandth_of_a_day():
    def in_years(own):
        own.coupons[0][0] += 1 / 3

    first, *_ = probed(ledger.pricer(in_years))["flows"]
    assert (first["days"], first["cash"]) == (37.333, pytest.approx(2))


@pytest.mark.parametrize("count", [1, 2])
def test_only_one_pair_of_payments_may_fall_on_neighbouring_days(count):
    def doubled(own):
        own.coupons += [[day + 1, 1.0] for day, _ in own.coupons[:count]]

    entry = probed(ledger.pricer(doubled))
    assert entry["linear"] == (count == 1)
    assert count == 1 or "keeps falling on neighbouring days" in entry["reason"]


@pytest.mark.parametrize(("days", "linear"), [(399, True), (401, False)])
def test_flows_are_looked_for_up_to_400_days_after_maturity(days, linear):
    entry = probed(ledger.pricer(lambda own: own.coupons.append([own.principal[0] + days, 1.0])))
    assert entry["linear"] == linear
    assert linear or "more than a year after maturity" in entry["reason"]


def bent(bend, measure=PAR, fault=None):
    price = ledger.pricer(fault, measure)
    return lambda case: {measure: bend(price(case)[measure])}


@pytest.mark.parametrize(
    ("price", "reason"),
    [
        (lambda case: None, "given this bond as it stands, the pricer declined"),
        (lambda case: {"accrued": 1}, "gives no par_asw_bp or mva_asw_bp or z_spread_bp for it"),
        (bent(lambda spread: -spread), "that we need, its par_asw_bp does not fall as the price"),
        (bent(lambda spread: 1e4 * expm1(spread / 1e4)), "or is worked out from rounded numbers"),
        (bent(lambda spread: round(spread, -2)), "is not linear in the discount factors"),
        (lambda case: ledger.pricer()(case | {"curve": CURVE}), "does not depend on the curve"),
    ],
)
def test_flows_that_cannot_be_recovered_come_with_the_reason(price, reason):
    entry = probed(price)
    assert (entry["linear"], entry["flows"]) == (False, [])
    assert reason in entry["reason"]


def within(low, high, price):
    return lambda case: price(case) if low < case["clean_price"] < high else None


def test_whole_basis_points_are_too_coarse_for_a_pricer_that_takes_only_small_moves():
    entry = probed(within(90, 110, ledger.pricer(decimals=0)))
    assert "its par_asw_bp is rounded to 1 bp, which is too coarse" in entry["reason"]


@pytest.mark.parametrize(
    "price",
    [
        ledger.pricer(late, decimals=3),
        bent(lambda spread: round(spread / 3e-3) * 3.0000001e-3, fault=late),
        within(98, 103, ledger.pricer(late)),
        ledger.pricer(late, line=ledger.linear_zero),
    ],
    ids=["rounded", "rounded out of sight", "narrow", "on zero rates"],
)
def test_a_late_coupon_is_found_in_an_awkward_pricer(price):
    entry = probed(price)
    own = ledger.ledger_of(TERMS, late).flows(TERMS["settlement"])
    assert ledger.agree(entry, own, 2 * entry["cash_error"] + 1e-6, 1e-6)
    assert entry["cash_error"] < 1e-3


def test_a_log_linear_pricer_is_searched_with_few_pillars():
    sizes = []

    def price(case):
        sizes.append(len(case["curve"]))
        return ledger.pricer(late)(case)

    assert probed(price)["linear"]
    assert sum(size > 20 for size in sizes) == 1


@pytest.mark.parametrize(
    ("start", "reason"),
    [
        ("2027-01-12", "flows that fit our curves do not give its result on yours"),
        ("2027-01-08", "its flows are ours on a curve dated at settlement, but"),
    ],
)
def test_flows_that_fail_on_the_users_own_curve_are_not_reported(start, reason):
    def price(case):
        is_steep = dict(case["curve"]).get("2029-01-01") == 0.5 or 0.6 > case["curve"][-1][1] > 0.5
        return {PAR: ledger.pricer()(case)[PAR] + is_steep}

    assert reason in probed(price, [[start, 1], ["2029-01-01", 0.5]])["reason"]


def test_a_short_bond_is_asked_smaller_questions():
    """A bond of a year or more gets prices 10% either side of the usual one, and steps of 5%."""
    cases = []
    probed(lambda case: cases.append(case) or ledger.pricer()(case))
    low, high = (case["clean_price"] for case in cases[1:3])
    assert high / low == pytest.approx(exp(2 * 0.1 * 218 / 365))
    assert cases[3]["curve"][-1][1] / cases[1]["curve"][-1][1] == pytest.approx(
        1 - 0.05 * 218 / 365
    )
