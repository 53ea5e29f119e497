"""Tables to standard output, and everything else to standard error."""

import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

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


@contextmanager
def showing_progress(label: str, steps: int | None = None) -> Iterator[Callable[[], object]]:
    """Show a bar and the time so far on a terminal while a block runs, and then erase them.

    Args:
        label: What the block does.
        steps: At most how often the block calls the function that it is given, if that is known.
    """
    if not sys.stderr.isatty():
        yield lambda: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TimeElapsedColumn

    console = Console(stderr=True, soft_wrap=True)
    with Progress(label, BarColumn(), TimeElapsedColumn(), console=console, transient=True) as bar:
        task = bar.add_task(label, total=steps)
        yield lambda: bar.advance(task)


def warn_if_slow(seconds: float) -> None:
    if seconds >= 60:
        say(f"This will take about {seconds / 60:.0f} min.")
