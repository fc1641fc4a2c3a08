"""One trade in exact numbers. Its spreads come from its flows, never from a derived formula."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, pairwise

from aswproof.market.measures import PERCENT
from aswproof.numeric.reference.intervals import Real, bounds

from ..samples import REAL, Unsettled
from .evaluating import evaluate
from .names import NAMES
from .parsing import definition_of
from .shifting import Flows, clock, duration, rough_shift

PAR = Fraction(100)
_DIGITS_OF_A_Z_SPREAD = 10
_CLOCK_TOLERANCE = Fraction(1, 10_000)


@dataclass(frozen=True)
class Period:
    accrual: Fraction
    rate: Fraction
    discount: Fraction
    notional: Fraction  # for yield-accrete


@dataclass(frozen=True)
class CouponDate:
    years: Fraction
    discount: Fraction


@dataclass(frozen=True)
class Trade:
    """Each name without a definition is an attribute. Time is counted as the floating leg does."""

    periods: tuple[Period, ...]
    coupon_dates: tuple[CouponDate, ...]
    coupon: Fraction
    redemption: Fraction
    dirty_price: Fraction
    clean_price: Fraction
    repo_rate: Fraction
    periods_on_repo: int  # the forward date ends the last of them
    quoted_z_spread: Fraction | None = None

    def value(self, name: str) -> Real:
        if NAMES[name].definition:
            return evaluate(definition_of(name), self.value)
        return getattr(self, name)

    def meets_hypotheses(self, curves: str) -> bool:
        accruals = [period.accrual for period in self.periods]
        discounts = [period.discount for period in self.periods]
        curve = dict(zip(accumulate(accruals), discounts, strict=True))
        on_one_curve = all(
            before == period.discount * (1 + period.accrual * period.rate)
            for before, period in zip([1, *discounts], self.periods, strict=False)
        )
        positive = [
            *accruals,
            *discounts,
            *self.notionals,
            *self.coupon_accruals,
            *(number for date in self.coupon_dates for number in (date.years, date.discount)),
            self.redemption,
            self.clean_price,
        ]
        return (
            min(positive) > 0
            and (on_one_curve or curves == "dual")
            and self.coupon_dates[-1].years == sum(accruals)
            and all(curve.get(x.years, x.discount) == x.discount for x in self.coupon_dates)
            and self.notionals[0] == self.dirty_price
            and (self.coupon > 0 or (self.coupon == 0 and self.clean_price == self.dirty_price))
            and 0 < self.periods_on_repo < len(self.periods)
        )

    # The bond

    @cached_property
    def coupon_accruals(self) -> list[Fraction]:
        gone = (self.dirty_price - self.clean_price) / self.coupon if self.coupon else Fraction()
        times = [-gone, *(date.years for date in self.coupon_dates)]
        return [end - start for start, end in pairwise(times)]

    @cached_property
    def coupons(self) -> list[tuple[CouponDate, Fraction]]:
        amounts = [self.coupon * accrual for accrual in self.coupon_accruals]
        return list(zip(self.coupon_dates, amounts, strict=True))

    @cached_property
    def flows(self) -> Flows:
        paid = [*self.coupons, (self.coupon_dates[-1], self.redemption)]
        return [(date.years, amount * date.discount) for date, amount in paid if amount]

    @cached_property
    def curve_price(self) -> Fraction:
        return sum((value for _, value in self.flows), Fraction())

    @property
    def coupon_annuity(self) -> Fraction:
        dated = zip(self.coupon_dates, self.coupon_accruals, strict=True)
        return sum((date.discount * accrual for date, accrual in dated), Fraction())

    @property
    def final_discount(self) -> Fraction:
        return self.periods[-1].discount

    # The swap

    @property
    def notionals(self) -> list[Fraction]:
        return [period.notional for period in self.periods]

    def _level(self, notional: Fraction | int) -> list[Fraction]:
        return [Fraction(notional)] * len(self.periods)

    def _spread(self, notionals: list[Fraction]) -> Fraction:
        """The buyer pays the first notional for a bond, and swaps its flows for a floater's."""
        shortfall = notionals[0] - self.dirty_price + self.curve_price
        shortfall -= _floater(self.periods, notionals)
        return shortfall / _annuity(self.periods, notionals)

    @cached_property
    def par_asw(self) -> Fraction:
        return self._spread(self._level(PAR))

    @cached_property
    def mva_asw(self) -> Fraction:
        return self._spread(self._level(self.dirty_price))

    @cached_property
    def yield_accrete(self) -> Fraction:
        return self._spread(self.notionals)

    @cached_property
    def annuity(self) -> Fraction:
        return _annuity(self.periods, self._level(1))

    @cached_property
    def mean_notional(self) -> Fraction:
        return _annuity(self.periods, self.notionals) / self.annuity

    @cached_property
    def floater_premium(self) -> Fraction:
        return _floater(self.periods, self._level(1)) - 1

    @cached_property
    def amortising_premium(self) -> Fraction:
        return _floater(self.periods, self.notionals) - self.dirty_price

    # The Z-spread

    @cached_property
    def z_spread(self) -> Fraction:
        """An exact number close to the root. `z_clock` makes it the root."""
        if self.curve_price == self.dirty_price:
            return Fraction()
        estimate = f"{rough_shift(self.flows, self.dirty_price):.{_DIGITS_OF_A_Z_SPREAD}g}"
        return self.quoted_z_spread or Fraction(estimate)

    @cached_property
    def z_clock(self) -> Real:
        """The Z-spread's year over the floating leg's: certified, and all but 1."""
        if self.curve_price == self.dirty_price:
            return Fraction(1)
        ratio = clock(self.flows, self.dirty_price, self.z_spread)
        if not all(abs(end - 1) < _CLOCK_TOLERANCE for end in bounds(ratio)):
            raise Unsettled
        return ratio

    @cached_property
    def spread_duration(self) -> Real:
        if self.curve_price == self.dirty_price:
            return sum(years * value for years, value in self.flows) / self.dirty_price
        return self.z_clock * duration(self.flows, REAL(self.z_spread) * self.z_clock)

    # The forward trade

    @cached_property
    def repo_years(self) -> Fraction:
        return sum((period.accrual for period in self.periods[: self.periods_on_repo]), Fraction())

    @property
    def forward_discount(self) -> Fraction:
        return self.periods[self.periods_on_repo - 1].discount

    @cached_property
    def _interim(self) -> list[tuple[CouponDate, Fraction]]:
        return [(date, amount) for date, amount in self.coupons if date.years <= self.repo_years]

    @property
    def interim_coupons(self) -> Fraction:
        return sum((amount for _, amount in self._interim), Fraction())

    @property
    def interim_coupon_years(self) -> Fraction:
        held = (amount * (self.repo_years - date.years) for date, amount in self._interim)
        return sum(held, Fraction())

    @property
    def interim_value(self) -> Fraction:
        return sum((amount * date.discount for date, amount in self._interim), Fraction())

    @cached_property
    def forward_price(self) -> Fraction:
        def at_repo(amount: Fraction, since: Fraction) -> Fraction:
            return amount * (1 + self.repo_rate / PERCENT * (self.repo_years - since))

        received = [at_repo(amount, date.years) for date, amount in self._interim]
        return at_repo(self.dirty_price, Fraction()) - sum(received, Fraction())

    @property
    def _later(self) -> tuple[Sequence[Period], list[Fraction]]:
        return self.periods[self.periods_on_repo :], self._level(1)[self.periods_on_repo :]

    @cached_property
    def forward_annuity(self) -> Fraction:
        return _annuity(*self._later) / self.forward_discount

    @cached_property
    def forward_premium(self) -> Fraction:
        return _floater(*self._later) / self.forward_discount - 1

    @cached_property
    def forward_asw(self) -> Fraction:
        bond = sum((value for years, value in self.flows if years > self.repo_years), Fraction())
        upfront = (PAR - self.forward_price) * self.forward_discount
        return (upfront + bond - PAR * _floater(*self._later)) / (PAR * _annuity(*self._later))


def _annuity(periods: Sequence[Period], notionals: list[Fraction]) -> Fraction:
    owed = zip(periods, notionals, strict=True)
    return sum((x * period.accrual * period.discount for period, x in owed), Fraction())


def _floater(periods: Sequence[Period], notionals: list[Fraction]) -> Fraction:
    """A note that pays the index, and repays each fall in its notional."""
    value = Fraction()
    following = [*notionals[1:], Fraction()]
    for period, owed, owed_next in zip(periods, notionals, following, strict=True):
        value += (owed * period.accrual * period.rate + owed - owed_next) * period.discount
    return value
