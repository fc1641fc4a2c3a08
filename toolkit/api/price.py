"""Measures for each bond."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from aswproof.inputs.bond_flags import BOND_KEYWORDS, take_bonds
from aswproof.inputs.config import configured
from aswproof.inputs.jobs import Inputs, Job, measure_names
from aswproof.inputs.keywords import OF_WORKERS, checks_keywords
from aswproof.inputs.options import OPTION_NAMES, Options
from aswproof.market import limits
from aswproof.market.book import Floats, Ints, Mask
from aswproof.market.errors import InputError, Problem, warn
from aswproof.market.measures import MAIN_MEASURES, MEASURES, NOMINAL_MEASURES, REAL_MEASURES
from aswproof.numeric.reference.certify import certify
from aswproof.numeric.routes import fast
from aswproof.numeric.work import Workers
from aswproof.output.results import Result
from aswproof.output.screen import Screen
from aswproof.reading.bonds import columns

_MOST_NOTES = 20
# What one bond with no file gets beside the main measures.
_ALSO_ON_A_SCREEN = (
    *("yield_to_worst_pct", "swap_rate_pct", "i_spread_bp", "g_spread_bp"),
    *("modified_duration", "convexity", "dv01", "index_ratio", "settlement_price"),
)


@dataclass(frozen=True)
class Prices:
    job: Job
    values: dict[str, NDArray[Any]]
    certain: bool = True  # every digit asked for was certified
    modelled: bool = False  # they are another pricer's numbers

    @cached_property
    def rows(self) -> Ints:
        """The table's rows to show: those that were priced, and those that were set aside."""
        aside = self.job.set_aside
        return np.union1d(self.job.rows, aside) if len(aside) else self.job.rows

    def shown(self, column: pl.Series) -> pl.Series:
        return column if len(column) == len(self.rows) else column.gather(self.rows)

    def with_blanks(self) -> dict[str, NDArray[Any]]:
        """The values of the rows to show."""
        if len(self.rows) == len(self.job.rows):
            return self.values
        found, priced = {}, np.searchsorted(self.rows, self.job.rows)
        for name, values in self.values.items():
            found[name] = np.full(len(self.rows), None if values.dtype == object else np.nan)
            found[name][priced] = values
        return found

    def result(self) -> Result:
        table = self.job.reader.table
        carried = filter(columns.is_carried, table.columns)
        own = {name: self.shown(table.columns[name]).to_numpy() for name in carried}
        named = "id" in table.columns
        ids = self.job.ids_at(self.rows).to_numpy() if named else table.numbers(self.rows)
        arrays = {"id": ids, **own, **self.with_blanks()}
        return (
            Screen.of(self.job, arrays, self.modelled) if self.job.is_one_bond else Result(arrays)
        )


@checks_keywords([*OPTION_NAMES, *BOND_KEYWORDS], OF_WORKERS)
def price(
    bonds: Any = None,
    curve: Any = None,
    *,
    projection: Any = None,
    measures: str | Sequence[str] | None = None,
    digits: int | None = None,
    executor: Executor | None = None,
    model: Any = None,
    **options: Any,
) -> Result:
    """Price each bond. There is an array for `id`, each of your own columns and each measure.

    `bonds` is a path, a list of row mappings, a mapping of columns, or a pandas or polars frame.
    `curve` is any of those, a `Curve`, or a list of `(date, discount_factor)`. `projection` is the
    floating index's curve, if that is another. `measures` names what to work out; by default, the
    main measures for which there are inputs.

    The rows keep the input's order. Values are floats, and NaN where there is none. With `digits`
    they are `Decimal`s certified to that many digits, and None where there is none; an `executor`
    may share that work. With a `model` file, they are what that pricer would give.

    One bond needs no table: `price(settlement="2026-12-23", maturity="2036-03-15", coupon=4.5,
    price=101.25, flat_rate=4)`. In place of `price`, give `dirty_price`, `yield_pct`, `par_asw`,
    `mva_asw` or `z_spread`; add `market`, `frequency` and `day_count`, or `set` for any other term.
    `flat_rate` is a zero rate in percent, continuous on ACT/365F, and serves a table too.
    """
    bonds = take_bonds(bonds, options)
    read, given = configured(
        options, curve=curve, projection=projection, measures=measures, digits=digits, model=model
    )
    if model is None:
        warn_of_stored_model(given["model"])
    prices = run(bonds, options=read, workers=Workers(executor), **given)
    prices.job.warn_of_problems()
    return prices.result()


