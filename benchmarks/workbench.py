"""What the workbench's models score on the Tourism competition: ``python -m benchmarks.workbench``.

Each series becomes a project, whose test span is the competition's. The models are then built by
the functions that the pages call.
"""

import argparse
from collections.abc import Callable, Iterable

import pandas as pd
from joblib import Parallel, delayed

from forecasting.core.parallel import cores, one_core
from forecasting.evaluation.backtest import backtest, baseline
from forecasting.evaluation.plan import Plan
from forecasting.models.hybrids.basic import BasicSsa
from forecasting.project.dataset import Dataset
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.partners import options_for, ranking
from forecasting.project.project import Project
from forecasting.project.regrouping import regrouped
from forecasting.project.workbench import Workbench
from forecasting.ssa.editing import with_new_group
from tests.support.competitions import Case, cases

PARTNERS = ("recurrent", "elm", "tbats", "svr", "mlp", "sarima", "ets", "theta")
Scores = dict[str, dict[str, float]]


def project_of(case: Case) -> Project:
    table = pd.concat([case.train, case.test]).to_frame()
    project = Project.of(Dataset.of(table, case.name))
    treatment = project.treatment.but(find_holidays=False)  # the competition's dates are made up
    return project.but(test_length=len(case.test), origins=1, treatment=treatment)


def _tested(project: Project, bench: Workbench) -> dict[str, float]:
    return backtest(project.plan, project.anchored(bench.spec)).scores


def partners(project: Project) -> Scores:
    """The model that Decompose opens on, with each partner, and as in the papers."""
    benches = options_for(project, "all", PARTNERS)
    benches["as in the papers"] = project.workbench.using(BasicSsa())
    scores = {name: _tested(project, bench) for name, bench in benches.items()}
    return {"seasonal naive": baseline(project.plan).scores} | scores


def exploring(project: Project) -> Scores:
    """Before and after the largest component of the remainder is made a group."""
    scores = {}
    for name, bench in options_for(project, "all", PARTNERS[:2]).items():
        split = GroupingResult.of(project, bench.model).split
        largest = min(set(range(1, split.ssa.count + 1)).difference(*split.numbers), default=1)
        model = regrouped(bench.model, split, with_new_group(split.numbers, [largest]))
        scores[name] = _tested(project, bench)
        scores[f"{name}, with one more group"] = _tested(project, bench.using(model))
    return scores


def choosing(project: Project) -> Scores:
    """The partner that the rehearsal puts first, and the one that a single split would."""
    benches = options_for(project, "all", PARTNERS)
    split = Plan.at_end(project.train, project.rehearsal.horizon)
    once = pd.Series(
        {n: backtest(split, project.anchored(b.spec)).score for n, b in benches.items()}
    )
    return {
        "chosen by the rehearsal": _tested(
            project, next(iter(ranking(project, benches).values())).bench
        ),
        "chosen by one split": _tested(project, benches[once.idxmin()]),
    }


STUDIES = {study.__name__: study for study in (partners, exploring, choosing)}


def _rows(study: Callable[[Project], Scores], case: Case) -> pd.DataFrame:
    with one_core():
        return pd.DataFrame(study(project_of(case))).T[["mape", "mase"]]


def summary(study: Callable[[Project], Scores], series: Iterable[Case]) -> pd.DataFrame:
    """Mean MAPE and MASE, and the number of failed fits."""
    rows = pd.concat(Parallel(cores())(delayed(_rows)(study, case) for case in series))
    means = rows.groupby(level=0, sort=False).mean().round({"mape": 2, "mase": 3})
    return means.assign(failed=rows["mase"].isna().groupby(level=0).sum())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("studies", nargs="*", default=list(STUDIES), help=", ".join(STUDIES))
    parser.add_argument("--every", type=int, default=1, help="score only every nth series")
    parser.add_argument("--validation", action="store_true", help="leave the test parts unseen")
    options = parser.parse_args()
    for name in options.studies:
        tables = {}
        for kind in ("monthly", "quarterly"):
            series = cases("Tourism", kind)[:: options.every]
            series = [case.validation() for case in series] if options.validation else series
            tables[f"{kind} ({len(series)})"] = summary(STUDIES[name], series)
        print(pd.concat(tables, axis=1).to_string(), end="\n\n", flush=True)


if __name__ == "__main__":
    main()
