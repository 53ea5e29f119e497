"""Where the series are computed. Each runner yields results as they finish, in any order."""

import logging
import pickle
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import islice
from queue import Empty, SimpleQueue
from typing import Any

import pandas as pd

from forecasting.batch.job import Job, SeriesResult
from forecasting.core.errors import InputError
from forecasting.core.messages import Message, joined, msg
from forecasting.core.parallel import cores, one_core, process_pool, quiet
from forecasting.version import __version__

_IN_FLIGHT = 1000
_LOOK_SECONDS = 1.0  # how long to wait for a result before looking at the workers
_CONNECT_SECONDS = 10
_ANSWER_SECONDS = 60
_PATIENCE_MINUTES = 5.0  # for a cluster with no workers


def run_locally(job: Job, series: Sequence[pd.Series], jobs: int | None) -> Iterator[SeriesResult]:
    """On `jobs` processes of this machine: by default, one for each core."""
    from joblib.externals.loky import BrokenProcessPool

    saved, workers = job.model_dump_json(), min(jobs or cores(), len(series))
    if workers <= 1:
        yield from (_work(saved, y, __version__) for y in series)
        return
    with process_pool(workers) as pool:
        try:
            yield from _as_finished(lambda y: pool.submit(_work, saved, y, __version__), series)
        except BrokenProcessPool:
            raise InputError(
                "A worker process was ended, perhaps for lack of memory. Run the same command "
                "again to go on, with fewer --jobs if it recurs."
            ) from None


def run_on_cluster(job: Job, series: Sequence[pd.Series], address: str) -> Iterator[SeriesResult]:
    """On a Dask cluster, which hands a lost worker's series to the others.

    While there is no worker it says so on standard error, and in the end gives up.
    """
    saved = job.model_dump_json()
    with _connected(address) as client:

        def submit(y: pd.Series) -> Any:
            return client.submit(pickle.loads, pickle.dumps(_Sealed(saved, y)), pure=False)

        watch, mismatches = _WorkerWatch(client, address), _mismatches(client)
        for mismatch in mismatches:
            _tell(mismatch)
        try:
            for result in _as_finished(submit, series, watch.look):
                watch.saw_a_worker()
                yield result
        except InputError:
            raise
        except Exception as error:
            # Workers may have joined since the start, or the scheduler may be gone.
            raise InputError(_failure(error, _mismatches(client) or mismatches)) from None


def _work(saved_job: str, y: pd.Series, version: str) -> SeriesResult:
    import forecasting.catalogue  # noqa: F401 (a new process must know every kind of model)

    if version != __version__:
        raise InputError(
            "A worker has Eigencast {theirs}, and this machine has {ours}. Install the same "
            "version on every worker.",
            theirs=__version__,
            ours=version,
        )
    with one_core():
        return Job.model_validate_json(saved_job).run(y)


def _as_finished(
    submit: Callable[[pd.Series], Any],
    series: Sequence[pd.Series],
    while_waiting: Callable[[], object] = lambda: None,
) -> Iterator[SeriesResult]:
    """The result of the future that `submit` gives for each series, with a bounded queue."""
    waiting = iter(series)
    finished: SimpleQueue[Any] = SimpleQueue()

    def start(count: int) -> None:
        for y in islice(waiting, count):
            submit(y).add_done_callback(finished.put)

    start(_IN_FLIGHT)
    left = len(series)
    while left:
        try:
            future = finished.get(timeout=_LOOK_SECONDS)
        except Empty:
            while_waiting()
        else:
            yield future.result()
            left -= 1
            start(1)


@dataclass(frozen=True)
class _Sealed:
    """A call of `_work`, which is made when this is unpickled.

    Dask's scheduler unpickles every task, and so needs each library that a task names. A task of
    `pickle.loads` and bytes names none, and only the worker opens the bytes.
    """

    saved_job: str
    y: pd.Series

    def __reduce__(self) -> tuple[Any, ...]:
        return _work, (self.saved_job, self.y, __version__)


