"""Choices in the bond's dates and amounts."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from aswproof.market.book import Book, Coded, Dates, Floats, Numbers
from aswproof.market.calendars import Roll
from aswproof.market.conventions import ExDividend
from aswproof.market.daycounts import RARE, STANDARD, DayCount
from aswproof.market.variants import AccruedSlip, FlowSlip
from aswproof.numeric.fast.dates import MONTH_END
from aswproof.numeric.routes import fast

from . import dates
from .declaring import ALL, ON_CURVE, Option, choice, only_if, price_plus, setting, slip

OFTEN = {1: "annually", 2: "semiannually", 4: "quarterly", 12: "monthly"}
CALENDARS = ("target", "new-york", "us-government-securities", "london")
_USUAL_DAY_COUNTS = (DayCount.ACT_360, DayCount.ACT_365F, DayCount.ACT_ACT_ICMA, DayCount.THIRTY_US)
_USUAL_EX_DIVIDEND = ("6BD", "7BD", "5BD", "7D", "10D", "14D", "30D")
_OTHER_EX_DIVIDEND = (
    *(f"{days}BD" for days in (1, 2, 3, 4, 8, 9, 10)),
    *(f"{days}D" for days in (1, 2, 3, 4, 5, 6, 8, 9, 13, 15)),
)


def _rarity(day_count: DayCount) -> float:
    """Those that many pricers use win a tie."""
    if day_count in RARE:
        return 2
    if day_count in _USUAL_DAY_COUNTS:
        return 0
    return 0.3 if day_count in STANDARD else 0.6


def day_counts(does: str, column: str) -> list[Option]:
    return [setting(does.format(rule), _rarity(rule), **{column: rule}) for rule in DayCount]


def rolling(roll: Roll, payments: str) -> str:
    return f"leave {payments} unrolled" if roll is Roll.NONE else f"roll {payments} {roll}"


def _month_end_rule(book: Book) -> Book:
    at_end = MONTH_END[book.maturity.days] | MONTH_END[book.last_coupon_date.days]
    return book.replace(end_of_month=Coded(at_end.astype(np.int8), (False, True)))


def _ignoring(does: str, value: str, *columns: str) -> Option:
    def edit(book: Book) -> Book:
        return book.replace(**dict.fromkeys(columns, Dates(np.zeros(len(book), np.int64))))

    return Option(value, does, edit)


def _has_stubs(book: Book) -> bool:
    columns = ("issue_date", "first_coupon_date", "last_coupon_date")
    return any(book.filled(name).any() for name in columns)


def _ex_dividend(change: Callable[[ExDividend], ExDividend]) -> Callable[[Book], Book]:
    def changed(rule: ExDividend) -> ExDividend:
        return change(rule) if rule.days else rule

    return lambda book: book.replace(ex_dividend=book.ex_dividend.recode(changed))


def _forgone_coupon(book: Book) -> Floats:
    cum = book.with_all(ex_dividend=ExDividend())
    return np.asarray(fast(cum, ["accrued"])["accrued"] - fast(book, ["accrued"])["accrued"])


def _keeping_the_coupon(book: Book) -> Book:
    return price_plus(book.with_all(ex_dividend=ExDividend()), -_forgone_coupon(book))


CHOICES = (
    *choice(
        "frequency",
        "coupon-frequency",
        ALL,
        *(setting(f"pay coupons {OFTEN[n]}", frequency=n) for n in (1, 2, 4)),
    ),
    *choice("day_count", "bond-day-count", ALL, *day_counts("accrue the bond on {}", "day_count")),
    *choice(
        "level_coupons",
        "bond-day-count",
        ALL,
        setting("pay equal coupons whatever the day count", level_coupons="true"),
        setting("size each coupon by the day count", level_coupons="false"),
    ),
    *choice(
        "accrued_day_count",
        "bond-day-count",
        ALL,
        *(
            replace(option, rarity=option.rarity + 0.1)
            for option in day_counts("count accrued on {}", "accrued_day_count")
        ),
    ),
    *choice(
        "accrued_formula",
        "bond-day-count",
        ALL,
        setting(
            "accrue a level coupon by the days run over the period's own",
            0.5,
            accrued_formula="share",
        ),
        setting("accrue a level coupon less the part still to run", 1, accrued_formula="rest"),
    ),
    *choice(
        "accrued_decimals",
        "rounding",
        ALL,
        *(
            setting(f"round accrued to {n} decimals before using it", 1, accrued_decimals=n)
            for n in (2, 3, 4, 5, 6)
        ),
    ),
    *choice(
        "end_of_month",
        "end-of-month",
        ALL,
        setting("keep maturity's day of the month where we use month ends", end_of_month="false"),
        Option(
            "true",
            "put coupon dates on month ends",
            _month_end_rule,
            how="put true in end_of_month for the bonds that mature on a month's last day",
            applies=lambda book: (MONTH_END[book.maturity.days] & ~book.end_of_month.values).any(),
        ),
    ),
    *dates.CHOICES,
    *choice(
        "odd_periods",
        "stub-as-regular",
        ALL,
        *only_if(
            _has_stubs,
            _ignoring("ignore the odd first period", "no-first", "issue_date", "first_coupon_date"),
            _ignoring(
                "ignore odd first and last periods",
                "none",
                *("issue_date", "first_coupon_date", "last_coupon_date"),
            ),
            _ignoring("ignore the odd last period", "no-last", "last_coupon_date"),
            _ignoring("ignore the first coupon date", "no-first-coupon", "first_coupon_date"),
            slip("pay a whole coupon for an odd period", "odd_coupons", "whole-coupon"),
            slip("count an odd period as a whole one", "odd_coupons", "whole-period"),
        ),
        advice="Build the schedule from the issue, first coupon and last coupon dates.",
    ),
    *choice(
        "ex_dividend",
        "ex-dividend",
        ALL,
        setting("have no ex-dividend period", ex_dividend="none"),
        *only_if(
            lambda book: any(rule.days for rule in book.ex_dividend.levels),
            Option(
                "a-day-early",
                "go ex-dividend a day early",
                _ex_dividend(lambda rule: replace(rule, days=rule.days + 1)),
                how="add a day to ex_dividend",
            ),
            Option(
                "a-day-late",
                "go ex-dividend a day late",
                _ex_dividend(lambda rule: replace(rule, days=rule.days - 1)),
                how="take a day from ex_dividend",
            ),
            Option(
                "other-days",
                "mix up business and calendar days ex-dividend",
                _ex_dividend(lambda rule: replace(rule, business=not rule.business)),
            ),
            Option("coupon-kept", "give the buyer a coupon that has gone ex", _keeping_the_coupon),
            Option(
                "accrued-kept",
                "charge accrued for a coupon that has gone ex",
                lambda book: price_plus(book, _forgone_coupon(book)),
            ),
        ),
        *(
            setting(f"go ex-dividend {rule} before a coupon", rarity, ex_dividend=rule)
            for rarity, rules in ((1, _USUAL_EX_DIVIDEND), (2, _OTHER_EX_DIVIDEND))
            for rule in rules
        ),
        advice="From the ex-dividend date on, the coupon is the seller's and accrued is negative.",
    ),
    *choice(
        "accrual_dates",
        "accrual-dates",
        ALL,
        setting("accrue coupons between rolled dates", accrual_dates="rolled"),
        setting("accrue coupons between unadjusted dates", accrual_dates="unadjusted"),
    ),
    # A roll reaches yields and accrued too, once they run to rolled dates.
    *choice(
        "roll",
        "payment-roll",
        ALL,
        *(setting(rolling(r, "all payments"), roll=r, float_roll=r) for r in Roll),
    ),
    *choice(
        "calendar",
        "payment-roll",
        ALL,
        *(
            setting(
                f"roll on the {name} calendar",
                0 if name == "weekends" else 1,
                calendar=name,
                float_calendar=name,
                float_payment_calendar=name,
            )
            for name in ("weekends", *CALENDARS)
        ),
    ),
    *choice(
        "accrued",
        "accrued-miscounted",
        ALL,
        *(
            slip(does, "accrued_slip", kind, 1)
            for kind, does in {
                AccruedSlip.EXTRA_DAY: "count one day of accrued too many",
                AccruedSlip.TRADE_DATE_2: "stop accruing two business days before settlement, as on"
                " the trade date",
                AccruedSlip.REMAINING: "accrue the days that are left, not those that have run",
                AccruedSlip.TIMES_FREQUENCY: "accrue a year's coupon over each period",
                AccruedSlip.OVER_FREQUENCY: "divide accrued by the frequency once too often",
                AccruedSlip.FROM_ISSUE: "accrue from issue, across coupons that have been paid",
            }.items()
        ),
        *(
            slip(does, "accrued_slip", kind, 2)
            for kind, does in {
                AccruedSlip.DAY_SHORT: "count one day of accrued too few",
                AccruedSlip.TRADE_DATE_1: "stop accruing a business day before settlement, as on"
                " the trade date",
                AccruedSlip.THIRTY_OVER_ACTUAL: "accrue 30/360 days over the period's actual days",
                AccruedSlip.OVER_WHOLE_DAYS: "accrue over a period of 365, 182, 91 or 30 days",
                AccruedSlip.OVER_NEXT_STEP: "accrue over a period that ends whole months after the"
                " last coupon, not on the next",
                AccruedSlip.SHARE_TO_4: "round the share of a period accrued to four decimals",
                AccruedSlip.SHARE_TO_6: "round the share of a period accrued to six decimals",
            }.items()
        ),
        advice="Accrued runs from the last coupon date up to, but not including, settlement.",
    ),
    *choice(
        "accrued_reported",
        "accrued-miscounted",
        ALL,
        Option(
            "zero",
            "report accrued as zero",
            finish=lambda result: np.zeros_like(result.values),
            measures=["accrued"],
            rarity=-0.1,
        ),
        advice="If a zero stands for no result, leave the cell empty.",
    ),
    *choice(
        "flows",
        "coupons-miscounted",
        ALL,
        *(
            slip(does, "flow_slip", kind, 1)
            for kind, does in {
                FlowSlip.NEXT_COUPON_LOST: "lose the next coupon",
                FlowSlip.LAST_COUPON_LOST: "lose the last coupon",
                FlowSlip.LAST_COUPON_TWICE: "pay the last coupon twice",
                FlowSlip.PERIOD_LOST: "count one period too few, and so lose a coupon",
                FlowSlip.YEARS_COUPON: "pay a whole year's coupon in every period",
            }.items()
        ),
        slip(
            "round the years to maturity to count the periods, and so lose a coupon",
            "flow_slip",
            FlowSlip.PERIODS_ROUNDED,
            2,
        ),
        advice="Each coupon date after settlement pays once, and maturity pays a coupon too.",
    ),
    *choice(
        "principal_date",
        "payment-roll",
        ON_CURVE,
        slip("roll coupons but not the principal", "flow_slip", FlowSlip.PRINCIPAL_UNROLLED, 1),
        Option(
            "coupons-unrolled",
            "roll the principal but not the coupons",
            lambda book: book.replace(float_roll=book.float_roll).with_all(
                roll=Roll.NONE, flow_slip=FlowSlip.PRINCIPAL_ROLLED
            ),
            rarity=1,
        ),
        advice="The principal is paid with the last coupon, on the rolled date.",
    ),
    *choice(
        "redemption",
        "redemption",
        ALL,
        Option(
            "100",
            "redeem every bond at 100",
            lambda book: book.replace(redemption=Numbers(np.full(len(book), 100.0))),
            applies=lambda book: (book.redemption.values != 100).any(),
        ),
        advice="Repay the amount in the redemption column.",
    ),
)
