"""The second tab: every chosen model on every series, over several origins."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.charts.many import misses_figure
from forecasting.core.messages import distinct
from forecasting.i18n import _, ngettext, say
from forecasting.project.market_scores import MarketScores, Miss, averages
from forecasting.project.project import BASELINE, GROUPING
from forecasting.reports.export import MEDIA_TYPES
from forecasting.reports.xlsx.sheets import xlsx_bytes
from forecasting.ui.common import state
from forecasting.ui.common.grid import grid
from forecasting.ui.common.options import choice
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import Progress, action, plot, text, worth_the_wait
from forecasting.ui.compare.setup import model_colours
from forecasting.ui.many import picking
from forecasting.ui.many.subject import Subject

_CLEAR_LEAD = 1.05
Misses = dict[tuple[str, str], Miss]  # by series and model


def view(subject: Subject) -> None:
    if series := picking.picked():
        subject.open(series)
    names, keys = _controls(subject)
    scores = MarketScores(subject.models)
    if not worth_the_wait(scores.seconds(names, keys), "many:slow-comparison"):
        st.caption(_("To wait less, choose fewer series or models."))
        return
    misses: Misses = {}
    with Progress(len(names) * len(keys), _("Testing each model on each series…")) as progress:
        for name in names:
            for key in keys:
                misses[name, key] = scores.miss(name, key)
                progress.step()
    table = pd.DataFrame([[misses[n, key].percent for key in keys] for n in names], names, keys)
    parts = table[table.index != subject.models.total] if len(table) > 1 else table
    plain, weighted = averages(parts, subject.models.sizes)
    if weighted.notna().any():
        _verdict(subject, weighted.dropna().sort_values(), max(m.origins for m in misses.values()))
    _table(subject, table, plain, weighted)
    _failures(subject, misses)


def _controls(subject: Subject) -> tuple[list[str], list[str]]:
    project, models = subject.project, subject.models
    titles = {key: it for key, it in project.models.items() if key not in (GROUPING, BASELINE)}
    keys = [key for key in project.many_models if key in titles]
    offered = [*filter(None, [models.total]), *models.sizes]
    names = [name for name in project.many_series if name in offered]
    with st.container(horizontal=True):
        choice(
            _("Models, beside seasonal naive"),
            titles,
            keys,
            lambda chosen: state.change(many_models=chosen),
            "many:models",
            st.multiselect,
            wrap=True,
        )
        subject.level_control()
        choice(
            _("Series"),
            {name: models.hierarchy.title(name) for name in offered},
            names,
            lambda chosen: state.change(many_series=chosen),
            "many:series",
            st.multiselect,
            placeholder=_("All {count:,} series", count=len(offered)),
            width=220,
        )
    return names or offered, [BASELINE, *keys]


def _verdict(subject: Subject, ranked: pd.Series, origins: int) -> None:
    project, best = subject.project, ranked.index[0]
    words, picture = st.columns([2, 3])
    with words:
        lead = _(
            "{model} came closest, with an average miss of {score:.1f}%.",
            model=project.models[best],
            score=ranked.iloc[0],
        )
        st.markdown(f"**{text(lead)}**")
        st.caption(
            ngettext(
                "Each series was tested once, on {span}. That is too little to choose a model by.",
                "Each series was tested up to {count} times, on {span} each, outside any shock. A "
                "single row's winner is often luck, so choose by the average.",
                origins,
                span=project.calendar.count(project.test_length),
            )
        )
        in_use = ranked.get(project.market_model, np.inf)
        if best != project.market_model and in_use < _CLEAR_LEAD * ranked.iloc[0]:
            st.caption(_("The model in use is about as good, so there is no reason to change."))
        elif origins > 1 and best != project.market_model:
            action(
                text(_("Use {model} for each series", model=project.models[best])),
                lambda: state.replace(state.current().but(market_model=best)),
                "many:use-best",
            )
    colours = model_colours(project)
    rows = [(project.models[key], score) for key, score in ranked.items()]
    figure = misses_figure(rows, [colours[key] for key in ranked.index])
    with picture:
        plot(figure, config={"displayModeBar": False})


def _table(subject: Subject, table: pd.DataFrame, plain: pd.Series, weighted: pd.Series) -> None:
    titles = [say(subject.project.models[key]) for key in table.columns]
    first, *titles = map(str, distinct([_("Series"), *titles]))
    shown = pd.DataFrame(np.vstack([weighted, plain, table]), columns=titles)
    names = [say(subject.models.hierarchy.title(name)) for name in table.index]
    shown.insert(0, first, [_("Average, by size"), _("Average"), *names])
    settings = {
        title: st.column_config.NumberColumn(format="%,.1f%%", help=text(title), alignment="right")
        for title in titles
    }
    settings[first] = st.column_config.TextColumn(pinned=True, width=150)
    picking.clickable_grid(shown, [None, None, *table.index], "many:scores", column_config=settings)
    st.caption(
        _(
            "The errors as a percentage of the actual values; lower is better. A dash is a failed "
            "fit, or a test with nothing but zeros. The averages leave out the total, and any "
            "series with a dash. Click a row to open that series."
        )
    )
    workbook = partial(xlsx_bytes, {_("Past miss"): shown})
    download(_("Download the workbook"), workbook, "models-by-series.xlsx", MEDIA_TYPES[".xlsx"])


def _failures(subject: Subject, misses: Misses) -> None:
    title, models = subject.models.hierarchy.title, subject.project.models
    rows = [(title(n), models[key], m.failure) for (n, key), m in misses.items() if m.failure]
    if count := len({row[0] for row in rows}):
        with st.expander(
            ngettext("{count:,} series had a failure", "{count:,} series had a failure", count),
            key="many:failures",
        ):
            grid(
                pd.DataFrame(rows, columns=[_("Series"), _("Model"), _("Reason")]), hide_index=True
            )
