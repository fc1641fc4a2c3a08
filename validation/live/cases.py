"""Cases aimed at the places where pricers break.

A case is built from a place, a serial number and a few free draws. The serial number cycles
through the day counts and each place's own varieties, so no seed can miss one.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from decimal import Context, Decimal
from typing import Any

from aswproof.market.calendars import WEEKENDS, Roll
from aswproof.market.dates import add_months
from aswproof.market.daycounts import STANDARD, DayCount

Case = dict[str, Any]
Draws = Mapping[str, int]
# The keys that every case has.
ALWAYS = (
    "id", "settlement", "maturity", "coupon", "frequency", "day_count", "clean_price",
    "float_frequency", "float_day_count", "curve",
)  # fmt: skip
# The range of each free draw.
DRAWS = {
    "day": 24, "years": 30, "offset": 365, "coupon": 80, "yield": 700, "frequency": 5,
    "float_frequency": 3, "float_day_count": 4, "curve": 2,
}  # fmt: skip
_DAY_COUNTS = [str(day_count) for day_count in STANDARD if day_count is not DayCount.ACT_ACT_AFB]
_DAY_COUNTS.append(_DAY_COUNTS[0])  # the commonest, twice
_CURVES = (("0.035", "0.012"), ("0.05", "-0.015"))  # the short rate, and what the long end adds
_PILLAR_MONTHS = (6, 12, 24, 60, 120, 240, 372, 732, 1224)
_SHORTEST_CURVE_MONTHS = 372
_LAST_PLAIN_DAY = 27  # a later day can be the end of a month
_LEAST_PRICE = Decimal(2)
_EXACT = Context(prec=30)


@dataclass
class Draft:
    """A case under construction. `variety` picks among a place's kinds of case."""

    variety: int
    draws: Draws
    settlement: date
    maturity: date
    columns: Case
    rates: tuple[str, str]

    def pick(self, *kinds: Any) -> Any:
        return kinds[self.variety % len(kinds)]

    @property
    def months(self) -> int:
        return 12 // int(self.columns["frequency"])

    def coupon_on(self, day: date, periods: int | None = None) -> None:
        """Move maturity so that a coupon falls on this day."""
        self.maturity = add_months(
            day, 12 * (1 + self.draws["years"]) if periods is None else periods * self.months
        )

    def settle_on(self, days: Sequence[str]) -> None:
        day = date.fromisoformat(days[self.draws["day"] % len(days)])
        self.maturity, self.settlement = day + (self.maturity - self.settlement), day


def _coupon_dates(draft: Draft) -> None:
    draft.coupon_on(draft.settlement + timedelta(draft.pick(0, 1, 0, -1, 0)))


def _day_31(draft: Draft) -> None:
    kind = draft.pick("settlement", "maturity", "both")
    if kind != "maturity":
        draft.settle_on(["2027-03-31", "2027-08-31", "2028-01-31", "2026-12-31", "2027-05-31"])
    month = (1, 3, 5, 7, 8, 10, 12)[draft.draws["offset"] % 7]
    draft.maturity = date(draft.maturity.year + 1, month, 15 if kind == "settlement" else 31)


