"""From the values in a file to a curve's dated quotes, and the conventions that this takes."""

from dataclasses import replace
from datetime import date, timedelta
from fractions import Fraction
from itertools import pairwise

import numpy as np

from aswproof.inputs.options import Options
from aswproof.market import limits, words
from aswproof.market.calendars import EVERY_DAY, Roll
from aswproof.market.conventions import INDICES, Compounding
from aswproof.market.curves import (
    CurveQuotes,
    DiscountQuote,
    ForwardQuote,
    Interpolation,
    ParQuote,
    Quote,
    ZeroQuote,
)
from aswproof.market.dates import Tenor, add_months
from aswproof.market.daycounts import DayCount, year_fraction
from aswproof.market.instruments import SwapTerms
from aswproof.market.measures import PERCENT
from aswproof.reading.cells.columns import option
from aswproof.reading.tables import Table

from . import futures as curve_futures
from .columns import Point, shell_word
from .words import Forward, Instrument

# Within these bounds a float holds every discount factor, with range to spare for the sums.
_LARGEST_LOG = 200
_LARGEST_FACTOR = 1e80
_LEAST_GROWTH = 1e-9
_LOWEST_RATE = -0.9
# How far a spot lag and a long weekend can move a start.
_SPOT_DAYS = 7
# Three run in step with the calendar. The spreadsheet's is no clock, since it can run backwards.
_BY_CALENDAR_DAYS = (
    DayCount.ACT_360, DayCount.ACT_365F, DayCount.ACT_365_25, DayCount.ACT_ACT_SPREADSHEET
)  # fmt: skip


