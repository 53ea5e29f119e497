"""The commands, flags, exit codes and output columns of `eigencast`."""

import io
import re

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from tests.release.cases import AGUNG, PAPER, bali, japan, rupiah
from tests.support.paths import ROOT

BALI, AUSTRALIA, RUPIAH = (
    ROOT / "sample_data" / f"{name}.csv"
    for name in ("bali_arrivals", "australia_arrivals", "bali_arrivals_and_rupiah")
)
SPAN = ["--from", "2009", "--to", "2018"]
SSA = "ssa(window=59,groups=[1,[2,3],[4,5],[6,7]])"
BOUNDS = ["mean", "lower_80", "upper_80", "lower_95", "upper_95"]
ERRORS = ["mape", "rmse", "mae", "mase"]

READING = "--sheet --skip-rows --layout --frequency --start --date-order --decimal --duplicates"
READING += " --separator --encoding"
MODELLING = f"{READING} --from --to --fill --shock --horizon"
FLAGS = {
    "": "--port --version",
    "read": READING,
    "forecast": f"{MODELLING} --series --model --scenario",
    "compare": f"{MODELLING} --series --models --origins --step",
    "batch": f"{MODELLING} --out --model --jobs --scheduler --no-intervals",
    "papers": "--nationalities",
    "report": "--out --language",
}


def starts_with(table, columns):
    """Later releases may add columns, but only after those that programs already count on."""
    return list(table.columns[: len(columns)]) == columns


@pytest.mark.parametrize("command", FLAGS)
def test_help_lists_every_flag(eigencast, command):
    run = eigencast(*command.split(), "--help")
    assert run.status == 0
    assert set(FLAGS[command].split()) <= set(re.findall(r"--[a-z-]+", run.out))


def test_version(eigencast):
    run = eigencast("--version")
    assert (run.status, run.out.strip()) == (0, f"eigencast {fc.__version__}")


def test_read_joins_files_and_keeps_notes_off_standard_output(eigencast, tmp_path):
    whole = fc.sample("australia_arrivals")
    whole.loc[:"1999"].to_csv(early := tmp_path / "early.csv")
    whole.loc["2000":].to_csv(late := tmp_path / "late.csv")
    run = eigencast("read", early, late)
    assert run.out.startswith("date,Japan,NZ,UK,US\n1981Q1,") and run.err
    np.testing.assert_array_equal(run.table, whole)


def test_text_that_a_spreadsheet_would_run_gets_an_apostrophe(eigencast, tmp_path):
    (path := tmp_path / "table.csv").write_text("date,=A1+B1\n2019-01,-1\n2019-02,2\n2019-03,3\n")
    table = eigencast("read", path).table
    assert table["'=A1+B1"].tolist() == [-1, 2, 3]


def test_forecast_is_by_default_twelve_periods_of_auto(eigencast):
    run = eigencast("forecast", BALI, "--from", "2013", "--to", "2018")
    assert run.out.startswith(f"date,{','.join(BOUNDS)}\n2019-01,") and run.err
    np.testing.assert_allclose(run.table, fc.forecast(bali("2013"), "auto", 12), rtol=1e-9)


@pytest.mark.parametrize(
    ("text", "spec"),
    [
        ("ssa(window=59,groups=[1,[2,3]])", lambda: fc.model("ssa", window=59, groups="1 | 2-3")),
        (
            "residual(base=ets,partner=elm(nodes=5))",
            lambda: fc.model("residual", base="ets", partner=fc.model("elm", nodes=5)),
        ),
    ],
)
def test_settings_in_brackets_mean_what_they_do_in_python(eigencast, text, spec):
    found = eigencast("compare", AUSTRALIA, "--series", "Japan", "--models", text).table
    expected = fc.compare(japan(), [spec()]).scores
    np.testing.assert_allclose(found.loc[[text], ERRORS], expected[ERRORS], rtol=1e-9)


@pytest.mark.parametrize("fill", ["seasonal", "ssa"])
@pytest.mark.parametrize("action", ["bridge", "keep", "start-after"])
def test_span_fill_and_repeated_shocks(eigencast, fill, action):
    shocks = ["--shock", f"2009-03:2009-05:{action}", "--shock", "2017-10:2018-02"]
    flags = ["--from", "2009", "--to", "2019-06", "--fill", fill, *shocks, "--horizon", 3]
    table = eigencast("forecast", BALI, "--model", SSA, *flags).table
    first = {"first": "2009-03", "last": "2009-05", "action": action}
    spec = fc.model("ssa", **PAPER, treatment={"fill": fill, "shocks": [first, AGUNG]})
    expected = spec.fit(bali("2009", "2019-06")).forecast(3)
    assert list(table.index) == ["2019-07", "2019-08", "2019-09"]
    np.testing.assert_allclose(table["mean"], expected, rtol=1e-9)


