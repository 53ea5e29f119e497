"""The visitor's uploaded files: those that wait to be added, and those behind the project.

They are kept in the session, since widgets forget them on a change of page.
"""

from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Self

import streamlit as st

from forecasting.core.errors import InputError, message_of
from forecasting.core.messages import Message
from forecasting.data.frequency import calendar_of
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
from forecasting.project.dataset import Dataset
from forecasting.project.history import is_untouched_sample
from forecasting.project.new_data.addition import Addition
from forecasting.project.new_data.files import dataset_of, name_of, overrides_of, read_for
from forecasting.project.new_data.merging import summed_like
from forecasting.project.project import Project
from forecasting.project.table_changes import with_table
from forecasting.ui.common import state
from forecasting.ui.common.project_file import open_project_file

_PENDING, _BEHIND = "uploads:pending", "uploads:behind"


@dataclass(frozen=True, eq=False)
class Upload:
    """Some files, with what was read from them or why nothing was."""

    sources: tuple[Source, ...]
    options: ReadOptions
    sheets: tuple[RawSheet, ...]
    reading: Reading | None = None
    data: Dataset | None = None
    problem: Message | None = None
    option: str = ""  # the override that would settle the problem
    answers: tuple[str, ...] = ()  # to the questions about adding it to the project

    @classmethod
    def of(cls, sources: tuple[Source, ...], options: ReadOptions | None = None) -> Self:
        """Read files with these overrides, or else as suits the present project."""
        try:
            if options is None:
                reading, options = read_for(state.current(), sources)
            else:
                reading = read_sources(sources, options)
            return cls(sources, options, reading.sheets, reading, dataset_of(reading, sources))
        except Exception as error:
            options = options or ReadOptions()
            return cls(sources, options, tuple(raw_sheets(sources, options))).refused(error)

    @property
    def name(self) -> str:
        return name_of(self.sources)

    def refused(self, error: Exception) -> Self:
        """Return the same files, with the reason why they cannot be used."""
        problem, option = message_of(error), ""
        if isinstance(error, AmbiguousError):
            problem, option = error.question, error.option
        return replace(self, reading=None, data=None, problem=problem, option=option)

    def as_project(self) -> Project:
        """Return a new project of these files, or raise `InputError` if they are too short."""
        assert self.data is not None
        table = self.data.table
        if table.count().max() >= FEWEST_VALUES:
            return Project.of(self.data).but(reading=overrides_of(self.options))
        if len(table) > 1:
            raise InputError(
                "No series has {fewest} values. Upload a longer file, or several files together.",
                fewest=FEWEST_VALUES,
            )
        calendar = calendar_of(table.index)
        raise InputError(
            "There is only one {period}, {date}, with a value for each of {count:,} series. "
            "To forecast them, upload this together with the files of other {periods}.",
            period=calendar.noun,
            periods=calendar.nouns,
            date=table.index[0],
            count=table.shape[1],
        )


def pending() -> Upload | None:
    """Return the files that wait for the user to say what to do with them.

    They wait until another project is opened, and a refusal only until the project changes.
    """
    upload, project, number = st.session_state.get(_PENDING, (None, None, None))
    if upload and number == state.history().present.number:
        return None if upload.problem and project is not state.current() else upload
    return None


def _keep_pending(upload: Upload) -> None:
    st.session_state[_PENDING] = upload, state.current(), state.history().present.number


def receive(sources: tuple[Source, ...], options: ReadOptions | None = None) -> None:
    """Read files and keep them `pending`, or open the one file if it is a saved project.

    Only an untouched sample gives way to them at once, and not while cells are being marked.
    """
    if len(sources) == 1 and sources[0].name.lower().endswith(".json"):
        _open_project(sources[0])
        return
    _keep_pending(upload := Upload.of(sources, options))
    if replaces_sample(upload) and not upload.options.has_marks:
        try:
            start_project()
        except InputError as error:
            _keep_pending(upload.refused(error))


def _open_project(source: Source) -> None:
    try:
        open_project_file(source.content, source.name)
    except InputError as error:
        _keep_pending(Upload((source,), ReadOptions(), (), problem=error.message))


def replaces_sample(upload: Upload) -> bool:
    """Return whether files were read, and the project is only a sample that they do not extend."""
    project = state.current()
    return bool(upload.data and is_untouched_sample(project) and not _extends(project, upload.data))


def read_pending_again(options: ReadOptions) -> None:
    if upload := pending():
        receive(upload.sources, options)


def answer(place: int, key: str) -> None:
    """Answer one question about the pending files, and forget the answers that followed it."""
    if upload := pending():
        _keep_pending(replace(upload, answers=(*upload.answers[:place], key)))


def cancel() -> None:
    st.session_state.pop(_PENDING, None)


def start_project() -> None:
    """Make the pending files a project of their own."""
    if upload := pending():
        state.start(upload.as_project())
        _keep_behind(upload)
        cancel()


def behind_project() -> Upload | None:
    """Return the files that the project was made from, unless others were added since."""
    number, reading, upload = st.session_state.get(_BEHIND, (None, None, None))
    project = state.current()
    if number != state.history().present.number or project.briefing.first_file:
        return None
    if reading != project.reading:  # after Undo or Redo
        upload = Upload.of(upload.sources, ReadOptions.build(**dict(project.reading)))
        _keep_behind(upload)
    return upload


def read_project_again(options: ReadOptions) -> None:
    """Read the project's files with other overrides. The work on them is kept."""
    if (behind := behind_project()) is None:
        return
    upload = Upload.of(behind.sources, options)
    try:
        if upload.data:
            _take_reading(upload.as_project())
    except InputError as error:
        upload = upload.refused(error)
    _keep_behind(upload)


def _take_reading(fresh: Project) -> None:
    old, data = state.current(), fresh.data
    if old.data.freq != data.freq:
        state.start(fresh)
        return
    if old.data.unsummed.levels == data.levels:
        data = summed_like(data, old.data)
    if set(old.data.given.names) <= set(data.names):
        data = data.with_choices_of(old.data)
    state.replace(with_table(old, data).but(reading=fresh.reading))


def _keep_behind(upload: Upload) -> None:
    st.session_state[_BEHIND] = (state.history().present.number, state.current().reading, upload)


def _extends(project: Project, file: Dataset) -> bool:
    """Return whether a file only continues the project's table, and holds no history itself."""
    with suppress(InputError):
        addition = Addition.of(project, file)
        is_later = file.index[0] > project.data.index[0] and file.index[-1] > project.data.index[-1]
        return is_later and addition.continues_project and addition.question is None
    return False
