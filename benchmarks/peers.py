"""Running R and the Python peers, on one core."""

import json
import os
import shutil
import subprocess
from collections.abc import Sequence

import pandas as pd

from benchmarks.harness import ONE_CORE, peer_python
from forecasting.data.series import future_index

_CHRONOS_MONTHS = 240
_CHRONOS = """
import json, sys
import numpy as np
try:
    from chronos import Chronos2Pipeline
except ImportError:
    sys.exit("Chronos-2 is not installed. Run `make peers CHRONOS=1`.")

job = json.load(sys.stdin)
pipeline = Chronos2Pipeline.from_pretrained("amazon/chronos-2", device_map="cpu")
forecasts = []
for group in job["groups"]:
    quantiles, _ = pipeline.predict_quantiles(
        [np.array(values, dtype="float32") for values in group],
        job["horizon"],
        [0.5, 0.1, 0.9],
        cross_learning=job["together"],
    )
    forecasts.append([each[0].tolist() for each in quantiles])
print(json.dumps(forecasts))
"""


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


def chronos_forecasts(
    groups: Sequence[Sequence[pd.Series]], horizon: int, together: bool
) -> list[list[pd.DataFrame]]:
    """Return Chronos-2's median and 80% range for each series of each group.

    Args:
        groups: Monthly series. The last twenty years of each are used.
        horizon: How many months to forecast.
        together: Whether the series of a group may learn from each other.
    """
    values = [[y.iloc[-_CHRONOS_MONTHS:].tolist() for y in group] for group in groups]
    job = json.dumps({"groups": values, "horizon": horizon, "together": together})
    command = [peer_python(), "-c", _CHRONOS]
    done = subprocess.run(
        command, input=job, env=os.environ | ONE_CORE, text=True, stdout=subprocess.PIPE
    )
    if done.returncode:
        raise SystemExit(done.returncode)
    return [
        [
            pd.DataFrame(rows, future_index(y.index, horizon), ["mean", "lower_80", "upper_80"])
            for y, rows in zip(group, forecasts, strict=True)
        ]
        for group, forecasts in zip(groups, json.loads(done.stdout.splitlines()[-1]), strict=True)
    ]
