"""Say in words where their flows differ from ours."""

from calendar import SATURDAY
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from itertools import pairwise

from aswproof.market.daycounts import DayCount, year_fraction
from aswproof.market.phrases import counted

from .flows import FACE, MVA, Z_SPREAD, Flows, Leg, Ours, Payment
from .gauges import MARGIN
from .interpolation import MOVED, TO_CURVE_DATE, CurveUse
from .recovery import Recovered

LEAST_CASH, LEAST_ACCRUAL = 2e-6, 2e-7
_NEAR = 20  # days within which a payment of another size is taken for the same one
_LONGEST_ROLL = 7  # days
_WHOLE_DAY = 0.005
_COUNTS = (DayCount.ACT_360, DayCount.ACT_365F, DayCount.THIRTY_E)
Pair = tuple[Payment | None, Payment | None]  # theirs and ours


@dataclass(frozen=True)
class Difference:
    date: date
    text: str


def is_between_days(payment: Payment) -> bool:
    return abs(payment.day - round(payment.day)) > _WHOLE_DAY


def _is(payment: Payment, amount: float, least: float) -> bool:
    return abs(payment.amount - amount) <= MARGIN * payment.error + least


def _paired(theirs: Leg, ours: Leg, least: float) -> list[Pair]:
    """Nearest first. Payments far apart are paired only if they are of one size."""
    options = sorted(
        (abs(one.day - other.day), i, j)
        for i, one in enumerate(theirs)
        for j, other in enumerate(ours)
        if abs(one.day - other.day) <= _NEAR or _is(one, other.amount, least)
    )
    left, right = dict(enumerate(theirs)), dict(enumerate(ours))
    pairs: list[Pair] = []
    for _, i, j in options:
        if i in left and j in right:
            pairs.append((left.pop(i), right.pop(j)))
    return [*pairs, *((one, None) for one in left.values()), *((None, o) for o in right.values())]


def _when(theirs: Payment, own: Payment, ours: Ours) -> str:
    gap = theirs.day - own.day
    days = f"{abs(gap):.2f} days" if is_between_days(theirs) else counted(abs(round(gap)), "day")
    text = f"{days} {'after' if gap > 0 else 'before'} our"
    text += f" {ours.date_of(own.day)}"
    if is_between_days(theirs):
        return f"{text}, at a time that falls between two days"
    day = ours.date_of(theirs.day)
    return f"{text}, on a {day:%A}" if day.weekday() >= SATURDAY else text


def _cash_hint(theirs: Payment, own: Payment | None, ours: Ours) -> str:
    """What the excess of their cash over ours could be."""
    excess = Payment(theirs.day, theirs.amount - (own.amount if own else 0), theirs.error)
    principal = float(ours.bond.redemption)
    *earlier, last = ours.flows.cash
    coupons = [payment.amount for payment in earlier if own in (None, payment, last)]
    known = [("the principal", principal), ("the accrued interest", ours.accrued)]
    known += [("one coupon", amount) for amount in (*coupons, last.amount - principal)]
    for name, amount in known:
        for sign, word in ((1, "more"), (-1, "less")):
            if abs(amount) > LEAST_CASH and _is(excess, sign * amount, LEAST_CASH):
                return f" That is {name} {word}."
    return ""


def _unadjusted_period(theirs: Payment, ours: Ours) -> tuple[date, date] | None:
    """Ours that ends near their payment, if its length before any roll is their accrual."""
    if ours.float_day_count not in _COUNTS:
        return None
    for start, end in pairwise(ours.float_dates):
        years = float(year_fraction(ours.float_day_count, start, end))
        is_near = abs((end - ours.date_of(theirs.day)).days) <= _LONGEST_ROLL
        if is_near and _is(theirs, years, LEAST_ACCRUAL):
            return start, end
    return None


def _accrual_hint(theirs: Payment, leg: Leg, ours: Ours) -> str:
    """The period and day count that would give their accrual."""
    if period := _unadjusted_period(theirs, ours):
        return f" That is {ours.float_day_count} from {period[0]} to {period[1]}, before any roll."
    end, settlement = ours.date_of(theirs.day), ours.bond.settlement
    earlier = [ours.date_of(payment.day) for payment in leg if payment.day < theirs.day]
    starts = {earlier[-1]: "its last payment"} if earlier else {settlement: "settlement"}
    if not earlier:
        starts.setdefault(ours.coupon_start, "the start of the bond's coupon period")
    for count in dict.fromkeys((ours.float_day_count, *_COUNTS)):
        for start, name in starts.items():
            if count in _COUNTS and _is(
                theirs, float(year_fraction(count, start, end)), LEAST_ACCRUAL
            ):
                lead = (settlement - start).days
                early = f", {counted(lead, 'day')} before settlement" if lead > 0 else ""
                return f" That is {count} from {name}, {start}{early}."
    basis = 365 if ours.float_day_count is DayCount.ACT_365F else 360
    days = round(theirs.amount * basis)
    if not earlier and days > theirs.day and _is(theirs, days / basis, LEAST_ACCRUAL):
        start = end - timedelta(days)
        return f" That is {days} days of {basis}, as if from {start}, before settlement."
    return ""


