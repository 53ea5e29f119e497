"""A study's tables: the paper's figures, and scores that recompute from the tables themselves."""

import numpy as np
import pandas as pd
import pytest
from statsmodels.tsa.statespace.sarimax import SARIMAX

import forecasting as fc
from forecasting.catalogue import CATALOGUE
from forecasting.core.parallel import quiet
from forecasting.studies.methods.part import choices_in

BALI = fc.sample("bali_arrivals")["arrivals"]
SERIES = {
    "monthly": (BALI.loc["2014":"2019"], 3),
    "quarterly": (fc.sample("australia_arrivals")["Japan"].iloc[-32:], 2),
    "short": (BALI.loc["2018-05":"2019-08"], 2),
}
RULES = ["Chen", "Yu", "Cheng", "Lee"]
FORECASTS = {"In-sample": "in_sample", "One-step": "one_step", "Multi-step": "multi_step"}


@pytest.fixture(scope="module")
def paper():
    ssa = fc.model("ssa", window=59, groups="1 | 2-3 | 4-5 | 6-7")
    fuzzy = fc.model("wfts-chen", intervals=60, universe=(-190_000, 110_000))
    spec = fc.model("residual", base=ssa, partner=fuzzy)
    return fc.study(BALI.loc["2009":"2019"], spec, test=12).tables


def assert_scores_recompute(scores, tables):
    for (scoring, model), row in scores.iterrows():
        table = tables[scoring]
        table = table[table["Scored"]] if "Scored" in table else table
        actual, forecast = table[["Actual", model]].dropna().to_numpy().T
        errors = actual - forecast
        assert row["n"] == len(errors)
        if len(errors):
            size = np.abs(errors).mean()
            expected = 100 * np.abs(errors / actual).mean(), np.sqrt(np.mean(errors**2)), size
            assert tuple(row[["MAPE (%)", "RMSE", "MAE"]]) == pytest.approx(expected)
            assert row["Tracking signal"] == pytest.approx(errors.sum() / size)


def test_the_ssa_tables_of_clarissa_et_al(paper):
    assert paper["reconstruction"]["Trend"].iloc[[0, -1]].tolist() == pytest.approx(
        [174756.8, 542010.2], abs=0.06
    )
    assert paper["group_forecasts"]["Sum"].iloc[[0, 1, -1]].round().tolist() == [
        396720,
        462990,
        462683,
    ]


def test_the_fuzzy_tables_of_clarissa_et_al(paper):
    assert paper["fuzzy_intervals"].loc["A60"].tolist() == [105_000, 107_500, 110_000]
    assert paper["fuzzified"]["Fuzzy set"].iloc[[0, 1, 2, -1]].tolist() == [
        "A35",
        "A30",
        "A34",
        "A60",
    ]
    assert paper["fuzzy_relationships"]["Relationship"].iloc[-2] == "A36 → A60"
    assert paper["fuzzy_groups"].loc["A33", "Followed by"] == "A41, A37, A42, A35"
    assert paper["fuzzy_groups_with_repeats"].loc["A33", "Followed by"] == "A41, A37, A41, A42, A35"
    assert paper["defuzzified"][RULES].iloc[-1].tolist() == pytest.approx(
        [25500, 24722.2, 11440.5, 19630.7], abs=0.06
    )
    assert paper["defuzzified_test"].loc["2019-03", RULES].tolist() == pytest.approx(
        [1250, 1166.67, 596.559, 2792.05], abs=0.006
    )
    assert paper["hybrid_in_sample"][RULES].iloc[-1].round().tolist() == [
        416920,
        416142,
        402860,
        411050,
    ]
    assert paper["hybrid_one_step"].loc["2019-03", RULES].round().tolist() == [
        551555,
        551472,
        550902,
        553097,
    ]


