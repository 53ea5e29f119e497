"""Backtests side by side: scores, ranks, and a verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from forecasting.core.errors import message_of
from forecasting.core.messages import Message, Text, joined, msg, nmsg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation import metrics
from forecasting.evaluation.backtest import Backtest, OnFit, backtest, baseline
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.significance import TIE, Margin, Standing, origins_needed
from forecasting.models.base import Spec


@dataclass(frozen=True, eq=False)
class Comparison:
    """The backtests of several models under one plan, which `fc.compare` returns.

    Its public attributes are `scores`, `by_horizon`, `by_origin`, `forecasts` and `verdict`.
    """

    plan: Plan
    backtests: Mapping[str, Backtest]
    titles: Mapping[str, Text] = field(default_factory=dict)  # where a key is not its own title
    too_early: Message | None = None  # why any earlier origins were dropped from the plan

    @classmethod
    def of(cls, plan: Plan, specs: Mapping[str, Spec], on_fit: OnFit = lambda: None) -> Self:
        """Backtest each model. Its component numbers refer to the first origin's training data."""
        backtests = {}
        for key, spec in specs.items():
            try:
                drivers = spec.drivers_at(plan.origins[0], plan.drivers)
                anchored = spec.anchored(plan.train(0), drivers) if plan.cuts[1:] else spec
            except Exception as error:
                backtests[key] = Backtest.failed(plan, spec, message_of(error))
            else:
                backtests[key] = backtest(plan, anchored, on_fit)
        return cls(plan, backtests)

    def title(self, key: str) -> Text:
        return self.titles.get(key, key)

    @cached_property
    def baseline(self) -> Backtest:
        return baseline(self.plan)

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row per model, best first: mape, rmse, mae, mase, skill, band and failure.

        Skill is the percentage by which the error is below seasonal naive's. A failed model has
        NaN scores and its reason under ``failure``.
        """
        tests, metric, naive = self.backtests.values(), self.plan.metric, self.baseline.score
        table = pd.DataFrame(
            [test.scores for test in tests], index=pd.Index(list(self.backtests), name="model")
        )
        table["skill"] = 100 * (1 - table[metric] / naive) if naive else np.nan
        table["band"] = [
            "failed" if test.failure else str(metrics.mape_band(test.scores["mape"]))
            for test in tests
        ]
        table["failure"] = [str(test.failure or "") for test in tests]
        return table.sort_values(metric, kind="stable")

    @property
    def by_horizon(self) -> pd.DataFrame:
        """The ranking error at each step ahead, a column per model."""
        columns = {key: test.by_horizon for key, test in self.finished.items()}
        return pd.DataFrame(columns, index=pd.RangeIndex(1, self.plan.horizon + 1, name="horizon"))

    @property
    def by_origin(self) -> pd.DataFrame:
        """The ranking error of each origin's forecast, a column per model."""
        columns = {key: test.by_origin for key, test in self.finished.items()}
        return pd.DataFrame(columns, index=self.plan.origins)

    @property
    def forecasts(self) -> pd.DataFrame:
        """A row for each forecast: model, origin, date, forecast, actual and scored.

        Every score is a mean over the rows that are scored. A failed model has no rows.
        """
        plan, models = self.plan, list(self.finished)
        cells = np.tile(np.arange(plan.actuals.size), len(models))
        row, column = np.divmod(cells, plan.horizon)
        return pd.DataFrame(
            {
                "model": np.repeat(models, plan.actuals.size),
                "origin": plan.origins[row],
                "date": plan.origins[row] + (column + 1),
                "forecast": np.ravel([test.forecasts for test in self.finished.values()]),
                "actual": plan.published[row, column],
                "scored": ~np.isnan(plan.actuals[row, column]),
            }
        )

    @cached_property
    def finished(self) -> dict[str, Backtest]:
        """The models that did not fail, best first."""
        ranked = {key: self.backtests[key] for key in self.scores.index}
        return {key: test for key, test in ranked.items() if not test.failure}

    @property
    def verdict(self) -> str:
        """Which model won, whether it beats repeating last year, and whether that may be luck."""
        return str(joined([self.outcome, *self.significance]))

    @property
    def outcome(self) -> Message:
        """What happened: the leader's score, and how it did against each of `rivals`."""
        if not self.finished:
            return msg("No model could be fitted, so there is nothing to compare.")
        key, leader = next(iter(self.finished.items()))
        said = [
            msg(
                "{model} came closest, with a {metric} of {score}.",
                model=self.title(key),
                metric=self.plan.metric.upper(),
                score=self.plan.show(leader.score),
            )
        ]
        if Standing.of(leader.score, self.baseline.score) is Standing.LOST or self._is_naive(
            leader
        ):
            repeating = calendar_of(self.plan.y.index).repeating
            said.append(msg("No model beat {repeating}.", repeating=repeating))
        return joined([*said, *(_against(leader, *rival) for rival in self.rivals)])

    @property
    def rivals(self) -> list[tuple[Backtest, Text]]:
        """What the leader is set against, with names: seasonal naive, and the next best model."""
        tests = [(test, self.title(key)) for key, test in self.finished.items()]
        if not tests or self._is_naive(tests[0][0]):
            return tests[1:2]
        others = [each for each in tests[1:] if not self._is_naive(each[0])]
        return [(self.baseline, calendar_of(self.plan.y.index).repeating), *others[:1]]

    @property
    def significance(self) -> list[Message]:
        """Whether each of the leader's wins over its `rivals` is more than luck."""
        said = []
        for rival, name in self.rivals:
            margin = Margin.of(next(iter(self.finished.values())), rival)
            if margin.standing is Standing.WON:
                said.append(self._evidence(margin, name))
        return list(dict.fromkeys(said))

    def standing_of(self, key: str) -> Message:
        """Say how a finished model did against seasonal naive."""
        repeating = calendar_of(self.plan.y.index).repeating
        return _against(self.backtests[key], self.baseline, repeating).within(self.title(key))

    def _is_naive(self, test: Backtest) -> bool:
        return np.array_equal(test.forecasts, self.baseline.forecasts)

    def _evidence(self, margin: Margin, rival: Text) -> Message:
        if margin.p_value is None:
            return msg(
                "There are too few periods to tell whether the ranking is more than luck: that "
                "takes {count} origins at this spacing.",
                count=origins_needed(self.plan.overlap),
            )
        facts: dict[str, Any] = {"rival": rival, "p": metrics.show_p(margin.p_value)}
        if margin.is_clear:
            return msg("The lead over {rival} is more than noise (Diebold-Mariano, {p}).", **facts)
        return msg("The lead over {rival} could be noise (Diebold-Mariano, {p}).", **facts)


def _against(test: Backtest, rival: Backtest, name: Text) -> Message:
    """Say at how many origins a model's error was below or above a rival's, and by how much."""
    margin = Margin.of(test, rival)
    if margin.standing is Standing.UNSCORED:
        return msg("It cannot be compared with {rival}.", rival=name)
    if margin.standing is Standing.TIED:
        return msg(
            "It ties with {rival}: their errors are within {share:.0%} of each other.",
            rival=name,
            share=TIE,
        )
    if margin.standing is Standing.WON:
        return nmsg(
            "Its error was {share:.0%} lower than that of {rival}.",
            "Its error was lower than that of {rival} in {wins} of {count} tests, and by "
            "{share:.0%} on average.",
            margin.tests,
            rival=name,
            wins=margin.wins,
            share=1 - test.score / rival.score,
        )
    return nmsg(
        "Its error was {score}, against {theirs} for {rival}.",
        "Its error was higher than that of {rival} in {losses} of {count} tests: {score} against "
        "{theirs} on average.",
        margin.tests,
        rival=name,
        losses=margin.losses,
        score=test.plan.show(test.score),
        theirs=test.plan.show(rival.score),
    )
