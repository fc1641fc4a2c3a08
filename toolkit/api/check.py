"""Drive a live pricer."""

import os
import shlex
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from aswproof.commands.pricer_files import files_of, guard_pricer
from aswproof.inputs.config import configured
from aswproof.inputs.jobs import measure_names
from aswproof.inputs.keywords import OF_REPORTS, checks_keywords
from aswproof.inputs.live_cases import CASE_FORMAT, read_again, read_cases, saved_cases
from aswproof.inputs.options import OF_LIVE_PRICERS, Options
from aswproof.market import limits
from aswproof.market.errors import InputError, quoted
from aswproof.market.measures import MEASURES
from aswproof.market.phrases import listed
from aswproof.numeric.work import ALONE, Workers
from aswproof.output.reports.files import Files, guard_written
from aswproof.output.reports.origin import Origin, python_call
from aswproof.output.reports.report import Report
from aswproof.output.writing import as_json, write
from aswproof.pricers.targets import TIMEOUT, OpenPricer, Target, open_target, source_file
from aswproof.stored.baselines import apply_baseline, save_baseline
from aswproof.stored.models import read_model
from aswproof.validation.coverage import least_share
from aswproof.validation.live.cases import PLACES, PLACES_ON_REQUEST, Case
from aswproof.validation.live.declarations import Declaration, allowed_values
from aswproof.validation.live.draws import cases_within, first_case, searched_cases
from aswproof.validation.live.drive import Driver
from aswproof.validation.live.keys import Keys
from aswproof.validation.live.offers import OFFERS
from aswproof.validation.tolerances import Given, stated_tolerances

EXAMPLES = 390


@dataclass(frozen=True)
class Scope:
    """The places to aim at, and the values allowed in some columns."""

    places: list[str]
    only: dict[str, list[Any]]
    skipped: Sequence[str] = ()

    @staticmethod
    def of(only: Mapping[str, Any] | None, skip: Sequence[str] | str) -> "Scope":
        texts = [skip] if isinstance(skip, str) else skip
        skipped = [name.strip() for text in texts for name in text.split(",")]
        for name in skipped:
            if name not in PLACES | PLACES_ON_REQUEST or set(skipped) >= set(PLACES):
                raise InputError(
                    f"--skip {quoted(name)}: choose some, not all, of {', '.join(PLACES)}"
                )
        if not isinstance(only or {}, Mapping):
            raise InputError("only is not a table; give the values allowed in each column")
        allowed = {
            name: allowed_values("--only", name, values) for name, values in (only or {}).items()
        }
        return Scope([place for place in PLACES if place not in skipped], allowed, skipped)

    def within(self, declaration: Declaration) -> "Scope":
        only = {**declaration.only, **self.only}
        for name in self.only.keys() & declaration.only.keys():
            only[name] = [value for value in self.only[name] if value in declaration.only[name]]
            if not only[name]:
                supported = ", ".join(map(str, declaration.only[name]))
                raise InputError(f"--only {name}: the pricer supports only {supported}; give those")
        skipped = [*self.skipped, *declaration.skip]
        places = [*self.places, *declaration.requested()]
        return Scope([place for place in places if place not in skipped], only, skipped)


@dataclass(frozen=True)
class Rules:
    """Which cases to put, and how to judge the answers."""

    seed: int = 0
    examples: int = EXAMPLES
    measures: str | Sequence[str] | None = None
    tolerance: Given = None
    only: Mapping[str, Any] | None = None
    skip: Sequence[str] = ()
    timeout: float = TIMEOUT
    min_checked: Any = None
    model: Any = None
    baseline: Any = None
    write_baseline: Any = None


def check_count(flag: str, count: int) -> None:
    if not (isinstance(count, int) and 1 <= count <= limits.CASES):
        raise InputError(f"{flag} is {count}; give a whole number from 1 to {limits.CASES:,}")


