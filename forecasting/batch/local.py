"""Running a job on this machine's cores."""

import os
import signal
import threading
from collections.abc import Generator, Sequence
from concurrent.futures import BrokenExecutor
from contextlib import suppress
from functools import cache
from multiprocessing import Pipe
from typing import Any

import pandas as pd

from forecasting.batch.job import Job, SeriesResult
from forecasting.core.errors import InputError
from forecasting.core.parallel import cores, one_core, quiet


def run_locally(
    job: Job, series: Sequence[pd.Series], jobs: int | None
) -> Generator[SeriesResult, None, None]:
    """Yield the result of each series as it finishes, in any order.

    Args:
        job: What to do with each series.
        series: The series, each with a name of its own.
        jobs: How many processes to use. The default is one for each core.
    """
    from joblib import Parallel, delayed, parallel_config

    with parallel_config(
        "loky", inner_max_num_threads=1, initializer=_end_with_parent, initargs=_lifeline()[:1]
    ):
        parallel = Parallel(
            min(jobs or cores(), len(series)), return_as="generator_unordered", max_nbytes=None
        )
    job_json = job.model_dump_json()
    results = parallel(delayed(run_one)(job_json, y) for y in series)
    try:
        for result in results:  # noqa: UP028 (`yield from` would close it outside `quiet`)
            yield result
    except BrokenExecutor:
        raise InputError(
            "A worker process was ended, perhaps for lack of memory. Run the same command "
            "again to go on, with fewer --jobs if it recurs."
        ) from None
    finally:
        with quiet():  # joblib warns of unused results when a run is interrupted
            results.close()


def run_one(job_json: str, y: pd.Series) -> SeriesResult:
    """Run a job on one series with one thread, as a worker process does."""
    import forecasting.catalogue  # noqa: F401 (a new process must know every kind of model)

    with one_core():
        return Job.model_validate_json(job_json).run(y)


@cache
def _lifeline() -> tuple[Any, Any]:
    """Return the reading and writing ends of a pipe that stays open as long as this process.

    A killed process cannot tell its workers to end. But the system closes its end of the pipe,
    and the workers, who hold only the reading end, see that.
    """
    return Pipe(duplex=False)


def _end_with_parent(lifeline: Any) -> None:
    def watch() -> None:
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()  # nothing is ever sent
        os._exit(1)

    # Ctrl-C reaches the workers too. The parent ends them, without a traceback from each.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