def test_the_scores_of_clarissa_et_al(paper):
    mape = paper["hybrid_scores"]["MAPE (%)"].round(3)
    assert (mape["In-sample", "SSA alone"], mape["Multi-step", "SSA alone"]) == (5.156, 14.515)
    assert mape["One-step correction"].tolist() == [9.006, 9.067, 9.125, 9.082]
    assert mape["Multi-step"][RULES].round(1).tolist() == [30.4] * 4
    assert paper["ranking"]["MAPE (%)"].round(2).to_dict() == {
        "Seasonal naive": 8.64,
        "SSA-WFTS Chen": 30.41,
    }
    sources = {
        "In-sample": "in_sample",
        "One-step correction": "one_step",
        "Multi-step": "multi_step",
    }
    assert_scores_recompute(
        paper["hybrid_scores"], {name: paper[f"hybrid_{key}"] for name, key in sources.items()}
    )


def test_the_eigenvalues_are_those_of_the_trajectory_matrix(paper):
    matrix = np.lib.stride_tricks.sliding_window_view(BALI.loc["2009":"2018"].to_numpy(), 59)
    values = np.linalg.eigvalsh(matrix.T @ matrix)[::-1]
    assert paper["eigenvalues"]["Eigenvalue"].to_numpy() == pytest.approx(values[:50])
    assert paper["eigenvalues"]["Share of total (%)"][1] == pytest.approx(
        100 * values[0] / values.sum()
    )


def test_the_recurrence_coefficients_give_each_groups_forecast(paper):
    for group, coefficients in paper["recurrence"].items():
        newest_first = paper["reconstruction"][group].to_numpy()[::-1][: len(coefficients)]
        assert coefficients @ newest_first == pytest.approx(paper["group_forecasts"][group].iloc[0])


@pytest.mark.parametrize("series", SERIES)
@pytest.mark.parametrize("name", CATALOGUE)
def test_every_model_gives_a_study_whose_scores_recompute(name, series):
    y, test = SERIES[series]
    tables = fc.study(y, name, test).tables
    assert_scores_recompute(tables["scores"], {k: tables[key] for k, key in FORECASTS.items()})
    alone = fc.model(name).fit(y.iloc[:-test])
    if not any("runs away" in warning for warning in alone.warnings):
        assert tables["errors"]["Forecast"].tolist() == pytest.approx(alone.forecast(test).tolist())
    assert tables["forecast"]["Forecast"].tolist() == pytest.approx(
        fc.forecast(y, name, len(tables["forecast"]))["mean"].tolist()
    )


@pytest.mark.parametrize("name", ["auto", "ssa-wfts-lee", "sarima-elm"])
def test_the_working_never_sees_the_test_span(name):
    y = BALI.loc["2013":"2019"]
    before = fc.study(y, name, 3).tables
    after = fc.study(y.mask(y.index > "2019-09", 1.1 * y), name, 3).tables
    keys = list(before)
    for key in keys[keys.index("correlations") : keys.index("one_step")]:
        pd.testing.assert_frame_equal(before[key], after[key])


def test_a_one_step_forecast_uses_the_period_before_and_nothing_later():
    y = BALI.loc["2015":"2019"]
    walk = fc.model("sarima", order=(0, 1, 0), seasonal_order=(0, 0, 0), constant=False)
    table = fc.study(y, walk, 4).tables["one_step"]
    assert table["SARIMA"].tolist() == pytest.approx(y.iloc[-5:-1].tolist())


def test_sarimas_standard_errors_agree_with_statsmodels():
    y = np.log(BALI.loc["2006":"2019"]).rename("logs")
    orders = {"order": (2, 0, 0), "seasonal_order": (0, 1, 1)}
    spec = fc.model("sarima", **orders, constant=True, transform="none")
    tables = fc.study(y, spec.but(treatment={}), 1).tables
    changes = y.iloc[:-1].diff(12).dropna().to_numpy()
    with quiet():
        model = SARIMAX(changes, np.ones(len(changes)), (2, 0, 0), (0, 0, 1, 12))
        theirs = model.fit(disp=False, cov_type="approx")
    ours = tables["sarima_parameters"].loc[["μ", "φ1", "φ2", "Θ1"]]
    assert ours["Estimate"].to_numpy() == pytest.approx(theirs.params[:4], abs=0.005)
    assert ours["Standard error"].to_numpy() == pytest.approx(theirs.bse[:4], rel=0.03)


