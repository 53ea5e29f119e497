"""A combination of models of the user's choosing."""

from typing import Any

import streamlit as st

from forecasting.i18n import say
from forecasting.models.combination import Combination
from forecasting.preparation.treatment import Treatment
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.widgets import bound, text
from forecasting.ui.models.preview import preview, try_fit

_METHODS = {
    "median": "Median",
    "trimmed": "Mean without the highest and lowest",
    "mean": "Weighted mean",
}


def combination_panel(project: Project) -> None:
    """Pick members and a way to merge them."""
    titles, recipe = {key: say(title) for key, title in project.models.items()}, project.blend
    weights = {key: weight for key, weight in recipe.members if key in titles}

    def change(**fields: Any) -> None:
        state.change(blend=recipe.but(**fields))

    st.caption("A blend of different models is usually safer than the best-looking single one.")
    members, method = st.columns([3, 2])
    with members:
        bound(
            st.multiselect,
            "Members",
            list(weights),
            lambda keys: change(members=[(key, weights.get(key, 1.0)) for key in keys]),
            "blend:members",
            options=list(titles),
            format_func=titles.get,
            wrap=True,
        )
    with method:
        bound(
            st.selectbox,
            "Combine by",
            recipe.method,
            lambda value: change(method=value),
            "blend:method",
            options=list(_METHODS),
            format_func=_METHODS.get,
        )
    if len(weights) < 2:
        st.info("Choose at least two members.")
        return
    if recipe.method == "mean":
        with st.container(horizontal=True):
            for key, weight in weights.items():
                bound(
                    st.number_input,
                    f"Weight of {text(titles[key])}",
                    weight,
                    lambda new, key=key: change(members=list((weights | {key: new}).items())),  # type: ignore[misc]
                    f"blend:weight:{key}",
                    min_value=0.01,
                    step=0.5,
                    width=220,
                )
    spec = Combination.build(
        members=[project.spec(key).but(treatment=Treatment()) for key in weights],
        names=[str(titles[key]) for key in weights],
        method=recipe.method,
        weights=list(weights.values()) if recipe.method == "mean" else (),
    )
    preview(project, spec, try_fit(project, spec, "blend"), "My blend", "blend")
