"""``eigencast forecast``: forecast one series."""

import argparse

import forecasting as fc
from forecasting.cli.inputs import column_named, read_series
from forecasting.cli.model_text import parse_one_model
from forecasting.cli.output import print_table, say, showing_progress, warn_if_slow
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.models.choices import choices_of


def run(options: argparse.Namespace) -> None:
    spec = parse_one_model(options.model, options.fill, options.shock)
    y, drivers = read_series(options)
    if options.driver:
        spec = spec.with_drivers([column_named(name, drivers) for name in options.driver])
    scenario = fc.read_table(options.scenario) if options.scenario else None
    warn_if_slow(spec.seconds(len(y), calendar_of(y.index).season))
    with showing_progress("Forecasting"):
        result = outlook(spec, y, options.horizon, drivers if spec.driver_names else None, scenario)
    say(f"{part} – {choices}" for part, choices in choices_of(result.fitted.result))
    say(result.notes)
    say(f"Warning: {warning}" for warning in result.warnings)
    print_table(result.table)
