"""Agreement with Rssa on Bali's arrivals for 2009-2018, at window 59."""

import json

import numpy as np
import pytest

from forecasting.ssa.continuation import (
    recurrence_coefficients,
    recurrent_forecast,
    vector_forecast,
)
from forecasting.ssa.grouping import w_clusters
from forecasting.ssa.roots import esprit, recurrence_roots
from tests.support.paths import REFERENCE_DATA

RSSA = json.loads((REFERENCE_DATA / "ssa_bali.json").read_text())
GROUPS = [[1], [2, 3], [4, 5], [6, 7]]
SIGNAL = [1, 2, 3, 4, 5, 6, 7]
FORECASTS = {
    "recurrent": lambda ssa, g: recurrent_forecast(ssa.series_of(g), ssa.subspace(g).vectors, 12),
    "vector": lambda ssa, g: vector_forecast(ssa.subspace(g), 12),
}


def agrees(ours, theirs):
    np.testing.assert_allclose(ours, theirs, rtol=1e-6)


def test_singular_values(paper):
    agrees(paper.singular_values, RSSA["singular_values"])


def test_reconstructions(paper):
    agrees(paper.reconstruct(GROUPS).T, RSSA["reconstructions"])


def test_w_correlations(paper):
    agrees(paper.w_correlation(12), RSSA["w_correlation_first_12"])


@pytest.mark.parametrize("method", FORECASTS)
def test_forecasts(paper, method):
    agrees([FORECASTS[method](paper, group) for group in GROUPS], RSSA[f"{method}_per_group"])
    agrees(FORECASTS[method](paper, SIGNAL), RSSA[f"{method}_joint_1_to_7"])


def test_recurrence_coefficients(paper):
    ours = recurrence_coefficients(paper.subspace(SIGNAL).vectors)
    agrees(ours, RSSA["lrr_coefficients_1_to_7_oldest_lag_first"])


def test_esprit(paper):
    roots = esprit(paper, SIGNAL)
    agrees([root.modulus for root in roots], RSSA["esprit_1_to_7"]["moduli"])
    agrees([root.frequency for root in roots], RSSA["esprit_1_to_7"]["frequencies"])
    assert roots[0].component in (2, 3) and roots[2].component == 1


def test_roots_solve_the_reference_recurrence(paper):
    roots = recurrence_roots(paper.subspace(SIGNAL).vectors)
    coefficients = RSSA["lrr_coefficients_1_to_7_oldest_lag_first"]
    agrees(np.vander(roots, 58, increasing=True) @ coefficients, roots**58)


def test_clusters(paper):
    assert list(map(list, w_clusters(paper, 4, 7).groups)) == RSSA["clusters_of_first_7_into_4"]
