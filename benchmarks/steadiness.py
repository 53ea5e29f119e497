"""How far one more month moves `auto`: ``python -m benchmarks.steadiness [--final]``.

A month is ordinary if it lies inside its 95% range, and in no shock that is found then or later.
The two forecasts are compared over the twelve months that follow it.
"""

import argparse
from itertools import pairwise

import pandas as pd
from joblib import Parallel, delayed

import forecasting as fc
from benchmarks.recent_data import design_series, final_series
from forecasting.core.parallel import cores, one_core
from forecasting.data.shocks.detection import without_shocks
from forecasting.evaluation.intervals.outlook import outlook

_ORIGINS = pd.period_range("2023-03", "2025-06", freq="M")
_FAR = {"Forecast": 0.15, "Width": 1 / 3, "One month": 1 / 3}


def moves(y: pd.Series) -> list[dict[str, float]]:
    """For each ordinary month: the change in the total, and in the 80% ranges' widths.

    Those are compared as a sum, and for the one month whose width changes most.
    """
    auto = fc.model("auto")
    with one_core():
        ahead = [outlook(auto, y.loc[:origin], 13) for origin in _ORIGINS.intersection(y.index)]
        hindsight = auto.fit(y).shocks
    rows = []
    for before, after in pairwise(ahead):
        month, old, new = before.mean.index[0], before.table.iloc[1:], after.table.iloc[:-1]
        value = without_shocks(y, [*hindsight, *after.fitted.shocks])[0][month]
        if before.table["lower_95"][month] <= value <= before.table["upper_95"][month]:
            widths = [table["upper_80"] - table["lower_80"] for table in (old, new)]
            rows.append(
                {
                    "Forecast": abs(new["mean"].sum() / old["mean"].sum() - 1),
                    "Width": abs(widths[1].sum() / widths[0].sum() - 1),
                    "One month": (widths[1] / widths[0] - 1).abs().max(),
                    "series": y.name,
                    "month": month,
                }
            )
    return rows


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--final", action="store_true", help="use the series kept for the end")
    series = list(final_series() if parser.parse_args().final else design_series())
    found = Parallel(cores())(map(delayed(moves), series))
    table = pd.DataFrame([row for rows in found for row in rows])
    print(f"{len(table):,} ordinary months of {len(series)} series")
    for name, far in _FAR.items():
        sizes = table[name]
        print(
            f"{name}: median {sizes.median():.1%}, 99th percentile {sizes.quantile(0.99):.1%}, "
            f"largest {sizes.max():.1%}; {(sizes >= far).sum()} moved by {far:.0%} or more"
        )
    print(table.nlargest(8, "One month").to_string(index=False, float_format="{:.0%}".format))


if __name__ == "__main__":
    main()
