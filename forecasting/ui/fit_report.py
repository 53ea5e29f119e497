"""What a fitted model chose, in words."""

from collections.abc import Iterator

import pandas as pd
import streamlit as st

from forecasting.models.base import Fit, Fitted
from forecasting.ui.series_tests import residual_diagnostics
from forecasting.ui.spec_form import show_value
from forecasting.ui.widgets import remarks


def fit_report(fitted: Fitted) -> None:
    """The choices of a model and of every model inside it, with any diagnostics."""
    rows = pd.DataFrame(_rows("Whole model", fitted.result), columns=["Part", "What it chose"])
    weights = fitted.result.chosen.get("weights")
    if weights:
        rows.insert(1, "Weight", 100 * rows["Part"].map(weights))
    if rows.empty:
        st.caption("This model has nothing to choose.")
    else:
        st.dataframe(
            rows,
            hide_index=True,
            placeholder="",
            column_config={
                "Weight": st.column_config.NumberColumn(
                    format="%.0f%%", help="The member's average share of the forecast."
                )
            },
        )
    remarks(notes=fitted.notes)
    residual_diagnostics(fitted)


def _rows(name: str, fit: Fit, prefix: str = "") -> Iterator[tuple[str, str]]:
    choices = [
        f"{setting.replace('_', ' ')}: {show_value(value)}"
        for setting, value in fit.chosen.items()
        if setting != "weights"
    ]
    if choices:
        yield name, "; ".join(choices)
    for inner, part in fit.parts.items():
        rows = list(_rows(prefix + inner, part, f"{prefix}{inner} › "))
        yield from rows or ([(inner, "")] if "weights" in fit.chosen else [])