class QuoteMaker:
    def __init__(self, table: Table, kind: str, options: Options, holidays: words.Holidays) -> None:
        self.table, self.kind, self.options = table, kind, options
        self.terms = _swap_terms(options, holidays)
        self._is_overnight = INDICES[options.index].overnight if options.index else None

    def curve(self, points: list[Point], today: date) -> CurveQuotes:
        table = self.table
        most = limits.PAR_QUOTES if self.kind == "par_rate" else limits.CURVE_PILLARS
        if len(points) > most:
            raise table.error(f"has more than {most:,} pillars in one curve; thin them out")
        found = self._by_pillar(points, today)
        quotes, before = [], today
        for pillar in sorted(found):
            point, quote = found[pillar]
            if isinstance(quote, ForwardQuote):
                self._check_forward_start(point, before)
                day_count = self._day_count(self.terms.money_day_count)
                quote = replace(quote, years=year_fraction(day_count, before, pillar))
            if not _is_usable(quote, today):
                message = "gives no usable discount factor; check its sign and unit"
                table.reject(np.array([point.row]), point.value_column, message)
            quotes.append(quote)
            before = pillar
        table.raise_problems()
        if not quotes:
            raise table.error(f"has no pillar after its date, {today}; add one")
        scheme = Interpolation(self.options.interpolation)
        return CurveQuotes(
            table.source,
            today,
            tuple(quotes),
            scheme,
            self.options.extrapolate,
            clock=self._clock(quotes),
        )

    def _by_pillar(self, points: list[Point], today: date) -> dict[date, tuple[Point, Quote]]:
        """A pillar may be given again only with the same quote."""
        found: dict[date, tuple[Point, Quote]] = {}
        for point in points:
            try:
                quote = self._quote(point, today)
                if quote is None:
                    continue
                first_point, first_quote = found.setdefault(quote.pillar, (point, quote))
                if quote != first_quote:
                    raise ValueError(self._clash(quote.pillar, point, first_point))
            except ValueError as error:
                self.table.reject(np.array([point.row]), point.term_column, str(error))
        return found

    def _clock(self, quotes: list[Quote]) -> DayCount | None:
        """Zero rates are interpolated in their own time, so that equal rates make a flat curve."""
        day_count = self._day_count(DayCount.ACT_365F)
        years = [quote.years for quote in quotes if isinstance(quote, ZeroQuote)]
        apart = all(earlier < later for earlier, later in pairwise([Fraction(), *years]))
        return day_count if years and apart and day_count not in _BY_CALENDAR_DAYS else None

    def _check_forward_start(self, point: Point, before: date) -> None:
        if point.start and abs((point.start - before).days) > _SPOT_DAYS:
            header = self.table.headers[point.value_column]
            self.table.reject(
                np.array([point.row]),
                "start_date",
                f"is not the pillar before, {before}, from which a forward_rate runs; give"
                f" --column {shell_word(header + '=par_rate')} to read each row from its own start",
            )

    def _day_count(self, default: DayCount) -> DayCount:
        given = self.options.curve_day_count
        return option("--curve-day-count", given, words.day_count) if given else default

    def _quote(self, point: Point, today: date) -> Quote | None:
        if self.kind == "par_rate":
            quote = self._par_quote(point, today)
            _check_year(quote.pillar)
            return quote
        value = point.value
        pillar = self.after(today, point.tenor) if isinstance(point.tenor, Tenor) else point.end
        assert pillar is not None
        _check_year(pillar)
        if pillar < today:
            raise ValueError(
                f"{pillar} is before the curve's date, {today}; remove the row or correct"
                " --curve-date"
            )
        if pillar == today:
            if self.kind == "discount_factor" and value != 1:
                raise ValueError(
                    "is the curve's date, where the discount factor is 1; correct one of them"
                )
            return None
        if self.kind == "discount_factor":
            return DiscountQuote(pillar, value)
        if self.kind == "forward_rate":
            return ForwardQuote(pillar, value / PERCENT, Fraction())
        compounding = Compounding(self.options.zero_compounding or Compounding.CONTINUOUS)
        years = year_fraction(self._day_count(DayCount.ACT_365F), today, pillar)
        return ZeroQuote(pillar, value / PERCENT, years, compounding)

    def _par_quote(self, point: Point, today: date) -> ParQuote:
        instrument, tenor, start = point.instrument, point.tenor, point.start
        if instrument is Instrument.FUTURE:
            first, last = curve_futures.period(point, today, self.terms, self._is_overnight)
            _check_start(first, today)
            return self.terms.one_period(first, last, curve_futures.forward_rate(point))
        spot = self.terms.spot(today)
        if isinstance(tenor, Forward):
            _check_agreement(instrument, tenor)
            instrument = tenor.instrument
            start = start or self.terms.forward_start(
                today, tenor.wait, instrument is Instrument.FRA
            )
            tenor = tenor.length
        if start is None and instrument in (Instrument.FRA, Instrument.FORWARD_SWAP):
            raise ValueError(
                f"does not say when this {instrument} starts; add a start_date column, write a"
                f" tenor like 3x6 or 1Yx2Y, or give {self._skipping(instrument)}"
            )
        _check_start(start, today)
        # From spot, a tenor fixes the roll dates better than an end that has been rolled already.
        from_spot = start in (None, spot)
        term = (tenor or point.end) if from_spot else (point.end or tenor)
        assert term is not None
        one_period = None
        if instrument is not None:
            one_period = instrument in (Instrument.DEPOSIT, Instrument.FRA)
        return self.terms.par_quote(today, term, point.value / PERCENT, one_period, start)

    def _skipping(self, instrument: Instrument) -> str:
        given = self.options.curve_skip or []
        earlier = given.split(",") if isinstance(given, str) else given
        return f"--curve-skip {shell_word(','.join([*earlier, instrument]))}"

    def _clash(self, pillar: date, point: Point, other: Point) -> str:
        message = f"has the pillar {pillar}, as row {self.table.number(other.row)} has; keep one"
        if point.instrument == other.instrument:
            return message
        kinds = (point.instrument, other.instrument)
        first_in_order = next(instrument for instrument in Instrument if instrument in kinds)
        return f"{message}, or give {self._skipping(first_in_order)}"

    def after(self, today: date, tenor: Tenor) -> date:
        """The pillar of a tenor that is no instrument. It keeps to month ends only if asked."""
        terms = self.terms
        month_end = tenor.months and terms.end_of_month and terms.keeps_month_ends(today)
        day = add_months(today, tenor.months, 31 if month_end else None) + timedelta(tenor.days)
        day = terms.calendar.advance(day, tenor.business_days)
        if day == today:
            return day
        rule = Roll.MODIFIED_FOLLOWING if tenor.months else terms.week_roll or Roll.FOLLOWING
        return terms.calendar.roll(day, rule)

    def assumed(self) -> list[str]:
        """A sentence on each default that shapes the curve."""
        options, terms, lines = self.options, self.terms, []
        if self.kind == "zero_rate" and options.zero_compounding is None:
            lines.append("Zero rates are compounded continuously (--zero-compounding).")
        if self.kind == "zero_rate" and not options.curve_day_count:
            lines.append("Zero rates count days as ACT/365F (--curve-day-count).")
        if self.kind == "forward_rate":
            lines.append("Each forward rate is simple, and runs from the pillar before.")
        if self.kind == "forward_rate" and not options.curve_day_count:
            lines.append(
                f"Forward rates count days as {terms.money_day_count} (--curve-day-count)."
            )
        if self.kind == "par_rate" and not options.index:
            lines.append("Swaps start on the curve's date unless a row says otherwise (--index).")
            if not options.curve_frequency:
                lines.append("Swaps pay their fixed rate once a year (--curve-frequency).")
            if not options.curve_day_count:
                lines.append(
                    f"Swaps count days as {terms.fixed_day_count}, and deposits and FRAs as"
                    f" {terms.money_day_count} (--curve-day-count)."
                )
            if terms.calendar == EVERY_DAY and not options.curve_calendar:
                lines.append("Their dates are not rolled to business days (--curve-calendar).")
        if options.interpolation == Interpolation.LOG_LINEAR:
            lines.append("Discount factors are log-linear between pillars (--interpolation).")
        return lines


