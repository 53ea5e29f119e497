"""Running R and the Python peers, on one core."""

import os
import shutil
import subprocess
from collections.abc import Sequence

from benchmarks.harness import ONE_CORE


def rscript(program: str) -> list[str]:
    """The command that runs an R program."""
    if shutil.which("Rscript") is None:
        raise SystemExit("R is not installed. On Debian: apt-get install r-cran-forecast")
    return ["Rscript", "-e", program]


def seconds_per_series(command: list[str], series: Sequence[Sequence[float]]) -> list[float]:
    """Give a peer one series per line. Its last line of output holds its total processor times."""
    lines = "".join(" ".join(map(str, values)) + "\n" for values in series)
    printed = subprocess.check_output(command, input=lines, env=os.environ | ONE_CORE, text=True)
    return [float(word) / len(series) for word in printed.splitlines()[-1].split()]
