"""`auto` on data with COVID and holidays in it: ``python -m benchmarks.recent --help``.

The short-history benchmark is the same forecasts, with the history cut to begin in a later year.
With ``--together``, a series is forecast with the rest of its table. The model ``chronos-2`` is the
peer, which then gets all the scored series of an origin at once.
"""

import argparse
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain

import numpy as np
import pandas as pd

import forecasting as fc
from benchmarks import recent_data
from benchmarks.peers import chronos_forecasts
from benchmarks.recent_data import HOLIDAY_SERIES, case, recent_rows
from forecasting.core.parallel import one_core
from forecasting.evaluation import metrics
from tests.support.competitions import Case

_HOLIDAY_YEARS, _CHINA_YEARS = (*range(2014, 2019), 2023, 2024), range(2008, 2013)
HISTORIES = {"whole": None, "from 2019": "2019-01", "from 2020": "2020-01", "from 2022": "2022-01"}
_PEER, _HORIZON = "chronos-2", 12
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


def scored_rows(model: str, history: str, with_final: bool, together: bool = False) -> pd.DataFrame:
    """Return the benchmark's rows, each with the scores of a model on one of `HISTORIES`."""
    rows = recent_rows()
    rows = (rows if with_final else rows[rows["use"] == "tune"]).sort_values(["origin", "file"])
    cases = pd.Series([case(r.file, r.series, r.origin) for r in rows.itertuples()], rows.index)
    first = HISTORIES[history]
    if model == _PEER:
        groups = [[c.train.loc[first:] for c in some] for _, some in cases.groupby(rows["origin"])]
        forecasts = [*chain.from_iterable(chronos_forecasts(groups, _HORIZON, together))]
    elif together:
        forecasts = [
            _with_its_table(row.file, first, row.origin, model).loc[row.series]
            for row in rows.itertuples()
        ]
    else:
        forecasts = [fc.forecast(each.train.loc[first:], model, _HORIZON) for each in cases]
    scored = [
        scores(forecast.loc[each.test.index], each.test)
        for forecast, each in zip(forecasts, cases, strict=True)
    ]
    return rows[["file", "series", "origin", "use", "snaive_mape"]].join(
        pd.DataFrame(scored, rows.index)
    )


@lru_cache(maxsize=1)
def _with_its_table(file: str, first: str | None, origin: str, model: str) -> pd.DataFrame:
    return fc.forecast_many(recent_data.table(file).loc[first:origin], model, _HORIZON, jobs=1)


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
    parser.add_argument("--model", default="auto", help=f"one of ours, or {_PEER}")
    parser.add_argument("--together", action="store_true")
    parser.add_argument("--history", nargs="+", choices=HISTORIES, default=[*HISTORIES])
    parser.add_argument(
        "--final", action="store_true", help="score the rows kept for the end, and the holidays"
    )
    options = parser.parse_args()
    with one_core():
        for history in options.history:
            print(f"History: {history}")
            rows = scored_rows(options.model, history, options.final, options.together)
            print(summary(rows).round(1).to_string(), flush=True)
        if options.final and options.model != _PEER and not options.together:
            print(holidays().round(2).to_string())


if __name__ == "__main__":
    main()
