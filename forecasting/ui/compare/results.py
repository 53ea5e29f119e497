"""The verdict, the table and the charts of a finished backtest."""

import streamlit as st

from forecasting.charts import comparison as charts
from forecasting.core.messages import Message
from forecasting.evaluation.comparison import Comparison
from forecasting.project.project import Project
from forecasting.reports.csv import csv_bytes
from forecasting.ui.common import state
from forecasting.ui.common.shell import PAGES
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import chart, guarded, show_messages, text
from forecasting.ui.compare.checks import coverage_panel, holdout_panel
from forecasting.ui.compare.setup import model_colours
from forecasting.ui.compare.table import ranked_table


def show_results(project: Project, result: Comparison) -> None:
    """Everything below the controls."""
    st.info(text(result.verdict), icon=":material/gavel:")
    ranked_table(result)
    st.caption(text(_protocol(project, result)))
    if result.plan.metric_note:
        st.warning(text(result.plan.metric_note))
    for name, trial in result.backtests.items():
        if trial.failure:
            st.error(text(f"{name} failed. {trial.failure}"))
    show_messages(_warnings(result))
    if not result.finished:
        return
    panels = {
        "Forecasts": _forecasts,
        f"Errors {project.calendar.unit} by {project.calendar.unit}": _errors,
        "By horizon and origin": _horizons,
        "Do the ranges hold?": coverage_panel,
        "Horizons 1 to 48": holdout_panel,
        "What was done": _notes,
    }
    tabs = st.tabs(list(panels), key="compare:tab", on_change="rerun")
    for tab, panel in zip(tabs, panels.values(), strict=True):
        if tab.open:
            with tab, guarded():
                panel(project, result)
    _next_steps(project, result)


def _protocol(project: Project, result: Comparison) -> str:
    plan, index = result.plan, result.plan.y.index
    times = f", refitted at {len(plan.cuts)} origins" if len(plan.cuts) > 1 else ""
    return (
        f"True forecasts of up to {plan.horizon} {project.calendar.unit}s ahead{times}, scored on "
        f"{index[plan.cuts[0]]} to {index[-1]}. MAPE is the average miss in percent: under 10 is "
        "very good, up to 20 good, up to 50 adequate."
    )


def _warnings(result: Comparison) -> list[str]:
    """Each warning once, after the names of the models that raised it."""
    raised: dict[Message, list[str]] = {}
    for name, trial in result.backtests.items():
        for warning in trial.warnings:
            raised.setdefault(warning, []).append(name)
    when = ", at one origin or more" * (len(result.plan.cuts) > 1)
    return [f"{', '.join(names)}{when} – {warning}" for warning, names in raised.items()]


def _origin(result: Comparison, key: str) -> int:
    labels = [str(period) for period in result.plan.origins]
    if len(labels) == 1:
        return 0
    return labels.index(st.select_slider("Forecast made with data to", labels, labels[-1], key=key))


def _forecasts(project: Project, result: Comparison) -> None:
    origin = _origin(result, "compare:origin")
    treated = project.treated(result.plan.train(origin))
    bars, paths = st.columns([2, 3])
    with bars:
        chart(
            charts.score_bars(result, model_colours(project)), "A shorter bar is a better forecast."
        )
    with paths:
        chart(
            charts.forecasts_figure(result, treated, model_colours(project), project.unit, origin),
            "The models saw nothing of the shaded span. The closer to the thick line, the better.",
        )


def _errors(project: Project, result: Comparison) -> None:
    chart(
        charts.errors_figure(
            result, model_colours(project), project.unit, _origin(result, "compare:at")
        ),
        "Above zero the model forecast too much, and below zero too little.",
    )


def _horizons(project: Project, result: Comparison) -> None:
    ahead, origins = st.columns(2)
    with ahead:
        chart(
            charts.horizon_figure(result, model_colours(project), project.calendar.unit),
            "Errors usually grow with the distance ahead. Lower is better.",
        )
    with origins:
        if len(result.plan.cuts) == 1:
            st.info(
                "Set Origins above 1 to see whether the winner changes with the starting point."
            )
        else:
            chart(
                charts.origin_figure(result, model_colours(project)),
                "Lines that cross mean that the winner depends on when the forecast was made.",
            )


def _notes(project: Project, result: Comparison) -> None:
    for name, trial in result.backtests.items():
        st.markdown(f"**{text(name)}**")
        show_messages(notes=trial.notes or [trial.failure or "Fitted to the data as it is."])


def _next_steps(project: Project, result: Comparison) -> None:
    leader = next(iter(result.finished))
    key = next(key for key, title in project.models.items() if str(title) == leader)
    with st.container(horizontal=True):
        if st.button(f"Forecast with {text(leader)}", type="primary"):
            state.change(briefing=project.briefing.but(model=key))
            st.switch_page(PAGES["Forecast"].script)
        scores = csv_bytes(result.scores)
        download("Download the scores", scores, "scores.csv", "text/csv")
