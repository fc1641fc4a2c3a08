"""A script that shows a failure without aswproof."""

from collections.abc import Mapping, Sequence
from typing import Any

from .calling import named_arguments
from .cases import Case

_DISCOUNT = """\
def discount(when):
    day = lambda d: datetime.date.fromisoformat(str(d)[:10]).toordinal() - {settlement}
    curve = [(day(d), factor) for d, factor in {curve!r}]
    def at(n):
        k = next((k for k in range(1, len(curve)) if curve[k][0] >= n), len(curve) - 1)
        (a, before), (b, after) = curve[k - 1 : k + 1]
        return before * (after / before) ** ((n - a) / (b - a))
    return at(day(when) if isinstance(when, (str, datetime.date)) else 365 * when) / at(0)"""

# A key such as spreads.asw may name a result inside an object.
_FLATTENING = """\
def flat(answer):
    found = dict(answer)
    for key, value in answer.items():
        if hasattr(value, 'items'):
            found.update((f'{key}.{name}', own) for name, own in flat(value).items())
    return found
result = flat(result)"""


class _Name(str):
    """Printed as code, without quotes."""

    def __repr__(self) -> str:
        return str(self)


def program_script(
    case: Case, expected: Mapping[str, Any] | None, command: Sequence[str] | str, declares: bool
) -> str:
    """A program that `declares` does so in answer to its first line."""
    lines = [
        "import json, subprocess",
        *_assignment("case", case),
        f"lines = {'2 * ' if declares else ''}(json.dumps(case) + '\\n')",
        f"run = subprocess.run({command!r}, input=lines, text=True, capture_output=True,"
        " timeout=60)",
        f"result = json.loads(run.stdout.splitlines()[{int(declares)}])",
    ]
    return _ended(lines, expected)


def function_script(
    case: Case, expected: Mapping[str, Any] | None, target: str | None, said: Mapping[str, Any]
) -> str:
    """With no target, the function cannot be imported. `said` is its declaration."""
    lines = _import_of(target) if target else ["# Define pricer as the function that was checked."]
    by_name = "parameters" in said
    if by_name or "discount" in case:
        lines.insert(0, "import datetime")
    if "discount" in case:
        settlement = f"datetime.date.fromisoformat({case['settlement']!r}).toordinal()"
        lines.append(_DISCOUNT.format(settlement=settlement, curve=case["curve"]))
        case = {**case, "discount": _Name("discount")}
    lines += _assignment("case", named_arguments(case, said) if by_name else case)
    lines.append("result = pricer(**case)" if by_name else "result = pricer(case)")
    if "returns" in said:
        lines.append(
            f"result = result if hasattr(result, 'keys') else {{{said['returns']!r}: result}}"
        )
    return _ended(lines, expected)


def _assignment(name: str, entries: Mapping[str, Any]) -> list[str]:
    return [f"{name} = {{", *(f"    {key!r}: {value!r}," for key, value in entries.items()), "}"]


def _ended(lines: list[str], expected: Mapping[str, Any] | None) -> str:
    """`expected` may name the pricer's own `key` for the measure, and the `factor` on it."""
    lines = [*lines, "print(result)"]
    if expected:
        key, reference = expected.get("key", expected["measure"]), expected["reference"]
        factor = expected.get("factor", 1)
        if "." in key:
            lines.append(_FLATTENING)
        theirs = (f"{factor!r} * " if factor != 1 else "") + f"float(result[{key!r}])"
        lines.append(
            f"assert abs({theirs} - ({reference!r})) <="
            f" {expected['tolerance']!r}, 'should be {reference:.6f}'"
        )
    return "\n".join([*lines, ""])


def _import_of(target: str) -> list[str]:
    where, _, name = target.rpartition(":")
    first, dot, rest = name.partition(".")
    if where.endswith(".py"):
        return ["import runpy", f"pricer = runpy.run_path({where!r})[{first!r}]{dot}{rest}"]
    if dot:
        return [f"from {where} import {first}", f"pricer = {name}"]
    return [f"from {where} import {name} as pricer"]
