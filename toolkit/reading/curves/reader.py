"""Curves from tables of discount factors, zero, forward or par rates."""

import warnings
from collections.abc import Sequence
from copy import deepcopy
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Any

from aswproof.inputs.options import Options
from aswproof.inputs.selection import conditions
from aswproof.market import limits, words
from aswproof.market.curves import CurveQuotes
from aswproof.market.dates import Tenor
from aswproof.market.errors import InputError, InputWarning, warn
from aswproof.reading.scales import ROLES
from aswproof.reading.sources import load
from aswproof.reading.tables import Table

from .account import CurveAccount
from .columns import Choice, curve_date_option
from .histories import TenorColumns, history_series, series_in
from .quotes import QuoteMaker
from .rows import PillarRows
from .stacked import keep_chosen_rows
from .words import CURVES, KINDS, kind_in_header

__all__ = ["CURVES", "CurveFile", "CurveInput", "CurveSource", "looks_like_curve"]

_BOND_WORDS = ("coupon", "cpn", "price", "isin", "cusip", "sedol", "settle", "accrued", "issue")
_CURVE_WORDS = (
    "rate",
    "mid",
    "quote",
    "ois",
    "ibor",
    "sofr",
    "estr",
    "sonia",
    "curve",
    "swap",
    "yield",
)


@dataclass(frozen=True, init=False)
class CurveInput:
    """What the readers need of an `aswproof.Curve`: its source and its own options."""

    _source: Any
    _options: dict[str, Any] = field(repr=False)

    def __init__(self, source: Any, **options: Any) -> None:
        Options.of(options)
        for name in sorted(options.keys() & {"config", "holidays"}):
            warn(f"a Curve does not read {name}=; give it to the call that uses the curve")
        object.__setattr__(self, "_source", source)
        object.__setattr__(self, "_options", options)


def looks_like_curve(headers: Sequence[str]) -> bool:
    """Whether a table with these headers is more likely a curve than a list of bonds."""
    spelt = [words.squash(header) for header in headers]
    if any(_mentions(header, _BOND_WORDS) for header in spelt if "zerocoupon" not in header):
        return False
    if series_in({header: header for header in headers}):
        return True

    def has(column: str) -> bool:
        known = {words.squash(column), *CURVES.synonyms[column].split()}
        return not known.isdisjoint(spelt)

    has_values = any(map(has, KINDS)) or any(map(kind_in_header, headers))
    has_rates = any(_mentions(header, _CURVE_WORDS) for header in spelt)
    return has_values or has("tenor") or (has("date") and has_rates)


def _mentions(header: str, wanted: Sequence[str]) -> bool:
    return any(word in header for word in wanted)


class CurveSource:
    """A loaded table, from which one curve or two can be picked.

    `label` is the curve's role. Options named ROLE_column, ROLE_kind and the like apply to it.
    """

    def __init__(self, source: Any, label: str, options: Options) -> None:
        self.label, self._own = label, dict[str, Any]()
        if isinstance(source, CurveInput):
            source, self._own = source._source, source._options
        options = self.options(options)
        choice = self.choice(label, options)
        sheet = self._own.get("sheet") or self._setting(label, "sheet", options)
        try:
            with warnings.catch_warnings():
                # Which column holds the values is settled later, and with better advice.
                advice = f".*if it holds ({'|'.join(KINDS)})"
                warnings.filterwarnings("ignore", advice, InputWarning)
                unnamed = ("date", "discount_factor")
                self.table = load(source, label, CURVES, replace(options, sheet=sheet), unnamed)
        except InputError as error:
            raise InputError(
                replace(problem, message=problem.message.replace("--sheet", choice.sheet_flag))
                for problem in error.problems
            ) from None
        if self.table.size > limits.CURVE_ROWS:
            raise self.table.error(
                f"has more than {limits.CURVE_ROWS:,} rows; keep the curves that you need"
            )

    def options(self, shared: Options) -> Options:
        return replace(shared, **self._own)

    def _setting(self, role: str, setting: str, options: Options) -> Any:
        """A `Curve` calls its own settings curve_column and so on, whatever its role."""
        own = self._own.get(f"curve_{setting}") if role == self.label else None
        return own or getattr(options, f"{role}_{setting}", None)

    def choice(self, role: str, options: Options) -> Choice:
        flag = role.replace("_", "-") if hasattr(options, f"{role}_kind") else None
        column, kind = (self._setting(role, setting, options) for setting in ("column", "kind"))
        where = conditions(self._setting(role, "where", options) or ())
        scaled_as = role if role in ROLES and "scale" not in self._own else "curve"
        return Choice(scaled_as, flag, None if column is None else str(column), kind, where)

    def pick(
        self, role: str, options: Options, holidays: words.Holidays, undated: date | None = None
    ) -> "CurveFile":
        options = self.options(options)
        choice = self.choice(role, options)
        return CurveFile(deepcopy(self.table), role, choice, options, holidays, undated)


