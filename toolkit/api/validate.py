"""Check a file of another pricer's results."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
import polars as pl

from aswproof.inputs.accounting import reading_of
from aswproof.inputs.config import configured
from aswproof.inputs.jobs import Inputs, measure_names
from aswproof.inputs.keywords import OF_REPORTS, OF_WORKERS, checks_keywords
from aswproof.inputs.options import FILE_OPTIONS, OPTION_NAMES, Options
from aswproof.inputs.own_columns import OwnColumns
from aswproof.inputs.unread import (
    mapping_doubts,
    mapping_notes,
    null_doubts,
    rival_doubts,
    second_column_notes,
    unread_measures,
)
from aswproof.market.book import Mask, Numbers
from aswproof.market.errors import InputError, quoted, warn
from aswproof.market.measures import MEASURES, PRICE_QUOTES
from aswproof.market.phrases import listed
from aswproof.numeric import routes
from aswproof.numeric.work import Workers
from aswproof.output.reports.files import Files, guard_written
from aswproof.output.reports.origin import Origin, python_call
from aswproof.output.reports.report import Report
from aswproof.stored.baselines import apply_baseline, save_baseline
from aswproof.stored.models import guard_model, labels_of, read_model
from aswproof.validation import coverage
from aswproof.validation.compare import Comparison, Marks, compare, finest_digit, rounding_doubts
from aswproof.validation.evidence import Evidence
from aswproof.validation.identities import IDENTITIES, check_identities
from aswproof.validation.rounded_inputs import grouping_notes
from aswproof.validation.tolerances import DEFAULTS, Given, stated_tolerances

_BYSTANDERS = ("i_spread_bp", "g_spread_bp")
_ONLY_FLAGS = {
    **OF_REPORTS,
    **OF_WORKERS,
    "no_diagnosis": "give diagnose=False",
    "write_baseline": "run `aswproof validate --write-baseline FILE` once, then give baseline=",
}
_MEASURES_SUGGESTED = ("yield_pct", "par_asw_bp", "mva_asw_bp", "yield_accrete_bp", "z_spread_bp")
_MOST_DECIMALS = 300  # ten to the minus this is still a float
# A tolerance that printing has widened draws a warning once it reaches both of these.
_COARSE_TOLERANCE, _COARSE_MULTIPLE_OF_DEFAULT = 0.05, 50
_OUR_ERRORS = {measure.error for measure in MEASURES.values()}


@dataclass(frozen=True)
class Rules:
    """What to check, and how strictly."""

    measures: str | Sequence[str] | None = None
    tolerance: Given = None
    rounded: Mapping[str, Any] | None = None
    baseline: Any = None
    diagnose: bool = True
    min_checked: Any = None
    model: Any = None
    notional: str | None = None


@checks_keywords(OPTION_NAMES, _ONLY_FLAGS)
def validate(
    marks: Any,
    curve: Any = None,
    *,
    projection: Any = None,
    measures: str | Sequence[str] | None = None,
    tolerance: Given = None,
    rounded: Mapping[str, int] | None = None,
    baseline: Any = None,
    diagnose: bool = True,
    executor: Executor | None = None,
    min_checked: float | None = None,
    model: Any = None,
    write_model: Any = None,
    write_baseline: Any = None,
    notional: str | None = None,
    output: Any = None,
    format: str | None = None,
    html: Any = None,
    junit: Any = None,
    rows: Any = None,
    **options: Any,
) -> Report:
    """Check the results in `marks`, a table of bonds with columns named as the measures.

    `curve`, `projection` and `executor` are as for `price`. `measures` names those to check; by
    default all that the table has. With `diagnose=False`, no causes are looked for.

    `tolerance` is in bp for spreads and yields, or maps measures to tolerances in their own units.
    `rounded` maps input columns to the decimals that they were rounded to. A pass needs the share
    `min_checked` of the rows to have been checked, by default a tenth.

    `baseline` is a file of accepted differences, and `model` is a file of accepted causes.
    `write_baseline` and `write_model` are where to save those that are found.

    `html`, `junit`, `rows` and `output` are paths to write, as with the flags of those names. The
    ending of `output` chooses its `format`, so `output="report.xlsx"` gives the workbook.
    `notional` is the header of the face amounts, for the money at stake.
    """
    read, given = configured(
        options,
        curve=curve,
        projection=projection,
        measures=measures,
        tolerance=tolerance,
        rounded=rounded,
        baseline=baseline,
        diagnose=None if diagnose else False,
        min_checked=min_checked,
        model=model,
        write_model=write_model,
        write_baseline=write_baseline,
        notional=notional,
        output=output,
        form=format,
        html=html,
        junit=junit,
        rows=rows,
    )
    call = python_call("validate", {"marks": marks, **given, **options})
    curve, projection = given.pop("curve"), given.pop("projection")
    files, write_baseline = Files.taken_from(given), given.pop("write_baseline")
    rules = Rules(**{name: value for name, value in given.items() if value is not None})
    inputs = [marks, curve, projection, options.get("config")]
    inputs += [getattr(read, name) for name in FILE_OPTIONS]
    # A model or a baseline may be written again in place.
    files.guard([*inputs, rules.baseline, rules.model, files.write_model, write_baseline])
    guard_written({"write_baseline": write_baseline}, [*inputs, rules.model, files.write_model])
    if files.write_model is not None:
        guard_model(files.write_model, [*inputs, rules.baseline], rules.diagnose)
    origin = Origin.of(call, [*inputs, rules.baseline, rules.model])
    workers = Workers(executor, remote=executor is not None)
    report = run(marks, curve, projection, rules, read, workers, origin)
    if write_baseline is not None:
        save_baseline(report._evidence, write_baseline)
    files.save(report)
    return report


def run(
    source: Any,
    curve: Any,
    projection: Any,
    rules: Rules,
    options: Options,
    workers: Workers,
    origin: Origin,
) -> Report:
    stated, asked = stated_tolerances(rules.tolerance), measure_names(rules.measures)
    least = coverage.least_share(rules.min_checked)
    model = None if rules.model is None else read_model(rules.model)
    inputs = Inputs(source, curve, projection, options, PRICE_QUOTES)
    table, found = inputs.table, results_in(inputs, asked)
    # With no curve, spreads can still be held against each other.
    related = any(identity.measure in found and identity.source in found for identity in IDENTITIES)
    no_curve = [name for name in found if related and inputs.lacking(name) == "--curve"]
    job = inputs.job(
        [name for name in found if name not in no_curve],
        rows_needing={name: column.checked for name, column in found.items()},
    )
    marks, own = found, OwnColumns.of(job, rules.notional)
    if len(job.rows) < table.size:
        marks = {name: column.take(job.rows) for name, column in found.items()}
    lookalikes = {} if asked else unread_measures(job, found)
    unread = [] if asked else [*coverage.unread_results(lookalikes, "column"), *null_doubts(job)]
    has_marks = any(column.checked.any() for column in marks.values())
    if not (has_marks or asked or len(job.set_aside) or unread):
        raise _nothing_to_check(inputs)
    related = related and not rules.rounded
    wanted = list(dict.fromkeys(job.measures + (["dirty_price"] if related else [])))
    ours = routes.fast(job.book, wanted, workers)
    priced = {name: marks[name] for name in job.measures}
    comparisons = compare(job.book, priced, stated, rules.rounded, workers, ours)
    evidence = Evidence(
        table.source,
        job.book,
        job.ids,
        comparisons,
        check_identities(job.book, marks, stated, ours["dirty_price"]) if related else [],
        problems=job.problems,
        doubts=[*unread, *rival_doubts(table, list(found))],
        notes=[f"{note[0].upper()}{note[1:]}." for note in table.notes],
        explain=rules.diagnose,
        reading=reading_of(job),
    )
    if any(comparison.failing.any() for comparison in comparisons):
        evidence.labels = labels_of(job)
    if model is not None:
        evidence.accept_model(model)
    if no_curve:
        evidence.doubts.append(
            f"Without --curve, {listed(no_curve)} were not priced. They were only held"
            " against each other, by identities that assume one curve."
        )
    evidence.notes += second_column_notes(job, found, lookalikes)
    if asked:
        evidence.notes += mapping_notes(job, asked)
    else:
        evidence.doubts += mapping_doubts(job)
    uses_curve = any("curve" in MEASURES[name].market for name in found)
    if found and curve is not None and not uses_curve:
        evidence.notes.append("No spread was checked, although a curve was given.")
    if rules.rounded:
        evidence.doubts += rounding_doubts(comparisons)
        evidence.notes += grouping_notes(job.book, rules.rounded)
    evidence.doubt_coverage(least, asked, "rows")
    _note_tolerances(evidence, comparisons)
    if rules.baseline is not None:
        apply_baseline(evidence, rules.baseline, job.every_id)
    evidence.excuse_identities()
    return Report(evidence, origin, own)


def _nothing_to_check(inputs: Inputs) -> InputError:
    if left := [text for name, text in inputs.reader.assumed.items() if name in _BYSTANDERS]:
        return inputs.table.error(f"has nothing to check, as {listed(left)}; give the curve")
    return inputs.table.error(
        "has nothing to check; put the pricer's results in columns such as"
        f" {', '.join(_MEASURES_SUGGESTED)}"
    )


def results_in(inputs: Inputs, asked: Sequence[str] | None) -> dict[str, Marks]:
    """The columns of results that have a cell to check."""
    table, found = inputs.table, {}
    given = [name for name in MEASURES if name in table.columns and name not in _OUR_ERRORS]
    for name in asked or given:
        if name not in table.columns:
            raise table.error("is missing; add it, or leave it out of --measures", name)
        if not asked and _is_a_bystander(inputs, name):
            header = quoted(table.headers[name])
            inputs.reader.assumed[name] = f"{header} is not checked without {inputs.lacking(name)}"
            continue
        numbers, written = inputs.reader.results(name)
        checked = written & ~_is_quote_or_before(inputs, name)
        if table.aside is not None:
            checked &= ~table.aside
        if checked.any():
            printed = _printed(numbers, checked, table.columns[name])
            found[name] = Marks(numbers.values, checked, printed, numbers.texts is None)
            inputs.reader.forget_text(name)
    return found


def _is_a_bystander(inputs: Inputs, name: str) -> bool:
    """Vendors' exports carry these two spreads whether or not the user has their curves."""
    is_vendors = name in _BYSTANDERS and inputs.table.headers.get(name, name) != name
    return is_vendors and bool(inputs.lacking(name))


