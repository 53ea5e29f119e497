"""The scales on which a model may work: logs, made safe for zeros, and square roots."""

from dataclasses import dataclass
from typing import Literal, Self, TypeAlias

import numpy as np

from forecasting.core.errors import InputError
from forecasting.core.messages import Text, msg
from forecasting.data.limits import is_sparse
from forecasting.data.series import Array
from forecasting.preparation.step import Step

# Added before taking logs of a series with zeros, as a share of its typical positive value.
_ZERO_SHIFT = 0.05
# Another scale must be this many times steadier than square roots. Set on validation splits.
_HANDICAPS = {"none": 1.25, "log": 1.5}
_FEWEST_CHANGES = 8  # over a season, to compare the scales by
_NEAR_ZERO = 0.15  # of the largest value


@dataclass(frozen=True)
class LogScale(Step):
    """The scale ``log(y + shift)``. The shift follows the series' size, whatever its unit."""

    shift: float

    @classmethod
    def of(cls, values: Array) -> Self:
        """Return the scale for some training values: a plain log unless they hold a zero."""
        lowest = np.nanmin(values)
        if lowest < 0:
            raise InputError("Logs need values of zero or more. Set the scale to 'none'.")
        if lowest > 0:
            return cls(0.0)
        positive = values[values > 0]
        return cls(_ZERO_SHIFT * float(np.median(positive)) if len(positive) else 1.0)

    def unit(self, before: Text) -> Text:
        return msg("log of {unit}", unit=before)

    def forward(self, values: Array, first: int = 0) -> Array:
        return np.log(values + self.shift)

    def back(self, values: Array, first: int = 0) -> Array:
        with np.errstate(over="ignore"):
            return np.exp(values) - self.shift


@dataclass(frozen=True)
class RootScale(Step):
    """The square-root scale: swings still grow with the level, but growth does not compound."""

    @classmethod
    def of(cls, values: Array) -> Self:
        if np.nanmin(values) < 0:
            raise InputError("Square roots need values of zero or more. Set the scale to 'none'.")
        return cls()

    def unit(self, before: Text) -> Text:
        return msg("square root of {unit}", unit=before)

    def forward(self, values: Array, first: int = 0) -> Array:
        return np.sqrt(values)

    def back(self, values: Array, first: int = 0) -> Array:
        return np.maximum(values, 0.0) ** 2


def in_logs_if_amounts(values: Array, are_amounts: bool = True) -> tuple[Array, bool]:
    """Return the values on the scale for measuring effects, and whether logs were taken."""
    known = values[~np.isnan(values)]
    if not are_amounts or known.min() < 0 or known.max() == 0 or is_sparse(values):
        return values, False
    return LogScale.of(known).forward(values), True


Transform: TypeAlias = Literal["none", "log", "sqrt"]
SCALES: dict[str, type[LogScale | RootScale]] = {"log": LogScale, "sqrt": RootScale}


def mild_scale(values: Array, season: int) -> Transform:
    """Choose square roots, unless changes over a season are far steadier on another scale.

    So a straight line stays straight, and steady compound growth goes on compounding. The spread
    of the changes is compared in the series' own units, by each scale's Jacobian.
    """
    pairs = np.count_nonzero(~np.isnan(values[season:] + values[:-season]))
    if pairs < _FEWEST_CHANGES or np.nanmin(values) <= 0:
        return "sqrt"
    size = np.exp(np.nanmean(np.log(values[season:])))
    scaled: dict[Transform, Array] = {
        "sqrt": 2 * np.sqrt(values * size),
        "none": values * _HANDICAPS["none"],
        "log": np.log(values) * size * _HANDICAPS["log"],
    }
    spreads = {name: np.nanstd(each[season:] - each[:-season]) for name, each in scaled.items()}
    return min(spreads, key=spreads.__getitem__)


def nears_zero_linearly(values: Array, season: int) -> bool:
    """Return whether values come near zero along a straight line, which logs make a plunge."""
    if np.nanmin(values) > _NEAR_ZERO * np.nanmax(values) or mild_scale(values, season) != "none":
        return False
    changes = values[season:] - values[:-season]
    # After one large step, the median change would be far below the mean one.
    return bool(abs(np.nanmedian(changes)) > abs(np.nanmean(changes)) / 2)
