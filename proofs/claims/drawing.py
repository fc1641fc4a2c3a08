"""Seeded trades such as a desk might see. They make the most readable counter-examples."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count, pairwise
from random import Random

from aswproof.market.measures import BP, PERCENT

from .shifting import rough_shift, rough_value
from .trades import PAR, CouponDate, Period, Trade


@dataclass(frozen=True)
class Habitat:
    """What is drawn from. Rates are in basis points."""

    coupon_counts: tuple[int, ...]
    resets_per_coupon: tuple[int, ...]
    coupons: range
    rates: range
    slopes: range  # the rise in the forward rate in a year
    spreads: range
    discount_places: int


ORDINARY = Habitat(
    coupon_counts=(2, 3, 5),
    resets_per_coupon=(1, 1, 2),
    coupons=range(0, 1000, 50),
    rates=range(100, 700, 25),
    slopes=range(-15, 40, 10),
    spreads=range(-95, 250, 10),
    discount_places=4,
)
WIDE = Habitat(
    coupon_counts=(2, 3, 5, 10, 20, 30),
    resets_per_coupon=(1, 1, 2),
    coupons=range(0, 1600, 100),
    rates=range(-100, 1200, 50),
    slopes=range(-15, 40, 10),
    spreads=range(-300, 1200, 10),
    discount_places=6,
)
# On long, steep curves a bond's duration and the floating leg's annuity part company.
STEEP = Habitat(
    coupon_counts=(10, 20, 30),
    resets_per_coupon=(1,),
    coupons=range(0, 1600, 100),
    rates=range(-200, 600, 50),
    slopes=range(-60, 120, 20),
    spreads=range(-95, 100, 10),
    discount_places=6,
)
_BASES, _REPO_SPREADS = range(-35, 50, 10), range(-200, 150, 25)
_CENTS = 2


def drawn(habitat: Habitat, curves: str) -> Iterator[Trade]:
    for seed in count():
        trade = _trade(Random(seed), habitat, curves)
        if trade.meets_hypotheses(curves):
            yield trade


def _trade(random: Random, habitat: Habitat, curves: str) -> Trade:
    def rate_from(choices: range) -> Fraction:
        return Fraction(random.choice(choices), BP)

    length, resets = Fraction(1, random.choice([1, 2])), random.choice(habitat.resets_per_coupon)
    step = length / resets
    gone = random.choice([Fraction(), step / 2])
    times = [k * step - gone for k in range(1, random.choice(habitat.coupon_counts) * resets + 1)]
    rate, slope = rate_from(habitat.rates), rate_from(habitat.slopes)
    curve = {Fraction(): Fraction(1)}
    for start, end in pairwise([Fraction(), *times]):
        growth = 1 + (end - start) * (rate + slope * start)
        curve[end] = round(curve[start] / growth, habitat.discount_places)

    coupon = PERCENT * rate_from(habitat.coupons)
    dates = [CouponDate(years, curve[years]) for years in times[resets - 1 :: resets]]
    cash = [(date.years, coupon * length) for date in dates if coupon] + [(times[-1], PAR)]
    present = [(years, amount * curve[years]) for years, amount in cash]
    price = _in_cents(rough_value(present, float(rate_from(habitat.spreads))))

    drawn_basis = rate_from(_BASES)  # on one curve too, so that a seed's later draws are the same
    basis = drawn_basis if curves == "dual" else 0
    bond_yield = rough_shift(cash, price)
    periods = []
    for start, end in pairwise(curve):
        left = [(years - start, amount) for years, amount in cash if years > start]
        notional = _in_cents(rough_value(left, bond_yield))
        forward = (curve[start] / curve[end] - 1) / (end - start)
        periods.append(Period(end - start, forward + basis, curve[end], notional))
    return Trade(
        tuple(periods),
        tuple(dates),
        coupon,
        redemption=PAR,
        dirty_price=price,
        clean_price=price - coupon * gone,
        repo_rate=PERCENT * (rate + rate_from(_REPO_SPREADS)),
        periods_on_repo=1,
    )


def _in_cents(amount: float) -> Fraction:
    return round(Fraction(amount), _CENTS)
