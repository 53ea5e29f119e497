"""One form of TBATS on one series: its parameters by maximum likelihood, and its AIC."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

import numpy as np

from forecasting.data.series import Array
from forecasting.models.tbats import kernels
from forecasting.models.tbats.kernels import (
    ALPHA,
    BETA,
    GAMMAS,
    LOG_POWER,
    PHI,
    POWER,
    REFUSED,
    SIN,
)

_TOLERANCE = 0.02  # in units of AIC
_LARGEST_SHARE = 0.6  # estimates per value; AIC overfits as they near 1
_EVALUATIONS = 80  # the optimiser's budget for each free parameter


@dataclass(frozen=True)
class ScaledSeries:
    """A series on a scale near 1.

    A positive series is divided by its geometric mean. That makes the Jacobian of every Box-Cox
    transform 1, so sums of squares can be compared across powers.
    """

    data: Array  # two rows: the transforms at powers 1 and 0
    scale: float
    shift: float
    floor: float  # a sum of squares that is only rounding, so that perfect fits tie

    @classmethod
    def of(cls, values: Array, box_cox: bool) -> Self:
        if box_cox:
            shift = scale = float(np.exp(np.log(values).mean()))
        else:
            shift, scale = float(values.mean()), float(np.ptp(values))
        plain = (values - shift) / scale
        data = np.array([plain, np.log(values / scale) if box_cox else plain])
        return cls(data, scale, shift, 1e-11 * float((data**2).sum(axis=1).min()))

    def __len__(self) -> int:
        return self.data.shape[1]

    def restore(self, values: Array, power: float) -> Array:
        """Transformed values in the units of the series."""
        if power == 1:
            return self.shift + self.scale * values
        if power < LOG_POWER:
            return self.scale * np.exp(values)
        return self.scale * np.maximum(1 + power * values, 0) ** (1 / power)


@lru_cache(maxsize=1024)
def waves_of(periods: tuple[float, ...], harmonics: tuple[int, ...]) -> Array:
    """Return the kernels' table of harmonics. One that two periods share belongs to the first."""
    rows: dict[float, tuple[float, float, int]] = {}
    for place, (period, count) in enumerate(zip(periods, harmonics, strict=True)):
        for harmonic in range(1, count + 1):
            angle = 2 * np.pi * harmonic / period
            sine = 0.0 if 2 * harmonic == period else np.sin(angle)
            rows.setdefault(round(angle, 9), (np.cos(angle), sine, GAMMAS + 2 * place))
    return np.array(list(rows.values()), dtype=float).reshape(-1, 3)


@dataclass(frozen=True)
class Form:
    """The structure of a TBATS model, without its parameters' values."""

    periods: tuple[float, ...]
    harmonics: tuple[int, ...]
    free_power: bool = False
    trend: bool = False
    damped: bool = False
    arma: tuple[int, int] = (0, 0)

    @property
    def waves(self) -> Array:
        return waves_of(self.periods, self.harmonics)

    @property
    def gammas(self) -> list[int]:
        """Where the first gamma of each period in use stands among the parameters."""
        return [GAMMAS + 2 * place for place, count in enumerate(self.harmonics) if count]

    @cached_property
    def size(self) -> int:
        """How many numbers are estimated: parameters and starting states."""
        waves = self.waves
        seasonal_states = len(waves) + int(np.count_nonzero(waves[:, SIN]))
        states = 1 + self.trend + seasonal_states + sum(self.arma)
        smoothing = 1 + self.trend + self.damped + 2 * len(self.gammas)
        return states + smoothing + self.free_power + sum(self.arma)


class _Free(NamedTuple):
    """A parameter to optimise: one row of the kernels' `box`."""

    place: int
    step: float
    lower: float
    upper: float


