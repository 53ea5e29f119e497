"""A whole batch, resumed from whatever an earlier run finished."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from forecasting.batch.checkpoints import Checkpoints
from forecasting.batch.job import Job
from forecasting.batch.results import BatchResults
from forecasting.batch.runners import run_locally, run_on_cluster


def run_batch(
    table: pd.DataFrame,
    job: Job,
    folder: Path | None,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int], object] = lambda done: None,
) -> BatchResults:
    """Run `job` on each column, keeping every finished series in `folder` if there is one.

    `progress` is told how many series are done: first those found finished, then after each one.
    """
    checkpoints = Checkpoints(folder, job) if folder else None
    done = {n: kept for n, y in table.items() if checkpoints and (kept := checkpoints.read(y))}
    progress(len(done))
    todo = [y for name, y in table.items() if name not in done]
    if todo:
        results = (
            run_on_cluster(job, todo, scheduler) if scheduler else run_locally(job, todo, jobs)
        )
        for result in results:
            if checkpoints:
                checkpoints.write(table[result.series], result)
            done[result.series] = result
            progress(len(done))
    return BatchResults(tuple(done[name] for name in table.columns), table.index.freqstr)
