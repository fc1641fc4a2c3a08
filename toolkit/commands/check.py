import re
from dataclasses import fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aswproof.market.errors import InputError, warn

from . import destinations, pricer_files, progress, reports, shared
from .helping import Command

if TYPE_CHECKING:
    from aswproof.output.reports.report import Report

_CASE_FOLDER = Path(".aswproof")
_LONGEST_CASE_NAME = 60


@click.command(
    "check",
    cls=Command,
    examples=["check pricer.py:slipped", 'check --command "node pricer.js"'],
    common="--command --examples --measures --tolerance --html",
)
@shared.target_flags
@click.option(
    "--seed", type=int, default=0, show_default=True, help="Another seed gives other cases."
)
@click.option("--examples", type=int, default=390, show_default=True, help="How many cases.")
@shared.scope_flags
@click.option(
    "--save",
    type=shared.FILE,
    help="Where the smallest failing case goes; by default under .aswproof.",
)
@click.option("--replay", type=shared.FILE, help="Run a saved case or a vectors file instead.")
@click.option(
    "--column",
    multiple=True,
    callback=shared.pairs,
    metavar="THEIRS=OURS",
    help="Read a key of its replies as one of our measures.",
)
@reports.flags
@shared.our_side_flags
def command(
    target: str | None, command: str | None, save: str | None, replay: str | None, **options: Any
) -> None:
    """Drive a live pricer with generated cases.

    TARGET is module:function, quantlib, financepy, or a workbook with --cells. Flags such as --set
    and --z-compounding change what we compute, and not the cases that the pricer is sent.
    """
    from aswproof.api import check as checking
    from aswproof.inputs.config import options_among
    from aswproof.output.reports.files import Files
    from aswproof.stored.baselines import save_baseline

    outputs = Files.taken_from(options)
    baseline, write_baseline = options["baseline"], options["write_baseline"]
    model = options["model"]
    inputs = shared.input_paths(replay, None, None, options)
    written = [*outputs.paths, save, write_baseline]
    pricer_files.guard_pricer(written, target, command)
    destinations.guard_outputs(written, inputs)
    # A model or a baseline may be written again in place.
    reports_and_case = [*outputs.reports, save]
    destinations.guard_outputs([*reports_and_case, write_baseline], [model])
    destinations.guard_outputs([*reports_and_case, outputs.write_model], [baseline])
    outputs.guard(inputs)
    origin = reports.origin([*pricer_files.files_of(target, command), *inputs, baseline, model])
    names = {rule.name for rule in fields(checking.Rules)}
    rules = checking.Rules(**{name: value for name, value in options.items() if name in names})
    with progress.workers() as workers:
        report = checking.run(
            target,
            command,
            replay,
            rules,
            options_among(options),
            workers,
            origin,
            options["cells"],
        )
    if report._evidence.extra["example"] and (save or not replay):
        _keep_case(report, save, target or command or "")
    if write_baseline:
        save_baseline(report._evidence, write_baseline)
    reports.finish(report, outputs)


def _keep_case(report: "Report", save: str | None, pricer: str) -> None:
    """A case that cannot be saved must not cost the user the verdict."""
    from aswproof.api.check import save_example

    name = re.sub(r"\W+", "-", pricer, flags=re.ASCII).strip("-")[-_LONGEST_CASE_NAME:]
    path = save or _CASE_FOLDER / f"{name}.json"
    try:
        if not save:
            _CASE_FOLDER.mkdir(exist_ok=True)
        save_example(report, path)
    except (OSError, InputError):
        warn(
            f"{path} cannot be written, so the failing case is not saved; give --save another path"
        )
