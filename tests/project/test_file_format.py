import json
import pickle
import subprocess
import sys
import tomllib
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as some

import forecasting as fc
from forecasting.briefing.results import compute
from forecasting.catalogue import CATALOGUE
from forecasting.data.reading import limits
from forecasting.data.samples import PAPER_YEARS
from forecasting.evaluation.backtest import backtest
from forecasting.models.base import MAX_HORIZON
from forecasting.project.briefing import MAX_LOGO, MAX_TEMPLATE
from forecasting.project.dataset import Dataset
from forecasting.project.file_format import (
    file_stem,
    load_project,
    save_project,
    save_to_reopen,
)
from forecasting.project.forecast_log import standing
from forecasting.project.opening import opened
from forecasting.project.project import GROUPING, Candidate, Project
from tests.support.paths import ROOT

# Never regenerate these: they stand for the files that users have already saved.
FIXTURES = Path(__file__).parent / "fixtures"
VERSION_1 = (FIXTURES / "version_1.eigencast.json").read_bytes()
FORECASTS = json.loads((FIXTURES / "version_1_forecasts.json").read_text())
WORKBENCHES = json.loads((FIXTURES / "version_1_workbenches.json").read_text())


def edited(path, value):
    saved = place = json.loads(VERSION_1)
    for key in path[:-1]:
        place = place[key]
    place[path[-1]] = value
    return json.dumps(saved).encode()


def paths_in(value, path=()):
    yield path
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(min(len(value), 2)):
            yield from paths_in(value[key], (*path, key))


def test_a_version_1_file_opens_with_everything_in_it():
    project = load_project(VERSION_1)
    assert [shock.label for shock in project.treatment.shocks] == ["Erupsi Agung"]
    assert project.workbench.model.names == ("Tren", "Tahunan", "<b>Lain</b>")
    assert project.spec("Seeded ELM").seed == 7
    assert project.setup.notes == "Untuk rapat.\n**Sementara** — =1+1"
    assert project.setup.target.value == 7e6
    assert project.scenarios[0].name == "Rupiah lemah"
    assert project.y.isna().sum() == 1
    assert len(compute(project).follow_up.revised) == 1


@pytest.mark.parametrize("key", FORECASTS)
def test_a_version_1_file_gives_the_numbers_that_it_always_did(key):
    project = load_project(VERSION_1)
    if key == GROUPING:  # which then stood for the grouping without its partners
        project = load_project(edited(("project", "briefing", "model"), GROUPING))
    spec = project.spec(project.model if key == GROUPING else key)
    np.testing.assert_allclose(spec.fit(project.y).forecast(12), FORECASTS[key], rtol=1e-6)


@pytest.mark.parametrize("name", WORKBENCHES)
def test_a_version_1_workbench_opens_as_in_the_papers_with_its_figures(name):
    case = WORKBENCHES[name]
    project = load_project(json.dumps(case["file"]).encode())
    assert project.workbench.is_as_in_papers and standing(project)
    spec = project.spec(project.model)
    np.testing.assert_allclose(spec.fit(project.y).forecast(12), case["forecast"], rtol=1e-7)
    assert backtest(project.plan, spec).score == pytest.approx(case["mape"], rel=1e-7)
    kept = project.editing(opened(project, project.spec("Kept")))
    for key in (GROUPING, "Kept"):
        forecast = kept.spec(key).fit(kept.train).forecast(12)
        np.testing.assert_allclose(forecast, case["with_partners"], rtol=1e-5)


def test_saving_and_opening_changes_nothing_not_even_a_seeded_network():
    project = load_project(VERSION_1)
    again = load_project(save_project(project))
    assert again == project
    assert save_project(again) == save_project(project)
    first, second = (p.spec("Seeded ELM").fit(p.y).forecast(6) for p in (project, again))
    assert first.equals(second)


def filled(value, periods, series):
    index = pd.period_range("2000-01-01", periods=periods, freq="D")
    table = pd.DataFrame(value, index, [f"{number:0>1000}" for number in range(series)])
    table.iloc[:, 0] = -1.2345678901234567e-100
    return Project.of(Dataset.of(table, "a"))


@pytest.mark.parametrize("value", [-2.2250738585072014e-308, -1.2345678901234567e-5, np.nan])
def test_the_largest_table_that_the_reader_gives_fits_through_open_project(value):
    small, longer, wider = (
        len(save_project(filled(value, *n))) for n in ((50, 9), (60, 9), (50, 10))
    )
    per_cell, per_series = (longer - small) / 90, wider - small
    assert per_cell <= 25
    # Besides the table: last month's series, and two forecasts of five columns.
    cells = limits.MAX_CELLS + limits.MAX_POINTS + 2 * 5 * MAX_HORIZON
    largest = small + cells * per_cell + limits.MAX_SERIES * per_series
    largest += (MAX_LOGO + MAX_TEMPLATE) * 4 / 3
    settings = tomllib.loads((ROOT / ".streamlit" / "config.toml").read_text())
    assert largest <= settings["server"]["maxUploadSize"] * 10**6


