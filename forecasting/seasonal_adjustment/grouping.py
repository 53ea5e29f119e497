"""The seasons and the trend as a user's own SSA grouping has them."""

import numpy as np

from forecasting.data.series import Array
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.preparation.step import Step
from forecasting.seasonal_adjustment.usual_values import UsualValues
from forecasting.ssa.meaning import harmonics
from forecasting.ssa.spectrum import is_trend


def grouped_parts(usual: UsualValues, model: SsaHybrid, in_logs: bool) -> tuple[Array, Array]:
    """Return the seasons and the trend that a model's groups hold.

    The seasons are the grouped components at seasonal periods. The trend is that of any first
    stage, with the grouped components that are too slow to have a period. A component in no group
    stays in the adjusted series.

    Args:
        usual: The series.
        model: A model with groups.
        in_logs: Whether the seasons are wanted as the logs of factors, or else in the unit.

    Returns:
        The seasons, and the trend in the series' unit. The trend is NaN where the groups have none.
    """
    prepared = model.but(treatment=usual.treatment).prepare(usual.history)
    history = prepared.history
    split = model.split(history)
    grouped = [number for group in split.numbers for number in group]
    seasonal = harmonics(split.ssa, history.usable_season)
    slow = [n for n in grouped if is_trend(split.ssa.frequencies[n - 1], len(history))]
    level = split.trend + split.series_of(tuple(slow))
    seasons = split.series_of(tuple(number for number in grouped if number in seasonal))

    whole, without = (
        prepared.scale.back(each) for each in (history.values, history.values - seasons)
    )
    if in_logs:
        is_positive = (whole > 0) & (without > 0)
        seasons = np.log(np.divide(whole, without, np.ones(len(whole)), where=is_positive))
    else:
        seasons = whole - without
    calendar = prepared.treated.calendar_effects or Step()
    trend = calendar.forward(prepared.back(level, -len(level)), -len(level))
    trend = trend if split.stage or slow else np.full(len(trend), np.nan)
    dropped = (len(usual.values) - len(history), 0)  # by a shock that the data starts after
    return np.pad(seasons, dropped), np.pad(trend, dropped, constant_values=np.nan)
