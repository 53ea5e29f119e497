"""The Many series page: the chosen models on every column."""

from functools import partial

import pandas as pd
import streamlit as st

from forecasting.batch.job import Job
from forecasting.batch.results import BEST, WINS, BatchResults
from forecasting.charts.many import small_figure, wins_figure
from forecasting.charts.style import MUTED
from forecasting.core.messages import Text, named
from forecasting.data.series import trimmed
from forecasting.i18n import _, ngettext, say
from forecasting.preparation.treatment import Treatment
from forecasting.project.project import BASELINE, GROUPING, Project
from forecasting.project.switching import shared_treatment
from forecasting.reports.export import MEDIA_TYPES
from forecasting.reports.xlsx.batch import batch_workbook
from forecasting.ui.common import state
from forecasting.ui.common.grid import grid
from forecasting.ui.common.series_switch import turn_to
from forecasting.ui.common.shell import PAGES, link
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import Progress, bound, chart, guarded, text, worth_the_wait
from forecasting.ui.compare.setup import model_colours

_DEMO = "australia_arrivals"
_CHARTS = 12


def many_series(project: Project) -> None:
    """Controls, then results. With only one series at hand, a sample stands in."""
    shown = project
    if len(project.data.columns) == 1:
        shown = Project.of_sample(_DEMO)
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(
                _(
                    "Your data has one series, so this page shows a sample: {sample}.",
                    sample=named(shown.data.name),
                )
            )
            link("Data", _("Open a file with several series"))
    names, job = _controls(project, shown)
    # The span follows the Data page only where the user has narrowed it there.
    whole = trimmed(shown.data.series(shown.series)).index
    first = shown.y.index[0] if shown.y.index[0] > whole[0] else None
    last = shown.y.index[-1] if shown.y.index[-1] < whole[-1] else None
    table = shown.data.table.loc[first:last, names]
    results = _run(table, job, shown)
    if results is None:
        return
    st.caption(
        _(
            "Each model is scored on the last {span} of each series from {first} to {last}, then "
            "refitted to forecast the next {count}. One test picks winners by luck, so trust the "
            "count more than any one row.",
            span=shown.calendar.count(job.horizon),
            first=table.index[0],
            last=table.index[-1],
            count=job.horizon,
        )
    )
    colours = {str(project.models[key]): hue for key, hue in model_colours(project).items()}
    _summary(shown, results, colours)
    workbook = partial(
        batch_workbook, results, results.forecasts, pd.DataFrame(), job, shown.data.name
    )
    download(_("Download the workbook"), workbook, "many-series.xlsx", MEDIA_TYPES[".xlsx"])
    _gallery(shown, table, results, colours)


def _controls(project: Project, shown: Project) -> tuple[list[str], Job]:
    titles = {key: title for key, title in project.models.items() if key != GROUPING}
    keys = [key for key in project.many_models if key in titles and key != BASELINE]
    offered = shown.data.names
    names = [name for name in project.many_series if name in offered]
    models, series = st.columns(2)
    with models:
        bound(
            st.multiselect,
            _("Models, beside seasonal naive"),
            keys,
            lambda chosen: state.change(many_models=chosen),
            "many:models",
            options=[key for key in titles if key != BASELINE],
            format_func={key: say(title) for key, title in titles.items()}.get,
            wrap=True,
        )
    with series:
        bound(
            st.multiselect,
            _("Series"),
            names,
            lambda chosen: state.change(many_series=chosen),
            "many:series",
            options=offered,
            placeholder=_("All {count:,} series", count=len(offered)),
        )
    # A kept grouping goes to each series by its numbers, not by another series' subspaces.
    specs = [(str(titles[key]), project.spec(key).unanchored()) for key in (BASELINE, *keys)]
    job = Job.build(models=specs, horizon=shown.test_length, intervals=False)
    return names or offered, _treating(job, shared_treatment(shown.treatment))


def _treating(job: Job, treatment: Treatment) -> Job:
    return job.but(models=[(title, spec.but(treatment=treatment)) for title, spec in job.models])


