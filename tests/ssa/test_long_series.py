import tracemalloc

import numpy as np
import pytest

from forecasting.ssa import trajectory
from forecasting.ssa.trajectory import diagonal_averages, leading_triples, prefers_lanczos


def daily(length, level=100.0):
    t = np.arange(length)
    waves = 10 * np.sin(2 * np.pi * t / 7.1) + 5 * np.sin(2 * np.pi * t / 91.3)
    return level + 30 * t / length + waves + np.random.default_rng(1).normal(size=length)


@pytest.mark.parametrize(("window", "level"), [(400, 100), (150, 0), (700, 100), (400, 1e6)])
def test_both_solvers_agree(window, level):
    values, rounding = daily(900, level), 1e-14 * level
    fast, full = (leading_triples(values, window, 20, lanczos) for lanczos in (True, False))
    np.testing.assert_allclose(fast[0], full[0], rtol=1e-8)
    np.testing.assert_allclose(fast[1][:, :5], full[1][:, :5], atol=1e-8)
    for ours, theirs in zip(
        diagonal_averages(*fast[1:]), diagonal_averages(*full[1:]), strict=True
    ):
        np.testing.assert_allclose(ours, theirs, atol=1e-8 * np.abs(theirs).max() + rounding)


@pytest.mark.parametrize("size", [0, 1e-200, 1, 1e200])
@pytest.mark.parametrize("rank", [1, 3])
def test_low_rank_and_tied_values_are_found_repeatably(size, rank):
    values = size * (2 + (rank > 1) * np.sin(np.arange(599) * np.pi / 6))
    singular, vectors, factors = leading_triples(values, 300, 10, lanczos=True)
    expected = size * np.array([600, 150, 150][:rank] + [0] * (10 - rank))
    np.testing.assert_allclose(singular, expected, atol=1e-9 * size)
    np.testing.assert_allclose(vectors.T @ vectors, np.eye(10), atol=1e-10)
    np.testing.assert_allclose(diagonal_averages(vectors, factors).sum(axis=0), values)
    assert (leading_triples(values, 300, 10, lanczos=True)[1] == vectors).all()


def test_a_long_series_never_forms_its_matrix(monkeypatch):
    monkeypatch.delattr(trajectory, "embed")
    leading_triples(daily(900), 450, 2)  # imports the solver
    tracemalloc.start()
    singular = leading_triples(daily(36_500), 18_250, 6)[0]
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6  # the matrix alone would take 2,700 MB
    assert singular[1:3] == pytest.approx(10 * 18_250 / 2, rel=0.01)


def test_short_series_and_nearly_full_ranks_use_the_full_svd():
    assert not prefers_lanczos(516, 252, 50)
    assert not prefers_lanczos(36_500, 60, 50)
    assert prefers_lanczos(3650, 1825, 50)
