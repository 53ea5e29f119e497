"""Every documented name, argument and attribute of `import forecasting as fc`."""

import io
import warnings

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from tests.release.cases import COVID, PAPER, bali, rupiah, with_gaps

BOUNDS = ["mean", "lower_80", "upper_80", "lower_95", "upper_95"]
RULES = ["chen", "yu", "cheng", "lee"]
SINGLE = ["snaive", "ets", "theta", "sarima", "tbats", "elm", "mlp", "svr"]
SINGLE += [f"wfts-{rule}" for rule in RULES]
COMPONENT = ["ssa", "ssa-vector", "ssa-elm", "ssa-tbats", "ssa-mlp", "ssa-svr", "ssa-sarima"]
RESIDUAL = [*(f"ssa-wfts-{rule}" for rule in RULES), "sarima-elm", "sarima-mlp"]
NAMES = ["auto", *SINGLE, *COMPONENT, "ssa-ets", *RESIDUAL]

LEARNER = {"lags": [[1, 12]], "difference": ["none", "first", "seasonal"]}
# Each documented setting, with every documented word and the ends of every documented range.
SETTINGS = {
    "auto": {"find_shocks": [False], "use_ssa": [False]},
    "ets": {
        "error": ["additive", "multiplicative"],
        "trend": ["none", "additive", "damped"],
        "seasonal": ["none", "additive", "multiplicative"],
    },
    "theta": {"theta": [1, 3.5], "deseasonalise": [True, False]},
    "sarima": {
        "order": [(0, 0, 0), (24, 2, 24)],
        "seasonal_order": [(0, 0, 0), (3, 2, 3)],
        "constant": [True, False],
    },
    "tbats": {
        "periods": [[], [2, 7, 52.18, 365.25]],
        "harmonics": [[0], [20]],
        "box_cox": [True, False],
        "power": [0, 1],
        "trend": [True, False],
        "damped": [True, False],
        "arma": [[0, 0], [5, 5]],
    },
    "elm": LEARNER | {"nodes": [20], "ridge": [0], "networks": [1], "seed": [7]},
    "mlp": LEARNER | {"nodes": [20], "decay": [0.5], "networks": [1], "seed": [7]},
    "svr": LEARNER | {"c": [10], "bandwidth": [0.5], "epsilon": [0.2]},
    "wfts-cheng": {
        "intervals": [60],
        "universe": [(-190_000, 110_000)],
        "alpha": [0.5],
        "c": [2],
        "count_repeats": [True],
    },
    "ssa": {
        "window": [59],
        "groups": ["1 | 2-3 | 4,5", [[1], [2, 3]], [1, [2, 3]]],
        "partner": SINGLE,
        "remainder": SINGLE,
        "joint": [True],
    },
    "ssa-ets": {"window": [36], "memory": [0.6], "partner": SINGLE},
    "sarima-elm": {"seasonal_index": [False], "base": SINGLE, "partner": SINGLE},
    "svr-drivers": {
        "drivers": [["idr_per_usd"]],
        "form": ["levels", "changes"],
        "seasons": [False],
        "search": ["quick", "paper"],
        "folds": ["time-ordered", "shuffled"],
        "c": [10],
        "bandwidth": [0.5],
        "epsilon": [0.1],
    },
}


def are_sentences(texts):
    return all(type(text) is str and text for text in texts)


def test_the_public_names():
    names = {"InputError", "compare", "decompose", "forecast", "model", "read_table", "sample"}
    assert names | {"__version__"} <= set(fc.__all__)
    assert all(callable(getattr(fc, name)) for name in names)
    assert isinstance(fc.__version__, str)
    assert issubclass(fc.InputError, ValueError)


@pytest.mark.parametrize(
    ("name", "columns", "first", "last"),
    [
        ("bali_arrivals", ["arrivals"], "1982-01", "2024-12"),
        ("indonesia_arrivals", ["arrivals"], "2008-01", "2024-12"),
        ("indonesia_exports", ["exports_musd"], "2014-01", "2023-03"),
        ("indonesia_exports_adjusted", ["exports_musd_sa"], "1993-01", "2024-12"),
        ("bali_arrivals_and_rupiah", ["arrivals", "idr_per_usd"], "2010-01", "2024-12"),
        ("australia_arrivals", ["Japan", "NZ", "UK", "US"], "1981Q1", "2012Q3"),
    ],
)
def test_the_samples(name, columns, first, last):
    table = fc.sample(name)
    assert list(table.columns) == columns
    assert isinstance(table.index, pd.PeriodIndex)
    assert (str(table.index[0]), str(table.index[-1])) == (first, last)


def test_a_decomposition():
    y = bali()
    ssa = fc.decompose(y, window=59)
    assert ssa.singular_values.shape == (50,)
    groups = ssa.reconstruct([[1], [2, 3]])
    assert groups.shape == (len(y), 2) and groups.index.equals(y.index)
    assert ssa.w_correlation(12).shape == (12, 12)
    assert ssa.w_correlation(50).min() < 0
    whole = fc.decompose(y=y, window=59, components=59).reconstruct([list(range(1, 60))])
    np.testing.assert_allclose(whole.iloc[:, 0], y)
    assert len(fc.decompose(y).singular_values)


