"""Local processes, or a Dask cluster."""

import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from aswproof.market.errors import InputError, import_extra, quoted

_CONNECT_SECONDS = 10


def _serve_parent() -> None:
    """The parent handles interrupts, and no worker outlives it."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    parent = multiprocessing.parent_process()

    def leave() -> None:
        if parent:
            parent.join()
            os._exit(1)

    threading.Thread(target=leave, daemon=True).start()


class _Processes(Executor):
    """Starts no process until there is work for one."""

    def __init__(self, count: int) -> None:
        self.count = count
        self.pool: ProcessPoolExecutor | None = None

    def submit(self, function: Callable[..., Any], /, *args: Any, **kwargs: Any) -> Future[Any]:
        # A forked child would inherit locks held by numpy's and polars' threads.
        self.pool = self.pool or ProcessPoolExecutor(
            self.count, multiprocessing.get_context("spawn"), _serve_parent
        )
        return self.pool.submit(function, *args, **kwargs)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        if self.pool:
            for process in multiprocessing.active_children():
                process.terminate()
            self.pool.shutdown(cancel_futures=True)


@contextmanager
def executor_for(jobs: int, scheduler: str | None) -> Iterator[Executor | None]:
    if scheduler is None:
        with _Processes(jobs) as processes:
            yield processes if jobs > 1 else None
        return
    distributed = import_extra("distributed", "dask")
    try:
        client = distributed.Client(scheduler, timeout=_CONNECT_SECONDS, set_as_default=False)
        client.wait_for_workers(1, timeout=_CONNECT_SECONDS)
    except (OSError, ValueError) as error:
        raise InputError(
            f"--scheduler {quoted(scheduler)} has no cluster with workers ({error}); check it"
        ) from None
    with client:
        yield client.get_executor(pure=False)
