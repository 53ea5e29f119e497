"""Two slower checks on the compared models, run only when their tab is opened."""

import pandas as pd
import streamlit as st

from forecasting.core.errors import reason_for
from forecasting.core.messages import Text
from forecasting.evaluation.backtest import Backtest
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.holdouts import HORIZONS, holdout_scores
from forecasting.evaluation.intervals.outlook import LEVELS, ORIGINS, coverage
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.ui.common.widgets import Progress, show_messages, text, worth_the_wait


def coverage_panel(project: Project, result: Comparison) -> None:
    """How often the actual values fell inside each model's intervals."""
    plan, trials = result.plan, result.finished
    fits = len(plan.cuts) * (ORIGINS + 1)
    if not worth_the_wait(fits * _seconds(project, trials), "compare:coverage"):
        return
    rows, problems = {}, []
    with Progress(fits * len(trials)) as progress:
        for name, trial in trials.items():
            progress.say(f"Building the ranges of {name}…")
            try:
                rows[text(name)] = coverage(trial, progress.step)
            except Exception as error:
                problems.append(f"{name} has no range. {reason_for(error)}")
    table = pd.DataFrame(rows, index=list(LEVELS)).T.map("{:.0f}%".format)
    _show(table.rename(columns="Inside the {}% range".format))
    st.caption(
        f"The share of {int(pd.notna(plan.actuals).sum()):,} actual values that fell inside each "
        "range. Honest ranges score near 80% and 95%, but the errors of one origin move together, "
        "so it takes many origins to judge."
    )
    show_messages(problems)


def holdout_panel(project: Project, result: Comparison) -> None:
    """MAPE by model and horizon, as the SSA-TBATS paper tabulates it."""
    trials = result.finished
    if not worth_the_wait(len(HORIZONS) * _seconds(project, trials), "compare:holdouts"):
        return
    with Progress(len(HORIZONS) * len(trials)) as progress:
        progress.say("Refitting every model for each horizon…")
        specs: dict[Text, Spec] = {name: trial.spec for name, trial in trials.items()}
        table, reasons = holdout_scores(project.y, specs, project.drivers, progress.step)
    shown = table.map(lambda value: "–" if pd.isna(value) else f"{value:,.1f}")
    shown = shown.mask(table == table.min(), "**" + shown + "**")
    _show(shown.rename(index=text, columns=str))
    st.caption(
        f"MAPE (%) when the last 1, 3, 5… {project.calendar.unit}s are held out and forecast; the "
        "best is bold. Each column is a single test. A grouping of your own was chosen with the "
        "whole training span in view, so columns that reach into that span flatter it."
    )
    show_messages(notes=reasons)


def _seconds(project: Project, trials: dict[str, Backtest]) -> float:
    return sum(
        trial.spec.seconds(len(project.y), project.calendar.season) for trial in trials.values()
    )


def _show(table: pd.DataFrame) -> None:
    st.table(table.reset_index(names="Model"), hide_index=True, border="horizontal")
