"""Automatic TBATS against R's and statsforecast's on monthly Tourism series, one core each.

python -m benchmarks.speed_tbats              time on 5 series
python -m benchmarks.speed_tbats --accuracy   mean MASE on all 366, against R's stored figures
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Sequence

import pandas as pd

from benchmarks.competitions import cases
from benchmarks.harness import ONE_CORE, ROOT, Ratio, cpu_seconds, peer_python, print_ratios
from forecasting.evaluation.metrics import mase
from forecasting.models.tbats import Tbats, warm_up
from forecasting.runtime import one_core

_EVERY = 75
# Each program reads a series per line, warms up on a short one, and prints its processor time.
_R_PROGRAM = """
suppressMessages(library(forecast))
run <- function(x) forecast(tbats(ts(as.numeric(x), frequency = 12), use.parallel = FALSE), h = 24)
rows <- strsplit(readLines("stdin"), " ")
invisible(run(rows[[1]][1:30]))
cat(sum(system.time(lapply(rows, run))[1:2]))
"""
_STATSFORECAST_PROGRAM = """
import sys, time
import numpy as np
from statsforecast.models import AutoTBATS
rows = [np.array(line.split(), dtype=float) for line in sys.stdin]
AutoTBATS(season_length=12).forecast(rows[0][:48], h=24)
start = time.process_time()
for row in rows:
    AutoTBATS(season_length=12).forecast(row, h=24)
print(time.process_time() - start)
"""


def measure() -> list[Ratio]:
    """Processor time per series for a fit and its forecast, once each side has loaded."""
    series = [case.train for case in cases()[::_EVERY]]
    peers = {
        "statsforecast": _peer_seconds([peer_python(), "-c", _STATSFORECAST_PROGRAM], series),
        "R tbats": r_seconds(series),
    }
    warm_up()
    with one_core():
        ours = cpu_seconds(lambda: [Tbats().fit(y).forecast(24) for y in series]) / len(series)
    return [Ratio("Automatic TBATS, per series", ours, *peer, 0.1) for peer in peers.items()]


def accuracy() -> list[Ratio]:
    """Mean MASE over the test parts, 24 months ahead."""
    table = pd.read_csv(ROOT / "tests" / "reference" / "tourism_monthly_r.csv", index_col="series")
    for case in cases():
        forecast = Tbats().fit(case.train).forecast(len(case.test))
        table.loc[case.name, "ours"] = mase(case.test, forecast, case.train, 12)
    ours, theirs = table[["ours", "tbats_mase"]].mean(skipna=False)
    return [Ratio(f"TBATS, mean of {len(table)} series", ours, "R tbats", theirs, 1.02, "MASE")]


def r_seconds(series: Sequence[Sequence[float]]) -> float:
    """The processor time of R's `tbats` per monthly series."""
    if shutil.which("Rscript") is None:
        raise SystemExit("R is not installed. On Debian: apt-get install r-cran-forecast")
    return _peer_seconds(["Rscript", "-e", _R_PROGRAM], series)


def _peer_seconds(command: list[str], series: Sequence[Sequence[float]]) -> float:
    lines = "".join(" ".join(map(str, values)) + "\n" for values in series)
    printed = subprocess.check_output(command, input=lines, env=os.environ | ONE_CORE, text=True)
    return float(printed.split()[-1]) / len(series)


if __name__ == "__main__":
    print_ratios(accuracy() if "--accuracy" in sys.argv[1:] else measure())
