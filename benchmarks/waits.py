"""How long every page and command takes, on small and large tables, from a cold and a warm start.

Run ``python -m benchmarks.waits [JOB...]``. With ``--checkout``, it times another copy of
Eigencast, such as the last release.
"""

import argparse
import compileall
import os
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd
import psutil

from benchmarks.classroom.client import Arrival, Client
from benchmarks.classroom.visitor import UPLOADER
from benchmarks.harness import ROOT, print_table
from benchmarks.recent_data import PANELS
from tests.support.dashboard import Server, serve

TABLES = {
    "1": ROOT / "sample_data" / "bali_arrivals.csv",
    "33": PANELS / "indonesia_arrivals_by_entry_point.csv",
    "119": PANELS / "indonesia_arrivals_by_nationality.csv",
}
PAGES = [
    "Home",
    "Data",
    "Decompose",
    "Models",
    "Compare",
    "Forecast",
    "Many_series",
    "Learn",
    "Papers",
]
COMMANDS = {
    "read": "read {table}",
    "forecast": "forecast {table} --series {series}",
    "compare": "compare {table} --series {series}",
    "study": "study {table} --series {series} --out {folder}/chapter.docx",
    "report.html": "report {folder}/project.json --out {folder}/note.html",
    "report.docx": "report {folder}/project.json --out {folder}/note.docx",
    "report.pptx": "report {folder}/project.json --out {folder}/deck.pptx",
    "report.xlsx": "report {folder}/project.json --out {folder}/book.xlsx",
    "batch": "batch {table} --out {folder}/batch",
    "papers": "papers",
}
_WITHOUT_DATA = ("Learn", "Papers", "papers")  # these are timed with one table only
_SAVE_PROJECT = """
import pathlib, sys
from forecasting import read_table
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import save_project
from forecasting.project.project import Project

project = Project.of(Dataset.of(read_table(sys.argv[1]), "table.csv"))
pathlib.Path(sys.argv[2]).write_bytes(save_project(project))
print(project.series)
"""
Row = dict[str, object]


def _is_result(arrival: Arrival) -> bool:
    """Return whether an element is a chart, a grid, or Papers' table with a verdict's badge."""
    if arrival.kind == "table":
        return b"-badge[" in arrival.element.SerializeToString()
    is_live_chart = "chart" in getattr(arrival.element, "component_name", "")
    return is_live_chart or arrival.kind in ("plotly_chart", "dataframe")


def longest_blank(arrivals: list[Arrival], finished: float) -> float:
    """Return the most seconds in which nothing was drawn, and no bar or spinner was on the page."""
    shown: dict[tuple[int, ...], str] = {}
    longest = last = 0.0
    for arrival in [*arrivals, Arrival(finished, (), "", None)]:
        if not {"progress", "spinner"} & set(shown.values()):
            longest = max(longest, arrival.seconds - last)
        shown[arrival.place], last = arrival.kind, arrival.seconds
    return longest


def _visit(server: Server, page: str, table: pd.DataFrame) -> Row:
    """Upload a table as a new visitor, and time the opening of a page."""
    process = psutil.Process(server.pid)
    with closing(Client(server)) as client:
        client.open("Data")
        if page != "Data":
            client.upload(UPLOADER, "table.csv", table.to_csv().encode())
        used = sum(process.cpu_times()[:2])
        if page == "Data":
            finished = client.upload(UPLOADER, "table.csv", table.to_csv().encode())
        else:
            finished = client.open("" if page == "Home" else page)
        used = sum(process.cpu_times()[:2]) - used
        if client.errors:
            raise RuntimeError(f"{page} showed an error: {client.errors}")
        results = (each.seconds for each in client.arrivals if _is_result(each))
        return {
            "First result": next(results, finished),
            "Finished": finished,
            "Longest blank": longest_blank(client.arrivals, finished),
            "Processor": used,
            "Redraw": client.open("" if page == "Home" else page),
        }


def page_rows(checkout: Path, page: str, size: str) -> Iterator[Row]:
    """Time a page on a new server, and then for a second visitor, whose values are doubled."""
    table = pd.read_csv(TABLES[size], index_col=0)
    with serve(checkout / "app.py", {"PYTHONPATH": str(checkout)}, folder=checkout) as server:
        for start, values in (("cold", table), ("warm", 2 * table)):
            yield {"Page": page, "Series": size, "Start": start, **_visit(server, page, values)}


def _run(checkout: Path, arguments: list[str], **settings: str) -> tuple[float, float]:
    """Run the ``eigencast`` command, and return its seconds by the clock and of the processor."""
    before, start = os.times(), time.perf_counter()
    _python(checkout, "-m", "forecasting.cli", *arguments, **settings)
    return time.perf_counter() - start, sum(os.times()[2:4]) - sum(before[2:4])


def _python(checkout: Path, *arguments: str, **settings: str) -> str:
    env = os.environ | settings | {"PYTHONPATH": str(checkout)}
    command = [sys.executable, *arguments]
    done = subprocess.run(command, cwd=checkout, env=env, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(done.stderr)
    return done.stdout.strip()


def command_rows(checkout: Path, name: str, size: str, has_cold: bool) -> Iterator[Row]:
    """Time a command. A cold start is the first after installing, when Numba has to compile."""
    for start in ("cold", "warm") if has_cold else ("warm",):
        with TemporaryDirectory() as folder:
            table = str(TABLES[size])
            series = _python(checkout, "-c", _SAVE_PROJECT, table, f"{folder}/project.json")
            words = [
                word.format(table=table, series=series, folder=folder)
                for word in COMMANDS[name].split()
            ]
            settings = {"NUMBA_CACHE_DIR": folder} if start == "cold" else {}
            finished, used = _run(checkout, words, **settings)
        yield {
            "Command": name,
            "Series": size,
            "Start": start,
            "Finished": finished,
            "Processor": used,
        }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    every_job = [*PAGES, *COMMANDS]
    parser.add_argument("jobs", nargs="*", default=every_job, help=", ".join(every_job))
    parser.add_argument("--series", nargs="+", default=list(TABLES), choices=list(TABLES))
    parser.add_argument("--checkout", type=Path, default=ROOT)
    parser.add_argument("--warm", action="store_true", help="skip the commands' cold starts")
    options = parser.parse_args()
    checkout = options.checkout.resolve()
    compileall.compile_dir(checkout / "forecasting", quiet=1)  # as an installation does
    _run(checkout, ["forecast", str(TABLES["1"])])  # leaves Numba's code on disk
    cases = [
        (job, size)
        for job in options.jobs
        for size in (options.series[:1] if job in _WITHOUT_DATA else options.series)
    ]
    print_table(
        row for job, size in cases if job in PAGES for row in page_rows(checkout, job, size)
    )
    print_table(
        row
        for job, size in cases
        if job not in PAGES
        for row in command_rows(checkout, job, size, not options.warm)
    )


if __name__ == "__main__":
    main()
