"""The command line."""

import io
import os
import sys
import warnings
from contextlib import suppress
from importlib import import_module
from typing import Any

import click

from aswproof import __version__
from aswproof.inputs.bond_flags import EXAMPLE
from aswproof.market.errors import InputError, InputWarning, plain
from aswproof.numeric.work import WorkerError

from .helping import write_examples

# In the order in which a newcomer needs them.
_SECTIONS = {
    "Start here": ("examples", "price"),
    "Check a file of another pricer's results": ("inspect", "validate"),
    "Check a pricer that you can call": ("check", "probe", "vectors"),
    "Understand a result": ("explain", "sensitivity", "explore", "curve"),
    "See the mathematics": ("derive", "prove", "audit"),
}
_COMMANDS = tuple(name for names in _SECTIONS.values() for name in names)
_FIRST_STEPS = (f"price {EXAMPLE} --flat-rate 4", "examples", "validate --help")
_WHOLE_SENTENCE = 200  # characters
BAD_INPUT, UNDECIDED, INTERRUPTED = 2, 3, 130
_BROKEN_PIPE = 128 + 13  # as a shell reports SIGPIPE


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in _COMMANDS else None

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        write_examples(formatter, _FIRST_STEPS)
        self.format_commands(ctx, formatter)
        click.Command.format_options(self, ctx, formatter)

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, _COMMANDS))
        for heading, names in _SECTIONS.items():
            rows = []
            for name in names:
                if command := self.get_command(ctx, name):
                    rows.append((name.ljust(width), command.get_short_help_str(_WHOLE_SENTENCE)))
            with formatter.section(heading):
                formatter.write_dl(rows)

    def invoke(self, ctx: click.Context) -> Any:
        """No failure of ours may end in status 1, which says that the pricer is wrong."""
        with warnings.catch_warnings():
            warnings.simplefilter("default", InputWarning)
            warnings.showwarning = lambda message, *_, **__: click.echo(
                f"warning: {plain(message)}", err=True
            )
            try:
                return super().invoke(ctx)
            except InputError as error:
                show_problems(error)
                ctx.exit(BAD_INPUT)
            except (WorkerError, MemoryError) as error:
                click.echo(f"error: {plain(error) or 'out of memory; split the input'}", err=True)
                ctx.exit(UNDECIDED)
            except KeyboardInterrupt:
                click.echo("interrupted; no file is left half written", err=True)
                ctx.exit(INTERRUPTED)
            except BrokenPipeError:
                _drop_standard_output()
                ctx.exit(_BROKEN_PIPE)
            except (click.ClickException, click.exceptions.Exit, click.Abort):
                raise
            except Exception as error:
                if os.environ.get("ASWPROOF_TRACEBACK"):
                    raise
                click.echo(
                    f"error: a fault in aswproof: {plain(repr(error))}; ASWPROOF_TRACEBACK=1"
                    " shows where",
                    err=True,
                )
                ctx.exit(UNDECIDED)


def show_problems(error: InputError) -> None:
    for line in str(error).split("\n"):
        click.echo(f"error: {plain(line)}", err=True)


@click.group(
    cls=_Commands,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="aswproof")
def cli() -> None:
    """Tell whether an asset swap pricer is right and, if it is not, why.

    Exit status: 0 all holds, 1 a disagreement or refutation, 2 bad input, 3 could not decide.
    """


class _Messages(io.TextIOWrapper):
    """Standard error. A message that cannot be shown must not change the exit status."""

    def write(self, text: str) -> int:
        with suppress(OSError):
            super().write(text)
        return len(text)

    def flush(self) -> None:
        with suppress(OSError):
            super().flush()


def _drop_standard_output() -> None:
    """Or Python would try again, as it exits, to write what is left."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def main() -> None:
    if sys.stdout:
        sys.stdout.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    messages = sys.stderr or open(os.devnull, "w", encoding="utf-8")  # noqa: SIM115
    sys.stderr = _Messages(
        messages.buffer, messages.encoding, "backslashreplace", line_buffering=True
    )
    try:
        cli(prog_name="aswproof")
    except OSError as error:  # from --help or --version, which run outside any command
        click.echo(f"error: standard output cannot be written ({error.strerror})", err=True)
        _drop_standard_output()
        sys.exit(BAD_INPUT)
