"""SVR with explanatory variables: choose the drivers, see how it was tuned, and keep it."""

import pandas as pd
import streamlit as st

from forecasting.charts import drivers as charts
from forecasting.evaluation.driver_scores import HINDSIGHT, DriverTrial, try_drivers
from forecasting.i18n import say
from forecasting.models.drivers.svr import DriverSvr, TunedRegression
from forecasting.models.drivers.tuning import FOLDS, sensitivity
from forecasting.project.project import Project
from forecasting.ui.common.grid import grid
from forecasting.ui.common.shell import link
from forecasting.ui.common.spec_form import spec_form
from forecasting.ui.common.widgets import (
    Progress,
    bound,
    chart,
    guarded,
    show_messages,
    text,
    worth_the_wait,
)
from forecasting.ui.forecast.scenarios import scenario_editor
from forecasting.ui.models.preview import keep_row

__all__ = ["driver_panel", "scenario_editor"]

_DRAFT = "drivers:draft"
_SCORES = {
    "MAPE": ("%.1f%%", "Mean absolute percentage error. Lower is better."),
    "NMSE": ("%.2f", "Mean squared error over the variance of the actuals. Lower is better."),
    "Z": ("%.0f%%", "The share of forecasts within 15% of the actual. Higher is better."),
    "R": ("%.4f", "Uncentred correlation with the actuals. It is near 1 for almost any forecast."),
}


def driver_panel(project: Project) -> None:
    """Forecast the series from other columns of its table."""
    table = project.drivers
    if table is None:
        st.info(
            "This model forecasts the series from other columns of its file, such as an exchange "
            "rate or a price. It needs a file of 2 to 200 series: upload one, or open the sample "
            "of Bali arrivals with the rupiah."
        )
        link("Data", "Go to Data")
        return
    spec = _draft(project, list(table.columns))
    bound(
        st.multiselect,
        f"Which columns might explain {text(project.series)}?",
        list(spec.drivers),
        lambda names: _edit(spec.but(drivers=names)),
        "drivers:columns",
        options=list(table.columns),
        placeholder="Choose one or more drivers",
    )
    if not spec.drivers:
        return
    settings = st.expander("Settings")
    trial = None
    with guarded():
        trial = _trial(project, spec.but(treatment=project.treatment))
    with settings:
        spec_form(spec, _edit, "drivers:form", trial.fitted.chosen if trial else None)
    if trial is None:
        return
    _results(trial, project.unit)
    if spec.form == "levels" and trial.lost_to_naive:
        st.caption(
            "Repeating the last season did better. If the series grows, try explaining changes "
            "instead of levels, under Settings."
        )
    if spec.search == "paper" and None in (spec.c, spec.bandwidth):
        st.caption(
            "A candidate repeats this search at every refit, which is slow. To avoid that, type "
            "the chosen values into Settings before keeping it."
        )
    keep_row(project, spec, f"SVR with {', '.join(spec.drivers)}", "drivers")
    study = trial.fitted.result.detail
    for label, show in (("How it was tuned", _surface), ("Sensitivity", _sensitivity)):
        box = st.expander(label, key=f"drivers:{label}", on_change="rerun")
        if box.open:
            with box:
                show(study)


def _draft(project: Project, columns: list[str]) -> DriverSvr:
    """The model being edited: at first the last one kept, or one on the first column."""
    kept = [c.spec for c in project.candidates if isinstance(c.spec, DriverSvr)]
    spec = st.session_state.get(_DRAFT) or (kept[-1] if kept else DriverSvr(drivers=(columns[0],)))
    present = [name for name in spec.drivers if name in columns]
    return spec.but(drivers=columns[:1] if spec.drivers and not present else present)


def _edit(spec: object) -> None:
    st.session_state[_DRAFT] = spec


def _trial(project: Project, spec: DriverSvr) -> DriverTrial | None:
    on_test = st.toggle(
        "Score on the test span",
        key="drivers:test",
        help="Off, the model rehearses on the end of the training data. Choose drivers and "
        "settings that way: a model picked by its test score looks better than it is.",
    )
    plan = project.plan if on_test else project.rehearsal
    train = plan.train()
    if not worth_the_wait(spec.seconds(len(train), project.calendar.season), "drivers:slow"):
        return None
    with Progress(spec.grid.steps) as progress:
        progress.say(f"Tuning: up to {spec.grid.fits:,} fits")
        spec.tune_ahead(train, plan.drivers, progress.step)
        return try_drivers(spec, plan)


def _results(trial: DriverTrial, unit: str) -> None:
    show_messages(trial.fitted.warnings)
    columns = {
        name: st.column_config.NumberColumn(format=digits, help=meaning)
        for name, (digits, meaning) in _SCORES.items()
    }
    span = f"{trial.plan.periods(0)[0]} to {trial.plan.periods()[-1]}"
    grid(
        pd.DataFrame({say(name): row for name, row in trial.scores.items()}).T.rename_axis(
            f"Scored on {span}"
        ),
        column_config=columns,
        placeholder="undefined",
    )
    chart(
        charts.trial_figure(trial, unit),
        "Only the solid blue line is a true forecast by the SVR. The hindsight line was told what "
        "the drivers really did, as in the paper: it shows what perfect foresight would be worth."
        if HINDSIGHT in trial.backtests
        else "The drivers were forecast too. Some of their actual values are missing, so there is "
        "no score with actual drivers.",
        "drivers:trial",
    )
    show_messages(notes=trial.fitted.notes)


def _surface(study: TunedRegression) -> None:
    best, problem = study.tuning.best, study.problem
    share = study.tuning.epsilons.loc[best.epsilon, "support_share"]
    st.markdown(
        f"Epsilon was settled first, at **{best.epsilon:g}**, where trial fits kept about "
        f"{share:.0f}% of the periods as support vectors. Then came **C = {best.c:g}** and "
        f"**σ² = {best.bandwidth:g}**."
    )
    chart(
        charts.surface_figure(study.tuning, problem.metric),
        f"The error over {FOLDS} {'shuffled' if problem.shuffled else 'time-ordered'} folds of the "
        "training data. Yellow is better, and the outlined cell was chosen.",
        "drivers:surface",
    )


def _sensitivity(study: TunedRegression) -> None:
    readings = {
        "bandwidth": "A narrow kernel (left) overfits, and a wide one underfits.",
        "c": "A small C (left) underfits, and a large one overfits.",
        "epsilon": "A wide tube (right) keeps few support vectors, and underfits.",
    }
    st.caption(
        "One setting varies while the other two stay as chosen (dotted line). A low training "
        "error with a high validation error is overfitting; both high is underfitting."
    )
    best = study.tuning.best
    for column, (name, reading) in zip(st.columns(3), readings.items(), strict=True):
        with column, st.spinner("Refitting…"):
            scores = sensitivity(study.problem, best, name)
            figure = charts.sensitivity_figure(scores, name, getattr(best, name))
            chart(figure, reading, f"drivers:sensitivity:{name}")
