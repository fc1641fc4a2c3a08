"""Pieces of a valuation from which a diagnosis rebuilds other pricers' slips."""

from datetime import date
from fractions import Fraction

from aswproof.market.dates import add_months
from aswproof.market.measures import PERCENT

from .intervals import Interval, Real
from .schedules import floating_cycle, money_years
from .valuation import Topic


class Parts(Topic):
    @property
    def settlement_discount(self) -> Interval:
        return self.core.curve(self.bond.settlement)

    @property
    def next_coupon_discount(self) -> Interval:
        return self.core.discount(self.core.schedule.coupons[0].payment)

    @property
    def coupon_due(self) -> Fraction:
        past = self.core.schedule.past
        return past[-1].amount if past and past[-1].end == self.bond.settlement else Fraction()

    @property
    def accrued_with_coupon_due(self) -> Fraction:
        return self.core.accrued + self.coupon_due

    def _annuity_from(self, start: date) -> Interval:
        first = self.core.spot.periods[0]
        extra = money_years(self.bond, start, first.end) - first.accrual
        return self.core.annuity + self.real(extra) * self.core.discount(first.payment)

    @property
    def annuity_from_last_coupon(self) -> Interval:
        return self._annuity_from(self.core.schedule.coupons[0].start)

    @property
    def annuity_from_last_reset(self) -> Interval:
        cycle = floating_cycle(self.bond)
        return self._annuity_from(cycle[cycle.floor(self.bond.settlement)])

    @property
    def full_period_rate(self) -> Interval:
        bond, index = self.bond, self.core.index
        end = min(add_months(bond.settlement, 12 // bond.float_frequency), bond.maturity)
        end = bond.float_calendar.roll(end, bond.float_roll)
        years = money_years(bond, bond.settlement, end)
        return (index(bond.settlement) / index(end) - 1) / self.real(years / PERCENT)

    @property
    def forward_price(self) -> Interval:
        return self.core.carried(self.core.dirty_price)

    @property
    def forward_annuity(self) -> Interval:
        legs = self.core.forward
        return legs.value_per_spread(legs.note_flows(legs.level(Fraction(1)))) / legs.discount(
            legs.start
        )

    @property
    def interim_coupons(self) -> Fraction:
        return sum((coupon.amount for coupon in self.core.coupons_before_forward), Fraction())

    @property
    def interim_interest(self) -> Real:
        return -self.core.carried(Fraction()) - self.real(self.interim_coupons)
