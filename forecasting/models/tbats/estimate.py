"""One form of TBATS on one series: its parameters by maximum likelihood, and its AIC."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Self

import numpy as np

from forecasting.data.series import Array
from forecasting.models.tbats import kernels
from forecasting.models.tbats.kernels import ALPHA, BETA, GAMMAS, PHI, POWER, REFUSED

_TOLERANCE = 0.02  # in units of AIC
_LARGEST_SHARE = 0.6  # estimates per value; AIC overfits as they near 1
_DAMPING = (0.8, 0.98)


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
        if power < 1e-6:
            return self.scale * np.exp(values)
        return self.scale * np.maximum(1 + power * values, 0) ** (1 / power)


@lru_cache(maxsize=1024)
def waves_of(periods: tuple[float, ...], harmonics: tuple[int, ...]) -> Array:
    """The kernels' table of waves. One that two periods share belongs to the first."""
    rows: dict[float, tuple[float, float, int]] = {}
    for place, (period, count) in enumerate(zip(periods, harmonics, strict=True)):
        for harmonic in range(1, count + 1):
            angle = 2 * np.pi * harmonic / period
            sine = 0.0 if 2 * harmonic == period else np.sin(angle)
            rows.setdefault(round(angle, 9), (np.cos(angle), sine, GAMMAS + 2 * place))
    return np.array(list(rows.values()), dtype=float).reshape(-1, 3)


@dataclass(frozen=True)
class Form:
    """Which parts a model has."""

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
        states = 1 + self.trend + len(waves) + int(np.count_nonzero(waves[:, 1])) + sum(self.arma)
        smoothing = 1 + self.trend + self.damped + 2 * len(self.gammas)
        return states + smoothing + self.free_power + sum(self.arma)


@dataclass(frozen=True)
class Estimate:
    """A form with values for its parameters."""

    sample: ScaledSeries
    form: Form
    params: Array
    deviance: float

    @classmethod
    def at(cls, sample: ScaledSeries, form: Form, params: Array) -> Self:
        """These very parameters, scored."""
        score = kernels.deviance(params, sample.data, form.waves, *form.arma, sample.floor)
        return cls(sample, form, params, score)

    @property
    def criterion(self) -> float:
        """AIC less a constant. A form too large for the series ranks below all that are not."""
        size, length = self.form.size, len(self.sample)
        if size >= length - 1:
            return REFUSED
        return self.deviance + 2 * size + 1e6 * max(0, size - int(_LARGEST_SHARE * length))

    def optimised(self) -> Self:
        """The best parameters near these. Fixed seasons stay fixed."""
        form, end = self.form, len(self.params)
        box = [(ALPHA, 0.1, 0.0, 2.0)]
        if form.free_power:
            box.append((POWER, 0.2, 0.0, 1.0))
        if form.trend:
            box.append((BETA, 0.02 + 0.2 * abs(self.params[BETA]), -1.0 * form.damped, 4.0))
        if form.damped:
            box.append((PHI, 0.05, *_DAMPING))
        for first in form.gammas if self.has_moving_seasons else ():
            step = max(0.5 * np.hypot(*self.params[first : first + 2]), 1e-4)
            box += [(first, step, -2.0, 2.0), (first + 1, step, -2.0, 2.0)]
        box += [(place, 0.05, -10.0, 10.0) for place in range(end - sum(form.arma), end)]
        params, score = kernels.minimise(
            self.params,
            np.array(box, dtype=float),
            _TOLERANCE,
            80 * len(box),
            self.sample.data,
            form.waves,
            *form.arma,
            self.sample.floor,
        )
        return replace(self, params=params, deviance=score)

    @property
    def has_moving_seasons(self) -> bool:
        return any(self.params[first : first + 2].any() for first in self.form.gammas)

    def nudged(self) -> Self:
        """This model with the best of some small gammas, if any beat its fixed seasons.

        Gammas of zero are the tip of a narrow admissible cone, where a simplex gets stuck. So
        the search for gammas starts from a look round the tip.
        """
        sample, form, best = self.sample, self.form, self
        for first in form.gammas:
            trials = np.tile(best.params, (len(_PROBES), 1))
            trials[:, first : first + 2] = _PROBES / np.sqrt(form.periods[(first - GAMMAS) // 2])
            scores = kernels.deviances(trials, sample.data, form.waves, *form.arma, sample.floor)
            if scores.min() < best.deviance:
                best = replace(self, params=trials[scores.argmin()], deviance=scores.min())
        return best


_TURNS = np.linspace(0, 2 * np.pi, 16, endpoint=False)
_PROBES = np.concatenate(
    [reach * np.column_stack([np.cos(_TURNS), np.sin(_TURNS)]) for reach in (0.03, 0.15)]
)
