"""The commands that print a table."""

import argparse

import forecasting as fc
from forecasting.cli.inputs import pick_series, read_files
from forecasting.cli.model_text import parse_models
from forecasting.cli.output import print_table, say, warn_if_slow
from forecasting.data.series import calendar_of
from forecasting.errors import InputError
from forecasting.evaluation.intervals import ORIGINS, outlook
from forecasting.models.choices import choices_of


def read(options: argparse.Namespace) -> None:
    table, notes = read_files(options)
    say(notes)
    print_table(table)


def forecast(options: argparse.Namespace) -> None:
    spec, *others = parse_models(options.model, options.fill, options.shock).values()
    if others:
        raise InputError("--model takes one model. Use `eigencast compare` for several.")
    table, notes = read_files(options)
    say(notes)
    y, drivers = pick_series(table, options.series)
    scenario = fc.read_table(options.scenario) if options.scenario else None
    warn_if_slow((ORIGINS + 1) * spec.seconds(len(y), calendar_of(y.index).season))
    result = outlook(spec, y, options.horizon, drivers, scenario)
    say(f"{part} – {choices}" for part, choices in choices_of(result.fitted.result))
    say(result.notes)
    say(f"Warning: {warning}" for warning in result.fitted.warnings)
    print_table(result.table)


def compare(options: argparse.Namespace) -> None:
    specs = parse_models(options.models, options.fill, options.shock)
    table, notes = read_files(options)
    say(notes)
    y, drivers = pick_series(table, options.series)
    season = calendar_of(y.index).season
    warn_if_slow(options.origins * sum(spec.seconds(len(y), season) for spec in specs.values()))
    result = fc.compare(
        y, specs, options.horizon, options.origins, step=options.step, drivers=drivers
    )
    for trial in result.trials:
        say(f"{trial.name}: {line}" for line in (*trial.notes, *trial.warnings))
        say(trial.failure and f"{trial.name} failed. {trial.failure}")
    say([result.metric_note, result.verdict])
    print_table(result.scores)


def papers(options: argparse.Namespace) -> None:
    from forecasting.papers import papers_table

    nationalities = fc.read_table(options.nationalities) if options.nationalities else None
    print_table(papers_table(nationalities, progress=say))