def test_a_file_is_handed_over_only_if_it_will_open():
    project = load_project(VERSION_1)
    size = len(save_project(project))
    assert save_to_reopen(project, size) == save_project(project)
    with pytest.raises(fc.InputError, match="cannot be saved"):
        save_to_reopen(project, size - 1)
    with pytest.raises(fc.InputError, match="no model 'gone'"):
        save_to_reopen(project.but(model="gone"), 2 * size)


def test_two_files_that_differ_do_so_in_their_first_line():
    first_lines = {save_project(filled(value, 50, 3)).split(b"\n")[0] for value in (1.0, 2.0)}
    assert len(first_lines) == 2


def test_every_model_in_the_catalogue_can_be_saved():
    kept = [Candidate(name=f"my {key}", spec=entry.spec) for key, entry in CATALOGUE.items()]
    project = Project.of_sample(span=PAPER_YEARS).but(candidates=kept)
    assert load_project(save_project(project)) == project


def test_a_fresh_process_knows_every_kind_of_model():
    script = """
import importlib, pkgutil
import forecasting.project.file_format
from forecasting import models
known = set(models.base._KINDS)
for module in pkgutil.walk_packages(models.__path__, "forecasting.models."):
    importlib.import_module(module.name)
assert known == set(models.base._KINDS), set(models.base._KINDS) - known
"""
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("freq", ["Y", "Q", "M", "W-WED", "D"])
def test_every_calendar_and_every_bit_of_a_float_is_kept(freq):
    values = np.random.default_rng(0).normal(size=20) * np.logspace(-200, 200, 20)
    table = pd.DataFrame({'"é"\n': values}, index=pd.period_range("2001", periods=20, freq=freq))
    project = Project.of(Dataset.of(table, "a"))
    assert load_project(b"\xef\xbb\xbf" + save_project(project)) == project


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "not an Eigencast project"),
        (b"[]", "not an Eigencast project"),
        (b"[" * 5000, "not an Eigencast project"),
        (b"date,arrivals\n2019-01,5", "Data page"),
        (pickle.dumps({"version": 1}), "not an Eigencast project"),
        (VERSION_1[:3000], "cut short"),
        (edited(["version"], 4), "newer Eigencast, in format 4"),
        (edited(["version"], "1"), "no format version"),
        (edited(["project"], None), "holds no project"),
        (edited(["project", "series"], "gone"), "no series 'gone'"),
        (edited(["project", "end"], "soon"), "not a span"),
        (edited(["project", "data", "columns", 0, "values", 3], "x"), "other than numbers"),
        (edited(["project", "data", "columns", 0, "values", 3], float("inf")), "garbled"),
        (edited(["project", "candidates", 0, "spec", "kind"], "magic"), "kind 'magic'"),
        (edited(["project", "briefing", "model"], "gone"), "no model 'gone'"),
        (edited(["project", "briefing", "language"], "fr"), "language"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_file_that_cannot_be_used_says_why(content, message):
    with pytest.raises(fc.InputError, match=message):
        load_project(content)


def test_an_unknown_setting_from_a_newer_release_suggests_an_upgrade():
    saved = json.loads(edited(["project", "novelty"], 1)) | {"written_by": "99.0.0"}
    with pytest.raises(fc.InputError, match=r"newer Eigencast 99\.0\.0"):
        load_project(json.dumps(saved).encode())


@settings(max_examples=150)
@given(
    some.sampled_from(list(paths_in(json.loads(VERSION_1)))[1:]),
    some.sampled_from([None, -1, 0.5, 10**30, "", "x", [], [[]], {}, True]),
)
def test_any_damage_is_refused_or_leaves_a_project_that_can_be_saved(path, value):
    try:
        project = load_project(edited(path, value))
    except fc.InputError:
        return
    assert load_project(save_project(project)) == project


@pytest.mark.parametrize(
    ("title", "stem"), [("Ekspor: 2024/25", "ekspor-2024-25"), ("../..", "forecast")]
)
def test_downloads_get_a_safe_name(title, stem):
    project = Project.of_sample(span=PAPER_YEARS)
    assert file_stem(project.but(title=title)) == stem
    assert file_stem(project, title) == stem
