import json
import tracemalloc

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import nnls

from forecasting.panel.covariance import Covariance
from forecasting.panel.hierarchy import Hierarchy
from forecasting.panel.reconciliation import minimum_trace
from tests.support.paths import REFERENCE_DATA

CASES = json.loads((REFERENCE_DATA / "minimum_trace.json").read_text())


def inputs(case):
    hierarchy = Hierarchy(pd.DataFrame(columns=case["names"]), case["parts"])
    return hierarchy, np.array(case["forecasts"]), Covariance.of(np.array(case["errors"]))


@pytest.mark.parametrize("case", CASES)
def test_it_agrees_with_hierarchicalforecast(case):
    hierarchy, forecasts, covariance = inputs(case)
    ours = hierarchy.summing @ minimum_trace(hierarchy, forecasts, covariance)
    np.testing.assert_allclose(ours, case["min_trace"], rtol=0, atol=1e-6)
    leaves = forecasts[len(hierarchy.parts) :]
    np.testing.assert_allclose(hierarchy.summing @ leaves, case["bottom_up"], rtol=0, atol=1e-6)


@pytest.mark.parametrize("case", CASES)
def test_amounts_get_the_best_forecast_that_is_not_negative(case):
    hierarchy, forecasts, covariance = inputs(case)
    assert np.min(case["min_trace"]) < 0
    amounts = np.ones(len(hierarchy.leaves), dtype=bool)
    ours = minimum_trace(hierarchy, forecasts, covariance, amounts)
    correlation = np.diag(covariance.own) + covariance.shared @ covariance.shared.T
    whiten = np.linalg.inv(np.linalg.cholesky(correlation)) / covariance.deviations
    exact = [nnls(whiten @ hierarchy.summing.toarray(), whiten @ f)[0] for f in forecasts.T]
    np.testing.assert_allclose(ours, np.transpose(exact), rtol=0, atol=1e-9)
    # The peer solves this one by iteration, and keeps single precision.
    np.testing.assert_allclose(hierarchy.summing @ ours, case["non_negative"], rtol=0, atol=1e-3)


def test_memory_grows_with_the_series_and_not_their_square():
    def peak(count):
        groups = {f"g{g}": [f"{g}.{i}" for i in range(10)] for g in range(count // 10)}
        parts = {"all": list(groups)} | groups
        names = [*parts, *(leaf for leaves in groups.values() for leaf in leaves)]
        hierarchy, random = Hierarchy(pd.DataFrame(columns=names), parts), np.random.default_rng(0)
        errors, forecasts = random.normal(size=(2, len(names), 40))
        tracemalloc.start()
        minimum_trace(hierarchy, forecasts, Covariance.of(errors))
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    peak(20)
    assert peak(5000) < 12 * peak(500)
