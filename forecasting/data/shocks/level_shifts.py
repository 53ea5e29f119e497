"""Measuring lasting shifts in level, and finding those that are a change of unit."""

from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np
import pandas as pd

from forecasting.core.messages import msg
from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.data.shocks import covid
from forecasting.data.shocks.finding import FoundShock
from forecasting.data.shocks.shock import Shock
from forecasting.data.structure import StructuralModel

NEW_UNIT = "new-unit"  # the code of the reason for a change of unit
_LEAST_JUMP = 50  # times, from one period to the next
# The few values on the large side of a change of unit are this many times any on the small side,
# which is followed for some seasons, since a collapse would come back.
_APART, _LARGE_VALUES, _SMALL_SEASONS = 5, 3, 4


def find_changes_of_unit(y: pd.Series) -> Iterator[tuple[FoundShock, float]]:
    """Yield each jump in a series of amounts that only a new unit explains, with its factor.

    A unit holds for two periods or more. A single value that is so far off is an outlier, and a
    series with zeros nearby has really been shut.
    """
    known, season = y.dropna(), max(calendar_of(y.index).season, 2)
    logs = np.log10(known.where(known > 0).to_numpy())
    jumps = np.diff(logs, prepend=logs[0])
    is_jump = np.abs(jumps) > np.log10(_LEAST_JUMP)
    if not is_jump.any():
        return
    is_jump &= ~np.roll(is_jump, 1) & ~np.roll(is_jump, -1)
    is_jump &= (jumps > 0) | ~known.index.year.isin(covid.SHUT_YEARS)
    for lag in (season, -season):  # a jump that comes every year is a resort's opening or closing
        then = pd.Series(jumps, known.index).reindex(known.index + lag).to_numpy()
        is_jump &= ~(np.sign(jumps) * then > np.log10(_APART))
    starts = (np.flatnonzero(is_jump[2:-1]) + 2).tolist()
    for at, (earlier, later) in zip(starts, pairwise(np.split(logs, starts)), strict=True):
        sign = np.sign(jumps[at])
        small, large = (earlier[::-1], later) if sign > 0 else (later, earlier[::-1])
        if large[:_LARGE_VALUES].min() - small[: _SMALL_SEASONS * season].max() > np.log10(_APART):
            power = round(abs(jumps[at]))
            is_decimal = abs(abs(jumps[at]) - power) < np.log10(2)
            times = 10**power if is_decimal else int(float(f"{10 ** abs(jumps[at]):.1g}"))
            reason = msg(
                "Its size changes about {times:,}-fold there, as if the unit had changed.",
                code=NEW_UNIT,
                times=times,
            )
            shock = Shock.over(known.index, at, at + 1, "shift", "shift")
            yield FoundShock(shock, reason), float(times**sign)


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
