"""The list of groups. Each opens to be renamed, merged, split or dropped."""

from functools import partial

import streamlit as st

from forecasting.charts.ssa.choice import share_text
from forecasting.charts.ssa.result import TREND_COLOUR
from forecasting.charts.style import MUTED
from forecasting.core.messages import Text, named
from forecasting.i18n import _, say
from forecasting.models.hybrids.split import REMAINDER
from forecasting.project import regrouping
from forecasting.ssa import editing
from forecasting.ssa.notation import format_group
from forecasting.ui.common.options import choice, disclosure
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.widgets import action, bound, swatch, text
from forecasting.ui.decompose.session import Session

_LONGEST = 14  # characters of a group's numbers: the Groups box has them all


def group_list(session: Session) -> None:
    split = session.split
    # After a trend stage, shares would be of what it leaves, and mislead.
    *shares, left = session.study.review.shares
    with st.container(horizontal=True, gap="xxsmall", key="decompose-list"):
        if split.stage:
            st.markdown(_label(TREND_COLOUR, split.trend_name, ""), width="content")
        for position, (name, numbers) in enumerate(zip(split.names, split.numbers, strict=True)):
            written = format_group(numbers)
            if len(written) > _LONGEST:
                written = written[: written.rfind(",", 0, _LONGEST)] + "…"
            about = f"({written})" + ("" if split.stage else f" {share_text(shares[position])}")
            disclosure(
                _label(
                    session.look.of_group(position),
                    name,
                    about if numbers else _("not on this span"),
                ),
                f"decompose:group:{session.edits}:{position}",
                300,
                partial(_editor, session, position),
            )
        st.markdown(
            _label(MUTED, named(REMAINDER), "" if split.stage else share_text(left)),
            width="content",
        )


def _label(hue: str, name: Text, about: str) -> str:
    return f"{swatch(hue, name)} :gray[{text(about)}]" if about else swatch(hue, name)


def _editor(session: Session, position: int) -> None:
    model, split = session.model, session.split
    numbers, group = split.numbers, split.numbers[position]
    bound(
        st.text_input,
        _("Name"),
        say(split.names[position]),
        lambda name: session.change(regrouping.renamed(model, split, position, name)),
        f"decompose:name:{position}",
        max_chars=regrouping.MAX_NAME,
    )
    with st.container(horizontal=True, gap="xsmall"):
        action(
            _("Select"),
            partial(_select, session, group),
            f"decompose:group-select:{position}",
            disabled=not group,
        )
        action(
            _("Split"),
            lambda: session.regroup(editing.split(numbers, position, session.study.pairs)),
            f"decompose:split:{position}",
            disabled=len(group) < 2,
        )
        remove_button(
            lambda: session.change(regrouping.without_group(model, split, position)),
            f"group:{session.edits}:{position}",
        )
    others = {at: name for at, name in enumerate(split.names) if at != position and numbers[at]}
    choice(
        _("Merge into"),
        others,
        None,
        lambda other: session.regroup(editing.added_to(numbers, other, group)),
        f"decompose:merge:{position}",
        placeholder=_("Another group"),
        disabled=not (others and group),
    )


def _select(session: Session, components: tuple[int, ...]) -> None:
    session.select(components)
    session.edits += 1
