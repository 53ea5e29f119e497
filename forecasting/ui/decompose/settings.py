"""The top row: the window, the groups as text, the expert options, and undo."""

import streamlit as st

from forecasting.ssa.notation import format_group, format_groups, parse_groups
from forecasting.ui.common.widgets import action, bound
from forecasting.ui.decompose.session import Session

_SHOWN = (10, 20, 30, 50)


def settings(session: Session) -> None:
    study = session.study
    with st.container(horizontal=True, vertical_alignment="top"):
        with st.container(width=150):
            bound(
                st.number_input,
                "Window",
                study.ssa.window,
                lambda window: session.restart(window=window),
                "decompose:window",
                min_value=2,
                max_value=len(study.history) - 1,
                help=f"How many {study.project.calendar.unit}s SSA looks at together. Whole "
                "seasons, up to half the series, separate cycles best.",
            )
        with st.container():
            bound(
                st.text_input,
                "Groups",
                format_groups(study.setup.numbers),
                lambda typed: session.regroup(parse_groups(typed, study.ssa.count)),
                "decompose:groups",
                help="Component numbers, with a bar between groups: 1 | 2-3 | 4,5. "
                "Whatever you leave out is noise.",
            )
        with st.container(horizontal=True, width="content", key="decompose-tools"):
            action(
                "Undo",
                session.undo,
                "decompose:undo",
                icon=":material/undo:",
                disabled=not session.past,
            )
            panel = st.popover("Options", key="decompose:options", on_change="rerun")
            if panel.open:
                with panel, st.container(width=340):
                    _options(session)


def _options(session: Session) -> None:
    setup, length = session.study.setup, len(session.study.history)
    bound(
        st.toggle,
        "Take logs first",
        setup.logs,
        lambda logs: session.restart(logs=logs),
        "decompose:logs",
        help="For a series whose swings grow with its level.",
    )
    cycles = [
        round(cycle) for cycle in session.study.project.calendar.cycles if 2 * cycle <= length
    ]
    usual = max(cycles, default=min(5, length // 2))
    bound(
        st.toggle,
        "Sequential SSA: take the trend out first",
        setup.trend_window is not None,
        lambda on: session.restart(trend_window=usual if on else None),
        "decompose:sequential",
        help="A short window follows a winding trend. The main window then splits what is left.",
    )
    if setup.trend_window is not None:
        bound(
            st.number_input,
            "Length for the trend",
            setup.trend_window,
            lambda window: session.restart(trend_window=window),
            "decompose:trend-window",
            min_value=2,
            max_value=length - 1,
            help="The window of the first stage. Whole seasons keep the season out of the trend.",
        )
    bound(
        st.select_slider,
        "Components to show",
        session.shown,
        lambda shown: setattr(session, "shown", shown),
        "decompose:shown",
        options=_SHOWN,
    )
    if setup.unmix:
        action(
            f"Stop unmixing {format_group(setup.unmix)}",
            lambda: session.change(setup.unmixing(session.study.history, ())),
            "decompose:remix",
        )
