"""Backtests side by side: scores, ranks, and a verdict."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from forecasting.core.errors import message_of
from forecasting.core.messages import Message, Text, joined, msg
from forecasting.data.frequency import calendar_of
from forecasting.evaluation import metrics
from forecasting.evaluation.backtest import Backtest, OnFit, backtest, baseline
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.significance import TIE, Margin, Standing, origins_needed
from forecasting.models.base import Spec


@dataclass(frozen=True, eq=False)
class Comparison:
    """The backtests of several models under one plan, which `fc.compare` returns.

    Its public attributes are `scores`, `by_horizon`, `by_origin` and `verdict`.
    """

    plan: Plan
    backtests: Mapping[str, Backtest]
    titles: Mapping[str, Text] = field(default_factory=dict)  # where a key is not its own title

    @classmethod
    def of(cls, plan: Plan, specs: Mapping[str, Spec], on_fit: OnFit = lambda: None) -> Self:
        """Backtest each model. Its component numbers refer to the first origin's training data."""
        backtests = {}
        for key, spec in specs.items():
            try:
                anchored = spec.anchored(plan.train(0)) if plan.cuts[1:] else spec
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

    @cached_property
    def finished(self) -> dict[str, Backtest]:
        """The models that did not fail, best first."""
        ranked = {key: self.backtests[key] for key in self.scores.index}
        return {key: test for key, test in ranked.items() if not test.failure}

    @property
    def verdict(self) -> str:
        """Which model won, whether it beats repeating last year, and whether that may be luck."""
        return str(self.verdict_message)

    @property
    def verdict_message(self) -> Message:
        """The verdict as a `Message`, which can be translated."""
        if not self.finished:
            return msg("No model could be fitted, so there is nothing to compare.")
        (key, leader), *others = self.finished.items()
        said = [
            msg(
                "{model} came closest, with a {metric} of {score}.",
                model=self.title(key),
                metric=self.plan.metric.upper(),
                score=self.plan.show(leader.score),
            )
        ]
        repeating = calendar_of(self.plan.y.index).repeating
        beaten = self._against_baseline(key)
        said += beaten or [msg("No model beat {repeating}.", repeating=repeating)]
        for key, rival in others[:1]:
            if np.array_equal(rival.forecasts, self.baseline.forecasts):
                continue
            margin = Margin.of(leader, rival)
            if margin.standing is Standing.TIED:
                said.append(_tie(self.title(key)))
            else:
                said.append(
                    self._evidence(margin, msg("Its lead over {model}", model=self.title(key)))
                )
        return joined(dict.fromkeys(said))

    def standing_of(self, key: str) -> Message:
        """Say whether a finished model beats seasonal naive, and whether that may be luck."""
        repeating = calendar_of(self.plan.y.index).repeating
        said = self._against_baseline(key) or [msg("It did not beat {rival}.", rival=repeating)]
        return joined(said).within(self.title(key))

    def _against_baseline(self, key: str) -> list[Message]:
        """Describe a model's win over seasonal naive or its tie. Return nothing if it lost."""
        test, skill = self.backtests[key], self.scores.loc[key, "skill"]
        repeating = calendar_of(self.plan.y.index).repeating
        margin = Margin.of(test, self.baseline)
        is_naive = np.array_equal(test.forecasts, self.baseline.forecasts)
        if margin.standing is Standing.TIED and not is_naive:
            return [_tie(repeating)]
        if margin.standing is not Standing.WON:
            return []
        return [
            msg(
                "Its error is {skill:.0f}% below that of {repeating}.",
                skill=skill,
                repeating=repeating,
            ),
            self._evidence(margin, msg("That margin")),
        ]

    def _evidence(self, margin: Margin, subject: Message) -> Message:
        """Say whether a win, which the sentence calls `subject`, is more than luck."""
        if margin.p_value is None:
            return msg(
                "There are too few periods to tell whether the ranking is more than luck: that "
                "takes {count} origins at this spacing.",
                count=origins_needed(self.plan.overlap),
            )
        facts: dict[str, Any] = {"margin": subject, "p": metrics.show_p(margin.p_value)}
        if margin.is_clear:
            return msg("{margin} is more than noise (Diebold-Mariano, {p}).", **facts)
        return msg("{margin} could be noise (Diebold-Mariano, {p}).", **facts)


def _tie(rival: Text) -> Message:
    return msg(
        "It ties with {rival}: their errors are within {share:.0%} of each other.",
        code="tie",
        rival=rival,
        share=TIE,
    )
