"""Selecting components, by pointing or from a list, and acting on the selection."""

from functools import partial

import plotly.graph_objects as go
import streamlit as st

from forecasting.charts.ssa.choice import matrix, scree
from forecasting.charts.ssa.colouring import Colouring
from forecasting.i18n import _
from forecasting.project.regrouping import unmixing, with_trend
from forecasting.ssa import editing
from forecasting.ui.common import bench
from forecasting.ui.common.live_chart import ChartClick, live_plot
from forecasting.ui.common.options import disclosure
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.decompose.session import Session


def trend_plot(session: Session) -> None:
    split = session.split
    assert split.stage is not None
    ssa = split.stage.shown

    def picked(pick: ChartClick) -> None:
        now = bench.study()  # an earlier click may have changed it since this was drawn
        session.change(with_trend(now.model, now.split, pick.applied_to(now.split.trend_numbers)))

    figure = scree(ssa, Colouring((split.trend_numbers,)), min(ssa.count, session.shown))
    live_plot(figure, "decompose:chart:trend", picked)
    st.caption(_("Blue is the trend. Click a point after the first to add it or take it out."))
    bound(
        st.multiselect,
        _("Components of the trend"),
        sorted(split.trend_numbers),
        lambda numbers: session.change(with_trend(session.model, split, frozenset(numbers))),
        "decompose:trend-components",
        options=range(1, ssa.count + 1),
        label_visibility="collapsed",
    )


def scree_plot(session: Session) -> None:
    picker(session, scree(session.study.ssa, session.look, session.count), "scree")
    st.caption(_("Click or drag across points. Two of equal height make a cycle."))
    _selection_bar(session)


def matrix_plot(session: Session) -> None:
    picker(session, matrix(session.study.ssa, session.look, session.count), "matrix")
    st.caption(_("Click cells or drag a box. A shaded block belongs together."))
    _selection_bar(session)


def picker(session: Session, figure: go.Figure, name: str, kind: str = "") -> None:
    """A chart on which a click adds components to the selection, or takes them out of it."""
    key = f"decompose:chart:{name}"
    live_plot(
        figure, key, lambda pick: session.select(pick.applied_to(session.selected)), f"{key}:{kind}"
    )


def _selection_bar(session: Session) -> None:
    chosen, numbers = sorted(session.selected), session.split.numbers
    with st.container(horizontal=True, gap="xsmall"):
        bound(
            st.multiselect,
            _("Selected components"),
            chosen,
            session.select,
            "decompose:selected",
            options=range(1, session.study.ssa.count + 1),
            placeholder=_("Selected"),
            label_visibility="collapsed",
        )
        action(
            _("Make group"),
            lambda: session.regroup(editing.with_new_group(numbers, session.selected)),
            "decompose:make",
            type="primary",
            disabled=not chosen,
        )
        more = partial(_other_moves, session)
        disclosure(_("Move"), f"decompose:move:{session.edits}", 260, more, disabled=not chosen)


def _other_moves(session: Session) -> None:
    split, chosen = session.split, tuple(sorted(session.selected))

    def add(position: int) -> None:
        session.regroup(editing.added_to(split.numbers, position, chosen))

    with st.container(gap=None, key="decompose-moves"):
        for position, name in enumerate(split.names):
            if split.numbers[position]:
                label = _("Add to {group}", group=text(name))
                action(
                    label, partial(add, position), f"decompose:add-to:{position}", type="tertiary"
                )
        action(
            _("Send to the remainder"),
            lambda: session.regroup(editing.sent_to_remainder(split.numbers, chosen)),
            "decompose:drop",
            type="tertiary",
        )
        action(
            _("Unmix"),
            lambda: session.change(unmixing(session.model, split, chosen)),
            "decompose:unmix",
            type="tertiary",
            disabled=len(chosen) < 2,
            help=_(
                "For components of about equal size that share several cycles between them: "
                "sorts them by speed (FOSSA), and regroups them."
            ),
        )
