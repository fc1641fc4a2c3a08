"""The choices on which two pricers can differ, and the values that markets give them."""

from dataclasses import dataclass
from enum import StrEnum
from fractions import Fraction

from .calendars import Calendar
from .daycounts import DayCount
from .variants import LastPeriod

# "yield", "linear", or the user's notional for each floating period.
Accretion = str | tuple[Fraction, ...]


class YieldConvention(StrEnum):
    COMPOUND = "compound"
    STREET = "street"
    TREASURY_AUCTION = "treasury-auction"
    ANNUAL = "annual"
    JSE = "jse"
    BTP = "btp"  # annual, to the dates on which payments are made
    JAPANESE = "japanese"  # the coupon and a year's share of the pull to par, over the clean price
    CANADIAN = "canadian"  # the clean price is free of the accrued that is actually paid

    @property
    def on_clean_price(self) -> bool:
        return self in (YieldConvention.JAPANESE, YieldConvention.CANADIAN)

    @property
    def annual(self) -> bool:
        return self in (YieldConvention.ANNUAL, YieldConvention.BTP)

    @property
    def last_period(self) -> LastPeriod:
        if self is YieldConvention.JSE:
            return LastPeriod.SIMPLE_365
        if self is YieldConvention.CANADIAN:
            return LastPeriod.MONEY_MARKET_LAST
        return LastPeriod.SIMPLE if self is YieldConvention.STREET else LastPeriod.COMPOUND


class Compounding(StrEnum):
    CONTINUOUS = "continuous"
    ANNUAL = "annual"
    SEMIANNUAL = "semiannual"
    QUARTERLY = "quarterly"
    MONTHLY = "monthly"
    SIMPLE = "simple"

    @property
    def per_year(self) -> int:
        """Compounding periods in a year; 0 where there are none."""
        return {"annual": 1, "semiannual": 2, "quarterly": 4, "monthly": 12}.get(self, 0)


class AsBond(StrEnum):
    """In place of a frequency, a day count or a roll: each bond's own."""

    BOND = "bond"


@dataclass(frozen=True)
class ExDividend:
    """Settling this many days before a coupon, or later, forgoes it."""

    days: int = 0
    business: bool = False

    def __str__(self) -> str:
        return f"{self.days}{'BD' if self.business else 'D'}" if self.days else "none"


@dataclass(frozen=True)
class Index:
    """A floating rate and the standard swaps on it. All roll modified following."""

    name: str
    day_count: DayCount
    spot_lag: int
    payment_lag: int
    calendar: Calendar
    payment_calendar: Calendar
    discounted_on: str
    float_frequency: int = 1
    fixed_day_count: DayCount | None = None

    @property
    def overnight(self) -> bool:
        return self.discounted_on == self.name


def _overnight(
    name: str, day_count: DayCount, spot_lag: int, payment_lag: int, *centres: str
) -> Index:
    """Payments follow the first of the centres alone."""
    calendar, payment_calendar = Calendar(centres), Calendar(centres[:1])
    return Index(name, day_count, spot_lag, payment_lag, calendar, payment_calendar, name)


def _euribor(name: str, float_frequency: int) -> Index:
    target = Calendar(("target",))
    return Index(
        name,
        DayCount.ACT_360,
        spot_lag=2,
        payment_lag=0,
        calendar=target,
        payment_calendar=target,
        discounted_on="estr",
        float_frequency=float_frequency,
        fixed_day_count=DayCount.THIRTY_BOND,
    )


INDICES = {
    index.name: index
    for index in (
        # SOFR periods end on days with a fixing, so daily compounding telescopes exactly.
        _overnight("sofr", DayCount.ACT_360, 2, 2, "new-york", "sofr"),
        _overnight("estr", DayCount.ACT_360, 2, 1, "target"),
        _overnight("sonia", DayCount.ACT_365F, 0, 0, "london"),
        _overnight("tona", DayCount.ACT_365F, 2, 2, "tokyo"),
        _overnight("saron", DayCount.ACT_360, 2, 2, "zurich"),
        _overnight("corra", DayCount.ACT_365F, 1, 1, "toronto"),
        _overnight("aonia", DayCount.ACT_365F, 1, 2, "sydney"),
        _euribor("euribor-3m", float_frequency=4),
        _euribor("euribor-6m", float_frequency=2),
    )
}

# A preset is a row of cells for the bond columns. docs/conventions.md gives the sources.
MARKETS: dict[str, dict[str, str]] = {
    "us-treasury": {
        "calendar": "new-york",  # the Federal Reserve's days: 31 CFR 356.30
        "settlement_calendar": "us-government-securities",
        "yield_convention": "street",
        "settlement_days": "1",
    },
    "us-corporate": {
        "calendar": "new-york",
        "yield_convention": "street",
        "day_count": "30/360 US",
        "level_coupons": "true",
        "settlement_days": "1",
    },
    "uk-gilt": {"calendar": "london", "ex_dividend": "6BD", "settlement_days": "1"},
    "de-bund": {"calendar": "target", "frequency": "1", "settlement_days": "2"},
    "fr-oat": {"calendar": "target", "frequency": "1", "settlement_days": "2"},
    "it-btp": {"calendar": "target", "yield_convention": "btp", "settlement_days": "2"},
    "za-government": {
        "calendar": "johannesburg",
        "yield_convention": "jse",
        "day_count": "ACT/365F",
        "ex_dividend": "10D",
        "settlement_days": "3",
    },
    "pl-government": {
        "accrued_decimals": "3",
        "calendar": "warsaw",
        "frequency": "1",
        "settlement_days": "2",
    },
    "cz-government": {"calendar": "prague", "frequency": "1", "settlement_days": "2"},
    "jp-government": {
        "calendar": "tokyo",
        "yield_convention": "japanese",
        "accrued_day_count": "ACT/365F",
        "accrued_formula": "capped",
        "settlement_days": "1",
    },
    "ca-government": {
        "calendar": "toronto",
        "yield_convention": "canadian",
        "accrued_day_count": "ACT/365F",
        "accrued_formula": "canadian",
        "settlement_days": "1",
    },
    "au-government": {
        "calendar": "sydney",
        "ex_dividend": "7D",
        "yield_last_period": "money-market-last",
        "settlement_days": "2",
    },
    "ch-government": {
        "calendar": "zurich",
        "frequency": "1",
        "day_count": "30E/360",
        "settlement_days": "2",
    },
    "es-government": {
        "calendar": "target",
        "frequency": "1",
        "yield_dates": "paid",
        "settlement_days": "2",
    },
    "se-government": {
        "calendar": "stockholm",
        "frequency": "1",
        "day_count": "30E/360",
        "settlement_days": "2",
    },
    "eur-corporate": {"calendar": "target", "frequency": "1", "settlement_days": "2"},
}
