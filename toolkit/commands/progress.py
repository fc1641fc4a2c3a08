"""Workers for a long command, and the progress that they show."""

import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

import click

from aswproof.numeric.work import Workers

_WIDTH = 30  # a live line is padded to this, so that it covers the one before
_SILENT_SECONDS = 2
_SECONDS_BETWEEN_LIVE_LINES, _SECONDS_BETWEEN_LOGGED_LINES = 0.2, 10
_MOST_JOBS_BY_DEFAULT = 16


class _Progress:
    """Silent for the first seconds; then one line, kept current on a terminal."""

    def __init__(self) -> None:
        self.due, self.live, self.shown = 0.0, sys.stderr.isatty(), False

    def __call__(self, label: str, done: int, total: int) -> None:
        now = time.monotonic()
        self.due = self.due or now + _SILENT_SECONDS
        if now < self.due:
            return
        text, self.shown = f"{label}: {100 * done // total}%", True
        if self.live:
            self.due = now + _SECONDS_BETWEEN_LIVE_LINES
            click.echo(f"{text:{_WIDTH}}\r", err=True, nl=False)
        else:
            self.due = now + _SECONDS_BETWEEN_LOGGED_LINES
            click.echo(text, err=True)

    def clear(self) -> None:
        if self.live and self.shown:
            click.echo(" " * _WIDTH + "\r", err=True, nl=False)


@contextmanager
def workers(jobs: int | None = 1, scheduler: str | None = None) -> Iterator[Workers]:
    from aswproof.inputs.executors import executor_for

    progress = _Progress()
    count = jobs or min(os.cpu_count() or 1, _MOST_JOBS_BY_DEFAULT)
    try:
        with executor_for(count, scheduler) as executor:
            yield Workers(executor, progress, jobs, remote=scheduler is not None)
    finally:
        progress.clear()
