"""What the ELM, MLP and SVR share: differencing, scaling, lags, tuning and recursion."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, Self, TypeAlias

import numpy as np
from pydantic import Field, PositiveInt, field_validator

from forecasting.core.messages import N_, msg
from forecasting.data.series import Array
from forecasting.models.base import Fit, Spec
from forecasting.models.seasonality import seasonal_strength
from forecasting.preparation.history import History
from forecasting.preparation.scale import Transform

Difference: TypeAlias = Literal["none", "first", "seasonal"]
Settings: TypeAlias = Mapping[str, Any]
# A trained ensemble: inputs of members x rows x lags (or 1 x ...) to outputs of members x rows.
Regression: TypeAlias = Callable[[Array], Array]

_MIN_ROWS = 4
_MAX_ROWS = 1500  # older examples add time, not accuracy
_STRONG_SEASON = 0.3
# One validation split is noisy: the safest settings give way only to a much smaller error.
CLEAR_WIN = 0.4


@dataclass(frozen=True)
class Framing:
    """A series as a regression problem: differenced at lag `gap` (0 for none), and scaled."""

    values: Array
    gap: int
    centre: float
    scale: float

    @classmethod
    def of(cls, values: Array, gap: int) -> Self:
        changes = _differenced(values, gap)
        return cls(values, gap, float(changes.mean()), float(changes.std()) or 1.0)

    @property
    def scaled(self) -> Array:
        return (_differenced(self.values, self.gap) - self.centre) / self.scale

    def examples(self, lags: Sequence[int]) -> tuple[Array, Array]:
        """Return the inputs (rows x lags) and the targets."""
        scaled = self.scaled
        rows = np.arange(max(lags), len(scaled))
        return scaled[rows[:, None] - np.asarray(lags)], scaled[rows]

    def forecast(self, regression: Regression, lags: Sequence[int], horizon: int) -> Array:
        """Forecast recursively with each member of the ensemble, and take their median."""
        reach, back = max(lags), np.asarray(lags)
        recent = self.scaled[-reach:]
        first = regression(recent[reach - back][None, None])
        paths = np.tile(np.concatenate([recent, np.empty(horizon)]), (len(first), 1))
        paths[:, reach] = first[:, 0]
        for step in range(reach + 1, reach + horizon):
            paths[:, step] = regression(paths[:, None, step - back])[:, 0]
        future = paths[:, reach:] * self.scale + self.centre
        if self.gap:
            for step in range(horizon):
                earlier = step - self.gap
                future[:, step] += self.values[earlier] if earlier < 0 else future[:, earlier]
        return np.median(future, axis=0)

    def fitted(self, regression: Regression, lags: Sequence[int]) -> Array:
        """Return the one-step forecasts over the training span."""
        outputs = np.median(regression(self.examples(lags)[0][None]), axis=0)
        outputs = outputs * self.scale + self.centre
        if self.gap:
            outputs = outputs + self.values[: -self.gap][-len(outputs) :]
        return np.pad(outputs, (len(self.values) - len(outputs), 0), constant_values=np.nan)


class LearnerTrial(NamedTuple):
    """Some lags and settings, with their mean absolute error on validation data."""

    lags: tuple[int, ...]
    settings: Settings
    error: float


@dataclass(frozen=True)
class LearnerDesign:
    """The scaling and the tuning of a learner, which its fit keeps as its `detail`."""

    framing: Framing
    rows: int  # the examples that it learnt from
    held: int  # the last values, on which the trials were scored
    trials: list[LearnerTrial]  # the safest first; the errors are NaN if there was no tuning


class Lagged(Spec):
    """The base of the models that regress each value on earlier ones, by a learner f.

    The series is differenced at a lag of 1 or of one season, or not at all, and then scaled to
    mean 0 and variance 1. With z the result::

        z[t] = f(x[t]) + e[t],   x[t] = (z[t - k] for each k in lags)

    Later steps are forecast from earlier forecasts. Each member of an ensemble follows its own
    path, and the forecast is their median.

    By default a series with no negative value is fitted on square roots. The difference is
    seasonal if the seasonal strength is over 0.3, and otherwise first if the series wanders. The
    lags start as 1 to m + 1 for a season m of 4 to 12; 1, 2, 3 and m for a longer one; and 1, 2, 3
    with none. A short series gets fewer. Other lags and settings are tried on the last two seasons
    (6 to 60 values, within a quarter of the series), and taken only if they cut the mean absolute
    error by 60%.

    Settings:
        lags: The earlier periods that are inputs. A single number n means 1 to n.
        difference: "none", "first" or "seasonal".
    """

    lags: tuple[PositiveInt, ...] | None = Field(
        None,
        min_length=1,
        title=N_("Lags"),
        description=N_("Which earlier periods are inputs: 1, 2, 12."),
    )
    difference: Difference | None = Field(
        None,
        title=N_("Differencing"),
        description=N_("Learn changes instead of levels. A network cannot extrapolate a level."),
    )

    @field_validator("lags", mode="before")
    @classmethod
    def _count_means_all(cls, lags: Any) -> Any:
        return tuple(range(1, min(lags, 10_000) + 1)) if isinstance(lags, int) else lags

    def _options(self) -> list[Settings]:
        """Return the learner's settings to choose among on validation data, the safest first."""
        raise NotImplementedError

    def _train(self, inputs: Array, targets: Array, settings: Settings, trial: bool) -> Regression:
        """Fit the learner. A `trial` only ranks settings, and may use a smaller ensemble."""
        raise NotImplementedError

    def _usual_scale(self, history: History) -> Transform:
        return "sqrt"

    def _fit(self, history: History) -> Fit:
        difference = self.difference or _choose_difference(history)
        gap = {"none": 0, "first": 1, "seasonal": history.season}[difference]
        history.require(gap + max(self.lags or [1]) + _MIN_ROWS, msg(self.title))
        held = min(max(2 * history.season, 6), 60, len(history) // 4)
        trials = self._try_settings(history, gap, held)
        best = min(trials, key=lambda trial: trial.error)
        lags, settings, _ = best if best.error < CLEAR_WIN * trials[0].error else trials[0]
        framing = Framing.of(history.values, gap)
        regression = self._learn(framing, lags, settings, trial=False)
        rows = min(len(history) - gap - max(lags), _MAX_ROWS)
        return Fit(
            lambda horizon: framing.forecast(regression, lags, horizon),
            framing.fitted(regression, lags),
            {"difference": difference, "lags": lags, **settings},
            detail=LearnerDesign(framing, rows, held, trials),
        )

    def _learn(
        self, framing: Framing, lags: Sequence[int], settings: Settings, trial: bool
    ) -> Regression:
        inputs, targets = framing.examples(lags)
        if not targets.any():
            return lambda inputs: np.zeros(inputs.shape[:2])
        return self._train(inputs[-_MAX_ROWS:], targets[-_MAX_ROWS:], settings, trial)

    def _try_settings(self, history: History, gap: int, held: int) -> list[LearnerTrial]:
        """Score each choice of lags and settings by its forecast of the last `held` values."""
        room = len(history) - held - gap
        choices = [self.lags] if self.lags else _lag_choices(history.calendar.season, room)
        candidates = [(lags, settings) for lags in choices for settings in self._options()]
        if len(candidates) == 1 or room - max(map(max, choices)) < _MIN_ROWS:
            return [LearnerTrial(*candidates[0], np.nan)]
        framing = Framing.of(history.values[:-held], gap)

        def error(candidate: tuple[tuple[int, ...], Settings]) -> float:
            regression = self._learn(framing, *candidate, trial=True)
            forecast = framing.forecast(regression, candidate[0], held)
            return float(np.abs(forecast - history.values[-held:]).mean())

        return [LearnerTrial(*candidate, error(candidate)) for candidate in candidates]


def _differenced(values: Array, gap: int) -> Array:
    return values[gap:] - values[:-gap] if gap else values


def _choose_difference(history: History) -> Difference:
    values, season = history.values, history.season
    if len(values) >= 3 * season and seasonal_strength(values, season) > _STRONG_SEASON:
        return "seasonal"
    # A series wanders if a straight line, or its own last value, explains much of it.
    steps = np.arange(len(values))
    if len(values) < 8 or history.is_constant:
        return "none"
    drifts = abs(np.corrcoef(steps, values)[0, 1]) > 0.5
    return "first" if drifts or np.diff(values).std() < 0.4 * values.std() else "none"


def _lag_choices(season: int, room: int) -> list[tuple[int, ...]]:
    choices: list[tuple[int, ...]] = [(1, 2, 3), (1,)]
    if season > 3:
        choices = [(1, 2, 3, season), (1, 2, 3)]
        if season <= 12:
            choices.insert(0, tuple(range(1, season + 2)))
    return [lags for lags in choices if 3 * max(lags) <= room] or [(1,)]
