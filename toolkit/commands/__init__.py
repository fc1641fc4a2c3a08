"""The command line."""

import os
import signal
import sys
import warnings
from importlib import import_module
from typing import Any

import click

from aswproof import __version__
from aswproof.market.errors import InputError, InputWarning, plain
from aswproof.numeric.work import WorkerError

_COMMANDS = (
    "price",
    "validate",
    "check",
    "vectors",
    "explain",
    "sensitivity",
    "explore",
    "derive",
    "prove",
    "audit",
    "examples",
)
BAD_INPUT, UNDECIDED, INTERRUPTED = 2, 3, 130


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return import_module(f"{__name__}.{cmd_name}").command if cmd_name in _COMMANDS else None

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
                click.echo("interrupted; nothing was written", err=True)
                ctx.exit(INTERRUPTED)
            except BrokenPipeError:
                os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
                ctx.exit(128 + 13)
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


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        stream.reconfigure(errors="backslashreplace")  # type: ignore[union-attr]
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that cleaning up still happens
    cli(prog_name="aswproof")
