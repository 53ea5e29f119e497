"""The tables of actuals and forecasts in a study, and the scores that are computed from them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from forecasting.briefing.content import Equation
from forecasting.core.messages import Message, Text, msg
from forecasting.evaluation import metrics
from forecasting.studies.experiment import Experiment
from forecasting.studies.working import ACTUAL, MODEL, SCORED, MethodText, by_period, by_row

IN_SAMPLE, ONE_STEP, MULTI_STEP = msg("In-sample"), msg("One-step"), msg("Multi-step")
SCORING, MAPE, TRACKING_SIGNAL = msg("Scoring"), msg("MAPE (%)"), msg("Tracking signal")

SCORES_TEXT = MethodText(
    msg("Measures of accuracy"),
    (
        msg(
            "An error e is the actual value less the forecast. The n errors of a span are summed "
            "up by the mean absolute percentage error (MAPE), the root mean squared error (RMSE) "
            "and the mean absolute error (MAE)."
        ),
        Equation(r"\text{MAPE} = \frac{100}{n} \sum_{t}{\abs{\frac{e_t}{y_t}}}"),
        Equation(
            r"\text{RMSE} = \sqrt{\frac{1}{n} \sum_{t}{e_t^2}}, \quad "
            r"\text{MAE} = \frac{1}{n} \sum_{t}{\abs{e_t}}"
        ),
        msg(
            "The tracking signal (TS) measures bias. It is positive if the forecasts run low, and "
            "a value beyond ±4 is commonly taken as a warning."
        ),
        Equation(r"\text{TS} = \frac{\sum_{t}{e_t}}{\text{MAE}}"),
    ),
)


def beside_actuals(experiment: Experiment, forecasts: Mapping[Text, pd.Series]) -> pd.DataFrame:
    """Return some forecasts of one span after its actuals, saying which are scored if not all."""
    index = next(iter(forecasts.values())).index
    actual, is_scored = experiment.plan.y[index], experiment.scored[index].notna()
    marks: dict[Text, object] = {} if is_scored.all() else {SCORED: is_scored}
    return by_period({ACTUAL: actual, **marks, **forecasts}, index)


def forecasts_in(table: pd.DataFrame) -> pd.DataFrame:
    """Return the forecasts of a table that `beside_actuals` made."""
    return table.drop(columns=[ACTUAL, SCORED], errors="ignore")


def scored_actuals(table: pd.DataFrame) -> pd.Series:
    """Return the actuals of a table that `beside_actuals` made, with NaN where not scored."""
    return table[ACTUAL].where(table[SCORED]) if SCORED in table else table[ACTUAL]


def scores_of(tables: Mapping[Message, pd.DataFrame]) -> pd.DataFrame:
    """Score each forecast in some tables that `beside_actuals` made, by the name of the scoring."""
    rows: list[dict[Text, object]] = []
    for scoring, table in tables.items():
        for name, forecast in forecasts_in(table).items():
            actual = scored_actuals(table).where(forecast.notna())
            size = metrics.mae(actual, forecast)
            rows.append(
                {
                    SCORING: scoring,
                    MODEL: name,
                    "n": actual.count(),
                    MAPE: metrics.mape(actual, forecast),
                    "RMSE": metrics.rmse(actual, forecast),
                    "MAE": size,
                    TRACKING_SIGNAL: (actual - forecast).sum() / size if size else np.nan,
                }
            )
    return by_row(rows, labels=2)
