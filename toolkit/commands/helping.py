"""The layout of --help: examples, the common options, and then the rest under headings."""

from collections.abc import Iterator, Sequence
from typing import Any

import click

from aswproof.inputs.bond_flags import BOND_FLAGS

_COMMON, _OTHER = "Common options", "Other options"
# In the order in which they are shown. A flag that is named nowhere goes under _OTHER.
_HEADINGS = {
    "One bond, with no file": " ".join(flag.spellings[0] for flag in BOND_FLAGS.values()),
    "Reaching the pricer": "--command --cells --timeout --key",
    "Choosing the cases": "--examples --seed --only --skip --replay --save",
    "What is checked, and how strictly": "--measures --tolerance --min-checked --rounded"
    " --no-diagnosis",
    "Known differences": "--model --write-model --baseline --write-baseline",
    "Output": "--output --format --html --rows --junit --notional",
    "Choosing bonds and giving their terms": "--id --set --default --set-where --where --terms"
    " --quote --skip-matured --keep-going",
    "Reading files": "--config --column --scale --sheet --encoding --date-order --decimal"
    " --thirty-seconds --holidays",
    "Choosing the curves": "--curve --flat-rate --projection --curve-date --curve-column"
    " --curve-where --curve-sheet --curve-kind --curve-skip --projection-column"
    " --projection-where --projection-sheet --projection-kind",
    "Conventions of the curves": "--index --discount-index --interpolation --extrapolate"
    " --zero-compounding --curve-day-count --curve-frequency --curve-calendar"
    " --curve-end-of-month --curve-week-roll",
    "Spreads and fixings": "--z-compounding --z-day-count --government-curve --overnight-fixings",
    "Index-linked bonds": "--fixings --inflation --inflation-index --seasonality",
    "Swaps into another currency": "--float-curve --float-projection --basis --basis-swaps"
    " --basis-leg --basis-calendar --basis-day-count",
    "Large jobs": "--jobs --scheduler",
}


def write_examples(formatter: click.HelpFormatter, examples: Sequence[str]) -> None:
    """Each stays on one line, so that it can be copied."""
    with formatter.section("Examples" if len(examples) > 1 else "Example"):
        for example in examples:
            formatter.write(f"{' ' * formatter.current_indent}aswproof {example}\n")


class Command(click.Command):
    """`common` lists the flags to show first. Examples use the files of `aswproof examples`."""

    def __init__(self, *given: Any, examples: Sequence[str], common: str = "", **more: Any) -> None:
        super().__init__(*given, **more)
        self.examples, self.common = examples, common

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(formatter, self.examples)
        for heading, flags in self._groups(ctx):
            rows = [flag.get_help_record(ctx) for flag in flags]
            with formatter.section(heading):
                formatter.write_dl([row for row in rows if row])

    def _groups(self, context: click.Context) -> Iterator[tuple[str, list[click.Option]]]:
        left = [flag for flag in self.get_params(context) if isinstance(flag, click.Option)]
        if not self.common:  # so few that they need no sorting
            yield "Options", left
            return
        for heading, names in {_COMMON: self.common, **_HEADINGS}.items():
            flags = [flag for name in names.split() for flag in left if name in flag.opts]
            left = [flag for flag in left if flag not in flags]
            if flags:
                yield heading, flags
        yield _OTHER, left
