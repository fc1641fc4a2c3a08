import os
from dataclasses import dataclass

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, Phase, settings
from hypothesis.internal.conjecture import providers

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
    max_examples=int(os.environ.get("ASWPROOF_EXAMPLES", "120")),
    derandomize=True,
    deadline=None,
    database=None,
    phases=_PHASES,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("aswproof")
# Hypothesis mixes in constants from whichever of our modules happen to be loaded, which would make
# the examples depend on the order of the tests.
providers._get_local_constants = providers.Constants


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
