"""``eigencast batch``: score and forecast every series of a table."""

import argparse
import time

import pandas as pd

from forecasting.batch.job import Job
from forecasting.batch.run import run_batch
from forecasting.cli import adding_up
from forecasting.cli.inputs import read_files
from forecasting.cli.model_text import parse_models
from forecasting.cli.output import print_table, say, warn_if_slow
from forecasting.core.files import check_outputs, write_together
from forecasting.core.parallel import cores
from forecasting.data.frequency import calendar_of
from forecasting.data.reading.about import About
from forecasting.panel.joint import to_forecast
from forecasting.reports.csv import csv_bytes
from forecasting.reports.xlsx.batch import batch_workbook

_PROGRESS_SECONDS = 1.0
_FAILURES_SHOWN = 20
_RESULTS = ("forecasts.csv", "scores.csv", "results.xlsx")
# The copy shows a later run whether parts.csv is still as this command wrote it.
_PARTS = ("parts.csv", "finished/parts.csv")


def run(options: argparse.Namespace) -> None:
    names = _RESULTS + _PARTS if _replaces_parts(options) else _RESULTS
    check_outputs([options.out / name for name in names], [*options.files, options.parts])
    specs = parse_models(options.model, options.fill, options.shock)
    table, notes = read_files(options)
    say(notes)
    hierarchy, about = adding_up.hierarchy_for(table, options), About.of_attrs(table.attrs)
    late = hierarchy.estimated_from if hierarchy else {}
    if hierarchy:
        table = hierarchy.table[to_forecast(hierarchy)]
    job = Job.build(
        models=list(specs.items()),
        horizon=options.horizon,
        intervals=not options.no_intervals,
        to_reconcile=hierarchy is not None,
        estimated_from=[(name, str(first)) for name, first in late.items()],
    )
    season, total = calendar_of(table.index).season, table.shape[1]
    each = 2 * sum(s.seconds(len(table), season) for s in specs.values())
    reported = None

    def progress(done: int) -> None:
        nonlocal reported
        if reported is None:
            say(f"Resuming: {done:,} of {total:,} series were already finished." if done else "")
            if not options.scheduler:
                warn_if_slow(each * (total - done) / (options.jobs or cores()))
        elif done == total or time.monotonic() > reported + _PROGRESS_SECONDS:
            say(f"{done:,} of {total:,} series finished")
        else:
            return
        reported = time.monotonic()

    results = run_batch(
        table, job, options.out / "finished", options.jobs, options.scheduler, progress, about
    )
    forecasts, parts = results.forecasts, pd.DataFrame()
    if hierarchy:
        forecasts = adding_up.forecasts_of(hierarchy, results, options)
        parts = adding_up.parts_table(hierarchy)
    source = ", ".join(path.name for path in options.files)
    workbook = batch_workbook(results, forecasts, parts, job, source)
    contents = (csv_bytes(forecasts), csv_bytes(results.scores), workbook)
    files: dict[str, bytes | None] = dict(zip(_RESULTS, contents, strict=True))
    if _replaces_parts(options):
        files |= dict.fromkeys(_PARTS, csv_bytes(parts) if hierarchy else None)
    write_together({options.out / name: content for name, content in files.items()})
    failures = results.failures
    say(f"{series} ({model}) failed. {why}" for series, model, why in failures[:_FAILURES_SHOWN])
    say(f"{len(failures):,} failures are listed in scores.csv." if failures else "")
    say(f"Wrote forecasts.csv, scores.csv and results.xlsx in {options.out}.")
    if not hierarchy and (options.out / "parts.csv").exists():
        say("parts.csv there is not from this run, and was left as it is.")
    print_table(results.scores)


def _replaces_parts(options: argparse.Namespace) -> bool:
    """Return whether this run writes parts.csv, or deletes one that an earlier run wrote.

    One that is given back with ``--parts`` is an input, and stays as it is.
    """
    shown, copy = (options.out / name for name in _PARTS)
    if options.parts and shown.exists() and shown.samefile(options.parts):
        return False
    if adding_up.is_asked_for(options):
        return True
    return shown.is_file() and copy.is_file() and shown.read_bytes() == copy.read_bytes()
