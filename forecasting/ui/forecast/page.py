"""The Forecast page: the controls, then the briefing, which is shown alone when presenting."""

from dataclasses import replace
from functools import partial

import streamlit as st

from forecasting.briefing.content import Document, Section
from forecasting.briefing.document import write
from forecasting.briefing.results import Results, compute, fits_needed
from forecasting.briefing.text.followup import departure
from forecasting.briefing.words import Words
from forecasting.core.errors import message_of
from forecasting.core.messages import msg
from forecasting.i18n import _, say, speaking
from forecasting.project.file_format import file_stem
from forecasting.project.next_month import issued, standing
from forecasting.project.project import Project
from forecasting.reports.csv import csv_bytes
from forecasting.reports.export import MEDIA_TYPES, rendered
from forecasting.reports.xlsx.briefing import forecast_table
from forecasting.ui.common import state
from forecasting.ui.common.shell import PAGES
from forecasting.ui.common.transfer import download
from forecasting.ui.common.widgets import (
    Progress,
    action,
    guarded,
    show_messages,
    text,
    worth_the_wait,
)
from forecasting.ui.forecast import settings, view
from forecasting.ui.forecast.scenarios import scenario_editor
from forecasting.ui.forecast.update import next_month, remember_reading

_DOWNLOADS = {
    ".html": (msg("Briefing (HTML)"), "description", msg("Opens offline, and prints on A4.")),
    ".pptx": (msg("Slides (PowerPoint)"), "slideshow", msg("With charts that can be edited.")),
    ".xlsx": (
        msg("Workbook (Excel)"),
        "table",
        msg("Data, forecasts, ranges, scores and settings."),
    ),
}
# After an update, how the last forecast fared is what the user came for.
_FIRST = ("review", "revisions")


def top_bar() -> bool:
    """The page's heading and the switch for presentation mode. True while presenting."""
    presenting = st.session_state.get("forecast:presenting", False)
    view.style(presenting)
    left, right = st.columns([3, 1], vertical_alignment="center")
    if not presenting:
        left.header(_("Forecast"), anchor=False)
        left.caption(say(PAGES["Forecast"].question))
    with right.container(horizontal_alignment="right"):
        st.toggle(_("Presentation mode"), key="forecast:presenting")
    return presenting


def controls(project: Project) -> None:
    remember_reading(project)
    settings.main_settings(project)
    with st.container(horizontal=True):
        with st.popover(_("Title, unit and notes"), icon=":material/edit:"):
            settings.wording(project)
        next_month(state.current())
        with st.popover(_("Expert settings"), icon=":material/tune:"), guarded():
            settings.expert_settings(project.spec(project.briefing.model))


def computed(project: Project) -> Results | None:
    """The results, with progress on the way. None if the fit failed or awaits the user's word."""
    title = project.models.get(project.briefing.model, project.briefing.model)
    fits = fits_needed(project)
    try:
        seconds = project.spec(project.briefing.model).seconds(
            len(project.y), project.calendar.season
        )
        if not worth_the_wait(seconds * fits, "forecast:wait"):
            return None
        with Progress(fits) as progress:
            progress.say(_("Fitting {model}, and testing it on the past", model=title))
            results = compute(project, progress.step)
    except Exception as error:
        reason = message_of(error)
        said = _("{model} failed, so there is no forecast. {reason}", model=title, reason=reason)
        st.error(text(said))
        return None
    if not standing(state.current()):
        _issue(results)
    return results


def downloads(results: Results) -> None:
    stem = file_stem(results.project)
    with st.container(horizontal=True):
        for suffix, (label, icon, hint) in _DOWNLOADS.items():
            download(
                label,
                partial(rendered, results, suffix),
                stem + suffix,
                MEDIA_TYPES[suffix],
                help=say(hint),
                icon=f":material/{icon}:",
                type="primary" if suffix == ".html" else "secondary",
            )
        download(
            _("Forecast (CSV)"),
            lambda: csv_bytes(forecast_table(results)),
            f"{stem}.csv",
            "text/csv",
            icon=":material/download:",
        )


def briefing(results: Results, presenting: bool) -> None:
    if presenting:
        document = write(results)
    else:
        _offer_to_issue(results)
        settings.rate_question(results)
        document = write(replace(results, departure=None))  # the offer has said it
    view.opening(document)
    if not presenting:
        downloads(results)
    for section in _sections(results, document, presenting):
        with st.container(), guarded():
            view.heading(section.heading)
            if not presenting and section.key == "target":
                settings.target_settings(results)
            if not presenting and section.key == "scenarios":
                drivers = results.outlook.fitted.spec.driver_names
                scenario_editor(results.project, drivers, len(results.outlook.mean))
            view.body(section, document, presenting)
    view.record(document)
    if not presenting and results.outlook.notes:
        with st.expander(_("What the model did")):
            show_messages(notes=results.outlook.notes)


def _sections(results: Results, document: Document, presenting: bool) -> list[Section]:
    """The document's sections, and empty ones where the user can set something up."""
    sections = {section.key: section for section in document.sections}
    if not presenting:
        with speaking(document.language):
            sections.setdefault("target", Section("target", _("The target")))
            if results.outlook.fitted.spec.driver_names:
                sections.setdefault("scenarios", Section("scenarios", _("Scenarios")))
    leading = (*(() if presenting else _FIRST), "path", "target", "scenarios")
    return [*(sections.pop(key) for key in leading if key in sections), *sections.values()]


def _offer_to_issue(results: Results) -> None:
    """While today's forecast is not the issued one, say so, and let the user replace it."""
    if results.departure is None:
        return
    show_messages(departure(results, Words.of(results.project)))
    with st.container(horizontal=True, vertical_alignment="center"):
        action(_("Issue today's forecast instead"), partial(_issue, results), "forecast:issue")
        st.caption(
            _("Until you do, the project keeps the issued one, and new data is set against it.")
        )


def _issue(results: Results) -> None:
    """Keep the forecast in the project, to be judged next month exactly as it was shown."""
    state.replace(state.current().but(issued=issued(results.project, results.outlook.table)))
