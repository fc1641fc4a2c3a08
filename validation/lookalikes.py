"""Tell when a column that we do not read may hold a result that the user meant to have checked."""

import re
from collections.abc import Collection, Mapping

import numpy as np

from aswproof.market.book import Book, Floats, Mask
from aswproof.market.dates import day_number
from aswproof.market.measures import MEASURES, SPREADS, Unit
from aswproof.numeric.routes import fast

_SPREAD = r"(spreads?|sprd|spd|spr)"
_DURATION = r"(durations?|dur|durn|duración|duree)"
_ASSET_SWAP = r"\basw|asw\b|parasw|\bas(set)? ?sw(a?p)?\b|assetswap"
_MARKET_VALUE = r"(pro?ce*ds|market val|mkt val|\bmv\b)"
_Z_SPREAD = rf"\b(z|zv|zero vol\w*|static) ?{_SPREAD}|^z( bps?)?$"
_OVER_SWAPS = (
    rf"\b({_SPREAD}|margin) (to|over|vs) (mid )?(swaps?|sofr|sonia|estr|\w+ibor)\b|\bswap margin\b"
)
# Words that make a column something other than today's value of any measure of ours.
_NEVER_A_RESULT = re.compile(
    r"\b(inputs?|prev\w*|prior|yesterday|change|chg|delta|diff\w*|error|tolerance|limit|target"
    r"|(?<!to )date|dt|days|time|flag|type|rank|score|count|id|bucket|band|notional|nominal|weight"
    r"|quantity|size|volume|position|contribution|ctb|reoffer|purchase|cost"
    r"|(bid|ask|offer) ?(ask|bid|offer))\b"
)
# These make another kind of yield, duration or spread, but "ASW vs curve" is still an ASW.
_OTHER_KINDS = re.compile(
    r"\b(day|source|amount|oas?|option|eff|effective|key|krd|worst|ytw|call|ytc|sink|current"
    r"|running|dividend|benchmark|bench|bmk|curve|index|cds|issue|tax|real|book|coupon|quoted"
    rf"|repo|funding|high yield|[gitb] ?{_SPREAD}|gov\w*|treasury)\b"
)
_UNMISTAKABLE = re.compile(f"{_ASSET_SWAP}|{_Z_SPREAD}|{_OVER_SWAPS}")
# In order: the first that matches counts.
_NAMES = {
    "mva_asw_bp": rf"\bmva\b|^(?=.*{_MARKET_VALUE}).*({_ASSET_SWAP})",
    "forward_asw_bp": rf"\b(fwd|forward)\b.*({_ASSET_SWAP})",
    "yield_accrete_bp": r"\baccrete",
    "par_asw_bp": rf"{_ASSET_SWAP}|\bpar ?par\b|\b(par|swap) {_SPREAD}\b",
    "z_spread_bp": _Z_SPREAD,
    "spread_duration": rf"\b{_SPREAD} ?{_DURATION}\b",
    "macaulay_duration": rf"\bmac\w* ?{_DURATION}\b|\bmacaulay\b|\b{_DURATION} mac",
    "modified_duration": rf"\b(m|mod\w*)?{_DURATION}\b",
    "convexity": r"\b(convexity|cnvx|cvx|cvxty|konvexität)\b",
    "dv01": r"\b(dv ?01|pv ?01|bpv|pvbp)\b",
    "accrued": r"\b(accrued|accr|accd|acc int\w*|int acc|stückzins\w*|rateo|couru)\b",
    "dirty_price": r"\b(dirty|(full|gross|invoice|all in) (price|px))\b",
    "yield_pct": r"\b(yields?|yld|ytm|irr|rendite|rendement|rendimento)\b",
}
_SOME_SPREAD = re.compile(rf"\b{_SPREAD}\b|{_OVER_SWAPS}|^(mms|a s)( bps?)?$")
# Any one of a family, once supplied, may be what a loosely named column repeats.
_FAMILIES = (
    ("macaulay_duration", "modified_duration"),
    ("dv01", "bond_pv01", "swap_pv01", "package_pv01"),
)
_BY_VALUE = (
    "accrued", "clean_price", "dirty_price", "yield_pct", "par_asw_bp", "mva_asw_bp", "z_spread_bp",
    "macaulay_duration", "modified_duration", "convexity", "dv01",
)  # fmt: skip
# A column within this of ours, in most rows, is that measure whatever it is called.
_CLOSE = {
    Unit.BP: 0.06,
    Unit.PERCENT: 0.001,
    Unit.PRICE: 0.001,
    Unit.YEARS: 0.006,
    Unit.SQUARE_YEARS: 0.06,
}
_ROWS_FOR_A_TREND, _CORRELATION, _FURTHEST_BP = 4, 0.9, 150
_LEAST_SLOPE, _STEEPEST_SLOPE = 0.7, 1.4
# With this many rows, so close a correlation shows a measure however far it is shifted.
_ROWS_FOR_A_SHIFT, _CORRELATION_OF_A_SHIFT = 10, 0.99
_SHARE_OF_SCATTER = 0.5
_LONGEST_HEADER = 200
# What restores a spread or a yield that was written in another unit, or with its sign turned.
_SPREAD_FACTORS, _YIELD_FACTORS = (1, 100, 10_000, -1), (1, 100, 0.01)


def _words(header: str) -> str:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", header[:_LONGEST_HEADER])
    return " ".join(re.findall(r"[^\W_]+", spaced.casefold()))


