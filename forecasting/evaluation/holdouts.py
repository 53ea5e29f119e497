"""The table of the SSA-TBATS paper: MAPE by model when the last 1, 3... 48 periods are held out."""

from collections.abc import Callable, Mapping

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.evaluation.backtest import Plan, run_trial
from forecasting.evaluation.comparison import Comparison
from forecasting.models.base import Spec

HORIZONS = (1, 3, 5, 7, 9, 12, 24, 36, 48)


def holdout_scores(
    y: pd.Series,
    specs: Mapping[str, Spec],
    drivers: pd.DataFrame | None = None,
    on_fit: Callable[[], object] = lambda: None,
) -> tuple[pd.DataFrame, list[str]]:
    """MAPE, models x horizons, and the reason for each empty cell.

    Horizons that would hold out more than half of the series are left out.
    """
    columns, reasons = {}, []
    for horizon in (h for h in HORIZONS if 2 * h <= len(y)):
        try:
            plan = Plan(y, horizon, drivers=drivers)
        except InputError as error:
            reasons.append(f"{horizon} ahead: {error}")
            continue
        trials = tuple(run_trial(plan, name, spec, on_fit) for name, spec in specs.items())
        result = Comparison(plan, trials)
        columns[horizon] = result.scores["mape"].reindex(list(specs))
        reasons += [f"{t.name}, {horizon} ahead, failed: {t.failure}" for t in trials if t.failure]
        if result.metric != "mape":
            reasons.append(f"{horizon} ahead: MAPE is undefined, because an actual value is zero.")
    return pd.DataFrame(columns), reasons
