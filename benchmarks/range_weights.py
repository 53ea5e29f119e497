"""Learn the weights of the ranges' evidence: ``python -m benchmarks.range_weights``.

It prints the value for `spread.LEARNT`, and the coverage that this gives. No test part of a
competition is used, and no series that another benchmark keeps for scoring.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.optimize import minimize, minimize_scalar

import forecasting as fc
from benchmarks.recent_data import design_cases
from forecasting.core.parallel import cores, one_core
from forecasting.data.series import Array
from forecasting.evaluation.intervals.evidence import Evidence
from forecasting.evaluation.intervals.outlook import Outlook
from forecasting.evaluation.intervals.spread import FREEDOM, LEARNT, Spread, Weights, root_errors
from tests.support.competitions import Case, cases

OTHERS = ("snaive", "ssa", "theta", "wfts-lee")
_BACKS = (1, 2, 3, 4, 5, 6, 7)  # how many horizons back: fourteen years, both calm and troubled
_SINCE = [str(month) for month in pd.period_range("2022-06", "2024-12", freq="M")[::3]]
_BEFORE = ["2012-12", "2014-06", "2015-09", "2016-12", "2018-06"]


@dataclass(frozen=True)
class PastForecast:
    """One forecast of one series: its evidence, each model's mean, and what happened."""

    evidence: Evidence
    actual: Array
    means: dict[str, Array]  # by model
    total_inside: bool  # whether the total of the whole horizon lay in its 80% range

    def spread(self, weights: Weights, model: str) -> Spread:
        return Spread.of(self.evidence, self.means[model], self.means["auto"], weights)

    def loss(self, weights: Weights, model: str = "auto") -> float:
        """Return the mean negative log-likelihood of the errors."""
        spread = self.spread(weights, model)
        errors = root_errors(self.actual, spread.mean, spread.base)
        scales = np.where(errors < 0, spread.below, spread.above)
        tails = (FREEDOM + 1) / 2 * np.log1p((errors / scales) ** 2 / FREEDOM)
        return float(np.mean(np.log(scales) + tails))

    def inside(self, weights: Weights, level: float, model: str = "auto") -> float:
        spread = self.spread(weights, model)
        low, high = spread.quantile(0.5 - level / 2), spread.quantile(0.5 + level / 2)
        return 100 * float(np.mean((low <= self.actual) & (self.actual <= high)))


def sets() -> dict[str, tuple[float, bool, list[Case]]]:
    """Return each set's weight, whether its dates are real, and its cases."""

    def splits(competition: str, kind: str, every: int, backs: tuple[int, ...]) -> list[Case]:
        each = (c.validation(back) for back in backs for c in cases(competition, kind)[::every])
        return [case for case in each if len(case.train) >= 8 and case.test.min() > 0]

    tourism = splits("Tourism", "monthly", 3, _BACKS)
    short = [Case(c.name, c.train[-n:], c.test[:12]) for c in tourism[::8] for n in (8, 14, 26)]
    return {
        "Since COVID": (2, True, list(design_cases(_SINCE, 12))),
        "Before COVID": (1, True, list(design_cases(_BEFORE, 18))),
        "Tourism, monthly": (1, False, tourism),
        "Tourism, quarterly": (1, False, splits("Tourism", "quarterly", 3, _BACKS)),
        "Tourism, yearly": (0.3, False, splits("Tourism", "yearly", 3, (1,))),
        "M3, monthly": (0.5, False, splits("M3", "monthly", 6, (1,))),
        "M3, quarterly": (0.5, False, splits("M3", "quarterly", 3, (1,))),
        "Short": (0.4, False, short),
    }


def observe(case: Case, has_dates: bool) -> PastForecast:
    horizon, actual = len(case.test), case.test.to_numpy()
    with one_core():
        auto = fc.model("auto", find_holidays=has_dates).fit(case.train)
        mean, evidence = auto.forecast(horizon), Evidence.of(auto, horizon)
        means = {"auto": mean.to_numpy()}
        for name in OTHERS:
            spec = fc.model(name, treatment=auto.prepared.treatment)
            means[name] = spec.fit(case.train).forecast(horizon).to_numpy()
    paths = Outlook(auto, mean, Spread.of(evidence, means["auto"], means["auto"])).paths
    low, high = np.percentile(paths.sum(axis=1), [10, 90])
    return PastForecast(evidence, actual, means, low <= actual.sum() <= high)


def learn(seen: dict[str, tuple[float, list[PastForecast]]]) -> Weights:
    """Fit the weights by maximum likelihood, then set `gap` to give other models equal coverage."""

    def mean(measure: Callable[[PastForecast], Any], every: int = 1) -> float:
        scores = [np.mean([measure(s) for s in each[::every]]) for _, each in seen.values()]
        return np.average(scores, weights=[weight for weight, _ in seen.values()])

    def from_logs(logs: Array) -> Weights:
        return Weights(*np.append(np.exp(logs).round(12), 0))

    start = np.log(LEARNT[:-1])
    best = from_logs(minimize(lambda x: mean(lambda s: s.loss(from_logs(x))), start, tol=2e-4).x)
    wanted = mean(lambda s: s.inside(best, 0.8), 3)

    def miss(gap: float) -> float:
        weights = best._replace(gap=gap)
        return abs(mean(lambda s: np.mean([s.inside(weights, 0.8, m) for m in OTHERS]), 3) - wanted)

    gap = minimize_scalar(miss, bounds=(0, 3), options={"xatol": 0.02}).x
    return Weights(*(float(f"{each:.2g}") for each in best._replace(gap=gap)))


def main() -> None:
    with Parallel(cores()) as pool:
        seen = {
            name: (weight, pool(delayed(observe)(case, has_dates) for case in chosen))
            for name, (weight, has_dates, chosen) in sets().items()
        }
    seen = {n: (w, [s for s in each if s.evidence.unit is None]) for n, (w, each) in seen.items()}
    weights = learn(seen)
    rows = {
        name: {
            "cases": len(each),
            **{
                f"{level:.0%}": np.mean([s.inside(weights, level) for s in each])
                for level in (0.8, 0.95)
            },
            "totals, today": 100 * np.mean([s.total_inside for s in each]),
            **{m: np.mean([s.inside(weights, 0.8, m) for s in each]) for m in OTHERS},
        }
        for name, (_, each) in seen.items()
    }
    print(weights, pd.DataFrame(rows).T.round().astype(int).to_string(), sep="\n")


if __name__ == "__main__":
    main()
