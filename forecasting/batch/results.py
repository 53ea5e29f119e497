"""The results of many series, as tables."""

from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from forecasting.batch.job import SCORES, SeriesResult
from forecasting.core.messages import Text, joined, msg
from forecasting.panel.base_forecast import BaseForecast

BEST, WINS = msg("Best model"), msg("Wins")


@dataclass(frozen=True, eq=False)
class BatchResults:
    """The results of a batch, in the order of the table's columns.

    Lower-case headings are identifiers, which programs read. The others are messages. A model goes
    by its stored name: show it through `named`.
    """

    results: tuple[SeriesResult, ...]
    freq: str

    @property
    def models(self) -> list[str]:
        return [outcome.model for outcome in self.results[0].outcomes]

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row per series and model, with any failure and notes."""
        rows = [
            {"series": result.series, "model": outcome.model, **outcome.scores}
            | {"failure": str(outcome.failure), "notes": str(joined(outcome.notes))}
            for result in self.results
            for outcome in result.outcomes
        ]
        return pd.DataFrame(rows, columns=["series", "model", *SCORES, "failure", "notes"])

    @property
    def mape(self) -> pd.DataFrame:
        """The MAPE of each series and model, with the best model: by MASE if an actual is zero."""
        table = self.scores.pivot(index="series", columns="model", values="mape")
        table = table.loc[[result.series for result in self.results], self.models].astype(float)
        table.insert(0, BEST, [result.winner for result in self.results])
        return table.rename_axis(index=[msg("Series")], columns=None)

    @property
    def wins(self) -> pd.DataFrame:
        """The number of series on which each model was best, and its median scores."""
        winners = pd.Series([result.winner for result in self.results]).value_counts()
        medians = self.scores.groupby("model")[["mape", "mase"]].median().reindex(self.models)
        table = medians.rename(columns=lambda score: msg("Median {score}", score=score.upper()))
        table.insert(0, WINS, winners.reindex(self.models, fill_value=0))
        return table.rename_axis([msg("Model")]).sort_values(WINS, ascending=False, kind="stable")

    @property
    def failures(self) -> list[tuple[str, str, Text]]:
        """The series, the model and the reason of each failure."""
        return [
            (r.series, o.model, o.failure) for r in self.results for o in r.outcomes if o.failure
        ]

    def base_forecasts(self, model: str) -> dict[str, BaseForecast | Text]:
        """Return one model's base forecast of each series, or the reason for none."""
        place = self.models.index(model)
        outcomes = {result.series: result.outcomes[place] for result in self.results}
        return {series: each.base or each.failure for series, each in outcomes.items()}

    @cached_property
    def forecasts(self) -> pd.DataFrame:
        """A row per series, model and future period."""
        rows = []
        for result in self.results:
            first = pd.Period(result.first_forecast, self.freq)
            rows += [
                {"series": result.series, "model": outcome.model, "date": first + step}
                | dict(zip(outcome.forecast, values, strict=True))
                for outcome in result.outcomes
                for step, values in enumerate(zip(*outcome.forecast.values(), strict=True))
            ]
        return pd.DataFrame(rows, columns=None if rows else ["series", "model", "date", "mean"])