@pytest.mark.parametrize("name", NAMES)
def test_every_name_fits_and_forecasts_with_no_settings(name):
    y = fc.sample("australia_arrivals")["NZ"].loc["2004":"2011"]
    fitted = fc.model(name).fit(y)
    forecast = fitted.forecast(4)
    assert isinstance(forecast, pd.Series) and np.isfinite(forecast).all()
    assert list(forecast.index) == list(pd.period_range("2012Q1", "2012Q4", freq="Q"))
    assert isinstance(fitted.fitted, pd.Series) and fitted.fitted.index.equals(y.index)
    assert isinstance(fitted.chosen, dict)
    assert are_sentences([*fitted.notes, *fitted.warnings])


@pytest.mark.parametrize("name", NAMES)
def test_every_model_takes_a_scale_and_a_treatment(name):
    scales = {fc.model(name, transform=scale) for scale in ("auto", "none", "log", "sqrt")}
    treatments = {
        fc.model(name, treatment={"fill": fill, "shocks": [COVID | {"action": action}]})
        for fill in ("seasonal", "ssa")
        for action in ("keep", "bridge", "start-after")
    }
    assert (len(scales), len(treatments)) == (4, 6)


@pytest.mark.parametrize(
    ("name", "setting"), [(name, setting) for name in SETTINGS for setting in SETTINGS[name]]
)
def test_every_setting_is_taken_and_changes_the_specification(name, setting):
    specs = {fc.model(name, **{setting: value}) for value in SETTINGS[name][setting]}
    assert specs - {fc.model(name)}


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("ets", ["error", "trend", "seasonal"]),
        ("sarima", ["order", "seasonal_order", "constant", "transform"]),
        ("tbats", ["periods", "harmonics", "box_cox", "trend", "damped", "arma"]),
        ("elm", ["lags", "difference", "nodes", "ridge"]),
    ],
)
def test_a_setting_left_at_none_is_chosen_and_reported_by_its_name(name, settings):
    left = {setting: None for setting in settings if setting != "transform"}
    assert set(settings) <= set(fc.model(name, **left).fit(bali()).chosen)


def test_a_specification_is_frozen_and_can_be_copied_with_changes():
    spec = fc.model("ssa", **PAPER)
    with pytest.raises((ValueError, TypeError, AttributeError)):
        spec.window = 24
    assert fc.model(spec, window=24) == fc.model("ssa", window=24, groups=PAPER["groups"])
    assert fc.model(spec) == spec == fc.model("ssa", window=59, groups="1 | 2-3 | 4-5 | 6-7")


def test_a_hybrid_passes_on_the_settings_that_it_lacks():
    assert fc.model("ssa-elm", nodes=20) == fc.model("ssa-elm", partner=fc.model("elm", nodes=20))
    base = fc.model("sarima", order=(0, 1, 1))
    assert fc.model("sarima-elm", order=(0, 1, 1)) == fc.model("sarima-elm", base=base)


@pytest.mark.parametrize(
    ("name", "settings"),
    [
        ("ssa-elm", {"nodes": 20}),
        (
            "ssa",
            {"window": 59, "groups": "1 | 2-3", "partners": ["ets", "tbats"]}
            | {"remainder": "wfts-lee"},
        ),
        ("residual", {"base": "ets", "partner": "elm"}),
        ("sequential", {"partner": "theta"}),
        ("combination", {"members": ["ets", "ssa-elm", "snaive"], "method": "median"}),
        ("ets", {"transform": "log", "treatment": {"shocks": [COVID]}}),
        ("tbats", {"harmonics": [5], "arma": [0, 0]}),
        ("sarima", {"order": (0, 1, 1), "seasonal_order": (0, 1, 1), "transform": "log"}),
        ("auto", {"use_ssa": False, "find_shocks": False}),
    ],
)
def test_the_examples_in_the_manual(name, settings):
    assert np.isfinite(fc.model(name, **settings).fit(bali()).forecast(12)).all()


def test_a_forecast_has_ranges_that_nest():
    table = fc.forecast(bali("2013"), "auto", horizon=12)
    assert list(table.columns) == BOUNDS
    assert list(table.index) == list(pd.period_range("2019-01", "2019-12", freq="M"))
    ordered = table[["lower_95", "lower_80", "mean", "upper_80", "upper_95"]]
    assert (np.diff(ordered, axis=1) > 0).all()
    pd.testing.assert_frame_equal(fc.forecast(bali("2013")), table)


def test_the_mean_of_a_forecast_is_the_fitted_models():
    spec = fc.model("ssa", **PAPER)
    table = fc.forecast(y=bali(), model=spec, horizon=5)
    np.testing.assert_allclose(table["mean"], spec.fit(bali()).forecast(horizon=5), rtol=1e-12)


