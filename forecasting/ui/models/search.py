"""The search for window and groups: its settings, its progress, and adopting a cell."""

from dataclasses import dataclass, field
from functools import partial

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from forecasting.catalogue import CATALOGUE, title_of
from forecasting.charts.comparison import metric_title
from forecasting.charts.search import error_grid
from forecasting.core.messages import Message, Text, joined, msg
from forecasting.data.series import fingerprint
from forecasting.evaluation.backtest import Backtest, baseline
from forecasting.evaluation.search.background import Run
from forecasting.evaluation.search.grid import Cell, ranked
from forecasting.evaluation.significance import Margin
from forecasting.i18n import _
from forecasting.models.base import Spec
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.from_search import SearchSetup
from forecasting.project.partners import partners_for
from forecasting.project.project import Project
from forecasting.ui.common import bench, state
from forecasting.ui.common.cards import Card, cards
from forecasting.ui.common.options import choice, disclosure
from forecasting.ui.common.rehearsal import in_words, protocol
from forecasting.ui.common.spec_form import model_choice, spec_form
from forecasting.ui.common.widgets import action, chart, guarded, text

_PANEL = "search"
_GRIDS = {False: msg("Quick"), True: msg("The paper's full grid")}
_KEPT_JOBS = 6


@dataclass
class _RunningSearch:
    """One search of this visitor's."""

    search: SearchSetup
    run: Run
    rivals: dict[Text, Backtest]
    stopped: bool = False

    @property
    def is_active(self) -> bool:
        return not (self.stopped or self.run.finished)

    @property
    def cells(self) -> dict[tuple[int, int], Cell]:
        return {(cell.window, cell.bands): cell for cell in self.run.cells}

    def stop(self) -> None:
        self.stopped = True
        self.run.stop()


@dataclass
class _SearchSettings:
    """The panel's settings and searches. They are scratch work, so not part of the project."""

    partner: Spec = CATALOGUE["tbats"].spec
    full: bool = False
    jobs: dict[tuple[object, ...], _RunningSearch] = field(default_factory=dict)
    clicks: int = 0


def search_panel(project: Project) -> None:
    """Try many windows and groupings with one partner, and adopt one as the workbench's model."""
    panel: _SearchSettings = st.session_state.setdefault(_PANEL, _SearchSettings())
    _settings(panel)
    search = SearchSetup.of(project, panel.partner, panel.full)
    key = (fingerprint(search.plan.y), search.plan.horizon, search.design, search.grid)
    for other, job in panel.jobs.items():
        if other != key and job.is_active:
            job.stop()
    if key not in panel.jobs:
        about = msg(
            "Each of {count} cells is your model with another window, its components grouped by "
            "frequency, and every group forecast by the partner.",
            count=len(search.grid),
        )
        st.caption(text(joined([about, protocol(search.plan)])))
        label = _("Search ({duration})", duration=_duration(search.seconds))
        action(label, partial(_start, panel, key, search), "search:start", type="primary")
    elif panel.jobs[key].is_active:
        _watch(project, panel, panel.jobs[key])
    else:
        _outcome(project, panel, panel.jobs[key])


def _settings(panel: _SearchSettings) -> None:
    set_partner = partial(setattr, panel, "partner")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        model_choice(
            _("Partner"),
            panel.partner,
            partners_for(state.current().workbench.model),
            set_partner,
            "search:partner",
            width=260,
        )
        form = partial(spec_form, panel.partner, set_partner, "search:form")
        disclosure(_("Settings"), "search:settings", 620, form)
        choice(
            _("Grid"),
            _GRIDS,
            panel.full,
            partial(setattr, panel, "full"),
            "search:full",
            st.radio,
            horizontal=True,
            help=_("Setiawan and others (2023) try nine windows, each with 2 to 30 groups."),
        )


def _start(panel: _SearchSettings, key: tuple[object, ...], search: SearchSetup) -> None:
    project, partner = state.current(), search.design.partner
    rivals: dict[Text, Backtest] = {msg("Seasonal naive"): baseline(search.plan)}
    # A continuation works only on groups. Any other refusal will show in the cells.
    if not (alone := project.rehearsed(partner).test).failure:
        rivals[msg("{partner} without SSA", partner=title_of(partner))] = alone
    if not (mine := project.rehearsed(project.workbench.spec).test).failure:
        rivals[msg("Your model before the search")] = mine
    panel.jobs[key] = _RunningSearch(search, Run(search.cells()), rivals)
    if len(panel.jobs) > _KEPT_JOBS:
        del panel.jobs[next(iter(panel.jobs))]


