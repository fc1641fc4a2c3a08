"""Coupon dates that leave their regular cycle: rolled to business days, or laid out by a slip."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from aswproof.market.book import Coded, Floats, Ints
from aswproof.market.variants import CouponDates

from .dates import MONTH_START, Cycles, RowMap

_MONTH_LENGTH = np.diff(MONTH_START)
# Within this many steps back a cycle has met every month that it will, and a February of 28 days.
_STEPS_TO_SETTLE = 24
_MOST_CORRECTIONS = 60
_DAYS_IN_FOUR_YEARS = 1461
# The day of the month that each style keeps to, once it has stumbled on a month's end.
_SETTLES_ON = {
    CouponDates.DRIFTING_TO_28: 28,
    CouponDates.DRIFTING_TO_30: 30,
    CouponDates.DRIFTING_TO_END: 31,
}
_CAPS = {CouponDates.CAPPED_28: 28, CouponDates.CAPPED_30: 30}


@dataclass(frozen=True)
class MovedCycles(Cycles):
    style: Coded[CouponDates]
    rolls: RowMap | None

    @staticmethod
    def of(regular: Cycles, style: Coded[CouponDates], rolls: RowMap | None) -> "MovedCycles":
        return MovedCycles(regular.anchor_month, regular.step, regular.roll_day, style, rolls)

    def take(self, rows: Ints) -> "MovedCycles":
        style = self.style.take(rows)
        return MovedCycles.of(super().take(rows), style, self.rolls and self.rolls.take(rows))

    @cached_property
    def _by_style(self) -> list[tuple[CouponDates, Ints, "MovedCycles"]]:
        """A search stacks many styles in one book, so each works on its own rows alone."""
        groups = self.style.groups()
        return [
            (style, rows, self.take(rows) if len(groups) > 1 else self) for style, rows in groups
        ]

    def date(self, index: Ints) -> Ints:
        dates = super().date(index)
        index = np.broadcast_to(index, dates.shape)
        for style, rows, cycles in self._by_style:
            if style is not CouponDates.REGULAR:
                dates[..., rows] = cycles._laid_out(style, index[..., rows], dates[..., rows])
        return self.rolls(dates) if self.rolls else dates

    def _laid_out(self, style: CouponDates, index: Ints, regular: Ints) -> Ints:
        anchor, frequency = super().date(np.zeros_like(self.step)), 12 // self.step
        month_start = MONTH_START.take(self.anchor_month + index * self.step, mode="clip")
        anchor_day = anchor - MONTH_START[self.anchor_month]
        match style:
            case CouponDates.OVERFLOWING:
                return np.asarray(month_start + anchor_day)
            case CouponDates.DRIFTING:
                days = np.minimum(np.minimum.accumulate(self._months_back) - 1, anchor_day)
                kept = days[np.clip(-index, 0, _STEPS_TO_SETTLE), np.arange(len(anchor))]
                return np.asarray(np.minimum(month_start + kept, regular))
            case CouponDates.DRIFTING_OVER:
                steps, length = self._first_month_within(anchor_day)
                spilt = self._on_day(index, anchor_day + 1 - length, months_later=1)
                return np.where(-index >= steps, spilt, self._on_day(index, anchor_day + 1))
            case _ if style in _SETTLES_ON:
                # Only the first passes through a month whose last day is the very day.
                longest = anchor_day + (style is not CouponDates.DRIFTING_TO_28)
                steps, _ = self._first_month_within(longest)
                day = np.where(-index >= np.maximum(steps, 1), _SETTLES_ON[style], anchor_day + 1)
                if style is not CouponDates.DRIFTING_TO_28:
                    day = np.where(-index == steps, anchor_day + 1, day)
                return self._on_day(index, day)
            case CouponDates.DRIFTED | CouponDates.CAPPED_28 | CouponDates.CAPPED_30:
                cap = _CAPS.get(style) or self._months_back.min(axis=0)
                day = np.where(index == 0, anchor_day + 1, np.minimum(anchor_day + 1, cap))
                return self._on_day(index, day)
            case CouponDates.DAYS_365_EVEN:
                return np.asarray(anchor - (-index * 365) // frequency)
            case CouponDates.DAYS_365_25:
                return np.asarray(anchor - (-index * _DAYS_IN_FOUR_YEARS) // (4 * frequency))
        year = 360 if style is CouponDates.DAYS_360 else 365
        return np.asarray(anchor + index * (year // frequency))

    @cached_property
    def _months_back(self) -> Ints:
        """The lengths of the anchor's month and of those that the cycle meets before it."""
        back = np.arange(_STEPS_TO_SETTLE + 1)[:, None]
        return np.asarray(_MONTH_LENGTH.take(self.anchor_month - back * self.step, mode="clip"))

    def _first_month_within(self, days: Ints) -> tuple[Ints, Ints]:
        """The steps back to the first month of at most so many days, and its length."""
        lengths = self._months_back
        short = lengths <= days
        steps = short.argmax(axis=0)
        never = len(MONTH_START)
        return np.where(short.any(axis=0), steps, never), lengths[steps, np.arange(len(steps))]

    def _on_day(self, index: Ints, day: Ints, months_later: int = 0) -> Ints:
        return Cycles(self.anchor_month + months_later, self.step, day).date(index)

    def run(self, first: Ints, count: int) -> Ints:
        return self.date(first + np.arange(count)[:, None])

    def floor(self, day: Ints) -> Ints:
        return np.asarray(self._around(day)[0])

    def locate(self, day: Ints) -> tuple[Ints, Floats]:
        index, before, after = self._around(day)
        return index, (day - before) / (after - before)

    def _around(self, day: Ints) -> Ints:
        """The index of the period that holds each day, its start and its end, stacked."""
        index = Cycles(self.anchor_month, self.step, self.roll_day).floor(day)
        if len(self._by_style) > 1:  # some styles need many more corrections than others
            day, found = np.broadcast_to(day, index.shape), np.empty((3, *index.shape), np.int64)
            for _, rows, cycles in self._by_style:
                found[..., rows] = cycles._around(day[..., rows])
            return found
        before, after = self.date(np.array([index, index + 1]))
        for _ in range(_MOST_CORRECTIONS):
            step = (after <= day).astype(np.int64) - (before > day)
            if not step.any():
                break
            index = index + step
            before, after = self.date(np.array([index, index + 1]))
        return np.array([index, before, after])
