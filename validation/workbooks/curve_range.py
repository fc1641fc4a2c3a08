"""Lay a case's curve out in the ranges that a workbook has for one."""

import math
from dataclasses import dataclass
from datetime import date, timedelta
from typing import Any

from aswproof.market import words
from aswproof.market.conventions import Compounding
from aswproof.market.daycounts import DayCount, year_fraction
from aswproof.market.errors import quoted
from aswproof.market.measures import PERCENT, Unit

from ..live.cases import Case
from .entries import Entry, entry, fault, one_of, table
from .office import Value
from .terms import Unsupported

Pillar = tuple[date, float]
_KEYS = ("dates", "discount_factors", "zero_rates", "today", "first_row", "spare_rows")


class TooManyPillars(Unsupported):
    def __init__(self, rows: int, pillars: int) -> None:
        super().__init__(
            f"a curve had {pillars:,} pillars and curve.dates has {rows:,} cells; in a copy of the"
            " workbook, lengthen the curve's ranges and the formulas that read them"
        )
        self.pillars = pillars


@dataclass(frozen=True)
class ZeroRates:
    compounding: Compounding
    day_count: DayCount

    def percent(self, today: date, pillar: Pillar) -> float:
        years = float(year_fraction(self.day_count, today, pillar[0]))
        if not years:
            raise Unsupported(f"{self.day_count} gives a pillar no time, and so no zero rate")
        growth = -math.log(pillar[1])
        if self.compounding is Compounding.SIMPLE:
            return PERCENT * math.expm1(growth) / years
        if per_year := self.compounding.per_year:
            return PERCENT * per_year * math.expm1(growth / years / per_year)
        return PERCENT * growth / years


@dataclass(frozen=True)
class CurveRange:
    dates: Entry
    values: Entry
    zero_rates: ZeroRates | None  # None for discount factors
    today: Entry | None
    starts_today: bool
    extends: bool

    def fill(self, case: Case, rows: int) -> dict[str, list[Value]]:
        """A curve is never thinned to fit: the workbook would then price another curve."""
        pillars = [(date.fromisoformat(day), float(factor)) for day, factor in case["curve"]]
        today, _ = pillars[0]
        skipped = 0 if self.starts_today else 1
        if skipped and self.today is None and str(today) != case["settlement"]:
            raise Unsupported("the curve is dated before settlement, and curve.today has no cell")
        if len(pillars) - skipped > rows:
            raise TooManyPillars(rows, len(pillars) - skipped)
        if self.extends:
            pillars += _later(pillars, rows + skipped - len(pillars))
        days: list[Value] = [day for day, _ in pillars[skipped:]]
        spare: list[Value] = [None] * (rows - len(days))
        return {
            self.dates.reference: [*days, *spare],
            self.values.reference: [*self._values(pillars)[skipped:], *spare],
            **({self.today.reference: [today]} if self.today else {}),
        }

    def _values(self, pillars: list[Pillar]) -> list[float]:
        if self.zero_rates is None:
            return [factor for _, factor in pillars]
        rates = [self.zero_rates.percent(pillars[0][0], pillar) for pillar in pillars[1:]]
        # Today has no rate of its own, so it takes the next pillar's.
        return [rate * self.values.scale for rate in (rates[0], *rates)]


def _later(pillars: list[Pillar], count: int) -> list[Pillar]:
    """Further pillars at the last forward rate, a day apart so that any number of them fits."""
    (before, earlier), (last, factor) = pillars[-2:]
    daily = (factor / earlier) ** (1 / (last - before).days)
    return [(last + timedelta(days), factor * daily**days) for days in range(1, count + 1)]


def read_curve_range(given: Any) -> CurveRange:
    fields = table("curve", given, _KEYS)
    if "dates" not in fields or ("discount_factors" in fields) == ("zero_rates" in fields):
        raise fault(
            "curve",
            "needs dates, and either discount_factors or zero_rates; give each a range like"
            ' "Curve!A2:A41"',
        )
    if "zero_rates" in fields:
        key = "curve.zero_rates"
        values = entry(key, fields["zero_rates"], Unit.PERCENT, ("compounding", "day_count"))
        zero_rates = _zero_rates(values)
    else:
        values, zero_rates = entry("curve.discount_factors", fields["discount_factors"]), None
    first = one_of("curve.first_row", fields.get("first_row", "today"), ("today", "after-today"))
    spare = one_of("curve.spare_rows", fields.get("spare_rows", "extend"), ("extend", "empty"))
    today = entry("curve.today", fields["today"]) if "today" in fields else None
    dates = entry("curve.dates", fields["dates"])
    return CurveRange(dates, values, zero_rates, today, first == "today", spare == "extend")


def _zero_rates(rates: Entry) -> ZeroRates:
    """Neither has a default, since a wrong guess would be blamed on the workbook."""
    compounding = one_of(
        f"{rates.key}.compounding", rates.options.get("compounding"), list(Compounding)
    )
    given = rates.options.get("day_count")
    try:
        return ZeroRates(Compounding(compounding), words.day_count(str(given)))
    except ValueError as error:
        state = 'is missing; give one, such as "ACT/365F"'
        raise fault(
            f"{rates.key}.day_count", state if given is None else f"{quoted(given)} {error}"
        ) from None