def warn_of_stored_model(model: Any) -> None:
    """A config file that was written for `validate` would otherwise change prices unseen."""
    if model is not None:
        warn(f"the config file names the model {model}, so these are that pricer's numbers")


def check_digits(digits: int) -> None:
    if not (isinstance(digits, int | np.integer) and 1 <= digits <= limits.DIGITS):
        raise InputError(f"--digits is {digits}; give a whole number from 1 to {limits.DIGITS}")


def run(
    bonds: Any,
    curve: Any,
    projection: Any,
    measures: Any,
    digits: int | None,
    options: Options,
    workers: Workers,
    model: Any = None,
) -> Prices:
    if digits is not None:
        check_digits(digits)
    if digits is not None and model is not None:
        raise InputError("a model's numbers are not certified; leave out --digits or --model")
    names = measure_names(measures)
    if names and digits is None:  # a value that is not certified comes with its error
        errors = [MEASURES[name].error for name in names]
        names += [error for error in errors if error and error not in names]
    inputs = Inputs(bonds, curve, projection, options)
    job = inputs.job(names or [*inputs.main_measures(), *_also_on_a_screen(inputs)])
    job.warn_of_rows_left_out()
    if digits is not None:
        return _certified(job, int(digits), workers)
    values = fast(job.book, job.measures, workers) if model is None else _modelled(job, model)
    _warn_of_blanks(job, values)
    return Prices(job, values, modelled=model is not None)


def _also_on_a_screen(inputs: Inputs) -> list[str]:
    if not inputs.table.from_flags:
        return []
    book, names = inputs.book, list(_ALSO_ON_A_SCREEN)
    if not (book.call_date.filled | book.call_schedule.filled).any():
        names.remove("yield_to_worst_pct")
    if book.base_index.filled.any():
        names = [name for name in names if name in (*REAL_MEASURES, *NOMINAL_MEASURES)]
    return [name for name in names if not inputs.lacking(name)]


def _modelled(job: Job, model: Any) -> dict[str, Floats]:
    from aswproof.stored.models import labels_of, read_model
    from aswproof.validation.diagnosis.prediction import predict
    from aswproof.validation.diagnosis.rows import Rows

    rows = Rows(job.book, {**labels_of(job), "id": job.ids})
    return dict(zip(job.measures, predict(rows, read_model(model), job.measures), strict=True))


def _wanted(job: Job, measure: str) -> Mask:
    """The rows that have the measure's inputs."""
    needs = MEASURES[measure].columns
    rows = job.book.filled(needs[0]) if needs else np.ones(len(job.book), bool)
    undefined = measure in MAIN_MEASURES and measure not in (*REAL_MEASURES, *NOMINAL_MEASURES)
    return rows & ~job.book.base_index.filled if undefined else rows


def _warn_of_blanks(job: Job, values: dict[str, Floats]) -> None:
    notes, table = [], job.reader.table
    for name in job.measures:
        blank = np.isnan(values[name])
        if not np.count_nonzero(blank):
            continue
        rows = job.rows[blank & _wanted(job, name)][: _MOST_NOTES + 1]
        message = "has no value for this bond; --digits 15 says why"
        notes += [table.problem(row, name, message) for row in rows.tolist()]
    _warn_of(notes)


def _certified(job: Job, digits: int, workers: Workers) -> Prices:
    bonds = map(job.book.bond, range(len(job.book)))
    rows = workers.map(
        "certifying", partial(certify, measures=job.measures, digits=digits), bonds, len(job.book)
    )
    notes, settled = [], True
    for name in job.measures:
        for row in np.flatnonzero(_wanted(job, name)).tolist():
            found = rows[row][name]
            if found.note:
                notes.append(job.reader.table.problem(int(job.rows[row]), name, found.note))
                settled = settled and found.settled
    _warn_of(notes)
    values = {name: np.array([row[name].value for row in rows], object) for name in job.measures}
    return Prices(job, values, settled)


def _warn_of(notes: list[Problem]) -> None:
    for note in notes[:_MOST_NOTES]:
        warn(note)
    if len(notes) > _MOST_NOTES:
        warn("... and more values like these")
