"""The dashboard's backtests: their origins, which lie outside shocks, and the periods scored."""

from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.data.series import fingerprint
from forecasting.data.shocks.detection import find_major_shocks, without_shocks
from forecasting.data.shocks.finding import FoundShock, covered
from forecasting.data.shocks.shock import Shock
from forecasting.evaluation.plan import Plan
from forecasting.preparation.treatment import Treatment

USUAL_ORIGINS = 6
_SEASONS_TO_LEARN = 2.5  # before the first origin, unless the user asks for a number of origins
_LEAST_TO_LEARN = 8


def usual_step(horizon: int) -> int:
    return max(1, horizon // 2)


def unscored_shocks(y: pd.Series, treatment: Treatment) -> tuple[Shock, ...]:
    """Return the shocks whose periods no backtest scores, in time order.

    They are those that the user treats, and the major ones that are treated automatically. A shock
    that is only possible is scored, and so is an outlier that was found: they are the worst misses.
    """
    shocks = [
        *treatment.shocks,
        *(it.shock for it in _major_shocks(y, treatment.shocks) if it.is_sure),
    ]
    treated = (shock for shock in shocks if shock.action not in ("keep", "shift"))
    return tuple(sorted((s for s in treated if s.covers(y.index).any()), key=lambda s: s.first))


def scored_periods(y: pd.Series, treatment: Treatment) -> NDArray[np.bool_]:
    """Return which periods are published, and in none of the `unscored_shocks`."""
    return y.notna().to_numpy() & ~covered(unscored_shocks(y, treatment), y.index)


def ordinary_periods(y: pd.Series, treatment: Treatment) -> NDArray[np.bool_]:
    """Return which periods may be origins: those outside shocks and their first months of recovery.

    A forecast from the bottom of a fall says little about a model. So a major shock is passed over
    even if it is kept as it is, or is only possible.
    """
    marked = tuple(shock for shock in treatment.shocks if shock.action != "keep")
    found = (each.shock for each in _major_shocks(y, marked))
    return without_shocks(y, [*marked, *found])[0].notna().to_numpy()


@cached(LRUCache(1000), key=lambda y, marked: (fingerprint(y), marked), condition=Condition())
def _major_shocks(y: pd.Series, marked: tuple[Shock, ...]) -> list[FoundShock]:
    return find_major_shocks(y, marked)


def spread_out(
    last: Plan, treatment: Treatment, origins: int | None, step: int | None, keep_last: bool
) -> Plan:
    """Return a plan with several origins, which passes over shocks.

    Args:
        last: A plan with the latest origin only. It is returned if no origin is usable.
        treatment: Says which shocks the user treats.
        origins: The most origins to take, or None for the usual number.
        step: The periods between origins, or None for half the horizon.
        keep_last: Keep the latest origin even in a shock. If its test lies wholly in one, that
            is scored.
    """
    y, horizon, (latest,) = last.y, last.horizon, last.cuts
    usable = ordinary_periods(y, treatment)
    season = calendar_of(y.index).season
    least = 2 if origins else max(round(_SEASONS_TO_LEARN * season), _LEAST_TO_LEARN)
    known = np.cumsum(usable)
    cuts = [
        cut
        for cut in range(latest, 0, -(step or usual_step(horizon)))
        if (keep_last and cut == latest)
        or (known[cut - 1] >= least and usable[cut - 1] and usable[cut:][:horizon].mean() >= 0.5)
    ][: origins or USUAL_ORIGINS]
    if not cuts:
        return last
    scored = scored_periods(y, treatment)
    if keep_last and not scored[latest:].any():
        scored[latest:] = True
    return Plan(y, horizon, tuple(cuts[::-1]), last.drivers, scored)
