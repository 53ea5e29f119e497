"""Sharing the machine: threads for compiled work."""

import os
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from typing import TypeVar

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
