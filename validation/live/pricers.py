"""Ask a function or a program for one case at a time, under a time limit."""

import contextlib
import ctypes
import json
import os
import re
import signal
import subprocess
import sys
import threading
from collections.abc import Callable, Mapping, Sequence
from copy import deepcopy
from typing import IO, Any, Protocol

from aswproof.market.errors import InputError, quoted

from .calling import Caller
from .cases import Case
from .replies import LONGEST_ERROR, PricerError, Reply, parse_line, reply_of

_LONGEST_LINE = 2**20
_LOG_BYTES_KEPT, _LOG_SHOWN = 4000, 400
# How often in a row a program may die, before it has given any answer and after.
_DEATHS_AT_FIRST, _DEATHS_LATER = 3, 40
_SECONDS_FOR_A_LOG, _SECONDS_TO_END = 0.5, 1
_NAMES_AN_ERROR = re.compile(r"\w(Error|Exception)\b|^Error\b|panicked")
# Our end of its input closes when we end, however that happens.
_WATCHDOG = """
import os, signal, sys
sys.stdin.read()
os.killpg(int(sys.argv[1]), signal.SIGKILL)
"""


class Pricer(Protocol):
    def ask(self, case: Case) -> Reply: ...
    def close(self) -> None: ...


def _within(seconds: float, work: Callable[[], Any]) -> tuple[threading.Thread, list[Any]]:
    """The list stays empty if time runs out; otherwise it holds the result or the exception."""
    outcome: list[Any] = []

    def run() -> None:
        try:
            outcome.append(work())
        except BaseException as error:
            outcome.append(error)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    thread.join(seconds)
    return thread, outcome


class Function:
    """Runs in this process, so closures and debuggers work. A crash of it is a crash of ours."""

    def __init__(
        self,
        function: Callable[..., Any],
        timeout: float,
        configured: Mapping[str, Any] | None = None,
    ) -> None:
        self.caller, self.timeout = Caller(function, configured), timeout

    def ask(self, case: Case) -> Reply:
        thread, outcome = _within(self.timeout, lambda: self.caller(deepcopy(case)))
        if not outcome:
            # Stops Python code at its next instruction; a call stuck inside C is left to idle.
            ctypes.pythonapi.PyThreadState_SetAsyncExc(
                ctypes.c_ulong(thread.ident or 0), ctypes.py_object(SystemExit)
            )
            raise PricerError("hung", f"timed out: it gave no answer within {self.timeout:g} s")
        if isinstance(outcome[0], BaseException):
            raise PricerError("raised", f"raised {repr(outcome[0])[:LONGEST_ERROR]}")
        return reply_of(outcome[0])

    def close(self) -> None:
        """There is nothing to end."""


class _Log:
    """The end of what a program logs. The rest is dropped, so it can fill neither pipe nor disk."""

    def __init__(self, stream: IO[bytes]) -> None:
        self.tail = b""
        self.reader = threading.Thread(target=self._read, args=[stream], daemon=True)
        self.reader.start()

    def _read(self, stream: IO[bytes]) -> None:
        with stream:
            while data := os.read(stream.fileno(), _LONGEST_LINE):
                self.tail = (self.tail + data)[-_LOG_BYTES_KEPT:]

    def last_words(self) -> str:
        """Node and Java print a stack after the line that says what went wrong."""
        self.reader.join(_SECONDS_FOR_A_LOG)  # a child of the program can hold the stream open
        lines = self.tail.decode(errors="replace").strip().split("\n")
        errors = [line for line in lines if _NAMES_AN_ERROR.search(line) and line[0] not in " \t"]
        return (errors or lines)[-1][-_LOG_SHOWN:]


def _watchdog(group: int) -> subprocess.Popen[bytes] | None:
    """A process that ends the group if we are killed before we can."""
    if sys.platform == "win32":
        return None
    return subprocess.Popen(
        [sys.executable, "-I", "-S", "-c", _WATCHDOG, str(group)],
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )


