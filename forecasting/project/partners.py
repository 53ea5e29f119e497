"""Trying every partner on the workbench's model, by the rehearsal."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

import numpy as np

from forecasting.catalogue import CONTINUATIONS, PARTNERS, Entry
from forecasting.core.messages import identifier
from forecasting.evaluation.backtest import OnFit
from forecasting.evaluation.rehearsal import Rehearsal
from forecasting.evaluation.significance import Margin
from forecasting.models.base import Spec
from forecasting.models.hybrids.component import ComponentHybrid
from forecasting.project.grouping_result import GroupingResult
from forecasting.project.project import Project
from forecasting.project.regrouping import with_one_partner, with_partner
from forecasting.project.workbench import Workbench

GROUP_PARTNERS = CONTINUATIONS | PARTNERS
_STEADIED = {"recurrent": identifier("SSA, steadied"), "vector": identifier("SSA vector, steadied")}
_OWN = "recurrent"
Target: TypeAlias = int | Literal["all", "trend"]  # a number is a group's position


@dataclass(frozen=True)
class Tried:
    bench: Workbench
    rehearsal: Rehearsal


def partners_for(model: ComponentHybrid) -> dict[str, Entry]:
    """What may forecast a group. In a steady model, SSA's own continuations are steadied."""
    steadied = {key: replace(GROUP_PARTNERS[key], name=name) for key, name in _STEADIED.items()}
    return GROUP_PARTNERS | steadied if model.is_steady else GROUP_PARTNERS


def partnered(study: GroupingResult, target: Target, partner: Spec) -> Workbench:
    """The project's workbench with a partner for one piece, or for all of them."""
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
    """The recommended one, and then the others by score. Those fitted at fewer origins follow.

    The lowest of many scores is partly luck. So a steady model keeps SSA's own forecast, unless a
    partner is clearly better: on validation splits that gave lower errors.
    """
    tried = {name: Tried(b, project.rehearsed(b.spec, on_fit)) for name, b in options.items()}

    def order(name: str) -> tuple[bool, int, float]:
        test = tried[name].rehearsal.test
        return bool(test.failure), -len(test.plan.cuts), np.nan_to_num(test.score, nan=np.inf)

    names = sorted(tried, key=order)
    if _OWN in tried and tried[_OWN].bench.model.is_steady:
        own = tried[_OWN].rehearsal.test
        ahead = names[: names.index(_OWN)]
        if order(_OWN)[:2] == order(names[0])[:2]:
            better = (n for n in ahead if Margin.of(tried[n].rehearsal.test, own).is_clear_win)
            names.insert(0, next(better, _OWN))
    return {name: tried[name] for name in names}
