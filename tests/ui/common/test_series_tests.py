"""The tests on a series and the Box-Jenkins check, as the pages draw them."""

import numpy as np
import pandas as pd
import pytest
from streamlit.testing.v1 import AppTest

import forecasting as fc
from forecasting.charts.diagnostics import histogram_figure, seasonal_figure


def drawn(name, *arguments):
    def script(name, arguments):
        from forecasting.ui.common import series_tests

        getattr(series_tests, name)(*arguments)

    app = AppTest.from_function(script, args=(name, arguments), default_timeout=120).run()
    assert not app.exception
    return app


def captions(app):
    return " ".join(caption.value for caption in app.caption).replace("\\", "")


def test_three_tests_and_four_charts(bali):
    app = drawn("series_tests", bali[:120], "visitors")
    assert "Phillips-Perron test: -4.712" in captions(app) and "Tsay test: 0.995" in captions(app)
    assert len(app.get("plotly_chart")) == 4
    assert "Tsay test: 3.785" in captions(app.number_input[0].set_value(3).run())
    assert app.radio[0].options[-1] == "Change on the year before"
    assert not app.radio[0].set_value("season").run().exception


@pytest.mark.parametrize("freq", "YQMWD")
@pytest.mark.parametrize("values", [[1.0, 2.0, 4.0], [5.0] * 60, list(range(60))])
def test_an_untestable_series_gets_reasons(freq, values):
    y = pd.Series(values, pd.period_range("2001-01-01", periods=len(values), freq=freq), float)
    assert "Phillips-Perron test cannot be run" in captions(drawn("series_tests", y, "units"))


def test_the_charts_hold_the_series(bali):
    assert histogram_figure(bali, "", "month").data[0].y.sum() == len(bali)
    latest = seasonal_figure(bali[:-3], "").data[-1]
    assert latest.name == "2019" and list(latest.x) == list(range(1, 10))
    np.testing.assert_array_equal(latest.y, bali[-12:-3])


def test_the_check_finds_a_sarima_inside_a_hybrid_and_counts_its_coefficients(bali):
    spec = fc.model("sarima-elm", order=(0, 1, 1), seasonal_order=(0, 1, 1))
    app = drawn("residual_diagnostics", spec.fit(bali))
    assert "23 lags, 21 degrees of freedom" in captions(app)
    assert "MA 1 = " in captions(app) and "Seasonal MA 1 = " in captions(app)
    assert len(app.get("plotly_chart")) == 1


def test_each_group_can_be_checked_and_other_models_draw_nothing(bali):
    fitted = fc.model("ssa-sarima", window=24, groups="1 | 2-3").fit(bali)
    assert len(drawn("residual_diagnostics", fitted).selectbox[0].options) == 2
    assert not drawn("residual_diagnostics", fc.model("snaive").fit(bali)).main.children
