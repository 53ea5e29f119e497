"""A noise-free signal of finite rank is rebuilt and continued exactly, for any window."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import forecasting as fc
from forecasting.ssa.continuation import recurrent_forecast, vector_forecast
from forecasting.ssa.decomposition import decompose_values
from forecasting.ssa.roots import esprit, recurrence_roots

T = np.arange(96.0)
SIGNALS = {
    "constant": (1, np.full(96, 4.0)),
    "growth": (1, 1.02**T),
    "sawtooth": (1, (-1.0) ** T),
    "line": (2, 3 - 0.5 * T),
    "damped wave": (2, 0.98**T * np.sin(T)),
    "trend and season": (5, 10 * 1.01**T + np.sin(T * np.pi / 6) + np.cos(T * np.pi / 2)),
}


@pytest.mark.parametrize("name", SIGNALS)
def test_finite_rank_is_exact_for_every_window(monthly, name):
    rank, values = SIGNALS[name]
    group, close = list(range(1, rank + 1)), {"atol": 1e-7 * np.abs(values).max(), "rtol": 0}
    for window in range(rank + 1, 84 - rank + 1):
        ssa = fc.decompose(monthly(values[:84]), window)
        subspace = ssa.subspace(group)
        assert ssa.is_negligible(rank + 1)
        np.testing.assert_allclose(ssa.series_of(group), values[:84], **close)
        recurrent = recurrent_forecast(ssa.series_of(group), subspace.vectors, 12)
        np.testing.assert_allclose(recurrent, values[84:], **close)
        np.testing.assert_allclose(vector_forecast(subspace, 12), values[84:], **close)


@given(st.integers(4, 60), st.floats(0, 1), st.integers(0, 999))
def test_all_components_add_up_and_windows_mirror(monthly, length, place, seed):
    y = monthly(np.random.default_rng(seed).normal(size=length))
    window = 2 + round(place * (length - 3))
    ssa, mirror = fc.decompose(y, window), fc.decompose(y, length - window + 1)
    np.testing.assert_allclose(ssa.elementary.sum(axis=0), y, atol=1e-10)
    np.testing.assert_allclose(ssa.elementary, mirror.elementary, atol=1e-8)
    assert ssa.contributions.sum() == pytest.approx(1)


def test_roots_are_the_signals_own(monthly):
    ssa = fc.decompose(monthly(SIGNALS["damped wave"][1]), 30)
    root = esprit(ssa, [1, 2])[0]
    assert (root.growth(), root.frequency) == pytest.approx((-0.02, 1 / (2 * np.pi)))
    everything = recurrence_roots(ssa.subspace([1, 2]).vectors)
    assert len(everything) == 29 and np.abs(everything - root.point).min() < 1e-9


def test_a_vertical_subspace_is_refused(monthly):
    ssa = fc.decompose(monthly([0] * 19 + [1]), 5)
    with pytest.raises(fc.InputError, match="vertical"):
        esprit(ssa, [1])


def test_remembered_decompositions_cannot_be_spoiled(bali):
    values = bali.to_numpy().copy()
    first = decompose_values(values, bali.index, 24)
    assert decompose_values(values.copy(), bali.index, 24) is first
    values[5] += 1
    assert decompose_values(values, bali.index, 24) is not first
    assert first.values[5] == bali.iloc[5]
    with pytest.raises(ValueError, match="read-only"):
        first.singular_values[0] = 0
    fc.decompose(bali, 24).singular_values[0] = 0  # the public result is the caller's own
    assert fc.decompose(bali, 24).singular_values[0] == first.singular_values[0]
