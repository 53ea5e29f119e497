"""Running compiled work on several threads, and keeping a worker to one."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import TypeVar

T = TypeVar("T")
R = TypeVar("R")

_worker = threading.local()


def cores() -> int:
    """Return how many cores to use: ``EIGENCAST_THREADS``, or all that this process may use."""
    setting = os.environ.get("EIGENCAST_THREADS", "")
    return int(setting) if setting.isdecimal() and int(setting) > 0 else _available_cores()


@cache
def _available_cores() -> int:
    from joblib import cpu_count  # unlike os.cpu_count, it knows a container's limit

    return cpu_count()


def thread_map(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """Return ``[work(item) for item in items]``, on every core. `work` should release the GIL.

    A call from inside another starts no threads, so that nested hybrids do not multiply them.
    """
    items = list(items)
    if len(items) < 2 or cores() < 2 or getattr(_worker, "busy", False):
        return [work(item) for item in items]
    with ThreadPoolExecutor(cores(), initializer=setattr, initargs=(_worker, "busy", True)) as pool:
        return list(pool.map(work, items))


_quiet_lock = threading.Lock()
_quiet_blocks = 0
_quiet_scope = ExitStack()


@contextmanager
def quiet() -> Iterator[None]:
    """Silence a library's convergence warnings, safely across threads.

    Warning filters are global, and overlapping `catch_warnings` blocks restore each other's
    state. So the first thread in opens one block, and the last one out closes it.
    """
    global _quiet_blocks
    with _quiet_lock:
        if not _quiet_blocks:
            _quiet_scope.enter_context(warnings.catch_warnings())
            # A library that is first imported in the block can put its own filters before ours,
            # as statsmodels does. What they let through is dropped here.
            warnings.showwarning = lambda *_, **__: None
        warnings.simplefilter("ignore")
        _quiet_blocks += 1
    try:
        yield
    finally:
        with _quiet_lock:
            _quiet_blocks -= 1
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
