"""A whole batch, resumed from whatever an earlier run finished."""

from collections.abc import Callable
from pathlib import Path

import pandas as pd

from forecasting.batch.checkpoints import Checkpoints
from forecasting.batch.job import Job
from forecasting.batch.results import BatchResults
from forecasting.batch.runners import run_locally, run_on_cluster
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
    """Run `job` on each column, keeping every finished series in `folder` if there is one.

    `progress` is told how many series are done: first those found finished, then after each one.
    `about` says what the series measure. By default the table's `attrs` do.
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
        for result in results:
            if checkpoints:
                checkpoints.write(series[result.series], result)
            done[result.series] = result
            progress(len(done))
    return BatchResults(tuple(done[name] for name in table.columns), table.index.freqstr)
