"""The search for window and groups: its settings, its progress, and adopting a cell."""

from dataclasses import dataclass, field

import pandas as pd
import streamlit as st

from forecasting.catalogue import CATALOGUE, CONTINUATIONS, PARTNERS, title_of
from forecasting.charts.search import error_grid
from forecasting.data.series import fingerprint
from forecasting.evaluation.backtest import backtest, baseline
from forecasting.evaluation.search.background import Run
from forecasting.evaluation.search.grid import ranked as ranked_cells
from forecasting.i18n import say
from forecasting.models.base import Spec
from forecasting.project.from_search import Search, adopted
from forecasting.project.project import Project
from forecasting.project.workbench import Workbench
from forecasting.ui.common import state
from forecasting.ui.common.spec_form import model_choice, spec_form
from forecasting.ui.common.widgets import action, bound, chart, guarded, text
from forecasting.ui.models.preview import keep_row

_DESK = "search"
_GRIDS = {False: "Quick", True: "The paper's full grid"}
_KEPT_JOBS = 6


@dataclass
class _Job:
    """One search of this visitor's."""

    search: Search
    run: Run
    others: dict[str, float]
    stopped: bool = False
    cell: tuple[int, int] | None = None  # the one adopted last
    before: Workbench | None = None  # the workbench that it replaced
    after: Workbench | None = None

    @property
    def is_active(self) -> bool:
        return not (self.stopped or self.run.finished)


@dataclass
class _Desk:
    """The panel's settings and searches. They are scratch work, so not part of the project."""

    partner: Spec = CATALOGUE["tbats"].spec
    full: bool = False
    jobs: dict[tuple[object, ...], _Job] = field(default_factory=dict)
    clicks: int = 0


def search_panel(project: Project) -> None:
    """Try many windows and groupings with one partner, and adopt one as the workbench."""
    desk: _Desk = st.session_state.setdefault(_DESK, _Desk())
    _settings(desk)
    search = Search.of(project, desk.partner, desk.full)
    span = search.plan.periods()
    st.caption(
        f"Each of {len(search.grid)} cells splits the series at one "
        "window, groups the components by frequency, and forecasts every group with the partner. "
        f"Cells are scored on {span[0]} to {span[-1]}, the end of the training data. The test "
        "span stays unseen."
    )
    key = _key(search)
    for other, job in desk.jobs.items():
        if other != key and job.is_active:
            _stop(job)
    if key not in desk.jobs:
        label = f"Search ({_duration(search.seconds)})"
        action(label, lambda: _start(desk, search), "search:start", type="primary")
    elif desk.jobs[key].is_active:
        _watch(project, desk, desk.jobs[key])
    else:
        _outcome(project, desk, desk.jobs[key])


def _settings(desk: _Desk) -> None:
    def set_partner(partner: Spec) -> None:
        desk.partner = partner

    choice, settings, size = st.columns([3, 2, 4], vertical_alignment="bottom")
    with choice:
        partners = CONTINUATIONS | PARTNERS
        model_choice("Partner", desk.partner, partners, set_partner, "search:partner")
    panel = settings.popover("Settings", key="search:settings", on_change="rerun")
    if panel.open:
        with panel, st.container(width=620):
            spec_form(desk.partner, set_partner, "search:form")
    with size:
        bound(
            st.radio,
            "Grid",
            desk.full,
            lambda full: setattr(desk, "full", full),
            "search:full",
            options=list(_GRIDS),
            format_func=_GRIDS.get,
            horizontal=True,
            help="Setiawan and others (2023) try nine windows, each with 2 to 30 groups.",
        )


def _key(search: Search) -> tuple[object, ...]:
    return fingerprint(search.plan.y), search.plan.horizon, search.design, search.grid


def _start(desk: _Desk, search: Search) -> None:
    others = {"Seasonal naive": baseline(search.plan).score}
    # A continuation works only on groups. Any other refusal will show in the cells.
    alone = backtest(search.plan, search.design.partner.but(treatment=search.design.treatment))
    if not alone.failure:
        others[f"{title_of(search.design.partner)} without SSA"] = alone.score
    desk.jobs[_key(search)] = _Job(search, Run(search.cells()), others)
    if len(desk.jobs) > _KEPT_JOBS:
        del desk.jobs[next(iter(desk.jobs))]


def _stop(job: _Job) -> None:
    job.stopped = True
    job.run.stop()


@st.fragment(run_every=1)
def _watch(project: Project, desk: _Desk, job: _Job) -> None:
    """Redrawn every second. Only that keeps the search going, so it halts when the tab closes."""
    if not job.is_active:
        st.rerun()
    job.run.keep_going()
    cells, total = job.run.cells, len(job.search.grid)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(len(cells) / total, f"{len(cells)} of {total} cells")
        action("Stop", lambda: _stop(job), "search:stop")
    with guarded():
        _grid(project, desk, job, ranked_cells(cells), live=True)


