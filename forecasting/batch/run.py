"""Running a whole batch, resumed from whatever an earlier run finished."""

from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import pandas as pd

from forecasting.batch.checkpoints import Checkpoints
from forecasting.batch.cluster import run_on_cluster
from forecasting.batch.job import Job
from forecasting.batch.local import run_locally
from forecasting.batch.results import BatchResults
from forecasting.data.frequency import calendar_of
from forecasting.data.quantity import carrying
from forecasting.data.reading.about import About


def run_batch(
    table: pd.DataFrame,
    job: Job,
    folder: Path | None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], object] = lambda done: None,
    about: About | None = None,
) -> BatchResults:
    """Run a job on every series of a table.

    Args:
        table: A column for each series.
        job: What to do with each series.
        folder: Where finished series are kept, so that a later run resumes. None keeps nothing.
        jobs: How many processes to use on this machine. The default is one for each core.
        scheduler: The address of a Dask scheduler, to run on its cluster instead.
        progress: Called with the number of finished series, at the start and after each one.
        about: What the series measure. The default comes from the table's `attrs`.
    """
    about, period = about or About.of_attrs(table.attrs), calendar_of(table.index).unit
    table = table.copy(deep=False)
    table.attrs = {}  # or each series would carry the whole tree of headings to its worker
    series = {n: carrying(y, about.quantity_of(str(n), period=period)) for n, y in table.items()}
    checkpoints = Checkpoints(folder, job) if folder else None
    done = {n: kept for n, y in series.items() if checkpoints and (kept := checkpoints.read(y))}
    progress(len(done))
    todo = [y for name, y in series.items() if name not in done]
    if todo:
        results = (
            run_on_cluster(job, todo, scheduler) if scheduler else run_locally(job, todo, jobs)
        )
        with closing(results):
            for result in results:
                if checkpoints:
                    checkpoints.write(series[result.series], result)
                done[result.series] = result
                progress(len(done))
    return BatchResults(tuple(done[name] for name in table.columns), table.index.freqstr)
