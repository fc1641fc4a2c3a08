"""The results that users ask for: their units, and the inputs that they need."""

from dataclasses import dataclass
from enum import StrEnum


class Unit(StrEnum):
    PRICE = "per 100"
    PERCENT = "%"
    BP = "bp"
    YEARS = "years"
    SQUARE_YEARS = "years²"
    RATIO = "ratio"


@dataclass(frozen=True)
class Measure:
    """`market` names fields of the market; `columns` names optional bond columns."""

    unit: Unit
    text: str
    market: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    error: str | None = None  # the measure of its numerical error, where it is not certified
    synonyms: str = ""  # other headers, as for a column in declarations.py
    fallbacks: str = ""


# Fields of the market, and columns, that several measures need.
_CURVE = ("curve",)
_ABROAD = ("curve", "float_curve")
_INDEX = ("price_index",)
_REPO = ("repo_rate",)
_FORWARD = ("forward_date", "repo_rate")
_SEASONED = ("trade_spread_bp",)
_RECOVERY = ("recovery",)
_LINKED = ("base_index",)
_ASSUMED = ("base_index", "assumed_inflation_pct")
_CALLABLE = ("call_date", "volatility_bp", "mean_reversion")
_STEEPER = ("steepening_bp",)

MEASURES = {
    "accrued": Measure(
        Unit.PRICE,
        "accrued interest",
        synonyms="accruedinterest accruedint ai",
        fallbacks="accruedinterestper100 accruedintper100 accruedpercent intacc traccruedinterest"
        " tdaccint accrint",
    ),
    "clean_price": Measure(
        Unit.PRICE,
        "clean price",
        synonyms="cleanpx pxclean flatprice clean",
        fallbacks="price px pxcleanmid cleanpricepercent trcleanprice pxmid midprice pricemid"
        " trmidprice priceper100 yasbondpx pxlast lastprice closeprice closingprice"
        " endofday tdnomprc midpx",
    ),
    "dirty_price": Measure(
        Unit.PRICE,
        "dirty price",
        synonyms="dirtypx pxdirty fullprice grossprice invoiceprice dirty",
        fallbacks="pxdirtymid dirtypricepercent trdirtyprice",
    ),
    "yield_pct": Measure(
        Unit.PERCENT,
        "yield",
        synonyms="yieldtomaturity ytmpct ytm yield yld",
        fallbacks="yldytmmid yldtomtymid midyieldtomaturity ytmmid yldtomty tryieldtomaturity"
        " yieldpercent grossredemptionyield redemptionyield midyield highyield",
    ),
    "par_asw_bp": Measure(
        Unit.BP,
        "par/par spread",
        _CURVE,
        synonyms="parasw paraswbps parparasw parpar parparspread aswbp aswbps aswspread"
        " aswspreadbp assetswapspread assetswapspreadbp asw",
        fallbacks="paraswspread parparaswspread parassetswapspread assetswapspdmid aswspreadmid"
        " aswmid trassetswapspread aswsprd aswspd yasaswspread",
    ),
    "mva_asw_bp": Measure(
        Unit.BP, "MVA spread", _CURVE, synonyms="mvabp mvaasw mvaspread proceedsasw mva"
    ),
    "yield_accrete_bp": Measure(
        Unit.BP, "yield-accrete spread", _CURVE, synonyms="yieldaccrete yieldaccretespread"
    ),
    "z_spread_bp": Measure(
        Unit.BP,
        "Z-spread",
        _CURVE,
        synonyms="zspread zspreadbps zsprd zspd",
        fallbacks="zsprdmid zspreadmid midzspread trzspread yaszspread",
    ),
    "forward_asw_bp": Measure(
        Unit.BP,
        "forward spread",
        _CURVE,
        _FORWARD,
        synonyms="forwardasw fwdasw",
    ),
}
# What `price` gives unless asked otherwise. Any of them but accrued can be a row's quote.
MAIN_MEASURES = tuple(MEASURES)
QUOTES = tuple(name for name in MAIN_MEASURES if name != "accrued")
PRICE_QUOTES = ("clean_price", "dirty_price", "yield_pct")
SPREADS = tuple(name for name in QUOTES if name not in PRICE_QUOTES)

