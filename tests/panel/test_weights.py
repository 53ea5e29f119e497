import numpy as np
import pandas as pd

import forecasting as fc
from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.weights import reconcile_levels
from tests.support.markets import markets


def total_of(sizes):
    """Reconciled, where the total's own forecast lies 10% above the sum of its parts'."""
    names = [f"part {place}" for place in range(len(sizes))]
    hierarchy = Hierarchy(pd.DataFrame(columns=["all", *names]), {"all": names})
    deviations = 0.1 * np.array([np.linalg.norm(sizes), *sizes])
    covariance = Covariance.of(np.empty((len(deviations), 0))).sized(deviations)
    forecasts = np.array([[1.1 * sum(sizes), *sizes]]).T
    amounts = np.ones(len(forecasts), dtype=bool)
    return reconcile_levels(hierarchy, covariance, forecasts, forecasts, amounts)[0, 0] / sum(sizes)


def test_tiny_markets_do_not_change_how_far_the_large_ones_are_trusted():
    large = [1000.0, 800.0, 500.0]
    assert abs(total_of([*large, *[0.1] * 200]) - total_of(large)) < 5e-4


def test_the_more_parts_of_one_size_the_more_the_total_is_trusted():
    totals = [total_of([100.0] * count) for count in (2, 10, 50, 300)]
    assert totals == sorted(totals)
    assert 1 < totals[0] < 1.05 < 1.095 < totals[-1] < 1.1


def test_loosening_scales_the_correlations_and_keeps_the_variances():
    random = np.random.default_rng(0)
    before = Covariance.of(random.normal(size=(5, 40)) + random.normal(size=40))
    old, new = (np.diag(c.own) + c.shared @ c.shared.T for c in (before, before.loosened(0.7)))
    assert old[0, 1] > 0.2
    np.testing.assert_allclose(new, 0.7 * old + 0.3 * np.eye(5), atol=1e-12)


def test_levels_come_to_add_up_and_only_an_amounts_seasons_grow_with_them():
    hierarchy = Hierarchy(pd.DataFrame(columns=["all", "sold", "net"]), {"all": ["sold", "net"]})
    covariance = Covariance.of(np.empty((3, 0))).sized(np.ones(3))
    forecasts = np.array([[130.0, 170.0], [80.0, 120.0], [-5.0, 15.0]])
    levels = np.tile(forecasts.mean(axis=1, keepdims=True), 2)
    whole, sold, net = reconcile_levels(
        hierarchy, covariance, forecasts, levels, np.array([1, 1, 0]) > 0
    )
    np.testing.assert_allclose(sold.mean() + net.mean(), whole.mean())
    assert sold.mean() > 100
    np.testing.assert_allclose([sold[1] / sold[0], net[1] - net[0]], [1.5, 20])


def test_a_month_is_the_same_at_horizons_below_and_above_a_year():
    table = markets(["a", "b", "c"], 60, "M")
    short, year, long = (fc.forecast_many(table, "theta", h, total="Total") for h in (3, 14, 30))
    for first in (short, year):
        np.testing.assert_allclose(long.loc[first.index], first)