@dataclass(frozen=True)
class Estimate:
    """A form with values for its parameters."""

    sample: ScaledSeries
    form: Form
    params: Array
    deviance: float

    @classmethod
    def at(cls, sample: ScaledSeries, form: Form, params: Array) -> Self:
        """Return the estimate with exactly these parameters, and their deviance."""
        score = kernels.deviance(params, sample.data, form.waves, *form.arma, sample.floor)
        return cls(sample, form, params, score)

    @property
    def criterion(self) -> float:
        """AIC less a constant. A form too large for the series ranks below all that are not."""
        size, length = self.form.size, len(self.sample)
        if size >= length - 1:
            return REFUSED
        excess = max(0, size - int(_LARGEST_SHARE * length))
        return self.deviance + 2 * size + 1e6 * excess

    @property
    def parameters(self) -> dict[str, float]:
        """The parameters that the form uses, under their usual symbols."""
        form, params = self.form, self.params
        named = {"ω": params[POWER], "α": params[ALPHA]}
        if form.trend:
            named["β"] = params[BETA]
        if form.damped:
            named["φ"] = params[PHI]
        for first in form.gammas:
            period = form.periods[(first - GAMMAS) // 2]
            named |= {f"γ{n + 1} (m = {period:.0f})": params[first + n] for n in range(2)}
        p, q = form.arma
        lags = [f"AR {lag + 1}" for lag in range(p)] + [f"MA {lag + 1}" for lag in range(q)]
        return named | dict(zip(lags, params[len(params) - p - q :], strict=True))

    def optimised(self) -> Self:
        """Return the local optimum from these parameters. Fixed seasons stay fixed."""
        form, box = self.form, self._box()
        params, score = kernels.minimise(
            self.params,
            np.array(box, dtype=float),
            _TOLERANCE,
            _EVALUATIONS * len(box),
            self.sample.data,
            form.waves,
            *form.arma,
            self.sample.floor,
        )
        return replace(self, params=params, deviance=score)

    def _box(self) -> list[_Free]:
        form, end = self.form, len(self.params)
        box = [_Free(ALPHA, step=0.1, lower=0.0, upper=2.0)]
        if form.free_power:
            box.append(_Free(POWER, step=0.2, lower=0.0, upper=1.0))
        if form.trend:
            step = 0.02 + 0.2 * abs(self.params[BETA])
            box.append(_Free(BETA, step, lower=-1.0 if form.damped else 0.0, upper=4.0))
        if form.damped:
            box.append(_Free(PHI, step=0.05, lower=0.8, upper=0.98))
        if self.has_moving_seasons:
            for first in form.gammas:
                step = max(0.5 * np.hypot(*self.params[first : first + 2]), 1e-4)
                box += [_Free(place, step, lower=-2.0, upper=2.0) for place in (first, first + 1)]
        arma = range(end - sum(form.arma), end)
        return box + [_Free(place, step=0.05, lower=-10.0, upper=10.0) for place in arma]

    @property
    def has_moving_seasons(self) -> bool:
        return any(self.params[first : first + 2].any() for first in self.form.gammas)

    def nudged(self) -> Self:
        """Return the estimate with the best of some small gammas, if any beats fixed seasons.

        Gammas of zero are the tip of a narrow admissible cone, where a simplex gets stuck. So the
        optimiser starts from the best of some points near the tip.
        """
        sample, form, best = self.sample, self.form, self
        for first in form.gammas:
            period = form.periods[(first - GAMMAS) // 2]
            trials = np.tile(best.params, (len(_PROBES), 1))
            trials[:, first : first + 2] = _PROBES / np.sqrt(period)
            scores = kernels.deviances(trials, sample.data, form.waves, *form.arma, sample.floor)
            if scores.min() < best.deviance:
                best = replace(self, params=trials[scores.argmin()], deviance=scores.min())
        return best


_TURNS = np.linspace(0, 2 * np.pi, 16, endpoint=False)
_PROBES = np.concatenate(
    [reach * np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) for reach in (0.03, 0.15)]
)
