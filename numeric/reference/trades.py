"""One trade: a bond's flows against a floating leg, with notionals and an upfront payment.

Flows are the buyer's, who owns the bond. On the swap they hand over what the bond pays and
receive what a floating-rate note pays; the upfront payment settles the difference between the
bond's price and the note's first notional.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from fractions import Fraction
from functools import partial

from ..lazy import lazy
from .discounting import in_ticks
from .enclosures import sum_of_multiples, sum_of_products
from .intervals import Arithmetic, Interval, Real, Undefined
from .schedules import Coupon, FloatingPeriod


@dataclass(slots=True)
class Flow:
    leg: str
    payment: date
    amount: Interval  # at a spread of zero
    per_spread: Interval | None = None
    period: Coupon | FloatingPeriod | None = None
    notional: Interval | None = None


@dataclass(frozen=True)
class SummedFlows:
    """A leg whose sums several trades share. They are written out only for those who ask."""

    written_out: Callable[[], list[Flow]]
    value: Interval
    per_spread: Interval


@dataclass(frozen=True)
class Swap:
    """Its flows, some of them already summed."""

    parts: list[Flow | SummedFlows]

    def __iter__(self) -> Iterator[Flow]:
        for part in self.parts:
            yield from part.written_out() if isinstance(part, SummedFlows) else [part]

    def __add__(self, further: list[Flow]) -> "Swap":
        return Swap([*self.parts, *further])


def _summed_and_single(flows: Iterable[Flow]) -> tuple[list[SummedFlows], list[Flow]]:
    parts = flows.parts if isinstance(flows, Swap) else list(flows)
    summed = [part for part in parts if isinstance(part, SummedFlows)]
    single = [part for part in parts if isinstance(part, Flow)]
    return summed, single


@dataclass(frozen=True)
class Legs:
    """What the trades on one bond from one start date have in common."""

    start: date
    coupons: list[Coupon]
    redemption: tuple[date, Fraction]
    periods: list[FloatingPeriod]
    interest: list[Interval]  # each period's index interest on a notional of 1
    discount: Callable[[date], Interval]
    real: Arithmetic
    instalments: Sequence[tuple[date, Fraction]] = ()
    outstanding: Sequence[Fraction] = ()  # in each floating period, if the bond amortises

    def bond_flows(self) -> list[Flow]:
        flows = [Flow("fixed", c.payment, -self.real(c.amount), period=c) for c in self.coupons]
        repaid = [
            (day, amount) for day, amount in [*self.instalments, self.redemption] if amount != 0
        ]
        return flows + [Flow("redemption", day, self.real(-amount)) for day, amount in repaid]

    def note_flows(self, notionals: list[Real]) -> list[Flow]:
        flows = []
        outstanding = [self.real(notional) for notional in notionals]
        for k, (period, notional) in enumerate(zip(self.periods, outstanding, strict=True)):
            interest, per_spread = self.interest[k], self.real(period.accrual)
            if notional is not self.real.one:
                interest, per_spread = notional * interest, notional * per_spread
            flows.append(Flow("floating", period.payment, interest, per_spread, period, notional))
            if k + 1 == len(notionals):
                flows.append(Flow("principal", period.end, notional))
            elif notionals[k + 1] is not notionals[k]:
                flows.append(Flow("principal", period.end, notional - outstanding[k + 1]))
        return flows

    def swap(self, dirty_price: Real, notionals: list[Real]) -> Swap:
        upfront = Flow("upfront", self.start, self.real(dirty_price) - self.real(notionals[0]))
        return Swap([upfront, self.bond_leg, self.note_leg(notionals)])

    @lazy
    def bond_leg(self) -> SummedFlows:
        paid = [*((c.payment, c.amount) for c in self.coupons), *self.instalments, self.redemption]
        days, amounts = zip(*paid, strict=True)
        return SummedFlows(
            self.bond_flows, -self._discounted(self.real.each(amounts), days), self.real.zero
        )

    def note_leg(self, notionals: list[Real]) -> SummedFlows:
        first = notionals[0]
        if len(notionals) == len(self.periods) and all(each is first for each in notionals):
            size, (value, per_spread) = self.real(first), self._on_a_notional_of_one
            return SummedFlows(partial(self.note_flows, notionals), size * value, size * per_spread)
        flows = self.note_flows(notionals)
        return SummedFlows(flows.copy, self.value(flows), self._per_spread(flows))

    @lazy
    def _on_a_notional_of_one(self) -> tuple[Interval, Interval]:
        """The value of each period's interest and of the principal, and that of the accruals."""
        factors = [self.discount(period.payment) for period in self.periods]
        interest = sum_of_products(self.interest, factors, self.real.bits)
        accruals, in_a_year = in_ticks([period.accrual for period in self.periods])
        per_spread = sum_of_multiples(accruals, factors, self.real.bits) / in_a_year
        return interest + self.discount(self.periods[-1].end), per_spread

    @property
    def first_rate(self) -> Interval:
        """The index rate of the first period that accrues at all."""
        for period, interest in zip(self.periods, self.interest, strict=True):
            if period.accrual:
                return interest / self.real(period.accrual)
        raise Undefined("the floating leg accrues for no time")

    def level(self, notional: Real) -> list[Real]:
        """The same notional for each unit of the bond's face."""
        return self.amortised([notional] * len(self.periods))

    def amortised(self, notionals: list[Real]) -> list[Real]:
        if not self.outstanding:
            return notionals
        amortised: list[Real] = []
        for k, (notional, share) in enumerate(zip(notionals, self.outstanding, strict=True)):
            # A notional that stays the same object has no principal flow.
            unchanged = k > 0 and notional is notionals[k - 1] and share == self.outstanding[k - 1]
            amortised.append(amortised[-1] if unchanged else self.real(notional) * self.real(share))
        return amortised

    def value(self, flows: Iterable[Flow]) -> Interval:
        """At a spread of zero."""
        summed, others = _summed_and_single(flows)
        value = self._discounted([f.amount for f in others], [f.payment for f in others])
        return sum((each.value for each in summed), value)

    def value_per_spread(self, flows: Iterable[Flow]) -> Interval:
        if not any(period.accrual for period in self.periods):
            raise Undefined("the floating leg accrues for no time")
        return self._per_spread(flows)

    def _per_spread(self, flows: Iterable[Flow]) -> Interval:
        summed, others = _summed_and_single(flows)
        accruing = [flow for flow in others if flow.per_spread is not None]
        value = self._discounted([f.per_spread for f in accruing], [f.payment for f in accruing])
        return sum((each.per_spread for each in summed), value)

    def _discounted(self, amounts: list[Interval], days: Iterable[date]) -> Interval:
        if not amounts:
            return self.real.zero
        return sum_of_products(amounts, list(map(self.discount, days)), self.real.bits)

    def fair_spread(self, flows: Iterable[Flow]) -> Interval:
        return -self.value(flows) / self.value_per_spread(flows)
