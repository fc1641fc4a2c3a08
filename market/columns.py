"""Every column of a bonds file, declared once.

`Bond` and `Book` take their attributes from here; so do the readers, the help and the manual's
table. The columns of results are the measures, which measures.py declares.
"""

from datetime import date
from enum import StrEnum
from fractions import Fraction
from typing import TypeVar

from . import limits, variants, words
from .conventions import Compounding
from .curves import Market
from .dated_amounts import DatedAmounts, call_prices, dated_amounts, repayments
from .daycounts import DayCount
from .declarations import Date, Held, Number, Text, Use, Word, declared
from .fixings import TenorFixings, tenor_fixings
from .measures import Unit

Slip = TypeVar("Slip", bound=StrEnum)
OptionalDate = Date[date | None]
OptionalNumber = Number[Fraction | None]


def _slip(meaning: str, kind: type[Slip]) -> Word[Slip]:
    """Its first member is the right way."""
    return Word(meaning, kind, default=next(iter(kind)), private=True)


class Labels:
    """Columns that say what a row is and how to read it. The numeric routes never see them."""

    id = Text(
        "The row's name in reports.",
        otherwise="the row number",
        synonyms="bondid isin cusip identifier securityid bond",
        fallbacks="idisin isincode trisin idcusip trcusip figi idbbglobal sedol ric wkn tcusip",
    )
    market = Word("A preset of the market's conventions.", words.market)
    instrument_type = Text(
        "What the row is, such as fixed, zero-coupon or floating.",
        otherwise="as a vendor's type column says, or fixed",
    )
    price_date = OptionalDate(
        "The day of the price. It gives settlement where that is empty.",
        fallbacks="pricingdate closeofbusinessdate cobdate quotedate pxclosedt asofdate asof caldt",
    )
    settlement_days = Word(
        "Business days on `settlement_calendar` from `price_date` to settlement.",
        words.whole_number(limits.SETTLEMENT_DAYS),
        otherwise="the market's",
        fallbacks="settledays dayssettle daystosettle settlementlag settlelag",
    )
    curve_date = OptionalDate("The row's curve, in a file of many dates.")
    curve = Text("The row's own curve, as a list of `[date, discount_factor]`.")


