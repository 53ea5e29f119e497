"""Reading files that are meant for a project, with the project's help where they are ambiguous."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from forecasting.core.errors import InputError
from forecasting.core.messages import Message, listed
from forecasting.data.reading import AmbiguousError, Reading, ReadOptions, Source, read_sources
from forecasting.data.reading.options import FREQUENCY_NAMES
from forecasting.data.reading.reader import HOLES
from forecasting.data.reading.totals import FEWEST_VALUES
from forecasting.project.dataset import Dataset
from forecasting.project.new_data.addition import Addition
from forecasting.project.project import Project

_RIVALS = {"decimal": ("point", "comma"), "date_order": ("dmy", "mdy")}


def name_of(sources: Sequence[Source]) -> str:
    """Return one name for some files."""
    return str(listed([source.name for source in sources], most=2))


def dataset_of(reading: Reading, sources: Sequence[Source]) -> Dataset:
    """Return what was read, named after its files."""
    return Dataset.of(reading.table, name_of(sources), about=reading.about)


def overrides_of(options: ReadOptions) -> tuple[tuple[str, str | int], ...]:
    """Return the options as `Project.reading` holds them."""
    return tuple(options.model_dump(exclude_none=True).items())


def overrides_after(project: Project, options: ReadOptions) -> tuple[tuple[str, str | int], ...]:
    """Return the overrides that a project keeps, once a file read with `options` continues it.

    Marks outlive a file that needed none, since the next may need them again.
    """
    has_marks = ReadOptions.build(**dict(project.reading)).has_marks
    return overrides_of(options) or (project.reading if has_marks else ())


def read_for(project: Project, sources: Sequence[Source]) -> tuple[Reading, ReadOptions]:
    """Read files, and give the overrides that were used.

    The project's marks and overrides are for the table that it was made from. They are used only if
    the files then continue that table, and otherwise the files are read as any others are.
    """
    saved = ReadOptions.build(**dict(project.reading))
    with_saved = None
    for options in dict.fromkeys([saved, saved.but(sheet=None)] if project.reading else []):
        if options.sheet != saved.sheet and (with_saved or not saved.has_marks):
            break  # marks are tried on every sheet only if theirs has been renamed
        with suppress(InputError):
            with_saved = read_sources(sources, options), options
            if Addition.of(project, dataset_of(with_saved[0], sources)).continues_project:
                return with_saved
    try:
        reading = read_sources(sources)
    except InputError as error:
        option = error.option if isinstance(error, AmbiguousError) else ""
        fitting = list(_fitting(project, sources, option, _RIVALS.get(option, ())))
        if len(fitting) == 1:
            return fitting[0]
        if with_saved and not saved.has_marks:
            return with_saved
        raise
    # One or two dates, such as 2024-07-01, do not show their frequency.
    table, frequency = reading.table, FREQUENCY_NAMES[project.data.freq[0]]
    if table.index.dtype != project.data.index.dtype and table.count().max() < FEWEST_VALUES:
        for fitted in _fitting(project, sources, "frequency", [frequency]):
            return fitted
    return reading, ReadOptions()


def warnings_on_adding(reading: Reading) -> list[Message]:
    """Return the reader's warnings but that of holes, since scattered periods will do."""
    return [warning for warning in reading.warnings if warning.code != HOLES]


def _fitting(
    project: Project, sources: Sequence[Source], option: str, values: Sequence[str]
) -> Iterator[tuple[Reading, ReadOptions]]:
    """Yield the readings, one for each value of an option, that clearly continue the project."""
    for value in values:
        options = ReadOptions.build(**{option: value})
        with suppress(InputError):
            reading = read_sources(sources, options)
            addition = Addition.of(project, dataset_of(reading, sources))
            if addition.continues_project and addition.question is None:
                yield reading, options
