import io
import json

import pandas as pd
import pytest

import forecasting as fc
from forecasting.catalogue import CATALOGUE, title_of
from forecasting.data.samples import PAPER_YEARS
from forecasting.evaluation.comparison import Comparison
from forecasting.preparation.treatment import Treatment
from forecasting.presets import PRESETS
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.xlsx.comparison import comparison_workbook

AGUNG = Treatment(shocks=[{"first": "2017-10", "last": "2018-01", "label": "Agung"}])


def on_tab(app, tab):
    """Run with a tab open: the test harness does not remember it between runs."""
    app.session_state["compare:tab"] = tab
    return app.run()


def project_in(app):
    return app.session_state["project"]


def captions(app):
    return " ".join(line.value for line in app.caption).replace("\\", "")


def test_only_a_treated_shock_is_left_unscored_and_it_is_named_and_marked(open_page):
    project = Project.of_sample(span=PAPER_YEARS).but(compared=[])
    assert project.plan.left_out.empty and "not scored" not in captions(
        open_page("Compare", project)
    )
    treated = project.but(treatment=AGUNG)
    assert list(treated.plan.left_out.astype(str)) == ["2017-10", "2017-11", "2017-12", "2018-01"]
    app = open_page("Compare", treated)
    assert "not scored: Agung (2017-10 to 2018-01)" in captions(app)
    app.select_slider("compare:origin").set_value("2017-06").run()
    assert "Not scored" in app.get("plotly_chart")[0].proto.spec


def test_every_score_can_be_recomputed_from_the_workbook():
    project = Project.of_sample(span=PAPER_YEARS).but(treatment=AGUNG)
    result = Comparison.of(project.plan, {key: project.spec(key) for key in ("snaive", "theta")})
    sheets = pd.read_excel(io.BytesIO(comparison_workbook(result)), None, engine="calamine")
    assert len(sheets["Forecasts"]) == 2 * 6 * 12 and not sheets["Forecasts"]["Scored"].all()
    training = sheets["Training fit"].query("Scored")
    for _, scores in sheets["Scores"].iterrows():
        rows = sheets["Forecasts"].query("Scored and Model == @scores.Model")
        errors = (rows["Forecast"] - rows["Actual"]).abs()
        percent, is_last = 100 * errors / rows["Actual"], rows["Origin"] == rows["Origin"].max()
        recomputed = {
            "MAPE (%)": percent.mean(),
            "RMSE": (errors**2).mean() ** 0.5,
            "MAE": errors.mean(),
            "MASE": (errors / rows["Denominator of MASE"]).mean(),
            "MAPE of the last test": percent[is_last].mean(),
            "MAPE of the training fit": 100
            * (training[scores["Model"]] / training["Actual"] - 1).abs().mean(),
        }
        assert scores[list(recomputed)].to_dict() == pytest.approx(recomputed)


def test_origins_are_those_at_which_the_users_model_can_be_fitted(open_page):
    project = Project.of_sample(span=PAPER_YEARS).but(compared=[])
    app = open_page("Compare", project.keeping("Long", fc.model("ssa", window=72, groups="1-5")))
    app.text_input("compare:test").set_value("80/20").run()
    assert project_in(app).test_length == 26 and not app.error
    assert "from 3 origins" in captions(app) and "too early for Long" in captions(app)
    assert "window=" not in captions(app)


def test_a_model_that_was_just_kept_is_compared_and_written_up_once(open_page):
    app = open_page("Models", Project.of_sample(span=PAPER_YEARS).but(compared=[], origins=2))
    app.selectbox("groups:all").select("theta").run()
    app.text_input("groups:name").input("Mine")
    app.button("groups:keep").click().run().switch_page("pages/4_Compare.py").run()
    names = app.table[0].value["Model"].str.partition("} ")[2]
    assert set(names) == {"Mine †", "Seasonal naive"}
    assert on_tab(app, "Write up").dataframe[-1].value["Model"].nunique() == 2


@pytest.mark.parametrize("tab", ["Forecasts", "Errors month by month"])
def test_every_chart_names_its_models_so_that_a_download_can_be_read(open_page, tab):
    project = Project.of_sample(span=PAPER_YEARS).but(compared=["theta"], origins=2)
    charts = on_tab(open_page("Compare", project), tab).get("plotly_chart")
    assert len(charts) == 2
    for figure in (json.loads(chart.proto.spec) for chart in charts):
        assert figure["layout"]["showlegend"]
        assert {"Theta", "Seasonal naive"} <= {trace["name"] for trace in figure["data"]}


