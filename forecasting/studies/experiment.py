"""The design of a study, and the fits that it reports."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Self

import pandas as pd

from forecasting.catalogue import title_of
from forecasting.core.errors import PASSING, message_of
from forecasting.core.messages import Message, Text, distinct, msg
from forecasting.data.frequency import calendar_of
from forecasting.data.shocks.finding import covered
from forecasting.data.shocks.shock import Shock
from forecasting.evaluation.backtest import Backtest, backtest
from forecasting.evaluation.comparison import Comparison
from forecasting.evaluation.fits import fit_once
from forecasting.evaluation.intervals.outlook import Outlook, outlook
from forecasting.evaluation.origins import unscored_shocks
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Fitted, Spec, check_horizon
from forecasting.models.naive import SeasonalNaive

MOST_ONE_STEP = 60  # periods of the test, each of which costs a fit of every model


@dataclass(frozen=True, eq=False)
class Experiment:
    """Some models, fitted to the start of a series and tested on its end. The first is studied."""

    plan: Plan  # with one origin
    models: Mapping[Text, Spec]
    horizon: int  # of the forecast beyond the series
    unit: Text
    unscored: tuple[Shock, ...]

    @classmethod
    def of(
        cls,
        y: pd.Series,
        models: Mapping[Text, Spec],
        test: int,
        horizon: int,
        unit: Text,
        drivers: pd.DataFrame | None = None,
    ) -> Self:
        """Design a study. Nothing is fitted until it is needed.

        Args:
            y: A checked series.
            models: By name: the model to study, and then any rivals. Seasonal naive is added.
            test: How many of the last periods are held out.
            horizon: How many periods to forecast beyond the series.
            unit: What the values are.
            drivers: Other columns, for the models that use them.
        """
        check_horizon(horizon)
        specs, names = list(models.values()), list(models)
        if SeasonalNaive() not in specs:
            specs.append(SeasonalNaive())
            names.append(title_of(specs[-1]))
        cuts, shocks = Plan.at_end(y, test).cuts, _treated_shocks(y, specs[0])
        if (covered(shocks, y.index) | y.isna()).iloc[-test:].all():  # nothing would be scored
            shocks = tuple(each for each in shocks if not each.covers(y.index[-test:]).any())
        plan = Plan(y, test, cuts, drivers, y.notna().to_numpy() & ~covered(shocks, y.index))
        return cls(plan, dict(zip(distinct(names), specs, strict=True)), horizon, unit, shocks)

    @property
    def name(self) -> Text:
        return next(iter(self.models))

    @property
    def spec(self) -> Spec:
        return self.models[self.name]

    @property
    def train(self) -> pd.Series:
        return self.plan.train()

    @property
    def test(self) -> pd.Series:
        return self.plan.y.iloc[-self.plan.horizon :]

    @cached_property
    def scored(self) -> pd.Series:
        """The series, with NaN wherever it is not scored."""
        return pd.Series(self.plan.scored_values, self.plan.y.index)

    @cached_property
    def fitted(self) -> Fitted:
        """The studied model, fitted to the training data."""
        return self.fit(self.spec)

    @cached_property
    def multi_step(self) -> dict[Text, Backtest]:
        """Each model's forecast of the whole test span, with its in-sample values."""
        return {name: backtest(self.plan, spec) for name, spec in self.models.items()}

    @property
    def failures(self) -> list[Message]:
        return [
            msg("{model} failed. {reason}", model=name, reason=test.failure)
            for name, test in self.multi_step.items()
            if test.failure
        ]

    @cached_property
    def comparison(self) -> Comparison:
        tests = {str(name): test for name, test in self.multi_step.items()}
        return Comparison(self.plan, tests, {str(name): name for name in self.models})

    @cached_property
    def one_step(self) -> dict[Text, Backtest]:
        """Each model's forecast of each test period, from a refit to all the periods before it.

        The choices that were made on the training data are kept. A model that failed is left out.
        """
        first = len(self.train)
        cuts = tuple(range(first, min(len(self.plan.y), first + MOST_ONE_STEP)))
        plan = Plan(self.plan.y, 1, cuts, self.plan.drivers, self.plan.scored)
        return {
            name: backtest(plan, self.fit(spec).resolved.anchored(self.train))
            for name, spec in self.models.items()
            if not self.multi_step[name].failure
        }

    @cached_property
    def future(self) -> Outlook | Message:
        """The studied model's forecast from the whole series, or the reason that there is none."""
        drivers = self.plan.drivers if self.spec.driver_names else None
        try:
            return outlook(self.spec, self.plan.y, self.horizon, drivers)
        except PASSING:
            raise
        except Exception as error:
            return message_of(error)

    @property
    def seconds(self) -> float:
        """A rough time for all the fits. A refit makes no choices, and so is quicker."""
        length, season = len(self.train), calendar_of(self.train.index).season
        fits = 3 + min(self.plan.horizon, MOST_ONE_STEP) / 3
        return fits * sum(spec.seconds(length, season) for spec in self.models.values())

    def fit(self, spec: Spec) -> Fitted:
        """Fit a model to the training data, or return it from the cache."""
        return fit_once(spec, self.train, spec.drivers_at(self.train.index[-1], self.plan.drivers))


def _treated_shocks(y: pd.Series, spec: Spec) -> tuple[Shock, ...]:
    """Return the shocks that are not scored: those given, and major ones that it finds."""
    finds = any(
        each.treatment.find_shocks or getattr(each, "find_shocks", False)
        for each in spec.everything()
    )
    shocks = unscored_shocks(y, spec.treatment)
    return shocks if finds else tuple(each for each in shocks if each in spec.treatment.shocks)
