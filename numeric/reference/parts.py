"""Pieces of a valuation from which a diagnosis rebuilds other pricers' slips."""

from datetime import date
from fractions import Fraction

from aswproof.market.dates import add_months
from aswproof.market.measures import PERCENT

from .intervals import Interval, Real
from .risk import Risk
from .schedules import FloatingSchedule
from .valuation import Topic
from .yields import compounding_periods


class Parts(Topic):
    @property
    def settlement_discount(self) -> Interval:
        return self.core.curve(self.bond.settlement)

    @property
    def accrued_with_coupon_due(self) -> Fraction:
        return self.core.accrued + self.core.coupon_due

    @property
    def _leg(self) -> FloatingSchedule:
        return FloatingSchedule(self.bond, self.bond.settlement)

    def _annuity_of(self, accruals: list[Fraction]) -> Interval:
        """With these in place of the floating periods' own."""
        outstanding = self.core.schedule.outstanding_on
        return sum(
            self.real(accrual * outstanding(period.unadjusted_start))
            * self.core.discount(period.payment)
            for accrual, period in zip(accruals, self.core.spot.periods, strict=True)
        )

    def _annuity_from(self, start: date) -> Interval:
        first, *later = self.core.spot.periods
        whole = self._leg.years(start, first.accruing[1])
        return self._annuity_of([whole, *(period.accrual for period in later)])

    @property
    def annuity_from_last_coupon(self) -> Interval:
        return self._annuity_from(self.core.schedule.coupons[0].start)

    @property
    def annuity_from_last_reset(self) -> Interval:
        cycle = self._leg.cycle
        return self._annuity_from(cycle[cycle.floor(self.bond.settlement)])

    @property
    def annuity_from_rolled_reset(self) -> Interval:
        """From settlement, if the reset is rolled past it."""
        bond, cycle = self.bond, self._leg.cycle
        reset = bond.float_calendar.roll(cycle[cycle.floor(bond.settlement)], bond.float_roll)
        return self._annuity_from(min(reset, bond.settlement))

    @property
    def annuity_without_stub(self) -> Interval:
        """Of the periods after the first, unless there is no other."""
        first, *later = [period.accrual for period in self.core.spot.periods]
        return self._annuity_of([Fraction(), *later] if later else [first])

    @property
    def undiscounted_annuity(self) -> Fraction:
        return sum((period.accrual for period in self._leg.periods()), Fraction())

    def _interest_value(self, amounts: list[Interval]) -> Interval:
        paid = zip(amounts, self.core.spot.periods, strict=True)
        return sum(amount * self.core.discount(period.payment) for amount, period in paid)

    @property
    def index_interest(self) -> Interval:
        """The value of the index's interest on a notional of 1."""
        return self._interest_value(self.core.spot.interest)

    @property
    def continuous_interest(self) -> Interval:
        """Likewise, if each period pays its continuous forward rate as a simple one."""
        return self._interest_value([self.real.log(1 + x) for x in self.core.spot.interest])

    @property
    def yield_periods(self) -> Fraction:
        """The yield's compounding periods in a year."""
        return Fraction(compounding_periods(self.bond))

    @property
    def duration_price(self) -> Interval:
        """What the flows are worth on the times that durations use."""
        return self.core.topic(Risk).formula_price

    @property
    def mean_square_time(self) -> Interval:
        """In years², with the weights of the Macaulay duration."""
        return self.core.topic(Risk).mean_time(power=2)

    @property
    def full_period_rate(self) -> Interval:
        bond, index = self.bond, self.core.index
        end = min(add_months(bond.settlement, 12 // bond.float_frequency), bond.maturity)
        end = bond.float_calendar.roll(end, bond.float_roll)
        years = self._leg.years(bond.settlement, end)
        return (index(bond.settlement) / index(end) - 1) / self.real(years / PERCENT)

    @property
    def forward_price(self) -> Interval:
        return self.core.carried(self.core.dirty_price)

    @property
    def forward_annuity(self) -> Interval:
        legs = self.core.forward
        note = legs.note_flows(legs.level(Fraction(1)))
        return legs.value_per_spread(note) / legs.discount(legs.start)

    @property
    def interim_coupons(self) -> Fraction:
        return sum((coupon.amount for coupon in self.core.coupons_before_forward), Fraction())

    @property
    def interim_interest(self) -> Real:
        return -self.core.carried(Fraction()) - self.real(self.interim_coupons)