def test_no_model_of_ours_has_a_papers_name(bali):
    papers = {key: str(title_of(preset.build(bali))) for key, preset in PRESETS.items()}
    assert [papers[key] for key in ("fajar-ssa-elm", "setiawan", "clarissa-lee", "waciko-mlp")] == [
        "SSA-ELM",
        "SSA-TBATS",
        "SSA-WFTS Lee",
        "SARIMA-MLP",
    ]
    ours = {entry.name for entry in CATALOGUE.values() if entry.family != "single"}
    assert not ours & set(papers.values())
    assert all(str(title_of(entry.spec)) == entry.name for entry in CATALOGUE.values())


def test_compare_always_has_seasonal_naive_and_shows_a_failure_as_one(open_page):
    project = Project.of_sample(span=PAPER_YEARS).but(compared=[], origins=1)
    project = project.keeping("Long", fc.model("elm", lags=200))
    app = open_page("Compare", project)
    table = app.table[0].value
    scores = dict(zip(table["Model"].str.partition("} ")[2], table["MAPE (%)"], strict=True))
    assert (scores["Seasonal naive"], scores["Long"]) == ("8.6", "–") and "good" not in str(table)
    assert "needs at least" in app.error[0].value


@pytest.mark.parametrize("last_year_again", [True, False])
def test_the_verdict_tells_of_a_loss_at_the_unseen_origin(open_page, bali, last_year_again):
    y = bali.loc[:"2016"].copy()
    if last_year_again:
        y.iloc[-12:] = y.iloc[-24:-12].to_numpy() + 1  # an exact copy counts as unpublished
    app = open_page("Models", Project.of(Dataset.of(y.to_frame(), "a.csv")))
    app.selectbox("groups:all").select("theta").run()
    verdict = app.switch_page("pages/4_Compare.py").run().info[0].value
    assert ("your model lost to repeating last year" in verdict) == last_year_again


def test_a_member_of_auto_opens_in_the_workbench_with_a_click(open_page):
    app = on_tab(open_page("Compare"), "What was done")
    app.selectbox("compare:model").select("auto")
    on_tab(app, "What was done").button("compare:open:SSA-Theta").click()
    on_tab(app, "What was done")
    assert app.header[0].value == "Decompose"
    assert project_in(app).workbench.model.trend_partner.kind == "theta"


def test_compare_says_why_mape_is_undefined(open_page):
    app = open_page(
        "Compare", Project.of_sample(span=PAPER_YEARS).but(end="2021-12", compared=["theta"])
    )
    assert "MAPE (%)" not in app.table[0].value and "MASE" in app.table[0].value
    assert "The ranking uses MASE" in app.warning[0].value


@pytest.mark.parametrize(
    ("tab", "tables"),
    [
        ("Errors month by month", 1),
        ("Do the ranges hold?", 2),
        ("Horizons 1 to 48", 2),
        ("What was done", 1),
    ],
)
def test_each_view_of_a_backtest(open_page, tab, tables):
    treatment = Treatment(shocks=[{"first": "2017-10", "last": "2018-01"}])
    project = Project.of_sample(span=PAPER_YEARS).but(
        origins=3, compared=["ssa"], treatment=treatment
    )
    app = on_tab(open_page("Compare", project), tab)
    assert not app.error and len(app.table) == tables


def test_minutes_of_work_wait_for_the_users_word(open_page):
    app = open_page(
        "Compare",
        Project.of_sample(span=PAPER_YEARS).but(origins=90, step=1, compared=["ssa-mlp", "mlp"]),
    )
    assert "minute" in app.info[0].value and not app.table


def test_write_up_shows_the_same_scores_as_the_comparison_and_any_table(open_page):
    project = Project.of_sample(span=PAPER_YEARS).but(compared=["theta"], origins=1, test_length=3)
    app = on_tab(open_page("Compare", project), "Write up")
    app.selectbox("compare:study-model").select("theta")
    shown = on_tab(app, "Write up").dataframe[-1].value.set_index(["Scoring", "Model"])["MAPE (%)"]
    result = Comparison.of(project.plan, {"theta": project.spec("theta")})
    assert shown["Multi-step", "Theta"] == f"{result.scores.loc['theta', 'mape']:.3f}"
    assert len(shown["Multi-step"]) == 3
    app.selectbox("compare:study:table").select("theta_seasons")
    assert len(on_tab(app, "Write up").dataframe[-1].value) == 12 and not app.error
