"""The manual's page of causes, written from their declarations."""

import sys
from itertools import groupby
from pathlib import Path

from .choices import fitted
from .choices.catalogue import OPTIONS
from .choices.declaring import Option
from .missing import INPUTS
from .model_file import literal

_HEADING = """\
# Causes

A [diagnosis](diagnosing.md) describes a pricer by the options below. Each heading is a cause's id
in reports. `choice` and `value` are the keys of a model file. A convention is a way of working
that some market or library follows on purpose; an error is not. `make docs` writes this page.
"""
# Those that hold numbers are shown with an example.
_FITTED = (
    fitted.curve_shift(fitted.CURVE_SHIFT, (2, 10), (0.3, 0.5)),
    fitted.curve_shift(fitted.PROJECTION_SHIFT, (10,), (0.3,)),
    fitted.price_offset(-0.03125),
    fitted.price_share(0.02),
    fitted.fixing(3.25),
    fitted.printing("truncated", 0.001),
)


def _row(option: Option) -> str:
    return f"| `{option.choice}` | `{literal(option.value)}` | {option.does} | {option.kind} |"


def page() -> str:
    lines = [_HEADING]
    options = sorted([*OPTIONS, *_FITTED], key=lambda option: option.cause)
    for cause, own in groupby(options, key=lambda option: option.cause):
        listed = list(own)
        advice = " ".join(dict.fromkeys(option.advice for option in listed if option.advice))
        lines.append(f"## `{cause}`\n")
        if advice:
            lines.append(f"{advice}\n")
        lines += ["| Choice | Value | The pricer appears to | Kind |", "|---|---|---|---|"]
        lines += [*map(_row, listed), ""]
    lines += ["## Missing inputs\n", "These are only ever leads.\n"]
    lines += [f"- `{cause}`: {remedy}" for cause, remedy in INPUTS.items()]
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    Path(sys.argv[1]).write_text(page(), encoding="utf-8")
