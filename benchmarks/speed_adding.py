"""Adding a file to a project and recording a step of Undo, against the bare work with no checks."""

import json
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pandas as pd

from benchmarks.harness import Ratio, cpu_seconds, print_ratios
from forecasting.project.changes import Change
from forecasting.project.dataset import Dataset
from forecasting.project.history import UndoHistory
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import Project


def _table(periods: int, series: int) -> pd.DataFrame:
    steps = np.random.default_rng(series).normal(0, 0.03, (periods, series))
    index = pd.period_range("2005-01", periods=periods, freq="M", name="date")
    names = [f"Product {number}" for number in range(series)]
    return pd.DataFrame((1e5 * np.exp(steps.cumsum(axis=0))).round(), index, names)


def _preview(project: Project, file: Dataset) -> object:
    return Addition.of(project, file).summary


def _edit(history: UndoHistory, project: Project) -> UndoHistory:
    edited = project.but(test_length=3)
    return history.changed(edited, Change.between(project, edited))


def _as_json(table: pd.DataFrame) -> str:
    return json.dumps(table.to_numpy().T.tolist())


def _best(work: Callable[[], object]) -> float:
    return min(cpu_seconds(work) for _ in range(3))


def measure() -> Iterator[Ratio]:
    for periods, series in ((120, 1), (240, 5000)):
        table, size = _table(periods, series), f"{series:,} series of {periods} months"
        old, new = table.iloc[:-1], table.iloc[-24:]
        project = Project.of(Dataset.of(old, "old.csv"))
        yield Ratio(
            f"Check and preview two years added to {size}",
            _best(partial(_preview, project, Dataset.of(new, "new.csv"))),
            "pandas `combine_first`",
            _best(partial(new.combine_first, old)),
        )
        yield Ratio(
            f"Record a step of Undo on {size}",
            _best(partial(_edit, UndoHistory.of(project), project)),
            "`json.dumps` of the values",
            _best(partial(_as_json, old)),
        )


if __name__ == "__main__":
    print_ratios(measure())
