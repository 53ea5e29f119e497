"""``eigencast report``: export a saved project's briefing."""

import argparse

from forecasting.briefing.results import compute
from forecasting.briefing.text.followup import departure
from forecasting.briefing.words import Words
from forecasting.cli.output import say
from forecasting.core.files import write_whole
from forecasting.project.file_format import load_project
from forecasting.reports.export import known_format, rendered


def run(options: argparse.Namespace) -> None:
    project = load_project(options.project.read_bytes())
    suffix, results = known_format(options.out.suffix), compute(project)
    write_whole(options.out, rendered(results, suffix, options.language))
    say(f"Warning: {warning}" for warning in departure(results, Words.of(project)))
    say(f"Wrote {options.out}.")
