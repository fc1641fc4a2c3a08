import os
from dataclasses import dataclass

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from aswproof.commands import cli

pytest_plugins = ["pytester"]
os.environ["ASWPROOF_TRACEBACK"] = "1"

# `make soak` sets the number of examples, and lets hypothesis choose its own seeds.
_LONG = int(os.environ.get("ASWPROOF_SOAK", "0"))
settings.register_profile(
    "aswproof",
    max_examples=_LONG or 120,
    derandomize=not _LONG,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("aswproof")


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
