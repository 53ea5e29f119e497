"""``eigencast papers``: published and reproduced figures."""

import argparse

import forecasting as fc
from forecasting.cli.output import print_table, say
from forecasting.papers import papers_table


def run(options: argparse.Namespace) -> None:

    nationalities = fc.read_table(options.nationalities) if options.nationalities else None
    print_table(papers_table(nationalities, progress=say))
