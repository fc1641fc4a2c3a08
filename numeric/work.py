"""Spread slow work over an executor, in order, reporting progress."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, Future
from dataclasses import dataclass
from itertools import islice
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")
# Below this many items, starting workers costs more than it saves.
_WORTH_SHARING = 200
_BATCH = 25
_IN_FLIGHT = 256


class WorkerError(RuntimeError):
    """A worker died or could not be reached, so there is no result."""


def _each(function: Callable[[T], R], items: list[T]) -> list[R]:
    return [function(item) for item in items]


@dataclass(frozen=True)
class Workers:
    """`progress` hears what is being done, how much is done, and the total."""

    executor: Executor | None = None
    progress: Callable[[str, int, int], None] = lambda *_: None
    threads: int | None = None  # for the fast route
    remote: bool = False  # whether the fast route, too, is worth sending to the executor

    def map(
        self, label: str, function: Callable[[T], R], items: Iterable[T], total: int
    ) -> list[R]:
        shared = self.executor is not None and (self.remote or total >= _WORTH_SHARING)
        stream, size = iter(items), _BATCH if shared and total >= _WORTH_SHARING else 1
        batches = iter(lambda: list(islice(stream, size)), [])
        done = self._shared(function, batches) if shared else (_each(function, b) for b in batches)
        results: list[R] = []
        for batch in done:
            results += batch
            self.progress(label, len(results), total)
        return results

    def _shared(self, function: Callable[[T], R], batches: Iterator[list[T]]) -> Iterator[list[R]]:
        assert self.executor is not None
        pending: deque[Future[list[R]]] = deque()
        try:
            for batch in batches:
                pending.append(self.executor.submit(_each, function, batch))
                if len(pending) >= _IN_FLIGHT:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except Exception as error:
            raise WorkerError(f"a worker failed, so there is no result: {error!r}") from error
        finally:
            for future in pending:
                future.cancel()


ALONE = Workers()
