"""A partner for each group of the workbench, and one for the remainder."""

from collections.abc import Callable
from functools import partial
from typing import Any

import streamlit as st

from forecasting.catalogue import CONTINUATIONS, PARTNERS, title_of
from forecasting.charts.ssa.result import FIRST_STAGE_COLOUR
from forecasting.charts.style import MUTED, colour
from forecasting.models.base import Fit, Spec
from forecasting.models.hybrids.component import REMAINDER
from forecasting.project.project import Project
from forecasting.project.workbench import FIRST_STAGE, Workbench
from forecasting.ssa.notation import format_group
from forecasting.ui.common import state
from forecasting.ui.common.shell import link
from forecasting.ui.common.spec_form import model_choice, spec_form
from forecasting.ui.common.widgets import bound, text
from forecasting.ui.models.preview import preview, try_fit

_GROUP_PARTNERS = CONTINUATIONS | PARTNERS


def group_partners(project: Project) -> None:
    """The component hybrid of the user's own grouping."""
    bench = project.workbench.resolved(project.history)
    groups = bench.groups or ()
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption(
            f"Your grouping at window {bench.window}. Each group is forecast by its partner, and "
            "the forecasts are added."
        )
        link("Decompose", "Change the grouping")
    controls = st.container()
    spec = bench.spec()
    fitted = try_fit(project, spec, "groups")
    parts = fitted.result.parts if fitted else {}

    def set_partner(positions: range, partner: Spec) -> None:
        changed = [g.but(partner=partner) if i in positions else g for i, g in enumerate(groups)]
        state.change(workbench=bench.but(groups=changed))

    with controls:
        if bench.trend_window is not None:
            _row(
                FIRST_STAGE,
                f"at window {bench.trend_window}",
                FIRST_STAGE_COLOUR,
                bench.trend_partner,
                lambda partner: state.change(workbench=bench.but(trend_partner=partner)),
                parts.get(FIRST_STAGE),
                "groups:trend",
            )
            parts = parts[REMAINDER].parts if parts else {}
        for position, group in enumerate(groups[:1] if bench.joint else groups):
            name = "All groups" if bench.joint else group.name
            members = sum((g.components for g in groups), ()) if bench.joint else group.components
            _row(
                name,
                f"component{'s' * (len(members) > 1)} {format_group(members)}",
                colour(position),
                group.partner,
                partial(set_partner, range(position, position + 1)),
                parts.get(name),
                f"groups:{position}",
            )
        _row(
            REMAINDER,
            "what no group holds",
            MUTED,
            bench.remainder,
            lambda partner: state.change(workbench=bench.but(remainder=partner)),
            parts.get(REMAINDER),
            "groups:remainder",
            optional=True,
        )
        _for_all(bench, partial(set_partner, range(len(groups))))
    preview(project, spec, fitted, _name(bench), "groups")


def _row(
    name: str,
    about: str,
    hue: str,
    partner: Spec | None,
    apply: Callable[[Any], object],
    fit: Fit | None,
    key: str,
    optional: bool = False,
) -> None:
    label, choice, settings = st.columns([3, 3, 2], vertical_alignment="center")
    label.markdown(f':color[■]{{foreground="{hue}"}} **{text(name)}** &ensp;:gray[{about}]')
    with choice:
        model_choice(
            f"Partner for {text(name)}",
            partner,
            PARTNERS if optional else _GROUP_PARTNERS,
            apply,
            f"{key}:partner",
            none="None: treat it as noise" if optional else "",
            label_visibility="collapsed",
        )
    if partner is not None:
        panel = settings.popover("Settings", key=f"{key}:settings", on_change="rerun")
        if panel.open:
            with panel, st.container(width=620):
                spec_form(partner, apply, key, fit.chosen if fit else None)


def _for_all(bench: Workbench, apply: Callable[[Spec], object]) -> None:
    joint, everyone, _ = st.columns([3, 3, 2], vertical_alignment="center")
    with joint:
        bound(
            st.toggle,
            "Forecast the groups jointly",
            bench.joint,
            lambda value: state.change(workbench=bench.but(joint=value)),
            "groups:joint",
            help="One partner for the sum of the groups, instead of one for each.",
        )
    with everyone:
        model_choice(
            "One partner for every group",
            None,
            _GROUP_PARTNERS,
            lambda partner: partner and apply(partner),
            "groups:all",
            none="Set every group to…",
            label_visibility="collapsed",
        )


def _name(bench: Workbench) -> str:
    partners = [group.partner for group in bench.groups or ()] + [bench.remainder]
    titles = dict.fromkeys(str(title_of(partner)) for partner in partners if partner)
    others = [title for title in titles if not title.startswith("SSA")]
    return " + ".join(["My SSA", *others])
