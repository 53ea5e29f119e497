"""Bringing data in: files, pasted cells or a sample."""

from dataclasses import dataclass

import streamlit as st

from forecasting.core.errors import InputError, message_of
from forecasting.core.messages import Message, identifier, listed, msg, named
from forecasting.data.frequency import Calendar, calendar_of
from forecasting.data.reading import (
    AmbiguousError,
    RawSheet,
    Reading,
    ReadOptions,
    Source,
    raw_sheets,
    read_sources,
)
from forecasting.data.reading.totals import FEWEST_VALUES
from forecasting.data.samples import DEFAULT_SAMPLE, PAPER_YEARS, SAMPLES
from forecasting.i18n import _
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.project.switching import with_table
from forecasting.project.workbench import Workbench
from forecasting.ui.common import state
from forecasting.ui.common.options import choice
from forecasting.ui.common.shell import link
from forecasting.ui.common.transfer import data_uploader
from forecasting.ui.common.widgets import text

_INTAKE, _ROUND = "data:intake", "data:round"
_PASTED = identifier("Pasted cells")


@dataclass(frozen=True)
class Intake:
    """The user's files and overrides. They are kept here, since widgets forget them."""

    sources: tuple[Source, ...]
    options: ReadOptions
    sheets: tuple[RawSheet, ...]
    reading: Reading | None = None
    problem: Message | None = None
    option: str = ""  # the override that would settle the problem
    data: Dataset | None = None  # the last that these files gave
    accepted: "Intake | None" = None  # what to go back to if these files are given up


def current_intake(project: Project) -> Intake | None:
    """The files behind the project, or those just refused. None for a sample or saved project."""
    intake = st.session_state.get(_INTAKE)
    return intake if intake and (intake.problem or intake.data == project.data.unsummed) else None


def take(sources: tuple[Source, ...], options: ReadOptions, known: Dataset | None = None) -> None:
    """Read files into the project. A refusal is kept for display, and changes nothing else.

    `known` is what these files gave before: the choices made about it carry over.
    """
    old, reading = state.current(), None
    earlier = current_intake(old)
    accepted = earlier.accepted if earlier and earlier.problem else earlier
    try:
        reading = read_sources(sources, options)
        _check_length(reading)
        name = str(listed([source.name for source in sources], most=2))
        data = Dataset.of(reading.table, name, about=reading.about)
        project = _continued(old, data) if known == old.data.unsummed else Project.of(data)
    except Exception as error:
        sheets = reading.sheets if reading else tuple(raw_sheets(sources, options))
        if isinstance(error, AmbiguousError):
            problem, option = error.question, error.option
        else:
            problem, option = message_of(error), ""
        st.session_state[_INTAKE] = Intake(
            sources, options, sheets, None, problem, option, known, accepted
        )
        return
    st.session_state[_INTAKE] = Intake(sources, options, reading.sheets, reading, data=data)
    project = project.but(reading=tuple(options.model_dump(exclude_none=True).items()))
    if known == old.data.unsummed and old.data.freq == data.freq:
        state.replace(project)
    else:
        state.start(project)


def _check_length(reading: Reading) -> None:
    table = reading.table
    if table.count().max() >= FEWEST_VALUES:
        return
    calendar = calendar_of(table.index)
    if len(table) == 1:
        raise InputError(
            "There is only one {period}, {date}, with a value for each of {count:,} series. "
            "To forecast them, upload this together with the files of other {periods}.",
            period=calendar.noun,
            periods=calendar.nouns,
            date=table.index[0],
            count=table.shape[1],
        )
    raise InputError(
        "No series has {fewest} values. Upload a longer file, or several files together.",
        fewest=FEWEST_VALUES,
    )


def has_work(project: Project) -> bool:
    grouped = project.workbench != Workbench()
    treated = project.treatment.but(find_shocks=False, find_holidays=False) != UNTREATED
    return grouped or treated or any((project.candidates, project.briefing.target))


def give_up(intake: Intake) -> None:
    """Forget a refusal."""
    st.session_state[_INTAKE] = intake.accepted


def _continued(old: Project, data: Dataset) -> Project:
    """The project on another reading of its files, or on more of them."""
    for done in old.data.sums if old.data.unsummed.levels == data.levels else ():
        data = data.summed_over(done.level, done.blanks_are_zero)
    return with_table(old, data) if old.data.freq == data.freq else Project.of(data)


def choose_data(project: Project) -> None:
    upload, paste, samples = st.tabs([_("Upload files"), _("Paste cells"), _("Use a sample")])
    with upload:
        _uploader(project)
    with paste:
        _paste_box()
    with samples:
        _sample_picker(project)
    data = project.data
    if data.source and not current_intake(project):
        about = msg(
            "Source: {source}. {caveat}", source=named(data.source), caveat=named(data.caveat)
        )
        st.caption(f"**{text(named(data.name))}.** {text(about)}")


def _uploader(project: Project) -> None:
    # A new key empties the box, so the next upload is not joined to this one by accident.
    key = f"data:files:{st.session_state.get(_ROUND, 0)}"
    intake = current_intake(project)

    def receive() -> None:
        files = tuple(Source(file.name, file.getvalue()) for file in st.session_state[key] or ())
        if not files:
            return
        st.session_state[_ROUND] = st.session_state.get(_ROUND, 0) + 1
        if intake and st.session_state.get("data:join"):
            take(intake.sources + files, intake.options, intake.data)
        else:
            take(files, ReadOptions())

    with st.container(horizontal=True, vertical_alignment="bottom"):
        data_uploader(
            _("Excel, CSV, TSV or ODS, just as you downloaded it. Several files are joined."),
            accept_multiple_files=True,
            key=key,
            on_change=receive,
        )
        if intake and not intake.problem:
            label = _("Join the next upload to {name}", name=text(named(project.data.name)))
            st.container(width=360).checkbox(label, key="data:join")
    if has_work(project):
        _point_to_update(project.calendar)


def _point_to_update(calendar: Calendar) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        advice = _(
            "A new file starts a new project. To keep your work and add newer {periods}, give the "
            "longer file to **Next {period}** on the Forecast page.",
            periods=calendar.nouns,
            period=calendar.noun,
        )
        st.caption(advice, width="content")
        link("Forecast", _("Go to Forecast"))


def _paste_box() -> None:
    def receive() -> None:
        cells = st.session_state["data:pasted"]
        take((Source(_PASTED, cells.encode(errors="replace")),), ReadOptions())

    with st.form("data:paste", border=False):
        st.text_area(
            _("Copy the cells in your spreadsheet, with their headings, and paste them here."),
            key="data:pasted",
            placeholder=_("Month\tArrivals\nJan 2019\t456218\nFeb 2019\t437537"),
        )
        st.form_submit_button(_("Read these cells"), key="data:read", on_click=receive)


def _sample_picker(project: Project) -> None:
    def choose(name: str | None) -> None:
        if name is None:
            return
        st.session_state[_INTAKE] = None
        in_part = name == "paper_years"
        state.start(Project.of_sample(span=PAPER_YEARS) if in_part else Project.of_sample(name))

    titles = {name: named(about.title) for name, about in SAMPLES.items()}
    showing = next((n for n, about in SAMPLES.items() if about.title == project.data.name), None)
    titles["paper_years"] = msg("{title}, 2009-2019 (as in a paper)", title=titles[DEFAULT_SAMPLE])
    if showing == DEFAULT_SAMPLE and (project.start, project.end) == PAPER_YEARS:
        showing = "paper_years"
    hint = _("Choose official statistics to try")
    choice(_("Sample"), titles, showing, choose, "data:sample", placeholder=hint)
