"""What a component hybrid does when it is given neither a window nor groups.

One long window makes the trend slow to follow the last years, and its continuation often
explodes. So the trend is taken at a window of one season, and the seasons from what it leaves.
The design was chosen on validation splits of the Tourism and M3 series.
"""

from dataclasses import replace

import numpy as np

from forecasting.core.messages import identifier, msg
from forecasting.models.base import Fit, Spec
from forecasting.models.hybrids.parts import Part, added, fit_parts
from forecasting.models.hybrids.recurrence import Recurrence
from forecasting.preparation.history import History
from forecasting.ssa.decomposition import MIN_LENGTH, decompose_values
from forecasting.ssa.seasons import averaged_over_cycles, seasonal_components, seasonal_window

REMAINDER = identifier("Remainder")
# A recurrence needs a longer window; a learner does better on seasons steadied over the years.
_RECURRENCE_CYCLES, _LEARNER_CYCLES, _LEARNER_MEMORY = 3, 2, 0.6
_UNSEASONAL_WINDOW = 4


def fit_two_stages(history: History, partner: Spec, remainder: Spec | None) -> Fit:
    """Forecast the trend and the seasons with `partner`, and the rest with any `remainder`."""
    history.require(MIN_LENGTH, "SSA")
    season, index = history.usable_season, history.index
    learns = not isinstance(partner, Recurrence)
    # The level is the first component only if it is well clear of zero.
    lift = 3 * np.ptp(history.values) - history.values.mean() if history.values.min() < 0 else 0.0
    values = history.values + lift
    window = season if season > 1 else min(_UNSEASONAL_WINDOW, len(values) // 2)
    first = decompose_values(values, index, window, 1)
    trend = first.series_of([1])
    rest = values - trend
    chosen: dict[str, object] = {"trend window": window}
    parts = []
    if season > 1 and not history.is_constant:
        window = seasonal_window(
            len(values), season, _LEARNER_CYCLES if learns else _RECURRENCE_CYCLES
        )
        second = decompose_values(rest, index, window, min(2 * season, 50))
        group = (np.flatnonzero(seasonal_components(second.vectors, season)) + 1)[: window // 2]
        chosen |= {"seasons window": window, "seasonal components": len(group)}
        if len(group):
            seasons = second.series_of(group.tolist())
            seasons = averaged_over_cycles(seasons, season, _LEARNER_MEMORY if learns else 0)
            parts.append(
                Part(
                    msg("Seasons"), partner, history.part(seasons, second.subspace(group.tolist()))
                )
            )
            rest = rest - seasons
    if remainder is None and learns:
        # A learner does better from the last real observation than from a smoothed one.
        parts.insert(
            0, Part(msg("Trend and remainder"), partner, history.part(trend + rest, season=1))
        )
    else:
        parts.insert(
            0, Part(msg("Trend"), partner, history.part(trend, first.subspace([1]), season=1))
        )
    if remainder is not None:
        parts.append(Part(REMAINDER, remainder, history.part(rest)))
    fit = added(fit_parts(parts), chosen)
    return replace(
        fit, predict=lambda horizon: fit.predict(horizon) - lift, fitted=fit.fitted - lift
    )
