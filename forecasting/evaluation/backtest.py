"""The one backtest: everything is refitted at each origin, from earlier data alone."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from forecasting.core.errors import message_of
from forecasting.core.messages import Message, Text, msg
from forecasting.data.series import Array
from forecasting.evaluation.fits import Attempt, attempt
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec
from forecasting.models.naive import SeasonalNaive

OnFit = Callable[[], object]


@dataclass(frozen=True, eq=False)
class Backtest:
    """One model's forecasts under a plan. If it failed they are all NaN, and it has the reason."""

    plan: Plan
    spec: Spec
    forecasts: Array  # origins x horizon
    failure: Message | None = None
    notes: tuple[Message, ...] = ()  # from the last origin
    warnings: tuple[Message, ...] = ()  # from any origin
    fitted: Array | None = None  # the in-sample values at the last origin

    @classmethod
    def failed(cls, plan: Plan, spec: Spec, failure: Message) -> Self:
        return cls(plan, spec, np.full(plan.actuals.shape, np.nan), failure)

    @cached_property
    def scores(self) -> dict[str, float]:
        """The errors over all origins, under the keys mape, rmse, mae and mase."""
        return self.plan.scores(self.forecasts)

    @property
    def score(self) -> float:
        """The error by the plan's metric."""
        return self.scores[self.plan.metric]

    @property
    def training_score(self) -> float:
        """The in-sample error at the last origin, by the plan's metric. It is no forecast error."""
        return np.nan if self.fitted is None else self.plan.training_score(self.fitted)

    @cached_property
    def errors(self) -> pd.DataFrame:
        """A row per scored forecast: origin, date, step, actual, forecast, error and loss."""
        plan = self.plan
        row, column = np.nonzero(~np.isnan(plan.actuals))
        origins = plan.origins[row]
        cells = {
            "actual": plan.actuals,
            "forecast": self.forecasts,
            "error": self.forecasts - plan.actuals,
            "loss": plan.losses(self.forecasts),
        }
        dates = {"origin": origins, "date": origins + (column + 1), "step": column + 1}
        return pd.DataFrame(dates | {name: each[row, column] for name, each in cells.items()})

    @cached_property
    def by_origin(self) -> pd.Series:
        """The mean error of each origin's forecast, by the plan's metric."""
        return pd.Series(self._mean_losses(axis=1), self.plan.origins)

    def score_from(self, origin: int) -> float:
        """Return the mean error of that origin and the later ones."""
        return float(self.by_origin.iloc[origin:].mean())

    @property
    def by_horizon(self) -> pd.Series:
        """The mean error at each step ahead, by the plan's metric."""
        steps = pd.RangeIndex(1, self.plan.horizon + 1, name="horizon")
        return pd.Series(self._mean_losses(axis=0), steps)

    def _mean_losses(self, axis: int) -> Array:
        losses = self.plan.losses(self.forecasts)
        with np.errstate(invalid="ignore"):
            return np.nansum(losses, axis) / np.count_nonzero(~np.isnan(losses), axis)

    def path(self, origin: int = -1) -> pd.Series:
        """Return the forecast from one origin."""
        return pd.Series(self.forecasts[origin], index=self.plan.periods(origin))


def backtest(plan: Plan, spec: Spec, on_fit: OnFit = lambda: None) -> Backtest:
    """Refit a model at every origin, and forecast. If it fails at any of them, it has failed.

    Args:
        plan: The series, its origins and the horizon.
        spec: The model.
        on_fit: Called after each fit, as for a progress bar.
    """
    attempts = []
    for cut, origin in zip(plan.cuts, plan.origins, strict=True):
        try:
            result = attempt(spec, plan.y.iloc[:cut], plan.horizon, plan.drivers)
        except Exception as error:
            result = Attempt(None, message_of(error))
        if failure := result.failure:
            where = msg("With data to {period}", period=origin)
            return Backtest.failed(plan, spec, failure.within(where) if plan.cuts[1:] else failure)
        attempts.append(result)
        on_fit()
    # Of the warnings of one kind, those of the latest origin that has any stand for all.
    latest = {warning.code: result for result in attempts for warning in result.warnings}
    warnings = [w for code, result in latest.items() for w in result.warnings if w.code == code]
    forecasts = np.reshape([result.values for result in attempts], plan.actuals.shape)
    last = attempts[-1] if attempts else Attempt(None)
    return Backtest(plan, spec, forecasts, None, last.notes, tuple(warnings), last.fitted)


def where_it_fits(plan: Plan, spec: Spec, on_fit: OnFit = lambda: None) -> Backtest:
    """Backtest a model from only those origins at which it can be fitted, which may be none."""
    cuts = []
    for cut in plan.cuts:
        if not attempt(spec, plan.y.iloc[:cut], plan.horizon, plan.drivers).failure:
            cuts.append(cut)
        on_fit()
    return backtest(replace(plan, cuts=tuple(cuts)), spec)


def where_all_fit(plan: Plan, models: Iterable[tuple[Text, Spec]]) -> tuple[Plan, Message | None]:
    """Return a plan without the first origins, at which some model has too little data.

    A model that fails at the last origin moves none: it has simply failed.

    Args:
        plan: The origins that were wanted.
        models: Each model with its title.

    Returns:
        The plan, and the reason that origins were dropped, if any were.
    """

    def fails_at(origin: int, spec: Spec) -> bool:
        return bool(attempt(spec, plan.train(origin), plan.horizon, plan.drivers).failure)

    reason = None
    for title, spec in models:
        while fails_at(0, spec) and not fails_at(-1, spec):
            reason = msg(
                "Origins up to {origin} are too early for {model}.",
                origin=plan.origins[0],
                model=title,
            )
            plan = replace(plan, cuts=plan.cuts[1:])
    return plan, reason


def at_shared_origins(tests: Sequence[Backtest]) -> list[Backtest]:
    """Return backtests of one series from only the origins that all have, or none if none is."""
    cuts = {cut for test in tests for cut in test.plan.cuts}
    shared = tuple(sorted(cuts.intersection(*(test.plan.cuts for test in tests))))
    return [backtest(replace(test.plan, cuts=shared), test.spec) for test in tests if shared]


def baseline(plan: Plan) -> Backtest:
    """Backtest seasonal naive on the published values, whatever the models do about shocks."""
    return backtest(plan, SeasonalNaive())