class CurveFile:
    """The curves of one role, by date. Each is built when it is first asked for.

    `undated` is the date of a curve for which neither the source nor the options give one.
    """

    def __init__(
        self,
        table: Table,
        label: str,
        choice: Choice,
        options: Options,
        holidays: words.Holidays,
        undated: date | None,
    ) -> None:
        self.table, self._label, self._options = table, label, options
        self._chosen_by = keep_chosen_rows(table, choice)
        self._layout: TenorColumns | PillarRows
        try:
            if series := history_series(table, options, choice):
                self._layout = TenorColumns(table, options, choice, *series)
            else:
                self._layout = PillarRows(table, options, choice)
        except InputError as error:
            raise InputError([*error.problems, *table.sheet_in_doubt(choice.sheet_flag)]) from None
        self._maker = QuoteMaker(table, self._layout.kind, options, holidays)
        self._stated = self._layout.dates
        self.dates = self._stated or [self._only_date(undated)]
        self._known, self._built = frozenset(self.dates), dict[date, CurveQuotes]()

    def _only_date(self, undated: date | None) -> date:
        if given := curve_date_option(self._options):
            return given
        points = self._layout.points(None)
        if self._layout.kind == "discount_factor":
            first = min(points, key=lambda point: point.end or date.max)
            if first.value == 1 and first.end:
                return first.end
        if undated:
            return undated
        starts = [point.start for point in points if point.start]
        if len(starts) == len(points):
            self._layout.assumed.append("Its date is the earliest start of a row (--curve-date).")
            return min(starts)
        raise self.table.error(
            "has no date; give --curve-date, or start with a row whose discount factor is 1"
        )

    def usual_date(self) -> date | None:
        """The date for rows that name none: the only one, or that of --curve-date."""
        if len(self.dates) == 1:
            return self.dates[0]
        chosen = curve_date_option(self._options)
        if chosen and chosen not in self._known:
            raise self.table.error(
                f"has no curve dated {chosen}; give another day, such as --curve-date"
                f" {self.nearest(chosen)}"
            )
        return chosen

    def nearest(self, day: date) -> date:
        """The last date that is not after `day`, or else the first."""
        return max((known for known in self.dates if known <= day), default=self.dates[0])

    def on(self, day: date | None) -> CurveQuotes | None:
        if day is None or day not in self._known:
            return None
        if day not in self._built:
            points = self._layout.points(day if self._stated else None)
            self._built[day] = self._maker.curve(points, day)
        return self._built[day]

    @property
    def index(self) -> str | None:
        return self._options.index

    def after(self, today: date, tenor: Tenor) -> date:
        return self._maker.after(today, tenor)

    def warn_of_defaults(self) -> None:
        """Of those that are more often wrong than right."""
        source, kind, options = self.table.source, self._layout.kind, self._options
        if self._layout.unused:
            warn(f"{source}: {kind} is used, and {' and '.join(self._layout.unused)} ignored")
        if kind == "zero_rate" and options.zero_compounding is None:
            warn(f"{source}: zero rates are taken as continuous; --zero-compounding says otherwise")
        described = options.index or options.curve_frequency or options.curve_day_count
        if kind == "par_rate" and not described:
            warn(
                f"{source}: par rates are taken as annual 30/360 swaps, or ACT/360 deposits and"
                " FRAs, with no spot lag; name their index with --index, or give"
                " --curve-frequency and --curve-day-count"
            )

    def account(self) -> CurveAccount:
        layout = self._layout
        read = {*layout.read_as, *self._chosen_by}
        unread = [header for header in self.table.headers.values() if header not in read]
        return CurveAccount(
            self.table.source,
            self._label,
            layout.kind,
            layout.read_as,
            tuple(unread),
            tuple(self.dates),
            len(self._built[max(self._built)].quotes) if self._built else 0,
            (*self._chosen_by.values(), *layout.set_aside),
            (*layout.assumed, *self._maker.assumed()),
        )
