"""Run tests on an altered copy of the package, in a process that has our libraries loaded."""

import multiprocessing
import os
import shutil
import signal
import sys
import tempfile
from contextlib import contextmanager, suppress
from importlib.util import find_spec
from pathlib import Path

import pytest

from .mutants import ROOT

PACKAGE = Path(find_spec("aswproof").origin).parent
_LIBRARIES = "numpy polars sympy mpmath holidays openpyxl QuantLib pandas matplotlib.figure z3"
_PROCESSES = multiprocessing.get_context("forkserver")
_PROCESSES.set_forkserver_preload([__name__, *_LIBRARIES.split()])
# A mutant is taken to loop for ever after these seconds, plus so many times a batch's usual ones.
_LEAST_WAIT, _PATIENCE = 45, 5
_PYTEST = ["-xq", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-p", "no:cov"]


@contextmanager
def copy_with(sources):
    """A folder with a copy of the package in it, in which these files are replaced."""
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(PACKAGE, Path(folder, "aswproof"))
        for path, source in sources.items():
            inside = path.relative_to("toolkit") if path.is_relative_to("toolkit") else path
            (copy / inside).write_text(source, encoding="utf-8")
        yield folder


def outcome(sources, batches):
    """Whether the tests let these sources pass: killed, timed out or SURVIVED.

    Each batch is some tests, with the seconds that they usually take.
    """
    with copy_with(sources) as folder:
        trial = _PROCESSES.Process(target=_run, args=(folder, batches))
        trial.start()
        trial.join()
        status = trial.exitcode
        with suppress(ProcessLookupError):
            os.killpg(trial.pid, signal.SIGKILL)  # with any pricer that it left running
    return {-signal.SIGALRM: "timed out", 0: "SURVIVED"}.get(status, "killed")


def _run(folder, batches):
    os.setpgrp()
    os.chdir(ROOT)
    os.environ.update(PYTHONPATH=folder, ASWPROOF_NO_SHRINK="1")
    sys.path.insert(0, folder)
    for stream in (sys.stdout, sys.stderr):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    for batch, seconds in batches:
        signal.alarm(_LEAST_WAIT + round(_PATIENCE * seconds))  # it ends the process
        if pytest.main([*_PYTEST, f"--basetemp={folder}/tmp", *batch]) != pytest.ExitCode.OK:
            os._exit(1)
    os._exit(0)
