"""A script that shows a failure without aswproof."""

from collections.abc import Mapping, Sequence
from typing import Any

from .cases import Case


def script(
    case: Case,
    expected: Mapping[str, Any] | None,
    target: str | None,
    command: Sequence[str] | str | None,
) -> str:
    """With neither a target nor a command, the pricer is a function that cannot be imported."""
    lines = ["case = {", *(f"    {name!r}: {value!r}," for name, value in case.items()), "}"]
    if command is not None:
        head = ["import json, subprocess"]
        lines += [
            f"run = subprocess.run({command!r}, input=json.dumps(case) + '\\n', text=True,"
            " capture_output=True, timeout=60)",
            "result = json.loads(run.stdout.splitlines()[0])",
        ]
    else:
        head = (
            _import_of(target) if target else ["# Define pricer as the function that was checked."]
        )
        lines.append("result = pricer(case)")
    lines.append("print(result)")
    if expected:
        measure, reference = expected["measure"], expected["reference"]
        lines.append(
            f"assert abs(float(result[{measure!r}]) - ({reference!r})) <="
            f" {expected['tolerance']!r}, 'should be {reference:.6f}'"
        )
    return "\n".join([*head, *lines, ""])


def _import_of(target: str) -> list[str]:
    where, _, name = target.rpartition(":")
    first, dot, rest = name.partition(".")
    if where.endswith(".py"):
        return ["import runpy", f"pricer = runpy.run_path({where!r})[{first!r}]{dot}{rest}"]
    return (
        [f"from {where} import {first}", f"pricer = {name}"]
        if dot
        else [f"from {where} import {name} as pricer"]
    )
