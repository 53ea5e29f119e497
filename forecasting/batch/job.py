"""The work that a batch does on one series, and its results."""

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
    """The scores and the forecast of one model on one series, or the reason for their absence."""

    model: str
    scores: dict[str, float] = Field(default_factory=dict)
    forecast: dict[str, list[float]] = Field(default_factory=dict)
    notes: tuple[StoredMessage, ...] = ()
    failure: StoredMessage = ""
    base: BaseForecast | None = None  # in place of `forecast`, if that is still to be added up


class SeriesResult(Frozen):
    """The results of every model on one series."""

    series: str
    outcomes: tuple[ModelResult, ...]
    winner: str = ""
    first_forecast: str = ""  # the period after the series' last value

    @property
    def is_final(self) -> bool:
        """Whether another try would give the same. It may not if the memory ran out."""
        failures = (outcome.failure for outcome in self.outcomes)
        return not any(isinstance(f, Message) and f.code == UNEXPECTED for f in failures)


class Job(Frozen):
    """The work on each series: score each model on the last `horizon` periods, then forecast."""

    models: tuple[tuple[str, AnySpec], ...]
    horizon: int
    intervals: bool = True
    scored: bool = True
    to_reconcile: bool = False  # make base forecasts, all from the table's last period
    estimated_from: tuple[tuple[str, str], ...] = ()  # each late series, and where scoring stops

    def run(self, y: pd.Series) -> SeriesResult:
        """Return the results for one series. A failure is recorded, so that the others go on."""
        try:
            y = checked_series(y)
            unused = None if self.to_reconcile else placeholder_warning(y)
            y = y.loc[y.first_valid_index() :] if self.to_reconcile else published(y)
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
        """Return each model's scores, the reason if it has none, and the best model."""
        if not self.scored:
            return {}, dict.fromkeys(dict(self.models)), ""
        if first := dict(self.estimated_from).get(str(y.name)):
            y = y[y.index < pd.Period(first, y.index.freq)]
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
        base = None
        try:
            if self.to_reconcile:
                base = BaseForecast.of(spec, y, self.horizon)
                table, notes = pd.DataFrame(), base.warnings + base.notes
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
            base=base,
        )
