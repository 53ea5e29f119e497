"""The search for a window and a number of groups (Setiawan, Fajar, Yasin and Lande, 2023).

`forecast_cells` forecasts with every cell of a grid and `score_cells` scores the forecasts, so
the caller decides what they are scored against. `Search` scores on validation data.
"""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from functools import cache, cached_property, partial
from itertools import chain
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from forecasting.core.errors import InputError, reason_for
from forecasting.core.parallel import cores
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array, checked_series
from forecasting.evaluation.metrics import mae, mape, rmse
from forecasting.models.base import Spec, check_horizon
from forecasting.preparation.history import History
from forecasting.preparation.scale import LogScale
from forecasting.preparation.treatment import Treatment
from forecasting.ssa.decomposition import USUAL_COUNT, Decomposition, decompose_values
from forecasting.ssa.grouping import frequency_bands
from forecasting.ssa.notation import Groups, format_group

_SHORTEST = 12  # values to fit on, once the validation span is set aside
_QUICK_SECONDS = 8.0
_MOST_COMPONENTS = 200  # all there are, as in the paper, for up to 400 values
_UNTREATED = Treatment()
_METRICS = {"mape": mape, "rmse": rmse, "mae": mae}


@dataclass(frozen=True)
class SearchGrid:
    """Every window with every number of frequency bands."""

    windows: tuple[int, ...]
    bands: tuple[int, ...]
    components: int = USUAL_COUNT  # the leading ones are grouped; the rest count as noise

    @classmethod
    def paper(cls, length: int, components: int = _MOST_COMPONENTS) -> Self:
        """Windows of a half to a tenth of the `length` fitted on, and 2 to 30 bands."""
        return cls(_distinct(length // k for k in range(2, 11)), tuple(range(2, 31)), components)

    @classmethod
    def quick(cls, length: int, season: int, partner: Spec) -> Self:
        """A few windows of whole seasons; fewer cells for a partner that is slow."""
        for shares, bands in (
            ((2, 3, 4, 6, 10), (2, 3, 4, 6, 8, 12, 18)),
            ((2, 3, 6), (2, 4, 6, 12)),
            ((2, 5), (2, 3, 6)),
        ):
            windows = (length // k // season * season or length // k for k in shares)
            grid = cls(_distinct(windows), bands)
            if grid.seconds(partner, length, season) <= _QUICK_SECONDS:
                break
        return grid

    def __len__(self) -> int:
        return len(self.windows) * len(self.bands)

    def seconds(self, partner: Spec, length: int, season: int) -> float:
        """A rough time for the whole grid. Many groups recur from one cell to the next."""
        fits = sum(
            min(0.7 * sum(self.bands), 40 + 2.3 * min(window, self.components))
            for window in self.windows
        )
        return fits * partner.seconds(length, season) / _workers(partner)


@dataclass(frozen=True)
class Cell:
    """The forecast of one window and number of bands. One that failed has only its reason."""

    window: int
    bands: int
    groups: Groups  # fewer than `bands` where a band holds no component
    forecast: Array | None
    failure: str = ""


def forecast_cells(
    train: pd.Series,
    horizon: int,
    partner: Spec,
    grid: SearchGrid,
    logs: bool = False,
    treatment: Treatment = _UNTREATED,
) -> Iterator[Cell]:
    """Each cell's forecast of the `horizon` periods after `train`, as soon as it is ready.

    A cell's forecast is that of the component hybrid with its window and groups. Each window is
    decomposed once and each distinct group fitted once. Work is done only as cells are asked
    for, so a caller stops the search by not asking, and resumes it by asking again.
    """
    check_horizon(horizon)
    train = checked_series(train)
    history = History.of(treatment.apply(train).series)
    scale = LogScale.of(history.values) if logs else None
    if scale:
        history = history.having(scale.forward(history.values), rescaled=True)
    least = 0.0 if train.min() >= 0 else -np.inf

    def restore(total: Array) -> Array:
        with np.errstate(over="ignore"):
            return np.maximum(scale.back(total) if scale else total, least)

    return chain.from_iterable(
        _window_cells(history, horizon, partner, grid, window, restore) for window in grid.windows
    )


def score_cells(cells: Iterable[Cell], actual: ArrayLike) -> pd.DataFrame:
    """A row per cell: window, bands, groups (a count), mape, rmse, mae and failure."""
    rows = [
        (cell.window, cell.bands, len(cell.groups), *_scores(actual, cell.forecast), cell.failure)
        for cell in cells
    ]
    return pd.DataFrame(rows, columns=["window", "bands", "groups", *_METRICS, "failure"])


@dataclass(frozen=True, eq=False)
class Search:
    """A search that holds out the last `horizon` periods of the training span to score on."""

    train: pd.Series
    horizon: int
    partner: Spec
    full: bool = False  # the paper's grid, instead of the quick one
    logs: bool = False
    treatment: Treatment = _UNTREATED

    def __post_init__(self) -> None:
        check_horizon(self.horizon)
        if self.fitted_on.count() < _SHORTEST:
            raise InputError(
                f"The search needs at least {self.horizon + _SHORTEST} training values: "
                f"{self.horizon} to score on and {_SHORTEST} before them. Choose a longer span "
                "or a shorter test."
            )
        if self.actual.isna().all():
            raise InputError(
                f"The last {self.horizon} training periods have no values to score on. "
                "Choose another span."
            )

    @property
    def fitted_on(self) -> pd.Series:
        return self.train.iloc[: -self.horizon]

    @property
    def actual(self) -> pd.Series:
        """The validation span."""
        return self.train.iloc[-self.horizon :]

    @property
    def metric(self) -> str:
        """What cells are ranked by: MAPE, unless a zero leaves it undefined."""
        return "mae" if (self.actual == 0).any() else "mape"

    @cached_property
    def grid(self) -> SearchGrid:
        length, season = self._shape
        return (
            SearchGrid.paper(length)
            if self.full
            else SearchGrid.quick(length, season, self.partner)
        )

    @property
    def seconds(self) -> float:
        return self.grid.seconds(self.partner, *self._shape)

    @cached_property
    def _shape(self) -> tuple[int, int]:
        return len(self.treatment.apply(self.fitted_on).series), calendar_of(
            self.train.index
        ).season

    def cells(self) -> Iterator[Cell]:
        return forecast_cells(
            self.fitted_on, self.horizon, self.partner, self.grid, self.logs, self.treatment
        )

    def ranked(self, cells: Iterable[Cell]) -> pd.DataFrame:
        """`score_cells`, best first and failures last. Of equals, fewer bands come first."""
        scores = score_cells(cells, self.actual)
        return scores.sort_values([self.metric, "bands", "window"], ignore_index=True)

    def error_of(self, spec: Spec) -> float:
        """Another model's error on the validation span, as a yardstick for the cells."""
        fitted = spec.but(treatment=self.treatment).fit(self.fitted_on)
        return _METRICS[self.metric](self.actual, fitted.forecast(self.horizon))


def _window_cells(
    history: History,
    horizon: int,
    partner: Spec,
    grid: SearchGrid,
    window: int,
    restore: Callable[[Array], Array],
) -> Iterator[Cell]:
    try:
        ssa = decompose_values(history.values, history.index, window, grid.components)
    except InputError as error:
        yield from (Cell(window, bands, (), None, str(error)) for bands in grid.bands)
        return
    groupings = {bands: frequency_bands(ssa, bands).groups for bands in grid.bands}
    distinct = dict.fromkeys(chain.from_iterable(groupings.values()))
    work = partial(_forecast_group, history, ssa, partner, horizon)
    coming = zip(distinct, _in_turn(work, distinct, _workers(partner)), strict=True)
    done: dict[tuple[int, ...], Array | str] = {}
    for bands, groups in groupings.items():
        while any(group not in done for group in groups):
            done.update([next(coming)])
        parts = [done[group] for group in groups]
        failure = next((part for part in parts if isinstance(part, str)), "")
        total = None if failure else restore(np.sum(np.array(parts), axis=0))
        if total is not None and not np.isfinite(total).all():
            total, failure = None, "The forecast grows without limit."
        yield Cell(window, bands, groups, total, failure)


def _forecast_group(
    history: History, ssa: Decomposition, partner: Spec, horizon: int, group: tuple[int, ...]
) -> Array | str:
    """The group's forecast, or why there is none."""
    try:
        with np.errstate(over="ignore", invalid="ignore"):
            part = history.part(ssa.series_of(group), ssa.subspace(group))
            return partner.fit_part(part).predict(horizon)
    except Exception as error:
        return f"Group {format_group(group)}: {reason_for(error)}"


def _in_turn(
    work: Callable[[tuple[int, ...]], Array | str], groups: Iterable[tuple[int, ...]], workers: int
) -> Iterator[Array | str]:
    """Results in order, with only a few fits queued ahead, so that searches take turns."""
    queued: deque[Future[Array | str]] = deque()
    for group in groups:
        queued.append(_pool(workers).submit(work, group))
        if len(queued) >= 2 * workers:
            yield queued.popleft().result()
    yield from (future.result() for future in queued)


@cache
def _pool(workers: int) -> ThreadPoolExecutor:
    """Threads that every search shares: more visitors bring no more load."""
    return ThreadPoolExecutor(workers, "search")


def _workers(partner: Spec) -> int:
    return cores() if partner.releases_gil else 1


def _scores(actual: ArrayLike, forecast: Array | None) -> list[float]:
    return [np.nan if forecast is None else score(actual, forecast) for score in _METRICS.values()]


def _distinct(windows: Iterable[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(max(2, window) for window in windows))
