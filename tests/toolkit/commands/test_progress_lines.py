"""A long command's progress, on a clock that the test sets."""

from types import SimpleNamespace

import pytest

from aswproof.commands import progress


@pytest.mark.parametrize(
    ("live", "shown"),
    [
        (False, "work: 66%\n"),
        (True, "".join(f"{text:30}\r" for text in ("work: 66%", "work: 100%", ""))),
    ],
)
def test_progress_starts_late_and_a_terminal_gets_more_of_it(monkeypatch, capsys, live, shown):
    clock = iter([100, 105, 106])
    monkeypatch.setattr(progress, "time", SimpleNamespace(monotonic=lambda: next(clock)))
    monkeypatch.setattr("sys.stderr.isatty", lambda: live)
    with progress.workers() as workers:
        for done in (1, 2, 3):
            workers.progress("work", done, 3)
    assert capsys.readouterr().err == shown
