"""Choices in the floating leg, and slips in the spread's formula."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from aswproof.market.book import Book, Coded, Floats, Numbers
from aswproof.market.calendars import Roll
from aswproof.market.variants import CouponDates
from aswproof.numeric.routes import fast

from .bond import CALENDARS, OFTEN, day_counts, rolling
from .declaring import ON_SWAP, SPOT_SPREADS, Option, Swap, choice, setting, slip
from .formulas import annuity_is

_PAR, _MVA, _FORWARD = ["par_asw_bp"], ["mva_asw_bp"], ["forward_asw_bp"]


def _as_the_bond(does: str, column: str) -> Option:
    name = f"float_{column}"
    return Option(
        "bond",
        does,
        lambda book: book.replace(**{name: getattr(book, column)}),
        settings={name: "bond"},
        rarity=0.1,
    )


def _overnight(does: str, **cells: object) -> Option:
    """It is tried only where the user has shown that the index is an overnight rate."""

    def is_overnight(book: Book) -> bool:
        return bool(any(book.float_lookback.levels) or book.market.levels[0].overnight_fixings)

    return replace(setting(does, 0, **cells), applies=is_overnight)


def fixed_at(book: Book, rate_pct: Floats | float) -> Book:
    rates = Numbers(rate_pct + np.zeros(len(book)))
    return book.replace(first_fixing=rates, stub_fixings=Coded.constant(None, len(book)))


def full_period_rate(book: Book) -> Floats:
    return fast(book, ["full_period_rate"])["full_period_rate"]


def _bending(
    value: str,
    does: str,
    measures: list[str] | tuple[str, ...],
    bend: Callable[[Swap], Swap],
    rarity: float = 0,
) -> Option:
    return Option(value, does, bend=bend, measures=measures, rarity=rarity)


def _upfront(swap: Swap) -> Floats:
    return swap.known["forward_price" if swap.measure in _FORWARD else "dirty_price"] - 100


def _annuity(part: str) -> Callable[[Swap], Swap]:
    return annuity_is(lambda known: known[part])


def _principal(swap: Swap) -> Floats:
    return 100 * swap.known["final_discount"]


def _index_interest(amount: Callable[[Swap], Floats]) -> Callable[[Swap], Swap]:
    return lambda swap: swap.plus(
        swap.first_notional * (swap.known["index_interest"] - amount(swap))
    )


def _starting_spot(swap: Swap) -> Swap:
    later = _index_interest(lambda swap: swap.known["interest_from_spot"])(swap)
    return _annuity("annuity_from_spot")(later)


def _undiscounted(amount: Callable[[Swap], Floats]) -> Callable[[Swap], Swap]:
    """Everything else is valued on the curve's date, so the amount weighs too much."""
    return lambda swap: swap.plus(amount(swap) * (1 - 1 / swap.known["settlement_discount"]))


def _clean_notional(swap: Swap) -> Swap:
    return swap.over(swap.annuity * (1 - swap.known["accrued"] / swap.known["dirty_price"]))


def _clean_principal(swap: Swap) -> Swap:
    return _clean_notional(swap).plus(swap.known["accrued"] * swap.known["floater_premium"])


def _discounting_difference_reversed(swap: Swap) -> Swap:
    return swap.plus(-swap.known["accrued"] * (1 - swap.known["next_coupon_discount"]))