@checks_keywords(OF_LIVE_PRICERS, OF_REPORTS)
def check(
    pricer: Target | None = None,
    *,
    command: str | Sequence[str] | None = None,
    cells: Any = None,
    seed: int | None = None,
    examples: int | None = None,
    measures: str | Sequence[str] | None = None,
    tolerance: Given = None,
    only: Mapping[str, Any] | None = None,
    skip: Sequence[str] = (),
    timeout: float | None = None,
    replay: Any = None,
    save: Any = None,
    column: Mapping[str, str] | None = None,
    min_checked: float | None = None,
    model: Any = None,
    write_model: Any = None,
    baseline: Any = None,
    write_baseline: Any = None,
    output: Any = None,
    format: str | None = None,
    html: Any = None,
    junit: Any = None,
    rows: Any = None,
    _workers: Workers = ALONE,
    **options: Any,
) -> Report:
    """Put generated cases to a pricer, and diagnose and shrink whatever it gets wrong.

    `pricer` is a function. It may also be "module:function", "quantlib" or "financepy", which run
    in a process of their own, or the path of a workbook, with the file of its `cells`. Or give the
    `command` of a program that speaks JSON Lines. `column` maps the keys of replies to our
    measures, and `timeout` is in seconds a case, by default 10.

    `examples` is the number of cases, by default 390, and `seed` chooses them, by default 0. `only`
    maps columns to the values that the pricer supports, and `skip` names kinds of case to leave
    out. The smallest failing case is written to `save`, and `replay` puts such a case again.

    `measures`, `tolerance`, `min_checked`, `model`, `baseline`, `write_model`, `write_baseline`,
    `output`, `format`, `html`, `junit` and `rows` are as for `validate`.

    Options such as `set`, `set_where` and `z_compounding` change what we compute, and not what the
    pricer is sent. `config` is a file of any of these, and may declare what the pricer supports.
    """
    read, given = configured(
        {**options, "column": column},
        seed=seed,
        examples=examples,
        measures=measures,
        tolerance=tolerance,
        only=only,
        skip=skip or None,
        timeout=timeout,
        min_checked=min_checked,
        model=model,
        write_model=write_model,
        baseline=baseline,
        write_baseline=write_baseline,
        output=output,
        form=format,
        html=html,
        junit=junit,
        rows=rows,
    )
    named = {"pricer": pricer, "command": command, "cells": cells, "replay": replay}
    call = python_call("check", {**named, **given, "column": column, **options})
    config, files = options.get("config"), Files.taken_from(given)
    rules = Rules(**{name: value for name, value in given.items() if value is not None})
    spelt, stored = _as_typed(pricer, command), [rules.model, rules.baseline]
    _guard_files(files, rules, save, replay, [config, cells, read.holidays, source_file(pricer)])
    written = [*files.paths, save, rules.write_baseline]
    guard_pricer([os.fspath(path) for path in written if path is not None], *spelt)
    origin = Origin.of(call, [*files_of(*spelt), replay, config, cells, read.holidays, *stored])
    report = run(
        pricer, command, replay, rules, replace(read, config=config), _workers, origin, cells
    )
    if report._evidence.extra["example"] and save is not None:
        save_example(report, save)
    if rules.write_baseline is not None:
        save_baseline(report._evidence, rules.write_baseline)
    files.save(report)
    return report


def _guard_files(files: Files, rules: Rules, save: Any, replay: Any, inputs: list[Any]) -> None:
    """A case, a model or a baseline may be written again in place, but over nothing else."""
    cases, models = [replay, save], [rules.model, files.write_model]
    baselines = [rules.baseline, rules.write_baseline]
    files.guard([*inputs, *cases, *models, *baselines])
    guard_written({"save": save}, [*inputs, *models, *baselines])
    guard_written({"write_model": files.write_model}, [*inputs, *cases, *baselines])
    guard_written({"write_baseline": rules.write_baseline}, [*inputs, *cases, *models])


