"""Running the backtest, with results shown as each model finishes."""

import time

import streamlit as st

from forecasting.core.errors import message_of
from forecasting.core.messages import Message, msg
from forecasting.evaluation.backtest import Backtest, backtest, where_all_fit
from forecasting.evaluation.comparison import Comparison
from forecasting.models.base import Spec
from forecasting.project.project import GROUPING, Project
from forecasting.ui.common.widgets import Progress, worth_the_wait
from forecasting.ui.compare.setup import compared_keys, own_key
from forecasting.ui.compare.table import ranked_table

_REDRAW_SECONDS = 2  # the wait that makes a table of the results so far worth drawing


def run_comparison(project: Project) -> Comparison | None:
    """Backtest the chosen models, quickest first. Return None until a long wait is accepted."""
    plan, titles, own = project.plan, project.models, own_key(project)
    keys = list(dict.fromkeys(own if key == GROUPING else key for key in compared_keys(project)))
    specs: dict[str, Spec] = {}
    failures: dict[str, Message] = {}
    for key in keys:
        try:
            specs[key] = project.spec(key)
        except Exception as error:
            failures[key] = message_of(error)
    origins, season = len(plan.cuts), project.calendar.season
    cost = {key: origins * spec.seconds(len(plan.y), season) for key, spec in specs.items()}
    if not worth_the_wait(sum(cost.values()), "compare:slow"):
        return None

    def so_far() -> Comparison:
        return Comparison(plan, {key: tests[key] for key in keys if key in tests}, titles, dropped)

    with Progress(len(specs) * origins) as progress:
        plan, dropped = where_all_fit(plan, [(titles[key], spec) for key, spec in specs.items()])
        tests = {key: Backtest.failed(plan, Spec(), why) for key, why in failures.items()}
        partial, drawn = st.empty(), time.monotonic()
        for key in sorted(specs, key=cost.__getitem__):
            if tests and cost[key] + time.monotonic() - drawn > _REDRAW_SECONDS:
                with partial:
                    ranked_table(project, so_far())
                drawn = time.monotonic()
            progress.say(msg("Fitting {model}…", model=titles[key]))
            tests[key] = backtest(plan, specs[key], progress.step)
        partial.empty()
    return so_far()
