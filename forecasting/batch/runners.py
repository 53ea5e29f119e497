"""Where the series are computed. Each runner yields results as they finish, in any order."""

from collections.abc import Iterator, Sequence
from itertools import islice

import pandas as pd

from forecasting.batch.job import Job, SeriesResult
from forecasting.core.errors import InputError
from forecasting.core.parallel import cores, one_core
from forecasting.version import __version__

_IN_FLIGHT = 1000


def run_locally(job: Job, series: Sequence[pd.Series], jobs: int | None) -> Iterator[SeriesResult]:
    """On `jobs` processes of this machine: by default, one for each core."""
    from joblib import Parallel, delayed
    from joblib.externals.loky.process_executor import TerminatedWorkerError

    workers = max(1, min(jobs or cores(), len(series)))
    pool = Parallel(workers, return_as="generator_unordered", batch_size=1)
    saved = job.model_dump_json()
    try:
        yield from pool(delayed(_work)(saved, y, __version__) for y in series)
    except TerminatedWorkerError:
        raise InputError(
            "A worker process was ended, perhaps for lack of memory. Run the same command again "
            "to go on, with fewer --jobs if it recurs."
        ) from None


def run_on_cluster(job: Job, series: Sequence[pd.Series], address: str) -> Iterator[SeriesResult]:
    """On a Dask cluster, which hands a lost worker's series to the others."""
    try:
        from distributed import Client, as_completed
    except ImportError:
        raise InputError("--scheduler needs Dask. Install Eigencast's 'cluster' extra.") from None
    try:
        client = Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"The scheduler at {address} cannot be reached: {error}") from None
    saved, waiting = job.model_dump_json(), iter(series)
    with client:
        running = as_completed(loop=client.loop)

        def submit(count: int) -> None:
            for y in islice(waiting, count):
                running.add(client.submit(_work, saved, y, __version__, pure=False))

        submit(_IN_FLIGHT)
        for future in running:
            try:
                result = future.result()
            except Exception as error:
                raise InputError(
                    f"The cluster failed ({type(error).__name__}: {error}). Finished series are "
                    "kept: run the same command again to go on."
                ) from None
            yield result
            submit(1)


def _work(saved_job: str, y: pd.Series, version: str) -> SeriesResult:
    import forecasting.catalogue  # noqa: F401 (a new process must know every kind of model)

    if version != __version__:
        raise InputError(f"A worker has Eigencast {__version__}, and this machine has {version}.")
    with one_core():
        return Job.model_validate_json(saved_job).run(y)