@st.fragment(run_every=1)
def _watch(project: Project, panel: _SearchSettings, job: _RunningSearch) -> None:
    """Redrawn every second. Only that keeps the search going, so it halts when the tab closes."""
    if not job.is_active:
        st.rerun()
    job.run.keep_going()
    done, total = len(job.run.cells), len(job.search.grid)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.progress(done / total, _("{done} of {total} cells", done=done, total=total))
        action(_("Stop"), job.stop, "search:stop")
    with guarded():
        how = msg("Darker squares forecast better. Stop, or wait, to pick one.")
        chart(_figure(project, job), how, "search:live")


def _outcome(project: Project, panel: _SearchSettings, job: _RunningSearch) -> None:
    cells, total = job.run.cells, len(job.search.grid)
    if job.run.failure:
        st.error(text(job.run.failure))
    elif len(cells) < total:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.write(_("Stopped after {done} of {total} cells.", done=len(cells), total=total))
            action(_("Continue"), lambda: setattr(job, "stopped", False), "search:continue")
    if failures := [cell.test.failure for cell in cells if cell.test.failure]:
        failed = _("{failed} of {total} cells failed.", failed=len(failures), total=len(cells))
        st.warning(text(joined([failed, failures[0]])))
    scored = ranked(cells).dropna()
    if not scored.empty:
        _verdict(job, scored)
        _choice(project, job, scored)
        _grid(project, panel, job)


def _verdict(job: _RunningSearch, scored: pd.DataFrame) -> None:
    show, best = job.search.plan.show, job.cells[tuple(scored.iloc[0, :2].astype(int))].test
    best_cell = msg("the best cell")
    luck = msg("Partly luck: confirm it on Compare")
    cards(
        [
            Card(msg("Best cell"), show(best.score), (luck,)),
            Card(msg("Typical cell"), show(scored["score"].median())),
            *(
                Card(n, show(t.score), (in_words(Margin.of(t, best), best_cell),))
                for n, t in job.rivals.items()
            ),
        ]
    )


def _figure(project: Project, job: _RunningSearch) -> go.Figure:
    search, units = job.search, project.calendar.nouns
    title = metric_title(search.plan)
    return error_grid(ranked(job.run.cells), search.grid, title, units, _in_use(project, job))


def _grid(project: Project, panel: _SearchSettings, job: _RunningSearch) -> None:
    key = f"search:grid:{panel.clicks}"

    def click() -> None:
        panel.clicks += 1  # a new chart has no selection, so the same square can be clicked again
        for point in st.session_state[key]["selection"]["points"][:1]:
            window, bands, error = point["customdata"]
            with guarded():
                if error is not None:
                    _adopt(job, (int(window), int(bands)))

    how = msg("Darker squares forecast better. Click one to make it your model.")
    chart(_figure(project, job), how, key, on_select=click, selection_mode="points")


def _choice(project: Project, job: _RunningSearch, scored: pd.DataFrame) -> None:
    in_use, show = _in_use(project, job), job.search.plan.show
    labels = {
        (window, bands): msg(
            "Window {window}, {bands} bands: {score}", window=window, bands=bands, score=show(score)
        )
        for window, bands, score in scored.itertuples(index=False)
    }
    with st.container(horizontal=True, vertical_alignment="center"):
        choice(
            _("Use a cell as your model (best first)"),
            labels,
            in_use,
            lambda cell: _adopt(job, cell) if cell else None,
            "search:cell",
            placeholder=_("Choose a cell as your model"),
            label_visibility="collapsed",
            width=320,
        )
        if in_use is None:
            action(
                _("Use the best"),
                partial(_adopt, job, next(iter(labels))),
                "search:best",
                type="primary",
            )
        else:
            st.markdown(_("This is now your model on Decompose, Models and Compare."))


def _adopt(job: _RunningSearch, cell: tuple[int, int]) -> None:
    model = job.cells[cell].spec.but(treatment=UNTREATED)
    bench.change(state.current().workbench.using(model).but(correction=None))


def _in_use(project: Project, job: _RunningSearch) -> tuple[int, int] | None:
    model = project.workbench.model
    cell = job.cells.get((model.window or 0, model.bands or 0))
    return (
        (cell.window, cell.bands) if cell and cell.spec.but(treatment=UNTREATED) == model else None
    )


def _duration(seconds: float) -> Message:
    if seconds < 10:
        return msg("a few seconds")
    if seconds < 95:
        return msg("about {count:.0f} seconds", count=round(seconds, -1))
    return msg("about {count:.0f} minutes", count=seconds / 60)
