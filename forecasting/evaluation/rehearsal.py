"""Trying models on the training data, to choose among them without seeing the test span."""

from dataclasses import dataclass, replace
from typing import Literal, Self

import numpy as np

from forecasting.core.messages import Message
from forecasting.evaluation.backtest import Backtest, OnFit, backtest, baseline, where_it_fits
from forecasting.evaluation.plan import Plan
from forecasting.evaluation.significance import diebold_mariano
from forecasting.models.base import Spec

Standing = Literal["better", "worse", "alike"]
_LEVEL = 0.1  # looser than a verdict's: a rehearsal only guides a choice
_OF_THE_CUT = ("ends-in-shock", "poor-match")


@dataclass(frozen=True, eq=False)
class Rehearsal:
    """A model and seasonal naive, from the origins at which the model can be fitted."""

    test: Backtest
    naive: Backtest

    @classmethod
    def of(cls, plan: Plan, spec: Spec, on_fit: OnFit = lambda: None) -> Self:
        test = where_it_fits(plan, spec, on_fit)
        if not test.plan.cuts:
            test = backtest(replace(plan, cuts=plan.cuts[-1:]), spec)  # for the reason
        return cls(test, baseline(test.plan))

    @property
    def spread(self) -> tuple[float, float]:
        """The best and the worst origin's score."""
        return float(self.test.by_origin.min()), float(self.test.by_origin.max())

    @property
    def warnings(self) -> tuple[Message, ...]:
        """But for those that are only about where the rehearsal cut the data."""
        return tuple(w for w in self.test.warnings if w.code not in _OF_THE_CUT)


def standing(test: Backtest, other: Backtest) -> Standing:
    """How one backtest stands to another. "alike" means that they cannot be told apart."""
    gaps = (test.by_origin - other.by_origin).dropna().to_numpy()
    p_value = diebold_mariano(gaps, test.plan.overlap)
    if p_value is None or p_value >= _LEVEL or np.abs(gaps).max() <= 1e-9 * other.score:
        return "alike"
    return "better" if gaps.mean() < 0 else "worse"