def _leap_day(draft: Draft) -> None:
    kind = draft.pick("settlement", "maturity", "accrued")
    draft.settle_on(
        ["2028-02-29", "2036-02-29"] if kind == "settlement" else ["2028-03-14", "2036-03-04"]
    )
    if kind == "maturity":
        draft.maturity = date(draft.maturity.year // 4 * 4 + 4, 2, 29)
    elif kind == "accrued":
        draft.coupon_on(draft.settlement.replace(month=2, day=20))


def _month_ends(draft: Draft) -> None:
    kind = draft.pick("short month", "february", "settlement", "rule off", "short month")
    draft.columns["frequency"] = max(draft.columns["frequency"], 2)
    month = 2 if kind == "february" else (4, 6, 9, 11)[draft.draws["offset"] % 4]
    if kind == "settlement":
        draft.settle_on(["2027-04-30", "2027-09-30", "2030-02-28", "2027-11-30"])
    draft.maturity = add_months(date(draft.maturity.year + 1, month, 1), 0, 31)
    if kind == "rule off":
        draft.columns["end_of_month"] = False


def _clear_of_month_end(day: date) -> date:
    return day - timedelta(4) if day.day > _LAST_PLAIN_DAY else day


def _stubs(draft: Draft) -> None:
    kind = draft.pick("short first", "long first", "short last", "long last", "long first")
    span = draft.months
    first = draft.settlement + timedelta(10 + draft.draws["offset"] % 30)
    first = first.replace(day=min(first.day, _LAST_PLAIN_DAY))
    draft.coupon_on(first, 2 + draft.draws["years"] % 12)
    if "first" in kind:
        issue = add_months(first, -span) + timedelta(20 if kind == "short first" else -40)
        issue = min(issue, draft.settlement)  # which only a monthly period could pass
        draft.columns.update(issue_date=str(issue), first_coupon_date=str(first))
    else:
        draft.columns.update(
            issue_date=str(add_months(first, -2 * span)), last_coupon_date=str(draft.maturity)
        )
        whole_periods = add_months(draft.maturity, 0 if kind == "short last" else span)
        part_of_a_period = timedelta(40 if span > 1 else 20)
        draft.maturity = _clear_of_month_end(whole_periods + part_of_a_period)


def _ex_dividend(draft: Draft) -> None:
    kind = draft.pick("inside", "first day", "day before", "last coupon", "inside")
    rule = ("6BD", "10D")[draft.draws["offset"] % 2]
    days = int(rule.rstrip("BD")) + {"first day": 0, "day before": 1}.get(kind, -2)
    coupon = (
        WEEKENDS.advance(draft.settlement, days)
        if rule == "6BD"
        else draft.settlement + timedelta(days)
    )
    draft.coupon_on(coupon, 0 if kind == "last coupon" else None)
    draft.columns["ex_dividend"] = rule


def _last_period(draft: Draft) -> None:
    draft.maturity = draft.settlement + timedelta(
        20 + draft.draws["offset"] % (draft.months * 28 - 20)
    )
    if draft.pick(False, True, False):
        draft.columns["yield_convention"] = "street"


def _negative_rates(draft: Draft) -> None:
    draft.rates = draft.pick(("-0.007", "0.003"), ("-0.006", "0.015"), ("-0.005", "0"))
    draft.columns["clean_price"] = _price(draft, -0.009 + draft.draws["yield"] / 100_000)


def _far_from_par(draft: Draft) -> None:
    draft.maturity = add_months(draft.maturity, 60)
    low, width = draft.pick((5, 20), (20, 30), (170, 120))
    draft.columns["clean_price"] = low + draft.draws["yield"] * width // 700 + 0.25


def _extremes(draft: Draft) -> None:
    if draft.pick(True, False, True):
        draft.columns["coupon"] = 0.0
    else:
        draft.maturity = add_months(draft.maturity, 12 * 68)


def _options(draft: Draft) -> None:
    draft.columns.update(
        draft.pick(
            {"redemption": 102.5},
            {"first_fixing": 2.25},
            {"yield_convention": "annual"},
            {"roll": "none"},
            {"yield_convention": "treasury-auction", "day_count": _DAY_COUNTS[0]},
        )
    )


def _forwards(draft: Draft) -> None:
    draft.maturity = add_months(draft.maturity, 24)
    day = WEEKENDS.roll(draft.settlement + timedelta(draft.pick(30, 200, 400)), Roll.FOLLOWING)
    draft.columns.update(forward_date=str(day), repo_rate=2 + draft.draws["offset"] % 12 / 4)


PLACES: dict[str, Callable[[Draft], None]] = {
    "plain": lambda draft: None,
    "coupon-dates": _coupon_dates,
    "day-31": _day_31,
    "leap-day": _leap_day,
    "month-ends": _month_ends,
    "stubs": _stubs,
    "ex-dividend": _ex_dividend,
    "last-period": _last_period,
    "negative-rates": _negative_rates,
    "far-from-par": _far_from_par,
    "zero-or-long": _extremes,
    "options": _options,
    "forwards": _forwards,
}


def _schedule(draft: Draft, amounts: Sequence[float]) -> str:
    """On anniversaries of maturity, which are coupon dates. The first may have passed."""
    draft.maturity = add_months(draft.maturity, 12 * (len(amounts) - 1))
    life = (draft.maturity - draft.settlement).days // 366
    latest = len(amounts)  # years before maturity, so that the last date comes before it too
    first = draft.pick(latest, max(life, latest), life + 1)
    days = (add_months(draft.maturity, 12 * (k - first)) for k in range(len(amounts)))
    return " ".join(f"{day}={amount:g}" for day, amount in zip(days, amounts, strict=True))


def _step_ups(draft: Draft) -> None:
    coupon = draft.columns["coupon"]
    draft.columns["coupon_schedule"] = _schedule(draft, (coupon + 0.5, coupon + 1.25))


def _amortising(draft: Draft) -> None:
    draft.columns["redemption_schedule"] = _schedule(draft, (20, 25, 30))


def _calls(draft: Draft) -> None:
    draft.columns["call_schedule"] = _schedule(draft, (103, 101.5, 100))
    draft.columns["workout"] = draft.pick("worst", "call")


# Drawn only for a pricer which declares that it reads these columns.
PLACES_ON_REQUEST: dict[str, tuple[Callable[[Draft], None], set[str]]] = {
    "step-ups": (_step_ups, {"coupon_schedule"}),
    "amortising": (_amortising, {"redemption_schedule"}),
    "calls": (_calls, {"call_schedule", "workout"}),
}


def _price(draft: Draft, rate: float) -> float:
    """Roughly the price at a yield. Decimals keep it the same on every machine."""
    years = Decimal((draft.maturity - draft.settlement).days) / 365
    exact = Decimal(repr(rate)) or Decimal("1e-6")
    factor = _EXACT.exp(-exact * years)
    coupons = Decimal(repr(draft.columns["coupon"])) * (1 - factor) / exact
    return float(max(round(coupons + 100 * factor, 3), _LEAST_PRICE))


def curve_for(
    today: date, maturity: date, rates: tuple[str, str], months: Sequence[int] = _PILLAR_MONTHS
) -> list[list[Any]]:
    short, rise = map(Decimal, rates)
    curve: list[list[Any]] = [[str(today), 1.0]]
    for count in months:
        pillar = add_months(today, count)
        years = Decimal((pillar - today).days) / 365
        zero_rate = short + rise * years / (years + 4)
        curve.append([str(pillar), float(round(_EXACT.exp(-zero_rate * years), 10))])
        if count >= _SHORTEST_CURVE_MONTHS and pillar > maturity + timedelta(30):
            break
    return curve


def build(place: str, serial: int, draws: Draws, only: Mapping[str, Sequence[Any]]) -> Case:
    """`only` lists the values allowed in some columns."""
    settlement = WEEKENDS.roll(
        date(2027, 1, 12) + timedelta(61 * (draws["day"] % 6)), Roll.FOLLOWING
    )
    maturity = add_months(settlement, 12 * (1 + draws["years"])) + timedelta(draws["offset"])
    maturity = _clear_of_month_end(maturity)
    columns: Case = {
        "coupon": 0.5 + draws["coupon"] / 8,
        "frequency": (2, 1, 2, 1, 4)[draws["frequency"]],
        "day_count": _DAY_COUNTS[serial % len(_DAY_COUNTS)],
        "float_frequency": (2, 4, 1)[draws["float_frequency"]],
        "float_day_count": ("ACT/360", "ACT/365F", "ACT/360", "30/360 Bond Basis")[
            draws["float_day_count"]
        ],
    }
    narrowed = {
        name: values[(serial + draws["coupon"]) % len(values)] for name, values in only.items()
    }
    draft = Draft(serial, draws, settlement, maturity, columns | narrowed, _CURVES[draws["curve"]])
    aim = PLACES[place] if place in PLACES else PLACES_ON_REQUEST[place][0]
    aim(draft)
    draft.columns.update(narrowed)
    draft.columns.setdefault("clean_price", _price(draft, 0.015 + draws["yield"] / 10_000))
    is_lagged = (serial + serial // 8) % 2 == 1
    today = WEEKENDS.advance(draft.settlement, -2 if is_lagged else 0)
    dated = {
        "id": f"{place}-{serial + 1}",
        "settlement": str(draft.settlement),
        "maturity": str(draft.maturity),
    }
    return {**dated, **draft.columns, "curve": curve_for(today, draft.maturity, draft.rates)}


def allotted(places: Sequence[str], count: int) -> Iterator[tuple[str, int]]:
    """Each place with its share of the cases."""
    for rank, place in enumerate(places):
        if share := len(range(rank, count, len(places))):
            yield place, share
