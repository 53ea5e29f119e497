"""Drivers in seeded simulation, and Bali with the rupiah: ``python -m benchmarks.drivers``."""

import argparse
from itertools import cycle, islice

import pandas as pd

import forecasting as fc
from forecasting.evaluation.metrics import mape
from tests.support.driver_cases import ERRORS, HORIZON, driver_case

# The kind of driver, its elasticity, and the months of data.
DESIGNS = (
    ("rate", 0.8, 144),
    ("seats", 0.8, 144),
    ("routes", 0.8, 144),
    ("rate", 0.8, 48),
    ("rate", 0.15, 144),
    ("rate", 0.0, 144),
    ("rate", 0.0, 48),
    ("seats", 0.0, 144),
    ("trend", 0.0, 144),
)


def run(seed: int, errors: str, driver: str, effect: float, length: int) -> dict[str, float]:
    """Score one simulated series without its driver, and with its future known and forecast."""
    case = driver_case(seed, effect, driver, errors, length)
    spec = fc.model("auto", treatment={"drivers": ["x"]})
    found = spec.fit(case.y, case.past).effects.loc["x"]
    scores = {
        "holds truth": found.lower_95 <= effect <= found.upper_95,
        "clear": found.clear,
        "lag found": found.lag == case.lag,
    }
    for name, table in {
        "without": fc.forecast(case.y, "auto", HORIZON),
        "known": fc.forecast(case.y, spec, HORIZON, drivers=case.past, scenario=case.future),
        "forecast": fc.forecast(case.y, spec, HORIZON, drivers=case.past),
    }.items():
        scores[f"MAPE {name}"] = mape(case.actual, table["mean"]) / 100
        scores[f"in 80% {name}"] = case.actual.between(table.lower_80, table.upper_80).mean()
    return scores


def simulation(runs: int) -> pd.DataFrame:
    """Return each design's mean scores, in percent. The runs take the kinds of errors in turn."""
    rows = {}
    for place, design in enumerate(DESIGNS):
        seeded = enumerate(islice(cycle(ERRORS), runs), 1000 * place)
        rows[design] = pd.DataFrame([run(seed, errors, *design) for seed, errors in seeded]).mean()
    return 100 * pd.DataFrame(rows).T


def bali(end: str, origins: int) -> None:
    """Print the rupiah's effect, and a backtest with and without it from half-yearly origins."""
    table = fc.sample("bali_arrivals_and_rupiah").loc[:end]
    y, spec = table["arrivals"], fc.model("auto", treatment={"drivers": ["idr_per_usd"]})
    models = {"without": fc.model("auto"), "with": spec}
    print(f"\nBali, 2010 to {end}", spec.fit(y, table).effects.round(2), sep="\n")
    print(fc.compare(y, models, 12, origins, step=6, drivers=table).scores["mape"].round(2))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=90, help="series for each design (90)")
    print(simulation(parser.parse_args().runs).round(2).to_string())
    bali("2019", 10)
    bali("2024", 3)
