"""Two slower checks on the compared models, run only when their tab is opened."""

import pandas as pd
import streamlit as st

from forecasting.core.errors import message_of
from forecasting.core.messages import msg
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.holdouts import HORIZONS, holdout_scores
from forecasting.evaluation.intervals.outlook import LEVELS, coverage
from forecasting.i18n import _
from forecasting.project.project import Project
from forecasting.ui.common.widgets import Progress, show_messages, text, worth_the_wait


def coverage_panel(project: Project, result: Comparison) -> None:
    """Show how often the actual values fell inside each model's ranges."""
    plan = result.plan
    fits = len(plan.cuts)
    if not worth_the_wait(fits * _seconds(project, result), "compare:coverage"):
        return
    rows, problems = {}, []
    with Progress(fits * len(result.finished)) as progress:
        for key, test in result.finished.items():
            title = result.title(key)
            progress.say(msg("Building the ranges of {model}…", model=title))
            try:
                rows[text(title)] = coverage(test, progress.step)
            except Exception as error:
                reason = message_of(error)
                problems.append(msg("{model} has no range. {reason}", model=title, reason=reason))
    table = pd.DataFrame(rows, index=list(LEVELS)).T.map("{:.0f}%".format)
    _show(table.rename(columns=lambda level: _("Inside the {level}% range", level=level)))
    st.caption(
        _(
            "The share of {count:,} actual values that fell inside each range. Honest ranges score "
            "near 80% and 95%, but the errors of one origin move together, so it takes many "
            "origins to judge.",
            count=int(pd.notna(plan.actuals).sum()),
        )
    )
    show_messages(problems)


def holdout_panel(project: Project, result: Comparison) -> None:
    """Show MAPE by model and horizon, as the SSA-TBATS paper tabulates it."""
    if not worth_the_wait(len(HORIZONS) * _seconds(project, result), "compare:holdouts"):
        return
    specs = {result.title(key): test.spec for key, test in result.finished.items()}
    with Progress(len(HORIZONS) * len(specs)) as progress:
        progress.say(msg("Refitting every model for each horizon…"))
        table, reasons = holdout_scores(
            project.observed, specs, project.driver_table, progress.step
        )
    shown = table.map(lambda value: "–" if pd.isna(value) else _("{value:,.1f}", value=value))
    shown = shown.mask(table == table.min(), "**" + shown + "**")
    _show(shown.rename(index=text, columns=str))
    st.caption(
        _(
            "MAPE (%) when the last 1, 3, 5… {periods} are held out and forecast; the best is "
            "bold. Each column is a single test. A model of your own was chosen with the whole "
            "training span in view, so columns that reach into that span favour it.",
            periods=project.calendar.nouns,
        )
    )
    show_messages(notes=reasons)


def _seconds(project: Project, result: Comparison) -> float:
    length, season = len(project.y), project.calendar.season
    return sum(test.spec.seconds(length, season) for test in result.finished.values())


def _show(table: pd.DataFrame) -> None:
    with st.container(key="figures"):
        st.table(table.reset_index(names=_("Model")), hide_index=True, border="horizontal")