CHOICES = (
    *choice(
        "float_day_count",
        "float-day-count",
        ON_SWAP,
        *day_counts("accrue the floating leg on {}", "float_day_count"),
        _as_the_bond("accrue the floating leg on the bond's day count", "day_count"),
    ),
    *choice(
        "float_frequency",
        "float-frequency",
        ON_SWAP,
        *(setting(f"pay the floating leg {w}", float_frequency=n) for n, w in OFTEN.items()),
        _as_the_bond("pay the floating leg as often as the bond", "frequency"),
    ),
    *choice(
        "float_roll",
        "payment-roll",
        ON_SWAP,
        *(setting(rolling(r, "the floating leg"), 0.1, float_roll=r) for r in Roll),
    ),
    *choice(
        "float_calendar",
        "payment-roll",
        ON_SWAP,
        *(
            setting(f"roll the floating leg on the {name} calendar", 1.1, float_calendar=name)
            for name in ("weekends", *CALENDARS)
        ),
    ),
    *choice(
        "float_payment_lag",
        "payment-roll",
        ON_SWAP,
        setting("pay floating interest with no lag", float_payment_lag=0),
        setting("pay floating interest a business day late", float_payment_lag=1),
        setting("pay floating interest two business days late", float_payment_lag=2),
    ),
    *choice(
        "float_lookback",
        "lookback",
        ON_SWAP,
        _overnight("observe the overnight rate with no lookback", float_lookback=0),
        _overnight("observe the overnight rate a business day early", float_lookback=1),
        *(
            _overnight(
                f"observe the overnight rate {days} business days early", float_lookback=days
            )
            for days in (2, 3, 5, 10)
        ),
    ),
    *choice(
        "float_observation_shift",
        "lookback",
        ON_SWAP,
        _overnight("shift the weights with the lookback", float_observation_shift="true"),
        _overnight(
            "keep the period's own weights under a lookback", float_observation_shift="false"
        ),
    ),
    *choice(
        "float_schedule",
        "float-schedule",
        ON_SWAP,
        setting("run the floating dates back from maturity", float_schedule="back"),
        setting(
            "run the floating dates back from the rolled maturity",
            float_schedule="back-from-rolled",
        ),
        setting("run the floating dates forward from settlement", float_schedule="forward"),
        setting(
            "run the floating dates back from maturity with no end-of-month rule",
            0.5,
            float_schedule="back-same-day",
        ),
    ),
    *choice(
        "float_dates",
        "float-schedule",
        ON_SWAP,
        *(
            slip(does, "float_dates", layout, 2)
            for layout, does in {
                CouponDates.DRIFTING: "step each floating date back from the one after it",
                CouponDates.OVERFLOWING: "let a floating date run on into the next month",
                CouponDates.DAYS_360: "space the floating dates by a share of 360 days",
                CouponDates.DAYS_365: "space the floating dates by a share of 365 days",
            }.items()
        ),
        advice="Count every floating date in whole months from maturity itself.",
    ),
    *choice(
        "float_accrual_dates",
        "accrual-dates",
        ON_SWAP,
        setting("accrue the floating leg between rolled dates", float_accrual_dates="rolled"),
        setting(
            "accrue the floating leg between unadjusted dates", float_accrual_dates="unadjusted"
        ),
        setting(
            "accrue the spread between unadjusted dates", float_accrual_dates="spread-unadjusted"
        ),
    ),
    *choice(
        "first_fixing",
        "first-fixing",
        ON_SWAP,
        Option(
            "projected",
            "project the front stub although it has been fixed",
            lambda book: fixed_at(book, np.nan),
            how="leave the first_fixing and stub_fixings columns unread",
            applies=lambda book: (book.first_fixing.filled | book.stub_fixings.filled).any(),
        ),
        Option(
            "whole-period",
            "fix the front stub at the rate for a whole period",
            lambda book: fixed_at(book, full_period_rate(book)),
            how="put that rate in first_fixing",
        ),
    ),
    *choice(
        "discounting_difference",
        "discounting-difference",
        ON_SWAP,
        setting("add Burgess's discounting difference on accrued", discounting_difference="true"),
        _bending(
            "reversed",
            "add Burgess's discounting difference with its sign reversed",
            _PAR + _MVA,
            _discounting_difference_reversed,
        ),
        advice="Burgess (2016) subtracts it in equation 10; his section 8.2 shows the other sign.",
    ),
    *choice(
        "upfront",
        "upfront-dropped",
        ON_SWAP,
        _bending(
            "dropped",
            "leave out the upfront payment of the dirty price less par",
            _PAR + _FORWARD,
            lambda swap: swap.plus(_upfront(swap)),
        ),
        advice="Count flows on the settlement date; QuantLib omits them when settlement is its"
        " evaluation date.",
    ),
    *choice(
        "upfront_sign",
        "upfront-reversed",
        ON_SWAP,
        _bending(
            "reversed",
            "give the upfront payment the wrong sign",
            _PAR + _FORWARD,
            lambda swap: swap.plus(2 * _upfront(swap)),
        ),
        advice="A bond above par lowers the spread, since the buyer pays only par for it.",
    ),
    *choice(
        "annuity_start",
        "annuity-from-last-coupon",
        ON_SWAP,
        _bending(
            "last-coupon",
            "accrue the first floating period's spread from the bond's last coupon date",
            SPOT_SPREADS,
            _annuity("annuity_from_last_coupon"),
        ),
        _bending(
            "last-reset",
            "accrue the spread over a whole first floating period",
            SPOT_SPREADS,
            _annuity("annuity_from_last_reset"),
        ),
        _bending(
            "rolled-reset",
            "accrue the spread over a whole first floating period, from its rolled start",
            SPOT_SPREADS,
            _annuity("annuity_from_rolled_reset"),
            0.1,
        ),
        advice="The floating leg starts at settlement, with a short stub.",
    ),
    *choice(
        "float_start",
        "float-schedule",
        ON_SWAP,
        _bending(
            "spot",
            "start the floating leg two business days after settlement",
            _PAR + _MVA,
            _starting_spot,
            rarity=2,
        ),
        _bending(
            "spread-from-spot",
            "accrue the spread from two business days after settlement",
            _PAR + _MVA,
            _annuity("annuity_from_spot"),
            rarity=2,
        ),
        advice="The swap starts on the day on which the bond settles.",
    ),
    *choice(
        "index_interest",
        "index-interest",
        ON_SWAP,
        _bending(
            "365-on-360",
            "project the index on ACT/365 and accrue it on ACT/360",
            _PAR + _MVA,
            _index_interest(lambda swap: swap.known["index_interest"] * 365 / 360),
        ),
        _bending(
            "360-on-365",
            "project the index on ACT/360 and accrue it on ACT/365",
            _PAR + _MVA,
            _index_interest(lambda swap: swap.known["index_interest"] * 360 / 365),
        ),
        _bending(
            "continuous",
            "pay the continuous forward rate as if it were a simple one",
            _PAR + _MVA,
            _index_interest(lambda swap: swap.known["continuous_interest"]),
        ),
        _bending(
            "first-rate",
            "pay the first period's index rate in every period",
            _PAR + _MVA,
            _index_interest(lambda swap: swap.known["first_index_rate"] * swap.known["annuity"]),
            rarity=2,
        ),
        advice="A period's interest is the ratio of its two discount factors, less one.",
    ),
    *choice(
        "mva_notional",
        "mva-on-clean",
        ON_SWAP,
        _bending("spread-on-clean", "pay the MVA spread on the clean price", _MVA, _clean_notional),
        _bending("clean", "use the clean price as the MVA notional", _MVA, _clean_principal),
        _bending(
            "curve-value",
            "pay the MVA spread on the bond's value on the curve",
            _MVA,
            lambda s: s.over(s.annuity * s.known["curve_price"] / s.known["dirty_price"]),
            rarity=2,
        ),
        _bending(
            "inverted",
            "multiply the par/par spread by the dirty price, where it should be divided",
            _MVA,
            lambda swap: swap.over(swap.annuity * (100 / swap.known["dirty_price"]) ** 2),
            rarity=2,
        ),
        advice="The MVA notional is the dirty price.",
    ),
    *choice(
        "principal",
        "spread-formula",
        ON_SWAP,
        _bending(
            "coupons-only",
            "set the coupons alone against floating interest, and exchange no principal",
            _PAR,
            lambda swap: swap.plus(_principal(swap) - swap.known["principal_value"]),
            rarity=2,
        ),
        _bending(
            "bond-only",
            "count the bond's principal, but not the floating leg's",
            _PAR,
            lambda swap: swap.plus(_principal(swap)),
            rarity=1,
        ),
        _bending(
            "floating-only",
            "count the floating leg's principal, but not the bond's",
            _PAR,
            lambda swap: swap.plus(-swap.known["principal_value"]),
            rarity=1,
        ),
        advice="Count the bond's redemption on one leg, and par at the swap's end on the other.",
    ),
    *choice(
        "valuation_date",
        "undiscounted-settlement",
        ON_SWAP,
        _bending(
            "price",
            "value flows on the curve's date but not discount the price from settlement",
            SPOT_SPREADS,
            _undiscounted(lambda swap: swap.known["dirty_price"]),
        ),
        _bending(
            "upfront",
            "value flows on the curve's date but not discount the upfront payment",
            _PAR,
            _undiscounted(_upfront),
        ),
        _bending(
            "price-and-par",
            "value the bond and the annuity on the curve's date, and the price and par at"
            " settlement",
            _PAR + _MVA,
            _undiscounted(
                lambda s: s.known["dirty_price"] + s.first_notional * s.known["floater_premium"]
            ),
        ),
        _bending(
            "annuity",
            "value the annuity on the curve's date, and the rest at settlement",
            SPOT_SPREADS,
            lambda swap: swap.over(swap.annuity * swap.known["settlement_discount"]),
        ),
        advice="Divide every discount factor by the one to settlement.",
    ),
    *choice(
        "forward_coupons",
        "forward-coupon",
        ON_SWAP,
        _bending(
            "kept",
            "leave coupons paid before the forward date in the forward price",
            _FORWARD,
            lambda s: s.plus(-s.known["interim_coupons"] - s.known["interim_interest"]),
        ),
        _bending(
            "not-reinvested",
            "not reinvest coupons paid before the forward date",
            _FORWARD,
            lambda swap: swap.plus(-swap.known["interim_interest"]),
        ),
        advice="Deduct each coupon that the holder is entitled to, with repo interest from its"
        " payment.",
    ),
)
