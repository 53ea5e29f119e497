"""Sharing the machine: threads for compiled work, and a bounded cache."""

import os
import threading
import warnings
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import Generic, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_worker = threading.local()


def cores() -> int:
    """How many cores to use: ``EIGENCAST_THREADS``, or all that this process may run on."""
    setting = os.environ.get("EIGENCAST_THREADS", "")
    if setting.isdecimal() and int(setting) > 0:
        return int(setting)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def thread_map(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """``[work(item) for item in items]`` on every core, for work that releases the GIL.

    A call from inside another runs in line, so that nested hybrids do not multiply threads.
    """
    items = list(items)
    if len(items) < 2 or cores() < 2 or getattr(_worker, "busy", False):
        return [work(item) for item in items]
    with ThreadPoolExecutor(cores(), initializer=setattr, initargs=(_worker, "busy", True)) as pool:
        return list(pool.map(work, items))


class Memo(Generic[R]):
    """A thread-safe cache that drops its least recently used results past a total weight.

    Keys must describe the whole input, data included: results are shared between visitors.
    Two threads that ask for one key compute it once. Callers must not change a result.
    """

    def __init__(self, capacity: float, weigh: Callable[[R], float] = lambda _: 1) -> None:
        self._capacity, self._weigh = capacity, weigh
        self._results: OrderedDict[Hashable, tuple[R, float]] = OrderedDict()
        self._running: dict[Hashable, threading.Lock] = {}
        self._weight = 0.0
        self._lock = threading.Lock()

    def __contains__(self, key: Hashable) -> bool:
        return key in self._results

    def get(self, key: Hashable, compute: Callable[[], R]) -> R:
        """The result stored under `key`, computed now if there is none."""
        with self._lock:
            turn = self._running.setdefault(key, threading.Lock())
        try:
            with turn:
                with self._lock:
                    if key in self._results:
                        self._results.move_to_end(key)
                        return self._results[key][0]
                result = compute()
                self._store(key, result)
                return result
        finally:
            with self._lock:
                self._running.pop(key, None)

    def _store(self, key: Hashable, result: R) -> None:
        weight = self._weigh(result)
        with self._lock:
            if key not in self._results:
                self._results[key] = (result, weight)
                self._weight += weight
            while self._weight > self._capacity and len(self._results) > 1:
                self._weight -= self._results.popitem(last=False)[1][1]


_quiet_lock = threading.Lock()
_quiet_blocks: list[None] = []
_quiet_scope = ExitStack()


@contextmanager
def quiet() -> Iterator[None]:
    """Silence a library's convergence warnings, safely across threads.

    Warning filters are global, and overlapping `catch_warnings` blocks restore each other's
    state. So the first thread in opens one block, and the last one out closes it.
    """
    with _quiet_lock:
        if not _quiet_blocks:
            _quiet_scope.enter_context(warnings.catch_warnings())
        warnings.simplefilter("ignore")
        _quiet_blocks.append(None)
    try:
        yield
    finally:
        with _quiet_lock:
            _quiet_blocks.pop()
            if not _quiet_blocks:
                _quiet_scope.close()


@contextmanager
def one_core() -> Iterator[None]:
    """Keep BLAS and `thread_map` to one thread, in a worker that is one of many."""
    from threadpoolctl import threadpool_limits

    before, _worker.busy = getattr(_worker, "busy", False), True
    try:
        with threadpool_limits(1):
            yield
    finally:
        _worker.busy = before