@contextmanager
def _connected(address: str) -> Iterator[Any]:
    """A Dask client. Its own warnings and tracebacks are held back, as ours say what to do."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install Eigencast's 'cluster' extra.") from None
    with ExitStack() as stack:
        for log in map(logging.getLogger, ("distributed", "distributed.client")):
            stack.callback(log.setLevel, log.level)
            log.setLevel(logging.CRITICAL + 1)

        class Client(distributed.Client):
            def start(self, **options: Any) -> None:
                # One that fails to start must be closed too, or it holds up Python's exit.
                stack.callback(_close, self)
                super().start(**options)

        try:
            with quiet():
                client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(
                "The scheduler at {address} cannot be reached: {detail}",
                address=address,
                detail=str(error),
            ) from None
        except Exception as error:
            raise InputError(
                "The scheduler at {address} does not understand this machine's Dask, {version}. "
                "Install the same version of Dask here and on the cluster. ({kind}: {detail})",
                address=address,
                version=distributed.__version__,
                kind=type(error).__name__,
                detail=str(error),
            ) from None
        yield client


def _close(client: Any) -> None:
    with suppress(Exception):  # a scheduler that is gone cannot be told
        client.close()


class _WorkerWatch:
    """Keeps the time for which a cluster has had no workers."""

    def __init__(self, client: Any, address: str) -> None:
        self._client, self._address = client, address
        self._deadline: float | None = None

    def saw_a_worker(self) -> None:
        if self._deadline is not None:
            _tell(msg("A worker has joined the cluster."))
        self._deadline = None

    def look(self) -> None:
        try:
            workers = self._client.nthreads(callback_timeout=_ANSWER_SECONDS)
        except OSError:
            raise InputError(
                "The scheduler at {address} has stopped answering. Finished series are kept: run "
                "the same command again to go on.",
                address=self._address,
            ) from None
        facts: dict[str, Any] = {"address": self._address, "minutes": _PATIENCE_MINUTES}
        if workers:
            self.saw_a_worker()
        elif self._deadline is None:
            self._deadline = time.monotonic() + 60 * _PATIENCE_MINUTES
            _tell(
                msg(
                    "The cluster at {address} has no workers. Waiting up to {minutes:g} minutes "
                    "for one.",
                    **facts,
                )
            )
        elif time.monotonic() > self._deadline:
            raise InputError(
                "The cluster at {address} has had no workers for {minutes:g} minutes. Finished "
                "series are kept: start a worker, and run the same command again to go on.",
                **facts,
            )


def _mismatches(client: Any) -> list[Message]:
    """Where the cluster's libraries differ from this machine's. They may still work together."""
    try:
        versions = client.sync(client.get_versions, callback_timeout=_CONNECT_SECONDS)
        ours, scheduler = (_libraries(versions[role]) for role in ("client", "scheduler"))
        workers = [_libraries(worker) for worker in versions["workers"].values()]
    except Exception:  # the run itself reports a cluster that cannot answer
        return []
    found = []
    if scheduler["Dask"] != ours["Dask"]:
        found.append(
            msg(
                "The scheduler has Dask {theirs}, and this machine has {ours}.",
                theirs=scheduler["Dask"],
                ours=ours["Dask"],
            )
        )
    for library, version in ours.items():
        found += [
            msg(
                "A worker has {library} {theirs}, and this machine has {ours}.",
                library=library,
                theirs=theirs,
                ours=version,
            )
            for theirs in sorted({worker[library] for worker in workers} - {version, ""})
        ]
    return found


def _libraries(report: dict[str, Any]) -> dict[str, str]:
    """The versions that decide whether a series and its result can be sent. Empty if absent."""
    packages = report["packages"]
    return {
        "Python": ".".join(packages["python"].split(".")[:2]),
        "Dask": packages["distributed"],
        "NumPy": packages.get("numpy") or "",
        "pandas": packages.get("pandas") or "",
    }


def _failure(error: Exception, mismatches: list[Message]) -> Message:
    if isinstance(error, ModuleNotFoundError):
        cause = msg(
            "A worker lacks a library ({detail}). Install Eigencast {version} on every worker.",
            detail=str(error),
            version=__version__,
        )
    elif isinstance(error, CancelledError):
        cause = msg("The scheduler was lost or restarted, or it cancelled the work.")
    else:
        cause = msg(
            "The cluster failed ({kind}: {detail}).", kind=type(error).__name__, detail=str(error)
        )
    sentences = [cause, *mismatches]
    if mismatches:
        sentences.append(msg("Install the same versions here and on the cluster."))
    sentences.append(msg("Finished series are kept: run the same command again to go on."))
    return joined(sentences)


def _tell(message: Message) -> None:
    print(message, file=sys.stderr, flush=True)
