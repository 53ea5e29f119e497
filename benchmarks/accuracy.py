"""Accuracy on the Tourism competition: ``python -m benchmarks.accuracy --help``."""

import argparse
from functools import partial

import numpy as np
import pandas as pd
from joblib import Parallel, delayed

import forecasting as fc
from forecasting.catalogue import CATALOGUE
from forecasting.cli.model_text import parse_models
from forecasting.core.parallel import cores, one_core
from forecasting.data.frequency import calendar_of
from forecasting.evaluation import metrics
from forecasting.evaluation.intervals.outlook import LEVELS, Outlook, outlook
from forecasting.models.auto.spec import Auto
from forecasting.preparation.treatment import UNTREATED
from tests.support.competitions import Case, cases

# Seasonal naive's MAPE and MASE on the test parts, as published.
PUBLISHED = {"monthly": (22.56, 1.631), "quarterly": (16.46, 1.699)}
WITHOUT_SSA = "auto(use_ssa=no)"
DECILES = np.arange(1, 10) / 10


def score(model: str, intervals: bool, case: Case) -> dict[str, float]:
    """One model's errors on one series; nothing if the fit fails."""
    [spec] = parse_models(model, "seasonal", []).values()
    # The dates are not real. The other models are compared as methods, with no shock treated.
    spec = (
        spec.but(find_holidays=False) if isinstance(spec, Auto) else spec.but(treatment=UNTREATED)
    )
    horizon, season = len(case.test), calendar_of(case.train.index).season
    try:
        with one_core():
            ranged = outlook(spec, case.train, horizon) if intervals else None
            mean = ranged.mean if ranged else spec.fit(case.train).forecast(horizon)
    except fc.InputError:
        return {}
    scores = {
        "mape": metrics.mape(case.test, mean),
        "mase": metrics.mase(case.test, mean, case.train, season),
    }
    return scores | range_scores(ranged, case.test) if ranged else scores


def range_scores(ranged: Outlook, actual: pd.Series) -> dict[str, float]:
    """The coverage, and the two sums whose ratio over all series is the weighted quantile loss."""
    table, scores = ranged.table, {"size": actual.abs().sum()}
    for level in LEVELS:
        inside = actual.between(table[f"lower_{level}"], table[f"upper_{level}"])
        scores[str(level)] = 100 * inside.mean()
    errors = actual.to_numpy()[:, None] - np.column_stack([*map(ranged.quantile, DECILES)])
    return scores | {"loss": 2 * (errors * (DECILES - (errors < 0))).mean(axis=1).sum()}


def check_scorer(kind: str) -> None:
    """Stop unless seasonal naive gets its published scores."""
    means = pd.DataFrame([score("snaive", False, case) for case in cases("Tourism", kind)]).mean()
    if (round(means["mape"], 2), round(means["mase"], 3)) != PUBLISHED[kind]:
        raise SystemExit(f"The scorer is wrong: {kind} seasonal naive gives {means.to_dict()}.")


def summary(model: str, series: list[Case], intervals: bool, pool: Parallel) -> str:
    """Table cells: mean MAPE and MASE, any coverage, and the number of failed fits."""
    rows = pd.DataFrame(pool(map(delayed(partial(score, model, intervals)), series)))
    failed = int(rows["mase"].isna().sum())
    cells = [f"{np.nanmean(rows['mape']):.2f}", f"{rows['mase'].mean():.3f}"]
    cells += [f"{rows[str(level)].mean():.1f}%" for level in LEVELS if intervals]
    cells += [f"{rows['loss'].sum() / rows['size'].sum():.4f}"] if intervals else []
    return " | ".join(cells) + (f" ({failed} failed)" if failed else "")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--models", default=f"snaive,auto,{WITHOUT_SSA}", help="names, or 'all'")
    parser.add_argument("--every", type=int, default=1, help="score only every nth series")
    parser.add_argument("--intervals", action="store_true", help="score the ranges too")
    parser.add_argument("--validation", action="store_true", help="leave the test parts unseen")
    options = parser.parse_args()
    listed = ",".join([*CATALOGUE, WITHOUT_SSA]) if options.models == "all" else options.models
    sets = {}
    for kind in PUBLISHED:
        check_scorer(kind)
        chosen = cases("Tourism", kind)[:: options.every]
        sets[kind] = [case.validation() for case in chosen] if options.validation else chosen
    of_ranges = [*(f"inside {level}%" for level in LEVELS), "WQL"] if options.intervals else []
    measures = ["MAPE", "MASE", *of_ranges]
    header = [f"{kind.title()} ({len(sets[kind])}) {name}" for kind in sets for name in measures]
    print(f"| Model | {' | '.join(header)} |\n|{' --- |' * (len(header) + 1)}")
    with Parallel(cores()) as pool:
        for model in parse_models(listed, "seasonal", []):
            cells = [summary(model, series, options.intervals, pool) for series in sets.values()]
            print(f"| `{model}` | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
