"""Any catalogue model with its settings, a hybrid of any two, or a paper's set-up."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from forecasting.catalogue import (
    CATALOGUE,
    CONTINUATIONS,
    PARTNERS,
    CatalogueEntry,
    model,
    title_of,
)
from forecasting.core.messages import Text, msg, named
from forecasting.i18n import _
from forecasting.models.base import Fit, Spec
from forecasting.models.hybrids.constructors import SEQUENTIAL, SSA, constructor_of, settings_of
from forecasting.models.hybrids.residual import BASE, RESIDUALS, ResidualHybrid
from forecasting.models.hybrids.split import REMAINDER, TREND
from forecasting.presets import PRESETS
from forecasting.project.project import Project
from forecasting.ui.common import state
from forecasting.ui.common.options import choice, disclosure
from forecasting.ui.common.spec_form import model_choice, spec_form
from forecasting.ui.models.combination import combination_panel
from forecasting.ui.models.drivers import driver_panel
from forecasting.ui.models.preview import preview, try_fit
from forecasting.ui.models.tabs import EDITOR

# The kinds of model that have an editor of their own.
_EDITORS = {
    "combination": (msg("A combination of models"), combination_panel),
    "drivers": (msg("SVR with drivers"), driver_panel),
}


def any_model(project: Project) -> None:
    """Start from a model, then change its parts and settings."""
    if (editor := st.session_state.get(EDITOR)) in _EDITORS:
        title, panel = _EDITORS[editor]
        with st.columns([11, 10], gap="medium")[0]:
            _start_choice(project, title)
        panel(project)
        return
    spec = project.draft
    controls, outcome = st.columns([11, 10], gap="medium")
    with outcome.container(gap="xsmall"):
        fitted = try_fit(project, spec, "draft")
        with controls:
            _start_choice(project, title_of(spec))
            fit = fitted.result if fitted else None
            _editor(spec, lambda changed: state.change(draft=changed), fit, "draft")
        preview(project, spec, fitted, msg("My {model}", model=title_of(spec)), "draft")


def _start_choice(project: Project, present: Text) -> None:
    starts = _starting_points(project)

    def start(key: str | None) -> None:
        st.session_state[EDITOR] = key
        if key in starts:
            state.change(draft=starts[key][1]())

    titles = {key: title for key, (title, _what) in (*_EDITORS.items(), *starts.items())}
    hint = _("{model} (or choose another, or a paper's set-up)", model=present)
    choice(_("Start from"), titles, None, start, "draft:start", placeholder=hint)


def _starting_points(project: Project) -> dict[str, tuple[Text, Callable[[], Spec]]]:
    starts: dict[str, tuple[Text, Callable[[], Spec]]] = {
        key: (entry.title, entry.spec.but) for key, entry in CATALOGUE.items()
    }
    any_two = partial(model, "residual", base="ets", partner="elm")
    starts["residual"] = (msg("Residual hybrid of any two models"), any_two)
    sequential = partial(model, "sequential", partner="theta")
    starts["sequential"] = (msg("Sequential SSA with any partner"), sequential)
    for key, preset in PRESETS.items():
        build = partial(preset.build, project.treated(project.train).series)
        starts[key] = (msg("Paper: {name}", name=preset.title), build)
    return starts


def _editor(spec: Spec, apply: Callable[[Spec], object], fit: Fit | None, key: str) -> None:
    """Draw a model's own settings, then a row for each model that it holds."""
    if slots := _slots(spec):
        label = _("Settings of {model}", model=title_of(spec))
        form = partial(_settings, spec, apply, fit, key)
        disclosure(label, f"{key}:settings", 620, form, icon=":material/tune:")
    else:
        _settings(spec, apply, fit, key)
    for slot, (label, entries, part) in slots.items():

        def change(inner: Spec | None, slot: str = slot) -> None:
            apply(model(spec, **{slot: inner}))

        inner, inner_key = settings_of(spec)[slot], f"{key}:{slot}"
        inner_fit = fit.parts.get(part) if fit else None
        with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
            none = msg("None") if slot == "remainder" else ""
            model_choice(label, inner, entries, change, inner_key, none)
            if inner is not None and not _slots(inner):
                form = partial(_settings, inner, change, inner_fit, inner_key)
                disclosure(_("Settings"), f"{inner_key}:settings", 620, form)
        if inner is not None and _slots(inner):
            _editor(inner, change, inner_fit, inner_key)


def _settings(spec: Spec, apply: Callable[[Spec], object], fit: Fit | None, key: str) -> None:
    # Typed groups would contradict the names, partners and eigenvectors stored with the old ones.
    tied = constructor_of(spec) is SSA and any(
        settings_of(spec)[name] for name in ("basis", "names", "partners", "steady")
    )
    spec_form(spec, apply, key, fit.chosen if fit else None, ("window", "groups") if tied else ())


def _slots(spec: Spec) -> dict[str, tuple[str, dict[str, CatalogueEntry], Text]]:
    """Return the label, the choices and the part in a fit of each field that holds a model."""
    if isinstance(spec, ResidualHybrid):
        return {
            "base": (_("Base model"), CATALOGUE, BASE),
            "partner": (_("Partner for its residuals"), PARTNERS, RESIDUALS),
        }
    if constructor_of(spec) is SEQUENTIAL:
        return {"partner": (_("Partner for the seasonally adjusted series"), PARTNERS, TREND)}
    if constructor_of(spec) is SSA and not settings_of(spec)["partners"]:
        return {
            "partner": (_("Partner for every group"), CONTINUATIONS | PARTNERS, ""),
            "remainder": (_("Partner for the remainder"), PARTNERS, named(REMAINDER)),
        }
    return {}