def _is_something_else(header: str) -> bool:
    words = _words(header)
    is_test_vector = header.startswith("expected_") and header.removeprefix("expected_") in MEASURES
    if is_test_vector or _NEVER_A_RESULT.search(words):
        return True
    return bool(_OTHER_KINDS.search(words)) and not _UNMISTAKABLE.search(words)


def named_like(header: str) -> str | None:
    """The measure that a header suggests. A bare "spread" suggests par/par."""
    words = _words(header)
    if _is_something_else(header):
        return None
    for measure, pattern in _NAMES.items():
        if re.search(pattern, words):
            return measure
    return "par_asw_bp" if _SOME_SPREAD.search(words) else None


def lookalikes(
    book: Book, columns: Mapping[str, Floats], supplied: Collection[str]
) -> dict[str, str]:
    """By header, the measure that a column of numbers resembles and that nothing supplies."""
    found, nameless = {}, {}
    for header, values in columns.items():
        if measure := named_like(header):
            if not _is_supplied(header, measure, supplied):
                found[header] = measure
        elif not _is_something_else(header):
            nameless[header] = values
    if nameless and len(book):
        ours = _our_values(book)
        for header, values in nameless.items():
            if measure := _valued_like(values, ours, supplied):
                found[header] = measure
    return found


def _is_supplied(header: str, measure: str, supplied: Collection[str]) -> bool:
    family: tuple[str, ...] = next((names for names in _FAMILIES if measure in names), (measure,))
    if measure == "par_asw_bp" and not re.search(_NAMES[measure], _words(header)):
        family = SPREADS
    if measure == "macaulay_duration":
        family = (measure,)
    return any(name in supplied for name in family)


def _our_values(book: Book) -> dict[str, Floats]:
    """With the things that could be mistaken for them."""
    has_curve = all(market.curve for market in book.market.levels)
    on_curve = has_curve and not book.base_index.filled.any() and _curves_reach(book)
    ours = fast(book, [name for name in _BY_VALUE if on_curve or not MEASURES[name].market])
    years = (book.maturity.days - book.settlement.days) / 365.25
    return {"years": years, "coupon": book.coupon.values, "zero": 0 * years, **ours}


def _curves_reach(book: Book) -> bool:
    """A curve says nothing of a bond that settles before its date."""
    starts = book.market.map(lambda market: day_number(market.curve.date) if market.curve else 0)
    return bool(2 * (book.settlement.days >= starts).sum() > len(book))


def _valued_like(
    values: Floats, ours: Mapping[str, Floats], supplied: Collection[str]
) -> str | None:
    rows = np.isfinite(values) & np.isfinite(list(ours.values())).all(axis=0)
    if not rows.any():
        return None
    gaps = {name: float(np.median(np.abs(values - own)[rows])) for name, own in ours.items()}
    nearest = min(gaps, key=gaps.__getitem__)
    if nearest in MEASURES and gaps[nearest] <= _CLOSE[MEASURES[nearest].unit]:
        repeats = any(gaps.get(name, np.inf) <= 2 * gaps[nearest] for name in supplied)
        return None if repeats else nearest
    if "yield_pct" in supplied and _is_another_yield(values[rows], ours, rows):
        return None
    # A wrong spread or yield is not close to ours, but still rises and falls with it.
    trends = (
        (SPREADS, _SPREAD_FACTORS, _FURTHEST_BP),
        (("yield_pct",), _YIELD_FACTORS, _FURTHEST_BP / 100),
    )
    for family, factors, furthest in trends:
        measure = family[0]
        if measure in ours and not any(name in supplied for name in family):
            own, coupon = ours[measure][rows], ours["coupon"][rows]
            if any(_follows(factor * values[rows], own, coupon, furthest) for factor in factors):
                return measure
    return None


def _is_another_yield(theirs: Floats, ours: Mapping[str, Floats], rows: Mask) -> bool:
    """Such as a bill's discount rate. Times 100, it would pass for a shifted spread."""
    if "par_asw_bp" not in ours:
        return False
    from_yield = np.median(np.abs(theirs - ours["yield_pct"][rows]))
    from_spread = np.median(np.abs(theirs - ours["par_asw_bp"][rows] / 100))
    return bool(from_yield < min(from_spread, _FURTHEST_BP / 100))


def _follows(theirs: Floats, ours: Floats, coupon: Floats, furthest: float) -> bool:
    if len(ours) < _ROWS_FOR_A_TREND or not (theirs.std() > 0 and ours.std() > 0):
        return False
    gap, from_coupon = np.median(np.abs(theirs - ours)), np.median(np.abs(theirs - coupon))
    if gap > from_coupon and from_coupon < furthest / 10:  # it repeats the coupon
        return False
    if len(ours) >= _ROWS_FOR_A_SHIFT and gap <= min(furthest, from_coupon):
        # A slip that throws short bonds far out spoils a correlation, but not the usual gap.
        scatter = np.median(np.abs(ours - np.median(ours)))
        if gap < _SHARE_OF_SCATTER * scatter:
            return True
    if not _LEAST_SLOPE < theirs.std() / ours.std() < _STEEPEST_SLOPE:
        return False
    correlation = np.corrcoef(theirs, ours)[0, 1]
    if len(ours) >= _ROWS_FOR_A_SHIFT and correlation > _CORRELATION_OF_A_SHIFT:
        return True
    return bool(correlation > _CORRELATION and gap <= min(furthest, from_coupon))
