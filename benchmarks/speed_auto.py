"""`auto`'s point forecast against R's ets plus auto.arima, on monthly series, one core each."""

import forecasting as fc
from benchmarks.harness import Ratio, cpu_seconds, print_ratios
from benchmarks.peers import rscript, seconds_per_series
from forecasting.core.parallel import one_core
from tests.support.competitions import cases

_EVERY = 46
_R_PROGRAM = """
suppressMessages(library(forecast))
run <- function(y) list(forecast(ets(y), h = 24), forecast(auto.arima(y), h = 24))
series <- lapply(strsplit(readLines("stdin"), " "), function(x) ts(as.numeric(x), frequency = 12))
invisible(run(window(AirPassengers, 1957)))
cat(sum(system.time(lapply(series, run))[1:2]))
"""


def measure() -> list[Ratio]:
    """Processor time per series, once both sides have loaded."""
    series = [case.train for case in cases()[::_EVERY]]
    [peer] = seconds_per_series(rscript(_R_PROGRAM), series)
    auto = fc.model("auto")
    auto.fit(fc.sample()["arrivals"])
    with one_core():
        ours = cpu_seconds(lambda: [auto.fit(y).forecast(24) for y in series]) / len(series)
    return [Ratio("`auto`, per series", ours, "R ets and auto.arima", peer, 1)]


if __name__ == "__main__":
    print_ratios(measure())
