import io
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import forecasting as fc
from forecasting.cli import main
from forecasting.cli.model_text import parse_models
from tests.support.paths import ROOT

SAMPLES = ROOT / "sample_data"
BALI, AUSTRALIA = str(SAMPLES / "bali_arrivals.csv"), str(SAMPLES / "australia_arrivals.csv")


@pytest.fixture
def run(capsys):
    def command(*arguments):
        assert main(arguments) == 0
        printed = capsys.readouterr()
        return pd.read_csv(io.StringIO(printed.out), index_col=0), printed.err

    return command


def test_read_prints_the_tidy_table(run):
    table, _ = run("read", AUSTRALIA)
    np.testing.assert_array_equal(table, fc.sample("australia_arrivals"))
    assert table.index[0] == "1981Q1"


def test_forecast_agrees_with_the_api(run):
    table, _ = run("forecast", AUSTRALIA, "--series", "nz", "--model", "theta", "--horizon", "5")
    np.testing.assert_allclose(
        table, fc.forecast(fc.sample("australia_arrivals")["NZ"], "theta", 5)
    )


def test_compare_takes_settings_and_a_span(run):
    paper = "ssa(window=59,groups='1|2,3|4,5|6,7')"
    table, notes = run(
        "compare", BALI, "--from", "2009", "--to", "2019", "--models", f"{paper},snaive"
    )
    assert table["mape"].round(1).to_dict() == {"snaive": 8.6, paper: 14.5}
    assert "No model beat repeating last year" in notes


def test_a_treatment_is_named_in_the_notes(run):
    _, notes = run(
        "forecast", BALI, "--model", "snaive", "--shock", "2020-02:2023-03", "--fill", "ssa"
    )
    assert "(2020-02 to 2023-03) was bridged by iterative SSA" in notes


def test_forecast_names_the_members_of_auto_and_their_weights(run):
    _, notes = run("forecast", AUSTRALIA, "--series", "UK", "--horizon", "2")
    assert "SSA-Theta (weight" in notes and "Seasonal naive (weight" in notes


def test_hybrids_nest_on_the_command_line():
    text = "residual(base=ssa(groups=1|2-3,partners=[ets,elm(nodes=5)]),partner=wfts-lee)"
    base = fc.model("ssa", groups=[[1], [2, 3]], partners=["ets", fc.model("elm", nodes=5)])
    assert parse_models(text, "seasonal", []) == {
        text: fc.model("residual", base=base, partner="wfts-lee")
    }


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["read", "no-such-file.csv"], "no-such-file.csv"),
        (["forecast", AUSTRALIA], "Japan, NZ, UK, US"),
        (["forecast", BALI, "--model", "prophet"], "There is no model"),
        (["forecast", BALI, "--model", "ssa(window=9999)"], "window=9999"),
        (["forecast", BALI, "--model", "ssa(window=5"], "not closed"),
        (["forecast", BALI, "--shock", "soon:later"], "not a period"),
        (["compare", BALI, "--from", "2050"], "No data lies in that span"),
        (["report", BALI, "--out", "briefing.html"], "project"),
    ],
)
def test_bad_input_exits_with_2_and_a_message(capsys, arguments, message):
    assert main(arguments) == 2
    printed = capsys.readouterr()
    assert message in printed.err and "Traceback" not in printed.err and not printed.out


def test_a_command_keeps_blas_to_one_thread():
    program = """
import sys, threadpoolctl
from forecasting.cli import main
main(["forecast", sys.argv[1], "--model", "snaive"])
print({pool["num_threads"] for pool in threadpoolctl.threadpool_info()})
"""
    env = {name: it for name, it in os.environ.items() if not name.endswith("_NUM_THREADS")}
    command = [sys.executable, "-c", program, BALI]
    printed = subprocess.check_output(command, cwd=ROOT, env=env, text=True)
    assert printed.splitlines()[-1] == "{1}"
