"""Try a model on the training data, and keep it."""

import streamlit as st

from forecasting.charts.fits import validation_figure
from forecasting.core.errors import reason_for
from forecasting.evaluation.backtest import backtest, baseline
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.fits import fit_once
from forecasting.i18n import say
from forecasting.models.base import Fitted, Spec
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.shell import link
from forecasting.ui.common.widgets import action, chart, show_messages, text, worth_the_wait
from forecasting.ui.models.fit_report import fit_report


def try_fit(project: Project, spec: Spec, key: str) -> Fitted | None:
    """The model fitted to the training span. If it fails, the reason is shown instead."""
    train = project.train
    if not worth_the_wait(2 * spec.seconds(len(train), project.calendar.season), f"{key}:slow"):
        return None
    try:
        with st.spinner("Fitting to the training data…"):
            return fit_once(project.anchored(spec), train, project.drivers_for(spec))
    except Exception as error:
        st.error(text(f"This model failed. {reason_for(error)}"))
        return None


def preview(project: Project, spec: Spec, fitted: Fitted | None, name: str, key: str) -> None:
    """Show how a fitted model does on validation data, and offer to keep it as `name`."""
    if fitted is not None:
        show_messages(fitted.warnings)
        _validation(project, fitted, key)
    keep_row(project, spec, name, key)
    if fitted is not None:
        details = st.expander("What the model chose", key=f"{key}:chose", on_change="rerun")
        if details.open:
            with details:
                fit_report(fitted)


def keep_row(project: Project, spec: Spec, name: str, key: str) -> None:
    """A name box and a button that keeps `spec` as a candidate."""
    suggestion, copy = name[:100], 1
    while suggestion in project.models:
        copy += 1
        suggestion = f"{name[:100]} {copy}"

    def keep() -> None:
        chosen = st.session_state[f"{key}:name"].strip() or suggestion
        state.replace(state.current().keeping(chosen, spec))
        st.session_state[f"{key}:name"] = ""
        state.notify(f"{chosen} was kept, and added to Compare.")

    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.text_input("Candidate name", key=f"{key}:name", placeholder=suggestion, max_chars=120)
        action("Keep as candidate", keep, f"{key}:keep", type="primary")
        link("Compare", "Go to Compare")


def _validation(project: Project, fitted: Fitted, key: str) -> None:
    """Score on the end of the training span: the test span stays unseen while choosing."""
    plan = project.rehearsal
    with st.spinner("Checking it on the end of the training data…"):
        tests = {"This model": backtest(plan, fitted.spec), "Seasonal naive": baseline(plan)}
    if failure := tests["This model"].failure:
        st.caption(text(f"There is no preview on the shorter span. {failure}"))
        return
    result = Comparison(plan, tests)
    figures, plot = st.columns([1, 4])
    for name, test in tests.items():
        figures.metric(f"{name}: validation {plan.metric.upper()}", say(plan.show(test.score)))
    with plot:
        chart(
            validation_figure(result, fitted.treated, project.unit),
            f"A rehearsal on the last {plan.horizon} training {project.calendar.unit}s. "
            "The test span stays unseen until Compare.",
            f"{key}:validation",
        )
