"""Sharing the machine: threads for compiled work, and processes for batches."""

import os
import signal
import threading
import warnings
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from typing import Any, TypeVar

T = TypeVar("T")
R = TypeVar("R")

_worker = threading.local()
_FEEDER_SECONDS = 2
_THREAD_LIMITS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "BLIS_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
    "NUMEXPR_NUM_THREADS",
)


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


@contextmanager
def process_pool(workers: int) -> Iterator[Executor]:
    """Processes with one BLAS thread each. They end with the block, or when this process dies.

    A killed process cannot tell its workers, so each watches a pipe whose other end is held here
    alone. The system closes that end however this process ends.
    """
    from multiprocessing import Pipe

    from joblib.externals.loky import ProcessPoolExecutor

    (watched, held), threads = Pipe(duplex=False), set(threading.enumerate())
    with watched, held:
        pool = ProcessPoolExecutor(
            workers,
            initializer=_end_with_parent,
            initargs=(watched,),
            env=dict.fromkeys(_THREAD_LIMITS, "1"),
        )
        try:
            yield pool
        finally:
            pool.shutdown(kill_workers=True)
            # It frees the queue's locks as it ends. An exit midway would be reported as a leak.
            for thread in set(threading.enumerate()) - threads:
                if thread.name == "QueueFeederThread":
                    thread.join(_FEEDER_SECONDS)


def _end_with_parent(pipe: Any) -> None:
    def watch() -> None:
        with suppress(EOFError, OSError):
            pipe.recv_bytes()  # nothing is ever sent
        os._exit(1)

    # Ctrl-C reaches the workers too. The parent ends them, without a traceback from each.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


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
