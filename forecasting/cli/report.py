"""``eigencast report``: export a saved project's briefing."""

import argparse

from forecasting.cli.output import say
from forecasting.core.files import write_whole
from forecasting.project.file_format import load_project
from forecasting.reports.export import export


def run(options: argparse.Namespace) -> None:
    project = load_project(options.project.read_bytes())
    write_whole(options.out, export(project, options.out.suffix.lower(), options.language))
    say(f"Wrote {options.out}.")