def _is_quote_or_before(inputs: Inputs, name: str) -> Mask:
    """A price column ahead of the row's quote was passed over as empty, so it is no result."""
    if name in PRICE_QUOTES and not inputs.reader.options.quote:
        return inputs.book.quoted_as.among(*PRICE_QUOTES[PRICE_QUOTES.index(name) :])
    return inputs.book.quoted_as.among(name)


def _printed(numbers: Numbers, checked: Mask, column: pl.Series) -> float:
    """The finest digit that the checked cells show, or 0 if they set no limit."""
    if column.dtype.is_integer():
        return 1.0
    if not isinstance(numbers.texts, pl.Series):
        return finest_digit(numbers.values[checked])
    texts = numbers.texts.filter(checked & np.isfinite(numbers.values))
    if not len(texts) or texts.str.contains("/", literal=True).any():
        return 0.0
    point = texts.str.find(".", literal=True)
    decimals = (texts.str.len_bytes().cast(pl.Int64) - point - 1).fill_null(0)
    return float(10.0 ** -min(int(decimals.to_numpy().max()), _MOST_DECIMALS))


def _note_tolerances(evidence: Evidence, comparisons: Sequence[Comparison]) -> None:
    for comparison in comparisons:
        name, tolerance = comparison.measure, comparison.tolerance
        unit = MEASURES[name].unit
        coarse = max(_COARSE_TOLERANCE, _COARSE_MULTIPLE_OF_DEFAULT * DEFAULTS[unit])
        if tolerance.reason != "as asked" and tolerance.value >= coarse:
            warn(
                f"{name} is printed so coarsely that gaps of up to {tolerance.value:g} {unit}"
                " pass; export more digits"
            )
        if np.any(comparison.allowance):
            evidence.notes.append(
                "Rounded inputs or convergence error add up to"
                f" {np.max(comparison.allowance):.3g} {unit} to the"
                f" tolerance of {name}."
            )