def _check_agreement(instrument: Instrument | None, tenor: Forward) -> None:
    """1x2 is in months for a FRA and in years for a swap, and neither runs as the other does."""
    is_swap = instrument in (Instrument.SWAP, Instrument.FORWARD_SWAP)
    if instrument is not None and is_swap != (tenor.instrument is Instrument.FORWARD_SWAP):
        raise ValueError(
            f"is a tenor for a {tenor.instrument}, in a row whose type is {instrument}; write a"
            " FRA's like 3x6, and a forward swap's like 1Yx2Y"
        )


def _check_start(start: date | None, today: date) -> None:
    if start and start < today:
        raise ValueError(
            f"starts on {start}, before the curve's date, {today}; remove the row or correct"
            " --curve-date"
        )


def _check_year(pillar: date) -> None:
    if pillar.year > limits.LAST_YEAR:
        raise ValueError(f"ends after {limits.LAST_YEAR}; remove the row")


def _is_usable(quote: Quote, today: date) -> bool:
    years = Fraction((quote.pillar - today).days, 365)
    match quote:
        case DiscountQuote(value=factor):
            # A factor may exceed 1, but one that implies a rate under −50% is in another unit.
            return (
                1 / _LARGEST_FACTOR < factor < _LARGEST_FACTOR
                and np.log(float(factor)) < 0.5 + years / 2
            )
        case ZeroQuote(value=rate, compounding=Compounding.SIMPLE) | ForwardQuote(value=rate):
            return 1 + rate * quote.years > _LEAST_GROWTH and abs(rate) * years < _LARGEST_LOG
    return quote.value > _LOWEST_RATE and abs(quote.value) * years < _LARGEST_LOG


def _swap_terms(options: Options, holidays: words.Holidays) -> SwapTerms:
    terms = SwapTerms.of(INDICES[options.index]) if options.index else SwapTerms()
    if options.curve_calendar:
        calendar = option(
            "--curve-calendar", options.curve_calendar, lambda text: words.calendar(text, holidays)
        )
        terms = replace(terms, calendar=calendar, payment_calendar=calendar)
    if options.curve_day_count:
        day_count = option("--curve-day-count", options.curve_day_count, words.day_count)
        money = terms.money_day_count if day_count.counts_thirty else day_count
        terms = replace(terms, fixed_day_count=day_count, money_day_count=money)
    if options.curve_frequency:
        terms = replace(
            terms,
            fixed_frequency=option("--curve-frequency", options.curve_frequency, words.frequency),
        )
    if options.curve_end_of_month is not None:
        in_force = option("--curve-end-of-month", options.curve_end_of_month, words.flag)
        terms = replace(terms, end_of_month=in_force)
    if options.curve_week_roll:
        terms = replace(terms, week_roll=Roll(options.curve_week_roll))
    return replace(
        terms,
        calendar=words.with_holidays(terms.calendar, holidays),
        payment_calendar=words.with_holidays(terms.payment_calendar, holidays),
    )
