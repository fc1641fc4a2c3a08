"""Fixtures for conformance tests. Nothing heavy is imported until a test asks for one."""

from collections.abc import Callable
from typing import Any

import pytest

import aswproof


def pytest_addoption(parser: pytest.Parser) -> None:
    group = parser.getgroup("aswproof")
    group.addoption("--aswproof-seed", type=int, help="The seed of aswproof_check.")
    group.addoption("--aswproof-examples", type=int, help="The number of cases in aswproof_check.")


def _asserting(name: str, overrides: dict[str, Any]) -> Callable[..., Any]:
    def run(*args: Any, **kwargs: Any) -> Any:
        report = getattr(aswproof, name)(*args, **{**kwargs, **overrides})
        if not report.passed:
            pytest.fail(str(report), pytrace=False)
        return report

    return run


@pytest.fixture
def aswproof_check(request: pytest.FixtureRequest) -> Callable[..., Any]:
    """`aswproof.check`, failing the test unless the verdict is a pass."""
    given = {name: request.config.getoption(f"--aswproof-{name}") for name in ("seed", "examples")}
    return _asserting("check", {name: value for name, value in given.items() if value is not None})


@pytest.fixture
def aswproof_validate() -> Callable[..., Any]:
    """`aswproof.validate`, failing the test unless the verdict is a pass."""
    return _asserting("validate", {})