def _outcome(project: Project, desk: _Desk, job: _Job) -> None:
    search, cells = job.search, job.run.cells
    if job.run.failure:
        st.error(text(job.run.failure))
    elif len(cells) < len(search.grid):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.write(f"Stopped after {len(cells)} of {len(search.grid)} cells.")
            action("Continue", lambda: setattr(job, "stopped", False), "search:continue")
    ranked = ranked_cells(cells)
    scored = ranked.dropna(subset="score")
    if failures := [cell.test.failure for cell in cells if cell.test.failure]:
        st.warning(text(f"{len(failures)} of {len(ranked)} cells failed. {failures[0]}"))
    if scored.empty:
        return
    _verdict(project, job, scored["score"])
    _grid(project, desk, job, ranked, live=False)
    _choice(project, job, scored)


def _verdict(project: Project, job: _Job, errors: pd.Series) -> None:
    figures = {"Best cell": errors.iloc[0], "Typical cell": errors.median(), **job.others}
    for column, (name, error) in zip(st.columns(4), figures.items(), strict=False):
        column.metric(name, _error(job.search, error))
    rivals = [name for name, error in job.others.items() if error <= errors.iloc[0]]
    verdict = (
        f"No cell beats {' or '.join(rivals)} here."
        if rivals
        else f"The best of {len(errors)} tries is partly luck: confirm it on the Compare page."
    )
    st.caption(text(f"{_label(project, job.search)} on the validation span. {verdict}"))


def _grid(project: Project, desk: _Desk, job: _Job, ranked: pd.DataFrame, live: bool) -> None:
    search, key = job.search, f"search:grid:{desk.clicks}"
    label, unit = _label(project, search), project.calendar.unit
    figure = error_grid(ranked, search.grid, "score", label, unit, _in_use(project, job))
    if live:
        chart(figure, "Darker squares forecast better. Stop, or wait, to pick one.", "search:live")
        return

    def click() -> None:
        desk.clicks += 1  # a new chart has no selection, so the same square can be clicked again
        for point in st.session_state[key]["selection"]["points"][:1]:
            window, bands, error = point["customdata"]
            with guarded():
                if error is not None:
                    _adopt(job, (int(window), int(bands)))

    how = "Darker squares forecast better. Click one to make it your grouping."
    chart(figure, how, key, on_select=click, selection_mode="points")


def _choice(project: Project, job: _Job, scored: pd.DataFrame) -> None:
    search, in_use = job.search, _in_use(project, job)
    labels = {
        (window, bands): f"Window {window}, {bands} bands: {_error(search, error)}"
        for window, bands, error in scored[["window", "bands", "score"]].itertuples(False)
    }
    choice, button = st.columns([3, 2], vertical_alignment="bottom")
    with choice:
        bound(
            st.selectbox,
            "Use a cell as your grouping (best first)",
            in_use,
            lambda cell: _adopt(job, cell) if cell else None,
            "search:cell",
            options=list(labels),
            format_func=labels.get,
            placeholder="Choose a cell",
        )
    with button:
        if in_use is None:
            best = next(iter(labels))
            action("Use the best", lambda: _adopt(job, best), "search:best", type="primary")
            return
        action("Back to my grouping", lambda: state.change(workbench=job.before), "search:undo")
    partner, bench = title_of(search.design.partner), project.workbench
    count = len(bench.groups or ())
    st.success(
        f"Your grouping is now window {bench.window} with {count} group{'s' * (count > 1)}, "
        f"forecast by {partner}. Keep it as a candidate to compare it with other models."
    )
    keep_row(project, bench.spec(), f"Searched SSA + {partner}", "search")


def _adopt(job: _Job, cell: tuple[int, int]) -> None:
    project = state.current()
    bench = adopted(project, job.search, *cell)
    state.change(workbench=bench)
    if _in_use(project, job) is None:
        job.before = project.workbench
    job.cell, job.after = cell, bench


def _in_use(project: Project, job: _Job) -> tuple[int, int] | None:
    return job.cell if project.workbench == job.after else None


def _label(project: Project, search: Search) -> str:
    return "MAPE (%)" if search.plan.metric == "mape" else search.plan.metric.upper()


def _error(search: Search, error: float) -> str:
    return say(search.plan.show(error))


def _duration(seconds: float) -> str:
    if seconds < 10:
        return "a few seconds"
    return (
        f"about {round(seconds, -1):.0f} seconds"
        if seconds < 95
        else f"about {seconds / 60:.0f} minutes"
    )
