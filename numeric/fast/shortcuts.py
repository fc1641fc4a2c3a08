"""The annuities and rates from which other pricers make a spread more cheaply."""

from collections.abc import Callable

import numpy as np

from aswproof.market.book import Coded, Floats, Ints, Mask
from aswproof.market.measures import BP
from aswproof.market.variants import SPOT_LAG

from ..lazy import lazy
from .dates import DayMap, lagged
from .legs import FloatingSums
from .roots import falling_root
from .schedules import FloatingLeg
from .valuation import Topic

_YEAR = 365
# What is added before the periods are rounded down to a whole number, in 365ths of a period.
_DOWN, _NEAREST, _UP = 0, _YEAR // 2, _YEAR - 1


class Shortcuts(Topic):
    """Years are ACT/365F, and run to the bond's last payment. Periods are the floating leg's."""

    @lazy
    def _days(self) -> Ints:
        coupons = self.core.coupons
        return np.asarray(coupons.payments[coupons.last, coupons.bonds] - coupons.settlement)

    @property
    def years_left(self) -> Floats:
        return self._days / _YEAR

    @property
    def coupon_pct(self) -> Floats:
        return self.book.coupon.values

    @property
    def log_discount_at_end(self) -> Floats:
        coupons = self.core.coupons
        return np.asarray(np.log(self.core.discounts[coupons.last, coupons.bonds]))

    @property
    def principal_value(self) -> Floats:
        return np.asarray(self.book.redemption.values * np.exp(self.log_discount_at_end))

    @property
    def first_index_rate(self) -> Floats:
        return self.core.spot.first_rate

    @property
    def sum_of_discounts(self) -> Floats:
        """Over the bond's payments."""
        coupons = self.core.coupons
        return np.asarray((self.core.discounts * (coupons.rows <= coupons.last)).sum(axis=0))

    @property
    def annuity_of_whole_periods(self) -> Floats:
        spot = self.core.spot
        factors = spot.payment_discounts * spot.leg.is_period
        return np.asarray(factors.sum(axis=0) / self._frequency)

    # A floating leg that starts spot, or at settlement if maturity is no later than that

    @lazy
    def _from_spot(self) -> FloatingSums:
        book, tables, lag = self.book, self.core.tables, Coded.constant(SPOT_LAG, len(self.book))
        spot_after = DayMap(lagged, book.float_calendar, lag, tables.days.span)
        spot = spot_after(book.float_calendar, lag, book.settlement.days)
        start = np.where(spot < book.maturity.days, spot, book.settlement.days)
        return FloatingSums(FloatingLeg(book, tables, start), tables)

    def _at_settlement(self, amounts: Floats) -> Floats:
        leg = self._from_spot
        value = (amounts * leg.payment_discounts).sum(axis=0)
        return np.asarray(value * leg.start_discount / self.core.settlement_discount)

    @property
    def annuity_from_spot(self) -> Floats:
        return self._at_settlement(self._from_spot.leg.accruals)

    @property
    def interest_from_spot(self) -> Floats:
        return self._at_settlement(self._from_spot.interest)

    # Z-spreads that are added to simple rates

    @lazy
    def _z_years(self) -> Floats:
        return self.core.z_years(self.core.coupons.payments, self.core.coupons.settlement)

    def _simple_spread(
        self, growths: Floats, years: Floats, to_flows: Callable[[Floats], Floats]
    ) -> Floats:
        """Solving for the log of the distance from the nearest pole keeps every growth positive."""
        core, poles = self.core, np.where(years > 0, growths / years, np.inf)
        nearest = poles.min(axis=0)

        def excess(x: Floats) -> Floats:
            shifted = np.where(years > 0, years * (poles - nearest + nearest * np.exp(x)), growths)
            value = (core.coupons.flows / to_flows(shifted)).sum(axis=0)
            return np.asarray(np.log(value / core.dirty_price))

        return np.asarray(nearest * np.expm1(falling_root(excess, np.zeros(len(nearest)))) * BP)

    @property
    def z_on_simple_rates(self) -> Floats:
        years = self._z_years * (self.core.coupons.flows > 0)
        return self._simple_spread(1 / self.core.discounts, years, lambda growths: growths)

    @property
    def z_on_forwards(self) -> Floats:
        discounts = self.core.discounts
        before = np.vstack([np.ones(len(self.book)), discounts[:-1]])
        years = np.diff(self._z_years, axis=0, prepend=0)
        return self._simple_spread(before / discounts, years, lambda each: each.cumprod(axis=0))

    # Periods that are counted, and have no dates

    @property
    def _frequency(self) -> Ints:
        return self.book.float_frequency.values

    def _periods(self, allowance: int) -> tuple[Ints, Ints]:
        """The numbers 1, 2, ... down a column, and the last of them for each bond."""
        count = np.maximum((self._days * self._frequency + allowance) // _YEAR, 1)
        return np.minimum(np.arange(1, count.max() + 2)[:, None], count + 1), count

    def _counted(self, allowance: int, last_at_end: bool = False, whole: bool = True) -> Floats:
        numbers, count = self._periods(allowance)
        days = np.minimum(numbers, count) * _YEAR / self._frequency
        if last_at_end:
            days = np.where(numbers >= count, self._days, days)
        return self._annuity(days, numbers <= count, whole)

    def _counted_back(self, whole: bool) -> Floats:
        numbers, count = self._periods(_UP)
        days = self._days - np.maximum(count - numbers, 0) * _YEAR / self._frequency
        return self._annuity(days, numbers <= count, whole)

    def _annuity(self, days: Floats, paid: Mask, whole: bool) -> Floats:
        accruals = paid / self._frequency if whole else np.diff(days, axis=0, prepend=0) / _YEAR
        return np.asarray((accruals * self.core.discount_after(days)).sum(axis=0))

    @property
    def annuity_nearest(self) -> Floats:
        return self._counted(_NEAREST)

    @property
    def annuity_down(self) -> Floats:
        return self._counted(_DOWN)

    @property
    def annuity_up(self) -> Floats:
        return self._counted(_UP)

    @property
    def annuity_nearest_to_maturity(self) -> Floats:
        return self._counted(_NEAREST, last_at_end=True)

    @property
    def annuity_end_stub_full(self) -> Floats:
        return self._counted(_UP, last_at_end=True)

    @property
    def annuity_end_stub(self) -> Floats:
        return self._counted(_UP, last_at_end=True, whole=False)

    @property
    def annuity_front_stub_full(self) -> Floats:
        return self._counted_back(whole=True)

    @property
    def annuity_front_stub(self) -> Floats:
        return self._counted_back(whole=False)
