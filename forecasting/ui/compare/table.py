"""The ranked table."""

from collections.abc import Callable

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.charts.comparison import metric_title
from forecasting.core.messages import Message, msg
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.significance import Standing, rank_among
from forecasting.i18n import _, say
from forecasting.project.project import Project
from forecasting.ui.common.widgets import swatch
from forecasting.ui.compare.setup import model_colours

STYLE = """<style>
.st-key-ranked :is(td, th) {padding: .15rem .5rem}
.st-key-ranked :is(td, th):not(:nth-child(2)) {text-align: right !important}
.st-key-figures :is(td, th):not(:first-child) {text-align: right !important}
.st-key-ranked td {font-variant-numeric: tabular-nums}
</style>"""


def ranked_table(project: Project, result: Comparison) -> None:
    """Draw a row per model, best first, as a plain table that screen readers can read."""
    scores, plan, colours = result.scores, result.plan, model_colours(project)
    failed = scores["failure"] != ""
    size = np.nanmax(np.abs(plan.actuals))
    marked = {key: project.origins_in_view(key, plan) for key in scores.index}

    def column(values: pd.Series, show: Callable[[float], Message]) -> pd.Series:
        shown = values.map(lambda value: _("undefined") if np.isnan(value) else say(show(value)))
        return shown.mask(failed, "–")

    def amount(value: float) -> Message:
        if size >= 1000:
            return msg("{value:,.0f}", value=value)
        return _two_places(value) if size >= 1 else msg("{value:.3g}", value=value)

    def score(value: float) -> Message:
        return msg("{value:,.1f}", value=value) if plan.metric == "mape" else _two_places(value)

    def of_each(measure: Callable[[Backtest], float]) -> pd.Series:
        return column(scores.index.to_series().map(result.backtests).map(measure), score)

    errors, metric = scores[plan.metric], plan.metric.upper()
    ranks = errors.map(lambda error: rank_among(error, errors))
    names = [
        swatch(colours[key], result.title(key)) + (" †" if marked[key] else "")
        for key in scores.index
    ]
    table = {
        _("Rank"): column(ranks, lambda rank: msg("{value:,.0f}", value=rank)),
        _("Model"): pd.Series(names, scores.index),
        metric_title(plan): column(errors, score),
        _("Against seasonal naive"): column(scores["skill"], _skill),
        "RMSE": column(scores["rmse"], amount),
        "MAE": column(scores["mae"], amount),
        _("Training {metric}", metric=metric): of_each(lambda test: test.training_score),
    }
    if len(plan.cuts) > 1:
        last = of_each(lambda test: test.by_origin.iloc[-1])
        table[_("Last test {metric}", metric=metric)] = last
    if 0 < (first := max(marked.values())) < len(plan.cuts) - 1:
        table[_("Unseen origins")] = of_each(lambda test: test.score_from(first))
    st.table(pd.DataFrame(table).reset_index(drop=True), hide_index=True, border="horizontal")


def _two_places(value: float) -> Message:
    return msg("{value:,.2f}", value=value)


def _skill(percent: float) -> Message:
    """Put into words the percentage by which an error is below seasonal naive's."""
    if percent == 0:
        return msg("the same")
    if Standing.of(100 - percent, 100) is Standing.TIED:
        return msg("a tie")
    if percent > 0:
        return msg("{percent:,.0f}% less error", percent=percent)
    return msg("{percent:,.0f}% more error", percent=-percent)
