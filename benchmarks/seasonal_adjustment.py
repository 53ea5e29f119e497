"""`fc.adjust` against X-13 and in simulation: ``python -m benchmarks.seasonal_adjustment``."""

import argparse
from collections.abc import Iterator

import numpy as np
import pandas as pd

import forecasting as fc
from benchmarks.recent_data import table
from forecasting.core.parallel import one_core
from forecasting.data.series import checked_series
from forecasting.seasonal_adjustment.adjustment import SeasonalAdjustment, seasonal_adjustment
from forecasting.seasonal_adjustment.seasonality_tests import f_test, qs_test
from tests.support.paths import SHARED

_LEVEL = 0.01  # of the tests for seasonality
_MONTHS, _FOLLOWED = 120, 24  # of a simulated series, and of the time after its turn
# In logs: the growth in a month, the noise, its autocorrelation, and the steps of a random walk.
TRENDS = {
    "Rising 6% a year, noise 3%": (0.005, 0.03, 0.0, 0.0),
    "Rising 12% a year, noise 2%": (0.01, 0.02, 0.0, 0.0),
    "Level, noise 3%": (0.0, 0.03, 0.0, 0.0),
    "Rising 6% a year, noise 3% with a correlation of 0.5": (0.005, 0.03, 0.5, 0.0),
    "Rising 6% a year, noise 2%, random walk 1.5%": (0.005, 0.02, 0.0, 0.015),
}


def reference() -> pd.DataFrame:
    """Return X-13's first and final figures of each month's adjusted change."""
    return pd.read_csv(SHARED / "reference" / "x13_latest_month.csv")


def _spans() -> Iterator[tuple[pd.Series, pd.DataFrame]]:
    for _span, rows in reference().groupby(["file", "series", "start", "end"], sort=False):
        first = rows.iloc[0]
        yield table(first["file"])[first["series"]].loc[first["start"] : first["end"]], rows


def _changes(y: pd.Series) -> pd.Series:
    return 100 * np.log(fc.adjust(y)["adjusted"].where(y > 0)).diff()


def revisions() -> pd.DataFrame:
    """Return the mean revision, and the mean distance from the middle of the two final figures."""
    scores = []
    for y, rows in _spans():
        finals = _changes(y)
        for row in rows.itertuples():
            first, final = _changes(y.loc[: row.month]).iloc[-1], finals[row.month]
            middle = (final + row.final) / 2
            gaps = [first - final, row.first - row.final, first - middle, row.first - middle]
            scores.append(["Before 2020" if row.month < "2020" else "After COVID", *np.abs(gaps)])
    columns = ["Months", "Revision", "X-13's revision", "Distance", "X-13's distance"]
    means = pd.DataFrame(scores, columns=columns).groupby("Months", sort=False).mean()
    means.insert(2, "Revision ratio", means["Revision"] / means["X-13's revision"])
    return means.assign(**{"Distance ratio": means["Distance"] / means["X-13's distance"]})


def seasonality_left() -> pd.DataFrame:
    """Return in how many of the reference's series each test finds seasons, outside shocks."""
    found = []
    for y, _rows in _spans():
        made = seasonal_adjustment(checked_series(y))
        for column in ("published", "adjusted"):
            logs = np.log(made.table[column].where(made.is_ordinary).to_numpy())
            found.append([column, 1, qs_test(logs, 12) < _LEVEL, f_test(logs, 12) < _LEVEL])
    columns = ["Values", "Series", "QS", "F"]
    return pd.DataFrame(found, columns=columns).groupby("Values", sort=False).sum()


def simulated(
    terms: tuple[float, ...], seed: int, turns: bool = False, seasons: float = 0.15
) -> pd.Series:
    """Return a series with one of `TRENDS`. If it `turns`, its growth is reversed near the end."""
    (growth, size, correlation, step), random = terms, np.random.default_rng(seed)
    months = np.arange(_MONTHS + _FOLLOWED)
    level = growth * (_MONTHS - 1 - np.abs(months - _MONTHS + 1) if turns else months)
    weights = correlation**months * np.sqrt(1 - correlation**2)
    noise = np.convolve(random.normal(0, size, len(months)), weights)[months]
    walk = random.normal(0, step, len(months)).cumsum()
    pattern = seasons * random.normal(size=12)[months % 12]
    index = pd.period_range("2005-01", periods=len(months), freq="M")
    return checked_series(pd.Series(1000 * np.exp(level + noise + walk + pattern), index))


def _month_by_month(y: pd.Series, step: int = 1) -> Iterator[SeasonalAdjustment]:
    return (seasonal_adjustment(y.iloc[: _MONTHS + k]) for k in range(1, _FOLLOWED + 1, step))


def turns(runs: int) -> pd.DataFrame:
    """Return how often a steady trend is misread, and the median months to find a real turn."""
    rows = {}
    for name, terms in TRENDS.items():
        steady = [
            made.direction
            for seed in range(4 * runs)
            for made in _month_by_month(simulated(terms, seed), step=6)
        ]
        row = {
            "Said to have turned, %": 100
            * np.mean([bool(d and d.turn == "confirmed") for d in steady]),
            "Said to fall, %": 100 * np.mean([bool(d and d.sign < 0) for d in steady]),
        }
        if terms[0]:
            delays = [_delays(simulated(terms, seed, turns=True)) for seed in range(runs)]
            names = ("Months until it falls", "Months until it has turned")
            row |= dict(zip(names, np.median(delays, axis=0), strict=True))
        rows[name] = row
    return pd.DataFrame(rows).T


def _delays(y: pd.Series) -> tuple[float, float]:
    falls = np.inf
    for months, made in enumerate(_month_by_month(y), 1):
        if made.direction and made.direction.sign < 0:
            falls = min(falls, months)
            if made.direction.turn == "confirmed":
                return falls, months
    return falls, np.inf


def left_alone(runs: int) -> float:
    """Return the percentage of series without seasons that come back unchanged."""
    each = (simulated(terms, seed, seasons=0) for terms in TRENDS.values() for seed in range(runs))
    return 100 * float(np.mean([np.array_equal(fc.adjust(y)["adjusted"], y) for y in each]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=25, help="simulated turns of each kind")
    runs = parser.parse_args().runs
    with one_core():
        print(turns(runs).round(1).to_string())
        print(f"Series without seasons that are left alone: {left_alone(4 * runs):.1f}%")
        print(revisions().round(2).to_string())
        print(seasonality_left().to_string())


if __name__ == "__main__":
    main()