class Process:
    """It gets a process group of its own, which is ended whole."""

    def __init__(self, command: Sequence[str] | str) -> None:
        try:
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env={**os.environ, "PYTHONUNBUFFERED": "1"},
                start_new_session=True,
            )
        except (OSError, ValueError) as error:
            raise InputError(
                f"--command cannot be started ({error}); check its path and that it may be run"
            ) from None
        self.watchdog = _watchdog(self.process.pid)
        assert self.process.stderr is not None
        self.log = _Log(self.process.stderr)

    def exchange(self, request: bytes, seconds: float) -> bytes:
        stdin, stdout = self.process.stdin, self.process.stdout
        assert stdin is not None
        assert stdout is not None

        def talk() -> bytes:
            with contextlib.suppress(OSError):  # what it printed before it ended says more
                stdin.write(request)
                stdin.flush()
            return bytes(stdout.readline(_LONGEST_LINE))

        _, outcome = _within(seconds, talk)
        if outcome and isinstance(outcome[0], bytes) and outcome[0]:
            if len(outcome[0]) == _LONGEST_LINE and not outcome[0].endswith(b"\n"):
                raise PricerError(
                    "rubbish",
                    f"gave a reply that is too long, at over {_LONGEST_LINE:,} bytes; reply with"
                    " the measures alone, and send the rest to standard error",
                )
            return outcome[0]
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(_SECONDS_TO_END if outcome else 0)
        if not outcome and self.process.returncode is None:
            raise PricerError(
                "hung",
                f"timed out: it gave no answer within {seconds:g} s; it must print and flush"
                " one line for each case",
            )
        said = self.log.last_words()
        raise PricerError(
            "died",
            f"died with exit status {self.process.returncode}"
            + (f", saying: {said}" if said else ""),
        )

    def close(self) -> None:
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                subprocess.run(
                    ["taskkill", "/F", "/T", "/PID", str(self.process.pid)], capture_output=True
                )
            else:
                os.killpg(self.process.pid, signal.SIGKILL)
        if self.watchdog:
            self.watchdog.kill()
            self.watchdog.communicate()
        self.process.wait()
        for stream in filter(None, (self.process.stdin, self.process.stdout)):
            _within(_SECONDS_TO_END, stream.close)  # an escaped grandchild can hold it open


class Program:
    """Speaks JSON Lines. It may answer its first line with a declaration, and is then asked again.

    If it dies on a case, it is started afresh for the next.
    """

    is_python = False

    def __init__(self, command: Sequence[str] | str, timeout: float) -> None:
        self.command, self.timeout = command, timeout
        self.said: Mapping[str, Any] = {}
        self._deaths, self._most_deaths = 0, _DEATHS_AT_FIRST
        self._held: tuple[Case, Any] | None = None  # an answer that came in place of a declaration
        self._process: Process | None = None
        self._is_new = True
        self._start()

    def _start(self) -> Process:
        self._process, self._is_new = Process(self.command), True
        return self._process

    def introduce(self, case: Case) -> Mapping[str, Any]:
        """What it declares, if anything."""
        if self._is_new:
            try:
                answer = self._answer(case)
            except PricerError as error:
                answer = error
            self._held = None if self.said else (case, answer)
        return self.said

    def ask(self, case: Case) -> Reply:
        answer = self._held_or_fresh(case)
        if answer is self.said:  # it declared itself, so the case is still to be answered
            answer = self._answer(case)
        return reply_of(answer)

    def _held_or_fresh(self, case: Case) -> Any:
        if self._held is None:
            return self._answer(case)
        (first, answer), self._held = self._held, None
        if isinstance(answer, PricerError) and (answer.is_fatal or first == case):
            raise answer
        return answer if first == case else self._answer(case)

    def _answer(self, case: Case) -> Any:
        process = self._process or self._start()
        is_first, self._is_new = self._is_new, False
        request = json.dumps(case).encode() + b"\n"
        try:
            line = process.exchange(request, self.timeout * (2 if is_first else 1))
        except PricerError as error:
            self._deaths += 1
            if error.kind != "died" or self._deaths >= self._most_deaths:
                raise
            self.close()
            raise PricerError("raised", str(error)) from None
        answer = parse_line(line)
        if is_first and isinstance(answer, dict) and answer.keys() & {"supports", "needs"}:
            self.said = answer
        else:
            self._deaths, self._most_deaths = 0, _DEATHS_LATER
        return answer

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.close()


class PythonProgram(Program):
    """A `module:function` in a process of its own, so that it can crash or be ended.

    It is given our import path, which pytest or a script may have added to.
    """

    is_python = True

    def __init__(
        self, target: str, timeout: float, startup: float, configured: Mapping[str, Any]
    ) -> None:
        self.target, self.startup = target, max(startup, timeout)
        folders = [os.path.abspath(folder) for folder in sys.path]
        worker = [sys.executable, "-P", "-m", "aswproof.validation.live.worker"]
        super().__init__([*worker, target, json.dumps(configured, default=list), *folders], timeout)

    def _start(self) -> Process:
        process = super()._start()
        try:
            greeting = json.loads(process.exchange(b"", self.startup))
            if isinstance(greeting, str):
                raise InputError(greeting)
        except BaseException as error:
            self.close()
            if isinstance(error, PricerError):
                raise InputError(f"{quoted(self.target)} could not be loaded: it {error}") from None
            raise
        self.said, self._is_new = greeting, False
        return process
