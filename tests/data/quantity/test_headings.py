"""Headings in the style of BPS, Bank Indonesia, Eurostat and the IMF, and what each measures.

The rows of headings.csv are model-written and model-labelled, with made-up values of the usual
size. A form that ends in "?" is one that the user is asked about.
"""

import csv
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from forecasting.data.quantity import Quantity, split_unit
from forecasting.data.reading.about import About
from forecasting.project.dataset import Dataset

with Path(__file__).with_name("headings.csv").open(encoding="utf-8") as file:
    ROWS = list(csv.DictReader(file, delimiter="|"))


@pytest.mark.parametrize("row", ROWS, ids=lambda row: f"{row['heading']} [{row['stated unit']}]")
def test_a_heading_gives_its_quantity(row):
    values = np.tile([float(value) for value in row["values"].split()], 2)
    table = pd.DataFrame({row["heading"]: values}, pd.period_range("2024-01", periods=4, freq="M"))
    data = Dataset.of(table, "a.csv", about=About(row["title"], row["stated unit"]))
    found = data.quantity(row["heading"])
    assert (found.form + "?" * found.is_unsure, found.scale, found.currency) == (
        row["form"],
        float(row["scale"] or 1),
        row["currency"],
    )


@pytest.mark.parametrize(
    ("heading", "name", "unit"),
    [
        ("Exports (billion USD)", "Exports", "billion USD"),
        ("Ekspor, dalam juta US$", "Ekspor", "juta US$"),
        ("exports_musd", "exports", "million USD"),
        ("Throughput (thousand TEU)", "Throughput", "thousand TEU"),
        ("Korea (South)", "Korea (South)", ""),
        ("Rice (5% broken)", "Rice (5% broken)", ""),
        ("idr_per_usd", "idr_per_usd", ""),
        ("(million USD)", "(million USD)", ""),
    ],
)
def test_a_heading_is_split_from_its_unit(heading, name, unit):
    assert split_unit(heading) == (name, unit)


@pytest.mark.parametrize(("period", "is_summed"), [("day", True), ("month", False)])
def test_a_pace_per_day_is_summed_only_over_days(period, is_summed):
    assert Quantity.of_words(["Visitors per day"], period=period).is_summed == is_summed
