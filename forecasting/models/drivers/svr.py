"""Support vector regression on drivers, after the study of Hong Kong arrivals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, Literal, Self

import numpy as np
import pandas as pd
from pydantic import Field, field_validator

from forecasting.core.errors import InputError
from forecasting.core.messages import N_, Message, msg
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.drivers.forecasters import by_theta
from forecasting.models.drivers.tuning import GRIDS, Machine, Problem, Step, SvrGrid, Tuning, tune
from forecasting.preparation.drivers.driver import Driver
from forecasting.preparation.drivers.paths import DriverPaths
from forecasting.preparation.history import History

_FEWEST_ROWS = 12  # two for each of the six blocks of a time-ordered 5-fold validation
_MOST_ROWS = 750  # the solver's time grows faster than the square of this
_FAR_OUTSIDE = 0.1  # as a share of an input's range in training


@dataclass(frozen=True)
class TunedRegression:
    """The regression problem, its tuning and the drivers, which a fit keeps as its `detail`."""

    problem: Problem
    tuning: Tuning
    paths: DriverPaths


class DriverSvr(Spec):
    """Support vector regression of the series on drivers, such as an exchange rate.

    It is epsilon-SVR with a Gaussian kernel, y(t) = b + sum_i a_i exp(-|x(t) - x_i|² / bandwidth),
    where x holds the inputs, each scaled to run from 0 to 1.

    Settings:
        drivers: The names of the columns to use.
        form: Whether levels are explained, or changes on the season before.
        seasons: Whether the sine and cosine of the time of year are inputs too.
        search, folds: The grid and the validation folds for tuning: see `tuning`.
        c, bandwidth, epsilon: The SVR's parameters. Those left as None are tuned.

    Sources: Vapnik (1995); Chen, Ho and Shiau, for its use on tourism demand.
    """

    kind = "svr-drivers"
    title = N_("SVR with drivers")

    drivers: tuple[str, ...] = Field((), description="The names of the columns to use.")
    form: Literal["levels", "changes"] = Field(
        "levels",
        title=N_("Explain"),
        description=N_(
            "Levels, as the paper does, or changes on the season before. Changes suit a growing "
            "series: from levels, an SVR cannot go far beyond what it has seen."
        ),
    )
    seasons: bool = Field(
        True,
        title=N_("Add the time of year"),
        description=N_("With levels, lets the model learn the seasons. Yearly data has none."),
    )
    search: Literal["quick", "paper"] = Field(
        "quick",
        title=N_("Grid"),
        description=N_("Quick tries 25 pairs of C and bandwidth. The paper's grid has 2,000."),
    )
    folds: Literal["time-ordered", "shuffled"] = Field(
        "time-ordered",
        title=N_("Validation folds"),
        description=N_(
            "Shuffled folds are the paper's. They flatter a forecast, because each period's "
            "neighbours are in the training data."
        ),
    )
    c: float | None = Field(
        None,
        gt=0,
        le=1e4,
        title=N_("C"),
        description=N_("The cost of an error. More fits more closely."),
    )
    bandwidth: float | None = Field(
        None,
        ge=1e-6,
        title=N_("Bandwidth σ²"),
        description=N_(
            "The kernel is exp(−distance² / σ²), on inputs scaled from 0 to 1. A wider kernel "
            "gives a smoother rule."
        ),
    )
    epsilon: float | None = Field(
        None,
        ge=0,
        title=N_("Epsilon"),
        description=N_("Errors below this share of the range are ignored."),
    )

    @field_validator("drivers", mode="before")
    @classmethod
    def _each_once(cls, given: Any) -> Any:
        names = [given] if isinstance(given, str) else given
        return tuple(dict.fromkeys(map(str, names))) if isinstance(names, tuple | list) else given

    @property
    def grid(self) -> SvrGrid:
        """The values to try. A parameter that the user fixed has only that value."""
        given = {name: getattr(self, name) for name in SvrGrid._fields}
        return GRIDS[self.search]._replace(**{k: (v,) for k, v in given.items() if v is not None})

    def seconds(self, length: int, season: int) -> float:
        each = 1e-3 + (4e-7 if self.search == "paper" else 2e-7) * min(length, _MOST_ROWS) ** 2
        return 0.05 * len(self.drivers) + self.grid.fits * each

    def tune_ahead(self, y: pd.Series, drivers: pd.DataFrame | None, on_step: Step) -> None:
        """Run the tuning with progress reports, so that a later `fit` finds it cached."""
        history = self.prepare(History.of(y, drivers)).history
        tune(self._problem(history, self._paths(history)), self.grid, on_step)

    def with_drivers(self, drivers: Sequence[Driver | str]) -> Self:
        return self.but(drivers=[Driver.model_validate(driver).name for driver in drivers])

    def _paths(self, history: History) -> DriverPaths:
        """Return the drivers' values. Rows past the series are ignored, as in the paper."""
        past = None if history.drivers is None else history.drivers.reindex(history.index)
        return DriverPaths.of(replace(history, drivers=past), self.drivers, by_theta)

    def _fit(self, history: History) -> Fit:
        paths = self._paths(history)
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
        span = msg(
            "The model learnt from {first} to {last}.",
            first=history.index[skipped],
            last=history.index[-1],
        )
        return Fit(
            predict,
            fitted,
            {**tuning.best._asdict(), "support_vectors": f"{machine.support_share:.0f}%"},
            (*paths.notes(), *([span] if skipped > self._lag(history.season) else [])),
            tuple(self._warnings(problem.inputs, future_inputs(ahead))),
            detail=TunedRegression(problem, tuning, paths),
        )

    def _lag(self, season: int) -> int:
        return season if self.form == "changes" else 0

    def _problem(self, history: History, paths: DriverPaths) -> Problem:
        inputs, lag = self._inputs(paths.past(), history.season), self._lag(history.season)
        count = min(int(np.isfinite(inputs).all(axis=1).sum()), _MOST_ROWS)
        if count < max(_FEWEST_ROWS, lag):
            raise InputError(
                "SVR with drivers needs at least {count} periods with every driver. Use a longer "
                "span, or leave out a driver that starts late.",
                count=max(_FEWEST_ROWS, lag) + lag,
            )
        positive = history.has_ratios and bool(history.values.min() > 0)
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
        """Return a row for each period: the drivers, then any sine and cosine of the season."""
        if self.form == "changes":
            return table.diff(season).to_numpy()
        if not self.seasons or season == 1:
            return table.to_numpy()
        angle = 2 * np.pi * (table.index.asi8 % season) / season
        return np.column_stack([table.to_numpy(), np.cos(angle), np.sin(angle)])

    def _warnings(self, seen: Array, coming: Array) -> Iterator[Message]:
        for name, old, new in zip(self.drivers, seen.T, coming.T, strict=False):
            subject = name if self.form == "levels" else msg("The change in {name}", name=name)
            margin = _FAR_OUTSIDE * np.ptp(old)
            if not margin:
                yield msg(
                    "{driver} never varies in the training span, so it has no effect.",
                    driver=subject,
                )
            elif new.min() < old.min() - margin or new.max() > old.max() + margin:
                yield msg(
                    "{driver} goes well outside the range that the model learnt from "
                    "({low:,.6g} to {high:,.6g}). An SVR is unreliable there.",
                    code="driver-outside",
                    driver=subject,
                    low=old.min(),
                    high=old.max(),
                )


def _accumulated(changes: Array, last_season: Array) -> Array:
    """Add each change to the value one season earlier."""
    season = len(last_season)
    by_season = np.pad(changes, (0, -len(changes) % season)).reshape(-1, season)
    return (last_season + by_season.cumsum(axis=0)).ravel()[: len(changes)]
