"""Support vector regression on explanatory variables, after the study of Hong Kong arrivals."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd
from pydantic import Field, field_validator

from forecasting.core.errors import InputError
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.drivers.paths import DriverPaths
from forecasting.models.drivers.tuning import GRIDS, Machine, Problem, Step, SvrGrid, Tuning, tune
from forecasting.preparation.history import History

_FEWEST_ROWS = 12  # two for each of the six blocks of a time-ordered 5-fold validation
_MOST_ROWS = 750  # the solver's time grows faster than the square of this
_FAR_OUTSIDE = 0.1  # as a share of an input's range in training


@dataclass(frozen=True)
class TunedRegression:
    """The regression and its tuning. It is the `detail` of a fit."""

    problem: Problem
    tuning: Tuning


class DriverSvr(Spec):
    """Epsilon-SVR with a Gaussian kernel, from drivers such as an exchange rate to the series."""

    kind = "svr-drivers"
    title = "SVR with drivers"

    drivers: tuple[str, ...] = ()
    form: Literal["levels", "changes"] = Field(
        "levels",
        title="Explain",
        description="Levels, as the paper does, or changes on the season before. Changes suit a "
        "growing series: from levels, an SVR cannot go far beyond what it has seen.",
    )
    seasons: bool = Field(
        True,
        title="Add the time of year",
        description="With levels, lets the model learn the seasons. Yearly data has none.",
    )
    search: Literal["quick", "paper"] = Field(
        "quick",
        title="Grid",
        description="Quick tries 25 pairs of C and bandwidth. The paper's grid has 2,000.",
    )
    folds: Literal["time-ordered", "shuffled"] = Field(
        "time-ordered",
        title="Validation folds",
        description="Shuffled folds are the paper's. They flatter a forecast, because each "
        "period's neighbours are in the training data.",
    )
    c: float | None = Field(
        None, gt=0, le=1e4, title="C", description="The cost of an error. More fits more closely."
    )
    bandwidth: float | None = Field(
        None, ge=1e-6, title="Bandwidth σ²", description="A wider kernel gives a smoother rule."
    )
    epsilon: float | None = Field(
        None, ge=0, title="Epsilon", description="Errors below this share of the range are ignored."
    )

    @field_validator("drivers", mode="before")
    @classmethod
    def _each_once(cls, given: Any) -> Any:
        names = [given] if isinstance(given, str) else given
        return tuple(dict.fromkeys(map(str, names))) if isinstance(names, tuple | list) else given

    @property
    def grid(self) -> SvrGrid:
        """The values to try: one alone for any that the user has fixed."""
        given = {name: getattr(self, name) for name in SvrGrid._fields}
        return GRIDS[self.search]._replace(**{k: (v,) for k, v in given.items() if v is not None})

    def seconds(self, length: int, season: int) -> float:
        each = 1e-3 + (4e-7 if self.search == "paper" else 2e-7) * min(length, _MOST_ROWS) ** 2
        return 0.05 * len(self.drivers) + self.grid.fits * each

    def prepare(self, y: pd.Series, drivers: pd.DataFrame | None, on_step: Step) -> None:
        """Run the search with reports of progress, so that the same `fit` finds it done."""
        history = History.of(self._treat(y).series, drivers)
        if self._transform(history) == "none":  # on another scale the fit poses another problem
            tune(self._problem(history, DriverPaths.of(history, self.drivers)), self.grid, on_step)

    def _fit(self, history: History) -> Fit:
        paths = DriverPaths.of(history, self.drivers)
        problem = self._problem(history, paths)
        tuning = tune(problem, self.grid)
        machine = Machine(problem.inputs, problem.target, tuning.best)
        past, rows = paths.past(), np.arange(len(problem.target))

        def future_inputs(horizon: int) -> Array:
            return self._inputs(pd.concat([past, paths.future(horizon)]), history.season)[-horizon:]

        def predict(horizon: int) -> Array:
            values = machine.predict(future_inputs(horizon))
            if self.form == "changes":
                values = _accumulated(values, (problem.base + problem.target)[-history.season :])
            return np.exp(values) if problem.logged else values

        skipped = len(history) - len(rows)
        fitted = problem.restored(machine.predict(problem.inputs), rows)
        ahead = max(history.calendar.horizon, len(paths.scenario))
        span = f"The model learnt from {history.index[skipped]} to {history.index[-1]}."
        return Fit(
            predict,
            np.pad(fitted, (skipped, 0), constant_values=np.nan),
            {**tuning.best._asdict(), "support_vectors": f"{machine.support_share:.0f}%"},
            (*paths.notes(), *([span] if skipped > self._lag(history.season) else [])),
            tuple(self._warnings(problem.inputs, future_inputs(ahead))),
            detail=TunedRegression(problem, tuning),
        )

    def _lag(self, season: int) -> int:
        return season if self.form == "changes" else 0

    def _problem(self, history: History, paths: DriverPaths) -> Problem:
        inputs, lag = self._inputs(paths.past(), history.season), self._lag(history.season)
        count = min(int(np.isfinite(inputs).all(axis=1).sum()), _MOST_ROWS)
        if count < max(_FEWEST_ROWS, lag):
            raise InputError(
                f"{self.title} needs at least {max(_FEWEST_ROWS, lag) + lag} periods with every "
                "driver. Use a longer span, or leave out a driver that starts late."
            )
        positive = history.is_original and bool(history.values.min() > 0)
        logged = positive and lag > 0
        values = np.log(history.values) if logged else history.values
        base = values[-count - lag : -lag] if lag else np.zeros(count)
        return Problem(
            inputs[-count:],
            values[-count:] - base,
            history.values[-count:],
            base,
            logged,
            "MAPE" if positive else "MAE",
            self.folds == "shuffled",
        )

    def _inputs(self, table: pd.DataFrame, season: int) -> Array:
        """A row for each period: the drivers first, then any place in the season."""
        if self.form == "changes":
            return table.diff(season).to_numpy()
        if not self.seasons or season == 1:
            return table.to_numpy()
        angle = 2 * np.pi * (table.index.asi8 % season) / season
        return np.column_stack([table.to_numpy(), np.cos(angle), np.sin(angle)])

    def _warnings(self, seen: Array, coming: Array) -> Iterator[str]:
        for name, old, new in zip(self.drivers, seen.T, coming.T, strict=False):
            subject = name if self.form == "levels" else f"The change in {name}"
            margin = _FAR_OUTSIDE * np.ptp(old)
            if not margin:
                yield f"{subject} never varies in the training span, so it has no effect."
            elif new.min() < old.min() - margin or new.max() > old.max() + margin:
                yield (
                    f"{subject} goes well outside the range that the model learnt from "
                    f"({old.min():,.6g} to {old.max():,.6g}). An SVR is unreliable there."
                )


def _accumulated(changes: Array, last_season: Array) -> Array:
    """Add each change to the value one season earlier."""
    season = len(last_season)
    by_season = np.pad(changes, (0, -len(changes) % season)).reshape(-1, season)
    return (last_season + by_season.cumsum(axis=0)).ravel()[: len(changes)]
