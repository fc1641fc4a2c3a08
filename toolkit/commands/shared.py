"""Flags and plumbing that several commands have in common."""

import sys
from collections.abc import Callable, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, Any

import click

from aswproof.inputs.bond_flags import BOND_FLAGS, EXAMPLE
from aswproof.inputs.options import (
    CONDITION,
    FILE_OPTIONS,
    NO_FLAG,
    OF_CURVES,
    OF_LIVE_PRICERS,
    RULE,
    Options,
)
from aswproof.market.errors import InputError, Problem, quoted

from . import BAD_INPUT, show_problems
from .configuring import with_config
from .destinations import TABLE_FORMS

if TYPE_CHECKING:
    from aswproof.inputs.jobs import Job

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]
FILE = click.Path(readable=False)
_MOST_JOBS = 512
A_BOND = f"{EXAMPLE} --flat-rate 4"  # for the examples in --help


def together(*decorators: Decorator) -> Decorator:
    def decorate(function: Callable[..., Any]) -> Callable[..., Any]:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return decorate


def pairs(_context: Any, flag: click.Parameter, given: Sequence[str]) -> dict[str, str]:
    """NAME=VALUE, any number of times."""
    for text in given:
        if "=" not in text:
            raise click.BadParameter(f"{quoted(text)} has no =; write it as {flag.metavar}")
    # A schedule holds further signs, as a user's header may.
    split = str.partition if flag.metavar == "COLUMN=VALUE" else str.rpartition
    return {name.strip(): value.strip() for name, _, value in (split(text, "=") for text in given)}


def _flag(option: Any) -> Decorator:
    notes, settings = option.metadata, dict[str, Any]()
    if notes["choices"]:
        settings["type"] = click.Choice(list(map(str, notes["choices"])), case_sensitive=False)
    elif notes["metavar"] in (CONDITION, RULE):
        settings.update(multiple=True, nargs=len(notes["metavar"].split()))
    elif "=" in notes["metavar"]:
        settings.update(multiple=True, callback=pairs)
    elif not notes["metavar"]:
        settings["is_flag"] = True
    elif notes["metavar"] == "FILE":
        settings["type"] = FILE
    return click.option(
        f"--{option.name.replace('_', '-')}",
        help=notes["help"],
        metavar=notes["metavar"] or None,
        **settings,
    )


market_flags = together(
    click.option("--curve", type=FILE, help="The discount curve."),
    click.option("--projection", type=FILE, help="The index's own curve, if it has one."),
    *(_flag(option) for option in fields(Options) if option.metadata["metavar"] != NO_FLAG),
    with_config,
)
bond_flags = together(
    *(
        click.option(*flag.spellings, flag.column, metavar=flag.metavar, help=flag.help)
        for flag in BOND_FLAGS.values()
    )
)
curve_flags = together(
    *(_flag(option) for option in fields(Options) if option.name in OF_CURVES), with_config
)
our_side_flags = together(
    *(_flag(option) for option in fields(Options) if option.name in OF_LIVE_PRICERS), with_config
)
# What `targets.open_target` takes.
target_flags = together(
    click.argument("target", required=False),
    click.option(
        "--command", metavar="PROGRAM", help="A program that speaks JSON Lines, in place of TARGET."
    ),
    click.option(
        "--cells", type=FILE, help="Where a workbook takes its inputs and gives its results."
    ),
    click.option(
        "--timeout", type=float, default=10, show_default=True, help="Seconds for one case."
    ),
)
scope_flags = together(
    click.option(
        "--only",
        multiple=True,
        callback=pairs,
        metavar="COLUMN=A,B",
        help="Keep a day count or frequency to these values.",
    ),
    click.option(
        "--skip", multiple=True, metavar="KIND", help="Leave out a kind of case, such as stubs."
    ),
)
worker_flags = together(
    click.option(
        "--jobs",
        type=click.IntRange(1, _MOST_JOBS),
        help="Processes and threads; by default one a core.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Share the work on this Dask cluster."),
)


def output_flags(*forms: str) -> Decorator:
    forms = forms or TABLE_FORMS
    return together(
        click.option(
            "--format",
            "form",
            type=click.Choice(forms),
            help=f"By default {forms[0]}, or what the ending of -o's name says.",
        ),
        click.option("-o", "--output", type=FILE, help="Write here, not to standard output."),
    )


def input_paths(
    source: str | None, curve: str | None, projection: str | None, options: dict[str, Any]
) -> list[str]:
    named = [options.get(name) for name in (*FILE_OPTIONS, "cells")]
    return [path for path in (source, curve, projection, *named) if path]


def assumed(job: "Job", form: str) -> dict[str, Any]:
    """What one bond's flags left unsaid: as a key for JSON, or else on standard error."""
    from aswproof.inputs.accounting import assumptions_of_one_bond
    from aswproof.output.screen import assumed_text

    if not job.is_one_bond:
        return {}
    if form != "json":
        click.echo(assumed_text(job), err=True)
    return {"assumed": assumptions_of_one_bond(job)}


def finish(problems: Sequence[Problem], status: int = 0) -> None:
    if problems:
        show_problems(InputError(problems))
    sys.exit(BAD_INPUT if problems else status)
