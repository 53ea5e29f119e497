"""Forecasts that add up, against separate ones: ``python -m benchmarks.markets [--validation]``.

Each is `auto`, twelve months ahead. The structure is found afresh from the data before each origin.
The method was chosen on the validation origins, whose forecasts cover no month of the test's.
"""

import argparse
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

import forecasting as fc
from benchmarks.markets_data import panel, tourism_large
from forecasting.batch.job import Job
from forecasting.batch.run import run_batch
from forecasting.evaluation.metrics import naive_error
from forecasting.panel.completion import hierarchy_of
from forecasting.panel.joint import JointForecast, to_forecast


def _origins(*spans: str, step: int = 3) -> list[str]:
    """Every few months of each span, such as ``2016-12:2018-12``."""
    each = (pd.period_range(*span.split(":"), freq="M")[::step] for span in spans)
    return [str(month) for months in each for month in months]


HORIZON = 12
GATES, JAPAN, TOURISM = "indonesia_arrivals_by_entry_point", "japan_arrivals_by_market", "large"
TEST = {
    GATES: _origins("2024-06:2025-06"),
    JAPAN: _origins("2016-12:2018-12", "2023-12:2024-12"),
    TOURISM: _origins("2013-12:2015-12"),
}
_EUROPE = _origins("2013-08:2018-12", step=8) + _origins("2022-12:2024-12", step=4)
VALIDATION = {
    GATES: ["2018-12", *_origins("2022-09:2023-06", step=1)],
    JAPAN: _origins("2006-12:2015-12", step=4) + _origins("2022-09:2022-12"),
    TOURISM: _origins("2004-12:2012-12", step=8),
    "indonesia_arrivals_main_gates_from_2014": _origins("2016-12:2018-12", step=2),
    "indonesia_exports_hs84_hs85_by_destination": _origins("2022-10:2024-10", step=6),
    "eurostat_foreign_nights_by_country": _EUROPE,
    "eurostat_domestic_nights_by_country": _EUROPE,
    "indonesia_rail_passengers": _origins("2010-12:2018-12", step=4) + _origins("2022-12:2025-06"),
    "malaysia_exports": _origins("2014-12:2018-12", step=4) + _origins("2022-12:2025-06"),
}
# TourismLarge's validation years are flat, so they are also bent into a rise and into a fall.
BENDS, _BENT_MONTHS, _BENT_ORIGINS = (0.04, -0.04), 30, _origins("2006-12:2012-12", step=24)
METHODS = ("min-trace", "bottom-up", "held")  # the last keeps the total's own, as the pages do
_JOB = Job(models=(("auto", fc.model("auto")),), horizon=HORIZON, scored=False, to_reconcile=True)


def scores(
    name: str, origins: list[str], jobs: int | None, folder: Path | None, bend: float = 0
) -> Iterator[dict]:
    """A row for each origin, method and series. `bend` adds yearly growth before the first."""
    table, parts, levels = tourism_large() if name == TOURISM else (panel(name), None, {})
    if bend:
        months = table.index.asi8 - pd.Period(origins[0], "M").ordinal + _BENT_MONTHS
        table = table.mul(np.exp(bend * np.maximum(months, 0) / 12), axis=0)
    whole = hierarchy_of(table, parts)
    top = whole.roots[0]
    levels = levels or {"Total": [top]} | {
        f"{len(published)} series": published
        for each in whole.breakdowns(top)
        if (published := [series for series in each.members if series not in whole.others])
    }
    for origin in origins:
        hierarchy = hierarchy_of(table.loc[:origin], parts)
        results = run_batch(hierarchy.table[to_forecast(hierarchy)], _JOB, folder, jobs)
        own = results.base_forecasts("auto")
        joint = JointForecast.of(hierarchy, own)
        tables = {
            "separate": JointForecast.of(hierarchy_of(hierarchy.table, {}), joint.base).table(),
            "min-trace": joint.table(),
            "bottom-up": JointForecast.of(hierarchy, own, "bottom-up").table(),
            "held": JointForecast.of(hierarchy, own, held=top).table(),
        }
        for level, names in levels.items():
            for series in names:
                actual = whole.table[series].reindex(joint.index)
                scale = naive_error(hierarchy.table[series], 12)
                for method, forecasts in tables.items():
                    rows = forecasts.loc[series][actual.notna()]
                    known, errors = actual.dropna(), (rows["mean"] - actual).dropna()
                    yield {
                        "level": level,
                        "method": method,
                        "RMSE": np.sqrt((errors**2).mean()),
                        "MASE": errors.abs().mean() / scale,
                        "80%": known.between(rows["lower_80"], rows["upper_80"]).mean(),
                        "95%": known.between(rows["lower_95"], rows["upper_95"]).mean(),
                    }


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    """By level: each method's mean error over that of separate forecasts, and the coverage."""
    both = pd.concat([rows, rows.assign(level="All series")])
    means = both.groupby(["level", "method"], sort=False).mean().unstack(sort=False)
    columns = {
        f"{score} {method}": means[score, method] / means[score, "separate"]
        for method in METHODS
        for score in ("RMSE", "MASE")
    }
    for level in ("80%", "95%"):
        columns |= {f"{level} {m}": means[level, m] for m in ("min-trace", "separate")}
    return pd.DataFrame(columns)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--validation", action="store_true")
    parser.add_argument("--jobs", type=int)
    parser.add_argument("--folder", type=Path, help="where to keep finished series")
    options = parser.parse_args()
    for name, origins in (VALIDATION if options.validation else TEST).items():
        found = summary(pd.DataFrame(scores(name, origins, options.jobs, options.folder)))
        print(f"\n{name}, from {', '.join(origins)}\n{found.round(3).to_string()}", flush=True)
    for bend in BENDS if options.validation else ():
        each = (scores(TOURISM, [o], options.jobs, options.folder, bend) for o in _BENT_ORIGINS)
        found = summary(pd.DataFrame(chain.from_iterable(each)))
        print(f"\n{TOURISM}, bent by {bend:+.0%} a year\n{found.round(3).to_string()}", flush=True)
