"""A driver's effect against statsmodels' SARIMAX: ``python -m benchmarks.speed_drivers``."""

import numpy as np
from statsmodels.tsa.statespace.sarimax import SARIMAX

import forecasting as fc
from benchmarks.harness import Ratio, cpu_seconds, print_ratios
from forecasting.core.parallel import one_core, quiet
from tests.support.driver_cases import DriverCase, driver_case

_SERIES = 6


def _ours(case: DriverCase) -> None:
    fc.model("snaive", treatment={"drivers": ["x"]}).fit(case.y, case.past)


def _sarimax(case: DriverCase) -> None:
    y, x = np.log(case.y)[case.lag :], np.log(case.past).shift(case.lag).dropna()
    SARIMAX(y, x, (0, 1, 1), (0, 1, 1, 12), simple_differencing=True).fit(disp=False)


def measure() -> list[Ratio]:
    """Processor time per series. SARIMAX is told the lag.

    Ours also searches 13 lags, looks for shocks and holidays, and forecasts the driver.
    """
    first, *cases = (driver_case(seed, 0.8) for seed in range(_SERIES + 1))
    with one_core(), quiet():
        _ours(first)
        _sarimax(first)
        ours, peer = (
            cpu_seconds(lambda fit=fit: [*map(fit, cases)]) / _SERIES  # type: ignore[misc]
            for fit in (_ours, _sarimax)
        )
    return [Ratio("A driver's effect, per series", ours, "one SARIMAX fit", peer, 0.5)]


if __name__ == "__main__":
    print_ratios(measure())
