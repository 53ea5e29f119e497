"""A combination of models of the user's choosing."""

from functools import partial
from typing import Any

import streamlit as st

from forecasting.core.errors import InputError
from forecasting.core.messages import msg
from forecasting.i18n import _
from forecasting.models.base import Spec
from forecasting.models.combination import Combination
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.project import CombinationDraft, Project
from forecasting.ui.common import state
from forecasting.ui.common.number_box import number_box
from forecasting.ui.common.options import choice
from forecasting.ui.common.widgets import text
from forecasting.ui.models.preview import preview, try_fit

_METHODS = {
    "median": msg("Median"),
    "trimmed": msg("Mean without the highest and lowest"),
    "mean": msg("Weighted mean"),
}


def combination_panel(project: Project) -> None:
    """Pick members and a way to merge them."""
    titles, draft = project.models, project.blend
    weights = {key: weight for key, weight in draft.members if key in titles}

    def change(**fields: Any) -> None:
        state.change(blend=draft.but(**fields))

    def weigh(key: str, weight: float | None) -> None:
        if weight is None or weight <= 0:
            raise InputError("A weight must be above zero. To leave a model out, remove it.")
        change(members=list((weights | {key: weight}).items()))

    controls, outcome = st.columns([11, 10], gap="medium")
    with controls:
        choice(
            _("Members"),
            titles,
            list(weights),
            lambda keys: change(members=[(key, weights.get(key, 1.0)) for key in keys]),
            "combination:members",
            st.multiselect,
            wrap=True,
        )
        choice(
            _("Combine by"),
            _METHODS,
            draft.method,
            lambda m: change(method=m),
            "combination:method",
        )
        with st.container(horizontal=True):
            for key, weight in weights.items() if draft.method == "mean" else ():
                number_box(
                    _("Weight of {model}", model=text(titles[key])),
                    weight,
                    partial(weigh, key),
                    f"combination:weight:{key}",
                    width=165,
                )
        st.caption(
            _(
                "Combining helps when the members are about equally good and err in different "
                "ways. It does not always help, so check the score."
            )
        )
    with outcome.container(gap="xsmall"):
        if len(weights) < 2:
            st.info(_("Choose at least two members."))
            return
        spec = Combination.build(
            members=[_member(project, key) for key in weights],
            names=[str(titles[key]) for key in weights],
            method=draft.method,
            weights=list(weights.values()) if draft.method == "mean" else (),
        )
        preview(
            project,
            spec,
            try_fit(project, spec, "combination"),
            msg("My combination"),
            "combination",
        )


def draft_of(project: Project, spec: Combination) -> CombinationDraft | None:
    """Return a kept combination as this panel edits it, or None if a member has changed."""
    keys = {_member(project, key): key for key in project.models}
    if not all(member in keys for member in spec.members):
        return None
    weights = spec.weights or [1.0] * len(spec.members)
    members = tuple(zip((keys[member] for member in spec.members), weights, strict=True))
    return CombinationDraft(members=members, method=spec.method)


def _member(project: Project, key: str) -> Spec:
    return project.spec(key).but(treatment=UNTREATED)
