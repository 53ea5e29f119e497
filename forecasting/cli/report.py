"""``eigencast report``: export saved projects as one briefing, after taking in any new data."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from forecasting.briefing.results import Results, compute
from forecasting.briefing.text.followup import departure
from forecasting.briefing.words import Words
from forecasting.cli.output import say
from forecasting.core.errors import InputError
from forecasting.core.files import check_outputs, write_together
from forecasting.data.reading import ReadOptions, Source, read_sources
from forecasting.project.file_format import load_project, save_project
from forecasting.project.next_month import continuing, issued, standing, with_new_data
from forecasting.project.project import Project
from forecasting.project.record import replacing
from forecasting.reports.export import known_format, rendered, with_logo, with_template

Given = TypeVar("Given")
_UNCHANGED = Path("-")  # for --data: this project has no new file


def run(options: argparse.Namespace) -> None:
    """Nothing is written until every input has been read and every file has been made."""
    paths: list[Path] = options.projects
    suffixes = [known_format(out.suffix) for out in options.out]
    data = _one_each(options.data, paths, "--data")
    columns = _one_each(options.column, paths, "--column")
    saves = paths if options.save == [] else _one_each(options.save, paths, "--save")
    _check_outputs(options, saves)
    projects = []
    for path, file, column in zip(paths, data, columns, strict=True):
        with _naming(path, len(paths) > 1):
            project = load_project(path.read_bytes())
            projects.append(
                _updated(project, file, column) if file and file != _UNCHANGED else project
            )
    projects[0] = _with_letterhead(projects[0], options)
    several = []
    for path, project in zip(paths, projects, strict=True):
        with _naming(path, len(paths) > 1):
            several.append(_issued(project))
    files = {
        out: rendered(several, suffix, options.language)
        for out, suffix in zip(options.out, suffixes, strict=True)
    }
    files |= {
        path: save_project(each.project)
        for path, each in zip(saves, several, strict=True)
        if path and path != _UNCHANGED
    }
    write_together(files)
    say(f"Wrote {path}." for path in files)
    for path, results in zip(paths, several, strict=True):
        say(
            f"Warning: {path.name}: {said}"
            for said in departure(results, Words.of(results.project))
        )
    if options.data and options.save is None:
        say("The new data is in the report only. Add --save to keep it in the project too.")


def _check_outputs(options: argparse.Namespace, saves: Sequence[Path | None]) -> None:
    """Refuse to write over any input, except that a project may be saved over its own file."""
    files = [file for file in options.data or [] if file != _UNCHANGED]
    files += [options.logo, options.template]
    saved = {place: path for place, path in enumerate(saves) if path and path != _UNCHANGED}
    check_outputs([*options.out, *saved.values()], files)
    check_outputs(options.out, options.projects)
    for place, path in saved.items():
        check_outputs([path], options.projects[:place] + options.projects[place + 1 :])


def _one_each(given: list[Given] | None, projects: list[Path], flag: str) -> Sequence[Given | None]:
    if given and len(given) != len(projects):
        raise InputError(
            "{flag} takes one value for each project, in the same order: {wanted}, not {given}.",
            flag=flag,
            wanted=len(projects),
            given=len(given),
        )
    return given or [None] * len(projects)


@contextmanager
def _naming(path: Path, is_needed: bool) -> Iterator[None]:
    """Among several projects, say which one a refusal is about."""
    try:
        yield
    except InputError as error:
        raise (InputError(error.message.within(path.name)) if is_needed else error) from None


def _updated(project: Project, file: Path, column: str | None) -> Project:
    """The file is read as the project's last one was."""
    reading = read_sources([Source.of(file)], ReadOptions.build(**dict(project.reading)))
    say(reading.warnings)
    column = None if column == str(_UNCHANGED) else column
    if (column or continuing(project, reading.table)) is None:
        raise InputError(
            "{file} has no series {series!r}. Name the one that continues it with --column.",
            file=file.name,
            series=project.series,
        )
    moved = with_new_data(project, reading.table, file.name, column)
    say(f"{moved.series} now runs to {moved.y.index[-1]}.")
    return moved


def _with_letterhead(project: Project, options: argparse.Namespace) -> Project:
    head = project.briefing.letterhead
    if options.institution is not None:
        head = head.but(institution=options.institution)
    if options.date:
        head = head.but(date=options.date)
    if options.logo:
        head = with_logo(head, options.logo.read_bytes())
    if options.template:
        head = with_template(head, options.template.read_bytes(), options.template.name)
    return project.but(briefing=project.briefing.but(letterhead=head))


def _issued(project: Project) -> Results:
    """As on the page, the forecast is issued unless one stands already."""
    results = compute(project)
    if standing(project):
        return results
    after = replacing(project, issued(project, results.outlook))
    return replace(results, project=after) if after.briefing == project.briefing else compute(after)
