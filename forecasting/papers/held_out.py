"""Steps that the papers share: forecast a test span, score it, and hand it to the other pages."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from forecasting.core.messages import Text, msg
from forecasting.evaluation.backtest import Backtest, backtest, baseline
from forecasting.evaluation.plan import Plan
from forecasting.models.base import Spec
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.papers.paper import OnProgress, Translate
from forecasting.papers.results import NAIVE, PaperScore
from forecasting.preparation.treatment import UNTREATED
from forecasting.project.project import Project


@dataclass(frozen=True)
class HeldOutForecasts:
    """The true forecasts of one test span, by model."""

    plan: Plan
    backtests: dict[Text, Backtest]

    def score(self, model: Text, published: float = math.nan) -> PaperScore:
        result = self.backtests[model]
        warning = next(iter(result.warnings), None)
        return PaperScore(model, result.scores["mape"], published, result.failure, warning)

    def paths(self, *models: Text) -> dict[Text, pd.Series]:
        return {m: self.backtests[m].path() for m in models if not self.backtests[m].failure}


def forecast_held_out(
    specs: Mapping[Text, Spec], train: pd.Series, test: pd.Series, report: OnProgress
) -> HeldOutForecasts:
    """Forecast `test` from `train` with each model, and with seasonal naive."""
    plan, backtests = Plan.at_end(pd.concat([train, test]), len(test)), {}
    for done, (name, spec) in enumerate(specs.items()):
        report(msg("Fitting {name}", name=name), done / (len(specs) + 1))
        backtests[name] = backtest(plan, spec)
    return HeldOutForecasts(plan, backtests | {NAIVE: baseline(plan)})


def set_up(
    project: Project,
    train: pd.Series,
    test: pd.Series,
    specs: Mapping[Text, Spec],
    say: Translate,
    design: SsaHybrid | None = None,
) -> Project:
    """Put `project` on a paper's span, with its models as candidates and `design` being edited.

    A candidate's name is the user's own text from then on, so it is written in their language.
    """
    span = {"start": str(train.index[0]), "end": str(test.index[-1]), "test_length": len(test)}
    project = project.but(**span, origins=1, compared=(), treatment=UNTREATED)
    project = project.editing(project.workbench.using(design or BasicSsa()))
    for name, spec in specs.items():
        project = project.keeping(say(msg("Paper: {name}", name=name)), spec)
    return project.but(draft=project.candidates[0].spec)
