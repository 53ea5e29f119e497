"""The settings on Decompose: the papers' switch, the window, the groups, options and exports."""

from functools import singledispatch

import pandas as pd
import streamlit as st

from forecasting.catalogue import title_of
from forecasting.core.messages import Text, msg
from forecasting.i18n import _, say
from forecasting.models.choices import show_value
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.models.hybrids.two_stage import TwoStageSsa
from forecasting.project.file_format import file_stem
from forecasting.project.grouping_result import components_table
from forecasting.project.regrouping import unmixing
from forecasting.reports.csv import csv_bytes
from forecasting.reports.export import MEDIA_TYPES
from forecasting.reports.xlsx.sheets import xlsx_bytes
from forecasting.ssa.notation import format_groups, parse_groups
from forecasting.ui.common import bench, state
from forecasting.ui.common.candidates import WORKBENCH, update_button
from forecasting.ui.common.export import show_python
from forecasting.ui.common.options import choice, disclosure
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import action, bound
from forecasting.ui.decompose.session import Session

_SHOWN = (12, 24, 36, 50)
_DESTINATIONS = {
    "level": msg("Into the trend's level"),
    "trend": msg("To the trend, unsmoothed"),
    "nowhere": msg("Left out"),
}


def papers_switch() -> None:
    project = state.current()
    bound(
        st.toggle,
        _("As in the papers"),
        project.workbench.is_as_in_papers,
        lambda _on: bench.change(project.workbench.switched()),
        "decompose:papers",
        help=_(
            "One window, no steadying, and component numbers taken literally. It usually forecasts "
            "worse. Your work on each side of the switch is kept."
        ),
    )


def tools(session: Session) -> None:
    project = session.study.project
    update_button(project, project.workbench.spec, WORKBENCH)
    disclosure(_("Options"), "decompose:options", 340, lambda: _options(session))


def export_button(session: Session) -> None:
    disclosure(_("Export"), "decompose:export", 560, lambda: _exports(session))


def window_and_groups(session: Session) -> None:
    """Draw the two settings that stand above the charts."""
    split = session.split
    calendar, most = split.history.calendar, len(split.history) - 1
    with st.container(horizontal=True, vertical_alignment="top", gap="small"):
        about = _(
            "How many {periods} SSA looks at together. Whole seasons separate cycles best.",
            periods=calendar.nouns,
        )
        with st.container(width=135):
            _window(session, _("Window"), "window", split.ssa.window, most, about)
        with st.container():
            bound(
                st.text_input,
                _("Groups"),
                format_groups([group for group in split.numbers if group]),
                lambda typed: session.regroup(
                    parse_groups(typed, split.ssa.count) if typed.strip() else ()
                ),
                "decompose:groups",
                help=_(
                    "Component numbers, with a bar between groups: 1 | 2-3 | 4,5. Whatever you "
                    "leave out is the remainder."
                ),
            )


def preparation(session: Session) -> None:
    """Draw the scale, any first stage's window, and the settings of the model's own class."""
    split = session.split
    most = len(split.history) - 1
    with st.container(horizontal=True, vertical_alignment="top", gap="xsmall"):
        scales: dict[str, Text] = {
            name: msg("{scale!c}", scale=show_value(name)) for name in ("none", "sqrt", "log")
        }
        with st.container(width=125):
            choice(
                _("Scale"),
                scales,
                session.study.prepared.transform,
                lambda scale: session.set(transform=scale),
                "decompose:scale",
                help=_("Square roots or logs even out swings that grow with the level."),
            )
        if split.stage:
            about = _("The first stage. A window of one season keeps the seasons out of the trend.")
            with st.container(width=125):
                _window(
                    session, _("Trend window"), "trend_window", split.stage.ssa.window, most, about
                )
        _design_settings(session.model, session)


def _window(session: Session, label: str, name: str, value: int, most: int, about: str) -> None:
    bound(
        st.number_input,
        label,
        value,
        lambda window: session.set(**{name: window}),
        f"decompose:{name}",
        min_value=2,
        max_value=most,
        help=about,
    )


