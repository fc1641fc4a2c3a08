"""The loop as machine code, where numba is installed and the work has come to repay loading it."""

import warnings
from collections.abc import Callable
from hashlib import sha256
from importlib.util import find_spec
from inspect import getmembers, getsource, isfunction
from threading import Lock
from typing import Any

import numpy as np

from .. import series
from . import loop, periods, rates, records
from .plans import ALMANAC

# A sum is a yield, a Z-spread or a swap of one bond. Importing numba and reading its cache take
# about as long as the arrays take over so many.
SUMS_WORTH_LOADING = 500_000
_ROWS_THAT_COUNT = 20_000  # the many small books of a diagnosis never add up to a load
_ROWS_WORTH_GROUPING = 1000
_MODULES = (series, records, periods, rates, loop)
# The loop makes no arrays, so it need not spend time on counting references to them.
_OPTIONS: dict[str, Any] = {"error_model": "numpy", "_nrt": False}


class Compiler:
    def __init__(self) -> None:
        self._sums_seen, self._lock = 0, Lock()
        self._jitted: Callable[..., None] | None = None
        self._failed = False

    def may_serve(self, rows: int) -> bool:
        """Whether a book of this size is worth searching for plain rows."""
        if self._failed:
            return False
        if self._jitted:
            return rows >= _ROWS_WORTH_GROUPING
        return rows >= _ROWS_THAT_COUNT and find_spec("numba") is not None

    def is_ready_for(self, sums: int) -> bool:
        """It loads once the process has met enough work, this included."""
        with self._lock:
            self._sums_seen += sums
            if self._sums_seen >= SUMS_WORTH_LOADING and not (self._jitted or self._failed):
                try:
                    self._jitted = _jitted_loop()
                except (ImportError, RuntimeError):  # it is for another numpy, or has no cache
                    self._jitted = None
                self._failed = self._jitted is None
        return self._jitted is not None and not self._failed

    def price_each(self, *arguments: Any) -> None:
        """The first call compiles. If that fails, the rows stay NaN and so go to the arrays."""
        if self._jitted and not self._failed:
            try:
                self._jitted(ALMANAC, *arguments)
            except Exception as error:
                self._failed = True
                first_line, _, _ = str(error).partition("\n")
                reason = f"{type(error).__name__}: {first_line}"
                message = f"numba failed ({reason}), so numpy gives the same results more slowly"
                warnings.warn(message, RuntimeWarning, stacklevel=1)


def _jitted_loop() -> Callable[..., None] | None:
    import numba
    from numba.extending import overload, register_jitable

    if vars(numba.config)["DISABLE_JIT"]:
        return None
    overload(records.unsigned, strict=False)(lambda index: lambda index: np.uint64(index))
    register: Any = register_jitable(forceinline=True, **_OPTIONS)
    for module in _MODULES:
        for _, function in getmembers(module, isfunction):
            if function.__module__ == module.__name__ and function is not records.unsigned:
                register(function)
    source = sha256("".join(map(getsource, _MODULES)).encode()).hexdigest()

    def price_each(*arguments: Any) -> None:
        # numba looks for changes in this file alone, but keys its cache by what is closed over.
        _ = source
        loop.price_each(*arguments)

    jitted: Callable[..., None] = numba.njit(cache=True, nogil=True, **_OPTIONS)(price_each)
    return jitted


COMPILER = Compiler()