class Terms:
    """What the numeric routes price."""

    quoted_as = Held[str]("The measure that gives the price.", private=True)
    quote = Number[Fraction]("Its value, in that measure's unit.", Unit.PRICE, private=True)
    market = Held[Market]("The curves, and the options that go with them.", private=True)

    # The bond

    settlement = Date[date](
        "The day on which the buyer pays for the bond.",
        otherwise="from `price_date`",
        synonyms="settlementdate settledate settledt settle valuedate",
        fallbacks="settlementdt settldate valuta valuedt",
    )
    maturity = Date[date](
        "The unadjusted date of redemption.",
        synonyms="maturitydate maturitydt matdate redemptiondate",
        fallbacks="trfimaturitydate maturdate datematurity finalmaturity mty fälligkeit échéance"
        " scadenza vencimiento tmatdt matdt",
    )
    coupon = Number[Fraction](
        "The yearly coupon rate.",
        Unit.PERCENT,
        synonyms="couponrate couponpct cpnrate cpn",
        fallbacks="trficouponrate trcouponrate couponratepercent coupnrate interestrate intrate"
        " kupon cedola cupón tcouprt",
    )
    frequency = Word(
        "Coupons in a year: 1, 2, 3, 4, 6 or 12.",
        words.frequency,
        default="2",
        use=Use.ALWAYS,
        synonyms="couponfrequency couponfreq cpnfreq couponsperyear freq",
        fallbacks="cpnfreqdes couponfrequencydescription trficouponfrequency"
        " interestpaymentfrequency intpaymentfrequency paymentfrequency payfreq",
    )
    day_count = Word(
        "How coupons accrue.",
        words.day_count,
        default="ACT/ACT ICMA",
        use=Use.ALWAYS,
        synonyms="daycountconvention daycountbasis daycounter daycnt dcc",
        fallbacks="basis daycntdes daycountdescription interestcalculationmethod",
    )
    issue_date = OptionalDate(
        "The day on which interest starts to accrue.",
        otherwise="regular periods",
        synonyms="dateddate accrualstartdate accrualstart interestaccrualdate",
        fallbacks="issuedt intaccdt firstaccrualdate accfirst trfiissuedate tdatdt",
    )
    first_coupon_date = OptionalDate(
        "The end of the first period.",
        otherwise="regular periods",
        synonyms="firstcoupon firstcpndate firstcpndt",
        fallbacks="firstinterestpaymentdate firstintpaymentdate cpnfirst",
    )
    last_coupon_date = OptionalDate(
        "The last coupon date before maturity.",
        otherwise="regular periods",
        synonyms="penultimatecoupondate penultimatecpndt",
    )
    end_of_month = Word(
        "Coupon dates keep to the last day of the month.",
        words.flag,
        otherwise="whether maturity is a month's last day",
        synonyms="eom",
    )
    calendar = Word(
        "The days on which payments can be made: none, weekends, or centres joined by +.",
        words.calendar,
        default="weekends",
        use=Use.CURVE,
    )
    settlement_calendar = Word(
        "The days on which trades settle.", words.calendar, follows="calendar"
    )
    roll = Word(
        "Where a payment goes when it falls on a closed day.",
        words.roll,
        default="following",
        use=Use.CURVE,
        synonyms="businessdayconvention bdc",
    )
    ex_dividend = Word(
        "Settling this long before a coupon, or later, forgoes it: `6BD` or `10D`.",
        words.ex_dividend,
        default="none",
        use=Use.ALWAYS,
        synonyms="exdividendperiod exdiv",
    )
    yield_convention = Word(
        "How the yield discounts.", words.yield_convention, default="compound", use=Use.YIELD
    )
    level_coupons = Word(
        "Regular coupons are equal, whatever the day count.",
        words.flag,
        otherwise="false, but true under the jse yield",
    )
    accrual_dates = Word(
        "Whether coupons accrue between unadjusted dates or rolled ones.",
        words.member("a kind of date", variants.AccrualDates),
        default="unadjusted",
    )
    accrued_day_count = Word[DayCount | None](
        "How accrued interest is counted.", words.day_count, otherwise="`day_count`"
    )
    accrued_formula = Word(
        "Accrued is the time `elapsed`, a `share` of a level coupon, that less the `rest`,"
        " `capped` at it, or `canadian`.",
        words.member("a formula for accrued", variants.AccruedFormula),
        default="elapsed",
    )
    accrued_decimals = Word[int | None](
        "The decimals to which accrued per 100 is rounded, half up.",
        words.whole_number(limits.ACCRUED_DECIMALS),
        otherwise="not rounded",
    )
    redemption = Number[Fraction](
        "What is repaid at maturity.",
        Unit.PRICE,
        default="100",
        synonyms="redemptionvalue redemptionprice",
    )
    coupon_schedule = Word[DatedAmounts | None](
        "The coupon of periods that start on or after each date: `2028-06-15=4.5 2030-06-15=5`.",
        dated_amounts,
    )
    redemption_schedule = Word[DatedAmounts | None](
        "What is repaid on each coupon date, per 100 of original face: `2028-06-15=25`.", repayments
    )

    # Yields and their risk

    yield_times = Word(
        "How the time to each flow is counted.",
        words.member("a timing", variants.Timing),
        default="periods",
    )
    yield_day_count = Word[DayCount | None](
        "The day count of those times.", words.day_count, otherwise="`day_count`"
    )
    yield_dates = Word[variants.YieldDates | None](
        "Whether they run to unadjusted dates or to those on which flows are paid.",
        words.member("a kind of date", variants.YieldDates),
        otherwise="the convention's",
    )
    yield_compounding = Word[Compounding | None](
        "How often the yield compounds.",
        words.member("a compounding", [kind for kind in Compounding if kind != Compounding.SIMPLE]),
        otherwise="the convention's",
    )
    yield_last_period = Word[variants.LastPeriod | None](
        "How the yield discounts near maturity.",
        words.member("a rule", variants.LastPeriod),
        otherwise="the convention's",
    )
    duration_times = Word[variants.Timing | None](
        "The times of flows for durations, convexity and DV01, all at compound interest.",
        words.member("a timing", variants.Timing),
        otherwise="the yield's own formula",
    )
    risk_bump = Word(
        "Modified duration, convexity and DV01 come from moved yields: `1bp`, `+1bp` or `-1bp`.",
        words.bump,
        otherwise="exact derivatives",
    )
    pv01_shifts = Word(
        "What the three PV01s move: continuous `zero-rates`, or the curves' own `par-quotes`.",
        words.choice("a kind of rate", {"zero-rates": "", "par-quotes": ""}),
        default="zero-rates",
    )

    # The swap

    float_frequency = Word(
        "Floating payments in a year, or `bond` for the bond's own.",
        words.frequency,
        default="2",
        use=Use.SWAP,
        bonds_own="frequency",
        synonyms="floatingfrequency floatlegfrequency floatingfreq floatfreq",
    )
    float_day_count = Word(
        "How the floating leg accrues, or `bond` for the bond's own day count.",
        words.day_count,
        default="ACT/360",
        use=Use.SWAP,
        bonds_own="day_count",
        synonyms="floatingdaycount floatlegdaycount floatdcc floatbasis floatingbasis",
    )
    float_calendar = Word("The floating leg's calendar.", words.calendar, follows="calendar")
    float_roll = Word(
        "The floating leg's roll, or `bond` for the bond's own.",
        words.roll,
        follows="roll",
        bonds_own="roll",
    )
    float_schedule = Word(
        "Where floating dates run from: back, back-from-rolled, back-same-day or forward.",
        words.member("a schedule", variants.FloatSchedule),
        default="back",
    )
    float_accrual_dates = Word(
        "What the floating leg accrues between: rolled, unadjusted or spread-unadjusted dates.",
        words.member("a kind of date", variants.FloatAccrual),
        default="rolled",
    )
    float_payment_lag = Word(
        "Business days from the end of a floating period to its interest. Principal is not lagged.",
        words.whole_number(limits.PAYMENT_LAG_DAYS),
        default="0",
        use=Use.SWAP,
    )
    float_payment_calendar = Word(
        "The calendar of that lag.", words.calendar, follows="float_calendar"
    )
    float_lookback = Word(
        "Business days on `float_calendar` by which an overnight rate is observed early.",
        words.whole_number(limits.LOOKBACK_DAYS),
        default="0",
    )
    float_observation_shift = Word(
        "Under a lookback, each rate is weighted by the days of its own observation.",
        words.flag,
        default="false",
    )
    first_fixing = OptionalNumber(
        "The index for the current floating period.", Unit.PERCENT, otherwise="projected"
    )
    stub_fixings = Word[TenorFixings | None](
        "Published rates by tenor, between which that period's is interpolated: `1M=2.1 3M=2.25`.",
        tenor_fixings,
    )
    accretion = Word(
        "The yield-accrete notionals: yield, linear, or one for each period with spaces between.",
        words.accretion,
        default="yield",
        use=Use.ACCRETION,
    )
    discounting_difference = Word(
        "Add Burgess's discounting difference to par/par and MVA.", words.flag, default="false"
    )
    forward_date = OptionalDate("The start of a forward asset swap.", synonyms="fwddate")
    repo_rate = OptionalNumber(
        "Simple interest, on `float_day_count`.", Unit.PERCENT, synonyms="repopct repo"
    )

    # Against swap rates

    swap_frequency = Word(
        "Fixed payments in a year on the matched swap.",
        words.frequency,
        follows="frequency",
        use=Use.MATCHED_SWAP,
    )
    swap_day_count = Word(
        "How the matched swap's fixed leg accrues.",
        words.day_count,
        default="30/360 Bond Basis",
        use=Use.MATCHED_SWAP,
    )
    ycs_shifts = Word(
        "What `ycs_bp` shifts: par rates at the `bond-dates`, or the curve's own `quotes`.",
        words.choice("a kind of rate", {"bond-dates": "", "quotes": ""}),
        default="bond-dates",
    )
    shock_bp = OptionalNumber("The jump in yield and swap rate for `convexity_pnl`.", Unit.BP)
    strip_price = OptionalNumber("The price of a strip of the same maturity.", Unit.PRICE, above=0)
    steepening_bp = OptionalNumber(
        "The rise in the ten-year zero rate, as the curve turns about its date.",
        Unit.BP,
        above=-500,
        below=500,
    )
    benchmark_bond_yield_pct = OptionalNumber(
        "The yield of the gilt, or other bond, against which this one is quoted.", Unit.PERCENT
    )

    # Holding a trade

    trade_date = OptionalDate("The day on which a seasoned swap began.")
    trade_method = Word(
        "The seasoned swap's method: par, mva or yield-accrete.",
        words.choice("a method", {"par": "parpar", "mva": "proceeds", "yield-accrete": ""}),
        default="par",
        use=Use.TRADE,
    )
    trade_spread_bp = OptionalNumber("The seasoned swap's spread.", Unit.BP)
    trade_dirty_price = OptionalNumber("The dirty price when it began.", Unit.PRICE, above=0)
    funding_spread_bp = OptionalNumber("The cost of funding the upfront payment.", Unit.BP)
    spread_history_bp = Word("Past par/par spreads, with spaces between.", words.history)
    extra_bid_offer_bp = OptionalNumber("The bid-offer beyond a liquid bond's.", Unit.BP)
    holding_years = OptionalNumber("How long the bond is held.", Unit.YEARS, above=0)

    # Index-linked bonds

    base_index = OptionalNumber(
        "The price index at issue. It makes the row index-linked.", Unit.RATIO, above=0
    )
    index_lag = Word(
        "The lag of the index, in months.",
        words.whole_number(limits.INDEX_LAG_MONTHS),
        default="3",
        use=Use.LINKER,
    )
    index_interpolation = Word(
        "Whether the index moves daily or monthly.",
        words.choice("an interpolation", {"daily": "linear", "monthly": "none flat"}),
        default="daily",
        use=Use.LINKER,
    )
    index_rounding = Word(
        "A published reference index, and then its ratio, are rounded to five decimals.",
        words.flag,
        default="true",
    )
    redemption_floor = Word(
        "Redemption is at least par. Only the floor's intrinsic value counts.",
        words.flag,
        default="false",
        use=Use.LINKER,
    )
    final_payment = Word(
        "What a proceeds buyer is left with: the price paid, or the uplifted principal.",
        words.choice("a final payment", {"price": "", "principal": ""}),
        default="price",
    )
    assumed_inflation_pct = OptionalNumber(
        "The index's yearly growth after its last fixing.", Unit.PERCENT, above=-50, below=100
    )
    real_yield_rule = Word(
        "How that inflation comes out of the money yield: as a `difference`, or `compounded`.",
        words.choice("a rule", {"difference": "", "compounded": "fisher"}),
        default="difference",
    )

    # Another currency

    fx_rate = OptionalNumber("The other currency for one of the bond's.", Unit.RATIO, above=0)
    contract_fx_rate = OptionalNumber(
        "The rate that sets the floating notional.", Unit.RATIO, otherwise="`fx_rate`", above=0
    )
    basis_quote_bp = OptionalNumber(
        "What the buyer pays over the bond currency's index, for the other index flat.", Unit.BP
    )

    # Credit

    recovery = OptionalNumber("What a default leaves.", Unit.PRICE, at_least=0, below=100)
    hazard_rate = OptionalNumber(
        "A flat rate of default, on ACT/365F.", Unit.PERCENT, at_least=0, below=1000
    )
    cds_spread_bp = OptionalNumber("The issuer's CDS spread.", Unit.BP)
    cds_trade_spread_bp = OptionalNumber("The spread at which protection was bought.", Unit.BP)
    cds_annuity = Word(
        "Whether a CDS's premiums are `riskless`, or `risky` and so stop on default.",
        words.choice("an annuity", {"riskless": "", "risky": ""}),
        default="riskless",
    )
    credit_spread_bp = OptionalNumber("The spread that gives a convertible's floor.", Unit.BP)
    recall_spread_bp = OptionalNumber("The spread at which a convertible is recalled.", Unit.BP)

    # Callable bonds

    call_date = OptionalDate(
        "The next day on which the issuer may redeem at par.",
        fallbacks="nextcalldate nxtcalldt nextcalldt",
    )
    last_call_date = OptionalDate("The last such day.", otherwise="`call_date`")
    call_schedule = Word[DatedAmounts | None](
        "Each call date with its price: `2029-12-15=102 2030-12-15=100`.", call_prices
    )
    workout = Word(
        "Where yields, risk and spreads run to: maturity, call, or worst for the lower yield.",
        words.member("a workout", variants.Workout),
        default="maturity",
    )
    cycle_anchor = OptionalDate("A coupon date, where maturity may not be one.", private=True)
    volatility_bp = OptionalNumber("The normal volatility of rates.", Unit.BP, above=0, below=1000)
    mean_reversion = OptionalNumber(
        "Hull and White's mean reversion.", Unit.PERCENT, above=-10, below=50
    )

    # Set by sweeps and diagnoses

    curve_shift_bp = OptionalNumber("A rise in every continuous zero rate.", Unit.BP, private=True)
    index_basis_bp = OptionalNumber("A further rise in the index's.", Unit.BP, private=True)
    odd_coupons = Word(
        "An odd period pays a whole coupon, or counts as a whole period too.",
        words.choice("a treatment", {"exact": "", "whole-coupon": "", "whole-period": ""}),
        default="exact",
        private=True,
    )
    coupon_dates = _slip("How coupon dates are laid out.", variants.CouponDates)
    accrued_slip = _slip("How accrued is miscounted.", variants.AccruedSlip)
    flow_slip = _slip("Which flow is wrong.", variants.FlowSlip)
    undated = _slip("How flows are laid out without dates.", variants.Undated)
    undated_accrued = _slip("What has accrued on such flows.", variants.UndatedAccrued)
    z_day_count = Word[DayCount | None]("In place of the market's.", words.day_count, private=True)
    z_origin = _slip("The day from which the Z-spread discounts.", variants.ZOrigin)
    z_times = Word[variants.Timing | None](
        "The Z-spread is timed as a yield can be.", variants.Timing, private=True
    )
    z_curve = _slip("How the curve meets the Z-spread's times.", variants.ZCurve)
    float_dates = _slip("How floating dates are laid out back from maturity.", variants.CouponDates)
    price_error = OptionalNumber("What the dirty price has too much.", Unit.PRICE, private=True)
    accrued_error = Word("And this many times accrued.", int, default="0", private=True)
    due_error = Word("And times a coupon due on settlement.", int, default="0", private=True)


TERMS = declared(Terms)
# The columns that a file can hold, besides the measures.
COLUMNS = declared(Labels) | {name: column for name, column in TERMS.items() if not column.private}