def test_notes_and_warnings_are_english_strings():
    shock = {"first": "2018-10", "last": "2019-03", "label": "Closure"}
    spec = fc.model("theta", treatment={"shocks": [shock]})
    fitted, attrs = spec.fit(with_gaps()), fc.forecast(with_gaps(), spec, 3).attrs
    for notes, warned in ((fitted.notes, fitted.warnings), (attrs["notes"], attrs["warnings"])):
        assert are_sentences([*notes, *warned])
        assert "bridged" in " ".join(notes) and "Closure" in " ".join(warned)


def test_a_combination_leaves_out_a_member_that_fails_with_a_warning():
    members = ["snaive", fc.model("ssa", window=500, groups="1")]
    fitted = fc.model("combination", members=members).fit(bali())
    np.testing.assert_allclose(fitted.forecast(12), bali("2018"))
    assert fitted.warnings and are_sentences(fitted.warnings)


def test_drivers_and_a_scenario():
    y, table = bali("2014"), rupiah()
    spec = fc.model("svr-drivers", drivers=["idr_per_usd"], c=4, bandwidth=1, epsilon=0.05)
    plain = fc.forecast(y, spec, drivers=table)
    weaker = fc.forecast(y, spec, drivers=table, scenario=table.loc["2019":, ["idr_per_usd"]] * 1.2)
    assert list(plain.columns) == BOUNDS and not np.allclose(plain["mean"], weaker["mean"])
    assert are_sentences(weaker.attrs["notes"] + weaker.attrs["warnings"])
    searched = fc.model("svr-drivers", drivers=["idr_per_usd"])
    assert fc.compare(y, [searched], drivers=table).scores["mape"].notna().all()


def test_a_comparison():
    result = fc.compare(bali(), ["snaive", fc.model("ssa", **PAPER)], horizon=12, origins=3, step=6)
    columns = ["mape", "rmse", "mae", "mase", "skill", "band", "failure"]
    assert [name for name in result.scores.columns if name in columns] == columns
    assert set(result.scores.index) == {"snaive", "ssa"}
    assert are_sentences([result.verdict, *result.scores["band"]])
    assert list(result.scores["failure"]) == ["", ""]
    assert list(result.by_horizon.index) == list(range(1, 13))
    assert list(map(str, result.by_origin.index)) == ["2016-12", "2017-06", "2017-12"]
    assert set(result.by_horizon.columns) == set(result.by_origin.columns) == {"snaive", "ssa"}


def test_a_comparison_takes_labels_and_lists_a_failure():
    models = {"Mine": "theta", "Too long": fc.model("ssa", window=500, groups="1")}
    scores = fc.compare(y=bali(), models=models).scores
    assert scores.loc["Too long", ["mape", "rmse", "mae", "mase", "skill"]].isna().all()
    assert are_sentences([scores.loc["Too long", "failure"]])
    assert "500" in scores.loc["Too long", "failure"]
    assert scores.loc["Mine", "mape"] > 0


def test_mape_is_undefined_where_an_actual_is_zero():
    scores = fc.compare(bali("2015", "2021"), ["snaive"]).scores
    assert scores["mape"].isna().all() and scores["mase"].notna().all()


@pytest.mark.parametrize(
    "call",
    [
        lambda: fc.sample("atlantis"),
        lambda: fc.model("prophet"),
        lambda: fc.model("ets", nodes=5),
        lambda: fc.model("elm", nodes=0),
        lambda: fc.model("ssa", window=500, groups="1").fit(bali()),
        lambda: fc.model("snaive").fit(bali()).forecast(0),
        lambda: fc.decompose(bali(), window=1),
        lambda: fc.forecast(pd.Series([1.0, 2.0, 3.0]), "snaive"),
        lambda: fc.compare(bali(), ["snaive"], horizon=500),
        lambda: fc.read_table(io.BytesIO(b"")),
    ],
)
def test_bad_data_or_settings_raise_input_error_with_a_sentence(call):
    with pytest.raises(fc.InputError) as refusal:
        call()
    assert refusal.value.args == (str(refusal.value),)
    assert are_sentences(refusal.value.args)


def test_files_are_joined_into_one_table_with_nan_for_gaps(tmp_path):
    paths = [tmp_path / "2023.xlsx", tmp_path / "2024.csv"]
    months = pd.DataFrame({"date": ["2023-10", "2023-11", "2023-12"], "arrivals": [10, 20, 30]})
    months.to_excel(paths[0], index=False)
    paths[1].write_text("date;arrivals\n2024-02;1,5\n2024-03;2,5\n2024-04;3,5\n")
    table = fc.read_table(str(paths[0]), paths[1], decimal="comma")
    assert table.index.equals(pd.period_range("2023-10", "2024-04", freq="M"))
    assert table.dtypes.to_dict() == {"arrivals": np.float64}
    np.testing.assert_array_equal(table["arrivals"], [10, 20, 30, np.nan, 1.5, 2.5, 3.5])


def test_a_doubtful_guess_is_a_python_warning():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        fc.read_table(io.BytesIO(b"date;y\n2019-01;987\n2019-02;1.023\n2019-03;1.100\n"))
    guesses = [warning.message for warning in caught if warning.category is UserWarning]
    assert guesses and are_sentences(guess.args[0] for guess in guesses)
