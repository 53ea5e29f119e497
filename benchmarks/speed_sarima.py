"""Automatic SARIMA against R's auto.arima on monthly Tourism series, one core each.

python -m benchmarks.speed_sarima              time on 8 series
python -m benchmarks.speed_sarima --accuracy   mean MASE on all 366, against R's stored figures
"""

import argparse

import numpy as np
import pandas as pd

from benchmarks.harness import ROOT, Ratio, cpu_seconds, print_ratios
from benchmarks.peers import rscript, seconds_per_series
from forecasting.core.parallel import one_core
from forecasting.evaluation.metrics import mase
from forecasting.models.sarima import Sarima, warm_up
from tests.support.competitions import cases

_EVERY = 46
_R_PROGRAM = """
suppressMessages(library(forecast))
series <- lapply(strsplit(readLines("stdin"), " "), function(x) ts(as.numeric(x), frequency = 12))
airline <- function(y) Arima(y, c(0, 1, 1), c(0, 1, 1), lambda = 0)
for (fit in c(auto.arima, airline)) {
  invisible(forecast(fit(window(AirPassengers, 1957))))
  cat(sum(system.time(for (y in series) forecast(fit(y), h = 24))[1:2]), "")
}
"""


def measure() -> list[Ratio]:
    """Processor time per series for a fit and its forecast, once both sides have loaded."""
    chosen = [case for case in cases() if case.train.min() > 0][::_EVERY]
    automatic, airline = seconds_per_series(rscript(_R_PROGRAM), [case.train for case in chosen])
    fixed = Sarima(order=(0, 1, 1), seasonal_order=(0, 1, 1), transform="log")
    warm_up()

    def seconds(spec: Sarima) -> float:
        with one_core():
            total = cpu_seconds(lambda: [spec.fit(case.train).forecast(24) for case in chosen])
        return total / len(chosen)

    return [
        Ratio("Automatic SARIMA, per series", seconds(Sarima()), "R auto.arima", automatic, 0.5),
        Ratio("Airline model on logs, per series", seconds(fixed), "R Arima", airline),
    ]


def accuracy() -> list[Ratio]:
    """Mean MASE over the test parts, 24 months ahead."""
    scores = [
        mase(case.test, Sarima().fit(case.train).forecast(len(case.test)), case.train, 12)
        for case in cases()
    ]
    reference = pd.read_csv(ROOT / "tests" / "reference" / "tourism_monthly_r.csv")["arima_mase"]
    job = f"Automatic SARIMA, mean of {len(scores)} series"
    return [Ratio(job, float(np.mean(scores)), "R auto.arima", reference.mean(), 1.02, "MASE")]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Automatic SARIMA against R's auto.arima.")
    parser.add_argument("--accuracy", action="store_true", help="score all 366 series instead")
    print_ratios(accuracy() if parser.parse_args().accuracy else measure())
