"""Backtests side by side: scores, ranks, and a verdict in words."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from forecasting.data.frequency import calendar_of
from forecasting.data.series import Array
from forecasting.evaluation import metrics
from forecasting.evaluation.backtest import Plan, Trial, run_trial
from forecasting.evaluation.significance import diebold_mariano, origins_needed
from forecasting.models.naive import SeasonalNaive

_LEVEL = 0.05


@dataclass(frozen=True, eq=False)
class Comparison:
    """True multi-step forecasts of the same periods. No other kind of score is ranked here.

    Public: `scores`, `by_horizon`, `by_origin` and `verdict`.
    """

    plan: Plan
    trials: tuple[Trial, ...]

    @cached_property
    def metric(self) -> str:
        """What ranks the models: MAPE, unless an actual is zero."""
        if not (self.plan.actuals == 0).any():
            return "mape"
        return "mae" if np.isnan(self.plan.scales).any() else "mase"

    @property
    def metric_note(self) -> str:
        """Why the ranking is not by MAPE, or nothing."""
        if self.metric == "mape":
            return ""
        tested = self.plan.y.iloc[-self.plan.tested :]
        return (
            f"MAPE is undefined because the actual value for {(tested == 0).idxmax()} is zero, "
            f"and a percentage of zero has no meaning. The ranking uses {self.metric.upper()}."
        )

    @cached_property
    def scores(self) -> pd.DataFrame:
        """A row per model, best first: mape, rmse, mae, mase, skill, band and failure.

        Skill is the percentage by which the error is below seasonal naive's. A failed model has
        NaN scores and its reason under ``failure``.
        """
        table = pd.DataFrame(
            [self._scores(trial.forecasts) for trial in self.trials],
            index=pd.Index([trial.name for trial in self.trials], name="model"),
        )
        naive = self._scores(self._baseline.forecasts)[self.metric]
        table["skill"] = 100 * (1 - table[self.metric] / naive) if naive else np.nan
        table["failure"] = [trial.failure for trial in self.trials]
        bands = table["mape"].map(metrics.mape_band).mask(table["failure"] != "", "failed")
        table.insert(5, "band", bands)
        return table.sort_values(self.metric, kind="stable")

    @property
    def by_horizon(self) -> pd.DataFrame:
        """The ranking error at each step ahead, a column per model."""
        return self._mean_losses(0, pd.RangeIndex(1, self.plan.horizon + 1, name="horizon"))

    @property
    def by_origin(self) -> pd.DataFrame:
        """The ranking error of each origin's forecast, a column per model."""
        return self._mean_losses(1, self.plan.origin_index)

    @property
    def finished(self) -> dict[str, Array]:
        """The forecasts of the models that did not fail, best first."""
        forecasts = {t.name: t.forecasts for t in self.trials if t.forecasts is not None}
        return {name: forecasts[name] for name in self.scores.index if name in forecasts}

    @property
    def verdict(self) -> str:
        """Which model won, whether it beats repeating last year, and whether that may be luck."""
        ranked = list(self.finished.items())
        if not ranked:
            return "No model could be fitted, so there is nothing to compare."
        leader, forecasts = ranked[0]
        score, skill = self.scores.loc[leader, [self.metric, "skill"]]
        amount = f"{score:.1f}%" if self.metric == "mape" else f"{score:,.2f}"
        sentences = [f"{leader} came closest, with a {self.metric.upper()} of {amount}."]
        repeating = f"repeating last {'week' if self._season == 7 else 'year'}"
        if skill > 1e-9 and self._baseline.forecasts is not None:
            sentences.append(f"Its error is {skill:.0f}% below that of {repeating}.")
            sentences.append(self._margin(forecasts, self._baseline.forecasts, "That margin"))
        else:
            sentences.append(f"No model beat {repeating}.")
        if len(ranked) > 1 and ranked[1][0] != self._baseline.name:
            rival, theirs = ranked[1]
            margin = self._margin(forecasts, theirs, f"Its lead over {rival}")
            sentences += [margin] if margin not in sentences else []
        return " ".join(sentences)

    def _margin(self, leader: Array, other: Array, subject: str) -> str:
        overlap = -(-self.plan.horizon // self.plan.step)
        gaps = pd.DataFrame(self._losses(leader) - self._losses(other)).mean(axis=1).to_numpy()
        p_value = diebold_mariano(gaps, overlap)
        if p_value is None:
            return (
                "There are too few periods to tell whether the ranking is more than luck: "
                f"that takes {origins_needed(overlap)} origins at this spacing."
            )
        finding = "is more than noise" if p_value < _LEVEL else "could be noise"
        figure = "p < 0.001" if p_value < 0.001 else f"p = {p_value:.3f}"
        return f"{subject} {finding} (Diebold-Mariano, {figure})."

    @property
    def _season(self) -> int:
        return calendar_of(self.plan.y.index).season

    @cached_property
    def _baseline(self) -> Trial:
        for trial in self.trials:
            if isinstance(trial.spec, SeasonalNaive):
                return trial
        return run_trial(self.plan, SeasonalNaive.title, SeasonalNaive())

    def _scores(self, forecasts: Array | None) -> dict[str, float]:
        actuals, scales = self.plan.actuals, self.plan.scales
        measures: dict[str, Callable[[Array], float]] = {
            "mape": lambda values: metrics.mape(actuals, values),
            "rmse": lambda values: metrics.rmse(actuals, values),
            "mae": lambda values: metrics.mae(actuals, values),
            "mase": lambda values: metrics.mae(actuals / scales, values / scales),
        }
        return {name: np.nan if forecasts is None else f(forecasts) for name, f in measures.items()}

    def _losses(self, forecasts: Array) -> Array:
        errors = np.abs(self.plan.actuals - forecasts)
        if self.metric == "mape":
            return 100 * errors / np.abs(self.plan.actuals)
        return errors / self.plan.scales if self.metric == "mase" else errors

    def _mean_losses(self, axis: int, index: pd.Index) -> pd.DataFrame:
        columns = {
            name: pd.DataFrame(self._losses(forecasts)).mean(axis=axis).to_numpy()
            for name, forecasts in self.finished.items()
        }
        return pd.DataFrame(columns, index=index)
