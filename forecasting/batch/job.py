"""The work done on one series."""

import pandas as pd

from forecasting.core.errors import reason_for
from forecasting.core.frozen import Frozen
from forecasting.data.series import checked_series, trimmed
from forecasting.evaluation.backtest import Plan, run_trial
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.models.base import AnySpec, Spec

SCORES = ("mape", "rmse", "mae", "mase")


class ModelResult(Frozen):
    """One model on one series. What could not be computed is absent, and the reason is given."""

    model: str
    scores: dict[str, float] = {}  # noqa: RUF012 (pydantic copies defaults)
    forecast: dict[str, list[float]] = {}  # noqa: RUF012
    notes: tuple[str, ...] = ()
    failure: str = ""


class SeriesResult(Frozen):
    """Every model on one series."""

    series: str
    outcomes: tuple[ModelResult, ...]
    winner: str = ""
    first_forecast: str = ""  # the period after the series' last value


class Job(Frozen):
    """Score each model on the last `horizon` periods, then refit it and forecast as many."""

    models: tuple[tuple[str, AnySpec], ...]
    horizon: int
    intervals: bool = True

    def run(self, y: pd.Series) -> SeriesResult:
        """Never raises: one bad series must not stop the others."""
        try:
            y = trimmed(checked_series(y))
        except Exception as error:
            return self.failed(str(y.name), reason_for(error))
        scores, failures, winner = self._scores(y)
        return SeriesResult(
            series=str(y.name),
            outcomes=tuple(
                self._outcome(name, spec, y, scores.get(name, {}), failures.get(name, ""))
                for name, spec in self.models
            ),
            winner=winner,
            first_forecast=str(y.index[-1] + 1),
        )

    def failed(self, series: str, reason: str) -> SeriesResult:
        outcomes = tuple(ModelResult(model=name, failure=reason) for name, _ in self.models)
        return SeriesResult(series=series, outcomes=outcomes)

    def _scores(self, y: pd.Series) -> tuple[dict[str, dict[str, float]], dict[str, str], str]:
        try:
            plan = Plan(y, self.horizon)
            result = Comparison(plan, tuple(run_trial(plan, *model) for model in self.models))
            table = result.scores
        except Exception as error:
            return {}, {name: reason_for(error) for name, _ in self.models}, ""
        scores = {name: row.dropna().to_dict() for name, row in table[list(SCORES)].iterrows()}
        return scores, table["failure"].to_dict(), next(iter(result.finished), "")

    def _outcome(
        self, name: str, spec: Spec, y: pd.Series, scores: dict[str, float], unscored: str
    ) -> ModelResult:
        try:
            if self.intervals:
                ahead = outlook(spec, y, self.horizon)
                table, notes = ahead.table, ahead.fitted.warnings + ahead.notes
            else:
                fitted = spec.fit(y)
                table = fitted.forecast(self.horizon).to_frame("mean")
                notes = fitted.warnings + fitted.notes
            failure = f"Not scored. {unscored}" if unscored else ""
            forecast = table.to_dict("list")
            return ModelResult(
                model=name, scores=scores, forecast=forecast, notes=notes, failure=failure
            )
        except Exception as error:
            return ModelResult(model=name, scores=scores, failure=reason_for(error))
