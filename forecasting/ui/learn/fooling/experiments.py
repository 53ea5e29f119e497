"""Three ways to flatter a forecast, each run beside the honest way on arrivals in Bali."""

from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product

import pandas as pd

from forecasting.evaluation.backtest import Backtest, backtest, baseline
from forecasting.evaluation.plan import Plan
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.presets import ssa_wfts
from forecasting.ssa.continuation import recurrent_forecast
from forecasting.ssa.decomposition import decompose
from forecasting.studies.corrections import corrected_one_step
from forecasting.ui.learn.data import plan_for

YEARS = range(2012, 2020)
WINDOWS, COUNTS = (24, 30, 36, 42, 48, 54), range(1, 16)


@dataclass(frozen=True)
class Contrast:
    """Two forecasts under one plan."""

    flattering: Backtest
    honest: Backtest

    def scores(self) -> list[float]:
        """Return the MAPE of each, and of repeating the year before."""
        return [test.score for test in (self.flattering, self.honest, baseline(self.honest.plan))]


def honest_test(plan: Plan, window: int, count: int) -> Backtest:
    """By one recurrence for the first `count` components."""
    return backtest(plan, BasicSsa.build(window=window, groups=[range(1, count + 1)]))


@lru_cache(maxsize=256)
def decomposed_first(year: int, count: int, window: int = 48) -> Contrast:
    """The flattering forecast starts at the same month, from components that saw the test year."""
    plan, group = plan_for(year), range(1, count + 1)
    whole = decompose(plan.y, window)
    start, vectors = whole.series_of(group)[: -plan.horizon], whole.subspace(group).vectors
    leaked = recurrent_forecast(start, vectors, plan.horizon).clip(min=0)
    honest = honest_test(plan, window, count)
    return Contrast(Backtest(plan, honest.spec, leaked[None]), honest)


@lru_cache(maxsize=len(YEARS) + 1)
def _errors(year: int) -> pd.Series:
    """Return the MAPE on one year of every setting, fitted to the years before it."""
    plan = plan_for(year)
    errors = {setting: honest_test(plan, *setting).score for setting in product(WINDOWS, COUNTS)}
    return pd.Series(errors).rename_axis(["window", "components"])


def tried(year: int, count: int) -> pd.DataFrame:
    """Some settings, with their errors on `year` and the year before. More tries keep the first."""
    errors = pd.DataFrame({"validation": _errors(year - 1), "test": _errors(year)})
    return errors.reset_index().sample(frac=1, random_state=0).head(count)


def tuned_on_test(year: int, count: int) -> Contrast:
    """Return the best of `count` settings on the test year, against the best on the year before."""
    errors, plan = tried(year, count), plan_for(year)
    picks = (errors.nsmallest(1, column).iloc[0] for column in ("test", "validation"))
    return Contrast(*(honest_test(plan, int(p["window"]), int(p["components"])) for p in picks))


@lru_cache(maxsize=len(YEARS))
def told_each_month(year: int) -> Contrast:
    """Return one SSA-WFTS model, from February on: fed the actual errors, and left to itself."""
    plan = plan_for(year)
    plan = replace(plan, scored=plan.y.index.month > 1)
    train, months = plan.train(), plan.periods()
    spec = ssa_wfts(train, "chen")
    told = corrected_one_step(spec.fit(train), plan.y[months])
    return Contrast(Backtest(plan, spec, told.to_numpy()[None]), backtest(plan, spec))
