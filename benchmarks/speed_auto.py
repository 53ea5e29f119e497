"""`auto` with its ranges against statsforecast's AutoETS with its own, on one core each."""

import forecasting as fc
from benchmarks.harness import Ratio, cpu_seconds, peer_python, print_ratios
from benchmarks.peers import seconds_per_series
from forecasting.core.parallel import one_core
from tests.support.competitions import cases

_EVERY = 12
_PEER = """
import sys, time
import numpy as np
from statsforecast.models import AutoETS

def run(y):
    return AutoETS(season_length=12).forecast(y, 24, level=[80, 95])

series = [np.array(line.split(), dtype=float) for line in sys.stdin]
run(series[0][:60])
start = time.process_time()
for y in series:
    run(y)
print(time.process_time() - start)
"""


def measure() -> list[Ratio]:
    """Processor time per monthly series, once both sides have loaded. Ours looks for holidays."""
    series = [case.train for case in cases()[::_EVERY]]
    [peer] = seconds_per_series([peer_python(), "-c", _PEER], series)
    fc.forecast(fc.sample()["arrivals"])
    with one_core():
        ours = cpu_seconds(lambda: [fc.forecast(y, "auto", 24) for y in series]) / len(series)
    return [Ratio("`auto` with ranges, per series", ours, "statsforecast AutoETS", peer, 1)]


if __name__ == "__main__":
    print_ratios(measure())
