"""The members of `auto` use our own kernels, which must agree with statsmodels."""

import numpy as np
import pytest

import forecasting as fc

SEASONAL = {"order": (1, 0, 1), "seasonal_order": (0, 1, 1), "constant": True}


@pytest.mark.parametrize(
    ("name", "settings", "tolerance"),
    [
        ("theta", {}, 1e-3),
        ("ets", {"error": "multiplicative", "trend": "damped", "seasonal": "multiplicative"}, 0.01),
        ("ets", {"error": "additive", "trend": "damped", "seasonal": "additive"}, 0.01),
        ("ets", {"error": "additive", "trend": "none", "seasonal": "none"}, 1e-3),
        ("sarima", SEASONAL, 1e-6),
        ("sarima", {"order": (1, 1, 1), "seasonal_order": (0, 0, 0), "constant": False}, 1e-6),
    ],
)
def test_the_forecasts_agree(bali, name, settings, tolerance):
    ours, theirs = (fc.model(name, compiled=each, **settings).fit(bali) for each in (True, False))
    np.testing.assert_allclose(ours.forecast(12), theirs.forecast(12), rtol=tolerance)


@pytest.mark.parametrize("form", ["additive", "multiplicative"])
@pytest.mark.parametrize("sample", ["indonesia_arrivals", "indonesia_exports"])
def test_ets_is_at_least_as_likely_where_there_are_several_maxima(form, sample):
    y = fc.sample(sample).iloc[:, 0].loc[:"2019"]

    def deviance(compiled):
        spec = fc.model("ets", error=form, trend="damped", seasonal=form, compiled=compiled)
        fitted = spec.fit(y).fitted
        size = fitted if form == "multiplicative" else np.ones(len(y))
        return len(y) * np.log((((y - fitted) / size) ** 2).mean()) + 2 * np.log(size).sum()

    assert deviance(True) <= deviance(False) + 0.01
