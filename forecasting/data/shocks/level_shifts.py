"""Measuring lasting shifts in level."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import StructuralModel


def shift_sizes(values: Array, index: pd.PeriodIndex, shifts: Iterable[Shock]) -> dict[int, float]:
    """Return the jump in level at each shift, by the position at which the new level starts.

    A shift with no known value on one side of it is left out.
    """
    calendar, known = calendar_of(index), np.flatnonzero(~np.isnan(values))
    starts = {int(shock.covers(index).argmax()) for shock in shifts}
    breaks = tuple(sorted(start for start in starts if known[0] < start <= known[-1]))
    season = calendar.cycle if len(known) > calendar.season + 2 else 1
    reach = max(60, 2 * calendar.season)  # the values that are fitted on either side
    sizes = {}
    for start in breaks:
        stop = max(start + reach, known[known >= start][0] + 1)
        model = StructuralModel.of(values[:stop], season, breaks, 2 * reach)
        before, after = model.level(np.array([start - 1, start]))
        sizes[start] = after - before
    return sizes
