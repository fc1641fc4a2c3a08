"""Checks across the cells of a row, which leave a book that both numeric routes can price."""

from collections.abc import Callable, Sequence

import numpy as np

from aswproof.market import limits
from aswproof.market.book import Book, Ints, Mask
from aswproof.market.columns import Terms
from aswproof.market.dates import from_day_number
from aswproof.market.variants import Workout
from aswproof.numeric.fast.engine import evaluate
from aswproof.numeric.fast.schedules import FloatingLeg, coupon_cycles
from aswproof.numeric.fast.tables import DayTables, Tables
from aswproof.numeric.fast.workouts import called
from aswproof.reading.tables import Table

from .fixings import check_fixings
from .rare_terms import check_terms
from .reach import check_reach
from .schedules import check_calls_to_come, check_first_calls, check_schedules, with_next_calls

_LARGEST_PRICE = 1e15


class RowChecks:
    """Each stage sees only the rows that are sound enough for it."""

    def __init__(self, table: Table, book: Book, fix_to_float: Mask | None = None) -> None:
        self.table, self.book, self.rows = table, book, np.arange(len(book))
        self._fix_to_float = np.zeros(len(book), bool) if fix_to_float is None else fix_to_float

    def run(self, measures: Sequence[str]) -> tuple[Book, Ints]:
        """The good rows as a book, and their positions in the table."""
        self._terms()
        stages: list[Callable[[], None]] = [
            lambda: check_schedules(self.book, measures, self.reject),
            lambda: self._calls(measures),
            self._stubs_and_notionals,
            lambda: check_terms(self.book, measures, self.reject),
            lambda: check_reach(self._as_called(), measures, self.reject),
            lambda: check_fixings(self._as_called(), measures, self.reject),
            self._prices,
        ]
        self._drop_bad_rows()
        for stage in stages:
            faults = len(self.table.problems)
            if len(self.rows):
                stage()
            if len(self.table.problems) > faults:
                self._drop_bad_rows()
        return self.book, self.rows

    def _drop_bad_rows(self) -> None:
        if np.count_nonzero(bad := self.table.unusable.take(self.rows)):
            self.book, self.rows = self.book.take(np.flatnonzero(~bad)), self.rows[~bad]

    def reject(self, wrong: Mask, column: str, message: str, *days: Ints) -> None:
        """`message` has a {} for each array of dates."""

        def text(row: int) -> str:
            position = np.searchsorted(self.rows, row)
            return message.format(*(from_day_number(array[position]) for array in days))

        if np.count_nonzero(wrong):
            self.table.reject(self.rows[wrong], column, text)

    def _terms(self) -> None:
        book, reject = self.book, self.reject
        settlement, maturity = book.settlement.days, book.maturity.days
        dated = book.settlement.filled & book.maturity.filled
        reject(
            dated & (maturity <= settlement),
            "maturity",
            "{} is not after settlement on {}; correct a date, or leave out such rows with"
            " --skip-matured",
            maturity,
            settlement,
        )
        years = limits.YEARS_TO_MATURITY
        reject(
            dated & (maturity - settlement > 365.25 * years),
            "maturity",
            f"{{}} is more than {years} years after settlement; check the year",
            maturity,
        )
        reject(book.coupon.values < 0, "coupon", "is negative; give a rate of zero or more")
        reject(book.redemption.values <= 0, "redemption", "is not positive; give it per 100")
        for name in ("clean_price", "dirty_price"):
            if name in book.quoted_as.levels:
                wrong = book.quoted_as.among(name) & (book.quote.values <= 0)
                reject(wrong, name, "is not positive; give a price above zero, per 100")
        if book.holds("issue_date", "forward_date", "first_coupon_date", "last_coupon_date"):
            self._further_dates(dated)
        if book.holds("workout") and not (book.call_date.filled | book.call_schedule.filled).any():
            reject(
                book.workout.among(Workout.CALL),
                "workout",
                "is call, but no row has a call_date or a call_schedule; add one",
            )
        self.book = book.without_coupons_at_maturity()

    def _further_dates(self, dated: Mask) -> None:
        book, reject = self.book, self.reject
        settlement, maturity = book.settlement.days, book.maturity.days
        issue, forward = book.issue_date.days, book.forward_date.days
        reject(
            dated & (issue > settlement),
            "issue_date",
            "{} is after settlement on {}; correct one of them",
            issue,
            settlement,
        )
        dated &= maturity > settlement
        reject(
            dated & book.forward_date.filled & ((forward < settlement) | (forward >= maturity)),
            "forward_date",
            "{} is not between settlement and maturity; correct it",
            forward,
        )
        for name in ("first_coupon_date", "last_coupon_date"):
            days = getattr(book, name).days
            reject(
                dated & book.filled(name) & ((days <= issue) | (days > maturity)),
                name,
                "{} is not between issue and maturity; correct it",
                days,
            )
        first, last = book.first_coupon_date.days, book.last_coupon_date.days
        reject(
            book.last_coupon_date.filled & (last < first),
            "last_coupon_date",
            "{} is before the first coupon on {}; correct one of them",
            last,
            first,
        )

    def _calls(self, measures: Sequence[str]) -> None:
        """A fix-to-float bond becomes the fixed bond that ends at its first call."""
        if not self.book.holds("call_date", "call_schedule"):
            return
        if (fix_to_float := self._fix_to_float[self.rows]).any():
            check_first_calls(self.book, fix_to_float, self.reject)
            book = called(self.book, fix_to_float)
            none = Terms.call_schedule.unfilled(len(book))
            self.book = book.replace(call_schedule=book.call_schedule.where(fix_to_float, none))
        self.book = with_next_calls(self.book)
        check_calls_to_come(self.book, measures, self.reject)

    def _as_called(self) -> Book:
        if not self.book.holds("workout"):
            return self.book
        return called(self.book, self.book.workout.among(Workout.CALL))

    def _stubs_and_notionals(self) -> None:
        if self.book.holds("first_coupon_date", "last_coupon_date"):
            self._stubs()
        if self.book.holds("accretion"):
            self._notionals()

    def _stubs(self) -> None:
        book = self.book
        first, last = book.first_coupon_date, book.last_coupon_date
        if first.filled.any() or last.filled.any():
            cycles = coupon_cycles(book)
            self.reject(
                first.filled & ~book.issue_date.filled & (book.settlement.days < first.days),
                "issue_date",
                "is needed, as settlement is before the first coupon; add it",
            )
            self.reject(
                first.filled & last.filled & ~cycles.holds(last.days),
                "last_coupon_date",
                "{} is not a whole number of periods after the first coupon on {}; check the"
                " dates and the frequency",
                last.days,
                first.days,
            )
            # Such a date is most likely the previous coupon, which some systems call the last.
            self.reject(
                last.filled & (cycles.date(cycles.floor(last.days) + 2) < book.maturity.days),
                "last_coupon_date",
                "{} is more than two periods before maturity; give the last"
                " coupon date before maturity, or leave it empty",
                last.days,
            )

    def _notionals(self) -> None:
        book = self.book
        for accretion, rows in book.accretion.present():
            if isinstance(accretion, tuple):
                tables = Tables(DayTables(book), book)
                periods = FloatingLeg(self._as_called(), tables, book.settlement.days).count
                for count in np.unique(periods[rows & (periods != len(accretion))]):
                    message = (
                        f"has {len(accretion)} notionals; give one for each of {count} floating"
                        " periods"
                    )
                    self.reject(rows & (periods == count), "accretion", message)

    def _prices(self) -> None:
        book = self.book
        # Such a price outweighs any negative accrued interest, so it need not be worked out.
        is_price = book.quoted_as.among("clean_price", "dirty_price")
        plain = is_price & (book.quote.values > 2 * book.coupon.values)
        if np.count_nonzero(plain) == len(plain):
            return
        doubtful = np.flatnonzero(~plain)
        wrong = np.zeros(len(book), bool)
        price = evaluate(book.take(doubtful), ["dirty_price"])["dirty_price"]
        wrong[doubtful] = ~((price > 0) & (price < _LARGEST_PRICE))
        for name, rows in book.quoted_as.present():
            self.reject(
                wrong & rows, name, "gives no positive dirty price; check its sign and unit"
            )
