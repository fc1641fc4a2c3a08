"""Results as tables, ready to be written."""

from dataclasses import asdict

import numpy as np
import polars as pl

from aswproof.api.price import Prices
from aswproof.inputs.jobs import Job
from aswproof.market.book import Numbers
from aswproof.market.dates import EPOCH
from aswproof.market.measures import MEASURES
from aswproof.numeric.reference.intervals import Imprecise, Undefined
from aswproof.numeric.reference.statement import statement
from aswproof.reading.bonds import columns

from .showing import digits_text


def price_frame(prices: Prices, with_inputs: bool, exact_text: bool) -> pl.DataFrame:
    """With its inputs, in our spelling, the table can be read again as a bonds or marks file."""
    job, table = prices.job, prices.job.reader.table
    found = {"id": job.ids_at(prices.rows)}
    for name, column in table.columns.items():
        if columns.is_carried(name):
            found[name] = prices.shown(column)
        elif with_inputs and name != "id":
            label, cells = _input_column(prices, name, exact_text)
            found[label] = prices.shown(cells)
    for name, values in prices.with_blanks().items():
        if values.dtype == object:  # certified
            found[name] = pl.Series([digits_text(value) for value in values], dtype=pl.String)
        else:
            found[name] = pl.Series(values)
    return pl.DataFrame(found)


def _input_column(prices: Prices, name: str, exact_text: bool) -> tuple[str, pl.Series]:
    """Its header in the output, and its cells."""
    job, table = prices.job, prices.job.reader.table
    column = table.columns[name]
    if name not in prices.values:
        if name in MEASURES and job.reader.parsed(name) is None:  # unused, so left as it is
            return table.headers.get(name, name), column
        return name, _respelt(job, name, exact_text)
    only_quotes = job.book.quoted_as.among(name).sum() >= job.kept(column).count()
    if only_quotes and not len(job.set_aside):
        return name, column  # this keeps its place, which the result then takes
    label = f"input_{name}"
    while label in table.columns:
        label = f"input_{label}"
    return label, column


def _respelt(job: Job, name: str, exact_text: bool) -> pl.Series:
    reader = job.reader
    if name in reader.dates:
        days = reader.dates[name]
        return pl.Series(
            np.where(days.filled, np.datetime64(EPOCH, "D") + days.days, np.datetime64("NaT", "D"))
        )
    numbers: Numbers | None = reader.numbers.get(name) or reader.parsed(name)
    if numbers is None:
        return reader.table.columns[name]
    if exact_text and isinstance(numbers.texts, pl.Series):
        return numbers.texts
    return pl.Series(numbers.values)


def flow_frame(job: Job, measure: str) -> pl.DataFrame:
    """Each bond's lines, with the level of the measure at which they add up to zero."""
    lines: list[dict[str, object]] = []
    ids = job.ids
    for row in range(len(job.book)):
        try:
            level, found = statement(job.book.bond(row), measure)
        except (Undefined, Imprecise) as reason:
            job.reader.table.reject(
                job.rows[row : row + 1], measure, f"cannot be worked out: {reason}"
            )
        else:
            lines += [{"id": ids[row], **asdict(line), measure: level} for line in found]
    if not (lines and job.reader.options.keep_going):
        job.reader.table.raise_problems()
    return pl.DataFrame(lines, infer_schema_length=None)