MEASURES |= {
    "macaulay_duration": Measure(
        Unit.YEARS,
        "Macaulay duration",
        fallbacks="macaulaydur macduration macdur durmid macdurmid",
    ),
    "modified_duration": Measure(
        Unit.YEARS,
        "modified duration",
        synonyms="modduration moddur",
        fallbacks="duration duradjmid moddurmid midmodifiedduration modifieddur"
        " trmodifiedduration yasmoddur",
    ),
    "convexity": Measure(Unit.SQUARE_YEARS, "convexity"),
    "dv01": Measure(Unit.PRICE, "fall in price for 1 bp on the yield"),
    "spread_duration": Measure(Unit.YEARS, "duration in the Z-spread", _CURVE),
    "bond_pv01": Measure(Unit.PRICE, "bond's gain for 1 bp on the curve", _CURVE, synonyms="pv01"),
    "swap_pv01": Measure(Unit.PRICE, "par/par swap's gain for 1 bp on the curve", _CURVE),
    "package_pv01": Measure(Unit.PRICE, "package's gain for 1 bp on the curve", _CURVE),
    "swap_rate_pct": Measure(Unit.PERCENT, "matched-maturity swap rate", _CURVE),
    "yield_yield_bp": Measure(Unit.BP, "yield/yield spread", _CURVE),
    "optical_spread_bp": Measure(Unit.BP, "optical swap spread", _CURVE),
    "hedge_ratio": Measure(Unit.RATIO, "duration-weighted swap notional", _CURVE),
    "yield_yield_carry_bp": Measure(Unit.BP, "carry of a yield/yield trade", _CURVE, _REPO),
    "convexity_pnl": Measure(Unit.PRICE, "yield/yield gain in a shock", _CURVE, ("shock_bp",)),
    "ycs_bp": Measure(Unit.BP, "yield curve shift", _CURVE),
    "ycs_quick_bp": Measure(Unit.BP, "quick yield curve shift", _CURVE),
    "synthetic_par_bp": Measure(Unit.BP, "synthetic par bond's spread", _CURVE, ("strip_price",)),
    "swap_value": Measure(Unit.PRICE, "seasoned swap's value", _CURVE, _SEASONED),
    "unwind_pnl": Measure(Unit.PRICE, "gain on unwinding the package", _CURVE, _SEASONED),
    "funded_asw_bp": Measure(
        Unit.BP, "par/par with funded upfront", _CURVE, ("funding_spread_bp",)
    ),
    "carry_bp": Measure(Unit.BP, "carry of a par/par package", _CURVE, _REPO),
    "break_even_bp": Measure(Unit.BP, "break-even widening", _CURVE, _FORWARD),
    "tonge_forward_bp": Measure(Unit.BP, "Tonge's forward rule", _CURVE, _FORWARD),
    "okane_forward_bp": Measure(Unit.BP, "forward cancelled by default", _CURVE, ("forward_date",)),
    "z_score": Measure(Unit.RATIO, "Z-score of par/par", _CURVE, ("spread_history_bp",)),
    "liquidity_premium_bp": Measure(
        Unit.BP, "liquidity premium", (), ("extra_bid_offer_bp", "holding_years")
    ),
    "reference_index": Measure(Unit.RATIO, "reference index", _INDEX, _LINKED),
    "index_ratio": Measure(Unit.RATIO, "index ratio", _INDEX, _LINKED),
    "settlement_price": Measure(Unit.PRICE, "dirty price with indexation", _INDEX, _LINKED),
    "xccy_asw_bp": Measure(Unit.BP, "cross-currency spread", _ABROAD, ("fx_rate",)),
    "default_loss": Measure(Unit.PRICE, "any package's loss on default", (), _RECOVERY),
    "par_value_in_default": Measure(Unit.PRICE, "par package's value after default", (), _RECOVERY),
    "cds_hedge_ratio": Measure(Unit.RATIO, "CDS hedge ratio", (), _RECOVERY),
    "cds_basis_bp": Measure(Unit.BP, "adjusted CDS basis", _CURVE, ("cds_spread_bp", "recovery")),
    "par_cds_bp": Measure(Unit.BP, "par CDS spread", _CURVE, ("hazard_rate", "recovery")),
    "bond_floor": Measure(Unit.PRICE, "convertible's bond floor", _CURVE, ("credit_spread_bp",)),
    "recall_price": Measure(
        Unit.PRICE, "convertible's recall price", _CURVE, ("recall_spread_bp",)
    ),
    "cancellable_asw_bp": Measure(
        Unit.BP, "cancellable spread", _CURVE, _CALLABLE, "cancellable_error_bp"
    ),
    "cancellable_error_bp": Measure(Unit.BP, "its convergence error", _CURVE, _CALLABLE),
    "yield_to_worst_pct": Measure(Unit.PERCENT, "lowest yield to a call or maturity"),
    "i_spread_bp": Measure(
        Unit.BP,
        "I-spread",
        _CURVE,
        synonyms="ispread ispreadbps isprd ispd interpolatedspread",
        fallbacks="isprdmid ispreadmid midispread blpisprdmid yasispread",
    ),
    "g_spread_bp": Measure(
        Unit.BP,
        "G-spread",
        ("government_curve",),
        synonyms="gspread gspreadbps gsprd gspd",
        fallbacks="gsprdmid gspreadmid midgspread gspreadmidcalc yasispreadtogovt",
    ),
    "par_mva_mean_bp": Measure(Unit.BP, "mean of par/par and MVA", _CURVE),
    "duration_optical_spread_bp": Measure(Unit.BP, "optical spread at equal duration", _CURVE),
    "zero_swap_rate_pct": Measure(Unit.PERCENT, "zero-coupon swap rate", _CURVE),
    "benchmark_bond_spread_bp": Measure(
        Unit.BP, "spread over a benchmark bond", (), ("benchmark_bond_yield_pct",)
    ),
    "rule_of_thumb_carry_bp": Measure(Unit.BP, "yield/yield carry by rule of thumb", _CURVE, _REPO),
    "yield_yield_steepening_bp": Measure(
        Unit.BP, "change in yield/yield on a steeper curve", _CURVE, _STEEPER
    ),
    "par_asw_steepening_bp": Measure(
        Unit.BP, "change in par/par on a steeper curve", _CURVE, _STEEPER
    ),
    "mva_asw_steepening_bp": Measure(Unit.BP, "change in MVA on a steeper curve", _CURVE, _STEEPER),
    "uplifted_par_asw_bp": Measure(
        Unit.BP, "par/par on the uplifted principal", ("curve", "price_index"), _LINKED
    ),
    "money_yield_pct": Measure(
        Unit.PERCENT, "nominal yield at assumed inflation", _INDEX, _ASSUMED
    ),
    "assumed_real_yield_pct": Measure(
        Unit.PERCENT, "real yield at assumed inflation", _INDEX, _ASSUMED
    ),
    "basis_swap_bp": Measure(Unit.BP, "matched-maturity basis swap's spread", _ABROAD),
    "basis_swapped_asw_bp": Measure(
        Unit.BP, "par/par through a quoted basis swap", _ABROAD, ("basis_quote_bp",)
    ),
    "cds_spread_duration": Measure(Unit.YEARS, "CDS spread duration", _CURVE),
    "cds_value": Measure(
        Unit.PRICE, "value of bought protection", _CURVE, ("cds_trade_spread_bp", "cds_spread_bp")
    ),
    "cds_package_carry_bp": Measure(
        Unit.BP, "carry of par/par with protection", _CURVE, ("cds_spread_bp", "recovery", *_REPO)
    ),
    "cds_yield_yield_basis_bp": Measure(
        Unit.BP, "CDS basis to yield/yield", _CURVE, ("cds_spread_bp",)
    ),
    "cds_yield_yield_carry_bp": Measure(
        Unit.BP, "carry of yield/yield with protection", _CURVE, ("cds_spread_bp", *_REPO)
    ),
}
# An index-linked bond has these without a nominal curve, these on that curve, and no others.
REAL_MEASURES = (
    "accrued", *PRICE_QUOTES, "macaulay_duration", "modified_duration", "convexity", "dv01",
    "reference_index", "index_ratio", "settlement_price",
    "money_yield_pct", "assumed_real_yield_pct",
)  # fmt: skip
NOMINAL_MEASURES = (
    "par_asw_bp", "mva_asw_bp", "z_spread_bp",
    "spread_duration", "bond_pv01", "swap_pv01", "package_pv01",
    "ycs_bp", "par_mva_mean_bp", "uplifted_par_asw_bp",
)  # fmt: skip

PERCENT = 100
BP = 10_000
# These need a curve, but no floating leg.
WITHOUT_A_SWAP = ("z_spread_bp", "spread_duration", "bond_pv01", "ycs_bp", "ycs_quick_bp")
STEEPENING_YEARS = 10  # the term whose zero rate rises by `steepening_bp`
LONGEST_SWAP_YEARS = 50  # among which a swap of the bond's duration is sought
