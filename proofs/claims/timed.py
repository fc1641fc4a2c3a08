"""Decide a claim in a process of its own, which can be stopped even inside sympy or z3."""

import faulthandler
import json
import subprocess
import sys
import time
from collections.abc import Sequence

from aswproof.market.errors import InputError

from .questions import Entry, Question

TIME_LIMIT = 20.0
_LONGEST_LAST_WORDS = 200


def decide_within(seconds: float, text: str, curves: str, assumptions: Sequence[str] = ()) -> Entry:
    question = Question.read(text, curves, assumptions)
    request = json.dumps([seconds, text, curves, list(assumptions)])
    try:
        # -P keeps the user's folder off the path; `run` kills the process on any exception.
        command = [sys.executable, "-P", "-m", __name__]
        done = subprocess.run(command, input=request.encode(), capture_output=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        reason = f"The time limit of {seconds:g} s ran out; raise --timeout or simplify the claim."
    else:
        if done.returncode == 0:
            reply: Entry = json.loads(done.stdout.splitlines()[-1])
            if "error" in reply:
                raise InputError(reply["error"])
            return reply
        last_words = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        shown = last_words[:_LONGEST_LAST_WORDS]
        reason = f"The checker stopped with status {done.returncode}: {shown!r}."
    return question.answer("undecided", [reason])


def _serve() -> None:
    start = time.monotonic()
    seconds, text, curves, assumptions = json.load(sys.stdin)
    # If the parent is killed outright, this watchdog still ends the process.
    faulthandler.dump_traceback_later(seconds + 1, exit=True)
    sys.set_int_max_str_digits(0)  # the parser has bounded the digits
    from .deciding import decide  # only this process needs sympy

    left = seconds - (time.monotonic() - start)
    try:
        reply = decide(Question.read(text, curves, assumptions), left)
    except InputError as error:
        reply = {"error": str(error)}
    print(json.dumps(reply))


if __name__ == "__main__":
    _serve()
