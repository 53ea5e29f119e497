"""A comparison as a workbook, with every number that its scores were computed from."""

import pandas as pd

from forecasting.evaluation.comparison import Comparison
from forecasting.i18n import _
from forecasting.reports.xlsx.sheets import xlsx_bytes


def comparison_workbook(result: Comparison) -> bytes:
    """Return a workbook of the scores, each forecast with its actual, and the in-sample values."""
    return xlsx_bytes(
        {
            _("Scores"): _scores(result),
            _("Forecasts"): _forecasts(result),
            _("Training fit"): _training_fit(result),
        }
    )


def _scores(result: Comparison) -> pd.DataFrame:
    scores, metric = result.scores, result.plan.metric.upper()
    tests = [result.backtests[key] for key in scores.index]
    columns = {
        _("Model"): [result.title(key) for key in scores.index],
        "MAPE (%)": scores["mape"],
        **{name.upper(): scores[name] for name in ("rmse", "mae", "mase")},
        _("Less error than seasonal naive (%)"): scores["skill"],
        _("{metric} of the last test", metric=metric): [test.by_origin.iloc[-1] for test in tests],
        _("{metric} of the training fit", metric=metric): [test.training_score for test in tests],
        _("Failure"): [test.failure for test in tests],
    }
    return pd.DataFrame(columns).reset_index(drop=True)


def _forecasts(result: Comparison) -> pd.DataFrame:
    rows, plan = result.forecasts, result.plan
    scales = pd.Series(plan.scales.ravel(), plan.origins)
    columns = {
        _("Model"): [result.title(key) for key in rows["model"]],
        _("Origin"): rows["origin"],
        _("Period"): rows["date"],
        _("Forecast"): rows["forecast"],
        _("Actual"): rows["actual"],
        _("Scored"): rows["scored"],
        _("Denominator of MASE"): scales[rows["origin"]].to_numpy(),
    }
    return pd.DataFrame(columns)


def _training_fit(result: Comparison) -> pd.DataFrame:
    train = result.plan.train()
    is_scored = pd.notna(result.plan.scored_values[: len(train)])
    table = pd.DataFrame({_("Actual"): train, _("Scored"): is_scored}).rename_axis(_("Period"))
    for key, test in result.finished.items():
        table.insert(table.shape[1], result.title(key), test.fitted, allow_duplicates=True)
    return table
