"""What instrument each row of a curve is, and which rows cannot be used."""

from collections.abc import Callable

import numpy as np
import polars as pl

from aswproof.inputs.options import Options
from aswproof.market.book import Coded, Ints, Mask
from aswproof.market.errors import quoted
from aswproof.market.words import squash
from aswproof.reading.cells.columns import option
from aswproof.reading.tables import Table

from . import words as curve_words
from .account import first_of
from .columns import free_columns, holds_numbers, shell_word, texts
from .words import NOT_BOOTSTRAPPED, Instrument

_NOUNS = {
    Instrument.BASIS: "basis swaps",
    Instrument.FUTURE: "futures",
    Instrument.BOND: "bonds or bills",
    Instrument.FRA: "FRAs",
    Instrument.FORWARD_SWAP: "forward-starting swaps",
    Instrument.DEPOSIT: "deposits",
    Instrument.SWAP: "swaps",
    Instrument.UNKNOWN: "rows of unknown type",
}
# A row's instrument is held as its place in this order, so that the least one prevails.
_ORDER: tuple[Instrument | None, ...] = (*Instrument, None)
_SPOT = (Instrument.DEPOSIT, Instrument.SWAP)
# A quote in this range, in a curve that also has ordinary rates, is a future's price.
_LOWEST_PRICE, _HIGHEST_PRICE = 85, 105
_ORDINARY_RATE = 25
_EXAMPLES = 5


class RowTypes:
    """Gathers what the type columns, the names, the tenors and the values say of each row."""

    def __init__(self, table: Table, options: Options, values: str) -> None:
        self.table, self._options = table, options
        free = {
            name: squash(table.headers[name])
            for name in free_columns(table, options)
            if name != values and not holds_numbers(table, name)
        }
        self._type_columns = [name for name in table.columns if name == "instrument"]
        self._type_columns += [name for name in free if free[name] in curve_words.TYPE_HEADERS]
        names = [
            name
            for name in free
            if free[name] in curve_words.NAME_HEADERS and table.columns[name].n_unique() > 1
        ]
        self._naming = [*self._type_columns, *names]
        self.columns = list(self._type_columns)
        self._ranks = np.full(table.size, _ORDER.index(None))
        self._read_types()
        for name in names:
            if self._take_hints(name, _unless_spot):
                self.columns.append(name)
        if "tenor" in table.columns:
            self._naming.append("tenor")
            self._take_hints("tenor", curve_words.instrument_in_tenor)
        self._learn_futures_prices(values)

    @property
    def instruments(self) -> Coded[Instrument | None]:
        return Coded(self._ranks, _ORDER)

    def among(self, *instruments: Instrument | None) -> Mask:
        return self.instruments.among(*instruments)

    def _ranks_in(self, name: str, classify: Callable[[str], Instrument | None]) -> Ints:
        cells = texts(self.table, name).fill_null("")
        ranks = {cell: _ORDER.index(classify(cell) if cell else None) for cell in cells.unique()}
        return cells.replace_strict(ranks, return_dtype=pl.Int64).to_numpy()

    def _read_types(self) -> None:
        """A column with no type that we know may hold tickers, so it yields to the others."""
        unknown, doubtful = _ORDER.index(Instrument.UNKNOWN), np.zeros(self.table.size, bool)
        for name in self._type_columns:
            found = self._ranks_in(name, curve_words.instrument)
            self._ranks = np.minimum(self._ranks, found)
            if (found < unknown).any():
                doubtful |= found == unknown
        self._ranks[doubtful & ~self.among(*NOT_BOOTSTRAPPED)] = unknown

    def _take_hints(self, name: str, classify: Callable[[str], Instrument | None]) -> bool:
        """Whether the column told us anything. Only a basis or a future overrules a type."""
        found = self._ranks_in(name, classify)
        decisive = Coded(found, _ORDER).among(Instrument.BASIS, Instrument.FUTURE)
        taken = (self.among(None) | decisive) & (found < self._ranks)
        self._ranks = np.where(taken, found, self._ranks)
        return bool(taken.any())

    def _learn_futures_prices(self, name: str) -> None:
        cells = texts(self.table, name).str.replace(",", ".", literal=True)
        values = cells.cast(pl.Float64, strict=False).to_numpy()
        if (values < _ORDINARY_RATE).any() or "convexity_bp" in self.table.columns:
            prices = (values > _LOWEST_PRICE) & (values < _HIGHEST_PRICE)
            self._ranks[prices & self.among(None)] = _ORDER.index(Instrument.FUTURE)

    def skipped(self, unusable: tuple[Instrument, ...]) -> tuple[Mask, tuple[str, ...]]:
        """The rows that the user leaves out, and sentences on them. Unusable ones must be."""
        given = self._options.curve_skip or ""
        text = given if isinstance(given, str) else ",".join(given)
        chosen = option("--curve-skip", text, curve_words.instruments_to_skip)
        present = [instrument for instrument in Instrument if self.among(instrument).any()]
        if refused := [each for each in present if each in unusable and each not in chosen]:
            rows = " or ".join(map(self._describe, refused))
            raise self.table.error(
                f"no curve is built from {rows}; {self._remedy(refused, chosen)}"
            )
        notes = (f"It leaves out {self._describe(each)}." for each in present if each in chosen)
        return self.among(*chosen), tuple(notes)

    def _remedy(self, refused: list[Instrument], chosen: frozenset[Instrument]) -> str:
        skip = [each for each in Instrument if each in chosen or each in refused]
        others_remain = not self.among(*skip).all()
        remedy = "give deposits, FRAs or swaps"
        if others_remain:
            remedy = f"give --curve-skip {','.join(skip)} to build it from the other rows"
        if self.columns and (refused == [Instrument.UNKNOWN] or not others_remain):
            headers = (self.table.headers[name] for name in self.columns)
            flags = " ".join(f"--column {shell_word(header + '=')}" for header in headers)
            remedy += f", or {flags} if every row is a par rate from spot"
        if Instrument.FUTURE in refused:
            remedy += ". To use futures among par rates, add a convexity_bp column"
        return remedy

    def _describe(self, instrument: Instrument) -> str:
        rows = np.flatnonzero(self.among(instrument)).tolist()
        examples = [self._row_name(row) for row in rows[:_EXAMPLES]]
        return f"the {_NOUNS[instrument]} ({first_of(examples, len(rows))})"

    def name(self, row: int) -> str:
        cells = (self.table.columns[name][row] for name in self._naming)
        return " ".join(str(cell).strip() for cell in cells if cell is not None)

    def _row_name(self, row: int) -> str:
        name, number = self.name(row), self.table.number(row)
        return f"row {number} {quoted(name)}" if name else f"row {number}"


def _unless_spot(text: str) -> Instrument | None:
    named = curve_words.instrument_named(text)
    return None if named in _SPOT else named


def unusable_instruments(
    kind: str, header_states_kind: bool, has_convexity: bool
) -> tuple[Instrument, ...]:
    """A discount factor or a zero rate is good whichever instrument it was found from."""
    if kind == "par_rate":
        usable = Instrument.FUTURE if has_convexity else None
        return tuple(each for each in NOT_BOOTSTRAPPED if each is not usable)
    if header_states_kind or kind == "discount_factor":
        return ()
    return Instrument.BASIS, Instrument.FUTURE
