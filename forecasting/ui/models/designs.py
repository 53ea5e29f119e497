"""Any catalogue model with its settings, a hybrid of any two, or a paper's set-up."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forecasting.catalogue import CATALOGUE, CONTINUATIONS, PARTNERS, Entry, model, title_of
from forecasting.core.messages import Text
from forecasting.models.base import Fit, Spec
from forecasting.models.hybrids.component import REMAINDER, ComponentHybrid
from forecasting.models.hybrids.residual import BASE, RESIDUALS, ResidualHybrid
from forecasting.models.hybrids.sequential import ADJUSTED, SequentialHybrid
from forecasting.presets import PRESETS
from forecasting.project.project import GROUPING, Project
from forecasting.ui.common import state
from forecasting.ui.common.spec_form import model_choice, spec_form
from forecasting.ui.common.widgets import bound
from forecasting.ui.models.preview import preview, try_fit


def any_model(project: Project) -> None:
    """Start from a model, then change its parts and settings."""
    starts = _starting_points(project)
    spec = project.draft
    bound(
        st.selectbox,
        "Start from",
        None,
        lambda title: state.change(draft=starts[title]() if title else spec),
        "draft:start",
        options=list(starts),
        placeholder=f"{title_of(spec)} (choose another model, a hybrid shape or a paper's set-up)",
    )
    controls = st.container()
    fitted = try_fit(project, spec, "draft")
    with controls:
        fit = fitted.result if fitted else None
        _editor(spec, lambda changed: state.change(draft=changed), fit, "draft")
    preview(project, spec, fitted, f"My {title_of(spec)}", "draft")


def _starting_points(project: Project) -> dict[str, Callable[[], Spec]]:
    starts: dict[str, Callable[[], Spec]] = {
        entry.name: entry.spec.but for entry in CATALOGUE.values()
    }
    starts["Residual hybrid of any two models"] = lambda: model(
        "residual", base="ets", partner="elm"
    )
    starts["Residual hybrid on your grouping"] = lambda: model(
        "residual", base=project.spec(GROUPING), partner="wfts-chen"
    )
    starts["Sequential SSA with any partner"] = lambda: model("sequential", partner="theta")
    for preset in PRESETS.values():
        starts[f"Paper: {preset.title}"] = partial(
            preset.build, project.treated(project.train).series
        )
    return starts | {f"Candidate: {kept.name}": kept.spec.but for kept in project.candidates}


def _editor(spec: Spec, apply: Callable[[Spec], object], fit: Fit | None, key: str) -> None:
    """A model's own settings, then a box for each model that it holds."""
    # Typed groups would contradict the names, partners and eigenvectors stored with the old ones.
    tied = isinstance(spec, ComponentHybrid) and bool(spec.basis or spec.names or spec.partners)
    with st.expander(f"Settings of {title_of(spec)}", expanded=key == "draft" and not _slots(spec)):
        hidden = ("window", "groups") if tied else ()
        spec_form(spec, apply, key, fit.chosen if fit else None, hidden)
    for slot, (label, entries, part) in _slots(spec).items():

        def change(inner: Spec | None, slot: str = slot) -> None:
            apply(spec.but(**{slot: inner}))

        inner = getattr(spec, slot)
        with st.container(border=True):
            none = "None" if slot == "remainder" else ""
            model_choice(label, inner, entries, change, f"{key}:{slot}", none)
            if inner is not None:
                _editor(inner, change, fit.parts.get(part) if fit else None, f"{key}:{slot}")


def _slots(spec: Spec) -> dict[str, tuple[str, dict[str, Entry], Text]]:
    """For each field that holds a model: its label, what may fill it, and its part in a fit."""
    if isinstance(spec, ResidualHybrid):
        return {
            "base": ("Base model", CATALOGUE, BASE),
            "partner": ("Partner for its residuals", PARTNERS, RESIDUALS),
        }
    if isinstance(spec, SequentialHybrid):
        return {"partner": ("Partner for the seasonally adjusted series", PARTNERS, ADJUSTED)}
    if isinstance(spec, ComponentHybrid) and not spec.partners:
        return {
            "partner": ("Partner for every group", CONTINUATIONS | PARTNERS, ""),
            "remainder": ("Partner for the remainder", PARTNERS, REMAINDER),
        }
    return {}
