import os
import signal
import subprocess
import sys
from contextlib import ExitStack

import numpy as np
import openpyxl
import pandas as pd
import pytest

import forecasting as fc
from forecasting.batch.job import Job
from forecasting.batch.run import run_batch
from forecasting.cli import main
from forecasting.models.naive import SeasonalNaive
from tests.support.dashboard import free_port
from tests.support.paths import ROOT

JOB = Job(models=[("naive", fc.model("snaive")), ("hybrid", fc.model("ssa-elm"))], horizon=4)


def many(count):
    random = np.random.default_rng(0)
    values = np.exp(5 + random.normal(0, 0.05, (48, count)).cumsum(axis=0))
    index = pd.period_range("2010Q1", periods=48, freq="Q", name="date")
    return pd.DataFrame(values, index, [f"series {number}" for number in range(count)])


def test_one_bad_series_is_reported_and_the_others_go_on(tmp_path, capsys):
    table = many(3).rename(columns={"series 0": "=1+1"})
    table.iloc[:-2, 1] = np.nan
    table.to_csv(tmp_path / "many.csv")
    out = tmp_path / "out"
    arguments = ["--out", str(out), "--model", "snaive,theta", "--horizon", "4", "--jobs", "2"]
    assert main(["batch", str(tmp_path / "many.csv"), *arguments]) == 0
    assert "series 1 (theta) failed" in capsys.readouterr().err
    forecasts = pd.read_csv(out / "forecasts.csv").query(
        "series == 'series 2' and model == 'theta'"
    )
    np.testing.assert_allclose(forecasts.iloc[:, 3:], fc.forecast(table["series 2"], "theta", 4))
    assert pd.read_csv(out / "scores.csv")["series"][0] == "'=1+1"
    book = openpyxl.load_workbook(out / "results.xlsx")
    assert (book["MAPE"]["A2"].value, book["MAPE"]["A2"].data_type) == ("=1+1", "s")
    assert sum(cell.value for cell in book["Wins"]["B"][1:]) == 2


def test_an_interrupted_run_resumes_without_redoing_or_losing_a_series(tmp_path):
    def interrupt(done):
        if done == 3:
            raise KeyboardInterrupt

    table, counts = many(5), []
    with pytest.raises(KeyboardInterrupt):
        run_batch(table, JOB, tmp_path / "a", jobs=1, progress=interrupt)
    resumed = run_batch(table, JOB, tmp_path / "a", jobs=1, progress=counts.append)
    assert counts == [3, 4, 5]
    fresh = run_batch(table, JOB, tmp_path / "b", jobs=1)
    assert [r.model_dump() for r in resumed.results] == [r.model_dump() for r in fresh.results]


def test_a_passing_failure_is_tried_again(tmp_path, monkeypatch):
    def exhausted(self, history):
        raise MemoryError

    table, counts = many(2) + 1, []
    with monkeypatch.context() as patch:
        patch.setattr(SeasonalNaive, "_fit", exhausted)
        assert run_batch(table, JOB, tmp_path, jobs=1).failures
    assert not run_batch(table, JOB, tmp_path, jobs=1, progress=counts.append).failures
    assert counts == [0, 1, 2]


def test_changed_data_settings_or_a_damaged_record_are_computed_afresh(tmp_path):
    def found(table, job):
        counts = []
        run_batch(table, job, tmp_path, jobs=1, progress=counts.append)
        return counts[0]

    table = many(3)
    assert found(table, JOB) == 0
    next(tmp_path.iterdir()).write_text('{"series"')
    assert found(table, JOB) == 2
    table.iloc[5, 0] += 1
    assert found(table, JOB) == 2
    assert found(table, JOB.but(horizon=5)) == 0


def test_a_cluster_that_loses_a_worker_gives_the_same_numbers(tmp_path):
    distributed = pytest.importorskip("distributed")
    port, table = free_port(), many(24)
    address = f"tcp://127.0.0.1:{port}"
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    local_only = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    with ExitStack() as stack:

        def start(*arguments):
            command = [sys.executable, "-m", "dask", *arguments, *local_only]
            process = subprocess.Popen(
                command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL
            )
            stack.callback(process.wait)
            stack.callback(process.kill)
            return process

        start("scheduler", "--port", str(port))
        workers = [start("worker", address, "--nthreads", "1", "--no-nanny") for _ in range(2)]
        client = stack.enter_context(distributed.Client(address, timeout=120))
        client.wait_for_workers(2, timeout=120)

        def kill_a_worker(done):
            if done == 2:
                assert all(client.processing().values()), "both workers should be busy"
                workers[0].kill()

        remote = run_batch(table, JOB, tmp_path / "a", scheduler=address, progress=kill_a_worker)
        assert workers[0].wait() == -signal.SIGKILL
    assert remote.results == run_batch(table, JOB, tmp_path / "b", jobs=2).results
    assert not remote.failures
