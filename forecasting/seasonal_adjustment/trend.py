"""The trend of an adjusted series, and its direction at the end."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.gaps import run_positions
from forecasting.data.series import Array
from forecasting.data.structure import robust_deviation
from forecasting.preparation.step import Step
from forecasting.seasonal_adjustment.smoothing import Smoother
from forecasting.seasonal_adjustment.usual_values import UsualValues

# The roughest trend keeps half of a cycle of so many periods. For months, that is about what
# Henderson's 13 terms do.
_SHORTEST_CYCLE = {"year": 6, "quarter": 6, "month": 12, "week": 26, "day": 28}
_CLEAR_MOVE = 2.5  # standard errors of the trend
_UNUSUAL_MOVE = 2.5  # standard deviations of the trend's earlier moves
_FEWEST_PERIODS = 3  # in which a move may become clear, where a year has fewer
_YEARS_OF_MOVES = 10
_RECENT_YEARS = 2  # an older turn is no longer news


def smooth_trend(usual: UsualValues, adjusted: Array, scale: Step) -> tuple[Array, float]:
    """Return the trend in the series' unit, and the standard error of its last value on `scale`.

    It passes over outliers, jumps at a shift, and follows the series through a collapse.
    """
    with np.errstate(divide="ignore", invalid="ignore"):
        values = usual.ordinary(adjusted, scale)
    values[~np.isfinite(values)] = np.nan
    cycle = _SHORTEST_CYCLE[usual.history.calendar.unit]
    smoother = Smoother(values, 1, usual.jumps, cycle)
    fit = smoother.downweighting_outliers(smoother.fit()).fit()
    trend = np.where(usual.unsettled, adjusted, scale.back(fit.level))
    return pd.Series(trend).interpolate(limit_direction="both").to_numpy(), fit.level_error


@dataclass(frozen=True)
class Direction:
    """Which way the trend is going at the end of a series.

    It is rising or falling if it has clearly moved within a year, and still moves that way.
    One that lately went the other way has a `turn`. That is "confirmed" only if it has moved
    further since than its own wandering explains, and otherwise "unconfirmed".
    """

    sign: int  # 1 for rising, -1 for falling, 0 for flat
    since: pd.Period
    turn: Literal["confirmed", "unconfirmed"] | None = None

    @classmethod
    def of(cls, trend: pd.Series, level_error: float, usual: UsualValues) -> Self | None:
        """Return the direction of a trend, or None while a collapse leaves it without one.

        Args:
            trend: On the scale on which it was smoothed.
            level_error: The standard error of its last value.
            usual: The series' shocks. The direction is counted from after the last long one.
        """
        per_year = calendar_of(trend.index).per_year
        slopes = trend.diff().mask(usual.jumps).replace([np.inf, -np.inf], np.nan)
        start = max(np.flatnonzero(usual.unsettled), default=-1) + 1
        recent = slopes.iloc[start + 1 :].ffill().bfill().to_numpy()
        if len(recent) < 2 or np.isnan(recent[-1]):
            return None
        clear = max(_CLEAR_MOVE * level_error, 1e-6 * float(trend.iloc[start:].abs().max()))
        sign, began = _last_run(recent, clear, max(per_year, _FEWEST_PERIODS))
        since, length = trend.index[start + began], len(recent) - began
        before = _last_run(recent[:began], clear, np.inf, may_level_off=False)[0] if began else 0
        if not sign or before != -sign or length > _RECENT_YEARS * per_year:
            return cls(sign, since)
        earlier = slopes.iloc[: start + began + 1].iloc[-_YEARS_OF_MOVES * per_year :]
        moves = earlier.rolling(length).sum().dropna().to_numpy()
        if len(moves):
            usual_move = np.median(moves)
            beyond = sign * (recent[began:].sum() - usual_move)
            if beyond > _UNUSUAL_MOVE * robust_deviation(moves - usual_move):
                return cls(sign, since, "confirmed")
        return cls(sign, since, "unconfirmed" if length <= per_year else None)


def _last_run(
    slopes: Array, clear: float, reach: float, may_level_off: bool = True
) -> tuple[int, int]:
    """Return the sign of a trend's last run, and the position of the run's first slope.

    The sign is 0 unless the trend has moved by `clear` in the last `reach` periods, or by half
    of that as part of an unbroken run that has.
    """
    moves = np.cumsum(slopes[::-1])[::-1]  # from each period to the last
    far = max(np.flatnonzero(np.abs(moves) > clear), default=-1)
    sign, within = int(np.sign(moves[far])), int(max(len(slopes) - reach, 0))
    goes_on = (slopes[far:] * sign > 0).all() and abs(moves[within]) > clear / 2
    if far < 0 or (far < within and not goes_on):
        return 0, int(far + 1)
    if may_level_off and slopes[-1] * sign <= 0:
        return 0, run_positions(slopes * sign <= 0)[-1][0]
    return sign, run_positions(slopes[: far + 1] * sign > 0)[-1][0]
