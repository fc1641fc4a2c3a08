"""Decide a claim in a process of its own, which can be stopped however deep in sympy it is."""

import faulthandler
import json
import subprocess
import sys
from collections.abc import Sequence
from typing import Any

from aswproof.market.errors import InputError

from .book import entry_of_claim
from .claims import decide
from .parsing import parse
from .statements import Outcome, Step, Verdict

TIME_LIMIT = 20.0


def decide_within(
    seconds: float, text: str, curves: str, assumptions: Sequence[str] = ()
) -> dict[str, Any]:
    claim, assumed = parse(text), [parse(assumption) for assumption in assumptions]
    request = json.dumps([seconds, text, curves, list(assumptions)])
    try:
        # -P keeps the user's folder off the path; `run` kills the process on any exception.
        command = [sys.executable, "-P", "-m", __name__]
        done = subprocess.run(command, input=request.encode(), capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        reason = f"The time limit of {seconds:g} s ran out; raise --timeout or simplify the claim."
    else:
        if done.returncode == 0:
            reply: dict[str, Any] = json.loads(done.stdout.splitlines()[-1])
            if "error" in reply:
                raise InputError(reply["error"])
            return reply
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        reason = f"The checker stopped with status {done.returncode}: {last_words[:200]!r}."
    return entry_of_claim(claim, curves, assumed, Outcome(Verdict.UNDECIDED, (Step(reason),)))


def _serve() -> None:
    seconds, text, curves, assumptions = json.load(sys.stdin)
    # If the parent is killed outright, this watchdog still ends the process.
    faulthandler.dump_traceback_later(seconds + 1, exit=True)
    sys.set_int_max_str_digits(0)  # the parser has bounded the digits
    claim, assumed = parse(text), [parse(assumption) for assumption in assumptions]
    try:
        reply = entry_of_claim(claim, curves, assumed, decide(claim, curves, assumed))
    except InputError as error:
        reply = {"error": str(error)}
    print(json.dumps(reply))


if __name__ == "__main__":
    _serve()
