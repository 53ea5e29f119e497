"""Running the backtest, with results shown as each model finishes."""

import time

import streamlit as st

from forecasting.core.errors import message_of
from forecasting.evaluation.backtest import Backtest, backtest
from forecasting.evaluation.comparison import Comparison
from forecasting.models.base import Spec
from forecasting.project.project import Project
from forecasting.ui.common.widgets import Progress, worth_the_wait
from forecasting.ui.compare.setup import compared_keys
from forecasting.ui.compare.table import ranked_table

_REDRAW_SECONDS = 0.3


def run_comparison(project: Project) -> Comparison | None:
    """Backtest the chosen models, quickest first. None while a long run awaits the user's word."""
    plan, titles = project.plan, project.models
    specs: dict[str, Spec] = {}
    tests: dict[str, Backtest] = {}
    names = [str(titles[key]) for key in compared_keys(project)]
    for name, key in zip(names, compared_keys(project), strict=True):
        try:
            specs[name] = project.spec(key)
        except Exception as error:
            tests[name] = Backtest.failed(plan, Spec(), message_of(error))
    origins = len(plan.cuts)
    cost = {n: spec.seconds(len(plan.y), project.calendar.season) for n, spec in specs.items()}
    if not worth_the_wait(origins * sum(cost.values()), "compare:slow"):
        return None

    def so_far() -> Comparison:
        return Comparison(plan, {name: tests[name] for name in names if name in tests})

    with Progress(len(specs) * origins) as progress:
        partial, drawn = st.empty(), time.monotonic()
        for name in sorted(specs, key=cost.__getitem__):
            if tests and (cost[name] * origins > 0.2 or time.monotonic() > drawn + _REDRAW_SECONDS):
                with partial:
                    ranked_table(so_far())
                drawn = time.monotonic()
            progress.say(f"Fitting {name}…")
            tests[name] = backtest(plan, specs[name], progress.step)
        partial.empty()
    return so_far()