def _leg_differences(flows: Flows, ours: Ours, is_cash: bool) -> list[Difference]:
    if is_cash:
        leg, our_leg, least = flows.cash, ours.flows.cash, LEAST_CASH
        name, what = "cash", "cash of {:z.6f}"
    else:
        leg, our_leg, least = flows.accruals, ours.flows.accruals, LEAST_ACCRUAL
        name, what = "spread", "the spread for {:z.6f} years"
    found = []
    for theirs, own in _paired(leg, our_leg, least):
        if theirs is None:
            assert own is not None
            text = f"It pays no {name} here; we pay {what.format(own.amount)}."
            found.append(Difference(ours.date_of(own.day), text))
            continue
        is_moved = own is not None and abs(theirs.day - own.day) > _WHOLE_DAY
        is_resized = own is None or not _is(theirs, own.amount, least)
        if not (is_moved or is_resized):
            continue
        text = f"It pays {what.format(theirs.amount)}"
        if own and is_moved:
            text += f", {_when(theirs, own, ours)}"
        if is_resized:
            text += f"; we pay {own.amount:.6f}." if own else "; we pay none."
            text += _cash_hint(theirs, own, ours) if is_cash else _accrual_hint(theirs, leg, ours)
        else:
            text += "."
        found.append(Difference(ours.date_of(theirs.day), text))
    return found


def _price_differences(found: Recovered, use: CurveUse) -> list[str]:
    flows, gauge, ours = found.flows, found.gauge, found.gauge.ours
    added, texts = Payment(0, flows.added, flows.added_error), []
    if not _is(added, ours.flows.added, LEAST_CASH):
        taken = f"the clean price {'plus' if flows.added > 0 else 'less'} {abs(flows.added):.6f}"
        if _is(added, 0, LEAST_CASH):
            taken = "the clean price, with no accrued interest"
        texts.append(f"It takes as the price {taken}; we add {ours.flows.added:z.6f}.")
    own = ours.accrued if gauge.measure == MVA else None
    theirs = gauge.notional_added
    if gauge.measure != Z_SPREAD and theirs != own:
        names = {None: f"{FACE:g}", 0.0: "the clean price", ours.accrued: "the dirty price"}
        name = names.get(theirs) or f"the clean price plus {theirs:z.4f}"
        texts.append(f"It pays the spread on a notional of {name}; we pay it on {names[own]}.")
    origins = {
        TO_CURVE_DATE: "It discounts to the curve's date, though the price is paid at settlement.",
        MOVED: "It counts time from settlement on a curve that starts earlier.",
    }
    if use.origin in origins:
        texts.append(origins[use.origin])
    return texts


def differences(found: Recovered, use: CurveUse) -> list[Difference]:
    ours = found.gauge.ours
    listed = [Difference(ours.bond.settlement, text) for text in _price_differences(found, use)]
    for is_cash in (True, False):
        listed += _leg_differences(found.flows, ours, is_cash)
    return sorted(listed, key=lambda difference: difference.date)


def patterns(flows: Flows, ours: Ours) -> list[str]:
    """What many of the differences have in common."""

    def dates(leg: Leg) -> Sequence[date]:
        return [ours.date_of(payment.day) for payment in leg]

    if any(map(is_between_days, (*flows.cash, *flows.accruals))):
        return ["It reads the curve at times in years, which fall between days."]
    found, own = [], ours.flows
    if dates(flows.cash) != dates(own.cash) and dates(flows.cash) == ours.coupon_ends:
        found.append("It does not move the bond's payments off closed days.")
    paid = dates(flows.accruals)
    if paid != dates(own.accruals) and paid in (ours.coupon_ends, ours.coupon_payments):
        found.append("It pays the spread on the bond's coupon dates, not on our floating leg's.")
    for name, theirs, mine, least in (
        ("coupon", flows.cash[:-1], own.cash[:-1], LEAST_CASH),
        ("accrual", flows.accruals, own.accruals, LEAST_ACCRUAL),
    ):
        if len(theirs) == len(mine) > 1:
            ratio = sum(p.amount for p in theirs) / sum(p.amount for p in mine)
            pairs = list(zip(theirs, mine, strict=True))
            if all(_is(one, other.amount, least) for one, other in pairs):
                continue
            if all(_is(one, ratio * other.amount, least) for one, other in pairs):
                found.append(f"Every {name} is {ratio:.6f} times ours.")
            elif all(_is(one, theirs[-1].amount, least) for one in theirs):
                found.append(f"Every {name} is {theirs[-1].amount:.6f}, whatever its period.")
    return found
