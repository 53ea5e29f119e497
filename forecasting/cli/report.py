"""``eigencast report``: export saved projects as one briefing, after taking in any new data."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from forecasting.briefing.arrangement import outdated_headings
from forecasting.briefing.document import write
from forecasting.briefing.results import Results, compute, fits_needed, note_results, with_markets
from forecasting.briefing.text.followup import mismatch
from forecasting.briefing.words import Words
from forecasting.cli.output import say, showing_progress
from forecasting.core.errors import InputError
from forecasting.core.files import check_outputs, write_together
from forecasting.core.messages import Message, joined
from forecasting.data.reading import Source
from forecasting.project.file_format import load_project, save_project
from forecasting.project.forecast_log import as_issued, earlier_forecasts, issue, standing
from forecasting.project.new_data.addition import Addition
from forecasting.project.new_data.files import (
    dataset_of,
    overrides_after,
    read_for,
    warnings_on_adding,
)
from forecasting.project.new_data.questions import COLUMN, Question
from forecasting.project.project import Project
from forecasting.project.update import with_addition
from forecasting.reports.export import known_format, rendered, with_logo, with_template

Given = TypeVar("Given")
_UNCHANGED = Path("-")  # for --data: this project has no new file


def run(options: argparse.Namespace) -> None:
    """Nothing is written until every input has been read and every file has been made."""
    paths: list[Path] = options.projects
    suffixes = [known_format(out.suffix) for out in options.out]
    data = _one_each(options.data, paths, "--data")
    columns = _one_each(options.column, paths, "--column")
    answers = _one_each(options.data_is, paths, "--data-is")
    saves = paths if options.save == [] else _one_each(options.save, paths, "--save")
    _check_outputs(options, saves)
    projects = []
    for path, file, *said in zip(paths, data, columns, answers, strict=True):
        column, answer = (None if each == str(_UNCHANGED) else each for each in said)
        with _naming(path, len(paths) > 1), showing_progress("Reading"):
            project = load_project(path.read_bytes())
            projects.append(
                _updated(project, file, column, answer) if file and file != _UNCHANGED else project
            )
    projects[0] = _with_letterhead(projects[0], options)
    several, notes = [], []
    for path, project in zip(paths, projects, strict=True):
        with _naming(path, len(paths) > 1):
            several.append(_issued(project))
            notes += note_results(several[-1])
    with showing_progress("Writing"):
        files = {
            out: rendered(notes, suffix, options.language, options.full)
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
            f"Warning: {path.name}: {said}" for said in mismatch(results, Words.of(results.project))
        )
    for results in notes:
        _flag_outdated_headings(results)
    if options.data and options.save is None:
        say("The new data is in the report only. Add --save to keep it in the project too.")


def _flag_outdated_headings(results: Results) -> None:
    if results.project.setup.headings:
        for heading, section in outdated_headings(write(results, "en"), results.project):
            say(
                f"Warning: the figures have changed since the heading {heading.text!r} was "
                f"written. Ours now reads {section.heading!r}."
            )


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


def _updated(project: Project, file: Path, column: str | None, answers: str | None) -> Project:
    """Return the project with a file added. A question left without an answer is a refusal."""
    sources = [Source.of(file)]
    reading, options = read_for(project, sources)
    say(warnings_on_adding(reading))
    keys = [key.strip() for key in answers.split(",")] if answers else []
    try:
        addition = Addition.of(project, dataset_of(reading, sources), keys, column)
        if addition.question:
            raise InputError(_asking(addition.question))
        if unused := set(keys) - {key for _question, key in addition.answered}:
            say(f"Nothing in {file.name} called for --data-is {','.join(sorted(unused))}.")
        say(addition.summary)
    except InputError as error:
        raise InputError(error.message.within(file.name)) from None
    moved = with_addition(addition)
    say(f"{moved.series} now runs to {moved.y.index[-1]}.")
    return (
        moved.but(reading=overrides_after(project, options))
        if addition.continues_project
        else moved
    )


def _asking(question: Question) -> Message:
    """Return a question, with the flag that gives each of its answers."""
    lines = [
        f"  --data-is {key:<12} {answer.words}"
        for key, answer in question.answers.items()
        if not key.startswith(COLUMN)
    ]
    if len(lines) < len(question.answers):
        lines.append(f"  {'--column NAME':<22} The column of this name continues the series")
    return joined([question.reason, "Nothing was written. Say what the file is:", *lines], "\n")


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
    """Return the project with its forecast issued, unless one stands already."""
    with showing_progress("Forecasting, and testing on the past", fits_needed(project)) as step:
        results = compute(project, step, markets=False)
    with showing_progress("Forecasting each market", len(project.data.columns)) as step:
        results = with_markets(results, step)
    if standing(project):
        return results
    after = issue(project, as_issued(project, results.outlook))
    is_same_record = earlier_forecasts(after) == earlier_forecasts(project)
    return replace(results, project=after) if is_same_record else compute(after)
