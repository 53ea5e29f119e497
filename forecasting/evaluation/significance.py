"""The one rule for "better", which docs/evaluation.md states for users.

It has two steps. `Standing` says which of two errors is lower, or that they tie. `Margin` adds
whether a win or a loss is more than luck, which takes forecasts from several origins.
"""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Self

import numpy as np

from forecasting.data.series import Array
from forecasting.evaluation.backtest import Backtest

TIE = 0.05  # two errors tie if they differ by at most this share of the larger
LEVEL = 0.05  # the significance level of every two-sided test
_FEWEST_ORIGINS = 5


class Standing(Enum):
    """How one error stands to a rival's on the same test."""

    WON = auto()
    TIED = auto()
    LOST = auto()
    UNSCORED = auto()

    @classmethod
    def of(cls, error: float, rival: float) -> "Standing":
        if math.isnan(error) or math.isnan(rival):
            return cls.UNSCORED
        if math.isclose(error, rival, rel_tol=TIE):
            return cls.TIED
        return cls.WON if error < rival else cls.LOST


def rank_among(error: float, errors: Iterable[float]) -> float:
    """Return 1 more than the number of errors that beat `error`. A tie does not lower a rank."""
    if math.isnan(error):
        return math.nan
    return 1 + sum(Standing.of(error, rival) is Standing.LOST for rival in errors)


@dataclass(frozen=True)
class Margin:
    """How one backtest stands to a rival, and the evidence that this is more than luck."""

    standing: Standing
    p_value: float | None = None  # None if the origins are too few, or are not the same for both
    wins: int = 0  # the origins at which its error is the lower
    losses: int = 0
    tests: int = 0  # the origins that both have, if they are the same

    @classmethod
    def of(cls, test: Backtest, rival: Backtest) -> Self:
        plan = test.plan
        if plan.metric != rival.plan.metric:
            return cls(Standing.UNSCORED)
        standing = Standing.of(test.score, rival.score)
        if not np.array_equal(plan.actuals, rival.plan.actuals, equal_nan=True):
            return cls(standing)
        # An origin counts by its scored periods, as it does in the score. So the test is of the
        # very margin that the two scores show, and cannot favour the model with the higher one.
        differences = plan.losses(test.forecasts) - plan.losses(rival.forecasts)
        by_origin = np.nansum(differences, axis=1)[~np.isnan(differences).all(axis=1)]
        wins, losses = int(np.sum(by_origin < 0)), int(np.sum(by_origin > 0))
        return cls(standing, diebold_mariano(by_origin, plan.overlap), wins, losses, len(by_origin))

    @property
    def is_clear(self) -> bool:
        """Whether it is a win or a loss that is more than luck. A tie never is."""
        is_significant = self.p_value is not None and self.p_value < LEVEL
        return is_significant and self.standing in (Standing.WON, Standing.LOST)

    @property
    def is_clear_win(self) -> bool:
        return self.is_clear and self.standing is Standing.WON


def origins_needed(overlap: int) -> int:
    """Return the fewest origins that the test needs, if `overlap` of them forecast one period."""
    return max(_FEWEST_ORIGINS, 2 * overlap)


def diebold_mariano(differences: Array, overlap: int = 1) -> float | None:
    """Return the two-sided p-value for equal accuracy, or None if there are too few origins.

    This is Diebold and Mariano's test. The variance of the mean is taken from the first v cosine
    waves of the differences, so that the statistic follows Student's t with v degrees of freedom
    (Lazarus, Lewis, Stock and Watson, 2018). Only waves much longer than the overlap are used.
    The usual sum of autocovariances finds false differences in a quarter of short samples.

    Args:
        differences: One model's loss less the other's, at each origin in time order.
        overlap: How many successive forecasts share a period, and so an error.
    """
    from scipy.special import stdtr

    differences = differences[~np.isnan(differences)]
    count = len(differences)
    if count < origins_needed(overlap):
        return None
    waves = max(1, min(int(count / (1.5 * overlap)), math.ceil(0.5 * count ** (2 / 3))))
    cosines = np.cos(np.pi * np.outer(np.arange(1, waves + 1), np.arange(count) + 0.5) / count)
    variance = 2 * np.mean((cosines @ (differences - differences.mean())) ** 2) / count**2
    if variance == 0:
        return float(differences.mean() == 0)
    return float(2 * stdtr(waves, -abs(differences.mean()) / np.sqrt(variance)))
