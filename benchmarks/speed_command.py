"""Two commands from start to finish, beside an R script that runs ets on the same series."""

import subprocess
import sys
import time
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.harness import ROOT, Ratio, print_ratios
from benchmarks.peers import rscript
from forecasting.project.file_format import save_project
from forecasting.project.project import Project

ROUNDS = 5
_FILE = str(ROOT / "sample_data" / "bali_arrivals.csv")
_R_PROGRAM = """
suppressMessages(library(forecast))
y <- ts(read.csv(commandArgs(TRUE)[1])[[2]], frequency = 12)
write.csv(as.data.frame(forecast(ets(y), h = 12)))
"""


def _seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run(command, check=True, capture_output=True, cwd=ROOT)
    return time.perf_counter() - start


def measure() -> list[Ratio]:
    """The first round, which compiles the kernels if they are not yet on disk, is left out."""
    eigencast = [sys.executable, "-m", "forecasting.cli"]
    with TemporaryDirectory() as folder:
        project = Path(folder) / "bali.json"
        project.write_bytes(save_project(Project.of_sample("bali_arrivals")))
        commands = (
            [*eigencast, "forecast", _FILE],
            [*eigencast, "report", str(project), "--out", f"{folder}/note.html"],
            [*rscript(_R_PROGRAM), _FILE],
        )
        rounds = [[*map(_seconds, commands)] for _ in range(ROUNDS + 1)][1:]
    forecast, report, peer = map(median, zip(*rounds, strict=True))
    return [
        Ratio("`eigencast forecast`, start to finish", forecast, "Rscript with ets", peer, 1),
        Ratio("`eigencast report`, as HTML", report, "Rscript with ets", peer),
    ]


if __name__ == "__main__":
    print_ratios(measure())
