"""Three ways to flatter a forecast, each run beside the honest way on arrivals in Bali."""

from dataclasses import dataclass
from functools import lru_cache

import pandas as pd

from forecasting.evaluation.metrics import mape
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.papers.one_step import one_step
from forecasting.presets import ssa_wfts
from forecasting.ssa.continuation import recurrent_forecast
from forecasting.ssa.decomposition import decompose
from forecasting.ui.learn.lesson import bali

YEARS = range(2012, 2020)
WINDOWS, COUNTS = (24, 30, 36, 42, 48, 54), range(1, 16)
_TRAINING_YEARS = 10


@dataclass(frozen=True)
class Contrast:
    """Two forecasts of the same months."""

    flattering: pd.Series
    honest: pd.Series

    def scores(self) -> tuple[float, float, float]:
        """The MAPE of each, and of repeating the year before."""
        months = self.honest.index
        known = bali(months[0].year - 1, months[0].year)
        paths = (self.flattering, self.honest, known[months - 12])
        flattering, honest, naive = (mape(known[months], path) for path in paths)
        return flattering, honest, naive


def split(year: int) -> tuple[pd.Series, pd.Series]:
    return bali(year - _TRAINING_YEARS, year - 1), bali(year, year)


def forecast(train: pd.Series, window: int, count: int) -> pd.Series:
    """A year ahead, by one recurrence for the first `count` components."""
    spec = ComponentHybrid.build(window=window, groups=[range(1, count + 1)])
    return spec.fit(train).forecast(12)


@lru_cache(maxsize=256)
def decomposed_first(year: int, count: int, window: int = 48) -> Contrast:
    """The flattering forecast starts at the same month, from components that saw the test year."""
    train, test = split(year)
    group = range(1, count + 1)
    whole = decompose(pd.concat([train, test]), window)
    start, vectors = whole.series_of(group)[: len(train)], whole.subspace(group).vectors
    leaked = pd.Series(recurrent_forecast(start, vectors, len(test)), index=test.index)
    return Contrast(leaked.clip(lower=0), forecast(train, window, count))


@lru_cache(maxsize=len(YEARS) + 1)
def _errors(year: int) -> pd.Series:
    """The MAPE on one year of every setting, fitted to the years before it."""
    train, test = split(year)
    errors = {}
    for window in WINDOWS:
        ssa = decompose(train, window, max(COUNTS))
        for count in COUNTS:
            group = range(1, count + 1)
            path = recurrent_forecast(ssa.series_of(group), ssa.subspace(group).vectors, len(test))
            errors[window, count] = mape(test, path.clip(min=0))
    return pd.Series(errors).rename_axis(["window", "components"])


def tried(year: int, count: int) -> pd.DataFrame:
    """Some settings, with their errors on `year` and the year before. More tries keep the first."""
    errors = pd.DataFrame({"validation": _errors(year - 1), "test": _errors(year)})
    return errors.reset_index().sample(frac=1, random_state=0).head(count)


def tuned_on_test(year: int, count: int) -> Contrast:
    """The best of `count` settings on the test year, against the best on the year before."""
    errors, train = tried(year, count), split(year)[0]
    picks = (errors.nsmallest(1, column).iloc[0] for column in ("test", "validation"))
    return Contrast(*(forecast(train, int(p["window"]), int(p["components"])) for p in picks))


@lru_cache(maxsize=len(YEARS))
def told_each_month(year: int) -> Contrast:
    """One SSA-WFTS model, from February on: fed the actual errors, and left to itself."""
    train, test = split(year)
    fitted = ssa_wfts(train, "chen").fit(train)
    return Contrast(one_step(fitted, test), fitted.forecast(len(test)).iloc[1:])
