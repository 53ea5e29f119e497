"""The Forecast page: four controls, the answer, the downloads, and then the briefing's sections."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.briefing.arrangement import chosen_keys, in_order, in_short
from forecasting.briefing.content import Document, Section
from forecasting.briefing.document import write
from forecasting.briefing.results import Results
from forecasting.briefing.text.warnings import for_analyst
from forecasting.core.messages import Message, msg
from forecasting.i18n import _
from forecasting.project.project import Project
from forecasting.ui.common import projector, state
from forecasting.ui.common.options import disclosure, lazy_section
from forecasting.ui.common.shell import heading_row, link
from forecasting.ui.common.widgets import guarded, show_messages, text
from forecasting.ui.data import adding
from forecasting.ui.data.doubts import ask_about_values
from forecasting.ui.data.quantity import quantity_question
from forecasting.ui.forecast import downloads, issuing, letterhead, settings, target, view
from forecasting.ui.forecast.adjustments import adjustments_panel
from forecasting.ui.forecast.contents import contents_panel, flag_outdated_headings
from forecasting.ui.forecast.drivers import drivers_panel
from forecasting.ui.forecast.indicators import indicator_rows
from forecasting.ui.forecast.present import present
from forecasting.ui.forecast.results import by_market, computed

_IN_THE_OPENING = ("outlook", "months")


def forecast_page(project: Project) -> None:
    """Draw the page for the project's open series."""
    view.style()
    if projector.is_on():
        present(project)
        return
    heading_row("Forecast")
    with guarded():
        adding.pending_upload()
    # On a phone, the style puts the answer before the controls.
    with st.container(key="forecast-top", gap="xsmall"):
        with st.container(key="forecast-controls", gap="xsmall"):
            span, *slots = _controls(project)
        opening = st.container(key="forecast-opening", gap="xsmall")
    handing_over = st.container(gap="xsmall")
    contents = _briefing_settings(project)
    with opening:
        results = computed(state.current())
        if results is None:
            return
        with span:
            settings.headline_span(results)
        target.target_boxes(results, *slots)
        issuing.offer_to_issue(results)
        settings.offer_own_model(state.current())
        quantity_question(project, "forecast")
        ask_about_values(project, "forecast")
        # `offer_to_issue` has shown any mismatch with the issued forecast.
        results = replace(results, project=state.current())
        document, project = write(replace(results, mismatch=None)), results.project
        sections = {section.key: section for section in in_order(document, project)}
        panels = _side_panels(results, document)
        view.opening(sections, document, project.briefing.letterhead, panels)
    with handing_over, guarded():
        show_messages(for_analyst(results))
        flags = st.container()
        downloads.buttons(results)
    if (fuller := by_market(results)) is not results:
        results, document = fuller, write(fuller)
    with flags:
        flag_outdated_headings(document, project)
    with contents:
        panel = partial(contents_panel, document, project)
        label = _("Sections and headlines")
        disclosure(label, "forecast:contents", 860, panel, icon=":material/checklist:")
    _sections(results, document)


def _controls(project: Project) -> list[DeltaGenerator]:
    """Draw the four controls above the answer. Return places for those that need its results."""
    data, model, amount, more = st.columns(
        [1.5, 2.6, 1.8, 2.1], gap="xsmall", vertical_alignment="bottom"
    )
    with data:
        adding.uploader_button()
    with model:
        settings.model_choice(project)
    with more, st.popover(_("Period and target"), icon=":material/date_range:", width="stretch"):
        settings.horizon_box(project)
        places = [st.container(), amount, st.container(), st.container()]
        with guarded():
            settings.bootstrap_choice(project)
    return places


def _briefing_settings(project: Project) -> DeltaGenerator:
    """Draw the row of settings under the downloads, and return a place for the contents."""
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        projector.switch()
        contents = st.container(width="content")
        with st.popover(_("Title and notes"), icon=":material/edit:"):
            settings.wording(project)
        with st.popover(_("Institution and logo"), icon=":material/account_balance:"), guarded():
            letterhead.panel(project)
    return contents


def _side_panels(results: Results, document: Document) -> dict[Message, view.SidePanel]:
    """Return the tabs beside the main chart, by name."""
    return {
        msg("Adjustments"): partial(adjustments_panel, results, document),
        msg("Drivers"): partial(drivers_panel, results, document),
    }


def _sections(results: Results, document: Document) -> None:
    """Draw the chosen sections in short, and then any section's detail on request."""
    project = results.project
    sections = in_order(document, project)
    shown = [s for s in sections if s.key in chosen_keys(project) and s.key not in _IN_THE_OPENING]
    with guarded():
        shown[:0] = filter(None, [indicator_rows(project)])
    for section in shown:
        with st.container(gap="xsmall"), guarded():
            view.heading(section)
            view.body(section if section.key == "indicators" else in_short(section), document)
            if section.key == "markets":
                with st.container(horizontal=True, vertical_alignment="bottom"):
                    settings.market_level(project)
                    link("Many series", _("See every part"))
    st.header(_("In detail"), anchor=False)
    for section in (*sections, *document.annex):
        if section.key not in ("months", "notes"):
            _detail(section, document, has_chart=section not in shown)
    if results.outlook.notes:
        with st.expander(_("What the model did"), key="forecast:model-notes"):
            show_messages(notes=results.outlook.notes)
    with st.expander(_("Forecasts on record"), key="forecast:record-section"), guarded():
        issuing.record_panel(results)


def _detail(section: Section, document: Document, has_chart: bool) -> None:
    panel = lazy_section(text(section.question), f"forecast:annex:{section.key}")
    if panel.open:
        with panel, guarded():
            view.heading(section, with_question=False)
            view.body(section if has_chart else replace(section, charts=()), document)
