"""Measuring lasting shifts in level, and finding those that are a change of unit."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from forecasting.core.messages import msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks import covid
from forecasting.data.shocks.finding import FoundShock
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import StructuralModel

_UNIT_POWERS = np.array([2, 3, 6, 9])  # of ten: per cent, thousands, millions and billions
_APART = 5  # every value on one side of a change of unit is this many times any on the other


def find_change_of_unit(y: pd.Series) -> tuple[FoundShock, float] | None:
    """Return a lasting jump by a power of ten in a series of amounts, with its factor."""
    known, season = y[y > 0], calendar_of(y.index).season
    logs = np.log10(known.to_numpy())
    if len(logs) < 4:
        return None
    at = int(np.abs(np.diff(logs)[1:-1]).argmax()) + 2  # with two values on each side
    jump, reach = logs[at] - logs[at - 1], max(4 * season, 8)
    powers = _UNIT_POWERS[np.abs(_UNIT_POWERS - abs(jump)) < np.log10(2)]
    before, after = np.sign(jump) * logs[:at][-reach:], np.sign(jump) * logs[at:][:reach]
    period = known.index[at]
    if (
        not len(powers)
        or after.min() - before.max() < np.log10(_APART)
        or (jump < 0 and covid.is_in_first_year(period))
    ):
        return None
    reason = msg(
        "Its size changes about {times:,}-fold there, as if the unit had changed.",
        times=int(10 ** powers[0]),
    )
    shock = Shock(first=str(period), last=str(period), action="shift", kind="shift")
    return FoundShock(shock, reason), 10.0 ** (np.sign(jump) * powers[0])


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
