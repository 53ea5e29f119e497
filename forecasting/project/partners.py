"""Trying every partner on the workbench's model, by the rehearsal."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from forecasting.catalogue import CONTINUATIONS, PARTNERS, CatalogueEntry
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.evaluation.significance import Margin
from forecasting.models.base import Spec
from forecasting.models.hybrids.ssa_hybrid import SsaHybrid
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.project import Project
from forecasting.project.regrouping import with_one_partner, with_partner
from forecasting.project.workbench import Workbench

GROUP_PARTNERS = CONTINUATIONS | PARTNERS
Target: TypeAlias = int | Literal["all", "trend"]  # a number is a group's position


@dataclass(frozen=True)
class Tried:
    bench: Workbench
    rehearsal: Rehearsal


def partners_for(model: SsaHybrid) -> dict[str, CatalogueEntry]:
    """Return what may forecast a group, with SSA's own continuations under the model's names."""
    renamed = model.continuation_names.items()
    return GROUP_PARTNERS | {key: replace(GROUP_PARTNERS[key], name=name) for key, name in renamed}


def partnered(study: GroupingResult, target: Target, partner: Spec) -> Workbench:
    """Return the project's workbench with a partner for one piece, or for all of them."""
    if target == "all":
        model = with_one_partner(study.model, partner)
    else:
        position = None if target == "trend" else target
        model = with_partner(study.model, study.split, position, partner)
    return study.project.workbench.using(model)


def options_for(
    project: Project, target: Target, names: Iterable[str] = GROUP_PARTNERS
) -> dict[str, Workbench]:
    study = GroupingResult.of(project)
    return {name: partnered(study, target, GROUP_PARTNERS[name].spec) for name in names}


def ranking(
    project: Project, options: Mapping[str, Workbench], on_fit: OnFit = lambda: None
) -> dict[str, Tried]:
    """Return the recommended partner, the others by score, then those that failed at an origin.

    The lowest of many scores is partly luck. So a model's preferred partner, if it has one, is
    recommended unless another is clearly better.
    """
    tried = {name: Tried(b, project.rehearsed(b.spec, on_fit)) for name, b in options.items()}

    def order(name: str) -> tuple[bool, int, float]:
        test = tried[name].rehearsal.test
        return bool(test.failure), -len(test.plan.cuts), np.nan_to_num(test.score, nan=np.inf)

    names = sorted(tried, key=order)
    preferred = next((n for n in names if n == options[n].model.preferred_partner), None)
    if preferred:
        own = tried[preferred].rehearsal.test
        ahead = names[: names.index(preferred)]
        if order(preferred)[:2] == order(names[0])[:2]:
            better = (n for n in ahead if Margin.of(tried[n].rehearsal.test, own).is_clear_win)
            names.insert(0, next(better, preferred))
    return {name: tried[name] for name in names}
