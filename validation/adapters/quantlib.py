"""QuantLib's bond and asset swap, set up to follow our definitions."""

from collections.abc import Mapping
from typing import Any

from aswproof.market.errors import import_extra

from ..live.cases import ALWAYS

ql = import_extra("QuantLib", "quantlib")

_KNOWN = {
    "id", "settlement", "maturity", "coupon", "frequency", "day_count", "clean_price", "curve",
    "float_frequency", "float_day_count", "issue_date", "first_coupon_date", "last_coupon_date",
    "end_of_month", "ex_dividend", "yield_convention", "redemption", "roll", "first_fixing",
}  # fmt: skip
_ROLLS = {"following": ql.Following, "none": ql.Unadjusted}
_CALENDAR = ql.WeekendsOnly()
_ACCURACY, _MOST_ITERATIONS = 1e-13, 500  # of QuantLib's solvers
_DAYS_SINCE_ISSUE = 800  # if none is given: over two years, so that the current period is regular
_SAME_ACCRUED = 1e-12


def day(text: str | None) -> Any:
    return ql.DateParser.parseISO(text) if text else ql.Date()


def day_count(name: str, termination: Any) -> Any:
    return {
        "ACT/ACT ICMA": ql.ActualActual(ql.ActualActual.ISMA),
        "ACT/ACT ISDA": ql.ActualActual(ql.ActualActual.ISDA),
        "ACT/ACT AFB": ql.ActualActual(ql.ActualActual.AFB),
        "ACT/360": ql.Actual360(),
        "ACT/365F": ql.Actual365Fixed(),
        "30/360 US": ql.Thirty360(ql.Thirty360.USA),
        "30/360 Bond Basis": ql.Thirty360(ql.Thirty360.BondBasis),
        "30E/360": ql.Thirty360(ql.Thirty360.European),
        "30E/360 ISDA": ql.Thirty360(ql.Thirty360.ISDA, termination),
    }[name]


def _schedule(case: Mapping[str, Any], start: Any, frequency: int, *stubs: Any) -> Any:
    """Unadjusted. On a calendar with holidays, the end-of-month rule would pick business days."""
    maturity = day(case["maturity"])
    month_end = case.get("end_of_month", ql.Date.isEndOfMonth(maturity))
    return ql.Schedule(
        start, maturity, ql.Period(12 // frequency, ql.Months), ql.NullCalendar(), ql.Unadjusted,
        ql.Unadjusted, ql.DateGeneration.Backward, month_end, *stubs,
    )  # fmt: skip


def bond_of(case: Mapping[str, Any], roll: Any) -> Any:
    start = (
        day(case["issue_date"])
        if "issue_date" in case
        else day(case["settlement"]) - _DAYS_SINCE_ISSUE
    )
    stubs = day(case.get("first_coupon_date")), day(case.get("last_coupon_date"))
    rule = case.get("ex_dividend", "0D")
    ex_coupon = ql.Period(int(rule.rstrip("BD")), ql.Days)
    return ql.FixedRateBond(
        0, 100.0, _schedule(case, start, case.get("frequency", 2), *stubs), [case["coupon"] / 100],
        day_count(case.get("day_count", "ACT/ACT ICMA"), day(case["maturity"])), roll,
        case.get("redemption", 100.0), ql.Date(), _CALENDAR, ex_coupon,
        _CALENDAR if "B" in rule else ql.NullCalendar(), ql.Unadjusted,
    )  # fmt: skip


def _yield(case: Mapping[str, Any], bond: Any, price: Any) -> float:
    settlement, convention = day(case["settlement"]), case.get("yield_convention", "compound")
    last_period = ql.BondFunctions.nextCashFlowDate(bond, settlement) == bond.maturityDate()
    compounding = ql.Compounded
    if convention == "street" and last_period:
        compounding = ql.Simple
    elif convention == "treasury-auction":
        compounding = ql.SimpleThenCompounded
    frequency = 1 if convention == "annual" else case.get("frequency", 2)
    rate = bond.bondYield(
        price, bond.dayCounter(), compounding, frequency, settlement, _ACCURACY, _MOST_ITERATIONS
    )
    return float(100 * rate)


def curve_of(case: Mapping[str, Any]) -> Any:
    days, factors = zip(*((day(text), factor) for text, factor in case["curve"]), strict=True)
    return ql.YieldTermStructureHandle(ql.DiscountCurve(days, factors, ql.Actual365Fixed()))


def swap_of(case: Mapping[str, Any], bond: Any, curve: Any, roll: Any, par: bool) -> Any:
    settlement, frequency = day(case["settlement"]), case.get("float_frequency", 2)
    ends = [_CALENDAR.adjust(end, roll) for end in list(_schedule(case, settlement, frequency))[1:]]
    basis = day_count(case.get("float_day_count", "ACT/360"), ends[-1])
    # An index on no calendar and with no fixing lag forecasts over exactly the accrual period.
    index = ql.IborIndex(
        "index", ql.Period(12 // frequency, ql.Months), 0, ql.USDCurrency(), ql.NullCalendar(),
        ql.Unadjusted, False, basis, curve,
    )  # fmt: skip
    index.clearFixings()
    if "first_fixing" in case:
        index.addFixing(settlement, case["first_fixing"] / 100)
    return ql.AssetSwap(
        True, bond, case["clean_price"], index, 0.0, ql.Schedule([settlement, *ends]), basis, par
    )


def _spread(case: Mapping[str, Any], bond: Any, curve: Any, roll: Any, par: bool) -> float:
    swap, settlement = swap_of(case, bond, curve, roll, par), day(case["settlement"])
    # True keeps the upfront payment, which falls on the settlement date.
    swap.setPricingEngine(ql.DiscountingSwapEngine(curve, True, settlement, settlement))
    return float(1e4 * swap.fairSpread())


def price(case: Mapping[str, Any]) -> dict[str, float] | None:
    if (
        set(case) - _KNOWN
        or case.get("yield_convention") in ("jse", "japanese", "canadian")
        or case.get("roll", "none") not in _ROLLS
    ):
        return None
    settings, settlement = ql.Settings.instance(), day(case["settlement"])
    before, settings.evaluationDate = settings.evaluationDate, settlement
    try:
        curve = curve_of(case)
        roll = _ROLLS[case.get("roll", "following")]
        clean = ql.BondPrice(case["clean_price"], ql.BondPrice.Clean)
        bond, unrolled = bond_of(case, roll), bond_of(case, ql.Unadjusted)
        accrued = unrolled.accruedAmount(settlement)
        result = {"accrued": accrued, "dirty_price": case["clean_price"] + accrued}
        # 30E/360 ISDA counts a negative time from a maturity at February's end to itself.
        maturity = unrolled.maturityDate()
        if unrolled.dayCounter().dayCount(maturity, maturity) == 0:
            result["yield_pct"] = _yield(case, unrolled, clean)
        # They differ when a coupon falls due before settlement but is paid after it.
        if abs(bond.accruedAmount(settlement) - accrued) < _SAME_ACCRUED:
            result["z_spread_bp"] = 1e4 * ql.BondFunctions.zSpread(
                bond,
                clean,
                curve.currentLink(),
                ql.Actual365Fixed(),
                ql.Continuous,
                ql.Annual,
                settlement,
                _ACCURACY,
                _MOST_ITERATIONS,
            )
            result["par_asw_bp"] = _spread(case, bond, curve, roll, True)
            result["mva_asw_bp"] = _spread(case, bond, curve, roll, False)
        return result
    finally:
        settings.evaluationDate = before


vars(price)["supports"] = {"columns": sorted(_KNOWN - set(ALWAYS))}
