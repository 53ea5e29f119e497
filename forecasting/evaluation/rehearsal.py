"""Trying models on the training data, to choose among them without seeing the test span."""

from dataclasses import dataclass, replace
from typing import Self

from forecasting.core.messages import Message
from forecasting.evaluation.backtest import Backtest, OnFit, backtest, baseline, where_it_fits
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec

# The codes of warnings that say only where the rehearsal cut the data.
_ABOUT_THE_CUT = ("ends-in-shock", "poor-match")


@dataclass(frozen=True, eq=False)
class Rehearsal:
    """The backtests of a model and of seasonal naive, from the origins where the model fits."""

    test: Backtest
    naive: Backtest

    @classmethod
    def of(cls, plan: Plan, spec: Spec, on_fit: OnFit = lambda: None) -> Self:
        test = where_it_fits(plan, spec, on_fit)
        if not test.plan.cuts:
            test = backtest(replace(plan, cuts=plan.cuts[-1:]), spec)  # fails, with the reason
        return cls(test, baseline(test.plan))

    @property
    def score_range(self) -> tuple[float, float]:
        """The scores of the best and the worst origin."""
        return float(self.test.by_origin.min()), float(self.test.by_origin.max())

    @property
    def warnings(self) -> tuple[Message, ...]:
        """The model's warnings, without those that are only about where the data was cut."""
        return tuple(w for w in self.test.warnings if w.code not in _ABOUT_THE_CUT)
