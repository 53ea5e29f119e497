"""The table of the SSA-TBATS paper: MAPE by model when the last 1, 3... 48 periods are held out."""

from collections.abc import Callable, Mapping

import pandas as pd

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, Text, msg
from forecasting.evaluation.backtest import backtest
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec

HORIZONS = (1, 3, 5, 7, 9, 12, 24, 36, 48)


def holdout_scores(
    y: pd.Series,
    specs: Mapping[Text, Spec],
    drivers: pd.DataFrame | None = None,
    on_fit: Callable[[], object] = lambda: None,
) -> tuple[pd.DataFrame, list[Message]]:
    """Return a table of MAPE, models x horizons, and the reason for each empty cell.

    Horizons that would hold out more than half of the series are left out.
    """
    columns, reasons = {}, []
    for horizon in (h for h in HORIZONS if 2 * h <= len(y)):
        ahead = msg("{count} ahead", count=horizon)
        try:
            plan = Plan.at_end(y, horizon, drivers=drivers)
        except InputError as error:
            reasons.append(error.message.within(ahead))
            continue
        tests = {name: backtest(plan, spec, on_fit) for name, spec in specs.items()}
        columns[horizon] = [test.scores["mape"] for test in tests.values()]
        reasons += [t.failure.within(ahead).within(name) for name, t in tests.items() if t.failure]
        if plan.metric != "mape":
            reasons.append(msg("MAPE is undefined, because an actual value is zero.").within(ahead))
    return pd.DataFrame(columns, index=list(specs)), reasons
