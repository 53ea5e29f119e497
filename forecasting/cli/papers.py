"""``eigencast papers``: published and reproduced figures."""

import argparse

import forecasting as fc
from forecasting.cli.output import print_table, say, showing_progress
from forecasting.papers import papers_table


def run(options: argparse.Namespace) -> None:
    nationalities = fc.read_table(options.nationalities) if options.nationalities else None
    with showing_progress("Repeating the papers"):
        table = papers_table(nationalities, progress=say)
    print_table(table)
