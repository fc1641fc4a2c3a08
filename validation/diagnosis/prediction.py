"""What a pricer that follows a model would print, by either numeric route."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from operator import or_

import numpy as np

from aswproof.market.book import Book, Floats, Ints, Numbers
from aswproof.market.measures import BP, MEASURES
from aswproof.numeric.routes import fast
from aswproof.numeric.work import Workers

from .choices.declaring import SWAP_SPREADS, Option, Quantities, Result, Swap, family_of
from .model import Model, Step
from .rows import Rows, Scope
from .stacking import Copy, stacked

Route = Callable[[Book, Sequence[str]], dict[str, Floats]]
Options = tuple[Option, ...]
_SECANT_STEPS = 3
_ROWS_IN_A_STACK = 100_000
_ROWS_FOR_A_BOOK = 8  # editing a book takes about as long as pricing this many rows


def _on_one_thread(book: Book, names: Sequence[str]) -> dict[str, Floats]:
    """A stack is so varied that threads would only wait for one another."""
    return fast(book, names, Workers(threads=1))


@dataclass(frozen=True)
class _Formula:
    """How one column follows from the quantities of an edited book."""

    column: str
    options: Options

    @property
    def source(self) -> str:
        return next((option.instead for option in self.options if option.instead), self.column)

    def values(self, known: Quantities, book: Book) -> Floats:
        source = self.source
        values = known[source]
        bends = [o.bend for o in self.options if o.bend and source in o.measures]
        if bends and source in SWAP_SPREADS:
            annuity = _worth_of_a_unit(known, source)
            swap = Swap(source, values / BP * annuity, annuity, known)
            for bend in bends:
                swap = bend(swap)
            values = swap.value / swap.annuity * BP
        for option in self.options:
            if option.finish:
                values = option.finish(Result(self.column, values, known, book))
        return values


def _worth_of_a_unit(known: Quantities, measure: str) -> Floats:
    match measure:
        case "par_asw_bp":
            return 100 * known["annuity"]
        case "mva_asw_bp":
            return known["dirty_price"] * known["annuity"]
        case "yield_accrete_bp":
            return known["mean_notional"] * known["annuity"]
    return 100 * known["forward_annuity"]


@lru_cache(4096)
def _formula(column: str, options: Options) -> _Formula:
    """A column that holds another spread is bent as that spread is."""
    source = next((o.instead for o in options if o.instead and column in o.measures), column)
    acting = (
        option
        for option in options
        if (source if option.bend and column in SWAP_SPREADS else column) in option.measures
    )
    return _Formula(column, tuple(acting))


@dataclass
class _Part:
    """Rows that lie in the same scopes, with all that has been worked out for them."""

    rows: Ints
    book: Book
    books: dict[Options, Book] = field(default_factory=dict)
    known: dict[int, dict[str, Floats]] = field(default_factory=dict)  # by the id of a book
    columns: dict[tuple[str, Options], Floats] = field(default_factory=dict)

    def edited(self, edits: Options) -> Book:
        if not edits:
            return self.book
        if edits not in self.books:
            before, edit = self.edited(edits[:-1]), edits[-1].edit
            self.books[edits] = edit(before) if edit else before
        return self.books[edits]


@dataclass
class Meter:
    """Counts the rows priced: a measure of work that is the same on every machine."""

    rows: int = 0


class Predictor:
    """Prices many models on the same rows at once, and remembers what it has priced."""

    def __init__(
        self,
        rows: Rows,
        route: Route = _on_one_thread,
        once: bool = False,
        meter: Meter | None = None,
    ) -> None:
        """For use `once`, every measure takes every edit, so that they can share one pricing."""
        self.rows, self.route, self.once = rows, route, once
        self.meter = meter or Meter()
        self._quoted = [name for name, _ in rows.book.quoted_as.present()]
        self._parts: dict[tuple[Scope, ...], list[tuple[_Part, set[Scope]]]] = {}
        self._needs: dict[_Formula, list[str]] = {}
        self._relevant: dict[tuple[Option, str], bool] = {}

    def predict(self, models: Sequence[Model], measures: Sequence[str]) -> Floats:
        """By model, measure and row."""
        wanted = [
            (number, place, part, (measure, self._options(model.steps, scopes, measure)))
            for number, model in enumerate(models)
            for part, scopes in self._parts_of(model)
            for place, measure in enumerate(measures)
        ]
        with np.errstate(all="ignore"):
            self._work_out({(id(p), key): p for _, _, p, key in wanted if key not in p.columns})
        values = np.empty((len(models), len(measures), len(self.rows)))
        for number, place, part, key in wanted:
            values[number, place, part.rows] = part.columns[key]
        return values

    def _parts_of(self, model: Model) -> list[tuple[_Part, set[Scope]]]:
        scopes = tuple(dict.fromkeys(scope for step in model.steps for scope in step.scopes))
        if scopes not in self._parts:
            self._parts[scopes] = [
                (_Part(rows, self._taken(rows)), held)
                for rows, held in partition(self.rows, scopes)
            ]
        return self._parts[scopes]

    def _taken(self, rows: Ints) -> Book:
        return self.rows.book if len(rows) == len(self.rows) else self.rows.book.take(rows)

    def _options(self, steps: Iterable[Step], held: set[Scope], measure: str) -> Options:
        """Those that bear on the measure in a part. A later step overrides one of its choice."""
        chosen = {
            step.option.choice: step.option
            for step in steps
            if step.covers(measure) and held.issuperset(step.scopes)
        }
        swapped = (o.instead for o in chosen.values() if o.instead and measure in o.measures)
        source = next((name for name in swapped if name in MEASURES), measure)
        return tuple(o for o in chosen.values() if self.once or self.bears_on(o, measure, source))

    def bears_on(self, option: Option, measure: str, source: str | None = None) -> bool:
        """A choice that reaches the quoted measure moves the price, and so everything."""
        source = source or measure
        if measure in option.measures or (option.bend and source in option.measures):
            return True
        if (option, source) not in self._relevant:
            through = reduce(or_, map(family_of, [source, *self._quoted]))
            self._relevant[option, source] = bool(
                (option.edit and option.touches & through)
                or (option.bend and any(name in option.measures for name in self._quoted))
            )
        return self._relevant[option, source]

    def _work_out(self, missing: dict[tuple[int, tuple[str, Options]], _Part]) -> None:
        jobs = []
        lacking: dict[int, tuple[_Part, Book, set[str]]] = {}
        for (_, key), part in missing.items():
            measure, options = key
            formula, book = _formula(measure, options), self._book(part, options)
            known = part.known.setdefault(id(book), {})
            jobs.append((part, key, formula, book, known))
            if names := [name for name in self._needs_of(formula) if name not in known]:
                _, _, lacked = lacking.setdefault(id(known), (part, book, set()))
                lacked.update(names)
        self._price(lacking.values())
        for part, key, formula, book, known in jobs:
            part.columns[key] = formula.values(known, book)

    def _price(self, entries: Iterable[tuple[_Part, Book, set[str]]]) -> None:
        """Books that lack the same quantities are priced in one call."""
        alike: defaultdict[tuple[str, ...], list[tuple[_Part, Book]]] = defaultdict(list)
        for part, book, names in entries:
            alike[tuple(sorted(names))].append((part, book))
            self.meter.rows += max(len(book), _ROWS_FOR_A_BOOK)
        count = max(_ROWS_IN_A_STACK // len(self.rows), 1)
        for lacked, books in alike.items():
            for first in range(0, len(books), count):
                batch = books[first : first + count]
                copies = [Copy(part.rows, part.book, book) for part, book in batch]
                values, start = self.route(stacked(self.rows.book, copies), lacked), 0
                for part, book in batch:
                    own = slice(start, start + len(book))
                    part.known[id(book)].update({name: values[name][own] for name in lacked})
                    start = own.stop

    def _needs_of(self, formula: _Formula) -> list[str]:
        """A dry run on one row shows which quantities a formula reads."""
        if formula not in self._needs:
            asked: defaultdict[str, Floats] = defaultdict(lambda: np.ones(1))
            formula.values(asked, self.rows.book.take(np.zeros(1, np.int64)))
            self._needs[formula] = list(asked)
        return self._needs[formula]

    def _book(self, part: _Part, options: Options) -> Book:
        edits = tuple(option for option in options if option.edit)
        book = part.edited(edits)
        bends = tuple(o for o in options if o.bend and not set(self._quoted).isdisjoint(o.measures))
        if not bends:
            return book
        # An option may both edit and bend. No list of edits repeats one, so this key is new.
        key = (*edits, *bends, *bends)
        if key not in part.books:
            for name in set(self._quoted) & set(SWAP_SPREADS):
                book = self._requoted(book, _formula(name, bends))
            part.books[key] = book
        return part.books[key]

    def _requoted(self, book: Book, formula: _Formula) -> Book:
        """Where the quote is a spread by their formula: the spread by ours at the same price."""
        rows, theirs = book.quoted_as.among(formula.column), book.quote.values

        def at(quote: Floats) -> Book:
            return book.replace(quote=Numbers(np.where(rows, quote, theirs)))

        def excess(quote: Floats) -> Floats:
            known = fast(at(quote), self._needs_of(formula))
            return formula.values(known, book) - theirs

        before, now = theirs + 1, theirs
        was = excess(before)
        for _ in range(_SECANT_STEPS):
            miss = excess(now)
            step = np.nan_to_num(miss * (now - before) / (miss - was), posinf=0, neginf=0)
            before, was, now = now, miss, now - step
        return at(now)


def partition(rows: Rows, scopes: Sequence[Scope]) -> list[tuple[Ints, set[Scope]]]:
    """The rows that lie in the same scopes, each group with those scopes."""
    parts: list[tuple[Ints, set[Scope]]] = [(np.arange(len(rows)), set())]
    for scope in scopes:
        inside = scope.holds(rows)
        halves = []
        for found, held in parts:
            halves += [(found[inside[found]], held | {scope}), (found[~inside[found]], held)]
        parts = [(found, held) for found, held in halves if len(found)]
    return parts


def predict(rows: Rows, model: Model, measures: Sequence[str], route: Route = fast) -> Floats:
    """By measure and row."""
    return np.asarray(Predictor(rows, route, once=True).predict([model], measures)[0])
