"""How models would have done on each market, from several origins."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from threading import Condition

import numpy as np
import pandas as pd
from cachetools import LRUCache, cached

from forecasting.core.errors import InputError
from forecasting.core.messages import Message
from forecasting.data.series import checked_series, fingerprint, trimmed
from forecasting.evaluation.backtest import backtest
from forecasting.evaluation.origins import spread_out
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec
from forecasting.project.market_models import MarketModels
from forecasting.project.project import BASELINE

ORIGINS = 3


@dataclass(frozen=True)
class Miss:
    """The sum of the absolute errors, in percent of the sum of the actual values.

    Unlike MAPE it is defined where some of those are zero, as they are in small markets.
    """

    percent: float = np.nan
    origins: int = 0
    failure: Message | None = None


_MISSES: LRUCache[object, Miss] = LRUCache(20_000)


class MarketScores:
    """Each series is tested alone, on the latest spans that do not overlap and are in no shock."""

    def __init__(self, models: MarketModels) -> None:
        self._models, self.horizon = models, models.project.test_length
        self._shared: dict[str, Spec] = {}

    def spec(self, name: str, key: str | None = None) -> Spec:
        """A model of the project with one series' treatment. By default, that series' own."""
        own = self._models.choices[name].spec
        if key is None:
            return own
        if key not in self._shared:
            self._shared[key] = self._models.project.spec(key).unanchored()
        spec = self._shared[key]
        return spec if key == BASELINE else spec.but(treatment=self._models.choices[name].treatment)

    def seconds(self, names: Sequence[str], keys: Sequence[str | None] = (None,)) -> float:
        """A rough time for the tests that are still to be run."""
        length, season = len(self._models.hierarchy.table), self._models.project.calendar.season
        todo = [(name, self.spec(name, key)) for name in names for key in keys]
        new = (spec for name, spec in todo if self._key(name, spec) not in _MISSES)
        return ORIGINS * sum(spec.seconds(length, season) for spec in new)

    def miss(self, name: str, key: str | None = None) -> Miss:
        return self._tested(name, self.spec(name, key))

    def _key(self, name: str, spec: Spec) -> tuple[object, ...]:
        data = self._models.fingerprint(name), fingerprint(self._models.drivers(name, spec))
        return name, spec, self._models.choices[name].treatment, self.horizon, *data

    @cached(_MISSES, key=_key, condition=Condition())
    def _tested(self, name: str, spec: Spec) -> Miss:
        try:
            y = trimmed(checked_series(self._models.series(name)))
            last = Plan.at_end(y, self.horizon, drivers=self._models.drivers(name, spec))
            treatment = self._models.choices[name].treatment
            plan = spread_out(last, treatment, None, self.horizon, keep_last=False)
        except InputError as error:
            return Miss(failure=error.message)
        test = backtest(replace(plan, cuts=plan.cuts[-ORIGINS:]), spec)
        if test.failure:
            return Miss(failure=test.failure)
        actuals = test.plan.actuals
        size, missed = np.nansum(np.abs(actuals)), np.nansum(np.abs(test.forecasts - actuals))
        return Miss(100 * missed / size if size else np.nan, len(test.plan.cuts))


def averages(misses: pd.DataFrame, sizes: Mapping[str, float]) -> tuple[pd.Series, pd.Series]:
    """Each column's plain mean and its mean weighted by size, over the rows that all could score.

    A model that scored nothing has no average, and takes none from the others.
    """
    complete = misses.dropna(axis=1, how="all").dropna().reindex(columns=misses.columns)
    weights = pd.Series(sizes, dtype=float).reindex(complete.index).fillna(0)
    weighted = complete.mul(weights, axis=0).sum(min_count=1) / (weights.sum() or np.nan)
    return complete.mean(), weighted
