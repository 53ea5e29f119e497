"""`auto` on data with COVID and holidays in it: ``python -m benchmarks.recent --help``."""

import argparse
from collections.abc import Iterator

import numpy as np
import pandas as pd

import forecasting as fc
from benchmarks.recent_data import HOLIDAY_SERIES, case, recent_rows
from forecasting.core.parallel import one_core
from forecasting.evaluation import metrics
from tests.support.competitions import Case

_HOLIDAY_YEARS, _CHINA_YEARS = (*range(2014, 2019), 2023, 2024), range(2008, 2013)
_LEAST_TRAINING = 48
_MISS_COSTS = 10  # 2 / alpha, for the 80% range


def scores(each: Case, model: str) -> dict[str, float]:
    """In percent of the actual values."""
    table, actual = fc.forecast(each.train, model, len(each.test)), each.test
    low, high = table["lower_80"], table["upper_80"]
    miss = (low - actual).clip(lower=0) + (actual - high).clip(lower=0)
    return {
        "MAPE": metrics.mape(actual, table["mean"]),
        "Bias": 100 * (table["mean"].sum() / actual.sum() - 1),
        "Inside the 80% range": 100 * (miss == 0).mean(),
        "Its width": 100 * ((high - low) / actual).mean(),
        "Interval score": 100 * ((high - low + _MISS_COSTS * miss) / actual).mean(),
    }


def recent(model: str, with_final: bool) -> pd.DataFrame:
    rows = recent_rows()
    rows = rows if with_final else rows[rows["use"] == "tune"]
    each = [scores(case(row.file, row.series, row.origin), model) for row in rows.itertuples()]
    table = pd.DataFrame(each, rows["use"])
    groups = {use: table.loc[use] for use in table.index.unique()} | {"all": table}
    return pd.DataFrame({f"{use} ({len(part)})": part.mean() for use, part in groups.items()}).T


def holiday_cases(file: str, series: str) -> Iterator[Case]:
    for year in _CHINA_YEARS if file.startswith("china") else _HOLIDAY_YEARS:
        each = case(file, series, f"{year}-12")
        if len(each.train) >= _LEAST_TRAINING and each.test.count() == 12:
            yield each


def holidays() -> pd.DataFrame:
    """The mean MAPE of each series."""

    def mape(cases: list[Case], find: bool) -> float:
        spec = fc.model("auto", find_holidays=find)
        return float(np.mean([metrics.mape(c.test, spec.fit(c.train).forecast(12)) for c in cases]))

    rows = {}
    for file, series in HOLIDAY_SERIES:
        cases = list(holiday_cases(file, series))
        rows[f"{file}: {series}"] = {"Without": mape(cases, False), "With": mape(cases, True)}
    table = pd.DataFrame(rows).T
    return pd.concat([table, table.mean().to_frame("Mean").T])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--model", default="auto")
    parser.add_argument(
        "--final", action="store_true", help="score the rows kept for the end, and the holidays"
    )
    options = parser.parse_args()
    with one_core():
        print(recent(options.model, options.final).round(1).to_string())
        if options.final:
            print(holidays().round(2).to_string())


if __name__ == "__main__":
    main()
