"""The buttons that hand over a briefing, and the other projects that can go into it."""

from functools import partial

import streamlit as st

from forecasting.briefing.document import language_of
from forecasting.briefing.naming import title_of
from forecasting.briefing.results import Results, compute, fits_needed, note_results, with_markets
from forecasting.core.errors import InputError, message_of
from forecasting.core.messages import msg
from forecasting.i18n import _, ngettext, say, speaking
from forecasting.project.file_format import file_stem, load_project
from forecasting.project.indicators import indicators_of
from forecasting.reports.csv import csv_bytes
from forecasting.reports.export import MEDIA_TYPES, logo_of, rendered, template_of
from forecasting.reports.xlsx.briefing import forecast_table
from forecasting.ui.common.removal import remove_button
from forecasting.ui.common.transfer import data_uploader, download
from forecasting.ui.common.widgets import Progress, guarded, text
from forecasting.ui.forecast.indicators import indicator_choice

_FORMATS = {
    ".docx": (msg("Note (Word)"), "description", msg("One page that you can edit.")),
    ".pptx": (msg("Slides (PowerPoint)"), "slideshow", msg("With charts that can be edited.")),
    ".html": (msg("Web page"), "language", msg("Opens offline or on a phone, and prints on A4.")),
    ".xlsx": (
        msg("Workbook (Excel)"),
        "table",
        msg("Data, forecasts, ranges, scores and settings."),
    ),
}
_OTHERS, _TURN = "forecast:others", "forecast:others-turn"
_MOST_OTHERS = 7


def buttons(results: Results) -> None:
    """Draw the download buttons, and the panel for adding other series and projects."""
    others: list[Results] = st.session_state.setdefault(_OTHERS, [])
    project = results.project
    own = file_stem(project, say(title_of(project)))
    count = len(others) + len(indicators_of(project)) - 1
    stem, usable = "briefing" if count else own, _usable_formats(results)
    with st.container(horizontal=True, gap="xsmall"):
        for suffix, (label, icon, hint) in _FORMATS.items():
            download(
                label,
                partial(_content, results, tuple(others), suffix),
                stem + suffix,
                MEDIA_TYPES[suffix],
                help=say(hint),
                icon=f":material/{icon}:",
                type="primary" if suffix == ".docx" else "secondary",
                disabled=suffix not in usable,
            )
        download(
            "CSV",
            partial(_csv, results),
            f"{own}.csv",
            "text/csv",
            icon=":material/download:",
        )
        more = _("Add other indicators")
        if count:
            more = ngettext("With {count} other indicator", "With {count} other indicators", count)
        with st.popover(more, icon=":material/library_add:"):
            indicator_choice(project)
            _others_panel(others)


def _usable_formats(results: Results) -> list[str]:
    """Return the formats that can be made. A project file may have a bad logo or template."""
    letterhead, usable = results.project.briefing.letterhead, [".xlsx"]
    try:
        logo_of(letterhead)
        usable += [".docx", ".html"]
        template_of(letterhead)
        usable.append(".pptx")
    except InputError as error:
        st.error(
            text(
                _("{reason} Replace or remove it under Institution and logo.", reason=error.message)
            )
        )
    return usable


def _content(results: Results, others: tuple[Results, ...], suffix: str) -> bytes:
    return rendered([*note_results(with_markets(results)), *others], suffix)


def _csv(results: Results) -> bytes:
    with speaking(language_of(results.project)):
        return csv_bytes(forecast_table(results))


def _others_panel(others: list[Results]) -> None:
    st.markdown(
        _(
            "Saved projects, such as one for exports, can go into the same briefing, slides and "
            "workbook. They follow this one, in its language and under its institution."
        )
    )
    for place, other in enumerate(others):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown(text(title_of(other.project)), width="stretch")
            key = f"other:{id(other)}"
            remove_button(partial(others.pop, place), key, icon=":material/delete:")
    if len(others) >= _MOST_OTHERS:
        return
    # A new key after each success empties the uploader.
    turn = st.session_state.get(_TURN, 0)
    upload = data_uploader(_("Project file"), type="json", key=f"{_OTHERS}:upload:{turn}")
    if upload is not None:
        with guarded():
            others.append(_results_of(upload.getvalue(), upload.name))
            st.session_state[_TURN] = turn + 1
            st.rerun()


def _results_of(content: bytes, name: str) -> Results:
    project = load_project(content)
    try:
        with Progress(fits_needed(project)) as progress:
            return compute(project, progress.step)
    except Exception as error:
        raise InputError(
            "{file} has no forecast. {reason}", file=name, reason=message_of(error)
        ) from None
