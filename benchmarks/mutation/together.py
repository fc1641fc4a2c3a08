"""Run the suite once on many mutants together, to learn which tests any of them may fail.

Coverage does not see a line that runs on import, in another process or as compiled code. And most
tests that cover a line are never reached in the time that one mutant gets.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

from .mutants import ROOT
from .trials import copy_with

_MOST_SECONDS_A_TEST = 180  # then its process is ended, and the test counts as failed
_FINISHED = (0, 1)  # pytest's statuses for "all passed" and "some failed"


def failing(sources, tests=()):
    """The tests that fail with these sources, of those given or else of the whole suite."""
    with copy_with(sources) as folder:
        failures = Path(folder, "failures.json")
        command = [sys.executable, "-m", "pytest", "-q", "-n", "auto", "--dist=worksteal"]
        command += ["-p", __name__, "-p", "no:cacheprovider", f"--basetemp={folder}/tmp"]
        command += ["-o", f"faulthandler_timeout={_MOST_SECONDS_A_TEST}"]
        command += ["-o", "faulthandler_exit_on_timeout=true", "--tb=no", *sorted(tests)]
        environment = os.environ | {
            "PYTHONPATH": folder,
            "ASWPROOF_NO_SHRINK": "1",
            "ASWPROOF_FAILURES": str(failures),
        }
        run = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, check=False)
        if run.returncode not in _FINISHED:
            raise SystemExit(f"the tests did not run:\n{(run.stdout + run.stderr).decode()}")
        return set(json.loads(failures.read_text(encoding="utf-8")))


_failed = set()


def pytest_runtest_logreport(report):
    if report.failed:
        _failed.add(report.nodeid)


def pytest_terminal_summary():
    Path(os.environ["ASWPROOF_FAILURES"]).write_text(json.dumps(sorted(_failed)), encoding="utf-8")
