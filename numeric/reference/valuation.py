"""Every measure of one bond, as attributes with the names and units of the output columns."""

from collections.abc import Callable
from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import repeat
from operator import itemgetter
from typing import Any, Self, TypeVar

from aswproof.market.bond import Bond
from aswproof.market.conventions import AsBond
from aswproof.market.curves import CurveQuotes
from aswproof.market.daycounts import DayCount
from aswproof.market.declarations import Number
from aswproof.market.measures import BP, PERCENT

from ..lazy import lazy
from . import clean_yields, curves
from .intervals import Arithmetic, Interval, Real, Undefined
from .overnight import OvernightRate
from .schedules import Coupon, CouponSchedule, FloatingSchedule
from .stubs import first_fixing
from .trades import Flow, Legs, Swap
from .yields import Yield, YieldPricer
from .zspread import ShiftedCurve

PAR = Fraction(100)
BP_A_PERCENT = 100
_LOG_OF_PAR = 4.6  # near enough for a first guess


class Valuation:
    schedule_kind: type[CouponSchedule] = CouponSchedule

    def __init__(self, bond: Bond, real: Arithmetic) -> None:
        self.bond, self.market, self.real = bond, bond.market, real
        self.to_maturity = bond  # as it was before any call cut it short
        self._topics: dict[type, Any] = {}

    @lazy
    def schedule(self) -> CouponSchedule:
        return self.schedule_kind(self.bond)

    def with_terms(self, **columns: Any) -> Self:
        return type(self)(self.bond.replace(**columns), self.real)

    def topic(self, kind: "type[T]") -> "T":
        if kind not in self._topics:
            self._topics[kind] = kind(self)
        found: T = self._topics[kind]
        return found

    def _shifted(
        self, quotes: CurveQuotes | None, *shifts: Fraction | None
    ) -> Callable[[date], Interval]:
        """Sweeps move a curve's continuous zero rates through private columns."""
        if quotes is None:
            raise Undefined("it needs a curve")
        curve, real, start = curves.build(quotes, self.real), self.real, self.bond.settlement
        if not any(shifts):
            return curve
        rate = Fraction(sum(shift or 0 for shift in shifts), 365 * BP)
        return lambda day: curve(day) * real.exp(real(rate * (start - day).days))

    @lazy
    def curve(self) -> Callable[[date], Interval]:
        return self._shifted(self.market.curve, self.bond.curve_shift_bp)

    @lazy
    def index(self) -> Callable[[date], Interval]:
        """The curve that projects the floating rate."""
        return self._shifted(
            self.market.projection or self.market.curve,
            self.bond.curve_shift_bp,
            self.bond.index_basis_bp,
        )

    @lazy
    def overnight(self) -> OvernightRate:
        return OvernightRate(self.bond, self.index, self.real)

    @lazy
    def discount(self) -> Callable[[date], Interval]:
        """The discount factor from settlement."""
        return curves.discounts_from(self.curve, self.bond.settlement).__getitem__

    def discount_after(self, days: Fraction) -> Interval:
        """So many days from settlement. It is geometric within a day."""
        whole, share = divmod(days, 1)
        before = self.bond.settlement + timedelta(whole)
        low, high = (self.real.log(self.discount(day)) for day in (before, before + timedelta(1)))
        return self.real.exp(low * self.real(1 - share) + high * self.real(share))

    @property
    def payment_discounts(self) -> list[Interval]:
        return [self.discount(coupon.payment) for coupon in self.schedule.coupons]

    @property
    def final_discount(self) -> Interval:
        """To the end of the floating leg."""
        return self.discount(self.spot.periods[-1].end)

    @property
    def next_coupon_discount(self) -> Interval:
        return self.discount(self.schedule.coupons[0].payment)

    # Prices and yield

    @lazy
    def accrued(self) -> Fraction:
        return self.schedule.accrued()

    @property
    def coupon_due(self) -> Fraction:
        """The seller's, on the settlement date itself."""
        past = self.schedule.past
        return past[-1].amount if past and past[-1].end == self.bond.settlement else Fraction()

    @property
    def _dirty_less_clean(self) -> Fraction:
        return self.accrued

    @lazy
    def clean_price(self) -> Real:
        exact, accrued = isinstance(self.dirty_price, Fraction), self._dirty_less_clean
        return self.dirty_price - (accrued if exact else self.real(accrued))

    @lazy
    def dirty_price(self) -> Real:
        return self.price_from_quote()

    def price_from_quote(self) -> Real:
        quote = self.bond.quote
        match self.bond.quoted_as:
            case "clean_price":
                return quote + self.accrued
            case "dirty_price":
                return quote
            case "yield_pct" if self.bond.yield_convention.on_clean_price:
                return clean_yields.price_at(self, quote / PERCENT)
            case "yield_pct":
                return self.yields.price(self.bond_yield)
            case "z_spread_bp":
                return self.shifted_curve.price(self.real(quote / BP))
        return self.price_from_swap(self.bond.quoted_as, self.real(quote / BP))

    @lazy
    def yields(self) -> YieldPricer:
        return YieldPricer(self.schedule, self.real)

    @lazy
    def bond_yield(self) -> Yield:
        """The rate that discounts the flows to the dirty price."""
        if self.bond.quoted_as == "yield_pct" and not self.bond.yield_convention.on_clean_price:
            return self.yields.from_rate(self.bond.quote / PERCENT)
        return self.yields.solve(self.dirty_price)

    @property
    def yield_pct(self) -> Real:
        if not self.bond.yield_convention.on_clean_price:
            return self.bond_yield.rate * PERCENT
        if self.bond.quoted_as == "yield_pct":
            return self.bond.quote
        return clean_yields.rate_at(self, self.dirty_price) * PERCENT

    def price_from_swap(self, measure: str, spread: Interval) -> Interval:
        def value_at(price: Real) -> Interval:
            value, per_spread = self._swap_values(measure, price)
            return value + spread * per_spread

        real = self.real
        if measure == "yield_accrete_bp" and self.bond.accretion == "yield":
            log_price = real.root(lambda log: -value_at(real.exp(log)) / 100, _LOG_OF_PAR)
            return real.exp(log_price)
        # Every other trade's value is linear in the price.
        at_zero = value_at(Fraction(0))
        return at_zero / (at_zero - value_at(Fraction(1)))

    # Trades

    def legs(self, start: date, current: bool = False) -> Legs:
        """Only the `current` leg, which starts at settlement, can have its first rate fixed."""
        periods = FloatingSchedule(self.bond, start).periods()
        spans = [period.index_span for period in periods]
        if self.bond.float_lookback:
            interest = [self.overnight.interest(*span) for span in spans]
        else:
            interest = list(map(curves.interest_on(self.index).__getitem__, spans))
        if current and (fixing := first_fixing(self.bond, periods[0])) is not None:
            interest[0] = self.real(fixing / PERCENT * periods[0].accrual)
        redemption = self.schedule.redeemed_on, self.schedule.principal
        coupons = self.schedule.owed_to_buyer(start)
        legs = Legs(start, coupons, redemption, periods, interest, self.discount, self.real)
        if not self.bond.redemption_schedule:
            return legs
        outstanding = [self.schedule.outstanding_on(p.unadjusted_start) for p in periods]
        return replace(legs, instalments=self.schedule.instalments(start), outstanding=outstanding)

    @lazy
    def spot(self) -> Legs:
        return self.legs(self.bond.settlement, current=True)

    @lazy
    def forward(self) -> Legs:
        if self.bond.forward_date is None:
            raise Undefined("it needs a forward_date")
        return self.legs(self.bond.forward_date)

    @lazy
    def coupons_before_forward(self) -> list[Coupon]:
        """Those that go to the buyer at settlement and not to the buyer on the forward date."""
        return self.spot.coupons[: len(self.spot.coupons) - len(self.forward.coupons)]

    def repo_years(self, start: date) -> Fraction:
        """From a day to the forward date."""
        return FloatingSchedule(self.bond, self.forward.start).years(start, self.forward.start)

    def carried(self, price: Real) -> Interval:
        """A dirty price carried to the forward date at repo, less its payments reinvested."""
        bond = self.bond
        if bond.repo_rate is None:
            raise Undefined("it needs a repo_rate")
        repo = bond.repo_rate / PERCENT

        def growth(start: date) -> Fraction:
            return 1 + repo * self.repo_years(start)

        coupons = sum(
            coupon.amount * growth(coupon.payment) for coupon in self.coupons_before_forward
        )
        repaid = self.spot.instalments[: len(self.spot.instalments) - len(self.forward.instalments)]
        received = coupons + sum(amount * growth(day) for day, amount in repaid)
        return self.real(price) * self.real(growth(bond.settlement)) - self.real(received)

    @lazy
    def later_notional_days(self) -> list[date]:
        """The unadjusted start of each floating period but the first, while the bond is alive."""
        last = self.schedule.maturity - timedelta(1)
        return [min(period.unadjusted_start, last) for period in self.spot.periods[1:]]

    def accreting_notionals(self, price: Real) -> list[Real]:
        bond, real, later = self.bond, self.real, self.later_notional_days
        if isinstance(bond.accretion, tuple):
            if len(bond.accretion) != len(self.spot.periods):
                raise Undefined("it needs one notional for each floating period")
            return list(bond.accretion)
        if bond.accretion == "linear":
            life = (self.schedule.maturity - bond.settlement).days
            pull = (real(bond.redemption) - real(price)) / life
            line = (real(price) + pull * (day - bond.settlement).days for day in later)
            return self.spot.amortised([price, *line])
        if not later:
            return [price]
        # Asking for `dirty_price` itself would loop, while this is called to solve for it.
        is_own_price = price is vars(self).get("dirty_price")
        at = self.bond_yield if is_own_price else self.yields.solve(price)
        return [price, *self.yields.prices(at, later)]

    def _deferred_accrued(self) -> list[Flow]:
        """Burgess's discounting difference: accrued is paid now and comes back with the coupon."""
        if not self.bond.discounting_difference:
            return []
        accrued, coupon_day = self.real(self.accrued), self.schedule.coupons[0].payment
        return [
            Flow("accrued", self.bond.settlement, -accrued),
            Flow("accrued", coupon_day, accrued),
        ]

    def trade(self, measure: str, price: Real) -> tuple[Legs, Swap]:
        """The swap whose fair spread is `measure`, on a bond at this dirty price."""
        if measure == "forward_asw_bp":
            return self.forward, self.forward.swap(self.carried(price), self.forward.level(PAR))
        legs = self.spot
        if measure == "yield_accrete_bp":
            return legs, legs.swap(price, self.accreting_notionals(price))
        notional = PAR if measure == "par_asw_bp" else price
        return legs, legs.swap(price, legs.level(notional)) + self._deferred_accrued()

    def _swap_values(self, measure: str, price: Real) -> tuple[Interval, Interval]:
        """What the swap's flows are worth at a spread of zero, and what a unit of spread adds."""
        legs, flows = self.trade(measure, price)
        return legs.value(flows), legs.value_per_spread(flows)

    def _spread_bp(self, measure: str) -> Interval:
        """The spread at which what each party pays is worth what it receives."""
        value, per_spread = self._swap_values(measure, self.dirty_price)
        return -value / per_spread * BP

    @property
    def par_asw_bp(self) -> Interval:
        return self._spread_bp("par_asw_bp")

    @property
    def mva_asw_bp(self) -> Interval:
        return self._spread_bp("mva_asw_bp")

    @property
    def yield_accrete_bp(self) -> Interval:
        return self._spread_bp("yield_accrete_bp")

    @property
    def forward_asw_bp(self) -> Interval:
        return self._spread_bp("forward_asw_bp")

    @property
    def z_periods(self) -> int:
        """The Z-spread's compounding periods in a year; 0 if it is continuous."""
        rule = self.market.z_compounding
        return self.bond.frequency if isinstance(rule, AsBond) else rule.per_year

    @property
    def z_day_count(self) -> DayCount:
        rule = self.bond.z_day_count or self.market.z_day_count
        return self.bond.day_count if isinstance(rule, AsBond) else rule

    def z_years(self, day: date) -> Fraction:
        return self.schedule.years(self.z_day_count, self.bond.settlement, day)

    def shifted(self, payments: list[tuple[date, Real]]) -> ShiftedCurve:
        days, amounts = zip(*sorted(payments, key=itemgetter(0)), strict=True)
        years = self.schedule.lengths(self.z_day_count, repeat(self.bond.settlement), days)
        flows = list(zip(years, amounts, map(self.discount, days), strict=True))
        return ShiftedCurve(flows, self.z_periods, self.real)

    def shifted_discount(self, day: date, spread: Interval) -> Interval:
        return self.shifted([(day, Fraction(1))]).price(spread)

    @lazy
    def shifted_curve(self) -> ShiftedCurve:
        schedule = self.schedule
        coupons = [(c.payment, c.amount) for c in schedule.owed_to_buyer(self.bond.settlement)]
        instalments = schedule.instalments(self.bond.settlement)
        return self.shifted([*coupons, *instalments, (schedule.redeemed_on, schedule.principal)])

    @property
    def z_spread_bp(self) -> Interval:
        return self.shifted_curve.spread(self.real(self.dirty_price)) * BP

    # The quantities that the theorems name

    @lazy
    def _unit_note(self) -> Swap:
        return Swap([self.spot.note_leg(self.spot.level(self.real.one))])

    @lazy
    def curve_price(self) -> Interval:
        return -self.spot.bond_leg.value

    @lazy
    def annuity(self) -> Interval:
        return self.spot.value_per_spread(self._unit_note)

    @lazy
    def floater_premium(self) -> Interval:
        return self.spot.value(self._unit_note) - 1

    @property
    def mean_notional(self) -> Interval:
        note = self.spot.note_flows(self.accreting_notionals(self.dirty_price))
        return self.spot.value_per_spread(note) / self.annuity


class Topic:
    """Further quantities, built on a valuation."""

    def __init__(self, core: Valuation) -> None:
        self.core, self.bond, self.real = core, core.bond, core.real

    def needed(self, column: Number[Fraction | None]) -> Interval:
        value = getattr(self.bond, column.name)
        if value is None:
            raise Undefined(f"it needs {column.name}")
        return self.real(value)


T = TypeVar("T", bound=Topic)
