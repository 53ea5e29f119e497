"""A paper's procedure as a study."""

import runpy

import pandas as pd
import pytest

from forecasting import presets
from forecasting.papers.paper import PaperOptions
from forecasting.papers.ssa_tbats import search
from forecasting.papers.studies import study_on
from forecasting.project.dataset import Dataset
from forecasting.project.project import Project
from forecasting.reports.csv import csv_bytes
from forecasting.reports.study import Study
from forecasting.studies.analysis import Analysis
from forecasting.studies.script import DATA_FILE, data_of, script_of

PROJECT = Project.of_sample("bali_arrivals_and_rupiah", ("2014-01", "2019-12")).but(test_length=3)


def silent(*_):
    pass


def test_the_search_of_ssa_tbats_never_sees_the_test_span(monkeypatch):
    monkeypatch.setitem(search.GRIDS, "reduced", ((3, 6), (2, 4)))
    table = PROJECT.data.table.copy()
    table.loc["2019-10":] /= 2
    halved = PROJECT.but(data=Dataset.of(table, "halved"))
    one, other = (
        study_on("ssa-tbats", each, PaperOptions(grid="reduced"), silent)
        for each in (PROJECT, halved)
    )
    assert one.experiment.spec == other.experiment.spec
    searched = next(one.opening[1].tables).frame
    assert searched.min(axis=1).idxmin() == one.experiment.spec.bands
    pd.testing.assert_frame_equal(searched, next(other.opening[1].tables).frame)


@pytest.mark.parametrize("case", ["drivers", "kept groups"])
def test_the_script_of_a_projects_study_is_short_and_repeats_it(case, tmp_path, monkeypatch):
    if case == "drivers":
        models = {"Theta": PROJECT.spec("theta").with_drivers(["idr_per_usd"])}
    else:
        models = {"SSA": PROJECT.anchored(presets.trend_and_three_pairs(PROJECT.train))}
    analysis = Analysis.of_project(PROJECT, models)
    script, tables = script_of(analysis), Study(analysis).tables
    (tmp_path / "study.py").write_text(script)
    (tmp_path / DATA_FILE).write_bytes(csv_bytes(data_of(analysis)))
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Study, "save", silent)
    again = runpy.run_path("study.py")["study"].tables
    assert len(script) < 1000
    for key in ("scores", "forecast"):
        pd.testing.assert_frame_equal(again[key], tables[key])
