import gc
import importlib
import os
import pkgutil
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, Phase, is_hypothesis_test, settings

import aswproof
from aswproof.commands import cli

pytest_plugins = ["pytester"]
os.environ["ASWPROOF_TRACEBACK"] = "1"

# Mutation runs need only to see a failure, not to make it small.
_PHASES = [
    Phase.explicit,
    Phase.generate,
    *[Phase.shrink] * ("ASWPROOF_NO_SHRINK" not in os.environ),
]
settings.register_profile(
    "aswproof",
    max_examples=int(os.environ.get("ASWPROOF_EXAMPLES", "40")),
    derandomize=True,
    deadline=None,
    database=None,
    phases=_PHASES,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("aswproof")


def pytest_collection_finish():
    """The modules and tests live to the end, and the collector would keep walking through them."""
    gc.freeze()
    gc.set_threshold(20_000)


@cache
def _import_every_module():
    for module in pkgutil.walk_packages(aswproof.__path__, "aswproof."):
        if not module.name.startswith("aswproof.examples."):
            with suppress(aswproof.InputError):  # it needs an extra that is not installed
                importlib.import_module(module.name)


@pytest.fixture(autouse=True)
def _same_examples_in_any_order(request):
    """Hypothesis draws on the constants of the modules that are loaded, so we load them all."""
    if is_hypothesis_test(request.function):
        _import_every_module()


@dataclass
class Run:
    status: int
    out: str
    err: str


@pytest.fixture
def run(tmp_path, monkeypatch):
    """The command line, in an empty working folder."""
    monkeypatch.chdir(tmp_path)

    def invoke(*arguments):
        result = CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)
        return Run(result.exit_code, result.stdout, result.stderr)

    return invoke