@singledispatch
def _design_settings(model: SsaHybrid, session: Session) -> None:
    """Draw the controls of the settings row that only the model's class has."""


@_design_settings.register
def _remainder_choice(model: TwoStageSsa, session: Session) -> None:
    partner, names = model.remainder, dict(_DESTINATIONS)
    if partner:
        names["partner"] = msg("To {partner}", partner=title_of(partner))
    with st.container(width=190):
        choice(
            _("Where the remainder goes"),
            names,
            "partner" if partner else model.remainder_to,
            lambda where: session.set(remainder_to=where, remainder=None),
            "decompose:remainder",
            help=_(
                "The latest remainders say where the series stands now, so by default they move "
                "the trend's level. On Models you can give the remainder a partner instead."
            ),
        )


@singledispatch
def _design_options(model: SsaHybrid, session: Session) -> None:
    """Draw the controls under Options that only the model's class has."""


@_design_options.register
def _two_stage_options(model: TwoStageSsa, session: Session) -> None:
    bound(
        st.slider,
        _("Memory of the seasons"),
        model.memory,
        lambda memory: session.set(memory=memory),
        "decompose:memory",
        min_value=0.0,
        max_value=1.0,
        step=0.1,
        help=_("0 repeats the last cycle. At 0.6, each earlier one counts 0.6 times the next."),
    )
    bound(
        st.toggle,
        _("Take the straight line out first"),
        model.straighten,
        lambda on: session.set(straighten=on),
        "decompose:straighten",
        help=_("Without this, the trend flattens at both ends of the series."),
    )


@_design_options.register
def _basic_options(model: BasicSsa, session: Session) -> None:
    length, calendar = len(session.split.history), session.study.project.calendar
    cycles = [round(cycle) for cycle in calendar.cycles if 2 * cycle <= length]
    usual = max(cycles, default=min(5, length // 2))
    bound(
        st.toggle,
        _("Sequential SSA: take the trend out first"),
        model.has_trend_stage,
        lambda on: session.change(
            BasicSsa.build(
                window=model.window,
                transform=model.transform,
                partner=model.partner,
                remainder=model.remainder,
                joint=model.joint,
                trend_window=usual if on else None,
            )
        ),
        "decompose:sequential",
        help=_("The components are then new, so the grouping starts afresh. Undo restores it."),
    )


def _options(session: Session) -> None:
    model, project = session.model, session.study.project
    _design_options(model, session)
    bound(
        st.select_slider,
        _("Components to show"),
        session.shown,
        lambda shown: setattr(session, "shown", shown),
        "decompose:shown",
        options=_SHOWN,
    )
    bound(
        st.number_input,
        _("{periods!c} kept out of view", periods=project.calendar.nouns),
        len(project.observed) - len(project.train),
        lambda hidden: state.change(hidden=hidden if hidden > project.test_length else None),
        "decompose:hidden",
        min_value=project.test_length,
        help=_("Hide more than the test span, and more of Compare's origins will be fair tests."),
    )
    if model.unmix:
        action(
            _("Stop unmixing"),
            lambda: session.change(unmixing(model, session.split, ())),
            "decompose:remix",
        )
    fresh = project.workbench.using(project.workbench.default_model).but(correction=None)
    action(
        _("Start again from the default"),
        lambda: bench.change(fresh),
        "decompose:reset",
        disabled=project.workbench.is_untouched,
    )


def _exports(session: Session) -> None:
    project = session.study.project
    stem = f"{file_stem(project)}-components"

    def table() -> pd.DataFrame:
        return components_table(project).rename(columns=say).rename_axis(_("Date"))

    st.caption(_("The components and the seasonally adjusted series, over the whole span."))
    with st.container(horizontal=True):
        workbook = MEDIA_TYPES[".xlsx"]
        download(
            _("Excel"), lambda: xlsx_bytes({_("Components"): table()}), f"{stem}.xlsx", workbook
        )
        download("CSV", lambda: csv_bytes(table()), f"{stem}.csv", "text/csv")
    show_python(project, project.anchored(project.workbench.spec))
