import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting import presets
from forecasting.core.messages import msg
from forecasting.evaluation.metrics import mape
from forecasting.evaluation.significance import Standing
from forecasting.models.naive import SeasonalNaive
from forecasting.models.sarima import Sarima
from forecasting.models.tbats import Tbats
from forecasting.papers import papers_table, ssa_elm, svr
from forecasting.papers import registry as shelf
from forecasting.papers import sarima_networks as networks
from forecasting.papers.held_out import forecast_held_out
from forecasting.papers.paper import PaperOptions
from forecasting.papers.registry import PAPERS, outcome
from forecasting.papers.results import NAIVE, PaperScore, ScoreKind, ScoringProtocol
from forecasting.papers.ssa_tbats import paper as ssa_tbats
from forecasting.papers.ssa_tbats import search as ssa_tbats_search
from forecasting.papers.verdicts import HeadToHead
from forecasting.project.dataset import Dataset
from tests.support.paths import SHARED

NATIONALITIES = SHARED / "real_files" / "bali_by_nationality.csv"


def silent(*_):
    pass


@pytest.mark.parametrize(
    ("model", "monthly", "mean"),
    [
        ("SSA-ELM", [10.46, 1.48, 6.32, 1.67, 6.34, 2.23, 7.54, 3.24], 4.91),
        ("SSA", [15.94, 22.58, 31.42, 27.60, 23.99, 28.06, 38.02, 36.44], 28.00),
        ("ELM", [3.73, 11.97, 19.78, 7.30, 4.83, 10.63, 8.82, 5.52], 9.07),
    ],
)
def test_mape_gives_fajars_table(model, monthly, mean):
    actual, forecast = ssa_elm.PRINTED["Actual"], ssa_elm.PRINTED[model]
    assert [round(mape([a], [f]), 2) for a, f in zip(actual, forecast, strict=True)] == monthly
    assert round(mape(actual, forecast), 2) == mean


def test_fajars_split_is_the_one_on_which_seasonal_naive_scores_11_01():
    assert round(outcome("ssa-elm").protocols[1][NAIVE], 2) == 11.01
    np.testing.assert_allclose(ssa_elm.split()[1], ssa_elm.PRINTED["Actual"], rtol=0.005)


def test_tbats_is_near_rs_on_the_papers_twelve_months():
    on_test, on_validation, settings = outcome("ssa-tbats").protocols
    assert on_validation["TBATS"] == pytest.approx(17.26, rel=0.1)
    # The grid holds the paper's own cell, so hindsight can do no worse than either.
    assert on_test["SSA-TBATS"] <= min(on_validation["SSA-TBATS"], settings["SSA-TBATS"] + 1e-9)


def test_the_honest_pick_ignores_the_test_months_and_is_the_real_model(monkeypatch):
    monkeypatch.setitem(ssa_tbats_search.GRIDS, "reduced", ((4, 10), (2, 3)))
    train, test = ssa_tbats.split(PaperOptions())
    real = ssa_tbats_search.pick_both_ways(train, test, "reduced", silent)
    halved = ssa_tbats_search.pick_both_ways(train, test / 2, "reduced", silent)
    assert halved.on_validation.setting == real.on_validation.setting
    assert halved.on_test.setting != real.on_test.setting
    row, column = real.tables[1].frame.stack().idxmin()
    bands, divisor = int(row), int(column.removeprefix("n / "))
    model = presets.banded(train, Tbats(), divisor, bands)
    np.testing.assert_allclose(real.on_validation.test.path(), model.fit(train).forecast(12))


def test_the_adjusted_exports_have_the_papers_355_months():
    assert list(map(len, ssa_tbats.split(PaperOptions(adjusted=True)))) == [343, 12]


def test_sarima_alone_is_sarima_on_the_indexed_series():
    y = networks.prepared(None)[0].iloc[:, 0]
    train = y.iloc[:-24]
    index = train.groupby(train.index.month).transform("mean") / train.mean()
    by_hand = Sarima(transform="none").fit(train / index).forecast(24) * index.to_numpy()[:24]
    np.testing.assert_allclose(
        networks.forecast_all(y).backtests[networks.ALONE].path(), by_hand, 1e-3
    )


def test_without_the_file_no_published_figure_stands_beside_the_total():
    result = outcome("sarima-elm")
    assert "total arrivals" in str(result.data)
    assert all(np.isnan(score.published) for score in result.protocols[0].scores)


@pytest.mark.skipif(not NATIONALITIES.exists(), reason="the real files are not at hand")
def test_the_ten_nationalities():
    result = outcome("sarima-elm", PaperOptions(Dataset.of(fc.read_table(NATIONALITIES), "file")))
    scores = result.protocols[0]
    assert round(scores[NAIVE], 1) == 27.3
    assert not any(score.failure for score in scores.scores)
    assert scores.scores[0].published == pytest.approx(373.9925)
    assert "Taiwan is zero throughout 2011" in str(result.data)
    assert "of 10 series" in str(result.findings[0])


@pytest.mark.parametrize(
    ("table", "reason"),
    [("australia_arrivals", "not monthly"), ("indonesia_exports", "48 months before 2016")],
)
def test_an_unusable_file_is_refused_before_any_work(table, reason):
    with pytest.raises(fc.InputError, match=reason):
        papers_table(fc.sample(table), progress=pytest.fail)


