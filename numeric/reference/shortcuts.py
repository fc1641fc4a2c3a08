"""The annuities and rates from which other pricers make a spread more cheaply."""

from fractions import Fraction
from itertools import accumulate, pairwise
from operator import mul

from aswproof.market.measures import BP
from aswproof.market.variants import SPOT_LAG, Undated

from ..lazy import lazy
from .intervals import Interval, Undefined
from .trades import Legs
from .undated import payment_times
from .valuation import Topic

_YEAR = 365


class Shortcuts(Topic):
    """Years are ACT/365F, and run to the bond's last payment. Periods are the floating leg's."""

    @property
    def years_left(self) -> Fraction:
        last = self.core.schedule.coupons[-1].payment
        return Fraction((last - self.bond.settlement).days, _YEAR)

    @property
    def coupon_pct(self) -> Fraction:
        return self.bond.coupon

    @property
    def log_discount_at_end(self) -> Interval:
        return self.real.log(self.core.payment_discounts[-1])

    @property
    def principal_value(self) -> Interval:
        return self.real(self.bond.redemption) * self.core.payment_discounts[-1]

    @property
    def first_index_rate(self) -> Interval:
        return self.core.spot.first_rate

    @property
    def sum_of_discounts(self) -> Interval:
        """Over the bond's payments."""
        return sum(self.core.payment_discounts)

    @property
    def annuity_of_whole_periods(self) -> Interval:
        factors = (self.core.discount(period.payment) for period in self.core.spot.periods)
        return sum(factors) / self.bond.float_frequency

    # A floating leg that starts spot, or at settlement if maturity is no later than that

    @lazy
    def _from_spot(self) -> Legs:
        bond = self.bond
        spot = bond.float_calendar.advance(bond.settlement, SPOT_LAG)
        return self.core.legs(spot if spot < bond.maturity else bond.settlement)

    @property
    def annuity_from_spot(self) -> Interval:
        periods = self._from_spot.periods
        return sum(self.real(p.accrual) * self.core.discount(p.payment) for p in periods)

    @property
    def interest_from_spot(self) -> Interval:
        paid = zip(self._from_spot.interest, self._from_spot.periods, strict=True)
        return sum(amount * self.core.discount(period.payment) for amount, period in paid)

    # Z-spreads that are added to simple rates

    @property
    def _z_flows(self) -> list[tuple[Fraction, Fraction, Interval]]:
        core = self.core
        years = [core.z_years(coupon.payment) for coupon in core.schedule.coupons]
        return list(zip(core.schedule.amounts(), years, core.payment_discounts, strict=True))

    def _simple_spread(
        self, steps: list[tuple[Fraction, Fraction, Interval]], chained: bool
    ) -> Interval:
        """A step is an amount, and the years and growth to it: from the step before, if chained."""
        real, price = self.real, self.real(self.core.dirty_price)
        floors = [(growth / real(years)).lower for _, years, growth in steps if years > 0]
        if not floors:
            raise Undefined("every flow is due at once")
        floor = min(floors)

        def spread_at(log_share: Interval) -> Interval:
            return (real.exp(log_share) - 1) * floor

        def excess(log_share: Interval) -> Interval:
            spread = spread_at(log_share)
            growths = [growth + spread * real(years) for _, years, growth in steps]
            if chained:
                growths = list(accumulate(growths, mul))
            flows = zip(steps, growths, strict=True)
            value = sum(real(amount) / growth for (amount, _, _), growth in flows)
            return real.log(value / price)

        return spread_at(real.root(excess)) * BP

    @property
    def z_on_simple_rates(self) -> Interval:
        steps = [(amount, years, 1 / factor) for amount, years, factor in self._z_flows if amount]
        return self._simple_spread(steps, chained=False)

    @property
    def z_on_forwards(self) -> Interval:
        today = (Fraction(), Fraction(), self.real.one)
        steps = [
            (amount, end - start, before / after)
            for (_, start, before), (amount, end, after) in pairwise([today, *self._z_flows])
        ]
        return self._simple_spread(steps, chained=True)

    # Periods that are counted, and have no dates

    def _times(self, layout: Undated) -> list[Fraction]:
        return payment_times(layout, self.years_left, self.bond.float_frequency)

    def _whole(self, times: list[Fraction]) -> Interval:
        return sum(self.core.discount_after(t * _YEAR) for t in times) / self.bond.float_frequency

    def _exact(self, times: list[Fraction]) -> Interval:
        return sum(
            self.real(end - start) * self.core.discount_after(end * _YEAR)
            for start, end in pairwise([Fraction(), *times])
        )

    @property
    def annuity_nearest(self) -> Interval:
        return self._whole(self._times(Undated.NEAREST))

    @property
    def annuity_down(self) -> Interval:
        return self._whole(self._times(Undated.DOWN))

    @property
    def annuity_up(self) -> Interval:
        return self._whole(self._times(Undated.UP))

    @property
    def annuity_nearest_to_maturity(self) -> Interval:
        return self._whole([*self._times(Undated.NEAREST)[:-1], self.years_left])

    @property
    def annuity_end_stub_full(self) -> Interval:
        return self._whole(self._times(Undated.END_STUB))

    @property
    def annuity_end_stub(self) -> Interval:
        return self._exact(self._times(Undated.END_STUB))

    @property
    def annuity_front_stub_full(self) -> Interval:
        return self._whole(self._times(Undated.FRONT_STUB))

    @property
    def annuity_front_stub(self) -> Interval:
        return self._exact(self._times(Undated.FRONT_STUB))
