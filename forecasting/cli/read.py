"""``eigencast read``: print the tidy table of some files."""

import argparse

from forecasting.cli.inputs import read_files
from forecasting.cli.output import print_table, say


def run(options: argparse.Namespace) -> None:
    table, notes = read_files(options)
    say(notes)
    print_table(table)