def _as_typed(
    pricer: Target | None, command: str | Sequence[str] | None
) -> tuple[str | None, str | None]:
    """The target and the command as a command line gives them. A function's file stands for it."""
    target = source_file(pricer) if callable(pricer) else str(pricer or "")
    if command is not None and not isinstance(command, str):
        command = shlex.join(map(str, command))
    return target or None, command


def run(
    pricer: Target | None,
    command: str | Sequence[str] | None,
    replay: Any,
    rules: Rules,
    options: Options,
    workers: Workers,
    origin: Origin,
    cells: Any = None,
) -> Report:
    check_count("--examples", rules.examples)
    scope, names = Scope.of(rules.only, rules.skip), measure_names(rules.measures)
    stated, least = stated_tolerances(rules.tolerance), least_share(rules.min_checked)
    keys, ours = _keys(options), _our_side(options)
    known = None if rules.model is None else read_model(rules.model)
    saved = None if replay is None else saved_cases(replay)
    with open_target(
        pricer, command=command, cells=cells, timeout=rules.timeout, config=options.config
    ) as live:
        cases, notes = (saved, []) if saved else _drawn(live, scope, rules)
        notes += _given_notes(live.pricer.declared(cases[0]))
        book = read_cases(cases, ours)
        live.pricer.expect(cases)
        driver = Driver(
            live.name,
            live,
            partial(read_again, options=ours),
            names,
            stated,
            scope.only,
            workers,
            keys,
            least,
            known,
        )
        if rules.baseline is not None:
            driver.excuse = lambda found: apply_baseline(found, rules.baseline, found.ids)
        evidence = driver.run(cases, book)
    evidence.notes[:0] = notes
    evidence.replayed = saved is not None
    evidence.extra["seed"] = rules.seed
    if example := evidence.extra["example"]:
        if expected := evidence.extra.get("expected"):
            expected = expected | keys.source_of(expected["measure"])
        evidence.extra["reproduction"] = live.script(example, expected)
    return Report(evidence, origin)


def _keys(options: Options) -> Keys:
    """A config file that also serves `validate` may map the headers of bond columns."""
    renamed = {
        theirs: ours
        for theirs, ours in options.column.items()
        if not (options.config and ours and ours not in MEASURES)
    }
    return Keys(renamed, options.scale)


def _our_side(options: Options) -> Options:
    """Those of the options that say how we price a case."""
    names = set(OF_LIVE_PRICERS) - {"config", "scale"}
    return Options(**{name: getattr(options, name) for name in names})


def _drawn(live: OpenPricer, scope: Scope, rules: Rules) -> tuple[list[Case], list[str]]:
    """Cases that the pricer supports, and notes on what that leaves out."""
    declaration = live.pricer.declared(first_case(scope.places, rules.seed, scope.only))
    if replace(declaration, needs=()) == Declaration():
        return searched_cases(scope.places, rules.examples, rules.seed, scope.only), []
    own = scope.within(declaration)
    cases, missed = cases_within(
        own.places, rules.examples, rules.seed, own.only, declaration.covers
    )
    if not cases:
        raise InputError("no kind of case is left that the pricer supports; give --skip fewer")
    notes = []
    if supported := declaration.limits():
        notes.append(f"Cases keep to what the pricer supports: {'; '.join(supported)}.")
    untried = [place for place in scope.places if place in missed or place not in own.places]
    if untried:
        notes.append(f"These kinds of case are beyond it, and were not tried: {listed(untried)}.")
    return cases, notes


def _given_notes(declaration: Declaration) -> list[str]:
    given = [name for name in declaration.needs if OFFERS[name].is_our_work]
    note = f"The pricer was given our {listed(given)}, so that part of the work is not checked."
    return [note] if given else []


def save_example(report: Report, path: Any) -> None:
    evidence = report._evidence
    write(as_json({"format": CASE_FORMAT, "rows": [evidence.extra["example"]]}), path)
    evidence.notes.append(f"The smallest failing case is saved; run it again with --replay {path}")