def test_a_duel_says_when_a_gap_is_real():
    steps = np.arange(1.0, 11)
    errors = pd.DataFrame({"A": 20.0, "B": 20 + steps, "C": 20 + steps * (-1) ** steps})
    assert "of 10 series: 9, 1 and 0" in str(networks.compare_across_series(errors, "A", "B"))
    assert "a real difference (p = 0.002)" in str(
        networks.compare_across_series(errors, "A", "B")
    )  # 2 / 2**10
    assert "chance" in str(networks.compare_across_series(errors, "A", "C"))
    assert "too few" in str(networks.compare_across_series(errors.head(5), "A", "B"))


def test_a_duel_calls_a_small_gap_a_tie_however_consistent_it_is():
    errors = pd.DataFrame({"A": 21.92, "B": 21.92 + np.arange(1, 11) / 100})
    assert "ties with" in str(networks.compare_across_series(errors.head(1), "A", "B"))
    said = str(networks.compare_across_series(errors, "A", "B"))
    assert "ties with" in said and "0, 10 and 0" in said and "a real difference" not in said
    assert "could not be compared" in str(
        networks.compare_across_series(errors.assign(B=np.nan), "A", "B")
    )


@pytest.mark.parametrize(
    ("score", "other", "words"),
    [
        (1, 2, "A (1.00%) beats B (2.00%)."),
        (12.20, 11.51, "A (12.20%) loses to B (11.51%)."),
        (21.92, 21.95, "A (21.92%) ties with B (21.95%)."),
        (21.95, 21.92, "A (21.95%) ties with B (21.92%)."),
        (0, 0, "A (0.00%) ties with B (0.00%)."),
        (np.nan, 2, "A and B could not be compared."),
    ],
)
def test_a_contest_has_a_sentence_for_each_outcome(score, other, words):
    assert str(HeadToHead("A", score, "B", other).sentence) == words


def test_a_claim_is_tried_against_the_best_rival_and_never_won_by_a_failure():
    scores = (
        PaperScore("A", 5.0),
        PaperScore("B", 9.0),
        PaperScore("C", 4.0),
        PaperScore("D", np.nan),
    )
    protocol = ScoringProtocol(msg("Test"), msg("Test"), scores)
    assert protocol.head_to_head("A", "B", "C") == HeadToHead("A", 5.0, "C", 4.0)
    assert protocol.head_to_head("A", "B", "D").standing is Standing.UNSCORED


@pytest.mark.parametrize("key", PAPERS)
def test_the_findings_say_what_the_verdict_does(key):
    result = outcome(key)
    said = " ".join(map(str, result.findings))
    assert str(result.verdict.claim.sentence) in said
    assert str(result.verdict.naive.sentence) in said


def test_the_svr_findings_set_it_against_the_network():
    result = outcome("svr")
    assert f"the neural network ({result.protocols[0][svr.NETWORK]:.2f}%)" in str(
        result.findings[0]
    )


def test_the_scattered_test_never_learns_from_its_hidden_months():
    y, drivers = svr.data()
    guesses = svr.scattered(y, drivers)
    assert len(guesses) == len(y) // 3
    assert svr.scattered(y.mask(y.index.isin(guesses.index), 1.0), drivers).equals(guesses)


def test_a_failed_model_has_a_reason_and_no_score(bali):
    specs = {"Too wide": fc.model("ssa", window=500)}
    held_out = forecast_held_out(specs, bali[:-12], bali[-12:], silent)
    assert np.isnan(held_out.score("Too wide").reproduced)
    assert "window=500" in str(held_out.score("Too wide").failure)
    assert held_out.backtests[NAIVE].path().equals(SeasonalNaive().fit(bali[:-12]).forecast(12))


def test_the_table_has_every_paper_with_seasonal_naive(monkeypatch):
    monkeypatch.setattr(ssa_tbats, "TABLE_2", {h: ssa_tbats.TABLE_2[h] for h in (5, 12)})
    table = papers_table()
    assert list(table) == ["paper", "model", "protocol", "published", "reproduced"]
    assert set(table[table["model"] == "Seasonal naive"]["paper"]) == set(PAPERS)
    assert table["reproduced"].notna().all()
    assert not table.duplicated(["paper", "model", "protocol"]).any()


def test_one_broken_paper_leaves_the_others_in_the_table(monkeypatch):
    def only_the_first(key, options):
        return outcome(key, options) if key == "ssa-wfts" else 1 / 0

    monkeypatch.setattr(shelf, "outcome", only_the_first)
    said = []
    table = papers_table(progress=said.append)
    assert table.dropna(subset="reproduced")["paper"].unique().tolist() == ["ssa-wfts"]
    assert any("ZeroDivisionError" in line for line in said)


@pytest.mark.parametrize("key", PAPERS)
def test_a_loaded_set_up_scores_on_compare_as_it_does_here(key):
    project = PAPERS[key].setup(PaperOptions(), str)
    protocols = [
        p for p in outcome(key).protocols if p.kind is ScoreKind.TRUE or "window and" in str(p.name)
    ]
    here = {str(score.model): score.reproduced for p in protocols for score in p.scores}
    specs = {c.name.removeprefix("Paper: "): project.spec(c.name) for c in project.candidates}
    there = fc.compare(project.y, specs, project.test_length, drivers=project.driver_table).scores
    for name in specs:
        assert there.loc[name, "mape"] == pytest.approx(here[name])


@pytest.mark.parametrize("preset", presets.PRESETS.values(), ids=presets.PRESETS)
def test_a_preset_suits_a_short_quarterly_series_with_a_gap(preset):
    y = fc.sample("australia_arrivals").iloc[-40:, 0].copy()
    y.iloc[7] = np.nan
    assert np.isfinite(preset.build(y).fit(y).forecast(4)).all()
