"""``eigencast study``: write up one model on one series."""

import argparse

import forecasting as fc
from forecasting.cli.inputs import column_named, read_series
from forecasting.cli.model_text import parse_models, parse_one_model
from forecasting.cli.output import print_table, showing_progress
from forecasting.core.files import check_outputs, write_together
from forecasting.reports.study import writer_for


def run(options: argparse.Namespace) -> None:
    check_outputs(options.out, options.files)
    for path in options.out:
        writer_for(path)  # refuses an unknown suffix before any fit
    spec = parse_one_model(options.model, options.fill, options.shock)
    rivals = parse_models(options.rivals, options.fill, options.shock) if options.rivals else {}
    y, drivers = read_series(options)
    if options.driver:
        spec = spec.with_drivers([column_named(name, drivers) for name in options.driver])
    with showing_progress("Writing the study"):
        study = fc.study(
            y,
            spec,
            options.test,
            rivals=[*rivals.values()],
            horizon=options.horizon,
            drivers=drivers,
        )
        write_together({path: study.content_for(path, options.language) for path in options.out})
    print_table(study.tables["scores"])
