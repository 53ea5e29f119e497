"""Forecasts, ranges, what-ifs and targets keep to what a series can be."""

import numpy as np
import pytest

from forecasting.briefing.results import compute
from forecasting.preparation.treatment import Treatment


@pytest.mark.parametrize("model", ["theta", "ssa"])
@pytest.mark.parametrize(
    "limits", [{"cap": 600}, {"cap": 500_000}, {"floor": 650_000}, {"floor": 5e5, "cap": 5.1e5}]
)
def test_a_limited_forecast_is_inside_its_ranges_and_they_are_inside_the_limits(
    project_of, bali, model, limits
):
    project = project_of(bali, start="2009", model=model).but(treatment=Treatment(**limits))
    timeline = compute(project).timeline
    floor, cap = limits.get("floor", 0), limits.get("cap", np.inf)
    table = timeline.table[["lower_95", "lower_80", "mean", "upper_80", "upper_95"]]
    assert (np.diff(table, axis=1) >= 0).all() and table.stack().between(floor, cap).all()
    total = timeline.ahead
    for low, high in total.ranges.values():
        assert 12 * floor <= low <= total.value <= high <= 12 * cap
    running = timeline.running(total.periods)
    assert running["value"].between(running["lower"], running["upper"]).all()
