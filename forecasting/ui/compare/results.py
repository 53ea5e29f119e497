"""The verdict, the table and the charts of a finished backtest."""

from collections.abc import Iterator
from functools import partial

import streamlit as st

from forecasting.charts import comparison as charts
from forecasting.core.messages import Message, Text, joined, msg, named, nmsg
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.origins import unscored_shocks
from forecasting.evaluation.significance import Standing
from forecasting.i18n import _, say
from forecasting.project.project import Project
from forecasting.reports.export import MEDIA_TYPES
from forecasting.reports.xlsx.comparison import comparison_workbook
from forecasting.ui.common import state
from forecasting.ui.common.options import panels
from forecasting.ui.common.shell import go_to
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import chart, show_messages, text
from forecasting.ui.compare.checks import coverage_panel, holdout_panel
from forecasting.ui.compare.details import model_details
from forecasting.ui.compare.setup import model_colours, own_key
from forecasting.ui.compare.table import STYLE, ranked_table
from forecasting.ui.compare.write_up import write_up

_STYLE = """<style>
.st-key-verdict [data-testid=stAlertContainer] {padding: .5rem .8rem}
.st-key-verdict p {font-size: .9rem; line-height: 1.3}
</style>"""


def show_results(project: Project, result: Comparison) -> None:
    """Draw everything below the controls."""
    st.html(STYLE + _STYLE)
    said, own = [result.outcome], own_key(project)
    if own in list(result.finished)[1:]:
        said.append(result.standing_of(own))
    lines = [*said[:-1], joined([said[-1], *_where_unseen(project, result, own)])]
    st.container(key="verdict").info("  \n".join(map(text, lines)), icon=":material/gavel:")
    with st.container(key="ranked"):
        ranked_table(project, result)
    st.caption(text(joined([*_protocol(project, result), *result.significance])))
    for key, test in result.backtests.items():
        if test.failure:
            st.error(
                text(msg("{model} failed. {reason}", model=result.title(key), reason=test.failure))
            )
    show_messages([*filter(None, [result.plan.metric_note])])
    if not result.finished:
        return
    tabs = {
        msg("Forecasts"): _forecasts,
        msg("Errors {period} by {period}", period=project.calendar.noun): _errors,
        msg("Do the ranges hold?"): coverage_panel,
        msg("Horizons 1 to 48"): holdout_panel,
        msg("What was done"): model_details,
        msg("Write up"): write_up,
    }
    panels(tabs, "compare:tab", project, result)
    show_messages(_warnings(result))
    _next_steps(project, result)


def _where_unseen(project: Project, result: Comparison, own: str) -> Iterator[Message]:
    """Say so if the user's model lost at the origins that played no part in choosing it."""
    plan, first = result.plan, project.origins_in_view(own, result.plan)
    if own in result.finished and 0 < first < len(plan.cuts):
        mine, naive = (each.score_from(first) for each in (result.finished[own], result.baseline))
        if Standing.of(mine, naive) is Standing.LOST:
            yield nmsg(
                "At the unseen origin, your model lost to {rival}: {mine} against {naive}.",
                "At the {count} unseen origins, your model lost to {rival}: {mine} "
                "against {naive}.",
                len(plan.cuts) - first,
                rival=project.calendar.repeating,
                mine=plan.show(mine),
                naive=plan.show(naive),
            )


def _protocol(project: Project, result: Comparison) -> Iterator[Message]:
    plan = result.plan
    yield nmsg(
        "True forecasts of up to {span} ahead, from {first}.",
        "True forecasts of up to {span} ahead, from {count} origins between {first} and {last}.",
        len(plan.cuts),
        span=project.calendar.count(plan.horizon),
        first=plan.origins[0],
        last=plan.origins[-1],
    )
    if plan.cuts[-1] - plan.cuts[0] > (len(plan.cuts) - 1) * project.spacing:
        yield msg("Origins inside a shock were passed over.")
    if result.too_early:
        yield result.too_early
    elif len(plan.cuts) < (project.origins or 0):
        yield msg("The series has no room for more.")
    shocks = unscored_shocks(plan.y, project.treatment)
    if left_out := [shock.describe() for shock in shocks if shock.covers(plan.left_out).any()]:
        yield msg("Treated, and so not scored: {shocks}.", shocks=left_out)
    if marked := max(project.origins_in_view(key, plan) for key in result.backtests):
        yield nmsg(
            "† Chosen with the outcome of {count} origin in view, which favours it.",
            "† Chosen with the outcome of {count} origins in view, which favours it.",
            marked,
        )


def _warnings(result: Comparison) -> list[Message]:
    """Return each warning once, after the names of the models that raised it."""
    raised: dict[Message, list[Text]] = {}
    for key, test in result.backtests.items():
        for warning in test.warnings:
            raised.setdefault(warning, []).append(result.title(key))
    if len(result.plan.cuts) == 1:
        return [joined([joined(names, ", "), each], " – ") for each, names in raised.items()]
    return [
        msg("{models}, at one origin or more – {warning}", models=names, warning=each)
        for each, names in raised.items()
    ]


def _origin(result: Comparison, key: str) -> int:
    labels = [say(period) for period in result.plan.origins]
    if len(labels) == 1:
        return 0
    label = _("Forecast made with data to")
    return labels.index(st.select_slider(label, labels, labels[-1], key=key))


def _forecasts(project: Project, result: Comparison) -> None:
    paths, origins = st.columns([3, 2])
    colours, picture = model_colours(project), paths.container()
    with paths:
        origin = _origin(result, "compare:origin")
    treated, tested = project.treated(result.plan.train(origin)), result.plan.periods(origin)
    shading = msg("The models saw nothing of the shaded span. The thick line is what happened.")
    crosses = msg("Crosses are not scored.")
    with picture:
        chart(
            charts.forecasts_figure(result, treated, colours, named(project.unit), origin),
            joined([shading, crosses if result.plan.left_out.isin(tested).any() else ""]),
            "compare:forecasts",
        )
    with origins:
        if len(result.plan.cuts) == 1:
            st.info(
                _("Set Origins above 1 to see whether the winner changes with the starting point.")
            )
        else:
            marked = max(project.origins_in_view(key, result.plan) for key in result.backtests)
            chart(
                charts.origin_figure(result, colours, marked),
                msg("Lines that cross mean that the winner depends on when the forecast was made."),
                "compare:errors-by-origin",
            )


def _errors(project: Project, result: Comparison) -> None:
    periods, ahead = st.columns([3, 2])
    colours, picture = model_colours(project), periods.container()
    with periods:
        origin = _origin(result, "compare:at")
    with picture:
        chart(
            charts.errors_figure(result, colours, named(project.unit), origin),
            msg("Above zero the model forecast too much, and below zero too little."),
            "compare:errors",
        )
    with ahead:
        chart(
            charts.horizon_figure(result, colours),
            msg("Errors usually grow with the distance ahead. Lower is better."),
            "compare:errors-by-horizon",
        )


def _next_steps(project: Project, result: Comparison) -> None:
    leader = next(iter(result.finished))
    with st.container(horizontal=True):
        if st.button(_("Forecast with {model}", model=text(result.title(leader))), type="primary"):
            state.change(model=leader)
            go_to("Forecast")
        workbook = partial(comparison_workbook, result)
        download(_("Download scores and forecasts"), workbook, "scores.xlsx", MEDIA_TYPES[".xlsx"])
