"""`auto` on data with COVID and holidays in it: ``python -m benchmarks.recent --help``.

The short-history benchmark is the same forecasts, with the history cut to begin in 2019 or 2020.
"""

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
HISTORIES = {"whole": None, "from 2019": "2019-01", "from 2020": "2020-01"}
_LEAST_TRAINING = 48
_MISS_COSTS = 10  # 2 / alpha, for the 80% range


def scores(table: pd.DataFrame, actual: pd.Series) -> dict[str, float]:
    """Score a forecast with its 80% range, in percent of the actual values."""
    low, high = table["lower_80"], table["upper_80"]
    miss = (low - actual).clip(lower=0) + (actual - high).clip(lower=0)
    return {
        "MAPE": metrics.mape(actual, table["mean"]),
        "Bias": 100 * (table["mean"].sum() / actual.sum() - 1),
        "Inside the 80% range": 100 * (miss == 0).mean(),
        "Its width": 100 * ((high - low) / actual).mean(),
        "Interval score": 100 * ((high - low + _MISS_COSTS * miss) / actual).mean(),
    }


def scored_rows(model: str, history: str, with_final: bool) -> pd.DataFrame:
    """Return the benchmark's rows, each with the scores of a model on one of `HISTORIES`."""
    rows = recent_rows()
    rows = rows if with_final else rows[rows["use"] == "tune"]
    cases = (case(row.file, row.series, row.origin) for row in rows.itertuples())
    scored = [
        scores(fc.forecast(each.train.loc[HISTORIES[history] :], model, len(each.test)), each.test)
        for each in cases
    ]
    return rows[["file", "series", "origin", "use", "snaive_mape"]].join(
        pd.DataFrame(scored, rows.index)
    )


def summary(rows: pd.DataFrame) -> pd.DataFrame:
    """Return the mean scores of the rows of each use, and of all."""
    is_far_off = rows["MAPE"] > 2 * rows["snaive_mape"]
    table = rows.drop(columns="snaive_mape").assign(**{"Twice seasonal naive": 100 * is_far_off})
    groups = dict(iter(table.groupby("use"))) | {"all": table}
    return pd.DataFrame(
        {f"{use} ({len(part)})": part.mean(numeric_only=True) for use, part in groups.items()}
    ).T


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
    parser.add_argument("--history", nargs="+", choices=HISTORIES, default=[*HISTORIES])
    parser.add_argument(
        "--final", action="store_true", help="score the rows kept for the end, and the holidays"
    )
    options = parser.parse_args()
    with one_core():
        for history in options.history:
            print(f"History: {history}")
            print(summary(scored_rows(options.model, history, options.final)).round(1).to_string())
        if options.final:
            print(holidays().round(2).to_string())


if __name__ == "__main__":
    main()
