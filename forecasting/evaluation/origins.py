"""Where the dashboard's backtests start: at several origins, none of them in a shock."""

from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached
from numpy.typing import NDArray

from forecasting.data.frequency import calendar_of
from forecasting.data.series import fingerprint
from forecasting.data.shocks.detection import find_major_shocks, without_shocks
from forecasting.data.shocks.shock import Shock
from forecasting.evaluation.plan import Plan
from forecasting.preparation.treatment import Treatment

USUAL_ORIGINS = 6
_SEASONS_TO_LEARN = 2.5  # before the first origin, unless the user asks for a number of origins
_LEAST_TO_LEARN = 8


def usual_step(horizon: int) -> int:
    return max(1, horizon // 2)


def ordinary_periods(y: pd.Series, treatment: Treatment) -> NDArray[np.bool_]:
    """Return which periods are observed, and in no major shock or shock that the user treats.

    Outliers that were kept or found automatically are ordinary: they are a model's worst misses.
    """
    return _outside_shocks(y, tuple(shock for shock in treatment.shocks if shock.action != "keep"))


@cached(
    LRUCache(2e6, lambda flags: 2000 + len(flags)),
    key=lambda y, marked: (fingerprint(y), marked),
    condition=Condition(),
)
def _outside_shocks(y: pd.Series, marked: tuple[Shock, ...]) -> NDArray[np.bool_]:
    found = (finding.shock for finding in find_major_shocks(y, marked))
    return without_shocks(y, [*marked, *found])[0].notna().to_numpy()


def spread_out(
    last: Plan, treatment: Treatment, origins: int | None, step: int | None, keep_last: bool
) -> Plan:
    """Return a plan with several origins, which passes over shocks.

    Args:
        last: A plan with the latest origin only. It is returned if no origin is usable.
        treatment: Says which shocks the user treats.
        origins: The most origins to take, or None for the usual number.
        step: The periods between origins, or None for half the horizon.
        keep_last: Keep the latest origin and score all its periods, even in a shock.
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
    scored = usable | (np.arange(len(y)) >= latest) if keep_last else usable
    return Plan(y, horizon, tuple(cuts[::-1]), last.drivers, scored)