def _run(table: pd.DataFrame, job: Job, shown: Project) -> BatchResults | None:
    """Finished series are kept in the session, so a run goes on where a click interrupted it."""
    key = (job, shown.data, table.index[0], table.index[-1])
    if st.session_state.get("many:key") != key:
        st.session_state.update({"many:key": key, "many:done": {}})
    done = st.session_state["many:done"]
    shared = shared_treatment(shown.treatment)
    tasks = [(name, shown.treatment if name == shown.series else shared) for name in table.columns]
    todo = [task for task in tasks if task not in done]
    each = 2 * sum(spec.seconds(len(table), shown.calendar.season) for _name, spec in job.models)
    if not worth_the_wait(each * len(todo), "many:slow"):
        st.caption(
            _(
                "To wait less, choose fewer series or models, or use `eigencast batch` on every "
                "core."
            )
        )
        return None
    with Progress(len(todo)) as progress:
        for name, treatment in todo:
            progress.say(_("Forecasting {series}…", series=name))
            done[name, treatment] = _treating(job, treatment).run(table[name])
            progress.step()
    return BatchResults(tuple(done[task] for task in tasks), table.index.freqstr)


def _summary(shown: Project, results: BatchResults, colours: dict[str, str]) -> None:
    scores, wins = st.columns([3, 2])
    with scores:
        table = results.mape
        table[BEST] = table[BEST].map(_title)
        number = st.column_config.NumberColumn(format="%.1f")
        picked = grid(
            # A click on an index is not reported, so the names must be a column.
            table.reset_index().rename(columns=_title),
            hide_index=True,
            column_config=dict.fromkeys(map(_title, results.models), number),
            placeholder="–",
            key="many:table",
            on_select="rerun",
            selection_mode="single-cell",
        ).selection.cells
        st.caption(
            _(
                "MAPE (%) by series and model; lower is better. Click a row to open that series. A "
                "dash is a failed fit, or a test span with a zero, where MASE picks the best model."
            )
        )
        if picked:
            _open(shown, table.index[picked[0][0]])
    with wins:
        chart(wins_figure(results.wins[WINS], colours), _("How often each model came closest."))
    if results.failures:
        rows = [(series, _title(model), say(why)) for series, model, why in results.failures]
        failures = pd.DataFrame(rows, columns=[_("series"), _("model"), _("failure")])
        count = failures.iloc[:, 0].nunique()
        with st.expander(
            ngettext("{count:,} series had a failure", "{count:,} series had a failure", count)
        ):
            grid(failures, hide_index=True)


def _title(stored: Text) -> str:
    return say(named(stored))


def _gallery(
    shown: Project, table: pd.DataFrame, results: BatchResults, colours: dict[str, str]
) -> None:
    usable = [result for result in results.results if result.winner]
    pages = -(-len(usable) // _CHARTS)
    number = 1
    if pages > 1:
        number = st.number_input(
            _("Page of charts (1 to {pages})", pages=pages), 1, pages, width=200
        )
    st.caption(
        _(
            "Each series' recent past and, dotted, its best model's forecast. Click a name to open "
            "it."
        )
    )
    for place, result in enumerate(usable[(number - 1) * _CHARTS :][:_CHARTS]):
        if place % 4 == 0:
            columns = st.columns(4)
        best = next(outcome for outcome in result.outcomes if outcome.model == result.winner)
        values = best.forecast.get("mean", [])
        index = pd.period_range(result.first_forecast, periods=len(values), freq=results.freq)
        forecast = pd.Series(values, index=index, dtype=float)
        with columns[place % 4], st.container(border=True, gap=None):
            if st.button(
                f"**{text(result.series)}**",
                f"many:open:{place}",
                type="tertiary",
                icon=":material/open_in_new:",
            ):
                _open(shown, result.series)
            st.caption(text(named(result.winner)))
            hue = colours.get(result.winner, MUTED)
            figure = small_figure(trimmed(table[result.series]), forecast, result.winner, hue)
            st.plotly_chart(figure, key=f"many:chart:{place}", config={"displayModeBar": False})


def _open(shown: Project, series: str) -> None:
    """Open a series in the workbench. A sample replaces the user's project only if they agree."""
    if shown.data == state.current().data:
        with guarded():
            turn_to(series)
            st.switch_page(PAGES["Decompose"].script)
    else:
        st.dialog(_("Open this sample?"))(_confirm)(shown.with_series(series))


def _confirm(sample: Project) -> None:
    st.write(_("It will replace your current data, grouping and candidates."))
    if st.button(_("Open the sample"), type="primary"):
        state.replace(sample)
        st.switch_page(PAGES["Decompose"].script)
