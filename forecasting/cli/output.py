"""Tables to standard output, and everything else to standard error."""

import sys
from collections.abc import Iterable

import pandas as pd

from forecasting.core.messages import Text
from forecasting.reports.csv import csv_bytes


def print_table(table: pd.DataFrame) -> None:
    """Print a table as CSV in UTF-8, whatever the console's code page."""
    text = csv_bytes(table).decode("utf-8-sig").replace("\r\n", "\n")
    sys.stdout.flush()
    sys.stdout.buffer.write(text.encode())


def say(lines: str | Iterable[Text]) -> None:
    for line in [lines] if isinstance(lines, str) else lines:
        if line:
            print(line, file=sys.stderr, flush=True)


def warn_if_slow(seconds: float) -> None:
    if seconds >= 60:
        say(f"This will take about {seconds / 60:.0f} min.")
