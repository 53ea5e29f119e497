"""Automatic TBATS against R's and statsforecast's on monthly Tourism series, one core each.

python -m benchmarks.speed_tbats              time on 5 series
python -m benchmarks.speed_tbats --accuracy   mean MASE on all 366, against R's stored figures
"""

import sys
from collections.abc import Sequence

import pandas as pd

from benchmarks.harness import ROOT, Ratio, cpu_seconds, peer_python, print_ratios
from benchmarks.peers import rscript, seconds_per_series
from forecasting.core.parallel import one_core
from forecasting.evaluation.metrics import mase
from forecasting.models.tbats import Tbats, warm_up
from tests.support.competitions import cases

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
    python = [peer_python(), "-c", _STATSFORECAST_PROGRAM]
    peers = {
        "statsforecast": seconds_per_series(python, series)[0],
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
    return seconds_per_series(rscript(_R_PROGRAM), series)[0]


if __name__ == "__main__":
    print_ratios(accuracy() if "--accuracy" in sys.argv[1:] else measure())
