"""SVR with drivers: choose them, see how it was tuned, and keep it."""

from contextlib import suppress
from dataclasses import replace

import pandas as pd
import streamlit as st

from forecasting.charts import drivers as charts
from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.evaluation.driver_scores import HINDSIGHT, DriverTrial, try_drivers
from forecasting.i18n import _, say
from forecasting.models.drivers.svr import DriverSvr, TunedRegression
from forecasting.models.drivers.tuning import FOLDS, sensitivity
from forecasting.project.project import Project
from forecasting.ui.common.candidates import keep_row
from forecasting.ui.common.drivers import driver_picker
from forecasting.ui.common.grid import grid
from forecasting.ui.common.options import lazy_section
from forecasting.ui.common.spec_form import spec_form
from forecasting.ui.common.widgets import (
    Progress,
    chart,
    guarded,
    show_messages,
    worth_the_wait,
)

_DRAFT = "drivers:draft"
_SCORES = {
    "MAPE": ("%.1f%%", msg("Mean absolute percentage error. Lower is better.")),
    "NMSE": ("%.2f", msg("Mean squared error over the variance of the actuals. Lower is better.")),
    "Z": ("%.0f%%", msg("The share of forecasts within 15% of the actual. Higher is better.")),
    "R": (
        "%.4f",
        msg("Uncentred correlation with the actuals. It is near 1 for almost any forecast."),
    ),
}


def driver_panel(project: Project) -> None:
    """Draw the tab on which the paper's SVR is tuned, scored and kept."""
    spec = _draft(project)
    driver_picker(
        project,
        spec.drivers,
        lambda names: edit_drivers(spec.but(drivers=names)),
        "drivers:columns",
    )
    if not spec.drivers:
        return
    settings = st.expander(_("Settings"), key="drivers:settings-section")
    trial = None
    with guarded():
        trial = _trial(project, spec.but(treatment=project.treatment))
    with settings:
        spec_form(spec, edit_drivers, "drivers:form", trial.fitted.chosen if trial else None)
    if trial is None:
        return
    _results(trial, project.unit)
    if spec.form == "levels" and trial.lost_to_naive:
        st.caption(
            _(
                "Repeating the last season did better. If the series grows, try explaining changes "
                "instead of levels, under Settings."
            )
        )
    if spec.search == "paper" and None in (spec.c, spec.bandwidth):
        st.caption(
            _(
                "A candidate repeats this search at every refit, which is slow. To avoid that, "
                "type the chosen values into Settings before keeping it."
            )
        )
    keep_row(project, spec, _("SVR with {drivers}", drivers=list(spec.drivers)), "drivers")
    study = trial.fitted.result.detail
    for name, label, show in (
        ("tuning", _("How it was tuned"), _surface),
        ("sensitivity", _("Sensitivity"), _sensitivity),
    ):
        box = lazy_section(label, f"drivers:{name}")
        if box.open:
            with box:
                show(study)


def _draft(project: Project) -> DriverSvr:
    """Return the model being edited: at first the last one kept, or one on the series' drivers.

    That one explains changes, since from levels an SVR cannot follow a series that grows.
    """
    kept = [c.spec for c in project.candidates if isinstance(c.spec, DriverSvr)]
    usual = [driver.name for driver in project.drivers_of(project.series)]
    usual = usual or project.data.possible_drivers(project.series)[:1]
    spec = st.session_state.get(_DRAFT) or (
        kept[-1] if kept else DriverSvr(form="changes").with_drivers(usual)
    )
    present = [name for name in spec.drivers if name in {*project.data.names} - {project.series}]
    return spec.but(drivers=usual if spec.drivers and not present else present)


def edit_drivers(spec: object) -> None:
    st.session_state[_DRAFT] = spec


