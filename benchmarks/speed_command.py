"""``eigencast forecast`` from start to finish, beside an R script that runs ets on that file."""

import subprocess
import sys
import time
from statistics import median

from benchmarks.harness import ROOT, Ratio, print_ratios
from benchmarks.peers import rscript

ROUNDS = 5
_FILE = ROOT / "sample_data" / "bali_arrivals.csv"
_R_PROGRAM = """
suppressMessages(library(forecast))
y <- ts(read.csv(commandArgs(TRUE)[1])[[2]], frequency = 12)
write.csv(as.data.frame(forecast(ets(y), h = 12)))
"""


def _seconds(command: list[str]) -> float:
    start = time.perf_counter()
    subprocess.run([*command, str(_FILE)], check=True, capture_output=True, cwd=ROOT)
    return time.perf_counter() - start


def measure() -> list[Ratio]:
    """The first round, which compiles the kernels if they are not yet on disk, is left out."""
    commands = [sys.executable, "-m", "forecasting.cli", "forecast"], rscript(_R_PROGRAM)
    rounds = [[*map(_seconds, commands)] for _ in range(ROUNDS + 1)][1:]
    ours, peer = map(median, zip(*rounds, strict=True))
    return [Ratio("`eigencast forecast`, start to finish", ours, "Rscript with ets", peer, 2)]


if __name__ == "__main__":
    print_ratios(measure())
