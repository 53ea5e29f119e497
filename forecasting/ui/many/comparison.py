"""The second tab: every chosen model on every series, over several origins."""

from functools import partial
from itertools import product

import numpy as np
import pandas as pd
import streamlit as st

from forecasting.briefing.content import Bar, Bars
from forecasting.briefing.past_errors import PastError, averages, past_error, seconds_to_test
from forecasting.briefing.words import Words
from forecasting.charts.forecast import briefing_figure
from forecasting.core.messages import distinct
from forecasting.evaluation.significance import Standing
from forecasting.i18n import _, ngettext, say
from forecasting.panel.blanks import year_of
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

Errors = dict[tuple[str, str], PastError]  # by series and model


def view(subject: Subject) -> None:
    """Draw the tab "Compare models"."""
    if series := picking.picked():
        subject.open(series)
    names, keys = _controls(subject)
    forecasts, tests = subject.forecasts, list(product(names, keys))
    if not worth_the_wait(seconds_to_test(forecasts, tests), "many:slow-comparison"):
        st.caption(_("To wait less, choose fewer series or models."))
        return
    errors: Errors = {}
    with Progress(len(tests), _("Testing each model on each series…")) as progress:
        for test in tests:
            errors[test] = past_error(forecasts, *test)
            progress.step()
    # A model that failed at some origins had an easier test than the others.
    misses = [np.nan if error.failure else error.miss for error in errors.values()]
    table = pd.DataFrame(np.reshape(misses, (len(names), len(keys))), names, keys)
    in_percent = [name for name in names if errors[name, BASELINE].is_percent]
    # Percentages are never averaged with misses in a series' own unit.
    alike = table.loc[in_percent or names]
    parts = alike[alike.index != subject.total] if len(alike) > 1 else alike
    plain, weighted = averages(parts, _sizes(subject))
    if weighted.notna().any():
        _verdict(subject, weighted.dropna().sort_values(), bool(in_percent))
    _table(subject, table, plain, weighted, len(in_percent) == len(names))
    _failures(subject, errors)


def _sizes(subject: Subject) -> dict[str, float]:
    """Return each member's amount in the latest year, the largest first."""
    table = subject.project.data.hierarchy.table[list(subject.members)]
    table = table.loc[: subject.project.y.index[-1]]
    recent = table.iloc[-year_of(table.index) :].abs().sum()
    return recent.sort_values(ascending=False, kind="stable").to_dict()


def _controls(subject: Subject) -> tuple[list[str], list[str]]:
    project = subject.project
    titles = {key: it for key, it in project.models.items() if key not in (GROUPING, BASELINE)}
    keys = [key for key in project.many_models if key in titles]
    offered = [*filter(None, [subject.total]), *_sizes(subject)]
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
            {name: subject.title(name) for name in offered},
            names,
            lambda chosen: state.change(many_series=chosen),
            "many:series",
            st.multiselect,
            placeholder=_("All {count:,} series", count=len(offered)),
            width=220,
        )
    return names or offered, [BASELINE, *keys]


def _verdict(subject: Subject, ranked: pd.Series, is_percent: bool) -> None:
    project, best = subject.project, ranked.index[0]
    words = Words.of(project)
    bars = [
        Bar(
            say(project.models[key]),
            miss,
            words.percent(miss) if is_percent else words.number(miss),
        )
        for key, miss in ranked.items()
    ]
    answer, picture = st.columns([2, 3])
    with answer:
        lead = _(
            "{model} came closest, with an average miss of {miss}.",
            model=bars[0].name,
            miss=bars[0].figure,
        )
        st.markdown(f"**{text(lead)}**")
        st.caption(
            _(
                "The tests are those of the Forecast page. A single row's winner is often luck, so "
                "choose by the average."
            )
        )
        if best != project.market_model:
            in_use = ranked.get(project.market_model, np.nan)
            if Standing.of(ranked.iloc[0], in_use) is Standing.TIED:
                st.caption(_("The model in use is about as good, so there is no reason to change."))
            else:
                action(
                    text(_("Use {model} for each series", model=project.models[best])),
                    lambda: state.change(market_model=best),
                    "many:use-best",
                )
    figure = briefing_figure(Bars(_("Average miss, weighted by size"), "", tuple(bars)))
    colours = model_colours(project)
    figure.update_traces(marker_color=[colours[key] for key in ranked.index])
    with picture:
        plot(figure, "many:comparison", has_tools=False)


def _table(
    subject: Subject, table: pd.DataFrame, plain: pd.Series, weighted: pd.Series, is_percent: bool
) -> None:
    titles = [say(subject.project.models[key]) for key in table.columns]
    first, *titles = map(str, distinct([_("Series"), *titles]))
    shown = pd.DataFrame(np.vstack([weighted, plain, table]), columns=titles)
    names = [say(subject.title(name)) for name in table.index]
    shown.insert(0, first, [_("Average, by size"), _("Average"), *names])
    pattern = "%,.1f%%" if is_percent else "%,.2f"
    settings = {
        title: st.column_config.NumberColumn(format=pattern, help=text(title), alignment="right")
        for title in titles
    }
    settings[first] = st.column_config.TextColumn(pinned=True, width=150)
    picking.clickable_grid(shown, [None, None, *table.index], "many:scores", column_config=settings)
    st.caption(
        _(
            "The usual miss of one {period}: in percent, or in its own unit for a rate or a "
            "balance. A dash is a failed fit or too little data. The averages leave out the total, "
            "and any series with a dash. Click a row to open that series.",
            period=subject.project.calendar.noun,
        )
    )
    workbook = partial(xlsx_bytes, {_("Usual miss"): shown})
    download(_("Download the workbook"), workbook, "models-by-series.xlsx", MEDIA_TYPES[".xlsx"])


def _failures(subject: Subject, errors: Errors) -> None:
    title, models = subject.title, subject.project.models
    rows = [
        (title(name), models[key], it.failure) for (name, key), it in errors.items() if it.failure
    ]
    if count := len({row[0] for row in rows}):
        with st.expander(
            ngettext("{count:,} series had a failure", "{count:,} series had a failure", count),
            key="many:failures",
        ):
            grid(
                pd.DataFrame(rows, columns=[_("Series"), _("Model"), _("Reason")]), hide_index=True
            )