def _trial(project: Project, spec: DriverSvr) -> DriverTrial | None:
    on_test = st.toggle(
        _("Score on the test span"),
        key="drivers:test",
        help=_(
            "Off, the model rehearses on the end of the training data. Choose drivers and "
            "settings that way: a model picked by its test score looks better than it is."
        ),
    )
    plan = replace(
        project.plan if on_test else project.rehearsal, drivers=project.drivers_for(spec)
    )
    train = plan.train()
    seconds = len(plan.cuts) * spec.seconds(len(train), project.calendar.season)
    if not worth_the_wait(seconds, "drivers:slow"):
        return None
    label = msg("Tuning: up to {count:,} fits", count=len(plan.cuts) * spec.grid.fits)
    with Progress(len(plan.cuts) * spec.grid.steps, label) as progress:
        for origin in range(len(plan.cuts)):
            with suppress(InputError):  # the backtest gives the reason
                spec.tune_ahead(plan.train(origin), plan.drivers, progress.step)
        return try_drivers(spec, plan if on_test else project.rehearsed(spec).test.plan)


def _results(trial: DriverTrial, unit: str) -> None:
    show_messages(trial.fitted.result.warnings)
    columns = {
        name: st.column_config.NumberColumn(format=digits, help=say(meaning))
        for name, (digits, meaning) in _SCORES.items()
    }
    heading = _(
        "Scored on {first} to {last}", first=trial.plan.periods(0)[0], last=trial.plan.periods()[-1]
    )
    grid(
        pd.DataFrame({say(name): row for name, row in trial.scores.items()}).T.rename_axis(heading),
        column_config=columns,
        placeholder=_("undefined"),
    )
    st.caption(
        _(
            "NMSE is the squared error over the series' variance: above 1, a flat line would do "
            "better. Z is the share of forecasts within 15% of the actual. R, the paper's "
            "correlation, is near 1 even for a very poor forecast, so do not judge by it."
        )
    )
    chart(
        charts.trial_figure(trial, unit),
        _(
            "Only the solid blue line is a true forecast by the SVR. The hindsight line was told "
            "what the drivers really did, as in the paper: it shows what perfect foresight would "
            "be worth."
        )
        if HINDSIGHT in trial.backtests
        else _(
            "The drivers were forecast too. Some of their actual values are missing, so there is "
            "no score with actual drivers."
        ),
        "drivers:trial",
    )
    show_messages(notes=trial.fitted.result.notes)


def _surface(study: TunedRegression) -> None:
    best, problem = study.tuning.best, study.problem
    share = study.tuning.epsilons.loc[best.epsilon, "support_share"]
    st.markdown(
        _(
            "Epsilon was settled first, at **{epsilon:g}**, where trial fits kept about "
            "{share:.0f}% of the periods as support vectors. Then came **C = {c:g}** and **σ² = "
            "{bandwidth:g}**.",
            epsilon=best.epsilon,
            share=share,
            c=best.c,
            bandwidth=best.bandwidth,
        )
    )
    if problem.shuffled:
        error = _("The error over {count} shuffled folds of the training data.", count=FOLDS)
    else:
        error = _("The error over {count} time-ordered folds of the training data.", count=FOLDS)
    chart(
        charts.surface_figure(study.tuning, problem.metric),
        " ".join([error, _("Yellow is better, and the outlined cell was chosen.")]),
        "drivers:surface",
    )


def _sensitivity(study: TunedRegression) -> None:
    readings = {
        "bandwidth": _("A narrow kernel (left) overfits, and a wide one underfits."),
        "c": _("A small C (left) underfits, and a large one overfits."),
        "epsilon": _("A wide tube (right) keeps few support vectors, and underfits."),
    }
    st.caption(
        _(
            "One setting varies while the other two stay as chosen (dotted line). A low training "
            "error with a high validation error is overfitting; both high is underfitting."
        )
    )
    best = study.tuning.best
    for column, (name, reading) in zip(st.columns(3), readings.items(), strict=True):
        with column, st.spinner(_("Refitting…")):
            scores = sensitivity(study.problem, best, name)
            figure = charts.sensitivity_figure(scores, name, getattr(best, name))
            chart(figure, reading, f"drivers:sensitivity:{name}")
