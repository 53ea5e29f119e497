"""The list of groups with their shares. Each opens to be renamed, merged, split or dropped."""

from functools import partial

import streamlit as st

from forecasting.charts.ssa.choice import share_text
from forecasting.charts.ssa.result import FIRST_STAGE_COLOUR
from forecasting.charts.style import MUTED, colour
from forecasting.project.workbench import FIRST_STAGE, MAX_NAME
from forecasting.ssa import editing
from forecasting.ssa.notation import format_group
from forecasting.ui.common.widgets import action, bound, text
from forecasting.ui.decompose.session import Session


def group_list(session: Session) -> None:
    study = session.study
    *shares, rest = study.review.shares
    with st.container(gap="xxsmall", key="decompose-list"):
        if study.setup.trend_window:
            about = f"window {study.setup.trend_window}; the shares are of what it leaves"
            st.markdown(_label(FIRST_STAGE_COLOUR, FIRST_STAGE, about))
        for position, (group, share) in enumerate(zip(study.groups, shares, strict=True)):
            about = f"{format_group(group.components)} · {share_text(share)}"
            panel = st.popover(
                _label(colour(position), group.name, about),
                key=f"decompose:group:{session.edits}:{position}",
                on_change="rerun",
                width="stretch",
            )
            if panel.open:
                with panel:
                    _editor(session, position)
        st.markdown(_label(MUTED, "Remainder", f"noise · {share_text(rest)}"))


def _label(hue: str, name: str, about: str) -> str:
    return f':color[■]{{foreground="{hue}"}} **{text(name)}** &ensp;:gray[{about}]'


def _editor(session: Session, position: int) -> None:
    study = session.study
    group, numbers = study.groups[position], study.setup.numbers
    bound(
        st.text_input,
        "Name",
        group.name,
        lambda name: session.change(study.setup.renamed(position, name)),
        f"decompose:name:{position}",
        max_chars=MAX_NAME,
    )
    with st.container(horizontal=True, gap="xsmall"):
        action(
            "Select",
            partial(_select, session, group.components),
            f"decompose:group-select:{position}",
        )
        action(
            "Split",
            lambda: session.regroup(editing.split(numbers, position, study.pairs)),
            f"decompose:split:{position}",
            disabled=len(group.components) < 2,
        )
        action(
            "Remove",
            lambda: session.regroup(editing.sent_to_noise(numbers, group.components)),
            f"decompose:remove:{position}",
        )
    others = {other.name: i for i, other in enumerate(study.groups) if i != position}
    bound(
        st.selectbox,
        "Merge into",
        None,
        lambda name: session.regroup(editing.added_to(numbers, others[name], group.components)),
        f"decompose:merge:{position}",
        options=list(others),
        placeholder="Another group",
        disabled=not others,
    )


def _select(session: Session, components: tuple[int, ...]) -> None:
    session.select(components)
    session.edits += 1
