"""``eigencast compare``: score models on the end of one series."""

import argparse

import forecasting as fc
from forecasting.cli.inputs import column_named, read_series
from forecasting.cli.model_text import parse_models
from forecasting.cli.output import print_table, say, showing_progress, warn_if_slow
from forecasting.data.frequency import calendar_of
from forecasting.evaluation.split import periods_held_out


def run(options: argparse.Namespace) -> None:
    specs = parse_models(options.models, options.fill, options.shock)
    y, drivers = read_series(options)
    if names := [column_named(name, drivers) for name in options.driver]:
        added = " + ".join(names)
        specs |= {f"{label} + {added}": spec.with_drivers(names) for label, spec in specs.items()}
    season = calendar_of(y.index).season
    warn_if_slow(options.origins * sum(spec.seconds(len(y), season) for spec in specs.values()))
    horizon = periods_held_out(y.index, options.test) if options.test else options.horizon
    with showing_progress("Testing each model"):
        result = fc.compare(y, specs, horizon, options.origins, step=options.step, drivers=drivers)
    for name, test in result.backtests.items():
        say(f"{name}: {line}" for line in (*test.notes, *test.warnings))
        say(f"{name} failed. {test.failure}" if test.failure else "")
    say([result.plan.metric_note or "", result.verdict])
    print_table(result.forecasts if options.forecasts else result.scores)
