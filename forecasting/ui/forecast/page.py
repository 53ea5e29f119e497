"""The Forecast page: the controls, then the briefing, which is shown alone when presenting."""

from dataclasses import replace
from functools import partial

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from forecasting.briefing.content import Document
from forecasting.briefing.document import write
from forecasting.briefing.results import Results, compute, fits_needed, with_markets
from forecasting.briefing.text.warnings import for_analyst
from forecasting.core.errors import message_of
from forecasting.core.messages import Message, msg
from forecasting.i18n import _, speaking
from forecasting.project.forecasts import Forecasts
from forecasting.project.project import Project
from forecasting.project.splits import Splits
from forecasting.ui.common import state
from forecasting.ui.common.fitting import fit_with_progress
from forecasting.ui.common.options import lazy_section
from forecasting.ui.common.shell import heading_row, link
from forecasting.ui.common.widgets import Progress, guarded, show_messages, text, worth_the_wait
from forecasting.ui.data import adding
from forecasting.ui.data.quantity import quantity_question
from forecasting.ui.forecast import downloads, issuing, letterhead, settings, target, view
from forecasting.ui.forecast.adjustments import adjustments_in_use, adjustments_panel
from forecasting.ui.forecast.drivers import choose_drivers, drivers_panel
from forecasting.ui.forecast.indicators import indicator_table

_ORDER = (
    "latest",
    "years",
    "adjustments",
    "track",
    "changes",
    "why",
    "drivers",
    "markets",
    "what-if",
    "trust",
    "notes",
)


def forecast_page(project: Project) -> None:
    """Draw the page for the project's open series."""
    presenting = st.session_state.get("forecast:presenting", False)
    view.style(presenting)
    if presenting:
        with st.container(horizontal=True, horizontal_alignment="right"):
            _presentation_switch()
    else:
        heading_row("Forecast")
        with guarded():
            adding.pending_upload()
    # On a phone, the style puts the answer before the controls.
    with st.container(key="forecast-top", gap="xsmall"):
        controls = st.container(key="forecast-controls", gap="xsmall")
        opening = st.container(key="forecast-opening", gap="xsmall")
    if not presenting:
        with controls:
            span, *slots = _controls(project)
        _briefing_settings(project)
    with opening:
        results = _computed(state.current())
        if results is None:
            return
        if not presenting:
            with span:
                settings.headline_span(results)
            target.target_boxes(results, *slots)
            issuing.offer_to_issue(results)
            settings.offer_own_model(state.current())
            quantity_question(project, "forecast")
            results = replace(results, project=state.current())
        # `offer_to_issue` has shown any mismatch with the issued forecast.
        document = write(results if presenting else replace(results, mismatch=None))
        if presenting:
            with guarded():
                indicator_table(results.project)
        panels = {} if presenting else _side_panels(results, document)
        view.opening(document, results.project.briefing.letterhead, presenting, panels)
    if not presenting:
        show_messages(for_analyst(results))
        with guarded():
            downloads.buttons(results)
            indicator_table(results.project)
    if (fuller := _by_market(results)) is not results:
        results, document = fuller, write(fuller)
    _sections(results, document, presenting)


def _controls(project: Project) -> list[DeltaGenerator]:
    """Draw the four controls above the answer. Return places for those that need its results."""
    model, horizon, amount, more = st.columns(
        [2.6, 1.4, 1.8, 2], gap="xsmall", vertical_alignment="bottom"
    )
    settings.main_settings(project, model, horizon)
    with more, st.popover(_("Headline and target"), icon=":material/flag:", width="stretch"):
        return [st.container(), amount, st.container(), st.container()]


def _briefing_settings(project: Project) -> None:
    """Draw the row of settings under the main chart."""
    with st.container(horizontal=True, gap="xsmall", vertical_alignment="center"):
        adding.uploader_button()
        with st.popover(_("Title, notes and language"), icon=":material/edit:"):
            settings.wording(project)
        with st.popover(_("Institution and logo"), icon=":material/account_balance:"), guarded():
            letterhead.panel(project)
        with st.popover(_("Expert settings"), icon=":material/tune:"), guarded():
            settings.expert_settings(project.spec(project.model))
        _presentation_switch()


def _presentation_switch() -> None:
    st.toggle(_("Presentation mode"), key="forecast:presenting")


def _side_panels(results: Results, document: Document) -> dict[Message, view.SidePanel]:
    """Return the tabs beside the main chart, by name."""
    return {
        msg("Adjustments"): partial(adjustments_panel, results, document),
        msg("Drivers"): partial(drivers_panel, results, document),
    }


def _computed(project: Project) -> Results | None:
    """Return the results, or None if the fit failed or awaits the user's consent."""
    title = project.models.get(project.model, project.model)
    fits = fits_needed(project)
    try:
        forecasts, name = Forecasts(project), project.series
        if not worth_the_wait(forecasts.model(name).seconds * fits, "forecast:wait"):
            return None
        if forecasts.needs_parts(name) and not fit_with_progress(forecasts, [name]):
            return None
        with Progress(fits) as progress:
            progress.say(_("Fitting {model}, and testing it on the past", model=title))
            results = compute(project, progress.step, markets=False)
            if issuing.issue_if_new(results):  # the one that it replaced may now be on record
                results = compute(state.current(), markets=False)
    except Exception as error:
        reason = message_of(error)
        said = _("{model} failed, so there is no forecast. {reason}", model=title, reason=reason)
        st.error(text(said))
        if project.setup.drivers:  # one of them may be the cause
            choose_drivers(project)
        adjustments_in_use(project)
        return None
    return results


def _by_market(results: Results) -> Results:
    """Return the results with the markets, which are fitted after the first screen is drawn."""
    forecasts = Forecasts(results.project)
    if not forecasts.has_parts(results.project.series):
        return results
    with st.container(), guarded():
        if fit_with_progress(forecasts, Splits.of(results.project).members):
            return with_markets(results)
    return results


def _sections(results: Results, document: Document, presenting: bool) -> None:
    """Draw the document's sections and annex, each with the controls that belong to it."""
    sections = {section.key: section for section in document.sections}
    with speaking(document.language):
        annex = _("Annex")
        if not presenting:
            sections["latest"] = document.latest
    order = [key for key in _ORDER if presenting or key != "drivers"]  # else it has its panel
    if results.follow_up and not presenting:  # after an update, it is what the user came for
        order.insert(1, order.pop(order.index("changes")))
    for section in (sections[key] for key in order if key in sections):
        with st.container(gap="xsmall"), guarded():
            view.heading(section)
            view.body(section, document, presenting)
            if section.key == "years" and not presenting and len(results.timeline.open_years) < 2:
                st.caption(_("To see the year after as well, forecast further ahead."))
            if section.key == "markets" and not presenting:
                with st.container(horizontal=True, vertical_alignment="bottom"):
                    settings.market_level(results.project)
                    link("Many series", _("See every market"))
    st.header(text(annex), anchor=False)
    for section in document.annex:
        panel = lazy_section(text(section.question), f"forecast:annex:{section.key}")
        if panel.open:
            with panel, guarded():
                view.heading(section, with_question=False)
                view.body(section, document, presenting)
    if not presenting:
        if results.outlook.notes:
            with st.expander(_("What the model did"), key="forecast:model-notes"):
                show_messages(notes=results.outlook.notes)
        with st.expander(_("Forecasts on record"), key="forecast:record-section"), guarded():
            issuing.record_panel(results)
