import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.preparation.history import History
from forecasting.preparation.treated import treat
from forecasting.preparation.treatment import Treatment

AGUNG = {"first": "2017-10", "last": "2018-02", "label": "Agung"}


@pytest.mark.parametrize(("fill", "tolerance"), [("seasonal", 0.01), ("ssa", 0.001)])
def test_a_gap_in_a_clean_signal_is_restored(fill, tolerance):
    steps = np.arange(120)
    values = np.exp(5 + 0.005 * steps + 0.3 * np.sin(np.pi * steps / 6))
    truth = pd.Series(values, pd.period_range("2000-01", periods=120, freq="M"))
    holed = truth.mask((steps >= 50) & (steps < 64))
    treated = treat(History.of(holed), Treatment(fill=fill))
    np.testing.assert_allclose(treated.series, truth, rtol=tolerance)
    assert treated.filled.equals(holed.isna())
    assert treated.series[~treated.filled].equals(truth[~treated.filled])
    assert "2004-03 to 2005-04" in str(treated.notes[0])


def test_a_missing_row_is_a_gap_and_is_never_closed(bali):
    forecast = fc.model("snaive").fit(bali.drop(bali.index[-5])).forecast(12)
    np.testing.assert_array_equal(forecast[:7], bali[-12:-5])


def test_each_action_on_a_shock(bali):
    def treated(action):
        return treat(History.of(bali), Treatment(shocks=[AGUNG | {"action": action}]))

    assert treated("keep").series.equals(bali)
    assert str(treated("start-after").series.index[0]) == "2018-03"
    bridged = treated("bridge")
    assert bridged.filled.sum() == 5
    assert bridged.series["2017-12"] > 1.3 * bali["2017-12"]
    assert [*map(str, bridged.notes)] == [
        "Agung (2017-10 to 2018-02) was bridged by seasonal interpolation."
    ]


def test_a_bridge_never_leans_on_values_past_the_origin(bali):
    spec = fc.model("theta", treatment={"shocks": [AGUNG]})
    y = bali.loc[:"2018-12"]
    changed = y.mask(y.index >= "2018-01", y * 3)
    first, second = (fc.compare(data, [spec]).backtests["theta"] for data in (y, changed))
    np.testing.assert_array_equal(first.forecasts, second.forecasts)
    assert "poor guide" in str(first.warnings[0])


def test_starting_after_the_end_of_the_data_is_refused(bali):
    spec = fc.model("snaive", treatment={"shocks": [AGUNG | {"action": "start-after"}]})
    with pytest.raises(fc.InputError, match="No data is left after Agung"):
        spec.fit(bali.loc[:"2017-12"])


def test_logs_cope_with_zeros_in_any_unit_and_refuse_negatives():
    y = fc.sample("bali_arrivals")["arrivals"].loc["2015":]
    spec = fc.model("theta", transform="log")
    np.testing.assert_allclose(spec.fit(y / 1000).forecast(6) * 1000, spec.fit(y).forecast(6), 0.02)
    with pytest.raises(fc.InputError, match="zero or more"):
        spec.fit(y - 10)
