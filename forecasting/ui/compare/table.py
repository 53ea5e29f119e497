"""The ranked table."""

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.evaluation.comparison import Comparison
from forecasting.ui.common.widgets import text


def ranked_table(result: Comparison) -> None:
    """A row per model, best first. A plain table, so that screen readers and searches find it."""
    scores = result.scores
    failed = scores["failure"] != ""
    size = np.nanmax(np.abs(result.plan.actuals))
    amount = "{:,.0f}" if size >= 1000 else "{:,.2f}" if size >= 1 else "{:.3g}"

    def column(name: str, form: str) -> pd.Series:
        shown = scores[name].map(lambda v: "undefined" if np.isnan(v) else form.format(v))
        return shown.mask(failed, "–")

    # Scores that print alike share a rank.
    ranks = (
        scores[result.plan.metric]
        .round(1 if result.plan.metric == "mape" else 2)
        .rank(method="min")
    )
    table = pd.DataFrame(
        {
            "Rank": ranks.map("{:.0f}".format).mask(failed, "–"),
            "Model": scores.index.map(text),
            "MAPE (%)": column("mape", "{:,.1f}"),
            "Quality": scores["band"],
            "RMSE": column("rmse", amount),
            "MAE": column("mae", amount),
            "MASE": column("mase", "{:,.2f}"),
            "Against seasonal naive": scores["skill"].map(_skill).mask(failed, "–"),
        }
    )
    st.table(table, hide_index=True, border="horizontal")


def _skill(percent: float) -> str:
    if np.isnan(percent):
        return "undefined"
    if abs(percent) < 0.5:
        return "the same"
    return f"{abs(percent):,.0f}% {'less' if percent > 0 else 'more'} error"
