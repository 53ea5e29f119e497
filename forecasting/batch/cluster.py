"""Running a job on a Dask cluster.

This uses Dask's client directly. With joblib's Dask backend, the scheduler would need Eigencast.
"""

import logging
import pickle
import sys
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

import pandas as pd

from forecasting.batch.job import Job, SeriesResult
from forecasting.batch.local import run_one
from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.version import __version__

_POLL_SECONDS = 0.1
_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 60
_NO_WORKER_MINUTES = 5.0


def run_on_cluster(
    job: Job, series: Sequence[pd.Series], address: str
) -> Generator[SeriesResult, None, None]:
    """Yield the result of each series as it finishes, in any order.

    Dask hands a lost worker's series to the others, and warns of libraries whose versions differ.

    Args:
        job: What to do with each series.
        series: The series, each with a name of its own.
        address: The scheduler's address, such as ``tcp://127.0.0.1:8786``.
    """
    try:
        from distributed import as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install Eigencast's 'cluster' extra.") from None
    job_json = job.model_dump_json()
    try:
        with _client(address) as client:
            tasks = (pickle.dumps(_Task(job_json, y)) for y in series)
            futures = as_completed(
                (client.submit(pickle.loads, task, pure=False) for task in tasks), loop=client.loop
            )
            while not futures.is_empty():
                if futures.has_ready():
                    future = next(futures)
                    try:
                        yield future.result(timeout=_CONNECT_SECONDS)
                        continue
                    except TimeoutError:  # its worker was lost before the result was fetched
                        futures.add(future)
                if client.sync(client.nthreads, callback_timeout=_ANSWER_SECONDS):
                    time.sleep(_POLL_SECONDS)
                else:
                    _wait_for_a_worker(client, address)
    except InputError:
        raise
    except Exception as error:
        raise InputError(
            "The cluster at {address} failed ({kind}: {detail}). Check that its scheduler is "
            "running, with the same version of Dask as here, and that every worker has Eigencast "
            "{version} and the same libraries. Finished series are kept: run the same command "
            "again to go on.",
            address=address,
            kind=type(error).__name__,
            detail=str(error),
            version=__version__,
        ) from None


@contextmanager
def _client(address: str) -> Iterator[Any]:
    """Connect to a scheduler. Dask's log is silenced, or each failure would print a traceback."""
    from distributed import Client

    with ExitStack() as stack:
        for log in map(logging.getLogger, ("distributed", "distributed.client")):
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)

        class ClosingClient(Client):
            def start(self, **options: Any) -> None:
                # A client that fails to start must be closed too, or it holds up Python's exit.
                stack.callback(self.close)
                super().start(**options)

        yield ClosingClient(address, timeout=_CONNECT_SECONDS, set_as_default=False)


def _wait_for_a_worker(client: Any, address: str) -> None:
    facts: dict[str, Any] = {"address": address, "minutes": _NO_WORKER_MINUTES}
    waiting = msg(
        "The cluster at {address} has no workers. Waiting up to {minutes:g} minutes for one.",
        **facts,
    )
    print(waiting, file=sys.stderr, flush=True)
    try:
        client.sync(client.wait_for_workers, 1, callback_timeout=60 * _NO_WORKER_MINUTES)
    except TimeoutError:
        raise InputError(
            "The cluster at {address} has had no workers for {minutes:g} minutes. Finished "
            "series are kept: start a worker, and run the same command again to go on.",
            **facts,
        ) from None


@dataclass(frozen=True)
class _Task:
    """A task is the work on one series, which is done at the moment when it is unpickled.

    Dask's scheduler unpickles every call, and so needs each library that the call names. A call of
    `pickle.loads` on bytes names none, and only the worker unpickles those bytes.
    """

    job_json: str
    y: pd.Series

    def __reduce__(self) -> tuple[Any, ...]:
        return _run_if_same_version, (self.job_json, self.y, __version__)


def _run_if_same_version(job_json: str, y: pd.Series, version: str) -> SeriesResult:
    if version != __version__:
        raise InputError(
            "A worker has Eigencast {theirs}, and this machine has {ours}. Install the same "
            "version on every worker.",
            theirs=__version__,
            ours=version,
        )
    return run_one(job_json, y)