def test_forecast_takes_a_series_and_a_scenario(eigencast, tmp_path):
    scenario = rupiah().loc["2019":"2019", ["idr_per_usd"]].round(-2)
    scenario.to_csv(path := tmp_path / "weaker.csv")
    text = "svr-drivers(drivers=[idr_per_usd],c=4,bandwidth=1,epsilon=0.05)"
    flags = ["--series", "arrivals", "--to", "2018", "--model", text, "--scenario", path]
    spec = fc.model("svr-drivers", drivers=["idr_per_usd"], c=4, bandwidth=1, epsilon=0.05)
    expected = spec.fit(bali("2010"), rupiah(), scenario).forecast(12)
    np.testing.assert_allclose(eigencast("forecast", RUPIAH, *flags).table["mean"], expected)


def test_compare_takes_origins_and_a_step(eigencast):
    plan = ["--horizon", 6, "--origins", 3, "--step", 4]
    run = eigencast("compare", BALI, *SPAN, "--models", f"snaive,{SSA}", *plan)
    expected = fc.compare(bali(), {"snaive": "snaive", SSA: fc.model("ssa", **PAPER)}, 6, 3, step=4)
    assert run.table.index.name == "model" and list(run.table.index) == list(expected.scores.index)
    assert starts_with(run.table, [*ERRORS, "skill", "band", "failure"])
    np.testing.assert_allclose(run.table[ERRORS], expected.scores[ERRORS], rtol=1e-9)
    assert expected.verdict in run.err


def test_compare_has_models_of_its_own(eigencast):
    assert {"snaive", "auto"} <= set(eigencast("compare", BALI, *SPAN).table.index)


def test_batch_writes_three_files_and_resumes(eigencast, tmp_path):
    flags = ["--out", tmp_path, "--model", "snaive,elm", "--horizon", 4, "--jobs", 1]
    first = eigencast("batch", AUSTRALIA, *flags)
    scores, forecasts = (pd.read_csv(tmp_path / name) for name in ("scores.csv", "forecasts.csv"))
    assert starts_with(scores, ["series", "model", *ERRORS, "failure", "notes"])
    assert starts_with(forecasts, ["series", "model", "date", *BOUNDS])
    assert (len(scores), len(forecasts)) == (4 * 2, 4 * 2 * 4)
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(first.out)), scores)
    assert (tmp_path / "results.xlsx").read_bytes().startswith(b"PK")

    row = "series == 'Japan' and model == 'elm'"
    np.testing.assert_allclose(forecasts.query(row)[BOUNDS], fc.forecast(japan(), "elm", 4))
    expected = fc.compare(japan(), ["elm"], 4).scores
    np.testing.assert_allclose(scores.query(row)[ERRORS], expected[ERRORS])

    def finished():
        return {path: path.stat().st_mtime_ns for path in (tmp_path / "finished").iterdir()}

    before = finished()
    assert eigencast("batch", AUSTRALIA, *flags).out == first.out
    assert before and finished() == before


def test_batch_lists_a_failure_and_goes_on(eigencast, tmp_path):
    table = bali().to_frame().assign(short=bali("2017"))
    table.to_csv(path := tmp_path / "two.csv")
    flags = ["--model", SSA, "--no-intervals", "--jobs", 1, "--fill", "ssa", *SPAN]
    out = tmp_path / "out"
    scores = eigencast("batch", path, "--out", out, *flags, "--shock", "2017-10:2018-02:keep").table
    assert scores["failure"].notna().to_dict() == {"arrivals": False, "short": True}
    forecasts = pd.read_csv(out / "forecasts.csv")
    assert starts_with(forecasts, ["series", "model", "date", "mean"])
    assert "lower_80" not in forecasts and set(forecasts["series"]) == {"arrivals"}


def test_papers(eigencast, tmp_path):
    bali("2004", "2017").to_frame("Australia").to_csv(path := tmp_path / "nationalities.csv")
    table = eigencast("papers", "--nationalities", path).table.reset_index()
    assert starts_with(table, ["paper", "model", "protocol", "published", "reproduced"])
    assert set(table["paper"]) == {"ssa-wfts", "ssa-elm", "ssa-tbats", "sarima-elm", "svr"}
    reproduced = table.query("paper == 'ssa-wfts'").set_index("published")["reproduced"]
    for published in (9.067, 9.125, 9.082, 14.515, 5.156):
        assert reproduced[published] == pytest.approx(published, abs=5e-4)


@pytest.mark.parametrize(
    "arguments",
    [
        ["forcast", BALI],
        ["--port", "0"],
        ["read", "no-such-file.csv"],
        ["read", BALI, "--decimal", "dash"],
        ["forecast", AUSTRALIA],
        ["forecast", BALI, "--series", "departures"],
        ["forecast", BALI, "--model", "prophet"],
        ["forecast", BALI, "--model", "ssa(window=9999)"],
        ["forecast", BALI, "--horizon", "0"],
        ["forecast", BALI, "--shock", "soon:later"],
        ["compare", BALI, "--from", "2050"],
        ["batch", BALI],
        ["papers", "--nationalities", AUSTRALIA],
        ["report", BALI, "--out", "briefing.html"],
    ],
    ids=lambda arguments: " ".join(getattr(word, "name", word) for word in arguments),
)
def test_bad_input_exits_with_2_and_a_message(eigencast, arguments):
    run = eigencast(*arguments)
    assert (run.status, run.out) == (2, "")
    assert run.err and "Traceback" not in run.err
