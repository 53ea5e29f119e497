"""The series that lessons share, and their scores year by year."""

from collections.abc import Callable, Iterable
from functools import lru_cache

import pandas as pd

from forecasting.core.messages import msg
from forecasting.data.samples import sample
from forecasting.data.series import Array
from forecasting.evaluation.backtest import Backtest, backtest
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec
from forecasting.ui.learn.controls import Slider

BALI = "bali_arrivals"
YEARS = range(1992, 2020)  # each has ten years of Bali's arrivals before it, and no COVID
YEAR = Slider("year", msg("Test year in Bali"), YEARS[-1], YEARS[0], YEARS[-1])
_TRAINING_YEARS = 10


def monthly(values: Array) -> pd.Series:
    """Made-up numbers on a calendar, which `decompose` needs and the lessons never show."""
    return pd.Series(values, index=pd.period_range("2000-01", periods=len(values), freq="M"))


def years_of(name: str, first: int, last: int) -> pd.Series:
    return sample(name).iloc[:, 0].loc[f"{first}-01" : f"{last}-12"]


def bali(first: int, last: int) -> pd.Series:
    """Whole years of foreign arrivals in Bali."""
    return years_of(BALI, first, last)


@lru_cache(maxsize=100)
def plan_for(year: int, name: str = BALI) -> Plan:
    """Return a backtest of one year of a sample, trained on up to ten years before it."""
    return Plan.at_end(years_of(name, year - _TRAINING_YEARS, year), 12)


def tests_of(
    build: Callable[[pd.Series], Spec], years: Iterable[int] = YEARS, name: str = BALI
) -> dict[int, Backtest]:
    """Return a true forecast of each year, by a model that is built from the years before it."""
    plans = {year: plan_for(year, name) for year in years}
    return {year: backtest(plan, build(plan.train())) for year, plan in plans.items()}
