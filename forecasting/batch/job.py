"""The work done on one series."""

import pandas as pd
from pydantic import Field

from forecasting.core.errors import UNEXPECTED, message_of
from forecasting.core.frozen import Frozen
from forecasting.core.messages import Message, Text, msg
from forecasting.data.publication import placeholder_warning, published
from forecasting.data.series import checked_series
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.intervals.outlook import outlook
from forecasting.evaluation.plan import Plan
from forecasting.models.base import AnySpec, Spec
from forecasting.panel.base_forecast import BaseForecast, StoredMessage

SCORES = ("mape", "rmse", "mae", "mase")


class ModelResult(Frozen):
    """One model on one series. What could not be computed is absent, and the reason is given."""

    model: str
    scores: dict[str, float] = Field(default_factory=dict)
    forecast: dict[str, list[float]] = Field(default_factory=dict)
    notes: tuple[StoredMessage, ...] = ()
    failure: StoredMessage = ""
    separate: BaseForecast | None = None  # in place of `forecast`, if that is still to be added up


class SeriesResult(Frozen):
    """Every model on one series."""

    series: str
    outcomes: tuple[ModelResult, ...]
    winner: str = ""
    first_forecast: str = ""  # the period after the series' last value

    @property
    def is_final(self) -> bool:
        """False if something broke down, such as the memory, so that another try may succeed."""
        failures = (outcome.failure for outcome in self.outcomes)
        return not any(isinstance(f, Message) and f.code == UNEXPECTED for f in failures)


class Job(Frozen):
    """Score each model on the last `horizon` periods, then refit it and forecast as many."""

    models: tuple[tuple[str, AnySpec], ...]
    horizon: int
    intervals: bool = True
    scored: bool = True
    joint: bool = False  # forecast from the table's last period, to add up with the other series

    def run(self, y: pd.Series) -> SeriesResult:
        """Never raises: one bad series must not stop the others."""
        try:
            y = checked_series(y)
            unused = None if self.joint else placeholder_warning(y)
            y = y.loc[y.first_valid_index() :] if self.joint else published(y)
        except Exception as error:
            return self.failed(str(y.name), message_of(error))
        scores, unscored, winner = self._scores(y)
        outcomes = [
            self._outcome(name, spec, y, scores.get(name, {}), unscored[name])
            for name, spec in self.models
        ]
        if unused:
            outcomes = [each.but(notes=(unused, *each.notes)) for each in outcomes]
        return SeriesResult(
            series=str(y.name),
            outcomes=tuple(outcomes),
            winner=winner,
            first_forecast=str(y.index[-1] + 1),
        )

    def failed(self, series: str, reason: Text) -> SeriesResult:
        outcomes = tuple(ModelResult(model=name, failure=reason) for name, _ in self.models)
        return SeriesResult(series=series, outcomes=outcomes)

    def _scores(
        self, y: pd.Series
    ) -> tuple[dict[str, dict[str, float]], dict[str, Message | None], str]:
        """Each model's scores, why it has none, and the best model."""
        if not self.scored:
            return {}, dict.fromkeys(dict(self.models)), ""
        try:
            result = Comparison.of(Plan.at_end(published(y), self.horizon), dict(self.models))
            table = result.scores
        except Exception as error:
            return {}, dict.fromkeys(dict(self.models), message_of(error)), ""
        scores = {name: row.dropna().to_dict() for name, row in table[list(SCORES)].iterrows()}
        failures = {name: test.failure for name, test in result.backtests.items()}
        return scores, failures, next(iter(result.finished), "")

    def _outcome(
        self,
        name: str,
        spec: Spec,
        y: pd.Series,
        scores: dict[str, float],
        unscored: Message | None,
    ) -> ModelResult:
        separate = None
        try:
            if self.joint:
                separate = BaseForecast.of(spec, y, self.horizon)
                table, notes = pd.DataFrame(), separate.warnings + separate.notes
            elif self.intervals:
                ahead = outlook(spec, y, self.horizon)
                table, notes = ahead.table, ahead.warnings + ahead.notes
            else:
                fitted = spec.fit(y)
                table = fitted.forecast(self.horizon).to_frame("mean")
                notes = fitted.warnings_within(self.horizon) + fitted.result.notes
        except Exception as error:
            return ModelResult(model=name, scores=scores, failure=message_of(error))
        failure = unscored and msg("Not scored. {reason}", code=unscored.code, reason=unscored)
        forecast = table.to_dict("list")
        return ModelResult(
            model=name,
            scores=scores,
            forecast=forecast,
            notes=notes,
            failure=failure or "",
            separate=separate,
        )