@pytest.mark.parametrize(("name", "criterion"), [("ets", "AICc"), ("tbats", "AIC")])
def test_the_chosen_candidate_has_the_least_criterion(name, criterion):
    table = fc.study(BALI.loc["2012":"2019"], name, 1).tables[f"{name}_candidates"]
    assert len(table) > 2 and table["Chosen"].tolist() == [True] + [False] * (len(table) - 1)
    assert table[criterion].iloc[0] == table[criterion].min()


def test_ets_reports_the_aicc_of_the_series_in_its_own_units():
    y = BALI.loc["2012":"2019"]
    small, large = (fc.study(y * k, "ets", 1).tables["ets_parameters"] for k in (1, 10))
    assert (large["AICc"] - small["AICc"]).item() == pytest.approx(2 * 95 * np.log(10), abs=0.1)


def test_partners_of_one_method_share_a_table_with_a_row_for_each_group():
    spec = fc.model("ssa", window=24, groups="1 | 2-3 | 4-5", partner="elm")
    tables = fc.study(BALI.loc["2012":"2019"], spec, 2).tables
    assert tables["elm_architecture"].index.get_level_values("Part").tolist() == list(
        tables["groups"].index
    )
    assert tables["elm_tuning"].groupby("Part")["Chosen"].sum().eq(1).all()


def test_a_rivals_choices_name_the_group_that_each_is_for():
    spec = fc.model("ssa", window=24, groups="1 | 2-3", partner="elm")
    said = str(choices_in(spec.fit(BALI.loc["2012":"2019"]).result))
    assert said.count("Lags") == 2 and ". Trend – " in said and ". 12-month cycle – " in said


def test_a_treated_shock_and_a_gap_are_marked_and_not_scored():
    y = BALI.loc["2014":"2019"].mask(lambda s: s.index == "2019-12")
    y = pd.concat([y, pd.Series([5e5], pd.period_range("2020-01", periods=1, freq="M"))])
    shock = {"first": "2019-09", "last": "2019-10", "action": "bridge"}
    tables = fc.study(y, fc.model("theta", treatment={"shocks": [shock]}), "2019-08").tables
    assert tables["multi_step"]["Scored"].tolist() == [True, False, False, True, False, True]
    assert_scores_recompute(tables["scores"], {k: tables[key] for k, key in FORECASTS.items()})


def test_a_rival_that_fails_is_not_ranked_and_the_study_goes_on():
    rivals = {"Too wide": fc.model("ssa", window=500, groups="1"), "Mine": "theta"}
    tables = fc.study(BALI.loc["2015":"2019"], "ets", 2, rivals=rivals).tables
    assert set(tables["ranking"].index) == {"ETS", "Mine", "Seasonal naive"}


def test_drivers_have_their_effects_and_the_svr_its_tuning():
    table = fc.sample("bali_arrivals_and_rupiah").loc["2014":"2019"]
    y, drivers = table["arrivals"], table[["idr_per_usd"]]
    spec = fc.model("theta", treatment={"drivers": ["idr_per_usd"]})
    effect = fc.study(y, spec, 2, drivers=drivers).tables["driver_effects"]["Effect"]
    assert effect.tolist() == spec.fit(y.iloc[:-2], drivers.iloc[:-2]).effects["effect"].tolist()
    tables = fc.study(
        y, fc.model("svr-drivers", drivers=["idr_per_usd"]), 1, drivers=drivers
    ).tables
    assert tables["svr_tuning"].min(axis=1).idxmin() == tables["svr_architecture"]["C"].item()


@pytest.mark.parametrize("rule", ["wfts-chen", "ssa-wfts-chen"])
def test_a_constant_series_gives_a_study(rule):
    tables = fc.study(pd.Series(5.0, BALI.index[:30]), rule, 2).tables
    assert tables["scores"]["MAE"].max() < 1e-9


@pytest.mark.parametrize(
    ("options", "words"),
    [({"test": 60}, "too few"), ({"test": "soon"}, "20%"), ({"horizon": 0}, "horizon=0")],
)
def test_bad_input_is_refused(options, words):
    with pytest.raises(fc.InputError, match=words):
        fc.study(BALI.loc["2015":"2019"], "theta", **options)
